"""A bare client whose messages are read from the tables of docs/protocol.md, which it so checks."""
import contextlib
import math
import re
import socket
import struct
from pathlib import Path
from types import SimpleNamespace

import pytest

MANUAL = Path(__file__).resolve().parents[2] / "docs" / "protocol.md"
NUMBERS = {"u8": "B", "u16": "H", "i16": "h", "u32": "I", "i32": "i", "u64": "Q", "f64": "d"}
LENGTHS = {"str": "H", "blob": "I"}

# Each row is | `opcode` | `name` | `type name, type name [, optional ones]` | ...
ROWS = re.findall(r"^\| `([0-9a-f]{2})` \| `(\w+)` \|(?: `([^`]*)`)? \|", MANUAL.read_text(), re.M)
OPCODES = {name: int(code, 16) for code, name, _ in ROWS}
NAMES = {code: name for name, code in OPCODES.items()}
FIELDS = {name: re.findall(r"(\w+) (\w+)", fields) for _, name, fields in ROWS}

(UNKNOWN_REQUEST, INVALID, NO_SURFACE, NOT_FOUND, DENIED, LIMIT, CONFLICT, ABORTED, UNSUPPORTED,
 PANEL, PROTOCOL, NO_MEMORY, OVERFLOW) = range(1, 14)
Z, BLEND, VISIBLE, BLINK, INPUT, QUEUE = range(6)
# The fields of a put, in order, as they are when unset.
PUT = {"value": "", "label": "", "unit": "", "icon": "", "style": 0, "min": math.nan,
       "max": math.nan, "screen": "", "stale_ms": 0}


class Refusal(Exception):
    def __init__(self, reply):
        super().__init__(f"error {reply.code}: {reply.text}")
        self.code, self.text = reply.code, reply.text


@contextlib.contextmanager
def refused(code, words=""):
    with pytest.raises(Refusal, match=words) as refusal:
        yield
    assert refusal.value.code == code


def frame(opcode, body=b""):
    return struct.pack("<I", opcode | len(body) << 8) + body


def encode(name, *values):
    """The message with as many of its fields as there are values."""
    assert len(values) <= len(FIELDS[name])
    body = b""
    for (kind, _), value in zip(FIELDS[name], values):
        if kind in LENGTHS:
            value = value.encode() if isinstance(value, str) else value
            body += struct.pack("<" + LENGTHS[kind], len(value)) + value
        else:
            body += struct.pack("<" + NUMBERS[kind], value)
    return frame(OPCODES[name], body)


def decode(opcode, body):
    message = SimpleNamespace(type=NAMES[opcode])
    for kind, field in FIELDS[message.type]:
        layout = struct.Struct("<" + {**NUMBERS, **LENGTHS}[kind])
        value, body = layout.unpack_from(body)[0], body[layout.size:]
        if kind in LENGTHS:
            value, body = body[:value].decode() if kind == "str" else body[:value], body[value:]
        setattr(message, field, value)
    assert not body, f"the manual lacks a field of {message.type}"
    return message


class Client:
    def __init__(self, server, name="test", token="", hello=True):
        if server.startswith("/"):
            self.socket = socket.socket(socket.AF_UNIX)
            self.socket.connect(server)
        else:
            host, port = server.rsplit(":", 1)
            self.socket = socket.create_connection((host.strip("[]"), int(port)))
            self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self.socket.settimeout(60)
        self.reader = self.socket.makefile("rb")
        self.serial, self.greeted = 0, False
        # What came while an answer was awaited: events, and errors about earlier requests.
        self.events, self.errors = [], []
        if hello:
            try:
                self.socket.sendall(b"TRPL" + encode("hello", 1, name, token))
            except ConnectionError:
                pass  # Turned away at once: the reason is still there to read.
            self.serial = 1
            self.welcome = self.receive()
            if self.welcome.type == "error":
                self.close()
                raise Refusal(self.welcome)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def close(self):
        self.reader.close()
        self.socket.close()

    def send_bytes(self, data, requests=1):
        self.socket.sendall(data)
        self.serial += requests

    def send(self, name, *values):
        self.send_bytes(encode(name, *values))

    def receive(self):
        """The next message, or None at the end of the connection."""
        try:
            if not self.greeted:
                assert self.reader.read(4) == b"TRPL"
                self.greeted = True
            header = self.reader.read(4)
        except ConnectionResetError:
            return None
        if not header:
            return None
        return decode(header[0], self.reader.read(int.from_bytes(header[1:], "little")))

    def ask(self, name, *values):
        """Returns the replies before the one that ends the answer, or raises Refusal."""
        self.send(name, *values)
        replies = []
        while True:
            message = self.receive()
            assert message, "the daemon closed the connection"
            if getattr(message, "serial", None) != self.serial:
                (self.errors if message.type == "error" else self.events).append(message)
            elif message.type == "error":
                raise Refusal(message)
            elif message.type in ("done", "presented"):
                return replies
            else:
                replies.append(message)

    def commit(self):
        self.ask("commit", 1)

    def next_event(self, kind):
        while True:
            message = self.events.pop(0) if self.events else self.receive()
            assert message, "the daemon closed the connection"
            if message.type == kind:
                return message

    def block(self, id, x, y, width, height, name=None, ttl_ms=0):
        """Stages a surface that is all ink."""
        self.send("create", id, width, height)
        self.send("move", id, x, y)
        self.send("rect", id, 0, 0, width, height, 0, 1)
        if name:
            self.send("keep", id, name, ttl_ms)

    def put(self, name, value=None, repeated=False, **options):
        """Stages a put that gives only the fields that are named."""
        fields = options if value is None else {"value": value, **options}
        given = sum(1 << list(PUT).index(field) for field in fields) | repeated << len(PUT)
        self.send("put", name, given, *{**PUT, **fields}.values())

    def readings(self):
        """Each with None for NaN, and its history as a list."""
        def plain(number):
            return None if math.isnan(number) else number
        readings = self.ask("readings", 1)[1:]
        for reading in readings:
            reading.history = [plain(each) for each, in struct.iter_unpack("<d", reading.history)]
            for field in "number", "min", "max":
                setattr(reading, field, plain(getattr(reading, field)))
        return readings
