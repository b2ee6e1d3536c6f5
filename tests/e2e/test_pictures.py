"""Every format of picture, icons, animations, OLEDs and the limit on memory."""
import base64
import io
import select
import shutil
import socket
import struct
import zlib

import pytest
from PIL import Image, ImageChops, ImageDraw

from broker import Desk, broker_fixture, needs_bridge  # noqa: F401
from harness import Picture, wait_for

OLED = ("--panel", "ssd1306:128x64")
XMLNS = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'


def draw_logo(width=21, height=13):
    logo = Image.new("1", (width, height), 1)
    pen = ImageDraw.Draw(logo)
    pen.rectangle((0, 0, 8, 4), fill=0)
    pen.line((0, height - 1, width - 1, 0), fill=0)
    return logo


LOGO = draw_logo()
SHAPE = ImageChops.invert(LOGO.convert("L"))


def save(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def icon(colour, shape=SHAPE):
    image = Image.new("RGBA", shape.size, colour)
    image.putalpha(shape)
    return image


def svg(body, size='width="21" height="13"'):
    return f"<svg {XMLNS} {size}>{body}</svg>".encode()


def svg_logo(colour):
    return svg("".join(f'<rect x="{x}" y="{y}" width="1" height="1" fill="{colour}"/>'
                       for y in range(13) for x in range(21) if SHAPE.getpixel((x, y))))


def bmp(width, height, depth, compression, tables, pixels, header_size=40):
    header = struct.pack("<IiiHHII16x", header_size, width, height, 1, depth, compression,
                         len(pixels)) + tables
    offset = 14 + len(header)
    return struct.pack("<2sI4xI", b"BM", offset + len(pixels), offset) + header + pixels


def bmp_with_alpha(image):
    masks = struct.pack("<4I52x", 0xff0000, 0xff00, 0xff, 0xff000000)
    return bmp(*image.size, 32, 3, masks, image.tobytes("raw", "BGRA", 0, -1), 108)


def bmp_with_runs():
    rows = (b"".join(bytes([1, SHAPE.getpixel((x, y))]) for x in range(21)) + b"\0\0"
            for y in reversed(range(13)))
    return bmp(21, 13, 8, 1, b"\xff\xff\xff\0" + bytes(4 * 255), b"".join(rows) + b"\0\1")


def ico(image, **options):
    return save(image, "ICO", sizes=[image.size], **options)


def xbm(declaration="static char logo_bits[]"):
    """With 1 for black, as all but Pillow write it."""
    return save(SHAPE.convert("1"), "XBM").replace(b"static char im_bits[]", declaration.encode())


def chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def show(daemon, data, *options):
    """Returns what is drawn, cut to the size of its surface, and the warnings."""
    (daemon.folder / "file").write_bytes(data)
    warnings = daemon.triplane("image", "--at", "0,0", "--once", *options, "file").stderr
    surface, = daemon.json("list")["surfaces"]
    return daemon.glass().crop(0, 0, surface["width"], surface["height"]), warnings


def drawn(image):
    return Picture.load(save(image, "PNG"))


def refusal(daemon, data, *options, **more):
    (daemon.folder / "file").write_bytes(data)
    result = daemon.triplane("image", *options, "file", check=False, **more)
    assert result.returncode == 1 and daemon.glass().ink() == 0
    return result.stderr


ONE_BIT = {
    "pbm": save(LOGO, "PPM"),
    "png": save(LOGO, "PNG"),
    "bmp": save(LOGO, "BMP"),
    "xbm": xbm(),
    "xbm with a comment": b"/* Made {by} hand, width 3 */\n" + xbm(),
    "xbm for Arduino": b"// logo\n" + xbm("const uint8_t logo_bits[39] PROGMEM"),
    "xbm from Pillow": save(LOGO, "XBM"),
    "xbm from Pillow, edited": b"/* logo */\r\n" + save(LOGO, "XBM").replace(b"\n", b" \r\n"),
    "xbm that is only named as Pillow's": xbm("static char im_bits[]").replace(b"\n0x", b"\n  0x"),
    "xbm from Windows": b"\xef\xbb\xbf" + xbm().replace(b"\n", b"\r\n"),
}
OPAQUE = {
    **{f"bmp {mode}": save(LOGO.convert(mode), "BMP") for mode in ("L", "P", "RGB")},
    "bmp with runs": bmp_with_runs(),
    "bmp from the top": bmp(21, -13, 32, 0, b"", LOGO.convert("RGB").tobytes("raw", "BGRX")),
    "ico of png": ico(LOGO.convert("RGBA")),
    "ico of bmp": ico(LOGO.convert("RGBA"), bitmap_format="bmp"),
    "webp": save(LOGO.convert("RGB"), "WEBP", lossless=True),
    "lossy webp": save(LOGO.convert("RGB"), "WEBP", quality=98),
    "turned webp": save(LOGO.convert("RGB").rotate(90, expand=True), "WEBP", lossless=True,
                        exif=b"MM\0*\0\0\0\x08\0\1\1\x12\0\3\0\0\0\1\0\6\0\0\0\0\0\0"),
    "svg": svg_logo("black").replace(b">", b'><rect width="21" height="13" fill="white"/>', 1),
    "gif": save(LOGO.convert("L"), "GIF"),
    "jpeg": save(LOGO.convert("L"), "JPEG", quality=100),
}


def icons(colour):
    image = icon(colour)
    return {
        "png": save(image, "PNG"),
        "gif": save(image, "GIF"),
        "webp": save(image, "WEBP", lossless=True),
        "lossy webp": save(Image.composite(image, Image.new("RGBA", image.size), SHAPE), "WEBP"),
        "bmp": bmp_with_alpha(image),
        "ico": ico(image, bitmap_format="bmp"),
        "pam": b"P7\nWIDTH 21\nHEIGHT 13\nDEPTH 4\nMAXVAL 255\nENDHDR\n" + image.tobytes(),
        "svg": b'<?xml version="1.0"?>\n<!-- logo -->\n' + svg_logo(colour),
    }


@pytest.mark.parametrize("panel", [(), OLED])
def test_every_format_shows_the_logo(start_daemon, panel):
    daemon = start_daemon(*panel)
    for name, data in ONE_BIT.items():
        assert show(daemon, data) == (drawn(LOGO), ""), name
    for name, data in OPAQUE.items():
        assert show(daemon, data) == (drawn(SHAPE if panel else LOGO), ""), name


@pytest.mark.parametrize("panel", [(), OLED])
def test_an_icon_is_drawn_by_its_shape(start_daemon, panel):
    daemon = start_daemon(*panel)
    for colour in "black", "white", "#ffdc00":
        for name, data in icons(colour).items():
            assert show(daemon, data) == (drawn(LOGO), ""), (colour, name)
    soft = SHAPE.resize((210, 130), Image.BICUBIC)
    for shape in soft, soft.point(lambda alpha: alpha // 3):
        black, white = (show(daemon, save(icon(colour, shape), "PNG"), "--size", "50x31")
                        for colour in ("black", "white"))
        assert black == white and black[0].ink() > 50


@pytest.mark.parametrize("panel", [(), OLED])
def test_two_colours_on_transparency_are_no_icon(start_daemon, panel):
    daemon = start_daemon(*panel)
    image = Image.frombytes("LA", (4, 1), b"\0\xff\xff\xff\0\0\xff\0")
    assert show(daemon, save(image, "PNG"))[0].bits == (b"\x40" if panel else b"\x80")
    pixels = b"\0\xff\x30\xff\0\0" if panel else b"\xff\xff\xd0\xff\0\0"
    image = Image.frombytes("LA", (3, 1), pixels)
    assert "nothing shows" in show(daemon, save(image, "PNG"))[1]


@pytest.mark.parametrize("options", [(), ("--dither", "ordered"), ("--threshold", "60")])
def test_a_photograph_is_light_in_the_same_places_on_an_oled(start_daemon, options):
    photograph = save(Image.linear_gradient("L").resize((64, 64)), "JPEG")
    daemon = start_daemon(*OLED)
    lit, _ = show(daemon, photograph, *options)
    assert lit.crop(0, 0, 64, 8).ink() < 64 and lit.crop(0, 56, 64, 8).ink() > 448
    daemon.stop()
    assert lit == show(start_daemon(), photograph, "--inverse", *options)[0]


def test_an_ico_gives_the_picture_that_suits_the_box(daemon):
    sizes = [draw_logo(side, side).convert("RGBA") for side in (48, 16, 32)]
    for kind in "png", "bmp":
        data = save(sizes[0], "ICO", sizes=[size.size for size in sizes], append_images=sizes[1:],
                    bitmap_format=kind)
        assert show(daemon, data)[0] == drawn(sizes[0])
        assert show(daemon, data, "--size", "16x16")[0] == drawn(sizes[1])
        assert show(daemon, data, "--size", "32x32", "--scale", "fit")[0] == drawn(sizes[2])


def test_an_svg_is_drawn_at_the_size_that_is_shown(daemon):
    line = '<rect x="1" width="0.05" height="2"/>'
    for size in 'viewBox="0 0 4 2"', 'width="90000" height="45000" viewBox="0 0 4 2"':
        picture, _ = show(daemon, svg(line, size), "--scale", "fit")
        assert (picture.height, picture.box(), picture.ink()) == (160, (80, 0, 84, 160), 640)
        picture, _ = show(daemon, svg(line, size), "--scale", "fill")
        assert (picture.width, picture.box(), picture.ink()) == (320, (40, 0, 46, 240), 1440)
    assert show(daemon, svg(line, size))[0].box() == (80, 0, 84, 160)
    assert show(daemon, svg_logo("red"), "--scale", "crop", "--size", "11x13")[0] == \
        drawn(LOGO.crop((5, 0, 16, 13)))


def test_an_svg_reaches_no_file_and_no_network(daemon):
    black = save(Image.new("L", (4, 4)), "PNG")
    (daemon.folder / "black.png").write_bytes(black)
    (daemon.folder / "black.css").write_text("rect { fill: black }")
    (daemon.folder / "black.svg").write_bytes(svg('<rect id="a" width="9" height="9"/>'))
    (daemon.folder / "black.txt").write_text("Secret")

    def documents(png, css, other, text):
        unseen = '<rect width="9" height="9" fill="none"/>'
        include = f'<include xmlns="http://www.w3.org/2001/XInclude" href="{text}" parse="text"/>'
        return [svg(f'<image xlink:href="{png}" width="9" height="9"/>'),
                svg(f'<style>@import url("{css}");</style>{unseen}'),
                svg(f'<use xlink:href="{other}#a"/>'),
                svg(f'<text y="12">{include}</text>'),
                f'<!DOCTYPE svg [<!ENTITY e SYSTEM "{text}">]>'.encode() +
                svg('<text y="12">&e;</text>')]

    inside = documents("data:image/png;base64," + base64.b64encode(black).decode(), "", "", "")
    for data in documents("black.png", "black.css", "black.svg", "black.txt")[:3]:
        (daemon.folder / "file.svg").write_bytes(data)
        by_name = daemon.run("rsvg-convert", "file.svg", input=b"").stdout
        assert Image.open(io.BytesIO(by_name)).getbbox(), "given a name, it follows the link"
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
        for place in "", f"file://{daemon.folder}/", f"http://127.0.0.1:{port}/":
            for data in documents(*(f"{place}black.{end}" for end in ("png", "css", "svg", "txt"))):
                (daemon.folder / "file.svg").write_bytes(data)
                errors = daemon.triplane("image", "file.svg", check=False).stderr
                assert daemon.glass().ink() == 0, data
                assert "nothing shows" in errors or "cannot draw the SVG" in errors
        assert not select.select([listener], [], [], 0)[0]
    assert show(daemon, inside[0])[0].ink() == 81


def test_a_missing_converter_is_named(daemon):
    (daemon.folder / "file").write_bytes(svg(""))
    result = daemon.run(shutil.which("triplane", path=daemon.env["PATH"]), "image", "file",
                        check=False, env={"PATH": str(daemon.folder)})
    assert result.returncode == 1 and "install the package librsvg2-bin" in result.stderr


FRAMES = [LOGO.convert("L").rotate(180), SHAPE, LOGO.convert("L")]
JPEG_FRAMES = [save(frame, "JPEG", quality=100) for frame in FRAMES]
ANIMATIONS = {kind: save(FRAMES[0], kind, save_all=True, append_images=FRAMES[1:], duration=20,
                         lossless=True, loop=0) for kind in ("PNG", "WEBP", "GIF")}


def test_a_file_that_lacks_only_its_end_is_shown_with_a_warning(daemon):
    for data in (ONE_BIT["png"][:-12], ANIMATIONS["PNG"][:-12], OPAQUE["gif"][:-1],
                 OPAQUE["jpeg"][:-2], xbm().replace(b"};", b"")):
        picture, warnings = show(daemon, data)
        assert picture == drawn(LOGO)
        assert warnings.count("\n") == 1 and "file: " in warnings and "no end marker" in warnings


def test_a_file_that_lacks_pixels_is_refused(daemon):
    for name, data in {**ONE_BIT, **OPAQUE, **ANIMATIONS}.items():
        errors = refusal(daemon, data[:-30])
        assert "truncated" in errors or "damaged" in errors or name == "svg", name


def test_animations_play_to_their_last_frame(daemon):
    parts = [b"--frame\r\nContent-Type: image/jpeg\r\n\r\n%s\r\n" % frame for frame in JPEG_FRAMES]
    for data in *ANIMATIONS.values(), b"".join(JPEG_FRAMES), b"".join(parts) + b"--frame--\r\n":
        assert show(daemon, data) == (drawn(LOGO), "")
    assert "only the first frame" in daemon.triplane("batch", input="image file\n").stderr


def test_each_jpeg_from_a_pipe_is_shown_when_it_has_come(daemon):
    ours, theirs = socket.socketpair()
    with ours, theirs:
        daemon.spawn("triplane", "image", "--at", "0,0", "-", stdin=theirs)
        for data, frame in zip(JPEG_FRAMES, FRAMES):
            ours.sendall(data)
            wait_for(lambda: daemon.glass().crop(0, 0, 21, 13) == drawn(frame), "the frame")


def test_what_a_phone_adds_to_a_photograph_is_not_played(daemon):
    for data in (save(FRAMES[2], "MPO", save_all=True, append_images=FRAMES[:1], quality=100),
                 JPEG_FRAMES[2] + b"\0\0\1\x0aTrailer" + JPEG_FRAMES[0]):
        assert show(daemon, data) == (drawn(LOGO), "")


def webp_with_many_tables():
    """Lossless, 1024x1024, with a set of Huffman codes for each of its 65,536 blocks."""
    def field(value, size):
        return f"{value:0{size}b}"[::-1]

    one_symbol = "1000"
    # The lengths of 256 symbols are all 8, so they take no bits.
    all_bytes = "0" + field(8, 4) + "000" * 11 + "100" + "1" + field(3, 3) + field(254, 8)
    bits = (field(0x2f, 8) + field(1023, 14) * 2 + "0000" + "0" + "1" + field(11, 4) + "1000" +
            "0" + all_bytes * 2 + one_symbol * 3 +
            "".join(f"{block % 256:08b}{block // 256:08b}" for block in range(65536)) +
            one_symbol * 5 * 65536)
    data = int(bits[::-1], 2).to_bytes(len(bits) // 16 * 2 + 8, "little")
    return struct.pack("<4sI8sI", b"RIFF", len(data) + 12, b"WEBPVP8L", len(data)) + data


def too_large():
    """Small files that ask for too much memory, though none is past 64 megapixels."""
    def resized(data, marker, distance, size):
        at = data.index(marker) + distance
        return data[:at] + size + data[at + len(size):]

    header = chunk(b"IHDR", struct.pack(">IIB4x", 7900, 7900, 8))
    jpeg = save(LOGO.convert("RGB"), "JPEG", progressive=True)
    blur = '<filter id="f"><feGaussianBlur stdDeviation="2"/></filter>'
    return {
        "jpeg": resized(jpeg, b"\xff\xc2", 5, struct.pack(">HH", 7900, 7900)),
        "gif": resized(OPAQUE["gif"], b"GIF", 6, struct.pack("<HH", 7900, 7900)),
        "apng": resized(ANIMATIONS["PNG"], b"IHDR", -4, header),
        "webp": resized(OPAQUE["webp"], b"VP8L", 9, struct.pack("<I", 3999 << 14 | 3999)),
        "bmp": bmp(7900, 7900, 8, 1, bytes(1024), b"\0\1"),
        "ico": resized(OPAQUE["ico of bmp"], b"(\0\0\0", 4, struct.pack("<II", 7900, 15800)),
        "svg": svg(blur + "<g/>" * 900000),
    }


def test_memory_is_limited(daemon):
    for name, data in too_large().items():
        assert "limit of 128 MiB" in refusal(daemon, data), name
    for data in ONE_BIT["png"], xbm():
        assert "limit of 128 MiB" in refusal(daemon, data, "--size", "8000x8000", "--scale", "fit")
    for start in b"BM", b"RIFF\0\0\0\0WEBP", b"<svg":
        with open(daemon.folder / "file", "wb") as file:
            file.write(start)
            file.truncate(1 << 30)
        assert "limit of 128 MiB" in daemon.triplane("image", "file", check=False).stderr


def test_the_tables_of_a_webp_count_as_memory(daemon):
    may_fail = {name: daemon.env.get(name, "") + ":allocator_may_return_null=1"
                for name in ("ASAN_OPTIONS", "TSAN_OPTIONS")}
    assert "limit of 128 MiB" in refusal(daemon, webp_with_many_tables(), env=may_fail)


@needs_bridge
def test_pictures_over_mqtt(broker, start_daemon):
    daemon = start_daemon(*OLED)
    desk = Desk(broker, daemon)
    for name, data in too_large().items():
        assert "limit of 128 MiB" in desk.refusal("image", data), name
    for data, warning in (ANIMATIONS["PNG"], "first frame"), (OPAQUE["jpeg"][:-2], "end marker"):
        desk.do("image", data)
        assert warning in desk.bridge.log()
    for data in ONE_BIT["bmp"], OPAQUE["jpeg"], OPAQUE["webp"], icons("red")["svg"], xbm():
        desk.do("image", data)
        sent = daemon.glass()
        desk.do("image", "")
        (daemon.folder / "file").write_bytes(data)
        daemon.triplane("image", "file")
        assert sent == daemon.glass() and sent.ink() > 0
        daemon.triplane("remove", "--all")
