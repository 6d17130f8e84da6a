# SPDX-License-Identifier: GPL-2.0-only
"""What the owner is shown. Until the edges are known, a picture keeps to the middle."""

from __future__ import annotations

from ...draw.pattern import LETTER_HEIGHT, LETTER_WIDTH, WHITE, Canvas
from .sides import BOTTOM, LEFT, RIGHT, SIDES

LIT_LEVELS = 15
GLYPH_WIDTH = LETTER_WIDTH - 1
# It divides no chip's rows, so that a seam in the scrolling falls inside a line.
LINE_PITCH = 7


def diagonal(width: int, height: int) -> Canvas:
    canvas, length = Canvas(width, height), min(width, height)
    for step in range(length):
        canvas.fill((width - length) // 2 + step, (height - length) // 2 + step, 1, 1)
    return canvas


def letter(width: int, height: int, scale: int = 0) -> Canvas:
    """An F, which looks different in each of the eight ways."""
    canvas, scale = Canvas(width, height), scale or max(2, min(width, height) // 12)
    canvas.write((width - GLYPH_WIDTH * scale) // 2, (height - LETTER_HEIGHT * scale) // 2, "F",
                 scale)
    return canvas


def bands(width: int, height: int, sides: tuple[int, ...] = tuple(SIDES), depth: int = 1) -> Canvas:
    """Along these sides; by default a frame."""
    canvas = Canvas(width, height)
    for side in sides:
        if side in (LEFT, RIGHT):
            canvas.fill(width - depth if side == RIGHT else 0, 0, depth, height)
        else:
            canvas.fill(0, height - depth if side == BOTTOM else 0, width, depth)
    return canvas


def ramp(width: int, height: int) -> Canvas:
    """A bar for each level but black, over a white dash that shows where a dark bar would be."""
    canvas, pitch = Canvas(width, height), max(2, width // LIT_LEVELS)
    for bar in range(LIT_LEVELS):
        left = (width - pitch * LIT_LEVELS) // 2 + bar * pitch
        canvas.fill(left, 0, pitch - 1, height * 3 // 4, (bar + 1) * WHITE // LIT_LEVELS)
        canvas.fill(left, height - 1, pitch - 1, 1)
    return canvas


def numbered_lines(width: int, height: int, more_rows: int) -> bytes:
    """The rows of a picture that is so much taller. Each line is its number, over and over."""
    scale = 2 if height >= 48 else 1
    rows: list[bytearray] = []
    while len(rows) < height + more_rows:
        word = f"{len(rows) // (LINE_PITCH * scale) + 1} "
        tile = Canvas(len(word) * LETTER_WIDTH * scale, LINE_PITCH * scale)
        tile.write(0, scale, word, scale)
        rows += [(tile.grays[at:at + tile.width] * (width // tile.width + 1))[:width]
                 for at in range(0, len(tile.grays), tile.width)]
    return b"".join(rows[:height + more_rows])
