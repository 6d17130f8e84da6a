# SPDX-License-Identifier: GPL-2.0-only
"""Gives the bare chip to a program that has its own driver: the I2C address, or
the spidev node and the pins. The command runs as the user who called sudo.
Afterwards the panel is back with its settings, its picture and its console.

  sudo tinyoled lend -- python3 vendor_demo.py
"""

from __future__ import annotations

import argparse
import contextlib
import os
import shutil
import time

from ..errors import NoPanelError, UserError
from ..host import as_user, devices, files
from ..host.devices import Device
from ..sharing import lending
from . import options

BOOT_WAIT_S = 30


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_panel(parser)
    parser.set_defaults(rights="with sudo")
    parser.add_argument("command", metavar="COMMAND", nargs="*", help="put -- before it")
    steps = parser.add_mutually_exclusive_group()
    steps.add_argument("--begin", action="store_true",
                       help="only lend the panel, as before a service starts")
    steps.add_argument("--end", action="store_true",
                       help="only take it back; with no --panel, every lent panel")


def awaited(which: str | None) -> Device:
    """At boot, a service may start before the driver has the panel."""
    for _ in range(BOOT_WAIT_S):
        with contextlib.suppress(NoPanelError):
            return devices.find(which)
        time.sleep(1)
    return devices.find(which)


def run(args: argparse.Namespace) -> None:
    if bool(args.command) == (args.begin or args.end):
        raise UserError("give either a command after --, or --begin, or --end")
    if os.geteuid():
        raise UserError("only root can lend a panel: run this with sudo")
    if args.command and not shutil.which(args.command[0]):
        raise UserError(f"there is no command {args.command[0]!r}")

    lent = lending.current(args.panel)
    if args.end:
        for loan in lent:
            lending.end(loan)
        return
    if lent and (args.panel or not devices.bound_panels()):
        raise UserError(f"{lent[0].name} is lent already: `sudo tinyoled lend --end` takes it back")
    if args.begin:
        lending.begin(awaited(args.panel), "")
        return

    with as_user.signals_held():
        loan = lending.begin(devices.find(args.panel), lending.identity(os.getpid()))
        try:
            for node in loan.sysfs.glob("spidev/*"):
                os.chown(files.DEV / node.name, as_user.uid(), -1)
            status = as_user.run(args.command)
        finally:
            lending.end(loan)
    as_user.exit_like(status)
