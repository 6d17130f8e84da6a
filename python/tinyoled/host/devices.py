# SPDX-License-Identifier: GPL-2.0-only
"""The panels that the running kernel knows, as sysfs shows them."""

from __future__ import annotations

import os
from pathlib import Path
from typing import NamedTuple

from ..errors import NoPanelError, SeveralPanelsError
from . import files, tree
from .files import strings
from .tree import VENDOR

# sysfs does not show a software node's properties, so a copy is kept here, in device-tree form.
ATTACHED = Path("/run/tinyoled/attached")
# The kernel's bus for each of ours.
BUSES = {"i2c": "i2c", "spi": "spi", "parallel": "platform"}


# Not a dataclass, whose import would be a third of the time that udev waits for the command.
class Device(NamedTuple):
    name: str  # on its bus: "1-003c", "spi0.0", "oled-dc24"
    bus: str  # one of BUSES
    sysfs: Path
    model: str
    label: str | None
    role: str | None  # "primary" or "dedicated"
    fb: str | None  # "fb1"
    card: str | None  # "card1"

    def needed_fb(self) -> str:
        if not self.fb:
            raise NoPanelError(f"{self.name} has no framebuffer: fbdev emulation is off")
        return self.fb

    def wake(self) -> None:
        """Powers the panel up, since a program may have left it asleep."""
        (self.sysfs / "backlight" / self.name / "bl_power").write_text("0")

    def hides_console(self) -> bool:
        return strings(self.sysfs / "hide_console") == ["1"]


def driver_of(sysfs: Path) -> str | None:
    link = sysfs / "driver"
    return os.path.basename(os.readlink(link)) if link.is_symlink() else None


def is_attached(sysfs: Path) -> bool:
    """Whether tinyoled created this device through new_device. A record alone may be stale."""
    return (sysfs / "software_node").exists() and (ATTACHED / sysfs.name).exists()


def node_of(sysfs: Path) -> Path:
    """The folder with a device's properties, which need not exist."""
    return ATTACHED / sysfs.name if is_attached(sysfs) else tree.of_sysfs(sysfs)


def depth_of(panel: Device) -> int:
    """Bits per pixel of the glass. Inferred if an older driver has no `depth` attribute."""
    told = strings(panel.sysfs / "depth")
    return int(told[0]) if told else 1 if (panel.sysfs / "threshold").exists() else 4


def rotation_of(panel: Device) -> int:
    """In degrees, counter-clockwise."""
    return sum(tree.cells(node_of(panel.sysfs) / "rotation"))


def bus_devices() -> list[Path]:
    return [path for bus in BUSES.values()
            for path in sorted(files.SYS.glob(f"bus/{bus}/devices/*"))]


def describe(sysfs: Path) -> Device:
    """The panel at one of the paths from bus_devices()."""
    def child(pattern: str) -> str | None:
        return next((path.name for path in sorted(sysfs.glob(pattern))), None)

    node = node_of(sysfs)
    # A device made through new_device has no compatible, and goes by its name on the bus.
    model = tree.model_of(node) or "".join(strings(sysfs / "modalias")).partition(":")[2]
    label = "".join(strings(node / "label")[:1]) or None
    bus = next(ours for ours, kernels in BUSES.items() if kernels == sysfs.parts[-3])
    role = next((role for role in ("dedicated", "primary")
                 if (node / f"{VENDOR}{role}").exists()), None)
    return Device(sysfs.name, bus, sysfs, model, label, role,
                  child("graphics/fb*"), child("drm/card*"))


def bound_panels() -> list[Device]:
    ours = [f"tinyoled-{bus}" for bus in BUSES]
    return [describe(path) for path in bus_devices() if driver_of(path) in ours]


def find(which: str | None) -> Device:
    """The panel with this bus name, label, model or framebuffer. None means the only one."""
    panels = bound_panels()
    if not panels:
        raise NoPanelError("no panel is running: `tinyoled status` says why")

    found = [panel for panel in panels if which is None
             or which in (panel.name, panel.label, panel.model, panel.fb, f"/dev/{panel.fb}")]
    if len(found) == 1:
        return found[0]
    names = ", ".join(panel.name + (f" ({panel.label})" if panel.label else "")
                      for panel in found or panels)
    if found:
        raise SeveralPanelsError(f"there are {len(found)} panels: name one of {names}")
    raise NoPanelError(f"no running panel is called {which!r}: name one of {names}")
