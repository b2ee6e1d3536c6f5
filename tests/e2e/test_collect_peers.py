"""triplane-collect with web servers, node_exporter and monitoring plug-ins, all on loopback."""
import base64
import contextlib
import gzip
import http.server
import os
import re
import shutil
import socket
import ssl
import threading
from pathlib import Path

import pytest

from broker import certificate
from collector import Collector, check, needs_collector
from harness import Program, environment, reserve_port, wait_for

pytestmark = needs_collector

SECRET = "s3cret/with+signs"


class Handler(http.server.BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append((self.path, self.headers))
        status, headers, body = self.server.pages.get(self.path.split("?")[0], (404, {}, b"7"))
        self.send_response(status)
        for name, value in {**headers, "Content-Length": len(body)}.items():
            self.send_header(name, value)
        self.end_headers()
        with contextlib.suppress(ConnectionError):
            self.wfile.write(body)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def serve():
    """serve({path: (status, headers, body)}) gives a server with a `url` and its `requests`."""
    with contextlib.ExitStack() as stack:
        def start(pages, keys=None):
            server = stack.enter_context(http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler))
            if keys:
                context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
                context.load_cert_chain(*keys)
                server.socket = context.wrap_socket(server.socket, server_side=True)
            server.pages, server.requests = pages, []
            server.url = f"http{'s' if keys else ''}://127.0.0.1:{server.server_port}"
            threading.Thread(target=server.serve_forever, args=(0.01,)).start()
            stack.callback(server.shutdown)
            return server
        yield start


def results(result):
    return dict(line.split(": ", 1) for line in result.stdout.splitlines())


def test_a_reply_gives_values_or_its_cause(scratch, serve):
    packed = {"Content-Encoding": "gzip"}
    server = serve({"/json": (200, packed, gzip.compress(b'{"a": [1.50], "state": "on"}')),
                    "/moved": (302, {"Location": "/number"}, b"1"), "/number": (200, {}, b"42"),
                    "/local": (302, {"Location": f"file://{scratch}/sources.conf"}, b""),
                    "/large": (200, packed, gzip.compress(b" " * (3 << 20)))})
    with reserve_port() as closed, socket.create_server(("127.0.0.1", 0)) as silent:
        shown = results(check(scratch, f"""
            [A]
            url = {server.url}/json
            field = a.0
            [B]
            url = {server.url}/json
            field = state
            [Moved]
            url = {server.url}/moved
            [Local]
            url = {server.url}/local
            [Missing]
            url = {server.url}/missing
            [Large]
            url = {server.url}/large
            [Closed]
            url = http://127.0.0.1:{closed.getsockname()[1]}/
            [Silent]
            url = http://127.0.0.1:{silent.getsockname()[1]}/
            timeout = 200ms
            """))
    assert (shown["A"], shown["B"], shown["Moved"]) == ("1.50", "on", "42")
    assert [path for path, _ in server.requests].count("/json") == 1
    for name, cause in [("Local", "file"), ("Missing", "status 404"), ("Large", "more than 2 MiB"),
                        ("Closed", "connect"), ("Silent", "timed out")]:
        assert re.fullmatch(rf"-- \(.*{cause}.*\)", shown[name]), shown[name]


def test_a_secret_goes_only_to_its_own_server(scratch, serve):
    other = serve({"/": (200, {}, b"1")})
    server = serve({"/a": (200, {}, b"1"), "/b": (200, {}, b"2"), "/c": (200, {}, b"3"),
                    "/away": (302, {"Location": f"{other.url}/?{SECRET}"}, b""),
                    "/echo": (200, {}, f'{{"{SECRET}": 1}}'.encode())})
    (scratch / "secret").write_bytes(f"\ufeff{SECRET}\r\n".encode())
    (scratch / "two").write_text(f"{SECRET}\nX-Other: 1\n")
    result = check(scratch, f"""
        [Bearer]
        url = {server.url}/a
        secret_file = secret
        [Header]
        url = {server.url}/b
        header = X-Key: {{secret}}
        header = Accept: text/plain
        secret_file = secret
        [Password]
        url = {server.url.replace("//", "//me:{secret}@")}/c?key={{secret}}
        secret_file = secret
        [Away]
        url = {server.url}/away
        header = X-Key: {{secret}}
        secret_file = secret
        [Echo]
        url = {server.url}/echo
        secret_file = secret
        [Two]
        url = {other.url}/
        secret_file = two
        [Lost]
        url = {other.url}/
        secret_file = lost
        """)
    shown, requests = results(result), dict(server.requests)
    assert (shown["Bearer"], shown["Header"], shown["Password"]) == ("1", "2", "3")
    assert requests["/a"]["Authorization"] == f"Bearer {SECRET}"
    assert [requests["/b"][name] for name in ("X-Key", "Accept", "Authorization")] == [
        SECRET, "text/plain", None]
    assert requests["/c?key=s3cret%2Fwith%2Bsigns"]["Authorization"] == (
        "Basic " + base64.b64encode(f"me:{SECRET}".encode()).decode())
    assert "redirects" in shown["Away"] and "one line" in shown["Two"] and "***" in shown["Echo"]
    assert "cannot read ./lost: No such file" in shown["Lost"]
    assert not other.requests and "s3cret" not in result.stdout + result.stderr


def test_certificates_are_checked(scratch, serve):
    plain = serve({"/": (200, {}, b"1")})
    pages = {"/": (200, {}, b"1"), "/down": (302, {"Location": plain.url}, b"")}
    keys, other_keys = (certificate(scratch, name, f"IP:{address}")
                        for name, address in [("right", "127.0.0.1"), ("other", "127.0.0.2")])
    right, other = serve(pages, keys), serve(pages, other_keys)
    shown = results(check(scratch, f"""
        [Trusted]
        url = {right.url}/
        ca_file = {keys[0]}
        [Unknown]
        url = {right.url}/
        [Other name]
        url = {other.url}/
        ca_file = {other_keys[0]}
        [Down]
        url = {right.url}/down
        ca_file = {keys[0]}
        """))
    assert shown["Trusted"] == "1" and "add ca_file" in shown["Unknown"]
    assert re.match(r"-- .*name", shown["Other name"])
    assert shown["Down"].startswith("--") and not plain.requests


def test_a_server_that_is_silent_delays_neither_a_source_nor_the_end(daemon, serve):
    server, collector = serve({"/": (200, {}, b"1")}), Collector(daemon)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        collector.start(f"[A]\nurl = http://127.0.0.1:{silent.getsockname()[1]}/\ntimeout = 1h\n"
                        f"[B]\nurl = {server.url}/\nevery = 100ms\n")
        collector.wait_for(A="--", B="1")
        server.pages["/"] = (500, {}, b"1")
        collector.wait_for(B="--")
        server.pages.clear()
        collector.program.wait_for_log(r"(?s)\[B\].* status 500.*\[B\].* status 404")
        assert collector.program.stop() == 0


@pytest.mark.skipif(not shutil.which("prometheus-node-exporter"), reason="it is not installed")
def test_node_exporter(scratch):
    with reserve_port() as port:
        address = f"127.0.0.1:{port.getsockname()[1]}"
        exporter = Program(["prometheus-node-exporter", f"--web.listen-address={address}",
                            "--collector.disable-defaults", "--collector.meminfo",
                            "--collector.cpu"], scratch / "log", environment())
        try:
            exporter.wait_for_log("Listening on")
            url = f"url = http://{address}/metrics"
            shown = results(check(scratch, f"""
                [Total]
                {url}
                metric = node_memory_MemTotal_bytes
                multiply = 0.0009765625
                decimals = 0
                [Free]
                {url}
                metric = node_memory_MemAvailable_bytes
                max_metric = node_memory_MemTotal_bytes
                unit = B
                [Idle]
                {url}
                metric = node_cpu_seconds_total{{mode="idle",cpu="0"}}
                rate = yes
                [Which]
                {url}
                metric = node_cpu_seconds_total
                """))
        finally:
            exporter.stop()
    assert shown["Total"] == re.search(r"MemTotal: *(\d+)", Path("/proc/meminfo").read_text())[1]
    assert re.fullmatch(r"[\d.]+/[\d.]+ [MGT]B", shown["Free"])
    assert re.match(r"the counter is at [\d.]+;", shown["Idle"])
    assert "several series" in shown["Which"]


@pytest.mark.skipif(not os.path.exists("/usr/lib/nagios/plugins/check_dummy"),
                    reason="monitoring-plugins-basic is not installed")
def test_a_plug_ins_exit_status_is_the_level(daemon):
    # In a chroot, / is not among the mounts.
    with open("/proc/self/mounts") as mounts:
        disk = "/" if any(line.split()[1] == "/" for line in mounts) else "/dev/shm"
    collector = Collector(daemon)
    collector.write("status", "2")
    with reserve_port() as closed:
        collector.start(f"""
            [Dummy]
            check = check_dummy $(cat status) fan
            every = 100ms
            stale = 1h
            [Disk]
            check = check_disk -w 100% -c 0% -p {disk}
            [Load]
            check = check_load -w 9999 -c 9999
            field = load5
            [Port]
            check = check_tcp -H 127.0.0.1 -p {closed.getsockname()[1]}
            field = time
            [Mistake]
            check = check_dummy 0 (
            """)
        collector.wait_for(Dummy="CRITICAL: fan")
        collector.program.wait_for_log(r"\[Mistake\] the command ended with status 2: .*[Ss]yntax")
        wait_for(lambda: "--" not in (collector.shown()["Disk"], collector.shown()["Load"]))
        wait_for(lambda: collector.readings()["Port"]["level"] == "critical")
    readings = collector.readings()
    assert re.fullmatch(r"[\d.]+/[\d.]+ [MGT]i?B", readings["Disk"]["shown"])
    assert readings["Load"]["number"] >= 0 and readings["Port"]["shown"] == "--"
    assert [reading["level"] for reading in readings.values()] == [
        "critical", "warning", "ok", "critical", "warning"]
    for status, shown, level in [("0", "OK: fan", "ok"), ("3", "--", "warning")]:
        collector.write("status", status)
        collector.wait_for(Dummy=shown)
        assert collector.readings()["Dummy"]["level"] == level
