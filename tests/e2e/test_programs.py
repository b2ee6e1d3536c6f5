"""The long-running clients take their options, fail, and reach the daemon as triplane does."""
import contextlib
import http.client
import re
import socket

import pytest

from broker import Broker, certificate
from harness import BUILD, PATIENCE, SOURCE, Daemon, Picture, reserve_port, wait_for


@pytest.fixture(params=["status", "web", "lcdproc", "mqtt", "collect"])
def program(request):
    name = f"triplane-{request.param}"
    if not (BUILD / "clients" / request.param / name).exists():
        pytest.skip(f"built with --disable-{request.param}")
    return name


@pytest.fixture
def run(scratch):
    """With a socket that no daemon serves."""
    return Daemon(scratch).run


def test_help_and_the_manual_list_the_same_options(run, program):
    usage = run(program, "--help").stdout
    manual = (SOURCE / "docs" / "man" / f"{program}.1.scd").read_text()
    section = re.search(r"^# OPTIONS$(.*?)^# ", manual, re.MULTILINE | re.DOTALL)[1]
    headings = " ".join(re.findall(r"^\*-.*", section, re.MULTILINE))
    assert re.match(rf"Usage: {program} \[OPTION\]\.\.\.( \[FILE\])?\n", usage)
    assert set(re.findall(r"(?m)^  (--\S+)", usage)) == set(re.findall(r"--[\w-]+", headings))
    assert run(program, "--version").stdout == run("triplane", "--version").stdout.replace(
        "triplane", program)


def test_wrong_usage_is_one_printable_line_and_a_hint(run, program):
    for word, complaint in [("--serv=x", "'--serv' is not an option"),
                            ("-\x1b[2J", r"'-\x1b[2J' is not an option"),
                            ("--server", "--server needs a value"),
                            ("--server=127.0.0.1:99999", "--server: '127.0.0.1:99999' is not "
                             "HOST:PORT; the port must be a number up to 65535")]:
        result = run(program, word, check=False)
        assert (result.returncode, result.stdout) == (2, "")
        assert result.stderr == f"{program}: {complaint}\nTry '{program} --help'.\n"


def test_help_that_cannot_be_written_is_a_failure(run, program):
    result = run("sh", "-c", f"{program} --help >/dev/full", check=False)
    assert result.returncode == 1 and "standard output" in result.stderr


def use_web(daemon, start, stack):
    address = start("--listen", "127.0.0.1:0").wait_for_log(r"http://(\S+)/")[1]

    def works():
        daemon.triplane("text", daemon.pid)
        with contextlib.closing(http.client.HTTPConnection(address, timeout=PATIENCE)) as page:
            page.request("GET", "/screenshot.png")
            response = page.getresponse()
            return response.status == 200 and Picture.load(response.read()) == daemon.glass()
    return works


def use_lcdproc(daemon, start, stack):
    port = start("--listen", "127.0.0.1:0").wait_for_log(r"(?m)^127.0.0.1:(\d+)")[1]
    client = stack.enter_context(wait_for(lambda: try_to_connect(int(port))))
    client.sendall(b"hello\nclient_add_key -exclusively F1\nscreen_add s\n"
                   b"widget_add s w string\nwidget_set s w 1 1 Hello\n")
    return lambda: daemon.glass().ink()


def try_to_connect(port):
    with contextlib.suppress(ConnectionRefusedError):
        return socket.create_connection(("127.0.0.1", port))


def use_mqtt(daemon, start, stack):
    broker = stack.enter_context(Broker(daemon.folder))
    start("--broker", broker.address, "--id", "desk")

    def works():
        broker.publish(f"triplane/desk/text/{daemon.pid}", "Hello")
        return f"mqtt-{daemon.pid}" in daemon.names()
    return works


@pytest.mark.parametrize("program, use", [("web", use_web), ("lcdproc", use_lcdproc),
                                          ("mqtt", use_mqtt)], indirect=["program"])
def test_a_bridge_works_over_tls_as_a_draw_only_owner(start_daemon, scratch, program, use):
    def start(*arguments):
        return daemon.spawn(program, "--server", f"tls://{address}", *arguments, env={
            "TRIPLANE_CA_FILE": str(cert), "TRIPLANE_TOKEN_FILE": f"{scratch}/tokens"})

    cert, key = certificate(scratch, "panel", "IP:127.0.0.1")
    (scratch / "tokens").write_text("bridge 0123456789abcdef\n")
    with contextlib.ExitStack() as stack:
        address = f"127.0.0.1:{stack.enter_context(reserve_port()).getsockname()[1]}"
        daemon = start_daemon(*(f"--set={setting}" for setting in [
            f"listen.tls={address}", f"listen.cert_file={cert}", f"listen.key_file={key}",
            f"listen.token_file={scratch}/tokens", "access.draw_only=bridge"]))
        works = use(daemon, start, stack)
        wait_for(works)
        daemon.restart()
        wait_for(works)
        assert daemon.children[0].stop() == 0
        assert ("keys" in daemon.children[0].log()) == (use != use_web)
