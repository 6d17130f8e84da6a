# SPDX-License-Identifier: GPL-2.0-only
"""Ends `tinyoled off`, and shows the newest picture. With no --panel, on all panels."""

import argparse

from ..sharing import night
from . import options

add_arguments = options.add_panel


def run(args: argparse.Namespace) -> None:
    night.switch(args.panel, off=False)
