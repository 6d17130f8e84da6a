# SPDX-License-Identifier: GPL-2.0-only
"""Removes a panel from /etc/tinyoled/panels, or from config.txt, of which a
backup is kept.
"""

import argparse

from ..attach import storage
from . import options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("which", metavar="WHICH", nargs="?", help=f"{options.WHICH}; default: all")
    options.add_config(parser)


def run(args: argparse.Namespace) -> None:
    options.say(storage.disable(args.which, args.config))
