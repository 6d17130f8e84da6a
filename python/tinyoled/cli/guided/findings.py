# SPDX-License-Identifier: GPL-2.0-only
"""What the owner saw, and the parameters that follow from it."""

from __future__ import annotations

from ...catalog import values
from ...catalog.panels import EXTRAS, panel_named
from ...catalog.settings import SETTINGS
from ...checks import running
from ...host import devices
from ...host.devices import Device


class Findings:
    def __init__(self, panel: Device) -> None:
        node = devices.node_of(panel.sysfs)
        given = {name: running.tree_value(node, name) for name in SETTINGS}
        # As the overlay's parameters would have them: a flag's value is "".
        self.running = {name: "" if SETTINGS[name].check is values.flag else value
                        for name, value in given.items() if value}
        self.chip = panel_named(panel.model).chip
        self.model = panel.model  # the name that the panel should have
        self.wanted: dict[str, str | None] = {}  # None is a parameter that it should not have
        self.seen: dict[str, str] = {}  # by step
        self.advice: list[str] = []

    def rename(self, model: str) -> None:
        """Another chip may lack a setting, and means something else by a register's value."""
        self.model, chip = model, panel_named(model).chip
        if chip is not self.chip:
            for name in self.running:
                if SETTINGS[name].check is values.register or name in EXTRAS - set(chip.extras):
                    self.wanted[name] = None

    def want_flag(self, name: str, on: bool) -> None:
        self.wanted[name] = "" if on else None

    def changes(self) -> dict[str, str | None]:
        return {name: value for name, value in self.wanted.items()
                if value != self.running.get(name)}
