"""Night, alarms and idle time. tests/server/night.c and tests/scene/turns.c have the details."""
import itertools
import time
from pathlib import Path

import pytest

import triplane
from harness import wait_for

POWER_ON, ALARM, QUIET, SHOWS_READINGS = (1, 1), 5, 2, 128
OLED = "--panel", "ssd1306:128x64"


def zone_at(hour, minute, second):
    """An environment in which that is the local time now."""
    west = (int(time.time()) - 3600 * hour - 60 * minute - second) % 86400
    return {"TZ": f"TEST{west // 3600}:{west // 60 % 60}:{west % 60}"}


def state(daemon):
    stats = daemon.stats()
    return stats["off_reason"] or stats["power"], stats["backlight"]


def becomes(daemon, *expected):
    wait_for(lambda: state(daemon) == expected, str(expected))


def lights(daemon, cause):
    """A busy machine can miss a short light, so the cause is repeated."""
    def is_lit():
        cause()
        return state(daemon) == ("on", "on")
    wait_for(is_lit, "a lit panel")


def draw_on(client, number, screen):
    client.block(number, 0, 0, number, 1)
    client.send("assign", number, screen)
    client.commit()


def test_night_falls_by_the_local_clock_and_follows_a_reload(start_daemon):
    def switches():
        status = Path(f"/proc/{daemon.pid}/status").read_text()
        return status.split("\nvoluntary_ctxt_switches:")[1].split()[0]

    def rests():
        before = switches()
        time.sleep(0.3)
        return switches() == before

    daemon = start_daemon(*OLED, env=zone_at(21, 59, 58))
    daemon.config.write_text("panel.night = 22:00-07:00\n")
    daemon.reload()
    client = daemon.connect()
    client.ask("subscribe", 1)
    draw_on(client, 1, "")
    while client.next_event("frame").flags:
        pass
    assert state(daemon) == ("night", "off") and daemon.glass().ink() == 0
    wait_for(rests)

    daemon.config.write_text("panel.night = 23:00-07:00\n")
    daemon.reload()
    assert state(daemon) == ("on", "on") and daemon.glass().ink() == 1


def test_night_ends_by_itself(start_daemon):
    daemon = start_daemon("--set=panel.night=22:00-07:00", env=zone_at(6, 59, 59))
    becomes(daemon, "on", "on")
    assert daemon.stats()["night"] == "no"


def test_what_lights_the_panel_at_night(start_daemon):
    def send(*request):
        client.send(*request)
        client.commit()

    def put_critical():
        panel.put(f"Disk {next(numbers)}", "99%", critical=90, ttl=1)
        panel.commit()

    daemon = start_daemon(*OLED, "--set=panel.night=22:00-07:00", "--set=panel.night_wake=200ms",
                          "--set=screens.alarm_dwell=200ms", env=zone_at(3, 0, 0))
    client, numbers = daemon.connect(), itertools.count()
    draw_on(client, 1, "page")

    daemon.triplane("notify", "--name", "later", "Not urgent")
    assert state(daemon) == ("night", "off")
    daemon.triplane("notify", "--urgent", "--ttl", "1h", "--name", "now", "Door")
    assert state(daemon) == ("on", "on") and daemon.glass().ink()
    daemon.triplane("remove", "now")
    becomes(daemon, "night", "off")
    with triplane.connect(daemon.socket) as panel:
        for cause in (lambda: send("control", *POWER_ON), lambda: send("turn", ALARM, "page"),
                      put_critical):
            lights(daemon, cause)
            becomes(daemon, "night", "off")

    daemon.triplane("power", "off")
    daemon.triplane("notify", "--urgent", "Door", check=False)
    assert state(daemon) == ("command", "off")


@pytest.mark.parametrize("contrast, by_day, at_night", [("auto", "CF", "33"), (10, "1A", "1A")])
def test_a_dimmed_night_is_never_brighter(start_daemon, scratch, contrast, by_day, at_night):
    def contrasts():
        daemon.glass()
        words = (scratch / "trace").read_text().split()
        words = [word for word in words if word != "C"]
        return [words[at + 1] for at, word in enumerate(words) if word == "81"]

    daemon = start_daemon(*OLED, "--trace", scratch / "trace", "--set=panel.night=22:00-07:00",
                          "--set=panel.night_contrast=20%", "--set=panel.night_wake=1h",
                          f"--set=panel.contrast={contrast}", env=zone_at(3, 0, 0))
    assert contrasts()[-1] == at_night and state(daemon) == ("on", "off")
    daemon.triplane("power", "on")
    assert contrasts()[-1] == contrasts()[0] == by_day


def test_e_paper_is_blank_at_night(start_daemon):
    daemon = start_daemon("--panel", "waveshare-2in13-v4", "--set=epaper.min_interval=1s",
                          "--set=panel.night_wake=1h")
    draw_on(daemon.connect(), 9, "")
    wait_for(lambda: daemon.glass().ink() == 9)
    daemon.config.write_text("panel.night = 00:00-24:00\n")
    daemon.reload()
    wait_for(lambda: daemon.glass().ink() == 0)
    daemon.triplane("put", "Disk", "99%", "--critical", "90")
    wait_for(lambda: daemon.glass().ink() == 9)


def test_a_panel_without_contrast_says_so(start_daemon):
    daemon = start_daemon("--set=panel.night=00:00-24:00", "--set=panel.night_contrast=20")
    assert state(daemon) == ("on", "off") and "cannot dim hs320240a" in daemon.log()


def test_quiet_commits_let_the_panel_blank(start_daemon):
    def scroll(flags):
        client.send("rect", 1, 0, 0, 1, 1, 2, 1)
        client.ask("commit", 1 | flags)

    def scrolls_in_the_dark():
        scroll(QUIET)
        return state(daemon) == ("idle", "off")

    daemon = start_daemon("--set=panel.blank_after=300ms")
    client = daemon.connect()
    draw_on(client, 1, "")
    wait_for(scrolls_in_the_dark)
    assert scrolls_in_the_dark()
    lights(daemon, lambda: scroll(0))


def test_a_pin_on_a_page_that_is_no_longer_needed(daemon):
    client = daemon.connect()
    client.ask("subscribe", SHOWS_READINGS)
    draw_on(client, 1, "home")
    draw_on(client, 2, "music")
    daemon.triplane("screen", "music-2")
    assert [(each.name, each.flags) for each in client.ask("list")[2:]] == [
        ("home", 0), ("music", 3)]
