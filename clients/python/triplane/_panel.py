"""A connection to the daemon, as programs use it."""
from __future__ import annotations

import os
import struct
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Literal, TypeVar, get_args

from . import _dial, _records, _wire
from ._channel import Channel
from ._errors import InvalidError, LimitError, error_for
from ._records import Event, Extents, Layer, Picture, Reading, ScreenInfo, SurfaceInfo
from ._surface import Blend, Grid, Handle, Surface

Priority = Literal["hidden", "background", "normal", "foreground", "alert"]
Style = Literal["auto", "text", "bar", "graph", "list", "duration", "time", "age"]
Level = Literal["ok", "warning", "critical"]
Turn = Literal["auto", "pin", "next", "previous", "to", "alarm"]
Kind = TypeVar("Kind", bound=Handle)

MAX_ID = 0xFFFF
UNSUPPORTED = 9
DEFAULT_CONTRAST = 255
MAX_DECIMALS = 9
PRIORITIES = {"hidden": 0, "background": 64, "normal": 128, "foreground": 160, "alert": 192}


def _program_name() -> str:
    name = os.path.basename(sys.argv[0]) if sys.argv else ""
    return name[:32] if name.isprintable() and name[:1] not in ("", "-") else "python"


def _value_text(value: object) -> str:
    """Twelve digits leave out the error of arithmetic, as in 0.1 + 0.2."""
    if isinstance(value, (bytes, bytearray)):
        return value.decode(errors="surrogateescape")
    if isinstance(value, float):
        return format(value, ".12g" if abs(value) < 1e11 else ".17g")
    return "" if value is None else format(value)


def _words_text(words: str | Mapping[Any, Any]) -> str:
    if isinstance(words, str):
        return words
    if any(mark in f"{old}{new}" for old, new in words.items() for mark in ",="):
        raise InvalidError("a word cannot have a comma or an equals sign")
    return ", ".join(f"{old}={new}" for old, new in words.items())


def _filled(fields: Sequence[Any], blanks: Sequence[Any]) -> list[Any]:
    return [blank if field is None else field for field, blank in zip(fields, blanks)]


def connect(server: str | os.PathLike[str] | None = None, *, name: str | None = None,
            token: str | None = None, timeout: float | None = 30) -> Panel:
    """Connects to a socket's path, HOST:PORT or tls://HOST:PORT.

    The default is $TRIPLANE_SERVER, or else the local daemon. `name` is for `triplane list`.
    `timeout` is the most seconds to wait for any one answer.
    """
    servers = _dial.candidates(os.fspath(server) if server else None)
    if token is None:
        token = "" if _dial.is_path(servers[0]) else _dial.find_token()
    channel = Channel(_dial.dial(servers, timeout), timeout)
    try:
        welcome = channel.ask("hello", _wire.VERSION, name or _program_name(), token, 0)
        return Panel(channel, _records.info(welcome[0][1]))
    except BaseException:
        channel.close()
        raise


class Panel:
    """From connect(), for one thread at a time.

    The end of a `with` block commits, unless the block raised, and closes the connection.
    """

    def __init__(self, channel: Channel, info: _records.Info) -> None:
        self.info = info
        self.width = info.width
        self.height = info.height
        self._channel = channel
        self._ids: set[int] = set()
        self._last_id = 0
        self._follows_readings = False

    def __enter__(self) -> Panel:
        return self

    def __exit__(self, kind: type[BaseException] | None, *details: object) -> None:
        try:
            if kind is None and self.fileno() >= 0:
                self.commit()
        finally:
            self.close()

    def close(self) -> None:
        """Drops what is staged, and every surface that is not kept."""
        self._channel.close()

    def fileno(self) -> int:
        """For select(). Take all of events(0) before each wait, since some may be queued here."""
        return self._channel.stream.peer.fileno()

    def commit(self, *, wait: bool = True, quiet: bool = False) -> int | None:
        """Shows all staged changes at once, or shows none and raises what was wrong with one.

        Returns the frame's number once it is on the panel, or without `wait` None, sooner.
        `quiet` is for what tells nothing new, such as a clock: it does not keep an idle panel lit.
        """
        flags = _wire.flags(wait, quiet and self.info.alarms)
        replies = self._channel.settle("commit", flags, answered=wait)
        return int(replies[-1][1][0]) if wait else None

    def discard(self) -> None:
        """Drops the staged changes."""
        self._channel.settle("discard", answered=False)

    def surface(self, width: int = 0, height: int = 0, *, x: int = 0, y: int = 0, z: int = 0,
                blend: Blend = "opaque", screen: str = "", name: str = "",
                ttl: float | None = None) -> Surface:
        """A blank surface. A side of 0 is the panel's. With a `name` it is kept."""
        _wire.choice("blend", blend, _records.BLENDS)
        surface = Surface(self, self._free_id(), round(width) or self.width,
                          round(height) or self.height)
        self._create(surface, ("create", width, height), name, ttl)
        if x or y:
            surface.move(x, y)
        surface.set(z=z or None, blend=None if blend == "opaque" else blend, screen=screen or None)
        return surface

    def grid(self, *, screen: str = "", name: str = "", ttl: float | None = None) -> Grid:
        """A blank grid of native text."""
        grid = Grid(self, self._free_id(), self.width, self.height)
        self._create(grid, ("grid",), name, ttl)
        grid.set(screen=screen or None)
        return grid

    def open(self, name: str, *, guarded: bool = False) -> Surface:
        """A kept surface. If `guarded`, the commit fails should another change it meanwhile."""
        return self._open(Surface, name, guarded)

    def open_grid(self, name: str, *, guarded: bool = False) -> Grid:
        return self._open(Grid, name, guarded)

    def remove(self, name: str) -> None:
        """Removes a kept surface or grid, at the commit."""
        self._open(Handle, name, False).close(remove=True)

    def _free_id(self) -> int:
        """Ids go round, so that a late touch is not taken for one on a newer surface."""
        for _ in range(MAX_ID):
            self._last_id = self._last_id % MAX_ID + 1
            if self._last_id not in self._ids:
                return self._last_id
        raise LimitError(f"{MAX_ID} surfaces are open; close some")

    def _create(self, handle: Handle, request: Sequence[Any], name: str, ttl: float | None) -> None:
        if ttl and not name:
            raise InvalidError("only a kept surface has a ttl; give it a name too")
        handle._send(*request)
        self._ids.add(handle.id)
        if name:
            handle.keep(name, ttl)

    def _open(self, kind: type[Kind], name: str, guarded: bool) -> Kind:
        id = self._free_id()
        info = _records.surface_info(self._ask("surface_info", "open", id, name, guarded)[0])
        self._ids.add(id)
        return kind(self, id, info.width, info.height, info.annotation)

    def screen(self, name: str, priority: int | Priority = "normal",
               dwell: float | None = None) -> None:
        """Sets a screen's priority, and the seconds of its turn. Staged, like those below."""
        if isinstance(priority, str):
            _wire.choice("priority", priority, list(PRIORITIES))
            priority = PRIORITIES[priority]
        self._channel.send("screen", name, priority, _wire.milliseconds(dwell))

    def turn(self, how: Turn, screen: str = "") -> None:
        """Ends a pin, pins a screen, steps, or gives a screen its turn now.

        "alarm" lights the panel, and keeps the screen in front for a while, even over a pin.
        """
        number = _wire.choice("how", how, get_args(Turn))
        self._require(how != "alarm" or self.info.alarms, "alarms")
        self._channel.send("turn", number, screen)

    def backlight(self, on: bool) -> None:
        self._channel.send("control", 0, bool(on))

    def power(self, on: bool) -> None:
        self._channel.send("control", 1, bool(on))

    def contrast(self, percent: float | None) -> None:
        """From 0 to 100, or None for the panel's default. It needs `info.contrast`."""
        if percent is not None and not (isinstance(percent, (int, float)) and 0 <= percent <= 100):
            raise InvalidError(f"the contrast must be a number from 0 to 100, not {percent!r:.40}")
        self._require(self.info.readings, "setting the contrast")
        self._channel.send("control", 3, DEFAULT_CONTRAST if percent is None else percent)

    def reinit(self) -> None:
        """Sets the controller up again."""
        self._channel.send("control", 2, 0)

    def calibrate(self, xx: float, xy: float, x0: float, yx: float, yy: float, y0: float) -> None:
        """Overrides the setting input.calibration. All zeros goes back to it."""
        self._channel.send("calibrate", *(value * 65536 for value in (xx, xy, x0, yx, yy, y0)))

    def _require(self, feature: bool, what: str) -> None:
        """An older daemon would pass over the request, and let the commit succeed without it."""
        if not feature:
            raise error_for(UNSUPPORTED, f"triplaned {self.info.release} is too old for {what}; "
                                         "upgrade and restart it")

    def put(self, name: str, value: object = ..., *, label: str | None = None,
            unit: str | None = None, icon: str | None = None, style: Style | None = None,
            min: float | None = None, max: float | None = None, screen: str | None = None,
            stale: float | None = None, repeated: bool = False, multiply: float | None = None,
            decimals: int | Literal["auto"] | None = None,
            words: str | Mapping[Any, Any] | None = None, warn: str | float | None = None,
            critical: str | float | None = None, level: Level | None = None,
            span: float | None = None, age: float | None = None, ttl: float | None = None,
            no_label: bool = False) -> None:
        """Makes or changes a reading, at the commit. It keeps what is not given.

        A `value` of None is no value. To unset an option, give "", a time or a `multiply` of 0,
        `decimals` of "auto", or a `min` or `max` of math.nan. If `repeated` is true and the
        reading has this value, its age and history stay. `age` is how old the value is already,
        and the reading goes after `ttl`. Times are in seconds.
        """
        def ms(seconds: float | None) -> float | None:
            return None if seconds is None else _wire.milliseconds(seconds)

        self._require(self.info.readings, "readings")
        text = None if value is ... else _value_text(value)
        if decimals not in (None, "auto", *range(MAX_DECIMALS + 1)):
            raise InvalidError(f'decimals must be "auto" or from 0 to {MAX_DECIMALS}, '
                               f"not {decimals!r:.40}")
        fields = [text, label, unit, icon,
                  None if style is None else _wire.choice("style", style, _records.STYLES),
                  min, max, screen, ms(stale)]
        details = [multiply, _records.AUTO_DECIMALS if decimals == "auto" else decimals,
                   None if words is None else _words_text(words),
                   *(None if when is None else _value_text(when) for when in (warn, critical)),
                   None if level is None else _wire.choice("level", level, _records.LEVELS),
                   ms(span), ms(age), ms(ttl)]
        given = _wire.flags(*(field is not None for field in fields), repeated)
        more = _wire.flags(*(field is not None for field in details), no_label) << len(fields) + 1
        if more:
            self._require(self.info.details, "a reading's limits, level, words and other details")
        if style in ("list", "duration", "time", "age"):
            self._require(self.info.details, f"the style {style}")
        if text and ("\n" in text or "\t" in text):
            self._require(self.info.details, "a value with several lines or tabs")
        details = [name, more, *_filled(details, (0, 0, "", "", "", 0, 0, 0, 0))]
        # A mistake in the details must not leave the value staged without them.
        if more:
            _wire.encode("put_details", details)
        self._channel.send("put", name, given, *_filled(fields, ("", "", "", "", 0, 0, 0, "", 0)))
        if more:
            self._channel.send("put_details", *details)

    def drop(self, name: str, *, missing_ok: bool = False) -> None:
        """Removes a reading, at the commit."""
        self._require(self.info.readings, "readings")
        self._channel.send("drop", name, _wire.flags(missing_ok))

    def readings(self, *, history: bool = False) -> list[Reading]:
        """Every owner's, in the order in which they were made."""
        self._require(self.info.readings, "readings")
        if self._follows_readings:
            # Only a question for the changed ones makes the daemon send the next event.
            self._channel.ask("readings", _wire.flags(False, True))
        readings: list[Reading] = []
        for reply, fields in self._channel.ask("readings",
                                               _wire.flags(history, False, self.info.details)):
            if reply == "reading_info":
                readings.append(_records.reading(fields))
            elif reply == "reading_details" and readings:
                readings[-1] = _records.with_details(readings[-1], fields)
        return readings

    def _ask(self, reply: str, request: str, *values: Any) -> list[list[Any]]:
        return [fields for name, fields in self._channel.ask(request, *values) if name == reply]

    def measure(self, text: str, *, font: str = "", width: int = 0) -> Extents:
        """The size of a text, wrapped at `width` unless that is 0."""
        flags = _wire.flags(width) << 4
        return Extents(*self._ask("extents", "measure", text, font, width, 0, flags)[0])

    def surfaces(self) -> list[SurfaceInfo]:
        """Every client's, from the bottom up."""
        return [_records.surface_info(fields) for fields in self._ask("surface_info", "list")]

    def screens(self) -> list[ScreenInfo]:
        return [_records.screen_info(fields) for fields in self._ask("screen_info", "list")]

    def stats(self) -> dict[str, int | str]:
        return {key: text if is_text else number
                for key, is_text, number, text in self._ask("stat", "stats")}

    def layers(self) -> list[Layer]:
        return [Layer(number, role, Picture(*picture))
                for number, role, *picture in self._ask("layer", "layers")]

    def fonts(self) -> dict[str, list[int]]:
        """Each font's sizes. One that scales has none."""
        return {name: list(struct.unpack_from(f"<{len(sizes) // 2}H", sizes))
                for name, sizes in self._ask("font", "fonts")}

    def pace(self) -> _records.Pace:
        """When a slow panel will show what has been committed. All zeros for any other panel."""
        if not self.info.slow:
            return _records.Pace()
        interval_ms, next_ms, waiting = self._ask("pace_info", "pace")[0]
        return _records.Pace(interval_ms / 1000, next_ms / 1000, bool(waiting))

    def screenshot(self, *, glass: bool = False, dark: bool = False) -> Picture:
        """The scene, or the simulated glass. `dark` is the dark phase of the blink."""
        return Picture(*self._ask("picture", "screenshot", _wire.flags(glass, dark))[0])

    def subscribe(self, *, frames: bool = False, screens: bool = False, changes: bool = False,
                  keys: bool = False, touches: bool = False, all_input: bool = False,
                  readings: bool = False, shows_readings: bool = False) -> None:
        """Replaces the set of wanted events. `keys` are those that claim() has taken.

        `shows_readings` tells later clients that this program shows the readings on the panel.
        """
        self._channel.ask("subscribe", _wire.flags(frames, screens, changes, keys, touches,
                                                   all_input, readings, shows_readings))
        self._follows_readings = readings

    def claim(self, key: int = 0, *, screen: str = "", release: bool = False) -> None:
        """Takes the key with that Linux code, or all, while `screen` is shown, or always."""
        self._channel.ask("claim", key, screen, release)

    def events(self, timeout: float | None = None) -> Iterator[Event]:
        """Gives events as they come, for `timeout` seconds in all, or for ever."""
        deadline = None if timeout is None else time.monotonic() + timeout
        while self._channel.wait_for_event(deadline):
            # A loop that commits at each event makes new ones, which must not keep it here.
            queued = len(self._channel.events)
            while queued and self._channel.events:
                queued -= 1
                yield self._channel.events.popleft()
            if timeout and deadline and time.monotonic() >= deadline:
                return
