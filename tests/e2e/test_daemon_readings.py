"""The daemon's part in readings, in the contrast, and in pictures that go stale."""
import contextlib
import math
import os
import signal
import struct
import subprocess
import tempfile
import zlib

import pytest

import wire
from harness import Daemon, wait_for
from wire import refused

CHANGED = 2
READINGS_EVENT, SHOWS_READINGS = 64, 128
OPTIONS = {"label": "Living room", "unit": "°C", "icon": "thermometer", "style": 3, "min": -5.0,
           "max": 40.0, "screen": "home", "stale_ms": 600000}


def put(client, name, *values, **options):
    """Commits each value by itself, and returns the reading."""
    for value in values or [None]:
        client.put(name, value, **options)
        client.commit()
    return next(reading for reading in client.readings() if reading.name == name)


def options_of(reading):
    return {option: getattr(reading, option) for option in OPTIONS}


def test_options_are_remembered_until_they_are_unset(daemon):
    put(daemon.connect(), "room", "21", **OPTIONS)
    client = daemon.connect()
    assert options_of(put(client, "room", "22")) == OPTIONS
    reading = put(client, "room", icon="", max=math.nan)
    assert options_of(reading) == {**OPTIONS, "icon": "", "max": None}
    assert (reading.value, reading.history) == ("22", [21, 22])
    assert daemon.stats()["frames"] == 1


@pytest.mark.parametrize("together", [False, True])
@pytest.mark.parametrize("values, shown, history", [
    (["21.5°C", "22,5 °C"], "22,5 °C", [21.5, 22.5]),
    (["80%", "unavailable"], "", [80, None]),
    (["1", "", "NaN", "4"], "4", [1, None, None, 4]),
    (["1", "3 Doors Down"], "3 Doors Down", [1, None]),
    (["900 kB/s", "1.5 MB/s"], "1.5 MB/s", [0.9, 1.5]),
    (["7 V", "20°C", "21°C"], "21°C", [20, 21]),
    ([str(n) for n in range(400)], "399", list(range(80, 400)))])
def test_values_make_a_true_history(daemon, together, values, shown, history):
    client = daemon.connect()
    put(client, "x", values[0])
    for value in values[1:]:
        client.put("x", value)
        if not together:
            client.send("commit")
    reading = put(client, "x")
    assert (reading.value, reading.history) == (shown, pytest.approx(history))
    assert reading.number == history[-1]


def test_a_stale_reading_is_marked_and_leaves_a_gap(daemon):
    client = daemon.connect()
    put(client, "x", "1", stale_ms=20)
    wait_for(lambda: client.readings()[0].flags == 1)
    repeated = put(client, "x", "1", repeated=True, label="X")
    assert (repeated.flags, repeated.history, repeated.label) == (1, [1], "X")
    fresh = put(client, "x", "2", repeated=True, stale_ms=3600000)
    assert (fresh.flags, fresh.history) == (0, [1, None, 2])


def test_puts_are_staged_and_keep_their_order(daemon):
    client, other = daemon.connect(), daemon.connect()
    client.put("never", "1")
    client.send("discard")
    for name in "cab":
        client.put(name, "1", label="old")
    client.ask("sync")
    assert other.readings() == []
    client.commit()

    client.put("a", "3")
    put(other, "a", "2", icon="disk")
    client.send("drop", "c")
    client.put("c", "5")
    client.commit()
    assert [(each.name, each.label, each.icon, each.history) for each in other.readings()] == [
        ("a", "old", "disk", [1, 2, 3]), ("b", "old", "", [1]), ("c", "", "", [5])]


@pytest.mark.parametrize("name, fields, words", [
    ("", {}, "empty"), ("x", {"value": "a\x1b[2J"}, "control characters"),
    ("x", {"value": "x" * 1025}, "1024"), ("x", {"label": b"\xff"}, "label"),
    ("x", {"style": 8}, "style"), ("x", {"min": math.inf}, "infinite"),
    ("x", {"min": 10}, "below its maximum")])
def test_a_bad_put_is_named_and_changes_nothing(daemon, name, fields, words):
    client = daemon.connect()
    put(client, "x", "1", max=10)
    client.put("x", "2")
    client.put(name, **fields)
    with pytest.raises(wire.Refusal) as refusal:
        client.commit()
    assert words in (client.errors or [refusal.value])[0].text
    assert [reading.history for reading in client.readings()] == [[1]]


def test_dropping_what_is_not_there(daemon):
    client = daemon.connect()
    client.send("drop", "x", 1)
    client.commit()
    client.send("drop", "x")
    with refused(wire.NOT_FOUND, '"x"'):
        client.commit()


def test_a_viewer_is_told_once_and_fetches_only_what_changed(daemon):
    source, viewer = daemon.connect(), daemon.connect()

    def fetch():
        head, *readings = viewer.ask("readings", CHANGED)
        return head.complete, [reading.name for reading in readings]

    for name in "abc":
        put(source, name, "1")
    assert not source.welcome.features & 16
    viewer.ask("subscribe", READINGS_EVENT | SHOWS_READINGS)
    assert daemon.connect().welcome.features & 16
    assert [fetch(), fetch()] == [(1, ["a", "b", "c"]), (0, [])]

    put(source, "b", *map(str, range(50)))
    assert fetch() == (0, ["b"])
    assert [event.type for event in viewer.events] == ["readings_changed"]
    viewer.events.clear()
    source.send("drop", "a")
    source.commit()
    viewer.next_event("readings_changed")
    assert fetch() == (1, ["b", "c"])


def test_the_limits_on_readings(start_daemon):
    client = start_daemon("--set", "limits.readings=100").connect()
    for number in range(100):
        client.put(f"r{number}", "1", screen=f"s{number % 64}")
    client.commit()
    client.put("more", "1")
    with refused(wire.LIMIT, "limits.readings"):
        client.commit()
    client.put("r0", screen="another")
    with refused(wire.LIMIT, "64 screens"):
        client.commit()
    client.send("drop", "r63")
    assert put(client, "more", "1", screen="another").value == "1"


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_readings_survive_a_restart(daemon, number):
    client = daemon.connect()
    put(client, "speed", "900 kB/s")
    put(client, "room", "20", "unknown", "21.625", **OPTIONS)
    before = client.readings()
    file = daemon.state / "scene"
    wait_for(lambda: file.exists() and b"21.625" in file.read_bytes())
    wait_for(lambda: client.readings()[0].age_ms > before[0].age_ms + 250)

    client = daemon.restart(number).connect()
    after = client.readings()
    for old, new in zip(before, after):
        assert vars(new).pop("age_ms") > vars(old).pop("age_ms") + 200
        new.serial = old.serial
    assert after == before
    assert put(client, "speed", "1 MB/s").history == pytest.approx([0.9, 1])


@pytest.mark.parametrize("hours", [2, -2])
def test_age_counts_the_time_away_and_never_goes_back(daemon, hours):
    client = daemon.connect()
    put(client, "x", "1", stale_ms=3600000)
    wait_for(lambda: client.readings()[0].age_ms > 100)
    daemon.stop()

    # The file ends with the wall clock's time at the put, and the checksum.
    data = (daemon.state / "scene").read_bytes()
    data = data[:-12] + struct.pack("<Q", struct.unpack("<Q", data[-12:-4])[0] - hours * 3600000)
    (daemon.state / "scene").write_bytes(data + struct.pack("<I", zlib.crc32(data)))
    reading, = daemon.start().connect().readings()
    assert 100 < reading.age_ms - max(hours, 0) * 3600000 < 3600000
    assert reading.flags == (hours > 0)


@contextlib.contextmanager
def daemon_that_saves(in_memory):
    def suits(folder):
        kind = subprocess.run(["stat", "-fc%T", folder], capture_output=True, text=True).stdout
        return os.access(folder, os.W_OK) and (kind.strip() in ("tmpfs", "ramfs")) == in_memory

    parent = next(filter(suits, (tempfile.gettempdir(), "/var/tmp", "/dev/shm")), None)
    if not parent:
        pytest.skip(f"no folder for temporary files is {'in memory' if in_memory else 'on a disk'}")
    with tempfile.TemporaryDirectory(prefix="triplane-", dir=parent) as folder:
        with contextlib.closing(Daemon(folder)) as daemon:
            yield daemon.start()


@pytest.fixture
def daemon_on_disk():
    with daemon_that_saves(in_memory=False) as daemon:
        yield daemon


def await_saves(daemon, count):
    client, file = daemon.connect(), daemon.state / "scene"
    for number in range(count):
        value = put(client, "x", f"value {number}").value.encode()
        wait_for(lambda: file.exists() and value in file.read_bytes())
    return client, file


def test_saves_to_memory_are_not_spaced_out():
    with daemon_that_saves(in_memory=True) as daemon:
        await_saves(daemon, 12)
        assert daemon.restart(signal.SIGKILL).connect().readings()[0].value == "value 11"


def test_a_stream_of_puts_stops_causing_saves_and_is_saved_at_the_end(daemon_on_disk):
    daemon = daemon_on_disk
    client, file = await_saves(daemon, 10)

    # A picture that goes after a second is the clock: a save would have begun in 0.3 s.
    put(client, "x", "the last")
    client.block(1, 0, 0, 2, 2)
    client.send("rect", 1, 0, 0, 2, 2, 1, 1)
    client.send("stale", 1, 1000)
    client.send("pixel", 1, 0, 0)
    client.commit()
    wait_for(lambda: daemon.glass().ink() == 0)
    assert b"the last" not in file.read_bytes()
    assert daemon.restart().connect().readings()[0].value == "the last"


def test_a_potentiometer_is_named(daemon):
    client = daemon.connect()
    client.send("control", 3, 50)
    client.ask("sync")
    assert client.errors[0].code == wire.UNSUPPORTED and "potentiometer" in client.errors[0].text
    assert not client.welcome.features & (32 | 64)


def test_the_contrast_is_kept_through_a_run_on_a_panel_without_one(start_daemon):
    daemon = start_daemon("--panel", "ssd1306:128x64")
    client = daemon.connect()
    assert client.welcome.features & (32 | 64) == 32 | 64 and "contrast" not in daemon.stats()
    client.commit()
    before = daemon.stats()["cycles"]
    client.send("control", 3, 20)
    client.commit()
    assert daemon.stats()["cycles"] > before
    client.send("control", 3, 101)
    with refused(wire.ABORTED):
        client.commit()

    daemon.arguments[1] = "hs320240a"
    put(daemon.restart().connect(), "a reason to save", "1")
    daemon.arguments[1] = "ssd1306:128x64"
    assert daemon.restart().stats()["contrast"] == 20
    client = daemon.connect()
    client.send("control", 3, 255)
    client.commit()
    assert "contrast" not in daemon.restart().stats()


def draw_with_stale(client, after_ms):
    """Sixteen pixels of ink now, and one when it is stale."""
    client.send("clear", 1)
    client.send("pixel", 1, 0, 0)
    client.send("stale", 1, after_ms)
    client.send("rect", 1, 0, 0, 4, 4, 0, 1)
    client.commit()


def test_a_stale_picture_comes_after_a_restart(daemon):
    client = daemon.connect()
    client.block(1, 0, 0, 4, 4, "meter")
    draw_with_stale(client, 3600000)
    assert daemon.glass().ink() == 16 and daemon.stats()["memory_bytes"] == 64
    assert daemon.restart().glass().ink() == 16 and daemon.stats()["memory_bytes"] == 64

    client = daemon.connect()
    client.ask("open", 1, "meter")
    draw_with_stale(client, 500)
    daemon.restart()
    wait_for(lambda: daemon.glass().ink() == 1)
    assert daemon.stats()["memory_bytes"] == 32


@pytest.mark.parametrize("request_, cancels", [
    (("stale", 1, 0), True), (("pixel", 1, 0, 0), True), (("move", 1, 5, 5), False)])
def test_drawing_cancels_a_stale_picture(daemon, request_, cancels):
    client = daemon.connect()
    client.block(1, 0, 0, 4, 4)
    draw_with_stale(client, 3600000)
    client.send(*request_)
    client.commit()
    assert daemon.stats()["memory_bytes"] == (32 if cancels else 64)
