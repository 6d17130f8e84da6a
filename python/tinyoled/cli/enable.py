# SPDX-License-Identifier: GPL-2.0-only
"""Adds a panel, or gives it new parameters. On a Raspberry Pi it goes into
config.txt, of which a backup is kept. On a USB adapter, or any running I2C
bus of another computer, it starts at once and goes into /etc/tinyoled/panels.
"""

import argparse

from ..attach import storage
from ..catalog import boards
from ..catalog.settings import SETTINGS
from ..catalog.values import flag
from . import options

PARAMETERS_HELP = """\
examples:
  sudo tinyoled enable waveshare-1.3-hat
  sudo tinyoled enable ssd1306-128x64 i2c addr=0x3d label=clock rotate=180

the usual parameters:
  addr=0x3d        the other I2C address
  rotate=180       turn the picture: 90, 180 or 270
  brightness=N     from 0 to 255
  label=NAME       a name for --panel, and in /dev/tinyoled/NAME/fb
  dedicated        take neither console nor desktop: for your own programs
  primary          take the console and the desktop even beside another display

on i2c:
  i2c0 ... i2c6    the bus (i2c1); or any other by its number
  channel=N        that channel of the mux in config.txt
  i2c-gpio         the i2c-gpio bus in config.txt
  i2c-path=PATH    any other bus, by its path in the device tree
  addr=ADDRESS     0x3c or 0x3d; 0x78 and 0x7a mean the same (0x3c)
  speed=HZ         the bus clock (the one that you have set, or else 400000)
  keep_speed       leave the bus clock alone
on spi:
  spi0-0, spi0-1, spi1-0, spi1-1, spi1-2, spi2-0, spi2-1, spi3-0, spi3-1,
  spi4-0, spi4-1, spi5-0, spi5-1, spi6-0, spi6-1
                   the bus and chip select (spi0-0)
  speed=HZ         the bus clock (the module's rating)
  dc_pin=GPIO      D/C (24)
  no_dc            3-wire SPI, which has no D/C
  no_miso          free GPIO 9 from spi0; implied if the panel has a pin there
on parallel:
  8080, 6800       the kind of bus (8080)
  d0_pin=GPIO ... d7_pin=GPIO
                   the data (12, 13, 16, 17, 22, 23, 26, 27)
  dc_pin=GPIO, cs_pin=GPIO
                   D/C (24) and CS (4)
  wr_pin=GPIO, rd_pin=GPIO
                   WR (5) and RD (6), on 8080
  rw_pin=GPIO, e_pin=GPIO
                   R/W (5) and E (6), on 6800
  no_cs, no_rd, no_rw
                   that pin is tied: CS and R/W low, RD high
on any bus:
  reset_pin=GPIO   RES (25; none on i2c)
  no_reset         RES is not wired
  vcc_pin=GPIO     a pin that switches an external VCC

"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_setup(parser)
    options.add_config(parser)
    parser.add_argument("--check", action="store_true", help="only check; change nothing")
    names = (name if SETTINGS[name].check is flag else f"{name}=" for name in SETTINGS)
    parser.epilog = PARAMETERS_HELP + options.listed("settings, which `man tinyoled` describes",
                                                     names)


def run(args: argparse.Namespace) -> None:
    options.say(storage.enable([args.name, *args.parameters], args.config, args.check))
    if args.name in boards.BOARDS and not args.check:
        options.say(boards.describe(args.name, args.parameters))
