"""The drawing commands show what their input means: no old value, no lost text, no wrong column."""
import struct

import pytest

from harness import PATIENCE, wait_for

LONG_LINE = "A line that is far too long for the panel to show it all at once, even twice over"


def show(daemon, *words, **options):
    result = daemon.triplane(*words, **options)
    assert not result.stderr
    picture = daemon.glass()
    daemon.triplane("remove", "--all")
    return picture


def annotation(daemon, name):
    with daemon.connect() as client:
        return client.ask("open", 1, name)[0].annotation


def test_a_bar_with_no_value_does_not_keep_the_old_one(daemon):
    empty = show(daemon, "bar", "0", "--reading=--")
    for word in "unavailable", "nan", "null", "Unknown":
        daemon.triplane("bar", "80")
        assert show(daemon, "bar", word) == empty
        assert show(daemon, "bar", "-", input=f"80\n{word}\n") == empty
    assert show(daemon, "bar", "-") == empty


@pytest.mark.parametrize("command", ["bar", "graph"])
def test_an_empty_argument_shows_no_value_and_is_an_error(daemon, command):
    daemon.triplane(command, "80")
    expected = show(daemon, command, "unknown")
    daemon.triplane(command, "80")
    result = daemon.triplane(command, "", check=False)
    assert result.returncode == 2 and "'' is not a number" in result.stderr
    assert daemon.glass() == expected


@pytest.mark.parametrize("command", ["bar", "graph"])
@pytest.mark.parametrize("word", ["ERROR", "70°F", "1,234"])
def test_a_refused_value_does_not_leave_the_old_one(daemon, command, word):
    meter = [command, "--unit", "°C"]
    assert daemon.triplane(*meter, word, check=False).returncode == 2 and daemon.names() == []
    daemon.triplane(*meter, "80")
    result = daemon.triplane(*meter, word, check=False)
    assert result.returncode == 2 and word in result.stderr
    shown = daemon.glass()
    daemon.triplane("remove", "--all")
    daemon.triplane(*meter, "80")
    assert shown == show(daemon, *meter, "unknown")
    expected = show(daemon, *meter, "-", input="80\nunknown\n")
    assert daemon.triplane(*meter, "-", input=f"heading\n80\n{word}\n", check=False).returncode == 1
    assert daemon.glass() == expected


def test_no_value_leaves_a_gap_in_a_graph(daemon):
    values, line = ["5", "5", "unavailable", "5", "5"], ["graph", "--style", "line"]
    for value in values:
        daemon.triplane(*line, value)
    kept = daemon.glass()
    assert kept == show(daemon, *line, input="\n".join(values))
    middle = 160, 110, 20, 30
    assert kept.crop(*middle).ink() < show(daemon, *line, input="5\n" * 5).crop(*middle).ink()


def test_a_released_history_still_opens(daemon):
    expected = show(daemon, "graph", "--label", "T", input="1\n2.5\n3\n")
    client = daemon.connect()
    client.send("create", 1)
    client.send("keep", 1, "graph")
    client.send("annotate", 1, struct.pack("<8x6sH2f", b"graph1", 2, 1, 2.5) + b"label\0T\0")
    client.commit()
    assert show(daemon, "graph", "3") == expected


@pytest.mark.parametrize("command, from_input", [("bar", False), ("bar", True), ("graph", False)])
def test_a_stale_value_is_marked_after_the_command_has_ended(daemon, command, from_input):
    def send(*options):
        daemon.triplane(command, *options, "-" if from_input else "80", input="80\n")

    fresh = show(daemon, command, "80")
    send("--stale", "1h")
    assert daemon.glass() == fresh
    daemon.triplane("remove", command)
    send("--stale", "300ms")
    daemon.restart()
    wait_for(lambda: daemon.glass() != fresh)
    assert daemon.glass().ink() > 0 and daemon.names() == [command]


def test_a_stale_graph_keeps_its_values_and_options(daemon):
    looks = ["--label", "T", "--size", "160x80"]
    daemon.triplane("graph", *looks, "4")
    one = daemon.glass()
    two = show(daemon, "graph", "5")
    three = show(daemon, "graph", *looks, input="4\n5\n6\n")
    daemon.triplane("graph", *looks, "--stale", "50ms", "4")
    wait_for(lambda: daemon.glass() != one)
    daemon.triplane("graph", "5")
    wait_for(lambda: daemon.glass() != two)
    assert show(daemon, "graph", "--stale", "0", "6") == three


def test_boxes_that_share_the_width_leave_no_seam(start_daemon):
    daemon = start_daemon("--panel", "sed1335:128x64")
    daemon.triplane("text", "", "--inverse", "--name", "left", "--size", "70%x8")
    daemon.triplane("text", "", "--inverse", "--size", "30%x8", "--at", "top-right")
    assert daemon.glass().ink() == 128 * 8


def test_a_low_bar_has_a_fill_that_can_be_seen(daemon):
    low = ["bar", "--size", "100x7", "--reading="]
    full, empty = (show(daemon, *low, value).crop(50, 0, 1, 7).ink() for value in ("100", "0"))
    assert full - empty > 1


def test_a_value_may_carry_its_unit(daemon):
    plain = show(daemon, "bar", "--unit", "°C", "21.5")
    assert show(daemon, "bar", "--unit", "°C", "21.5°C") == plain == show(daemon, "bar", "21,5 °C")
    result = daemon.triplane("bar", "--unit", "°C", "70°F", check=False)
    assert result.returncode == 2 and "not in the unit °C" in result.stderr
    watts = show(daemon, "graph", "--unit", "W", input="900\n1200\n")
    assert show(daemon, "graph", input="900 W\n1.2 kW\n") == watts
    daemon.triplane("graph", "900W")
    assert show(daemon, "graph", "1.2kW") == watts


def test_a_reading_has_the_digits_and_the_prefix_that_it_needs(daemon):
    volts = ["graph", "--unit", "V"]
    values = "230.1\n230.4\n230.2\n"
    assert show(daemon, *volts, input=values) == show(daemon, *volts, "--reading", "230.2 V",
                                                      input=values)
    rate = ["graph", "--unit", "B/s", "9800000"]
    assert show(daemon, *rate) == show(daemon, *rate, "--reading", "9.8 MB/s")


@pytest.mark.parametrize("column, table", [
    (None, b'"12.5"\n"14"\n'),
    ("2", b"1,12.5\n2,14\n"),
    ("2", b"\xef\xbb\xbfLog of 2024,\r\n,\r\ntime,value\r\n1,12.5\r\n2,14\r\n,\r\n"),
    ("Wärme", 'sep=;\nZeit;"Wärme";Notiz\n1;12,5;"a\nb"\n2;14;\n'.encode()),
    ("wärme", "Zeit\tWärme\r\n1\t12,5\r\n2\t14\r\n".encode("utf-16")),
])
def test_a_column_is_read_as_spreadsheets_save_it(daemon, column, table):
    option = ["--column", column] if column else []
    assert show(daemon, "graph", *option, input=table) == show(daemon, "graph", input="12.5\n14\n")
    assert show(daemon, "bar", "-", *option, input=table) == show(daemon, "bar", "14")


def test_a_table_with_no_column_chosen_is_not_misread_in_silence(daemon):
    for table in "1,20\n2,35\n3,10\n", "1700000000,42\n1700000060,17\n":
        assert daemon.triplane("graph", input=table).stderr.count("--column") == 1
    assert daemon.triplane("graph", input="21,5\n21,7\n20,9\n").stderr == ""
    for option, complaint in [([], "--column"), (["--column", "c"], "heading 'c' in 'a;b'"),
                              (["--column", "3"], "column 3 has no numbers")]:
        result = daemon.triplane("graph", *option, input="a;b\n1;2\n", check=False)
        assert result.returncode == 1 and complaint in result.stderr


def test_what_may_be_no_value_or_was_misread_is_not_plotted(daemon):
    for rows, values, status, words in [
        ("Shop,2025\nNorth,12\nSouth,14\n", "12\n14\n", 0, "2025 in the first row"),
        ("fan,2000\nfan,1900\n", "2000\n1900\n", 0, ""),
        ("1\t1.200\n2\t950,5\n3\t1.400\n4\t900\n", "1400\n900\n", 1, "was read as 1.2"),
    ]:
        expected = show(daemon, "graph", input=values)
        result = daemon.triplane("graph", "--column", "2", input=rows, check=False)
        assert result.returncode == status and words in result.stderr
        assert daemon.glass() == expected
    daemon.triplane("remove", "graph")
    bar = ["bar", "--max", "3000"]
    assert show(daemon, *bar, "-", "--column", "2", input="fan,2000") == show(daemon, *bar, "2000")


@pytest.mark.parametrize("command", ["text", "bar", "graph"])
def test_taking_a_surface_off_its_screen_warns_of_name(daemon, command):
    assert daemon.triplane(command, "--screen", "one", "1").stderr == ""
    assert daemon.triplane(command, "--screen", "one", "2").stderr == ""
    warning = daemon.triplane(command, "--screen", "two", "3").stderr
    assert "'one'" in warning and "--name" in warning
    assert [screen["name"] for screen in daemon.json("list")["screens"]] == ["two"]
    assert daemon.triplane(command, "--name", command, "--screen", "one", "4").stderr == ""
    script = f"{command} --screen one 5\n{command} --screen two 6\n"
    assert daemon.triplane("batch", input=script).stderr.count("--name") == 1


def place(daemon, name="text"):
    return int(annotation(daemon, name).split()[-1])


def test_a_marquee_that_is_sent_again_keeps_its_place(daemon):
    def replace(old, *words):
        new = daemon.spawn("triplane", "text", "--marquee", "--speed", "1", *words)
        assert old.process.wait(PATIENCE) == 0
        return new

    first = daemon.spawn("triplane", "text", "--marquee", "--speed", "200", LONG_LINE * 40)
    wait_for(lambda: daemon.names() and place(daemon) > 100)
    second = replace(first, LONG_LINE * 40)
    assert place(daemon) > 100
    replace(second, LONG_LINE)
    assert place(daemon) < 100


def test_a_marquee_rests_while_its_screen_is_hidden(daemon):
    def marquee(name, screen):
        return daemon.spawn("triplane", "text", "--marquee", "--speed", "100", "--name", name,
                            "--screen", screen, LONG_LINE)

    resting = marquee("text", "one")
    marquee("clock", "two")
    wait_for(lambda: len(daemon.names()) == 2)
    daemon.triplane("screen", "two")
    before = place(daemon)
    moved = place(daemon, "clock")
    wait_for(lambda: abs(place(daemon, "clock") - moved) > 70)
    assert place(daemon) - before <= 7
    daemon.triplane("screen", "one")
    wait_for(lambda: abs(place(daemon) - before) > 14)
    daemon.triplane("screen", "two")
    daemon.triplane("remove", "text")
    assert resting.process.wait(PATIENCE) == 0


def test_a_long_notice_is_shown_in_pages(start_daemon):
    daemon = start_daemon("--panel", "sed1335:128x64")
    text = " ".join(f"word{i:02}" for i in range(67))

    def pages(text):
        daemon.triplane("notify", "--ttl", "1h", text)
        pictures = []
        for name in daemon.names():
            pictures.append(daemon.glass())
            daemon.triplane("remove", name)
        return pictures

    whole, changed = pages(text), pages(text[:-1] + "X")
    assert len(whole) > 2 and whole[:-1] == changed[:-1] and whole[-1] != changed[-1]
    daemon.triplane("notify", "--ttl", "1h", "--name", "door", text)
    assert daemon.names()[:2] == ["door", "door page 2"]
    daemon.triplane("batch",
                    input=f"notify --name door {text}\nnotify --name door --ttl 1h Shut\n")
    assert daemon.names() == ["door"]
    daemon.triplane("notify", "--ttl", "1h", "--name", "door", text)
    daemon.triplane("remove", "door")
    assert daemon.names() == []
    assert "limits.text" in daemon.triplane("notify", text * 9).stderr


def test_colours_are_dropped_from_every_text(daemon):
    for words in (["bar", "5", "--label"], ["graph", "5", "--unit"], ["bar", "5", "--reading"],
                  ["qr", "x", "--label"], ["notify", "x", "--ttl", "1h", "--title"]):
        assert show(daemon, *words, "\033[32mOK\033[0m") == show(daemon, *words, "OK")
    assert show(daemon, "batch", input="write 0 0 \033[32mOK\033[0m") == show(daemon, "text", "OK")


LINES = "".join(f"{i:02} " + "Жж" * 38 + "\n" for i in range(39))
WORDS = " ".join(f"Ж{'ж' * (i * 7 % 11)}{i}" for i in range(330))


@pytest.mark.parametrize("words, text", [
    (["text", "-"], LINES), (["text", "-"], LINES * 2), (["text", "-"], WORDS),
    (["text", "-", "--size", "100%x100%", "--at", "center"], WORDS * 3),
    (["text", "-", "--size", "100%x100%", "--valign", "bottom"], "ж" * 2500),
    (["text", "-", "--no-wrap"], WORDS * 2 + "\nnext"), (["text", "-", "--font-size=fit"], LINES),
    (["tail"], LINES * 2), (["tail", "--no-wrap"], ("x" * 300 + "\n") * 50),
], ids=range(9))
def test_text_beyond_the_limit_of_one_request_is_all_shown(start_daemon, words, text):
    words = [*words, "--font", "tiny"]
    roomy = start_daemon("--set", "limits.text=65535")
    assert len(text.encode()) > 4096
    assert show(start_daemon(), *words, input=text) == show(roomy, *words, input=text)


def test_long_native_text_fills_the_grid(start_daemon):
    daemon = start_daemon("--set", "limits.text=200")
    assert show(daemon, "text", "--native", "word " * 300).box()[3] > 230


def test_a_batch_may_replace_a_surface_any_number_of_times(daemon):
    daemon.triplane("text", "old")
    daemon.triplane("batch", input="text hi\n" * 1025)
    assert daemon.names() == ["text"] and daemon.glass() == show(daemon, "text", "hi")
    daemon.triplane("text", "old")
    daemon.triplane("batch", input="text new\nremove text\n")
    assert daemon.names() == []


def test_a_batch_draws_a_graph_once_for_all_its_points(daemon):
    values = [str(i * i % 97) for i in range(2000)]
    looks = ["--points", "640", "--label", "T"]
    expected = show(daemon, "graph", *looks, input="\n".join(values))
    script = f"graph {' '.join(looks)} 0\n" + "".join(f"graph {value}\n" for value in values[:-1])
    daemon.triplane("batch", input=script)
    assert show(daemon, "graph", values[-1]) == expected
    marked = show(daemon, "batch", input=script + f"graph {values[-1]}\npixel 0 0\n")
    assert marked[0, 0] and marked.ink() == expected.ink() + 1
    result = daemon.triplane("batch", input="graph 1\ngraph 2\ngraph 3 --font nosuch\ngraph 4\n",
                             check=False)
    assert "line 3: " in result.stderr


def test_a_polyline_names_its_limit(daemon):
    daemon.triplane("batch", input="polyline" + " 1 1" * 1024)
    result = daemon.triplane("batch", input="polyline" + " 1 1" * 1025, check=False)
    assert result.returncode == 1 and "at most 1024 points" in result.stderr
