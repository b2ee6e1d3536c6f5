"""What the drawing commands put on the glass, from input as people have it."""
import io
import random
import unicodedata

import pytest
from PIL import Image, ImageChops

from harness import Picture, wait_for


def show(daemon, *words, **options):
    """The glass with that one thing on it."""
    daemon.triplane(*words, **options)
    picture = daemon.glass()
    daemon.triplane("remove", "--all")
    return picture


def refusal(daemon, *words, **options):
    before = daemon.glass()
    result = daemon.triplane(*words, check=False, **options)
    assert result.returncode == 1 and daemon.glass() == before
    return str(result.stderr)


def test_text_is_the_same_however_it_was_saved(daemon):
    text = "café 温度\nnext"
    clean = show(daemon, "text", text)
    assert clean.box()[3] > 16
    for data in (text.encode("utf-8-sig"), text.encode("utf-16"), text.encode() + b"\n",
                 text.replace("\n", "\r\n").encode(), unicodedata.normalize("NFD", text).encode(),
                 f"\033[1m{text}\033[0m".encode()):
        assert show(daemon, "text", "-", input=data, env={"LC_ALL": "C"}) == clean, data
    assert show(daemon, "text", "-", "--encoding", "gbk", input=text.encode("gbk")) == clean
    assert "--encoding" in refusal(daemon, "text", "-", input=text.encode("gbk"))
    assert show(daemon, "text", "--encoding=latin-1", "caf\udce9") == show(daemon, "text", "café")


def test_text_is_aligned_wrapped_framed_and_fitted(daemon):
    box = ["text", "--size", "100x50"]
    assert show(daemon, *box, "--align", "right", "--valign", "bottom", "X").box()[:2] > (90, 34)
    assert show(daemon, *box, "word " * 4).box()[3] > 16
    assert show(daemon, *box, "--no-wrap", "word " * 4).box()[3] <= 16
    assert show(daemon, *box, "--border", "X").box() == (0, 0, 100, 50)
    assert show(daemon, *box, "--inverse", "X").ink() == 5000 - show(daemon, *box, "X").ink()
    assert show(daemon, "text", "--font", "terminus", "--font-size", "fit", "12:34").box()[2] > 270
    assert show(daemon, "text", "-", input="温度 and more\t" * 9000).box()[3] > 220
    assert show(daemon, "text", "").ink() == 0
    assert "nosuch" in refusal(daemon, "text", "--font", "nosuch", "x")


def test_native_text_wraps_between_words(daemon):
    placed = ["text", "--native", "--at", "3,16", "--size", "72x50%"]
    cells = "surface --native\nwrite 1 2 one two3\nwrite 1 3 four\nwrite 1 4 overlong\nwrite 1 5 er"
    assert show(daemon, *placed, "one two3 four overlonger") == show(daemon, "batch", input=cells)
    daemon.triplane("text", "--name", "title", "Title")
    title = daemon.glass()
    assert show(daemon, "text", "--native", "") == title
    assert show(daemon, "text", "--native", "--cursor", "block", " ").box() == (8, 0, 16, 8)


def test_a_bar_reads_numbers_as_people_write_them(daemon):
    clean = show(daemon, "bar", "42")
    for value in "42%", " 42 ", "4.2e1", "42,0":
        assert show(daemon, "bar", value) == clean, value
    assert show(daemon, "bar", "-", input="7\r\n\r\n42%") == clean
    assert show(daemon, "bar", "42,5") == show(daemon, "bar", "42.5") != clean
    ranged = ["bar", "--min", "-40", "--max", "40"]
    assert show(daemon, *ranged, "25%") == show(daemon, *ranged, "-20")


@pytest.mark.parametrize("direction, filled", [
    ("right", (0, 0, 25, 100)), ("left", (75, 0, 100, 100)), ("up", (0, 75, 100, 100))])
def test_a_bar_is_filled_in_proportion(daemon, direction, filled):
    picture = show(daemon, "bar", "25", "--size", "112x108", "--reading=", "--direction", direction)
    assert picture.crop(6, 4, 100, 100).box() == filled


def test_a_cramped_bar_gives_up_its_label_before_its_reading(daemon):
    cramped = ["bar", "5", "--size", "70x9"]
    picture = show(daemon, *cramped, "--label", "冷却水温度")
    assert picture == show(daemon, *cramped) != show(daemon, *cramped, "--reading=")


def test_a_frame_keeps_clear_of_its_text_on_a_small_panel(start_daemon):
    framed = show(start_daemon("--panel", "sed1335:64x64"), "text", "--border", "H.")
    assert framed.crop(1, 1, framed.box()[2] - 2, 1).ink() == 0


def test_a_graph_remembers_its_values_and_options(daemon):
    looks = ["--label", "T", "--unit", "°C", "--at", "8,8", "--size", "200x90", "--style", "bars"]
    whole = show(daemon, "graph", *looks, input="1\n-2,5\n3\n")
    daemon.triplane("graph", *looks, "--size", "50x50", "1")
    daemon.restart()
    daemon.triplane("graph", "--size", "200x90", "-2.5")
    daemon.triplane("graph", "3")
    assert daemon.glass() == whole
    assert show(daemon, "graph", "--reset", "3") == show(daemon, "graph", "3")
    result = daemon.triplane("graph", *looks, input="1\nmany\n-2.5\n3", check=False)
    assert result.returncode == 1 and "line 2: 'many'" in result.stderr
    assert daemon.glass() == whole


def test_a_graph_uses_its_whole_plot(daemon):
    def plot(*words, **options):
        return show(daemon, "graph", "--reading=", *words, **options).crop(30, 10, 280, 220)

    daemon.triplane("graph", "1")
    daemon.triplane("graph", "9")
    assert plot("2").crop(0, 0, 100, 220).ink() > 1000
    level = plot("--style", "line", input="5\n5\n")
    assert level.box()[1] > 100 and level.ink() >= 280
    early_peak = "9\n" * 50 + "0\n" * 150
    assert plot(input=early_peak).ink() > 1000 > plot("--points", "99", input=early_peak).ink()


@pytest.mark.parametrize("words", [["text", "-"], ["tail"]])
def test_a_decimal_point_is_no_plus_on_a_small_panel(start_daemon, words):
    point = show(start_daemon("--panel", "sed1335:128x64"), *words, input=".")
    left, top, right, bottom = point.box()
    assert point.ink() == (right - left) * (bottom - top)


def test_a_graph_loses_no_point_to_jobs_that_run_at_once(daemon):
    jobs = [daemon.spawn("triplane", "graph", "--style", "bars", "5") for _ in range(12)]
    assert [job.process.wait() for job in jobs] == [0] * 12
    assert daemon.glass() == show(daemon, "graph", "--style", "bars", input="5\n" * 12)


@pytest.mark.parametrize("panel, text", [
    ("hs320240a", "https://example.org/?q=A"), ("sed1335:64x64", "https://example.org/?q=A"),
    ("hs320240a", "Grüße"), ("hs320240a", "温度 café")])
def test_a_qr_code_can_be_read(start_daemon, panel, text):
    daemon = start_daemon("--panel", panel)
    picture = show(daemon, "qr", "--at", "center", "-", input=text + "\n").image()
    picture.resize((picture.width * 2, picture.height * 2)).save(daemon.folder / "qr.png")
    assert daemon.run("zbarimg", "--nodbus", "-q", "--raw", "qr.png").stdout == text + "\n"
    assert "shorten" in refusal(daemon, "qr", "--size", "30x30", text * 9)


def test_notices_queue_and_the_urgent_go_first(daemon):
    def shown():
        return [item for item in daemon.json("list")["surfaces"] if item["shown"]]

    first = show(daemon, "notify", "--ttl", "1h", "First")
    left, top, right, bottom = first.box()
    assert abs(left + right - 320) <= 1 and abs(top + bottom - 240) <= 1
    daemon.triplane("notify", "--ttl", "1h", "First")
    daemon.triplane("notify", "--ttl", "10ms", "Second")
    daemon.triplane("notify", "--ttl", "1h", "--urgent", "--name", "fire", "Fire")
    assert [(item["name"], item["blink"]) for item in shown()] == [("fire", True)]
    daemon.triplane("remove", "fire")
    assert daemon.glass() == first and len(daemon.names()) == 2
    daemon.triplane("remove", shown()[0]["name"])
    wait_for(lambda: not daemon.names())
    daemon.triplane("batch", input="notify --ttl 0 a\nnotify b\n")
    assert [item["ttl_ms"] for item in daemon.json("list")["surfaces"]] == [None, 5000]
    daemon.triplane("remove", "notify")
    assert daemon.names() == []


def test_an_image_is_shown_pixel_for_pixel_or_not_at_all(daemon):
    noise = Picture(320, 240, random.Random(1).randbytes(9600))
    png = io.BytesIO()
    noise.image().save(png, "PNG")
    (daemon.folder / "noise.jpg").write_bytes(png.getvalue())
    assert show(daemon, "image", "noise.jpg") == noise
    moved = show(daemon, "image", "noise.jpg", "--at", "3,-5")
    assert moved.crop(3, 0, 317, 235) == noise.crop(0, 5, 317, 235)
    daemon.triplane("image", "-", input=b"P4 320 240\n" + noise.bits)
    assert "standard input" in refusal(daemon, "image", "-", input=png.getvalue()[:4000])
    assert "64 megapixels" in refusal(daemon, "image", "-", input=b"P5 9000 9000 255\n")
    assert "absent.png" in refusal(daemon, "image", "absent.png")


def test_an_image_meets_its_box(daemon):
    Image.new("L", (20, 10), 100).save(daemon.folder / "grey.png")
    solid = ["image", "grey.png", "--threshold", "101"]
    assert show(daemon, *solid, "--at", "center").box() == (150, 115, 170, 125)
    assert show(daemon, *solid, "--size", "80x80", "--scale", "fit").box() == (0, 20, 80, 60)
    assert show(daemon, *solid, "--size", "80x80", "--scale", "fill").ink() == 6400
    assert show(daemon, *solid, "--inverse").ink() == 0
    assert 100 < show(daemon, "image", "grey.png", "--dither", "ordered").ink() < 200


def test_widgets_cope_with_any_box(daemon):
    generator = random.Random(2)
    lines = []
    for _ in range(60):
        size = "x".join(str(generator.choice([1, 2, 5, 9, 14, 30, 64])) for _ in "wh")
        command = generator.choice(["text '温 x'", "bar 1e30 --label L", "graph -1e-30 --label L",
                                    "bar 5 --direction down", "notify x --title T --name n"])
        lines.append(f"{command} --size {size} {generator.choice(['', '--border', '--inverse'])}")
    assert show(daemon, "batch", input="\n".join(lines)).ink() > 0


@pytest.mark.parametrize("words, values, reading", [
    (["graph", "--unit", "V"], "230.1\n230.4\n230.2\n", "230.2 V"),
    (["graph", "--unit", "B/s"], "9800000\n", "9.8 MB/s"),
    (["bar", "-", "--min", "1000", "--max", "1005"], "1002.4\n", "1002.4"),
    (["bar", "-"], "99.99\n", "99.99%"),
    (["bar", "-"], "80\nunavailable\n", "--")])
def test_a_reading_has_the_digits_that_matter(daemon, words, values, reading):
    assert show(daemon, *words, input=values) == show(daemon, *words, "--reading=" + reading,
                                                      input=values)


def test_the_ends_of_a_narrow_scale_differ(daemon):
    picture = show(daemon, "graph", "--reading=", "--style=line", input="230.1\n230.4\n230.2\n")
    assert picture.crop(0, 2, 29, 7) != picture.crop(0, 231, 29, 7)
    assert picture.crop(0, 2, 24, 7) == picture.crop(0, 231, 24, 7)


@pytest.mark.parametrize("style", ["area", "line", "bars"])
def test_an_outage_is_a_gap(daemon, style):
    graph = ["graph", "--style", style, "--reading=", "--min", "0", "--max", "9"]
    assert show(daemon, *graph, input="8\n" * 9).crop(165, 10, 10, 100).ink() > 0
    values = "8\n" * 4 + "nan\n" + "8\n" * 4
    assert show(daemon, *graph, input=values).crop(165, 10, 10, 100).ink() == 0


def test_a_thin_bar_has_a_fill_that_can_be_seen(daemon):
    bar = show(daemon, "bar", "50", "--size", "120x7")
    assert bar.crop(20, 0, 1, 7).ink() == 5 and bar.crop(70, 0, 1, 7).ink() == 2


def test_a_number_is_never_cut(daemon):
    narrow = ["graph", "--size", "40x60", "--min", "0", "--max", "1", "--reading"]
    assert show(daemon, *narrow, "12345678 W", "2") == show(daemon, *narrow, "87654321 W", "2")


def test_a_qr_code_is_dark_on_light_on_an_oled(start_daemon):
    words = ["qr", "--size", "58x58", "hello"]
    oled, lcd = (show(start_daemon("--panel", f"{chip}:128x64"), *words).crop(0, 0, 58, 58)
                 for chip in ("ssd1306", "sed1335"))
    assert lcd.ink() > 0 and oled.image() == ImageChops.invert(lcd.image())
