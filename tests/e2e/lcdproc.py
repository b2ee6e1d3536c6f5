"""Speaks LCDproc's protocol to triplane-lcdproc or the real LCDd, and reads their displays."""
import collections
import contextlib
import os
import select
import signal
import socket
import struct
import subprocess
import threading
from pathlib import Path

import wire
from harness import BUILD, PATIENCE, reserve_port, wait_for

# The same grid and cells as LCDd's text driver has.
LIKE_LCDD = ("--font", "fixed:8", "--grid", "20x4", "--at", "0,0")
KEYS = {"Escape": 1, "Enter": 28, "Up": 103, "Left": 105, "Right": 106, "Down": 108}


class Client:
    def __init__(self, port, hello=True):
        self.socket = socket.create_connection(("127.0.0.1", port), PATIENCE)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.reader = self.socket.makefile("rb")
        if hello:
            self.send("hello")
            self.greeting = self.read()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self.reader.close()
        self.socket.close()

    def send(self, *lines):
        self.socket.sendall("".join(f"{line}\n" for line in lines).encode(errors="surrogateescape"))

    def read(self):
        line = self.reader.readline()
        assert line, "the connection was closed"
        return line.decode(errors="surrogateescape")[:-1]

    def until(self, wanted):
        """The lines that come before that one."""
        return list(iter(self.read, wanted))

    def say(self, *lines):
        """Returns the replies. An event that comes among them is lost."""
        self.send(*lines, "noop")
        return [line for line in self.until("noop complete")
                if not line.startswith(("listen ", "ignore "))]

    def show(self, *widgets, screen="s"):
        """Makes a screen of widgets, each "TYPE VALUES", and waits for its turn."""
        self.send(*screen_script(widgets, screen))
        assert not [line for line in self.until(f"listen {screen}") if line.startswith("huh?")]


def screen_script(widgets, screen="s"):
    """A widget that starts with + is in the one before, which is a frame. - starts attributes."""
    lines = [f"screen_add {screen}"]
    for number, widget in enumerate(widgets):
        kind, _, values = widget.partition(" ")
        if kind[0] == "-":
            lines.append(f"screen_set {screen} {widget}")
            continue
        if kind[0] != "+":
            frame = number
        lines += [f"widget_add {screen} {number} {kind.lstrip('+')}"
                  + (f" -in {frame}" if kind[0] == "+" else ""),
                  f"widget_set {screen} {number} {values}"]
    return lines


def start_bridge(daemon, *arguments):
    bridge = daemon.spawn("triplane-lcdproc", "--listen", "127.0.0.1:0", *arguments)
    bridge.port = int(bridge.wait_for_log(r"(?m)^127\.0\.0\.1:(\d+)$")[1])
    return bridge


def start_client(daemon, *command):
    """It is killed at the end, since Debian's lcdproc now and then hangs on SIGTERM."""
    return daemon.spawn(*command, stop_with=signal.SIGKILL)


def connect(daemon, bridge, **options):
    """A client that is closed when the test ends."""
    daemon.clients.append(Client(bridge.port, **options))
    return daemon.clients[-1]


def replay(lines):
    """What the bridge's model prints for a script: see tests/lcdproc/replay.c."""
    return subprocess.run([BUILD / "tests" / "lcdproc" / "replay"], input="\n".join(lines) + "\n",
                          check=True, text=True, stdout=subprocess.PIPE).stdout.splitlines()


class Tap:
    """Passes one connection on to `upstream`, and keeps what goes each way."""

    def __init__(self, server, upstream):
        self.server, self.upstream = server, upstream
        self.server.settimeout(PATIENCE)
        self.requests = self.replies = b""
        self.thread = threading.Thread(target=self.relay)
        self.thread.start()

    def relay(self):
        self.client, _ = self.server.accept()
        with self.client, contextlib.suppress(ConnectionError):
            while True:
                source = select.select([self.upstream, self.client], [], [])[0][0]
                if not (data := source.recv(65536)):
                    return
                if source is self.upstream:
                    self.replies += data
                    self.client.sendall(data)
                else:
                    self.requests += data
                    self.upstream.sendall(data)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.upstream.shutdown(socket.SHUT_RDWR)
        self.thread.join()
        self.upstream.close()
        self.server.close()


class Keypad(Tap):
    """Stands between the bridge and the daemon at `path`, and adds presses of claimed keys."""

    def __init__(self, daemon):
        self.path = str(daemon.folder / "keypad")
        upstream = socket.socket(socket.AF_UNIX)
        upstream.connect(daemon.socket)
        super().__init__(socket.create_server(self.path, family=socket.AF_UNIX), upstream)

    def claimed(self):
        keys, rest = set(), self.requests[len("TRPL"):]
        while len(rest) >= (size := 4 + int.from_bytes(rest[1:4], "little")):
            if rest[0] == wire.OPCODES["claim"]:
                claim = wire.decode(rest[0], rest[4:size])
                (keys.remove if claim.release else keys.add)(claim.key)
            rest = rest[size:]
        return keys

    def press(self, *codes):
        for code in codes:
            wait_for(lambda: code in self.claimed(), f"a claim on key {code}")
            self.client.sendall(b"".join(wire.encode("key", down, code, "", "") for down in (1, 0)))


class LCDd:
    """With a 20x4 text display whose frames are kept, and keys that come through a pipe."""

    def __init__(self, program, folder):
        self.reservation = reserve_port()
        self.port = self.reservation.getsockname()[1]
        os.mkfifo(folder / "keys")
        self.keys = os.open(folder / "keys", os.O_RDWR)
        drivers, = {path.parent for path in Path("/usr/lib").glob("*/lcdproc/text.so")}
        (folder / "LCDd.conf").write_text(
            f"[server]\nDriverPath={drivers}/\nDriver=text\nDriver=linux_input\nBind=127.0.0.1\n"
            f"Port={self.port}\nReportToSyslog=no\nReportLevel=0\nServerScreen=blank\n"
            "FrameInterval=1500\nHeartbeat=off\n"
            "[menu]\nMenuKey=Escape\nEnterKey=Enter\nUpKey=Up\nDownKey=Down\n"
            f"[text]\nSize=20x4\n[linux_input]\nDevice={folder}/keys\n")
        self.process = subprocess.Popen([program, "-f", "-c", folder / "LCDd.conf"],
                                        stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.frames = collections.deque(maxlen=200)
        self.thread = threading.Thread(target=self.read_frames)
        self.thread.start()

    def read_frames(self):
        rows = []
        for line in self.process.stdout:
            if line.startswith(b"|"):
                rows.append(line[1:-2].decode("latin-1"))
            elif rows:
                self.frames.append(f"|{'|'.join(rows)}|")
                rows = []

    def connect(self, **options):
        def attempt():
            assert self.process.poll() is None, "LCDd has ended"
            try:
                return Client(self.port, **options)
            except ConnectionRefusedError:
                return None
        return wait_for(attempt, "LCDd")

    def press(self, key):
        os.write(self.keys, struct.pack("llHHi", 0, 0, 1, KEYS[key], 1))

    def close(self):
        self.process.kill()
        self.process.wait()
        self.thread.join()
        self.process.stdout.close()
        os.close(self.keys)
        self.reservation.close()


class Reader:
    """Reads the cells of a LIKE_LCDD bridge off the glass, by the daemon's own glyphs."""

    def __init__(self, daemon):
        self.daemon = daemon
        characters = [chr(code) for code in range(33, 127)] + list("°é")
        client = daemon.connect()
        client.send("create", 1)
        for number, character in enumerate(characters):
            client.send("text", 1, number % 20 * 5, number // 20 * 8, character, "fixed:8")
        client.commit()
        image = daemon.glass().image()
        client.close()
        wait_for(lambda: not daemon.names(), "the glyphs to go")
        self.glyphs = {0: " "}
        for number, character in enumerate(characters):
            self.glyphs[self.cell(image, number % 20, number // 20)] = character
        # A title is inverse, and its solid cells are the inverse of a space.
        self.glyphs.update({bits ^ 0xF8F8F8F8F8F8F8F8: text for bits, text in self.glyphs.items()})
        for length in range(1, 9):
            self.glyphs[int("F0" * length, 16)] = "|"
            self.glyphs[(0xF8 << max(5 - length, 0) & 0xF8) * 0x010101010101 << 8] = "-"

    @staticmethod
    def cell(image, column, row):
        part = image.crop((column * 5, row * 8, column * 5 + 5, row * 8 + 8))
        return int.from_bytes(part.tobytes("raw", "1;I"), "big") & 0xF8F8F8F8F8F8F8F8

    def look(self, x=0, y=0):
        """As a frame of LCDd's, but with a space for a title's #. Any other graphic is a ?."""
        image = self.daemon.glass().crop(x, y, 100, 32).image()
        return "|" + "".join("".join(self.glyphs.get(self.cell(image, column, row), "?")
                                     for column in range(20)) + "|" for row in range(4))

    def wait_for(self, text):
        return wait_for(lambda: text in (seen := self.look()) and seen, f"{text!r} on the glass")
