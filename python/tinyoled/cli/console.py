# SPDX-License-Identifier: GPL-2.0-only
"""Puts the text console on a panel, or takes it off, until the next boot."""

import argparse

from ..console import placement
from ..host.devices import find
from . import options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("state", choices=("on", "off"))
    options.add_which(parser)


def run(args: argparse.Namespace) -> None:
    if args.state == "on":
        placement.turn_on(find(args.panel))
    else:
        placement.turn_off(None if args.panel is None else find(args.panel))
