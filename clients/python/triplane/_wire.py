"""The protocol's messages as tables, and their bytes. No I/O."""
from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import Any

from ._errors import InvalidError

MAGIC = b"TRPL"
VERSION = 1
HEADER_SIZE = 4
MAX_BODY_SIZE = 0xFFFFFF

_POINT = "u16 id, i16 x, i16 y"
_BOX = _POINT + ", u16 width, u16 height"

REQUESTS = {
    "hello": (0x01, "u16 version, str name, str token, u8 flags"),
    "sync": (0x02, ""),
    "commit": (0x03, "u8 flags"),
    "discard": (0x04, ""),
    "subscribe": (0x05, "u32 events"),
    "claim": (0x06, "u16 key, str screen, u8 release"),
    "create": (0x10, "u16 id, u16 width, u16 height"),
    "open": (0x11, "u16 id, str name, u8 flags"),
    "close": (0x12, "u16 id, u8 remove"),
    "keep": (0x13, "u16 id, str name, u32 ttl_ms, u8 flags"),
    "move": (0x14, _POINT),
    "set": (0x15, "u16 id, u8 property, i32 value"),
    "assign": (0x16, "u16 id, str screen"),
    "annotate": (0x17, "u16 id, blob data"),
    "stale": (0x18, "u16 id, u32 after_ms"),
    "text": (0x20, _POINT + ", str text, str font, u8 ink, u16 width, u16 height, u8 flags"),
    "clear": (0x21, "u16 id"),
    "pixel": (0x22, _POINT + ", u8 ink"),
    "line": (0x23, "u16 id, i16 x0, i16 y0, i16 x1, i16 y1, u8 ink"),
    "polyline": (0x24, "u16 id, blob points, u8 ink"),
    "rect": (0x25, _BOX + ", u8 ink, u8 filled"),
    "circle": (0x26, _POINT + ", u16 radius, u8 ink, u8 filled"),
    "pattern": (0x27, _BOX + ", u64 rows, u8 ink"),
    "bitmap": (0x28, _BOX + ", blob bits, u8 ink"),
    "scroll": (0x29, _BOX + ", i16 dx, i16 dy"),
    "clip": (0x2A, _BOX),
    "grid": (0x30, "u16 id"),
    "write": (0x31, "u16 id, u16 column, u16 row, str text, u8 flags"),
    "feed": (0x32, "u16 id, i16 rows"),
    "cursor": (0x33, "u16 id, u16 column, u16 row, u8 style"),
    "glyph": (0x34, "u16 id, u8 index, u8 cells, blob bits"),
    "screen": (0x40, "str name, u8 priority, u32 dwell_ms"),
    "turn": (0x41, "u8 how, str screen"),
    "control": (0x42, "u8 control, u8 on"),
    "calibrate": (0x43, "i32 xx, i32 xy, i32 x0, i32 yx, i32 yy, i32 y0"),
    "put": (0x48, "str name, u16 given, str value, str label, str unit, str icon, u8 style, "
                  "f64 min, f64 max, str screen, u32 stale_ms"),
    "drop": (0x49, "str name, u8 flags"),
    "put_details": (0x4A, "str name, u32 given, f64 multiply, u8 decimals, str words, str warn, "
                          "str critical, u8 level, u32 span_ms, u64 age_ms, u32 ttl_ms"),
    "measure": (0x50, "str text, str font, u16 width, u16 height, u8 flags"),
    "list": (0x51, ""),
    "stats": (0x52, ""),
    "layers": (0x53, ""),
    "fonts": (0x54, ""),
    "screenshot": (0x55, "u8 flags"),
    "readings": (0x56, "u8 flags"),
    "pace": (0x57, ""),
}

# Their fields get names where they become records.
REPLIES = {
    0x80: ("welcome", "u16 u16 u16 u32 u8 u8 u32 u32 u32 u32 str str str str"),
    0x81: ("error", "u32 u8 u16 str"),
    0x82: ("done", "u32"),
    0x83: ("presented", "u32 u64"),
    0x84: ("surface_info", "u32 i16 i16 u16 u16 i32 u8 u8 u8 u32 str str str str blob"),
    0x85: ("screen_info", "u32 u8 u32 u8 str"),
    0x86: ("extents", "u32 u32 u32 u32 u16 u16"),
    0x87: ("stat", "u32 str u8 u64 str"),
    0x88: ("layer", "u32 u8 str u16 u16 blob"),
    0x89: ("font", "u32 str blob"),
    0x8A: ("picture", "u32 u16 u16 blob"),
    0x8B: ("reading_list", "u32 u8"),
    0x8C: ("reading_info", "u32 u64 str str u8 u64 str f64 str str str u8 f64 f64 str u32 blob"),
    0x8D: ("pace_info", "u32 u32 u32 u8"),
    0x8E: ("reading_details", "u32 str u8 str u8 u8 u64 u32 f64 u8 str str str u8 u32 u32 str"),
    0xC0: ("frame", "u64 u8"),
    0xC1: ("shown", "str"),
    0xC2: ("changed", ""),
    0xC3: ("key", "u8 u16 str str"),
    0xC4: ("touch", "u8 u16 i32 i32 i32 i32 str"),
    0xC5: ("readings_changed", ""),
}

# A str or a blob starts with its size.
_LAYOUTS = {"u8": "<B", "u16": "<H", "u32": "<I", "u64": "<Q", "i16": "<h", "i32": "<i",
            "f64": "<d", "str": "<H", "blob": "<I"}


def is_staged(opcode: int) -> bool:
    """Whether that request's failure makes the next commit fail."""
    return 0x10 <= opcode <= 0x4A and opcode != REQUESTS["open"][0]


def pack(kind: str, value: Any, what: str) -> bytes:
    """One field. Integers are rounded, since a coordinate is so often `width / 2`."""
    try:
        if kind not in ("str", "blob"):
            return struct.pack(_LAYOUTS[kind], value if kind == "f64" else round(value))
        # A file name or an argument that is not UTF-8 goes as its bytes, and shows as a mark.
        data = bytes(memoryview(value.encode(errors="surrogateescape") if kind == "str" else value))
        return struct.pack(_LAYOUTS[kind], len(data)) + data
    except (struct.error, AttributeError, TypeError, ValueError, OverflowError):
        bits = 8 * struct.calcsize(_LAYOUTS[kind])
        low = -(1 << bits - 1) if kind[0] == "i" else 0
        wanted = {"str": "a string of at most 65535 bytes", "blob": "bytes", "f64": "a number"}.get(
            kind, f"a number from {low} to {low + (1 << bits) - 1}")
        raise InvalidError(f"{what} must be {wanted}, not {value!r:.40}") from None


def encode(request: str, values: Sequence[Any]) -> bytes:
    opcode, fields = REQUESTS[request]
    words = fields.replace(",", "").split()
    body = b"".join(pack(kind, value, f"{request}: {name}")
                    for kind, name, value in zip(words[::2], words[1::2], values))
    if len(body) > MAX_BODY_SIZE:
        raise InvalidError(f"{request}: {len(body)} bytes do not fit in one message")
    return bytes([opcode]) + len(body).to_bytes(3, "little") + body


def decode(kinds: str, body: bytes) -> list[Any]:
    """Ignores what follows the last field. Raises struct.error if the body is cut short."""
    values, offset = [], 0
    for kind in kinds.split():
        value, = struct.unpack_from(_LAYOUTS[kind], body, offset)
        offset += struct.calcsize(_LAYOUTS[kind])
        if kind in ("str", "blob"):
            data, = struct.unpack_from(f"{value}s", body, offset)
            offset += value
            value = data.decode(errors="replace") if kind == "str" else data
        values.append(value)
    return values


def choice(what: str, word: str, words: Sequence[str]) -> int:
    """The number of one of a list of words."""
    if word not in words:
        raise InvalidError(f"{what} must be one of {', '.join(words)}, not {word!r}")
    return words.index(word)


def flags(*bits: object) -> int:
    """From the lowest bit up."""
    return sum(1 << number for number, bit in enumerate(bits) if bit)


def milliseconds(seconds: float | None) -> float:
    """0 means no limit on the wire, so a very short time must not round to it."""
    if not seconds:
        return 0
    return max(seconds * 1000, 1) if seconds > 0 else seconds * 1000
