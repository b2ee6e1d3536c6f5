"""What is kept survives the daemon."""
import ctypes
import errno
import itertools
import os
import resource
import shutil
import signal
from pathlib import Path

import pytest

import wire
from devices import PRELOAD
from harness import BUILD, Picture, wait_for

STORED = Path(__file__).parent / "stored"


def draw_everything(daemon):
    """Uses every field that the first release has in its state file."""
    client = daemon.connect(name="maker")
    client.send("grid", 1)
    client.send("glyph", 1, 3, 1, bytes(range(8)))
    client.send("write", 1, 2, 1, "é温\ue003", 0)
    client.send("write", 1, 0, 2, "inverse", 1)
    client.send("cursor", 1, 8, 2, 6)
    client.send("assign", 1, "first")
    client.send("keep", 1, "grid")
    client.send("create", 2, 70, 300)
    client.send("circle", 2, 30, 280, 15, 0, 1)
    client.send("move", 2, -5, -200)
    for key, value in (wire.Z, 7), (wire.BLEND, 2), (wire.BLINK, 1), (wire.INPUT, 1):
        client.send("set", 2, key, value)
    client.send("annotate", 2, b"\0note")
    client.send("keep", 2, "tall 温")
    client.block(3, 0, 0, 9, 9, "hidden")
    client.send("set", 3, wire.VISIBLE, 0)
    client.send("assign", 3, "second")
    client.block(4, 100, 0, 9, 9, "notice", 3600000)
    client.send("set", 4, wire.QUEUE, 100)
    client.send("screen", "second", 64, 1234)
    client.send("turn", 1, "first")
    client.send("control", 0, 0)
    client.commit()


def describe(daemon):
    items = [vars(item) for item in daemon.connect().ask("list")]
    for item in items:
        item["ttl_ms"] = item.get("ttl_ms", 0) > 3000000
    return items, daemon.glass(), daemon.glass(dark=True), daemon.stats()["backlight"]


def wait_for_saved(daemon, name):
    file = daemon.state / "scene"
    wait_for(lambda: file.exists() and name.encode() in file.read_bytes(), "the state file")


def keep(daemon, name, ttl_ms=0):
    client = daemon.connect()
    client.block(1, 0, 0, 4, 4, name, ttl_ms)
    client.commit()


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_everything_kept_survives(daemon, number):
    draw_everything(daemon)
    before = describe(daemon)
    passing = daemon.connect()
    passing.block(1, 0, 0, 50, 50)
    passing.commit()
    if number == signal.SIGKILL:
        wait_for_saved(daemon, "notice")
    assert describe(daemon.restart(number)) == before
    assert daemon.connect().ask("open", 1, "tall 温")[0].annotation == b"\0note"


def test_a_file_of_format_1_opens_whole(daemon, start_daemon):
    daemon.stop()
    shutil.copy(STORED / "scene-1", daemon.state / "scene")
    fresh = start_daemon()
    draw_everything(fresh)
    found, expected = describe(daemon.start()), describe(fresh)
    for item in found[0] + expected[0]:
        item.pop("owner", None)
    assert found == expected
    assert found[1] == Picture.load(STORED / "scene-1.png")


def test_lower_limits_and_another_panel_lose_nothing(daemon):
    draw_everything(daemon)
    names = daemon.names()
    daemon.arguments += ["--panel", "edm1628", "--set", "limits.surfaces=1"]
    assert daemon.restart().names() == names


def fill_grid(client, cell_height):
    client.send("grid", 1)
    client.send("glyph", 1, 0, 1, bytes(range(1, cell_height + 1)))
    for row in range(30):
        client.send("write", 1, 0, row, "a" * (row % 2) + "\ue000温b" * 10, row % 3 == 0)
    client.send("cursor", 1, 15, 3, 2)
    client.send("keep", 1, "grid")
    client.commit()


@pytest.mark.parametrize("first, second", [
    ("hs320240a", "sed1335:72x32"), ("hs320240a", "st7920:128x64"), ("st7920:128x64", "edm1628")])
def test_a_run_on_another_panel_crops_no_text(start_daemon, first, second):
    daemon = start_daemon("--panel", first)
    client = daemon.connect()
    fill_grid(client, client.welcome.cell_height)

    def write():
        client = daemon.connect()
        client.ask("open", 1, "grid")
        client.send("write", 1, 0, 1, "Z")
        client.commit()
    write()
    before = daemon.screenshot()
    daemon.arguments[1] = second
    daemon.restart()
    write()
    daemon.arguments[1] = first
    assert daemon.restart().screenshot() == before


def test_clearing_a_grid_clears_what_the_panel_has_no_room_for(daemon):
    fill_grid(daemon.connect(), 8)
    daemon.arguments += ["--panel", "sed1335:72x32"]
    client = daemon.restart().connect()
    client.ask("open", 1, "grid")
    client.send("clear", 1)
    client.commit()
    daemon.arguments.clear()
    assert daemon.restart().screenshot().ink() == 64


def test_a_grid_has_its_text_again_when_a_missing_font_is_back(daemon, scratch):
    draw_everything(daemon)
    before = describe(daemon)
    (scratch / "fonts").mkdir()
    for font in Path("/usr/share/fonts").rglob("ter-u16n*"):
        shutil.copy(font, scratch / "fonts")
    daemon.arguments += ["--set", f"fonts.system_folders={scratch}/fonts"]
    assert describe(daemon.restart())[0] == before[0]
    keep(daemon, "short", 1)
    wait_for(lambda: "short" not in daemon.names())
    daemon.arguments.clear()
    assert describe(daemon.restart()) == before


def test_a_time_to_live_goes_on_across_a_restart(daemon):
    keep(daemon, "long", 3600000)
    keep(daemon, "short", 500)
    daemon.restart()
    wait_for(lambda: daemon.names() == ["long"])
    assert 3000000 < daemon.connect().ask("list")[0].ttl_ms <= 3600000 - 499


@pytest.mark.parametrize("damage", [
    lambda data: b"", lambda data: data[:-9], lambda data: data[:90] + b"?" + data[91:],
    lambda data: b"some other file"], ids=["empty", "cut", "changed", "foreign"])
def test_a_damaged_file_is_set_aside(daemon, damage):
    keep(daemon, "lost")
    daemon.stop()
    damaged = damage((daemon.state / "scene").read_bytes())
    for aside in "scene.damaged", "scene.damaged.2":
        (daemon.state / "scene").write_bytes(damaged)
        assert daemon.start().names() == [] and f"set aside as {aside}," in daemon.log()
        assert (daemon.state / aside).read_bytes() == damaged
        daemon.stop()
    keep(daemon.start(), "new")
    assert daemon.restart().names() == ["new"]


def test_a_full_disk_stops_nothing_and_spoils_no_file(daemon):
    keep(daemon, "small")
    wait_for_saved(daemon, "small")
    saved = (daemon.state / "scene").read_bytes()

    # A limit on the size of files makes write() fail part of the way, as a full disk does.
    resource.prlimit(daemon.pid, resource.RLIMIT_FSIZE, (4096, resource.RLIM_INFINITY))
    daemon.triplane("test-pattern", "--name", "large")
    daemon.program.wait_for_log("cannot save the state")
    assert daemon.names() == ["small", "large"]
    assert (daemon.state / "scene").read_bytes() == saved

    resource.prlimit(daemon.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
    keep(daemon, "later")
    wait_for_saved(daemon, "large")


def obey_permissions():
    """Takes from root the right to read and write any file."""
    drop_from_bounding_set, dac_override, dac_read_search = 24, 1, 2
    for capability in dac_override, dac_read_search:
        ctypes.CDLL(None).prctl(drop_from_bounding_set, capability, 0, 0, 0)


@pytest.fixture
def ordinary(start_daemon):
    """A stopped daemon that obeys permissions, and has saved the surface "good"."""
    daemon = start_daemon(preexec_fn=obey_permissions)
    status = Path(f"/proc/{daemon.pid}/status").read_text()
    if int(status.split("CapEff:")[1].split()[0], 16) & 6:
        pytest.skip("the daemon cannot be made to obey permissions")
    keep(daemon, "good")
    daemon.stop()
    return daemon


def test_a_read_only_folder_is_read_and_left_whole(ordinary):
    ordinary.state.chmod(0o500)
    keep(ordinary.start(), "new")
    ordinary.program.wait_for_log("cannot save the state.*Permission denied")
    assert ordinary.restart().names() == ["good"]
    keep(ordinary, "later")
    ordinary.program.wait_for_log("cannot save the state")
    ordinary.state.chmod(0o700)
    assert ordinary.restart().names() == ["good", "later"]


def test_a_file_that_cannot_be_read_is_not_damaged(ordinary):
    (ordinary.state / "scene").chmod(0)
    assert ordinary.start().names() == []
    assert "cannot read" in ordinary.log() and "damaged" not in ordinary.log()
    ordinary.stop()
    (ordinary.state / "scene").chmod(0o600)
    assert ordinary.start().names() == ["good"]


@pytest.mark.parametrize("obstacle", ["no folder", "an empty folder", "no permission"])
def test_a_file_that_was_not_read_is_never_replaced(ordinary, obstacle):
    state, away = ordinary.state, ordinary.folder / "away"
    for aside in "scene.unread", "scene.unread.2":
        good = (state / "scene").read_bytes()
        if obstacle == "no permission":
            (state / "scene").chmod(0)
        else:
            state.rename(away)
        if obstacle == "no folder":
            state.symlink_to("not mounted")
        assert ordinary.start().names() == []

        if obstacle != "no permission":
            state.rename(ordinary.folder / f"under the mount {aside}")
            away.rename(state)
        keep(ordinary, aside)
        ordinary.program.wait_for_log(f"set aside as {aside};")
        ordinary.stop()
        (state / aside).chmod(0o600)
        assert (state / aside).read_bytes() == good
    assert ordinary.start().names() == ["scene.unread.2"]


@pytest.mark.parametrize("fault", [0, errno.ENOSPC, errno.EROFS], ids=["kill", "full", "read-only"])
def test_a_save_may_end_at_any_step(daemon, fault):
    keep(daemon, "old")
    daemon.stop()
    old, plain = (daemon.state / "scene").read_bytes(), daemon.env
    preload = {**PRELOAD, "LD_PRELOAD": str(BUILD / "tests" / "server" / "failing-disk.so")}
    for step in itertools.count(1):
        (daemon.state / "scene").write_bytes(old)
        daemon.env = {**plain, **preload, "FAILING_DISK": f"{step} {fault}"}
        keep(daemon.start(), "new")
        program, daemon.program, daemon.env = daemon.program, None, plain
        assert program.stop() == (0 if fault else -signal.SIGKILL)
        log = program.log()
        assert fault == 0 or not (daemon.state / "scene.new").exists()
        names = daemon.start().names()
        daemon.stop()
        if names == ["old", "new"]:
            break
        assert names == ["old"] and (fault == 0 or os.strerror(fault) in log)
    # Opening, two writes or more, the sync and the rename each failed; then the folder's sync.
    assert step >= 6


def test_two_daemons_cannot_share_a_state_folder(daemon):
    result = daemon.run(*daemon.command(), "--socket", daemon.folder / "other", check=False)
    assert result.returncode == 1 and "another daemon keeps its state" in result.stderr
