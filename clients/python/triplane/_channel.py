"""One connection: sends requests, matches answers to them by serial, and queues events."""
from __future__ import annotations

import socket
import struct
import time
from collections import deque
from typing import Any, NoReturn

from . import _records, _wire
from ._errors import DisconnectedError, Error, error_for

# Drawing is sent once this much has gathered, or when an answer is wanted.
BATCH_SIZE = 1 << 16
CHUNK_SIZE = 1 << 16
# A program that subscribes and never looks loses the oldest.
MAX_EVENTS = 4096

ABORTED = 8
OVERFLOW = 13


class Stream:
    """The bytes of a connected socket. Failures, and the end of a wait, are an OSError."""

    def __init__(self, peer: socket.socket) -> None:
        self.peer = peer
        self._unsent = bytearray()

    def write(self, data: bytes) -> None:
        self._unsent += data

    def flush(self, timeout: float | None) -> None:
        self.peer.settimeout(timeout)
        # Not sendall(), after which a KeyboardInterrupt leaves it unknown how much went.
        while self._unsent:
            del self._unsent[:self.peer.send(self._unsent, getattr(socket, "MSG_NOSIGNAL", 0))]

    def receive(self, deadline: float | None) -> bytes:
        """What has come, which is nothing only if the daemon has closed the connection."""
        self.peer.settimeout(None if deadline is None else max(deadline - time.monotonic(), 0))
        return self.peer.recv(CHUNK_SIZE)


class Channel:
    def __init__(self, stream: Stream, timeout: float | None) -> None:
        self.stream = stream
        self.timeout = timeout
        self.events: deque[_records.Event] = deque(maxlen=MAX_EVENTS)
        self._serial = 0
        self._output = bytearray(_wire.MAGIC)
        self._input = bytearray()
        self._greeted = False
        # The first failure of a staged request, which the commit then gives as its cause.
        self._cause: Error | None = None
        self._ended = ""

    def close(self, reason: str = "the connection is closed") -> None:
        self._ended = self._ended or reason
        self.stream.peer.close()

    def send(self, request: str, *values: Any) -> None:
        self._check_open()
        self._output += _wire.encode(request, values)
        self._serial = (self._serial + 1) % (1 << 32)
        if len(self._output) >= BATCH_SIZE:
            self._flush()

    def ask(self, request: str, *values: Any) -> list[tuple[str, list[Any]]]:
        """Sends a request, and gives the name and fields of each reply, less the serial."""
        self.send(request, *values)
        return self._answer(self._serial)

    def settle(self, request: str, *values: Any, answered: bool) -> list[tuple[str, list[Any]]]:
        """The same for a commit or a discard. One that has no answer is followed by a sync."""
        self.send(request, *values)
        serial = self._serial
        if not answered:
            self.send("sync")
        try:
            return self._answer(serial)
        except Error as error:
            raise (self._cause or error if error.code in (ABORTED, OVERFLOW) else error) from None
        finally:
            self._cause = None

    def wait_for_event(self, deadline: float | None) -> bool:
        """False if the deadline comes first."""
        self._flush()
        while not self.events:
            message = self._receive(deadline)
            if message is None:
                return False
            self._set_aside(*message)
        return True

    def _answer(self, first: int) -> list[tuple[str, list[Any]]]:
        """Reads to the end of the answers to the requests from serial `first` on."""
        self._flush()
        deadline = None if self.timeout is None else time.monotonic() + self.timeout
        replies = []
        while message := self._receive(deadline):
            name, fields = message
            if name == "welcome":
                return [message]
            if self._set_aside(name, fields):
                continue
            serial, *fields = fields
            ours = serial in (first, self._serial)
            if name == "error" and (ours or fields[0] == 0 and fields[1] != OVERFLOW):
                raise error_for(*fields[1:])
            if ours:
                replies.append((name, fields))
                if name in ("done", "presented"):
                    return replies
        self._fail(f"the daemon did not answer within {self.timeout} seconds")

    def _set_aside(self, name: str, fields: list[Any]) -> bool:
        """Takes an event, or the failure of a staged request."""
        if event := _records.event(name, fields):
            self.events.append(event)
            return True
        if name == "error" and _wire.is_staged(fields[1]):
            self._cause = self._cause or error_for(*fields[2:])
            return True
        return False

    def _receive(self, deadline: float | None) -> tuple[str, list[Any]] | None:
        """The next message that this version knows, or None at the deadline."""
        if not self._greeted:
            if not self._fill(len(_wire.MAGIC), deadline):
                return None
            if not self._input.startswith(_wire.MAGIC):
                self._fail("what answered is not triplaned; check the address")
            del self._input[:len(_wire.MAGIC)]
            self._greeted = True
        while self._fill(_wire.HEADER_SIZE, deadline):
            size = _wire.HEADER_SIZE + int.from_bytes(self._input[1:_wire.HEADER_SIZE], "little")
            if not self._fill(size, deadline):
                break
            opcode, body = self._input[0], bytes(self._input[_wire.HEADER_SIZE:size])
            del self._input[:size]
            if opcode in _wire.REPLIES:
                name, kinds = _wire.REPLIES[opcode]
                try:
                    return name, _wire.decode(kinds, body)
                except struct.error:
                    self._fail(f"the daemon sent a {name} that is cut short")
        return None

    def _fill(self, size: int, deadline: float | None) -> bool:
        while len(self._input) < size:
            try:
                data = self.stream.receive(deadline)
            except OSError as error:
                # The kernel's ETIMEDOUT, for a peer that has gone, has a number; ours has none.
                if isinstance(error, BlockingIOError) or error.errno is None:
                    return False
                self._fail(f"lost the daemon: {error.strerror}")
            if not data:
                self._fail("the daemon closed the connection")
            self._input += data
        return True

    def _flush(self) -> None:
        self._check_open()
        output, self._output = self._output, bytearray()
        try:
            self.stream.write(bytes(output))
            self.stream.flush(self.timeout)
        except OSError as error:
            self._fail(f"lost the daemon: {error.strerror or error}")

    def _check_open(self) -> None:
        if self._ended:
            raise DisconnectedError(self._ended)

    def _fail(self, reason: str) -> NoReturn:
        self.close(reason)
        raise DisconnectedError(reason) from None
