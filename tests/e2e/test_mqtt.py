"""What messages do to a panel, and what triplane-mqtt publishes."""
import base64
import io
import json
import re

import jinja2
import pytest
from PIL import Image

from broker import Desk, needs_bridge, readings
from broker import broker_fixture, desk_fixture  # noqa: F401
from devices import KEY_ENTER, start_with_pad
from harness import SOURCE, wait_for

pytestmark = needs_bridge


def test_widgets_are_those_of_the_command_line(daemon, desk):
    for path, payload, command in [
        ("text", "Grüße\r\n世界\n", ["text", "Grüße\n世界"]),
        ("text/a", {"text": "one\nand two", "at": "bottom-right", "size": [200, 50],
                    "inverse": True, "font": "fixed"},
         "text --at bottom-right --size 200x50 --inverse --font fixed".split() + ["one\nand two"]),
        ("bar", "42%", ["bar", "42"]),
        ("bar/t", {"value": 21.5, "min": -10, "max": 40, "unit": "°C", "label": "Out"},
         "bar 21.5 --min -10 --max 40 --unit °C --label Out".split()),
        ("bar", "21.5°C", ["bar", "21.5°C"]),
        ("graph", {"value": 3, "label": "L", "style": "bars", "points": 9, "size": "200x90"},
         "graph 3 --label L --style bars --points 9 --size 200x90".split()),
        ("text", "\033[32mOK\033[0m\n", ["text", "OK"]),
        ("bar", {"value": 5, "label": "\033[1;32mOK\033[m"}, "bar 5 --label OK".split()),
        ("notify", {"text": "\033[31mRing\033[0m", "title": "\033[1mDoor", "ttl": "1h"},
         "notify Ring --title Door --ttl 1h".split()),
        ("notify", {"text": "Ring", "title": "Door", "ttl": "1h"},
         "notify Ring --title Door --ttl 1h".split()),
    ]:
        daemon.triplane(*command)
        expected = daemon.glass()
        daemon.triplane("remove", "--all")
        desk.do(path, payload)
        assert daemon.glass() == expected and expected.ink() > 30, command
        desk.do("remove", {"all": True})
        assert daemon.names() == []


def test_properties_reach_the_surface(daemon, desk):
    desk.do("text/a", {"text": "x", "z": -4, "blend": "xor", "blink": True, "ttl": 600,
                       "screen": "s", "priority": "foreground", "dwell": 3})
    scene = daemon.json("list")
    (surface,), (screen,) = scene["surfaces"], scene["screens"]
    assert [surface[key] for key in ("name", "z", "blend", "blink", "screen")] == [
        "mqtt-a", -4, "xor", True, "s"]
    assert 0 < surface["ttl_ms"] <= 600000
    assert (screen["priority"], screen["dwell_ms"]) == (160, 3000)


def test_an_image_is_shown_pixel_for_pixel(daemon, desk):
    image, png = Image.effect_mandelbrot((101, 70), (-2, -1, 1, 1), 20).convert("1"), io.BytesIO()
    image.save(png, "png")
    text = base64.encodebytes(png.getvalue()).decode()
    for payload, x in (png.getvalue(), 0), ({"image": text, "at": [9, 0]}, 9), (text, 0):
        desk.do("image", payload)
        assert daemon.glass().crop(x, 0, 101, 70).image() == image


def test_notices_queue_and_only_the_bridges_surfaces_are_removed(daemon, desk):
    daemon.triplane("text", "not the bridge's")
    desk.send("text", "a")
    desk.send("bar/b", "1")
    desk.send("notify", {"text": "first", "ttl": 600})
    desk.do("notify", {"text": "second", "urgent": True, "ttl": 600})
    notices = [item for item in daemon.json("list")["surfaces"] if item["queue"]]
    assert [(item["queue"], item["shown"]) for item in notices] == [(100, False), (200, True)]
    desk.send("remove", "notify")
    desk.do("remove", "text")
    assert daemon.names() == ["text", "mqtt-b"]
    desk.do("bar/b", "")
    assert daemon.names() == ["text"]


def test_a_long_notice_has_pages_which_go_with_it(start_daemon, broker):
    daemon = start_daemon("--panel", "sed1335:128x64")
    desk, long = Desk(broker, daemon), {"text": "many words " * 43, "ttl": "1h"}
    desk.do("notify/a", long)
    assert daemon.names()[:3] == ["mqtt-a", "mqtt-a page 2", "mqtt-a page 3"]
    desk.do("notify/a", {"text": "short", "ttl": "1h"})
    assert daemon.names() == ["mqtt-a"]
    desk.do("notify/a", long)
    desk.do("notify/a", "")
    desk.do("notify", long)
    assert len(daemon.names()) > 2
    desk.do("remove", "notify")
    assert daemon.names() == []


def test_screens_the_backlight_and_power_are_set_and_reported(daemon, desk):
    daemon.triplane("text", "--screen", "one", "--dwell", "1h", "1")
    desk.send("text", {"text": 2, "screen": "two", "dwell": "1h"})
    for path, payload, *values in [
        ("screen", "two", "two", "two", True, True),
        ("screen", "previous", "one", "one", True, True),
        ("backlight", "OFF", "one", "one", False, True),
        ("screen", "auto", "one", None, False, True),
        ("power", "off", "one", None, False, False),
        ("power", {"state": True}, "one", None, False, True),
    ]:
        desk.send(path, payload)
        state = dict(zip(["screen", "pinned", "backlight", "power"], values))
        wait_for(lambda: desk.state() == state, state)
    assert "potentiometer" in desk.refusal("contrast", "50")


def test_keys_and_touches_are_published(start_daemon, broker):
    def heard(topic):
        return [json.loads(text) for text in broker.heard(f"triplane/{topic}")]

    daemon, pad = start_with_pad(start_daemon)
    broker.bridge(daemon, "--no-input", id="no-input")
    broker.bridge(daemon)
    daemon.triplane("text", "--screen", "news", "x")
    for value in 1, 2, 0:
        pad.key(KEY_ENTER, value)
    pad.touch(40, 30)
    pad.touch(90, 60)
    pad.lift()
    wait_for(lambda: len(heard("desk/touch")) == 2)
    assert heard("desk/key") == [
        {"event_type": type, "key": "KEY_ENTER", "code": KEY_ENTER, "screen": "news"}
        for type in ("down", "repeat", "up")]
    assert heard("desk/touch") == [{"event_type": "down", "x": 40, "y": 30},
                                   {"event_type": "up", "x": 90, "y": 60}]
    broker.publish("triplane/all/end", "")
    wait_for(lambda: heard("no-input/status") and heard("desk/status"))
    assert len(heard("desk/status")) == 1
    assert not heard("no-input/key") + heard("no-input/touch")


def test_a_bad_message_gets_an_error_and_changes_nothing(start_daemon, broker):
    daemon = start_daemon("--set", "limits.client_surfaces=3")
    desk = Desk(broker, daemon)
    desk.do("text/a", "good")
    before = daemon.glass()
    Image.new("1", (8, 8)).save(daemon.folder / "secret.png")
    for path, payload, words in [
        ("text/a", b"caf\xe9", "UTF-8"),
        ("text/a", '{"text": "a\033', "not JSON"),
        ("text/a", {"text": "x", "font": "../../x"}, "font"),
        ("notify/a", "x" * 5000, "limits.text"),
        *[("text/a", {"text": "x", "size": "9000x9000"}, "8192")] * 4,
        *[("bar/a", {"value": 1, "font": "absent", "size": "99x40"}, "absent")] * 4,
        ("image/a", str(daemon.folder / "secret.png"), "not its name"),
        ("image/a", b"\x89PNG\r\n\x1a\n\0\0", "PNG"),
        ("screen", "absent", "absent"),
    ]:
        assert words in desk.refusal(path, payload)
    assert daemon.glass() == before and daemon.names() == ["mqtt-a"]
    assert "\033" not in desk.bridge.log()
    desk.do("text/b", "still works")
    assert daemon.names() == ["mqtt-a", "mqtt-b"]
    assert "the most is" in desk.refusal("image/a", bytes((4 << 20) + 1))


def hold_notices_back(daemon):
    """Adds one surface. The time of a notice does not run while it waits behind that."""
    daemon.triplane("notify", "--urgent", "--ttl", "1h", "x")


def configs(broker):
    return {topic: json.loads(payload) for topic, payload in broker.retained().items()
            if topic.startswith("homeassistant/") and payload}


def topic_of(config, key):
    return config[key].replace("~", config["~"])


def operate(broker, config, value):
    """Does what Home Assistant does when an entity is given a value."""
    template = jinja2.Template(config.get("command_template", "{{ value }}"))
    broker.publish(topic_of(config, "command_topic"), template.render(value=value))


def state_of(broker, config):
    template = jinja2.Template(config["value_template"], undefined=jinja2.StrictUndefined)
    return template.render(
        value_json=json.loads(broker.retained()[topic_of(config, "state_topic")]))


def test_discovery_is_as_home_assistant_documents_it(daemon, broker, desk):
    required = {"notify": {"command_topic"}, "text": {"command_topic"},
                "switch": {"command_topic"}, "select": {"command_topic", "options"},
                "event": {"state_topic", "event_types"}}

    hold_notices_back(daemon)
    assert len({config["unique_id"] for config in configs(broker).values()}) == 7
    for topic, config in configs(broker).items():
        component = re.fullmatch(r"homeassistant/(\w+)/[\w-]+/[\w-]+/config", topic, re.ASCII)[1]
        assert required[component] <= config.keys()
        assert config["device"]["identifiers"] == ["triplane/desk"] and config["origin"]["name"]
        assert broker.retained()[topic_of(config, "availability_topic")] == b"online"
        if component in ("notify", "text"):
            operate(broker, config, '{"not JSON')
        for value in ("OFF", "ON") if component == "switch" else ():
            operate(broker, config, value)
            wait_for(lambda: state_of(broker, config) == value)
    wait_for(lambda: len(daemon.names()) == 3)

    desk.bridge.stop()
    broker.wait_until("desk", "offline")
    Desk(broker, daemon, "--no-input")
    assert len(configs(broker)) == 5


def test_contrast_is_offered_where_the_panel_has_it(start_daemon, broker):
    daemon = start_daemon("--panel", "ssd1306:128x64")
    desk = Desk(broker, daemon)
    number = configs(broker)["homeassistant/number/triplane-desk/contrast/config"]
    assert (number["min"], number["max"], state_of(broker, number)) == (0, 100, "None")
    for value, percent in (0, 0), (40.0, 40), ("75%", 75), ("default", None):
        operate(broker, number, value)
        wait_for(lambda: state_of(broker, number) == str(percent), value)
        assert daemon.stats().get("contrast") == percent
    assert not desk.errors()


def test_home_assistant_can_pin_a_screen_of_any_name(daemon, broker, desk):
    names = ["next", "Previous", "Auto", "{a}", " b ", "c" * 128]
    for name in names:
        daemon.triplane("text", "--name", name, "--screen", name, "x")
    topic = "homeassistant/select/triplane-desk/screen/config"
    wait_for(lambda: sorted(configs(broker)[topic]["options"]) == sorted(["auto", *names]))
    select = configs(broker)[topic]
    for name in [*names, "auto"]:
        operate(broker, select, name)
        wait_for(lambda: state_of(broker, select) == name, name)
    assert desk.state()["pinned"] is None


def test_panels_with_one_id_and_different_prefixes_are_different_devices(daemon, broker):
    old = "homeassistant/text/triplane-desk/{}/config"
    broker.publish(old.format("own"), {"~": "a/b/desk"}, retain=True)
    Desk(broker, daemon)
    prefixes = ["triplane", "a/b", "a_b"]
    for prefix in prefixes[1:]:
        broker.bridge(daemon, "--prefix", prefix, wait=False)
    wait_for(lambda: sorted(config["~"] for config in configs(broker).values())
             == sorted(f"{prefix}/desk" for prefix in prefixes * 7) and
             old.format("own") not in configs(broker))
    assert configs(broker)[old.format("text")]["~"] == "triplane/desk"
    assert len({config["device"]["identifiers"][0] for config in configs(broker).values()}) == 3
    assert not broker.heard("a/b/desk/status")


def test_another_prefix_and_no_discovery(daemon, broker):
    broker.publish("home/lcd/desk/text", "x", retain=True)
    broker.bridge(daemon, "--prefix", "home/lcd", "--no-discovery", wait=False)
    wait_for(lambda: daemon.names() and "home/lcd/desk/availability" in broker.retained())
    assert {topic.split("/")[0] for topic in broker.retained()} == {"ready", "home"}


def test_the_manuals_examples_are_accepted(daemon, broker):
    broker.bridge(daemon, "--group", "downstairs", id="kitchen")
    hold_notices_back(daemon)
    Image.new("1", (8, 8)).save(daemon.folder / "logo.png")
    manual = (SOURCE / "docs/mqtt.md").read_text().replace("\\\n", "")
    examples = re.findall(r"^mosquitto_pub -h \S+ (.*)", manual, re.MULTILINE)
    for example in examples:
        daemon.run("sh", "-c", f"mosquitto_pub {' '.join(broker.client)} -q 1 {example}")
    broker.publish("triplane/kitchen/end", "")
    error, = wait_for(lambda: broker.heard("triplane/kitchen/status"))
    assert "no topic 'end'" in error
    assert len(daemon.names() + list(readings(daemon))) - 1 == len(examples) > 3


@pytest.mark.parametrize("arguments, status, words", [
    (["--password", "hunter2"], 2, "--password-file"),
    (["--broker", "mqtt://me:hunter2@127.0.0.1"], 2, "--password-file"),
    (["--id", "a/b"], 2, "letters, digits"),
    (["--group", "all"], 2, "every panel"),
    (["--prefix", "a/#"], 2, "no + or #"),
    (["--password-file", "triplane.conf"], 2, "needs --user"),
    (["--user", "me", "--password-file", "triplane.conf"], 1, "is empty"),
    (["--user", "me", "--password-file", "absent"], 1, "absent: No such file"),
    (["--map", "topic"], 2, "NAME=TOPIC#FIELD"),
    (["--map", "a=sensors/#"], 2, "wildcard"),
    (["--map", "a=b", "--map", "a=c"], 2, "two readings are named 'a'"),
    (["--unit", "W", "--map", "a=b"], 2, "go after its --map"),
    (["--map", "a=b", "--min", "2", "--max", "1"], 2, "--min below --max"),
    (["--ca-file", "absent"], 1, "absent: No such file"),
])
def test_wrong_options_are_explained(daemon, broker, arguments, status, words):
    result = daemon.run("triplane-mqtt", "--broker", broker.address, "--id", "desk", *arguments,
                        check=False)
    assert result.returncode == status
    assert words in result.stderr and "hunter2" not in result.stderr
