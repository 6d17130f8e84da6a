# SPDX-License-Identifier: GPL-2.0-only
"""The driver's settings, as Documentation/user/settings.md lists them."""

from __future__ import annotations

from collections.abc import Mapping

from ..errors import UserError
from . import values
from .panels import COM_WIRINGS, DUAL, PANELS, Descriptor
from .values import Checker, between, flag, one_of, register

SECONDS = between(0, 86400, "a number of seconds")
MILLISECONDS = between(0, 1000, "a number of milliseconds")
# check_fit() narrows these to the chip.
PIXELS = between(1, max(panel.chip.width for panel in PANELS.values()), "a number of pixels")
OFFSET = between(0, 255)

SETTINGS: dict[str, Checker] = {
    "rotate": one_of("0", "90", "180", "270"),
    "brightness": between(0, 255),
    "invert": flag,
    "threshold": between(1, 255),
    "dither": flag,
    "gray_table": values.gray_table,
    "console_shades": flag,
    "fbdev_bpp": one_of("1", "16", "32"),
    "scroll": flag,
    "no_scroll": flag,

    "dim_sec": SECONDS,
    "off_sec": SECONDS,
    "shift_sec": SECONDS,
    "refresh_sec": SECONDS,
    "relight": flag,
    "stay_lit": flag,

    "width": PIXELS,
    "height": PIXELS,
    "first_column": OFFSET,
    "row_offset": OFFSET,
    "com_wiring": one_of(*COM_WIRINGS),
    "mirror_x": flag,
    "mirror_y": flag,
    "bgr": flag,
    "gpio_pump": flag,
    "page_addressing": flag,
    "reset_pulse_ms": MILLISECONDS,
    "reset_wait_ms": MILLISECONDS,
    "contrast": register,
    "clock": register,
    "precharge": register,
    "vcomh": register,
    "precharge_voltage": register,
    "second_precharge": register,
    "pump_voltage": between(0, 3),
    "iref": register,
}

STANDARD_PROPERTIES = {"rotate": "rotation", "brightness": "default-brightness"}
EXTRAS = {name for panel in PANELS.values() for name in panel.chip.extras}


def property_of(name: str) -> str:
    return STANDARD_PROPERTIES.get(name, f"tinyoled,{name.replace('_', '-')}")


def in_words(choices: range) -> str:
    if len(choices) == 1:
        return f"only {choices[0]}"
    kind = f"a multiple of {choices.step}" if choices.step > 1 else "a number"
    return f"{kind} from {choices[0]} up to {choices[-1]}"


def check_fit(panel: Descriptor, given: Mapping[str, str]) -> None:
    """Refuses now what the driver would refuse after the reboot, but for a register's values."""
    chip = panel.chip
    for name in given:
        if name in EXTRAS and name not in chip.extras:
            raise UserError(f"the {chip.name} has no use for {name}: leave it out")

    wiring = given.get("com_wiring", DUAL if panel.is_dual else None)
    if wiring and wiring not in chip.com_wirings:
        raise UserError(f"com_wiring cannot be {wiring}: the {chip.name} has "
                        f"{', '.join(chip.com_wirings)}")

    width, unit = int(given.get("width", panel.width)), chip.column_pixels
    allowed = {
        "width": range(unit, chip.width + 1, unit),
        "height": range(chip.least_height, chip.height // (2 if wiring == DUAL else 1) + 1),
        "first_column": range((chip.width - width) // unit + 1),
        "row_offset": range(chip.height),
    }
    for name, choices in allowed.items():
        if name in given and int(given[name]) not in choices:
            raise UserError(f"{name} cannot be {given[name]}: on this {chip.name} it takes "
                            f"{in_words(choices)}")
