# SPDX-License-Identifier: GPL-2.0-only
"""Starts the panels in /etc/tinyoled/panels, and stops those that it no longer
has. udev runs this for each I2C adapter that appears; run it yourself after
editing the file.
"""

import argparse

from ..attach import attached


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("adapter", nargs="?", metavar="ADAPTER",
                        help="only start the panels on this adapter, as in i2c-7")


def run(args: argparse.Namespace) -> None:
    attached.attach_stored(args.adapter)
