# SPDX-License-Identifier: GPL-2.0-only
"""Follows a panel from the module to the chip, and names the first thing that is wrong."""

from __future__ import annotations

import re
from pathlib import Path

from ..attach import attached
from ..catalog import setups
from ..errors import Problem, UserError
from ..host import adapters, devices, files, kernel, tree
from ..host.devices import Device, driver_of
from ..host.kernel import PROBE_ERROR
from ..pi import boot_file, boot_partition, clashes
from ..pi.config_txt import LINE_LIMIT, Config, Overlay

OTHER_OLED_DRIVERS = re.compile(r"ssd13\w\w|sh110\d", re.I)


def other_oled_driver() -> Problem | None:
    for sysfs in devices.bus_devices():
        if OTHER_OLED_DRIVERS.search(driver_of(sysfs) or ""):
            return taken(sysfs)
    return None


def taken(sysfs: Path) -> Problem:
    owner = driver_of(sysfs)
    what = (f"Another driver, {owner}, is bound to {sysfs.name}." if owner
            else f"Another device already occupies {sysfs.name}.")
    return Problem(what, "Take its overlay out of config.txt, enable the panel with "
                         "`sudo tinyoled enable`, and reboot.")


def partly_lost(panel: Overlay) -> Problem | None:
    """Finds a truncated line or an unknown parameter, which the firmware silently ignores."""
    for line in (panel.line, *panel.params):
        if len(line.raw.partition(b"#")[0].rstrip()) > LINE_LIMIT:
            return Problem(f"The firmware cuts {line} at {LINE_LIMIT} characters.",
                           "Write it again with `sudo tinyoled enable`, and reboot.")
    for word in panel.line.words[1:]:
        if not panel.takes(word):
            return Problem(f"{panel.name} has no parameter {word.partition('=')[0]!r}, "
                           f"which {panel.line} gives it.",
                           "`tinyoled list` has the panels' names, and `tinyoled enable --help` "
                           "the other parameters. Correct the line, and reboot.")
    return None


def overlay_not_loaded(config: Config, panel: Overlay) -> Problem:
    """For a panel that is in config.txt, and not in the device tree."""
    setup, line = panel.setup, panel.line
    what = f"The overlay on {line} is not loaded"
    try:
        setups.checked(setup.model, setup.bus,
                       [word for word in setup.words() if word.partition("=")[0] != setup.model])
        clashes.check(config, line, lambda other: other.filters in ((), line.filters))
    except UserError as error:
        return Problem(f"{what}: {error}.", "Fix that, and reboot.")

    for copy in boot_partition.overlay_paths(config, f"{panel.name}.dtbo"):
        if not copy.is_file():
            return Problem(f"{what}: {copy} is missing.",
                           "Run scripts/install again or reinstall the package, and reboot.")
    if not line.dead and line.file.path.stat().st_mtime > kernel.boot_time():
        return Problem(f"{what}: the file has changed since the boot.", "Reboot.")
    if line.filters:
        return Problem(f"{what}: it stands under {line.filters[-1]}.",
                       "Unless that filter matches this Pi, move it under [all], and reboot.")
    has_bus = ("" if setup.bus == "parallel"
               else f"See that this Pi has {setup.controller or setup.port}. ")
    return Problem(f"{what}: the firmware refused it.",
                   f"{has_bus}For the firmware's reason, add dtdebug=1 to config.txt, reboot, "
                   "and run `sudo vclog --msg`.")


def without_device(node: Path) -> Problem:
    """For a node of which the kernel made no device."""
    if (node / "data-gpios").exists():
        return Problem(f"The kernel made no device of the parallel panel {node.name}.",
                       "Put its node in the root of the device tree, and reboot.")
    for sysfs in devices.bus_devices():
        other = tree.of_sysfs(sysfs)
        if other.parent == node.parent and tree.cells(other / "reg") == tree.cells(node / "reg"):
            return taken(sysfs)

    bus = tree.path_of(node.parent)
    if not tree.is_enabled(node.parent):
        return Problem(f"The bus {bus} is off.",
                       "Take out what turns it off in config.txt (dtparam=i2c_arm=off, "
                       "dtparam=spi=off), or add the bus's own overlay, and reboot.")
    controllers = [*devices.bus_devices(), *files.SYS.glob("class/spi_master/*")]
    if node.parent not in map(tree.of_sysfs, controllers):
        return Problem(f"The bus {bus} is off: its controller's driver has not started.",
                       "Look in `sudo dmesg` for a pin that two overlays claim, and in "
                       "/etc/modprobe.d for a blacklisted bus driver.")
    return Problem(f"The bus {bus} refused the address or chip select of {node.name}.",
                   "`sudo dmesg` says why. A chip select may need its bus's overlay, "
                   "such as dtoverlay=spi1-3cs.")


def not_running(node: Path) -> Problem:
    sysfs = next((path for path in devices.bus_devices() if tree.of_sysfs(path) == node), None)
    if not sysfs:
        return without_device(node)
    if driver_of(sysfs):
        return taken(sysfs)
    bus = devices.describe(sysfs).bus
    if not kernel.is_loaded(bus):
        return Problem(f"The module tinyoled-{bus} is not loaded, so {sysfs.name} has no driver.",
                       f"Run `sudo modprobe tinyoled-{bus}`, and see that /etc/modprobe.d "
                       "does not blacklist it.")
    # A panel that ran before it was unbound may have logged other things.
    if said := [line for line in kernel.log(sysfs.name) if line.startswith(PROBE_ERROR)]:
        return Problem(f"The driver refused {sysfs.name}: {said[-1]}.",
                       "Fix that, and reboot.")
    return Problem(f"The driver is not bound to {sysfs.name}.",
                   "`sudo dmesg | grep tinyoled` may say why. It may have been unbound, or be "
                   "waiting for a pin or a supply.")


def nothing_enabled(config: Config | None) -> Problem:
    if config:
        return Problem(f"No overlay is loaded: {config.main.path} enables no panel.",
                       "Run `sudo tinyoled enable` with a name from `tinyoled list`, and reboot.")
    why = f"No panel is enabled, and {boot_file.why_no_config()}."
    if boot_file.lacks_boot_partition():
        return Problem(why, "Mount the boot partition.")
    other = " `tinyoled overlay` is for SPI, pins and buses that are off." if tree.exists() else ""
    return Problem(why, f"Run `sudo tinyoled enable PANEL i2c i2cN`.{other} "
                        f"The running I2C buses: {adapters.listing()}.")


def not_started(running: list[Device], config_name: str | None) -> list[Problem]:
    """Why each enabled panel is not running, or that no panel is enabled."""
    if not running and (problem := kernel.missing_module()):
        return [problem]

    nodes = tree.panel_nodes()
    bound = [tree.of_sysfs(panel.sysfs) for panel in running]
    problems = [not_running(node) for node in nodes if node not in bound]
    stored = attached.problems()

    path = boot_file.usable_config(config_name)
    config = Config(path) if path else None
    panels = config.panels() if config else []
    if lost := [problem for panel in panels
                if not panel.line.dead and (problem := partly_lost(panel))]:
        return stored + problems + lost
    if nodes or running:
        # Something did load, so lines under a filter may well be for another Pi.
        loaded = {(panel.name, panel.model) for panel in running}
        panels = [panel for panel in panels if not panel.line.filters]
        panels = [] if problems else [panel for panel in panels
                                      if (panel.setup.device, panel.setup.model) not in loaded]
    elif not panels:
        return stored or [other_oled_driver() or nothing_enabled(config)]
    return stored + problems + [overlay_not_loaded(config, panel)
                                for panel in panels if config]
