"""Font files as people bring them. The tests make each one."""
import gzip
import struct
import zlib
from pathlib import Path

import pytest

from harness import Picture, environment, wait_for

# Not the same when it is turned or mirrored.
ROWS = [0xF0, 0x90, 0xA0, 0x80]
GLYPH = Picture(4, 4, bytes(ROWS))
BDF = ("STARTFONT 2.1\nFONT sample\nSIZE 4 75 75\nFONTBOUNDINGBOX 4 4 0 0\nSTARTPROPERTIES 2\n"
       "FONT_ASCENT 4\nFONT_DESCENT 0\nENDPROPERTIES\nCHARS 1\nSTARTCHAR at\nENCODING 64\n"
       "DWIDTH 4 0\nBBX 4 4 0 0\nBITMAP\nf0\n90\na0\n80\nENDCHAR\nENDFONT\n")
OTHER_GLYPH = "STARTCHAR a\nENCODING 63\nDWIDTH 4 0\nBBX 4 1 0 0\nBITMAP\nf0\nENDCHAR\n"
AWESOME = Path("/usr/share/fonts-font-awesome/fonts")


def psf1(mode, table=b""):
    return b"\x36\x04" + bytes([mode, 4]) + bytes(4 * 64) + bytes(ROWS) + bytes(4 * 191) + table


def psf2(table):
    header = struct.pack("<4s7I", b"\x72\xb5\x4a\x86", 0, 32, 1, 2, 4, 4, 4)
    return header + bytes(4) + bytes(ROWS) + table


def pixel_tables(unit):
    """A TrueType font whose "@" is ROWS, in squares of an eighth of the em. A line is 10."""
    squares = [(x, 3 - y) for y in range(4) for x in range(4) if ROWS[y] & 0x80 >> x]
    points = [(round((x + dx) * unit), round((y + dy) * unit))
              for x, y in squares for dx, dy in ((0, 0), (0, 1), (1, 1), (1, 0))]
    side, em, count = round(4 * unit), round(8 * unit), len(points)
    glyph = struct.pack(f">5h{len(squares)}HH", len(squares), 0, 0, side, side,
                        *range(3, count, 4), 0) + b"\1" * count
    for axis in (0, 1):
        values = [0] + [point[axis] for point in points]
        glyph += struct.pack(f">{count}h", *(b - a for a, b in zip(values, values[1:])))
    family = "Tiny Squares".encode("utf-16-be")
    return {
        b"cmap": struct.pack(">4HI6H", 0, 1, 3, 1, 12, 6, 12, 0, 64, 1, 1),
        b"glyf": glyph,
        b"head": struct.pack(">4I2H16x4h2H3h", 1 << 16, 0, 0, 0x5F0F3CF5, 3, em, 0, 0, side, side,
                             0, 8, 2, 1, 0),
        b"hhea": struct.pack(">I3hH22xH", 1 << 16, em, -round(2 * unit), 0, em, 2),
        b"hmtx": struct.pack(">4H", em, 0, round(5 * unit), 0),
        b"loca": struct.pack(">3I", 0, 0, len(glyph)),
        b"maxp": struct.pack(">I3H20x", 1 << 16, 2, count, len(squares)),
        b"name": struct.pack(">9H", 0, 1, 18, 3, 1, 0x409, 1, len(family), 0) + family,
    }


def padded(data):
    return data + bytes(-len(data) % 4)


def ttf(tables):
    index, body = b"", b""
    for tag, data in tables.items():
        index += struct.pack(">4s3I", tag, 0, 12 + 16 * len(tables) + len(body), len(data))
        body += padded(data)
    return struct.pack(">I4H", 1 << 16, len(tables), 128, 3, 0) + index + body


def woff(tables):
    index, body = b"", b""
    for tag, data in tables.items():
        stored = min(data, zlib.compress(data), key=len)
        index += struct.pack(">4s4I", tag, 44 + 20 * len(tables) + len(body), len(stored),
                             len(data), 0)
        body += padded(stored)
    return struct.pack(">4s2I2HI24x", b"wOFF", 1 << 16, 44 + len(index + body), len(tables), 0,
                       len(ttf(tables))) + index + body


@pytest.fixture
def with_fonts(start_daemon, scratch):
    def start(files, *arguments):
        (scratch / "fonts").mkdir(exist_ok=True)
        for name, data in files.items():
            (scratch / "fonts" / name).write_bytes(data.encode() if isinstance(data, str) else data)
        return start_daemon("--set", f"fonts.folders={scratch / 'fonts'}", *arguments)
    return start


def ink(daemon, *words):
    """What `triplane` draws for that, without the blank around it."""
    daemon.triplane(*words)
    picture = daemon.screenshot()
    daemon.triplane("remove", "--all")
    assert picture.ink(), words
    left, top, right, bottom = picture.box()
    return picture.crop(left, top, right - left, bottom - top)


def shown(daemon, font, text="@"):
    return ink(daemon, "text", "--font", font, text)


def refusal(daemon, font):
    result = daemon.triplane("text", "--font", font, "@", check=False)
    assert result.returncode == 1
    return result.stderr


def test_a_faulty_bdf_file_draws_what_a_good_one_does(with_fonts):
    files = {
        "good": BDF,
        "nochars": BDF.replace("CHARS 1\n", ""),
        "zerochars": BDF.replace("CHARS 1", "CHARS 0"),
        "fewchars": BDF.replace("CHARS 1\n", "CHARS 1\n" + OTHER_GLYPH),
        "manychars": BDF.replace("CHARS 1", "CHARS 256"),
        "noend": BDF.replace("ENDFONT\n", ""),
        "noendchar": BDF.replace("\nENDCHAR\nENDFONT\n", ""),
        "zeroascent": BDF.replace("FONT_ASCENT 4", "FONT_ASCENT 0"),
        "onlydescent": BDF.replace("ASCENT 4\nFONT_DESCENT 0", "ASCENT 0\nFONT_DESCENT 1"),
        "allbelow": BDF.replace("ASCENT 4\nFONT_DESCENT 0", "ASCENT 0\nFONT_DESCENT 4")
                       .replace("4 4 0 0", "4 4 0 -4"),
        "nosize": BDF.replace("SIZE 4 75 75\n", ""),
        "nobox": BDF.replace("FONTBOUNDINGBOX 4 4 0 0\n", ""),
        "leftbearing": BDF.replace("BBX 4 4 0 0", "BBX 4 4 -1 0"),
        "rightbearing": BDF.replace("DWIDTH 4", "DWIDTH 2"),
        "grey": BDF.replace("75 75", "75 75 2").replace("f0\n90\na0\n80", "fe\nd7\n88\nc4"),
        "windows": "\ufeff" + BDF.replace("\n", "\r\n"),
        "indented": "\n" + BDF.replace("\n", " \n  "),
    }
    daemon = with_fonts({"packed.bdf.gz": gzip.compress(files["noend"].encode()),
                         "cut.bdf": BDF[:BDF.index("a0")], "wide.bdf": BDF.encode("utf-16"),
                         **{f"{name}.bdf": text for name, text in files.items()}})
    for name in (*files, "packed"):
        assert shown(daemon, name) == GLYPH, name
    assert "cut.bdf: it is damaged" in refusal(daemon, "cut")
    assert "wide.bdf: it is in UTF-16" in refusal(daemon, "wide")


def test_console_fonts(with_fonts):
    table = b"\xff\xff" * 64 + "@Ж\ufffeab\uffff".encode("utf-16-le")
    daemon = with_fonts({"bare.psf": psf1(0), "one.psf.gz": gzip.compress(psf1(2, table)),
                         "two.psfu": psf2(b" \xff" + "@Ж".encode() + b"\xfeab\xff"),
                         "cut.psf": psf1(0)[:-1]})
    assert shown(daemon, "bare") == GLYPH
    for name in ("one", "two"):
        assert shown(daemon, name) == shown(daemon, name, "Ж") == GLYPH
        assert shown(daemon, name, "a") == shown(daemon, "unifont", "a")
    assert "cut.psf: it is damaged, or not a PSF font" in refusal(daemon, "cut")


def test_a_pixel_font_is_crisp_at_its_em_and_at_the_listed_sizes(with_fonts):
    daemon = with_fonts({"exact.ttf": ttf(pixel_tables(128)),
                         "rounded.ttf": ttf(pixel_tables(62.5)),
                         "web.woff": woff(pixel_tables(128))})
    sizes = {font["name"]: font["sizes"] for font in daemon.json("fonts")["fonts"]}
    assert sizes["DejaVuSans"] == []
    for name in ("exact", "rounded", "web"):
        assert sizes[name] == [10, 20, 30, 40]
        assert shown(daemon, f"{name}:8em") == shown(daemon, f"{name}:10") == GLYPH
        assert shown(daemon, f"{name}:30").ink() == 9 * GLYPH.ink()
    assert shown(daemon, "exact:8") != GLYPH


def test_a_font_goes_by_its_family_and_its_file_name(with_fonts):
    daemon = with_fonts({"ts-400.ttf": ttf(pixel_tables(128)), "ts-400.bdf": BDF})
    for name in ("Tiny Squares:10", "tinysquares regular:10", "TS_400:10", "ts-400.ttf:10",
                 "ts-400.bdf:4"):
        assert shown(daemon, name) == GLYPH, name
    for name in ("DejaVu Sans", "DejaVuSans.ttf", "dejavu sans book"):
        assert shown(daemon, name, "Ag") == shown(daemon, "sans", "Ag")
    assert shown(daemon, "DejaVu Sans Bold", "Ag") == shown(daemon, "sans-bold", "Ag")
    assert "the nearest name is DejaVuSans" in refusal(daemon, "DejaVu Snas")


def test_a_configured_fallback_comes_before_unifont(with_fonts, start_daemon):
    daemon = with_fonts({"mine.bdf": BDF.replace("ENCODING 64", "ENCODING 28201")},
                        "--set", "fonts.fallback=Mine , DejaVu Sans")
    assert shown(daemon, "tiny", "温") == GLYPH
    assert shown(daemon, "terminus", "温").ink() == 16 * GLYPH.ink()
    assert shown(daemon, "terminus:32", "☃") == shown(daemon, "sans:32", "☃")
    assert shown(daemon, "terminus", "度") == shown(daemon, "unifont", "度")


@pytest.mark.skipif(not list(Path("/usr/share/fonts").glob("*/*/NotoSansGeorgian-Regular.ttf")),
                    reason="fonts-noto-core is not installed")
def test_noto_comes_before_unifont_unless_it_is_left_out(start_daemon):
    words = "გამარჯობა", "Բարեւ", "ሰላም"
    daemon = start_daemon()
    for word in words:
        assert shown(daemon, "terminus", word) != shown(daemon, "unifont", word)
    daemon.stop()
    daemon = start_daemon("--set", "fonts.fallback=fontawesome")
    for word in words:
        assert shown(daemon, "terminus", word) == shown(daemon, "unifont", word)


@pytest.mark.skipif(not AWESOME.exists(), reason="fonts-font-awesome is not installed")
def test_icons_and_woff2(with_fonts):
    daemon = with_fonts({"two.woff2": (AWESOME / "fontawesome-webfont.woff2").read_bytes()})
    assert shown(daemon, "two:28", "\uf0a0") == shown(daemon, "fontawesome-webfont:28", "\uf0a0")
    assert shown(daemon, "terminus", "\uf0a0") == shown(daemon, "FontAwesome:14", "\uf0a0")
    icon, unknown = (ink(daemon, "bar", "--label", label, 50) for label in "\uf0a0\uf400")
    assert icon != unknown
    # Font Awesome has a blank glyph for this.
    assert shown(daemon, "8x16", "∞") == shown(daemon, "unifont", "∞")


@pytest.mark.skipif(not list(Path("/usr/share/fonts").glob("*/*/NotoColorEmoji.ttf")),
                    reason="fonts-noto-color-emoji is not installed")
def test_a_colour_font_gives_the_fallbacks_glyph(daemon):
    assert shown(daemon, "NotoColorEmoji", "😀") == shown(daemon, "terminus", "😀")
    assert shown(daemon, "NotoColorEmoji:32", "😀1") == shown(daemon, "unifont:32", "😀1")


@pytest.mark.parametrize("size, text, rest", [("128x8", "Tâm live Mỹ", "Tâm live M"),
                                              ("128x12", "RAID OK ✔", "RAID OK"),
                                              ("128x12", "RAID OK 😀", "RAID OK")])
def test_a_borrowed_glyph_leaves_the_other_letters_whole(daemon, size, text, rest):
    pictures = []
    for words in (rest, text):
        daemon.triplane("text", "--size", size, words)
        pictures.append(daemon.screenshot())
    right = pictures[0].box()[2]
    assert pictures[1].crop(0, 0, right, 16) == pictures[0].crop(0, 0, right, 16)
    assert pictures[1].ink() > pictures[0].ink()


@pytest.mark.parametrize("library, package, text", [("libfribidi.so.0", "libfribidi0", "שלום"),
                                                    ("libharfbuzz.so.0", "libharfbuzz0b", "سلام")])
def test_a_library_that_cannot_be_loaded_is_named(start_daemon, scratch, library, package, text):
    (scratch / library).touch()
    daemon = start_daemon(env={"LD_LIBRARY_PATH": f"{scratch}:{environment()['LD_LIBRARY_PATH']}"})
    assert f"install the package {package}" in daemon.triplane("text", text, check=False).stderr
    assert shown(daemon, "terminus", "Жук 温度").ink()


def test_a_right_to_left_marquee_moves_right(daemon):
    # One letter shows at a time. Moving left, its place would rise only when the next one comes.
    daemon.spawn("triplane", "text", "--marquee", "--font", "terminus", (" " * 40).join("א" * 4))
    places = []

    def has_moved_right():
        picture = daemon.screenshot()
        if picture.ink() and picture.box()[0] not in places[-1:]:
            places.append(picture.box()[0])
        return len(places) >= 4 and places[-4:] == sorted(places[-4:])
    wait_for(has_moved_right, "three steps to the right")
