"""The unmodified lcdproc, a Python script, an MQTT message and a shell one-liner share a panel.

TRIPLANE_REDRAW=1 makes it write docs/images/together.png.
"""
import os
import shutil
import subprocess
import sys

import pytest
from PIL import Image, ImageOps

from broker import Broker, needs_bridge
from harness import SOURCE, wait_for
from lcdproc import start_bridge, start_client

pytestmark = [needs_bridge,
              pytest.mark.skipif(not shutil.which("lcdproc"), reason="lcdproc is not installed")]

SHELL = ('date +"shell: %a %e %b, %H:%M" | '
         'triplane text --size 100%x28 --inverse --font terminus-bold:20 --align center')

PYTHON = """
import math, sys, triplane

with triplane.connect() as panel, panel.surface(176, 118, y=34) as plot:
    for depth in range(13):
        points = []
        for x in range(176):
            r = math.hypot((x - 88) / 9, (depth - 6) * 1.3)
            y = round(52 + 5 * depth - 68 * math.sin(r + 1e-9) / (r + 1e-9) / (1 + r / 9))
            plot.line(x, y, x, 117, ink="clear")
            points.append((x, y))
        plot.polyline(points)
    plot.text(0, 0, "Python", font="terminus-bold:16")
    plot.commit()
    sys.stdin.read()
"""

MESSAGES = {
    "text/title": {"text": "MQTT", "at": "192,34", "bold": True},
    "text/outside": {"text": "21.5°C", "at": "192,58", "font": "digits:40"},
    "bar/tank": {"value": 64, "label": "Tank", "at": "188,114", "size": "136xauto"},
}

PLACES = {"shell": (0, 0, 320, 28), "python": (0, 34, 176, 118), "mqtt": (188, 34, 132, 118),
          "lcdproc": (0, 176, 320, 64)}

# Leaves only its screen of the processor's load.
LCDPROC_CONF = "".join(f"[{name}]\nActive=false\n"
                       for name in ("Memory", "Load", "TimeDate", "About"))

REDRAW = bool(os.environ.get("TRIPLANE_REDRAW"))
# lcdproc shows the host's name, and the picture is not to have that of whoever draws it.
RENAMED = ["unshare", "--map-root-user", "--uts", "sh", "-c", 'hostname workshop && exec "$@"', "-"]


def save(picture, path):
    """At twice the size, in the colours of a panel and with a margin."""
    greys = ImageOps.expand(picture.image().convert("L"), 6, "white")
    image = ImageOps.colorize(greys, "#1c2a14", "#b7cf8a")
    image.resize((2 * image.width, 2 * image.height), Image.NEAREST).quantize(2).save(path)


def test_four_kinds_of_client_share_one_panel(daemon, scratch):
    def parts():
        glass = daemon.glass()
        return {name: glass.crop(*box) for name, box in PLACES.items()}

    def drawn():
        return [name for name, part in parts().items() if part.ink() > 500]

    with Broker(scratch) as broker:
        daemon.run("sh", "-c", SHELL)
        assert drawn() == ["shell"]

        script = daemon.spawn(sys.executable, "-B", "-c", PYTHON, stdin=subprocess.PIPE,
                              env={"PYTHONPATH": str(SOURCE / "clients/python")})
        wait_for(lambda: drawn() == ["shell", "python"])

        broker.bridge(daemon)
        for path, payload in MESSAGES.items():
            broker.publish(f"triplane/desk/{path}", payload)
        wait_for(lambda: "mqtt-tank" in daemon.names())
        assert drawn() == ["shell", "python", "mqtt"]
        before = parts()

        daemon.triplane("text", "lcdproc", "--name", "caption", "--at", "0,158", "--bold")
        bridge = start_bridge(daemon, "--at", "0,176", "--size", "320x64", "--font", "terminus:16")
        (scratch / "lcdproc.conf").write_text(LCDPROC_CONF)
        start_client(daemon, *RENAMED * REDRAW, "lcdproc", "-f", "-c", scratch / "lcdproc.conf",
                     "-s", "127.0.0.1", "-p", bridge.port, "C")
        # Its labels come first, and then the readings at the ends of the rows.
        wait_for(lambda: parts()["lcdproc"].crop(280, 16, 40, 32).ink() > 50)
        assert drawn() == list(PLACES)
        assert all(parts()[name] == before[name] for name in ("shell", "python", "mqtt"))
        assert len({surface["client"] for surface in daemon.json("list")["surfaces"]}) == 4
        if REDRAW:
            save(daemon.glass(), SOURCE / "docs/images/together.png")

        script.stop()
        wait_for(lambda: drawn() == ["shell", "mqtt", "lcdproc"])
