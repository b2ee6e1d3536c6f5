"""No owner can hurt another, and one that may only draw can do no more than that."""
import os
import pwd
import resource
import socket
from types import SimpleNamespace

import pytest

import wire
from harness import wait_for
from wire import encode, refused

TOKENS = {name: f"{name}-secret-0123456789" for name in ("alarm", "other", "third", "guest")}
HIDDEN, BACKGROUND, NORMAL, ALERT = 0, 64, 128, 192
MIB = 1 << 20


@pytest.fixture
def share(start_daemon, scratch):
    """share(*settings) gives a daemon, and .alarm() and so on to connect with each token."""
    (scratch / "tokens").write_text("".join(f"{name} {token}\n" for name, token in TOKENS.items()))

    def start(*settings):
        daemon = start_daemon("--tcp", "127.0.0.1:0", *(f"--set={each}" for each in (
            f"listen.token_file={scratch}/tokens", *settings)))
        return SimpleNamespace(daemon=daemon, **{
            name: lambda token=token: daemon.connect(daemon.tcp[0], token=token)
            for name, token in TOKENS.items()})
    return start


def draw_on(client, name, screen, *settings):
    client.block(1, 0, 0, 4, 4, name)
    client.send("assign", 1, screen)
    if settings:
        client.send("screen", screen, *settings)
    client.send("close", 1)
    client.commit()


def remove(client, name):
    client.ask("open", 1, name)
    client.send("close", 1, 1)
    client.commit()


def screens(daemon):
    return {item.name: (item.priority, item.dwell_ms)
            for item in daemon.connect().ask("list") if item.type == "screen_info"}


@pytest.mark.parametrize("other_is_first", [False, True])
@pytest.mark.parametrize("settings, expected", [((ALERT, 7000), (ALERT, 7000)), ((), (128, 5000))])
@pytest.mark.parametrize("attempt", [(HIDDEN,), (BACKGROUND,), (NORMAL, 10)])
def test_an_owner_cannot_demote_anothers_screen(share, other_is_first, settings, expected, attempt):
    panel = share()
    steps = [lambda: draw_on(panel.alarm(), "fire", "alarm", *settings),
             lambda: draw_on(panel.other(), "x", "alarm", *attempt)]
    for step in reversed(steps) if other_is_first else steps:
        step()
    assert screens(panel.daemon) == {"alarm": expected}
    assert screens(panel.daemon.restart()) == {"alarm": expected}
    remove(panel.other(), "x")
    assert screens(panel.daemon) == {"alarm": expected} and panel.daemon.glass().ink() == 16


def test_what_an_owner_asks_of_a_screen_goes_with_it(share):
    panel = share()
    draw_on(panel.alarm(), "quiet", "page", BACKGROUND, 2000)
    draw_on(panel.other(), "x", "page", ALERT, 9000)
    assert screens(panel.daemon.restart()) == {"page": (ALERT, 9000)}
    remove(panel.other(), "x")
    assert screens(panel.daemon) == {"page": (BACKGROUND, 2000)}


def test_drawing_on_a_hidden_screen_does_not_show_what_is_hidden(share):
    panel = share()
    draw_on(panel.alarm(), "details", "page", HIDDEN)
    other = panel.other()
    other.block(1, 8, 8, 2, 2, "x")
    other.send("assign", 1, "page")
    other.commit()
    assert panel.daemon.glass().ink() == 4
    assert panel.daemon.restart().glass().ink() == 4

    other = panel.other()
    for request, ink in (("turn", 1, "page"), 20), (("turn", 0), 4), (("screen", "page", 128), 20):
        other.send(*request)
        other.commit()
        assert panel.daemon.glass().ink() == ink
    remove(other, "x")
    assert panel.daemon.glass().ink() == 0


@pytest.mark.parametrize("option, expected", [
    ("--dwell=20", (NORMAL, 20000)), ("--priority=alert", (ALERT, 5000))])
def test_one_option_does_not_copy_the_other_from_another_owner(share, scratch, option, expected):
    panel = share()
    (scratch / "token").write_text(TOKENS["alarm"])
    draw_on(panel.other(), "x", "alarm", HIDDEN, 10)
    panel.daemon.triplane("--server", panel.daemon.tcp[0], "text", "--screen=alarm", option, "Fire",
                          env={"TRIPLANE_TOKEN_FILE": str(scratch / "token")})
    remove(panel.other(), "x")
    assert screens(panel.daemon) == {"alarm": expected}


def test_the_wire_has_the_checks_of_the_config(daemon):
    client = daemon.connect()
    draw_on(client, "a", "short", NORMAL, 1)
    draw_on(client, "b", "long", NORMAL, 2**32 - 1)
    assert screens(daemon) == {"short": (NORMAL, 10), "long": (NORMAL, 86400000)}
    client.send("calibrate", 1, 2, 0, 2, 4, 0)
    with refused(wire.ABORTED):
        client.commit()
    assert "on one line" in client.errors[0].text


def test_each_owner_has_its_own_readings(share):
    panel = share()
    alarm, other = panel.alarm(), panel.other()
    for client, value in (alarm, "1"), (other, "2"):
        client.put("Disk", value)
        client.commit()
    assert [(each.owner, each.value) for each in panel.daemon.restart().connect().readings()] == [
        ("token:alarm", "1"), ("token:other", "2")]
    other = panel.other()
    other.send("drop", "Disk")
    other.commit()
    other.send("drop", "Disk")
    with refused(wire.DENIED, "token:alarm"):
        other.commit()
    assert [each.value for each in other.readings()] == ["1"]


def take_all(connect, per_client, take):
    """Calls take(client, id) until a limit stops it, and returns how often it worked."""
    count = 0
    while True:
        client = connect()
        for id in range(1, per_client + 1):
            take(client, id)
            client.send("commit")
        client.ask("sync")
        failures = [error for error in client.errors if error.request == wire.OPCODES["commit"]]
        count += per_client - len(failures)
        if client.errors:
            assert client.errors[0].code == wire.LIMIT
            return count


@pytest.mark.parametrize("limit, per_client, take", [
    (4096, 1024, lambda client, id: client.send("create", id, 1, 1)),
    (64, 16, lambda client, id: client.send("create", id, 8192, 1024)),
    (256, 300, lambda client, id: (client.send("create", id, 1, 1),
                                   client.send("assign", id, f"{client.socket.fileno()} {id}"))),
    (256, 300, lambda client, id: client.put(str(id), "1")),
], ids=["surfaces", "memory", "screens", "readings"])
def test_a_default_limit_leaves_room_for_the_others(share, limit, per_client, take):
    panel = share()
    taken = [take_all(connect, per_client, take)
             for connect in (panel.other, panel.third, panel.guest, panel.alarm)]
    assert taken == [limit, limit, limit // 2, limit // 4]


def test_the_limit_on_connections_leaves_room_for_the_others(share):
    panel = share("limits.clients=4")
    for connect, count in (panel.other, 4), (panel.third, 4), (panel.guest, 2), (panel.alarm, 1):
        for _ in range(count):
            connect()
        with refused(wire.LIMIT, "limits.clients"):
            connect()


def test_one_owner_cannot_take_every_descriptor(start_daemon):
    daemon = start_daemon("--tcp", "127.0.0.1:0", preexec_fn=lambda: resource.setrlimit(
        resource.RLIMIT_NOFILE, (128, 128)))
    with refused(wire.LIMIT, "descriptor"):
        for _ in range(128):
            daemon.connect(daemon.tcp[0])
    assert daemon.connect().ask("sync") == []


def test_replaced_surfaces_count_while_they_are_open(daemon):
    client = daemon.connect()
    with pytest.raises(wire.Refusal):
        for id in range(2, 70):
            client.send("create", 1, 8192, 1024)
            client.send("keep", 1, "large")
            client.send("close", 1)
            client.commit()
            client.ask("open", id, "large")
    assert "limits.client_memory" in client.errors[0].text
    assert daemon.stats()["memory_bytes"] == 16 * MIB


def test_output_has_a_limit_in_total(start_daemon):
    daemon = start_daemon("--tcp", "127.0.0.1:0", "--set", "limits.owner_output=2M")
    for _ in range(12):
        daemon.connect().send_bytes(encode("screenshot") * 200)
    reader = daemon.connect(daemon.tcp[0])

    def stat(key):
        return next(each.number for each in reader.ask("stats") if each.key == key)
    wait_for(lambda: stat("requests") > 2400 and stat("output_bytes") > 2 * MIB)
    assert stat("output_bytes") < 3 * MIB
    assert reader.ask("screenshot") and daemon.connect().ask("screenshot")


def test_a_raised_limit_on_output_raises_the_owners_too(start_daemon):
    daemon = start_daemon("--set", "limits.output=24M")
    client = daemon.connect()
    client.send_bytes(encode("screenshot") * 2200 + encode("sync"), 2201)
    wait_for(lambda: daemon.stats()["output_bytes"] > 16 * MIB)
    assert [client.receive().type for _ in range(4401)].count("picture") == 2200


@pytest.mark.parametrize("hold", [
    lambda client: client.send_bytes(encode("bitmap", 1, 0, 0, 8, 8, bytes(900000))[:20000]),
    lambda client: [(client.send("create", id, 1, 1), client.send("annotate", id, bytes(4096)))
                    for id in range(1, 200)]], ids=["half a message", "annotations"])
def test_requests_that_wait_have_a_limit_in_total(share, hold):
    panel = share("limits.pending=2M")
    clients = [panel.other() for _ in range(3)]
    for client in clients:
        hold(client)
        wait_for(lambda: panel.daemon.stats()["pending_bytes"] > 850000 * min(
            clients.index(client) + 1, 2))
    assert "limits.pending" in clients[2].receive().text
    assert panel.daemon.stats()["pending_bytes"] < 2.1 * MIB
    draw_on(panel.alarm(), "fire", "alarm")
    for client in clients:
        client.socket.shutdown(socket.SHUT_WR)
    wait_for(lambda: panel.daemon.stats()["pending_bytes"] == 0)


def test_the_clients_of_an_owner_share_one_turn(share):
    panel = share()
    quiet, busy = panel.alarm(), [panel.other() for _ in range(7)]
    for client in busy:
        client.send("create", 1, 8192, 8192)
        client.ask("sync")
    for client in busy:
        client.send_bytes(encode("scroll", 1, 0, 0, 8192, 8192, 1, 1) * 2000)

    # With a turn for each connection, seven of theirs would come between two of these.
    counts = [next(each.number for each in quiet.ask("stats") if each.key == "requests")
              for _ in range(60)]
    assert min(later - earlier for earlier, later in zip(counts, counts[1:])) <= 5
    assert counts[-1] < 7 * 2000


def test_native_text_is_whole_across_turns(daemon):
    rows = ["".join(chr(0x4e00 + 20 * row + column) for column in range(20)) for row in range(30)]
    client = daemon.connect()
    client.send("grid", 1)
    client.send("write", 1, 0, 0, "".join(rows), 2)
    client.commit()
    whole = client.ask("screenshot")[0].bits
    client.send("clear", 1)
    for row, text in enumerate(rows):
        client.send("write", 1, 0, row, text)
    client.commit()
    assert any(whole[-320:]) and client.ask("screenshot")[0].bits == whole


def test_a_polyline_is_whole_across_tiles(daemon):
    client = daemon.connect()
    ends = (0, 0, 1299, 1100), (1299, 1100, 400, 3), (400, 3, 700, 900)
    for id in 1, 2:
        client.send("create", id, 1300, 1101)
        client.send("move", id, -400, -400)
        client.send("set", id, wire.BLEND, 2)
    points = (0, 0, 1299, 1100, 400, 3, 700, 900)
    client.send("polyline", 1, b"".join(each.to_bytes(2, "little") for each in points), 2)
    client.commit()
    assert daemon.glass().ink() > 400
    for line in ends:
        client.send("line", 2, *line)
    client.commit()
    assert daemon.glass().ink() == 0


@pytest.mark.parametrize("request_", [
    ("control", 0, 0), ("control", 1, 0), ("control", 2), ("calibrate", 1, 0, 0, 0, 1, 0),
    ("turn", 1, "mine"), ("turn", 0), ("turn", 2), ("turn", 3)], ids=str)
def test_what_draw_only_cannot_do(share, request_):
    panel = share("access.draw_only=guest")
    guest, other = panel.guest(), panel.other()
    draw_on(guest, "g", "mine")
    draw_on(other, "o", "pinned")
    other.send("turn", 1, "pinned")
    other.commit()
    guest.send(*request_)
    with refused(wire.DENIED, "token:guest is in access.draw_only"):
        guest.commit()
    other.send(*request_)
    other.commit()


def test_draw_only_cannot_go_over_a_pin_or_an_alert(share):
    panel = share("access.draw_only=guest")
    guest, alarm = panel.guest(), panel.alarm()
    draw_on(guest, "g", "mine", 255)
    draw_on(alarm, "list", "pinned")
    assert panel.daemon.stats()["screen"] == "mine"
    alarm.send("turn", 1, "pinned")
    alarm.commit()
    assert panel.daemon.stats()["screen"] == "pinned"

    alarm.send("turn", 0)
    draw_on(alarm, "fire", "fire", ALERT, 600000)
    draw_on(alarm, "door", "door", ALERT, 600000)
    for request in ("turn", 2), ("turn", 3), ("turn", 4, "door"):
        guest.send(*request)
        with refused(wire.DENIED, "alert screens"):
            guest.commit()
    assert panel.daemon.stats()["screen"] == "fire"


def test_draw_only_takes_keys_on_its_own_screens_alone(share):
    panel = share("access.draw_only=guest")
    guest = panel.guest()
    draw_on(panel.alarm(), "fire", "alarm")
    draw_on(guest, "x", "alarm")
    for request in ("claim", 0), ("claim", 28, "alarm"), ("subscribe", 32):
        with refused(wire.DENIED, "draw_only"):
            guest.ask(*request)
    guest.ask("claim", 28, "mine")


def notify(client, name, rank, size, z=1000000):
    client.block(1, 0, 0, size, size, name)
    client.send("set", 1, wire.QUEUE, rank)
    client.send("set", 1, wire.Z, z)
    client.commit()


def test_a_reload_makes_notices_of_draw_only_end_and_give_way(share):
    panel = share()
    notify(panel.guest(), "for ever", 255, 8)
    notify(panel.guest(), "cover", 0, 6, 2**31 - 1)
    client = panel.alarm()
    notify(client, "fire", 200, 4)
    client.send("clear", 1)
    client.commit()
    assert panel.daemon.glass().ink() == 64

    panel.daemon.config.write_text("access.draw_only = guest\n")
    panel.daemon.reload()
    assert panel.daemon.glass().ink() == 36 - 16
    assert {item.name: item.ttl_ms for item in client.ask("list")} == {
        "for ever": 60000, "cover": 0, "fire": 0}


@pytest.mark.parametrize("item", ["{name}", "user:{name}", "UID:{uid}", "uid: {name}", "'{name}'"])
def test_draw_only_takes_a_user_by_name(start_daemon, item):
    item = item.format(name=pwd.getpwuid(os.getuid()).pw_name, uid=os.getuid())
    daemon = start_daemon()
    daemon.config.write_text(f"[access]\ndraw_only = {item}\n")
    daemon.reload()
    assert "access.draw_only" in daemon.triplane("power", "off", check=False).stderr
    assert "matches no" not in daemon.log()


@pytest.mark.parametrize("items, warnings", [
    ("guest other", ["'guest other' matches no token and no user; write a list with commas"]),
    ("[guest, other]", ["'[guest' matches no", "'other]' matches no"]),
    ("Guest, thrd, alarm", ["'Guest' matches no token and no user; did you mean guest?",
                            "did you mean third?"]),
    ("uid:4000000000, uid:1O, user:nö, token:root, tcp", [
        "'uid:4000000000'", "'uid:1O'", "'user:nö'", "'token:root'", "'tcp'"]),
    ("Token:guest, root", []),
])
def test_an_item_of_draw_only_that_is_nobody_is_named(share, items, warnings):
    daemon = share(f"access.draw_only={items}").daemon
    daemon.reload()
    checked = daemon.run(*daemon.command(), "--check-config").stderr
    lines = [line for line in (checked + daemon.log()).splitlines() if "draw_only" in line]
    assert len(lines) == 3 * len(warnings)
    assert all(warning in line for warning, line in zip(3 * warnings, lines))
    assert ("no mistakes" in checked) == (not warnings)
