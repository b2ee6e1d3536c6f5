"""A reading says what it means, and a client of release 1.1 is still told nothing false."""
import dataclasses
import math
import time

import pytest

import triplane
from harness import wait_for

DETAILS = {"multiply": 0.001, "decimals": 1, "words": "0=Off", "warn": "above 40",
           "critical": "80, failed", "span": 3600}


@pytest.fixture
def panel(daemon):
    panel = triplane.connect(daemon.socket)
    yield panel
    panel.close()


def put(panel, *values, **options):
    """Commits each value by itself, and returns the reading."""
    for value in values or [...]:
        panel.put("x", value, **options)
        panel.commit()
    return panel.readings(history=True)[-1]


def only_reading(daemon):
    with triplane.connect(daemon.socket) as panel:
        reading, = panel.readings(history=True)
    return reading


def test_details_are_remembered_stored_and_unset(daemon, panel):
    put(panel, 1, unit="°C", level="warning", no_label=True, ttl=3600, **DETAILS)
    assert put(panel, 85312).alarm_count == 1
    reading = only_reading(daemon.restart())
    assert {option: getattr(reading, option) for option in DETAILS} == DETAILS
    assert (reading.value, reading.shown, reading.level) == ("85312", "85.3°C", "critical")
    assert (reading.given_level, reading.no_label, reading.alarm) == ("warning", True, True)
    assert reading.alarm_age is None and 3000 < reading.ttl < 3600

    with triplane.connect(daemon.socket) as again:
        assert put(again, 86000).alarm_count == 0
        reading = put(again, label="X", multiply=0, decimals="auto", words="", warn="", critical="",
                      level="ok", span=0, ttl=0)
    assert (reading.shown, reading.level, reading.history) == ("86000°C", "ok", (86000,))
    assert not (reading.no_label or reading.ttl or reading.span or reading.alarm)


@pytest.mark.parametrize("values, options, history", [
    (["60mph", "97kph"], {}, [97]),
    (["500cm3", "2m3"], {}, [0.0005, 2]),
    (["950M", "1.1G"], {}, [0.95, 1.1]),
    (["512Mi", "1.1Gi"], {}, [0.5, 1.1]),
    (["950", "1.1K", "900"], {}, [950, 1100, 900]),
    (["900", "1.2 kW", "800"], {"unit": "W"}, [900, 1200, 800]),
    (["600", "25%"], {"unit": "litres"}, [25]),
    (["temp=60.2'C", "61°C"], {}, [60.2, 61]),
    (["900M/2G", "1.1/2G"], {}, [0.9, 1.1]),
    (["on", "off"], {"words": "on=1, off=0"}, [1, 0]),
    (["90", "2m"], {"style": "duration"}, [90, 120]),
    (["215", "220"], {"multiply": 0.1}, [21.5, 22])])
def test_a_history_is_in_one_unit(panel, values, options, history):
    assert put(panel, *values, **options).history == pytest.approx(history)


@pytest.mark.parametrize("first, second, history", [("900 W", "1.2", [0.9, 1.2]),
                                                    ("900", "950", [900, 950])])
def test_a_new_unit_renames_only_numbers_that_had_none(panel, first, second, history):
    put(panel, first, unit="W")
    put(panel, unit="kW")
    assert put(panel, second).history == pytest.approx(history)


@pytest.mark.parametrize("value, options, plain, style", [
    ("48312", {"multiply": 0.001, "unit": "°C", "style": "graph"}, "48.31", 3),
    ("1200000", {"multiply": 8, "unit": "bit/s"}, "9600000", 0),
    ("0.736 V", {"decimals": 1}, "0.7 V", 0),
    ("1", {"words": "1=Open", "max": 1}, "Open", 1),
    ("3/5", {"style": "bar"}, "3/5", 1),
    ("temp=60.2'C", {"max": 85}, "60.2°C", 0),
    ("1'234.567890123", {}, "1234.57", 0),
    ("１２.３４５ W", {}, "12.345 W", 0),
    ("1,234.56", {}, "1,234.56", 0),
    ("a\tb\nc", {"style": "list"}, "a b c", 1),
    ("273600", {"style": "duration"}, "3d 4h", 1),
    ("2026-03-03 14:05:09", {"style": "age"}, "2026-03-03 14:05", 1),
    ("5", {"span": 60}, "5", 3),
    ("Infinity", {"style": "text"}, "Infinity", 1)])
def test_an_old_client_gets_a_true_value_in_a_style_that_it_knows(daemon, panel, value, options,
                                                                  plain, style):
    put(panel, value, **options)
    old, = daemon.connect().readings()
    assert (old.value, old.style) == (plain, style)
    new = only_reading(daemon.restart())
    assert (new.value, new.style) == (value, options.get("style", "auto"))


def test_a_value_keeps_the_age_that_it_came_with(panel):
    old = put(panel, 5, age=600, stale=300)
    assert old.is_stale and old.level == "warning" and old.age >= 600
    older = put(panel, 5, age=700, repeated=True)
    assert older.history == (5,) and older.age >= 700
    assert not put(panel, 5, age=10, repeated=True).is_stale
    assert put(panel, 6).age < 300


def test_time_alone_drops_a_reading_and_makes_an_age_critical(daemon, panel):
    panel.put("alert", "firing", ttl=0.2)
    put(panel, time.time() - 3599.7, style="age", critical="above 1h")
    panel.subscribe(readings=True)
    while [(each.name, each.alarm_count) for each in panel.readings()] != [("x", 1)]:
        assert next(panel.events(60)) == triplane.ReadingsChanged()


def test_a_span_has_a_gap_for_the_time_that_the_daemon_was_stopped(daemon, panel):
    put(panel, 5, span=64, age=10)
    daemon.stop()
    time.sleep(0.5)
    daemon.start()
    history = wait_for(lambda: (numbers := only_reading(daemon).history)[-1] == 5 and numbers)
    marks = "".join("_" if number is None else "5" for number in history).lstrip("_")
    assert len(history) == 320 and marks.startswith("5" * 50) and "5__" in marks


def test_a_reading_can_go_last_with_its_history(daemon, panel):
    put(panel, 1, 2)
    client = daemon.connect()
    client.put("y", "1")
    client.send("put_details", "x", 1 << 20)
    client.commit()
    assert [(each.name, each.history) for each in daemon.restart().connect().readings()] == [
        ("y", [1]), ("x", [1, 2])]


def test_a_draw_only_owner_raises_no_alarm(start_daemon):
    daemon = start_daemon("--tcp", "127.0.0.1:0", "--set", "access.draw_only=tcp")
    with triplane.connect(daemon.tcp[0]) as guest:
        reading = put(guest, 90, critical=80)
    assert (reading.level, reading.alarm, reading.alarm_count) == ("critical", False, 0)


@pytest.mark.parametrize("options, words", [
    ({"warn": "over 80"}, "warning limits: 'over 80'"), ({"critical": "70,5"}, "comma between"),
    ({"words": "OL"}, "FROM=TO"), ({"words": "a=" + "b" * 511}, "512"), ({"span": 0.5}, "second"),
    ({"multiply": math.inf}, "infinity"), ({"age": 5}, "with a value"), ({"decimals": 10}, "0 to 9")
])
def test_a_bad_detail_is_named_and_changes_nothing(panel, options, words):
    put(panel, 1)
    with pytest.raises(triplane.InvalidError, match=words):
        put(panel, label="new", **options)
    assert panel.readings()[0].label == ""


@pytest.mark.parametrize("options", [{"warn": 70}, {"style": "age"}, {"value": "a\nb"}])
def test_python_says_when_the_daemon_is_too_old(panel, options):
    panel.info = dataclasses.replace(panel.info, details=False)
    with pytest.raises(triplane.Error, match="too old for"):
        panel.put("x", **options)
    assert (put(panel, 5).value, put(panel).shown) == ("5", "")


def test_the_manual_has_every_field_of_the_details(daemon, panel):
    put(panel, "1.5 kW", unit="W", **DETAILS)
    details = daemon.connect().ask("readings", 4)[2]
    assert (details.text, details.critical, details.span_ms) == ("1.5 kW", "80, failed", 3600000)
