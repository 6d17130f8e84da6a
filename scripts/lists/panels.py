# SPDX-License-Identifier: GPL-2.0-only
"""The lists that follow from the driver's descriptors. Each function gives the lines of one."""

from __future__ import annotations

from collections.abc import Iterator

from .driver import Chip, Panel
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


def chips_of(panels: list[Panel]) -> list[Chip]:
    return sorted({panel.chip for panel in panels}, key=lambda chip: chip.variant)


def shades(panel: Panel) -> list[str]:
    if panel.chip.is_rgb:
        return ["colour"]
    return [f"{1 << panel.chip.depth} grays"] if panel.chip.depth > 1 else []


def id_table(panels: list[Panel]) -> Iterator[str]:
    return (f'TINYOLED_ID("{panel.name}")' for panel in panels)


def overlay_parameters(panels: list[Panel]) -> Iterator[str]:
    return (f'\t\t{panel.name} = <&panel>, "compatible=tinyoled,{panel.name}";' for panel in panels)


def compatibles(panels: list[Panel], indent: int = 6) -> Iterator[str]:
    return (f"{'':{indent}}- tinyoled,{name}" for name in sorted(panel.name for panel in panels))


def bus_rules(panels: list[Panel]) -> Iterator[str]:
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


def chip_limits(panels: list[Panel]) -> Iterator[str]:
    """The binding allows what the largest chip does, and the driver checks the rest."""
    chips = chips_of(panels)
    rows = max(chip.height for chip in chips)
    yield f"""\
  tinyoled,width:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: {max(chip.width for chip in chips)}
    description: The width of the glass upright, in pixels.

  tinyoled,height:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: {rows}
    description: The height of the glass upright, in pixels.

  tinyoled,first-column:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: {max(chip.width // chip.column_pixels for chip in chips) - 1}
    description: The chip's column address at the left edge.

  tinyoled,row-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: {rows - 1}
    description: The chip's display offset."""


def extras(chip: Chip, panels: list[Panel]) -> tuple[str, ...]:
    """Its settings, of those that only some chips have."""
    names = [name for name in chip.registers
             if any(name not in panel.chip.registers for panel in panels)]
    has = {
        "threshold": chip.depth == 1,
        "console_shades": not chip.is_rgb,
        "bgr": chip.is_rgb,
        "gray_table": chip.has_gray_table,
        "gpio_pump": chip.has_pump and any(panel.chip == chip and not panel.is_pumped
                                           for panel in panels),
        "scroll": chip.has_start_line,
        "page_addressing": chip.has_page_mode,
        "relight": chip.may_blink,
    }
    return (*names, *filter(has.get, has))


def command_tables(panels: list[Panel]) -> Iterator[str]:
    for chip in chips_of(panels):
        yield from wrapped(f"{chip.variant} = Chip(", [
            literal(chip.name), literal(chip.width), literal(chip.height),
            literal(chip.least_height), literal(chip.column_pixels), literal(chip.com_wirings),
            literal(extras(chip, panels)), *["scrolls=True"] * chip.scrolls,
            *["is_rgb=True"] * chip.is_rgb], ")")
    yield "\nPANELS = {"
    for panel in panels:
        note = "; ".join(filter(None, [*shades(panel), panel.note]))
        yield from wrapped(f"    {literal(panel.name)}: Descriptor(", [
            panel.chip.variant, literal(panel.width), literal(panel.height),
            literal(tuple(bus.lower() for bus in panel.buses)),
            *([literal(note)] if note else []), *(["is_dual=True"] if panel.is_dual else [])], "),")
    yield "}"


def command_places(panels: list[Panel]) -> Iterator[str]:
    for panel in panels:
        yield from wrapped(f"    {literal(panel.name)}: Place(", [
            literal(panel.first_column), literal(panel.row_offset), literal(panel.com_wiring),
            *["reverse_rows=True"] * panel.reverse_rows,
            *["reverses_all_rows=True"] * panel.chip.reverses_all_rows], "),")


def manual_table(panels: list[Panel]) -> Iterator[str]:
    heads = ["Compatible `tinyoled,…`", "Chip", "Pixels", "mm", "Hz", "Buses", "Top SPI clock",
             "Values rest on"]
    return table(heads, [
        [f"`{panel.name}`", panel.chip.name,
         ", ".join([f"{panel.width}×{panel.height}", *shades(panel)]),
         f"{panel.width_mm}×{panel.height_mm}", str(panel.refresh_hz), ", ".join(panel.buses),
         f"{panel.max_spi_hz / 1e6:g} MHz", panel.source] for panel in panels])
