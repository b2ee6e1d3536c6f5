"""What the daemon tells: answers and events, made from the fields of their messages."""
from __future__ import annotations

import importlib
import math
import struct
from dataclasses import dataclass, field, replace
from typing import Any, Union

BLENDS = ("opaque", "or", "xor")
STYLES = ("auto", "text", "bar", "graph", "list", "duration", "time", "age")
LEVELS = ("ok", "warning", "critical")
AUTO_DECIMALS = 255


@dataclass(frozen=True)
class Info:
    """The panel and the daemon's limits, which are in bytes except for `max_surfaces`."""

    width: int
    height: int
    simulated: bool
    native_text: bool
    input: bool
    cell_width: int
    cell_height: int
    max_message: int
    max_text: int
    max_memory: int
    max_surfaces: int
    model: str
    controller: str
    bus: str
    release: str
    readings: bool = False
    readings_shown: bool = False
    contrast: bool = False
    ink_is_light: bool = False
    slow: bool = False
    details: bool = False
    alarms: bool = False


@dataclass(frozen=True)
class Pace:
    """In seconds: the least time between refreshes, and until the next one begins or may begin.

    `waiting` is whether what has been committed is not on the panel yet.
    """

    interval: float = 0
    next: float = 0
    waiting: bool = False


@dataclass(frozen=True)
class SurfaceInfo:
    """`shown` is whether it is in the picture now, and `ttl` the seconds that it has left."""

    x: int
    y: int
    width: int
    height: int
    z: int
    blend: str
    visible: bool
    blink: bool
    input: bool
    native: bool
    shown: bool
    queue: int
    ttl: float | None
    name: str
    screen: str
    owner: str
    client: str
    annotation: bytes


@dataclass(frozen=True)
class ScreenInfo:
    priority: int
    dwell: float
    shown: bool
    pinned: bool
    name: str


@dataclass(frozen=True)
class Reading:
    """Times are in seconds. What is not set is "" or None, and so is a gap in the history."""

    id: int
    name: str
    owner: str
    is_stale: bool
    age: float
    value: str
    number: float | None
    label: str
    unit: str
    icon: str
    style: str
    min: float | None
    max: float | None
    screen: str
    stale: float | None
    history: tuple[float | None, ...]
    # A daemon without Info.details leaves the rest unset.
    shown: str = ""
    level: str = ""
    no_label: bool = False
    alarm: bool = False
    alarm_age: float | None = None
    alarm_count: int = 0
    multiply: float | None = None
    decimals: int | None = None
    words: str = ""
    warn: str = ""
    critical: str = ""
    given_level: str = ""
    span: float | None = None
    ttl: float | None = None


@dataclass(frozen=True)
class Extents:
    width: int
    height: int
    lines: int
    line_height: int
    ascent: int


@dataclass(frozen=True)
class Picture:
    """Rows of whole bytes, with the leftmost pixel in the highest bit and 1 for ink."""

    width: int
    height: int
    bits: bytes = field(repr=False)

    def pbm(self) -> bytes:
        """As the bytes of a PBM file."""
        return b"P4\n%d %d\n" % (self.width, self.height) + self.bits

    def image(self) -> Any:
        """As a Pillow image, with black for ink."""
        pillow = importlib.import_module("PIL.Image")
        return pillow.frombytes("1", (self.width, self.height), self.bits, "raw", "1;I")


@dataclass(frozen=True)
class Layer:
    number: int
    role: str
    picture: Picture


@dataclass(frozen=True)
class Frame:
    """The panel shows a new frame."""

    frame: int
    blinks: bool
    backlight: bool
    power: bool


@dataclass(frozen=True)
class Shown:
    """That screen is now shown, or none if it is empty."""

    screen: str


@dataclass(frozen=True)
class Changed:
    """Surfaces or screens may have changed."""


@dataclass(frozen=True)
class ReadingsChanged:
    """A reading was put or dropped. The next such event comes only after Panel.readings()."""


@dataclass(frozen=True)
class Key:
    """`action` is down, repeat or up. `code` and `name` are Linux's, such as 103 and KEY_UP."""

    action: str
    code: int
    name: str
    screen: str


@dataclass(frozen=True)
class Touch:
    """`action` is down, move or up. x and y are on the surface with that `id`, or 0: the panel."""

    action: str
    id: int
    x: int
    y: int
    raw_x: int
    raw_y: int
    surface: str


Event = Union[Frame, Shown, Changed, ReadingsChanged, Key, Touch]


def _bits(flags: int, count: int) -> list[Any]:
    return [bool(flags >> number & 1) for number in range(count)]


def _word(number: int, *words: str) -> str:
    """A later daemon may have values that have no word here."""
    return words[number] if number < len(words) else str(number)


def info(fields: list[Any]) -> Info:
    features = _bits(fields[3], 7)
    details, slow, alarms = _bits(fields[3] >> 8, 3)
    later = [*features[3:], slow, details, alarms]
    return Info(*fields[1:3], *features[:3], *fields[4:], *later)


def surface_info(fields: list[Any]) -> SurfaceInfo:
    blend, flags, queue, ttl_ms = fields[5:9]
    values = [*fields[:5], _word(blend, *BLENDS), *_bits(flags, 5), queue, ttl_ms / 1000 or None]
    return SurfaceInfo(*values, *fields[9:])


def screen_info(fields: list[Any]) -> ScreenInfo:
    priority, dwell_ms, flags, name = fields
    return ScreenInfo(priority, dwell_ms / 1000, bool(flags & 1), bool(flags & 2), name)


def _number(value: float) -> float | None:
    return None if math.isnan(value) else value


def reading(fields: list[Any]) -> Reading:
    (id, name, owner, flags, age_ms, value, number, label, unit, icon, style, low, high, screen,
     stale_ms, history) = fields
    return Reading(id, name, owner, bool(flags & 1), age_ms / 1000, value, _number(number), label,
                   unit, icon, _word(style, *STYLES), _number(low), _number(high), screen,
                   stale_ms / 1000 or None,
                   tuple(map(_number, struct.unpack_from(f"<{len(history) // 8}d", history))))


def with_details(plain: Reading, fields: list[Any]) -> Reading:
    (text, style, shown, level, flags, alarm_age_ms, alarm_count, multiply, decimals, words, warn,
     critical, given_level, span_ms, ttl_ms, _) = fields
    return replace(
        plain, value=plain.value and text, style=_word(style, *STYLES), shown=shown,
        level=_word(level, *LEVELS), no_label=bool(flags & 1), alarm=bool(flags & 2),
        alarm_age=alarm_age_ms / 1000 if alarm_count else None, alarm_count=alarm_count,
        multiply=_number(multiply), decimals=None if decimals == AUTO_DECIMALS else decimals,
        words=words, warn=warn, critical=critical, given_level=_word(given_level, *LEVELS),
        span=span_ms / 1000 or None, ttl=ttl_ms / 1000 or None)


def event(name: str, fields: list[Any]) -> Event | None:
    """None for a message that is not an event."""
    if name == "frame":
        return Frame(fields[0], *_bits(fields[1], 3))
    if name == "shown":
        return Shown(*fields)
    if name == "changed":
        return Changed()
    if name == "readings_changed":
        return ReadingsChanged()
    if name == "key":
        return Key(_word(fields[0], "up", "down", "repeat"), *fields[1:])
    if name == "touch":
        return Touch(_word(fields[0], "up", "down", "move"), *fields[1:])
    return None
