"""Sensors' own topics, from a sources file and from --map, and how old their values are."""
import re
import signal
import time
from pathlib import Path

from broker import Desk, needs_bridge
from broker import broker_fixture, desk_fixture  # noqa: F401
from harness import SOURCE, wait_for

pytestmark = needs_bridge
HOUR_MS = 3_600_000


def readings(daemon):
    return {reading["name"]: reading for reading in daemon.json("readings")["readings"]}


def values(daemon):
    return {name: reading["value"] for name, reading in readings(daemon).items()}


def start(broker, daemon, text, *arguments, option="--sources"):
    daemon.env["STATE_DIRECTORY"] = str(daemon.folder)
    if text is not None:
        (daemon.folder / "sources.conf").write_text(text)
    desk = Desk(broker, daemon, option, daemon.folder / "sources.conf", *arguments)
    desk.wait()
    return desk


def send(desk, *messages):
    for topic, payload in messages:
        desk.broker.publish(topic, payload)
    desk.wait()


def test_a_sensor_that_is_offline_has_no_value(daemon, broker):
    for topic, payload in [("tele/a/SENSOR", {"t": 1}), ("tele/a/LWT", "Offline"),
                           ("z/b", {"t": 2}), ("z/b/availability", {"state": "offline"})]:
        broker.publish(topic, payload, retain=True)
    desk = start(broker, daemon, "[A]\ntopic = tele/a/SENSOR\nfield = t\n"
                 "availability = tele/a/LWT\n"
                 "[B]\ntopic = z/b\nfield = t\navailability = z/b/availability\n")
    assert values(daemon) == {"A": None, "B": None}
    assert not any(readings(daemon)["A"]["history"])
    send(desk, ("tele/a/LWT", "Online"), ("z/b", {"t": 3}))
    assert values(daemon) == {"A": "1", "B": None}
    send(desk, ("tele/a/LWT", "Offline"), ("z/b/availability", "online"))
    assert values(daemon) == {"A": None, "B": "3"}


def test_a_retained_message_has_the_age_that_it_states(daemon, broker):
    then = time.time() - 7200
    for topic, key, stamp in [("a", "last_seen", int(then * 1000)),
                              ("b", "Time", time.strftime("%FT%T", time.localtime(then))),
                              ("c", "at", time.strftime("%FT%TZ", time.gmtime(then)))]:
        broker.publish(topic, {"t": 1, key: stamp}, retain=True)
    desk = start(broker, daemon, "[A]\ntopic = a\nfield = t\nstale = 1h\n"
                 "[C]\ntopic = c\nfield = t\ntime_field = at\nstale = 1h\n",
                 "--map", "B=b#t", "--stale", "1h")
    assert [(item["value"], item["stale"], item["age_ms"] // HOUR_MS)
            for item in readings(daemon).values()] == [("1", True, 2)] * 3
    send(desk, ("a", {"t": 2, "last_seen": int(then)}), ("c", {"t": 2, "at": int(then)}))
    assert [readings(daemon)[name]["stale"] for name in "AC"] == [False, True]


def test_each_reading_picks_its_own_from_a_shared_topic(daemon, broker):
    desk = start(broker, daemon, "[Garden]\ntopic = rtl/+/events\nwhere = id=11\nfield = t\n"
                 "as = graph\n[Any]\ntopic = rtl/pi/events\nfield = h\n[Disk]\nsystem = disk /\n",
                 "--map", "List=rtl/+/events#List[0]", "--map", "Dollar=rtl/pi/events#$.List.0")
    send(desk,
         ("rtl/pi/events", b'{"id":11,"t":-19.0,"h":9,"big":18446744073709551615,"List":[7]}\0'),
         ("rtl/other/events", {"id": 72, "t": 30}), ("rtl/pi/events", {"id": 11, "h": 40}))
    assert values(daemon) == {"Garden": "-19.0", "Any": "40", "List": "7", "Dollar": "7"}
    assert readings(daemon)["Garden"]["history"] == [-19]


def test_a_message_keeps_its_numbers_as_they_were_written(daemon, desk):
    for payload, value in [(b'{"value": -19.0, "decimals": 1.0}\0', "-19.0"), (b"21.5\0", "21.5"),
                           ('{"value": 18446744073709551615}', "18446744073709551615")]:
        desk.do("put/a", payload)
        assert values(daemon) == {"a": value}


def test_the_file_is_read_again_when_it_is_saved(daemon, broker):
    def save(text, words):
        count = desk.bridge.log().count(words)
        (daemon.folder / "new").write_text(text)
        (daemon.folder / "new").rename(daemon.folder / "sources.conf")
        wait_for(lambda: desk.bridge.log().count(words) > count, words)
        desk.wait()

    broker.publish("a", "old", retain=True)
    desk = start(broker, daemon, None, option="--optional-sources")
    save("[A]\ntopic = a\n[B]\ntopic = b\n[C]\ntopic = c\n", "read /")
    send(desk, ("a", "1"), ("b", "2"), ("c", "3"))
    save("[A]\ntopic = a\n\n[B]\ntopic = b+\n", "line 4")
    assert values(daemon) == {"A": "1", "B": "2", "C": "3"}
    save("[C]\ntopic = elsewhere\n[A]\ntopic = a\nunit = W\n", "read /")
    send(desk, ("b", "4"), ("c", "5"))
    assert [(name, item["shown"]) for name, item in readings(daemon).items()] == [
        ("C", "--"), ("A", "1 W")]
    desk.restart(daemon, lambda: (daemon.folder / "sources.conf").write_text("[C]\ntopic = c\n"))
    assert list(readings(daemon)) == ["C"]


def test_a_missing_sources_file_stops_the_start(daemon, broker):
    result = daemon.run("triplane-mqtt", "--broker", broker.address, "--id", "desk", "--sources",
                        "absent", check=False)
    assert result.returncode == 1 and "absent" in result.stderr


def test_a_counter_becomes_a_speed(daemon, broker):
    broker.publish("meter", "0", retain=True)
    desk = start(broker, daemon, "[Flow]\ntopic = meter\nrate = yes\n")
    began = time.monotonic()
    send(desk, ("meter", "1000"))
    assert values(daemon) == {"Flow": None}
    send(desk, ("meter", "1100"))
    assert readings(daemon)["Flow"]["number"] > 100 / (time.monotonic() - began)


def assert_age_is_kept(daemon, seconds, come_back):
    began = time.monotonic()
    time.sleep(seconds)
    waited_ms = (time.monotonic() - began) * 1000
    come_back()
    wait_for(lambda: values(daemon) == {"a": "1", "b": "1"})
    assert all(item["age_ms"] > waited_ms - 2 for item in readings(daemon).values())


def test_a_message_that_waits_for_a_stopped_daemon_keeps_its_age(daemon, broker):
    desk = Desk(broker, daemon, "--map", "b=own")
    daemon.stop()
    broker.publish("own", "1")
    desk.do("put/a", {"value": 1, "stale": "100ms"}, retain=True)
    assert_age_is_kept(daemon, 0.3, daemon.start)
    broker.wait_until("desk", "online")
    desk.wait()
    assert readings(daemon)["a"]["stale"] and readings(daemon)["a"]["history"] == [1]


def test_messages_that_wait_for_a_paused_daemon_keep_their_age(start_daemon, broker):
    def has_unread_request():
        port = int(daemon.tcp[0].rpartition(":")[2])
        return re.search(rf": 0100007F:{port:04X} \S+ 01 \w+:0*[1-9A-F]",
                         Path("/proc/net/tcp").read_text())

    daemon = start_daemon("--tcp", "127.0.0.1:0")
    desk = Desk(broker, daemon, "--server", daemon.tcp[0], "--map", "b=own")
    daemon.program.process.send_signal(signal.SIGSTOP)
    try:
        broker.publish("own", "1")
        wait_for(has_unread_request)
        # The last one is old too, however long the others take.
        daemon.run("mosquitto_pub", *broker.client, "-q", 1, "-t", "triplane/desk/put/a", "-l",
                   input="0\n" * 500)
        desk.send("put/a", "1")
        assert_age_is_kept(daemon, 1, lambda: daemon.program.process.send_signal(signal.SIGCONT))
    finally:
        daemon.program.process.send_signal(signal.SIGCONT)


def test_the_manuals_sources_work(daemon, broker):
    text = "\n".join(re.findall(r"```ini\n(.*?)```", (SOURCE / "docs/mqtt.md").read_text(), re.S))
    broker.publish("statestream/sensor/outside_temperature/state", "12.5", retain=True)
    broker.publish("statestream/binary_sensor/garage_door/state", "unavailable", retain=True)
    desk = start(broker, daemon, text)
    assert readings(daemon)["Garage"]["shown"] == "--"
    send(desk, ("zigbee2mqtt/living", {"temperature": 21.5}),
         ("tele/plug/SENSOR", {"ENERGY": {"Power": 45}}),
         ("rtl_433/pi/events", {"id": 11, "temperature_C": 14.2}),
         ("statestream/binary_sensor/garage_door/state", "on"))
    assert {name: item["shown"] for name, item in readings(daemon).items()} == {
        "Living room": "21.5°C", "Washer": "45 W", "Garden": "14.2°C", "Outside": "12.5°C",
        "Garage": "Open"}
