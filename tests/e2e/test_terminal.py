"""tail and term show what a terminal shows. tmux is the terminal to compare with."""
import fcntl
import os
import pty
import random
import re
import select
import shlex
import shutil
import signal
import struct
import subprocess
import termios
import unicodedata
from pathlib import Path

import pytest

from harness import PATIENCE, wait_for

FONT, WIDTH, HEIGHT = "fixed:10", 6, 10
COLUMNS, ROWS = 320 // WIDTH, 240 // HEIGHT
LINE_DRAWING = str.maketrans("jklmnqtuvwx", "┘┐┌└┼─├┤┴┬│")
LIGHT_BACKGROUNDS = {42, 43, 46, 47}

SAMPLES = {
    "styles": "plain \033[1mbold\033[0m \033[7minverse\033[1m both\033[0m \033[4munder\033[0m\n"
              "\033[31mred\033[0m \033[30;42mon green\033[0m \033[37;44mon blue\033[0m\n",
    "lines": "\033(0lqqwqqk\nx  x  x\ntqqnqqu\nmqqvqqj\033(B q\n┌─┐ │ é e\u0301 Ж\n",
    "editing": "0123456789\033[5G\033[2P\033[2G\033[3@x\n" + "wrap " * 30 + "\na\tb\bc\033[4b\n"
               "erase\033[3D\033[1K\n\0337\033[20;40Hfar\0338back\033[2;3H\033[4X\033[10H",
    "scrolling": "".join(f"line {i}\n" for i in range(40)) +
                 "\033[5;10r\033[10H1\n2\n\033[5H\033M\033M\033[r\033[15H\033[2L\033[20H\033[M",
    "full rows": "x" * COLUMNS + "\033[m\033[K\n" + "y" * COLUMNS + "\033[999G\033[K\n",
    "screens": "first\033[?1049h\033[Hsecond\033[?1049l again\n",
}


def show(daemon, *words, **options):
    daemon.triplane(*words, **options)
    picture = daemon.glass()
    daemon.triplane("remove", "--all")
    return picture


def record(daemon, command, until):
    """What a program prints on a terminal of the panel's size, up to a pause after `until`."""
    master, slave = pty.openpty()
    fcntl.ioctl(master, termios.TIOCSWINSZ, struct.pack("4H", ROWS, COLUMNS, 0, 0))
    program = daemon.spawn(*command, stdin=slave, stdout=slave, stop_with=signal.SIGKILL, env={
        "TERM": "xterm-256color", "LC_ALL": "C.UTF-8", "HOME": daemon.folder,
        "XDG_CONFIG_HOME": daemon.folder})
    output = b""
    while select.select([master], [], [], 0.2 if until in output else PATIENCE)[0]:
        output += os.read(master, 1 << 16)
    program.stop()
    os.close(master)
    os.close(slave)
    assert until in output
    return output


def tmux_capture(daemon, path):
    def tmux(*words):
        return daemon.run("tmux", "-u", "-S", daemon.folder / "tmux", "-f", "tmux.conf", *words,
                          env={"LC_ALL": "C.UTF-8", "TMUX": "", "SHELL": "/bin/sh"}).stdout

    (daemon.folder / "tmux.conf").write_text("set -g status off\n")
    tmux("new-session", "-d", "-x", COLUMNS, "-y", ROWS,
         rf"stty -echo; cat {path}; printf '\033]2;done\007'; exec sleep {PATIENCE}")
    try:
        wait_for(lambda: tmux("display-message", "-p", "#{pane_title}") == "done\n")
        return tmux("capture-pane", "-p", "-e", "-N")
    finally:
        tmux("kill-server")


def draw_capture(capture):
    """A batch that draws each cell by itself."""
    lines, styles, background, drawing, x, y = ["clear"], set(), 49, False, 0, 0
    pattern = r"\033\[([\d;]*)m|(.)"
    for codes, character in re.findall(pattern, unicodedata.normalize("NFC", capture), re.DOTALL):
        for code in map(int, re.findall(r"\d+", codes)):
            background = code if 40 <= code <= 49 else 49 if code == 0 else background
            styles = set() if code == 0 else styles | {code}
        if character in ("\x0e", "\x0f"):
            drawing = character == "\x0e"
        elif character == "\n":
            x, y = 0, y + HEIGHT
        elif character:
            text = shlex.quote(character.translate(LINE_DRAWING) if drawing else character)
            lines.append(f"clip {x} {y} {WIDTH} {HEIGHT}")
            for left in {x, x + (1 in styles)}:
                lines.append(f"write {left} {y} --font {FONT} -- {text}")
            if 4 in styles:
                lines.append(f"rect {x} {y + HEIGHT - 1} {WIDTH} 1")
            if (7 in styles) != (background in LIGHT_BACKGROUNDS):
                lines.append(f"rect {x} {y} {WIDTH} {HEIGHT} --fill --ink invert")
            x += WIDTH
    return "\n".join(lines)


def assert_shown_as_in_tmux(daemon, output):
    if not shutil.which("tmux"):
        pytest.skip("tmux is not installed")
    path = daemon.folder / "output"
    path.write_bytes(output)
    expected = show(daemon, "batch", input=draw_capture(tmux_capture(daemon, path)))
    shown = show(daemon, "term", "--font", FONT, "--", "sh", "-c", "stty -echo; cat output")
    assert shown == expected and shown.ink() > 50


@pytest.mark.parametrize("name", SAMPLES)
def test_term_draws_what_tmux_holds(daemon, name):
    assert_shown_as_in_tmux(daemon, SAMPLES[name].encode())


@pytest.mark.parametrize("command, until", [
    (["top", "-d", "100"], b"PID"), (["htop", "-t", "-d", "100"], b"F1"),
    (["watch", "-n", "100", "echo", "ab''cd"], b"abcd")])
def test_term_draws_a_program_as_tmux_does(daemon, command, until):
    if not shutil.which(command[0]):
        pytest.skip(f"{command[0]} is not installed")
    assert_shown_as_in_tmux(daemon, record(daemon, command, until))


@pytest.mark.parametrize("options, size", [
    ([], "20 53"), (["--font", "tiny"], "40 80"), (["--size", "120x60"], "5 20"),
    (["--native"], "30 40")])
def test_the_terminal_has_the_size_of_the_surface(daemon, options, size):
    script = 'echo "$(stty size < /dev/tty) $TERM $COLUMNS" > report; echo hello'
    shown = show(daemon, "term", *options, "--", "sh", "-c", script, env={"COLUMNS": "200"})
    assert (daemon.folder / "report").read_text() == f"{size} xterm-256color \n"
    assert shown == show(daemon, "tail", *options, input="hello\n")


def test_term_answers_questions_and_passes_on_the_exit_status(daemon):
    script = r"stty raw -echo; printf '\033[3;4H\033[6n'; head -c 6 > answer; exit 7"
    assert daemon.triplane("term", "--", "sh", "-c", script, check=False).returncode == 7
    assert (daemon.folder / "answer").read_text() == "\033[3;4R"
    daemon.triplane("remove", "term")
    result = daemon.triplane("term", "--", "no-such-program", check=False)
    assert result.returncode == 1 and "cannot run 'no-such-program'" in result.stderr
    assert daemon.names() == []


def test_term_follows_a_restart_and_ends_its_program(daemon):
    script = ("echo $$ > pid; trap 'clear; stty size' WINCH; stty size;"
              "while sleep 0.05; do printf '\\r'; done")
    term = daemon.spawn("triplane", "term", "--font", FONT, "--", "sh", "-c", script,
                        cwd=daemon.folder)
    wait_for(lambda: daemon.glass().ink())
    daemon.arguments += ["--panel", "sed1335:128x64"]
    daemon.restart()
    # The terminal may make its new surface before this one or after it.
    daemon.triplane("text", "--font", FONT, "--at", "0,32", "--z", "1", "6 21")
    wait_for(lambda: (glass := daemon.glass()).crop(0, 0, 128, 32) == glass.crop(0, 32, 128, 32))
    daemon.triplane("remove", "term")
    assert term.process.wait(PATIENCE) == 0
    assert not Path("/proc", (daemon.folder / "pid").read_text().strip()).exists()


@pytest.mark.parametrize("options", [[], ["--native"]])
def test_tail_shows_a_line_before_it_ends(daemon, options):
    pictures = [show(daemon, "tail", *options, input=f"{size} bytes\n") for size in (512, 1024)]
    tail = daemon.spawn("triplane", "tail", *options, stdin=subprocess.PIPE, bufsize=0)
    for size, picture in zip((512, 1024), pictures):
        tail.process.stdin.write(b"\r%d bytes" % size)
        wait_for(lambda: daemon.glass() == picture)


@pytest.mark.parametrize("output, lines", [
    ("a\033[20Gb\n", "a" + " " * 18 + "b\n"),
    ("".join(f"\033[H\033[2J\033[3Jpage {i}\nend\n" for i in range(5)), "page 4\nend\n"),
    ("\033cone\n\033ctwo\nthree\n", "two\nthree\n"),
    ("1 waiting\n2 waiting\n\033[2A1 done\033[K\n\n", "1 done\n2 waiting\n"),
    ("x\n" * 50 + "\033[Htop", "top\n" + "x\n" * 19),
])
def test_tail_moves_and_clears_as_a_terminal_does(daemon, output, lines):
    assert show(daemon, "tail", input=output) == show(daemon, "tail", input=lines)


@pytest.mark.parametrize("mode", ["", "\033[4h"])
def test_tail_passes_over_only_the_progress_lines_that_are_covered(daemon, mode):
    chance = random.Random(1)
    pieces = [*"abcdefé█中", "\r", "\r", "\r", "\r", "\t", "\b", "\033[1m", "\033[K",
              "\033[1K", "\033[2K"]
    for _ in range(5):
        output = mode + "".join("".join(chance.choices(pieces, k=25)) + "\n" for _ in range(20))
        # Moving to column 1 does what a carriage return does, and nothing is passed over for it.
        assert show(daemon, "tail", input=output) == \
            show(daemon, "tail", input=output.replace("\r", "\033[G"))


def test_tail_keeps_its_lines_on_a_panel_of_another_size(daemon):
    tail = daemon.spawn("triplane", "tail", stdin=subprocess.PIPE, bufsize=0)
    tail.process.stdin.write(b"one\ntwo\n")
    wait_for(lambda: daemon.glass().ink())
    daemon.arguments += ["--panel", "sed1335:128x64"]
    daemon.restart()
    tail.process.stdin.write(b"three\n")
    tail.process.stdin.close()
    assert tail.process.wait(PATIENCE) == 0
    assert daemon.glass() == show(daemon, "tail", input="one\ntwo\nthree\n")


@pytest.mark.parametrize("locale", [{}, {"LANG": "C"}, {"LC_ALL": "POSIX"},
                                    {"LANG": "xx_YY.UTF-8"}])
def test_the_program_of_term_has_a_utf8_locale(daemon, locale):
    daemon.triplane("term", "--", "sh", "-c", "locale charmap >charmap",
                    env={"LANG": "", "LC_ALL": "", "LC_CTYPE": "", **locale})
    assert (daemon.folder / "charmap").read_text() == "UTF-8\n"
