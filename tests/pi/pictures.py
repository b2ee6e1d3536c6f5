"""Writes the pictures that the guest draws, and what the glass must then show."""

import random
import sys
from pathlib import Path

SIZES = [(16, 64), (64, 64), (84, 48), (128, 64), (250, 122), (320, 240)]
# Where tests/pi/init puts over.pbm.
OVER_X, OVER_Y = 3, 5


def noise(width, height, seed):
    source = random.Random(seed)
    return [[source.getrandbits(1) for _ in range(width)] for _ in range(height)]


def write_pbm(path, rows):
    width = len(rows[0])
    size = (width + 7) // 8
    packed = (int("".join(map(str, row)).ljust(size * 8, "0"), 2).to_bytes(size) for row in rows)
    path.write_bytes(b"P4\n%d %d\n" % (width, len(rows)) + b"".join(packed))


def main(folder):
    over = noise(11, 43, "over")
    write_pbm(folder / "over.pbm", over)
    for width, height in SIZES:
        name = f"{width}x{height}"
        rows = noise(width, height, name)
        write_pbm(folder / f"{name}-under.pbm", rows)
        for y, row in enumerate(over):
            for x, ink in enumerate(row):
                rows[OVER_Y + y][OVER_X + x] ^= ink
        write_pbm(folder / f"{name}-both.pbm", rows)
        write_pbm(folder / f"{name}-blank.pbm", [[0] * width] * height)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
