# SPDX-License-Identifier: GPL-2.0-only
"""Makes the glass black."""

import argparse

from ..panel import Panel
from . import options

add_arguments = options.add_panel


def run(args: argparse.Namespace) -> None:
    with Panel(args.panel) as panel:
        panel.clear()
