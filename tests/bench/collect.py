"""collect.py BUILD [SECONDS]: the memory and CPU time of triplane-collect with 250 sources."""
import http.server
import json
import os
import pwd
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

BUILD = Path(sys.argv[1]).resolve()
SECONDS = int(sys.argv[2]) if len(sys.argv) > 2 else 120
STEPS = 6
SYSTEM = ["cpu", "memory", "load", "uptime", "disk /"]


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.send_response(200)
        self.end_headers()
        self.wfile.write(json.dumps({"list": [time.time()] * 100}).encode())

    def log_message(self, *arguments):
        pass


class Server(http.server.ThreadingHTTPServer):
    request_queue_size = 64


def write_sources(folder, port):
    """50 of each kind, of which none shares its fetch. One command in five fails."""
    sections = []
    for i in range(50):
        (folder / f"value{i}").write_text(f'used{{disk="a"}} {i}\nall 100\n')
        sections += [f"system = {SYSTEM[i % 5]}",
                     f"command = echo t={i}; exit {int(i % 5 == 0)}\nmatch = t=(\\d+)",
                     f'file = value{i}\nmetric = used{{disk="a"}}\nmax_metric = all',
                     f"url = http://127.0.0.1:{port}/{i}\nfield = list.{i}\nrate = yes",
                     f"check = echo 'OK | load={i};5;9'"]
    (folder / "sources.conf").write_text(
        "".join(f"[r{i}]\n{section}\nevery = 5s\n" for i, section in enumerate(sections)))


def measure(pid):
    """Resident KiB and seconds of CPU, without those of the commands."""
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[21]) * os.sysconf("SC_PAGESIZE") // 1024,
            (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK"))


def count_values(env):
    listing = subprocess.check_output([BUILD / "clients/cli/triplane", "readings", "--json"],
                                      env=env)
    return sum(reading["shown"] != "--" and not reading["stale"]
               for reading in json.loads(listing)["readings"])


def watch(folder, collector, env):
    print("| After | Resident memory | CPU | Readings with a value |\n|---|---|---|---|")
    before = 0
    for step in range(1, STEPS + 1):
        # Reading the file again must not cost memory either.
        with open(folder / "sources.conf", "a") as file:
            file.write("#\n")
        time.sleep(SECONDS / STEPS)
        kib, cpu = measure(collector.pid)
        print(f"| {step * SECONDS // STEPS} s | {kib} KiB | "
              f"{100 * (cpu - before) * STEPS / SECONDS:.1f}% | {count_values(env)} of 240 |")
        before = cpu


def main():
    """$TRIPLANE_SERVER is a daemon of its own."""
    with tempfile.TemporaryDirectory() as name, Server(("127.0.0.1", 0), Handler) as server:
        folder = Path(name)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        write_sources(folder, server.server_port)
        env = dict(os.environ, STATE_DIRECTORY=name, no_proxy="*")
        collector = subprocess.Popen([BUILD / "clients/collect/triplane-collect", "--user",
                                      pwd.getpwuid(os.geteuid()).pw_name, folder / "sources.conf"],
                                     env=env, stderr=subprocess.DEVNULL)
        try:
            watch(folder, collector, env)
        finally:
            collector.terminate()
            collector.wait()


main()
