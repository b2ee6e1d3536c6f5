"""What a reading means, as the command line and MQTT say it."""
import re
import shlex
import signal
import subprocess

from broker import needs_bridge
from broker import broker_fixture, desk_fixture  # noqa: F401
from harness import wait_for


def readings(daemon):
    return {reading["name"]: reading for reading in daemon.json("readings")["readings"]}


def meaning(daemon, name):
    return readings(daemon)[name]["shown"], readings(daemon)[name]["level"]


CASES = [
    ("48312", {"multiply": 0.001, "decimals": 1, "unit": "°C", "warn": "above 45"},
     "48.3°C", "warning"),
    ("OB", {"words": "OL=Mains, OB=Battery", "critical": "OB"}, "Battery", "critical"),
    ("273600", {"as": "duration"}, "3d 4h", "ok"),
    ("a\tb\nc\td", {"as": "list", "level": "warning"}, "a\tb\nc\td", "warning"),
    ("5", {"span": "24h", "warn": 4, "critical": "below 0, above 9", "label": "", "ttl": "1h"},
     "5", "warning"),
]


@needs_bridge
def test_a_command_a_batch_and_a_message_give_the_same_reading(daemon, desk):
    script = ""
    for number, (value, options, *_) in enumerate(CASES):
        flags = [f"--{name}={text}" for name, text in options.items()]
        daemon.triplane("put", f"command{number}", value, *flags)
        quoted = value.replace("\n", "\\n")
        script += f'put batch{number} "{quoted}" {shlex.join(flags)}\n'
        desk.do(f"put/message{number}", {"value": value, **options})
    daemon.triplane("batch", input=script)
    stored = readings(daemon)
    for number, (_, _, shown, level) in enumerate(CASES):
        first, *others = [{**stored[f"{way}{number}"], "name": 0, "age_ms": 0, "history": 0,
                           "ttl_ms": bool(stored[f"{way}{number}"]["ttl_ms"])}
                          for way in ("command", "batch", "message")]
        assert (first["shown"], first["level"]) == (shown, level) and others == [first, first]
    assert (first["span_ms"], first["no_label"], first["ttl_ms"]) == (86_400_000, True, True)
    desk.do("put/message4", {"span": None, "warn": None, "label": None})
    assert [readings(daemon)["message4"][key] for key in ("span_ms", "level", "no_label")] == [
        None, "ok", False]


def test_options_are_remembered_until_they_are_given_empty(daemon):
    daemon.triplane("put", "T", "--multiply", "2", "--decimals", "2", "--critical", "50",
                    "--level", "warning", "--words", "off=Idle", "--span", "1h")
    daemon.triplane("put", "T", "30.1")
    assert meaning(daemon, "T") == ("60.20", "critical")
    assert re.search(r"T +60\.20 .*, critical\n", daemon.triplane("readings").stdout)
    for name in "multiply", "decimals", "critical", "level", "words", "span":
        daemon.triplane("put", "T", f"--{name}", "")
    assert meaning(daemon, "T") == ("30.1", "ok")
    assert not readings(daemon)["T"]["words"] and not readings(daemon)["T"]["span_ms"]


def test_a_limit_with_no_unit_keeps_that_of_its_first_number(daemon):
    def levels(name, limit, *values):
        found = []
        for value in values:
            daemon.triplane("put", name, value, "--critical", limit)
            found.append(meaning(daemon, name)[1])
        return found

    assert levels("Logs", 1000, "950 MB", "1.1 GB", "0.9 GB") == ["ok", "critical", "ok"]
    daemon.restart()
    assert levels("Logs", 1000, "1.2 GB") == ["critical"] and levels("Logs", 2, "1.2 GB") == ["ok"]
    assert levels("Load", 3000, "1.2 kW", "3500 W") == ["ok", "warning"]
    daemon.triplane("put", "Free", "900 MB")
    daemon.triplane("put", "Free", "--warn", "below 500")
    daemon.triplane("put", "Free", "1.1 GB")
    assert meaning(daemon, "Free") == ("1.1 GB", "ok")


def test_a_mistake_in_an_option_is_wrong_usage(daemon):
    for option in ("multiply=x", "decimals=10", "words=OL", "warn=>80", "critical=above x",
                   "warn=above", "level=bad", "span=10ms"):
        result = daemon.triplane("put", "A", "1", f"--{option}", check=False)
        assert result.returncode == 2 and f"--{option.split('=')[0]}: " in result.stderr, option
    assert not readings(daemon)


def test_a_list_on_standard_input_goes_up_to_an_empty_line(daemon):
    daemon.triplane("put", "Top", "-", "--as", "list", input="old\n\n12:04\tLeeds\r\n12:19\tYork\n")
    assert readings(daemon)["Top"]["value"] == "12:04\tLeeds\n12:19\tYork"
    daemon.triplane("put", "Top", "-", input="a\nb\n\n")
    assert readings(daemon)["Top"]["value"] == "a\nb"
    assert len(daemon.triplane("readings").stdout.splitlines()) == 2


def test_a_stream_sends_its_value_to_a_daemon_that_has_lost_it(daemon):
    daemon.triplane("put", "Door", "closed")
    daemon.restart()
    saved = (daemon.state / "scene").read_bytes()
    put = daemon.spawn("triplane", "put", "Door", "-", "--stale", "1ms", stdin=subprocess.PIPE,
                       bufsize=0)
    put.process.stdin.write(b"OPEN\n")
    wait_for(lambda: readings(daemon)["Door"]["value"] == "OPEN")
    age_ms = readings(daemon)["Door"]["age_ms"]
    # Now the stream has its answer, and knows that the value was shown.
    daemon.glass()
    daemon.stop(signal.SIGKILL)
    (daemon.state / "scene").write_bytes(saved)
    daemon.start()
    wait_for(lambda: readings(daemon)["Door"]["value"] == "OPEN")
    assert readings(daemon)["Door"]["age_ms"] > age_ms and readings(daemon)["Door"]["stale"]
