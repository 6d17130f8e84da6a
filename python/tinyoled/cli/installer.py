# SPDX-License-Identifier: GPL-2.0-only
"""For tinyoled's installer, its package and its hooks only."""

from __future__ import annotations

import argparse
import sys

from ..catalog import boards
from ..console import desktop
from ..errors import UserError
from ..host import devices, initramfs, kernel
from ..pi import boot_file, boot_partition
from ..pi.config_txt import Config

STEPS = {"add-overlays": "copy the overlays to the boot partition",
         "remove-overlays": "remove the overlays and our backups from it",
         "renew-initramfs": "renew each initramfs that holds the driver",
         "state": "print `current` if every panel runs on the installed driver"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    steps = parser.add_subparsers(dest="step", required=True)
    for name, summary in STEPS.items():
        steps.add_parser(name, help=summary)
    role = steps.add_parser("role", help="print the parameter to add to these words of enable")
    role.add_argument("name")
    role.add_argument("parameters", nargs="*")
    steps.add_parser("service", help="print a board's own service, if any").add_argument("name")


def pi_config() -> Config | None:
    path = boot_file.locate(None)
    return Config(path) if path else None


def add_overlays() -> None:
    try:
        config = pi_config()
    except UserError as error:  # it must install even into an image that is being built
        print(f"tinyoled: the overlays are not copied: {error}", file=sys.stderr)
        return
    if config:
        boot_partition.add(config)


def is_current() -> bool:
    from ..checks import diagnose  # slow to load, and apt's hook runs this command

    running = devices.bound_panels()
    return bool(running and kernel.installed_modules() and not kernel.stale_driver()
                and not diagnose.not_started(running, None))


def run(args: argparse.Namespace) -> None:
    if args.step == "add-overlays":
        add_overlays()
    elif args.step == "remove-overlays" and (config := pi_config()):
        boot_partition.remove(config)
    elif args.step == "renew-initramfs":
        initramfs.renew()
    elif args.step == "state" and is_current():
        print("current")
    elif args.step == "service" and args.name in boards.BOARDS:
        print(boards.BOARDS[args.name].service)
    elif args.step == "role" and desktop.should_dedicate(
            boards.setup_of(args.name, args.parameters), pi_config()):
        print("dedicated")
