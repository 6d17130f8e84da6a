# SPDX-License-Identifier: GPL-2.0-only
"""Finds config.txt, and replaces it so that a crash leaves the old file or the new."""

from __future__ import annotations

import stat
from pathlib import Path

from ..errors import UserError
from ..host import files, tree

# Where both exist, the second is a stub that says so.
PLACES = (Path("/boot/firmware/config.txt"), Path("/boot/config.txt"))
STUB_SAYS = b"has moved to /boot/firmware/config.txt"
BACKUP_SUFFIX = ".tinyoled-backup"
LARGEST = 1 << 20

# The heading of the config.txt that Debian's raspi-firmware writes anew for each kernel.
DEBIANS_HEADING = b"It is automatically generated"


def locate(given: str | None) -> Path | None:
    """The file that the firmware reads, or None on a machine that has none."""
    paths = [Path(given)] if given is not None else [path for path in PLACES if path.exists()]
    if not paths:
        return None
    path, data = paths[0], read(paths[0])
    if STUB_SAYS in data and b"=" not in data:
        raise UserError(f"{path} is a stub: the firmware reads {PLACES[0]}. "
                        "If that is missing, mount the boot partition")
    return path


def read(path: Path) -> bytes:
    if not stat.S_ISREG(path.stat().st_mode):
        raise UserError(f"{path} is not a plain file")
    with path.open("rb") as file:
        data = file.read(LARGEST + 1)
    if len(data) > LARGEST:
        raise UserError(f"{path} is too large to be a config.txt")
    if b"\0" in data:
        raise UserError(f"{path} has NUL bytes, so it is UTF-16 or damaged: save it as UTF-8")
    if b"\r" in data.rstrip(b"\r") and b"\n" not in data:
        raise UserError(f"{path} ends its lines with CR alone: save it with LF or CRLF")
    return data


def replace(path: Path, data: bytes) -> Path:
    """Returns the backup, which holds the file as it was. A symbolic link stays one."""
    path = path.resolve()
    backup = Path(f"{path}{BACKUP_SUFFIX}")
    if not path.exists():  # Volumio includes userconfig.txt before there is one
        path.touch()
    old = read(path)
    try:
        files.replace({backup: old, path: data}, like=path)
    except UserError as error:
        fate = "It is unchanged" if read(path) == old else f"Compare it with {backup}"
        raise UserError(f"{error}. {fate}") from None
    return backup


def is_rewritten(config: Path) -> bool:
    return DEBIANS_HEADING in read(config)


def usable_config(given: str | None) -> Path | None:
    """The named config.txt; or this machine's, if our overlays fit and edits to it persist."""
    if given is not None:
        return locate(given)
    if tree.is_upstream_pi():
        return None
    path = locate(None)
    if not path or is_rewritten(path):
        return None
    # Other boards may have a config.txt too. bcm27*.dtb marks a Pi's image being built on one.
    is_other_boards = tree.exists() and not tree.is_pi() and not any(path.parent.glob("bcm27*.dtb"))
    return None if is_other_boards else path


def lacks_boot_partition() -> bool:
    return tree.is_pi() and not tree.is_upstream_pi() and not locate(None)


def why_no_config() -> str:
    """Why usable_config() found nothing, as part of a message."""
    if tree.is_upstream_pi():
        return ("this Pi boots an upstream device tree, as with Debian's own kernel, which the "
                "overlays for config.txt do not fit")
    if not (path := locate(None)):
        return "there is no config.txt in /boot/firmware or /boot"
    if is_rewritten(path):
        return f"raspi-firmware writes {path} anew for each kernel"
    return "this is not a Raspberry Pi"
