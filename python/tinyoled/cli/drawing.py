# SPDX-License-Identifier: GPL-2.0-only
"""What the commands that draw share: pacing, and --for."""

from __future__ import annotations

import argparse
import contextlib
import itertools
import signal
import sys
import time
from collections.abc import Callable, Iterable
from typing import BinaryIO

from PIL import Image

from ..errors import UserError
from ..panel import Panel, checked_seconds
from . import options

Frames = Iterable[tuple[Image.Image, float]]  # each with how long it lasts, in seconds


class TimeIsUp(BaseException):
    pass


def seconds(text: str) -> float:
    try:
        return checked_seconds(float(text))
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a time from 0 to 86400 seconds")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_panel(parser)
    parser.add_argument("--for", dest="seconds", metavar="SECONDS", type=seconds,
                        help="show it as a notice, over all else, and then give the panel back")


def standard_input() -> BinaryIO:
    if sys.stdin is None:
        raise UserError("the standard input is closed")
    return sys.stdin.buffer


def paced(frames: Frames, show: Callable[[Image.Image], None]) -> None:
    due = 0.0
    for image, duration in frames:
        time.sleep(max(0, due - time.monotonic()))
        due = time.monotonic() + duration
        show(image)


def time_is_up(*_: object) -> None:
    raise TimeIsUp


def play(panel: Panel, frames: Frames, notice_seconds: float | None = None) -> None:
    if notice_seconds is None:
        paced(frames, panel.show)
        if older := panel._screen.older_program():
            print(f"tinyoled: the picture does not stay: {older} has the panel. "
                  "--for SECONDS shows a notice", file=sys.stderr)
        return

    # The time counts from the first frame, which a pipe may be slow to give.
    frames = iter(frames)
    for first in itertools.islice(frames, 1):
        with panel._noticing(first[0]) as show, contextlib.suppress(TimeIsUp):
            if not show:
                return
            signal.signal(signal.SIGALRM, time_is_up)
            signal.setitimer(signal.ITIMER_REAL, notice_seconds)
            try:
                paced(itertools.chain([first], frames), show)
                time.sleep(notice_seconds + 1)
            finally:
                signal.setitimer(signal.ITIMER_REAL, 0)
