"""TLS: the daemon, libtriplane and the Python module, with each other and with other programs."""
import contextlib
import os
import re
import select
import shutil
import socket
import ssl
import subprocess
import sys
import threading

import pytest

import triplane
import wire
from broker import Broker, needs_bridge
from harness import BUILD, PATIENCE, SOURCE, Daemon, environment, reserve_port, wait_for

SETUP = BUILD / "daemon" / "listen" / "triplane-tls-setup"
TOKEN = "0123456789abcdef"
HELLO = b"TRPL" + wire.encode("hello", 1, "test", TOKEN)
PYTHON = {"PYTHONPATH": str(SOURCE / "clients" / "python")}
NEW_KEY = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc"


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """NAME.crt and NAME.key. An authority signs an intermediate, which signs all but "self"."""
    folder = tmp_path_factory.mktemp("tls")

    def openssl(words):
        subprocess.run(["openssl", *words.split()], cwd=folder, check=True, capture_output=True)

    def make(name, options=""):
        openssl(f"req -x509 {NEW_KEY} -subj /CN={name} -keyout {name}.key -out {name}.crt "
                + options)

    leaf = "-addext subjectAltName=DNS:localhost,IP:127.0.0.1 -addext basicConstraints=CA:FALSE"
    signed = " -CA middle.crt -CAkey middle.key"
    make("root")
    make("middle", "-CA root.crt -CAkey root.key")
    make("self", leaf)
    make("leaf", leaf + signed)
    make("other", "-addext subjectAltName=DNS:other.invalid")
    # In OpenSSL 3.0 only "ca" takes dates, and later versions refuse a negative -days.
    (folder / "index").touch()
    (folder / "ca.conf").write_text("[ca]\ndatabase = index\nserial = serial\npolicy = names\n"
                                    "default_md = sha256\ncopy_extensions = copy\n"
                                    "[names]\ncommonName = supplied\n")
    openssl(f"req -new -key self.key -subj /CN=self {leaf} -out self.csr")
    openssl("ca -batch -config ca.conf -name ca -selfsign -keyfile self.key -in self.csr -notext "
            "-create_serial -startdate 20200101000000Z -enddate 20200102000000Z -outdir . "
            "-out expired.crt")
    shutil.copy(folder / "self.key", folder / "expired.key")
    shutil.copy(folder / "leaf.key", folder / "chain.key")
    (folder / "chain.crt").write_text((folder / "leaf.crt").read_text()
                                      + (folder / "middle.crt").read_text())
    openssl("pkey -in self.key -aes128 -passout pass:secret -out locked.key")
    openssl("x509 -in self.crt -outform DER -out der.crt")
    (folder / "tokens").write_text(f"laptop {TOKEN}\n")
    return folder


@pytest.fixture
def start(start_daemon, files, monkeypatch, scratch):
    """A daemon with a copy of that certificate, which clients trust. `tls` is its address."""
    def start(name="self", *arguments):
        for kind in "crt", "key":
            shutil.copy(files / f"{name}.{kind}", scratch / f"tls.{kind}")
        monkeypatch.setenv("TRIPLANE_CA_FILE", str(files / f"{name}.crt"))
        monkeypatch.setenv("TRIPLANE_TOKEN_FILE", str(files / "tokens"))
        daemon = start_daemon(*settings(scratch / "tls.crt", scratch / "tls.key"), "--set",
                              f"listen.token_file={files}/tokens", *arguments)
        daemon.port = int(re.search(r"listening on tls://127.0.0.1:(\d+)", daemon.log())[1])
        daemon.tls = f"tls://127.0.0.1:{daemon.port}"
        return daemon
    return start


def settings(certificate, key):
    return ["--set", "listen.tls=127.0.0.1:0", "--set", f"listen.cert_file={certificate}",
            "--set", f"listen.key_file={key}"]


def client_env():
    names = "TRIPLANE_CA_FILE", "TRIPLANE_TOKEN_FILE", "SSL_CERT_FILE"
    return {name: os.environ.get(name, "") for name in names}


def by_library(daemon, server):
    result = daemon.triplane("--server", server, "text", "Hello", check=False, env=client_env())
    assert (result.returncode != 0) == bool(result.stderr)
    return result.stderr


def by_python(daemon, server):
    try:
        with triplane.connect(server) as panel, panel.surface(name="text") as surface:
            surface.text(0, 0, "Hello")
    except triplane.Error as error:
        return str(error)
    return ""


@pytest.fixture(params=[by_library, by_python])
def draw(request):
    """draw(daemon, server) gives the error's text, or "" when it has drawn."""
    return request.param


def plain_socket(daemon):
    return socket.create_connection(("127.0.0.1", daemon.port), PATIENCE)


def wrapped_client(daemon, version=ssl.TLSVersion.TLSv1_3):
    """A wire.Client on Python's own TLS socket, before its hello."""
    context = ssl.create_default_context(cafile=os.environ["TRIPLANE_CA_FILE"])
    context.maximum_version = version
    client = daemon.connect(f"127.0.0.1:{daemon.port}", hello=False)
    client.reader.close()
    client.socket = context.wrap_socket(client.socket, server_hostname="localhost")
    client.reader = client.socket.makefile("rb")
    return client


def greet(client):
    client.send_bytes(HELLO)
    assert client.receive().type == "welcome"
    return client


@pytest.mark.parametrize("served, variable, trusted, host", [
    ("self", "TRIPLANE_CA_FILE", "self", "127.0.0.1"),
    ("self", "TRIPLANE_CA_FILE", "self", "localhost"),
    ("chain", "TRIPLANE_CA_FILE", "root", "localhost"),
    ("chain", "TRIPLANE_CA_FILE", "leaf", "localhost"),
    ("chain", "SSL_CERT_FILE", "root", "localhost"),
])
def test_a_verified_client_draws_as_its_token(start, files, draw, monkeypatch, served, variable,
                                              trusted, host):
    daemon = start(served)
    monkeypatch.delenv("TRIPLANE_CA_FILE")
    monkeypatch.setenv(variable, str(files / f"{trusted}.crt"))
    assert draw(daemon, f"tls://{host}:{daemon.port}") == ""
    assert daemon.glass().ink() > 50
    assert [item.owner for item in daemon.connect().ask("list")] == ["token:laptop"]


@pytest.mark.parametrize("served, trusted, host, said, logged", [
    ("other", "other.crt", "localhost", "is for another name", "bad certificate"),
    ("other", "other.crt", "127.0.0.1", "is for another name", "bad certificate"),
    ("expired", "expired.crt", "localhost", "has expired", "alert certificate expired"),
    ("self", "root.crt", "localhost", "not trusted .*TRIPLANE_CA_FILE", "unknown ca"),
    ("self", None, "localhost", "not trusted .*TRIPLANE_CA_FILE", "unknown ca"),
    ("self", "absent.crt", "localhost", "TRIPLANE_CA_FILE: .*absent.crt: No such file", ""),
    ("self", "der.crt", "localhost", "TRIPLANE_CA_FILE: .*der.crt holds no certificate in PEM", ""),
])
def test_a_certificate_that_fails_says_why(start, files, draw, monkeypatch, served, trusted, host,
                                           said, logged):
    daemon = start(served)
    monkeypatch.setenv("TRIPLANE_CA_FILE", str(files / trusted) if trusted else "")
    if trusted:
        # The system's authorities do not count beside the file.
        monkeypatch.setenv("SSL_CERT_FILE", str(files / f"{served}.crt"))
    assert re.search(said, draw(daemon, f"tls://{host}:{daemon.port}"))
    daemon.program.wait_for_log(logged)
    assert daemon.names() == []
    assert ("certificate has expired" in daemon.log()) == (served == "expired")


def test_each_kind_of_port_tells_the_other_kind_of_client(start, draw):
    daemon = start("self", "--tcp", "127.0.0.1:0")
    assert "plain text came to a TLS port; connect to tls://" in draw(daemon, daemon.tls[6:])
    assert "plain text came to a TLS port" in daemon.log()
    assert "does not use TLS" in draw(daemon, f"tls://{daemon.tcp[0]}")
    assert "tls://HOST:PORT" in draw(daemon, f"https://{daemon.tls[6:]}")
    assert "HOST:PORT" in draw(daemon, "tls://localhost")
    assert daemon.names() == []
    assert draw(daemon, daemon.tcp[0]) == draw(daemon, daemon.tls) == ""


def test_a_token_is_needed_as_over_tcp(start, draw, monkeypatch):
    daemon = start()
    monkeypatch.delenv("TRIPLANE_TOKEN_FILE")
    assert "a token is needed" in draw(daemon, daemon.tls)


@pytest.mark.parametrize("certificate, key, said", [
    ("self.crt", "leaf.key", "leaf.key is not for the first certificate in .*self.crt"),
    ("self.crt", "locked.key", "locked.key has a passphrase"),
    ("self.crt", "self.crt", "self.crt holds no private key in PEM form"),
    ("der.crt", "self.key", "der.crt holds no certificate in PEM form"),
    ("absent.crt", "self.key", "cannot read the certificate .*absent.crt: No such file"),
    (".", "self.key", "is a folder"),
    ("self.crt", "", "listen.key_file is not set"),
])
@pytest.mark.parametrize("mode", [[], ["--check-config", "--set", "listen.tls="]])
def test_bad_files_stop_the_start_and_the_check(scratch, files, certificate, key, said, mode):
    daemon = Daemon(scratch, settings(files / certificate, key and files / key)[2 * bool(mode):])
    result = daemon.run(*daemon.command(), *mode, check=False)
    assert result.returncode != 0 and re.search(said, result.stderr)


def test_beyond_loopback_it_needs_a_token(scratch, files):
    daemon = Daemon(scratch, settings(files / "self.crt", files / "self.key")[2:])
    result = daemon.run(*daemon.command(), "--check-config", "--set", "listen.tls=0.0.0.0:7336",
                        check=False)
    assert result.returncode != 0 and re.search("listen.tls: .* needs a token", result.stderr)


def test_a_reload_takes_a_new_certificate_and_keeps_a_good_one(start, files, scratch, monkeypatch):
    daemon = start()
    with triplane.connect(daemon.tls) as early:
        shutil.copy(files / "chain.crt", scratch / "tls.crt")
        assert "not reloaded" in daemon.reload()
        assert by_library(daemon, daemon.tls) == ""

        shutil.copy(files / "chain.key", scratch / "tls.key")
        assert daemon.reload().endswith(" reloaded")
        assert "not trusted" in by_library(daemon, daemon.tls)
        monkeypatch.setenv("TRIPLANE_CA_FILE", str(files / "root.crt"))
        assert by_library(daemon, daemon.tls) == ""
        assert len(early.surfaces()) == 1


def client_hello():
    output = ssl.MemoryBIO()
    with pytest.raises(ssl.SSLWantReadError):
        ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).wrap_bio(
            ssl.MemoryBIO(), output, server_hostname="localhost").do_handshake()
    return output.read()


def stall(daemon, count):
    """Sockets that stop before, in and after the first message of the handshake."""
    hello = client_hello()
    for index in range(count):
        daemon.clients.append(plain_socket(daemon))
        daemon.clients[-1].sendall(hello[:(0, 1, 20, len(hello))[index % 4]])
    return daemon.clients[-count:]


def test_stalled_handshakes_delay_nobody(start, draw):
    # There are more of them than there is room for, and none reaches its deadline in this test.
    daemon = start("self", "--set", "limits.hello_timeout=10m", "--set", "limits.clients=64")
    stall(daemon, 100)
    assert draw(daemon, daemon.tls) == ""
    assert daemon.glass().ink() > 50


def test_stalled_handshakes_are_few_and_push_out_only_their_own_host(start):
    daemon = start("self", "--set", "limits.hello_timeout=10m")
    with socket.create_connection(("127.0.0.1", daemon.port), PATIENCE, ("127.0.0.2", 0)) as slow:
        stalled = stall(daemon, 200)
        with contextlib.suppress(ConnectionResetError):
            stalled[200 - 128].makefile("rb").read()
        context = ssl.create_default_context(cafile=os.environ["TRIPLANE_CA_FILE"])
        with context.wrap_socket(slow, server_hostname="localhost") as secure:
            secure.sendall(HELLO)
            assert secure.recv(5) == b"TRPL" + bytes([wire.OPCODES["welcome"]])


def test_a_stalled_handshake_is_closed_at_the_deadline(start):
    daemon = start("self", "--set", "limits.hello_timeout=100ms")
    for peer in stall(daemon, 4):
        assert b"TRPL" not in peer.makefile("rb").read()
    assert daemon.log().count("handshake did not end within limits.hello_timeout") == 4


@pytest.mark.parametrize("version", [ssl.TLSVersion.TLSv1_2, ssl.TLSVersion.TLSv1_3])
def test_pythons_ssl_sends_and_gets_more_than_the_sockets_hold(start, version):
    daemon = start("self", "--set", "limits.output=16M")
    client = greet(wrapped_client(daemon, version))
    noise = bytes(index * index // 7 % 256 for index in range(9600))
    client.send("create", 1)
    client.send_bytes(wire.encode("bitmap", 1, 0, 0, 320, 240, noise) * 20, 20)
    client.commit()
    client.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 65536)
    client.send_bytes(wire.encode("screenshot") * 800 + wire.encode("keep", 1, "last"), 801)
    client.send("commit")
    wait_for(lambda: daemon.names() == ["last"], "the last request")
    for _ in range(800):
        assert (client.receive().bits, client.receive().type) == (noise, "done")


def test_what_is_sent_just_before_closing_is_done(start):
    daemon = start()
    client = wrapped_client(daemon)
    client.send_bytes(HELLO + wire.encode("create", 1) + wire.encode("keep", 1, "last"))
    client.send("commit")
    client.close()
    wait_for(lambda: daemon.names() == ["last"], "the surface")


def test_a_broken_record_ends_only_that_connection(start):
    daemon = start()
    broken, good = greet(wrapped_client(daemon)), greet(wrapped_client(daemon))
    os.write(broken.socket.fileno(), b"\x17\x03\x03\x00\x20" + bytes(32))
    with pytest.raises(ssl.SSLError, match="BAD_RECORD_MAC"):
        broken.receive()
    good.commit()


@pytest.mark.parametrize("version, works", [("1_1", False), ("1_2", True), ("1_3", True)])
def test_openssl_s_client(start, files, version, works):
    daemon = start()
    client = daemon.spawn("openssl", "s_client", "-quiet", "-connect", daemon.tls[6:], "-CAfile",
                          files / "self.crt", "-verify_return_error", f"-tls{version}", "-cipher",
                          "DEFAULT@SECLEVEL=0", stdin=subprocess.PIPE, bufsize=0)
    if works:
        client.process.stdin.write(HELLO)
        client.wait_for_log("(?s)TRPL.*sed1335")
    else:
        client.wait_for_log("alert protocol version")
        daemon.program.wait_for_log("use TLS 1.2 or later")


class Server:
    """Python's ssl as a daemon: it sends a real welcome, and then does `then(peer)`."""

    def __init__(self, daemon, files, then):
        self.context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        self.context.load_cert_chain(files / "self.crt", files / "self.key")
        with socket.socket(socket.AF_UNIX) as real:
            real.connect(daemon.socket)
            real.sendall(HELLO)
            real.shutdown(socket.SHUT_WR)
            self.welcome = real.makefile("rb").read()
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"tls://127.0.0.1:{self.listener.getsockname()[1]}"
        self.thread = threading.Thread(target=self.serve, args=[then], daemon=True)
        self.thread.start()

    def serve(self, then):
        with self.listener, self.context.wrap_socket(self.listener.accept()[0], True) as peer:
            peer.recv(4096)
            peer.sendall(self.welcome)
            then(peer)


def compile_c(daemon, source):
    flags = re.search(r"^CFLAGS =(.*)", (BUILD / "Makefile").read_text(), re.MULTILINE)[1]
    daemon.run("cc", *re.findall(r"-fsanitize=\S+", flags), f"-I{SOURCE}/clients/lib",
               f"-I{SOURCE}/protocol", "-xc", "-", f"-L{BUILD}/clients/lib/.libs", "-ltriplane",
               "-o", "program", input=source)
    return "./program"


# Each has the default action for SIGPIPE, takes events only when poll() says so, and then draws
# until the connection fails. The C program draws in an exit handler that is older than OpenSSL's.
POLLING_C = """
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <triplane.h>

static struct triplane *panel;

static void draw(void)
{
    struct triplane_surface *surface = triplane_surface_create(panel, 0, 0);

    while (triplane_clear(surface) == 0)
        continue;
    puts(triplane_error_text(panel));
    triplane_destroy(panel);
}

int main(int argc, char *argv[])
{
    const struct triplane_event *event;

    panel = triplane_create();
    atexit(draw);
    if (argc < 3 || triplane_connect(panel, argv[1], "test") < 0)
        return 1;
    for (int left = atoi(argv[2]); left; left -= triplane_next_event(panel, 0, &event))
        poll(&(struct pollfd){ triplane_get_fd(panel), POLLIN, 0 }, 1, -1);
    return 0;
}
"""
POLLING_PYTHON = """
import select, signal, sys, triplane
signal.signal(signal.SIGPIPE, signal.SIG_DFL)
panel = triplane.connect(sys.argv[1])
left = int(sys.argv[2])
while left := left - len(list(panel.events(0))):
    select.select([panel], [], [])
try:
    surface = panel.surface()
    while True:
        surface.clear()
except triplane.DisconnectedError as error:
    print(error)
"""


@pytest.mark.parametrize("language", ["c", "python"])
def test_a_polling_client_gets_every_event_and_no_sigpipe(start, files, language):
    daemon = start()
    program = [sys.executable, "-B", "-c", POLLING_PYTHON]
    if language == "c":
        program = [compile_c(daemon, POLLING_C)]

    def send_events(peer):
        """Full records, and then small ones, with nothing after them to wake the client."""
        event = wire.encode("shown", "x" * 30)
        peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_CORK, 1)
        for count in 3000, 1, 1, 1:
            peer.sendall(event * count)
        peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_CORK, 0)
        peer.recv(1)
        # After a FIN and a reset, the client's next write is EPIPE.
        peer.shutdown(socket.SHUT_WR)

    server = Server(daemon, files, send_events)
    result = daemon.run(*program, server.address, 3003, env={**client_env(), **PYTHON})
    assert re.search("closed the connection|lost", result.stdout)


IMPATIENT_C = """
#include <stdio.h>
#include <triplane.h>

int main(int argc, char *argv[])
{
    struct triplane *panel = triplane_create();

    triplane_set_timeout(panel, 50);
    triplane_connect(panel, argv[argc - 1], "test");
    puts(triplane_error_text(panel));
    triplane_destroy(panel);
    return 0;
}
"""


def test_a_silent_server_ends_the_wait(start):
    daemon = start()
    with socket.create_server(("127.0.0.1", 0)) as silent:
        address = f"tls://127.0.0.1:{silent.getsockname()[1]}"
        with pytest.raises(triplane.DisconnectedError, match="no answer to the TLS handshake"):
            triplane.connect(address, timeout=0.05)
        result = daemon.run(compile_c(daemon, IMPATIENT_C), address, env=client_env())
        assert "no answer to the TLS handshake within 50 ms" in result.stdout


@needs_bridge
def test_every_program_connects_and_comes_back(start, scratch):
    with reserve_port() as reservation, Broker(scratch) as broker:
        daemon = start("self", "--set", f"listen.tls=127.0.0.1:{reservation.getsockname()[1]}")
        server = f"tls://127.0.0.1:{reservation.getsockname()[1]}"
        programs = [["triplane-status"], ["triplane-tiles"],
                    ["triplane-web", "--listen", "127.0.0.1:0"],
                    ["triplane-lcdproc", "--listen", "127.0.0.1:0"],
                    ["triplane-mqtt", "--broker", broker.address]]
        for program in programs:
            daemon.spawn(*program, "--server", server, env=client_env())
        for step in lambda: None, daemon.restart:
            step()
            # One more is the connection that asks.
            wait_for(lambda: daemon.stats()["clients"] == len(programs) + 1, "the programs")


def test_the_python_module_waits_for_events(start):
    daemon = start()
    with triplane.connect(daemon.tls) as panel:
        panel.subscribe(changes=True)
        assert list(panel.events(0)) == list(panel.events(0.01)) == []
        daemon.triplane("text", "Hello")
        assert select.select([panel], [], [], PATIENCE)[0]
        assert next(panel.events()) == triplane.Changed()


def test_openssl_is_loaded_only_for_tls(start, daemon):
    def loads(daemon, server, *command):
        env = {**client_env(), **PYTHON, "LD_DEBUG": "files", "TRIPLANE_SERVER": server}
        return "libssl.so" in daemon.run(*command, env=env).stderr

    secure = start("self", "--tcp", "127.0.0.1:0")
    python = [sys.executable, "-BSc", "import triplane; triplane.connect()"]
    for command in ["triplane", "list"], python:
        assert loads(secure, secure.tls, *command) and not loads(secure, secure.tcp[0], *command)
    for each in secure, daemon:
        with open(f"/proc/{each.pid}/maps") as maps:
            assert ("libcrypto" in maps.read()) == (each is secure)


def run_setup(scratch, *arguments):
    (scratch / "etc").mkdir(exist_ok=True)
    return subprocess.run([SETUP, "--folder", "etc", *arguments], cwd=scratch, text=True,
                          capture_output=True, env=environment())


def test_the_manuals_commands_lead_to_a_notice(scratch):
    """Without sudo, systemd and scp, which the service test has."""
    blocks = re.findall(r"```sh\n(.*?)```", (SOURCE / "docs/tls.md").read_text(), re.DOTALL)
    make, configure, _, _, notify = "".join(blocks).replace("pi.local", "localhost").splitlines()
    assert run_setup(scratch, *make.split()[2:]).returncode == 0
    daemon = Daemon(scratch / "etc", env={"CREDENTIALS_DIRECTORY": scratch / "etc"})
    daemon.run("sh", "-c", configure.replace("sudo ", "").replace("/etc/triplane/", "")
               .replace("0.0.0.0:7336", "127.0.0.1:0"))
    try:
        port = re.search(r"tls://127.0.0.1:(\d+)", daemon.start().log())[1]
        daemon.run("sh", "-c", "cd .. && " + notify.replace("7336", port))
        assert daemon.glass().ink() > 50
    finally:
        daemon.close()


@pytest.mark.parametrize("before", ["", f"old {TOKEN}", f"\ufeffold {TOKEN}\r\n"])
def test_the_setup_replaces_nothing(scratch, before):
    def contents():
        return {str(path.relative_to(scratch)): path.read_bytes()
                for path in scratch.rglob("*") if path.is_file()}

    (scratch / "etc").mkdir()
    (scratch / "panel.crt").write_text("another panel's")
    if before:
        (scratch / "etc/tokens").write_bytes(before.encode())
    assert run_setup(scratch, "new", "pi.local", "::1", "127.0.0.1").returncode == 0
    first = contents()
    assert first["panel.crt.~1~"] == b"another panel's"
    assert first["etc/tokens"].decode().split() == [*before.split(), "new",
                                                    first["new.token"].decode().strip()]
    for name in "etc/tls.key", "new.token", *["etc/tokens"] * (not before):
        assert (scratch / name).stat().st_mode & 0o777 == 0o600

    assert run_setup(scratch, "new", "::1").returncode == 0
    for arguments, said in [(["new", "other.local"], "is not for other.local"),
                            (["new", "pi.local:7336"], "no port"), (["a b", "pi.local"], "letters"),
                            (["new"], "give a client's name and a host")]:
        result = run_setup(scratch, *arguments)
        assert result.returncode != 0 and said in result.stderr
    assert contents() == first
    if before:
        assert run_setup(scratch, "old", "pi.local").returncode == 0
        assert contents() == {**first, "old.token": TOKEN.encode() + b"\n"}
