# SPDX-License-Identifier: GPL-2.0-only
"""Prints or builds an overlay for this board's device tree, and says where it
goes. It is for boards other than a Raspberry Pi with the Pi's own kernel.
"""

from __future__ import annotations

import argparse
import re
import sys
import textwrap
from pathlib import Path

from ..attach import board_overlay, boot_loaders
from ..errors import UserError
from . import options

# The file names that are safe in a boot loader's list of overlays.
FILE_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9_-]*\.dtbo")

EPILOG = """\
A pin is CONTROLLER:NUMBER, with as many numbers as that controller's pins have
in a device tree, less the flags. On a Raspberry Pi a plain number will do.
A CONTROLLER or a NODE is a label, an alias, a path, or a running device.

examples:
  tinyoled overlay sh1106-128x64 spi spi1-0 dc_pin=gpio1:17 no_reset
  tinyoled overlay ssd1306-128x64 i2c reset_pin=pio:2:6 --bus i2c3 -o oled.dtbo"""


def run(args: argparse.Namespace) -> None:
    if args.output and not FILE_NAME.fullmatch(args.output.name):
        raise UserError("name the file with letters, digits, - and _, and then .dtbo")
    source = board_overlay.source_of(args.name, args.parameters, args.bus, args.pinctrl)
    if file := args.output:
        file.write_bytes(board_overlay.build(str(source)))
        first = f"Wrote {file}. To put it in place:"
    else:
        print(source, end="", flush=True)
        file = Path(f"{source.name}.dtbo")
        first = f"To put it in place, run this again with `-o {file}`, and then:"
    for line in (first, *boot_loaders.steps(file), "Then reboot, and run `tinyoled status`.",
                 *source.warnings):
        print(line if line.startswith(" ") else
              textwrap.fill(line, 80, break_long_words=False, break_on_hyphens=False),
              file=sys.stderr)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = EPILOG
    options.add_setup(parser)
    parser.add_argument("--bus", metavar="NODE", help="the bus, in place of its number")
    parser.add_argument("--pinctrl", metavar="NODE", action="append", default=[],
                        help="a group of the bus's own pins; may be repeated")
    parser.add_argument("-o", "--output", metavar="FILE", type=Path,
                        help="build NAME.dtbo, and do not print the source")
