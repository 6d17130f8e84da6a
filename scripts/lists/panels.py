# SPDX-License-Identifier: GPL-2.0-only
"""The lists that follow from the driver's descriptors. Each function gives the lines of one."""

from __future__ import annotations

from collections.abc import Iterator

from tinyoled.catalog.settings import COM_WIRINGS

from .driver import Chip, Descriptor
from .text import literal, table, wrapped

# For each bus: what the binding's rule says, and its lines after the panels that lack that bus.
BUS_RULES = {
    "I2C": ("These have no I2C, so their reg is a chip select.", """\
    then:
      properties:
        reg:
          items:
            - maximum: 0x3b"""),
    "3-wire": ("These have no 3-wire SPI, so with no D/C# they are on I2C.", """\
      not:
        required:
          - dc-gpios
    then:
      properties:
        reg:
          items:
            - enum: [ 0x3c, 0x3d ]"""),
    "parallel": ("These have no parallel bus.", """\
    then:
      required:
        - reg"""),
    "SPI": ("These have no 4-wire SPI, so only a parallel bus has D/C#.", """\
      required:
        - reg
    then:
      properties:
        dc-gpios: false"""),
}


def chips_of(panels: list[Descriptor]) -> list[Chip]:
    chips = {panel.chip.variant: panel.chip for panel in panels}
    return [chips[variant] for variant in sorted(chips)]


def shades(panel: Descriptor) -> list[str]:
    if panel.chip.depth == 16:
        return ["colour"]
    return [f"{1 << panel.chip.depth} grays"] if panel.chip.depth > 1 else []


def id_table(panels: list[Descriptor]) -> Iterator[str]:
    return (f'TINYOLED_ID("{panel.name}")' for panel in panels)


def overlay_parameters(panels: list[Descriptor]) -> Iterator[str]:
    return (f'\t\t{panel.name} = <&panel>, "compatible=tinyoled,{panel.name}";' for panel in panels)


def compatibles(panels: list[Descriptor], indent: int = 6) -> Iterator[str]:
    return (f"{'':{indent}}- tinyoled,{name}" for name in sorted(panel.name for panel in panels))


def bus_rules(panels: list[Descriptor]) -> Iterator[str]:
    for bus, (comment, rule) in BUS_RULES.items():
        lacking = [panel for panel in panels if bus not in panel.buses]
        if lacking:
            yield f"""
  # {comment}
  - if:
      properties:
        compatible:
          contains:
            enum:"""
            yield from compatibles(lacking, indent=14)
            yield rule


def command_tables(panels: list[Descriptor]) -> Iterator[str]:
    for chip in chips_of(panels):
        wirings = tuple(name for bit, name in enumerate(COM_WIRINGS) if chip.com_wirings >> bit & 1)
        gpio_pump = chip.has_pump and any(panel.chip == chip and not panel.is_pumped
                                          for panel in panels)
        yield from wrapped(f"{chip.variant} = Chip(", [
            *map(literal, (chip.name, chip.width, chip.height, chip.min_rows, chip.cell_width,
                           wirings, chip.extras + ("gpio_pump",) * gpio_pump)),
            *["scrolls=True"] * chip.scroll_is_proven, *["is_rgb=True"] * (chip.depth == 16),
            *["reverses_all_rows=True"] * chip.reverses_all_rows], ")")
    yield "\nPANELS = {"
    for panel in panels:
        note = "; ".join(filter(None, [*shades(panel), panel.note]))
        buses = tuple(bus.lower() for bus in panel.buses)
        yield from wrapped(f"    {literal(panel.name)}: Descriptor(", [
            panel.chip.variant, literal(panel.width), literal(panel.height),
            "ANY_BUS" if len(buses) == len(BUS_RULES) else literal(buses),
            *map(literal, (panel.first_column, panel.row_offset, COM_WIRINGS[panel.com_wiring])),
            str(bool(panel.reverse_rows)), *([literal(note)] if note else [])], "),")
    yield "}"


def manual_table(panels: list[Descriptor]) -> Iterator[str]:
    heads = ["Panel", "Chip", "Pixels", "mm", "Hz", "Buses", "Top SPI clock",
             "Source"]
    return table(heads, [
        [f"`{panel.name}`", panel.chip.name,
         ", ".join([f"{panel.width}×{panel.height}", *shades(panel)]),
         f"{panel.width_mm}×{panel.height_mm}", str(panel.refresh_hz), ", ".join(panel.buses),
         f"{panel.max_spi_hz / 1e6:g} MHz", panel.source] for panel in panels])
