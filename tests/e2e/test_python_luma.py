"""Programs for luma.core draw on a surface what they would draw on luma's own dummy device."""
import pytest
from luma.core import legacy
from luma.core.device import dummy
from luma.core.render import canvas
from luma.core.virtual import terminal, viewport
from PIL import ImageChops

from harness import wait_for
from triplane.luma import Device


def shapes(device):
    with canvas(device) as draw:
        draw.rectangle(device.bounding_box, outline="white")
        draw.text((3, 3), "Hello", fill="white")
        legacy.text(draw, (3, 20), "luma", fill="white")


def dithered(device):
    with canvas(device, dither=True) as draw:
        draw.ellipse((5, 5, 50, 50), fill="red")


def scrolled(device):
    window = viewport(device, 300, 200)
    with canvas(window) as draw:
        draw.line((0, 0, 300, 200), fill="white")
    window.set_position((40, 25))


def printed(device):
    terminal(device, animate=False).println("one\ntwo")


@pytest.mark.parametrize("rotate, mode", [(0, "1"), (1, "1"), (2, "RGB")])
def test_lit_pixels_are_ink(daemon, rotate, mode):
    with Device(125, 64, rotate, mode, server=daemon.socket, x=11, y=7) as device:
        for program in shapes, dithered, scrolled, printed:
            reference = dummy(125, 64, rotate, mode)
            program(reference)
            program(device)
            shown = daemon.glass().crop(11, 7, 125, 64)
            assert shown.ink() > 20
            assert ImageChops.invert(shown.image()).tobytes() == \
                reference.image.convert("1").tobytes(), program.__name__
    assert daemon.names() == []


def test_hide_show_and_persist(daemon):
    with Device(server=daemon.socket) as device:
        assert device.size == (320, 240)
        device.contrast(10)
        shapes(device)
        drawn = daemon.glass()
        device.hide()
        assert daemon.glass().ink() == 0
        device.show()
        device.persist = True
    assert daemon.names() == ["luma"] and daemon.glass() == drawn


def test_it_outlives_the_daemon(daemon):
    with Device(128, 64, server=daemon.socket) as device:
        shapes(device)
        drawn = daemon.glass()
        daemon.restart()
        shapes(device)
        assert daemon.glass() == drawn
        daemon.stop()
        shapes(device)
        daemon.start()
        shapes(device)
        wait_for(lambda: daemon.glass() == drawn)
