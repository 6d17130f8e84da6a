# SPDX-License-Identifier: GPL-2.0-only
"""A running panel's attributes in sysfs: its live settings, its power, and its console."""

from __future__ import annotations

import contextlib
import os
from pathlib import Path

from ..host import files
from ..host.devices import Device

POWER_ON, POWER_OFF = 0, 4  # <linux/backlight.h>


def path(panel: Device, name: str) -> Path:
    is_backlight = name in ("brightness", "bl_power")
    return panel.sysfs / (f"backlight/{panel.name}/{name}" if is_backlight else name)


def read(panel: Device, name: str) -> str:
    """Empty if the chip or the loaded driver has no such attribute."""
    return files.text(path(panel, name))


def write(panel: Device, name: str, value: int | str) -> None:
    with open(files.opened(path(panel, name), os.O_WRONLY), "w") as file:
        file.write(str(value))


def hide_console(panel: Device) -> bool:
    """False if udev has not given the group video this attribute. Drawing still works then."""
    with contextlib.suppress(PermissionError, FileNotFoundError):
        write(panel, "hide_console", 1)
        return True
    return False


def set_sleep(panel: Device, should_sleep: bool) -> None:
    write(panel, "bl_power", POWER_OFF if should_sleep else POWER_ON)


def is_off(panel: Device) -> bool:
    return read(panel, "off") == "1"


def is_asleep(panel: Device) -> bool:
    return read(panel, "bl_power") not in ("", str(POWER_ON))


def is_blanked(panel: Device) -> bool:
    return any(files.text(dpms) == "Off" for dpms in panel.sysfs.glob("drm/card*/card*-*/dpms"))


def drm_client(panel: Device) -> str:
    """The name of the program whose own buffer is shown instead of /dev/fbN, if there is one."""
    return "".join(filter(str.isprintable, read(panel, "drm_client")))
