# SPDX-License-Identifier: GPL-2.0-only
"""What Adafruit's CircuitPython classes for the SSD1306 and the SSD1305 have in common."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from PIL import Image

from . import stand_in
from .errors import NoPanelError, SeveralPanelsError

PAGE_ROWS = 8
DATA_CONTROL_BYTE = b"\x40"  # with which the buffer of an I2C display begins
ONE_BYTE_FOLLOWS = 0x80  # in an I2C control byte
# Adafruit's names for the chips' commands, which programs give to write_cmd().
COMMANDS = dict(
    SET_AREA_COLOR=0xd8, SET_CHARGE_PUMP=0x8d, SET_COL_ADDR=0x21, SET_COMSCAN_DEC=0xc8,
    SET_COM_OUT_DIR=0xc0, SET_COM_PIN_CFG=0xda, SET_CONTRAST=0x81, SET_DISP=0xae,
    SET_DISP_CLK_DIV=0xd5, SET_DISP_OFFSET=0xd3, SET_DISP_START_LINE=0x40, SET_ENTIRE_ON=0xa4,
    SET_IREF_SELECT=0xad, SET_LUT=0x91, SET_MASTER_CONFIG=0xad, SET_MEM_ADDR=0x20,
    SET_MUX_RATIO=0xa8, SET_NORM_INV=0xa6, SET_PAGE_ADDR=0x22, SET_PRECHARGE=0xd9,
    SET_SEG_REMAP=0xa0, SET_VCOM_DESEL=0xdb)


class PlainFrameBuffer:
    """Used where adafruit_framebuf is not installed. Enough for programs that draw with Pillow."""

    def __init__(self, buf: memoryview, width: int, height: int) -> None:
        self.buf, self.width, self.height, self.rotation = buf, width, height, 0

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"{type(self).__name__} has no {name!r}. Adafruit's drawing calls "
                             "need its package adafruit-circuitpython-framebuf")

    def fill(self, color: int) -> None:
        """Lights every pixel, or none."""
        self.buf[:] = (b"\xff" if color else b"\0") * len(self.buf)

    def pixel(self, x: int, y: int, color: int | None = None) -> int | None:
        """Sets a pixel, or with no `color` returns it."""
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


class Pin:
    """Takes the place of a DigitalInOut that the driver has. It moves nothing."""

    value = False

    def switch_to_output(self, value: bool = False, **drive: Any) -> None:
        """Sets `value`."""
        self.value = value

    def deinit(self) -> None:
        """Does nothing, as nothing was opened."""


class BusDevice:
    """Takes the place of Adafruit's I2CDevice or SPIDevice, with these attributes."""

    def __init__(self, receive: Callable[[bytes], None], **attributes: Any) -> None:
        self._receive = receive
        vars(self).update(attributes)

    def __enter__(self) -> BusDevice:
        return self

    def __exit__(self, *exception: object) -> None:
        pass

    def write(self, buf: bytes, start: int = 0, end: int | None = None) -> None:
        """Commands fare as in write_cmd(). Raw data raises NotImplementedError."""
        self._receive(bytes(buf[start:end]))


class Display(FrameBuffer):  # type: ignore[misc]
    """Its buffer is the chip's RAM: pages of eight rows, with the top one in the lowest bit."""

    def __init__(self, width: int, height: int, which: str | None, prefix: bytes, *,
                 reset: Any = None, external_vcc: bool = False, page_addressing: bool = False,
                 **wiring: Any) -> None:
        # Only for programs to read back.
        self.reset_pin, self.external_vcc = reset, external_vcc
        self.page_addressing = page_addressing
        self.pagebuffer = bytearray(DATA_CONTROL_BYTE + bytes(width)) if page_addressing else None
        self.page_column_start = bytearray(b"\x00\x10") if page_addressing else None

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
        self.write_framebuf()

    def write_framebuf(self) -> None:
        """Does the work of show(), which a subclass may have replaced."""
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
        self.addr, self.temp = addr, bytearray(2)
        self.i2c_device = BusDevice(self._receive, i2c=i2c, device_address=addr)
        try:
            super().__init__(width, height, panel or stand_in.on_i2c(port_of(i2c), addr),
                             DATA_CONTROL_BYTE, **wiring)
        except (NoPanelError, SeveralPanelsError) as problem:
            # Programs catch this error to go on without a display.
            raise ValueError(str(problem)) from None

    def _receive(self, message: bytes) -> None:
        while message:
            control, end = message[0], 2 if message[0] & ONE_BYTE_FOLLOWS else len(message)
            if control & DATA_CONTROL_BYTE[0]:
                self._chip.data(message[1:end])
            self._chip.command(*message[1:end])
            message = message[end:]


class OnSPI(Display):
    """An SPI display, with the parameters of OnI2C.

    spi, dc, reset and cs are ignored. Leave them out: Blinka cannot open what the driver has.
    """

    def __init__(self, width: int, height: int, spi: Any = None, dc: Any = None,
                 reset: Any = None, cs: Any = None, *, panel: str | None = None,
                 **wiring: Any) -> None:
        self.dc_pin, self.rate = dc or Pin(), wiring.get("baudrate", 8_000_000)
        self.spi_device = BusDevice(self._receive, spi=spi, chip_select=cs, baudrate=self.rate)
        super().__init__(width, height, panel or stand_in.on_spi(None, None), b"", reset=reset,
                         **wiring)

    def _receive(self, message: bytes) -> None:
        if self.dc_pin.value:
            self._chip.data(message)
        self._chip.command(*message)
