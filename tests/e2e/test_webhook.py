"""triplane-webhook's own paths, its tokens and its refusals."""
import base64
import contextlib
import io
import signal
from concurrent.futures import ThreadPoolExecutor

from PIL import Image

from harness import wait_for
from webhook import (TOKENS, Webhook, needs_webhook, start_webhook_fixture,  # noqa: F401
                     webhook_fixture)

pytestmark = needs_webhook
TOKEN = TOKENS["nas"]
BEARER = f"Authorization: Bearer {TOKEN}"
HEAD = f"POST /put/Slow HTTP/1.1\r\nHost: panel\r\n{BEARER}\r\n"


def read_to_the_end(connection):
    with connection, connection.makefile("rb") as file:
        return file.read().decode()


def test_curl_puts_a_value_as_the_owner_of_its_token(webhook):
    assert webhook.curl("/put/Disk", "-H", BEARER, "-d", "73%") == "ok\n"
    webhook.curl("/put/Living%20room?icon=home&warn=above+20&stale=5m", "-H", BEARER, "-d", "21°C")
    webhook.curl("/put/Sum", "-H", BEARER, "-d", "a+b=c&d%20e")
    webhook.curl("/put/Load", "-H", BEARER, "-d", '{"value": 0.50, "max": 4}')
    webhook.curl(f"/put/Wind?value=12&unit=km/h&token={TOKEN}")
    readings = webhook.readings()
    assert {name: reading["shown"] for name, reading in readings.items()} == {
        "Disk": "73%", "Living room": "21°C", "Sum": "a+b=c&d%20e", "Load": "0.50",
        "Wind": "12 km/h"}
    assert {reading["owner"] for reading in readings.values()} == {"token:nas"}
    assert readings["Living room"]["level"] == "warning" and readings["Load"]["max"] == 4

    webhook.send("/put/Disk", method="DELETE")
    webhook.send("//put/Sum", "")
    assert list(webhook.readings()) == ["Living room", "Load", "Wind"]


def test_an_empty_body_beside_options_is_no_value(webhook):
    for options, shown in [(["-d", "5"], "5 W"), (["-X", "POST"], "5 W"), (["-d", ""], "--"),
                           (["-d", "6"], "6 W"), (["--data-binary", "\n"], "--")]:
        webhook.curl("/put/A?unit=W", "-H", BEARER, *options)
        assert webhook.readings()["A"]["shown"] == shown, options


def test_the_other_topics_draw_what_the_commands_draw(webhook):
    daemon = webhook.daemon
    Image.linear_gradient("L").resize((40, 30)).save(daemon.folder / "ramp.png")
    for path, body, command in [
            ("/text?font_size=24", "Hello", ["text", "--font-size", "24", "Hello"]),
            ("/bar/disk", {"value": 40, "label": "Disk"}, ["bar", "--label", "Disk", "40"]),
            ("/notify?title=Door&ttl=1h", "open", ["notify", "--title=Door", "--ttl=1h", "open"]),
            ("/image", (daemon.folder / "ramp.png").read_bytes(), ["image", "ramp.png"])]:
        webhook.send(path, body)
        sent = daemon.glass()
        webhook.send("/remove", {"all": True})
        assert daemon.glass().ink() == 0
        daemon.triplane(*command)
        assert sent.ink() and daemon.glass() == sent, path
        daemon.triplane("remove", "--all")
    daemon.triplane("text", "Hello")
    webhook.send("/power", "off")
    assert daemon.glass().ink() == 0


def test_a_token_is_found_wherever_senders_put_it(webhook):
    def encode(text):
        return base64.b64encode(text.encode()).decode()

    basic = "Basic " + encode(f"anyone:{TOKEN}")
    for query, headers in [("", {"authorization": f"bearer  {TOKEN}"}),
                           ("", {"Authorization": basic}), ("", {"X-Gotify-Key": TOKEN}),
                           (f"?token={TOKEN}", {}), (f"?auth={encode(basic).rstrip('=')}", {})]:
        webhook.send("/put/A" + query, "1", owner=None, headers=headers)


def test_nothing_is_done_or_shown_without_a_token(webhook):
    for path in "/put/A", "/notify", "/", "/home", "/message", "/alerts", "/screenshot.png":
        for query in "", "?token=", "?token=wrong-0123456789abcdef", f"?token={TOKEN[:-1]}":
            status, text = webhook.ask(path + query, "1", owner=None)
            assert status == 401 and "token" in text and "WWW-Authenticate" in webhook.headers
    assert webhook.readings() == {} and webhook.daemon.names() == []
    assert webhook.ask("/screenshot.png", method="GET")[0] == 404

    assert webhook.ask(f"/put/A?{TOKEN}", "1")[0] == 400
    assert webhook.ask(f"/put/A?stale={TOKEN}", "1")[0] == 400
    assert "401" in webhook.program.log() and "0123456789" not in webhook.program.log()


def test_a_daemon_with_no_tokens_lets_nobody_in(start_daemon):
    daemon = start_daemon("--tcp", "127.0.0.1:0")
    for server in daemon.socket, daemon.tcp[0]:
        assert Webhook(daemon, "--server", server).ask("/put/A", "1")[0] == 401
    assert daemon.json("readings")["readings"] == []


def test_roles_and_limits_are_those_of_the_token(start_webhook):
    webhook = start_webhook(settings=["limits.readings=2"])
    assert webhook.ask("/power", "off", owner="guest")[0] == 403
    for name in "AB":
        webhook.send(f"/put/{name}", "1", owner="guest")
    status, text = webhook.ask("/put/C", "1", owner="guest")
    assert status == 429 and "limits.readings" in text
    webhook.send("/put/A", method="DELETE")
    webhook.send("/put/C", "1")
    assert {name: reading["owner"] for name, reading in webhook.readings().items()} == {
        "A": "token:guest", "B": "token:guest", "C": "token:nas"}


def test_it_follows_the_daemon_and_its_tokens(webhook, scratch):
    webhook.send("/put/A", "1", owner="guest")
    (scratch / "tokens").write_text(f"nas {TOKEN}\n")
    webhook.daemon.reload()
    # After an answer, the daemon has also closed the connections of the token that is gone.
    webhook.daemon.stats()
    assert webhook.ask("/put/A", "2", owner="guest")[0] == 401
    webhook.send("/put/B", "1")
    webhook.daemon.stop()
    assert webhook.ask("/put/B", "2")[0] == 503
    webhook.daemon.start()
    webhook.send("/put/B", "3")
    assert [reading["shown"] for reading in webhook.readings().values()] == ["1", "3"]


def test_a_refusal_has_its_status_and_its_cause(webhook):
    for method, path, body, status, cause in [
            ("POST", "/put/A?colour=red", "1", 400, "colour"),
            ("POST", "/put/A?max=lots", "1", 400, "lots"),
            ("POST", "/put/A", "{1", 400, "JSON"),
            ("POST", "/put/A", b"\xff\xc0x", 400, "UTF-8"),
            ("POST", "/put/A%00B", "1", 400, "%00"),
            ("POST", "/put/A%1b[2J", "1", 400, "control"),
            ("POST", "/put", "1", 400, "name"),
            ("POST", "/image", "no picture", 400, ""),
            ("POST", "/power", "", 400, "empty"),
            ("POST", "/notify", "\n", 400, "empty"),
            ("GET", "/put/A", "", 400, "?value="),
            ("POST", "/a/b", "1", 404, "/put/NAME"),
            ("POST", "/screen", "absent", 404, "absent"),
            ("GET", "/power", "", 405, "POST, PUT")]:
        answer = webhook.ask(path, body, method)
        assert answer[0] == status and cause in answer[1], (path, answer)
    assert webhook.headers["Allow"] == "POST, PUT"
    form = {"Content-Type": "multipart/form-data; boundary=x"}
    assert webhook.ask("/put/A", "--x\r\n\r\n5\r\n--x--", headers=form)[0] == 415
    assert webhook.readings() == {}


def test_a_body_that_is_too_large_is_refused_before_it_has_come(webhook):
    answer = read_to_the_end(webhook.open(HEAD + "Content-Length: 5000000\r\n\r\n"))
    assert answer.startswith("HTTP/1.1 413") and "at most 4194304 bytes" in answer
    endless = webhook.open(HEAD.replace("put/Slow", "topic") + "Transfer-Encoding: chunked\r\n\r\n"
                           + f"1000\r\n{'x' * 4096}\r\n" * 17)
    assert read_to_the_end(endless).startswith("HTTP/1.1 413")


def test_a_slow_body_is_refused(start_webhook):
    webhook = start_webhook("--timeout", "200ms")
    silent = webhook.open("POST /put")
    # On a busy machine the head too may be late, and that gets no answer.
    answer = wait_for(lambda: read_to_the_end(webhook.open(HEAD + "Content-Length: 9\r\n\r\n1")))
    assert answer.startswith("HTTP/1.1 408") and "too slowly" in answer
    assert read_to_the_end(silent) == "" and webhook.readings() == {}


def test_slow_senders_keep_nobody_out(start_webhook):
    webhook = start_webhook("--timeout", "1h")
    with contextlib.ExitStack() as stack:
        slow = stack.enter_context(webhook.open(HEAD + "Content-Length: 2\r\n"
                                                "Expect: 100-continue\r\n\r\n"))
        assert b"100 Continue" in slow.recv(100)
        for round in range(10):
            for _ in range(20):
                stack.enter_context(webhook.open("POST /put"))
            webhook.send("/put/Quick", str(round))
        slow.sendall(b"42")
        assert b"200 OK" in slow.recv(100)
    assert [reading["shown"] for reading in webhook.readings().values()] == ["9", "42"]


def test_senders_at_the_same_time_keep_their_owners(webhook):
    file = io.BytesIO()
    Image.new("1", (8, 8)).save(file, "PNG")

    def send(index):
        owner = list(TOKENS)[index % 2]
        webhook.send(f"/put/{owner}{index}", str(index), owner=owner)
        webhook.send(f"/image/{index}", file.getvalue(), owner=owner)

    with ThreadPoolExecutor(8) as threads:
        list(threads.map(send, range(40)))
    readings = webhook.readings()
    assert len(readings) == len(webhook.daemon.names()) == 40
    assert all(f"token:{name}" == reading["owner"] + reading["shown"]
               for name, reading in readings.items())


def test_it_serves_https(start_webhook, start_daemon, scratch):
    daemon = start_daemon()
    for name in "one", "two":
        daemon.run(*"openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -subj "
                   "/CN=panel -addext subjectAltName=IP:127.0.0.1".split(),
                   "-keyout", scratch / f"{name}.key", "-out", scratch / f"{name}.crt")
    webhook = start_webhook("--cert-file", scratch / "one.crt", "--key-file", scratch / "one.key")
    assert webhook.url.startswith("https://")
    webhook.curl("/put/Disk", "--cacert", scratch / "one.crt", "-H", BEARER, "-d", "73%")
    assert webhook.readings()["Disk"]["shown"] == "73%"
    assert webhook.program.stop(signal.SIGINT) == 0

    for key, cause in ("two.key", "belong together"), ("absent", "No such"), ("tokens", "PEM"):
        result = daemon.run("triplane-webhook", "--listen", "127.0.0.1:0", "--cert-file",
                            scratch / "one.crt", "--key-file", scratch / key, check=False)
        assert result.returncode == 1 and cause in result.stderr
