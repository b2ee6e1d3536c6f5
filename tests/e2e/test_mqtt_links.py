"""triplane-mqtt's two connections: many panels, restarts on either side, passwords and TLS."""
import contextlib
import select
import shutil
import signal
import socket
import subprocess
import threading

import pytest

from broker import Broker, Desk, certificate, needs_bridge, readings
from broker import broker_fixture  # noqa: F401
from harness import wait_for

pytestmark = needs_bridge


def test_one_publish_reaches_twenty_panels_before_and_after_a_broker_restart(start_daemon, broker):
    models = ["hs320240a", "edm1628", "sed1335:128x64", "ocm320240"]
    panels = {f"p{n}": start_daemon("--panel", models[n % 4]) for n in range(20)}
    for n, (id, daemon) in enumerate(panels.items()):
        broker.bridge(daemon, "--group", "odd" if n % 2 else "even", id=id, wait=False)

    def publish(topic, payload):
        for id in panels:
            broker.wait_until(id, "online")
        broker.publish(topic, payload)

    publish("triplane/odd/text/odd", {"text": "odd", "at": "bottom"})
    publish("triplane/p2/text/own", {"text": "own", "at": "bottom"})
    publish("triplane/all/text", "Hello")
    for n, daemon in enumerate(panels.values()):
        wait_for(lambda: "mqtt-text" in daemon.names())
        assert daemon.names()[:-1] == ["mqtt-odd"] * (n % 2) + ["mqtt-own"] * (n == 2)
        assert daemon.glass().crop(0, 0, 40, 16).ink() > 30

    broker.stop()
    broker.start()
    publish("triplane/all/bar", "50")
    for daemon in panels.values():
        wait_for(lambda: daemon.names()[-2:] == ["mqtt-text", "mqtt-bar"])
    assert sum(topic.endswith("/config") and bool(payload)
               for topic, payload in broker.retained().items()) == 20 * 7


def test_retained_messages_restore_a_panel(daemon, broker):
    for topic, payload in {
        "desk/screen": "b",
        "desk/text/title": "its own",
        "all/text/title": "everyone's, and longer",
        "desk/bar/a": {"value": 1, "screen": "a", "at": "bottom"},
        "desk/bar/b": {"value": 99, "screen": "b", "at": "bottom"},
        "desk/backlight": "off",
        "desk/notify": "old news",
        "desk/remove": "title",
    }.items():
        broker.publish(f"triplane/{topic}", payload, retain=True)

    def restored():
        wait_for(lambda: any(screen["pinned"] for screen in daemon.json("list")["screens"]))
        broker.publish("triplane/desk/text/last", {"text": "!", "at": "right"})
        wait_for(lambda: "mqtt-last" in daemon.names())
        assert sorted(daemon.names()) == ["mqtt-a", "mqtt-b", "mqtt-last", "mqtt-title"]
        assert daemon.triplane("screen").stdout == "b\n" and daemon.stats()["backlight"] == "off"
        assert daemon.glass().crop(0, 0, 320, 16).box()[2] <= 8 * len("its own")
        return daemon.glass()

    broker.bridge(daemon)
    first = restored()
    daemon.stop()
    broker.wait_until("desk", "offline")
    shutil.rmtree(daemon.state)
    daemon.start()
    broker.wait_until("desk", "online")
    assert restored() == first and not broker.heard("triplane/desk/status")


def test_a_panels_own_retained_message_wins_at_any_qos(daemon, broker):
    for number in range(25):
        broker.publish(f"triplane/all/text/{number}", "x", retain=True)
    broker.publish("triplane/all/text/title", {"text": "all", "z": 1}, retain=True)
    broker.publish("triplane/desk/text/title", {"text": "own", "z": 2}, retain=True, qos=0)
    wait_for(lambda: broker.heard("triplane/desk/text/title"))
    Desk(broker, daemon).wait()
    assert [item["z"] for item in daemon.json("list")["surfaces"] if item["z"]] == [2]


@pytest.mark.parametrize("published", ["before the bridge", "while it runs"])
def test_what_is_cleared_while_the_bridge_is_stopped_goes(daemon, broker, published):
    cleared = {"desk/text/a": "a", "all/bar/b": "1", "desk/graph": "2", "desk/put/p": "3",
               "desk/text": {"text": "c", "name": "c"}, "desk/text/both": "own",
               "desk/screen": "s"}

    def publish(messages):
        for topic, payload in messages.items():
            broker.publish(f"triplane/{topic}", payload, retain=True)

    daemon.triplane("text", "--screen", "s", "x")
    desk = Desk(broker, daemon) if published == "while it runs" else None
    publish({**cleared, "all/text/both": "all", "desk/text/kept": "k", "desk/put/kept": "4"})
    desk = desk or Desk(broker, daemon)
    desk.send("text/plain", "not retained")
    desk.do("put/plain", "5")
    assert len(daemon.names()) == 8 and daemon.json("list")["screens"][0]["pinned"]
    desk.restart(daemon, lambda: publish(dict.fromkeys(cleared, "")))
    assert sorted(daemon.names()) == ["mqtt-both", "mqtt-kept", "mqtt-plain", "text"]
    assert sorted(readings(daemon)) == ["kept", "plain"]
    assert not daemon.json("list")["screens"][0]["pinned"]

    desk.do("text/a", "not retained this time")
    desk.restart(daemon)
    assert "mqtt-a" in daemon.names()


def test_a_new_retained_message_is_obeyed_and_its_clearing_too(daemon, broker):
    desk = Desk(broker, daemon)
    desk.do("notify/n", {"text": "new", "ttl": "1h"}, retain=True)
    desk.do("text", {"text": "c", "name": "c"}, retain=True)
    assert daemon.names() == ["mqtt-c", "mqtt-n"]
    desk.do("text", "", retain=True)
    assert daemon.names() == ["mqtt-n"]


def test_a_broker_that_has_lost_its_messages_clears_nothing(daemon, broker):
    desk = Desk(broker, daemon)
    desk.do("text", "x", retain=True)
    broker.stop()
    broker.start()
    broker.wait_until("desk", "online")
    desk.restart(daemon)
    assert daemon.names() == ["mqtt-text"]


def test_a_retained_pin_waits_for_another_programs_screen(daemon, broker):
    broker.publish("triplane/desk/screen", "late", retain=True)
    broker.publish("triplane/desk/text", "x", retain=True)
    broker.bridge(daemon)
    wait_for(daemon.names)
    daemon.triplane("text", "--screen", "late", "x")
    wait_for(lambda: daemon.json("list")["screens"][0]["pinned"])


def test_messages_wait_for_a_daemon_that_restarts(daemon, broker):
    broker.bridge(daemon)
    daemon.stop(signal.SIGKILL)
    broker.publish("triplane/desk/text/a", "while it was away")
    broker.wait_until("desk", "offline")
    broker.publish("triplane/desk/text/b", "and again")
    daemon.start()
    wait_for(lambda: daemon.names() == ["mqtt-a", "mqtt-b"])


def test_only_so_much_waits_for_the_daemon(daemon, broker):
    bridge = broker.bridge(daemon)
    daemon.stop()
    broker.wait_until("desk", "offline")
    for name in "abc":
        broker.publish(f"triplane/desk/image/{name}", b"P4 4096 6144 " + bytes(3 << 20))
    bridge.wait_for_log("image/c: too much is waiting")
    daemon.start()
    wait_for(lambda: daemon.names() == ["mqtt-a", "mqtt-b"])


def test_it_may_start_before_both(daemon, broker):
    broker.stop()
    daemon.stop()
    bridge = broker.bridge(daemon, wait=False)
    bridge.wait_for_log("cannot connect to the broker at 127.0.0.1.*refused")
    broker.start()
    broker.wait_until("desk", "offline")
    daemon.start()
    broker.wait_until("desk", "online")


@pytest.mark.parametrize("number, status", [(signal.SIGTERM, 0), (signal.SIGKILL, -9)])
def test_a_bridge_that_ends_is_offline_and_leaves_its_picture(daemon, broker, number, status):
    bridge = broker.bridge(daemon)
    broker.publish("triplane/desk/text", "x")
    wait_for(daemon.names)
    assert bridge.stop(number) == status
    broker.wait_until("desk", "offline")
    assert broker.retained()["triplane/desk/availability"] == b"offline"
    assert daemon.names() == ["mqtt-text"]


def test_it_stops_while_a_silent_host_holds_its_connect(daemon):
    # A listener whose queue is full leaves further connections unanswered.
    with socket.create_server(("127.0.0.1", 0), backlog=0) as silent:
        with socket.create_connection(silent.getsockname()):
            port = silent.getsockname()[1]
            bridge = daemon.spawn("triplane-mqtt", "--broker", f"127.0.0.1:{port}", "--id", "a")

            def connecting():
                with open("/proc/net/tcp") as table:
                    return f"0100007F:{port:04X} 02 " in table.read()
            wait_for(connecting)
            assert bridge.stop() == 0


@contextlib.contextmanager
def old_broker(answer):
    """Knows only MQTT 3.1.1. `answer` takes a socket whose CONNECT has come, and that packet."""
    def serve():
        with contextlib.suppress(OSError):
            while True:
                with listener.accept()[0] as client, contextlib.suppress(ConnectionError):
                    packet = client.recv(4096)
                    if b"MQTT\4" in packet:
                        answer(client, packet)
                    else:
                        client.sendall(b"\x20\2\0\1")

    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=serve, daemon=True)
        thread.start()
        yield f"127.0.0.1:{listener.getsockname()[1]}"
        listener.shutdown(socket.SHUT_RDWR)
        thread.join()


def test_it_works_with_a_broker_that_lacks_mqtt_5(daemon, broker):
    def relay(client, packet):
        with socket.create_connection(("127.0.0.1", broker.port)) as server:
            server.sendall(packet)
            other = {client: server, server: client}
            while data := (ready := select.select(other, [], [])[0][0]).recv(4096):
                other[ready].sendall(data)

    broker.publish("triplane/desk/text/old", "x", retain=True)
    broker.publish("triplane/desk/notify", "old news", retain=True)
    with old_broker(relay) as address:
        desk = Desk(broker, daemon, "--broker", address)
        desk.do("text/new", "y", retain=True)
        assert daemon.names() == ["mqtt-old", "mqtt-new"]
        desk.restart(daemon, lambda: desk.send("text/old", "", retain=True))
        assert daemon.names() == ["mqtt-new"] and desk.bridge.stop() == 0


@pytest.mark.parametrize("code, words", [(2, "identifier rejected.*--id"),
                                         (3, "unavailable; trying again"), (4, "the password")])
def test_a_refusal_names_its_cause(daemon, code, words):
    with old_broker(lambda client, _: client.sendall(bytes([0x20, 2, 0, code]))) as address:
        bridge = daemon.spawn("triplane-mqtt", "--broker", address, "--id", "desk")
        bridge.wait_for_log(words)
        assert bridge.stop() == 0
    assert "TLS" not in bridge.log() and ("password" in bridge.log()) == (code == 4)


def test_a_broker_that_retains_nothing_is_named_as_the_cause(daemon, broker):
    broker.stop()
    with open(broker.folder / "mosquitto.conf", "a") as settings:
        settings.write("retain_available false\n")
    bridge = broker.run().bridge(daemon, wait=False)
    bridge.wait_for_log("retain_available true")
    assert "TLS" not in bridge.log() and "password" not in bridge.log()


def test_two_panels_with_one_id_are_told(daemon, broker):
    broker.bridge(daemon)
    broker.bridge(daemon).wait_for_log("another panel the same --id")


def test_a_password_comes_from_a_file_or_a_credential(daemon, scratch):
    secret = "pass wörd #1"
    subprocess.run(["mosquitto_passwd", "-c", "-b", scratch / "users", "me", secret], check=True)
    with Broker(scratch, f"password_file {scratch}/users", ["-u", "me", "-P", secret]) as broker:
        for encoding in "utf-8", "utf-8-sig", "utf-16":
            (scratch / encoding).write_text(secret + "\r\n", encoding)
            broker.bridge(daemon, "--user", "me", "--password-file", scratch / encoding,
                          id=encoding)
        (scratch / "password").write_text(secret)
        broker.bridge(daemon, "--user", "me", env={"CREDENTIALS_DIRECTORY": str(scratch)})

        (scratch / "wrong").write_text("guess")
        bridge = broker.bridge(daemon, "--user", "me", "--password-file", scratch / "wrong",
                               id="wrong", wait=False)
        bridge.wait_for_log("not authorised.*password")
        assert "guess" not in bridge.log() and not broker.heard("triplane/wrong/availability")


def tls_broker(folder, subject, settings="", login=()):
    cert, key = certificate(folder, "broker", subject)
    return Broker(folder, f"allow_anonymous true\ncertfile {cert}\nkeyfile {key}\n{settings}",
                  ["--cafile", cert, "--insecure", *login])


def assert_refused_again_and_again(broker, bridge, id, words):
    def tries():
        return broker.programs[0].log().count("onnection from")
    bridge.wait_for_log(words)
    before = tries()
    wait_for(lambda: tries() >= before + 2)
    bridge.stop()
    assert "connected to the broker" not in bridge.log()
    assert not broker.heard(f"triplane/{id}/availability")


def test_tls_trusts_only_what_it_is_told_to(daemon, scratch):
    other, _ = certificate(scratch, "other", "IP:127.0.0.1")
    with tls_broker(scratch, "IP:127.0.0.1") as broker:
        broker.bridge(daemon, "--ca-file", scratch / "broker.crt")
        broker.bridge(daemon, "--tls", id="system", env={"SSL_CERT_FILE": f"{scratch}/broker.crt"})
        for id, arguments, words in [("other", ["--ca-file", other], "certificate verify failed"),
                                     ("unknown", ["--tls"], "certificate verify failed"),
                                     ("plain", [], "does it want TLS")]:
            bridge = broker.bridge(daemon, *arguments, id=id, wait=False)
            assert_refused_again_and_again(broker, bridge, id, words)

        broker.stop()
        broker.start()
        broker.wait_until("desk", "online")
        broker.publish("triplane/desk/image", b"P5 900 900 255 " + bytes(900 * 900))
        wait_for(lambda: daemon.glass().ink() == 240 * 240)


def test_tls_checks_the_brokers_name(daemon, scratch):
    with tls_broker(scratch, "DNS:broker.invalid") as broker:
        bridge = broker.bridge(daemon, "--ca-file", scratch / "broker.crt", wait=False)
        assert_refused_again_and_again(broker, bridge, "desk", "host name verification failed")


def test_tls_with_a_certificate_of_its_own(daemon, scratch):
    cert, key = certificate(scratch, "desk", "DNS:desk.invalid")
    with tls_broker(scratch, "IP:127.0.0.1", f"cafile {cert}\nrequire_certificate true",
                    ["--cert", cert, "--key", key]) as broker:
        trust = ["--ca-file", scratch / "broker.crt"]
        broker.bridge(daemon, *trust, "--cert-file", cert, "--key-file", key)
        shutil.copy(key, scratch / "key")
        broker.bridge(daemon, *trust, "--cert-file", cert, id="unit",
                      env={"CREDENTIALS_DIRECTORY": str(scratch)})
        bridge = broker.bridge(daemon, *trust, id="none", wait=False)
        assert_refused_again_and_again(broker, bridge, "none", "certificate")
