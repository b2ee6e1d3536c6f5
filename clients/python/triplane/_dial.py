"""Finds the daemon's socket and the client's token."""
from __future__ import annotations

import codecs
import os
import socket
from pathlib import Path

from ._channel import Stream
from ._errors import DeniedError, DisconnectedError, InvalidError

SERVICE_SOCKET = "/run/triplane/triplane.sock"
TLS_SCHEME = "tls://"


def is_path(server: str) -> bool:
    if "://" in server:
        return os.path.exists(server)
    return "/" in server or ":" not in server


def _own_folder() -> str | None:
    """Where a daemon that this user started by hand would listen."""
    runtime, uid = os.environ.get("XDG_RUNTIME_DIR", ""), os.geteuid()
    if os.path.isdir(runtime) and os.access(runtime, os.W_OK):
        return f"{runtime}/triplane"
    if uid == 0:
        return None
    if os.path.isdir(f"/run/user/{uid}"):
        return f"/run/user/{uid}/triplane"
    try:
        # Anyone can make a folder in /tmp, or a link to one.
        return f"/tmp/triplane-{uid}" if os.lstat(f"/tmp/triplane-{uid}").st_uid == uid else None
    except OSError:
        return None


def candidates(server: str | None) -> list[str]:
    """The servers to try, in order."""
    server = server or os.environ.get("TRIPLANE_SERVER")
    if server:
        return [server]
    folder = _own_folder()
    return [f"{folder}/triplane.sock", SERVICE_SOCKET] if folder else [SERVICE_SOCKET]


def _dial_path(path: str, timeout: float | None) -> Stream:
    peer = socket.socket(socket.AF_UNIX)
    try:
        peer.settimeout(timeout)
        peer.connect(path)
    except OSError:
        peer.close()
        raise
    return Stream(peer)


def _connect_tcp(host: str, port: int, timeout: float | None) -> socket.socket:
    peer = socket.create_connection((host, port), timeout)
    peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    # A program that only waits for events must still notice that the Pi has lost power.
    peer.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
    for option, value in ("TCP_KEEPIDLE", 30), ("TCP_KEEPINTVL", 10), ("TCP_KEEPCNT", 3):
        if hasattr(socket, option):
            peer.setsockopt(socket.IPPROTO_TCP, getattr(socket, option), value)
    return peer


def _dial_address(server: str, timeout: float | None) -> Stream:
    tls = server.lower().startswith(TLS_SCHEME)
    host, _, port = server[len(TLS_SCHEME) if tls else 0:].rpartition(":")
    host = host.strip("[]")
    if not (host and "/" not in host and port.isdecimal() and int(port) <= 65535):
        raise InvalidError(f"{server!r} is neither a socket's path, HOST:PORT nor tls://HOST:PORT")
    if not tls:
        return Stream(_connect_tcp(host, int(port), timeout))

    from . import _tls
    context = _tls.authorities()
    stream = _tls.TlsStream(_connect_tcp(host, int(port), timeout), context, host)
    stream.handshake(server, timeout)
    return stream


def dial(servers: list[str], timeout: float | None) -> Stream:
    """Connects to the first that listens."""
    reasons = []
    advice = "is triplaned running?"
    for server in servers:
        try:
            return (_dial_path if is_path(server) else _dial_address)(server, timeout)
        except DisconnectedError:
            raise
        except (OSError, UnicodeError) as error:
            reasons.append(f"{server} ({getattr(error, 'strerror', None) or error})")
            if isinstance(error, PermissionError):
                advice = "join the group that owns the socket, usually triplane"
    raise DisconnectedError(f"cannot connect to {' or '.join(reasons)}; {advice}")


def find_token() -> str:
    path = os.environ.get("TRIPLANE_TOKEN_FILE")
    if not path:
        credentials = os.environ.get("CREDENTIALS_DIRECTORY")
        path = f"{credentials}/token"
        if not (credentials and os.path.exists(path)):
            return ""
    try:
        data = Path(path).read_bytes()
        wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        lines = data.decode("utf-16" if wide else "utf-8-sig").splitlines()
    except OSError as error:
        raise DeniedError(f"cannot read the token in {path}: {error.strerror}") from None
    except UnicodeError:
        raise DeniedError(f"cannot read the token in {path}: save the file as UTF-8") from None
    for words in map(str.split, lines):
        if words and not words[0].startswith("#"):
            return words[-1]
    raise DeniedError(f"{path} holds no token")
