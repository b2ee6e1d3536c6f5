"""Values over MQTT: readings, sensors' own topics, bars and graphs. None may show a false one."""
import os
import re
import shlex
import signal
from pathlib import Path

import jinja2

from broker import Desk, needs_bridge, readings
from broker import broker_fixture, desk_fixture  # noqa: F401
from harness import SOURCE, wait_for

pytestmark = needs_bridge
MANUAL = (SOURCE / "docs/mqtt.md").read_text().replace("\\\n", "")


def picture_of(daemon, *commands):
    """What the command line draws on an empty panel, which it then empties again."""
    for command in commands:
        daemon.triplane(*command.split())
    picture = daemon.glass()
    daemon.triplane("remove", "--all")
    return picture


def test_a_reading_keeps_its_options_until_they_are_unset(daemon, desk):
    desk.send("put/Living room", {"value": 21.5, "unit": "°C", "icon": "thermometer", "as": "graph",
                                  "label": "Room", "min": 0, "max": 40, "screen": "s",
                                  "stale": "10m"})
    desk.send("put/Living room", "unavailable")
    desk.send("put/Living room", "22")
    desk.do("put/Living room", {"icon": None})
    room = readings(daemon)["Living room"]
    assert (room.value, room.unit, room.icon, room.style, room.label, room.min, room.max,
            room.screen, room.stale_ms) == ("22", "°C", "", 3, "Room", 0, 40, "s", 600000)
    assert room.history == [21.5, None, 22]
    assert desk.bridge.log().count("triplane-tiles") == 1
    desk.send("put/Living room", "")
    desk.do("put/Living room", "")
    assert readings(daemon) == {} and len(desk.errors()) == 2


def test_a_retained_value_is_not_new_when_it_comes_again(daemon, broker):
    desk = Desk(broker, daemon, "--map", "sensor=its/own#t")
    broker.publish("its/own", {"t": 2}, retain=True)
    desk.send("put/a", "1", retain=True)
    desk.send("graph", {"value": 3, "size": "100%x50%", "points": 4}, retain=True)
    desk.do("bar", {"value": 80, "at": "bottom"})
    fresh = daemon.glass()
    desk.do("bar", {"value": 80, "at": "bottom", "stale": "200ms"}, retain=True)
    wait_for(lambda: daemon.glass() != fresh, "the bar to go stale")
    stale, before = daemon.glass(), readings(daemon)
    updates = daemon.stats()["updates"]
    desk.restart(daemon)
    assert daemon.glass() == stale and daemon.stats()["updates"] == updates
    for name, reading in readings(daemon).items():
        assert reading.age_ms > before[name].age_ms and len(reading.history) == 1
    desk.restart(daemon, lambda: desk.send("put/a", "5", retain=True))
    assert readings(daemon)["a"].history == [1, 5]


def test_readings_do_not_wait_for_a_slow_picture(daemon, desk):
    def converters():
        tasks = Path(f"/proc/{desk.bridge.process.pid}/task").glob("*/children")
        return [int(pid) for task in tasks for pid in task.read_text().split()]

    noise = '<filter id="f"><feTurbulence baseFrequency=".9" numOctaves="9"/></filter>'
    desk.send("image", '<svg xmlns="http://www.w3.org/2000/svg" width="320" height="240">' + noise
              + '<rect width="320" height="240" filter="url(#f)"/>' * 5000 + "</svg>")
    converter, = wait_for(converters)
    try:
        desk.send("text", "after the picture")
        desk.do("put/a", "1")
        assert readings(daemon)["a"].value == "1" and daemon.names() == []
    finally:
        os.kill(converter, signal.SIGKILL)
    wait_for(lambda: daemon.names() == ["mqtt-text"])
    wait_for(lambda: "SVG" in desk.errors()[-1]["error"])


def test_the_manuals_sensors_show_with_no_script(daemon, broker):
    command, = re.findall(r"(?m)^triplane-mqtt --broker \S+ +(--map .*)", MANUAL)
    desk = Desk(broker, daemon, *shlex.split(command))

    def values(topic, payload):
        broker.publish(topic, payload)
        desk.wait()
        return {name: reading.value for name, reading in readings(daemon).items()}

    values("zigbee2mqtt/living", {"battery": 97, "humidity": 48.2, "temperature": 21.53})
    assert values("tele/plug/SENSOR", {"Time": "", "ENERGY": {"Total": 1.5, "Power": 45}}) == {
        "Living room": "21.53", "Humidity": "48.2", "Washer": "45"}
    room, washer = readings(daemon)["Living room"], readings(daemon)["Washer"]
    assert (room.unit, room.icon, room.stale_ms) == ("°C", "thermometer", 3600000)
    assert (washer.unit, washer.icon, washer.style) == ("W", "", 3)
    assert values("zigbee2mqtt/living", {"humidity": None}) == {
        "Living room": "21.53", "Humidity": "", "Washer": "45"}


def test_a_missing_field_is_no_value_and_is_reported_once(daemon, broker):
    desk = Desk(broker, daemon, "--map", "a=tele/SENSOR#DS18B20.Temperature")
    for payload in {"DS18B20": {"Temperature": 4}}, {"Time": 1}, {"Time": 2}:
        broker.publish("tele/SENSOR", payload)
    wait_for(desk.errors)
    desk.wait()
    assert readings(daemon)["a"].value == ""
    assert [error["error"] for error in desk.errors()[:-1]] == [
        "no value for 'a': there is no such field as 'DS18B20.Temperature'; it has Time"]


def test_a_bar_with_no_value_shows_none(daemon, desk):
    empty, full = picture_of(daemon, "bar unavailable"), picture_of(daemon, "bar 80")
    assert empty.ink() < full.ink()
    for word in "unavailable", "nan", "null", "unknown", {"value": None}, '{"value": NaN}':
        desk.do("bar", "80")
        assert daemon.glass() == full
        desk.do("bar", word)
        assert daemon.glass() == empty, word


def test_a_word_that_is_no_number_is_refused_and_ends_the_old_value(daemon, desk):
    empty = picture_of(daemon, "bar unavailable --label Tank")
    assert "error" in desk.refusal("bar/b", "error")
    desk.do("remove", "other")
    assert daemon.names() == []
    desk.do("bar/b", {"value": 80, "label": "Tank"})
    assert "error" in desk.refusal("bar/b", {"value": "error", "label": "Tank"})
    wait_for(lambda: daemon.glass() == empty)


def test_the_home_assistant_example_survives_an_unavailable_sensor(daemon, desk):
    path, payload = re.search(r"topic: triplane/kitchen/(.*)\n.*\n +payload: >-\n((?: .*\n)+)",
                              MANUAL).groups()
    for state, value in ("80", "80"), ("unavailable", ""), ('a "b"', 'a "b"'), ("unknown", ""):
        desk.do(path, jinja2.Template(payload).render(states=lambda _: state))
        assert [reading.value for reading in readings(daemon).values()] == [value]


def test_a_graph_remembers_its_values_and_members(daemon, desk):
    expected = picture_of(daemon, "graph --label Load --unit W --points 8 --size 200x90 10",
                          "graph unavailable", "graph 30", "graph --style line 2000")
    alone = picture_of(daemon, "graph 7")
    desk.send("graph/g", {"value": "10 W", "label": "Load", "points": 8, "size": "200x90"})
    desk.do("graph/g", "unavailable")
    desk.restart(daemon)
    desk.send("graph/g", "30")
    assert "°C" in desk.refusal("graph/g", "5°C")
    assert "shorten" in desk.refusal("graph/g", {"value": 1, "label": "x" * 2000})
    desk.do("graph/g", {"value": "2 kW", "style": "line"})
    assert daemon.glass() == expected and daemon.names() == ["mqtt-g"]
    desk.do("graph/g", {"value": 7, "reset": True})
    assert daemon.glass() == alone


def test_the_histories_of_release_1_1_go_on(daemon, broker):
    def store(name, kind):
        client = daemon.connect()
        client.block(1, 60, 150, 200, 90, name)
        stored = SOURCE / f"tests/e2e/stored/annotation-1.1-{kind}"
        client.send("annotate", 1, stored.read_bytes())
        client.commit()

    expected = picture_of(daemon, "graph 10W --label Load --points 8 --size 200x90 --at bottom "
                          "--font-size 12 --border", "graph unavailable", "graph 30", "graph 2kW")
    store("graph", "graph")
    daemon.triplane("graph", "2kW")
    assert daemon.glass() == expected
    daemon.triplane("remove", "graph")
    store("mqtt-g", "mqtt-graph")
    store("mqtt-b", "mqtt-bar")
    before = daemon.glass()
    broker.publish("triplane/desk/graph/g", "30", retain=True)
    broker.publish("triplane/desk/bar/b", {"value": 80, "stale": "1h"}, retain=True)
    desk = Desk(broker, daemon)
    desk.wait()
    assert daemon.glass() == before
    desk.send("bar/b", "")
    desk.do("graph/g", "2 kW")
    assert daemon.glass() == expected


def test_a_long_value_is_cut_between_characters(daemon, desk):
    desk.do("put/a", "x" * 1022 + "世界")
    assert readings(daemon)["a"].value == "x" * 1022
