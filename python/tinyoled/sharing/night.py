# SPDX-License-Identifier: GPL-2.0-only
"""`tinyoled off`, which also holds for a panel that is lent or unplugged meanwhile."""

from __future__ import annotations

import contextlib
import shutil
from pathlib import Path

from ..errors import UserError
from ..host import devices
from ..host.devices import Device
from . import live, loans

# Has an empty folder for each panel that is off.
# Not files, since the group video writes here, and root must follow no link.
MARKS = Path("/run/tinyoled/off")


def mark(name: str, off: bool) -> None:
    with contextlib.suppress(FileExistsError, FileNotFoundError):
        (MARKS / name).mkdir() if off else (MARKS / name).rmdir()


def switch(which: str | None, off: bool) -> None:
    absent = {path.name for folder in (MARKS, loans.FOLDER) for path in folder.glob("*[0-9]*")
              if which in (None, path.name)}
    panels = [panel for panel in devices.bound_panels() if which in (None, panel.name)]
    for panel in panels if panels or absent else [devices.find(which)]:
        if not live.path(panel, "off").exists():
            raise UserError("the loaded driver is from before the upgrade: reboot first")
        live.write(panel, "off", int(off))
        mark(panel.name, off)
    for name in absent:
        mark(name, off)


def resume(panel: Device, group: str) -> None:
    """For a panel that has just been bound."""
    MARKS.mkdir(parents=True, exist_ok=True)
    shutil.chown(MARKS, group=group)
    MARKS.chmod(0o775)
    if (MARKS / panel.name).exists():
        live.write(panel, "off", 1)
