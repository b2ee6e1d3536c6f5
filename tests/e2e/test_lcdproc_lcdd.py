"""The same scripts give the same replies and the same cells as with the real LCDd."""
import re
import shutil
from pathlib import Path

import pytest

from harness import wait_for
from lcdproc import LCDd, LIKE_LCDD, Reader, connect, replay, screen_script, start_bridge

PROGRAM = shutil.which("LCDd") or shutil.which("/usr/sbin/LCDd")
pytestmark = pytest.mark.skipif(not PROGRAM, reason="the lcdproc package is not installed")

ICONS = """BLOCK_FILLED HEART_OPEN HEART_FILLED ARROW_UP ARROW_DOWN ARROW_LEFT ARROW_RIGHT
    CHECKBOX_OFF CHECKBOX_ON CHECKBOX_GRAY SELECTOR_AT_LEFT SELECTOR_AT_RIGHT ELLIPSIS
    STOP PAUSE PLAY PLAYR FF FR NEXT PREV REC""".split()
FIVE_LINES = [f"+string 1 {row} {row}abcdefgh" for row in range(1, 6)]

# No bar ends on a cell's edge, where the text driver adds a cell for which there are no pixels.
STILL = [
    ["title {A title}", "string 1 2 first", "string 3 2 {\"X\" \\{y\\}}", "string 18 3 cut-off",
     "string 0 4 none", "string 3 0 none", "string 25 4 far", "string 1 5 none"],
    ["title {}", "hbar 1 2 1", "hbar 3 3 49", "hbar 15 4 201", "hbar 5 2 -10", "hbar 0 4 22"],
    ["title fourteen_chars", "string 1 2 xxxxxxxxxxxx", "hbar 2 2 22", "hbar 9 2 0"],
    [f"vbar {x} 4 {length}" for x, length in enumerate([0, 1, 7, 9, 17, 31, 50, -8], 1)]
    + ["vbar 15 2 12", "vbar 18 6 30"],
    ["-wid 10 -hgt 2", "string 8 1 abcdefghijkl", "string 1 3 low"],
    ["scroller 2 1 6 1 h 0 abcdefghi", "scroller 8 1 12 1 m 0 abcdefghi",
     "scroller 2 2 4 3 v 0 abcdefghi", "scroller 8 2 10 4 v 1 abcdefg", "scroller 1 4 5 4 m 1 abc"],
    ["frame 3 2 14 3 12 2 v 1", "+hbar 2 1 201", "+string 30 2 far", "+string 1 3 none"],
    ["frame 3 2 14 4 12 3 v 1", "+title ab", "frame 1 4 9 4 0 0 v 1", "+string 1 1 none"],
]
MOVING = [
    [f"icon {i % 10 * 2 + 1} {i // 10 + 1} {name}" for i, name in enumerate(ICONS)],
    ["title abcdefghijklmnopqr"],
    ["title abcdefghijklmno"],
    *([f"scroller 2 1 6 1 {direction} {speed} abcdefghi"]
      for direction in "hm" for speed in (1, 3, -2)),
    *([f"scroller 2 1 4 2 v {speed} abcdefghijklmn"] for speed in (1, 2, -2)),
    *([f"frame 2 2 6 3 5 5 v {speed}", *FIVE_LINES] for speed in (1, 2, -3)),
    ["-hgt 6", "title fixed", *(line[1:] for line in FIVE_LINES[1:])],
    *([f"-cursor {shape} -cursor_x 2 -cursor_y 3", f"string 1 3 {shape}"]
      for shape in ("on", "under", "block")),
]

MENU = r"""client_set -name Mine
menu_add_item "" a action Act
menu_add_item "" c checkbox Check -allow_gray true
menu_add_item "" r ring Ring -strings "one\ttwo\tthree"
menu_add_item "" s slider Slide -mintext lo -maxtext hi -value 50 -stepsize 30
menu_add_item "" h action Hidden -is_hidden true
menu_add_item "" n numeric Num -value 92
menu_add_item "" t alpha Text -value AB -minlength 2 -maxlength 3
menu_add_item "" i ip IP -value 10.0.0.1
menu_add_item "" m menu Sub
menu_add_item m quit action Quit -menu_result quit
menu_add_item m close action Close -menu_result close
menu_set_main ""
""".splitlines()
# Commands, or keys by their initials with X for Escape.
JOURNEYS = {
    "list": ["XEDEEEDEEEDEUUDEUUUUEDEEEXX"],
    "number": ["menu_goto n", "UUEDUEUEEXDDDDEDEEE"],
    "text": ["menu_goto t", "DEDDDDUUUUUEEDEE"],
    "address": ["menu_goto i", "UEDEEEEEEEEEUE"],
    "wizard": ['menu_set_item "" a -next c', 'menu_set_item "" c -next r -prev a',
               'menu_set_item "" r -next s', 'menu_set_item "" s -prev r -next _quit_',
               "XEXEEEXEE"],
}
KEY_NAMES = {"X": "Escape", "E": "Enter", "U": "Up", "D": "Down"}


@pytest.fixture
def lcdd(scratch):
    server = LCDd(PROGRAM, scratch)
    yield server
    server.close()


def wait_for_frames(lcdd, agree, expected):
    """On failure, shows what LCDd had."""
    try:
        wait_for(lambda: agree(list(lcdd.frames)))
    except AssertionError:
        pytest.fail("\n".join(["LCDd:", *list(lcdd.frames)[-len(expected):], "Here:", *expected]))


def test_replies(daemon, lcdd):
    script = Path(__file__).with_name("lcdproc-commands.txt").read_text().splitlines()
    script += ["  ", "test_func a\tb\rfoo\0bar", "test_func" + " a" * 38, "test_func" + " a" * 39]
    heard = []
    with lcdd.connect(hello=False) as theirs:
        for client in theirs, connect(daemon, start_bridge(daemon, *LIKE_LCDD), hello=False):
            client.send("noop", "foo", "screen_add a", "test_func a", "hello again")
            replies = [client.say()]
            client.send(*(f"{line}\nnoop" for line in script))
            replies += [(line, [reply for reply in client.until("noop complete")
                                if not reply.startswith(("listen ", "ignore "))])
                        for line in script]
            heard.append(replies)
    assert heard[1] == heard[0]


def test_still_screens_on_the_glass(daemon, lcdd):
    reader = Reader(daemon)
    ours = connect(daemon, start_bridge(daemon, *LIKE_LCDD))
    with lcdd.connect() as theirs:
        for widgets in STILL:
            script = ["screen_del s", *screen_script(widgets)]
            assert ours.say(*script) == theirs.say(*script)
            frame = replay(script + ["!look"])[-1]
            wait_for_frames(lcdd, lambda frames: frames[-1:] == [frame], [frame])
            reader.wait_for(frame.replace("#", " "))


def test_moving_screens_frame_by_frame(lcdd):
    """LCDd's animations run on from when it started, so only where they are in a cycle differs."""
    window = 37
    with lcdd.connect() as theirs:
        for widgets in MOVING:
            script = screen_script(widgets)
            theirs.say("screen_del s", *script)
            ours = [line for line in replay(script + ["!look"] * 2 * window) if line[0] == "|"]
            runs = [ours[start:start + window] for start in range(window)]
            wait_for_frames(lcdd, lambda frames: frames[-window:] in runs, runs[0])


def without_bars(frame):
    return re.sub(r"--+", lambda bar: " " * len(bar[0]), frame)


@pytest.mark.parametrize("journey", JOURNEYS)
def test_menus_key_by_key(lcdd, journey):
    steps = [step for part in JOURNEYS[journey] for step in
             ([f"!press {KEY_NAMES[key]}" for key in part] if part.isupper() else [part])]
    ours = iter(replay(MENU + [f"{step}\n!look" for step in steps])[len(replay(MENU)):])
    with lcdd.connect() as theirs:
        theirs.say(*MENU)
        for number, step in enumerate(steps, 1):
            if step[0] == "!":
                lcdd.press(step.split()[1])
            else:
                theirs.send(step)
            while (line := next(ours))[0] != "|":
                assert theirs.read() == line, steps[:number]
            lcdd.frames.clear()
            frame = without_bars(line)
            wait_for_frames(lcdd, lambda frames: frame in map(without_bars, frames), [frame])
        assert theirs.say() == []
