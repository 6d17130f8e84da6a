# SPDX-License-Identifier: GPL-2.0-only
"""The driver's panels and chips."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ..errors import UserError, did_you_mean

THREE_WIRE = "3-wire"
DUAL = "dual"
ANY_BUS = ("i2c", "spi", THREE_WIRE, "parallel")


@dataclass(frozen=True)
class Chip:
    name: str
    width: int  # of its RAM, in pixels
    height: int
    least_height: int
    column_pixels: int  # at one column address
    com_wirings: tuple[str, ...]
    extras: tuple[str, ...]  # of the settings that only some chips have
    scrolls: bool = False  # by default
    is_rgb: bool = False
    reverses_all_rows: bool = False  # a reversed scan begins at the chip's last row, used or not


@dataclass(frozen=True)
class Descriptor:
    chip: Chip
    width: int
    height: int
    buses: tuple[str, ...]
    first_column: int
    row_offset: int
    com_wiring: str
    reverse_rows: bool
    note: str = ""


# Begin the tables, which `make lists` writes.
SH1106 = Chip("SH1106", 132, 64, 1, 1, ("sequential", "alternating"),
              ("pump_voltage", "threshold", "console_shades", "scroll", "relight"), scrolls=True)
SH1107 = Chip("SH1107", 128, 128, 128, 1, ("sequential",),
              ("threshold", "console_shades", "relight"))
SH1122 = Chip("SH1122", 256, 64, 1, 2, ("sequential",),
              ("precharge_voltage", "console_shades", "scroll", "relight"))
SSD1305 = Chip("SSD1305", 132, 64, 16, 1,
               ("sequential", "alternating", "sequential-swapped", "alternating-swapped"),
               ("threshold", "console_shades", "scroll", "page_addressing"), scrolls=True)
SSD1306 = Chip("SSD1306", 128, 64, 16, 1,
               ("sequential", "alternating", "sequential-swapped", "alternating-swapped"),
               ("iref", "threshold", "console_shades", "scroll", "page_addressing"), scrolls=True)
SSD1309 = Chip("SSD1309", 128, 64, 16, 1,
               ("sequential", "alternating", "sequential-swapped", "alternating-swapped"),
               ("threshold", "console_shades", "scroll", "page_addressing"))
SSD1315 = Chip("SSD1315", 128, 64, 16, 1,
               ("sequential", "alternating", "sequential-swapped", "alternating-swapped"),
               ("iref", "threshold", "console_shades", "scroll", "page_addressing"), scrolls=True)
SSD1322 = Chip("SSD1322", 480, 128, 16, 4, ("sequential", "alternating", "dual"),
               ("precharge_voltage", "second_precharge", "console_shades", "gray_table", "scroll"),
               scrolls=True)
SSD1322_DOUBLED = Chip("SSD1322", 240, 128, 16, 2, ("sequential", "alternating", "dual"),
                       ("precharge_voltage", "second_precharge", "console_shades", "gray_table",
                        "scroll"), scrolls=True)
SSD1325 = Chip("SSD1325", 128, 80, 16, 2, ("sequential", "alternating"),
               ("precharge_voltage", "console_shades", "scroll"), reverses_all_rows=True)
SSD1327 = Chip("SSD1327", 128, 128, 16, 2, ("sequential", "alternating"),
               ("precharge_voltage", "second_precharge", "console_shades", "scroll", "gpio_pump"))
SSD1331 = Chip("SSD1331", 96, 64, 16, 1,
               ("sequential", "alternating", "sequential-swapped", "alternating-swapped"),
               ("precharge_voltage", "bgr", "scroll"), scrolls=True, is_rgb=True)
SSD1351 = Chip("SSD1351", 128, 128, 16, 1, ("sequential", "alternating"),
               ("precharge_voltage", "second_precharge", "bgr", "scroll"), scrolls=True,
               is_rgb=True)
SSD1362 = Chip("SSD1362", 256, 64, 4, 2,
               ("sequential", "alternating", "sequential-swapped", "alternating-swapped"),
               ("precharge_voltage", "second_precharge", "iref", "console_shades", "scroll"))

PANELS = {
    "zjy040": Descriptor(SSD1315, 128, 64, ("i2c", "spi", "3-wire"), 0, 0, "alternating", True),
    "hp12864-09": Descriptor(SSD1315, 128, 64, ("i2c", "spi", "3-wire"), 0, 0, "alternating",
                             False),
    "qg-2864kswlg01": Descriptor(SH1106, 128, 64, ANY_BUS, 2, 0, "alternating", True),
    "zjy091-2832": Descriptor(SSD1306, 128, 32, ("spi",), 0, 0, "sequential", True),
    "ssd1322-256x64": Descriptor(SSD1322, 256, 64, ("spi", "3-wire", "parallel"), 28, 0, "dual",
                                 True, "16 grays; ships as 8080"),
    "ssd1306-128x64": Descriptor(SSD1306, 128, 64, ANY_BUS, 0, 0, "alternating", True,
                                 'most 0.96" modules'),
    "ssd1306-128x32": Descriptor(SSD1306, 128, 32, ANY_BUS, 0, 0, "sequential", True,
                                 'most 0.91" modules'),
    "sh1106-128x64": Descriptor(SH1106, 128, 64, ANY_BUS, 2, 0, "alternating", True,
                                'most 1.3" modules'),
    "ssd1306-96x16": Descriptor(SSD1306, 96, 16, ANY_BUS, 0, 0, "sequential", True),
    "ssd1306-64x48": Descriptor(SSD1306, 64, 48, ANY_BUS, 32, 0, "alternating", True),
    "ssd1306-64x32": Descriptor(SSD1306, 64, 32, ANY_BUS, 32, 0, "alternating", True),
    "ssd1306-72x40": Descriptor(SSD1306, 72, 40, ANY_BUS, 28, 0, "alternating", True),
    "ssd1305-128x32": Descriptor(SSD1305, 128, 32, ("i2c", "spi", "parallel"), 4, 0, "alternating",
                                 True),
    "ssd1305-128x64": Descriptor(SSD1305, 128, 64, ("i2c", "spi", "parallel"), 4, 0, "alternating",
                                 True),
    "ssd1309-128x64": Descriptor(SSD1309, 128, 64, ANY_BUS, 0, 0, "alternating", True),
    "sh1107-128x128": Descriptor(SH1107, 128, 128, ANY_BUS, 0, 0, "sequential", False),
    "sh1107-64x128": Descriptor(SH1107, 64, 128, ANY_BUS, 32, 0, "sequential", False),
    "ssd1325-128x64": Descriptor(SSD1325, 128, 64, ("spi", "parallel"), 0, 76, "alternating", True,
                                 "16 grays"),
    "ssd1327-128x128": Descriptor(SSD1327, 128, 128, ANY_BUS, 0, 0, "alternating", True,
                                  "16 grays"),
    "ssd1327-96x96": Descriptor(SSD1327, 96, 96, ANY_BUS, 8, 32, "alternating", True, "16 grays"),
    "ssd1362-256x64": Descriptor(SSD1362, 256, 64, ANY_BUS, 0, 0, "alternating", False, "16 grays"),
    "sh1122-256x64": Descriptor(SH1122, 256, 64, ANY_BUS, 0, 0, "sequential", False, "16 grays"),
    "ssd1322-128x64": Descriptor(SSD1322_DOUBLED, 128, 64, ("spi", "3-wire", "parallel"), 28, 0,
                                 "dual", True, '16 grays; Newhaven\'s 2.7"'),
    "ssd1331-96x64": Descriptor(SSD1331, 96, 64, ("spi", "parallel"), 0, 0, "alternating", True,
                                "colour"),
    "ssd1351-128x128": Descriptor(SSD1351, 128, 128, ("spi", "3-wire", "parallel"), 0, 0,
                                  "alternating", True, "colour"),
    "ssd1351-128x96": Descriptor(SSD1351, 128, 96, ("spi", "3-wire", "parallel"), 0, 0,
                                 "alternating", True, "colour"),
}
# End the tables.

EXTRAS = {name for panel in PANELS.values() for name in panel.chip.extras}


def panel_named(name: str) -> Descriptor:
    if name not in PANELS:
        raise UserError(f"there is no panel {name!r}: {did_you_mean(name, PANELS)}"
                        "`tinyoled list` has them all")
    return PANELS[name]


def in_words(choices: range) -> str:
    if len(choices) == 1:
        return f"only {choices[0]}"
    kind = f"a multiple of {choices.step}" if choices.step > 1 else "a number"
    return f"{kind} from {choices[0]} up to {choices[-1]}"


def check_fit(panel: Descriptor, given: Mapping[str, str]) -> None:
    """Refuses now what the driver would refuse after the reboot, except a register's values."""
    chip = panel.chip
    for name in given:
        if name in EXTRAS and name not in chip.extras:
            raise UserError(f"the {chip.name} has no use for {name}: leave it out")

    wiring = given.get("com_wiring", panel.com_wiring)
    if wiring not in chip.com_wirings:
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
