"""Runs QEMU until the guest has finished, and passes if the guest had no failures.

    watch.py WORK QEMU...

The guest's console goes to WORK/console.log, and its lines that start with "guest:" are shown.
One of them is a question about the guest's screen, which is answered with y or n:

    guest: screen FILE.pbm ZOOM INK PAPER

That means a file in WORK/pictures, enlarged, in the middle of the screen, in two RRGGBB colours.
"""

import json
import os
import socket
import subprocess
import sys
import time

from PIL import Image, ImageChops

# What a screen with five bits a colour loses.
TOLERANCE = 12
PATIENCE_S = 30


def dump_screen():
    with socket.socket(socket.AF_UNIX) as monitor:
        monitor.connect("monitor")
        replies = (json.loads(line) for line in monitor.makefile())
        for command, arguments in ("qmp_capabilities", {}), ("screendump", {"filename": "dump"}):
            monitor.sendall(json.dumps({"execute": command, "arguments": arguments}).encode())
            reply = next(reply for reply in replies if reply.keys() & {"return", "error"})
            assert "error" not in reply, reply
    with Image.open("dump") as dump:
        return dump.convert("RGB")


def expected_screen(size, path, zoom, ink, paper):
    with Image.open(path) as picture:
        mask = ImageChops.invert(picture.convert("L"))
    mask = mask.resize((mask.width * zoom, mask.height * zoom), Image.NEAREST)
    screen = Image.new("RGB", size, f"#{paper}")
    screen.paste(f"#{ink}", ((size[0] - mask.width) // 2, (size[1] - mask.height) // 2), mask)
    return screen


def screen_shows(name, zoom, ink, paper):
    """The guest's kernel may pass a picture on some time after it was drawn."""
    deadline = time.monotonic() + PATIENCE_S
    while True:
        screen = dump_screen()
        expected = expected_screen(screen.size, f"pictures/{name}", int(zoom), ink, paper)
        errors = ImageChops.difference(screen, expected).getextrema()
        if all(most < TOLERANCE for _, most in errors):
            return True
        if time.monotonic() > deadline:
            screen.save("wrong-screen.png")
            return False
        time.sleep(0.5)


def follow(qemu, log):
    for line in qemu.stdout:
        log.write(line)
        said = line.partition("guest: ")[2].rstrip()
        if said.startswith("screen "):
            shown = screen_shows(*said.split()[1:])
            qemu.stdin.write("y\n" if shown else "n\n")
            said = f"{'ok  ' if shown else 'FAIL'} {said}"
        if said:
            print(f"    {said}", flush=True)
        if said.startswith("finished") or "Kernel panic" in line:
            return said == "finished, with 0 failures"
    return False


def main(command):
    command += ["-serial", "stdio", "-qmp", "unix:monitor,server=on,wait=off"]
    with open("console.log", "w", buffering=1) as log, subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        text=True, errors="replace", bufsize=1,
    ) as qemu:
        try:
            return follow(qemu, log)
        finally:
            # The virtual Pi cannot power itself off.
            qemu.terminate()


if __name__ == "__main__":
    # A socket's path must be short.
    os.chdir(sys.argv[1])
    if not main(sys.argv[2:]):
        sys.exit(f"the guest failed; its console is in {sys.argv[1]}/console.log")
