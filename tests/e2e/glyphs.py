"""Reads a picture of tiles back as text, by the exact shapes in the font files."""
import functools
import re
import string
from collections import defaultdict, namedtuple

from PIL import Image, ImageDraw, ImageFont

FOLDER = "/usr/share/fonts/X11/misc"
# Where two characters have one shape, the earlier is read.
CHARACTERS = string.digits + string.ascii_letters + "/%()+|ü°"
# The two smallest are for numbers and their units.
FONTS = [("6x9", 9, 1), ("6x10", 10, 1)] + [
    (f"ter-u{size}{weight}_unicode", size, scale) for weight in "bn" for size, scale in
    [(12, 1), (14, 1), (20, 1), (24, 1), (28, 1), (32, 1), (24, 2), (28, 2), (32, 2), (32, 3),
     (32, 4)]] + [("5x7", 7, 1), ("4x6", 6, 1)]

# Ink that hangs together: its corner, and its runs as (row, first column, end column) from there.
Blot = namedtuple("Blot", "x y runs")
Glyph = namedtuple("Glyph", "character size width blots")
Letter = namedtuple("Letter", "baseline left right character size width")
Phrase = namedtuple("Phrase", "text size left right baseline")


def blots(image):
    """Of an image in which ink is 255."""
    data, groups, above = image.tobytes(), [], []
    for y in range(image.height):
        here = []
        for run in re.finditer(rb"\xff+", data[y * image.width:(y + 1) * image.width]):
            group = [(y, *run.span())]
            for other in above:
                if other[0] <= run.end() and run.start() <= other[1] and other[2] is not group:
                    old = other[2]
                    group += old
                    old.clear()
                    for each in above + here:
                        each[2] = group if each[2] is old else each[2]
            here.append([*run.span(), group])
            groups.append(group)
        above = here
    found = []
    for group in filter(None, groups):
        x, y = min(run[1] for run in group), min(group)[0]
        found.append(Blot(x, y, frozenset((row - y, a - x, b - x) for row, a, b in group)))
    return found


def area(blot):
    return sum(end - start for _, start, end in blot.runs)


def extent(blot):
    return max(run[2] for run in blot.runs), max(run[0] for run in blot.runs) + 1


@functools.cache
def glyphs():
    """By the runs of their largest blot, which comes first. Each blot's y is from the baseline."""
    table = defaultdict(list)
    for name, size, scale in FONTS:
        font = ImageFont.truetype(f"{FOLDER}/{name}.pcf.gz", size,
                                  layout_engine=ImageFont.Layout.BASIC)
        ascent, width = font.getmetrics()[0], int(font.getlength("0"))
        for character in CHARACTERS if size > 7 else string.digits + "%°C":
            image = Image.new("1", (width, size))
            ImageDraw.Draw(image).text((0, 0), character, font=font, fill=1)
            parts = [Blot(x * scale, (y - ascent) * scale, frozenset(
                (row * scale + i, a * scale, b * scale) for row, a, b in runs
                for i in range(scale)))
                for x, y, runs in blots(image.convert("L"))]
            parts.sort(key=area, reverse=True)
            table[parts[0].runs].append(Glyph(character, size * scale, width * scale, parts))
    return table


class Page:
    """`phrases` is what can be read, without spaces. `rest` is the blots that are no letter."""

    def __init__(self, picture, inverse=False):
        image = picture.image().convert("L")
        self.rest = set(blots(image if inverse else image.point(lambda grey: 255 - grey)))
        letters = [self.take_letter(blot) for blot in sorted(self.rest, key=area, reverse=True)]
        self.phrases = []
        last = None
        # A ring is the same in several fonts, so its baseline is not known.
        for letter in sorted(each for each in letters if each and each.character != "°"):
            if last and last.baseline == letter.baseline and (
                    letter.left - last.right <= max(last.width, letter.width) * 3 // 2):
                phrase = self.phrases[-1]
                mark = self.dash_before(letter) or self.point_between(last, letter)
                self.phrases[-1] = phrase._replace(text=phrase.text + mark + letter.character,
                                                   right=letter.right)
            else:
                self.phrases.append(Phrase(self.dash_before(letter) + letter.character, letter.size,
                                           letter.left, letter.right, letter.baseline))
            last = letter

    def take_letter(self, blot):
        for glyph in sorted(glyphs().get(blot.runs, ()), key=lambda each: -len(each.blots)):
            x, y = blot.x - glyph.blots[0].x, blot.y - glyph.blots[0].y
            parts = {Blot(x + part.x, y + part.y, part.runs) for part in glyph.blots}
            if parts <= self.rest and sum(map(area, parts)) > 2:
                self.rest -= parts
                return Letter(y, min(part.x for part in parts),
                              max(part.x + extent(part)[0] for part in parts),
                              glyph.character, glyph.size, glyph.width)
        return None

    def dash_before(self, letter):
        def is_dash(blot):
            width, height = extent(blot)
            return (area(blot) == width * height and 2 * height < width <= letter.width
                    and 0 < letter.left - blot.x - width <= letter.width // 2 + 1
                    and -letter.size // 2 <= blot.y - letter.baseline < -1)
        return "-" * any(map(is_dash, self.rest))

    def point_between(self, first, second):
        ends = sorted(blot.y + extent(blot)[1] - first.baseline for blot in self.rest
                      if first.right <= blot.x < second.left
                      and extent(blot)[0] <= first.width // 2
                      and -first.size * 2 // 3 < blot.y - first.baseline < 0)
        return {0: "", 1: "," if ends and ends[0] > 0 else ".", 2: ":"}.get(len(ends), "…")

    def find(self, pattern):
        """The first phrase in which the regular expression is found, or None."""
        return next((each for each in self.phrases if re.search(pattern, each.text)), None)

    def has(self, *texts):
        """A number must be whole: 48.3 is not found in 148.35. 0, O and o share shapes."""
        def pattern(text):
            return (r"(?<![-\d])(?<!\d\.)" * text[0].isdigit()
                    + re.sub("[0Oo]", "[0Oo]", re.escape(text.replace(" ", "")))
                    + r"(?!\.?\d)" * text[-1].isdigit())
        return all(self.find(pattern(text)) for text in texts)

    def __repr__(self):
        return repr([each.text for each in self.phrases])
