# SPDX-License-Identifier: GPL-2.0-only
"""Saves what the glass shows as a PNG, pixel for pixel, whoever drew it. With no
file, prints it in the terminal.
"""

import argparse
import contextlib
import sys

from ..draw import pictures, terminal
from ..host import devices
from ..sharing.framebuffer import Framebuffer
from . import options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_panel(parser)
    parser.add_argument("file", metavar="FILE", nargs="?", help="- is the standard output")


def run(args: argparse.Namespace) -> None:
    panel = devices.find(args.panel)
    with contextlib.closing(Framebuffer(panel)) as fb:
        image = pictures.from_levels(fb.levels(), fb.size, devices.depth_of(panel))
    if args.file:
        image.save(sys.stdout.buffer if args.file == "-" else args.file, "PNG")
    else:
        terminal.Window().show(image)
