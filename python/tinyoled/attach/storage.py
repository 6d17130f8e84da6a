# SPDX-License-Identifier: GPL-2.0-only
"""Chooses where a panel is stored: in config.txt, or in /etc/tinyoled/panels."""

from __future__ import annotations

import contextlib
import shlex
from collections.abc import Iterator, Sequence
from pathlib import Path

from ..catalog import boards, setups
from ..errors import UserError
from ..host import adapters, tree
from ..host.adapters import Adapter
from ..pi import boot_file, pi_config
from ..pi.config_txt import Config
from . import attached, panels_file
from .board_overlay import PIN_ON_CONTROLLER


def header_adapter() -> Adapter | None:
    """The adapter on a Pi's pins 3 and 5, which has no fixed number in an upstream tree."""
    node = tree.labelled("i2c1") if tree.is_pi() else None
    return next((each for each in adapters.running() if node and each.node == node), None)


def needs_overlay(words: Sequence[str], what: str) -> UserError:
    if not tree.exists():
        return UserError(f"{what} needs a device tree. This machine has none, and "
                         f"{boot_file.why_no_config()}: use a panel on an I2C adapter")
    command = shlex.join(["tinyoled", "overlay", *words])
    return UserError(f"{what} needs an overlay, and {boot_file.why_no_config()}. "
                     "Install with no panel; "
                     f"then `{command}` makes an overlay, and says where it goes")


def check_attachable(adapter: Adapter, setup: setups.Setup, words: Sequence[str]) -> None:
    if not (wiring := attached.wiring(setup)):
        return
    if adapter.node:
        raise needs_overlay(words, wiring[0])
    cure = {"speed": "its own driver sets its clock, so leave speed out",
            "reset_pin": "tie RES high, and give no_reset"}.get(wiring[0], "leave it out")
    raise UserError(f"{wiring[0]} needs a device tree, and none describes {adapter}: {cure}")


def named_number(setup: setups.Setup) -> int | None:
    """The number of the I2C bus, if the user gave one."""
    named = setups.NUMBERED_I2C.fullmatch(setup.port)
    return int(named[1]) if named and setup.port in setup.settings else None


def adapter_without_config(setup: setups.Setup, words: Sequence[str]) -> Adapter:
    number = named_number(setup)
    adapter = header_adapter() if number is None else adapters.numbered(number)

    if boot_file.lacks_boot_partition() and (not adapter or adapter.node):
        raise UserError(f"{boot_file.why_no_config()}: mount the boot partition")
    if setup.bus != "i2c":
        raise needs_overlay(words, "SPI" if setup.bus == "spi" else "a parallel bus")
    if not adapter:
        what = (f"{boot_file.why_no_config()}, so name the panel's bus, as in i2c7"
                if number is None
                else f"{setup.port} is not running")
        more = ". `tinyoled overlay` can turn on a bus that is off" if tree.exists() else ""
        raise UserError(f"{what}. The running I2C buses: {adapters.listing()}{more}")
    return adapter


def enable(words: Sequence[str], config_name: str | None, only_check: bool) -> Iterator[str]:
    """Takes the words of `tinyoled enable`, and yields what to tell the user."""
    path = boot_file.usable_config(config_name)
    if not path and any(map(PIN_ON_CONTROLLER.fullmatch, words[1:])):
        raise needs_overlay(words, "a pin")
    setup = boards.setup_of(words[0], words[1:])

    if path:
        # Off a Pi, config.txt belongs to an image, so the running buses say nothing about it.
        number = named_number(setup) if config_name is None and tree.is_pi() else None
        adapter = None if number is None else adapters.numbered(number)
        if not adapter or adapter.node:
            return pi_config.enable(path, setup, only_check)
    else:
        adapter = adapter_without_config(setup, words)
    check_attachable(adapter, setup, words)
    return attached.enable(adapter, setup, only_check)


def change(which: str | None, words: Sequence[str],
           config_name: str | None) -> tuple[list[str], list[str]]:
    """Changes some of one panel's stored parameters. Returns its devices, and what to say."""
    path = boot_file.usable_config(config_name)
    lines = [panel.setup for panel in (Config(path).panels() if path else ())
             if not panel.line.dead and pi_config.is_called(panel.setup, which)]
    file = panels_file.PanelsFile()
    entries = [] if config_name else file.entries if which is None else attached.called(which)
    names = [setup.device for setup in lines] + [entry.name for entry in entries]
    if len(names) > 1:
        raise UserError(f"{len(names)} panels are stored: give --panel one of {', '.join(names)}")
    if entries:
        return ([slot.name for entry, slot in attached.slots(file) if entry in entries],
                attached.change(entries[0], words))
    if not path or not lines:
        raise UserError(f"no panel{f' called {which!r}' if which else ''} is stored in config.txt "
                        f"or {panels_file.PATH}: `tinyoled enable` adds one")
    return names, pi_config.change(path, lines[0], words)


def is_in_config(path: Path | None, which: str) -> bool:
    with contextlib.suppress(UserError):
        return any(pi_config.is_called(panel.setup, which)
                   for panel in (Config(path).panels() if path else ()))
    return False


def disable(which: str | None, config_name: str | None) -> Iterator[str]:
    """Disables one panel, or all. Yields what to tell the user."""
    said = list(attached.disable_all()) if config_name is None and which is None else []
    yield from said
    chosen = attached.called(which) if config_name is None and which is not None else []
    path = boot_file.locate(config_name)
    if len(chosen) > 1 or chosen and which and is_in_config(path, which):
        raise UserError(f"several panels are called {which!r}: name one by its device or "
                        f"label, or take its line out of {panels_file.PATH}. That has "
                        f"{attached.listing()}")
    if chosen:
        yield from attached.disable(chosen[0])
    elif path:
        yield from pi_config.disable(path, which)
    elif which is not None:
        raise UserError(f"no panel is called {which!r}: there is no config.txt, and "
                        f"{panels_file.PATH} has {attached.listing()}")
    elif not said:
        yield "No panel is enabled."
