"""triplane-status, reading a made-up /proc and /sys."""
import os
import signal

import pytest

from harness import wait_for

PAGES = ["overview", "system", "network", "disk"]
SENSOR = "sys/class/thermal/thermal_zone0/temp"


class Machine:
    def __init__(self, root):
        self.root = root
        self.put("proc/sys/kernel/hostname", "workshop\n")
        self.put("proc/uptime", "90000.5 1.0\n")
        self.put("proc/stat", "cpu  1 0 0 1\n")
        self.put("proc/loadavg", "0.25 0.20 0.10 1/99 100\n")
        self.put("proc/meminfo", "MemTotal: 1000 kB\nMemAvailable: 750 kB\n")
        self.put("proc/net/dev", "lo: 1 0 0 0 0 0 0 0 1\n")
        self.put("proc/diskstats", "8 0 sda 0 0 1 0 0 0 1\n")
        self.put("sys/block/sda/device", "")
        self.put("sys/class/thermal/thermal_zone0/type", "cpu-thermal\n")
        self.put(SENSOR, "48000\n")

    def put(self, path, text):
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        (self.root / "new").write_text(text)
        (self.root / "new").rename(self.root / path)

    def await_samples(self, count):
        """Puts a pipe in a file's place, and waits for it to be read that often."""
        def feed():
            try:
                pipe = os.open(self.root / "proc/loadavg", os.O_WRONLY | os.O_NONBLOCK)
            except OSError:
                return False
            self.put("proc/loadavg", "1.00\n")
            os.write(pipe, b"1.00\n")
            os.close(pipe)
            return True
        for _ in range(count):
            os.mkfifo(self.root / "pipe")
            (self.root / "pipe").rename(self.root / "proc/loadavg")
            wait_for(feed, "a sample")


@pytest.fixture
def machine(scratch):
    return Machine(scratch / "root")


def screens(daemon):
    with daemon.connect() as client:
        return [item for item in client.ask("list") if item.type == "screen_info"]


def start(daemon, machine, *arguments):
    status = daemon.spawn("triplane-status", "--root", machine.root, "--interface", "lo",
                          "--interval", "0.1", *arguments)
    wait_for(lambda: screens(daemon), "its screens")
    return status


def pin(daemon, screen):
    client = daemon.connect()
    client.send("turn", 1, screen)
    client.commit()


def shows_title(daemon, text):
    """Whether a 320x240 panel's title bar starts with that text."""
    with daemon.connect() as client:
        client.block(1, 0, 0, 160, 22)
        client.send("text", 1, 4, 3, text, "terminus-bold:16", 1)
        client.send("set", 1, 1, 2)
        client.commit()
        left_over = daemon.screenshot().crop(0, 0, 160, 22).ink()
        client.send("close", 1)
        client.commit()
    return left_over == 0


@pytest.mark.parametrize("panel", ["hs320240a", "edm1628", "st7920:128x64", "ocmj4x4c",
                                   "st7920:192x32"])
def test_each_page_fills_the_panel(start_daemon, machine, panel):
    daemon = start_daemon("--panel", panel)
    status = start(daemon, machine)
    assert [screen.name for screen in screens(daemon)] == [f"status-{page}" for page in PAGES]
    seen = set()
    for page in PAGES:
        pin(daemon, f"status-{page}")
        picture = daemon.glass()
        width, height = picture.width, picture.height
        left, top, right, bottom = picture.box()
        assert right - left > width * 0.6 and bottom - top > height * 0.8
        assert picture.ink() < width * height / 2
        seen.add(picture.bits)
    assert len(seen) == len(PAGES)
    assert status.stop() == 0 and status.log() == ""
    wait_for(lambda: daemon.glass().ink() == 0, "its screens to go")


def test_it_follows_the_machine_and_survives_a_restart(daemon, machine):
    start(daemon, machine, "--pages", "overview", "--dwell", "7", "--priority", "64")
    assert shows_title(daemon, "workshop")
    machine.put("proc/sys/kernel/hostname", "shelf.example.org\n")
    wait_for(lambda: shows_title(daemon, "shelf"), "the new name")
    daemon.restart(signal.SIGKILL)
    wait_for(lambda: shows_title(daemon, "shelf"), "the page to come back")
    assert [(each.name, each.dwell_ms, each.priority) for each in screens(daemon)] == [
        ("status-overview", 7000, 64)]


@pytest.mark.parametrize("reason", ["another screen", "switched off"])
def test_it_does_not_draw_while_unseen(daemon, machine, reason):
    start(daemon, machine, "--pages", "overview")
    other = daemon.connect()
    if reason == "another screen":
        other.block(1, 0, 0, 8, 8)
        other.send("assign", 1, "mine")
        other.send("screen", "mine", 160)
    else:
        other.send("control", 1, 0)
    other.commit()
    machine.await_samples(2)

    # Every drawing of the overview reads the uptime, and would now hang on it.
    os.mkfifo(machine.root / "uptime")
    (machine.root / "uptime").rename(machine.root / "proc/uptime")
    machine.put("proc/sys/kernel/hostname", "shelf\n")
    machine.await_samples(3)
    machine.put("proc/uptime", "5.0 1.0\n")

    other.send("control", 1, 1)
    other.commit()
    other.close()
    wait_for(lambda: shows_title(daemon, "shelf"), "the page to be drawn again")


def test_a_sensor_that_goes_gives_up_its_room(daemon, machine):
    def has_two_graphs_on_top():
        return daemon.screenshot().crop(157, 30, 6, 100).ink() == 0
    status = start(daemon, machine, "--pages", "system")
    assert has_two_graphs_on_top()
    (machine.root / SENSOR).unlink()
    wait_for(lambda: not has_two_graphs_on_top(), "one wide graph")
    assert status.log() == ""


@pytest.mark.parametrize("size", ["100x50", "20x90", "3x3"])
def test_with_nothing_to_read_in_part_of_the_panel(daemon, machine, scratch, size):
    (scratch / "empty").mkdir()
    status = start(daemon, machine, "--root", scratch / "empty", "--sensor", "outside",
                   "--disk", scratch / "gone", "--at", "10,20", "--size", size)
    surfaces = [item for item in daemon.connect().ask("list") if item.type == "surface_info"]
    assert {(one.x, one.y, f"{one.width}x{one.height}") for one in surfaces} == {(10, 20, size)}
    assert "no sensor named 'outside'" in status.log() and "is it mounted?" in status.log()
    assert status.stop() == 0 and "cannot draw" not in status.log()


@pytest.mark.parametrize("arguments, words", [
    (["--pages", "overview,weather"], "no page 'weather'"),
    (["--pages", "disk,disk"], "twice"),
    (["--interval", "0"], "--interval: it must be at least"),
    (["--priority", "300"], "--priority"),
    (["overview"], "'overview' is not an option"),
])
def test_wrong_usage(daemon, arguments, words):
    result = daemon.run("triplane-status", *arguments, check=False)
    assert result.returncode == 2 and words in result.stderr
