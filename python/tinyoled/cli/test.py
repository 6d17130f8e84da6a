# SPDX-License-Identifier: GPL-2.0-only
"""Draws a pattern that shows a shift, a mirror, a rotation or missing rows."""

from __future__ import annotations

import argparse
import contextlib

from .. import screens
from ..draw import pattern
from . import options
from .guided import steps


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_which(parser)
    parser.add_argument("--guided", dest="run", action="store_const", const=steps.run, default=run,
                        help="ask what you see, for a minute, and print the command that cures it")
    options.add_config(parser)
    parser.epilog = f"look for:\n{pattern.LEGEND}"


def run(args: argparse.Namespace) -> None:
    with contextlib.ExitStack() as stack:
        screen = screens.opened(args.panel)
        stack.callback(screen.close)
        width, height = screen.size
        grays = pattern.pattern(width, height)
        screen.claim(should_sleep=False)
        stack.callback(screen.release)
        screen.draw(b"".join(pattern.line(grays[y * width:(y + 1) * width], screen.bits)
                             for y in range(height)))
        if older := screen.older_program():
            print(f"The pattern does not stay: {older} has the panel.")

    panel = screen.device
    node = f"/dev/{panel.fb}" if panel.fb else "no device"
    print(f"Drew the pattern on {node} ({panel.model} at {panel.name}). Look for:")
    print(pattern.LEGEND)
