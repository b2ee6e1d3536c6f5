"""Programs for luma.core draw on a surface what they would draw on luma's own dummy device.

Those for Adafruit's library follow its documented behaviour; Debian does not package it.
"""
import os
import signal
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from luma.core import legacy
from luma.core.device import dummy
from luma.core.render import canvas
from luma.core.virtual import terminal, viewport
from PIL import Image, ImageChops

from harness import SOURCE, wait_for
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


def test_contrast_is_the_panels_unless_the_owner_may_only_draw(start_daemon):
    daemon = start_daemon("--panel", "ssd1306:128x64")
    with Device(server=daemon.socket) as device:
        for level, percent in (0, 0), (255, 100), (128, 50):
            device.contrast(level)
            assert daemon.stats()["contrast"] == percent
        with pytest.raises(ValueError, match="255"):
            device.contrast(256)
        daemon.config.write_text(f"access.draw_only = uid:{os.getuid()}\n")
        daemon.reload()
        device.contrast(0)
        shapes(device)
        assert daemon.stats()["contrast"] == 50 and daemon.glass().ink() > 20


def test_threads_share_a_device(daemon):
    def draw(number):
        for _ in range(20):
            (shapes, dithered)[number % 2](device)
            device.show()

    with Device(128, 64, server=daemon.socket) as device, ThreadPoolExecutor() as threads:
        list(threads.map(draw, range(4)))
        device.display(Image.new("1", device.size, 1))
        assert daemon.glass().ink() == 128 * 64 and len(daemon.names()) == 1


def test_adafruits_calls_wait_for_show_and_outlive_the_program(daemon):
    with Device(128, 32, server=daemon.socket) as device:
        device.fill(1)
        assert daemon.glass().ink() == 0
        device.show()
        assert daemon.glass().ink() == 128 * 32

        image = Image.new("1", (device.width, device.height))
        image.putpixel((5, 6), 255)
        device.image(image)
        image.putpixel((0, 0), 255)
        device.pixel(20, 9, 1)
        assert [device.pixel(x, 6) for x in (5, 6, 128, -1)] == [1, 0, None, None]
        device.poweroff()
        device.show()
        assert daemon.glass().ink() == 0
        device.poweron()
        device.invert(True)
        assert daemon.glass().ink() == 128 * 32 - 2
        device.invert(False)
        with pytest.raises(ValueError, match=r"\(128, 64\).*\(128, 32\)"):
            device.image(Image.new("1", (128, 64)))
    assert daemon.names() == ["luma"] and daemon.glass().box() == (5, 6, 21, 10)


@pytest.mark.parametrize("rotation, x, y", [(0, 1, 2), (1, 125, 1), (2, 126, 29), (3, 2, 30)])
def test_adafruits_rotation(daemon, rotation, x, y):
    image = Image.new("1", (32, 128) if rotation % 2 else (128, 32))
    image.putpixel((1, 2), 255)
    with Device(128, 32, server=daemon.socket) as device:
        device.rotation = rotation
        for draw in lambda: device.image(image), lambda: device.pixel(1, 2, 1):
            device.fill(0)
            draw()
            device.show()
            assert daemon.glass().box() == (x, y, x + 1, y + 1)


@pytest.mark.parametrize("call, arguments, box, ink", [
    ("line", (1, 2, 10, 11), (1, 2, 11, 12), 10), ("hline", (1, 2, 5), (1, 2, 6, 3), 5),
    ("vline", (1, 2, 5), (1, 2, 2, 7), 5), ("rect", (1, 2, 5, 4), (1, 2, 6, 6), 14),
    ("rect", (1, 2, 5, 1), (1, 2, 6, 3), 5), ("rect", (1, 2, 0, 4), None, 0),
    ("fill_rect", (-1, 2, 5, 4), (0, 2, 4, 6), 16), ("circle", (9, 9, 3), (7, 7, 12, 12), 12),
    ("text", ("LL\nL", 1, 2), (1, 2, 12, 17), 33)])
def test_adafruits_shapes(daemon, call, arguments, box, ink):
    with Device(128, 32, server=daemon.socket) as device:
        getattr(device, call)(*arguments, 1)
        device.show()
        upright = daemon.glass().crop(0, 0, 128, 32)
        assert (upright.box(), upright.ink()) == (box, ink)
        device.rotation = 2
        device.fill(1)
        getattr(device, call)(*arguments, 0)
        device.show()
        turned = daemon.glass().crop(0, 0, 128, 32).image().rotate(180)
        assert ImageChops.invert(turned).tobytes() == upright.image().tobytes()


def test_adafruits_large_text_and_scroll(daemon):
    with Device(128, 32, server=daemon.socket) as device:
        device.text("L", 4, 4, 1, size=2)
        device.scroll(3, -1)
        device.show()
        assert (daemon.glass().box(), daemon.glass().ink()) == ((7, 3, 17, 17), 44)


ADAFRUIT_PROGRAM = """
import sys
import time
from PIL import Image, ImageDraw
from triplane.luma import Device

oled = Device(128, 32)
oled.fill(0)
oled.show()
image = Image.new("1", (oled.width, oled.height))
ImageDraw.Draw(image).rectangle((0, 0, int(sys.argv[1]) - 1, 0), fill=255)
oled.image(image)
oled.show()
time.sleep(int(sys.argv[2]))
"""


def test_the_picture_of_an_earlier_run_does_not_come_back(daemon):
    command = sys.executable, "-B", "-c", ADAFRUIT_PROGRAM
    env = {"PYTHONPATH": str(SOURCE / "clients" / "python")}
    daemon.run(*command, 10, 0, env=env)
    assert daemon.glass().ink() == 10
    program = daemon.spawn(*command, 20, 1000, env=env)
    wait_for(lambda: daemon.glass().ink() == 20)
    program.stop(signal.SIGKILL)
    wait_for(lambda: daemon.names() == [])


def test_the_older_adafruit_library(daemon):
    with Device(128, 32, server=daemon.socket) as device:
        device.persist = False
        device.begin()
        device.image(Image.new("1", (128, 32), 1))
        device.display()
        device.clear()
        assert daemon.glass().ink() == 128 * 32
        device.display()
        assert daemon.glass().ink() == 0
    assert daemon.names() == []
