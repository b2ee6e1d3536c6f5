"""triplane-lcdproc between real clients and the daemon."""
import re
import shutil
import signal
import socket
import subprocess
import urllib.request
from pathlib import Path

import pytest

from harness import wait_for
from lcdproc import KEYS, LIKE_LCDD, Keypad, Reader, Tap, connect, start_bridge, start_client

needs_lcdproc = pytest.mark.skipif(not shutil.which("lcdproc"), reason="lcdproc is not installed")


@pytest.fixture
def reader(daemon):
    return Reader(daemon)


@pytest.fixture
def bridge(daemon, reader):
    """Its screens are the daemon's, and its grid of 64x30 starts with the cells that are read."""
    return start_bridge(daemon, "--font", "fixed:8")


def screens(daemon):
    client = daemon.connect()
    return {item.name: item for item in client.ask("list") if item.type == "screen_info"}


@pytest.mark.parametrize("panel, arguments, grid", [
    ("hs320240a", [], "wid 20 hgt 7 cellwid 16 cellhgt 32"),
    ("hs320240a", ["--font", "terminus:16"], "wid 40 hgt 15 cellwid 8 cellhgt 16"),
    ("hs320240a", ["--grid", "40x4"], "wid 40 hgt 4 cellwid 8 cellhgt 16"),
    ("hs320240a", ["--size", "50%x64"], "wid 20 hgt 4 cellwid 8 cellhgt 16"),
    ("sed1335:128x64", [], "wid 21 hgt 5 cellwid 6 cellhgt 12"),
])
def test_the_grid_follows_the_font(start_daemon, panel, arguments, grid):
    daemon = start_daemon("--panel", panel)
    greeting = connect(daemon, start_bridge(daemon, *arguments)).greeting
    assert greeting == f"connect LCDproc 0.5.9 protocol 0.3 lcd {grid}"


@pytest.mark.parametrize("arguments, status, words", [
    (["--grid", "20"], 2, "such as 20x4"),
    (["--at", "nowhere"], 2, "--at"),
    (["--font", "nonesuch"], 1, "nonesuch"),
    (["--grid", "80x25", "--font", "terminus:16"], 1, "needs 640x400 pixels"),
    (["--screen", "bad\nname"], 2, "--screen"),
])
def test_bad_options_are_explained(daemon, arguments, status, words):
    result = daemon.run("triplane-lcdproc", "--listen", "127.0.0.1:0", *arguments, check=False)
    assert result.returncode == status and words in result.stderr


def test_screens_take_turns_with_native_ones(daemon, bridge, reader):
    client = connect(daemon, bridge)
    client.show("string 1 1 bridged", screen="my/screen")
    reader.wait_for("|bridged ")
    daemon.triplane("text", "native", "--font", "fixed:8", "--screen", "native")
    client.send("screen_set my/screen -duration 1")
    client.until("ignore my/screen")
    daemon.triplane("screen", "native")
    reader.wait_for("|native ")
    client.say("screen_set my/screen -priority alert")
    reader.wait_for("|bridged ")
    assert screens(daemon)["lcdproc-my_screen"].priority == 192
    client.close()
    wait_for(lambda: list(screens(daemon)) == ["native"], "its screen to go")


def test_two_clients_may_use_one_id_and_a_screen_times_out(daemon, bridge, reader):
    first, second = connect(daemon, bridge), connect(daemon, bridge)
    first.show("string 1 1 first")
    second.show("-priority foreground", "string 1 1 second")
    assert set(screens(daemon)) == {"lcdproc-s", "lcdproc-s-2"}
    first.until("ignore s")
    second.send("screen_set s -timeout 1")
    first.until("listen s")
    assert second.say("screen_del s") == ["success", "huh? Unknown screen id"]
    reader.wait_for("|first ")


def test_a_screen_that_is_deleted_and_added_at_once_is_listened_to_again(daemon, bridge):
    client = connect(daemon, bridge)
    client.show()
    client.send("screen_del s", "screen_add s")
    assert client.until("listen s") == ["ignore s", "success", "success"]


def test_a_rectangle_has_turns_of_its_own_and_leaves_the_rest_alone(daemon):
    daemon.triplane("text", "native")
    before = daemon.glass()
    client = connect(daemon, start_bridge(daemon, "--at", "bottom-right", "--size", "160x64"))
    client.show("-duration 1", "hbar 1 4 999", screen="a")
    client.show("-duration 1", "hbar 1 4 999", screen="b")
    client.until("listen a")
    wait_for(lambda: daemon.glass().crop(160, 176, 160, 64).box() == (0, 50, 160, 62))
    assert daemon.glass().ink() == before.ink() + 160 * 12 and not screens(daemon)
    client.close()
    wait_for(lambda: daemon.glass() == before, "the rectangle to go")


def test_a_rectangle_on_a_screen_is_ignored_with_it(daemon):
    client = connect(daemon, start_bridge(daemon, "--size", "160x64", "--screen", "mine"))
    client.show("string 1 1 x")
    daemon.triplane("text", "native", "--screen", "other")
    daemon.triplane("screen", "other")
    client.until("ignore s")
    daemon.triplane("screen", "mine")
    client.until("listen s")


def test_utf8_and_latin1_in_a_command_sent_a_byte_at_a_time(daemon, bridge, reader):
    client = connect(daemon, bridge)
    client.show("string 1 1 x", "string 1 2 21\udcb0C\udce9")
    for byte in 'widget_set s 0 1 1 "21°Cé 中x"\n'.encode():
        client.socket.sendall(bytes([byte]))
    assert client.read() == "success"
    assert reader.wait_for("|21°Cé ??x ").split("|")[2].strip() == "21°Cé"


def test_things_move_and_then_the_bridge_sleeps(daemon, bridge, reader):
    def wakeups():
        status = Path(f"/proc/{bridge.process.pid}/status").read_text()
        return re.search(r"\nvoluntary_ctxt_switches:\s*(\d+)", status)[1]

    client = connect(daemon, bridge)
    client.show("scroller 1 1 4 1 h 2 abcde")
    for text in "|abcd ", "|bcde ", "|abcd ":
        reader.wait_for(text)
    client.say("widget_set s 0 1 1 4 1 h 2 end")
    reader.wait_for("|end ")

    # The turns of a second bridge measure out several ticks.
    clock = connect(daemon, start_bridge(daemon, "--size", "8x8", "--at", "bottom-right"))
    clock.show("-duration 2", screen="a")
    clock.show("-duration 2", screen="b")

    def asleep():
        before = wakeups()
        clock.until("listen a")
        clock.until("listen b")
        return wakeups() == before
    wait_for(asleep, "the bridge to sleep")


def test_the_backlight_follows_the_shown_screen_and_is_left_on(daemon, bridge):
    watcher = daemon.connect()
    watcher.send("subscribe", 1)

    def wait_for_backlight(on):
        while bool(watcher.next_event("frame").flags & 2) != on:
            pass

    client = connect(daemon, bridge)
    client.show("-backlight off")
    wait_for_backlight(False)
    client.send("screen_set s -backlight flash")
    wait_for_backlight(True)
    client.send("screen_set s -backlight off")
    wait_for_backlight(False)
    assert bridge.stop() == 0
    wait_for_backlight(True)


def test_a_client_that_never_reads_stays_and_stalls_nobody(daemon, bridge, reader):
    deaf = connect(daemon, bridge)
    deaf.show("string 1 1 start")
    # Each gets over 200 bytes of usage, so there are far more than the kernel will hold.
    deaf.send(*["screen_set"] * 100000, "widget_set s 0 1 1 heard")
    reader.wait_for("|heard ")
    assert connect(daemon, bridge).say("info")[0].startswith("Triplane")
    deaf.send("widget_set s 0 1 1 again")
    reader.wait_for("|again ")
    deaf.socket.shutdown(socket.SHUT_WR)
    replies = deaf.reader.readlines()
    assert len(replies) < 100000 and all(re.match(rb"huh.*\]\n|success\n", r) for r in set(replies))


def test_a_client_that_reads_late_misses_nothing(daemon, bridge):
    client = connect(daemon, bridge)
    client.send(*["noop"] * 10000, "x" * 9000, "bye", "noop")
    assert client.reader.read() == (b"noop complete\n" * 10000
                                    + b"huh? Line too long: the limit is 8192 bytes\n")


def test_an_http_request_is_closed(bridge):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with pytest.raises(OSError):
        opener.open(f"http://127.0.0.1:{bridge.port}/", b"hello\nscreen_add s\n")
    bridge.wait_for_log("like an HTTP request")


def test_clients_beyond_the_limit_are_refused_until_one_leaves(daemon, bridge):
    clients = [connect(daemon, bridge) for _ in range(128)]
    assert connect(daemon, bridge, hello=False).reader.read() == b""
    clients[0].send("bye")
    assert clients[0].reader.read() == b""
    assert connect(daemon, bridge).greeting.startswith("connect")


def test_no_client_takes_the_bridge_past_the_daemons_limits(start_daemon):
    daemon = start_daemon("--set", "limits.client_surfaces=3")
    client = connect(daemon, start_bridge(daemon))
    assert client.say("screen_add a", "screen_add b", "screen_add c") == [
        "success", "success", "huh? Too many screens: the limit is 2 for all clients"]
    wait_for(lambda: len(screens(daemon)) == 2)


def test_a_refused_commit_is_tried_again(start_daemon):
    daemon = start_daemon("--set", "limits.surfaces=1")
    daemon.triplane("text", "in the way")
    bridge = start_bridge(daemon)
    client = connect(daemon, bridge)
    client.send("screen_add s")
    bridge.wait_for_log("cannot draw.*limits.surfaces")
    daemon.triplane("remove", "text")
    client.until("listen s")


def test_clients_outlast_the_daemon_and_may_come_before_it(daemon, reader):
    daemon.stop()
    client = connect(daemon, start_bridge(daemon, "--font", "fixed:8"), hello=False)
    client.send("hello")
    daemon.start()
    assert "wid 64 hgt 30" in client.read()
    client.show("string 1 1 before")
    daemon.stop(signal.SIGKILL)
    client.until("ignore s")
    assert client.say("widget_set s 0 1 1 after") == ["success"]
    daemon.start()
    client.until("listen s")
    reader.wait_for("|after ")


def test_keys_are_claimed_only_while_a_client_would_get_them(daemon):
    up, scroll_up, f1 = KEYS["Up"], 177, 59
    with Keypad(daemon) as keypad:
        client = connect(daemon, start_bridge(daemon, "--server", keypad.path))
        client.say("client_add_key Up", "client_add_key -exclusively F1")
        wait_for(lambda: keypad.claimed() == {f1})
        client.show()
        keypad.press(up, scroll_up, f1)
        assert client.until("key F1") == ["key Up", "key Up"]
        client.say("screen_set s -priority hidden")
        wait_for(lambda: keypad.claimed() == {f1})
        client.close()
        wait_for(lambda: not keypad.claimed())


def test_a_menu_in_a_rectangle_has_no_keys_while_its_screen_is_not_shown(daemon):
    daemon.triplane("text", "native", "--screen", "mine")
    with Keypad(daemon) as keypad:
        bridge = start_bridge(daemon, "--server", keypad.path, "--screen", "mine")
        connect(daemon, bridge).say("client_set -name Mine", "menu_add_item {} a action A")
        keypad.press(KEYS["Escape"])
        wait_for(lambda: KEYS["Enter"] in keypad.claimed())
        daemon.triplane("text", "native", "--name", "b", "--screen", "other", "--priority", "alert")
        wait_for(lambda: not keypad.claimed())


@needs_lcdproc
def test_lcdexec_runs_what_is_chosen_in_its_menu(daemon, reader, scratch):
    (scratch / "conf").write_text(
        "[lcdexec]\nDisplayName=Jobs\nShell=/bin/sh\n[MainMenu]\nEntry=A\nEntry=B\n"
        "[A]\nDisplayName=Nothing\nExec=true\n"
        f'[B]\nDisplayName=Write\nExec="echo ran > {scratch}/result"\nFeedback=yes\n')
    with Keypad(daemon) as keypad:
        bridge = start_bridge(daemon, "--server", keypad.path, "--font", "fixed:8")
        start_client(daemon, "lcdexec", "-f", "-c", scratch / "conf", "-a", "127.0.0.1", "-p",
                     bridge.port)
        for key, text in [("Escape", "|?Jobs >"), ("Enter", "| Write"), ("Down", "|?Write"),
                          ("Enter", "finished")]:
            keypad.press(KEYS[key])
            reader.wait_for(text)
        assert (scratch / "result").read_text() == "ran\n"


@needs_lcdproc
def test_lcdproc_with_all_its_screens(daemon, reader, scratch):
    expected = {
        "C": r"Usr .*%", "P": r"0\[", "G": r"^\|   CPU:[^%]*$", "L": r"LOAD \d", "M": r"SWAP.*Totl",
        "S": r"\|1 +\d", "D": r"DISKS", "B": r"AC: ", "T": r"\|Up.*\d\d.\d\d.\d\d",
        "O": r"DATE & TIME", "U": r"UPTIME.*Linux", "K": r"\?{3}", "N": r"^[ |]*\d\d.\d\d[ |]*$",
        "A": r"LCDPROC 0", "I": r"Net Load.*DL:",
    }
    bridge = start_bridge(daemon, "--font", "fixed:8", "--grid", "20x4")
    (scratch / "conf").write_text("[lcdproc]\n[Iface]\nInterface0=lo\n")
    server = socket.create_server(("127.0.0.1", 0))
    with Tap(server, socket.create_connection(("127.0.0.1", bridge.port))) as tap:
        start_client(daemon, "lcdproc", "-f", "-c", scratch / "conf", "-s", "127.0.0.1", "-p",
                     server.getsockname()[1], *expected)
        for mode, pattern in expected.items():
            name = f"lcdproc-{mode}"
            wait_for(lambda: name in screens(daemon), name)
            daemon.triplane("screen", name)
            wait_for(lambda: re.search(pattern, reader.look(110, 104)), f"{pattern} on {name}")
        assert b"success" in tap.replies and b"huh" not in tap.replies


def test_perls_io_lcdproc(daemon, reader):
    if not shutil.which("perl") or daemon.run("perl", "-MIO::LCDproc", check=False).returncode:
        pytest.skip("libio-lcdproc-perl is not installed")
    script = """
        my $client = IO::LCDproc::Client->new(name => "perl", host => "127.0.0.1", port => shift);
        my $screen = IO::LCDproc::Screen->new(name => "screen");
        my $title = IO::LCDproc::Widget->new(name => "title", type => "title");
        my $line = IO::LCDproc::Widget->new(name => "l", align => "center", xPos => 1, yPos => 2);
        $client->add($screen);
        $screen->add($title, $line);
        $client->connect();
        $client->initialize();
        $title->set(data => "From Perl");
        $line->set(data => "centred");
        <STDIN>;
    """
    daemon.spawn("perl", "-MIO::LCDproc", "-e", script, start_bridge(daemon, *LIKE_LCDD).port,
                 stdin=subprocess.PIPE)
    reader.wait_for("|   From Perl       ?|      centred       |")
