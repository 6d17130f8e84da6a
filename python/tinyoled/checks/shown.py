# SPDX-License-Identifier: GPL-2.0-only
"""Says who has a panel."""

from __future__ import annotations

import os

from ..console import fbcon
from ..errors import Problem
from ..host import files
from ..host.devices import Device
from ..sharing import holders, lending, live


def holder(panel: Device) -> str:
    top, client = None, live.drm_client(panel)
    if panel.fb:
        try:
            fb = os.open(files.DEV / panel.fb, os.O_RDONLY)
        except OSError:
            return f"{client}, through DRM" if client else "only root and the group video can tell"
        top = holders.top(fb)
        os.close(fb)
    if client and not (top and top.offset == holders.NOTICE):
        return f"{client}, through DRM"
    if top:
        return str(top)
    if not panel.fb or fbcon.current() != panel.fb:
        return "the last picture"
    if panel.hides_console():
        return "the last picture; `sudo tinyoled console on` brings the console back"
    return "the console"


def borrower(loan: lending.Loan) -> str:
    if loan.lender:
        return f"lent by process {loan.lender.split()[0]}"
    return "lent until `sudo tinyoled lend --end`"


def abandoned(loan: lending.Loan) -> Problem:
    return Problem(f"{loan.name} was lent by a `tinyoled lend` that has been killed.",
                   "Stop the program that it ran, and run `sudo tinyoled lend --end`.")
