# SPDX-License-Identifier: GPL-2.0-only
"""Shows pictures as a panel's DRM master.

The console and /dev/fbN keep their contents meanwhile, and the kernel shows them again when the
card is closed, however this process ends. The structures are those of <drm/drm_mode.h>.
"""

from __future__ import annotations

import array
import contextlib
import fcntl
import mmap
import os
import struct
from collections.abc import Iterator, Sequence

from ..errors import UserError
from ..host import files
from ..host.devices import Device

DROP_MASTER = 0x641f
# The number of each ioctl, and its structure
GET_RESOURCES = 0xa0, "=4Q8I"
SET_CRTC = 0xa2, "=Q7I68s"
GET_CONNECTOR = 0xa7, "=4Q12I"
ADD_FB = 0xae, "=7I"
DIRTY_FB = 0xb1, "=4IQ"
CREATE_DUMB = 0xb2, "=6IQ"
MAP_DUMB = 0xb3, "=2IQ"
READ_WRITE = 3
MODE_SIZE, MODE_WIDTH_AND_HEIGHT = 68, "=4xH8xH"
BITS, DEPTH = 32, 24  # XRGB8888
WHITE, RED = (0, 1, 2), (2,)  # the bytes of a pixel that each lights


class Taken(UserError):
    """Another program is the DRM master."""


def address(buffer: array.array[int]) -> int:
    return buffer.buffer_info()[0]


class Card:
    def __init__(self, descriptor: int, first: bytes) -> None:
        self._descriptor = descriptor
        # A panel has one of each, and one mode.
        crtc, connector = array.array("I", [0]), array.array("I", [0])
        mode = array.array("B", bytes(MODE_SIZE))
        self._call(GET_RESOURCES, 0, address(crtc), address(connector), 0, 0, 1, 1, *[0] * 5)
        for count in (0, 1):  # asking for no modes makes the kernel list them
            self._call(GET_CONNECTOR, 0, address(mode), 0, 0, count, 0, 0, 0, *connector, *[0] * 7)
        self.width: int
        self.height: int
        self.width, self.height = struct.unpack_from(MODE_WIDTH_AND_HEIGHT, mode)

        *_, handle, self._pitch, size = self._call(CREATE_DUMB, self.height, self.width, BITS,
                                                   0, 0, 0, 0)
        self._fb, *_ = self._call(ADD_FB, 0, self.width, self.height, self._pitch, BITS, DEPTH,
                                  handle)
        self.memory = mmap.mmap(descriptor, size, offset=self._call(MAP_DUMB, handle, 0, 0)[-1])
        self._put(first)
        try:
            self._call(SET_CRTC, address(connector), 1, *crtc, self._fb, 0, 0, 0, 1, mode.tobytes())
        except OSError:
            self.memory.close()
            raise

    def _call(self, ioctl: tuple[int, str], *fields: int | bytes) -> tuple[int, ...]:
        number, layout = ioctl
        request = READ_WRITE << 30 | struct.calcsize(layout) << 16 | ord("d") << 8 | number
        return struct.unpack(
            layout, fcntl.ioctl(self._descriptor, request, struct.pack(layout, *fields)))

    def show(self, grays: bytes, channels: Sequence[int] = WHITE) -> None:
        pixels = bytearray(4 * len(grays))
        for channel in channels:
            pixels[channel::4] = grays
        self.show_pixels(bytes(pixels))

    def drop_master(self) -> None:
        fcntl.ioctl(self._descriptor, DROP_MASTER)

    def _put(self, pixels: bytes) -> None:
        size = 4 * self.width
        for y in range(len(pixels) // size):
            self.memory[y * self._pitch:y * self._pitch + size] = pixels[y * size:(y + 1) * size]

    def show_pixels(self, pixels: bytes) -> None:
        self._put(pixels)
        self._call(DIRTY_FB, self._fb, 0, 0, 0, 0)


@contextlib.contextmanager
def taken(panel: Device, first: bytes = b"") -> Iterator[Card]:
    """Starts with these XRGB8888 pixels, or with black."""
    descriptor = files.opened(files.DEV / "dri" / str(panel.card), os.O_RDWR)
    try:
        try:
            card = Card(descriptor, first)
        except PermissionError:
            raise Taken(f"a desktop or another program holds {panel.name}: "
                        "stop it for the test") from None
        with card.memory:
            yield card
    finally:
        os.close(descriptor)
