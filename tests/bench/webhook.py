"""webhook.py DAEMON_PID WEBHOOK_PID URL TOKEN: memory under 1,000 requests a second."""
import http.client
import re
import sys
import time
from pathlib import Path
from urllib.parse import urlsplit

RATE, SECONDS = 1000, 20


def resident_mib(pid):
    return int(re.search(r"VmRSS:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1024


def run(pids, address, token, reconnects):
    """The rate that was reached, and each program's memory after a quarter and at the end."""
    connection = http.client.HTTPConnection(address, timeout=10)
    start, memory = time.monotonic(), []
    for count in range(1, RATE * SECONDS + 1):
        time.sleep(max(start + count / RATE - time.monotonic(), 0))
        connection.request("POST", f"/put/Sensor{count % 12}?unit=W", str(count % 997).encode(),
                           {"Authorization": f"Bearer {token}"})
        answer = connection.getresponse()
        if answer.read() != b"ok\n":
            sys.exit(f"request {count} got status {answer.status}")
        if reconnects:
            connection.close()
        if count in (RATE * SECONDS // 4, RATE * SECONDS):
            memory.append([resident_mib(pid) for pid in pids])
    return count / (time.monotonic() - start), list(zip(*memory))


def main(daemon, webhook, url, token):
    print(f"| {SECONDS} s of puts | A second | Daemon, MiB | triplane-webhook, MiB |")
    print("|---|--:|--:|--:|")
    for name, reconnects in ("On one connection", False), ("Each on a new one", True):
        rate, memory = run((daemon, webhook), urlsplit(url).netloc, token, reconnects)
        print(f"| {name} | {rate:.0f} | " + " | ".join("%.1f, then %.1f" % two for two in memory)
              + " |")


main(*sys.argv[1:])
