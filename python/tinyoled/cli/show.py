# SPDX-License-Identifier: GPL-2.0-only
"""Shows a picture or an animation, fitted to the glass, and dithered where that
helps.
"""

import argparse
import sys

from ..draw import film
from ..panel import Panel
from . import drawing


def add_arguments(parser: argparse.ArgumentParser) -> None:
    drawing.add_arguments(parser)
    parser.add_argument("file", metavar="FILE", help="any that Pillow reads, or - for the input")


def run(args: argparse.Namespace) -> None:
    film.limit_memory()
    is_piped = args.file == "-"
    name = "the input" if is_piped else args.file
    with Panel(args.panel) as panel, sys.stdin.buffer if is_piped else open(name, "rb") as file:
        frames = film.Film(film.seekable(file, name), name, panel.size, panel.depth).frames()
        drawing.play(panel, frames, args.seconds)
