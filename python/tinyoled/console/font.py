# SPDX-License-Identifier: GPL-2.0-only
"""The console's font on a panel: Spleen 5x8, with its blank Latin-1 letters filled in."""

from __future__ import annotations

import gzip
import struct
import unicodedata
from pathlib import Path

SPLEEN = Path("/usr/share/consolefonts/spleen-5x8.psfu.gz")
PSF2_HEADER = struct.Struct("<8xI4x2I8x")  # its size, the number of glyphs, and the size of one
END_OF_ENTRY = b"\xff"  # in the Unicode table
HEIGHT, CEDILLA = 8, "\u0327"

# The two rows above a letter. A capital moves down by one row to make room.
ACCENTS = {"\u0300": ".#... ..#..", "\u0301": "...#. ..#..", "\u0302": ".##.. #..#.",
           "\u0303": ".#.#. #.#..", "\u0308": "#..#. .....", "\u030a": ".##.. .##.."}
# From the top row down. Rows that are left out are blank.
SHAPES = {
    "¡": "..... ..#.. ..... ..#.. ..#.. ..#.. ..#.. ..#..",
    "¢": "..... ..#.. .###. #.#.. #.#.. .###. ..#..",
    "£": "..... ..##. .#... ###.. .#... .#... ####.",
    "¤": "..... ..... #...# .###. .#.#. .###. #...#",
    "¥": "..... #...# .#.#. ##### ..#.. ##### ..#..",
    "¦": "..#.. ..#.. ..#.. ..... ..#.. ..#.. ..#..",
    "§": ".###. #.... .##.. #..#. .##.. ...#. ###..",
    "¨": "#..#.",
    "©": ".###. #...# #.### #.#.# #.### #...# .###.",
    "ª": ".##.. #.#.. .##.. ..... ###..",
    "«": "..... ..... ..... .#.#. #.#.. .#.#.",
    "¬": "..... ..... ..... ####. ...#. ...#.",
    "®": ".###. #...# ###.# ###.# ##.## #...# .###.",
    "¯": "####.",
    "°": "..... ..#.. .#.#. ..#..",
    "±": "..... ..... ..#.. .###. ..#.. ..... .###.",
    "²": "##... ..#.. .#... ###..",
    "³": "###.. .##.. ..#.. ##...",
    "´": "...#. ..#..",
    "µ": "..... ..... #..#. #..#. #..#. #..#. ###.. #....",
    "¶": "..... .#### ###.# ###.# .##.# ..#.# ..#.#",
    "·": "..... ..... ..... ..... ..#..",
    "¸": "..... ..... ..... ..... ..... ..... ..#.. .#...",
    "¹": ".#... ##... .#... ###..",
    "º": ".#... #.#.. .#... ..... ###..",
    "»": "..... ..... ..... #.#.. .#.#. #.#..",
    "¼": "#.... #.... #.... ..... .#.#. .###. ...#.",
    "½": "#.... #.... #.... .##.. ...#. ..#.. .###.",
    "¾": "##... .#... ##... ..... .#.#. .###. ...#.",
    "¿": "..... ..#.. ..... ..#.. .#... #.... #..#. .##..",
    "Æ": "..... .#### #.#.. #.### ###.. #.#.. #.###",
    "Ð": "..... ###.. .#.#. ####. .#.#. .#.#. ###..",
    "×": "..... ..... ..... .#.#. ..#.. .#.#.",
    "Ø": "...#. .###. #.##. #.##. ##.#. ##.#. ###.. #....",
    "Ý": "...#. ..#.. #...# .#.#. ..#.. ..#.. ..#..",
    "Þ": "..... #.... ###.. #..#. #..#. ###.. #....",
    "ß": "..... .##.. #..#. #.#.. #..#. #..#. #.#..",
    "æ": "..... ..... ##.#. ..#.# .#### #.#.. .#.##",
    "ð": "#.#.. .#... #.#.. .###. #..#. #..#. .##..",
    "÷": "..... ..... ..#.. ..... .###. ..... ..#..",
    "ø": "..... ..... .###. #.##. ##.#. #..#. ###..",
    "þ": "..... #.... ###.. #..#. #..#. ###.. #.... #....",
    "€": "..... ..##. .#... ###.. ###.. .#... ..##.",
    "…": "..... ..... ..... ..... ..... ..... #.#.#",
    "•": "..... ..... ..... .##.. .##..",
    "←": "..... ..#.. .#... ##### .#... ..#..",
    "→": "..... ..#.. ...#. ##### ...#. ..#..",
    "↑": "..... ..#.. .###. #.#.# ..#.. ..#..",
    "↓": "..... ..#.. ..#.. #.#.# .###. ..#..",
    "▀": "##### " * 4, "▌": "###.. " * 8, "▐": "...## " * 8,
    "░": "#..#. ..... " * 4, "▒": "#.#.# .#.#. " * 4, "▓": ".##.# ##### " * 4,
    **{block: "..... " * (HEIGHT - rows) + "##### " * rows
       for rows, block in enumerate("▁▂▃▄▅▆▇█", 1)},
}


def rows(art: str) -> bytes:
    return bytes(int(row.replace(".", "0").replace("#", "1"), 2) << 3 for row in art.split())


def shape(letter: str, glyphs: dict[str, bytes]) -> bytes | None:
    if letter in SHAPES:
        return rows(SHAPES[letter]).ljust(HEIGHT, b"\0")
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if not base.isascii() or len(marks) != 1:
        return None
    if marks[0] == CEDILLA:
        return glyphs[base][:-1] + rows("..#..")
    body = glyphs[base][1:-1] if base.isupper() else glyphs[base][2:]
    return rows(ACCENTS[marks[0]]) + body if marks[0] in ACCENTS else None


def completed() -> bytes:
    """As a PSF file. A glyph that Spleen has drawn stays."""
    font = gzip.decompress(SPLEEN.read_bytes())
    start, count, size = PSF2_HEADER.unpack_from(font)
    shapes = [font[start + number * size:][:size] for number in range(count)]
    table = [entry.decode() for entry in font[start + count * size:].split(END_OF_ENTRY)[:count]]
    glyphs = {letter: shapes[number] for number, entry in enumerate(table) for letter in entry}

    missing = [letter for letter in SHAPES if letter not in glyphs]
    for number in reversed(range(count)):
        if not table[number] and missing:
            table[number], shapes[number] = missing.pop(), b""
        if not any(shapes[number]):
            shapes[number] = next(filter(None, (shape(letter, glyphs) for letter in table[number])),
                                  bytes(size))
    return font[:start] + b"".join(shapes) + b"".join(
        entry.encode() + END_OF_ENTRY for entry in table)
