"""triplane-tiles on a daemon, for the tests that look at what it draws."""
import collections
import select
import socket
import struct
import threading
from pathlib import Path

from PIL import ImageChops

import triplane
import wire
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


class Relay(threading.Thread):
    """Stands between one client and the daemon, and counts the client's requests by name."""

    def __init__(self, daemon):
        super().__init__(daemon=True)
        self.server, self.path = daemon.socket, str(daemon.folder / "relay")
        self.counts = collections.Counter()
        self.listener = socket.create_server(self.path, family=socket.AF_UNIX)
        self.start()

    def run(self):
        with self.listener, self.listener.accept()[0] as near, \
                socket.socket(socket.AF_UNIX) as far:
            far.connect(self.server)
            far.sendall(near.recv(len(b"TRPL"), socket.MSG_WAITALL))
            unread = b""
            while True:
                ready = select.select([near, far], [], [])[0][0]
                try:
                    data = ready.recv(1 << 16)
                    (far if ready is near else near).sendall(data)
                except ConnectionError:
                    return
                if not data:
                    return
                unread += data if ready is near else b""
                while len(unread) >= 4 and len(unread) >= (
                        size := 4 + (struct.unpack_from("<I", unread)[0] >> 8)):
                    self.counts[wire.NAMES[unread[0]]] += 1
                    unread = unread[size:]


def changed_box(first, second):
    return ImageChops.logical_xor(first.image(), second.image()).getbbox()


def shows(daemon, picture):
    return wait_for(lambda: daemon.glass() == picture, "the picture")
