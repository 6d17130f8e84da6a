# SPDX-License-Identifier: GPL-2.0-only
"""A running panel's wiring, settings and device nodes, under the overlays' names."""

from __future__ import annotations

from pathlib import Path

from ..catalog import values
from ..catalog.panels import PANELS
from ..catalog.settings import SETTINGS, property_of
from ..host import devices, files
from ..host.devices import Device
from ..host.files import strings
from ..host.tree import cells
from . import health

PINS = ("dc", "reset", "cs", "wr", "rd", "rw", "e")
DATA_BITS = 8
DEFAULT_GRAYS = bytes(round(112 * level / 15) for level in range(1, 16)).hex()


def wiring(panel: Device, node: Path) -> list[str]:
    clocks = {"i2c": node.parent / "clock-frequency", "spi": node / "spi-max-frequency"}
    found = [f"speed={hz}" for hz in cells(clocks[panel.bus])] if panel.bus in clocks else []
    if panel.bus == "spi" and not (node / "dc-gpios").exists():
        found.append("no_dc")
    if panel.bus == "parallel":
        found.append("6800" if (node / "e-gpios").exists() else "8080")
    if data := cells(node / "data-gpios"):
        gpios = data[1::max(1, len(data) // DATA_BITS)]
        found += [f"d{bit}_pin={gpio}" for bit, gpio in enumerate(gpios)]
    found += [f"{name}_pin={gpio}" for name in PINS for gpio in cells(node / f"{name}-gpios")[1:2]]
    return found + [path.name for path in sorted(node.glob("*-supply"))]


def live_value(panel: Device, name: str) -> str:
    """A setting's value in sysfs, in its parameter's format. Empty if it is not in sysfs."""
    if name == "gray_table":
        return bytes(map(int, health.attribute(panel, name).split())).hex()
    if name in ("scroll", "no_scroll") and (scrolls := health.attribute(panel, "scroll")):
        # Each is shown only where it differs from what the chip does by default.
        wanted = name == "scroll"
        return str(int((scrolls == "1") == wanted != PANELS[panel.model].chip.scrolls))
    attribute = SETTINGS[name].attribute
    return health.attribute(panel, attribute) if attribute else ""


def tree_value(node: Path, name: str) -> str:
    path = node / property_of(name)
    if SETTINGS[name].check is values.flag:
        return "1" if path.exists() else ""
    if name == "com_wiring":
        return "".join(strings(path))
    form = "#04x" if SETTINGS[name].check is values.register else "d"
    return "".join(format(cell, form) for cell in cells(path))


def settings(panel: Device) -> list[str]:
    """The panel's current wiring and settings, as overlay parameters where those exist."""
    node = devices.node_of(panel.sysfs)
    found = wiring(panel, node) + ([f"label={panel.label}"] if panel.label else [])
    for name, setting in SETTINGS.items():
        live = live_value(panel, name)
        default = str(setting.default) if isinstance(setting.default, int) else "0"
        if live == (DEFAULT_GRAYS if name == "gray_table" else default) and name != "brightness":
            continue
        if value := live or tree_value(node, name):
            found.append(name if setting.check is values.flag else f"{name}={value}")
    return found + ([panel.role] if panel.role else [])


def device_nodes(panel: Device) -> list[str]:
    nodes = [f"/dev/{panel.fb}"] if panel.fb else []
    nodes += [f"/dev/dri/{panel.card}"] if panel.card else []
    folders = (files.DEV / "tinyoled" / name for name in (panel.name, panel.label) if name)
    return nodes + [f"{folder}/" for folder in folders if folder.is_dir()]
