# SPDX-License-Identifier: GPL-2.0-only
"""Shows words, or lines from a pipe, at the largest size that fits. Lines from a
pipe scroll once the glass is full, and a form feed starts afresh.
"""

import argparse
import os
import sys

from ..draw import text
from ..panel import Panel
from . import drawing


def add_arguments(parser: argparse.ArgumentParser) -> None:
    drawing.add_arguments(parser)
    parser.add_argument("words", metavar="WORD", nargs="*")
    parser.add_argument("--font", metavar="FILE", help="instead of DejaVu Sans")


def run(args: argparse.Namespace) -> None:
    text.loaded(args.font, text.SMALLEST, is_shaped=False)  # fails before any wait for a pipe
    words = os.fsencode(" ".join(args.words)).decode(errors="replace")[:text.MOST_LETTERS]
    with Panel(args.panel) as panel:
        screens = [words] if args.words else text.screens(sys.stdin.fileno())
        pages = (text.Typesetter(screen, args.font, panel.size) for screen in screens)
        drawing.play(panel, ((each.picture(not args.words), 0) for each in pages), args.seconds)
