"""Surfaces and grids. Their methods stage changes, for a commit to show."""
from __future__ import annotations

import contextlib
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from . import _wire
from ._errors import Error, InvalidError
from ._records import BLENDS

if TYPE_CHECKING:
    from ._panel import Panel

Ink = Literal["set", "clear", "invert", "copy"]
Blend = Literal["opaque", "or", "xor"]
Self = TypeVar("Self", bound="Handle")

BITMAP_OVERHEAD = len(_wire.encode("bitmap", (0, 0, 0, 0, 0, b"", 0)))
# Scaling and saving an icon leaves its greys this far apart.
ICON_SPREAD = 16


def _ink(ink: Ink) -> int:
    return _wire.choice("ink", ink, ("set", "clear", "invert", "copy"))


def _is_one_colour(greys: Any, alpha: Any) -> bool:
    """Whether it is an icon: one colour on transparency."""
    counts = greys.histogram(alpha.point(lambda opacity: 255 * (opacity > 127)))
    levels = [level for level, count in enumerate(counts) if count]
    return bool(levels and alpha.getextrema()[0] == 0 and levels[-1] - levels[0] <= ICON_SPREAD)


def _greys(image: Any, ink_is_light: bool) -> Any:
    """A copy in 8 bits, with 0 for ink. It uses the image's own methods, and so needs no import."""
    if not hasattr(image, "convert"):
        raise InvalidError(f"expected a Pillow image, as from Image.open(), not {image!r:.40}")
    light_is_ink = ink_is_light and image.mode != "1"
    if image.mode.startswith("I") and (wide := image.convert("I")).getextrema()[1] > 255:
        image = wide.point(lambda value: value * (1 / 257) + 0.5)
    colours = image.convert("RGBA")
    greys, alpha = colours.convert("L"), colours.getchannel("A")
    transparency = alpha.point(lambda opacity: 255 - opacity)
    if _is_one_colour(greys, alpha):
        return transparency
    if light_is_ink:
        greys = greys.point(lambda grey: 255 - grey)
    greys.paste(255, mask=transparency)
    return greys


class Handle:
    """What surfaces and grids share.

    The end of a `with` block commits and closes it, so a kept surface stays as drawn and any other
    goes. If the block raised, all that the connection had staged is dropped instead.
    """

    def __init__(self, panel: Panel, id: int, width: int, height: int, annotation: bytes = b""):
        self.panel = panel
        self.id = id
        self.width = width
        self.height = height
        self.annotation = annotation
        self.closed = False

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *details: object) -> None:
        # Only a good commit takes a closed surface off the panel, so the close has its own.
        try:
            if kind is None:
                self.commit()
        finally:
            with contextlib.suppress(Error):
                self.panel.discard()
                self.close()
                self.commit(wait=False)

    def _send(self, request: str, *values: Any) -> None:
        if self.closed:
            raise InvalidError(f"{request}: the surface is closed")
        self.panel._channel.send(request, self.id, *values)

    def commit(self, *, wait: bool = True, quiet: bool = False) -> int | None:
        """The same as Panel.commit()."""
        return self.panel.commit(wait=wait, quiet=quiet)

    def close(self, *, remove: bool = False) -> None:
        """At the commit the surface goes, unless it is kept and `remove` is false."""
        if not self.closed:
            self._send("close", remove)
            self.closed = True
            self.panel._ids.remove(self.id)

    def keep(self, name: str, ttl: float | None = None, *, replace: bool = True,
             unique: bool = False) -> None:
        """Lets it outlive the connection, for `ttl` seconds. `unique` adds a number to the name."""
        self._send("keep", name, _wire.milliseconds(ttl), _wire.flags(not replace, unique))

    def move(self, x: int, y: int) -> None:
        self._send("move", x, y)

    def set(self, *, z: int | None = None, blend: Blend | None = None, visible: bool | None = None,
            blink: bool | None = None, input: bool | None = None, queue: int | None = None,
            screen: str | None = None) -> None:
        """Changes those that are given. A `screen` of "" is every screen."""
        mode = None if blend is None else _wire.choice("blend", blend, BLENDS)
        for number, value in enumerate((z, mode, visible, blink, input, queue)):
            if value is not None:
                self._send("set", number, value)
        if screen is not None:
            self._send("assign", screen)

    def annotate(self, data: bytes) -> None:
        """Stores up to 4,096 bytes, which Panel.open() gives back as `annotation`."""
        self._send("annotate", data)
        self.annotation = data

    def clear(self) -> None:
        self._send("clear")


class Surface(Handle):
    """A 1-bit picture on the panel, from Panel.surface() or Panel.open()."""

    def text(self, x: int, y: int, text: str, *, font: str = "", ink: Ink = "set", width: int = 0,
             height: int = 0, align: Literal["left", "center", "right"] = "left",
             valign: Literal["top", "middle", "bottom"] = "top", wrap: bool = False,
             ellipsis: bool = False) -> None:
        """Draws in a box. Without a width or height, the text is aligned on x or y itself."""
        flags = (_wire.choice("align", align, ("left", "center", "right"))
                 | _wire.choice("valign", valign, ("top", "middle", "bottom")) << 2
                 | _wire.flags(wrap, ellipsis) << 4)
        self._send("text", x, y, text, font, _ink(ink), width, height, flags)

    def pixel(self, x: int, y: int, *, ink: Ink = "set") -> None:
        self._send("pixel", x, y, _ink(ink))

    def line(self, x0: int, y0: int, x1: int, y1: int, *, ink: Ink = "set") -> None:
        self._send("line", x0, y0, x1, y1, _ink(ink))

    def polyline(self, points: Iterable[tuple[int, int]], *, ink: Ink = "set") -> None:
        """Lines through up to 1,024 points."""
        data = b"".join(_wire.pack("i16", value, "polyline: a coordinate")
                        for x, y in points for value in (x, y))
        self._send("polyline", data, _ink(ink))

    def rect(self, x: int, y: int, width: int, height: int, *, ink: Ink = "set",
             fill: bool = False) -> None:
        self._send("rect", x, y, width, height, _ink(ink), fill)

    def circle(self, x: int, y: int, radius: int, *, ink: Ink = "set", fill: bool = False) -> None:
        self._send("circle", x, y, radius, _ink(ink), fill)

    def pattern(self, x: int, y: int, width: int, height: int, rows: bytes, *,
                ink: Ink = "set") -> None:
        """Fills a box with a tile of 8 by 8 pixels, a byte for each row."""
        if len(rows) != 8:
            raise InvalidError(f"pattern: rows must be 8 bytes, not {len(rows)}")
        self._send("pattern", x, y, width, height, int.from_bytes(rows, "little"), _ink(ink))

    def bitmap(self, x: int, y: int, width: int, height: int, bits: bytes, *,
               ink: Ink = "copy") -> None:
        """Draws rows of whole bytes, with the leftmost pixel in the highest bit and 1 for ink."""
        stride = (width + 7) // 8
        if len(bits) != stride * height:
            raise InvalidError(
                f"bitmap: {width}x{height} needs {stride * height} bytes, not {len(bits)}")
        band = max((self.panel.info.max_message - BITMAP_OVERHEAD) // max(stride, 1), 1)
        for top in range(0, height, band):
            self._send("bitmap", x, y + top, width, min(band, height - top),
                       bits[top * stride:(top + band) * stride], _ink(ink))

    def image(self, x: int, y: int, image: Any, *, ink: Ink = "copy", dither: bool = True) -> None:
        """Draws a Pillow image pixel for pixel, so that what is dark in it looks dark.

        In a 1-bit image, black is ink on every panel. Transparency is never ink.
        """
        self._draw_greys(x, y, _greys(image, self.panel.info.ink_is_light), ink, dither)

    def _draw_greys(self, x: int, y: int, greys: Any, ink: Ink, dither: bool) -> None:
        mono = greys.convert("1") if dither else greys.point(lambda grey: 255 * (grey > 127), "1")
        self.bitmap(x, y, mono.width, mono.height, mono.tobytes("raw", "1;I"), ink=ink)

    def show(self, image: Any, *, dither: bool = True) -> None:
        """Replaces the picture with a Pillow image, centred and shrunk to fit, and commits."""
        greys = _greys(image, self.panel.info.ink_is_light)
        greys.thumbnail((self.width, self.height))
        self.clear()
        self._draw_greys((self.width - greys.width) // 2, (self.height - greys.height) // 2, greys,
                         "copy", dither)
        self.commit()

    def scroll(self, x: int, y: int, width: int, height: int, dx: int, dy: int) -> None:
        """Moves what is in a box right and down, and blanks what that uncovers."""
        self._send("scroll", x, y, width, height, dx, dy)

    def stale(self, after: float | None) -> None:
        """Copies the picture so far, to replace the surface's `after` seconds from the commit.

        None cancels that, and so does a later commit that draws without this call.
        """
        self.panel._require(self.panel.info.readings, "stale pictures")
        self._send("stale", _wire.milliseconds(after))

    def clip(self, x: int = 0, y: int = 0, width: int = 0, height: int = 0) -> None:
        """Confines drawing from now on. With no box, lifts that."""
        self._send("clip", x, y, width, height)


class Grid(Handle):
    """Character cells over the whole panel, which the controller shows from its own ROM."""

    @property
    def columns(self) -> int:
        return self.width // self.panel.info.cell_width

    @property
    def rows(self) -> int:
        return self.height // self.panel.info.cell_height

    def write(self, column: int, row: int, text: str, *, inverse: bool = False,
              wrap: bool = False) -> None:
        self._send("write", column, row, text, _wire.flags(inverse, wrap))

    def feed(self, rows: int = 1) -> None:
        """Moves the text up, or down if negative."""
        self._send("feed", rows)

    def cursor(self, column: int, row: int, style: Literal["none", "line", "block"] = "line", *,
               blink: bool = False) -> None:
        shape = _wire.choice("style", style, ("none", "line", "block"))
        self._send("cursor", column, row, shape | _wire.flags(blink) << 2)

    def glyph(self, index: int, bits: bytes, *, cells: int = 1) -> str:
        """Defines one of 64 characters, 1 or 2 cells wide, and returns it."""
        self._send("glyph", index, cells, bits)
        return chr(0xE000 + index)
