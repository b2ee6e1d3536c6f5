"""triplane-tiles on a daemon, for the tests that look at what it draws."""
from pathlib import Path

from PIL import ImageChops

import triplane
from glyphs import Page
from harness import wait_for

OLED = "ssd1306:128x64"


class Tiles:
    def __init__(self, daemon, *arguments, layout=None):
        self.daemon, self.client = daemon, daemon.connect()
        self.panel = triplane.connect(daemon.socket)
        daemon.clients.append(self.panel)
        if layout:
            (daemon.folder / "layout").write_text(layout)
            arguments += ("--layout", daemon.folder / "layout")
        self.program = daemon.spawn("triplane-tiles", *arguments)
        wait_for(lambda: daemon.stats()["reading_viewers"], "triplane-tiles")

    def after(self, action):
        """The picture, once the action has changed it."""
        before = self.daemon.screenshot()
        action()
        return wait_for(lambda: (now := self.daemon.screenshot()) != before and now, "a change")

    def put(self, name, value=..., **options):
        self.panel.put(name, value, **options)
        return self.after(self.panel.commit)

    def put_all(self, readings, **options):
        """In one commit, from {name: value} or {name: (value, options)}."""
        for name, value in readings.items():
            value, own = value if isinstance(value, tuple) else (value, {})
            self.panel.put(name, value, **options, **own)
        return self.after(self.panel.commit)

    def read(self, *texts, inverse=False):
        """The page, once it has those texts."""
        def look():
            page = Page(self.daemon.screenshot(), inverse)
            return page.has(*texts) and page
        return wait_for(look, f"{texts} on the page")

    def screens(self):
        return [item.name for item in self.client.ask("list") if item.type == "screen_info"]

    def pages(self):
        """The picture of each."""
        pictures = []
        for screen in self.screens():
            self.panel.turn("pin", screen)
            self.panel.commit()
            pictures.append(self.daemon.screenshot())
        return pictures

    def sleeps(self):
        """How often it has gone to sleep, once it is asleep."""
        def read():
            text = Path(f"/proc/{self.program.process.pid}/status").read_text()
            return "(sleeping)" in text and text.split("\nvoluntary_ctxt_switches:")[1].split()[0]
        return wait_for(read)


def changed_box(first, second):
    return ImageChops.logical_xor(first.image(), second.image()).getbbox()


def shows(daemon, picture):
    return wait_for(lambda: daemon.glass() == picture, "the picture")
