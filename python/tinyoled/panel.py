# SPDX-License-Identifier: GPL-2.0-only
"""A running panel: its framebuffer, its backlight and its attributes."""

from __future__ import annotations

import contextlib
import os
import time
import weakref
from collections.abc import Callable, Iterator

from PIL import Image, ImageChops

from . import screens
from .draw import pictures

MAX_BRIGHTNESS = 255
LONGEST_NOTICE_S = 86400


def checked_seconds(seconds: float) -> float:
    if not 0 < seconds <= LONGEST_NOTICE_S:
        raise ValueError(f"a notice lasts up to {LONGEST_NOTICE_S} seconds, not {seconds!r}")
    return seconds


def packed(image: Image.Image, bits: int) -> bytes:
    """An opaque image in one of the framebuffer's three formats."""
    if bits == 1:
        return image.convert("L").convert("1", dither=Image.Dither.NONE).tobytes("raw", "1;R")
    if bits == 32:
        return image.convert("RGB").tobytes("raw", "BGRX")
    red, green, blue = image.convert("RGB").split()
    low = ImageChops.add(green.point(lambda v: v << 3 & 0xe0), blue.point(lambda v: v >> 3))
    high = ImageChops.add(red.point(lambda v: v & 0xf8), green.point(lambda v: v >> 5))
    return Image.merge("LA", (low, high)).tobytes()


class Panel:
    """A running panel, to draw on with Pillow. With TINYOLED_PREVIEW set, a preview instead.

    :param which: its label, bus device ("1-003c") or model. None means the only panel.
    :raises NoPanelError: if no such panel is running.
    :raises SeveralPanelsError: if more than one panel fits.
    :raises NoPermissionError: if the user is neither root nor in the group video.
    :ivar size: the width and height in pixels, after the panel's rotation.
    :ivar depth: the bits for each pixel: 1 is monochrome, 4 is gray, and more is colour.
    """

    _IS_BACKGROUND = False

    def __init__(self, which: str | None = None) -> None:
        self._screen = screens.opened(which, self._IS_BACKGROUND)
        self.device = self._screen.device
        self.size: tuple[int, int] = self._screen.size
        self.depth: int = self._screen.depth
        self._has_drawn = self._should_sleep = False
        # Also run when the Panel is collected; but not at exit, when luma still draws.
        self._undo = contextlib.ExitStack()
        self._undo.callback(self._screen.close)
        self._close = weakref.finalize(self, self._undo.close)
        self._close.atexit = False

    def __enter__(self) -> Panel:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Closes the panel. The picture stays on the glass."""
        self._close()

    def show(self, image: Image.Image, dither: bool = False) -> None:
        """Draws an image, and returns once it is on the glass.

        The first call takes the panel from the dashboard, the console and older programs, and
        wakes it. If the picture cannot be seen, an UnseenWarning says why.

        :param image: in any mode. An image of another size is scaled to fit, and centred.
        :param dither: whether to dither the shades that the glass lacks, as a photo needs.
        """
        image = pictures.fitted(image, self.size)
        if dither:
            image = pictures.diffused(image, self.depth)
        self._check_open()
        if not self._has_drawn:
            self._has_drawn = True
            self._undo.callback(self._screen.release)
            self._screen.claim(self._should_sleep)
        self._screen.draw(packed(image, self._screen.bits))

    def _check_open(self) -> None:
        if not self._close.alive:
            raise ValueError("the panel is closed")

    @contextlib.contextmanager
    def _noticing(self, first: Image.Image) -> Iterator[Callable[[Image.Image], None] | None]:
        def pixels(image: Image.Image) -> bytes:
            return packed(pictures.fitted(image, self.size), 32)

        self._check_open()
        with self._screen.notice(pixels(first)) as show:
            yield (lambda image: show(pixels(image))) if show else None

    def notice(self, image: Image.Image, seconds: float) -> None:
        """Shows an image over all else for a time, and returns once the panel is given back.

        If another notice is showing, this one waits for its turn.

        :param image: as for show().
        :param seconds: how long it shows.
        """
        checked_seconds(seconds)
        with self._noticing(image) as is_shown:
            time.sleep(seconds if is_shown else 0)

    def text(self, text: str, *, font: str | None = None, size: int | None = None,
             align: str | None = None, marquee: bool = False, bar: float | None = None) -> None:
        """Shows text, as `tinyoled text` does.

        :param text: one or more lines.
        :param font: a font file, instead of DejaVu Sans.
        :param size: of the letters in pixels. By default, the largest that fits.
        :param align: "left", "center" or "right".
        :param marquee: scroll long lines once, instead of wrapping them, and return after that.
        :param bar: a progress bar below the text, from 0 to 100 percent.
        """
        from .draw.text import MOST_LETTERS, Style, Typesetter  # FreeType is slow to load

        style = Style(font and os.fspath(font), size, align, marquee, bar)
        style.check()
        for frame in Typesetter(text[:MOST_LETTERS], self.size, self.depth, style).frames():
            self.show(frame)

    def clear(self) -> None:
        """Makes the glass black."""
        self.show(Image.new("1", self.size))

    @property
    def brightness(self) -> int:
        """The brightness, from 0 to 255. Some glass is black at 0. Assign to change it."""
        return self._screen.get_brightness()

    @brightness.setter
    def brightness(self, level: int) -> None:
        if not 0 <= level <= MAX_BRIGHTNESS:
            raise ValueError(f"brightness is from 0 to {MAX_BRIGHTNESS}, not {level!r}")
        self._screen.set_brightness(int(level))

    def sleep(self) -> None:
        """Powers the panel down. Drawing still works, and is seen after wake()."""
        self._screen.set_sleep(True)
        self._should_sleep = True

    def wake(self) -> None:
        """Powers the panel up, with the newest picture."""
        self._screen.set_sleep(False)
        self._should_sleep = False
