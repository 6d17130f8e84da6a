# SPDX-License-Identifier: GPL-2.0-only
"""A panel that is lent to the test, and given back as it was."""

from __future__ import annotations

import contextlib
import signal
from collections.abc import Callable, Iterator, Sequence

from ...draw.pattern import Canvas
from ...host.devices import Device
from ...sharing import card, live
from . import sides

# Switched off for the test, since they alter the picture or change it while the owner looks.
DISTRACTIONS = ("dim_sec", "off_sec", "shift_sec", "refresh_sec", "scroll", "invert", "dither",
                "bl_power", "off")
FB_BLANK_POWERDOWN = "4"
ENDINGS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT)

Painter = Callable[[int, int], Canvas]


class Stage:
    def __init__(self, panel: Device, screen: card.Card, undo: contextlib.ExitStack) -> None:
        self.panel = panel
        self._card, self._undo = screen, undo
        self._found: dict[str, str] = {}

    def has(self, name: str) -> bool:
        return live.path(self.panel, name).exists()

    def usual(self, name: str) -> str:
        """A live setting as it was before the test."""
        return self._found.get(name) or live.path(self.panel, name).read_text().strip()

    def set(self, name: str, value: int | str) -> None:
        if name not in self._found:
            self._found[name] = self.usual(name)
            self._undo.callback(live.path(self.panel, name).write_text, self._found[name])
        live.path(self.panel, name).write_text(str(value))

    @contextlib.contextmanager
    def trying(self, name: str) -> Iterator[None]:
        """Restores this setting when the block ends."""
        before = live.path(self.panel, name).read_text().strip()
        try:
            yield
        finally:
            self.set(name, before)

    def size(self, way: sides.Way = sides.UPRIGHT) -> tuple[int, int]:
        width, height = self._card.width, self._card.height
        return (height, width) if sides.is_sideways(way) else (width, height)

    def flip(self, canvas: Canvas, way: sides.Way, channels: Sequence[int] = card.WHITE) -> None:
        self._card.show(b"".join(sides.arranged(canvas, way)), channels)

    def show(self, paint: Painter, way: sides.Way = sides.UPRIGHT,
             channels: Sequence[int] = card.WHITE) -> None:
        self.flip(paint(*self.size(way)), way, channels)
        # Unlike a frame, a write to an attribute waits for the glass.
        self.set("dither", 0)


def _leave(number: int, frame: object) -> None:
    raise SystemExit(128 + number)


@contextlib.contextmanager
def borrowed(panel: Device) -> Iterator[Stage]:
    with contextlib.ExitStack() as undo:
        for number in ENDINGS:
            if signal.getsignal(number) == signal.SIG_DFL:
                undo.callback(signal.signal, number, signal.signal(number, _leave))
        undo.callback(signal.pthread_sigmask, signal.SIG_UNBLOCK, ENDINGS)

        # Closing the card unblanks the framebuffer.
        if panel.fb and live.is_blanked(panel):
            blank = panel.sysfs / "graphics" / panel.fb / "blank"
            undo.callback(blank.write_text, FB_BLANK_POWERDOWN)
        stage = Stage(panel, undo.enter_context(card.taken(panel)), undo)
        try:
            for name in filter(stage.has, DISTRACTIONS):
                stage.set(name, 0)
            yield stage
        finally:
            # A second Ctrl-C waits until everything is back.
            signal.pthread_sigmask(signal.SIG_BLOCK, ENDINGS)
