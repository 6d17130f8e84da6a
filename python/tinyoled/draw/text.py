# SPDX-License-Identifier: GPL-2.0-only
"""Sets words at the largest size that fits."""

from __future__ import annotations

import codecs
import functools
import os
import re
import unicodedata
from collections.abc import Iterator

from PIL import Image, ImageDraw, ImageFont

from ..errors import UserError

# Its hinting puts each stroke on whole pixels, from this size up.
FONT, SMALLEST = "DejaVuSans.ttf", 9
MOST_LETTERS = 1024  # more than any glass holds
READ_SIZE = 1 << 16
# A terminal's escape sequences, and the other control characters.
UNPRINTABLE = re.compile(r"\x1b(\[[0-?]*[ -/]*[@-~]|\][^\a\x1b]*(\a|\x1b\\)|[ -/]*[0-~])"
                         r"|[\0-\x09\x0b-\x1f\x7f-\x9f]")
SHAPED = re.compile("[\u0590-\u1cff]")  # Hebrew, Arabic, and the scripts of southern Asia


def lines_of(text: str) -> list[str]:
    """As a terminal would leave them: after a carriage return, a line starts again."""
    text = re.sub("[\ud800-\udfff]", "\ufffd", unicodedata.normalize("NFC", text))
    lines = (line.rstrip("\r").rpartition("\r")[2] for line in text.rstrip().split("\n"))
    return [UNPRINTABLE.sub("", line.replace("\t", " ")).rstrip() for line in lines]


@functools.cache
def loaded(font: str | None, size: int, is_shaped: bool) -> ImageFont.FreeTypeFont:
    """Shaping puts letters between pixels, so only the scripts that need it get it."""
    try:
        return ImageFont.truetype(font or FONT, size,
                                  layout_engine=None if is_shaped else ImageFont.Layout.BASIC)
    except OSError:
        raise UserError(f"{font} is not a font that can be read and scaled" if font else
                        "the font is missing: run `sudo apt install fonts-dejavu-core`") from None


class Typesetter:
    def __init__(self, text: str, font: str | None, size: tuple[int, int]) -> None:
        self.lines = lines_of(text)
        self.width, self.height = size
        self.font = functools.partial(loaded, font, is_shaped=bool(SHAPED.search(text)))

    def length(self, text: str, size: int) -> float:
        return self.font(size).getlength(text, "1")

    def wrapped(self, line: str, size: int) -> Iterator[str]:
        """A word that is too wide by itself has a row of its own."""
        row = ""
        for word in re.findall(" *[^ ]+", line):
            if row and self.length(row + word, size) > self.width:
                yield row
                row = word.lstrip()
            else:
                row += word
        yield row

    def cut(self, row: str) -> Iterator[str]:
        while self.length(row, SMALLEST) > self.width:
            end = 1
            while end < len(row) and self.length(row[:end + 1], SMALLEST) <= self.width:
                end += 1
            yield row[:end]
            if not (row := row[end:]):
                return
        yield row

    def pitch(self, size: int) -> int:
        return size + size // 8

    def ink(self, rows: list[str], size: int) -> tuple[int, int]:
        """Its top and bottom, from the first row's baseline."""
        spans = [(number * self.pitch(size), self.font(size).getbbox(row, "1", anchor="ls"))
                 for number, row in enumerate(rows)]
        return (min(base + int(box[1]) for base, box in spans),
                max(base + int(box[3]) for base, box in spans))

    def rows_at(self, size: int) -> list[str] | None:
        """None unless all of it fits, with no word cut."""
        rows: list[str] = []
        for row in (row for line in self.lines for row in self.wrapped(line, size)):
            if self.length(row, size) > self.width or len(rows) * self.pitch(size) > self.height:
                return None
            rows.append(row)
        top, bottom = self.ink(rows, size)
        return rows if bottom - top <= self.height else None

    def largest(self) -> tuple[list[str], int] | None:
        sizes = range(SMALLEST, self.height + 1)
        low, high = 0, len(sizes)
        while low < high:
            middle = (low + high) // 2
            low, high = (middle + 1, high) if self.rows_at(sizes[middle]) else (low, middle)
        rows = self.rows_at(sizes[low - 1]) if low else None
        return (rows, sizes[low - 1]) if rows else None

    def picture(self, keep_end: bool) -> Image.Image:
        """What fits is in the middle. Of more, the start or the end fills the glass."""
        image = Image.new("1", (self.width, self.height))
        draw = ImageDraw.Draw(image)
        if fit := self.largest():
            rows, size = fit
            top, bottom = self.ink(rows, size)
            first = (self.height - bottom - top) // 2
            block = max(self.length(row, size) for row in rows)
        else:
            size, block = SMALLEST, self.width
            count = max(1, self.height // self.pitch(size))
            part = slice(-count, None) if keep_end else slice(count)
            rows = [piece for line in self.lines[part] for row in self.wrapped(line, size)
                    for piece in self.cut(row)][part]
            first = -int(self.font(size).getbbox("Hl", "1", anchor="ls")[1])

        for number, row in enumerate(rows):
            # A notice is centred. Lines of their own are a list, and keep a common margin.
            width = self.length(row, size) if fit and len(self.lines) == 1 else block
            draw.text(((self.width - width) // 2, first + number * self.pitch(size)), row, 255,
                      self.font(size), anchor="ls")
        return image


def screens(descriptor: int) -> Iterator[str]:
    """The end of the input's last screen, each time that more has come."""
    decoder, text = codecs.getincrementaldecoder("utf-8-sig")("replace"), ""
    while data := os.read(descriptor, READ_SIZE):
        *earlier, text = (text + decoder.decode(data)).split("\f")
        text = text[-MOST_LETTERS:]
        if screen := text or next(filter(None, reversed(earlier)), ""):
            yield screen[-MOST_LETTERS:]
    if rest := decoder.decode(b"", final=True):
        yield text + rest
