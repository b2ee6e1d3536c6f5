"""everyday.py BUILD: the bus cycles of what people run, at 320x240 and the default settings."""
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

BUILD = Path(sys.argv[1]).resolve()
EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
PROGRAMS = [BUILD / "daemon", *(BUILD / "clients" / name for name in ("cli", "status", "tiles"))]
WORDS = ("backup door garage open closed finished failed disk update kitchen window alarm battery "
         "low printer paper ready washing machine motion front parcel delivered").split()


class Panel:
    """A fresh daemon, and the programs that draw on it."""

    def __init__(self, *settings):
        self.folder = tempfile.TemporaryDirectory()
        socket = Path(self.folder.name) / "socket"
        self.env = dict(os.environ, TRIPLANE_SERVER=str(socket),
                        PATH=os.pathsep.join([*map(str, PROGRAMS), os.environ["PATH"]]))
        self.random = random.Random(1)
        self.programs = []
        self.start("triplaned", "--config", "/dev/null", "--socket", socket,
                   "--set", "log.level=warning", *settings)
        while not socket.exists():
            time.sleep(0.02)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for program in reversed(self.programs):
            os.killpg(program.pid, 15)
            program.wait()
        self.folder.cleanup()

    def start(self, *command, **options):
        self.programs.append(subprocess.Popen(command, env=self.env, start_new_session=True,
                                              **options))
        return self.programs[-1]

    def run(self, *words):
        return subprocess.run(["triplane", *words], env=self.env, check=True, text=True,
                              stdout=subprocess.PIPE).stdout

    def stats(self):
        stats = json.loads(self.run("stats", "--json"))
        assert not stats["violations"]
        return stats

    def cost(self, action):
        """The cycles of the updates that an action causes, without those of repair."""
        before = self.stats()
        action()
        while (after := self.stats())["updates"] == before["updates"]:
            time.sleep(0.01)
        return (after["cycles"] - after["repair_cycles"]
                - (before["cycles"] - before["repair_cycles"]))

    def sentence(self, least, most):
        count = self.random.randint(least, most)
        return " ".join(self.random.choices(WORDS, k=count)).capitalize()


def row(name, costs):
    print(f"| {name} | {statistics.mean(costs):,.0f} | {min(costs):,} | {max(costs):,} |",
          flush=True)


def notices(name, panel, between=lambda: None):
    """Each has a new text. `between` happens while it is shown."""
    shown, hidden = [], []
    for _ in range(20):
        text = panel.sentence(2, 9)
        shown.append(panel.cost(lambda: panel.run("notify", "--name", "n", "--ttl", "0", text)))
        between()
        hidden.append(panel.cost(lambda: panel.run("remove", "n")))
    row(f"Show a new notice {name}", shown)
    row("Hide it", hidden)


def page_of_text(panel, screen):
    lines = "\n".join(panel.sentence(4, 5) for _ in range(15))
    panel.run("text", "--name", screen, "--screen", screen, "--size", "100%x100%", lines)
    panel.run("screen", screen)


def updates():
    print("| Cycles an update | Mean | Least | Most |\n|---|--:|--:|--:|")
    with Panel() as panel:
        page_of_text(panel, "one")
        notices("over a page of text", panel)
    with Panel() as panel:
        for screen in ("one", "two"):
            page_of_text(panel, screen)
        notices("over two screens that take turns", panel, lambda: panel.run("screen", "--next"))
    with Panel() as panel:
        for screen in ("one", "two", "three"):
            page_of_text(panel, screen)
        row("Change among three screens",
            [panel.cost(lambda: panel.run("screen", "--next")) for _ in range(12)])
        notices("over three screens", panel, lambda: panel.run("screen", "--next"))
    with Panel() as panel:
        values = [str(round(50 + 30 * panel.random.random(), 1)) for _ in range(400)]
        costs = [panel.cost(lambda: panel.run("graph", "--label", "Load", "--min", "0", "--max",
                                              "100", value)) for value in values]
        row("A new point in a full graph that fills the panel", costs[-40:])
    for name, rotation, title in (("", 0, False), (" under a title", 0, True),
                                  (", turned by 90 degrees", 90, False),
                                  (" under a title, turned by 90 degrees", 90, True)):
        with Panel("--set", f"panel.rotation={rotation}") as panel:
            if title:
                panel.run("text", "--size", "100%x16", "--inverse", "Events")
            tail = panel.start("triplane", "tail", "--font", "terminus:16", "--at",
                               f"0,{16 * title}", stdin=subprocess.PIPE, text=True)
            costs = [panel.cost(lambda: print(f"{i:03} {panel.sentence(2, 3)}"[:29],
                                              file=tail.stdin, flush=True)) for i in range(130)]
            row(f"A 16-pixel line of a log{name}", costs[30:])


def rates():
    """They run side by side, as they mostly wait."""
    warm_up_s, measured_s = 20, 40
    commands = {
        "A still picture": ["triplane", "text", "Hello"],
        "A marquee": ["triplane", "text", "--marquee", " ".join(WORDS)],
        "`triplane-status`": ["triplane-status"],
        "The dashboard of `examples/dashboard.sh`": ["sh", EXAMPLES / "dashboard.sh"],
    }
    panels = {name: Panel() for name in commands}
    try:
        for name, panel in panels.items():
            panel.start(*commands[name])
        time.sleep(warm_up_s)
        before = {name: panel.stats() for name, panel in panels.items()}
        time.sleep(measured_s)
        print("\n| Cycles a second | In all | Of these, repair |\n|---|--:|--:|")
        for name, panel in panels.items():
            after = panel.stats()
            rate = [(after[key] - before[name][key]) / measured_s
                    for key in ("cycles", "repair_cycles")]
            print(f"| {name} | {rate[0]:,.0f} | {rate[1]:,.0f} |")
    finally:
        for panel in panels.values():
            panel.__exit__()


updates()
rates()
