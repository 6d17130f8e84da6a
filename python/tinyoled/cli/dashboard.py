# SPDX-License-Identifier: GPL-2.0-only
"""Shows this computer's name, address and health, until it is stopped. It
pauses while another program has the panel.
For every boot: sudo systemctl enable --now tinyoled-dashboard
"""

from __future__ import annotations

import argparse
import contextlib
import errno
import itertools
import signal
import sys
import time

from .. import screens
from ..draw import dashboard, lettering
from ..draw.lettering import SMALL
from ..errors import NoPanelError, UserError
from ..host import devices, vitals
from ..panel import Panel
from . import options

PERIOD_S = 5  # at which the kernel renews its load average
# Against burn-in, the picture moves on by a pixel this often.
SHIFT_S = 120
PERIODS_A_PAGE = 2

GAUGES = """\
gauges, by default load temp mem disk. More than fit become pages:
  load, cpu, temp, mem, net, uptime, clock
  disk, disk=PATH   the root file system, or that of PATH
  LABEL=FILE        the file's first line, with a bar if that ends in a
                    percentage. The label is in capitals

The service takes GAUGES= and PANEL= from /etc/default/tinyoled-dashboard."""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_panel(parser)
    parser.add_argument("parameters", metavar="GAUGE", nargs="*", default=[])
    parser.epilog = GAUGES


class BackgroundPanel(Panel):
    _IS_BACKGROUND = True


def serve(panel: Panel, gauges: vitals.Readers) -> None:
    """Draws until the panel goes. Old figures would mislead, so it leaves the glass black."""
    try:
        for period in itertools.count():
            step = int(time.monotonic() / SHIFT_S)
            panel.show(dashboard.picture(vitals.read(gauges), panel.size, panel.depth, step,
                                         period // PERIODS_A_PAGE))
            time.sleep(PERIOD_S)
    finally:
        if not screens.preview():
            with contextlib.suppress(OSError):
                panel.clear()


def run(args: argparse.Namespace) -> None:
    gauges = vitals.readers(args.parameters)
    lettering.font(SMALL)
    for ending in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(ending) != signal.SIG_IGN:  # as under nohup
            signal.signal(ending, lambda *_: sys.exit())
    if screens.preview():
        serve(Panel(), gauges)
    said = None
    others: set[str] = set()  # never taken instead of a panel that has gone
    while True:
        try:
            free = [panel.name for panel in devices.bound_panels() if panel.name not in others]
            if others and not free and not args.panel:
                raise NoPanelError("it has gone, and the other panels are not the dashboard's")
            with BackgroundPanel(args.panel or next(iter(free), None)) as panel:
                said = None
                try:
                    serve(panel, gauges)
                finally:
                    others = {each.name for each in devices.bound_panels()} - {panel.device.name}
        except (UserError, OSError) as error:
            # A new panel's nodes are root's until udev has seen them.
            if isinstance(error, OSError) and error.errno not in (
                    errno.ENODEV, errno.ENOENT, errno.ENXIO, errno.EACCES):
                raise
            if said != str(error):
                print(f"Waiting for the panel: {(said := str(error))}", file=sys.stderr)
        time.sleep(PERIOD_S)
