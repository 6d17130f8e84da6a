# SPDX-License-Identifier: GPL-2.0-only
"""Finds a font for each letter: the chosen one, or another that fontconfig knows."""

from __future__ import annotations

import functools
import itertools
import re
import shutil
import unicodedata
import warnings
from typing import NamedTuple, cast

from PIL import ImageFont

from ..errors import UserError

DEFAULT, DEFAULT_PACKAGE = "DejaVuSans.ttf", "fonts-dejavu-core"
NO_LETTER = "\U0010fffd"  # which draws a font's box for a missing letter
PROBE_SIZE = 12
# Chinese, Japanese and Korean letters and punctuation.
CJK = "\u2e80-\ua4cf\uac00-\ud7af\uf900-\ufaff\uff00-\uffef\U00020000-\U0003ffff"
PACKAGES = ((f"[{CJK}]", "fonts-noto-cjk"),
            ("[\u2190-\u2bff\U0001f000-\U0001faff]", "fonts-symbola"), (".", "fonts-noto-core"))


class Face(NamedTuple):
    path: str | None  # None is the default font
    number: int = 0  # in a collection


def built_in(size: int, package: str) -> ImageFont.FreeTypeFont:
    """Pillow 10.1 has a font of its own, which lets a preview run on any computer."""
    cure = f"the font is missing: run `sudo apt install {package}`"
    try:
        font = cast(ImageFont.FreeTypeFont, ImageFont.load_default(size))
    except TypeError:
        raise UserError(cure) from None
    warnings.warn(f"{cure}. Pillow's own is used instead")
    return font


@functools.cache
def loaded(face: Face, size: int, is_shaped: bool = False) -> ImageFont.FreeTypeFont:
    """Shaping puts letters between pixels, so only the scripts that need it get it."""
    try:
        return ImageFont.truetype(face.path or DEFAULT, size, face.number,
                                  layout_engine=None if is_shaped else ImageFont.Layout.BASIC)
    except OSError:
        if face.path:
            raise UserError(f"{face.path} is not a font that can be read and scaled") from None
    return built_in(size, DEFAULT_PACKAGE)


@functools.cache
def outline(face: Face, letter: str) -> tuple[object, ...]:
    font = loaded(face, PROBE_SIZE)
    return font.getbbox(letter), font.getlength(letter), bytes(font.getmask(letter))


def has(face: Face, letter: str) -> bool:
    return outline(face, letter) != outline(face, NO_LETTER)


def match(letter: str) -> Face | None:
    """Emoji fonts in colour have one size only, so they are of no use here."""
    import subprocess  # only when it is needed, since it is slow to load

    if not shutil.which("fc-match"):
        return None
    pattern = f"sans-serif:charset={ord(letter):x}:scalable=true:color=false"
    said = subprocess.run(["fc-match", "-f", "%{index} %{file}", pattern], capture_output=True,
                          text=True, errors="surrogateescape").stdout
    number, _, path = said.partition(" ")
    try:
        return face if path and has(face := Face(path, int(number)), letter) else None
    except UserError:
        return None


class Family:
    """A font, with the others that fill its gaps."""

    MOST_MISSES = 8  # after which fontconfig is not asked again, as each time takes a process

    def __init__(self, path: str | None) -> None:
        self.faces, self._misses = [Face(path)], 0
        self._face_of = functools.cache(self._find)

    def _find(self, letter: str) -> Face:
        first = self.faces[0]
        if letter.isascii() and not first.path or unicodedata.category(letter)[0] in "CZ":
            return first
        if found := next((face for face in self.faces if has(face, letter)), None):
            return found
        if self._misses < self.MOST_MISSES and (found := match(letter)):
            self.faces.append(found)
            return found
        if not self._misses:
            package = next(name for letters, name in PACKAGES if re.match(letters, letter))
            warnings.warn(f"no font has the letter {letter}: run `sudo apt install {package}"
                          f"{'' if shutil.which('fc-match') else ' fontconfig'}`")
        self._misses += 1
        return first

    def runs(self, text: str) -> list[tuple[Face, str]]:
        if text.isascii() and not self.faces[0].path:
            return [(self.faces[0], text)]
        return [(face, "".join(letters))
                for face, letters in itertools.groupby(text, self._face_of)] or self.runs(" ")


family = functools.cache(Family)
