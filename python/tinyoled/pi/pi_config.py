# SPDX-License-Identifier: GPL-2.0-only
"""Enables and disables panels in a Raspberry Pi's config.txt, and yields what to tell the user."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from ..catalog import boards, setups
from ..errors import UserError
from ..host import files
from . import boot_file, bus_pins, clashes, config_edit, i2c_buses
from .config_txt import FILE_IS_OURS, Config, Overlay


def save(config: Config) -> Iterator[str]:
    for file in config.changed():
        backup = boot_file.replace(file.path, file.render())
        yield f"Changed {file.path}; the old one is {backup}."


def fitted(setup: setups.Setup, config: Config, same: Overlay | None) -> setups.Setup:
    """Adds no_miso or keep_speed where the wiring or the rest of config.txt calls for it."""
    if setup.controller == "spi0" and "no_miso" not in setup.settings:
        stock_lines = [other for other in config.overlays() if not other.is_ours]
        if bus_pins.bus_pins("spi0", stock_lines).get("MISO") in setup.pins.values():
            return setup.changed([], {"no_miso": ""})
    if setup.bus != "i2c":
        return setup
    if "i2c-path" in setup.settings and "speed" in setup.settings:
        raise UserError("speed cannot be set through i2c-path: give the rate to the line that "
                        "sets that bus up, as in dtparam=i2c_arm_baudrate= or i2c_gpio_delay_us=")
    if setup.sets_clock and "speed" not in setup.settings:
        if any(rate.is_chosen for rate in i2c_buses.rates(config, setup.port, same)):
            return setup.changed([], {"keep_speed": ""})
    return setup


def note_rate(config: Config, setup: setups.Setup) -> Iterator[str]:
    rates = i2c_buses.rates(config, setup.controller)
    if len({rate.hz for rate in rates}) > 1:
        yield (f"Several lines give {setup.controller} a rate. The last one counts for all: "
               f"{rates[-1].hz} Hz, from {rates[-1].line}.")
    elif rates and not setup.sets_clock:
        yield (f"{setup.controller} keeps the rate of {rates[-1].hz} Hz, from {rates[-1].line}. "
               f"The panel itself is good for {setups.DEFAULT_I2C_HZ}.")
    elif setup.controller == "i2c1" and not setup.sets_clock:
        yield ("i2c1 keeps its usual 100000 Hz. If all its devices can go faster, add the line "
               f"dtparam=i2c_arm_baudrate={setups.DEFAULT_I2C_HZ}.")


def line_of(config: Config, device: str, model: str) -> Overlay | None:
    """The panel's line that enable() would change."""
    return next((panel for panel in config.panels() if not panel.line.filters
                 and (panel.setup.device, panel.setup.model) == (device, model)), None)


def enable(path: Path, setup: setups.Setup, only_check: bool) -> Iterator[str]:
    with files.folder_locked(path):
        config = Config(path)
        setup = i2c_buses.resolved(setup, config.overlays())
        same = line_of(config, setup.device, setup.model)
        setup = fitted(setup, config, same)
        dropped = same.setup.words_without(setup) if same else []

        if same and (same.line.file is not config.main or config.home() is config.main):
            line = config_edit.change(same, setup)
        else:
            if same:  # move it out of config.txt, which the image's next update overwrites
                config_edit.remove(config, same)
            line = config_edit.add(config, setup)

        clashes.check(config, line)
        if only_check:
            return

        if config.changed():
            yield from save(config)
            yield f"Enabled {setup.model} as {setup.device}. Reboot to start it."
        else:
            yield f"{setup.model} is already enabled as {setup.device} in {path}."
        if dropped:
            yield setups.removal_notice(dropped)
        for other in config.panels():
            if other.line is not line and not other.line.dead:
                yield (f"{other.setup.model} stays enabled as {other.setup.device}. If that is "
                       f"gone, run `sudo tinyoled disable {other.setup.device}`.")
        if setup.bus == "i2c":
            yield from note_rate(Config(path), setup)


def is_called(setup: setups.Setup, which: str | None) -> bool:
    return (which is None or which in (setup.device, setup.label, setup.model)
            or boards.is_board(setup, which))


def change(path: Path, old: setups.Setup, words: Sequence[str]) -> list[str]:
    """Changes some parameters of a panel's line. Returns what to tell the user."""
    with files.folder_locked(path):
        config = Config(path)
        lines = [panel for panel in config.panels() if panel.setup == old and not panel.line.dead]
        if len(lines) != 1:
            raise UserError(f"{len(lines)} lines of {path} have {old.device}: edit it by hand")
        setup = i2c_buses.resolved(setups.amended(old, words), config.overlays())
        setup = fitted(setup, config, lines[0])
        line = config_edit.change(lines[0], setup)
        clashes.check(config, line, lambda other: other.filters in ((), line.filters))
        return list(save(config))


def remove_leftovers(config: Config) -> None:
    """Once the last panel has gone: the backups, and an included file that we created."""
    for path, file in config.files.items():
        Path(f"{path}{boot_file.BACKUP_SUFFIX}").unlink(missing_ok=True)
        if file.render().strip() == FILE_IS_OURS:
            path.unlink()


def disable(path: Path, which: str | None) -> Iterator[str]:
    with files.folder_locked(path):
        config = Config(path)
        enabled = [panel.setup for panel in config.panels()]
        chosen = [setup for setup in enabled if is_called(setup, which)]
        if which is not None and len({setup.device for setup in chosen}) != 1:
            names = ", ".join(f"{setup.device} ({setup.model})" for setup in chosen or enabled)
            raise UserError(f"{'several panels are' if chosen else 'no panel is'} called "
                            f"{which!r} in {path}: it has {names or 'none'}")

        # Each removal changes the scopes, so they are read afresh.
        while left := [panel for panel in config.panels() if is_called(panel.setup, which)]:
            config_edit.remove(config, left[-1])
        config_edit.drop_idle_filter_ends(config)
        said = list(save(config))
        if config.panels():
            yield from said
        else:
            remove_leftovers(config)
    for setup in chosen:
        yield (f"Disabled {setup.model} at {setup.device}, from the next boot. "
               f"It was tinyoled-{','.join([setup.bus, *setup.words()])}.")
    if not chosen:
        yield f"No panel is enabled in {path}."
