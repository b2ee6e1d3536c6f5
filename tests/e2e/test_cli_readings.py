"""triplane put, readings, drop and contrast."""
import os
import re
import subprocess

from harness import PATIENCE, wait_for

SHOWS_READINGS = 64 | 128


def readings(daemon):
    return {reading["name"]: reading for reading in daemon.json("readings")["readings"]}


def test_put_remembers_its_options_through_a_restart(daemon):
    daemon.triplane("put", "Living room", "21.3°C", "--icon", "thermometer", "--stale", "10m",
                    "--label", "\033[1mRoom\033[0m", "--as", "graph", "--min=-5", "--screen=s")
    daemon.triplane("put", "Living room", "unavailable")
    daemon.restart()
    daemon.triplane("put", "Living room", "-2,5", "°C")
    reading = readings(daemon)["Living room"]
    assert reading.pop("age_ms") < PATIENCE * 1000
    assert reading == {
        "name": "Living room", "value": "-2,5 °C", "number": -2.5, "stale": False, "label": "Room",
        "unit": None, "icon": "thermometer", "as": "graph", "min": -5, "max": None, "screen": "s",
        "stale_ms": 600_000, "owner": f"uid:{os.getuid()}", "history": [21.3, None, -2.5],
        "shown": "-2,5°C", "level": "ok", "no_label": False,
        **dict.fromkeys("multiply decimals words warn critical span_ms ttl_ms".split())}
    daemon.triplane("put", "Living room", "--icon=", "--label=", "--min", "auto", "--stale", "0")
    changed = readings(daemon)["Living room"]
    assert [changed[key] for key in ("value", "icon", "label", "min", "stale_ms")] == [
        "-2,5 °C", None, None, None, None]


def test_a_value_is_plain_text(daemon):
    for given, value in [(" \033[32mOK\033[0m\tso\nfar\u202e\n", "OK\tso\nfar"), ("", None),
                         ("ж" * 600, "ж" * 510 + "…")]:
        daemon.triplane("put", "A", given)
        assert readings(daemon)["A"]["value"] == value


def test_the_table_has_values_and_ages(daemon):
    assert daemon.triplane("readings").stdout == ""
    daemon.triplane("put", "Power", "230", "--unit", "W", "--screen", "house")
    daemon.triplane("put", "温度", "nan", "--stale", "1ms")
    wait_for(lambda: readings(daemon)["温度"]["stale"])
    assert re.fullmatch(r"NAME   VALUE  SCREEN  OWNER +AGE\n"
                        r"Power  230 W  house   uid:\d+ +\d+s\n"
                        r"温度   --     -       uid:\d+ +\d+s, stale\n",
                        daemon.triplane("readings").stdout)


def test_put_follows_a_stream_through_a_restart(daemon):
    put = daemon.spawn("triplane", "put", "Load", "-", "--unit", "%", stdin=subprocess.PIPE,
                       bufsize=0)
    wait_for(lambda: readings(daemon))
    put.process.stdin.write(b"1\r\n2\n")
    wait_for(lambda: readings(daemon)["Load"]["history"] == [1, 2])
    # Now the stream has its answer, and will not send 2 as a new value again.
    daemon.glass()
    daemon.stop()
    put.process.stdin.write(b"3\n")
    daemon.start()
    wait_for(lambda: readings(daemon)["Load"]["history"] == [1, 2, 3])
    put.process.stdin.write(b"\xff\n4")
    put.process.stdin.close()
    assert put.process.wait(PATIENCE) == 1 and "line 4: " in put.log()
    assert readings(daemon)["Load"]["history"] == [1, 2, 3, None, 4]
    daemon.triplane("put", "Load", "-", input="")
    assert readings(daemon)["Load"]["value"] is None


def test_a_value_that_went_stale_while_the_daemon_was_away_is_not_sent_as_fresh(daemon):
    put = daemon.spawn("triplane", "put", "Load", "-", "--stale", "1ms", stdin=subprocess.PIPE,
                       bufsize=0)
    put.process.stdin.write(b"1\n")
    wait_for(lambda: readings(daemon).get("Load", {}).get("history") == [1])
    daemon.stop()
    put.process.stdin.write(b"2\n\xff\n3\n")
    put.wait_for_log("line 3")
    daemon.start()
    wait_for(lambda: readings(daemon)["Load"]["value"] is None)


def test_an_empty_line_is_no_value_unless_it_only_ends_the_input(daemon):
    (daemon.folder / "song").write_text("Song\n\n")
    daemon.run("sh", "-c", "triplane put Playing - <song")
    assert readings(daemon)["Playing"]["value"] == "Song"
    put = daemon.spawn("triplane", "put", "Playing", "-", stdin=subprocess.PIPE, bufsize=0)
    put.process.stdin.write(b"\n")
    wait_for(lambda: readings(daemon)["Playing"]["value"] is None)


def test_put_says_how_to_show_readings_if_nothing_does(daemon):
    assert "triplane-tiles" in daemon.triplane("put", "A", "1").stderr
    assert daemon.triplane("batch", input="put A 2\nput B 3\n").stderr.count("no program") == 1
    daemon.connect().ask("subscribe", SHOWS_READINGS)
    assert daemon.triplane("put", "A", "4").stderr == ""


def test_readings_change_together_or_not_at_all(daemon):
    listed = daemon.triplane("batch", input="put A 1\nput B two words\nput C 3\ncommit\nreadings\n")
    assert "two words" in listed.stdout
    for words, script in (["drop", "A", "ghost"], ""), (["batch"], "drop A\nput B 5\ndrop ghost"):
        result = daemon.triplane(*words, input=script, check=False)
        assert result.returncode == 1 and "ghost" in result.stderr
        assert [item["value"] for item in readings(daemon).values()] == ["1", "two words", "3"]
    daemon.triplane("drop", "B")
    assert list(readings(daemon)) == ["A", "C"]
    daemon.triplane("drop", "--all")
    assert not readings(daemon)


def test_wrong_usage_changes_nothing(daemon):
    for line in ("put A", "put A 1 --min 5 --max 5", "put A 1 --as pie", "drop", "contrast 101",
                 "contrast dark"):
        assert daemon.triplane(*line.split(), check=False).returncode == 2, line
    assert not readings(daemon)


def test_contrast_names_the_potentiometer_where_one_sets_it(daemon):
    result = daemon.triplane("contrast", "50%", check=False)
    assert result.returncode == 1 and "potentiometer" in result.stderr


def test_contrast_reaches_an_oled(start_daemon):
    daemon = start_daemon("--panel", "ssd1306:128x64")
    daemon.triplane("contrast", "12,4%")
    assert daemon.stats()["contrast"] == 12
    daemon.triplane("batch", input="contrast default")
    assert "contrast" not in daemon.stats()
