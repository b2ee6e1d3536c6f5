"""triplane-web, over plain HTTP and in headless Chromium."""
import base64
import contextlib
import http.client
import io
import json
import os
import random
import shutil
import signal
import socket

import pytest
from PIL import Image
from selenium import webdriver
from selenium.webdriver.chrome.service import Service

import triplane
from harness import PATIENCE, Picture, reserve_port, wait_for

MARKUP = '<img src=x onerror="document.title=1"><b>&amp;</b>'


class Web:
    def __init__(self, daemon, *arguments, address="127.0.0.1:0", launcher=()):
        self.program = daemon.spawn(*launcher, "triplane-web", "--listen", address, *arguments)
        self.url, self.address = self.program.wait_for_log(r"(http://(\S+)/)\n").groups()

    def open(self, path, method="GET", **headers):
        connection = http.client.HTTPConnection(self.address, timeout=PATIENCE)
        connection.request(method, path, headers={"Connection": "close", **headers})
        return connection.getresponse()

    def status(self, *arguments, **headers):
        with self.open(*arguments, **headers) as response:
            return response.status


@pytest.fixture
def address():
    with reserve_port() as reservation:
        yield f"127.0.0.1:{reservation.getsockname()[1]}"


def next_event(stream, topic):
    for line in stream:
        if line == f"event: {topic}\n".encode():
            return json.loads(stream.readline().removeprefix(b"data: "))
    raise EOFError


def picture_of(bitmap):
    return Picture(bitmap["width"], bitmap["height"], base64.b64decode(bitmap["bits"]))


def draw_noise(client, seed):
    client.send("bitmap", 1, 0, 0, 320, 240, random.Random(seed).randbytes(9600), 3)


def test_the_png_is_the_panel(daemon):
    client = daemon.connect()
    client.send("create", 1)
    draw_noise(client, 1)
    client.commit()
    with Web(daemon).open("/screenshot.png") as response:
        assert response.headers["Content-Type"] == "image/png"
        assert Picture.load(response.read()) == daemon.glass()


def test_it_is_read_only_and_checks_the_host(daemon):
    web = Web(daemon, "--allow-host", "panel.example")
    for path in ("/", "/events", "/screenshot.png"):
        assert web.status(path, Host="localhost:1234") == 200
        assert web.status(path, Host="panel.example") == 200
        assert web.status(path, Host="other.example") == 403
        assert web.status(path, "HEAD") == 200
        assert web.status(path, "POST") == 405
    assert web.status("/missing") == 404
    assert web.program.stop() == 0


def test_a_connection_is_kept_alive(daemon):
    with contextlib.closing(http.client.HTTPConnection(Web(daemon).address)) as connection:
        connection.connect()
        first = connection.sock
        for method, path in [("GET", "/"), ("HEAD", "/"), ("GET", "/missing"), ("POST", "/"),
                             ("GET", "/screenshot.png")]:
            connection.request(method, path)
            connection.getresponse().read()
            assert connection.sock is first, (method, path)
        connection.request("POST", "/", headers={"Content-Length": 1 << 30})
        assert connection.getresponse().status == 405


def test_it_serves_and_stops_while_a_silent_daemon_holds_its_connect(daemon, address):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        web = daemon.spawn("triplane-web", "--listen", address, "--server",
                           f"127.0.0.1:{silent.getsockname()[1]}")
        with silent.accept()[0], contextlib.closing(http.client.HTTPConnection(address)) as page:
            page.request("HEAD", "/")
            assert page.getresponse().status == 200
            assert web.stop() == 0 and web.log() == ""


def test_a_viewer_that_does_not_read_holds_up_nobody(daemon):
    web, client = Web(daemon), daemon.connect()
    client.send("create", 1)
    with web.open("/events"), web.open("/events") as stream:
        for seed in range(10):
            draw_noise(client, seed)
            client.commit()
            shown = daemon.glass()
            while picture_of((message := next_event(stream, "picture"))["lit"]) != shown:
                pass
        assert [layer["number"] for layer in message["layers"]] == [1, 2, 3]
        assert web.program.stop() == 0


def test_viewers_are_limited_and_their_places_come_back(daemon):
    web = Web(daemon)
    with contextlib.ExitStack() as streams:
        for _ in range(64):
            assert streams.enter_context(web.open("/events")).status == 200
        assert web.status("/events") == 503
        assert web.status("/") == 200
    wait_for(lambda: web.status("/events") == 200, "a free place")


@pytest.mark.parametrize("descriptors", [24, 1024])
def test_it_serves_again_after_more_connections_than_it_can_hold(daemon, descriptors):
    def held():
        return len(os.listdir(f"/proc/{web.program.process.pid}/fd"))

    web = Web(daemon, launcher=["prlimit", f"--nofile={descriptors}"])
    with contextlib.ExitStack() as crowd:
        for _ in range(min(descriptors, 270)):
            crowd.enter_context(socket.create_connection(web.address.split(":")))
        wait_for(lambda: held() >= min(descriptors, 256), "it to be full")
        # So that it finds them all gone at once.
        web.program.process.send_signal(signal.SIGSTOP)
    web.program.process.send_signal(signal.SIGCONT)
    assert web.status("/") == 200


def test_it_waits_for_the_daemon(daemon):
    daemon.stop()
    web = Web(daemon)
    assert web.status("/screenshot.png") == 503
    with web.open("/events") as stream:
        assert next_event(stream, "state")["stats"] is None
        daemon.start()
        assert picture_of(next_event(stream, "picture")["lit"]) == daemon.glass()


def test_failures_to_start_name_the_cause(daemon):
    taken = daemon.run("triplane-web", "--listen", Web(daemon).address, check=False)
    assert taken.returncode == 1 and "in use" in taken.stderr
    wrong = daemon.run("triplane-web", "--listen", "nowhere", check=False)
    assert wrong.returncode == 2 and "--listen" in wrong.stderr


@pytest.fixture(scope="module")
def browser():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update", "no-proxy-server",
                 "disable-dev-shm-usage", "window-size=1280,1000",
                 "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"):
        options.add_argument(f"--{flag}")
    if os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield driver


class Page:
    def __init__(self, browser, web):
        self.run = browser.execute_script
        browser.get("about:blank")
        browser.get_log("browser")
        browser.get(web.url)
        self.await_status("Live")

    def texts(self, selector):
        return self.run("return [...document.querySelectorAll(arguments[0])]"
                        ".map((node) => node.textContent)", selector)

    def await_status(self, text):
        wait_for(lambda: self.texts("#status") == [text], f"the page to say {text}")

    def pictures(self):
        """The dots of a 320x240 panel and of each layer, read back from the canvases at once."""
        canvases = self.run("""
            return [...document.querySelectorAll("canvas")].map((canvas) => {
                const dot = canvas.width / 320;
                const { data } = canvas.getContext("2d").getImageData(0, 0, 320 * dot, 240 * dot);
                const bytes = new Uint8Array(9600);
                for (let y = 0; y < 240; y++)
                    for (let x = 0; x < 320; x++)
                        if (data[(y * dot * canvas.width + x * dot) * 4 + 3] > 128)
                            bytes[y * 40 + (x >> 3)] |= 128 >> (x & 7);
                return btoa(String.fromCharCode(...bytes));
            });""")
        return [Picture(320, 240, base64.b64decode(bits)) for bits in canvases]

    def await_picture(self, picture):
        """The controller combines its layers by exclusive or, so the page's must give the same."""
        def agrees():
            glass, *layers = self.pictures()
            combined = 0
            for layer in layers:
                combined ^= int.from_bytes(layer.bits, "big")
            return glass == picture == Picture(320, 240, combined.to_bytes(9600, "big"))
        wait_for(lambda: self.texts("#layers b") and agrees(), "the picture on the page")


def test_the_page_follows_the_panel(daemon, browser):
    web, client = Web(daemon), daemon.connect()
    page = Page(browser, web)
    client.send("create", 1)
    draw_noise(client, 1)
    client.send("keep", 1, MARKUP)
    client.send("assign", 1, MARKUP)
    client.commit()
    page.await_picture(daemon.glass())
    wait_for(lambda: page.texts("#surfaces td")[:4] == [MARKUP, MARKUP, "0, 0", "320 × 240"])
    assert page.texts("#screens [aria-current] span") == [MARKUP]
    assert page.texts("main img, td b, #screens b") == [] and browser.title == "Triplane"
    assert page.texts("#layers b") == ["Layer 1", "Layer 2", "Layer 3"]

    def rate_rises():
        draw_noise(client, client.serial)
        client.commit()
        return page.texts("#rate")[0] not in ("–", "0")
    wait_for(rate_rises, "bus cycles to be counted")

    client.block(2, 10, 10, 50, 50)
    client.send("set", 2, 3, 1)
    client.commit()
    for dark in False, True, False:
        page.await_picture(daemon.glass(dark=dark))

    assert page.run("return document.getElementById('download').href") == web.url + "screenshot.png"
    loaded = page.run("return performance.getEntriesByType('resource').map((each) => each.name)")
    assert loaded and all(name.startswith(web.url) for name in loaded)
    assert browser.get_log("browser") == []


def test_the_page_lists_the_readings_above_the_bus(daemon, browser):
    page = Page(browser, Web(daemon))
    with triplane.connect(daemon.socket) as panel:
        panel.put("Temp", 85312, multiply=0.001, unit="°C", critical=80, age=7300)
        panel.put(MARKUP, MARKUP, stale=60, age=7300)
        panel.put("x", "unavailable", label="Door", age=7300)
    wait_for(lambda: page.texts("#readings li > *") == [
        "Temp", "85.31°C", "critical · 2h ago", MARKUP, MARKUP, "warning · stale · 2h ago",
        "Door", "--", "warning · no value · 2h ago"])
    assert page.texts("#readings img") == [] and page.texts("aside h2")[:2] == ["Readings", "Bus"]


def test_the_page_reconnects(daemon, browser, address):
    web = Web(daemon, address=address)
    page = Page(browser, web)
    daemon.stop(signal.SIGKILL)
    page.await_status("Waiting for triplaned")
    daemon.arguments += ["--set", "panel.invert=yes"]
    client = daemon.start().connect()
    client.block(1, 5, 5, 30, 20)
    client.commit()
    page.await_picture(daemon.glass())

    assert web.program.stop() == 0
    page.await_status("Reconnecting")
    client.send("move", 1, 100, 100)
    client.send("control", 1, 0)
    client.commit()
    Web(daemon, address=address)
    page.await_status("Live: the panel is switched off")
    client.send("control", 1, 1)
    client.commit()
    page.await_status("Live")
    page.await_picture(daemon.glass())


@pytest.mark.parametrize("panel, invert, ink_is_light", [
    ("ssd1306:128x64", "no", True), ("ssd1306:128x64", "yes", False),
    ("sed1335:128x64", "no", False), ("sed1335:128x64", "yes", True)])
def test_ink_is_as_light_or_dark_as_on_the_panel(start_daemon, browser, panel, invert,
                                                 ink_is_light):
    def shown_rightly():
        dots = Image.open(io.BytesIO(browser.find_element("id", "lcd").screenshot_as_png))
        ink, paper = dots.convert("L").resize((2, 1), Image.BOX).getdata()
        return (ink - paper if ink_is_light else paper - ink) > 100

    daemon = start_daemon("--panel", panel, "--set", f"panel.invert={invert}")
    client = daemon.connect()
    client.block(1, 0, 0, 64, 64)
    client.commit()
    Page(browser, Web(daemon))
    wait_for(shown_rightly)
