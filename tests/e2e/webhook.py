"""A daemon that has tokens, with triplane-webhook in front of it."""
import http.client
import json
import socket
from urllib.parse import urlsplit

import pytest

from harness import BUILD, PATIENCE

TOKENS = {"nas": "nas+0123456789/abcdef", "guest": "guest-0123456789abcdef"}
needs_webhook = pytest.mark.skipif(not (BUILD / "clients/webhook/triplane-webhook").exists(),
                                   reason="triplane-webhook was not built")


class Webhook:
    def __init__(self, daemon, *options):
        self.daemon = daemon
        self.program = daemon.spawn("triplane-webhook", "--listen", "127.0.0.1:0", *options)
        self.url = self.program.wait_for_log(r"(https?://\S+)/\n")[1]
        self.port = urlsplit(self.url).port

    def ask(self, path, body=b"", method="POST", owner="nas", headers=None):
        """Returns the status and the text of the answer. With no owner, it adds no token."""
        token = {"Authorization": f"Bearer {TOKENS[owner]}"} if owner else {}
        body = json.dumps(body) if isinstance(body, dict) else body
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        try:
            connection.request(method, path, body.encode() if isinstance(body, str) else body,
                               {**token, **(headers or {})})
            answer = connection.getresponse()
            self.headers = answer.headers
            return answer.status, answer.read().decode()
        finally:
            connection.close()

    def send(self, *arguments, **options):
        status, text = self.ask(*arguments, **options)
        assert status == 200, text
        return text

    def open(self, text):
        """A socket on which the start of a request has been sent."""
        connection = socket.create_connection(("127.0.0.1", self.port), PATIENCE)
        connection.sendall(text.encode())
        return connection

    def curl(self, path, *options):
        return self.daemon.run("curl", "-sS", "--noproxy", "*", "--fail-with-body", *options,
                               self.url + path).stdout

    def readings(self):
        return {reading["name"]: reading for reading in self.daemon.json("readings")["readings"]}


@pytest.fixture(name="start_webhook")
def start_webhook_fixture(start_daemon, scratch):
    def start(*options, settings=()):
        (scratch / "tokens").write_text("".join(f"{name} {TOKENS[name]}\n" for name in TOKENS))
        settings = [f"listen.token_file={scratch}/tokens", "access.draw_only=guest", *settings]
        return Webhook(start_daemon(*(word for each in settings for word in ("--set", each))),
                       *options)
    return start


@pytest.fixture(name="webhook")
def webhook_fixture(start_webhook):
    return start_webhook()
