"""E-paper as a user meets it: the first picture, the interval, turns, restarts and the stop."""
import fcntl
import os
import re
import signal
import socket
import subprocess

import pytest
from PIL import Image

import triplane
from harness import PATIENCE, Picture, environment, wait_for

BOARDS = {"waveshare-2in13-v4": (250, 122), "waveshare-2in7-v2": (264, 176),
          "waveshare-4in2-v2": (400, 300)}


@pytest.fixture
def start_epaper(start_daemon, scratch):
    """With an interval that outlasts any test, unless one is given."""
    def start(interval="1h", model="waveshare-2in13-v4", **options):
        return start_daemon("--panel", model, "--set", f"epaper.min_interval={interval}",
                            "--trace", scratch / "trace", **options)
    return start


@pytest.fixture
def refreshed(scratch):
    """The picture of each refresh in the trace of a 2.13" board, once that ends in deep sleep."""
    def read():
        whole = r"C 24\n((?:D .*\n)+)C 22\nD F.\nC 20\n# busy\nC 10\nD 01\n"
        memories = re.findall(whole, (scratch / "trace").read_text())
        images = (Image.frombytes("1", (122, 250), bytes.fromhex(re.sub(r"(?m)^D", "", lines)))
                  for lines in memories)
        return [Picture(250, 122, image.transpose(Image.ROTATE_270).tobytes("raw", "1;I"))
                for image in images]
    return read


def pace(daemon):
    with triplane.connect(daemon.socket) as panel:
        assert panel.info.slow
        return panel.pace()


@pytest.mark.parametrize("model", BOARDS)
def test_picture_reaches_the_glass_in_landscape(start_epaper, model):
    daemon = start_epaper("1s", model)
    daemon.triplane("test-pattern")
    glass = daemon.glass()
    assert glass == daemon.screenshot() and glass.box() == (0, 0, *BOARDS[model])
    assert daemon.stats()["violations"] == 0


def test_interval_alarm_stop_and_crash(start_epaper, refreshed):
    daemon = start_epaper()
    daemon.triplane("text", "first")
    assert refreshed()[-1] == daemon.screenshot() and not pace(daemon).waiting

    said = daemon.triplane("text", "second").stderr
    told = pace(daemon)
    assert re.search(r"\d+ ?m|1 ?h", said), said
    assert told.interval == 3600 and told.waiting and 3000 < told.next <= 3600

    daemon.triplane("notify", "--urgent", "--ttl", "1h", "Fire")
    scene = daemon.screenshot()
    assert refreshed()[-1] == scene

    count = len(refreshed())
    daemon.stop()
    last, = refreshed()[count:]
    assert last.crop(0, 0, 250, 100) == scene.crop(0, 0, 250, 100)
    band = last.crop(0, 100, 250, 22)
    assert 0.7 < band.ink() / (250 * 22) < 0.95

    daemon.start()
    assert wait_for(refreshed) == [daemon.screenshot()]

    # An alarm and a first picture have both come early in this interval.
    daemon.restart(signal.SIGKILL)
    daemon.triplane("notify", "--urgent", "Flood")
    assert pace(daemon).next > 3000 and not refreshed()


def test_a_put_does_not_wait_for_an_earlier_picture(start_epaper, scratch):
    """Or else a script's later values would miss that refresh. This one ends with the pipe."""
    os.mkfifo(scratch / "trace")
    with open(os.open(scratch / "trace", os.O_RDONLY | os.O_NONBLOCK), "rb") as trace:
        fcntl.fcntl(trace, fcntl.F_SETPIPE_SZ, 4096)
        daemon = start_epaper("1s", "waveshare-4in2-v2")
        client = daemon.connect()
        client.block(1, 0, 0, 1, 1)
        client.send("commit", 0)
        client.ask("sync")
        daemon.triplane("put", "A", "1")
        assert daemon.stats()["updates"] == 0
        trace.close()
        wait_for(lambda: daemon.stats()["updates"])


def test_each_refresh_shows_the_next_screen(start_epaper, refreshed):
    daemon = start_epaper("1s")
    with triplane.connect(daemon.socket) as panel:
        for number in range(3):
            panel.surface(1, 1, x=number, screen=f"s{number}").pixel(0, 0)
            panel.screen(f"s{number}", dwell=0.05)
        panel.commit()
        wait_for(lambda: sum(bool(picture.ink()) for picture in refreshed()) >= 4)
    shown = [picture.box()[0] for picture in refreshed() if picture.ink()]
    assert shown[:4] == [0, 1, 2, 0]


def test_a_short_notice_waits_for_its_refresh(start_epaper, refreshed):
    daemon = start_epaper("1s")
    daemon.triplane("text", "first")
    with triplane.connect(daemon.socket) as panel:
        notice = panel.surface(1, 1, x=249, y=121, name="notice", ttl=0.01)
        notice.set(queue=100)
        notice.pixel(0, 0)
    assert any(picture[249, 121] for picture in refreshed())


def test_power_off_leaves_the_glass_white_for_storing(start_epaper, refreshed):
    daemon = start_epaper("1s")
    daemon.triplane("text", "first")
    with triplane.connect(daemon.socket) as panel:
        panel.power(False)
    daemon.stop()
    assert [bool(picture.ink()) for picture in refreshed()[-2:]] == [True, False]


def test_a_stop_asks_systemd_for_time_and_outlasts_more_signals(start_epaper, scratch, refreshed):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(str(scratch / "notify"))
        systemd.settimeout(PATIENCE)
        daemon = start_epaper(env={"NOTIFY_SOCKET": scratch / "notify"})
        process = daemon.program.process
        while process.poll() is None:
            process.terminate()
        daemon.program = None
        assert len(refreshed()) == 1
        while b"STOPPING" not in (message := systemd.recv(1024)):
            pass
    assert int(re.search(rb"EXTEND_TIMEOUT_USEC=(\d+)", message)[1]) > 2 * 20_000_000


@pytest.mark.parametrize("model, lines", [
    ("waveshare-2in13-v4", ["black-and-white V4", "D/C is BCM 25", "dtparam=spi=on"]),
    ("waveshare-2in7-v2", ["gpio=5,", "gpio=6,", "gpio=13,", "gpio=19,", "devices = button@5"]),
    ("waveshare-4in2-v2", [r"BUSY +-> BCM 24 -> pin 18", r"RST +-> BCM 17", r"switch +-> BCM 18"]),
])
def test_wiring(model, lines):
    said = subprocess.run(["triplaned", "--config", "/dev/null", "--panel", model, "--wiring"],
                          env=environment(), capture_output=True, text=True, check=True).stdout
    assert all(re.search(line, said) for line in lines), said
