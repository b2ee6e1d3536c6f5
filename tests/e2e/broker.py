"""A real Mosquitto on loopback, and triplane-mqtt joined to it."""
import getpass
import json
import shutil
import subprocess

import pytest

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

    def start(self):
        def spawn(name, *command):
            self.programs.append(Program(command, self.folder / f"{name}.log", environment()))
            return self.programs[-1]

        mosquitto = shutil.which("mosquitto") or "/usr/sbin/mosquitto"
        spawn("mosquitto", mosquitto, "-c", self.folder / "mosquitto.conf").wait_for_log("running")
        self.publish("ready", "yes", retain=True)
        self.listener = spawn("heard", "mosquitto_sub", *self.client, "-t", "#", "-V", "5",
                              "--retain-as-published", "-F", "%t %r %x", "-T", "+/+/image/#")
        self.listener.wait_for_log("ready")
        return self

    def stop(self):
        while self.programs:
            self.programs.pop().stop()

    def publish(self, topic, payload, retain=False):
        """`payload` is bytes, text, or a dict to send as JSON."""
        payload = json.dumps(payload) if isinstance(payload, dict) else payload
        subprocess.run(["mosquitto_pub", *self.client, "-q", "1", "--nodelay", "-t", topic,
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
