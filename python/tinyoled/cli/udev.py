# SPDX-License-Identifier: GPL-2.0-only
"""For tinyoled's udev rules only."""

import argparse
import contextlib
import os
import shutil

from ..console import placement
from ..host import devices, files
from ..sharing import attributes, live, night

GROUP, MODE = "video", 0o664


def permit(panel: devices.Device) -> None:
    """Lets the group video change the live settings. udev itself gives it only device nodes."""
    night.resume(panel, GROUP)
    for path in (live.path(panel, name) for name in attributes.ATTRIBUTES):
        with contextlib.suppress(FileNotFoundError):  # the chip lacks it, or the panel has gone
            shutil.chown(path, group=GROUP)
            path.chmod(MODE)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    steps = parser.add_subparsers(dest="step", required=True)
    describe = steps.add_parser("describe", help="print the properties of a panel's node")
    describe.add_argument("device")
    describe.add_argument("node")
    steps.add_parser("permit", help="give the group video a panel's files").add_argument("device")
    steps.add_parser("arrange", help="place the console and the cards")


def run(args: argparse.Namespace) -> None:
    if args.step == "permit":
        permit(devices.find(args.device))
        return
    with files.locked(placement.STATE):
        if args.step == "arrange":
            placement.arrange()
        elif found := placement.describe(args.device, args.node, os.environ.get("ACTION") == "add"):
            print(found)
