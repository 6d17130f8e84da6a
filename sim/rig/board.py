# SPDX-License-Identifier: GPL-2.0-only
"""Describes modules and their wiring, and writes them as a device tree."""

from collections.abc import Sequence
from dataclasses import dataclass

from .glass import MODULES as MODULES, Glass as Glass

I2C_ADDRESS = 0x3c
SUPPLIES = ("vdd", "vbat", "vcc")
DATA_PINS = tuple(f"d{bit}" for bit in range(8))
BUS_PINS = {"i2c": (), "spi": ("dc",), "spi3": (),
            "8080": ("dc", "cs", "wr", "rd", *DATA_PINS),
            "6800": ("dc", "cs", "e", "rw", *DATA_PINS)}
ACTIVE_LOW = ("reset", "cs", "wr", "rd")

# Each panel has a block of GPIO lines, in which the two parallel buses overlap.
OFFSETS = {name: offset for bus in ("8080", "6800")
           for offset, name in enumerate(("reset", "dc", *SUPPLIES, *BUS_PINS[bus][1:]))}
LINES_A_PANEL = max(OFFSETS.values()) + 1


@dataclass(frozen=True)
class SimPanel:
    """One module, and how it is wired."""

    model: str
    bus: str  # a key of BUS_PINS
    wires: tuple[str, ...] = ("reset",)  # of "reset" and SUPPLIES, beside the pins of the bus
    hz: int | None = None  # by default 400 kHz on I2C and 10 MHz on SPI
    # What the driver is told, where that is not the plain truth:
    compatible: str | None = None  # "" leaves the address free for user space
    omit: tuple[str, ...] = ()  # wires left out of the driver's node
    properties: str = ""  # more source for the driver's node
    bus_properties: str = ""
    module_properties: str = ""
    tag: str = ""  # tells apart panels that are otherwise alike
    tied: tuple[str, ...] = ()  # of "cs", "rd" and "rw"
    late: tuple[str, ...] = ()  # wires whose GPIO chip waits for Guest.add_late_gpio()
    partner: "SimPanel | None" = None  # another panel of the board,
    shares: tuple[str, ...] = ()  # whose "bus" or whose wires this one uses too

    @property
    def glass(self) -> Glass:
        return MODULES[self.model]

    @property
    def subsystem(self) -> str:
        """The kernel's name for the bus of its device."""
        return {"i2c": "i2c", "spi": "spi", "spi3": "spi"}.get(self.bus, "platform")

    def lines(self, number: int) -> dict[str, int]:
        """The GPIO line of each wire, when this is the board's Nth panel and shares none."""
        return {name: number * LINES_A_PANEL + OFFSETS[name]
                for name in (*self.wires, *BUS_PINS[self.bus]) if name not in self.tied}

    def owner(self, part: str) -> "SimPanel":
        """The panel whose bus or wire this one uses."""
        return self.partner.owner(part) if self.partner and part in self.shares else self

    def __str__(self) -> str:
        return "-".join(filter(None, (self.model, self.bus, "+".join(self.wires), self.tag)))


@dataclass(frozen=True)
class Place:
    """Where one panel is on a board."""

    panels: Sequence[SimPanel]
    number: int

    @property
    def panel(self) -> SimPanel:
        return self.panels[self.number]

    def owner(self, part: str) -> int:
        owner = self.panel.owner(part)
        return self.number if owner is self.panel else self.panels.index(owner)

    def on_the_bus(self) -> list["Place"]:
        places = (Place(self.panels, number) for number in range(len(self.panels)))
        return [place for place in places if place.owner("bus") == self.owner("bus")]

    @property
    def address(self) -> int:
        """Or chip select."""
        return self.on_the_bus().index(self) + (I2C_ADDRESS if self.panel.bus == "i2c" else 0)

    @property
    def bus(self) -> str:
        return f"{self.panel.subsystem}{self.owner('bus')}"

    @property
    def device(self) -> str:
        return {"i2c": f"{self.owner('bus')}-{self.address:04x}",
                "spi": f"{self.bus}.{self.address}",
                "platform": f"oled{self.number}"}[self.panel.subsystem]

    def lines(self) -> dict[str, int]:
        return {name: self.panel.lines(self.owner(name))[name] for name in self.panel.lines(0)}

    def gpio(self, name: str) -> str:
        chip = "lategpio" if name in self.panel.owner(name).late else "simgpio"
        return f"&{chip} {self.lines()[name]}"


def driver_node(place: Place) -> str:
    panel = place.panel
    compatible = f"tinyoled,{panel.model}" if panel.compatible is None else panel.compatible
    if not compatible:
        return ""
    node = (f"{place.device} {{" if panel.subsystem == "platform"
            else f"oled@{place.address:x} {{ reg = <{place.address}>;")
    node += f'compatible = "{compatible}";'
    if panel.subsystem == "spi":
        node += f"spi-max-frequency = <{panel.hz or 10_000_000}>;"

    wires = [name for name in place.lines() if name not in panel.omit]
    for name in wires:
        if name in SUPPLIES:
            node += f"{name}-supply = <&{name}{place.owner(name)}>;"
        elif name not in DATA_PINS:
            node += f"{name}-gpios = <{place.gpio(name)} {int(name in ACTIVE_LOW)}>;"
    if data := [f"<{place.gpio(name)} 0>" for name in wires if name in DATA_PINS]:
        node += f"data-gpios = {', '.join(data)};"
    return f"{node} {panel.properties} }};"


def module_node(place: Place) -> str:
    panel = place.panel
    links = "".join(f"oledsim,{name} = <{place.gpio(name)}>;" for name in place.lines())
    if panel.subsystem != "platform":
        links += f"oledsim,bus = <&sim{place.bus} {place.address}>;"
    return f"""
        module{place.number} {{
            compatible = "oledsim,module"; label = "panel{place.number}";
            oledsim,model = "{panel.model}"; {links} {panel.module_properties}
        }};"""


def supply_nodes(place: Place) -> str:
    return "".join(f"""
        {name}{place.number}: {name}{place.number} {{
            compatible = "regulator-fixed"; regulator-name = "{name}{place.number}";
            gpio = <{place.gpio(name)} 0>; enable-active-high;
        }};""" for name in place.lines() if name in SUPPLIES and place.owner(name) == place.number)


def bus_node(place: Place) -> str:
    panel, places = place.panel, place.on_the_bus()
    setup = (f"clock-frequency = <{panel.hz or 400_000}>;" if panel.bus == "i2c"
             else f"num-cs = <{len(places)}>;")
    return f"""
        sim{place.bus}: sim{place.bus} {{
            compatible = "oledsim,{panel.subsystem}"; #address-cells = <1>; #size-cells = <0>;
            {setup} {panel.bus_properties}
            {"".join(map(driver_node, places))}
        }};"""


def gpio_node(label: str, compatible: str, panels: Sequence[SimPanel]) -> str:
    return f"""
        {label}: {label} {{
            compatible = "{compatible}"; gpio-controller; #gpio-cells = <2>;
            ngpios = <{len(panels) * LINES_A_PANEL}>;
        }};"""


def device_tree(panels: Sequence[SimPanel]) -> str:
    """Source to append to QEMU's own tree. The Nth panel's own bus has the number N."""
    if not panels:
        return ""
    places = [Place(panels, number) for number in range(len(panels))]
    parallel = [place for place in places if place.panel.subsystem == "platform"]
    buses = [place for place in places
             if place not in parallel and place.owner("bus") == place.number]
    # No driver matches the late chip, until it is told to.
    late = any(panel.late for panel in panels)
    return f"""/ {{
        aliases {{ {"".join(f"{place.bus} = &sim{place.bus};" for place in buses)} }};
        {gpio_node("simgpio", "oledsim,gpio", panels)}
        {gpio_node("lategpio", "oledsim,late-gpio", panels) if late else ""}
        {"".join(map(supply_nodes, places))}
        {"".join(map(module_node, places))}
        {"".join(map(bus_node, buses))}
        {"".join(map(driver_node, parallel))}
    }};"""
