"""Draws on a panel that the Triplane display server drives.

    import triplane

    with triplane.connect() as panel, panel.surface(name="hello") as surface:
        surface.text(8, 4, "Hello")

Drawing is staged, and appears all at once at a commit or at the end of the surface's block.
"""
from ._errors import (ConflictError, DeniedError, DisconnectedError, Error, InvalidError,
                      LimitError, NotFoundError, PanelError)
from ._panel import Panel, connect
from ._records import (Changed, Event, Extents, Frame, Info, Key, Layer, Pace, Picture, Reading,
                       ReadingsChanged, ScreenInfo, Shown, SurfaceInfo, Touch)
from ._surface import Grid, Surface

__all__ = [
    "connect", "Panel", "Surface", "Grid",
    "Info", "SurfaceInfo", "ScreenInfo", "Extents", "Picture", "Layer", "Reading", "Pace",
    "Event", "Frame", "Shown", "Changed", "ReadingsChanged", "Key", "Touch",
    "Error", "InvalidError", "NotFoundError", "DeniedError", "LimitError", "ConflictError",
    "PanelError", "DisconnectedError",
]
