# SPDX-License-Identifier: GPL-2.0-only
"""Draws a pattern that shows a shift, a mirror, a rotation or missing rows."""

from __future__ import annotations

import argparse
import contextlib
import fcntl

from ..console.fbcon import FBIOBLANK, FB_BLANK_UNBLANK
from ..draw import pattern
from ..host import devices
from . import options
from .guided import steps


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("which", metavar="WHICH", nargs="?", help=options.WHICH)
    parser.add_argument("--guided", dest="run", action="store_const", const=steps.run, default=run,
                        help="ask what you see, for a minute, and print the `enable` line for it")
    options.add_config(parser)
    parser.epilog = f"look for:\n{pattern.LEGEND}"


def run(args: argparse.Namespace) -> None:
    panel = devices.find(args.which)
    attributes = panel.sysfs / "graphics" / panel.needed_fb()
    width, height = map(int, (attributes / "virtual_size").read_text().split(","))
    stride = int((attributes / "stride").read_text())
    bits = int((attributes / "bits_per_pixel").read_text())

    grays = pattern.pattern(width, height)
    rows = (grays[y * width:(y + 1) * width] for y in range(height))
    frame = b"".join(pattern.line(row, bits).ljust(stride, b"\0") for row in rows)
    with open(f"/dev/{panel.fb}", "r+b") as framebuffer:
        fcntl.ioctl(framebuffer, FBIOBLANK, FB_BLANK_UNBLANK)
        framebuffer.write(frame)
    with contextlib.suppress(PermissionError):
        panel.wake()

    print(f"Drew the pattern on /dev/{panel.fb} ({panel.model} at {panel.name}). Look for:")
    print(pattern.LEGEND)
    print("A desktop on the panel hides the pattern. The console and the dashboard draw over it.")
