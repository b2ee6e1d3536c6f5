"""The sources files of the package, with stand-ins for what they ask, and their pictures."""
import getpass
import math
import os
import re
import signal
import time

import pytest
from PIL import Image

from broker import Broker, needs_bridge
from collector import needs_collector
from figures import LCD, OLED, check_image, check_picture, framed, tiled_pages
from harness import SOURCE, wait_for

pytestmark = needs_collector
EXAMPLES = SOURCE / "examples/sources"
STAND_INS = {
    "systemctl": '[ "$*" = "is-active smbd" ] && cat samba; grep -qx active samba',
    "upsc": '[ "$1" = ups ] && echo "Init SSL without certificate database" >&2 && cat ups',
    "mpc": """case $* in
        current*title*) echo 'Clair de lune' ;;
        current*artist*) echo 'Claude Debussy' ;;
        'status %percenttime%') echo ' 38%' ;;
        'status %volume%') echo ' 65%' ;;
        esac""",
}
UPS = """battery.charge: 87
battery.charge.low: 10
battery.runtime: 1980
battery.runtime.low: 120
ups.load: 23
ups.status: {}
"""
PANELS = pytest.mark.parametrize("panel, ending, colours", [
    ("hs320240a", ".png", LCD), ("ssd1306:128x64", "-small.png", OLED)], ids=["large", "small"])


def collect(daemon, text):
    for name, script in STAND_INS.items():
        (daemon.folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (daemon.folder / name).chmod(0o755)
    (daemon.folder / "sources.conf").write_text(text)
    return daemon.spawn("triplane-collect", "--user", getpass.getuser(),
                        daemon.folder / "sources.conf",
                        env={"PATH": f"{daemon.folder}:{daemon.env['PATH']}",
                             "STATE_DIRECTORY": str(daemon.folder)})


def example(name):
    return (EXAMPLES / f"{name}.conf").read_text()


def wait_until_shown(daemon, expected):
    """`expected` has a pattern for the text and the level of each reading."""
    def matches():
        shown.update({each["name"]: f"{each['shown']} {each['level']}"
                      for each in daemon.json("readings")["readings"]})
        return all(re.fullmatch(expected[name], shown.get(name, "")) for name in expected)
    shown = {}
    wait_for(matches, shown)


def freeze(daemon, program, **values):
    """The readings keep their options, and get made-up values where this machine's would vary."""
    program.stop(signal.SIGKILL)
    daemon.triplane("batch", input="".join(
        f"put '{each['name']}' {values.get(each['name'], '')} --stale 0\n"
        for each in daemon.json("readings")["readings"]))


def page_of_the_pi(daemon):
    collector = collect(daemon, example("pi"))
    wait_until_shown(daemon, {"IP": r"([\d.]+|[\da-f:]+|no network) \w+", "CPU": r"\d+% ok",
                              "Temp": r"(\d+°C|--) \w+", "Memory": r"\d+% \w+",
                              "Disk": r"\d+% \w+"})
    freeze(daemon, collector, IP="192.168.1.42", CPU=23, Temp=48.3, Memory=41, Disk=62)
    page, = tiled_pages(daemon)
    return page


def test_the_pi(start_daemon):
    """The picture at the top of the README."""
    page = page_of_the_pi(start_daemon("--panel", "ssd1306:128x64"))
    check_picture([page], "images/pi.png", OLED, zoom=3)


def test_the_pi_on_three_panels(start_daemon):
    drawn = Image.new("RGB", (528, 268), "#2b303b")
    for panel, place, colours in (("hs320240a", (8, 8), LCD), ("edm1628", (348, 8), LCD),
                                  ("ssd1306:128x64", (364, 184), OLED)):
        drawn.paste(framed(page_of_the_pi(start_daemon("--panel", panel)), colours), place)
    check_image(drawn, "images/demo.png", zoom=2)


def start_nas(daemon, degraded, samba, backup_hours):
    folder = daemon.folder
    (folder / "degraded").write_text(f"{degraded}\n")
    (folder / "samba").write_text(f"{samba}\n")
    (folder / "last-backup").touch()
    os.utime(folder / "last-backup", (time.time() - backup_hours * 3600,) * 2)
    return collect(daemon, re.sub(r"/srv|/sys/block/md0/md", str(folder), example("nas")))


@PANELS
def test_a_nas(start_daemon, panel, ending, colours):
    daemon = start_daemon("--panel", panel)
    collector = start_nas(daemon, 0, "active", 5.5)
    wait_until_shown(daemon, {"Storage": r"\d+% \w+", "RAID": "OK ok", "Samba": "Running ok",
                              "Backup": "5h.* ok"})
    freeze(daemon, collector, Storage=73, In=4.2e6, Out=318e3)
    check_picture(tiled_pages(daemon), f"images/recipe-nas{ending}", colours)


@pytest.mark.parametrize("lacking", [1, 3])
def test_a_nas_in_trouble(daemon, lacking):
    start_nas(daemon, lacking, "failed", 30)
    wait_until_shown(daemon, {"RAID": "(Degraded|3) critical", "Samba": "Failed critical",
                              "Backup": ".* warning"})


@PANELS
def test_a_ups_on_its_battery(start_daemon, panel, ending, colours):
    daemon = start_daemon("--panel", panel)
    (daemon.folder / "ups").write_text(UPS.format("OB DISCHRG"))
    collector = collect(daemon, example("ups"))
    wait_until_shown(daemon, {"Supply": "Battery critical", "Charge": "87% ok",
                              "Time left": "33m( 0s)? ok", "UPS load": "23% ok"})
    freeze(daemon, collector)
    check_picture(tiled_pages(daemon), f"images/recipe-ups{ending}", colours)


@PANELS
def test_a_player(start_daemon, panel, ending, colours):
    daemon = start_daemon("--panel", panel)
    collector = collect(daemon, example("music"))
    wait_until_shown(daemon, {"Title": "Clair de lune ok", "Artist": "Claude Debussy ok",
                              "Played": "38% ok", "Volume": "65% ok"})
    freeze(daemon, collector)
    check_picture(tiled_pages(daemon), f"images/recipe-music{ending}", colours)


@needs_bridge
@PANELS
def test_home_sensors(start_daemon, scratch, panel, ending, colours):
    daemon = start_daemon("--panel", panel)
    with Broker(scratch) as broker:
        broker.publish("zigbee2mqtt/living", {"temperature": 21.5, "humidity": 48}, retain=True)
        broker.publish("home/outside", "9.0", retain=True)
        broker.publish("tele/plug/SENSOR", {"ENERGY": {"Power": 420}}, retain=True)
        bridge = daemon.spawn("triplane-mqtt", "--broker", broker.address, "--sources",
                              EXAMPLES / "home.conf", env={"STATE_DIRECTORY": str(daemon.folder)})
        wait_until_shown(daemon, {"Living room": "21.5°C ok", "Humidity": "48% ok",
                                  "Outside": "9.0°C ok", "Power": "420 W ok"})
        freeze(daemon, bridge)
    waves = [math.sin(t / 7) * .7 + math.sin(t / 2.3) * .2 for t in range(60)]
    daemon.triplane("batch", input="".join(
        f"put Outside {9 + 6 * wave:.1f}\nput Power {420 - 300 * wave:.0f}\ncommit\n"
        for wave in waves))
    check_picture(tiled_pages(daemon), f"images/recipe-home{ending}", colours)


def test_all_of_them_go_in_one_file(daemon):
    (daemon.folder / "ups").write_text(UPS.format("OL CHRG"))
    collect(daemon, "".join(path.read_text() for path in sorted(EXAMPLES.glob("*.conf"))))
    wait_until_shown(daemon, {"Supply": "Mains ok", "Volume": "65% ok", "Memory": r"\d+% \w+"})
