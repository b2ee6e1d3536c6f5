"""What a program places itself keeps the pixels that release 1.1.0 gave it."""
import itertools
import zlib

import pytest

WIDGETS = ["text '21.5 degrees in the living room'", "text 12:45 --font-size fit",
           "bar 42.5 --label Temperature", "bar 73 --label Memory --direction up",
           "graph 1200000 --label 'Living room'"]
RELEASED = {"sed1335:128x64": 0xac905d4e, "sed1335:160x160": 0xd1e59f1,
            "sed1335:320x240": 0xa4fbce8b}


def script(panel):
    """Each in many sizes, all blended into one picture."""
    width, height = map(int, panel.split(":")[1].split("x"))
    cases = itertools.product(WIDGETS, range(24, width, width // 8), (9, 15, 26, height // 2))
    return "".join(f"{widget} --name w{i} --at {i % 7},{i % 29} --size {w}x{h} --blend xor\n"
                   for i, (widget, w, h) in enumerate(cases))


@pytest.mark.parametrize("panel", RELEASED)
def test_the_pixels_are_those_of_the_release(start_daemon, panel):
    daemon = start_daemon("--panel", panel, "--set", "limits.surfaces=256")
    daemon.triplane("batch", input=script(panel))
    assert zlib.crc32(daemon.screenshot().bits) == RELEASED[panel]
