# SPDX-License-Identifier: GPL-2.0-only
"""luma.oled's devices, and luma.core's i2c and spi, on a panel that the kernel drives."""

from __future__ import annotations

import argparse
import contextlib
from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any

from luma.core import cmdline as luma_cmdline, error  # type: ignore[import-not-found]
from luma.core.device import device  # type: ignore[import-not-found]
from PIL import Image

from . import stand_in
from .errors import UserError

# luma.oled weighs the colours so, and rounds down twice.
LUMINANCE = (306 / 1024, 601 / 1024, 117 / 1024, -0.5)
LEVELS = [(gray >> 4) * 17 for gray in range(256)]


class i2c:
    """Says where an I2C panel is. It opens nothing.

    :param bus: an open SMBus, of which only the number is used.
    :param port: the N of /dev/i2c-N.
    :param address: the panel's address.
    """

    def __init__(self, bus: Any = None, port: int = 1, address: int | str = 0x3c) -> None:
        try:
            self._addr = int(str(address), 0)
        except ValueError:
            raise error.DeviceAddressError(f"I2C device address invalid: {address}") from None
        self._bus, self._port = bus, port

    def cleanup(self) -> None:
        """Does nothing, as nothing was opened."""


class spi:
    """Says where an SPI panel is. Other arguments are ignored: the overlay has the wiring.

    :param port: the SPI bus.
    :param device: the chip select.
    """

    def __init__(self, spi: Any = None, gpio: Any = None, port: int = 0, device: int = 0,
                 *wiring: Any, **more_wiring: Any) -> None:
        self.port, self.select = port, device

    def cleanup(self) -> None:
        """Does nothing, as nothing was opened."""


def panel_on(interface: Any) -> str | None:
    """luma.core's own i2c will do too, since it is only its writes that fail."""
    if isinstance(interface, spi):
        return stand_in.on_spi(interface.port, interface.select)
    if not isinstance(getattr(interface, "_addr", None), int):
        return stand_in.name_like()
    port = getattr(interface, "_port", None)
    with contextlib.suppress(AttributeError, OSError, TypeError):
        port = stand_in.port_of(interface._bus.fd)
    return stand_in.on_i2c(port, interface._addr)


class Device(device):  # type: ignore[misc]
    """The base of luma.oled's classes. Arguments that set the chip up are ignored.

    :param serial_interface: an i2c or an spi, which picks the panel if there are several.
    :param width: of the program's picture, in pixels. Each class has luma.oled's default.
    :param height: likewise.
    :param rotate: quarter turns clockwise, from 0 to 3.
    :param panel: the panel's label, bus device or model, instead of serial_interface.
    """

    SIZE = (128, 64)
    COMMANDS: dict[int, int] = {}  # those for which the chip has a number of its own

    def __init__(self, serial_interface: Any = None, width: int | None = None,
                 height: int | None = None, rotate: int = 0, *,
                 panel: str | None = None, **chip_setup: Any) -> None:
        self.capabilities(width or self.SIZE[0], height or self.SIZE[1], rotate)
        try:
            self._chip = stand_in.Chip(panel or panel_on(serial_interface or i2c()), self.COMMANDS)
        except PermissionError as problem:
            raise error.DevicePermissionError(
                f"{problem.filename} is for root and the group video") from None
        except UserError as problem:
            raise error.DeviceNotFoundError(str(problem)) from None
        super().__init__(serial_interface=i2c())

    def command(self, *values: int) -> None:
        """Acts on the commands for contrast, inversion, power and start line; warns of others.

        :param values: the command bytes with their arguments.
        """
        self._chip.command(*values)

    def data(self, values: Sequence[int]) -> None:
        """Not supported, since the driver owns the chip's RAM."""
        raise NotImplementedError("the driver has the chip's RAM: use display()")

    def display(self, image: Image.Image) -> None:
        """Draws `image`, which must have this device's mode and size."""
        assert image.mode == self.mode
        assert image.size == self.size
        self._chip.draw(self._as_shown(self.preprocess(image)))

    def _as_shown(self, image: Image.Image) -> Image.Image:
        return image


class GrayDevice(Device):
    """A Device with 16 grays. `mode` is that of the program's images: "1", "RGB" or "RGBA"."""

    COMMANDS = {0xa4: stand_in.NORMAL}

    def __init__(self, serial_interface: Any = None, width: int | None = None,
                 height: int | None = None, rotate: int = 0, mode: str = "RGB",
                 framebuffer: Any = None, **more: Any) -> None:
        super().__init__(serial_interface, width, height, rotate, **more)
        self.capabilities(self._w, self._h, rotate, mode)

    def _as_shown(self, image: Image.Image) -> Image.Image:
        if image.mode == "1":
            return image
        return image.convert("RGB").convert("L", LUMINANCE).point(LEVELS)


class ColourDevice(Device):
    """A Device for RGB images. The colour order and the offsets come from the overlay."""

    def __init__(self, serial_interface: Any = None, width: int | None = None,
                 height: int | None = None, rotate: int = 0, *wiring: Any, **more: Any) -> None:
        super().__init__(serial_interface, width, height, rotate, **more)
        self.capabilities(self._w, self._h, rotate, "RGB")


class ch1115(Device):
    """luma.oled's ch1115. Device has the parameters."""


class sh1106(Device):
    """luma.oled's sh1106. Device has the parameters."""


class sh1107(Device):
    """luma.oled's sh1107. Device has the parameters."""
    SIZE = (64, 128)


class ssd1306(Device):
    """luma.oled's ssd1306. Device has the parameters."""


class ssd1305(ssd1306):
    """luma.oled's ssd1305. Device has the parameters."""
    SIZE = (128, 32)


class ssd1309(ssd1306):
    """luma.oled's ssd1309. Device has the parameters."""


class ssd1315(ssd1306):
    """luma.oled's ssd1315. Device has the parameters."""


class ssd1316(ssd1306):
    """luma.oled's ssd1316. Device has the parameters."""
    SIZE = (128, 32)


class ssd1322(GrayDevice):
    """luma.oled's ssd1322. Device has the parameters."""
    SIZE = (256, 64)
    COMMANDS = {0xc1: stand_in.SET_CONTRAST}


class ssd1322_nhd(ssd1322):
    """luma.oled's ssd1322_nhd. Device has the parameters."""
    def capabilities(self, width: int, height: int, rotate: int, mode: str = "1") -> None:
        """luma.oled gives it this size, whatever is asked for."""
        super().capabilities(128, 64, rotate, mode)


class ssd1325(GrayDevice):
    """luma.oled's ssd1325. Device has the parameters."""


class ssd1327(GrayDevice):
    """luma.oled's ssd1327. Device has the parameters."""
    SIZE = (128, 128)


class ssd1331(ColourDevice):
    """luma.oled's ssd1331. Device has the parameters."""
    SIZE = (96, 64)
    COMMANDS = {0xa4: stand_in.NORMAL}


class ssd1351(ColourDevice):
    """luma.oled's ssd1351. Device has the parameters."""
    SIZE = (128, 128)


class ssd1362(GrayDevice):
    """luma.oled's ssd1362. Device has the parameters."""
    SIZE = (256, 64)


def create_device(args: argparse.Namespace, display_types: Any = None) -> Any:
    """As luma.core.cmdline.create_device(), but with these classes for the OLED chips."""
    kind = globals().get(args.display)
    if not (isinstance(kind, type) and issubclass(kind, Device)):
        return luma_cmdline.create_device(args, display_types)
    if args.interface == "i2c":
        return kind(i2c(port=args.i2c_port, address=args.i2c_address), **vars(args))
    return kind(spi(port=args.spi_port, device=args.spi_device), **vars(args))


# For programs that name no device, and have luma.core make it from their arguments.
cmdline = SimpleNamespace(**{**vars(luma_cmdline), "create_device": create_device})


def __getattr__(name: str) -> Any:
    """luma's manual has programs import devices and interfaces that they never use."""
    return stand_in.borrowed(name, "luma.core.interface.serial", "luma.oled.device")
