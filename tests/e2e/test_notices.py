"""How notices look, on panels of every size."""
import pytest

from harness import Picture

LONG = "The freezer in the garage has been open for 12.5 minutes, so please go and close it now."


def lettered(daemon, text, font):
    """That text alone, cut to its ink."""
    daemon.triplane("text", "--font", font, "--no-wrap", text)
    picture = daemon.screenshot()
    daemon.triplane("remove", "--all")
    left, top, right, bottom = picture.box()
    return picture.crop(left, top, right - left, bottom - top)


def rows(picture):
    return [format(int.from_bytes(picture.bits[y * picture.stride:][:picture.stride], "big"),
                   f"0{8 * picture.stride}b")[:picture.width] for y in range(picture.height)]


def contains(picture, part):
    whole, wanted = rows(picture), rows(part)
    return any(all(whole[y + i].startswith(row, x) for i, row in enumerate(wanted))
               for y in range(picture.height - part.height + 1)
               for x in range(picture.width - part.width + 1))


def pages(daemon, *words):
    """Each page of a notice, in turn."""
    daemon.triplane("notify", "--ttl", "0", *words)
    shown = []
    for name in sorted(daemon.names(), key=lambda name: (len(name), name)):
        shown.append(daemon.screenshot())
        daemon.triplane("remove", name)
    return shown


@pytest.mark.parametrize("panel, font", [("ssd1306:128x32", "terminus-bold:24"),
                                         ("pcd8544", "terminus-bold:20")])
def test_a_notice_takes_a_small_panel(start_daemon, panel, font):
    daemon = start_daemon("--panel", panel)
    word = lettered(daemon, "Door", font)
    alone, = pages(daemon, "Door open")
    daemon.triplane("text", "--size", "100%x100%", "--inverse", "888")
    daemon.triplane("notify", "--ttl", "0", "Door open")
    assert daemon.screenshot() == alone and contains(alone, word)


def test_a_notice_that_is_placed_leaves_the_rest(start_daemon):
    picture, = pages(start_daemon("--panel", "ssd1306:128x64"), "--at", "bottom", "Saved")
    assert picture.box()[1] > 40


@pytest.mark.parametrize("panel, count", [("ssd1306:128x32", 1), ("ssd1306:96x16", 2)])
def test_chinese_is_never_squeezed(start_daemon, panel, count):
    daemon = start_daemon("--panel", panel)
    title, text = (lettered(daemon, words, "unifont") for words in ("警告", "前门已打开"))
    shown = pages(daemon, "--title", "警告", "前门已打开")
    assert len(shown) == count and contains(shown[0], title) and contains(shown[-1], text)


@pytest.mark.parametrize("panel", ["ssd1306:128x32", "ssd1306:64x48", "pcd8544"])
def test_every_word_of_a_long_notice_can_be_read(start_daemon, panel):
    """In a font whose m is not an n, and whose full stop is not a cross."""
    daemon = start_daemon("--panel", panel)
    words = [lettered(daemon, word, "fixed:9") for word in ("freezer", "12.5", "minutes", "now")]
    shown = pages(daemon, "--title", "Memory", LONG)
    assert len(shown) > 1
    assert all(any(contains(page, word) for page in shown) for word in words)


@pytest.mark.parametrize("panel, band", [("ssd1306:128x64", False), ("sh1107:128x128", False),
                                         ("sed1335:128x64", True)])
def test_an_oled_gets_no_lit_band(start_daemon, panel, band):
    picture, = pages(start_daemon("--panel", panel), "--urgent", "--title", "Alarm", "Water")
    solid = Picture(12, 4, b"\xff\xf0" * 4)
    assert contains(picture, solid) == band and picture.ink() > 300
