# SPDX-License-Identifier: GPL-2.0-only
"""What Adafruit's CircuitPython classes for the SSD1306 and the SSD1305 have in common."""

from __future__ import annotations

from typing import Any

from PIL import Image

from . import stand_in
from .errors import NoPanelError, SeveralPanelsError

PAGE_ROWS = 8
DATA_CONTROL_BYTE = b"\x40"  # with which the buffer of an I2C display begins


class PlainFrameBuffer:
    """Used where adafruit_framebuf is not installed. Enough for programs that draw with Pillow."""

    def __init__(self, buf: memoryview, width: int, height: int) -> None:
        self.buf, self.width, self.height, self.rotation = buf, width, height, 0

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"{type(self).__name__} has no {name!r}. Adafruit's drawing calls "
                             "need its package adafruit-circuitpython-framebuf")

    def fill(self, color: int) -> None:
        self.buf[:] = (b"\xff" if color else b"\0") * len(self.buf)

    def pixel(self, x: int, y: int, color: int | None = None) -> int | None:
        right, bottom = self.width - 1, self.height - 1
        x, y = ((x, y), (right - y, x), (right - x, bottom - y), (y, bottom - x))[self.rotation]
        if not (0 <= x <= right and 0 <= y <= bottom):
            return None
        at, bit = y // PAGE_ROWS * self.width + x, y % PAGE_ROWS
        if color is None:
            return self.buf[at] >> bit & 1
        self.buf[at] = self.buf[at] & ~(1 << bit) | bool(color) << bit
        return None


try:
    from adafruit_framebuf import FrameBuffer  # type: ignore[import-not-found]
except ImportError:
    FrameBuffer = PlainFrameBuffer


class Display(FrameBuffer):  # type: ignore[misc]
    """Its buffer is the chip's RAM: pages of eight rows, with the top one in the lowest bit."""

    def __init__(self, width: int, height: int, which: str | None, prefix: bytes) -> None:
        self.pages = height // PAGE_ROWS
        self.buffer = bytearray(prefix + bytes(self.pages * width))
        super().__init__(memoryview(self.buffer)[len(prefix):], width, height)
        self._chip = stand_in.Chip(which)
        self._power = True

    @property
    def power(self) -> bool:
        """Whether the display is on."""
        return self._power

    def write_cmd(self, cmd: int) -> None:
        """Takes the byte `cmd`: contrast, inversion, power or start line. Others warn."""
        self._chip.command(cmd)

    def poweron(self) -> None:
        """Turns the display on."""
        self._chip.command(stand_in.DISPLAY_ON)
        self._power = True

    def poweroff(self) -> None:
        """Turns the display off."""
        self._chip.command(stand_in.DISPLAY_OFF)
        self._power = False

    def contrast(self, contrast: int) -> None:
        """Sets the brightness to `contrast`, from 0 to 255."""
        self._chip.command(stand_in.SET_CONTRAST, contrast)

    def invert(self, invert: bool) -> None:
        """Swaps black and white while `invert` is true."""
        self._chip.command(stand_in.INVERSE if invert & 1 else stand_in.NORMAL)

    def rotate(self, rotate: bool) -> None:
        """Turns the picture upside down while `rotate` is false. A display starts with True."""
        self._chip.turn(upside_down=not rotate & 1)

    def init_display(self) -> None:
        """Clears the display, and restores the state that it started in."""
        self.fill(0)
        self.show()
        self.rotate(True)
        self._chip.command(stand_in.NORMAL, stand_in.START_LINES[0])
        self.poweron()

    def image(self, img: Image.Image) -> None:
        """Copies `img`, in mode 1 and of the display's size, into the buffer."""
        upright = img.rotate(-90 * self.rotation, expand=True)
        if img.mode != "1":
            raise ValueError("the image must be in mode 1")
        if upright.size != (self.width, self.height):
            width, height = (self.width, self.height)[::-1 if self.rotation % 2 else 1]
            raise ValueError(f"the image must be as large as the display: {width}x{height}")
        columns = upright.transpose(Image.Transpose.TRANSPOSE).tobytes("raw", "1;R")
        self.buf[:] = b"".join(columns[page::self.pages] for page in range(self.pages))

    def show(self) -> None:
        """Sends the buffer to the glass."""
        pages = bytes(self.buf)
        columns = b"".join(pages[x::self.width] for x in range(self.width))
        sideways = Image.frombytes("1", (self.height, self.width), columns, "raw", "1;R")
        self._chip.draw(sideways.transpose(Image.Transpose.TRANSPOSE))


def port_of(i2c: Any) -> int | None:
    """Blinka's bus does not say its number, but has its node open."""
    try:
        return stand_in.port_of(i2c._i2c._i2c_bus._device.fileno())
    except (AttributeError, OSError, ValueError):
        return None


class OnI2C(Display):
    """An I2C display. Other arguments are ignored: the overlay has the wiring.

    :param width: of the program's picture, in pixels.
    :param height: likewise.
    :param i2c: Blinka's bus. With `addr`, it picks the panel if there are several.
    :param panel: the panel's label, bus device or model, instead of those two.
    """

    def __init__(self, width: int, height: int, i2c: Any = None, *, addr: int = 0x3c,
                 panel: str | None = None, **wiring: Any) -> None:
        self.addr = addr
        try:
            super().__init__(width, height, panel or stand_in.on_i2c(port_of(i2c), addr),
                             DATA_CONTROL_BYTE)
        except (NoPanelError, SeveralPanelsError) as problem:
            # Programs catch this error to go on without a display.
            raise ValueError(str(problem)) from None


class OnSPI(Display):
    """An SPI display, with the parameters of OnI2C.

    spi, dc, reset and cs are ignored. Leave them out: Blinka cannot open what the driver has.
    """

    def __init__(self, width: int, height: int, spi: Any = None, dc: Any = None,
                 reset: Any = None, cs: Any = None, *, panel: str | None = None,
                 **wiring: Any) -> None:
        super().__init__(width, height, panel or stand_in.on_spi(None, None), b"")
