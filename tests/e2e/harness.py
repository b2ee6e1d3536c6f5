"""Starts the built programs in scratch folders, and reads what the panel shows."""
import io
import json
import os
import re
import signal
import socket
import subprocess
import time
from pathlib import Path

from PIL import Image

import wire

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("TRIPLANE_BUILD", SOURCE / "build" / "dev")).resolve()
FOLDERS = ["daemon"] + [f"clients/{name}"
                        for name in ("cli", "status", "tiles", "web", "lcdproc", "mqtt",
                                     "webhook", "collect")]

# Only there to end a hang: no test depends on how fast the machine is.
PATIENCE = 60


def environment(**extra):
    """Has the built programs first on PATH, and nothing that points at a real daemon."""
    env = {key: value for key, value in os.environ.items()
           if not key.startswith(("TRIPLANE_SERVER", "TRIPLANE_TOKEN", "TRIPLANE_CA",
                                  "NOTIFY_", "JOURNAL_"))}
    # libtool's wrapper scripts take several times as long to start as the programs in .libs do.
    folders = [str(BUILD / folder / leaf) for folder in FOLDERS for leaf in (".libs", "")]
    env["PATH"] = os.pathsep.join(folders + [env["PATH"]])
    env["LD_LIBRARY_PATH"] = str(BUILD / "clients" / "lib" / ".libs")
    return {**env, **{key: str(value) for key, value in extra.items()}}


def wait_for(condition, what="the condition"):
    """Returns the first true value that `condition` gives."""
    deadline = time.monotonic() + PATIENCE
    pause = 0.005
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(pause)
        pause = min(pause * 1.5, 0.2)
    return value


def assert_no_sanitizer_finding(status, output):
    """UBSan traps. On a thread that blocks signals, that ends the process without a word."""
    assert status != -signal.SIGILL and not re.search("Sanitizer|runtime error:", output), output


def reserve_port():
    """Bound but not listening, it keeps a free port for a server that cannot choose its own."""
    reservation = socket.socket()
    reservation.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    reservation.bind(("127.0.0.1", 0))
    return reservation


class Picture:
    """A 1-bit picture as in a PBM file. picture[x, y] is 1 for ink."""

    def __init__(self, width, height, bits):
        self.width, self.height, self.bits = width, height, bytes(bits)
        self.stride = (width + 7) // 8

    @classmethod
    def load(cls, source):
        """From the path or the bytes of any image that Pillow reads."""
        image = Image.open(io.BytesIO(source) if isinstance(source, bytes) else source)
        return cls(*image.size, image.convert("1").tobytes("raw", "1;I"))

    def image(self):
        return Image.frombytes("1", (self.width, self.height), self.bits, "raw", "1;I")

    def crop(self, x, y, width, height):
        part = self.image().crop((x, y, x + width, y + height))
        return Picture(width, height, part.tobytes("raw", "1;I"))

    def ink(self):
        return int.from_bytes(self.bits, "big").bit_count()

    def box(self):
        """(left, top, right, bottom) around the ink, or None."""
        return Image.frombytes("1", (self.width, self.height), self.bits).getbbox()

    def __getitem__(self, at):
        x, y = at
        return self.bits[y * self.stride + x // 8] >> (7 - x % 8) & 1

    def __eq__(self, other):
        return (self.width, self.height, self.bits) == (other.width, other.height, other.bits)

    def __repr__(self):
        return f"<{self.width}x{self.height}, {self.ink()} ink in {self.box()}>"


class Program:
    """A process in the background, whose output goes to a file."""

    def __init__(self, command, log_path, env, stop_with=signal.SIGTERM, **options):
        self.log_path, self.stop_with = Path(log_path), stop_with
        with open(log_path, "wb") as log:
            options = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log, **options}
            self.process = subprocess.Popen([str(word) for word in command], env=env, **options)

    def log(self):
        return self.log_path.read_text(errors="replace")

    def wait_for_log(self, pattern):
        def look():
            ended = self.process.poll() is not None
            match = re.search(pattern, self.log())
            assert match or not ended, f"it ended without saying {pattern!r}:\n{self.log()}"
            return match
        return wait_for(look, f"{pattern!r} in {self.log_path}")

    def stop(self, number=None):
        """Returns the exit status. Fails on any report from a sanitizer."""
        self.process.send_signal(number or self.stop_with)
        try:
            status = self.process.wait(PATIENCE)
        finally:
            self.process.kill()
            for pipe in filter(None, (self.process.stdin, self.process.stdout)):
                pipe.close()
        assert_no_sanitizer_finding(status, self.log())
        return status


class Daemon:
    """triplaned on the simulator, with repair off unless the arguments turn it on."""

    def __init__(self, folder, arguments=(), env=None, **options):
        self.folder = Path(folder)
        self.folder.mkdir(exist_ok=True)
        self.socket = str(self.folder / "sock")
        self.state = self.folder / "state"
        self.config = self.folder / "triplane.conf"
        self.config.touch()
        self.arguments, self.options = list(arguments), options
        self.env = environment(TRIPLANE_SERVER=self.socket, XDG_STATE_HOME=self.folder,
                               **(env or {}))
        self.program, self.children, self.clients = None, [], []

    def command(self):
        return ["triplaned", "--config", self.config, "--socket", self.socket, "--state-dir",
                self.state, "--set", "repair.interval=0", *self.arguments]

    def start(self):
        self.program = Program(self.command(), self.folder / "log", self.env, **self.options)
        self.program.wait_for_log("serving ")
        self.pid = self.program.process.pid
        # Each as HOST:PORT. "--tcp 127.0.0.1:0" takes a free port.
        self.tcp = re.findall(r"listening on ([^/\s]+:\d+)$", self.log(), re.MULTILINE)
        return self

    def stop(self, number=signal.SIGTERM):
        program, self.program = self.program, None
        status = program.stop(number)
        assert status == (-number if number == signal.SIGKILL else 0), program.log()

    def restart(self, number=signal.SIGTERM):
        self.stop(number)
        return self.start()

    def reload(self):
        """Returns what the daemon logged about it."""
        def lines():
            return re.findall(r".*reloaded.*", self.log())
        before = len(lines())
        self.program.process.send_signal(signal.SIGHUP)
        return wait_for(lambda: lines()[before:], "the reload")[0]

    def close(self):
        try:
            for client in self.clients:
                client.close()
            for child in self.children:
                child.stop()
        finally:
            for child in self.children:
                child.process.kill()
            if self.program:
                self.stop()

    def log(self):
        return (self.folder / "log").read_text(errors="replace")

    def run(self, *command, input=None, check=True, env=None):
        """Runs a program to its end. Its output is text, unless `input` is bytes."""
        result = subprocess.run([str(word) for word in command], input=input or type(input or "")(),
                                capture_output=True, text=not isinstance(input, bytes),
                                env={**self.env, **(env or {})}, cwd=self.folder, timeout=PATIENCE)
        assert_no_sanitizer_finding(result.returncode, str(result.stderr))
        assert not check or result.returncode == 0, result.stderr
        return result

    def triplane(self, *arguments, **options):
        return self.run("triplane", *arguments, **options)

    def json(self, *arguments):
        return json.loads(self.triplane(*arguments, "--json").stdout)

    def spawn(self, *command, env=None, **options):
        """Starts a client that is stopped when the test ends. `options` are Program's."""
        log = self.folder / f"child{len(self.children)}.log"
        self.children.append(Program(command, log, {**self.env, **(env or {})}, **options))
        return self.children[-1]

    def connect(self, server=None, **options):
        """A wire.Client that is closed when the test ends."""
        self.clients.append(wire.Client(server or self.socket, **options))
        return self.clients[-1]

    def screenshot(self, glass=False, dark=False):
        """The composite, or the simulated glass, once the panel is up to date."""
        with wire.Client(self.socket) as client:
            client.commit()
            reply, = client.ask("screenshot", glass | dark << 1)
        return Picture(reply.width, reply.height, reply.bits)

    def glass(self, dark=False):
        return self.screenshot(glass=True, dark=dark)

    def stats(self):
        with wire.Client(self.socket) as client:
            return {stat.key: stat.text if stat.is_text else stat.number
                    for stat in client.ask("stats")}

    def names(self):
        """Of the surfaces from the bottom up, with "" for one that is not kept."""
        with wire.Client(self.socket) as client:
            return [item.name for item in client.ask("list") if item.type == "surface_info"]
