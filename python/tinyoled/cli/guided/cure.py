# SPDX-License-Identifier: GPL-2.0-only
"""Turns the findings into the command that stores them, beside what is stored already."""

from __future__ import annotations

import shlex

from ...attach import attached
from ...catalog import setups
from ...catalog.panels import EXTRAS, PANELS
from ...catalog.settings import property_of
from ...errors import UserError
from ...host import devices
from ...host.devices import Device
from ...pi import boot_file, pi_config
from ...pi.config_txt import Config
from .findings import Findings
from .placement import MIRRORS, NUMBERS

# The answers depend on the running values of these, even if config.txt has changed since.
AS_TESTED = ("rotate", "com_wiring", *MIRRORS, *NUMBERS)


def stored(panel: Device, config_name: str | None) -> setups.Setup | None:
    """The panel's set-up, if it is one that `enable` can change."""
    if devices.is_attached(panel.sysfs):
        return next((one for one in attached.stored_setups() if one.device == panel.name), None)
    path = boot_file.usable_config(config_name)
    line = pi_config.line_of(Config(path), panel.name, panel.model) if path else None
    return line.setup if line else None


def command(setup: setups.Setup, found: Findings, config_name: str | None) -> str:
    settings = {**setups.plain(setup), **{name: found.running.get(name) for name in AS_TESTED},
                **found.wanted}
    # The old chip may have had settings that the new one lacks.
    lacking = EXTRAS - set(PANELS[found.model].chip.extras)
    new = setups.checked(found.model, setup.bus, [
        f"{name}={value}" for name, value in settings.items()
        if value is not None and name not in lacking])

    model, *words = new.words()
    commands = [["enable", model, setup.bus, *words]]
    if model != setup.model:
        commands.insert(0, ["disable", setup.device])
    option = [] if config_name is None else [f"--config={config_name}"]
    return " && ".join(shlex.join(["sudo", "tinyoled", *each, *option]) for each in commands)


def by_hand(panel: Device, found: Findings) -> list[str]:
    """Each change, as a parameter and as a property."""
    lines = [f"name it {found.model} (compatible)"] if found.model != panel.model else []
    for name, value in found.changes().items():
        change = f"take out {name}" if value is None else f"give it {name}={value}".rstrip("=")
        lines.append(f"{change} ({property_of(name)})")
    return lines


def instructions(panel: Device, found: Findings, setup: setups.Setup | None,
                 config_name: str | None) -> tuple[str, list[str]]:
    """A sentence, and the lines that it leads up to."""
    changes = by_hand(panel, found)
    why = "`enable` has no line of this panel's to change"
    if setup:
        is_attached = devices.is_attached(panel.sysfs)
        run = "Run this:" if is_attached else "Run this, and reboot:"
        try:
            return (run if changes else "Its parameters stay as they are:",
                    [command(setup, found, None if is_attached else config_name)])
        except UserError as error:
            why = f"`enable` would refuse this panel's line ({error})"
    if not changes:
        return "Its parameters stay as they are.", []
    return f"{why}. Edit its dtoverlay= line or its node, and reboot:", changes
