# SPDX-License-Identifier: GPL-2.0-only
"""A running panel: its framebuffer, its backlight and its attributes."""

from __future__ import annotations

import contextlib
import fcntl
import os
import struct
from pathlib import Path
from typing import BinaryIO

from PIL import Image, ImageChops

from .draw import pictures
from .errors import NoPermissionError
from .host import devices, files

# <linux/fb.h>. Of the screen's information we need xres, yres and bits_per_pixel.
FBIOGET_VSCREENINFO, FBIOBLANK, FBIO_WAITFORVSYNC = 0x4600, 0x4611, 0x40044620
FB_BLANK_UNBLANK = 0
SCREENINFO = struct.Struct("II16xI132x")
# <linux/backlight.h>
POWER_ON, POWER_OFF = 0, 4

MAX_BRIGHTNESS = 255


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


def opened(path: Path, mode: int) -> BinaryIO:
    try:
        return open(os.open(path, mode), "wb", buffering=0)
    except PermissionError as error:
        raise NoPermissionError(error.errno, error.strerror, str(path)) from None


class Panel:
    """A running panel, to draw on with Pillow.

    :param which: its label, bus device ("1-003c") or model. None means the only panel.
    :raises NoPanelError: if no such panel is running.
    :raises SeveralPanelsError: if more than one panel fits.
    :raises NoPermissionError: if the user is neither root nor in the group video.
    :ivar size: the width and height in pixels, after the panel's rotation.
    :ivar depth: the bits for each pixel: 1 is monochrome, 4 is gray, and more is colour.
    """

    def __init__(self, which: str | None = None) -> None:
        self.device = devices.find(which)
        self._backlight = f"backlight/{self.device.name}"
        self._fb = opened(files.DEV / self.device.needed_fb(), os.O_RDWR)
        width, height, self._bits = SCREENINFO.unpack(
            fcntl.ioctl(self._fb, FBIOGET_VSCREENINFO, bytes(SCREENINFO.size)))
        self.size: tuple[int, int] = width, height
        self.depth = min(self._bits, devices.depth_of(self.device))
        self._is_taken = self._should_sleep = False

    def __enter__(self) -> Panel:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Closes the panel. The picture stays on the glass."""
        self._fb.close()

    def _set(self, attribute: str, value: int) -> None:
        with opened(self.device.sysfs / attribute, os.O_WRONLY) as file:
            file.write(b"%d" % value)

    def _hide_console(self) -> bool:
        """Only udev lets the group video do this. Without it, drawing works all the same."""
        with contextlib.suppress(PermissionError, FileNotFoundError):
            self._set("hide_console", 1)
            return True
        return False

    def show(self, image: Image.Image, dither: bool = False) -> None:
        """Draws an image, and returns once it is on the glass.

        The first call hides the console, and wakes a panel that another program left dark.

        :param image: in any mode. An image of another size is scaled to fit, and centred.
        :param dither: whether to dither the shades that the glass lacks, as a photo needs.
        """
        image = pictures.fitted(image, self.size)
        if dither:
            image = pictures.diffused(image, self.depth)

        takes_over = not self._is_taken and self._hide_console()
        os.pwrite(self._fb.fileno(), packed(image, self._bits), 0)
        if takes_over:
            fcntl.ioctl(self._fb, FBIOBLANK, FB_BLANK_UNBLANK)
            self._is_taken = True
        # A signal cuts only the wait for a vblank short. The picture is there by then.
        with contextlib.suppress(InterruptedError):
            fcntl.ioctl(self._fb, FBIO_WAITFORVSYNC, bytes(4))
        if takes_over and not self._should_sleep:
            self.wake()

    def clear(self) -> None:
        """Makes the glass black."""
        self.show(Image.new("1", self.size))

    @property
    def brightness(self) -> int:
        """The brightness, from 0 (dimmest, but lit) to 255. Assign to change it."""
        return int((self.device.sysfs / self._backlight / "brightness").read_text())

    @brightness.setter
    def brightness(self, level: int) -> None:
        if not 0 <= level <= MAX_BRIGHTNESS:
            raise ValueError(f"brightness is from 0 to {MAX_BRIGHTNESS}, not {level!r}")
        self._set(f"{self._backlight}/brightness", int(level))

    def sleep(self) -> None:
        """Powers the panel down. Drawing still works, and is seen after wake()."""
        self._set(f"{self._backlight}/bl_power", POWER_OFF)
        self._should_sleep = True

    def wake(self) -> None:
        """Powers the panel up, with the newest picture."""
        self._set(f"{self._backlight}/bl_power", POWER_ON)
        self._should_sleep = False
