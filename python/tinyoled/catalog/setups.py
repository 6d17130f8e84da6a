# SPDX-License-Identifier: GPL-2.0-only
"""One panel's set-up: the parameters of one of our overlays, checked."""

from __future__ import annotations

import itertools
import re
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass

from ..errors import UserError, did_you_mean
from ..host import tree
from . import values
from .panels import PANELS, THREE_WIRE, check_fit, panel_named
from .settings import SETTINGS
from .values import ADDRESSES, OFF, Between, Checker, flag, number, pin

PORTS = {
    "i2c": ("i2c0", "i2c1", "i2c2", "i2c3", "i2c4", "i2c5", "i2c6"),
    "spi": ("spi0-0", "spi0-1", "spi1-0", "spi1-1", "spi1-2", "spi2-0", "spi2-1", "spi3-0",
            "spi3-1", "spi4-0", "spi4-1", "spi5-0", "spi5-1", "spi6-0", "spi6-1"),
    "parallel": ("8080", "6800"),
}
OVERLAYS = {f"tinyoled-{bus}": bus for bus in PORTS}
NUMBERED_I2C = re.compile(r"i2c(0|[1-9][0-9]{0,4})")
# The command turns these into an i2c-path, as it does a bus whose number the overlay lacks.
I2C_SHORTHANDS: dict[str, Checker] = {"i2c-gpio": flag, "channel": Between(0, 7)}
ROLES = ("primary", "dedicated")

DEFAULT_PANEL = "ssd1306-128x64"
DEFAULT_PORT = {"i2c": "i2c1", "spi": "spi0-0", "parallel": "8080"}
DEFAULT_ADDRESS = 0x3c
DEFAULT_I2C_HZ = "400000"

DATA_PINS = {f"d{bit}_pin": gpio for bit, gpio in enumerate((12, 13, 16, 17, 22, 23, 26, 27))}
STROBE_PINS = {"8080": {"wr_pin": 5, "rd_pin": 6}, "6800": {"rw_pin": 5, "e_pin": 6}}
DEFAULT_PINS = {
    "i2c": {},
    "spi": {"dc_pin": 24, "reset_pin": 25},
    "parallel": {**DATA_PINS, "dc_pin": 24, "reset_pin": 25, "cs_pin": 4},
}

BUS_PARAMETERS: dict[str, dict[str, Checker]] = {
    "i2c": {"i2c-path": values.node_path, "addr": values.address,
            "speed": Between(10_000, 1_000_000, "a number of Hz"), "keep_speed": flag},
    "spi": {"dc_pin": pin, "no_dc": flag, "no_miso": flag,
            "speed": Between(10_000, 125_000_000, "a number of Hz")},
    "parallel": {
        **dict.fromkeys([*DATA_PINS, "dc_pin", "cs_pin", "wr_pin", "rd_pin", "rw_pin", "e_pin"],
                        pin),
        **dict.fromkeys(["no_cs", "no_rd", "no_rw"], flag),
    },
}
# Keep this order, no_scroll included: changing it would rewrite existing lines of config.txt.
COMMON_PARAMETERS: dict[str, Checker] = {
    "reset_pin": pin, "vcc_pin": pin, "label": values.label,
    "no_reset": flag, "no_scroll": flag, "primary": flag, "dedicated": flag,
    **{name: setting.check for name, setting in SETTINGS.items()},
}


def parameters(bus: str) -> dict[str, Checker]:
    """Every parameter but the panels' names, in the order in which they are stored."""
    return {**dict.fromkeys(PORTS[bus], flag), **BUS_PARAMETERS[bus], **COMMON_PARAMETERS}


def is_port(bus: str, name: str) -> bool:
    """Whether this parameter chooses the bus."""
    if bus == "i2c":
        return name in ("i2c-path", *I2C_SHORTHANDS) or bool(NUMBERED_I2C.fullmatch(name))
    return name in PORTS[bus]


def unwired(pin_name: str) -> str:
    return f"no_{pin_name.removesuffix('_pin')}"


def settings_of(words: Iterable[str]) -> dict[str, str]:
    """NAME[=VALUE] words as the firmware takes them: the last of a name wins."""
    settings: dict[str, str] = {}
    for word in words:
        name, _, value = word.partition("=")
        settings.pop(name, None)
        settings[name] = value
    return settings


@dataclass(frozen=True)
class Setup:
    """One panel's parameters. Unchecked, so that an invalid line can be found and removed."""

    bus: str
    settings: dict[str, str]  # a flag's value is ""

    def _last_of(self, names: Container[str]) -> str | None:
        """The last of these names given. As in the overlay, i2c0=off still selects i2c0."""
        return next((name for name in reversed(self.settings) if name in names), None)

    @property
    def model(self) -> str:
        return self._last_of(PANELS) or DEFAULT_PANEL

    @property
    def label(self) -> str | None:
        return self.settings.get("label")

    @property
    def port(self) -> str:
        """As in "i2c1", "i2c1/mux@70/i2c@2" and "spi0-0"; on GPIOs, "8080" or "6800"."""
        port = self._last_of([name for name in self.settings if is_port(self.bus, name)])
        port = port or DEFAULT_PORT[self.bus]
        if self.bus == "parallel" and self.settings.get(port) in OFF:
            return next(other for other in PORTS[self.bus] if other != port)
        if port == "channel":
            return f"channel={self.settings[port]}"
        return self.settings[port] if port == "i2c-path" else port

    @property
    def controller(self) -> str:
        """The controller, such as "i2c1" or "spi0". Empty for a bus with an absolute path."""
        return re.split("[-/]", self.port)[0]

    @property
    def place(self) -> tuple[str, int]:
        """A bus, and an address or a chip select. A parallel panel goes by its D/C pin."""
        if self.bus == "spi":
            return self.controller, int(self.port[-1])
        if self.bus == "parallel":
            return self.bus, self.pins["dc_pin"]
        address = number(self.settings.get("addr", "")) or DEFAULT_ADDRESS
        return self.port, ADDRESSES.get(address, address)

    @property
    def device(self) -> str:
        """The kernel's name for it: "1-003c", "spi0.0", "oled-dc24".

        A bus with only a path gets its number at boot, and goes by that path until then.
        """
        bus, address = self.place
        if self.bus != "i2c":
            return f"{bus}.{address}" if self.bus == "spi" else f"oled-dc{address}"
        numbered = NUMBERED_I2C.fullmatch(bus)
        running = numbered[1] if numbered else tree.i2c_number(bus)
        return f"{bus if running is None else running}-{address:04x}"

    @property
    def sets_clock(self) -> bool:
        """Whether the overlay gives the I2C bus a rate: that of speed=, or its own default."""
        return self._last_of(("speed", "keep_speed", "i2c-path")) in ("speed", None)

    @property
    def pins(self) -> dict[str, int]:
        pins = {**DEFAULT_PINS[self.bus], **STROBE_PINS.get(self.port, {})}
        for name in (*pins, "reset_pin", "vcc_pin"):
            if (gpio := number(self.settings.get(name, ""))) is not None:
                pins[name] = gpio
        ties = parameters(self.bus).keys() & map(unwired, pins)
        return {name: gpio for name, gpio in pins.items()
                if self._last_of((name, unwired(name))) not in ties}

    def words(self) -> list[str]:
        return [f"{name}={value}" if value else name for name, value in self.settings.items()]

    def words_without(self, other: Setup) -> list[str]:
        """The words for the parameters that `other` does not have."""
        return [word for name, word in zip(self.settings, self.words())
                if name not in other.settings]

    def changed(self, without: Container[str], plus: dict[str, str]) -> Setup:
        """A copy with parameters removed and added, in the order in which they are stored."""
        given = {**{name: value for name, value in self.settings.items() if name not in without},
                 **plus}
        order = [self.model, *parameters(self.bus)]
        return Setup(self.bus, {name: given[name] for name in order if name in given})


def check_known(bus: str, name: str) -> None:
    if not is_port(bus, name) and name not in parameters(bus):
        raise UserError(f"tinyoled-{bus} has no parameter {name!r}: "
                        f"{did_you_mean(name, parameters(bus))}"
                        "`tinyoled enable --help` has them all")


def checked_words(bus: str, arguments: Sequence[str]) -> dict[str, str]:
    names = (argument.partition("=")[0] for argument in arguments)
    known = {**{name: I2C_SHORTHANDS.get(name, flag) for name in names if is_port(bus, name)},
             **parameters(bus)}
    given: dict[str, str] = {}
    for argument in arguments:
        name, _, text = argument.partition("=")
        check_known(bus, name)
        try:
            value = known[name](text)
        except ValueError as wanted:
            raise UserError(f"{name} cannot be {text!r}: it takes {wanted}") from None
        if given.setdefault(name, value) != value:
            raise UserError(f"{name} is given twice, as {given[name]} and {value}: keep one")
    return {name: given[name] for name in known if name in given}


def are_rivals(bus: str, one: str, other: str) -> bool:
    """Whether two parameters are mutually exclusive."""
    pair = {one, other}
    return (all(is_port(bus, name) for name in pair)
            or pair in (set(ROLES), {"speed", "keep_speed"})
            or any(name.endswith("_pin") and pair == {name, unwired(name)} for name in pair))


def check_rivals(setup: Setup) -> None:
    given = setup.settings
    for one, other in itertools.combinations(given, 2):
        if are_rivals(setup.bus, one, other):
            raise UserError(f"{one} and {other} exclude each other: keep one")
    if "no_miso" in given and setup.controller != "spi0":
        raise UserError(f"no_miso is for spi0, and this is {setup.controller}: leave it out")

    for port, strobes in STROBE_PINS.items():
        for name in (*strobes, *map(unwired, strobes)):
            if name in given and port != setup.port:
                raise UserError(f"{name} is for the {port} bus, and this is {setup.port}: give "
                                f"{port}, or use {' and '.join(STROBE_PINS[setup.port])}")


def checked(model: str, bus: str, arguments: Sequence[str]) -> Setup:
    """The set-up that a user asks for, with nothing in it but known names and plain values."""
    panel = panel_named(model)
    if bus not in panel.buses:
        others = [other for other in PORTS if other in panel.buses]
        raise UserError(f"{model} has no {bus} interface: use {' or '.join(others)}")

    setup = Setup(bus, {model: "", **checked_words(bus, arguments)})
    check_rivals(setup)
    if "no_dc" in setup.settings and THREE_WIRE not in panel.buses:
        raise UserError(f"{model} has no 3-wire SPI: wire its D/C pin, and take out no_dc")
    check_fit(panel, setup.settings)
    return setup


def plain(setup: Setup) -> dict[str, str | None]:
    """Its parameters as `enable` takes them. A line typed by hand may say more, to no effect."""
    known = parameters(setup.bus)
    settings: dict[str, str | None] = {}
    for name, value in setup.settings.items():
        if is_port(setup.bus, name):
            continue
        if known.get(name) is flag:
            settings[name] = None if value in OFF and name in (*SETTINGS, *ROLES) else ""
        elif name in known:
            settings[name] = value
    if any(is_port(setup.bus, name) for name in setup.settings):
        is_path = setup.port == setup.settings.get("i2c-path")
        settings.update({"i2c-path": setup.port} if is_path else {setup.port: ""})
    # Of a pin and the word that says it is not wired, the later has won.
    for name in [name for name in known if name.endswith("_pin")]:
        settings[unwired(name) if name in setup.pins else name] = None
    return settings


def is_removal(word: str, check: Checker | None) -> bool:
    """NAME= removes any parameter, and NAME=0 a flag."""
    return word.endswith("=") or check is flag and word.partition("=")[2] in OFF


def amended(setup: Setup, words: Sequence[str]) -> Setup:
    """With these parameters changed, and without those that they contradict."""
    known, changes = parameters(setup.bus), settings_of(words)
    for name in changes:
        check_known(setup.bus, name)
    kept = [f"{name}={value}" for name, value in plain(setup).items() if value is not None
            and not any(name == new or are_rivals(setup.bus, name, new)
                        or {name, new} == {"scroll", "no_scroll"} for new in changes)]
    given = [word for word in words if not is_removal(word, known.get(word.partition("=")[0]))]
    # Some chips scroll by default, so leaving the flag out would not do.
    given += ["no_scroll"] * (changes.get("scroll") in OFF)
    return checked(setup.model, setup.bus, kept + given)


def removal_notice(words: Sequence[str]) -> str:
    return (f"Removed {' '.join(words)}. `enable` replaces all parameters; "
            "use `set --save` to change one.")
