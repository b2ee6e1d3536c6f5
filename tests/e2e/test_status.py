"""triplane-status, reading a made-up /proc and /sys."""
import signal

import pytest
from PIL import Image

from figures import OLED as OLED_COLOURS, REDRAW, check_picture
from glyphs import Page
from harness import SOURCE, Picture, wait_for
from test_night import zone_at
from tiles import OLED, Relay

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


@pytest.fixture
def machine(scratch):
    return Machine(scratch / "root")


def screens(daemon):
    with daemon.connect() as client:
        return [item for item in client.ask("list") if item.type == "screen_info"]


def start(daemon, machine, *arguments):
    # This machine's own disk may be full enough for an alarm.
    status = daemon.spawn("triplane-status", "--root", machine.root, "--interface", "lo",
                          "--disk", "/dev/shm", "--interval", "0.1", *arguments)
    wait_for(lambda: screens(daemon), "its screens")
    return status


def pin(daemon, screen):
    client = daemon.connect()
    client.send("turn", 1, screen)
    client.commit()


def read(daemon, *texts, inverse=False):
    """The picture, once it has those texts."""
    def look():
        picture = daemon.screenshot()
        seen[:] = [Page(picture, inverse)]
        return seen[0].has(*texts) and picture
    seen = []
    return wait_for(look, (texts, seen))


@pytest.mark.parametrize("panel", ["hs320240a", "edm1628", "ssd1306:128x64", "ssd1306:128x32",
                                   "pcd8544", "st7920:192x32"])
def test_each_screen_is_one_page_with_its_figures(start_daemon, machine, panel):
    daemon = start_daemon("--panel", panel)
    status = start(daemon, machine)
    assert [screen.name for screen in screens(daemon)] == [f"status-{page}" for page in PAGES]
    for page, texts in zip(PAGES, (["127.0.0.1"], ["Temp", "48"], ["127.0.0.1", "In"],
                                   ["Free"])):
        pin(daemon, f"status-{page}")
        read(daemon, *texts)
    assert status.stop() == 0 and status.log() == ""
    wait_for(lambda: daemon.glass().ink() == 0, "its screens to go")


@pytest.mark.parametrize("panel", ["ssd1306:128x32", "pcd8544"])
def test_a_hot_processor_is_shown_and_marked(start_daemon, machine, panel):
    def marks(picture):
        return {blot.runs for blot in Page(picture).rest if len(blot.runs) > 4}

    daemon = start_daemon("--panel", panel)
    start(daemon, machine, "--pages", "system")
    machine.put(SENSOR, "68000\n")
    calm = read(daemon, "Temp", "68")
    machine.put(SENSOR, "78000\n")
    assert marks(read(daemon, "78")) - marks(calm)
    machine.put(SENSOR, "88000\n")
    read(daemon, "88", inverse=True)


def test_a_critical_value_wakes_the_panel_and_comes_forward_once(start_daemon, machine):
    def state():
        stats = daemon.stats()
        return stats["screen"], stats["off_reason"]

    daemon = start_daemon("--panel", OLED, "--set", "screens.alarm_dwell=1h",
                          "--set", "panel.blank_after=100ms", "--set", "panel.wake_on_draw=no")
    start(daemon, machine, "--pages", "system,network")
    pin(daemon, "status-network")
    wait_for(lambda: state() == ("status-network", "idle"))
    machine.put(SENSOR, "81000\n")
    wait_for(lambda: state() == ("status-system", ""))
    assert Page(daemon.glass(), inverse=True).has("81")

    # The frame on the other page says whether it is critical.
    daemon.triplane("screen", "--next")
    for degrees, has_frame in (79, False), (81, True):
        machine.put(SENSOR, f"{degrees}000\n")
        wait_for(lambda: daemon.screenshot()[0, 0] == has_frame)
    assert state()[0] == "status-network"


def test_the_picture_of_the_manual(start_daemon, machine):
    daemon = start_daemon("--panel", OLED, env=zone_at(9, 41, 0))
    machine.put(SENSOR, "75000\n")
    start(daemon, machine, "--pages", "overview")
    machine.put("proc/stat", "cpu  38 0 0 64\n")
    page = read(daemon, "workshop", "127.0.0.1", "37%", "75", "25%", "Disk").image()
    # The last line is this machine's own disk.
    if not REDRAW:
        stored = Image.open(SOURCE / "docs/images/status.png").convert("L").reduce(3)
        line = stored.crop((6, 59, 134, 70)).point(lambda grey: 255 * (grey < 128), "1")
        page.paste(line, (0, 53))
    check_picture([Picture(128, 64, page.tobytes("raw", "1;I"))], "images/status.png",
                  OLED_COLOURS, 3)


def test_it_follows_the_machine_and_survives_a_restart(daemon, machine):
    start(daemon, machine, "--pages", "overview", "--dwell", "7", "--priority", "64",
          "--fahrenheit")
    read(daemon, "118F", "25%", "1d1h")
    read(daemon, "workshop", inverse=True)
    machine.put("proc/sys/kernel/hostname", "shed.example.org\n")
    read(daemon, "shed", inverse=True)
    daemon.restart(signal.SIGKILL)
    read(daemon, "shed", inverse=True)
    assert [(each.name, each.dwell_ms, each.priority) for each in screens(daemon)] == [
        ("status-overview", 7000, 64)]


def test_a_new_value_needs_no_text_measured(daemon, machine):
    relay = Relay(daemon)
    start(daemon, machine, "--server", relay.path, "--pages", "system,overview,network,disk")
    pin(daemon, "status-system")
    read(daemon, "48")
    before = relay.counts.copy()
    for degrees in (57, 63, 29):
        machine.put(SENSOR, f"{degrees}000\n")
        read(daemon, f"{degrees}C")
    asked = relay.counts - before
    assert asked["text"] >= 3 and asked["measure"] == 0


def test_a_screen_that_is_not_shown_is_drawn_at_its_turn(start_daemon, machine):
    def let_it_measure(*files):
        """Once it has missed the second, it has done all that followed from the first."""
        for name in files:
            machine.put(f"proc/{name}", "")
            status.wait_for_log(name)

    # This panel has no clock, which would be drawn at any time.
    daemon = start_daemon("--panel", "sed1335:256x32")
    relay = Relay(daemon)
    status = start(daemon, machine, "--server", relay.path, "--pages", "system")
    read(daemon, "48C")
    daemon.triplane("text", "--screen", "mine", "--priority", "160", "Mine")
    let_it_measure("meminfo", "loadavg")
    before = relay.counts["text"]
    machine.put(SENSOR, "57000\n")
    let_it_measure("uptime", "diskstats")
    assert relay.counts["text"] == before
    daemon.triplane("remove", "--all")
    read(daemon, "57C")


def test_on_e_paper_a_screen_is_up_to_date_before_its_turn(start_daemon, machine):
    daemon = start_daemon("--panel", "waveshare-2in13-v4", "--set", "epaper.min_interval=1s")
    relay = Relay(daemon)
    start(daemon, machine, "--server", relay.path, "--pages", "system")
    daemon.triplane("text", "--screen", "mine", "--priority", "160", "Mine")
    wait_for(lambda: daemon.stats()["screen"] == "mine")
    # A new minute alone draws once.
    for degrees in (57, 63, 29):
        before = relay.counts["text"]
        machine.put(SENSOR, f"{degrees}000\n")
        wait_for(lambda: relay.counts["text"] > before, "the hidden screen to be drawn")


def test_a_missing_sensor_has_no_tile_and_a_dead_one_no_value(daemon, machine):
    (machine.root / SENSOR).unlink()
    status = start(daemon, machine, "--pages", "system")
    assert not Page(read(daemon, "Memory")).has("Temp")
    assert status.stop() == 0 and status.log() == ""

    machine.put(SENSOR, "48000\n")
    status = start(daemon, machine, "--pages", "system")
    read(daemon, "48C")
    (machine.root / SENSOR).unlink()
    status.wait_for_log("no sensor named 'cpu-thermal'")
    wait_for(lambda: not Page(daemon.screenshot()).has("48C"), "the value to go")
    assert status.log().count("\n") == 1


@pytest.mark.parametrize("size", ["100x50", "20x90", "3x3"])
def test_with_nothing_to_read_in_part_of_the_panel(daemon, machine, scratch, size):
    (scratch / "empty").mkdir()
    status = start(daemon, machine, "--root", scratch / "empty", "--sensor", "outside",
                   "--disk", scratch / "gone", "--at", "10,20", "--size", size)
    surfaces = [item for item in daemon.connect().ask("list") if item.type == "surface_info"]
    assert {(one.x, one.y, f"{one.width}x{one.height}") for one in surfaces} == {(10, 20, size)}
    status.wait_for_log("no sensor named 'outside'")
    status.wait_for_log("gone': No such file")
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
