"""A luma.core device that is a surface, for programs written for luma.oled or luma.lcd.

    from luma.core.render import canvas
    from triplane.luma import Device

    with canvas(Device(128, 64)) as draw:
        draw.text((0, 0), "Hello", fill="white")
"""
from __future__ import annotations

import atexit
import contextlib
from collections.abc import Callable
from typing import Any

from luma.core.mixin import capabilities  # type: ignore[import]

from . import DisconnectedError, InvalidError, Surface, connect
from ._surface import Blend


class Device(capabilities):  # type: ignore[misc]
    """What luma draws in white, as lit pixels, is ink. A side of 0 is the panel's.

    While the daemon is away frames are dropped, and the first one after that connects again. With
    `persist` set, the last picture is kept under `name` when the program ends.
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
        self._visible = True
        self._surface: Surface | None = create()
        # A panel of another size, after a restart, must not change the device's.
        width, height = self._surface.width, self._surface.height
        self.capabilities(width, height, rotate, mode)
        atexit.register(self.cleanup)

    def __enter__(self) -> Device:
        return self

    def __exit__(self, *details: object) -> None:
        self.cleanup()

    def _change(self, stage: Callable[[Surface], None]) -> None:
        # A connection is found dead only by using it, so the second try is on a new one.
        for _ in range(2):
            try:
                if self._surface is None:
                    self._surface = self._create()
                    self._surface.set(visible=self._visible)
                stage(self._surface)
                self._surface.commit()
                return
            except DisconnectedError:
                self._surface = None

    def display(self, image: Any) -> None:
        """Returns once the panel shows it, which paces an animation to the bus."""
        if image.size != self.size:
            raise InvalidError(f"the image is {image.size}, but the device is {self.size}")
        lit = self.preprocess(image).convert("1")
        self._change(lambda surface: surface.bitmap(0, 0, lit.width, lit.height, lit.tobytes()))

    def show(self) -> None:
        self._visible = True
        self._change(lambda surface: surface.set(visible=True))

    def hide(self) -> None:
        """Hides this surface only: the panel is shared."""
        self._visible = False
        self._change(lambda surface: surface.set(visible=False))

    def backlight(self, on: bool) -> None:
        self._change(lambda surface: surface.panel.backlight(on))

    def contrast(self, level: int) -> None:
        """Does nothing, since on these panels contrast is a potentiometer."""

    def cleanup(self) -> None:
        atexit.unregister(self.cleanup)
        surface, self._surface = self._surface, None
        if surface:
            with contextlib.suppress(DisconnectedError), surface.panel:
                if self.persist:
                    surface.keep(self._name)
                surface.close()
