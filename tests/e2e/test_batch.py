"""triplane batch: its shapes, its commits and its errors."""
import subprocess

import pytest

from harness import wait_for


@pytest.mark.parametrize("lines, ink, box", [
    ("pixel 3 4; pixel -1 0", 1, (3, 4, 4, 5)),
    ("line 0 0 9 9; polyline 20 0 29 0 29 9", 29, (0, 0, 30, 10)),
    ("rect 1 1 10 5; rect --fill --ink invert 1 1 10 5", 24, (2, 2, 10, 5)),
    ("circle 5 5 2 --fill; circle 5 5 2 --ink clear", 9, (4, 4, 7, 7)),
    ("pattern 0 0 8 8 25%; pattern 8 0 8 8 ff00000000000001", 25, (0, 0, 16, 8)),
    ("rect 0 0 9 2; bitmap 0 0 9 2 8000 0080 --ink copy; scroll 0 0 20 20 2 3", 2, (2, 3, 11, 5)),
    ("rect --fill 0 0 9 9; clip 0 0 9 5; clear; clip; pixel 20 20", 37, (0, 5, 21, 21)),
    ("surface --name a --at 9,9; pixel 0 0; commit; surface --size 1x1; open a; pixel 1 1",
     2, (9, 9, 11, 11)),
    ("pixel 0 0; commit; pixel 1 1; discard; pixel 2 2", 2, (0, 0, 3, 3)),
    ("write 16 0 --align right --font unifont █", 128, (8, 0, 16, 16)),
    ("text x; hide text; bar 5; remove bar; surface --size 2x2; rect 0 0 2 2", 4, (0, 0, 2, 2)),
    ("surface --native; glyph 0 ff000000 00000000; write 1 2 \ue000; scroll 1; cursor 0 0 line",
     16, (0, 7, 16, 9)),
])
def test_each_line_draws(daemon, lines, ink, box):
    daemon.triplane("batch", input=lines.replace(";", "\n"))
    assert (daemon.glass().ink(), daemon.glass().box()) == (ink, box)


def test_a_bad_line_is_named_and_changes_nothing_since_the_commit(daemon):
    for line, complaint in [
        ("dance", "not a command"), ("line 1 2 3", "needs X Y X Y"), ("pixel 1 99999", "99999"),
        ("text 'open", "not closed"), ("text --font nosuch x", "nosuch"), ("tail", "by itself"),
        ("write 0 0 --font nosuch x", "nosuch"), ("text -", "standard input"),
        ("bitmap 0 0 9 1 ff", "2 bytes"), ("hide ghost", "ghost"), ("cursor 0 0 line", "--native"),
        ("text caf\udce9", "--encoding"), ("text --size 9000x9000 x", "8192"),
    ]:
        script = f"pixel 0 0\ncommit\npixel 1 1\n{line}\npixel 2 2\n"
        script = script.encode(errors="surrogateescape")
        result = daemon.triplane("batch", input=script, check=False)
        assert result.returncode == 1, line
        assert b"line 4: " in result.stderr and complaint.encode() in result.stderr
        assert daemon.glass().ink() == 1


def test_a_file_from_windows_draws_the_same(daemon):
    script = '# Größe\ntext "Größe\\n温度"\ngraph 1 --at 0,50%\ngraph 2,5'
    daemon.triplane("batch", input=script + "\n")
    clean = daemon.glass()
    for encoding in "utf-8-sig", "utf-16":
        daemon.triplane("remove", "--all")
        (daemon.folder / "script").write_bytes(script.replace("\n", "\r\n").encode(encoding))
        daemon.triplane("batch", "script")
        assert daemon.glass() == clean


def test_staged_lines_wait_for_their_commit_even_through_a_restart(daemon):
    batch = daemon.spawn("triplane", "batch", stdin=subprocess.PIPE, bufsize=0)
    batch.process.stdin.write(b"surface --at 5,5\npixel 0 0\ncommit\npixel 1 1\nstats\n")
    batch.wait_for_log("cycles")
    assert daemon.glass().ink() == 1
    daemon.restart()
    batch.process.stdin.write(b"pixel 2 2\ncommit\n")
    wait_for(lambda: daemon.glass().ink() == 3)
    daemon.stop()
    (daemon.state / "scene").unlink()
    daemon.start()
    batch.process.stdin.write(b"pixel 3 3\n")
    batch.process.stdin.close()
    assert batch.process.wait() == 0 and daemon.glass().box() == (8, 8, 9, 9)
