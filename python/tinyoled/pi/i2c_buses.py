# SPDX-License-Identifier: GPL-2.0-only
"""The I2C buses that config.txt makes, and the rates that it gives to buses."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..catalog.setups import DEFAULT_I2C_HZ, NUMBERED_I2C, PORTS, Setup
from ..catalog.values import firmware_number
from ..errors import UserError
from ..host import tree
from . import stock
from .config_txt import Config, Line, Overlay

MUX_CHANNELS = {"pca9542": 2, "pca9545": 4, "pca9548": 8}
MUX_ADDRESS = 0x70
RATE_PARAMETERS = {"i2c_baudrate": "i2c1", "i2c_arm_baudrate": "i2c1", "i2c1_baudrate": "i2c1",
                   "i2c_vc_baudrate": "i2c0", "i2c0_baudrate": "i2c0", "i2c2_baudrate": "i2c2"}


class Bus(NamedTuple):
    path: str
    words: tuple[str, ...]  # by which the command knows it: i2c3, i2c-gpio, channel=2


class Rate(NamedTuple):
    line: Line
    hz: int
    is_chosen: bool  # by the user, and not by our overlay's default


def made_by(overlay: Overlay) -> list[Bus]:
    settings = overlay.settings
    if overlay.name == "i2c-gpio":
        number = firmware_number(settings.get("bus", ""))
        words = ("i2c-gpio",) if number is None else ("i2c-gpio", f"i2c{number}")
        return [Bus(f"/i2c@{number or 0:x}", words)]
    if overlay.name != "i2c-mux":
        return []

    address = firmware_number(settings.get("addr", "")) or MUX_ADDRESS
    base = firmware_number(settings.get("base", ""))
    channels = max((count for chip, count in MUX_CHANNELS.items() if chip in settings), default=0)
    return [Bus(f"{stock.i2c_bus_of(settings)}/mux@{address:x}/i2c@{channel}",
                (f"channel={channel}", *([f"i2c{base + channel}"] if base else [])))
            for channel in range(channels)]


def made(overlays: Sequence[Overlay]) -> list[Bus]:
    return [bus for overlay in overlays if not overlay.line.dead for bus in made_by(overlay)]


def path_for(word: str, overlays: Sequence[Overlay]) -> str | None:
    """The i2c-path for a bus's name. None if the overlay accepts that name itself."""
    paths = sorted({bus.path for bus in made(overlays) if word in bus.words})
    if len(paths) > 1:
        raise UserError(f"{word} fits several buses: give i2c-path={' or i2c-path='.join(paths)}")
    if paths:
        return paths[0]
    if word in PORTS["i2c"]:
        return None
    if word == "i2c-gpio":
        raise UserError("config.txt has no i2c-gpio: add a line such as "
                        "dtoverlay=i2c-gpio,i2c_gpio_sda=23,i2c_gpio_scl=24")
    if word.startswith("channel="):
        raise UserError(f"config.txt has no I2C mux with {word}: for a TCA9548A, add the line "
                        "dtoverlay=i2c-mux,pca9548")
    if path := tree.i2c_path(int(word[len("i2c"):])):
        return path
    raise UserError(f"there is no bus {word}, running or in config.txt: `i2cdetect -l` lists "
                    "those that run, and i2c-path= names any other")


def resolved(setup: Setup, overlays: Sequence[Overlay]) -> Setup:
    """The set-up, with its bus replaced by an i2c-path if the overlay needs one."""
    if setup.bus != "i2c" or "i2c-path" in setup.settings:
        return setup
    path = path_for(setup.port, overlays)
    return setup.changed(without=[setup.port.partition("=")[0]],
                         plus={"i2c-path": path}) if path else setup


def check_path(path: str, earlier: Sequence[Overlay], later: Sequence[Overlay]) -> None:
    if path in (bus.path for bus in made(earlier)):
        return
    if path in (bus.path for bus in made(later)):
        raise UserError(f"the bus {path} is made further down in config.txt: move the line that "
                        "makes it above the panel's")
    if not NUMBERED_I2C.fullmatch(path) and not tree.node_at(path):
        raise UserError(f"there is no bus {path}, running or in config.txt: add the overlay that "
                        "makes it, such as i2c-gpio or i2c-mux")


def rates(config: Config, bus: str, but_for: Overlay | None = None) -> list[Rate]:
    """Each line that sets this bus's clock. The last one counts."""
    texts = [(line, value, True) for line, name, value in config.base_settings()
             if RATE_PARAMETERS.get(name) == bus]
    for overlay in config.overlays():
        settings = overlay.settings
        if overlay.line.dead or but_for and overlay.line is but_for.line:
            continue
        if overlay.name in (bus, f"{bus}-pi5") and "baudrate" in settings:
            texts.append((overlay.line, settings["baudrate"], True))
        elif overlay.is_ours and overlay.setup.port == bus and overlay.setup.sets_clock:
            texts.append((overlay.line, settings.get("speed", DEFAULT_I2C_HZ), "speed" in settings))

    # An overlay is merged at the end of its scope, after the base tree's parameters in there.
    scopes = {line: overlay.line for overlay in config.overlays() for line in overlay.params}
    order = {line: index for index, line in enumerate(config.lines())}
    texts.sort(key=lambda text: (order[scopes.get(text[0], text[0])], text[0] not in scopes))
    return [Rate(line, hz, is_chosen) for line, text, is_chosen in texts
            if (hz := firmware_number(text))]
