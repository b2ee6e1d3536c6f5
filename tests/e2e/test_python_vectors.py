"""The Python module has the conversations of tests/vectors/wire.txt, as libtriplane must."""
import math
import re
import socket
from concurrent.futures import ThreadPoolExecutor

import pytest

import triplane
from harness import PATIENCE, SOURCE

SECTIONS = re.split(r"^== (\w+)$", (SOURCE / "tests/vectors/wire.txt").read_text(), flags=re.M)
VECTORS = dict(zip(SECTIONS[1::2], SECTIONS[2::2]))
FRAME = 2**32 + 7


def play(listener, script):
    """Sends a byte at a time, since a message may arrive in any pieces."""
    peer, _ = listener.accept()
    peer.settimeout(PATIENCE)
    with peer, peer.makefile("rb") as reader:
        for line in filter(None, script.splitlines()):
            data = bytes.fromhex(line[1:].partition("#")[0])
            if line[0] == ">":
                assert reader.read(len(data)).hex() == data.hex(), line
            else:
                for byte in data:
                    peer.send(bytes([byte]))
        assert reader.read() == b""


def hello(panel):
    assert panel.info == triplane.Info(320, 240, True, False, True, 8, 16, 1 << 20, 4096, 1 << 24,
                                       1024, "model", "sed1335", "sim", "9.9.9", readings=True,
                                       contrast=True, ink_is_light=True, slow=True, details=True)


def pace(panel):
    assert panel.pace() == triplane.Pace(180, 1.5, True)


def surfaces(panel):
    surface = panel.surface(300, 20, x=-2, y=258, z=-70000, blend="xor")
    surface.set(visible=False, blink=True, input=True, queue=200, screen="news")
    surface.annotate(b"\0\xff")
    surface.keep("näme", 1.5, replace=False)
    surface.keep("n", unique=True)
    surface.close()
    assert panel.commit() == FRAME
    surface = panel.open("näme", guarded=True)
    assert (surface.width, surface.height, surface.annotation) == (300, 20, b"\0\xff")
    surface.close(remove=True)
    panel.commit(wait=False)


def drawing(panel):
    surface = panel.surface()
    surface.clip(1, 2, 3, 4)
    surface.clear()
    surface.pixel(-32768, 32767, ink="clear")
    surface.line(1, -2, 3, -4, ink="invert")
    surface.polyline([(1, -2), (300, 4)])
    surface.rect(1, 2, 65535, 4)
    surface.rect(1, 2, 3, 4, ink="invert", fill=True)
    surface.circle(1, 2, 3)
    surface.circle(1, 2, 3, ink="clear", fill=True)
    surface.pattern(1, 2, 3, 4, bytes(range(1, 9)), ink="copy")
    surface.bitmap(1, 2, 9, 2, b"\xff\x80\x01\x00")
    surface.scroll(1, 2, 3, 4, -5, 6)
    surface.text(1, 2, "é世😀", font="fixed:13", ink="invert", width=30, height=40, align="right",
                 valign="middle", wrap=True)
    surface.text(0, 0, "", align="center", valign="bottom", ellipsis=True)
    surface.stale(1.5)
    panel.commit()


def grid(panel):
    cells = panel.grid()
    cells.write(1, 2, "a\n", inverse=True)
    cells.write(3, 4, "b", wrap=True)
    cells.feed(-3)
    cells.cursor(5, 6, "block", blink=True)
    cells.glyph(63, b"0123456789abcdef")
    panel.commit()


def controls(panel):
    panel.screen("news", "foreground", 2.5)
    for how in ["auto"], ["pin", "news"], ["next"], ["previous"], ["to", "news"]:
        panel.turn(*how)
    panel.backlight(True)
    panel.power(False)
    panel.reinit()
    panel.calibrate(1, 0, -0.5, 1 / 65536, -1, 2)
    panel.commit()


def questions(panel):
    assert panel.measure("a b", font=":12", width=10) == triplane.Extents(6, 70000, 2, 12, 10)
    assert panel.surfaces() == [triplane.SurfaceInfo(
        -1, 2, 3, 4, -5, "or", visible=True, blink=False, input=True, native=False, shown=True,
        queue=100, ttl=1.5, name="n", screen="s", owner="uid:7", client="c", annotation=b"")]
    assert panel.screens() == [triplane.ScreenInfo(192, 2.5, shown=False, pinned=True, name="s")]
    assert panel.stats() == {"cycles": 2**40, "bus": "sim"}
    assert panel.layers() == [triplane.Layer(2, "text", triplane.Picture(9, 1, b"\xff\x80"))]
    assert panel.fonts() == {"fixed": [6, 300], "sans": []}
    assert panel.screenshot(dark=True) == triplane.Picture(8, 2, b"\x81\x18")


def events(panel):
    surface = panel.surface()
    panel.claim(103, screen="news")
    panel.claim(release=True)
    panel.subscribe(frames=True, screens=True, keys=True, touches=True)
    panel.subscribe(changes=True, all_input=True)
    for expected in [triplane.Shown("news"),
                     triplane.Frame(FRAME, blinks=True, backlight=False, power=True),
                     triplane.Changed(),
                     triplane.Key("repeat", 103, "KEY_UP", "news"),
                     triplane.Touch("down", surface.id, -3, 70000, 65535, 2, "pad")]:
        assert next(panel.events(PATIENCE)) == expected


def readings(panel):
    panel.put("t", 21.5, label="Room", unit="°C", icon="sun", style="graph", min=-0.5, max=40,
              screen="home", stale=600)
    panel.put("t", None, repeated=True)
    panel.put("t", label="", min=math.nan)
    panel.drop("u", missing_ok=True)
    panel.contrast(40)
    panel.contrast(None)
    panel.commit()
    panel.subscribe(readings=True, shows_readings=True)
    assert next(panel.events(PATIENCE)) == triplane.ReadingsChanged()
    assert panel.readings(history=True) == [triplane.Reading(
        2**32 + 1, "t", "uid:7", is_stale=True, age=(2**32 + 500) / 1000, value="21.5", number=21.5,
        label="Room", unit="°C", icon="sun", style="graph", min=-0.5, max=None, screen="home",
        stale=600, history=(None, 21.5))]


def details(panel):
    panel.put("t", "OB\tx", style="list", multiply=0.5, decimals="auto", words={"a": "b"}, warn=70,
              critical="OB", level="warning", span=60, age=(2**32 + 500) / 1000, ttl=1.5,
              no_label=True)
    panel.commit()
    assert panel.readings() == [triplane.Reading(
        1, "t", "tcp", False, 0, "a\tx", None, "", "", "", "list", None, None, "", None, (),
        shown="b\tx", level="critical", no_label=True, alarm=True, alarm_age=2.5, alarm_count=7,
        multiply=0.5, decimals=3, words="a=b", warn="70", critical="x", given_level="warning",
        span=60, ttl=1.5)]


def errors(panel):
    surface = panel.surface()
    surface.text(0, 0, "x", font="absent")
    surface.pixel(0, 0, ink="copy")
    with pytest.raises(triplane.NotFoundError, match="no font"):
        panel.commit()
    with pytest.raises(triplane.DeniedError, match="not yours"):
        panel.open("theirs")
    surface.pixel(0, 0, ink="copy")
    panel.discard()
    with pytest.raises(triplane.PanelError):
        panel.commit()
    with pytest.raises(triplane.Error) as overflow:
        panel.fonts()
    assert overflow.value.code == 13
    panel.commit()
    with pytest.raises(triplane.DisconnectedError, match="cut short"):
        panel.stats()


@pytest.mark.parametrize("name", VECTORS)
def test_the_conversation(scratch, name):
    script = VECTORS["hello"] + VECTORS[name] * (name != "hello")
    with socket.create_server(str(scratch / "sock"), family=socket.AF_UNIX) as listener:
        listener.settimeout(PATIENCE)
        with ThreadPoolExecutor() as threads:
            server = threads.submit(play, listener, script)
            panel = triplane.connect(scratch / "sock", name="vectors", timeout=PATIENCE)
            try:
                globals()[name](panel)
            finally:
                panel.close()
                server.result()


def test_every_message_has_a_vector():
    manual = (SOURCE / "docs/protocol.md").read_text()
    documented = re.findall(r"^\| `\w\w` \| `(\w+)`", manual, re.M)
    assert len(documented) > 50
    assert set(documented) <= set(re.findall(r"# (\w+)", "".join(VECTORS.values())))
