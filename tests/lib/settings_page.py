# SPDX-License-Identifier: GPL-2.0-only
"""The property of each setting, and an example of its value."""

from lib.dtparams import cells, text
from tinyoled.catalog.settings import SETTINGS, property_of

PROPERTIES = {name: property_of(name) for name in SETTINGS}

GRAY_TABLE = bytes(range(12, 181, 12))
EXAMPLES = {
    "rotate": 270, "brightness": 40, "invert": True, "threshold": 99, "dither": True,
    "gray_table": GRAY_TABLE, "console_shades": True, "fbdev_bpp": 16, "no_scroll": True,
    "dim_sec": 300, "off_sec": 86400, "shift_sec": 120, "refresh_sec": 0,
    "width": 96, "height": 48, "first_column": 18, "row_offset": 3, "com_wiring": "alternating",
    "mirror_x": True, "mirror_y": True, "contrast": 0x50, "clock": 0x81, "precharge": 0x74,
    "vcomh": 0, "precharge_voltage": 0x17, "second_precharge": 8, "pump_voltage": 2, "iref": 0x30,
    "gpio_pump": True, "scroll": True, "relight": True, "page_addressing": True,
    "reset_pulse_ms": 100, "reset_wait_ms": 250, "stay_lit": True, "bgr": True,
}


def word(name):
    """The example as a parameter."""
    value = EXAMPLES[name]
    return name if value is True else f"{name}={value.hex() if type(value) is bytes else value}"


def stored(name):
    """The example as a property's bytes."""
    value = EXAMPLES[name]
    return b"" if value is True else {int: cells, str: text, bytes: bytes}[type(value)](value)


EXAMPLE_WORDS = [word(name) for name in PROPERTIES]
