# SPDX-License-Identifier: GPL-2.0-only
"""Sets words on the glass: wrapped at the largest size that fits, or as a marquee."""

from __future__ import annotations

import re
import time
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from PIL import Image, ImageDraw, ImageFont

from . import fonts, pictures

SMALLEST = 9  # DejaVu's hinting puts each stroke on whole pixels, from this size up
SIZES, ALIGNMENTS = range(4, 513), ("left", "center", "right")
MOST_LETTERS = 1024  # more than any glass holds
MARQUEE_SIZE, MARQUEE_PIXELS_A_SECOND, MARQUEE_PAUSE_S = 16, 30, 1
# These patterns are compiled only for text that needs them, since that slows the start.
# A terminal's escape sequences, and the other control characters.
UNPRINTABLE = (r"\x1b(\[[0-?]*[ -/]*[@-~]|\][^\a\x1b]*(\a|\x1b\\)|[ -/]*[0-~])"
               r"|[\0-\x09\x0b-\x1f\x7f-\x9f]")
SHAPED = "[\u0590-\u1cff]"  # Hebrew, Arabic, and the scripts of southern Asia
# A row may break before any Chinese or Japanese letter, but not before closing punctuation.
UNSPACED = fonts.CJK.replace("\uac00-\ud7af", "")
WORD = f" *(?:[「『（]*[{UNSPACED}]|[^ {UNSPACED}]+)[、。，．！？：；）」』ー々ゃゅょっャュョッ]*"


class Style(NamedTuple):
    """Panel.text() describes these."""

    font: str | None = None
    size: int | None = None
    align: str | None = None
    marquee: bool = False
    bar: float | None = None

    def check(self) -> None:
        if self.size is not None and self.size not in SIZES:
            raise ValueError(f"the size is from {SIZES[0]} to {SIZES[-1]} pixels, not {self.size}")
        if self.align not in (None, *ALIGNMENTS):
            raise ValueError(f"the alignment is left, center or right, not {self.align!r}")
        if self.bar is not None and not 0 <= self.bar <= 100:
            raise ValueError(f"the bar is from 0 to 100 percent, not {self.bar:g}")
        fonts.loaded(fonts.Face(self.font), SMALLEST)


def lines_of(text: str) -> list[str]:
    """As a terminal would leave them: after a carriage return, a line starts again."""
    if not text.isascii():
        text = re.sub("[\ud800-\udfff]", "\ufffd", unicodedata.normalize("NFC", text))
    lines = (line.rstrip("\r").rpartition("\r")[2] for line in text.rstrip().split("\n"))
    return [(line if line.isprintable() else re.sub(UNPRINTABLE, "", line.replace("\t", " "))
             ).rstrip() for line in lines]


class Typesetter:
    def __init__(self, text: str, size: tuple[int, int], depth: int = 1,
                 style: Style = Style()) -> None:
        self.lines, self.style, self.glass, self.depth = lines_of(text), style, size, depth
        self.mode = "1" if depth == 1 else "L"
        self.bar_height = 0 if style.bar is None else min(max(3, size[1] // 10), 8)
        self.width, self.height = size[0], max(1, size[1] - self.bar_height * 3 // 2)
        self._family = fonts.family(style.font)
        self._is_shaped = not text.isascii() and bool(re.search(SHAPED, text))

    def runs(self, text: str, size: int) -> list[tuple[ImageFont.FreeTypeFont, str]]:
        return [(fonts.loaded(face, size, self._is_shaped), run)
                for face, run in self._family.runs(text)]

    def length(self, text: str, size: int) -> float:
        return sum(font.getlength(run, self.mode) for font, run in self.runs(text, size))

    def wrapped(self, line: str, size: int) -> Iterator[str]:
        """A word that is too wide by itself has a row of its own."""
        row = ""
        for word in re.findall(" *[^ ]+" if line.isascii() else WORD, line):
            if row and self.length(row + word, size) > self.width:
                yield row
                row = word.lstrip()
            else:
                row += word
        yield row

    def cut(self, row: str, size: int) -> Iterator[str]:
        while self.length(row, size) > self.width:
            end = 1
            while end < len(row) and self.length(row[:end + 1], size) <= self.width:
                end += 1
            yield row[:end]
            if not (row := row[end:]):
                return
        yield row

    def pitch(self, size: int) -> int:
        return size + size // 8

    def ink(self, rows: list[str], size: int) -> tuple[int, int]:
        """Its top and bottom, from the first row's baseline."""
        # At a fixed size, a row must not move when its letters change.
        extra = "Hlp" if self.style.size or self.style.marquee else ""
        spans = [(number * self.pitch(size), font.getbbox(run, self.mode, anchor="ls"))
                 for number, row in enumerate(rows) for font, run in self.runs(row + extra, size)]
        return (min(base + int(box[1]) for base, box in spans),
                max(base + int(box[3]) for base, box in spans))

    def rows_at(self, size: int) -> list[str] | None:
        """None unless all of it fits, with no word cut. A marquee's rows may be too long."""
        rows: list[str] = []
        may_scroll = self.style.marquee and size <= (self.style.size or MARQUEE_SIZE)
        for row in self.lines if self.style.marquee else (
                row for line in self.lines for row in self.wrapped(line, size)):
            if (not may_scroll and self.length(row, size) > self.width
                    or len(rows) * self.pitch(size) > self.height):
                return None
            rows.append(row)
        top, bottom = self.ink(rows, size)
        return rows if bottom - top <= self.height else None

    def largest(self) -> tuple[list[str], int] | None:
        sizes = [self.style.size] if self.style.size else range(SMALLEST, self.height + 1)
        low, high = 0, len(sizes)
        while low < high:
            middle = (low + high) // 2
            low, high = (middle + 1, high) if self.rows_at(sizes[middle]) else (low, middle)
        rows = self.rows_at(sizes[low - 1]) if low else None
        return (rows, sizes[low - 1]) if rows else None

    def strips(self, keep_end: bool) -> Iterator[tuple[int, Image.Image]]:
        """Each row: how far it scrolls, and its mask. Of too many rows, one end is shown."""
        if fit := self.largest():
            rows, size = fit
            top, bottom = self.ink(rows, size)
            first = (self.height - bottom - top) // 2
            block = min(self.width, max(self.length(row, size) for row in rows))
        else:
            size, block = self.style.size or SMALLEST, self.width
            count = max(1, self.height // self.pitch(size))
            part = slice(-count, None) if keep_end else slice(count)
            rows = self.lines[part] if self.style.marquee else [
                piece for line in self.lines[part] for row in self.wrapped(line, size)
                for piece in self.cut(row, size)][part]
            first = -self.ink(["Hl"], size)[0]

        for number, row in enumerate(rows):
            length = self.length(row, size)
            # A notice is centred. Lines of their own are a list, and keep a common margin.
            width = length if self.style.align or fit and len(self.lines) == 1 else block
            left = max(0, self.width - width) * ALIGNMENTS.index(self.style.align or "center") // 2
            is_long = self.style.marquee and length > self.width
            strip = Image.new(self.mode, (int(length) + 2 * size if is_long else self.width,
                                          self.height))
            for font, run in self.runs(row, size):
                ImageDraw.Draw(strip).text((left, first + number * self.pitch(size)), run, 255,
                                           font, anchor="ls")
                left += font.getlength(run, self.mode)
            yield strip.width if is_long else 0, strip

    def composed(self, strips: list[tuple[int, Image.Image]], moved: int) -> Image.Image:
        image = Image.new(self.mode, self.glass)
        for period, strip in strips:
            for left in {-moved, period - moved} if moved < period else {0}:
                image.paste(255, (left, 0), strip)
        if self.style.bar is not None:
            pictures.bar(image, (0, image.height - self.bar_height, *image.size),
                         self.style.bar / 100, self.depth)
        return image

    def picture(self, keep_end: bool = False) -> Image.Image:
        return self.composed(list(self.strips(keep_end)), 0)

    def frames(self, keep_end: bool = False, since: float | None = None) -> Iterator[Image.Image]:
        """One picture; or for a marquee one pass, in real time, that ends where it began."""
        strips = list(self.strips(keep_end))
        period = max(period for period, _ in strips)
        start = (since or time.monotonic()) + MARQUEE_PAUSE_S
        while period and (moved := (time.monotonic() - start) * MARQUEE_PIXELS_A_SECOND) < period:
            yield self.composed(strips, max(0, int(moved)))
            time.sleep(-(time.monotonic() - start) % (1 / MARQUEE_PIXELS_A_SECOND))
        yield self.composed(strips, 0)

    def long_lines(self) -> list[str]:
        """Those that a marquee scrolls."""
        size = (self.largest() or ([], self.style.size or SMALLEST))[1]
        return [line for line in self.lines if self.length(line, size) > self.width]
