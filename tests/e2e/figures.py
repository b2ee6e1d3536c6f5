"""Keeps the manual's pictures true. With $TRIPLANE_REDRAW set, it makes them."""
import os

from PIL import Image, ImageOps

from harness import SOURCE, Picture, wait_for

REDRAW = os.environ.get("TRIPLANE_REDRAW")
LCD, OLED = ("#1c2a14", "#b7cf8a"), ("#d8f0ff", "#000000")


def framed(picture, colours=LCD):
    return ImageOps.colorize(ImageOps.expand(picture.image().convert("L"), 6, 255), *colours)


def check_image(drawn, path, zoom=1):
    """Of an RGB image and the file under docs."""
    drawn = drawn.resize((drawn.width * zoom, drawn.height * zoom), Image.NEAREST)
    if REDRAW:
        drawn.quantize(8).save(SOURCE / "docs" / path, optimize=True)
    shown, expected = (
        Picture(*each.size, each.convert("L").point(lambda grey: 255 * (grey < 128), "1").tobytes())
        for each in (drawn, Image.open(SOURCE / "docs" / path)))
    # Another release of a font may move a few pixels.
    wrong = sum((a ^ b).bit_count() for a, b in zip(shown.bits, expected.bits, strict=True))
    assert wrong < min(expected.ink(), drawn.width * drawn.height - expected.ink()) / 20


def check_picture(pages, path, colours=LCD, zoom=1):
    """The file has the pages side by side, each in a margin."""
    width, height = pages[0].width + 12, pages[0].height + 12
    drawn = Image.new("RGB", (width * len(pages), height))
    for index, page in enumerate(pages):
        drawn.paste(framed(page, colours), (index * width, 0))
    check_image(drawn, path, zoom)


def tiled_pages(daemon, *arguments):
    tiles = daemon.spawn("triplane-tiles", "--dwell", "1h", *arguments)
    pages = []
    for screen in wait_for(lambda: daemon.json("list")["screens"], "the pages"):
        daemon.triplane("screen", screen["name"])
        pages.append(daemon.glass())
    assert tiles.log() == ""
    return pages
