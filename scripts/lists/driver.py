# SPDX-License-Identifier: GPL-2.0-only
"""The driver's panels and chips, from their descriptors."""

from __future__ import annotations

import re
from collections.abc import Container
from dataclasses import dataclass
from pathlib import Path

from .c_source import Source, SourceError, Struct

FOLDER = Path("drivers/tinyoled")
ID_TABLE = FOLDER / "bus/ids.h"

# By the end of each TINYOLED_BUS_*, its name in the manual.
BUSES = {"I2C": "I2C", "SPI4": "SPI", "SPI3": "3-wire", "PARALLEL": "parallel"}
LONGEST_NAME = 19  # in an I2C id table


@dataclass(frozen=True)
class Chip:
    variant: str  # such as SSD1322_DOUBLED; mostly just the name
    width: int  # of its RAM, in pixels
    height: int
    least_height: int
    column_pixels: int
    depth: int  # bits for each pixel
    com_wirings: tuple[str, ...]
    registers: tuple[str, ...]  # the analogue ones, named as their settings are
    has_gray_table: bool
    has_pump: bool
    reverses_all_rows: bool
    has_start_line: bool
    scrolls: bool  # by default
    has_page_mode: bool  # beside its windows
    may_blink: bool

    @property
    def name(self) -> str:
        return self.variant.partition("_")[0]

    @property
    def is_rgb(self) -> bool:
        return self.depth == 16


@dataclass(frozen=True)
class Panel:
    name: str
    chip: Chip
    width: int
    height: int
    width_mm: int
    height_mm: int
    refresh_hz: int
    buses: tuple[str, ...]
    max_spi_hz: int
    is_pumped: bool
    is_dual: bool
    first_column: int
    row_offset: int
    com_wiring: str
    reverse_rows: bool
    source: str
    note: str


def number_or_zero(struct: Struct, field: str) -> int:
    return struct.number(field) if field in struct.fields else 0


def wiring_name(enumerator: str) -> str:
    return enumerator.removeprefix("TINYOLED_COM_").lower().replace("_", "-")


def read_chip(chip: Struct) -> Chip:
    layout = chip.follow(".layout", "tinyoled_layout")
    wirings = [name for name, _ in chip.source.enums["tinyoled_com_wiring"]
               if chip.number(".com_wirings") >> chip.source.number(name) & 1]
    registers = re.findall(r"\.ranges\[TINYOLED_(\w+)\]\.max", " ".join(chip.fields))
    return Chip(
        variant=chip.variable.removeprefix("tinyoled_").upper(),
        width=chip.number(".columns") * layout.number(".cell_width"),
        height=chip.number(".strips") * layout.number(".cell_height"),
        least_height=chip.number(".min_rows"),
        column_pixels=layout.number(".cell_width"),
        depth=layout.number(".depth"),
        com_wirings=tuple(map(wiring_name, wirings)),
        # The master current has no setting, since the contrast does the same.
        registers=tuple(name.lower() for name in registers if name != "MASTER_CURRENT"),
        has_gray_table=".max_gray" in chip.fields,
        has_pump=".pump" in chip.fields,
        reverses_all_rows=bool(number_or_zero(chip, ".reverses_all_rows")),
        has_start_line=".start_line" in chip.fields,
        scrolls=".scroll_is_proven" in chip.fields,
        has_page_mode=".set_addressing" in chip.fields,
        may_blink=".status_dark" in chip.fields)


def read_panel(panel: Struct) -> Panel:
    is_pumped = ".pumped" in panel.fields
    analog = panel.follow(".pumped" if is_pumped else ".external", "tinyoled_analog")
    return Panel(
        name=panel.string(".name"),
        chip=read_chip(panel.follow(".chip", "tinyoled_chip")),
        width=panel.number(".width"),
        height=panel.number(".height"),
        width_mm=panel.number(".width_mm"),
        height_mm=panel.number(".height_mm"),
        refresh_hz=analog.number(".refresh_hz"),
        buses=tuple(name for bit, name in BUSES.items()
                    if panel.number(".buses") & panel.source.number(f"TINYOLED_BUS_{bit}")),
        max_spi_hz=panel.number(".max_spi_hz"),
        is_pumped=is_pumped,
        is_dual=panel.fields.get(".com_wiring") == "TINYOLED_COM_DUAL",
        first_column=number_or_zero(panel, ".first_column"),
        row_offset=number_or_zero(panel, ".row_offset"),
        com_wiring=wiring_name(panel.fields.get(".com_wiring", "TINYOLED_COM_SEQUENTIAL")),
        reverse_rows=bool(number_or_zero(panel, ".reverse_rows")),
        source=panel.text("Source"),
        note=panel.fields.get("Note", ""))


def check(panel: Panel, descriptor: Struct) -> None:
    chip = panel.chip
    if not re.fullmatch(r"[a-z0-9][a-z0-9-]*", panel.name) or len(panel.name) > LONGEST_NAME:
        raise descriptor.error(f"a name is at most {LONGEST_NAME} of a-z, 0-9 and -")
    if panel.name == chip.name.lower():
        raise descriptor.error("the in-tree drivers would claim a bare chip name")
    if not (0 < panel.width <= chip.width and chip.least_height <= panel.height <= chip.height):
        raise descriptor.error(f"the {chip.name} cannot drive {panel.width}x{panel.height}")
    if not panel.buses:
        raise descriptor.error(".buses names no bus")


def read_panels(modelled: Container[str]) -> list[Panel]:
    """In the order that the id table has now, which users see. New ones come last."""
    source = Source(FOLDER)
    panels: dict[str, Panel] = {}
    for path in sorted(FOLDER.glob("chips/panels_*.c")):
        descriptors = [found for found in source.structs_in(path, "tinyoled_panel") if found.fields]
        if not descriptors:
            raise SourceError(f"{path}: this has no `const struct tinyoled_panel NAME[] = {{`")
        for descriptor in descriptors:
            panel = read_panel(descriptor)
            check(panel, descriptor)
            if panel.name in panels:
                raise descriptor.error(f"there is a {panel.name} already")
            if panel.name not in modelled:
                raise descriptor.error(f"{panel.name} has no glass in sim/chips to be tested on")
            panels[panel.name] = panel

    listed = re.findall(r'^TINYOLED_ID\("(.*)"\)', source.texts[ID_TABLE], re.M)
    return [panels[name] for name in dict.fromkeys([*listed, *panels]) if name in panels]
