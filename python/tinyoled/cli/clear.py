# SPDX-License-Identifier: GPL-2.0-only
"""Makes the glass black."""

import argparse

from PIL import Image

from ..panel import Panel
from . import drawing, options

add_arguments = options.add_panel


def run(args: argparse.Namespace) -> None:
    with Panel(args.panel) as panel:
        drawing.play(panel, [(Image.new("1", panel.size), 0)])
