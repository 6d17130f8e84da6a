# SPDX-License-Identifier: GPL-2.0-only
"""Adafruit's module of this name, on a panel that the kernel drives."""

from typing import Any

from . import adafruit, stand_in


class SSD1305_I2C(adafruit.OnI2C):
    """Adafruit's class. adafruit.OnI2C has the parameters."""


class SSD1305_SPI(adafruit.OnSPI):
    """Adafruit's class. adafruit.OnSPI has the parameters."""


def __getattr__(name: str) -> Any:
    """The numbers of the commands, for write_cmd()."""
    return adafruit.COMMANDS.get(name) or stand_in.borrowed(name, "adafruit_ssd1305")
