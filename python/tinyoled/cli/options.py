# SPDX-License-Identifier: GPL-2.0-only
"""What several commands share."""

from __future__ import annotations

import argparse
import textwrap
from collections.abc import Iterable

WHICH = "a device (1-003c, spi0.0), a label or a panel's name"


def add_config(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--config", metavar="FILE",
                        help="use FILE instead of /boot/firmware/config.txt or /boot/config.txt")


def add_setup(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="BOARD|PANEL", help="a name from `tinyoled list`")
    parser.add_argument("parameters", metavar="PARAMETER", nargs="*", default=[],
                        help="the bus (i2c, spi or parallel; a board has one), then parameters")


def add_panel(parser: argparse.ArgumentParser) -> None:
    """For the commands that draw, which the group video may run."""
    parser.add_argument("--panel", metavar="WHICH", help=f"{WHICH}, if there are several")
    parser.set_defaults(rights="with sudo, or as a member of the group video")


def add_which(parser: argparse.ArgumentParser) -> None:
    """For the commands that also take the panel as a plain word."""
    parser.add_argument("panel", metavar="WHICH", nargs="?", default=argparse.SUPPRESS, help=WHICH)
    parser.add_argument("--panel", metavar="WHICH", help="the same")


def listed(title: str, names: Iterable[str]) -> str:
    return f"{title}:\n{textwrap.indent(textwrap.fill(', '.join(names), 76), '  ')}"


def say(lines: Iterable[str]) -> None:
    for line in lines:
        print(line)
