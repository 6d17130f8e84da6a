# SPDX-License-Identifier: GPL-2.0-only
"""The source of an overlay for one panel, made to fit the running device tree."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from ..catalog import properties
from ..catalog.setups import DATA_PINS, Setup
from ..errors import UserError
from ..host import tree
from ..host.files import strings
from ..host.tree import VENDOR, cells, is_enabled

ACTIVE_LOW = ("reset_pin", "cs_pin", "wr_pin", "rd_pin")
SPIDEV = re.compile(r"spi-?dev|dh2228fv")  # the second is what many trees call it
# A Pi's first SPI controller, to which upstream trees give no pins.
PI_SPI0, PI_ALT0 = "spi@7e204000", 4
PI_MISO, PI_MOSI_AND_CLOCK, PI_CHIP_SELECTS = 9, (10, 11), (8, 7)


class Pin(NamedTuple):
    controller: Path
    cells: tuple[int, ...]  # all but the flags


def block(head: str, *parts: Sequence[str]) -> list[str]:
    """A node, with a blank line between its parts."""
    body = [line for part in parts if part for line in ("", *part)][1:]
    return [f"{head} {{", *(line and f"\t{line}" for line in body), "};"]


def pinctrl(groups: Sequence[str]) -> list[str]:
    return ['pinctrl-names = "default";', f"pinctrl-0 = <{' '.join(groups)}>;"]


def reference(node: Path) -> str:
    """Refers to a node by its label, since phandles can change with a kernel upgrade."""
    if not (label := tree.label_of(node)):
        raise UserError(f"an overlay cannot refer to {tree.path_of(node)}, which has no label. "
                        "Boot a device tree that was built with `dtc -@`, as Armbian's are, or use "
                        "I2C or 3-wire SPI with no other pins")
    return f"&{label}"


class Source:
    def __init__(self, setup: Setup, bus: Path, pins: Mapping[str, Pin],
                 groups: Sequence[Path]) -> None:
        """For a parallel panel, the bus is the root. The groups are the bus's own pins."""
        self.setup, self.bus, self.pins, self.groups = setup, bus, pins, groups
        self.warnings: list[str] = []
        self._fragments: list[tuple[Path, list[str]]] = []
        if setup.bus == "parallel":
            self.name = f"oled-dc{'-'.join(map(str, pins['dc_pin'].cells))}"
            self._add(bus, self._panel(self.name, []))
        else:
            address = setup.place[1]
            short = tree.label_of(bus) or re.sub(r"\W", "-", bus.name)
            self.name = f"oled-{short}-{address:x}"
            self._add_to_bus(address)
        if "vcc_pin" in pins:
            self._add(tree.root(), block(f"{self._regulator}: {self.name}-vcc", [
                'compatible = "regulator-fixed";', f'regulator-name = "{self.name}-vcc";',
                f"gpio = {self._gpio('vcc_pin')};", "enable-active-high;"]))

    def __str__(self) -> str:
        fragments = [block(f"fragment@{number}", [f'target-path = "{tree.path_of(node)}";'], body)
                     for number, (node, body) in enumerate(self._fragments)]
        return "\n".join(("/dts-v1/;", "/plugin/;", "", *block("/", *fragments), ""))

    @property
    def _regulator(self) -> str:
        return f"{self.name}_vcc".replace("-", "_")

    def _add(self, node: Path, *parts: Sequence[str]) -> None:
        self._fragments.append((node, block("__overlay__", *parts)))

    def _gpio(self, name: str) -> str:
        pin = self.pins[name]
        numbers = " ".join(map(str, (*pin.cells, int(name in ACTIVE_LOW))))
        return f"<{reference(pin.controller)} {numbers}>"

    def _panel(self, head: str, place: Sequence[str]) -> list[str]:
        lines = [f'compatible = "{VENDOR}{self.setup.model}";', *place]
        if data := [self._gpio(name) for name in DATA_PINS if name in self.pins]:
            lines.append(f"data-gpios = {', '.join(data)};")
        lines += [f"{name.removesuffix('_pin')}-gpios = {self._gpio(name)};"
                  for name in self.pins if name not in (*DATA_PINS, "vcc_pin")]
        if "vcc_pin" in self.pins:
            lines.append(f"vcc-supply = <&{self._regulator}>;")
        lines += [properties.for_dtc(*each) for each in properties.of(self.setup).items()]
        return block(head, lines)

    def _make_room(self, address: int, head: str) -> list[list[str]]:
        """Disables any spidev at this address, even one that an earlier overlay has disabled."""
        off = []
        for other in sorted(self.bus.iterdir()):
            if cells(other / "reg") != [address] or other.name == head and tree.model_of(other):
                continue
            if SPIDEV.search(" ".join((other.name, *strings(other / "compatible")))):
                off.append(block(other.name, ['status = "disabled";']))
            elif is_enabled(other) or other.name == head:
                what = "address" if self.setup.bus == "i2c" else "chip select"
                raise UserError(f"{tree.path_of(other)} has that {what}: use another, or take out "
                                "the overlay that adds it")
        if self.setup.bus == "spi" and any(address >= most for most in cells(self.bus / "num-cs")):
            raise UserError(f"{tree.path_of(self.bus)} has no chip select {address}")
        return off

    def _pi_spi0(self, gpio: Path, address: int) -> list[str]:
        """Without cs-gpios, the driver looks for its pins under a name that a Pi 4 lacks."""
        if address >= len(PI_CHIP_SELECTS):
            raise UserError(f"{tree.path_of(self.bus)} has no chip select {address}")
        taken = {pin.cells[0]: name for name, pin in self.pins.items() if pin.controller == gpio}
        for pin in (*PI_MOSI_AND_CLOCK, PI_CHIP_SELECTS[address]):
            if pin in taken:
                raise UserError(f"GPIO {pin} belongs to the bus: give another {taken[pin]}")
        pins = " ".join(str(pin) for pin in (PI_MISO, *PI_MOSI_AND_CLOCK) if pin not in taken)
        self._add(gpio, block("oled_spi0_pins: oled-spi0-pins",
                              [f"brcm,pins = <{pins}>;", f"brcm,function = <{PI_ALT0}>;"]))
        selects = ("<0>" if pin in taken else f"<{reference(gpio)} {pin} 1>"
                   for pin in PI_CHIP_SELECTS)
        return [*pinctrl(["&oled_spi0_pins"]), f"cs-gpios = {', '.join(selects)};"]

    def _bus_pins(self, address: int) -> list[str]:
        if self.groups:
            return pinctrl(list(map(reference, self.groups)))
        if tree.is_upstream_pi() and self.bus.name == PI_SPI0 and (gpio := tree.labelled("gpio")):
            return self._pi_spi0(gpio, address)
        if not is_enabled(self.bus) and not (self.bus / "pinctrl-0").exists():
            own = tree.label_of(self.bus)
            likely = [label for label in tree.labels() if own and label.startswith(f"{own}_")]
            self.warnings.append(
                f"The device tree gives {tree.path_of(self.bus)} no pins. Unless it has pins of "
                "its own, the panel stays dark until you name their groups with --pinctrl"
                + (f": there is {', '.join(likely)}." if likely else "."))
        return []

    def _add_to_bus(self, address: int) -> None:
        head, speed = f"oled@{address:x}", self.setup.settings.get("speed")
        own = ["#address-cells = <1>;", "#size-cells = <0>;", 'status = "okay";',
               *self._bus_pins(address)]
        place = [f"reg = <{address:#x}>;"]
        if speed and self.setup.bus == "i2c":
            own.append(f"clock-frequency = <{speed}>;")
        elif speed:
            place.append(f"spi-max-frequency = <{speed}>;")
        self._add(self.bus, own, *self._make_room(address, head), self._panel(head, place))
