# SPDX-License-Identifier: GPL-2.0-only
"""The kinds of value that a parameter takes.

A checker returns the value as it goes into config.txt, or raises ValueError with what it wants.
"""

from __future__ import annotations

import re
from collections.abc import Callable

from .header import HEADER_PINS

Checker = Callable[[str], str]

ON, OFF = ("", "on", "yes", "true", "1"), ("off", "no", "false", "0")
ADDRESSES = {0x3c: 0x3c, 0x3d: 0x3d, 0x78: 0x3c, 0x7a: 0x3d}
GRAY_STEPS, WIDEST_GRAY = 15, 180

# A label goes into config.txt and names a folder in /dev, beside the bus devices' own.
LABEL = re.compile(r"[A-Za-z0-9][A-Za-z0-9_.-]{0,31}")
DEVICE_NAME = re.compile(r"\d+-[0-9a-f]{4}|spi\d+\.\d+|fb\d+")
NODE_PATH = re.compile(r"/?\w[\w.@+-]*(/\w[\w.@+-]*)*", re.A)
LONGEST_PATH = 60  # which fits a line of config.txt


def number(text: str) -> int | None:
    """Refuses a leading zero, which the firmware would read as octal."""
    plain = re.fullmatch(r"0|[1-9][0-9]{0,9}|0[xX][0-9a-fA-F]{1,8}", text)
    return int(text, 0) if plain else None


def firmware_number(text: str) -> int | None:
    """Reads a number as the firmware does, where a leading zero means octal."""
    if re.fullmatch(r"0[0-7]+", text):
        return int(text, 8)
    return number(text)


def is_on(text: str) -> bool:
    return text not in (*OFF, "n", "down", "disabled") and firmware_number(text) != 0


def flag(text: str) -> str:
    if text not in ON:
        raise ValueError("no value: name it to turn it on, or leave it out")
    return ""


class Between:
    def __init__(self, lowest: int, highest: int, what: str = "a number") -> None:
        self.lowest, self.highest, self.what = lowest, highest, what

    def __call__(self, text: str) -> str:
        value = number(text)
        if value is None or not self.lowest <= value <= self.highest:
            raise ValueError(f"{self.what} from {self.lowest} to {self.highest}")
        return str(value)


class OneOf:
    def __init__(self, *choices: str) -> None:
        self.choices = choices

    def __call__(self, text: str) -> str:
        if text not in self.choices:
            raise ValueError(f"{', '.join(self.choices[:-1])} or {self.choices[-1]}")
        return text


def register(text: str) -> str:
    """In hex, like the manuals."""
    value = number(text)
    if value is None or value > 0xff:
        raise ValueError("a register's value, from 0 to 255 or from 0x00 to 0xff")
    return f"{value:#04x}"


def gray_table(text: str) -> str:
    whole = re.fullmatch(f"[0-9a-fA-F]{{{2 * GRAY_STEPS}}}", text)
    widths = list(bytes.fromhex(text)) if whole else []
    if not widths or widths != sorted(set(widths)) or widths[-1] > WIDEST_GRAY:
        raise ValueError(f"{GRAY_STEPS} rising values up to {WIDEST_GRAY:x}, "
                         "as two hex digits each with nothing between")
    return text.lower()


def address(text: str) -> str:
    given = number(text)
    if given is None or given not in ADDRESSES:
        raise ValueError("0x3c or 0x3d, or 0x78 or 0x7a as boards print them")
    return hex(ADDRESSES[given])


def pin(text: str) -> str:
    gpio = number(text)
    if gpio is None or gpio >= len(HEADER_PINS):
        raise ValueError(f"a GPIO number from 0 to {len(HEADER_PINS) - 1}, not a header pin's")
    return str(gpio)


def node_path(text: str) -> str:
    if not NODE_PATH.fullmatch(text) or len(text) > LONGEST_PATH:
        raise ValueError(f"a device-tree path of up to {LONGEST_PATH} characters, "
                         "as in /i2c@3 or i2c1/mux@70/i2c@2")
    return text


def label(text: str) -> str:
    if not LABEL.fullmatch(text):
        raise ValueError("a letter or digit, then up to 31 of those and _ . -")
    if DEVICE_NAME.fullmatch(text):
        raise ValueError("a name that is not like a device's")
    return text
