"""Files as each release wrote or read them. Every later release must open them whole."""
import shutil
import struct
from pathlib import Path

import pytest

import triplane
import wire
from harness import Daemon

STORED = Path(__file__).parent / "stored"
TOKENS = {"kitchen": "kitchen-token-0123456789", "garage": "garage+token/0123456789=",
          "default": "nameless-token-0123456789"}


@pytest.fixture
def start_with(start_daemon):
    """A daemon that has the stored tokens, and has started from that stored state file."""
    def start(name):
        daemon = start_daemon("--tcp", "127.0.0.1:0", f"--set=listen.token_file={STORED}/tokens-1")
        daemon.stop()
        shutil.copy(STORED / name, daemon.state / "scene")
        return daemon.start()
    return start


def test_the_config_and_tokens_of_release_1_0(scratch):
    daemon = Daemon(scratch / "daemon")
    shutil.copy(STORED / "config-1", daemon.config)
    shutil.copy(STORED / "tokens-1", daemon.folder)
    try:
        daemon.start()
        for name, token in TOKENS.items():
            client = daemon.connect(daemon.tcp[0], token=token)
            client.block(1, 0, 0, 2, 2, name)
            client.send("assign", 1, "page")
            client.commit()
        *surfaces, screen = client.ask("list")
        assert [surface.owner for surface in surfaces] == [f"token:{name}" for name in TOKENS]
        assert screen.dwell_ms == 2500
        welcome, stats = client.welcome, daemon.stats()
        assert (welcome.max_message, welcome.max_text, welcome.max_memory,
                welcome.max_surfaces) == (64 << 10, 2 << 10, 2 << 20, 100)
        assert (stats["rotation"], stats["invert"], stats["layers"]) == (180, "on", 2)
    finally:
        daemon.close()


def test_a_graph_of_release_1_0_goes_on(start_with):
    daemon = start_with("scene-1-graph")
    surface, screen = daemon.connect().ask("list")
    assert (screen.name, screen.priority, screen.dwell_ms) == ("power", 160, 10)
    assert surface.owner == "token:kitchen"
    (daemon.folder / "token").write_text(TOKENS["kitchen"])
    daemon.triplane("--server", daemon.tcp[0], "graph", "--name", "load", "9",
                    env={"TRIPLANE_TOKEN_FILE": str(daemon.folder / "token")})
    client = daemon.restart().connect(daemon.tcp[0], token=TOKENS["kitchen"])
    annotation = client.ask("open", 1, "load")[0].annotation
    assert struct.pack("<6f", 1, 5, 3, 8, 2, 9) in annotation and b"Load" in annotation
    assert client.ask("list")[1].priority == 160


def put_everything(daemon):
    """What scene-1-readings was made from: all that release 1.1 adds to the file."""
    kitchen, garage = (daemon.connect(daemon.tcp[0], token=TOKENS[name])
                       for name in ("kitchen", "garage"))
    for value in "20°C", "unavailable", "21.5°C":
        kitchen.put("Room", value, label="Living room", unit="°C", icon="thermometer", style=3,
                    min=-5, max=40, screen="home", stale_ms=1)
    kitchen.put("Playing", "Mỹ Tâm")
    garage.put("Room", "")
    for client, priority in (kitchen, 192), (garage, 64):
        client.block(1, 0, 0, 4, 4, f"at {priority}")
        client.send("assign", 1, "shared")
        client.send("screen", "shared", priority, 1234)
    kitchen.commit()
    garage.send("stale", 1, 2**32 - 1)
    garage.commit()


def test_the_readings_of_release_1_1(start_with):
    daemon = start_with("scene-1-readings")
    client = daemon.connect(daemon.tcp[0], token=TOKENS["kitchen"])
    readings = client.readings()
    assert [(each.id, each.owner, each.name, each.value, each.history) for each in readings] == [
        (1, "token:kitchen", "Room", "21.5°C", [20, None, 21.5]),
        (2, "token:kitchen", "Playing", "Mỹ Tâm", [None]), (3, "token:garage", "Room", "", [None])]
    assert [getattr(readings[0], option) for option in list(wire.PUT)[1:]] == [
        "Living room", "°C", "thermometer", 3, -5, 40, "home", 1]
    assert readings[0].flags == 1 and daemon.glass().ink() == 16

    assert client.ask("list")[-1].priority == 192
    client.ask("open", 1, "at 192")
    client.send("close", 1, 1)
    client.commit()
    assert client.ask("list")[-1].priority == 64


def test_the_details_of_release_1_2(start_with):
    with triplane.connect(start_with("scene-1-details").socket) as panel:
        found = {each.name: each for each in panel.readings(history=True)}
    assert [(found[name].shown, found[name].level) for name in ("Temp", "UPS", "Disk", "Up")] == [
        ("85.31°C", "critical"), ("Mains CHRG", "ok"), ("49/58 GB", "warning"), ("3d 4h", "ok")]
    assert (found["Trains"].style, found["Trains"].value) == ("list", "12:04\tLeeds\n12:19\tYork")
    assert (found["Power"].span, len(found["Power"].history)) == (60, 320)
    assert found["Net"].no_label and found["Net"].history == (9600000,)
