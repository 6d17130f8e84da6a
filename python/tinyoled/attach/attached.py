# SPDX-License-Identifier: GPL-2.0-only
"""Enables and disables panels on running I2C adapters, with no overlay and no reboot.

The functions that change something yield what to tell the user.
"""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator, Sequence

from ..catalog import boards, setups
from ..catalog.settings import SETTINGS
from ..catalog.setups import Setup
from ..catalog.values import ADDRESSES
from ..errors import Problem, UserError
from ..host import adapters, devices, files
from ..host.adapters import Adapter
from . import new_device, panels_file
from .new_device import Slot
from .panels_file import PARAMETERS, Entry, PanelsFile


def wiring(setup: Setup) -> list[str]:
    """The parameters that only a device tree can hold."""
    needless = (setup.model, "no_reset", "keep_speed")
    return [name for name in setup.settings
            if name not in (*needless, *PARAMETERS) and not setups.NUMBERED_I2C.fullmatch(name)]


def slots(file: PanelsFile) -> list[tuple[Entry, Slot]]:
    """The stored panels whose adapters are here."""
    return [(entry, Slot(adapter, entry.address)) for adapter in adapters.running()
            for entry in file.entries_on(adapter.identity)]


def check_label(label: str | None, slot: Slot, others: list[Entry]) -> None:
    stored = [entry.setup.label for entry in others]
    running = [panel.label for panel in devices.bound_panels() if panel.name != slot.name]
    if label and label in (*stored, *running):
        raise UserError(f"another panel has the label {label}: choose another, or if this one "
                        f"has moved, run `sudo tinyoled disable {label}` first")


def changes(file: PanelsFile, setup: Setup, slot: Slot) -> tuple[list[Entry], list[Entry]]:
    """The entries to remove from the file, and the entries to add."""
    old = [entry for entry in file.entries
           if entry.address == slot.address and entry.adapter.fits(slot.adapter.identity)]
    # If another adapter has the same serial number, store both by their USB ports.
    kept = [Entry(entry.setup, twin.identity) for twin in adapters.twins(slot.adapter)
            for entry in file.entries_on(twin.identity) if entry in old]
    return old, [*kept, Entry(setup, adapters.to_store(slot.adapter))]


def enable(adapter: Adapter, asked: Setup, only_check: bool) -> Iterator[str]:
    setup = Setup("i2c", {name: value for name, value in asked.settings.items()
                          if name in (asked.model, *PARAMETERS)})
    slot = Slot(adapter, setup.place[1])
    with contextlib.nullcontext() if only_check else files.locked(devices.ATTACHED):
        file = PanelsFile()
        old, new = changes(file, setup, slot)
        slot.check_free()
        check_label(setup.label, slot,
                    [entry for entry in file.entries if entry not in old] + new[:-1])
        slot.check_answers()
        if only_check:
            return

        what = f"{setup.model} as {slot.name}, on {adapter.identity.name}"
        if not new_device.load_driver():
            file.replace(old, new)
            yield f"Enabled {what}. Reboot to start it: the loaded driver is an older one."
            return
        if old == new and slot.runs(setup):
            yield f"{setup.model} is already enabled as {slot.name} in {panels_file.PATH}."
            return
        before = slot.setup()
        try:
            if not slot.runs(setup):
                slot.attach(setup)
            file.replace(old, new)
        except (UserError, OSError) as error:
            slot.detach()
            if before:
                with contextlib.suppress(UserError):
                    slot.attach(before)
            raise UserError(f"{error}. Nothing has changed") from None

    tied = new[-1].adapter.usb and new[-1].adapter.port
    yield (f"Enabled {what}.\nIt runs now, and whenever that adapter appears"
           f"{' in this USB port' if tied else ''}. It is stored in {panels_file.PATH}.")
    if lost := [word for entry in old for word in entry.setup.words_without(setup)
                if word != entry.setup.model]:
        yield setups.removal_notice(lost)


def change(entry: Entry, words: Sequence[str]) -> list[str]:
    """Changes some parameters of a stored panel, and restarts it unless all are live."""
    setup = setups.amended(entry.setup, words)
    if needless := [name for name in setup.settings if name not in (setup.model, *PARAMETERS)]:
        raise UserError(f"a panel in {panels_file.PATH} cannot have {needless[0]}")
    new = Entry(setup, entry.adapter)
    with files.locked(devices.ATTACHED):
        file = PanelsFile()
        for other in (other for other in file.entries if other != entry):
            if (other.address, other.adapter) == (new.address, new.adapter) or (
                    setup.label and other.setup.label == setup.label):
                raise UserError(f"{other.name} has that address or label already")
        running = [slot for each, slot in slots(file) if each == entry and slot.runs(entry.setup)]
        is_live = all(name in SETTINGS and SETTINGS[name].attribute and not word.endswith("=")
                      for word in words for name in [word.partition("=")[0]])
        for slot in running:
            if is_live:
                slot.record(setup)
                continue
            try:
                Slot(slot.adapter, new.address).attach(setup)
            except UserError as error:
                slot.attach(entry.setup)
                raise UserError(f"{error}. Nothing has changed") from None
        file.replace([entry], [new])
        detach_unstored()
    return [f"Changed {panels_file.PATH}."]


def stored_setups() -> list[Setup]:
    """The stored set-ups whose adapters are present, each with its current bus number."""
    return [Setup("i2c", {**entry.setup.settings, f"i2c{slot.adapter.number}": ""})
            for entry, slot in slots(PanelsFile())]


def called(which: str) -> list[Entry]:
    file = PanelsFile()
    by_device = [entry for entry, slot in slots(file) if slot.name == which]
    return by_device or [entry for entry in file.entries
                         if which in (entry.setup.label, entry.setup.model)
                         or boards.is_board(entry.setup, which)]


def absent_entries(file: PanelsFile) -> list[Entry]:
    here = adapters.running()
    return [entry for entry in file.entries
            if not any(entry.adapter.fits(adapter.identity) for adapter in here)]


def listing() -> str:
    file = PanelsFile()
    names = [f"{slot.name} ({entry.setup.model})" for entry, slot in slots(file)]
    names += [f"{entry.name} (on an absent {entry.adapter.name})" for entry in absent_entries(file)]
    return ", ".join(names) or "none"


def detach_unstored() -> None:
    names = [setup.device for setup in stored_setups()]
    for adapter in adapters.running():
        for slot in (Slot(adapter, address) for address in set(ADDRESSES.values())):
            if devices.is_attached(slot.sysfs) and slot.name not in names:
                slot.detach()


def disable(entry: Entry) -> Iterator[str]:
    with files.locked(devices.ATTACHED):
        PanelsFile().replace([entry], [])
        detach_unstored()
    yield f"Disabled {entry.setup.model} on {entry.adapter.name}."


def disable_all() -> Iterator[str]:
    """Removes the file, whatever it holds."""
    if os.path.lexists(panels_file.PATH):
        with files.locked(devices.ATTACHED):
            panels_file.remove()
            detach_unstored()
        yield f"Disabled every panel in {panels_file.PATH}."


def absent(entry: Entry) -> Problem:
    what = f"{entry.setup.model} is enabled on {entry.adapter.name}, which is not there."
    alike = [f"i2c{adapter.number}" for adapter in adapters.running()
             if adapter.identity.name == entry.adapter.name]
    moved = (f" That name, with another port or serial number, is on {' and '.join(alike)}: "
             "to use that adapter, enable the panel again." if alike else "")
    return Problem(what,
                   f"Plug it in, or forget it with `sudo tinyoled disable {entry.name}`.{moved}")


def problems() -> list[Problem]:
    """Why each stored panel is not running with its stored parameters."""
    file = PanelsFile()
    found = [Problem(f"{mistake[0].upper()}{mistake[1:]}.", "Correct or remove that line.")
             for mistake in file.mistakes]
    found += map(absent, absent_entries(file))
    return found + [
        Problem(f"{entry.setup.model} does not run as {slot.name} in the way that "
                f"{panels_file.PATH} has it.",
                "Run `sudo tinyoled attach`, which starts it or says why not.")
        for entry, slot in slots(file) if not slot.runs(entry.setup)]


def attach_stored(adapter: str | None) -> None:
    """Starts the stored panels of one adapter, or of all. A failure does not stop the others."""
    with files.locked(devices.ATTACHED):
        file = PanelsFile()
        failures = file.mistakes
        if adapter is None:
            detach_unstored()
        for entry, slot in slots(file):
            if adapter not in (None, slot.adapter.sysfs.name):
                continue
            try:
                if not new_device.load_driver():
                    raise UserError("the loaded driver is an older one: reboot")
                if not slot.runs(entry.setup):
                    slot.attach(entry.setup)
            except (UserError, OSError) as error:
                failures.append(str(error))
    if failures:
        raise UserError("; ".join(failures))
