"""A surface for programs that were written for luma.oled, luma.lcd or Adafruit's SSD1306.

    from luma.core.render import canvas
    from triplane.luma import Device

    with canvas(Device(128, 64)) as draw:
        draw.text((0, 0), "Hello", fill="white")
"""
from __future__ import annotations

import atexit
import contextlib
import threading
from collections.abc import Callable, Iterator
from typing import Any

from luma.core.legacy.font import LCD_FONT  # type: ignore[import]
from luma.core.mixin import capabilities  # type: ignore[import]
from PIL import Image, ImageDraw  # type: ignore[import]

from . import DeniedError, DisconnectedError, InvalidError, NotFoundError, Surface, connect
from ._surface import Blend


def _shade(color: int) -> int:
    return 255 if color else 0


def _dots(character: str) -> list[tuple[int, int]]:
    columns = LCD_FONT[ord(character if character.isascii() else "?")]
    return [(x, y) for x, column in enumerate(columns) for y in range(8) if column >> y & 1]


class Device(capabilities):  # type: ignore[misc]
    """What luma draws in white, as lit pixels, is ink. A side of 0 is the panel's.

    While the daemon is away frames are dropped, and the first one after that connects again. With
    `persist` set, the last picture is kept under `name` when the program ends. Any number of
    threads may use it.
    """

    def __init__(self, width: int = 0, height: int = 0, rotate: int = 0, mode: str = "1", *,
                 server: str | None = None, x: int = 0, y: int = 0, z: int = 0,
                 blend: Blend = "opaque", screen: str = "", name: str = "luma") -> None:
        def create() -> Surface:
            panel = connect(server)
            with contextlib.ExitStack() as on_failure:
                on_failure.callback(panel.close)
                surface = panel.surface(width, height, x=x, y=y, z=z, blend=blend, screen=screen)
                on_failure.pop_all()
            return surface

        self._create = create
        self._name = name
        self._lock = threading.RLock()
        self._visible = self._powered = True
        # Adafruit's frame buffer, once it is used.
        self._buffer: Any = None
        self._inverted = self._has_shown_buffer = False
        self.rotation = 0
        self._surface: Surface | None = create()
        # A panel of another size, after a restart, must not change the device's.
        width, height = self._surface.width, self._surface.height
        self.capabilities(width, height, rotate, mode)
        self._persist: bool | None = None
        self._sent = Image.new("1", (width, height))
        atexit.register(self.cleanup)

    @property
    def persist(self) -> bool:
        """By default it follows the library: luma clears at exit, and Adafruit's does not."""
        return self._buffer is not None if self._persist is None else self._persist

    @persist.setter
    def persist(self, keep: bool) -> None:
        self._persist = keep

    def __enter__(self) -> Device:
        return self

    def __exit__(self, *details: object) -> None:
        self.cleanup()

    def _change(self, stage: Callable[[Surface], None]) -> None:
        with self._lock:
            # A connection is found dead only by using it, so the second try is on a new one.
            for _ in range(2):
                try:
                    if self._surface is None:
                        self._surface = self._create()
                        self._stage_view(self._surface)
                    stage(self._surface)
                    self._surface.commit()
                    return
                except DisconnectedError:
                    self._surface = None

    def _stage_view(self, surface: Surface) -> None:
        surface.set(visible=self._visible and self._powered)
        self._stage_picture(surface)

    def _stage_picture(self, surface: Surface) -> None:
        bits = self._sent.tobytes("raw", "1;I" if self._inverted else "1")
        surface.bitmap(0, 0, self._sent.width, self._sent.height, bits)

    def _check_size(self, image: Any) -> None:
        if image.size != self.size:
            raise InvalidError(f"the image is {image.size}, but the device is {self.size}")

    def display(self, image: Any = None) -> None:
        """Returns once the panel shows it, which paces an animation to the bus.

        Without an image it is show(), as in the older Adafruit_SSD1306.
        """
        if image is None:
            self.show()
            return
        self._check_size(image)
        with self._lock:
            self._sent = self.preprocess(image).convert("1")
            self._change(self._stage_picture)

    def clear(self) -> None:
        """Blanks the surface, or only the frame buffer in a program that uses that."""
        if self._buffer is None:
            super().clear()
        else:
            self.fill(0)

    def show(self) -> None:
        """Ends hide(), as in luma, and sends the frame buffer, as in Adafruit's."""
        with self._lock:
            self._visible = True
            if self._buffer is not None:
                self._sent = self.preprocess(self._buffer).copy()
            self._change(self._stage_view)
            if self._buffer is not None and not self._has_shown_buffer:
                self._has_shown_buffer = True
                self._remove_earlier_picture()

    def _remove_earlier_picture(self) -> None:
        """Or it would come back, with its old values, at poweroff() or if the program is killed."""
        with contextlib.suppress(NotFoundError, DeniedError):
            self._change(lambda surface: surface.panel.remove(self._name))

    def hide(self) -> None:
        """Hides this surface only: the panel is shared."""
        self._visible = False
        self._change(self._stage_view)

    def backlight(self, on: bool) -> None:
        self._change(lambda surface: surface.panel.backlight(on))

    def contrast(self, level: int) -> None:
        """From 0 to 255. Does nothing where the panel or this client cannot set the contrast."""
        def stage(surface: Surface) -> None:
            if not surface.panel.info.contrast:
                return
            if not 0 <= level <= 255:
                raise InvalidError(f"the contrast must be from 0 to 255, not {level}")
            surface.panel.contrast(level * 100 / 255)

        with contextlib.suppress(DeniedError):
            self._change(stage)

    def cleanup(self) -> None:
        atexit.unregister(self.cleanup)
        with self._lock:
            surface, self._surface = self._surface, None
            if surface:
                with contextlib.suppress(DisconnectedError), surface.panel:
                    if self.persist:
                        surface.keep(self._name)
                    surface.close()

    # The rest is Adafruit's. Drawing goes to the frame buffer, until show().

    def begin(self) -> None:
        """Starts the frame buffer, for the older Adafruit_SSD1306."""
        self.fill(0)

    def fill(self, color: int) -> None:
        self._buffer = Image.new("1", self.size, _shade(color))

    def image(self, img: Any) -> None:
        """Copies a Pillow image of the device's size, after `rotation` quarter turns."""
        turned = img.rotate(-90 * self.rotation, expand=True)
        self._check_size(turned)
        self._buffer = turned.convert("1")

    def pixel(self, x: int, y: int, color: int | None = None) -> int | None:
        """Sets a pixel, or without a `color` returns it."""
        buffer = self._buffer = self._buffer or Image.new("1", self.size)
        right, bottom = self.width - 1, self.height - 1
        x, y = [(x, y), (right - y, x), (right - x, bottom - y), (y, bottom - x)][self.rotation % 4]
        if not (0 <= x <= right and 0 <= y <= bottom):
            return None
        if color is None:
            return int(buffer.getpixel((x, y)) != 0)
        buffer.putpixel((x, y), _shade(color))
        return None

    @contextlib.contextmanager
    def _drawing(self) -> Iterator[Any]:
        """Draws on the frame buffer as `rotation` turns it."""
        view = (self._buffer or Image.new("1", self.size)).rotate(90 * self.rotation, expand=True)
        yield ImageDraw.Draw(view)
        self.image(view)

    def line(self, x_0: int, y_0: int, x_1: int, y_1: int, color: int) -> None:
        with self._drawing() as draw:
            draw.line((x_0, y_0, x_1, y_1), _shade(color))

    def rect(self, x: int, y: int, width: int, height: int, color: int, *,
             fill: bool = False) -> None:
        with self._drawing() as draw:
            box = (x, y, x + width - 1, y + height - 1)
            if min(width, height) > 2 and not fill:
                draw.rectangle(box, outline=_shade(color))
            elif min(width, height) > 0:
                draw.rectangle(box, fill=_shade(color))

    def fill_rect(self, x: int, y: int, width: int, height: int, color: int) -> None:
        self.rect(x, y, width, height, color, fill=True)

    def hline(self, x: int, y: int, width: int, color: int) -> None:
        self.fill_rect(x, y, width, 1, color)

    def vline(self, x: int, y: int, height: int, color: int) -> None:
        self.fill_rect(x, y, 1, height, color)

    def circle(self, center_x: int, center_y: int, radius: int, color: int) -> None:
        """The radius counts the centre pixel."""
        reach = radius - 1
        with self._drawing() as draw:
            if reach > 0:
                draw.ellipse((center_x - reach, center_y - reach, center_x + reach,
                              center_y + reach), outline=_shade(color))
            elif reach == 0:
                draw.point((center_x, center_y), _shade(color))

    def text(self, string: str, x: int, y: int, color: int, *, font_name: str = "",
             size: int = 1) -> None:
        """In cells of 6x8, times `size`. The font is luma's, and has only ASCII."""
        with self._drawing() as draw:
            for row, line in enumerate(string.split("\n")):
                for cell, character in enumerate(line):
                    for dot_x, dot_y in _dots(character):
                        left, top = x + (6 * cell + dot_x) * size, y + (8 * row + dot_y) * size
                        draw.rectangle((left, top, left + size - 1, top + size - 1), _shade(color))

    def scroll(self, delta_x: int, delta_y: int) -> None:
        """The pixels that nothing moves onto stay as they are."""
        if self._buffer is not None:
            self._buffer.paste(self._buffer.copy(), (delta_x, delta_y))

    @property
    def power(self) -> bool:
        return self._powered

    def invert(self, invert: bool) -> None:
        self._inverted = bool(invert)
        self._change(self._stage_view)

    def poweroff(self) -> None:
        """Hides this surface only, until poweron()."""
        self._powered = False
        self._change(self._stage_view)

    def poweron(self) -> None:
        self._powered = True
        self._change(self._stage_view)
