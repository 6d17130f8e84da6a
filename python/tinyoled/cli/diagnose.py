# SPDX-License-Identifier: GPL-2.0-only
"""Follows a panel from the module to the chip, and names the first thing that is wrong."""

from __future__ import annotations

import contextlib
import os
import re
from dataclasses import dataclass
from pathlib import Path

from .. import devices
from ..devices import driver_of, strings
from ..errors import UserError
from . import clashes, overlay, overlay_folders
from .config_txt import LINE_LIMIT, Config, Overlay
from .i2c_paths import tree

MODULES = Path("/lib/modules")
PROC = Path("/proc")
RECORDS = Path("/var/lib/tinyoled")

OTHER_OLED_DRIVERS = re.compile(r"ssd13\w\w|sh110\d", re.I)
PROBE_ERROR = "error "  # as dev_err_probe() begins


@dataclass(frozen=True)
class Problem:
    what: str
    cure: str


def is_enabled(node: Path) -> bool:
    return strings(node / "status") in ([], ["okay"], ["ok"])


def cells(path: Path) -> list[int]:
    data = path.read_bytes() if path.is_file() else b""
    return [int.from_bytes(data[at:at + 4], "big") for at in range(0, len(data), 4)]


def panel_nodes() -> list[Path]:
    nodes = (path.parent for path in sorted(tree().rglob("compatible")))
    return [node for node in nodes if devices.model_of(node) and is_enabled(node)]


def node_of(sysfs: Path) -> Path:
    return (sysfs / "of_node").resolve()


def kernel_log(device: str) -> list[str]:
    """What our modules logged about a device. Empty if the log is for root only."""
    records = []
    with contextlib.suppress(OSError):
        log = os.open(devices.DEV / "kmsg", os.O_RDONLY | os.O_NONBLOCK)
        try:
            while record := os.read(log, 8192):
                records.append(record.decode(errors="replace"))
        finally:
            os.close(log)
    return re.findall(rf";tinyoled-\w+ {re.escape(device)}: (.*)", "".join(records))


def is_loaded(bus: str) -> bool:
    return (devices.SYS / f"bus/{devices.BUSES[bus]}/drivers/tinyoled-{bus}").exists()


def skipped_kernel(release: str) -> Problem | None:
    """The installer and the kernel's hook begin a failed build's log with the cause and cure."""
    log = RECORDS / f"skipped-{release}.log"
    with contextlib.suppress(OSError, ValueError):  # a full disk may have cut it short
        cause, cure, *_ = log.read_text(errors="replace").splitlines()
        return Problem(f"{cause} The log is {log}.", cure)
    return None


def missing_module() -> Problem | None:
    release = os.uname().release
    index = "".join(strings(MODULES / release / "modules.dep"))
    if any(map(is_loaded, devices.BUSES)) or re.search(r"(^|/)tinyoled\.ko[.a-z]*:", index, re.M):
        return None
    if not (MODULES / release).exists():
        return Problem(f"The running kernel, {release}, is no longer installed.",
                       "Reboot into the new one.")
    cure = ("Run scripts/install again or reinstall the package"
            if (MODULES / release / "build").exists()
            else f"Install its headers (`sudo apt install linux-headers-{release}`)")
    return skipped_kernel(release) or Problem(
        f"The module is not built for this kernel, {release}.", f"{cure}, and reboot.")


def other_oled_driver() -> Problem | None:
    for sysfs in devices.bus_devices():
        if OTHER_OLED_DRIVERS.search(driver_of(sysfs) or ""):
            return taken(sysfs)
    return None


def taken(sysfs: Path) -> Problem:
    owner = driver_of(sysfs)
    what = (f"Another driver, {owner}, is bound to {sysfs.name}." if owner
            else f"Another device has the place {sysfs.name}.")
    return Problem(what, "Take its overlay out of config.txt, enable the panel with "
                         "`sudo tinyoled enable`, and reboot.")


def boot_time() -> int:
    found = re.search(r"^btime (\d+)", "".join(strings(PROC / "stat")), re.M)
    return int(found[1]) if found else 0


def partly_lost(panel: Overlay) -> Problem | None:
    """The firmware loads such a line all the same, without what it cannot read."""
    for line in (panel.line, *panel.params):
        if len(line.raw.partition(b"#")[0].rstrip()) > LINE_LIMIT:
            return Problem(f"The firmware cuts {line} at {LINE_LIMIT} characters.",
                           "Write it again with `sudo tinyoled enable`, and reboot.")
    for word in panel.line.words[1:]:
        if not panel.takes(word):
            return Problem(f"{panel.name} has no parameter {word.partition('=')[0]!r}, "
                           f"which {panel.line} gives it.",
                           "`tinyoled list` has the panels' names, and `tinyoled enable --help` "
                           "the rest. Put it right, and reboot.")
    return None


def overlay_not_loaded(config: Config, panel: Overlay) -> Problem:
    """For a panel that is in config.txt, and not in the device tree."""
    setup, line = panel.setup, panel.line
    what = f"The overlay on {line} is not loaded"
    try:
        overlay.checked(setup.model, setup.bus,
                        [word for word in setup.words() if word.partition("=")[0] != setup.model])
        clashes.check(config, line, lambda other: other.filters in ((), line.filters))
    except UserError as error:
        return Problem(f"{what}: {error}.", "Put that right, and reboot.")

    for copy in overlay_folders.files(config, f"{panel.name}.dtbo"):
        if not copy.is_file():
            return Problem(f"{what}: {copy} is missing.",
                           "Run scripts/install again or reinstall the package, and reboot.")
    if not line.dead and line.file.path.stat().st_mtime > boot_time():
        return Problem(f"{what}: the file has changed since the boot.", "Reboot.")
    if line.filters:
        return Problem(f"{what}: it stands under {line.filters[-1]}.",
                       "Unless that filter matches this Pi, move it under [all], and reboot.")
    has_bus = ("" if setup.bus == "parallel"
               else f"See that this Pi has {setup.controller or setup.port}. ")
    return Problem(f"{what}: the firmware refused it.",
                   f"{has_bus}For the firmware's reason, add dtdebug=1 to config.txt, reboot, "
                   "and run `sudo vclog --msg`.")


def nothing_enabled(config: Config | None) -> Problem:
    if not config:
        return Problem("No overlay is loaded: the device tree has no panel, and there is no "
                       "config.txt.", "Add the panel's node to this board's device tree.")
    return Problem(f"No overlay is loaded: {config.main.path} enables no panel.",
                   "Run `sudo tinyoled enable` with a name from `tinyoled list`, and reboot.")


def without_device(node: Path) -> Problem:
    """For a node of which the kernel made no device."""
    if (node / "data-gpios").exists():
        return Problem(f"The kernel made no device of the parallel panel {node.name}.",
                       "Put its node in the root of the device tree, and reboot.")
    for sysfs in devices.bus_devices():
        other = node_of(sysfs)
        if other.parent == node.parent and cells(other / "reg") == cells(node / "reg"):
            return taken(sysfs)

    bus = f"/{node.parent.relative_to(tree())}"
    if not is_enabled(node.parent):
        return Problem(f"The bus {bus} is off.",
                       "Take out what turns it off in config.txt (dtparam=i2c_arm=off, "
                       "dtparam=spi=off), or add the bus's own overlay, and reboot.")
    controllers = [*devices.bus_devices(), *devices.SYS.glob("class/spi_master/*")]
    if node.parent not in map(node_of, controllers):
        return Problem(f"The bus {bus} is off: its controller's driver has not started.",
                       "Look in `sudo dmesg` for a pin that two overlays claim, and in "
                       "/etc/modprobe.d for a blacklisted bus driver.")
    return Problem(f"The bus {bus} refused the address or chip select of {node.name}.",
                   "`sudo dmesg` says why. A chip select may need its bus's overlay, "
                   "such as dtoverlay=spi1-3cs.")


def not_running(node: Path) -> Problem:
    sysfs = next((path for path in devices.bus_devices() if node_of(path) == node), None)
    if not sysfs:
        return without_device(node)
    if driver_of(sysfs):
        return taken(sysfs)
    bus = devices.describe(sysfs).bus
    if not is_loaded(bus):
        return Problem(f"The module tinyoled-{bus} is not loaded, so {sysfs.name} has no driver.",
                       f"Run `sudo modprobe tinyoled-{bus}`, and see that /etc/modprobe.d "
                       "does not blacklist it.")
    # A panel that ran before it was unbound may have logged other things.
    if said := [line for line in kernel_log(sysfs.name) if line.startswith(PROBE_ERROR)]:
        return Problem(f"The driver refused {sysfs.name}: {said[-1]}.",
                       "Put that right, and reboot.")
    return Problem(f"The driver is not bound to {sysfs.name}.",
                   "`sudo dmesg | grep tinyoled` may say why. It may have been unbound, or be "
                   "waiting for a pin or a supply.")
