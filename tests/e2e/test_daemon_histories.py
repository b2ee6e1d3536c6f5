"""After every commit of a random history, the simulated glass is the naive composite."""
import itertools
import socket

import pytest

from harness import BUILD

HISTORIES = BUILD / "tests" / "server" / "histories"
MODULES = ["ocm320240", "zx320240", "hs320240a", "edm1628"]

# Across its three numbers of layers, each module is met upright and in two other rotations.
CASES = [(module, [f"panel.layers={layers}", f"panel.rotation={(3 - layers) * turn % 360}"])
         for (module, turn), layers
         in itertools.product(zip(MODULES, (90, 270, 90, 270)), (1, 2, 3))]
CASES += [
    ("hs320240a", ["panel.interface=6800", "panel.invert=yes", "panel.rotation=180"]),
    ("hs320240a", ["panel.read=yes", "panel.crystal=10", "panel.memory=64"]),
    ("sed1335:250x122", []),
    ("sed1335:320x200", ["panel.dual=yes"]),
    ("ocmj4x4c", ["panel.interface=4bit", "panel.rotation=90"]),
    ("st7920:128x64", ["panel.interface=serial"]),
    ("st7920:192x32", ["panel.interface=8bit", "panel.read=yes"]),
]


def listen_arguments():
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
        return ["--tcp", "127.0.0.1:0", "--tcp", "[::1]:0"]
    except OSError:
        return ["--tcp", "127.0.0.1:0", "--tcp", "127.0.0.2:0"]


@pytest.mark.parametrize("seed", range(len(CASES)),
                         ids=[" ".join([module, *settings]) for module, settings in CASES])
def test_the_glass_is_the_composite(start_daemon, seed):
    module, settings = CASES[seed]
    daemon = start_daemon("--panel", module, *listen_arguments(),
                          *(f"--set={setting}" for setting in settings))
    inverted = int("panel.invert=yes" in settings)
    result = daemon.run(HISTORIES, seed, 300, inverted, daemon.socket, *daemon.tcp)
    assert int(result.stdout.split()[0]) > 300
    assert daemon.stats()["violations"] == 0


def test_a_wrong_picture_is_noticed(start_daemon):
    daemon = start_daemon("--set", "panel.invert=yes")
    result = daemon.run(HISTORIES, 0, 10, 0, daemon.socket, check=False)
    assert result.returncode == 1 and "the glass differs" in result.stderr


def test_a_bus_that_is_too_fast_is_noticed(start_daemon):
    daemon = start_daemon("--set", "timing.strobe_ns=100")
    assert daemon.stats()["violations"] > 0
