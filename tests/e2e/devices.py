"""Input devices for the real daemon on a machine with no uinput: FIFOs that pass for them.

    daemon, pad = start_with_pad(start_daemon, "--panel", "edm1628")
    pad.press(KEY_ENTER)
    pad.turn(-2)
    pad.tap(40, 30)
"""
import os
import struct
import tempfile
from pathlib import Path

from harness import BUILD

EV_SYN, EV_KEY, EV_REL, EV_ABS = range(4)
SYN_DROPPED = 3
ABS_X, ABS_Y, REL_DIAL, BTN_TOUCH = 0, 1, 7, 0x14a
KEY_ESC, KEY_ENTER, KEY_UP, KEY_LEFT, KEY_RIGHT, KEY_DOWN = 1, 28, 103, 105, 106, 108
KEY_SCROLLUP, KEY_SCROLLDOWN = 177, 178
# The low bytes of the ioctls.
GET_NAME, GET_KEYS, GET_CODES, GET_AXIS = 0x06, 0x18, 0x20, 0x40
RANGE = 4096

# What the daemon's environment needs.
PRELOAD = {
    "LD_PRELOAD": BUILD / "tests" / "input" / "fifo-evdev.so",
    "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0",
}


def bits(numbers):
    return sum(1 << number for number in numbers).to_bytes(96, "little")


class Pad:
    """One device with every key, an encoder, and a touch screen over glass of that size."""

    def __init__(self, path, size=(320, 240), name="Pad"):
        self.path, self.size = Path(path), size
        self.answers = Path(f"{path}.ioctls")
        self.answers.mkdir(parents=True, exist_ok=True)
        self.answer(GET_NAME, name.encode())
        self.answer(GET_CODES, bits([EV_SYN, EV_KEY, EV_REL, EV_ABS]))
        self.answer(GET_CODES + EV_KEY, bits([*range(1, 256), BTN_TOUCH]))
        self.answer(GET_CODES + EV_REL, bits([REL_DIAL]))
        self.answer(GET_CODES + EV_ABS, bits([ABS_X, ABS_Y]))
        for axis in (ABS_X, ABS_Y):
            self.answer(GET_AXIS + axis, struct.pack("6i", 0, 0, RANGE, 0, 0, 0))
        os.mkfifo(self.answers / "fifo")
        self.fd = os.open(self.answers / "fifo", os.O_RDWR)
        (self.answers / "fifo").rename(self.path)

    def answer(self, number, data):
        (self.answers / f"{number:02x}").write_bytes(data)

    def close(self):
        """Unplugs it."""
        if self.fd is not None:
            self.path.unlink()
            os.close(self.fd)
            self.fd = None

    def send(self, *frames):
        """Each frame is a list of (type, code, value). The daemon gets them all at once."""
        events = [event for frame in frames for event in (*frame, (EV_SYN, 0, 0))]
        os.write(self.fd, b"".join(struct.pack("llHHi", 0, 0, *event) for event in events))

    def key(self, code, value):
        """0 is up, 1 down, and 2 a repeat."""
        self.send([(EV_KEY, code, value)])

    def press(self, *codes):
        self.send(*([(EV_KEY, code, value)] for code in codes for value in (1, 0)))

    def turn(self, steps):
        """Clockwise, which presses KEY_SCROLLDOWN, unless it is negative."""
        self.send([(EV_REL, REL_DIAL, steps)])

    def touch(self, x, y):
        """Puts the finger on that pixel of the unrotated glass, or moves it there."""
        x, y = (int((at + 0.5) * RANGE / side) for at, side in zip((x, y), self.size))
        self.send(*[[(EV_KEY, BTN_TOUCH, 1), (EV_ABS, ABS_X, x), (EV_ABS, ABS_Y, y)]] * 3)

    def lift(self):
        self.key(BTN_TOUCH, 0)

    def tap(self, x, y):
        self.touch(x, y)
        self.lift()


def start_with_pad(start_daemon, *arguments, env=None, **options):
    """Returns a daemon from that fixture, and a Pad that it is reading."""
    assert PRELOAD["LD_PRELOAD"].exists(), "make tests/input/fifo-evdev.so, or make check"
    daemon = start_daemon(*arguments, env={**PRELOAD, **(env or {})}, **options)
    stats = daemon.stats()
    size = stats["width"], stats["height"]
    pad = Pad(Path(tempfile.mkdtemp(dir=daemon.folder)) / "event0",
              size[::-1] if stats["rotation"] % 180 else size)
    daemon.clients.append(pad)
    with daemon.config.open("a") as config:
        config.write(f"[input]\ndevices = {pad.path}\n")
    daemon.reload()
    assert 'using "Pad"' in daemon.log(), daemon.log()
    return daemon, pad
