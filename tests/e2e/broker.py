"""A real Mosquitto on loopback, and triplane-mqtt joined to it."""
import getpass
import json
import shutil
import subprocess

import pytest

import wire
from harness import BUILD, PATIENCE, Program, environment, reserve_port, wait_for

needs_bridge = pytest.mark.skipif(not (BUILD / "clients/mqtt/triplane-mqtt").exists(),
                                  reason="built with --disable-mqtt")


class Broker:
    """Keeps nothing across a restart. `settings` are lines for its listener."""

    def __init__(self, folder, settings="allow_anonymous true", login=()):
        self.folder = folder
        self.reservation = reserve_port()
        self.port = self.reservation.getsockname()[1]
        self.address = f"127.0.0.1:{self.port}"
        self.client = ["-h", "127.0.0.1", "-p", str(self.port), *map(str, login)]
        self.programs = []
        (folder / "mosquitto.conf").write_text(
            f"user {getpass.getuser()}\nset_tcp_nodelay true\n"
            f"listener {self.port} 127.0.0.1\n{settings}\n")

    def __enter__(self):
        return self.start()

    def __exit__(self, *details):
        self.stop()
        self.reservation.close()

    def spawn(self, name, *command):
        self.programs.append(Program(command, self.folder / f"{name}.log", environment()))
        return self.programs[-1]

    def run(self):
        """Starts only the broker, with nothing to hear what is published."""
        mosquitto = shutil.which("mosquitto") or "/usr/sbin/mosquitto"
        program = self.spawn("mosquitto", mosquitto, "-c", self.folder / "mosquitto.conf")
        program.wait_for_log("running")
        return self

    def start(self):
        self.run().publish("ready", "yes", retain=True)
        self.listener = self.spawn(
            "heard", "mosquitto_sub", *self.client, "-t", "#", "-V", "5", "--retain-as-published",
            "-F", "%t %r %x", "-T", "+/+/image/#")
        self.listener.wait_for_log("ready")
        return self

    def stop(self):
        while self.programs:
            self.programs.pop().stop()

    def publish(self, topic, payload, retain=False, qos=1):
        """`payload` is bytes, text, or a dict to send as JSON."""
        payload = json.dumps(payload) if isinstance(payload, dict) else payload
        subprocess.run(["mosquitto_pub", *self.client, "-q", str(qos), "--nodelay", "-t", topic,
                        "-s" if payload else "-n", *["-r"] * retain], check=True, timeout=PATIENCE,
                       input=payload.encode() if isinstance(payload, str) else payload)

    def log(self):
        """(topic, retained, payload) for every message since the start, but for pictures."""
        lines = [line.rsplit(" ", 2) for line in self.listener.log().split("\n")[:-1]]
        return [(topic, flag == "1", bytes.fromhex(digits)) for topic, flag, digits in lines]

    def heard(self, topic):
        return [payload.decode() for name, _, payload in self.log() if name == topic]

    def retained(self):
        return {topic: payload for topic, retained, payload in self.log() if retained}

    def wait_until(self, id, availability):
        topic = f"triplane/{id}/availability"
        wait_for(lambda: self.heard(topic)[-1:] == [availability], f"{id} to be {availability}")

    def bridge(self, daemon, *arguments, id="desk", wait=True, **options):
        bridge = daemon.spawn("triplane-mqtt", "--broker", self.address, "--id", id, *arguments,
                              **options)
        if wait:
            self.wait_until(id, "online")
        return bridge


class Desk:
    """A panel with its bridge."""

    def __init__(self, broker, daemon, *arguments):
        self.broker, self.arguments = broker, arguments
        self.bridge = broker.bridge(daemon, *arguments)

    def errors(self):
        return [json.loads(text) for text in self.broker.heard("triplane/desk/status")]

    def send(self, path, payload, retain=False):
        self.broker.publish(f"triplane/desk/{path}", payload, retain)

    def refusal(self, path, payload):
        before = len(self.errors())
        self.send(path, payload)
        error, = wait_for(lambda: self.errors()[before:], "an error")
        assert error["topic"] == f"triplane/desk/{path}"
        return error["error"]

    def restart(self, daemon, while_stopped=lambda: None):
        """Returns once the new bridge has dealt with the retained messages."""
        assert self.bridge.stop() == 0
        self.broker.wait_until("desk", "offline")
        while_stopped()
        self.bridge = self.broker.bridge(daemon, *self.arguments)
        self.wait()

    def do(self, path, payload, retain=False):
        self.send(path, payload, retain)
        if path.startswith("image"):
            # A picture may be read on a thread. This refusal is the daemon's, so it comes after.
            self.refusal("screen", "no such screen")
        else:
            self.wait()

    def wait(self):
        """Messages are handled in order, so the refusal of a new one shows that all are done."""
        assert "no topic 'end'" in self.refusal("end", "")

    def state(self):
        return json.loads(self.broker.retained()["triplane/desk/state"])


@pytest.fixture(name="broker")
def broker_fixture(scratch):
    with Broker(scratch) as broker:
        yield broker


@pytest.fixture(name="desk")
def desk_fixture(broker, daemon):
    return Desk(broker, daemon)


def readings(daemon):
    with wire.Client(daemon.socket) as client:
        return {reading.name: reading for reading in client.readings()}


def certificate(folder, name, subject):
    """Signed by itself, so it is its own authority."""
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt",
                    "ec_paramgen_curve:P-256", "-nodes", "-days", "2", "-subj", f"/CN={name}",
                    "-addext", f"subjectAltName={subject}", "-keyout", f"{name}.key", "-out",
                    f"{name}.crt"], cwd=folder, check=True, capture_output=True)
    return folder / f"{name}.crt", folder / f"{name}.key"
