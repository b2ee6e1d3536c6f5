"""How triplane-tiles behaves over time. test_tiles_look.py reads what it draws."""
import itertools
import re
import signal
import time

import pytest

import triplane
from glyphs import Page
from harness import wait_for
from tiles import OLED, Relay, Tiles, changed_box, shows

PANELS = ["320x240", "160x160", "128x64", "128x32", "64x64"]
EPAPER = "--panel", "waveshare-2in13-v4", "--set", "epaper.min_interval=1s"
FRAME_POWER = 4
SONG = "A very long title that fits on no tile " * 25
TITLE = "First we hear a title with all of fifty-four letters Zed"
ROOMS = {f"Room number {number}": "1" for number in range(15)}
SIX = {"CPU": "37%", "Temp": "48.3°C", "Memory": "41%", "Disk": "73%", "Load": "0.42", "Fan": "9"}


def test_it_has_no_surface_and_no_wake_up_without_readings(daemon):
    def is_woken():
        before = tiles.sleeps()
        for _ in range(5):
            daemon.triplane("text", "--screen", "other", before)
            daemon.triplane("remove", "--all")
        return tiles.sleeps() != before

    tiles = Tiles(daemon)
    assert daemon.triplane("put", "Song", SONG).stderr == ""
    wait_for(lambda: tiles.screens() == ["tiles"])
    daemon.triplane("drop", "Song")
    wait_for(lambda: daemon.names() == [])
    wait_for(lambda: not is_woken(), "it to rest")
    assert tiles.program.stop() == 0 and tiles.program.log() == ""


def test_a_changed_digit_among_twelve_tiles_is_cheap(daemon):
    tiles = Tiles(daemon)
    tiles.put_all({f"Room {n}": "21.8°C" if n % 2 else "78%" for n in range(12)},
                  icon="thermometer")
    assert tiles.screens() == ["tiles"]
    for number in range(12):
        before = daemon.stats()["cycles"]
        tiles.put(f"Room {number}", "21.1°C" if number % 2 else "71%")
        assert 0 < daemon.stats()["cycles"] - before <= 60


def test_a_change_of_value_measures_no_text(daemon):
    relay = Relay(daemon)
    tiles = Tiles(daemon, "--server", relay.path)
    tiles.put_all({"温度": "21.5℃", "Load": ("1", {"style": "graph"}), "Song": "One",
                   "Top": ("a\t1", {"style": "list"})})
    before = relay.counts["measure"]
    for name, value in [("温度", "22.25℃"), ("Load", "1234"), ("Top", "Łódź\t23\nb\t4"),
                        ("Song", "Two words – and Привет"), ("Song", SONG)]:
        tiles.put(name, value)
    assert relay.counts["measure"] == before > 0


@pytest.mark.parametrize("panel", PANELS)
def test_a_text_changes_only_its_tile_and_leaves_nothing_behind(start_daemon, panel):
    tiles = Tiles(start_daemon("--panel", f"sed1335:{panel}"))
    usual = tiles.put_all({"First": ("21.5°C", {"icon": "car"}), "Second": "73%"})
    second = Page(usual).find("73")
    for value in "-1.5°C", "", "jumpy, Ágj", "1,5 kg", "9" * 60, "a\nb", SONG:
        assert second in Page(tiles.put("First", value)).phrases, value
        tiles.client.put("First", "21.5°C")
        tiles.client.commit()
        shows(tiles.daemon, usual)


@pytest.mark.parametrize("panel", PANELS)
def test_a_stale_reading_is_marked_and_a_missing_one_is_empty(start_daemon, panel):
    tiles = Tiles(start_daemon("--panel", f"sed1335:{panel}"))
    tiles.put("Tank", "80%")
    empty = tiles.put("Tank", "")
    fresh = tiles.put("Tank", "80%")
    stale = tiles.put("Tank", "80%", stale=1, age=1.8)
    assert Page(stale).has("80%") and not Page(empty).find(r"\d")
    # Its age goes on by itself.
    wait_for(lambda: tiles.daemon.glass() != stale, "a greater age")
    tiles.client.put("Tank", "80%", stale_ms=3600000)
    tiles.client.commit()
    shows(tiles.daemon, fresh)
    assert tiles.put("Tank", "unavailable") == empty


def test_a_shared_graph_goes_on_while_its_values_stay_the_same(daemon):
    tiles = Tiles(daemon, layout="[tiles]\nrow = In + Out")
    for value in 9, 0, 0:
        picture = tiles.put_all({"In": value, "Out": value})
    assert tiles.put_all({"In": 0, "Out": 0}) != picture


def test_what_does_not_fit_goes_to_further_pages(start_daemon):
    tiles = Tiles(start_daemon("--panel", "sed1335:128x64"))
    tiles.put_all({**ROOMS, "Playing": ("Nothing", {"screen": "music"})})
    assert tiles.screens() == ["tiles", "tiles-2", "tiles-3", "music"]
    tiles.daemon.triplane("drop", *list(ROOMS)[6:])
    wait_for(lambda: tiles.screens() == ["tiles", "music"])
    tiles.daemon.triplane("screen", "music-2")
    tiles.read("Nothing")


def test_too_many_pages_do_not_hide_all_readings(start_daemon):
    tiles = Tiles(start_daemon("--panel", "sed1335:64x32"), "--size", "64x16")
    rooms = {f"Room {number}": ("1", {"screen": f"s{number % 10}"}) for number in range(250)}
    tiles.put_all({**rooms, "Smoke": ("0", {"screen": "alarm"})})
    count = len(tiles.screens())
    assert count > 100 and {"alarm", "s9-10"} < set(tiles.screens())
    tiles.client.put("Another", "1")
    tiles.client.commit()
    wait_for(lambda: "tiles" in tiles.screens())
    assert tiles.program.log().count(f"room for {count} pages") == 1


def test_the_pages_of_a_pinned_screen_take_turns(start_daemon):
    daemon = start_daemon("--panel", "sed1335:128x64")
    tiles = Tiles(daemon, "--dwell", "200ms")
    tiles.put_all({**ROOMS, "Playing": ("Nothing", {"screen": "music"})})
    later = []
    for screen in "tiles-2", "tiles-3":
        daemon.triplane("screen", screen)
        later.append(daemon.glass())
    daemon.triplane("screen", "tiles")
    for page in later:
        shows(daemon, page)
    wait_for(lambda: daemon.glass() not in later, "the first page")
    assert daemon.triplane("screen").stdout == "tiles\n"
    shows(daemon, later[0])
    daemon.triplane("screen", "tiles-2")
    shows(daemon, later[0])
    assert tiles.screens() == ["tiles", "tiles-2", "tiles-3", "music"]


def test_pinned_pages_turn_on_e_paper_while_values_keep_coming(start_daemon):
    def put():
        for name in "First", "Second":
            tiles.client.put(name, str(next(values)))
        tiles.client.send("commit")

    def pages_so_far():
        put()
        glass = daemon.glass()
        seen[glass.bits] = Page(glass)
        return "".join("1" * page.has("First") + "2" * page.has("Second") for page in seen.values())

    seen, values = {}, itertools.count()
    daemon = start_daemon(*EPAPER)
    tiles = Tiles(daemon, "--dwell", "10ms", layout="[tiles]\nper_page = 1")
    put()
    wait_for(tiles.screens)
    tiles.client.send("turn", 1, "tiles")
    wait_for(lambda: "121" in pages_so_far(), "a page for each refresh")


def test_a_page_is_crossed_out_while_the_program_is_stopped(daemon):
    tiles = Tiles(daemon)
    fresh = tiles.put("Tank", "80%", stale=1, age=0.8)
    tiles.program.process.send_signal(signal.SIGSTOP)
    try:
        wait_for(lambda: changed_box(fresh, daemon.glass()) == (0, 0, 320, 240), "the cross")
        daemon.triplane("put", "Tank", "--stale", "0")
    finally:
        tiles.program.process.send_signal(signal.SIGCONT)
    wait_for(lambda: not daemon.glass().crop(0, 0, 2, 2).ink(), "the cross to go")
    tiles.program.process.kill()
    wait_for(lambda: daemon.glass().ink() == 0, "an empty panel")


def test_a_long_value_scrolls_only_while_seen(daemon):
    def is_busy():
        before = tiles.sleeps()
        for _ in range(20):
            daemon.triplane("readings")
        return tiles.sleeps() != before

    tiles = Tiles(daemon)
    start = tiles.put("Playing", SONG + "1:05")
    for _ in range(3):
        wait_for(lambda seen=daemon.glass(): daemon.glass() != seen, "it to move")
    daemon.triplane("put", "Playing", SONG + "1:06")
    assert all(daemon.glass() != start for _ in range(50))
    for hide, show in [("text --screen other --priority alert x", "remove text"),
                       ("power off", "power on")]:
        daemon.triplane(*hide.split())
        wait_for(lambda: not is_busy(), "it to rest")
        daemon.triplane(*show.split())
        wait_for(lambda seen=daemon.glass(): daemon.glass() != seen, "it to move again")


def test_a_long_title_is_read_whole_in_one_turn_of_its_page(start_daemon):
    def is_read_whole():
        """In its next turn, and the turn after that starts again. A busy machine may miss it."""
        wait_for(lambda: daemon.stats()["screen"] == "other")
        seen = [tiles.read("Title")]
        while (page := Page(daemon.screenshot())).has("Title"):
            seen.append(page)
            time.sleep(0.1)
        return (seen[0].has("First") and not seen[0].has("Zed")
                and any(page.has("Zed") for page in seen) and tiles.read("Title").has("First"))

    daemon = start_daemon("--panel", "sed1335:320x32", "--set", "screens.dwell=500ms")
    tiles = Tiles(daemon, "--size", "280x10")
    tiles.put_all({"Other": ("1", {"screen": "other"}), "Title": TITLE})
    wait_for(is_read_whole, "a turn that shows all of it")


def test_scrolling_does_not_keep_the_panel_awake(start_daemon):
    daemon = start_daemon("--set", "panel.blank_after=2s")
    tiles = Tiles(daemon, layout="[tiles]\nseconds = yes")
    tiles.put("Playing", SONG)
    wait_for(lambda: daemon.glass().ink() == 0, "a dark panel")
    tiles.client.ask("subscribe", 1)
    tiles.client.put("Playing", "Another")
    tiles.client.commit()
    while not tiles.client.next_event("frame").flags & FRAME_POWER:
        pass


def test_the_page_of_an_oled_moves_by_a_pixel_and_has_no_lit_band(start_daemon):
    daemon = start_daemon("--panel", OLED)
    tiles = Tiles(daemon, "--move-every", "50ms", layout="[tiles]\ntitle = Home")
    first = tiles.put_all({"A": "1", "B": "2"})
    assert all(first.crop(0, y, 128, 1).ink() <= 64 for y in range(64))
    seen = {}
    # At each frame, since looking at fixed times may keep step with the moves.
    tiles.client.ask("subscribe", 1)
    for _ in range(200):
        tiles.client.next_event("frame")
        now = daemon.glass()
        seen[now.box()[:2]] = now.ink()
        if len(seen) == 4:
            break
    assert len(seen) == 4 and set(seen.values()) == {first.ink()}
    assert max(seen) == (min(seen)[0] + 1, min(seen)[1] + 1)


def test_a_critical_tile_is_inverted_and_blinks_at_no_cost(daemon):
    tiles = Tiles(daemon)
    tiles.put_all({**SIX, "Disk": ("73%", {"critical": 95})})
    lit = tiles.put("Disk", "99%")
    assert Page(lit, inverse=True).has("Disk", "99%") and Page(lit).has("Memory", "41%")
    left, top, right, bottom = changed_box(daemon.glass(), daemon.glass(dark=True))
    assert 8 <= right - left <= 24 and 8 <= bottom - top <= 24
    # Longer than a whole blink.
    cycles = daemon.stats()["cycles"]
    time.sleep(1.2)
    assert daemon.stats()["cycles"] == cycles
    tiles.put("Disk", "73%")
    assert daemon.glass() == daemon.glass(dark=True)


def test_an_alarm_comes_forward_over_a_pin_and_then_marks_every_page(start_daemon):
    daemon = start_daemon("--panel", OLED, "--set", "screens.alarm_dwell=1h")
    tiles = Tiles(daemon)
    tiles.put_all({"Song": ("One", {"screen": "music"}), "Disk": ("73%", {"critical": 95})})
    daemon.triplane("screen", "music")
    calm = daemon.screenshot()
    tiles.put("Disk", "99%")
    tiles.read("99%", inverse=True)
    daemon.triplane("screen", "--next")
    tiles.read("Song")
    assert daemon.screenshot(dark=True) == calm
    assert changed_box(calm, daemon.screenshot()) == (0, 0, 127, 63)
    assert tiles.put("Disk", "50%") == calm


def test_a_draw_only_owners_reading_is_marked_and_no_more(start_daemon, scratch):
    token = "a-long-secret-for-the-guest"
    (scratch / "tokens").write_text(f"guest {token}\n")
    daemon = start_daemon("--tcp", "127.0.0.1:0", "--set", f"listen.token_file={scratch}/tokens",
                          "--set", "access.draw_only=guest")
    tiles = Tiles(daemon, "--dwell", "1h")
    calm = tiles.put("Song", "One", screen="music")
    with triplane.connect(daemon.tcp[0], token=token) as guest:
        guest.put("Disk", "99%", critical=95)
        guest.commit()
    wait_for(lambda: len(tiles.screens()) == 2)
    assert daemon.screenshot() == calm
    daemon.triplane("screen", "tiles")
    tiles.read("99%", inverse=True)


def test_on_a_slow_panel_nothing_moves_and_the_picture_has_its_time(start_daemon):
    def stands_still():
        """In this time a text would move, and the age and the seconds would go on."""
        before = daemon.screenshot()
        time.sleep(1.8)
        return daemon.screenshot() == before == daemon.screenshot(dark=True)

    daemon = start_daemon(*EPAPER)
    tiles = Tiles(daemon, layout="[tiles]\nseconds = yes")
    picture = tiles.put_all({"Playing": SONG, "Disk": ("99%", {"critical": 95}),
                             "Tank": ("80%", {"stale": 1, "age": 5})})
    assert Page(picture).find(r"^\d+\w[a-zO]{2}\d\d:\d\d$")
    # The age goes on while a refresh is still to come.
    wait_for(stands_still, "the picture to stand still")


def test_a_name_that_nearly_matches_is_logged_once(daemon):
    tiles = Tiles(daemon, layout="[tiles]\nrow = Temprature, Room 1, Room 2")
    tiles.put("Temperature", "1")
    tiles.put("Room 2", "1")
    assert re.findall(r"names '(.*?)'.*'(.*)'", tiles.program.log()) == [
        ("Temprature", "Temperature")]


def test_icons_go_by_name(daemon):
    tiles = Tiles(daemon)
    plain = tiles.put("Disk", "1")
    assert tiles.put("Disk", icon="disk") != tiles.put("Disk", icon="★")
    assert tiles.put("Disk", icon="no-such") == plain
    tiles.put("Disk", "2")
    assert tiles.program.log().count("there is no icon 'no-such'") == 1
    assert {"thermometer", "disk"} < set(daemon.run("triplane-tiles", "--icons").stdout.split())


def test_it_draws_again_after_the_daemon_restarts(daemon):
    tiles = Tiles(daemon)
    for value in "1", "", "3", "2":
        graph = tiles.put("Load", value, style="graph")
    daemon.restart()
    shows(daemon, graph)


def test_the_last_good_layout_stays(daemon):
    path = daemon.folder / "layout"
    path.write_text("[tiles]\nrow = B, A\n")
    tiles = Tiles(daemon, "--layout", path)
    tiles.put("A", "1")
    first = tiles.put("B", "2")
    (daemon.folder / "new").write_text("[home]\ntitle = Home\ndwell = 7\nrow = A\nrow = B\n")
    titled = tiles.after(lambda: (daemon.folder / "new").rename(path))
    assert titled.crop(100, 0, 100, 20).ink() == 2000 and Page(titled, inverse=True).has("Home")
    assert [(each["name"], each["dwell_ms"]) for each in daemon.json("list")["screens"]] == [
        ("home", 7000)]

    path.write_text("[tiles]\n\nrow = A,, B\n")
    tiles.program.wait_for_log("layout: line 3: .*the last good layout stays")
    tiles.put("A", "5")
    assert tiles.put("A", "1") == titled
    result = daemon.run("triplane-tiles", "--layout", path, check=False)
    assert result.returncode == 1 and "line 3" in result.stderr

    # Through another name, which the folder's watch does not see.
    (daemon.folder / "link").hardlink_to(path)
    (daemon.folder / "link").write_text("[tiles]\r\nrow = B, A\r\n", encoding="utf-16")
    assert tiles.after(lambda: tiles.program.process.send_signal(signal.SIGHUP)) == first


@pytest.mark.parametrize("size", ["96x16", "40x100", "9x9", "1x1"])
def test_it_copes_with_any_part_of_the_panel(daemon, size):
    (daemon.folder / "layout").write_text("[tiles]\ntitle = Title\nclock = yes\nrow = A + B, C\n")
    tiles = Tiles(daemon, "--size", size, "--layout", daemon.folder / "layout")
    for name, value in {"A": SONG, "B": "1e30", "C": "5%", "D": "温" * 300}.items():
        tiles.client.put(name, value, icon="car", stale_ms=1)
    tiles.client.commit()
    wait_for(tiles.screens)
    assert tiles.program.stop() == 0 and tiles.program.log() == ""
