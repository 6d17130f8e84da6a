# SPDX-License-Identifier: GPL-2.0-only
"""One process's turn on a panel: it draws while it is the newest, and again when it is back."""

from __future__ import annotations

import contextlib
import errno
import os
import threading
import time
import warnings
from collections.abc import Callable, Iterator

from ..errors import NoPanelError, UnseenWarning, UserError
from ..host import devices
from ..host.devices import Device
from . import holders, live, loans
from .framebuffer import Framebuffer

LEFT_PICTURE_S = 10  # how long the dashboard leaves a picture that another program has drawn


class Screen:
    """Record locks belong to a process, so all its Panels for one device share a Screen."""

    LAYER, TICK_S = holders.PROGRAM, 0.25
    _open: dict[tuple[type, str], Screen] = {}

    def __init__(self, device: Device) -> None:
        self.device, self._fb = device, self._framebuffer(device)
        self.size, self.bits = self._fb.size, self._fb.bits
        self.depth = min(self.bits, devices.depth_of(device))
        self.rotation = devices.rotation_of(device)
        self._reset_threads()
        self._users = self._claims = self._offset = 0
        self._frame = b""
        self._stamp: int | None = None  # as it was when this process last took the panel
        self._is_taken = self._should_sleep = False
        self._warned: set[str] = set()

    def _reset_threads(self) -> None:
        self._guard, self._notice_guard = threading.RLock(), threading.Lock()
        self._closed = threading.Event()
        self._watcher: threading.Thread | None = None

    @classmethod
    def after_fork(cls) -> None:
        for screen in cls._open.values():
            screen._reset_threads()

    @staticmethod
    def _framebuffer(device: Device) -> Framebuffer:
        if loans.is_lent(device.name):
            raise NoPanelError(f"{device.name} is lent")
        return Framebuffer(device)

    @classmethod
    def open(cls, which: str | None) -> Screen:
        device = devices.find(which)
        screen = cls._open.get((cls, device.name))
        if not screen or not os.fstat(screen._fb.fd).st_nlink:
            screen = cls._open[cls, device.name] = cls(device)
        screen._users += 1
        return screen

    def close(self) -> None:
        with self._guard:
            self._users -= 1
            if not self._users:
                if self._open.get(key := (type(self), self.device.name)) is self:
                    del self._open[key]
                self._fb.close()
                self._closed.set()
        if not self._users and self._watcher and self._watcher is not threading.current_thread():
            self._watcher.join(self.TICK_S)

    def claim(self, should_sleep: bool) -> None:
        """Makes this process the newest holder, until each claim has been released."""
        with self._guard:
            if self._claims:
                holders.release(self._fb.fd, self._offset)
            self._claims += 1
            self._offset = holders.new_offset(self.LAYER)
            holders.claim(self._fb.fd, self._offset)
            self._stamp = self._fb.stamp() if self.LAYER == holders.PROGRAM else None
            self._is_taken, self._should_sleep, self._frame = False, should_sleep, b""
            self._warned.clear()
            self._warn_if_hidden(under_notice=bool(holders.top(self._fb.fd, holders.NOTICE - 1)))

    def release(self) -> None:
        with self._guard:
            self._claims -= 1
            if not self._claims and self._users:
                holders.release(self._fb.fd, self._offset)

    def _warn(self, why: str) -> None:
        if why not in self._warned:
            self._warned.add(why)
            warnings.warn(f"the picture is not shown: {why}", UnseenWarning, stacklevel=2)

    def _warn_if_hidden(self, under_notice: bool) -> None:
        if live.is_off(self.device):
            self._warn(f"{self.device.name} is off until `tinyoled on`")
        elif not under_notice and (name := live.drm_client(self.device)):
            self._warn(f"{name} has {self.device.name}, through DRM")

    def older_program(self) -> holders.Holder | None:
        """The program whose picture comes back when this process ends."""
        return holders.top(self._fb.fd, holders.PROGRAM, self._offset)

    def _is_covered(self) -> bool:
        if newer := holders.top(self._fb.fd, self._offset, holders.NOTICE):
            self._stamp = None
            self._warn(f"{newer} has {self.device.name} until it ends")
        return bool(newer)

    def _write(self) -> None:
        self._fb.write(self._frame)

    def _paint(self) -> None:
        holders.claim(self._fb.fd, self._offset)
        with holders.drawing(self._fb.fd):
            if is_covered := self._is_covered():
                self._is_taken = False
            takes_over = not is_covered and not self._is_taken and live.hide_console(self.device)
            if not is_covered:
                self._write()
        if takes_over:
            self._fb.unblank()
            self._is_taken = True
        self._fb.wait()  # even when covered, so that a program's loop keeps its pace
        if takes_over:
            self.set_sleep(self._should_sleep)

    def _reopen(self) -> bool:
        """After a loan or a replug. False if the panel is not back as it was."""
        with contextlib.suppress(UserError, OSError):
            device = devices.find(self.device.name)
            fb = self._framebuffer(device)
            if is_same := (fb.size, fb.bits) == (self.size, self.bits):
                self.device, self._fb, fb = device, fb, self._fb
                self._is_taken = False
            fb.close()
            return is_same
        return False

    def draw(self, frame: bytes) -> None:
        with self._guard:
            if not self._watcher:
                with contextlib.suppress(RuntimeError):  # Python 3.12 starts no thread at exit
                    watcher = threading.Thread(target=self._watch, name="tinyoled", daemon=True)
                    watcher.start()
                    self._watcher = watcher
            self._frame = frame
            try:
                self._paint()
            except OSError as error:
                if error.errno != errno.ENODEV:
                    raise
                if self._reopen():
                    self._paint()
                elif loans.is_lent(self.device.name):
                    self._warn(f"{self.device.name} is lent")
                    time.sleep(self.TICK_S)
                else:
                    raise

    def _is_due_back(self) -> bool:
        stamp = os.fstat(self._fb.fd).st_mtime_ns
        if stamp == self._stamp or holders.top(self._fb.fd, self._offset):
            return False
        self._stamp = stamp
        return True

    def _watch(self) -> None:
        """Draws the last frame again once a newer holder has gone, even if the program is idle."""
        while not self._closed.wait(self.TICK_S):
            with self._guard, contextlib.suppress(OSError, ValueError):
                if not (self._users and self._claims and self._frame):
                    continue
                # Closing any other descriptor of the node has dropped this process's locks.
                holders.claim(self._fb.fd, self._offset)
                if self._is_due_back() if os.fstat(self._fb.fd).st_nlink else self._reopen():
                    self._is_taken = False
                    self._paint()

    def set_sleep(self, should_sleep: bool) -> None:
        """While another holder is shown, this takes effect when that one has gone."""
        with self._guard:
            self._should_sleep = should_sleep
            if self._claims and (loans.is_lent(self.device.name)
                                 or holders.top(self._fb.fd, self._offset)):
                self._stamp = None
            else:
                live.set_sleep(self.device, should_sleep)

    def get_brightness(self) -> int:
        return int(live.path(self.device, "brightness").read_text())

    def set_brightness(self, level: int) -> None:
        live.write(self.device, "brightness", level)

    @contextlib.contextmanager
    def notice(self, first: bytes) -> Iterator[Callable[[bytes], None] | None]:
        """Waits for its turn, and shows XRGB8888 pixels over all else, as the DRM master.

        Gives a function that shows more, or None if the panel has a master already.
        """
        from . import card  # only notices need it, and it slows the start

        with self._notice_guard, holders.notice_turn(self._fb.fd), contextlib.ExitStack() as stack:
            try:
                layer = stack.enter_context(card.taken(self.device, first))
            except card.Taken:
                name = live.drm_client(self.device) or "a program with its card open"
                self._warn(f"{name} has {self.device.name}, through DRM")
                yield None
                return

            try:
                self._warn_if_hidden(under_notice=True)
                self._fb.stamp()  # a program that was asleep goes back to sleep afterwards
                with contextlib.suppress(PermissionError):
                    live.set_sleep(self.device, False)
                yield layer.show_pixels
            finally:
                # Closing the card would show black before /dev/fbN is back.
                layer.drop_master()
                self._fb.unblank()
                self._fb.wait()


os.register_at_fork(after_in_child=Screen.after_fork)


class Background(Screen):
    """The dashboard's Screen. It also stands back for a picture that is left in /dev/fbN."""

    LAYER, TICK_S = holders.BACKGROUND, 0.5
    _has_been_taken = False
    _ours = _seen = b""
    _seen_since = 0.0

    def _warn(self, why: str) -> None:
        """Standing back is its job."""

    def _write(self) -> None:
        super()._write()
        self._ours = self._seen = self._frame

    def _is_covered(self) -> bool:
        # Until the console has been hidden, its cursor would count as a new picture.
        self._has_been_taken |= self._is_taken
        shown, now = self._fb.read(), time.monotonic()
        # A program may have drawn the same picture again. A notice stamps the node too.
        stamp, self._stamp = self._stamp, os.fstat(self._fb.fd).st_mtime_ns
        is_redrawn = stamp != self._stamp and not holders.top(self._fb.fd, holders.NOTICE - 1)
        if shown != self._seen or is_redrawn:
            self._seen, self._seen_since = shown, now
        if holders.top(self._fb.fd, self._offset, holders.NOTICE):
            self._has_been_taken = True
            return True
        if shown == self._ours or not self._has_been_taken:
            return False
        self._is_taken = False
        is_dark = not shown.strip(b"\0") or live.is_asleep(self.device)
        return not is_dark and now - self._seen_since < LEFT_PICTURE_S

    def _is_due_back(self) -> bool:
        if self._is_covered():
            self._is_taken = False
            return False
        return not self._is_taken
