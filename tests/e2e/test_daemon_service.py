"""Starting, idling, reloading and stopping, alone and as systemd would have it."""
import fcntl
import itertools
import os
import re
import signal
import socket
import time
from pathlib import Path

import pytest

import wire
from harness import BUILD, SOURCE, Daemon, Program, environment, wait_for


def switches(daemon):
    """How often each of the daemon's threads has gone to sleep."""
    return [re.search(r"^voluntary_ctxt_switches:\s*(\d+)", status.read_text(), re.M)[1]
            for status in sorted(Path(f"/proc/{daemon.pid}/task").glob("*/status"))]


def test_a_stale_socket_is_replaced_and_a_live_one_is_not(daemon):
    result = daemon.run(*daemon.command(), check=False)
    assert result.returncode == 1 and "already listening" in result.stderr
    assert daemon.names() == []

    daemon.stop(signal.SIGKILL)
    assert os.path.exists(daemon.socket)
    assert daemon.start().names() == []
    daemon.stop()
    assert not os.path.exists(daemon.socket)


def test_a_daemon_leaves_its_successors_socket_alone(daemon, start_daemon):
    os.unlink(daemon.socket)
    start_daemon("--socket", daemon.socket)
    daemon.stop()
    assert daemon.names() == []


def test_a_file_in_the_sockets_place_is_spared(scratch):
    daemon = Daemon(scratch)
    Path(daemon.socket).write_text("precious")
    assert "not a socket" in daemon.run(*daemon.command(), check=False).stderr
    assert Path(daemon.socket).read_text() == "precious"


def test_clients_find_a_daemon_that_was_started_with_no_arguments(scratch):
    tools = Daemon(scratch, env={"XDG_RUNTIME_DIR": scratch})
    del tools.env["TRIPLANE_SERVER"]
    program = Program(["triplaned", "--config", tools.config], scratch / "log", tools.env)
    try:
        program.wait_for_log("serving ")
        assert f"listening on {scratch}/triplane/triplane.sock" in program.log()
        tools.triplane("text", "found")
    finally:
        assert program.stop() == 0
    assert (scratch / "triplane" / "triplane.sock.state" / "scene").exists()


@pytest.mark.skipif("tsan" in BUILD.name, reason="ThreadSanitizer has a thread that polls")
def test_nothing_wakes_or_is_sent_while_nothing_changes(start_daemon, scratch):
    daemon = start_daemon("--trace", scratch / "trace")
    client = daemon.connect()
    client.block(1, 0, 0, 50, 50, "blinking")
    client.send("set", 1, wire.BLINK, 1)
    client.commit()
    trace = (scratch / "trace").read_text()
    assert trace.endswith("FRAME\n")
    client.send("rect", 1, 0, 0, 50, 50, 0, 1)
    client.commit()

    def rests():
        before = switches(daemon)
        time.sleep(1.2)
        return switches(daemon) == before
    wait_for(rests, "the daemon to rest")
    assert (scratch / "trace").read_text() == trace


def test_an_idle_panel_is_blanked_and_woken(start_daemon):
    def next_flags():
        return client.next_event("frame").flags

    def a_move_lights(ids):
        """A busy machine can miss so short a light."""
        x = next(places) % 100
        for id in ids:
            client.send("move", id, x, 0)
        client.commit()
        return next_flags() & 4

    daemon = start_daemon("--set", "panel.blank_after=200ms")
    client, places = daemon.connect(), itertools.count()
    client.ask("subscribe", 1)
    for id in 1, 2:
        client.block(id, 0, 0, id, id)
        wait_for(lambda: a_move_lights(range(1, id + 1)))
        wait_for(lambda: daemon.stats()["off_reason"] == "idle")
        assert daemon.glass().ink() == 0 and daemon.screenshot().ink() == id * id
        client.commit()
        *_, last = client.events
        assert not last.flags & 6
        client.events.clear()


def test_a_reload_applies_what_it_can_and_survives_a_bad_file(daemon):
    client = daemon.connect()
    daemon.config.write_text("[limits]\ntext = 100\n[panel]\nmodel = edm1628\n")
    assert "restart is needed for panel.model" in daemon.reload()
    assert (daemon.connect().welcome.max_text, daemon.connect().welcome.width) == (100, 320)

    daemon.config.write_text("[limits]\ntext = 200\ntxet = 1\n")
    assert re.search(r"not reloaded.*triplane.conf:3", daemon.reload())
    assert daemon.connect().welcome.max_text == 100
    assert client.ask("sync") == []


def test_sockets_are_taken_from_systemd(scratch):
    with socket.socket(socket.AF_UNIX) as passed:
        passed.bind(str(scratch / "passed"))
        passed.listen()
        script = "LISTEN_PID=$$ LISTEN_FDS=1 exec triplaned --config /dev/null 3<&0 0<&-"
        program = Program(["bash", "-c", script], scratch / "log", environment(), stdin=passed)
        try:
            with wire.Client(str(scratch / "passed")) as client:
                assert client.welcome.width == 320
        finally:
            assert program.stop() == 0
    assert (scratch / "passed").exists() and (scratch / "passed.state").is_dir()


def test_the_watchdog_starves_while_the_panel_hangs(start_daemon, scratch):
    os.mkfifo(scratch / "trace")
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd, \
            open(os.open(scratch / "trace", os.O_RDONLY | os.O_NONBLOCK), "rb", 0) as trace:
        fcntl.fcntl(trace, fcntl.F_SETPIPE_SZ, 256 * 1024)  # Room for the start-up.
        systemd.bind(str(scratch / "notify"))
        systemd.settimeout(60)
        daemon = start_daemon("--panel", "edm1628", "--trace", scratch / "trace",
                              env={"NOTIFY_SOCKET": scratch / "notify", "WATCHDOG_USEC": 600000})
        assert systemd.recv(99).startswith(b"READY=1") and systemd.recv(99) == b"WATCHDOG=1"

        # Nobody reads the trace, so the panel's thread ends up stuck in a write.
        client = daemon.connect()
        client.send("create", 1)

        def stuck():
            client.send("bitmap", 1, 0, 0, 160, 160, os.urandom(3200), 3)
            client.send("commit")
            client.ask("sync")
            return "stuck" in daemon.log()
        wait_for(stuck)
        systemd.setblocking(False)

        def fed():
            try:
                return systemd.recv(99) == b"WATCHDOG=1"
            except BlockingIOError:
                return False
        while fed():
            pass
        complaints = daemon.log().count("stuck")
        wait_for(lambda: daemon.log().count("stuck") > complaints)
        assert not fed()

        wait_for(lambda: not trace.read(1 << 20) and fed())
        trace.close()
        systemd.close()


def test_the_library(start_daemon):
    daemon = start_daemon("--set", "limits.message=4K", "--set", "limits.text=1K")
    result = daemon.run(BUILD / "tests" / "server" / "library", check=False,
                        env={"DAEMON_PID": str(daemon.pid)})
    daemon.stop(signal.SIGKILL)
    assert "100%" in result.stdout and result.returncode == 0, result.stdout


def test_the_library_exports_its_header_and_never_prints_or_exits(scratch):
    library = BUILD / "clients" / "lib" / ".libs" / "libtriplane.so.1"
    symbols = re.findall(r" ([TU]) (\w+)", Daemon(scratch).run("nm", "-D", library).stdout)
    header = re.sub(r"/\*.*?\*/", "", (SOURCE / "clients/lib/triplane.h").read_text(), flags=re.S)
    assert {name for kind, name in symbols if kind == "T"} == set(
        re.findall(r"(triplane_\w+)\(", header))
    assert not {name for _, name in symbols} & {
        "exit", "_exit", "abort", "printf", "fprintf", "puts", "perror", "stdout", "stderr"}
