# SPDX-License-Identifier: GPL-2.0-only
"""Shows this computer's name, address and health, until it is stopped.
For every boot: sudo systemctl enable --now tinyoled-dashboard
"""

from __future__ import annotations

import argparse
import contextlib
import errno
import signal
import sys
import time

from ..draw import dashboard, lettering
from ..draw.lettering import SMALL
from ..errors import UserError
from ..host import devices, vitals
from ..panel import Panel
from . import options

PERIOD_S = 5  # at which the kernel renews its load average
# Against burn-in, the picture moves on by a pixel this often.
SHIFT_S = 120

add_arguments = options.add_panel


def serve(panel: Panel) -> None:
    """Draws until the panel goes. Old figures would mislead, so it leaves the glass black."""
    try:
        while True:
            step = int(time.monotonic() / SHIFT_S)
            panel.show(dashboard.picture(vitals.read(), panel.size, panel.depth, step))
            time.sleep(PERIOD_S)
    finally:
        with contextlib.suppress(OSError):
            panel.clear()


def run(args: argparse.Namespace) -> None:
    lettering.font(SMALL)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    said = None
    while True:
        try:
            first = next((panel.name for panel in devices.bound_panels()), None)
            with Panel(args.panel or first) as panel:
                said = None
                serve(panel)
        except (UserError, OSError) as error:
            # A new panel's nodes are root's until udev has seen them.
            if isinstance(error, OSError) and error.errno not in (
                    errno.ENODEV, errno.ENOENT, errno.ENXIO, errno.EACCES):
                raise
            if said != str(error):
                print(f"Waiting for the panel: {(said := str(error))}", file=sys.stderr)
        time.sleep(PERIOD_S)
