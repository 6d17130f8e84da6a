# SPDX-License-Identifier: GPL-2.0-only
"""The installer's choice of `dedicated`, where a desktop would take a panel for its screen."""

from __future__ import annotations

import contextlib
import os
from pathlib import Path

from ..catalog.setups import ROLES, Setup
from ..errors import UserError
from ..host import devices
from ..pi import i2c_buses
from ..pi.config_txt import Config
from . import seat

# The administrator's units come before those of packages.
UNITS = (Path("/etc/systemd/system"), Path("/lib/systemd/system"))


def unit(name: str) -> str | None:
    """The unit that this name stands for, unless it is masked."""
    for path in (folder / name for folder in UNITS):
        if os.path.lexists(path):
            return path.resolve().name if path.is_file() else None
    return None


def starts_at_boot() -> bool:
    return unit("default.target") == "graphical.target" and bool(unit("display-manager.service"))


def should_dedicate(setup: Setup, config: Config | None) -> bool:
    """Whether to add `dedicated`. A panel that is already enabled keeps its role."""
    if any(role in setup.settings for role in ROLES):
        return False
    known = {panel.name: seat.is_dedicated(panel) for panel in devices.bound_panels()}
    if config:
        with contextlib.suppress(UserError):  # a bus that config.txt cannot name, such as on USB
            setup = i2c_buses.resolved(setup, config.overlays())
        known |= {panel.setup.device: "dedicated" in panel.setup.settings
                  for panel in config.panels() if not panel.line.dead}
    return known.get(setup.device, starts_at_boot())
