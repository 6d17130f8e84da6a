# SPDX-License-Identifier: GPL-2.0-only
"""Shows words, or lines from a pipe, at the largest size that fits. Lines from a
pipe scroll once the glass is full, and a form feed starts afresh.
"""

import argparse
import itertools
import os

from ..draw import text
from ..errors import UserError
from ..panel import Panel
from . import drawing


def percent(given: str) -> float:
    return float(given.removesuffix("%"))


def add_arguments(parser: argparse.ArgumentParser) -> None:
    drawing.add_arguments(parser)
    parser.add_argument("words", metavar="WORD", nargs="*")
    parser.add_argument("--font", metavar="FILE", help="instead of DejaVu Sans")
    parser.add_argument("--size", metavar="PIXELS", type=int, help="a fixed size of the letters")
    parser.add_argument("--align", choices=text.ALIGNMENTS)
    parser.add_argument("--marquee", action="store_true",
                        help="scroll a long line instead of wrapping it: once, or for as long as "
                             "a pipe or --for lasts")
    parser.add_argument("--bar", metavar="PERCENT", type=percent, help="a progress bar below")


def run(args: argparse.Namespace) -> None:
    style = text.Style(args.font, args.size, args.align, args.marquee, args.bar)
    try:
        style.check()
    except ValueError as error:
        raise UserError(str(error)) from None
    words = os.fsencode(" ".join(args.words)).decode(errors="replace")[:text.MOST_LETTERS]
    source = None if args.words else drawing.standard_input().fileno()

    with Panel(args.panel) as panel:
        def typeset(given: str) -> text.Typesetter:
            return text.Typesetter(given, panel.size, panel.depth, style)

        if source is not None:
            from ..draw import pipe  # only here, since it slows the start
            frames = pipe.frames(source, typeset)
        elif args.seconds and args.marquee and typeset(words).long_lines():
            frames = (frame for _ in itertools.count() for frame in typeset(words).frames())
        else:
            frames = typeset(words).frames()
        drawing.play(panel, ((frame, 0) for frame in frames), args.seconds)
