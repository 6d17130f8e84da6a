# SPDX-License-Identifier: GPL-2.0-only
"""Decodes a picture or an animation of any size and kind, ready for the glass."""

from __future__ import annotations

import contextlib
import functools
import io
import itertools
import os
import resource
import warnings
from collections.abc import Generator, Iterator
from typing import BinaryIO

from PIL import Image, ImageOps, PngImagePlugin, UnidentifiedImageError

from ..errors import UserError
from . import pictures

MIB = 1 << 20
# A Pi Zero has 512 MiB. A JPEG is decoded at a smaller size, so a camera's needs little.
LARGEST_PIPE, MOST_MEMORY = 64 * MIB, 320 * MIB
# Browsers slow down an animation that asks for less than the first.
SHORTEST_MS, USUAL_MS = 20, 100
FRAMES_KEPT = 256


class NotAPicture(UserError):
    pass


def seekable(file: BinaryIO, name: str) -> BinaryIO:
    """Pillow would read a pipe or a device to its end."""
    if os.fstat(file.fileno()).st_size and file.seekable() and not file.tell():
        return file
    data = file.read(LARGEST_PIPE + 1)
    if len(data) > LARGEST_PIPE:
        raise UserError(f"{name} has no end within {LARGEST_PIPE // MIB} MiB")
    return io.BytesIO(data)


@contextlib.contextmanager
def decoding(name: str) -> Iterator[None]:
    """Pillow's decoders raise all kinds of exception at a damaged file."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except UnidentifiedImageError:
        raise NotAPicture(f"{name} is not a picture that Pillow reads") from None
    except (MemoryError, Image.DecompressionBombError):
        raise UserError(f"{name} needs over {MOST_MEMORY // MIB} MiB: scale it down") from None
    except Exception as error:
        raise UserError(f"{name} is damaged: {error}") from None


class Film:
    """The frames of a file, ready for the glass. A still picture has one."""

    def __init__(self, file: BinaryIO, name: str, size: tuple[int, int], depth: int) -> None:
        self.name, self.size, self.depth = name, size, depth
        with decoding(name):
            self.image = Image.open(file)
            self.image.draft(None, (2 * max(size), 2 * max(size)))
            # A camera's extra pictures and a document's pages are no animation.
            self.moves = (self.image.format in ("GIF", "PNG", "WEBP", "AVIF", "FLI")
                          and getattr(self.image, "is_animated", False))
        if self.image.format == "MPEG":  # Pillow knows its header, and cannot decode it
            raise NotAPicture(f"{name} is a video")
        if self.image.format == "EPS":
            raise UserError(f"{name} is PostScript, which is a program: make a PNG of it")
        # A GIF counts its repeats, and the others count their plays. 0 is for ever.
        loop = self.image.info.get("loop")
        self.plays = 1 if loop is None or not self.moves else loop and loop + (
            self.image.format == "GIF")
        self.is_shaded = False
        self.frame = functools.lru_cache(FRAMES_KEPT)(self.decode)

    def decode(self, number: int) -> tuple[Image.Image, float] | None:
        """With how long it lasts, in seconds. None past the last."""
        with decoding(self.name):
            try:
                if self.moves:
                    self.image.seek(number)
                elif number:
                    return None
            except EOFError:
                return None
            self.image.load()
            upright: Image.Image = self.image
            with contextlib.suppress(SyntaxError, ValueError, TypeError):  # only EXIF is damaged
                # A TIFF has turned itself, and Pillow 9 would do so again.
                if self.image.format != "TIFF" and self.image.getexif():
                    upright = ImageOps.exif_transpose(self.image) or upright
            source = pictures.opaque(upright)
            image = pictures.scaled(source, self.size)
            self.is_shaded = self.is_shaded or pictures.is_shaded(source)
            ms = self.image.info.get("duration") or 0

        if self.depth == 1 and not self.is_shaded:
            image = pictures.heightened(image)
        image = pictures.centred(image, self.size)
        if self.is_shaded:
            image = (pictures.patterned if self.moves else pictures.diffused)(image, self.depth)
        return image, (ms if ms >= SHORTEST_MS else USUAL_MS) / 1000

    def frames(self) -> Iterator[tuple[Image.Image, float]]:
        for _ in range(self.plays) if self.plays else itertools.count():
            for number in itertools.count():
                if not (frame := self.frame(number)):
                    break
                yield frame


def frames(file: BinaryIO, name: str, size: tuple[int, int],
           depth: int) -> Generator[tuple[Image.Image, float], None, None]:
    """Limits this process's memory, since no header tells what every decoder will need."""
    soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
    if not 0 <= soft <= MOST_MEMORY:
        with contextlib.suppress(ValueError):  # macOS refuses
            resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, hard))
    PngImagePlugin.MAX_TEXT_CHUNK = PngImagePlugin.MAX_TEXT_MEMORY  # editors write large XMP
    file = seekable(file, name)
    try:
        yield from Film(file, name, size, depth).frames()
    except NotAPicture:
        from . import video

        resource.setrlimit(resource.RLIMIT_DATA, (soft, hard))  # ffmpeg would inherit it
        yield from ((image, 0) for image in video.frames(file, name, size, depth))
