"""The triplane program: usage, kept surfaces, screens, reports and the panel's switches."""
import fcntl
import json
import os
import pty
import re
import signal
import struct
import termios

import pytest

from devices import KEY_DOWN, start_with_pad
from harness import SOURCE, Picture, wait_for


def surface(daemon, name):
    return next(item for item in daemon.json("list")["surfaces"] if item["name"] == name)


def test_wrong_usage_is_told_apart_from_failure_without_a_daemon(daemon):
    daemon.stop()
    for line, complaint in [
        ("dance", "not a command"), ("text --colour x", "not an option"),
        ("text --at", "needs a value"), ("text --at 1 x", "not a position"),
        ("text --blend and x", "opaque|or|xor"), ("text --ttl -1 x", "--ttl"),
        ("text --json x", "does not take --json"), ("text --dwell 2 x", "add --screen"),
        ("text --native --font tiny x", "does not go with"), ("text --encoding zz x", "--encoding"),
        ("bar", "needs VALUE"), ("bar lots", "not a number"), ("bar 1 2", "too many"),
        ("bar --min 5 --max 5 5", "empty"), ("graph 1:2", "not a number"), ("remove", "--all"),
        ("screen a --auto", "only one"), ("screenshot x.gif", ".png"), ("power up", "neither"),
        ("circle 1 1 1", "batch"),
    ]:
        result = daemon.triplane(*line.split(), check=False)
        assert result.returncode == 2 and complaint in result.stderr, line
    result = daemon.triplane("text", "x", check=False)
    assert result.returncode == 1
    assert daemon.socket in result.stderr and "triplaned" in result.stderr


def test_the_manual_has_every_command_and_option(daemon):
    manual = (SOURCE / "docs/man/triplane.1.scd").read_text()
    for pattern, table in [(r'^\t\{ "([a-z-]+)"', "cli/commands.c"),
                           (r'\] = \{ "(.+?)"', "actions/options.c")]:
        names = re.findall(pattern, (SOURCE / "clients" / table).read_text(), re.MULTILINE)
        assert len(names) > 30
        assert [name for name in names if not re.search(rf"\*(--)?{name}\*", manual)] == []
    for words in ["--help"], ["graph", "--help"], ["help", "batch"]:
        assert "Examples:" in daemon.triplane(*words).stdout


def test_a_surface_is_kept_replaced_hidden_and_removed(daemon):
    daemon.triplane("text", "First")
    first = daemon.glass()
    daemon.triplane("text", "Second", "try")
    second = daemon.glass()
    assert daemon.names() == ["text"] and second.ink() > first.ink() > 0
    daemon.triplane("hide", "text")
    assert daemon.glass().ink() == 0
    daemon.triplane("show", "text")
    result = daemon.triplane("remove", "text", "ghost", check=False)
    assert result.returncode == 1 and "'ghost'" in result.stderr and daemon.glass() == second
    daemon.triplane("remove", "text")
    assert daemon.names() == []


def test_list_reports_the_options(daemon):
    name = '<b>"温" $x'
    daemon.triplane("text", "x", "--name", name, "--at=-3,50%", "--size", "25%x10", "--z", "-7",
                    "--blend", "xor", "--blink", "--screen", "s", "--priority", "foreground",
                    "--dwell", "1,5")
    assert daemon.json("list") == {
        "surfaces": [{
            "name": name, "screen": "s", "x": -3, "y": 120, "width": 80, "height": 10, "z": -7,
            "blend": "xor", "visible": True, "shown": True, "blink": True, "input": False,
            "native": False, "queue": 0, "ttl_ms": None, "owner": f"uid:{os.getuid()}",
            "client": "triplane text"}],
        "screens": [{"name": "s", "priority": 160, "dwell_ms": 1500, "shown": True,
                     "pinned": False}]}
    assert re.search(rf"{re.escape(name)} +s +-3,120 +80x10 +-7 .*shown, xor, blinking",
                     daemon.triplane("list").stdout)
    daemon.triplane("set", name, "--at", "bottom-right", "--no-blink", "--screen=", "--ttl", "1h")
    moved = surface(daemon, name)
    assert (moved["x"], moved["y"], moved["blink"], moved["screen"]) == (240, 230, False, None)
    assert 3_000_000 < moved["ttl_ms"] <= 3_600_000
    daemon.triplane("set", name, "--ttl", "20ms")
    wait_for(lambda: not daemon.names())


def test_screens_are_pinned_stepped_and_emptied(daemon):
    for name in "abc":
        daemon.triplane("text", name, "--name", name, "--screen", name, "--dwell", "1h")
    for words, shown in (["b"], "b"), (["--next"], "c"), (["--previous"], "b"):
        daemon.triplane("screen", *words)
        assert daemon.triplane("screen").stdout == shown + "\n"
    daemon.triplane("screen", "--auto")
    daemon.triplane("screen", "c", "--priority", "200")
    assert daemon.json("list")["screens"][2] == {
        "name": "c", "priority": 200, "dwell_ms": 3_600_000, "shown": True, "pinned": False}
    assert daemon.triplane("screen", "d", check=False).returncode == 1
    daemon.triplane("remove", "--all", "--screen", "c")
    assert daemon.names() == ["a", "b"]


def test_screenshots_stats_and_fonts(daemon):
    daemon.triplane("test-pattern", "--blink")
    shown = daemon.glass()
    assert shown.box() == (0, 0, 320, 240)
    for name, *options in ["a.png"], ["a.pbm", "--glass"], ["dark.png", "--dark"]:
        daemon.triplane("screenshot", name, *options)
    assert (daemon.folder / "a.pbm").read_bytes() == b"P4\n320 240\n" + shown.bits
    assert Picture.load(daemon.folder / "a.png") == shown
    assert Picture.load(daemon.folder / "dark.png").ink() == 0
    assert Picture.load(daemon.triplane("screenshot", "-", input=b"").stdout) == shown
    assert daemon.triplane("screenshot", "no/such.png", check=False).returncode == 1
    assert daemon.json("stats")["cycles"] == daemon.stats()["cycles"] > 0
    assert re.search(r"^layer1 +\S", daemon.triplane("stats").stdout, re.MULTILINE)
    assert {"name": "chinese", "sizes": [16, 24]} in daemon.json("fonts")["fonts"]


def test_the_switches_reach_the_panel(daemon):
    daemon.triplane("test-pattern")
    shown = daemon.glass()
    daemon.triplane("power", "off")
    assert daemon.glass().ink() == 0
    daemon.triplane("power", "on")
    cycles = daemon.stats()["cycles"]
    daemon.triplane("reinit")
    assert daemon.stats()["cycles"] > cycles + len(shown.bits) and daemon.glass() == shown
    lit = daemon.stats()["backlight"]
    daemon.triplane("backlight", "off")
    assert daemon.stats()["backlight"] != lit


def test_watch_prints_every_pixel_into_a_pipe(daemon):
    daemon.triplane("test-pattern")
    shown = daemon.screenshot()
    assert daemon.triplane("watch", "--once").stdout.splitlines() == [
        "".join(" ▀▄█"[shown[x, y] + 2 * shown[x, y + 1]] for x in range(320))
        for y in range(0, 240, 2)]


def test_watch_follows_a_restart_and_a_resize_and_tidies_up(daemon):
    master, slave = pty.openpty()
    os.set_blocking(master, False)
    seen = bytearray()

    def sees(text):
        try:
            seen.extend(os.read(master, 1 << 16))
        except BlockingIOError:
            pass
        return text.encode() in seen

    fcntl.ioctl(master, termios.TIOCSWINSZ, struct.pack("4H", 12, 80, 0, 0))
    watch = daemon.spawn("triplane", "watch", "--caption", "one\ntwo\a", stdout=slave)
    try:
        wait_for(lambda: sees("Reduced 7 times") and sees("\r\none\r\ntwo\\x07"))
        daemon.restart()
        daemon.triplane("batch", input="rect --fill 0 0 99 99")
        wait_for(lambda: sees("⣿⣿"))
        fcntl.ioctl(master, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
        watch.process.send_signal(signal.SIGWINCH)
        wait_for(lambda: sees("Reduced 3 times"))
        watch.process.send_signal(signal.SIGINT)
        wait_for(lambda: sees("\033[?25h\033[?1049l"))
        assert watch.process.wait() == 0

        # Six rows of caption leave too few for the picture at that size.
        daemon.spawn("triplane", "watch", "--caption", "x" * 401, stdout=slave)
        wait_for(lambda: sees("Reduced 4 times") and sees("\033[?7h\r\n" + "x" * 401))
    finally:
        os.close(master)
        os.close(slave)


@pytest.mark.parametrize("option, line", [
    ([], "screen shown menu"), (["--json"], '{"type": "screen", "screen": "menu"}')])
def test_events_go_on_after_a_restart(daemon, option, line):
    events = daemon.spawn("triplane", "events", *option)
    events.wait_for_log("screen")
    daemon.restart()
    daemon.triplane("text", "x", "--screen", "menu")
    events.wait_for_log(f"(?m)^{line}$")


def test_events_claim_keys_and_name_the_surface_under_a_touch(start_daemon):
    daemon, pad = start_with_pad(start_daemon)
    daemon.triplane("text", "On", "--name", "lamp", "--at", "10,20", "--size", "50x30",
                    "--screen", "menu", "--dwell", "1h")
    daemon.triplane("text", "x", "--screen", "other")
    events = daemon.spawn("triplane", "events", "--json", "--claim", "--screen", "menu")
    events.wait_for_log("menu")
    pad.tap(15, 26)
    pad.press(KEY_DOWN)
    events.wait_for_log(r'"up", "key".*\n')
    touch = {"type": "touch", "surface": "lamp", "x": 5, "y": 6, "panel_x": 15, "panel_y": 26}
    key = {"type": "key", "key": "KEY_DOWN", "code": KEY_DOWN}
    assert [json.loads(line) for line in events.log().splitlines()[1:]] == [
        {**event, "action": action, "screen": "menu"}
        for event in (touch, key) for action in ("down", "up")]
    assert daemon.triplane("screen").stdout == "menu\n"


def test_completion(daemon):
    def complete(line):
        *_, previous, current = line.split(" ")
        script = ('. "$0"; COMP_LINE=$1 COMP_POINT=${#1}; _triplane triplane "$2" "$3";'
                  'printf "%s\\n" "${COMPREPLY[@]}"')
        return daemon.run("bash", "-c", script, SOURCE / "clients/cli/completion/triplane", line,
                          current, previous).stdout.splitlines()

    daemon.triplane("text", "x", "--name", "a $(b)", "--screen", "menu")
    assert complete("triplane scr") == ["screen", "screenshot"]
    assert complete("triplane text --bl") == ["--blend", "--blink"]
    assert complete("triplane bar --blend ") == ["opaque", "or", "xor"]
    assert complete(f"triplane --server {daemon.socket} hide ") == [r"a\ \$\(b\)"]
    assert complete("triplane put A --level ") == ["ok", "warning", "critical"]
    assert complete("triplane put A --as d") == ["duration"]
    assert complete("triplane screen ") == ["menu"]
    daemon.triplane("put", "Living room", "21")
    assert complete("triplane drop L") == [r"Living\ room"]
