# SPDX-License-Identifier: GPL-2.0-only
"""Shows text from a pipe as it comes."""

from __future__ import annotations

import codecs
import os
import re
import select
import time
from collections.abc import Callable, Iterator

from PIL import Image

from .text import MOST_LETTERS, Typesetter

READ_SIZE = 1 << 16
OVERWRITTEN = re.compile(r"^.*\r(?=[^\r\n])", re.M)


def screens(descriptor: int) -> Iterator[str]:
    """The end of the input's last screen, after each read. A form feed starts a screen."""
    decoder, text, screen = codecs.getincrementaldecoder("utf-8-sig")("replace"), "", ""
    while data := os.read(descriptor, READ_SIZE):
        *earlier, text = (text + decoder.decode(data)).split("\f")
        text = OVERWRITTEN.sub("", text)[-MOST_LETTERS:]
        screen = text or next(filter(None, reversed(earlier)), screen)
        yield screen[-MOST_LETTERS:]
    if rest := decoder.decode(b"", final=True):
        yield text + rest


def frames(descriptor: int, typeset: Callable[[str], Typesetter]) -> Iterator[Image.Image]:
    """A marquee runs until more comes, and keeps its place if only the other lines change."""
    scrolling: list[str] = []
    since = 0.0
    for setter in map(typeset, filter(None, screens(descriptor))):
        before, scrolling = scrolling, setter.long_lines() if setter.style.marquee else []
        if not scrolling:
            yield setter.picture(keep_end=True)
            continue
        since = since if scrolling == before else time.monotonic()
        has_more = False
        while not has_more:
            for frame in setter.frames(True, since):
                yield frame
                if has_more := bool(select.select([descriptor], [], [], 0)[0]):
                    break
            else:
                since = time.monotonic()
