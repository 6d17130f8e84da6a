# SPDX-License-Identifier: GPL-2.0-only
"""Boards by the name on the box. Documentation/user/boards.md gives each row's source."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..errors import UserError, did_you_mean
from . import setups
from .panels import PANELS
from .settings import SETTINGS


class Board(NamedTuple):
    title: str
    words: str  # as they would follow `tinyoled enable`
    note: str = ""
    service: str = ""  # the vendor's, which drives the chip itself


def stop(service: str) -> tuple[str, str]:
    """A board's note and service."""
    return f"Its own program opens the panel too: run `sudo systemctl disable {service}`.", service


def keep(service: str) -> tuple[str, str]:
    return (f"Its {service} opens the panel too, but also runs the fan: turn off only the screen "
            "in its settings, and see that the fan still starts."), service


# Waveshare's loose modules, on the wires of its examples.
WAVESHARE_SPI = "spi dc_pin=25 reset_pin=27"
# Adafruit's colour breakouts, as its demo wires and turns them.
ADAFRUIT_RGB = "spi dc_pin=25 reset_pin=24 rotate=180"
STRAPPED = "If its resistors choose I2C, give i2c after the name."

BOARDS = {
    "52pi-tower": Board("52Pi ABS mini tower", "ssd1306-128x64 i2c", *stop("minitower_oled")),
    "adafruit-0.96-rgb": Board('Adafruit 0.96" colour', f"ssd1331-96x64 {ADAFRUIT_RGB}"),
    "adafruit-1.27-rgb": Board('Adafruit 1.27" colour', f"ssd1351-128x96 {ADAFRUIT_RGB}"),
    "adafruit-1.5-gray": Board('Adafruit 1.5" gray', "ssd1327-128x128 i2c addr=0x3d"),
    "adafruit-1.5-rgb": Board('Adafruit 1.5" colour', f"ssd1351-128x128 {ADAFRUIT_RGB}"),
    "adafruit-2.23-bonnet": Board('Adafruit 2.23" Bonnet', "ssd1305-128x32 i2c reset_pin=4"),
    "adafruit-featherwing-128x64": Board("Adafruit FeatherWing", "sh1107-64x128 i2c rotate=270"),
    "adafruit-oled-bonnet": Board('Adafruit 1.3" Bonnet', "ssd1306-128x64 i2c"),
    "adafruit-pioled": Board("Adafruit PiOLED", "ssd1306-128x32 i2c"),
    "argon-eon": Board("Argon EON", "ssd1306-128x64 i2c rotate=180", *keep("argononed.service")),
    "audiophonics-evo-sabre": Board(
        "Audiophonics EVO Sabre", "ssd1322-256x64 spi dc_pin=27 reset_pin=24", *stop("oled")),
    "audiophonics-raspdac-mini": Board(
        "Audiophonics RaspDAC Mini", "ssd1306-128x64 spi dc_pin=27 reset_pin=24 rotate=180",
        *stop("oled")),
    "grove-0.96": Board('Seeed Grove 0.96", SSD1315', "zjy040 i2c"),
    "grove-1.12": Board('Seeed Grove 1.12", v2 and v3', "sh1107-128x128 i2c"),
    "grove-1.12-v1": Board('Seeed Grove 1.12", v1', "ssd1327-96x96 i2c rotate=180"),
    "monome-norns": Board("monome norns", "ssd1322-128x64 spi dc_pin=5 reset_pin=6",
                          "The norns's own software drives the panel too: stop that first."),
    "pimoroni-1.12-i2c": Board('Pimoroni 1.12", I2C', "sh1107-128x128 i2c"),
    "pimoroni-1.12-spi": Board('Pimoroni 1.12", SPI', "sh1107-128x128 spi spi0-1 dc_pin=9 no_reset",
                               "That is the front slot. For the back one, add spi0-0."),
    "pironman-5": Board("SunFounder Pironman 5", "ssd1306-128x64 i2c",
                        *keep("pironman5.service")),
    "sparkfun-micro": Board("SparkFun Micro OLED, Qwiic", "ssd1306-64x48 i2c addr=0x3d"),
    "uctronics-rack": Board(
        'UCTRONICS rack plate, 0.91"', "ssd1306-128x32 i2c",
        "That is the older plate, with no microcontroller. Take its program out of /etc/rc.local."),
    "waveshare-0.91": Board('Waveshare 0.91" module', "ssd1306-128x32 i2c"),
    "waveshare-0.95-rgb": Board('Waveshare 0.95" RGB module', f"ssd1331-96x64 {WAVESHARE_SPI}"),
    "waveshare-0.96": Board('Waveshare 0.96" module', f"ssd1306-128x64 {WAVESHARE_SPI}", STRAPPED),
    "waveshare-1.27-rgb": Board('Waveshare 1.27" RGB module', f"ssd1351-128x96 {WAVESHARE_SPI}"),
    "waveshare-1.3-hat": Board('Waveshare 1.3" HAT', "sh1106-128x64 spi rotate=180"),
    "waveshare-1.5": Board('Waveshare 1.5" gray module', f"ssd1327-128x128 {WAVESHARE_SPI}",
                           STRAPPED),
    "waveshare-1.5-rgb": Board('Waveshare 1.5" RGB module', f"ssd1351-128x128 {WAVESHARE_SPI}"),
    "waveshare-1.5b": Board('Waveshare 1.5" module (B)',
                            f"sh1107-128x128 {WAVESHARE_SPI} rotate=90", STRAPPED),
    "waveshare-2.23-hat": Board('Waveshare 2.23" HAT', "ssd1305-128x32 spi"),
    "waveshare-2.42": Board('Waveshare 2.42" module', f"ssd1309-128x64 {WAVESHARE_SPI}", STRAPPED),
}


def unknown(name: str) -> UserError:
    return UserError(f"there is no board or panel {name!r}: "
                     f"{did_you_mean(name, [*BOARDS, *PANELS])}`tinyoled list` has them all")


def expanded(board: Board, words: Sequence[str]) -> list[str]:
    """A board's words with the user's overrides. On another bus its wiring is dropped."""
    model, usual_bus, *usual = board.words.split()
    bus, *given = words if words and words[0] in setups.PORTS else (usual_bus, *words)
    names = [word.partition("=")[0] for word in given]

    def holds(name: str) -> bool:
        return (bus == usual_bus or name in SETTINGS) and not any(
            name == other or setups.are_rivals(bus, name, other) for other in names)

    return [model, bus, *(word for word in usual if holds(word.partition("=")[0])), *given]


def setup_of(name: str, words: Sequence[str]) -> setups.Setup:
    if name in BOARDS:
        name, *words = expanded(BOARDS[name], words)
    if name not in PANELS:
        raise unknown(name)
    if not words or words[0] not in setups.PORTS:
        buses = [bus for bus in setups.PORTS if bus in PANELS[name].buses]
        raise UserError(f"say how {name} is wired: give {' or '.join(buses)} after it")
    return setups.checked(name, words[0], words[1:])


def describe(name: str, words: Sequence[str] = ()) -> Iterator[str]:
    board = BOARDS[name]
    if words:
        yield f"With your words, {name} stands for `{' '.join(expanded(board, words))}`."
    yield f"{'By itself it' if words else name} stands for `{board.words}`. {board.note}".rstrip()


def is_board(setup: setups.Setup, name: str) -> bool:
    """Whether a stored panel has that board's model, default bus and address."""
    board = setup_of(name, []) if name in BOARDS else None
    return board is not None and (board.model, board.place) == (setup.model, setup.place)
