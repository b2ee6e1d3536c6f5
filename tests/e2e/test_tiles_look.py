"""What triplane-tiles draws, read back from the pixels."""
import random
import re
from decimal import Decimal

import pytest

import triplane
from figures import LCD, OLED as OLED_COLOURS, check_picture
from glyphs import Page, extent
from harness import SOURCE, wait_for
from tiles import OLED, Tiles, changed_box

PANELS = ["hs320240a", "sed1335:160x160", "sed1335:256x64", "sh1107:128x128", OLED,
          "ssd1306:128x32", "ssd1306:64x48", "pcd8544"]
MANUAL = (SOURCE / "docs/tiles.md").read_text()
# The panel is in the picture's name. A layout may stand between the script and the picture.
EXAMPLES = {path: (script, layout, size) for script, layout, path, size in re.findall(
    r"```sh\n([^`]*)```\s*(?:```ini\n([^`]*)```\s*)?!\[.*\]\((images/tiles-\w+-(\w+)\.png)\)",
    MANUAL)}


@pytest.fixture
def start(start_daemon):
    def start(panel=OLED, *arguments, **options):
        return Tiles(start_daemon("--panel", panel, *arguments), "--dwell", "1h", **options)
    return start


def test_the_manual_has_its_examples():
    assert not re.search("--at|--size", MANUAL)
    assert len(EXAMPLES) == MANUAL.count("](images/tiles-") >= 5


@pytest.mark.parametrize("path", EXAMPLES)
def test_an_example_of_the_manual_fits_one_page(start_daemon, path):
    script, layout, size = EXAMPLES[path]
    is_oled = size.startswith("128x")
    daemon = start_daemon("--panel", f"{'ssd1306' if is_oled else 'sed1335'}:{size}")
    daemon.run("sh", "-ec", script)
    with triplane.connect(daemon.socket) as panel:
        for reading in panel.readings():
            if reading.stale:
                panel.put(reading.name, reading.value, age=12 * 60)
        panel.commit()
    tiles = Tiles(daemon, layout=layout)
    assert len(wait_for(tiles.screens)) == 1 and tiles.program.log() == ""
    check_picture([daemon.glass()], path, OLED_COLOURS if is_oled else LCD, 3 if is_oled else 2)


def is_rounded(shown, value):
    """To the digits shown, of which there are at least three."""
    if not re.fullmatch(r"-?\d+(\.\d+)?", shown):
        return False
    shown, value = Decimal(shown), Decimal(value)
    _, digits, exponent = shown.as_tuple()
    return shown == value or (
        len(digits) >= 3 and abs(shown - value) <= Decimal(10) ** exponent / 2)


def numbers(page):
    return [number for phrase in page.phrases for number in re.findall(r"-?\d[\d.]*", phrase.text)]


@pytest.mark.parametrize("panel", PANELS)
def test_no_digit_of_a_number_is_lost(start, panel):
    name = "Electricity meter in the cellar"
    tiles = start(panel)
    tiles.put_all({"Fan": "1", name: ("1", {"unit": "kW", "icon": "bolt"})})
    for value in "-12345.8", "12345.1", "100.5", "99.9999999", "0.004", "1'234.567890123":
        page = Page(tiles.put(name, value))
        assert any(is_rounded(each, value.replace("'", "")) for each in numbers(page)), page


def is_rule_or_bar(blot, page_height):
    """Or a point, or the mark of the page. Anything else is a letter that is cut or touched."""
    width, height = extent(blot)
    rows = {}
    for row, start, end in blot.runs:
        rows[row] = rows.get(row, 0) + end - start
    is_block = all(count == width for count in rows.values())
    is_point = width <= 4 and height <= 4 or (is_block and height <= page_height // 6)
    return is_point or width <= 2 or (width >= 2 * height and max(rows.values()) >= width / 2)


def any_reading(choose):
    number = f"{choose.uniform(-99, 999) / choose.choice([1, 10]):.{choose.randint(0, 2)}f}"
    return choose.choice([(number, ""), (number, "°C"), (number, " km"),
                          (str(choose.randint(0, 100)), "%")])


@pytest.mark.parametrize("panel", PANELS)
def test_any_readings_are_whole_and_read_back(start, panel):
    choose = random.Random(PANELS.index(panel))
    # In 32 pixels, a number would scroll.
    rotation = choose.choice([0, 180] if panel.endswith("x32") else [0, 90, 180, 270])
    tiles = start(panel, "--set", f"panel.rotation={rotation}")
    words = ["Fan", "Memory", "Kitchen temperature", "Kitchen humidity", "Pump", "Küche"]
    screens = {
        screen: {f"{choose.choice(words)} {letter}": any_reading(choose)
                 for letter in "ACEFHJKPRTXY"[:choose.randint(1, 12)]} for screen in "abc"}
    tiles.put_all({screen + label: (number + unit, {"label": label, "screen": screen})
                   for screen, readings in screens.items()
                   for label, (number, unit) in readings.items()})
    found = {screen: [] for screen in screens}
    for name, picture in zip(tiles.screens(), tiles.pages()):
        page = Page(picture)
        assert not [blot for blot in page.rest if not is_rule_or_bar(blot, picture.height)], name
        found[name[0]] += numbers(page)
    for screen, readings in screens.items():
        assert len(found[screen]) == len(readings), (screen, found)
        for shown, (number, _) in zip(found[screen], readings.values()):
            assert is_rounded(shown, number), (screen, found)


def test_like_tiles_have_one_size_on_all_pages(start):
    tiles = start()
    tiles.put_all({f"Room {letter}": str(7 ** (i % 6) + 10) for i, letter in enumerate("ABCDEFGH")})
    sizes = [phrase.size for page in tiles.pages() for phrase in Page(page).phrases
             if phrase.text.isdigit()]
    assert len(sizes) == 8 and len(set(sizes)) == 1


def test_labels_keep_what_tells_them_apart(start):
    page = Page(start().put_all({f"Bedroom {n} temperature": "21.5°C" for n in (1, 2, 3)}))
    assert page.has("Bedroom 1", "Bedroom 2", "Bedroom 3")


def test_a_number_in_a_label_does_not_join_the_value(start):
    picture = start("ssd1306:64x48").put_all({f"Bedroom {n}": "21.5°C" for n in (2, 3, 4)})
    inked = "".join(str(int(picture.crop(x, 0, 1, 48).ink() > 0)) for x in range(64))
    assert Page(picture).has("Bed") and "0" * 6 in inked.strip("0")


@pytest.mark.parametrize("panel", ["pcd8544", OLED, "ssd1306:128x32"])
def test_an_m_is_an_m(start, panel):
    assert Page(start(panel).put_all({"Temp": "1", "Memory": "2", "Tenp": "3"})).has(
        "Temp", "Memory", "Tenp")


def test_the_rows_of_a_layout_fit_one_page(start):
    tiles = start(layout="[tiles]\nrow = A, B\nrow = C\nrow = D")
    assert Page(tiles.put_all({"A": 11, "B": 22, "C": 33, "D": 44})).has("11", "22", "33", "44")


@pytest.mark.parametrize("first", ["聽媽媽的話", "One"])
def test_chinese_is_never_squeezed(start, first):
    tiles = start()
    tiles.put_all({"Title": first, "CPU": "1", "Played": "42%", "Volume": "80%", "Fan": "2"})
    if first != "聽媽媽的話":
        tiles.put("Title", "聽媽媽的話")
    _, top, _, bottom = changed_box(tiles.daemon.screenshot(), tiles.put("Title", "聽媽媽的聽"))
    assert bottom - top >= 15


def test_chinese_characters_of_one_text_have_one_size(start):
    tiles = start("hs320240a")
    tiles.put_all({"Title": "聽媽媽的話", "Artist": "周杰倫", "Played": "42%", "Volume": "80%"})
    heights = set()
    for title in "聽媽媽田話", "說媽媽田話":
        _, top, _, bottom = changed_box(tiles.daemon.screenshot(), tiles.put("Title", title))
        heights.add(round((bottom - top) / 8))
    assert len(heights) == 1


@pytest.mark.parametrize("first", ["12:04 Leeds\n12:19 York", "None today"])
def test_line_ends_stay_visible(start, first):
    tiles = start("sed1335:256x32")
    tiles.put_all({"Trains": first, "Wind": "None today"})
    tiles.panel.put("Trains", "12:04 Leeds\n12:19 York")
    tiles.panel.commit()
    page = tiles.read("12:04 Leeds", "12:19 York")
    assert page.find(r"Leeds\|12") or page.find("Leeds").baseline < page.find("York").baseline


@pytest.mark.parametrize("panel", ["sh1107:128x128", "sed1335:160x160", "pcd8544", "ssd1306:64x48"])
def test_an_address_stands_still(start, panel):
    tiles = start(panel)
    tiles.put_all({"CPU": "37%", "IP": "192.168.178.114", "Temp": "48.3°C"})
    for name in "ABDE":
        tiles.panel.put(name, "41%")
        tiles.panel.commit()
        wait_for(lambda: any(Page(each).has(name) for each in tiles.pages()))
        assert any(Page(each).has("192.168.178.114") for each in tiles.pages())


def bars(picture):
    """From the top down."""
    return sorted((blot for blot in Page(picture).rest if extent(blot)[0] >= 14),
                  key=lambda blot: blot.y)


def test_equal_shares_look_equal(start):
    picture = start().put_all({"CPU": "60%", "Memory": "60.25%", "Swap": "600/1000 MB",
                               "Tank": ("600", {"max": 1000, "unit": "litres"})})
    assert len(bars(picture)) == 4 and len({(bar.x, bar.runs) for bar in bars(picture)}) == 1


def test_a_bar_is_filled_from_zero(start):
    tiles = start("hs320240a")
    tiles.put("Grid", -3000, min=-3000, max=3000)
    zero = tiles.put("Grid", 0)
    frame = max(bars(zero), key=extent)
    width, height = extent(frame)
    for value, share in (-1500, -0.25), (3000, 0.5):
        left, _, right, _ = changed_box(*(each.crop(frame.x, frame.y, width, height)
                                          for each in (zero, tiles.put("Grid", value))))
        ends = sorted([width / 2, width / 2 + share * width])
        assert abs(left - ends[0]) <= 3 and abs(right - ends[1]) <= 3


def test_a_change_in_the_last_digit_looks_small_and_has_a_scale(start):
    tiles = start()
    for value in ["21.4", "21.5"] * 30:
        tiles.panel.put("Room", value, style="graph")
        tiles.panel.commit()
    tiles.panel.put("Room", label="Hall")
    tiles.panel.commit()
    page = tiles.read("Hall")
    curve = max(page.rest, key=lambda blot: len(blot.runs))
    assert extent(curve)[0] > 60 and extent(curve)[1] <= 10 and page.has("21.5", "22")


def test_a_graph_says_its_span(start):
    assert Page(start().put("Room", "21.5°C", span=24 * 3600)).has("Room", "24h", "21.5")


def test_stale_values_are_plainly_old_and_can_be_read(start):
    page = Page(start().put_all({"Fan": 0, "Pump": 8, "Tank": 3}, stale=60, age=720))
    assert [number for number in numbers(page) if number != "12"] == ["0", "8", "3"]
    assert sum("12m" in phrase.text for phrase in page.phrases) == 3


@pytest.mark.parametrize("panel", ["hs320240a", "ssd1306:128x32", "ssd1306:64x48", "pcd8544"])
def test_a_warning_is_marked(start, panel):
    tiles = start(panel)
    calm = tiles.put_all({"CPU": "37%", "Temp": "78°C", "Disk": "73%"})
    marked = Page(tiles.put("Temp", warn=70))
    assert marked.has("78") and any(
        min(extent(blot)) >= 8 for blot in marked.rest - Page(calm).rest)


def test_a_label_outlasts_decimals_and_a_span_on_the_narrowest_panel(start):
    page = Page(start("ssd1306:64x48").put_all({
        "Temp": ("78.2°C", {"warn": 70}), "Room": ("21.5°C", {"span": 86400}), "Fan": "1"}))
    assert page.has("Temp", "78", "Room", "21.5") and not page.has("24h")


@pytest.mark.parametrize("panel", ["sh1107:128x128", OLED, "hs320240a"])
def test_an_icon_touches_nothing(start, panel):
    readings = {name: "87%" for name in ("Battery", "Phone", "Bike", "Pump")}
    page = Page(start(panel).put_all(readings, icon="battery"))
    assert page.has(*readings) and numbers(page) == ["87"] * 4


def test_a_tile_can_have_no_label(start):
    tiles = start(layout="[tiles]\nno_label = Artist")
    page = Page(tiles.put_all({"Title": ("Help", {"no_label": True}), "Artist": "Beatles"}))
    assert [phrase.text for phrase in page.phrases] == ["Help", "Beatles"]


@pytest.mark.parametrize("no_label", [False, True])
def test_the_columns_of_a_list_are_aligned_and_lost_lines_are_counted(start, no_label):
    tiles = start("sed1335:256x64")
    page = Page(tiles.put("Top", "python3\trunning\t23.1\nsh\tasleep\t8.0", style="list"))
    assert abs(page.find("running").left - page.find("asleep").left) <= 1
    assert abs(page.find("23.1").right - page.find("8.0").right) <= 1
    page = Page(tiles.put("Top", "sh\t1\n" * 30, no_label=no_label))
    assert page.find(r"\+") and page.has(str(30 - sum(each.text == "sh" for each in page.phrases)))


@pytest.mark.parametrize("town", ["Bristol Parkway", "Bristol Parkway and beyond"])
def test_a_wide_list_is_folded_before_it_is_cut(start, town):
    line = f"12:04\t{town}\t4\tCancelled"
    page = Page(start("sh1107:128x128").put("Trains", line, style="list"))
    assert page.has("12:04", town[:13], "Cancelled")


def test_the_layout_asks_for_large_tiles_slim_rows_and_seconds(start):
    tiles = start("sh1107:128x128", layout="[tiles]\nseconds = yes\nlarge = Speed\nslim = Trip")
    page = Page(tiles.put_all({"Speed": "88", "Trip": "123"}))
    assert page.find(r"^\d\d:\d\d:\d\d$") and page.find("^88").size >= 2 * page.find("123").size
    assert abs(page.find("Trip").baseline - page.find("123").baseline) <= 5
