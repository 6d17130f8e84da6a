# SPDX-License-Identifier: GPL-2.0-only
"""The driver's panels and chips."""

from __future__ import annotations

import re
from collections.abc import Container
from pathlib import Path
from types import SimpleNamespace

from .compiler import SourceError, printed_by

CHIPS = Path("drivers/tinyoled/chips")
ID_TABLE = Path("drivers/tinyoled/bus/ids.h")
LONGEST_NAME = 19  # in an I2C id table


class Chip(SimpleNamespace):
    """Has the fields that print_chip() in host/descriptors.c prints."""

    @property
    def variant(self) -> str:
        """Such as SSD1322_DOUBLED. For most chips it is the name."""
        return str(self.variable).removeprefix("tinyoled_").upper()

    @property
    def name(self) -> str:
        return self.variant.partition("_")[0]


class Descriptor(SimpleNamespace):
    """Has the fields that print_panel() in host/descriptors.c prints."""


def mistake_in(panel: Descriptor) -> str | None:
    chip = panel.chip
    if not re.fullmatch(r"[a-z0-9][a-z0-9-]*", panel.name) or len(panel.name) > LONGEST_NAME:
        return f"a name is at most {LONGEST_NAME} of a-z, 0-9 and -"
    if panel.name == chip.name.lower():
        return "the in-tree drivers would claim a bare chip name"
    if not (0 < panel.width <= chip.width and chip.min_rows <= panel.height <= chip.height):
        return f"the {chip.name} cannot drive {panel.width}x{panel.height}"
    return next((f"this has no .{field}" for field in ("buses", "max_spi_hz", "source")
                 if not getattr(panel, field)), None)


def read_panels(modelled: Container[str]) -> list[Descriptor]:
    """In the order that the id table has now, which users see. New ones come last."""
    panels: dict[str, Descriptor] = {}
    for fields in printed_by("descriptors.c", CHIPS / "panel.c"):
        panel = Descriptor(**{**fields, "chip": Chip(**fields["chip"])})
        if mistake := mistake_in(panel):
            raise SourceError(f"{CHIPS}: {panel.name}: {mistake}")
        if panel.name in panels:
            raise SourceError(f"{CHIPS}: there is a {panel.name} already")
        if panel.name not in modelled:
            raise SourceError(f"{CHIPS}: {panel.name} has no glass in sim/chips to be tested on")
        panels[panel.name] = panel

    listed = re.findall(r'^TINYOLED_ID\("(.*)"\)', ID_TABLE.read_text(encoding="utf-8"), re.M)
    return [panels[name] for name in dict.fromkeys([*listed, *panels]) if name in panels]
