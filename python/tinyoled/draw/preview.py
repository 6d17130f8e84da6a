# SPDX-License-Identifier: GPL-2.0-only
"""A Screen with no driver behind it, for TINYOLED_PREVIEW=PANEL[:FILE.png]."""

from __future__ import annotations

import contextlib
import io
import os
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from PIL import Image

from ..catalog.panels import panel_named
from ..errors import UserError
from ..host.devices import Device
from . import pictures, terminal

FRAME_S = 1 / 60  # so that a loop with no sleep runs at about the pace of glass
# As drivers/tinyoled/update/picture.c weighs the colours. Pillow adds a half to round.
LUMINANCE = (77 / 256, 150 / 256, 29 / 256, -0.5)


def as_on_glass(image: Image.Image, depth: int) -> Image.Image:
    """What the driver makes of an RGB picture, with its default settings."""
    if depth == pictures.RGB565:
        return image.point([(value >> 8 - bits) * 255 // ((1 << bits) - 1)
                            for bits in pictures.RGB565_BITS for value in range(256)])
    top = (1 << depth) - 1
    return image.convert("L", LUMINANCE).point(lambda gray: round(gray * top / 255) * 255 // top)


class Preview:
    bits, rotation = 32, 0

    def __init__(self, setting: str) -> None:
        model, _, self._file = setting.partition(":")
        try:
            panel = panel_named(model)
        except UserError as error:
            raise UserError(f"TINYOLED_PREVIEW: {error}") from None
        if self._file and not self._file.lower().endswith(".png"):
            raise UserError(f"TINYOLED_PREVIEW: the file must end in .png, and is {self._file!r}")
        self.device = Device("preview", "", Path(os.devnull), model, None, None, None, None)
        self.size = panel.width, panel.height
        self.depth = (pictures.RGB565 if panel.chip.is_rgb else
                      1 if "threshold" in panel.chip.extras else 4)
        self._window, self._brightness, self._is_asleep = terminal.Window(), 255, False
        self._frame = bytes(4 * panel.width * panel.height)
        self._shown: bytes | None = None

    def _show(self, frame: bytes) -> None:
        if frame == self._shown:
            return
        self._shown = frame
        image = as_on_glass(Image.frombytes("RGB", self.size, frame, "raw", "BGRX"), self.depth)
        if not self._file:
            self._window.show(image)
            return
        # A viewer that reloads the file never finds half of it.
        data, draft = io.BytesIO(), Path(f"{self._file}.part")
        image.save(data, "PNG")
        draft.write_bytes(data.getvalue())
        draft.replace(self._file)

    def draw(self, frame: bytes) -> None:
        self._frame = frame
        self._show(bytes(len(frame)) if self._is_asleep else frame)
        time.sleep(FRAME_S)

    def claim(self, should_sleep: bool) -> None:
        self._is_asleep = should_sleep

    def set_sleep(self, should_sleep: bool) -> None:
        self._is_asleep = should_sleep
        self.draw(self._frame)

    def get_brightness(self) -> int:
        return self._brightness

    def set_brightness(self, level: int) -> None:
        self._brightness = level

    @contextlib.contextmanager
    def notice(self, first: bytes) -> Iterator[Callable[[bytes], None] | None]:
        self._show(first)
        yield self._show
        self.draw(self._frame)

    def close(self) -> None:
        """No other program shares a preview."""

    release = older_program = close
