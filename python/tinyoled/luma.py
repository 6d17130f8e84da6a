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
from luma.core.framebuffer import diff_to_previous, full_frame  # type: ignore[import-not-found]
from luma.core.interface.serial import noop  # type: ignore[import-not-found]
from PIL import Image

from . import screens, stand_in
from .errors import LEND, UserError

# luma.oled weighs the colours so, and rounds down twice.
LUMINANCE = (306 / 1024, 601 / 1024, 117 / 1024, -0.5)
LEVELS = [(gray >> 4) * 17 for gray in range(256)]
# Devices of a newer luma.oled, for whose chips there is no driver.
LACKING = ("ssd1363",)


class Interface:
    """The base of i2c and spi. It reaches the panel of the Device that was made on it."""

    _chip: stand_in.Chip | None = None

    def _needed_chip(self) -> stand_in.Chip:
        if not self._chip:
            raise NotImplementedError(
                f"tinyoled's {type(self).__name__}() serves only tinyoled.luma's own devices, and "
                f"not those of luma that drive a chip themselves. For one of those, {LEND}")
        return self._chip

    def command(self, *values: int) -> None:
        """As Device.command()."""
        self._needed_chip().command(*values)

    def data(self, values: Sequence[int]) -> None:
        """As Device.data()."""
        self._needed_chip().data(values)

    def cleanup(self) -> None:
        """Does nothing, as nothing was opened."""


class i2c(Interface):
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


class spi(Interface):
    """Says where an SPI panel is. Other arguments are ignored: the overlay has the wiring.

    :param port: the SPI bus.
    :param device: the chip select.
    """

    def __init__(self, spi: Any = None, gpio: Any = None, port: int = 0, device: int = 0,
                 *wiring: Any, **more_wiring: Any) -> None:
        self.port, self.select = port, device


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


def constants(name: str) -> Any:
    """luma.oled's names for a chip's commands. None stands for luma.core's few."""
    with contextlib.suppress(AttributeError):
        return stand_in.borrowed(name, "luma.oled.const")
    return None


class Device(device):  # type: ignore[misc]
    """The base of luma.oled's classes. Arguments that set the chip up are ignored.

    :param serial_interface: an i2c or an spi, which picks the panel if there are several.
        With luma's noop, no panel is needed or drawn on.
    :param width: of the program's picture, in pixels. Each class has luma.oled's default.
    :param height: likewise.
    :param rotate: quarter turns clockwise, from 0 to 3.
    :param panel: the panel's label, bus device or model, instead of serial_interface.
    """

    SIZE = (128, 64)
    COMMANDS: dict[int, int] = {}  # those for which the chip has a number of its own
    CONSTANTS = "ssd1306"  # its class in luma.oled.const
    IS_LIKE_SSD1306 = True  # as stand_in.Chip means it

    def __init__(self, serial_interface: Any = None, width: int | None = None,
                 height: int | None = None, rotate: int = 0, *,
                 panel: str | None = None, **chip_setup: Any) -> None:
        self.capabilities(width or self.SIZE[0], height or self.SIZE[1], rotate)
        self._chip = self._chip_on(serial_interface or i2c(), panel)
        ours = serial_interface if isinstance(serial_interface, Interface) else i2c()
        ours._chip = self._chip
        super().__init__(constants(self.CONSTANTS), ours)

    def _chip_on(self, interface: Any, panel: str | None) -> Any:
        if isinstance(interface, noop) and not (panel or screens.preview()):
            return interface
        try:
            return stand_in.Chip(panel or panel_on(interface), self.COMMANDS, self.IS_LIKE_SSD1306)
        except PermissionError as problem:
            raise error.DevicePermissionError(f"{problem.filename}: {problem.strerror}") from None
        except UserError as problem:
            raise error.DeviceNotFoundError(str(problem)) from None

    def command(self, *values: int) -> None:
        """Acts on the commands for contrast, inversion, power and start line; warns of others.

        :param values: the command bytes with their arguments.
        """
        self._chip.command(*values)

    def data(self, values: Sequence[int]) -> None:
        """Raises NotImplementedError, since the driver owns the chip's RAM: use display()."""
        self._chip.data(values)

    def display(self, image: Image.Image) -> None:
        """Draws `image`, which must have this device's mode and size."""
        assert image.mode == self.mode
        assert image.size == self.size
        self._chip.draw(self._as_shown(self.preprocess(image)))

    def _as_shown(self, image: Image.Image) -> Image.Image:
        return image


class ShadedDevice(Device):
    """What the gray and the colour devices have in common."""

    CONSTANTS, IS_LIKE_SSD1306 = "common", False

    def init_framebuffer(self, framebuffer: Any) -> None:
        """Sets the attribute `framebuffer`. It has no effect: the driver finds what changed."""
        if isinstance(framebuffer, str):
            framebuffer = full_frame() if framebuffer == "full_frame" else None
        self.framebuffer = framebuffer or diff_to_previous()


class GrayDevice(ShadedDevice):
    """A Device with 16 grays. `mode` is that of the program's images: "1", "RGB" or "RGBA"."""

    COMMANDS = {0xa4: stand_in.NORMAL}

    def __init__(self, serial_interface: Any = None, width: int | None = None,
                 height: int | None = None, rotate: int = 0, mode: str = "RGB",
                 framebuffer: Any = None, **more: Any) -> None:
        super().__init__(serial_interface, width, height, rotate, **more)
        self.capabilities(self._w, self._h, rotate, mode)
        self.init_framebuffer(framebuffer)

    def _as_shown(self, image: Image.Image) -> Image.Image:
        if image.mode == "1":
            return image
        return image.convert("RGB").convert("L", LUMINANCE).point(LEVELS)


class ColourDevice(ShadedDevice):
    """A Device for RGB images. The colour order and the offsets come from the overlay."""

    def __init__(self, serial_interface: Any = None, width: int | None = None,
                 height: int | None = None, rotate: int = 0, framebuffer: Any = None,
                 *wiring: Any, **more: Any) -> None:
        super().__init__(serial_interface, width, height, rotate, **more)
        self.capabilities(self._w, self._h, rotate, "RGB")
        self.init_framebuffer(framebuffer)


class ch1115(Device):
    """luma.oled's ch1115. Device has the parameters."""


class sh1106(Device):
    """luma.oled's sh1106. Device has the parameters."""


class sh1107(Device):
    """luma.oled's sh1107. Device has the parameters."""
    SIZE = (64, 128)
    IS_LIKE_SSD1306 = False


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
    CONSTANTS = "ssd1322"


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
    if args.interface == "noop":
        return kind(noop(), **vars(args))
    if args.interface == "i2c":
        return kind(i2c(port=args.i2c_port, address=args.i2c_address), **vars(args))
    return kind(spi(port=args.spi_port, device=args.spi_device), **vars(args))


# For programs that name no device, and have luma.core make it from their arguments.
cmdline = SimpleNamespace(**{**vars(luma_cmdline), "create_device": create_device})


def __getattr__(name: str) -> Any:
    """luma's manual has programs import devices and interfaces that they never use."""
    try:
        return stand_in.borrowed(name, "luma.core.interface.serial", "luma.oled.device")
    except AttributeError:
        if name in LACKING:
            raise ImportError(f"tinyoled has no stand-in for {name}: {LEND}") from None
        raise
