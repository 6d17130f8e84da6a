# SPDX-License-Identifier: GPL-2.0-only
"""Spleen's bitmap letters, set close, for the dashboard."""

from __future__ import annotations

import functools
import gzip
import io
import unicodedata
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from . import fonts

FOLDER = Path("/usr/share/fonts/X11/misc")
WIDTHS = {8: 5, 12: 6, 16: 8, 24: 12}  # by height
# The rows from the top of a capital to its baseline.
CAPITALS = {8: 6, 12: 8, 16: 10, 24: 15}
SMALL = min(WIDTHS)
# That size lacks the first, and has too few columns for the rest.
SMALL_LETTERS = {
    "°": ".#. #.# .#.",
    "%": "##..# ##.#. ..#.. ..#.. .#.## #..##",
    "M": "#...# ##.## #.#.# #...# #...# #...#",
    "m": "..... ####. #.#.# #.#.# #.#.# #.#.#",
    "w": "..... #...# #...# #.#.# #.#.# .#.#.",
}


def drawn(art: str) -> Image.Image:
    """From rows of # and dots, with spaces between."""
    rows = art.split()
    return Image.frombytes("L", (len(rows[0]), len(rows)),
                           bytes(255 * (dot == "#") for dot in "".join(rows)))


@functools.cache
def font(size: int) -> ImageFont.FreeTypeFont:
    try:
        data = gzip.decompress((FOLDER / f"spleen-{WIDTHS[size]}x{size}.pcf.gz").read_bytes())
    except FileNotFoundError:
        return fonts.built_in(CAPITALS[size] * 10 // 7, "fonts-spleen")
    return ImageFont.truetype(io.BytesIO(data), size)


@functools.lru_cache(1024)
def glyph(letter: str, size: int) -> Image.Image:
    """From the top of a capital down, with no margin at either side."""
    if size == SMALL and letter in SMALL_LETTERS:
        return drawn(SMALL_LETTERS[letter])
    if size == SMALL:  # which has no accents
        letter = unicodedata.normalize("NFKD", letter)[0]
    cell = Image.new("L", (size, size + size // 2))
    baseline, _ = font(size).getmetrics()
    draw = ImageDraw.Draw(cell)
    draw.fontmode = "1"
    draw.text((0, baseline), letter, 255, font(size), anchor="ls")
    left, top, right, _ = cell.getbbox() or (0, size, WIDTHS[size] // 3, size)
    top = min(top, baseline - CAPITALS[size])  # ° stands higher
    return cell.crop((left, top, right, top + size))


@functools.lru_cache(256)
def words(text: str, size: int) -> Image.Image:
    """A mask."""
    gap = 2 if size > 16 else 1
    glyphs = [glyph(letter, size) for letter in text]
    mask = Image.new("L", (max(0, sum(each.width + gap for each in glyphs) - gap), size))
    x = 0
    for each in glyphs:
        mask.paste(each, (x, 0))
        x += each.width + gap
    return mask


def fitting(text: str, size: int, width: int) -> tuple[str, int]:
    """In a smaller size if need be, and then cut short."""
    for smaller in sorted(WIDTHS, reverse=True):
        if smaller <= size and words(text, smaller).width <= width:
            return text, smaller
    while text and words(f"{text}..", SMALL).width > width:
        text = text[:-1]
    return text and f"{text}..", SMALL
