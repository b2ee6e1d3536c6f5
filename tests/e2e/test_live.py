"""The drawing commands that keep running."""
import re
import signal
import subprocess
from pathlib import Path

import pytest
from PIL import Image

from harness import PATIENCE, wait_for

LONG_LINE = "A line that is far too long for the panel to show it all at once"


def start(daemon, *words):
    return daemon.spawn("triplane", *words, stdin=subprocess.PIPE, bufsize=0)


def crash_and_forget(daemon):
    daemon.stop(signal.SIGKILL)
    (daemon.state / "scene").unlink(missing_ok=True)
    daemon.start()


def picture_of(daemon, words, data):
    daemon.triplane(*words, input=data)
    picture = daemon.glass()
    daemon.triplane("remove", "--all")
    return picture


@pytest.mark.parametrize("words, first, second", [
    (["tail"], b"one\n", b"two\n"),
    (["tail", "--native"], b"one\n", b"two\n"),
    (["graph"], b"1\n", b"2\n"),
    (["bar", "-"], b"1\n", b"2\n"),
    (["image", "-"], b"P4 8 1\n\x0f", b"P4 8 2\n\xf0\xff"),
])
def test_it_draws_again_after_a_restart_and_gives_way_when_replaced(daemon, words, first, second):
    before, after = picture_of(daemon, words, first), picture_of(daemon, words, first + second)
    assert before != after and before.ink() > 0
    client = start(daemon, *words)
    client.process.stdin.write(first)
    wait_for(lambda: daemon.glass() == before)
    crash_and_forget(daemon)
    wait_for(lambda: daemon.glass() == before)
    daemon.restart()
    client.process.stdin.write(second)
    wait_for(lambda: daemon.glass() == after)

    daemon.triplane("text", "--name", words[0], "Replaced")
    replaced = daemon.glass()
    client.process.stdin.write(first)
    assert client.process.wait(PATIENCE) == 0 and daemon.glass() == replaced


@pytest.mark.parametrize("options", [[], ["--native"]])
def test_tail_shows_what_a_terminal_would(daemon, options):
    words = ["tail", *options]
    plain = picture_of(daemon, words, b"red     x\ndone\n")
    assert picture_of(daemon, words, b"\033[31mred\033[0m\tx\r\n5%\r50%\rdone") == plain
    lines = [b"line %d\n" % i for i in range(300)]
    assert picture_of(daemon, words, b"".join(lines)) == picture_of(daemon, words,
                                                                    b"".join(lines[-40:]))
    assert b"--encoding" in daemon.triplane(*words, input=b"caf\xe9\n").stderr


def test_tail_takes_a_flood_in_bounded_memory(daemon):
    def resident_kib():
        return int(re.search(r"RssAnon:\s*(\d+)", Path(f"/proc/{tail.process.pid}/status")
                             .read_text())[1])

    flood = ("温度 " * 600 + "\n").encode() * 200 + b"x" * (2 << 20) + b"\n"
    expected = picture_of(daemon, ["tail"], flood[-(3 << 20):].partition(b"\n")[2])
    tail = daemon.spawn("triplane", "tail", stdin=subprocess.PIPE,
                        env={"ASAN_OPTIONS": "quarantine_size_mb=0"})
    tail.process.stdin.write(flood)
    settled = resident_kib()
    tail.process.stdin.write(flood * 4)
    assert resident_kib() < settled + 4096
    tail.process.stdin.close()
    assert tail.process.wait(PATIENCE) == 0 and daemon.glass() == expected


def test_tail_stays_hidden_and_comes_back_after_its_time_to_live(daemon):
    tail = start(daemon, "tail")
    wait_for(daemon.names)
    daemon.triplane("hide", "tail")
    tail.process.stdin.write(b"line\n")
    tail.process.stdin.close()
    assert tail.process.wait(PATIENCE) == 0 and daemon.glass().ink() == 0

    tail = start(daemon, "tail", "--ttl", "300ms")
    wait_for(lambda: not daemon.names())
    wait_for(lambda: tail.process.stdin.write(b"line\n") and daemon.glass().ink())


def test_a_marquee_moves_only_if_it_must(daemon):
    assert picture_of(daemon, ["text", "--marquee", "Short"], "").ink() > 0
    marquee = start(daemon, "text", "--marquee", LONG_LINE)
    wait_for(daemon.names)
    crash_and_forget(daemon)
    wait_for(daemon.names)
    first = daemon.glass()
    wait_for(lambda: daemon.glass() != first)
    assert daemon.glass().box()[3] <= 16
    daemon.triplane("remove", "text")
    assert marquee.process.wait(PATIENCE) == 0 and daemon.names() == []


def test_an_animation_loops_through_a_restart(daemon):
    white, black = (Image.new("L", (8, 8), grey) for grey in (255, 0))
    path = daemon.folder / "flash.gif"
    white.save(path, save_all=True, append_images=[black], duration=50, loop=0)
    assert picture_of(daemon, ["image", "--once", path], "").ink() == 64
    animation = start(daemon, "image", path)
    wait_for(daemon.names)
    crash_and_forget(daemon)
    for ink in 64, 0, 64:
        wait_for(lambda: daemon.glass().ink() == ink)
    assert animation.stop() == 0
