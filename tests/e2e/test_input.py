"""Keys and touches, from a device through the daemon to its clients."""
import os
from pathlib import Path

import pytest

import lcdproc
import wire
from devices import (ABS_X, ABS_Y, BTN_TOUCH, EV_ABS, EV_KEY, EV_SYN, GET_CODES, GET_KEYS, KEY_DOWN,
                     KEY_ENTER, KEY_ESC, KEY_UP, PRELOAD, SYN_DROPPED, Pad, bits, start_with_pad)
from harness import PATIENCE, Picture, wait_for

KEYS, TOUCHES, ALL_INPUT = 8, 16, 32
ACTIONS = ["up", "down", "held"]


def listen(daemon, mask=ALL_INPUT):
    client = daemon.connect()
    client.ask("subscribe", mask)
    return client


def keys(client, count):
    events = [client.next_event("key") for _ in range(count)]
    return [f"{ACTIONS[event.action]} {event.name}" for event in events]


def touches(client, count):
    events = [client.next_event("touch") for _ in range(count)]
    return [(ACTIONS[event.action], event.x, event.y) for event in events]


def tapped_at(client, pad, x, y):
    pad.tap(x, y)
    return touches(client, 2)[0][1:]


def test_keys_and_the_encoder(start_daemon):
    daemon, pad = start_with_pad(start_daemon)
    client = listen(daemon)
    assert client.welcome.features & 4
    for value in (1, 2, 0):
        pad.key(KEY_ENTER, value)
    pad.turn(1)
    pad.turn(-1)
    assert keys(client, 7) == ["down KEY_ENTER", "held KEY_ENTER", "up KEY_ENTER",
                               "down KEY_SCROLLDOWN", "up KEY_SCROLLDOWN",
                               "down KEY_SCROLLUP", "up KEY_SCROLLUP"]


@pytest.mark.parametrize("rotation", [0, 90, 180, 270])
def test_a_touch_on_the_ink_reaches_its_surface(start_daemon, rotation):
    daemon, pad = start_with_pad(start_daemon, "--set", f"panel.rotation={rotation}")
    client = listen(daemon, TOUCHES)
    client.send("create", 1, 40, 30)
    client.send("move", 1, 50, 20)
    client.send("set", 1, wire.INPUT, 1)
    client.send("pixel", 1, 7, 11)
    client.commit()
    # A screenshot of the glass is upright, and Pillow turns anticlockwise.
    turned = daemon.glass().image().rotate(-rotation, expand=True)
    x, y, *_ = Picture(*turned.size, turned.tobytes("raw", "1;I")).box()
    assert tapped_at(client, pad, x, y) == (7, 11)


def test_a_finger_that_rests_is_reported_without_more_samples(start_daemon):
    daemon, pad = start_with_pad(start_daemon)
    client = listen(daemon)
    pad.send([(EV_KEY, BTN_TOUCH, 1), (EV_ABS, ABS_X, 2048), (EV_ABS, ABS_Y, 1024)])
    assert touches(client, 1) == [("down", 160, 60)]
    pad.send([(EV_ABS, ABS_X, 1024)])
    assert touches(client, 1) == [("held", 80, 60)]


def test_dropped_events_leave_no_key_stuck(start_daemon):
    daemon, pad = start_with_pad(start_daemon)
    client = listen(daemon)
    pad.key(KEY_UP, 1)
    assert keys(client, 1) == ["down KEY_UP"]
    pad.answer(GET_KEYS, bits([KEY_DOWN]))
    pad.send([(EV_SYN, SYN_DROPPED, 0), (EV_KEY, KEY_ENTER, 1)])
    assert keys(client, 2) == ["up KEY_UP", "down KEY_DOWN"]
    pad.key(KEY_DOWN, 0)
    assert keys(client, 1) == ["up KEY_DOWN"]


def test_a_device_comes_and_goes_with_its_folders(start_daemon, scratch):
    link = scratch / "input" / "by-path" / "pad"
    daemon = start_daemon("--set", f"input.devices={link}", env=PRELOAD)
    assert f'waiting for the input device "{link}"' in daemon.log()
    client = listen(daemon)
    descriptors = len(os.listdir(f"/proc/{daemon.pid}/fd"))
    for count in (1, 2, 3):
        pad = Pad(scratch / "nodes" / "event0")
        link.parent.mkdir(parents=True)
        link.symlink_to(pad.path)
        wait_for(lambda: daemon.log().count("as a touch screen") == count)
        pad.key(KEY_UP, 1)
        pad.touch(5, 6)
        assert keys(client, 1) + touches(client, 1) == ["down KEY_UP", ("down", 5, 6)]
        link.unlink()
        assert touches(client, 1) + keys(client, 1) == [("up", 5, 6), "up KEY_UP"]
        pad.close()
        link.parent.rmdir()
        link.parent.parent.rmdir()
    wait_for(lambda: len(os.listdir(f"/proc/{daemon.pid}/fd")) == descriptors)


def open_files(daemon):
    return [str(link.resolve()) for link in Path(f"/proc/{daemon.pid}/fd").iterdir()]


def test_a_reload_opens_only_what_is_named_and_each_once(start_daemon):
    daemon, first = start_with_pad(start_daemon)
    second = Pad(first.path.with_name("event1"))
    alias = first.path.with_name("alias")
    alias.symlink_to(second.path)
    daemon.clients.append(second)
    client = listen(daemon)
    first.key(KEY_UP, 1)
    assert keys(client, 1) == ["down KEY_UP"]
    assert str(second.path) not in open_files(daemon)

    daemon.config.write_text(f"[input]\ndevices = {second.path}, {alias}, {first.path}\n")
    daemon.reload()
    assert open_files(daemon).count(str(second.path)) == 1
    second.press(KEY_ENTER)
    assert keys(client, 2) == ["down KEY_ENTER", "up KEY_ENTER"]

    daemon.config.write_text("")
    daemon.reload()
    assert keys(client, 1) == ["up KEY_UP"]
    assert not {str(first.path), str(second.path)} & set(open_files(daemon))


def test_one_screen_is_touched_at_a_time(start_daemon, scratch):
    first, second = Pad(scratch / "event0"), Pad(scratch / "event1")
    daemon = start_daemon("--set", f"input.devices={first.path},{second.path}", env=PRELOAD)
    daemon.clients += [first, second]
    client = listen(daemon)
    first.touch(1, 2)
    assert touches(client, 1) == [("down", 1, 2)]
    second.tap(100, 100)
    second.press(KEY_UP)
    assert [client.receive().type for _ in range(2)] == ["key", "key"]
    first.lift()
    assert touches(client, 1) == [("up", 1, 2)]
    assert tapped_at(client, second, 3, 4) == (3, 4)


def test_what_cannot_be_used_is_explained_once(start_daemon, scratch):
    (scratch / "notes").write_text("not a device")
    switch = Pad(scratch / "switch")
    switch.answer(GET_CODES, bits([EV_SYN]))
    late = scratch / "late"
    daemon = start_daemon("--set", f"input.devices={scratch}/notes,{switch.path},No Such,{late}",
                          env=PRELOAD)
    daemon.clients += [switch, Pad(late)]
    daemon.program.wait_for_log('using "Pad"')
    for message in ("notes: not an event device", "switch: it has no keys, touch screen or encoder",
                    'waiting for the input device "No Such"'):
        assert daemon.log().count(message) == 1


def test_a_clients_calibration_holds_until_the_setting_changes(start_daemon):
    daemon, pad = start_with_pad(start_daemon)
    client = listen(daemon)
    client.send("calibrate", -65536, 0, 65536, 0, 65536, 0)
    client.commit()
    daemon.restart()
    daemon.reload()
    client = listen(daemon)
    assert tapped_at(client, pad, 10, 20) == (309, 20)
    daemon.config.write_text(daemon.config.read_text() + "calibration = 1 0 0 0 -1 1\n")
    daemon.reload()
    assert tapped_at(client, pad, 10, 20) == (10, 219)


def test_events_gives_a_script_buttons(start_daemon):
    daemon, pad = start_with_pad(start_daemon)
    daemon.triplane("text", "--name", "lamp", "--at", "100,50", "--size", "60x40", "Lamp")
    events = daemon.spawn("triplane", "events")
    events.wait_for_log("screen shown")
    daemon.triplane("power", "off")
    pad.tap(101, 51)
    pad.tap(110, 70)
    pad.press(KEY_UP)
    events.wait_for_log("key up")
    assert events.log().splitlines()[1:] == ["touch down lamp 10 20", "touch up lamp 10 20",
                                             "key down KEY_UP 103", "key up KEY_UP 103"]
    assert daemon.glass().ink() > 0

    daemon.spawn("triplane", "calibrate").wait_for_log("target 1")
    pad.tap(110, 70)
    events.wait_for_log("touch up - 110 70")


def test_the_encoder_and_buttons_work_an_lcdproc_menu(start_daemon):
    daemon, pad = start_with_pad(start_daemon)
    reader = lcdproc.Reader(daemon)
    client = lcdproc.connect(daemon, lcdproc.start_bridge(daemon, "--font", "fixed:8"))
    client.say("client_set -name Jobs", 'menu_add_item "" a action -text Wash',
               'menu_add_item "" b action -text Dry', 'menu_set_main ""')
    # Once this is on the glass, the bridge has made its claims.
    client.show()
    client.say("widget_add s w string", "widget_set s w 1 2 Ready")
    reader.wait_for("Ready")
    pad.press(KEY_ESC)
    reader.wait_for("|?Wash")
    # The bridge claims the menu's keys in the turn of its loop after the one that showed it.
    for _ in range(2):
        client.say("client_set -name Jobs")
    pad.turn(1)
    reader.wait_for("|?Dry")
    pad.press(KEY_ENTER)
    client.until("menuevent select b")


def skewed(x, y):
    """A touch screen with its axes swapped, one of them mirrored, and a little askew."""
    return 0.9 * y + 0.03 * x + 30, 215 - 0.6 * x + 0.02 * y


def touch_targets(daemon, pad, rotation=0, slip=0):
    """Runs the command, and touches each cross where the glass shows it."""
    command = daemon.spawn("triplane", "calibrate")
    for number in range(1, 6):
        command.wait_for_log(f"target {number} of 5")
        turned = daemon.glass().image().rotate(-rotation, expand=True)
        glass = Picture(*turned.size, turned.tobytes("raw", "1;I"))
        (x, y), = [(x, y) for x in range(39, 281) for y in range(29, 211) if glass[x, y]
                   and all(glass[x + d, y] and glass[x, y + d] for d in range(-15, 16))]
        pad.tap(*skewed(x + slip * (number == 3), y))
        # The contact bounces.
        pad.tap(*skewed(x + slip * (number == 3) + 1, y))
    return command.process.wait(PATIENCE), command.log()


@pytest.mark.parametrize("rotation, seen", [(0, (20, 200)), (90, (200, 299))])
def test_calibrate(start_daemon, rotation, seen):
    daemon, pad = start_with_pad(start_daemon, "--set", f"panel.rotation={rotation}")
    status, said = touch_targets(daemon, pad, rotation)
    assert status == 0, said
    assert daemon.glass().ink() == 0
    client = listen(daemon)
    # Skips the last bounce, if that is still to come.
    pad.press(KEY_UP)
    keys(client, 2)
    assert tapped_at(client, pad, *skewed(20, 200)) == seen

    daemon.triplane("calibrate", "--reset")
    assert tapped_at(client, pad, *skewed(20, 200)) != seen
    daemon.config.write_text(daemon.config.read_text() + said.splitlines()[-1])
    daemon.reload()
    assert tapped_at(client, pad, *skewed(20, 200)) == seen


def test_calibrate_refuses_a_touch_that_missed(start_daemon):
    daemon, pad = start_with_pad(start_daemon)
    status, said = touch_targets(daemon, pad, slip=-60)
    assert status == 1 and "do not fit" in said
    client = listen(daemon)
    pad.press(KEY_UP)
    keys(client, 2)
    assert tapped_at(client, pad, 20, 200) == (20, 200)


def test_calibrate_ends_with_the_daemon_or_without_devices(start_daemon):
    daemon, _ = start_with_pad(start_daemon)
    command = daemon.spawn("triplane", "calibrate")
    command.wait_for_log("target 1")
    daemon.config.write_text("")
    daemon.restart()
    assert command.process.wait(PATIENCE) == 1 and "gone away" in command.log()
    result = daemon.triplane("calibrate", check=False)
    assert result.returncode == 1 and "input.devices" in result.stderr
