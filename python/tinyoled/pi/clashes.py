# SPDX-License-Identifier: GPL-2.0-only
"""Whether a new panel wants an address, a pin or a label that something else has."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..catalog.setups import Setup, unwired
from ..errors import UserError
from . import bus_pins, i2c_buses, stock
from .config_txt import Config, Line, Overlay
from .stock import Claims

ELSEWHERE = {"i2c": "another address", "spi": "another chip select", "parallel": "other pins"}
# The pins that can be tied high or low in place of using a GPIO.
TIED_PINS = ("reset_pin", "cs_pin", "rd_pin", "rw_pin")


class Holder(NamedTuple):
    """A line of config.txt that claims pins, buses or addresses."""

    name: str
    line: Line
    claims: Claims
    panel: Setup | None = None

    def __str__(self) -> str:
        under = f", under {self.line.filters[-1]}" if self.line.filters else ""
        return f"{self.name} ({self.line}{under})"


class Owner(NamedTuple):
    """What uses a GPIO, and how to free it."""

    what: str
    cure: str = ""


def holder_of(config: Config, overlay: Overlay) -> Holder:
    if not overlay.is_ours:
        return Holder(f"dtoverlay={overlay.name}", overlay.line, stock.claims_of(config, overlay))
    panel = overlay.setup
    pins: dict[int, str | None] = {gpio: name for name, gpio in panel.pins.items()}
    return Holder(panel.model, overlay.line, Claims(pins, {panel.controller}, {panel.place}), panel)


def overlap(one: tuple[str, int], other: tuple[str, int]) -> bool:
    """A chip on a mux's parent bus also hears all that goes to its channels."""
    shorter, longer = sorted((f"{one[0]}/", f"{other[0]}/"), key=len)
    return one[1] == other[1] and longer.startswith(shorter)


def check_place(setup: Setup, other: Holder) -> None:
    if any(overlap(setup.place, place) for place in other.claims.places):
        cure = (f"run `tinyoled disable {other.panel.device}` first" if other.panel
                else "put a # before that line and its dtparam= lines")
        raise UserError(f"{setup.device} is taken by {other}: {cure}, "
                        f"or use {ELSEWHERE[setup.bus]}")
    if not other.panel:
        return
    if setup.label and setup.label in (other.panel.label, other.panel.device):
        raise UserError(f"the label {setup.label} is taken by {other}: choose another")
    if setup.device == other.panel.label:
        raise UserError(f"the name {setup.device} is the label of {other}: change that")


def pin_owners(setup: Setup, holders: Sequence[Holder],
               overlays: Sequence[Overlay]) -> dict[int, Owner]:
    """The owner of each GPIO in use, except those of the panel's own bus."""
    owners = {}
    for holder in holders:
        for bus in sorted(holder.claims.buses - {setup.controller}):
            owners.update({gpio: Owner(f"{signal} of {bus}, for {holder}")
                           for signal, gpio in bus_pins.bus_pins(bus, overlays).items()})
        for gpio, name in holder.claims.pins.items():
            owners[gpio] = (Owner(f"{name} of {holder}", f"give that one another {name}=") if name
                            else Owner(f"used by {holder}"))
    return owners


def may_share(setup: Setup, name: str, holders: Sequence[Holder]) -> bool:
    """Any panels may share RES#. Panels on the same SPI bus may also share D/C#."""
    gpio = setup.pins[name]
    return any(other.pins.get(name) == gpio
               and (name == "reset_pin" or name == "dc_pin" and setup.bus == other.bus == "spi"
                    and setup.controller == other.controller)
               for other in (holder.panel for holder in holders) if other)


def check_miso(setup: Setup, holders: Sequence[Holder]) -> None:
    for holder in holders:
        if not holder.panel and any(bus == setup.controller for bus, _ in holder.claims.places):
            raise UserError(f"{setup.controller} cannot do without its MISO, because {holder} is "
                            "on it too: move the panel's wire off that pin, or use another bus")


def check_pins(setup: Setup, holders: Sequence[Holder], overlays: Sequence[Overlay]) -> None:
    owners = pin_owners(setup, holders, overlays)
    signals = bus_pins.bus_pins(setup.controller, overlays)
    if "no_miso" in setup.settings:
        check_miso(setup, holders)
        signals.pop("MISO", None)
    for signal, gpio in signals.items():
        if gpio in owners:
            raise UserError(f"GPIO {gpio} cannot be {signal} of {setup.controller}, because it is "
                            f"{owners[gpio].what}: {owners[gpio].cure or 'do without that'}, "
                            "or use another bus")
        is_spare = signal.startswith("CE") and int(signal[-1]) > setup.place[1]
        fewer = f"free it with the line dtoverlay={setup.controller}-{signal[-1]}cs"
        owners[gpio] = Owner(f"{signal} of {setup.controller}", fewer if is_spare else "")

    for name, gpio in setup.pins.items():
        can_share = may_share(setup, name, holders)
        # Sharing has to be asked for, since a default may be an oversight.
        if gpio in owners and not (can_share and name in setup.settings):
            cures = [f"choose another with {name}=GPIO"]
            cures += [f"give {unwired(name)}"] if name in TIED_PINS else []
            cures += [f"share it with {name}={gpio}" if can_share else owners[gpio].cure]
            raise UserError(f"GPIO {gpio} cannot be {name}, because it is {owners[gpio].what}: "
                            f"{', or '.join(filter(None, cures))}")
        owners[gpio] = Owner(name)


def check_chip_select(setup: Setup, earlier: Sequence[Overlay], later: Sequence[Overlay]) -> None:
    """Only spi0 has pins and chip selects without a stock overlay."""
    bus, select = setup.place
    enough = f"dtoverlay={bus}-{select + 1}cs"
    last = bus_pins.overlay_of(bus, [*earlier, *later])
    if last and bus_pins.chip_selects(last) <= select:
        holder = Holder(f"dtoverlay={last.name}", last.line, Claims())
        raise UserError(f"{setup.port} needs a chip select that {holder} leaves out: "
                        f"make that line {enough}, or use another chip select")
    if bus != "spi0" and not bus_pins.overlay_of(bus, earlier):
        raise UserError(f"{setup.port} needs its bus set up first: add the line {enough} to "
                        f"config.txt, above any panel on {bus}")


def check(config: Config, line: Line, counts: Callable[[Line], bool] = lambda line: True) -> None:
    """Raises if the panel on `line` clashes with another line for which `counts` is true."""
    overlays = [other for other in config.overlays()
                if other.line is line or not other.line.dead and counts(other.line)]
    index = [other.line for other in overlays].index(line)
    setup = overlays.pop(index).setup
    earlier, later = overlays[:index], overlays[index:]
    if setup.bus == "spi":
        check_chip_select(setup, earlier, later)
    elif "i2c-path" in setup.settings:
        i2c_buses.check_path(setup.port, earlier, later)

    holders = [Holder(other.text, other, claims)
               for other, claims in stock.base_claims(config) if counts(other)]
    holders += (holder_of(config, overlay) for overlay in overlays)
    for holder in holders:
        check_place(setup, holder)
    check_pins(setup, holders, overlays)
