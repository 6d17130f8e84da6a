# SPDX-License-Identifier: GPL-2.0-only
"""Prints a picture in a terminal, pixel for pixel."""

from __future__ import annotations

import shutil
import sys

from PIL import Image

Pixel = tuple[int, ...]
BLACK, WHITE = (0, 0, 0), (255, 255, 255)
# The bit of a braille letter for each dot, row by row.
BRAILLE, DOTS = 0x2800, (1, 8, 2, 16, 4, 32, 64, 128)


def colour(layer: int, pixel: Pixel) -> str:
    return f"\033[{layer};2;{pixel[0]};{pixel[1]};{pixel[2]}m"


def half_block(cell: list[Pixel], is_plain: bool) -> str:
    top, bottom = cell
    if is_plain:
        return " ▀▄█"[(top == WHITE) + 2 * (bottom == WHITE)]
    return f"{colour(38, top)}{colour(48, bottom)}▀"


def braille(cell: list[Pixel], is_plain: bool) -> str:
    """A letter has one colour, so the dimmer dots of a cell are left out."""
    brightest = max(cell, key=sum)
    letter = chr(BRAILLE + sum(dot for dot, pixel in zip(DOTS, cell)
                               if 2 * sum(pixel) > sum(brightest)))
    return letter if is_plain else f"{colour(38, brightest)}{colour(48, BLACK)}{letter}"


def rows(image: Image.Image) -> list[str]:
    """In half blocks; or in braille, which is half as wide, if the terminal is too small."""
    columns, lines = shutil.get_terminal_size()
    fits = not sys.stdout.isatty() or image.width <= columns and image.height < 2 * lines
    letter, across, down = (half_block, 1, 2) if fits else (braille, 2, 4)
    width, height = -(-image.width // across) * across, -(-image.height // down) * down
    data = image.convert("RGB").crop((0, 0, width, height)).tobytes()
    pixels: list[Pixel] = [*zip(data[0::3], data[1::3], data[2::3])]
    is_plain = set(pixels) <= {BLACK, WHITE}
    shown = width if fits else min(width, across * columns)
    return ["".join(letter([pixels[(top + y) * width + left + x]
                            for y in range(down) for x in range(across)], is_plain)
                    for left in range(0, shown, across)) + ("" if is_plain else "\033[m")
            for top in range(0, height, down)]


class Window:
    """In a terminal, each picture takes the place of the one before."""

    def __init__(self) -> None:
        self._height = 0

    def show(self, image: Image.Image) -> None:
        lines = rows(image)
        back = f"\033[{self._height}F\033[J" if self._height and sys.stdout.isatty() else ""
        print(back + "\n".join(lines), flush=True)
        self._height = len(lines)
