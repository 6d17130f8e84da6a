# SPDX-License-Identifier: GPL-2.0-only
"""Prints the brightness, or sets it."""

import argparse

from ..catalog.settings import SETTINGS
from ..errors import UserError
from ..panel import Panel
from . import options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_panel(parser)
    parser.add_argument("level", metavar="N", nargs="?", help="from 0 to 255")


def run(args: argparse.Namespace) -> None:
    try:
        level = None if args.level is None else int(SETTINGS["brightness"].check(args.level))
    except ValueError as wanted:
        raise UserError(f"the brightness cannot be {args.level!r}: it takes {wanted}") from None
    with Panel(args.panel) as panel:
        if level is None:
            print(panel.brightness)
        else:
            panel.brightness = level
