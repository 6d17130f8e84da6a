# SPDX-License-Identifier: GPL-2.0-only
"""The driver's panels and chips."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import UserError

THREE_WIRE = "3-wire"
DUAL = "dual"
COM_WIRINGS = ("sequential", "alternating", "sequential-swapped", "alternating-swapped", DUAL)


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


@dataclass(frozen=True)
class Descriptor:
    chip: Chip
    width: int
    height: int
    buses: tuple[str, ...]
    note: str = ""
    is_dual: bool = False  # its COM wiring, which halves the rows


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
               ("precharge_voltage", "console_shades", "scroll"))
SSD1327 = Chip("SSD1327", 128, 128, 16, 2, ("sequential", "alternating"),
               ("precharge_voltage", "second_precharge", "console_shades", "gpio_pump", "scroll"))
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
    "zjy040": Descriptor(SSD1315, 128, 64, ("i2c", "spi", "3-wire")),
    "hp12864-09": Descriptor(SSD1315, 128, 64, ("i2c", "spi", "3-wire")),
    "qg-2864kswlg01": Descriptor(SH1106, 128, 64, ("i2c", "spi", "3-wire", "parallel")),
    "zjy091-2832": Descriptor(SSD1306, 128, 32, ("spi",)),
    "ssd1322-256x64": Descriptor(SSD1322, 256, 64, ("spi", "3-wire", "parallel"),
                                 "16 grays; ships as 8080", is_dual=True),
    "ssd1306-128x64": Descriptor(SSD1306, 128, 64, ("i2c", "spi", "3-wire", "parallel"),
                                 'most 0.96" modules'),
    "ssd1306-128x32": Descriptor(SSD1306, 128, 32, ("i2c", "spi", "3-wire", "parallel"),
                                 'most 0.91" modules'),
    "sh1106-128x64": Descriptor(SH1106, 128, 64, ("i2c", "spi", "3-wire", "parallel"),
                                'most 1.3" modules'),
    "ssd1306-96x16": Descriptor(SSD1306, 96, 16, ("i2c", "spi", "3-wire", "parallel")),
    "ssd1306-64x48": Descriptor(SSD1306, 64, 48, ("i2c", "spi", "3-wire", "parallel")),
    "ssd1306-64x32": Descriptor(SSD1306, 64, 32, ("i2c", "spi", "3-wire", "parallel")),
    "ssd1306-72x40": Descriptor(SSD1306, 72, 40, ("i2c", "spi", "3-wire", "parallel")),
    "ssd1305-128x32": Descriptor(SSD1305, 128, 32, ("i2c", "spi", "parallel")),
    "ssd1305-128x64": Descriptor(SSD1305, 128, 64, ("i2c", "spi", "parallel")),
    "ssd1309-128x64": Descriptor(SSD1309, 128, 64, ("i2c", "spi", "3-wire", "parallel")),
    "sh1107-128x128": Descriptor(SH1107, 128, 128, ("i2c", "spi", "3-wire", "parallel")),
    "sh1107-64x128": Descriptor(SH1107, 64, 128, ("i2c", "spi", "3-wire", "parallel")),
    "ssd1325-128x64": Descriptor(SSD1325, 128, 64, ("spi", "parallel"), "16 grays"),
    "ssd1327-128x128": Descriptor(SSD1327, 128, 128, ("i2c", "spi", "3-wire", "parallel"),
                                  "16 grays"),
    "ssd1327-96x96": Descriptor(SSD1327, 96, 96, ("i2c", "spi", "3-wire", "parallel"), "16 grays"),
    "ssd1362-256x64": Descriptor(SSD1362, 256, 64, ("i2c", "spi", "3-wire", "parallel"),
                                 "16 grays"),
    "sh1122-256x64": Descriptor(SH1122, 256, 64, ("i2c", "spi", "3-wire", "parallel"), "16 grays"),
    "ssd1322-128x64": Descriptor(SSD1322_DOUBLED, 128, 64, ("spi", "3-wire", "parallel"),
                                 '16 grays; Newhaven\'s 2.7"', is_dual=True),
    "ssd1331-96x64": Descriptor(SSD1331, 96, 64, ("spi", "parallel"), "colour"),
    "ssd1351-128x128": Descriptor(SSD1351, 128, 128, ("spi", "3-wire", "parallel"), "colour"),
    "ssd1351-128x96": Descriptor(SSD1351, 128, 96, ("spi", "3-wire", "parallel"), "colour"),
}
# End the tables.


def panel_named(name: str) -> Descriptor:
    if name not in PANELS:
        raise UserError(f"there is no panel {name!r}: choose from {', '.join(PANELS)}")
    return PANELS[name]
