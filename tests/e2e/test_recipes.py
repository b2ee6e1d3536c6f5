"""Each script of docs/recipes.md draws its picture. With $TRIPLANE_REDRAW set, it makes it."""
import contextlib
import os
import pty
import re
import signal
import termios

import pytest
from PIL import Image, ImageOps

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


# For the recipes that send readings. Each sensor waits for the one before it, to fix their order.
SOURCES = r"""
wave() {
    awk -v middle=$1 -v swing=$2 -v format=$3 'BEGIN { for (t = 0; t < 60; t++)
        printf format "\n", middle + swing * (sin(t / 7) * .7 + sin(t / 2.3) * .2) }'
}
after() { until command triplane readings | grep -q "$1"; do command sleep 0.02; done; }
triplane() {
    case $2 in Humidity) after Living ;; Outside) after Humidity ;; Power) after Outside ;; esac
    command triplane "$@"
}
mosquitto_sub() {
    case $2 in
    */living) echo 21.5 ;;
    */humidity) echo 48 ;;
    */outside) wave 9 6 %.1f ;;
    */power) wave 420 -300 %.0f | sed '44,48s/.*/unavailable/' ;;
    esac
}
sleep() { [ $((turns += 1)) = 1 ]; }
mpc() {
    case $* in
    *title*) echo 'Clair de lune' ;;
    *artist*) echo 'Claude Debussy' ;;
    *time*) echo ' 38%' ;;
    *) echo ' 65%' ;;
    esac
}
df() { case $* in *pcent*) printf 'Use%%\n 73%%\n' ;; *) printf 'Avail\n 2.1T\n' ;; esac; }
mdadm() { printf '/dev/md0:\n     State : clean \n'; }
cut() { wave 0.8 0.6 %.2f | triplane put Load - >/dev/null; echo 0.84; }
awk() { case $2 in /sys/*) echo 47200 | command awk "$1" ;; *) command awk "$@" ;; esac; }
hostname() { echo '192.168.1.42 2001:db8::42'; }
"""
TILED = [path for path in RECIPES if "triplane put" in RECIPES[path]]
REDRAW = os.environ.get("TRIPLANE_REDRAW")


def framed(picture, ink="#1c2a14", blank="#b7cf8a"):
    return ImageOps.colorize(ImageOps.expand(picture.image().convert("L"), 6, 255), ink, blank)


def check_picture(pages, path):
    """The file has the pages side by side, each in a margin."""
    width, height = pages[0].width + 12, pages[0].height + 12
    drawn = Image.new("RGB", (width * len(pages), height))
    for index, page in enumerate(pages):
        drawn.paste(framed(page), (index * width, 0))
    if REDRAW:
        drawn.quantize(2).save(SOURCE / "docs" / path)
    shown, expected = (
        Picture(*each.size, each.convert("L").point(lambda grey: 255 * (grey < 128), "1").tobytes())
        for each in (drawn, Image.open(SOURCE / "docs" / path)))
    # Another release of a font may move a few pixels.
    wrong = sum((a ^ b).bit_count() for a, b in zip(shown.bits, expected.bits, strict=True))
    assert wrong < expected.ink() / 20


def tiled_pages(daemon, *arguments):
    tiles = daemon.spawn("triplane-tiles", *arguments)
    pages = []
    for screen in wait_for(lambda: daemon.json("list")["screens"], "the pages"):
        daemon.triplane("screen", screen["name"])
        pages.append(daemon.glass())
    assert tiles.log() == ""
    return pages


def test_every_recipe_has_a_picture():
    assert len(RECIPES) == MANUAL.count("```sh") > len(TILED) == 3


@pytest.mark.parametrize("path", [path for path in RECIPES if path not in TILED])
def test_recipe(start_daemon, path):
    daemon = start_daemon()
    frame = Image.effect_mandelbrot((320, 180), (-2.3, -1, 1.25, 1), 24)
    ImageOps.invert(frame).save(daemon.folder / "frame.pgm")
    assert daemon.run("sh", "-ec", STAND_INS + RECIPES[path]).stderr == ""
    if "--screen load" in RECIPES[path]:
        daemon.triplane("screen", "load")
    check_picture([daemon.glass()], path)


@pytest.mark.parametrize("panel, ending", [("320x240", ".png"), ("128x64", "-small.png")])
@pytest.mark.parametrize("path", TILED)
def test_recipe_of_readings(start_daemon, path, panel, ending):
    daemon = start_daemon("--panel", f"sed1335:{panel}")
    assert not re.search("--at|--size", RECIPES[path])
    daemon.run("sh", "-ec", SOURCES + RECIPES[path])
    assert len(daemon.connect().readings()) == RECIPES[path].count("triplane put")
    check_picture(tiled_pages(daemon), path.replace(".png", ending))


def test_the_layout_in_the_manual(daemon):
    layout = re.search(r"```ini\n(.*?)```", (SOURCE / "docs/tiles.md").read_text(), re.DOTALL)[1]
    (daemon.folder / "layout").write_text(layout)
    daemon.run("sh", "-ec", SOURCES + """
        triplane put Disk 73% --icon disk
        triplane put CPU 47°C --icon thermometer
        wave 5e6 4e6 %.0f | triplane put Received - --unit B/s
        wave 2e6 -2e6 %.0f | triplane put Sent - --unit B/s""")
    check_picture(tiled_pages(daemon, "--layout", daemon.folder / "layout"), "images/layout.png")


def test_dimming_at_night(start_daemon):
    daemon = start_daemon("--panel", "ssd1306:128x64")
    night, day = re.findall(r"^0 \d+ \* \* \* (.*)", MANUAL, re.MULTILINE)
    daemon.run("sh", "-ec", night)
    assert daemon.stats()["contrast"] == 5
    daemon.run("sh", "-ec", day)
    assert "contrast" not in daemon.stats()


def test_the_demos_readings_on_three_panels(start_daemon):
    """The picture at the top of the README."""
    places = {"320x240": (8, 8), "160x160": (348, 8), "128x64": (364, 184)}
    drawn = Image.new("RGB", (528, 268), "#2b303b")
    for panel, place in places.items():
        daemon = start_daemon("--panel", f"sed1335:{panel}")
        daemon.run(SOURCE / "examples/readings.sh", "--once")
        page = tiled_pages(daemon)[0]
        assert page.box()[2] > page.width * 0.9 and page.box()[3] > page.height * 0.9
        colours = ("#d8f0ff", "#000000") if panel == "128x64" else ()
        drawn.paste(framed(page, *colours), place)
    if REDRAW:
        drawn.resize((1056, 536), Image.NEAREST).quantize(8).save(SOURCE / "docs/images/demo.png")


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


def test_the_still_tour_shows_the_readings(daemon):
    daemon.run(SOURCE / "examples/tour.sh", "tour.png")
    daemon.run(SOURCE / "examples/readings.sh", "--once")
    assert Picture.load(daemon.folder / "tour.png") == tiled_pages(daemon)[0]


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
