# SPDX-License-Identifier: GPL-2.0-only
"""The pins of a bus, after the overlays that free or move them."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..catalog.header import BUS_GPIOS
from ..catalog.values import firmware_number, is_on
from . import stock
from .config_txt import Overlay

MOST_CHIP_SELECTS = 3


def overlay_of(bus: str, overlays: Sequence[Overlay]) -> Overlay | None:
    """The stock overlay that sets a bus up, such as i2c3 or spi0-1cs. The last one counts."""
    return next((overlay for overlay in reversed(overlays) if not overlay.line.dead
                 and (match := stock.BUS_OVERLAY.fullmatch(overlay.name)) and match[1] == bus),
                None)


def chip_selects(overlay: Overlay) -> int:
    """spi0-cs is the old name of spi0-2cs."""
    match = re.search(r"-(\d)cs", overlay.name)
    return int(match[1]) if match else 2


def has_miso(bus: str, overlays: Sequence[Overlay]) -> bool:
    return not any(
        not other.line.dead and "no_miso" in other.settings and is_on(other.settings["no_miso"])
        and (other.setup.controller == bus if other.is_ours else other.name.startswith(f"{bus}-"))
        for other in overlays)


def bus_pins(bus: str, overlays: Sequence[Overlay]) -> dict[str, int]:
    """The GPIO of each signal."""
    overlay = overlay_of(bus, overlays)
    on_pi5 = (overlay.name.endswith("-pi5") or stock.is_for_pi5(overlay.line) if overlay
              else stock.runs_on_pi5())
    pins = dict(on_pi5 and BUS_GPIOS.get(f"{bus}-pi5") or BUS_GPIOS.get(bus, {}))
    if not has_miso(bus, overlays):
        pins.pop("MISO", None)
    if not overlay:  # only spi0 has chip selects from the base tree
        return {name: gpio for name, gpio in pins.items() if bus == "spi0" or "CE" not in name}

    for sda, scl in re.findall(r"pins_(\d+)_(\d+)", " ".join(overlay.settings)):
        pins = {"SDA": int(sda), "SCL": int(scl)}
    for select in range(MOST_CHIP_SELECTS):
        moved = firmware_number(overlay.settings.get(f"cs{select}_pin", ""))
        if select >= chip_selects(overlay):
            pins.pop(f"CE{select}", None)
        elif moved is not None:
            pins[f"CE{select}"] = moved
    return pins
