# SPDX-License-Identifier: GPL-2.0-only
"""Keeps a panel dark until `tinyoled on` or a reboot, whatever is drawn. With no
--panel, all panels.
"""

import argparse

from ..sharing import night
from . import options

add_arguments = options.add_panel


def run(args: argparse.Namespace) -> None:
    night.switch(args.panel, off=True)
