"""Each script of docs/recipes.md draws its picture. With $TRIPLANE_REDRAW set, it makes it."""
import contextlib
import os
import pty
import re
import signal
import termios

import pytest
from PIL import Image, ImageOps

from collector import needs_collector
from figures import check_picture
from harness import SOURCE, Picture, wait_for

MANUAL = (SOURCE / "docs/recipes.md").read_text()
RECIPES = {path: script for script, path
           in re.findall(r"```sh\n(.*?)```\s*!\[.*?\]\((.*?)\)", MANUAL, re.DOTALL)}

# Shell functions in place of the programs whose output depends on the machine or the moment.
STAND_INS = r"""
date() { env LC_ALL=C date -d '2025-03-14 09:41' "$@"; }
uname() { echo raspberrypi; }
df() { printf 'Use%%\n 42%%\n'; }
sleep() { :; }
cut() {
    [ $((step += 1)) -le 90 ] &&
        awk -v t=$step 'BEGIN { printf "%.2f\n", .8 + sin(t / 7) * .5 + sin(t) * .1 }'
}
journalctl() {
    for n in 1 2 3 4 5 6; do
        printf '\033[1mStarting\033[0m Backup of shelf %s...\n' $n
        printf 'Copied %s files\nFinished Backup of shelf %s.\n' $((n * 317)) $n
    done
}
ffmpeg() { cat frame.pgm frame.pgm; }
triplane() {
    if [ "$1" = events ]; then echo 'touch up On 1 1'; echo 'touch down On 1 1'
    elif [ "$1" = notify ]; then command triplane "$@" --ttl 0
    else command triplane "$@"; fi
}
"""


def test_every_recipe_has_a_picture():
    assert len(RECIPES) == MANUAL.count("```sh") > 5


@pytest.mark.parametrize("path", RECIPES)
def test_recipe(start_daemon, path):
    daemon = start_daemon()
    frame = Image.effect_mandelbrot((320, 180), (-2.3, -1, 1.25, 1), 24)
    ImageOps.invert(frame).save(daemon.folder / "frame.pgm")
    assert daemon.run("sh", "-ec", STAND_INS + RECIPES[path]).stderr == ""
    if "--screen load" in RECIPES[path]:
        daemon.triplane("screen", "load")
    check_picture([daemon.glass()], path)


def test_the_crontab(daemon):
    command, = re.findall(r"^(?:\* ){5}(.*)", MANUAL, re.MULTILINE)
    # As cron does it.
    command = re.split(r"(?<!\\)%", command)[0].replace("\\%", "%")
    daemon.run("sh", "-ec", STAND_INS + command)
    shown = daemon.glass()
    daemon.triplane("text", "--name", "time", "--at", "center", "--font", "digits", "09:41")
    assert shown == daemon.glass()


def test_the_alarm_is_whole_on_a_small_panel(start_daemon):
    def glass(script):
        daemon.run("sh", "-ec", script)
        return daemon.glass()

    daemon = start_daemon("--panel", "sed1335:64x64")
    script = RECIPES["images/recipe-alarm.png"]
    assert glass(script) != glass(script.replace("FREEZER", "FREEZES"))


def test_the_dashboard_is_the_example_and_is_short():
    example = (SOURCE / "examples/dashboard.sh").read_text()
    assert example == "#!/bin/sh\n" + RECIPES["images/recipe-dashboard.png"]
    assert len(example.splitlines()) < 10


@pytest.mark.parametrize("panel", ["hs320240a", "sed1335:64x64"])
def test_the_still_demo_fills_the_panel(start_daemon, panel):
    daemon = start_daemon("--panel", panel)
    daemon.run(SOURCE / "examples/demo.sh", "--once")
    assert {"title", "clock", "air", "tank", "fan"} <= set(daemon.names())
    assert daemon.glass().box()[3] > daemon.glass().height * 0.9


@needs_collector
@pytest.mark.parametrize("rows, columns, panel", [
    (24, 80, "160x80"), (44, 80, "160x160"), (63, 160, "320x240")])
def test_the_tour_fits_the_terminal(daemon, rows, columns, panel):
    master, slave = pty.openpty()
    os.set_blocking(master, False)
    termios.tcsetwinsize(master, (rows, columns))
    seen = bytearray()

    def sees(text):
        with contextlib.suppress(BlockingIOError):
            seen.extend(os.read(master, 1 << 16))
        return text.encode() in seen

    tour = daemon.spawn(SOURCE / "examples/tour.sh", stdin=slave, stdout=slave,
                        start_new_session=True)
    try:
        wait_for(lambda: sees(f"{panel}. Ctrl-C ends.") and sees("⣿"))
        os.killpg(tour.process.pid, signal.SIGINT)
        wait_for(lambda: sees("\033[?1049l") and tour.process.poll() == 0)
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(tour.process.pid, signal.SIGKILL)
        os.close(master)
        os.close(slave)


@needs_collector
def test_the_still_tour_shows_this_machines_readings(daemon):
    said = daemon.run(SOURCE / "examples/tour.sh", "tour.png").stdout
    assert re.search(r"Memory +\d+%", said) and re.search(r"CPU +\d+%", said)
    left, top, right, bottom = Picture.load(daemon.folder / "tour.png").box()
    assert right - left > 280 and bottom - top > 180


def test_the_demo_runs_separate_clients_and_ends_them(daemon):
    demo = daemon.spawn(SOURCE / "examples/demo.sh", start_new_session=True)
    try:
        wait_for(lambda: {"air", "journal", "ticker"} <= set(daemon.names()))
        wait_for(lambda: daemon.stats()["clients"] == 8)
        assert demo.stop() == 0
        with pytest.raises(ProcessLookupError):
            os.killpg(demo.process.pid, 0)
    finally:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(demo.process.pid, signal.SIGKILL)
