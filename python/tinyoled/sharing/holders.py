# SPDX-License-Identifier: GPL-2.0-only
"""Who has a panel. Each holder locks one byte of /dev/fbN, and the highest byte wins.

The kernel drops these record locks when their process ends, however it ends. Their offsets are
shared with other versions of this package, so they must not change.
"""

from __future__ import annotations

import contextlib
import fcntl
import os
import struct
import time
from collections.abc import Iterator
from typing import NamedTuple

from ..host import files

DRAWING = 0  # locked from the check for a newer holder to the end of the write
# Where each layer starts. Within one, a holder's offset is the time of its claim.
BACKGROUND, PROGRAM, NOTICE = 1 << 56, 2 << 56, 3 << 56
FLOCK = struct.Struct("hhqqi0q")  # struct flock, in <fcntl.h>
DRAWING_TRIES, DRAWING_PAUSE_S = 100, 0.005


class Holder(NamedTuple):
    offset: int
    pid: int

    def __str__(self) -> str:
        words = files.strings(files.PROC / str(self.pid) / "cmdline")
        names = [os.path.basename(word) for word in words if word and word[0] != "-"]
        is_script = len(names) > 1 and names[0].startswith("python")
        name = "".join(filter(str.isprintable, names[is_script]))[:32] if names else "a program"
        what = "the dashboard" if self.offset < PROGRAM else name
        return f"{'a notice from ' * (self.offset >= NOTICE)}{what} (process {self.pid})"


def new_offset(layer: int) -> int:
    return layer + time.monotonic_ns() // 1000


def claim(fb: int, offset: int) -> None:
    """Shared, since a forked child claims its parent's offset."""
    fcntl.lockf(fb, fcntl.LOCK_SH, 1, offset)


def release(fb: int, offset: int) -> None:
    fcntl.lockf(fb, fcntl.LOCK_UN, 1, offset)


def top(fb: int, above: int = DRAWING, below: int = NOTICE + 1) -> Holder | None:
    """The highest holder between two offsets, of those in other processes."""
    found = None
    while above + 1 < below:
        asked = FLOCK.pack(fcntl.F_WRLCK, os.SEEK_SET, above + 1, below - above - 1, 0)
        kind, _, start, _, pid = FLOCK.unpack(fcntl.fcntl(fb, fcntl.F_GETLK, asked))
        if kind == fcntl.F_UNLCK or start <= above:  # the second is not a lock of ours
            break
        found, above = Holder(start, pid), start
    return found


@contextlib.contextmanager
def drawing(fb: int) -> Iterator[None]:
    """Keeps other programs from drawing meanwhile. One that is stopped is not waited for long."""
    for _ in range(DRAWING_TRIES):
        with contextlib.suppress(BlockingIOError, PermissionError):
            fcntl.lockf(fb, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, DRAWING)
            break
        time.sleep(DRAWING_PAUSE_S)
    try:
        yield
    finally:
        release(fb, DRAWING)


@contextlib.contextmanager
def notice_turn(fb: int) -> Iterator[None]:
    """Waits until other programs' notices have ended."""
    fcntl.lockf(fb, fcntl.LOCK_EX, 1, NOTICE)
    try:
        yield
    finally:
        release(fb, NOTICE)
