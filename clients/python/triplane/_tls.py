"""TLS on a connected socket. Imported only when it is used, as ssl is slow to load."""
from __future__ import annotations

import contextlib
import os
import socket
import ssl
import time

from ._channel import CHUNK_SIZE, Stream
from ._errors import DisconnectedError

# OpenSSL's X509_V_FLAG_PARTIAL_CHAIN, which ssl names only from Python 3.10.
PARTIAL_CHAIN = 0x80000

_WRONG_NAME = "is for another name or address; use one that it lists, or make a new certificate"
# By OpenSSL's X509_V_ERR number.
_CERTIFICATE_FAULTS = {
    9: "is not valid yet; check the clock here, and on the machine that made it",
    10: "has expired; replace it and reload the daemon, or correct this machine's clock",
    62: _WRONG_NAME,
    64: _WRONG_NAME,
}


def authorities() -> ssl.SSLContext:
    """Trusts $TRIPLANE_CA_FILE, or else the system's authorities."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    context.minimum_version = max(context.minimum_version, ssl.TLSVersion.TLSv1_2)
    path = os.environ.get("TRIPLANE_CA_FILE")
    if not path:
        context.load_default_certs()
        return context
    # The file may hold the daemon's own certificate, whoever signed that.
    context.verify_flags |= PARTIAL_CHAIN
    try:
        context.load_verify_locations(path)
    except ssl.SSLError:
        raise DisconnectedError(
            f"TRIPLANE_CA_FILE: {path} holds no certificate in PEM form: ASCII text, not UTF-16 "
            'or DER, with a line that starts with "-----BEGIN"') from None
    except OSError as error:
        raise DisconnectedError(
            f"TRIPLANE_CA_FILE: cannot read the certificate {path}: {error.strerror}") from None
    return context


def _explain(error: OSError) -> str:
    if isinstance(error, ssl.SSLCertVerificationError):
        return "the daemon's certificate " + _CERTIFICATE_FAULTS.get(
            error.verify_code, f"is not trusted ({error.verify_message}); set TRIPLANE_CA_FILE to "
            "a copy of it, or of its authority's certificate")
    if isinstance(error, ssl.SSLError) and error.reason == "WRONG_VERSION_NUMBER":
        return "that port does not use TLS; use a port of the daemon's setting listen.tls"
    if isinstance(error, (socket.timeout, BlockingIOError)):
        return "no answer to the TLS handshake in time"
    return f"the TLS handshake failed: {error.strerror or error}"


class TlsStream(Stream):
    """Encrypts in memory, since ssl's own socket can raise SIGPIPE and hide data from select()."""

    def __init__(self, peer: socket.socket, context: ssl.SSLContext, host: str) -> None:
        super().__init__(peer)
        self._incoming, self._outgoing = ssl.MemoryBIO(), ssl.MemoryBIO()
        self._tls = context.wrap_bio(self._incoming, self._outgoing, server_hostname=host)

    def handshake(self, server: str, timeout: float | None) -> None:
        """Closes the socket if it fails."""
        try:
            self._handshake(None if timeout is None else time.monotonic() + timeout)
        except OSError as error:
            # The alert tells the daemon why, for its log.
            with contextlib.suppress(OSError):
                self.flush(0)
            self.peer.close()
            raise DisconnectedError(f"{server}: {_explain(error)}") from None

    def _handshake(self, deadline: float | None) -> None:
        while True:
            with contextlib.suppress(ssl.SSLWantReadError):
                self._tls.do_handshake()
                return
            self.flush(self.peer.gettimeout())
            if not self._take_in(deadline):
                raise ConnectionError("the other side closed the connection")

    def _take_in(self, deadline: float | None) -> bool:
        return self._incoming.write(super().receive(deadline)) > 0

    def write(self, data: bytes) -> None:
        self._tls.write(data)

    def flush(self, timeout: float | None) -> None:
        super().write(self._outgoing.read())
        super().flush(timeout)

    def receive(self, deadline: float | None) -> bytes:
        data = b""
        while not data and self._take_in(deadline):
            with contextlib.suppress(ssl.SSLWantReadError):
                while part := self._tls.read(CHUNK_SIZE):
                    data += part
                break
        return data
