"""Bad input gets a clear error, and harms no other client."""
import os
import random
import socket

import pytest

import wire
from harness import wait_for
from wire import Refusal, encode, frame

GREETING = b"TRPL" + encode("hello", 1)
DRAWING = (encode("create", 1, 40, 20) + encode("text", 1, 0, 0, "é温") + encode("keep", 1, "k")
           + encode("commit", 1))


def descriptors(daemon):
    return len(os.listdir(f"/proc/{daemon.pid}/fd"))


def test_a_request_may_be_split_at_any_byte(daemon):
    other = daemon.connect()
    other.send_bytes(DRAWING, 4)
    assert other.receive().type == "presented"
    expected = daemon.glass()
    other.send("close", 1, 1)
    other.commit()

    client = daemon.connect(hello=False)
    for byte in GREETING + DRAWING:
        client.socket.sendall(bytes([byte]))
        other.ask("sync")  # By the time of its answer, the byte has been read alone.
    assert [client.receive().type for _ in range(2)] == ["welcome", "presented"]
    assert expected.ink() and daemon.glass() == expected


@pytest.mark.parametrize("request_bytes, code, words", [
    (encode("pixel", 9, 0, 0), wire.NO_SURFACE, "no surface 9"),
    (encode("create", 1), wire.INVALID, "in use"),
    (encode("create", 0), wire.INVALID, "reserved"),
    (encode("create", 2, 9000, 1), wire.INVALID, "9000x1"),
    (encode("pixel", 1, 0, 0, 3), wire.INVALID, "ink"),
    (frame(0x22, b"\1\0\0\0\0"), wire.INVALID, '"y"'),
    (encode("bitmap", 1, 0, 0, 9, 2, b"abc"), wire.INVALID, "takes 4 bytes"),
    (encode("polyline", 1, b"abc"), wire.INVALID, "4 bytes"),
    (encode("polyline", 1, bytes(4100)), wire.INVALID, "1024"),
    (encode("set", 1, wire.BLEND, 3), wire.INVALID, "blend is 3"),
    (encode("set", 1, 6, 0), wire.INVALID, "property"),
    (encode("keep", 1, ""), wire.INVALID, "empty"),
    (encode("keep", 1, "a\x1b[2J"), wire.INVALID, "control characters"),
    (encode("keep", 1, b"\xff"), wire.INVALID, "UTF-8"),
    (encode("keep", 1, "x" * 129), wire.INVALID, "128"),
    (encode("keep", 1, "x", 0, 128), wire.INVALID, "flags"),
    (encode("annotate", 1, bytes(4097)), wire.INVALID, "4096"),
    (encode("text", 1, 0, 0, "x", "/etc/passwd"), wire.NOT_FOUND, "/etc/passwd"),
    (encode("text", 1, 0, 0, "x", "", 0, 0, 0, 3), wire.INVALID, "alignment"),
    (encode("text", 1, 0, 0, "x" * 5000), wire.LIMIT, "limits.text"),
    (encode("write", 1, 0, 0, "x"), wire.UNSUPPORTED, "not a grid"),
    (encode("turn", 255), wire.INVALID, "switch"),
    (frame(0x28, bytes(2 << 20)), wire.LIMIT, "limits.message"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_bad_request_is_named_and_fails_only_its_commit(daemon, request_bytes, code, words):
    client = daemon.connect()
    client.block(1, 0, 0, 4, 4)
    client.send_bytes(request_bytes)
    serial = client.serial
    with pytest.raises(Refusal) as refusal:
        client.commit()
    error, = client.errors
    assert (error.serial, error.request, error.code) == (serial, request_bytes[0], code)
    assert words in error.text and refusal.value.code == wire.ABORTED
    assert daemon.glass().ink() == 0

    client.block(5, 0, 0, 4, 4)
    client.commit()
    assert daemon.glass().ink() == 16


def test_what_a_later_version_adds_does_no_harm(daemon):
    client = daemon.connect(hello=False)
    client.send_bytes(b"TRPL" + frame(1, b"\7\0\0\0\0\0\0more"))
    assert client.receive().version == 1
    client.block(1, 0, 0, 4, 4)
    client.send_bytes(frame(0x7f, b"new") + frame(0x81) + frame(0x14, b"\1\0\2\0\3\0more"), 3)
    client.commit()
    assert [error.code for error in client.errors] == [wire.UNKNOWN_REQUEST] * 2
    assert daemon.glass().box() == (2, 3, 6, 7)


@pytest.mark.parametrize("opening", [
    b"GET / HTTP/1.1\r\n\r\n", b"X", b"TRPL" + encode("list"), b"TRPL" + encode("hello", 0),
    b"TRPL" + frame(1, b"\1"), b"TRPL\1\xff\xff\xff"])
def test_a_bad_opening_ends_the_connection(daemon, opening):
    client = daemon.connect(hello=False)
    client.socket.sendall(opening)
    assert client.receive().code == wire.PROTOCOL
    assert client.receive() is None


def test_garbage_and_vanishing_clients_leave_nothing_behind(start_daemon):
    daemon = start_daemon("--tcp", "127.0.0.1:0")
    steady = daemon.connect()
    steady.block(1, 0, 0, 8, 8)
    steady.commit()
    before, held = daemon.glass(), daemon.stats()["memory_bytes"]
    wait_for(lambda: daemon.stats()["clients"] == 2)
    open_files = descriptors(daemon)

    chance = random.Random(1)
    uncommitted = GREETING + DRAWING[:-5] + encode("bitmap", 1, 0, 0, 8, 8, bytes(8))
    for cut in range(len(uncommitted) + 40):
        with wire.Client(chance.choice([daemon.socket, *daemon.tcp]), hello=False) as client:
            garbage = GREETING + chance.randbytes(2000)
            client.socket.sendall(uncommitted[:cut] if cut <= len(uncommitted) else garbage)
            if cut % 3 == 0:
                client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, b"\1\0\0\0\0\0\0\0")

    wait_for(lambda: descriptors(daemon) <= open_files and daemon.stats()["clients"] == 2)
    assert daemon.glass() == before and daemon.stats()["memory_bytes"] == held


def test_a_client_that_sends_and_hangs_up_is_heard_to_the_end(daemon):
    with daemon.connect(hello=False) as client:
        client.socket.sendall(GREETING + encode("list") * 5000 + DRAWING)
    wait_for(lambda: daemon.names() == ["k"])


@pytest.mark.parametrize("tcp", [False, True])
def test_a_half_closed_client_gets_all_that_it_is_owed(start_daemon, tcp):
    daemon = start_daemon("--tcp", "127.0.0.1:0", "--set", "limits.hello_timeout=1h")
    client = daemon.connect(daemon.tcp[0] if tcp else daemon.socket)
    client.socket.sendall(encode("screenshot") * 50 + DRAWING)
    client.socket.shutdown(socket.SHUT_WR)
    kinds = [message.type for message in iter(client.receive, None)]
    assert kinds == ["picture", "done"] * 50 + ["presented"]


def test_a_client_that_never_reads_runs_on_and_is_told_what_it_missed(start_daemon):
    daemon = start_daemon("--set", "limits.output=64K")
    client = daemon.connect()
    client.send("subscribe", 7)
    client.send_bytes(frame(0x7f) * 20000 + encode("screenshot") * 500, 20500)
    last_dropped = client.serial
    client.block(1, 0, 0, 4, 4)
    client.send("assign", 1, "late")
    client.send("commit")
    wait_for(lambda: daemon.glass().ink() == 16)

    pictures = 0
    while getattr(message := client.receive(), "serial", 0) != last_dropped:
        pictures += message.type == "picture"
        client.events.append(message)
    assert message.code == wire.OVERFLOW and pictures < 500
    assert client.ask("screenshot")
    assert [event.screen for event in client.events if event.type == "shown"][-1] == "late"


def test_every_pipelined_commit_is_answered_in_order(daemon):
    client = daemon.connect()
    client.send("create", 1)
    serials = []
    for x in range(200):
        client.send("pixel", 1, x, 0)
        client.send("commit", 1)
        serials.append(client.serial)
    replies = [client.receive() for _ in serials]
    assert [reply.serial for reply in replies] == serials
    assert [reply.frame for reply in replies] == sorted(reply.frame for reply in replies)
    assert daemon.glass().ink() == 200


def test_events_come_only_by_subscription(daemon):
    quiet, eager = daemon.connect(), daemon.connect()
    eager.ask("subscribe", 2)
    assert eager.next_event("shown").screen == ""
    for id, screen in (1, "a"), (2, "b"):
        quiet.block(id, 0, 0, id, id)
        quiet.send("assign", id, screen)
        quiet.send("screen", screen, 128, 30)
    quiet.commit()
    assert [eager.next_event("shown").screen for _ in range(4)] == ["a", "b", "a", "b"]
    quiet.ask("sync")
    assert quiet.events == []
