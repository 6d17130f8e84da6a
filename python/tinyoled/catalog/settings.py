# SPDX-License-Identifier: GPL-2.0-only
"""The one table of the driver's settings. Run `make lists` after changing it.

udev's calls import this module, so it must load quickly.
"""

from __future__ import annotations

from typing import NamedTuple

from .values import Between, Checker, OneOf, flag, gray_table, register


class Setting(NamedTuple):
    check: Checker  # the values that it takes
    does: str  # in Markdown, for the manual and the binding
    default: int | str | None = None  # None is off for a flag, and otherwise the panel's value
    attribute: str = ""  # if it is live: its file, as a glob below the panel's folder in sysfs
    by_chip: bool = False  # each chip narrows its range


# In the order of the driver's enum tinyoled_com_wiring.
COM_WIRINGS = ("sequential", "alternating", "sequential-swapped", "alternating-swapped", "dual")
SECONDS = Between(0, 86400, "a number of seconds")
MILLISECONDS = Between(0, 1000, "a number of milliseconds")
PIXELS = Between(1, 480, "a number of pixels")  # the widest chip's
BYTE = Between(0, 255)

PICTURE = {
    "rotate": Setting(OneOf("0", "90", "180", "270"),
                      "Turns the picture counter-clockwise, for every client", 0),
    "brightness": Setting(BYTE, "The level of [the backlight](#brightness)", "The datasheet's",
                          "backlight/*/brightness"),
    "invert": Setting(flag, "Swaps dark and light",
                      attribute="invert"),
    "threshold": Setting(Between(1, 255), "The least luminance that lights a pixel. Monochrome "
                         "only; unused while dithering", 128, "threshold"),
    "dither": Setting(flag, "Mixes neighbouring levels in a fixed 8×8 pattern", attribute="dither"),
    "gray_table": Setting(gray_table, "The pulse widths of levels 1 to 15. SSD1322 only",
                          "112·n/15", "gray_table"),
    "console_shades": Setting(flag, "Shows console colours by luminance, even if that hides "
                              "them. Not on colour glass", attribute="console_shades"),
    "fbdev_bpp": Setting(OneOf("1", "16", "32"), "`/dev/fbN` has ssd1307fb's one bit, fbtft's "
                         "RGB565, or XRGB8888, for [older programs](recipes.md#moving-over)",
                         "32; 16 on colour glass"),
    "scroll": Setting(flag, "Scrolls by moving the chip's start line, where that is cheaper. Not "
                      "on the SH1107", "By chip", "scroll"),
    "no_scroll": Setting(flag, "Never moves the start line, for glass on which scrolling shows the "
                         "wrong rows. It wins over `scroll`", attribute="scroll"),  # inverted there
}

CARE = {
    "dim_sec": Setting(SECONDS, "Dims to a quarter of the brightness after so long with no change. "
                       "0 is never", 0, "dim_sec"),
    "off_sec": Setting(SECONDS, "Powers down after so long with no change. 0 is never", 0,
                       "off_sec"),
    "shift_sec": Setting(SECONDS, "Moves the picture by a pixel this often, so one row and column "
                         "may be off the glass. 0 is never", 0, "shift_sec"),
    "refresh_sec": Setting(SECONDS, "Sends all settings and the whole picture again over this "
                           "time, which repairs glitches. 0 is never", 60, "refresh_sec"),
    "relight": Setting(flag, "On SH chips, the refresh also resends precharge, VCOMH and "
                       "display-on. Some glass blinks at these", attribute="relight"),
    "stay_lit": Setting(flag, "Leaves [the last picture](drawing.md#safe-to-unplug) lit after a "
                        "power-off", attribute="stay_lit"),
}

OVERRIDES = {
    "width": Setting(PIXELS, "The width in pixels, within the chip's RAM. On gray chips it is "
                     "whole column addresses", by_chip=True),
    "height": Setting(PIXELS, "The height in pixels, within the chip's RAM", by_chip=True),
    "first_column": Setting(BYTE, "The chip's column address at the left edge", by_chip=True),
    "row_offset": Setting(BYTE, "The chip's display offset", by_chip=True),
    "com_wiring": Setting(OneOf(*COM_WIRINGS), "How the COM pins go to the rows, as far as the "
                          "chip supports it. On the SSD1362 it is the wiring of the columns"),
    "mirror_x": Setting(flag, "Mirrors horizontally. An offset that is not given is mirrored too"),
    "mirror_y": Setting(flag, "Mirrors vertically. An offset that is not given is mirrored too"),
    "bgr": Setting(flag, "Swaps red and blue on colour glass. Without it, the SSD1351 already has "
                   "the order that luma.oled and fbtft call `bgr`"),
    "gpio_pump": Setting(flag, "The chip's GPIO pin switches the module's converter. For SSD1327 "
                         "modules that are dark without it, such as the ZJY-M150"),
    "page_addressing": Setting(flag, "The chip is sold as an SSD130x, but has page addressing "
                               "only, as on some 64×32 modules"),
    "reset_pulse_ms": Setting(MILLISECONDS, "How long RES# is low; never less than the datasheet's "
                              "time. A large capacitor on RES# needs more", 10),
    "reset_wait_ms": Setting(MILLISECONDS, "From the reset to the first command; never less than "
                             "the datasheet's time", "100; 300 with a vdd-supply"),
    "contrast": Setting(register, "The contrast at the default brightness"),
    "clock": Setting(register, "The oscillator and its divider, which set the refresh rate"),
    "precharge": Setting(register, "The precharge times, which affect brightness and evenness"),
    "vcomh": Setting(register, "The voltage of unlit rows, which affects ghosting"),
    "precharge_voltage": Setting(register, "The precharge voltage of gray and colour chips"),
    "second_precharge": Setting(register, "The second precharge of the SSD1351 and of gray chips "
                                "that have one"),
    "pump_voltage": Setting(Between(0, 3), "The step of the SH1106's charge pump, 0 to 3",
                            by_chip=True),
    "iref": Setting(register, "The argument of `AD`, which chooses the reference current. For the "
                    'SSD1315, "SSD1306" glass that is dark without 0x30, and SSD1362 glass, some '
                    "of which is dark or dim without 0x9e"),
}

SETTINGS = {**PICTURE, **CARE, **OVERRIDES}
STANDARD_PROPERTIES = {"rotate": "rotation", "brightness": "default-brightness"}


def property_of(name: str) -> str:
    """A setting's name in the device tree."""
    return STANDARD_PROPERTIES.get(name, f"tinyoled,{name.replace('_', '-')}")
