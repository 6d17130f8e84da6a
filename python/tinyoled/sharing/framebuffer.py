# SPDX-License-Identifier: GPL-2.0-only
"""A panel's /dev/fbN."""

from __future__ import annotations

import contextlib
import errno
import fcntl
import os
import struct

from ..errors import UserError
from ..host import files
from ..host.devices import Device

# <linux/fb.h>
FBIOGET_VSCREENINFO, FBIOPAN_DISPLAY, FBIOBLANK = 0x4600, 0x4606, 0x4611
FBIO_WAITFORVSYNC, FB_BLANK_UNBLANK = 0x40044620, 0
TINYOLED_IOCTL_LEVELS = 0x46d0  # drivers/tinyoled/drm/fbdev.c
SCREENINFO = struct.Struct("II12xII132x")  # xres, yres, yoffset and bits_per_pixel


class Framebuffer:
    def __init__(self, panel: Device) -> None:
        self.fd = files.opened(files.DEV / panel.needed_fb(), os.O_RDWR)
        width, height, _, self.bits = self._info()
        self.size = width, height
        self._stride = (width * self.bits + 7) // 8

    def close(self) -> None:
        os.close(self.fd)
        self.fd = -1

    def _info(self) -> tuple[int, ...]:
        return SCREENINFO.unpack(fcntl.ioctl(self.fd, FBIOGET_VSCREENINFO, bytes(SCREENINFO.size)))

    def read(self) -> bytes:
        """The screen that is shown."""
        _, height, top, _ = self._info()
        return os.pread(self.fd, height * self._stride, top * self._stride)

    def levels(self) -> bytes:
        """What the glass shows, as a 16-bit number for each pixel."""
        levels = bytearray(max(2 * self.size[0] * self.size[1], 2048))  # fcntl copies a short one
        try:
            fcntl.ioctl(self.fd, TINYOLED_IOCTL_LEVELS, levels)
        except OSError as error:
            if error.errno != errno.ENOTTY:
                raise
            raise UserError("the loaded driver is from before the upgrade: reboot first") from None
        return bytes(levels)

    def write(self, frame: bytes) -> None:
        """Fills the first screen, and shows it if a program has panned to the second."""
        os.pwrite(self.fd, frame, 0)
        if self._info()[2]:
            fcntl.ioctl(self.fd, FBIOPAN_DISPLAY, bytes(SCREENINFO.size))

    def unblank(self) -> None:
        fcntl.ioctl(self.fd, FBIOBLANK, FB_BLANK_UNBLANK)

    def wait(self) -> None:
        """Returns once the picture is on the glass. A signal only cuts the vblank short."""
        with contextlib.suppress(InterruptedError):
            fcntl.ioctl(self.fd, FBIO_WAITFORVSYNC, bytes(4))

    def stamp(self) -> int:
        """Tells older programs that they will have to draw again. Returns the node's new mtime."""
        with contextlib.suppress(OSError):  # a container may have the node on a read-only mount
            os.utime(self.fd)
        return os.fstat(self.fd).st_mtime_ns
