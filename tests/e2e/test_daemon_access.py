"""Who is let in, what is theirs, and how much they may use."""
import ctypes
import os
import resource
import socket
import struct
import threading

import pytest

import wire
from harness import Daemon, wait_for
from wire import encode, refused

KITCHEN, GARAGE = "kitchen-secret-0123456789", "garage-secret-0123456789"


@pytest.fixture
def guarded(start_daemon, scratch):
    (scratch / "tokens").write_text(f"# rooms\nkitchen {KITCHEN}\r\ngarage {GARAGE}")
    return start_daemon("--tcp", "127.0.0.1:0", "--verbose",
                        "--set", f"listen.token_file={scratch}/tokens")


def start_fails(scratch, *arguments):
    daemon = Daemon(scratch / "failing", arguments)
    result = daemon.run(*daemon.command(), check=False)
    assert result.returncode == 1 and not os.path.exists(daemon.socket)
    return result.stderr


@pytest.mark.parametrize("address", ["0.0.0.0:7335", "[::]:7335"])
def test_no_listening_beyond_loopback_without_a_token(scratch, address):
    assert "needs a token" in start_fails(scratch, "--tcp", address)


@pytest.mark.parametrize("content, words", [
    ("", "no token"), ("tooshort", "line 1"), (f"{KITCHEN}\n{GARAGE}", "line 2"),
    (f"a {KITCHEN}\nb {KITCHEN}", "earlier line"), (f"a b {KITCHEN}", "NAME TOKEN"),
    (f"a {KITCHEN}\u00a0", "ASCII"), (f"{KITCHEN} #for-the-kitchen-panel", "comment")])
def test_a_bad_token_file_is_named_and_not_quoted(scratch, content, words):
    (scratch / "tokens").write_text(content)
    message = start_fails(scratch, "--set", f"listen.token_file={scratch}/tokens")
    assert words in message and f"{scratch}/tokens" in message
    assert "secret" not in message and "tooshort" not in message


@pytest.mark.parametrize("token", ["", KITCHEN[:-1], KITCHEN + "\0", "x" * 300])
def test_a_stranger_learns_and_does_nothing(guarded, token):
    client = guarded.connect(guarded.tcp[0], hello=False)
    client.socket.sendall(b"TRPL" + encode("hello", 1, "", token) + encode("create", 1)
                          + encode("keep", 1, "x") + encode("commit") + encode("stats"))
    assert client.receive().code == wire.DENIED and client.receive() is None
    assert guarded.names() == [] and "secret" not in guarded.log()


def test_a_kept_surface_belongs_to_its_token(guarded):
    kitchen = guarded.connect(guarded.tcp[0], token=KITCHEN)
    garage = guarded.connect(guarded.tcp[0], token=GARAGE)
    kitchen.block(1, 0, 0, 2, 2, "oven")
    kitchen.commit()
    with refused(wire.DENIED, "token:kitchen"):
        garage.ask("open", 1, "oven")
    garage.block(1, 0, 0, 9, 9, "oven")
    with refused(wire.DENIED):
        garage.commit()
    assert guarded.glass().ink() == 4 and "secret" not in guarded.log()


def test_a_client_reads_its_token_from_a_file_or_a_credential(guarded, scratch):
    (scratch / "token").write_text(f"\ufeff{GARAGE}\r\n")
    server = ("--server", guarded.tcp[0])
    assert "TRIPLANE_TOKEN_FILE" in guarded.triplane(*server, "list", check=False).stderr
    guarded.triplane(*server, "text", "x", env={"TRIPLANE_TOKEN_FILE": f"{scratch}/token"})
    guarded.triplane(*server, "hide", "text", env={"CREDENTIALS_DIRECTORY": str(scratch)})
    assert guarded.connect().ask("list")[0].owner == "token:garage"


@pytest.mark.parametrize("encoding, line_end", [("utf-16", "\r\n"), ("utf-8", "\r")])
def test_a_client_reads_a_token_file_as_the_daemon_does(guarded, scratch, encoding, line_end):
    text = f"# {'long ' * 200}{line_end}garage {GARAGE}{line_end}"
    (scratch / "token").write_bytes(text.encode(encoding))
    guarded.triplane("--server", guarded.tcp[0], "list",
                     env={"TRIPLANE_TOKEN_FILE": f"{scratch}/token"})


def test_a_client_is_told_why_it_was_expelled(guarded, scratch):
    (scratch / "token").write_text(KITCHEN)
    watcher = guarded.spawn("triplane", "--server", guarded.tcp[0], "watch",
                            env={"TRIPLANE_TOKEN_FILE": f"{scratch}/token"})
    guarded.program.wait_for_log("of token:kitchen")
    (scratch / "tokens").write_text(f"garage {GARAGE}\n")
    guarded.reload()
    watcher.wait_for_log("the token is not accepted")
    assert "closed the connection" not in watcher.log()


def test_a_token_that_is_renamed_loses_its_old_name(guarded, scratch):
    client = guarded.connect(guarded.tcp[0], token=KITCHEN)
    (scratch / "tokens").write_text(f"guest {KITCHEN}\nkitchen {GARAGE}\n")
    guarded.reload()
    client.send("sync")
    assert client.receive().type == "error"


def test_a_reload_expels_a_token_that_is_gone(guarded, scratch):
    kitchen = guarded.connect(guarded.tcp[0], token=KITCHEN)
    garage = guarded.connect(guarded.tcp[0], token=GARAGE)
    (scratch / "tokens").write_text(f"garage {GARAGE}\n")
    guarded.reload()
    assert kitchen.receive().code == wire.DENIED and kitchen.receive() is None
    assert garage.ask("sync") == []


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can connect as other users")
def test_the_unix_socket_goes_by_permissions_and_users(start_daemon, scratch):
    def connect_as(daemon, uid):
        os.seteuid(uid)
        try:
            return daemon.connect()
        finally:
            os.seteuid(0)

    scratch.chmod(0o755)
    with pytest.raises(PermissionError):
        connect_as(start_daemon("--set", "listen.socket_mode=0600"), 61001)

    daemon = start_daemon("--set", "listen.socket_mode=0666")
    first, second = connect_as(daemon, 61001), connect_as(daemon, 61002)
    first.block(1, 0, 0, 2, 2, "mine")
    first.commit()
    with refused(wire.DENIED, "uid:61001"):
        second.ask("open", 1, "mine")
    daemon.triplane("remove", "mine")
    assert daemon.names() == []


def test_a_tcp_peer_is_probed_when_silent(start_daemon):
    daemon = start_daemon("--tcp", "127.0.0.1:0")
    client = daemon.connect(daemon.tcp[0])
    ends = f":{client.socket.getpeername()[1]:04X} 0100007F:{client.socket.getsockname()[1]:04X}"

    def timer():
        with open("/proc/net/tcp") as table:
            return next(line for line in table if ends in line).split()[5][:2]
    wait_for(lambda: timer() == "02", "the keep-alive timer")


def go_silent(client):
    """Drops every packet that comes for this one socket, as a host without power does."""
    so_attach_filter, return_constant = 26, 0x06
    program = ctypes.create_string_buffer(struct.pack("HBBI", return_constant, 0, 0, 0))
    try:
        client.socket.setsockopt(socket.SOL_SOCKET, so_attach_filter,
                                 struct.pack("HP", 1, ctypes.addressof(program)))
    except PermissionError:
        pytest.skip("this kernel lets only root filter a TCP socket")


def test_dead_tcp_peers_go_and_one_that_only_does_not_read_stays(start_daemon):
    daemon = start_daemon("--tcp", "127.0.0.1:0", "--set", "limits.tcp_timeout=1")
    clients = {name: daemon.connect(daemon.tcp[0], name=name)
               for name in ("not reading", "idle", "owed an event", "owed too much")}
    for client in clients.values():
        client.block(1, 0, 0, 2, 2)
        client.commit()
    clients["owed an event"].ask("subscribe", 4)
    for name in "not reading", "owed too much":
        clients[name].send_bytes(encode("screenshot") * 1000)
    observer = daemon.connect()
    wait_for(lambda: daemon.stats()["requests"] > 2000)
    for name in "idle", "owed an event", "owed too much":
        go_silent(clients[name])
    observer.send("turn", 0)
    observer.commit()
    wait_for(lambda: [item.client for item in observer.ask("list")] == ["not reading"])


@pytest.mark.parametrize("setting, size", [
    ("surfaces=3", 1), ("client_surfaces=3", 1), ("memory=128K", 560), ("client_memory=128K", 560)])
def test_a_limit_is_named_and_room_comes_back(start_daemon, setting, size):
    client = start_daemon("--set", f"limits.{setting}").connect()
    for id in range(1, 5):
        client.send("create", id, size, size)
    client.ask("sync")
    error, = client.errors
    assert (error.serial, error.code) == (5, wire.LIMIT)
    assert f"limits.{setting.split('=')[0]}" in error.text

    client.send("discard")
    client.send("close", 1)
    client.send("create", 4, size, size)
    client.commit()


def test_the_limit_on_screens(start_daemon):
    client = start_daemon("--set", "limits.screens=2").connect()
    for id in range(1, 4):
        client.send("create", id, 1, 1)
        client.send("assign", id, f"screen {id}")
    with refused(wire.LIMIT, "limits.screens"):
        client.commit()
    assert client.ask("list") == []


def test_silent_connections_do_not_lock_clients_out(start_daemon):
    daemon = start_daemon("--set", "limits.clients=2", "--set", "limits.hello_timeout=1h")
    silent = [daemon.connect(hello=False) for _ in range(100)]
    first, second = daemon.connect(), daemon.connect()
    with refused(wire.LIMIT, "limits.clients"):
        daemon.connect()
    assert first.ask("sync") == second.ask("sync") == []
    assert silent[0].receive().code == wire.LIMIT


def test_a_hello_has_a_deadline(start_daemon):
    daemon = start_daemon("--set", "limits.hello_timeout=500ms")
    greeted, silent = daemon.connect(), daemon.connect(hello=False)
    assert "limits.hello_timeout" in silent.receive().text and silent.receive() is None
    assert greeted.ask("sync") == []


@pytest.mark.parametrize("foreseen", [True, False])
def test_running_out_of_descriptors_is_survived(start_daemon, foreseen):
    def limit():
        resource.setrlimit(resource.RLIMIT_NOFILE, (64, 64))
    daemon = start_daemon(preexec_fn=limit if foreseen else None)
    resource.prlimit(daemon.pid, resource.RLIMIT_NOFILE, (64, 64))
    for _ in range(80):
        daemon.connect(hello=False)
    clients = []
    with refused(wire.LIMIT, "descriptor"):
        while len(clients) < 64:
            clients.append(daemon.connect())
    assert len(clients) > 20
    clients[0].block(1, 0, 0, 2, 2)
    clients[0].commit()
    for client in clients[1:]:
        client.close()
    clients[0].ask("sync")
    assert daemon.glass().ink() == 4


def test_the_costliest_requests_do_not_starve_others(daemon):
    hog, quiet = daemon.connect(), daemon.connect()
    hog.send("create", 1, 8192, 8192)
    hog.ask("sync")
    count = 1500
    flood = threading.Thread(target=hog.send_bytes,
                             args=(encode("rect", 1, 0, 0, 8192, 8192, 2, 1) * count,))
    flood.start()

    def handled():
        return next(stat.number for stat in quiet.ask("stats") if stat.key == "requests")
    start = handled()
    flood.join()
    quiet.block(1, 0, 0, 2, 2)
    quiet.commit()
    assert handled() - start < count
