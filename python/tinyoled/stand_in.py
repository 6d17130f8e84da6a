# SPDX-License-Identifier: GPL-2.0-only
"""Stands in for the chip, for programs that were written to drive it themselves."""

from __future__ import annotations

import contextlib
import importlib
import os
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from PIL import Image, ImageChops

from . import screens
from .catalog.panels import PANELS
from .errors import LEND, SeveralPanelsError
from .host import devices
from .panel import Panel

# The commands that these chips have in common, and that programs send for themselves.
SET_CONTRAST, NORMAL, INVERSE, DISPLAY_OFF, DISPLAY_ON = 0x81, 0xa6, 0xa7, 0xae, 0xaf
START_LINES = range(0x40, 0x80)  # one for each row of an SSD1306's RAM
# How many arguments follow that chip's commands, since they may come one at a time.
ARGUMENTS = {
    0x21: 2, 0x22: 2, 0x26: 6, 0x27: 6, 0x29: 5, 0x2a: 5, 0xa3: 2,
    **dict.fromkeys((0x2e, 0x2f, 0xa4, 0xa5, 0xc0, 0xc8, 0xe3), 0),
    **dict.fromkeys((0x20, 0x23, SET_CONTRAST, 0x8d, 0xa8, 0xad, 0xd3, 0xd5, 0xd6, 0xd8, 0xd9, 0xda,
                     0xdb), 1),
    0x91: 4}
# Libraries for the SSD1306 and its kin reverse both scans, which turns this glass upside down.
UNREVERSED_GLASS = {name for name, panel in PANELS.items()
                    if "threshold" in panel.chip.extras and not panel.reverse_rows}


def borrowed(name: str, *modules: str) -> Any:
    """What a program takes from its old library, and we have no need to replace."""
    for module in () if name.startswith("_") else modules:
        with contextlib.suppress(ImportError, AttributeError):
            return getattr(importlib.import_module(module), name)
    raise AttributeError(f"{name!r} is in neither tinyoled nor {modules[-1]}")


def name_like(*hints: str) -> str | None:
    """The one panel whose bus device has the first hint that narrows it down so far."""
    names = [] if screens.preview() else [panel.name for panel in devices.bound_panels()]
    for hint in hints:
        if len(found := [name for name in names if hint in f"/{name}/"]) == 1:
            return found[0]
    if len(names) > 1:
        raise SeveralPanelsError(f"it is unclear which of {', '.join(names)} is meant: name one, "
                                 f"as in panel={names[0]!r}")
    return None


def port_of(descriptor: int) -> int:
    """The N of an open /dev/i2c-N."""
    return os.minor(os.fstat(descriptor).st_rdev)


def on_i2c(port: int | None, address: int) -> str | None:
    """A mux or an adapter gives a bus another number, so the address alone may do."""
    return name_like(f"/{port}-{address:04x}/", f"-{address:04x}/")


def on_spi(port: int | None, select: int | None) -> str | None:
    return name_like(f"/spi{port}.{select}/", "/spi")


class Chip:
    """Such a program turns its own picture, so the panel's rotate= is undone.

    :param which: as for Panel.
    :param commands: this chip's own numbers for the common commands.
    :param is_like_ssd1306: the library reverses both scans, and has START_LINES.
    """

    def __init__(self, which: str | None, commands: Mapping[int, int] | None = None,
                 is_like_ssd1306: bool = True) -> None:
        self.panel = Panel(which)
        self._commands = commands or {}
        self._has_start_lines = is_like_ssd1306
        self._starts_turned = is_like_ssd1306 and self.panel.device.model in UNREVERSED_GLASS
        self._rotation = self.panel._screen.rotation
        self._glass = self.panel.size[::-1] if self._rotation % 180 else self.panel.size
        self._image = Image.new("1", self._glass)
        self._is_inverse = self._is_upside_down = False
        self._start_line = self._command = self._arguments_due = 0
        self._redraw()

    def _redraw(self) -> None:
        image = self._image
        if self._start_line:
            ram = image.crop((0, 0, image.width, max(image.height, len(START_LINES))))
            image = ImageChops.offset(ram, 0, -self._start_line).crop((0, 0, *image.size))
        # Programs for 32 rows are often run on glass with 64, which they then fill.
        image = image.resize(self._glass, Image.Resampling.NEAREST)
        if self._is_inverse:
            image = ImageChops.invert(image.convert("RGB"))
        angle = 180 * (self._is_upside_down != self._starts_turned) - self._rotation
        self.panel.show(image.rotate(angle, expand=True))

    def draw(self, image: Image.Image) -> None:
        """Shows `image` as if it had been written to the chip's RAM."""
        self._image = image.copy()
        self._redraw()

    def turn(self, upside_down: bool) -> None:
        """Turns the picture from the way in which the library starts it."""
        self._is_upside_down = upside_down
        self._redraw()

    def data(self, values: Sequence[int]) -> None:
        """Refuses raw data."""
        raise NotImplementedError("tinyoled takes whole pictures, and no raw data for the chip's "
                                  f"RAM. To send that, {LEND}")

    def command(self, *values: int) -> None:
        """Acts on contrast, inversion, power and start line, and warns of other commands."""
        for value in values:
            if self._arguments_due:
                self._arguments_due -= 1
                if self._command == SET_CONTRAST:
                    self.panel.brightness = value
                continue

            value = self._commands.get(value, value)
            self._command, self._arguments_due = value, ARGUMENTS.get(value, 0)
            if value in (NORMAL, INVERSE):
                self._is_inverse = value == INVERSE
                self._redraw()
            elif value in START_LINES and self._has_start_lines:
                self._start_line = START_LINES.index(value)
                self._redraw()
            elif value == DISPLAY_OFF:
                self.panel.sleep()
            elif value == DISPLAY_ON:
                self.panel.wake()
            elif value != SET_CONTRAST:
                warnings.warn(f"tinyoled ignores the command {value:#04x}: its driver sets "
                              f"the chip up. To send it, {LEND}", stacklevel=3)
                if value not in ARGUMENTS:
                    return  # on another chip, the rest may be its arguments
