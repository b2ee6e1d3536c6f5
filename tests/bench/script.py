"""script.py BUILD [SECONDS]: five readings a second at 128x64, beside a Python script."""
import getpass
import json
import os
import random
import re
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = Path(sys.argv[1]).resolve()
SECONDS = int(sys.argv[2]) if len(sys.argv) > 2 else 60
WARM_UP_S = 10
# The share of the script's CPU time, memory and bytes that Triplane must stay under.
TARGETS = (1, 0.5, 0.1)


def cpu_seconds(process):
    """Of all its threads. The clock's number is what clock_getcpuclockid() gives."""
    return time.clock_gettime(~process.pid << 3 | 2)


def memory_kib(process):
    """A page that several processes share is divided among them."""
    return int(re.search(r"^Pss: +(\d+)", Path(f"/proc/{process.pid}/smaps_rollup").read_text(),
                         re.MULTILINE)[1])


def keep_busy(seconds):
    """A load that differs in each second, or an idle machine's screen would never change."""
    shares = random.Random(1)
    for _ in range(seconds):
        start, share = time.monotonic(), shares.random()
        while time.monotonic() < start + share:
            pass
        time.sleep(max(start + 1 - time.monotonic(), 0))


def start_triplane(folder, start):
    sources = (HERE.parents[1] / "examples/sources/pi.conf").read_text()
    (folder / "sources.conf").write_text(re.sub(r"(system = .*)", r"\1\nevery = 1s", sources))
    daemon = start(BUILD / "daemon/triplaned", "--config", "/dev/null", "--socket", folder / "sock",
                   "--panel", "ssd1306:128x64", "--set", "log.level=warning")
    while not (folder / "sock").exists():
        assert daemon.poll() is None
        time.sleep(0.02)
    return {"triplaned": daemon,
            "triplane-tiles": start(BUILD / "clients/tiles/triplane-tiles"),
            "triplane-collect": start(BUILD / "clients/collect/triplane-collect", "--user",
                                      getpass.getuser(), folder / "sources.conf")}


def report(name, figures):
    cpu, kib, sent = figures
    print(f"| {name} | {cpu * 1000 / SECONDS:.2f} | {kib / 1024:.1f} | {sent / SECONDS:,.0f} |")


def compare(folder, start, env):
    def sent():
        script.send_signal(signal.SIGUSR1)
        stats = json.loads(subprocess.check_output(
            [BUILD / "clients/cli/triplane", "stats", "--json"], env=env))
        return {"triplaned": stats["cycles"], "script": int(script.stdout.readline())}

    programs = start_triplane(folder, start)
    script = programs["script"] = start(sys.executable, HERE / "luma_status.py",
                                        stdout=subprocess.PIPE)
    assert script.stdout.readline() == b"ready\n"
    keep_busy(WARM_UP_S)
    sent_before = sent()
    cpu_before = {name: cpu_seconds(program) for name, program in programs.items()}
    keep_busy(SECONDS)
    figures = {name: [cpu_seconds(program) - cpu_before[name], memory_kib(program), 0]
               for name, program in programs.items()}
    for name, count in sent().items():
        figures[name][2] = count - sent_before[name]
    assert all(program.poll() is None for program in programs.values())

    theirs = figures.pop("script")
    ours = [sum(column) for column in zip(*figures.values())]
    print("| | CPU, ms a second | Memory (PSS), MiB | Bus bytes a second |\n|---|--:|--:|--:|")
    for name, row in figures.items():
        report(f"`{name}`", row)
    report("Together", ours)
    report("The script", theirs)
    print("| Share of the script's |", *(
        f"{our / their:.0%}{'' if our / their < target else f' (MISSED {target:.0%})'} |"
        for our, their, target in zip(ours, theirs, TARGETS)))


def main():
    started = []
    # The state is then saved to memory, as the service does it.
    with tempfile.TemporaryDirectory(dir="/dev/shm") as name:
        env = dict(os.environ, TRIPLANE_SERVER=f"{name}/sock", STATE_DIRECTORY=name)

        def start(*command, **options):
            started.append(subprocess.Popen(command, env=env, **options))
            return started[-1]

        try:
            compare(Path(name), start, env)
        finally:
            for program in reversed(started):
                program.terminate()
                program.wait()


main()
