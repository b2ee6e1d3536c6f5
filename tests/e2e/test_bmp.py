"""Each kind of BMP that programs write is drawn right, or refused with its cause."""
import struct

import pytest

WIDTH, HEIGHT = 21, 13
INK = [[(x < 9 and y < 5) or (x + 2 * y) % 7 == 0 for x in range(WIDTH)] for y in range(HEIGHT)]
PLAIN, RLE8, RLE4, MASKS, JPEG, PNG, ALPHA_MASKS = range(7)
SPARE_COLOURS = [0x808080] * 5


def pack_rows(rows, depth, white, black):
    data = b""
    for row in rows:
        if depth < 8:
            bits = "".join(f"{black if ink else white:0{depth}b}" for ink in row)
            line = bytes(int(bits[i:i + 8].ljust(8, "0"), 2) for i in range(0, len(bits), 8))
        else:
            line = b"".join((black if ink else white).to_bytes(depth // 8, "little") for ink in row)
        data += line + bytes(-len(line) % 4)
    return data


def bmp(depth, white=None, black=0, palette=(), masks=(), compression=None, header=40, gap=0,
        top_down=False):
    """With a palette and no `white`, colour 0 is white and colour 1 is black."""
    if white is None:
        white, black, palette = 0, 1, [0xffffff, 0, *palette]
    if compression is None:
        compression = MASKS if masks else PLAIN
    rows = INK if top_down else INK[::-1]
    pixels = pack_rows(rows, depth, white, black)
    if compression in (RLE8, RLE4) and depth <= 8:
        pixels = b"".join(b"".join(bytes([1, ink << (8 - depth)]) for ink in row) + b"\0\0"
                          for row in rows) + b"\0\1"
    if header == 12:
        info = struct.pack("<IHHHH", header, WIDTH, HEIGHT, 1, depth)
    else:
        info = struct.pack("<IiiHHII8xI4x", header, WIDTH, -HEIGHT if top_down else HEIGHT, 1,
                           depth, compression, len(pixels), len(palette))[:header]
    info = (info + struct.pack(f"<{len(masks)}I", *masks)).ljust(header, b"\0")
    info += b"".join(colour.to_bytes(3 if header == 12 else 4, "little") for colour in palette)
    info += b"\x55" * gap
    return struct.pack("<2sI4xI", b"BM", 14 + len(info + pixels), 14 + len(info)) + info + pixels


RGB565, RGB888 = (0xf800, 0x7e0, 0x1f), (0xff0000, 0xff00, 0xff)
DEPTHS = {
    **{f"{depth} bits": dict(depth=depth) for depth in (1, 4, 8)},
    "runs of 4": dict(depth=4, compression=RLE4),
    "runs of 8": dict(depth=8, compression=RLE8),
    "555": dict(depth=16, white=0x7fff),
    "565": dict(depth=16, white=0xffff, masks=RGB565),
    "24 bits": dict(depth=24, white=0xffffff),
    "32 bits": dict(depth=32, white=0xffffff),
    "32 bits with masks": dict(depth=32, white=0xffffff, masks=RGB888),
}
USUAL = {
    **{f"{name}, {form}": {**kind, **change} for name, kind in DEPTHS.items() for form, change in {
        "plain": {}, "a gap": dict(gap=100), "version 4": dict(header=108),
        "version 5 and a gap": dict(header=124, gap=3)}.items()},
    **{f"{name}, a longer palette": dict(kind, palette=SPARE_COLOURS)
       for name, kind in DEPTHS.items() if kind["depth"] > 1},
    **{f"{name}, from the top": dict(kind, top_down=True)
       for name, kind in DEPTHS.items() if "compression" not in kind},
    "OS/2": dict(depth=1, header=12),
    "OS/2, a short palette": dict(depth=8, header=12),
    "OS/2, a gap": dict(depth=1, header=12, gap=30),
    "OS/2, 24 bits": dict(depth=24, white=0xffffff, header=12),
    "24 bits, a very long palette": dict(depth=24, white=0xffffff, palette=[0x808080] * 300),
    "unused bits set": dict(depth=32, white=0xffffff, black=0x7f000000),
}
RARE = {
    "2 bits": dict(depth=2),
    "64 bits": dict(depth=64, white=0x2000_2000_2000_2000, black=0x2000 << 48),
    "a palette longer than its depth": dict(depth=1, palette=SPARE_COLOURS),
    "231": dict(depth=16, white=0x3f, masks=(0x30, 0xe, 0x1)),
    "3103": dict(depth=16, white=0xffff, masks=(0xe000, 0x1ff8, 0x7)),
    "101010": dict(depth=32, white=0x3fffffff, masks=(0x3ff00000, 0xffc00, 0x3ff)),
    "7187": dict(depth=32, white=0xffffffff, masks=(0xfe000000, 0x1ffff80, 0x7f)),
    "no blue": dict(depth=16, white=0xffff, masks=(0xff00, 0xff, 0)),
    "4444": dict(depth=16, white=0xffff, black=0xf000, masks=(0xf00, 0xf0, 0xf, 0xf000),
                 header=124),
    "xbgr": dict(depth=32, white=0xffffff00, masks=(0xff00, 0xff0000, 0xff000000)),
    "masks with alpha": dict(depth=32, white=0xffffffff, black=0xff000000,
                             masks=(*RGB888, 0xff000000), compression=ALPHA_MASKS),
    "header of 52": dict(depth=16, white=0xffff, masks=RGB565, header=52),
    "header of 56": dict(depth=16, white=0xffff, masks=RGB565, header=56),
    "OS/2's header of 16": dict(depth=1, header=16),
    "OS/2's header of 64": dict(depth=8, header=64),
    "OS/2's Huffman code": dict(depth=1, header=64, compression=3),
    "OS/2's runs of 24": dict(depth=24, white=0xffffff, header=64, compression=4),
    "runs from the top": dict(depth=8, compression=RLE8, top_down=True),
    "a PNG inside": dict(depth=24, white=0xffffff, compression=PNG),
}


def outcome(daemon, kind):
    (daemon.folder / "picture.bmp").write_bytes(bmp(**kind))
    result = daemon.triplane("image", "picture.bmp", "--at", "0,0", check=False)
    if result.returncode:
        return "refused" if "BMP image" in result.stderr else result.stderr
    shown = daemon.glass().crop(0, 0, WIDTH, HEIGHT)
    is_right = all(shown[x, y] == INK[y][x] for y in range(HEIGHT) for x in range(WIDTH))
    return "right" if is_right else "wrong"


@pytest.mark.parametrize("kinds, allowed", [(USUAL, ["right"]), (RARE, ["right", "refused"])],
                         ids=["usual", "rare"])
def test_no_kind_is_drawn_wrong(daemon, kinds, allowed):
    outcomes = {name: outcome(daemon, kind) for name, kind in kinds.items()}
    faults = [f"{name}: {what}" for name, what in outcomes.items() if what not in allowed]
    assert not faults, "\n".join(faults)
