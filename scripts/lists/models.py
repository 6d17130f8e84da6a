# SPDX-License-Identifier: GPL-2.0-only
"""The lists that follow from the models' glass. Nothing here comes from the driver."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from types import SimpleNamespace as Glass  # with the fields that host/glasses.c prints

from .compiler import SourceError, printed_by
from .text import literal, table, wrapped

FOLDER = Path("sim/chips")


def read_glasses() -> dict[str, Glass]:
    glasses: dict[str, Glass] = {}
    for glass in (Glass(**fields) for fields in printed_by("glasses.c", FOLDER / "glass.c")):
        if glasses.setdefault(glass.model, glass) is not glass:
            raise SourceError(f"{FOLDER}: there is a {glass.model} already")
        if not glass.upright:
            raise SourceError(f"{FOLDER}: {glass.model}: this has no .upright")
        if glass.colour not in ("", "white", "blue", "yellow"):
            raise SourceError(f"{FOLDER}: {glass.model}: the colour is white, blue or yellow")
    return glasses


def rig_table(glasses: dict[str, Glass]) -> Iterator[str]:
    for name, glass in glasses.items():
        # A variant, such as sim_ssd1306_with_iref, goes by its chip's name.
        chip = glass.chip.split("_")[1]
        yield from wrapped(f"    {literal(name)}: Glass(", [
            *map(literal, (chip, glass.width, glass.height, glass.levels, glass.buses)),
            glass.colour.upper() or "WHITE", f"has_datasheet={bool(glass.has_datasheet)}",
            f"has_pump={bool(glass.has_pump)}", *["is_rgb=True"] * glass.is_rgb], "),")


def manual_table(glasses: dict[str, Glass]) -> Iterator[str]:
    def commands(text: str) -> str:
        return re.sub(r"\b[0-9a-f]{2}( [0-9a-f]{2})*\b", lambda run: f"`{run[0].upper()}`", text)

    return table(["`oledsim,model`", "Upright", "Turned by 180°", "Checked against"], [
        [f"`{name}`", commands(glass.upright), commands(glass.turned),
         glass.checked_against or "Nothing"] for name, glass in glasses.items()])
