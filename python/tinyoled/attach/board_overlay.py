# SPDX-License-Identifier: GPL-2.0-only
"""Finds a panel's bus and pins in the running device tree, and builds an overlay for it."""

from __future__ import annotations

import re
import subprocess
from collections.abc import Sequence
from pathlib import Path

from ..catalog import boards, setups, values
from ..catalog.setups import Setup
from ..errors import UserError
from ..host import tree
from ..host.files import strings
from ..host.tree import cells, is_enabled
from . import dts
from .dts import Pin

# A pin parameter of `tinyoled overlay`, such as dc_pin=gpio1:17.
PIN_ON_CONTROLLER = re.compile(r"\w+_pin=.*:.*")

# What a bus controller's name or compatible has in it.
MARKS = {"i2c": re.compile("i2c|twi|iic"), "spi": re.compile("spi|ssp")}


def known_as(nodes: Sequence[Path]) -> str:
    labels = {node: label for label, node in tree.labels().items()}
    return ", ".join(labels.get(node) or tree.path_of(node) for node in nodes) or "none"


def gpio_controllers() -> list[Path]:
    return sorted(path.parent for path in tree.root().rglob("gpio-controller"))


def pin_on_controller(name: str, text: str) -> Pin:
    controller, *words = text.split(":")
    node = tree.find(controller)
    if not node or not (node / "gpio-controller").exists():
        raise UserError(f"{controller!r} is not a GPIO controller: this board has "
                        f"{known_as(gpio_controllers())}")
    count = sum(cells(node / "#gpio-cells")) - 1
    numbers = tuple(number for number in map(values.number, words)
                    if number is not None and number < 1 << 32)
    if not len(numbers) == len(words) == count:
        raise UserError(f"{name} cannot be {text!r}: it takes {controller}{':NUMBER' * count}")
    return Pin(node, numbers)


def wired(panel: str, parameters: Sequence[str]) -> tuple[Setup, dict[str, Pin]]:
    """Parses the parameters. Setup knows only a Pi's GPIO numbers, so other pins pass as 0."""
    named: dict[str, Pin] = {}
    words = []
    for word in parameters:
        name, _, text = word.partition("=")
        if PIN_ON_CONTROLLER.fullmatch(word):
            named[name] = pin_on_controller(name, text)
            word = f"{name}=0"
        words.append(word)
    setup = boards.setup_of(panel, words)

    pins: dict[str, Pin] = {}
    header = tree.labelled("gpio") if tree.is_pi() else None
    for name, number in setup.pins.items():
        pin = named.get(name) or (Pin(header, (number,)) if header else None)
        if not pin:
            tied = setups.unwired(name)
            other = f", or {tied}" if tied in setups.parameters(setup.bus) else ""
            raise UserError(f"give {name}=CONTROLLER:NUMBER{other}. This board's GPIO controllers "
                            f"are {known_as(gpio_controllers())}")
        if clash := [other for other in pins if pins[other] == pin]:
            raise UserError(f"{clash[0]} and {name} are the same pin: give each its own")
        pins[name] = pin
    return setup, pins


def is_bus(node: Path, kind: str) -> bool:
    """Whether a node is a bus. A pinctrl group may be named alike, but has no compatible or reg."""
    compatible = strings(node / "compatible")
    return bool(MARKS[kind].search(" ".join((node.name, *compatible)))
                and (compatible or (node / "reg").exists()))


def numbered_bus(setup: Setup, is_named: bool) -> Path | None:
    """The node for a bus number: the running bus if there is one, else by alias or label."""
    name = setup.controller
    running = tree.of_device(name.replace("i2c", "i2c-"))
    by_name = tree.named_in("aliases", name) or tree.labelled(name)
    if tree.is_upstream_pi() and (setup.bus == "spi" or not is_named):
        return by_name or (tree.labelled("spi") if name == "spi0" else None)
    return (running or by_name) if is_named or tree.is_pi() else None


def bus_of(setup: Setup, bus: str | None, pinctrl: Sequence[str]) -> Path:
    if setup.bus == "parallel":
        if bus or pinctrl:
            raise UserError("a parallel panel is on GPIOs alone: leave out --bus and --pinctrl")
        return tree.root()
    is_named = setup.port in setup.settings
    node = tree.find(bus) if bus else numbered_bus(setup, is_named)
    if not node or not is_bus(node, setup.bus):
        buses = [path for path in sorted(tree.root().rglob("*"))
                 if path.is_dir() and is_bus(path, setup.bus) and not is_bus(path.parent, "spi")]
        name = bus or (setup.controller if is_named else None)
        what = f"the device tree has no {setup.bus.upper()} bus {name!r}: " if name else ""
        raise UserError(f"{what}name the bus with --bus. There is {known_as(buses)}")
    for above in node.parents:
        if tree.root() in above.parents and not is_enabled(above):
            raise UserError(f"{tree.path_of(node)} is part of {tree.path_of(above)}, which is off: "
                            "turn that on first, and reboot")
    return node


def pin_group(name: str) -> Path:
    node = tree.find(name)
    if not node:
        raise UserError(f"the device tree has no group of pins {name!r}")
    return node


def source_of(panel: str, parameters: Sequence[str], bus: str | None,
              pinctrl: Sequence[str]) -> dts.Source:
    if not tree.exists():
        raise UserError("this machine has no device tree: `tinyoled enable PANEL i2c i2cN` needs "
                        "none")
    setup, pins = wired(panel, parameters)
    for name in setup.settings if setup.bus == "i2c" else ():
        if setups.is_port("i2c", name) and not setups.NUMBERED_I2C.fullmatch(name):
            raise UserError(f"{name} is for config.txt: name the bus with --bus")
    return dts.Source(setup, bus_of(setup, bus, pinctrl), pins, list(map(pin_group, pinctrl)))


def build(source: str) -> bytes:
    try:
        done = subprocess.run(["dtc", "-q", "-I", "dts", "-O", "dtb"], input=source.encode(),
                              capture_output=True)
    except FileNotFoundError:
        raise UserError("dtc is missing: run `sudo apt install device-tree-compiler`") from None
    if done.returncode:
        raise UserError(f"dtc failed: {' '.join(done.stderr.decode(errors='replace').split())}")
    return done.stdout
