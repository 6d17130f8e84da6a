# SPDX-License-Identifier: GPL-2.0-only
"""The test pattern, in which a wrong panel or a wrong mounting shows. It needs no Pillow."""

from __future__ import annotations

WHITE = 255
MARGIN = 3
WEDGE = 9
BAR_STEPS = 16
LETTER_WIDTH, LETTER_HEIGHT, LINE_HEIGHT = 4, 5, 8

# 3 by 5 dots. Each octal digit is a row.
GLYPHS = {
    "0": "75557", "1": "26227", "2": "71747", "3": "71717", "4": "55711", "5": "74717",
    "6": "74757", "7": "71111", "8": "75757", "9": "75717", "x": "05250", " ": "00000",
    "T": "72222", "O": "75557", "P": "75744", "L": "44447", "E": "74647", "F": "74644",
}

LEGEND = """\
  an unbroken frame on all four edges   else it is shifted, or the size is wrong
  TOP LEFT, beside the filled corner    else it is mirrored or turned
  a straight, unbroken diagonal         else rows are missing or out of order
  a bar from dark to bright             on a monochrome panel, half of it lit"""


class Canvas:
    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self.grays = bytearray(width * height)

    def fill(self, left: int, top: int, width: int, height: int, gray: int = WHITE) -> None:
        start, end = max(left, 0), min(left + width, self.width)
        for y in range(max(top, 0), min(top + height, self.height)) if start < end else ():
            self.grays[y * self.width + start:y * self.width + end] = [gray] * (end - start)

    def reverse(self, x: int, y: int) -> None:
        at = y * self.width + x
        self.grays[at] = 0 if self.grays[at] > WHITE // 2 else WHITE

    def write(self, left: int, top: int, text: str, scale: int) -> None:
        for index, letter in enumerate(text):
            for row, digit in enumerate(GLYPHS[letter]):
                for column in range(3):
                    if int(digit) & 4 >> column:
                        self.fill(left + (LETTER_WIDTH * index + column) * scale, top + row * scale,
                                  scale, scale)


def pattern(width: int, height: int) -> bytes:
    """One gray for each pixel."""
    canvas = Canvas(width, height)
    scale = 2 if height >= 64 and width >= 128 else 1
    size, beside_wedge = f"{width}x{height}", WEDGE + 1
    if width >= beside_wedge + len("TOP LEFT") * LETTER_WIDTH:
        lines = [(beside_wedge, "TOP LEFT"), (beside_wedge, size)]
    else:
        lines = [(beside_wedge, "TOP"), (beside_wedge, "LEFT"), (MARGIN, size)]

    # Words that do not fit are left out.
    bar_height = min(6 * scale, height // 5)
    bar_top = height - MARGIN - bar_height
    for index, (left, text) in enumerate(lines):
        top = MARGIN + 1 + index * LINE_HEIGHT * scale
        if top + LETTER_HEIGHT * scale < bar_top and left + len(text) * LETTER_WIDTH < width:
            canvas.write(left, top, text, scale)

    # The bar keeps clear of the diagonal if that leaves it room.
    room = width - height if width - height >= 2 * BAR_STEPS else width
    steps = max(2, min(BAR_STEPS, room - 2 * MARGIN))
    step = max(1, (room - 2 * MARGIN) // steps)
    for level in range(steps):
        canvas.fill(MARGIN + level * step, bar_top, step, bar_height, level * WHITE // (steps - 1))
    # One dot in every row, from the top right. On tall glass it starts again at the right.
    for y in range(1, height - 1) if width > 2 else ():
        canvas.reverse(width - 2 - (y - 1) % (width - 2), y)

    for y in range(WEDGE):
        canvas.fill(0, y, WEDGE - y, 1)
    for edge in ((0, 0, width, 1), (0, height - 1, width, 1),
                 (0, 0, 1, height), (width - 1, 0, 1, height)):
        canvas.fill(*edge)
    return bytes(canvas.grays)


def pixel(gray: int, bits: int) -> bytes:
    """In RGB565 or XRGB8888."""
    if bits == 16:
        return (gray >> 3 << 11 | gray >> 2 << 5 | gray >> 3).to_bytes(2, "little")
    return bytes((gray, gray, gray, 0))


def line(grays: bytes, bits: int) -> bytes:
    """With one bit for each pixel, the leftmost is a byte's lowest."""
    if bits == 1:
        return sum(gray // 128 << x for x, gray in enumerate(grays)).to_bytes(
            (len(grays) + 7) // 8, "little")
    return b"".join(pixel(gray, bits) for gray in grays)
