# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's text console: the framebuffer that it is on, and its font."""

from __future__ import annotations

import contextlib
import fcntl
import os
import shutil
import struct
import subprocess
from collections.abc import Iterator
from pathlib import Path

from ..errors import UserError
from ..host import files
from . import font
from .seat import CLASSES

FBIOGET_CON2FBMAP, FBIOPUT_CON2FBMAP, FBIOBLANK = 0x460F, 0x4610, 0x4611
KDGETMODE, KDFONTOP = 0x4B3B, 0x4B72
FB_BLANK_UNBLANK, KD_TEXT, KD_FONT_OP_SET_DEFAULT = 0, 0, 2
CON2FBMAP, FONT_OP = struct.Struct("Ii"), struct.Struct("5IP")
CONSOLES = range(1, 64)


@contextlib.contextmanager
def opened(node: str) -> Iterator[int]:
    descriptor = os.open(f"/dev/{node}", os.O_RDWR | os.O_NOCTTY)
    try:
        yield descriptor
    finally:
        os.close(descriptor)


def bind_switch() -> Path | None:
    for driver in CLASSES.glob("vtconsole/vtcon*"):
        if "frame buffer" in files.text(driver / "name"):
            return driver / "bind"
    return None


def current() -> str | None:
    """The framebuffer that has the console."""
    for fb in CLASSES.glob("graphics/fb[0-9]*"):
        # Opening waits for any framebuffer that is still being registered.
        with contextlib.suppress(OSError), opened(fb.name) as descriptor:
            _, number = CON2FBMAP.unpack(
                fcntl.ioctl(descriptor, FBIOGET_CON2FBMAP, CON2FBMAP.pack(CONSOLES[0], 0)))
            switch = bind_switch()
            return f"fb{number}" if number >= 0 and switch and files.text(switch) == "1" else None
    return None


def map_consoles(fb: str) -> None:
    with opened(fb) as descriptor:
        for console in CONSOLES:
            fcntl.ioctl(descriptor, FBIOPUT_CON2FBMAP, CON2FBMAP.pack(console, int(fb[2:])))


def move_to(fb: str) -> None:
    """Leaves the console with the font, rotation and size that the kernel chooses for `fb`."""
    # Mapping alone keeps the old font, rotation and size. It comes first so that the kernel does
    # not take the console back when a framebuffer with the old number appears.
    map_consoles(fb)
    switch = bind_switch()
    if switch:
        # Unbinding clears the map, so that mapping binds afresh. The console must not stay
        # bound through sysfs: fbcon does not record that, and oopses once the framebuffer goes.
        switch.write_text("1")
        switch.write_text("0")
        map_consoles(fb)


def rotation() -> str:
    return files.text(CLASSES / "graphics/fbcon/rotate")


def rotate(quarters: str) -> None:
    """Rotates every terminal, and gives each the rows and columns that then fit."""
    (CLASSES / "graphics/fbcon/rotate_all").write_text(quarters)


def unbind() -> None:
    switch = bind_switch()
    if switch:
        switch.write_text("0")


def wipe(fb: str) -> None:
    """Erases the text and cursor that the console left, and undoes its blanking."""
    node = CLASSES / "graphics" / fb
    rows = int((node / "virtual_size").read_text().split(",")[1])
    with opened(fb) as descriptor:
        os.write(descriptor, bytes(rows * int((node / "stride").read_text())))
        fcntl.ioctl(descriptor, FBIOBLANK, FB_BLANK_UNBLANK)


def text_terminals() -> list[str]:
    """The allocated terminals in text mode. New terminals copy the active one's font."""
    def shows_text(tty: str) -> bool:
        with opened(tty) as descriptor:
            return fcntl.ioctl(descriptor, KDGETMODE, bytes(4)) == struct.pack("i", KD_TEXT)

    return [f"tty{number}" for number in CONSOLES
            if (CLASSES / f"vc/vcs{number}").exists() and shows_text(f"tty{number}")]


def has_setfont() -> bool:
    return shutil.which("setfont") is not None


def has_small_font() -> bool:
    return font.SPLEEN.exists() and has_setfont()


def setfont(tty: str, *arguments: str | Path) -> None:
    result = subprocess.run(["setfont", "-C", f"/dev/{tty}", *arguments], text=True,
                            stdin=subprocess.DEVNULL, capture_output=True)
    if result.returncode:
        raise UserError(f"setfont failed on {tty}: {' '.join(result.stderr.split())}")


def save_font(path: Path) -> None:
    for tty in text_terminals()[:1]:
        setfont(tty, "-O", path)


def load_font(path: Path) -> None:
    # While it is rotated, fbcon would read the new font's cursor from its copy of the old one.
    quarters = rotation()
    rotate("0")
    try:
        for tty in text_terminals():
            setfont(tty, path)
    finally:
        rotate(quarters)


def load_default_font() -> None:
    """The kernel's choice for a screen of this size, whatever `fbcon=font:` says."""
    for tty in text_terminals():
        with opened(tty) as descriptor:
            fcntl.ioctl(descriptor, KDFONTOP, FONT_OP.pack(KD_FONT_OP_SET_DEFAULT, 0, 0, 0, 0, 0))
