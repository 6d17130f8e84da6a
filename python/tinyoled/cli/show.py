# SPDX-License-Identifier: GPL-2.0-only
"""Shows a picture, an animation or a video, fitted to the glass, and dithered
where that helps. A video needs ffmpeg.
"""

import argparse
import contextlib

from ..draw import film
from ..panel import Panel
from . import drawing


def add_arguments(parser: argparse.ArgumentParser) -> None:
    drawing.add_arguments(parser)
    parser.add_argument("file", metavar="FILE", help="- is the standard input")


def run(args: argparse.Namespace) -> None:
    name = "the input" if args.file == "-" else args.file
    with drawing.standard_input() if args.file == "-" else open(name, "rb") as file, \
            Panel(args.panel) as panel, \
            contextlib.closing(film.frames(file, name, panel.size, panel.depth)) as frames:
        drawing.play(panel, frames, args.seconds)
