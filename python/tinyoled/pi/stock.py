# SPDX-License-Identifier: GPL-2.0-only
"""What the other lines of config.txt take: pins, buses, addresses and chip selects."""

from __future__ import annotations

import fnmatch
import functools
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from ..catalog.values import firmware_number, is_on
from ..host import files, tree
from . import boot_partition, dtbo
from .config_txt import Config, Line, Overlay
from .stock_table import TABLE

WORD = re.compile(r"([^?!]+)(?:([?!])(.+))?")

# How overlays name their parameters, which is all that we know of those that the table lacks.
PIN_PARAMETER = re.compile(r".*[_-](pin|gpio)|gpiopin|gpio")
CHIP_SELECT_PARAMETER = re.compile(r"spi(\d)[-_](\d)(?!cs)")
I2C_PARAMETER = re.compile(r"i2c\d|i2c_csi_dsi\d?|i2c-path")
BUS_OVERLAY = re.compile(r"(i2c\d|spi\d(?=-\d?cs))(-\d?cs)?(-inverted|-pi5)?")

BUS = re.compile(r"i2s|i2c\d|spi\d")
# In mode a0 these are i2c1 and spi0, as a panel on those needs them.
A0_BUS_PINS = (2, 3, 7, 8, 9, 10, 11)
BUS_SWITCHES = {"i2c": "i2c1", "i2c1": "i2c1", "i2c_arm": "i2c1", "i2c0": "i2c0",
                "i2c_vc": "i2c0", "spi": "spi0", "i2s": "i2s", "enable_uart": "uart"}


@dataclass
class Claims:
    # The parameter that sets each GPIO, or None for a fixed one.
    pins: dict[int, str | None] = field(default_factory=dict)
    buses: set[str] = field(default_factory=set)  # "i2c1", "spi0", "i2s", "uart"
    places: set[tuple[str, int]] = field(default_factory=set)  # a bus, and an address or select


@functools.cache
def rows() -> list[tuple[str, list[str]]]:
    found = re.findall(r"^([^#:\n]+):(.*(?:\n .*)*)", TABLE, re.M)
    return [(pattern, words.split()) for names, words in found for pattern in names.split()]


def row_of(name: str) -> list[str] | None:
    return next((words for pattern, words in rows() if fnmatch.fnmatchcase(name, pattern)), None)


def runs_on_pi5() -> bool:
    return "brcm,bcm2712" in files.strings(tree.root() / "compatible")


def is_for_pi5(line: Line) -> bool:
    """Whether the line is for a Pi 5, which prefers NAME-pi5 overlays and has other bus pins."""
    return bool({"[pi5]", "[pi500]", "[cm5]"} & set(line.filters)) or runs_on_pi5()


def words_that_count(row: list[str], settings: Mapping[str, str]) -> Iterator[str]:
    flags = {name if is_on(value) else f"no-{name}" for name, value in settings.items()}
    for match in filter(None, map(WORD.fullmatch, row)):
        word, sign, names = match.groups()
        if not sign or (sign == "?") == bool(flags & set(names.split("|"))):
            yield word


def pins_of(words: list[str], settings: Mapping[str, str]) -> dict[int, str | None]:
    pins: dict[int, str | None] = {}
    for word in words:
        spellings, equals, default = word.partition("=")
        if equals:
            names = spellings.split("|")
            name = next((name for name in reversed(list(settings)) if name in names), names[0])
            if (gpio := firmware_number(settings.get(name, default))) is not None:
                pins[gpio] = name
        elif span := re.fullmatch(r"(\d+)-?(\d+)?", word):
            pins.update(dict.fromkeys(range(int(span[1]), int(span[2] or span[1]) + 1)))
    return pins


def chip_selects_of(words: list[str], settings: Mapping[str, str]) -> set[tuple[str, int]]:
    def among(names: list[str]) -> set[tuple[str, int]]:
        matches = filter(None, map(CHIP_SELECT_PARAMETER.search, names))
        return {(f"spi{match[1]}", int(match[2])) for match in matches}

    usual = among(words)
    if len(usual) == 1 and (select := firmware_number(settings.get("cs", ""))) is not None:
        return {("spi0", select)}
    return among([name for name, value in settings.items() if is_on(value)]) or usual


def i2c_bus_of(settings: Mapping[str, str]) -> str:
    """The I2C bus that an overlay's settings select; i2c1 by default."""
    name = next((name for name in reversed(list(settings)) if I2C_PARAMETER.fullmatch(name)), None)
    return settings[name] if name == "i2c-path" else name or "i2c1"


def compiled_claims(config: Config, overlay: Overlay) -> Claims:
    """Those of the overlay's own file on the boot partition."""
    words = [word for path in boot_partition.overlay_paths(config, f"{overlay.name}.dtbo")
             for word in dtbo.words(path, overlay.own_settings)]
    places = {(bus, int(number)) for word in words
              for bus, number in re.findall(r"(\w+)[-@](\d+)", word)}
    return Claims(dict.fromkeys(map(int, filter(str.isdigit, words))),
                  set(filter(BUS.fullmatch, words)), places)


def claims_of(config: Config, overlay: Overlay) -> Claims:
    name, settings = overlay.name, overlay.own_settings
    if match := BUS_OVERLAY.fullmatch(name):
        return Claims(buses={match[1]})

    row = is_for_pi5(overlay.line) and row_of(f"{name}-pi5") or row_of(name)
    words = (list(words_that_count(row, settings)) if row else
             [f"{name}=" for name in settings if PIN_PARAMETER.fullmatch(name)])
    claims = Claims(pins_of(words, settings), places=chip_selects_of(words, settings))
    claims.buses = {bus for bus, _ in claims.places}
    claims.buses |= {word for word in words if re.fullmatch(r"i2s|i2c[02-9]|spi\d", word)}

    usual = next((word for word in words if word.startswith("0x")), "")
    address = firmware_number(settings.get("addr") or settings.get("address") or usual)
    if "i2c1" in words:
        claims.buses.add(i2c_bus_of(settings))
    if address is not None and ("i2c1" in words or not row):
        claims.places.add((i2c_bus_of(settings), address))
    if row is None:
        compiled = compiled_claims(config, overlay)
        return Claims({**compiled.pins, **claims.pins}, compiled.buses | claims.buses,
                      claims.places or compiled.places)
    return claims


def directed_pins(value: str) -> dict[int, str | None]:
    """Of a line such as gpio=4,17-21=op,dh. One that only sets a pull leaves its pins free."""
    spans, _, modes = value.replace(" ", "").lower().partition("=")
    mode = re.findall(r"\b(ip|op|a[0-8])\b", modes)[-1:]
    pins = pins_of([span for span in spans.split(",") if re.fullmatch(r"\d\d?(-\d\d?)?", span)], {})
    return {gpio: None for gpio in pins if mode and not (mode == ["a0"] and gpio in A0_BUS_PINS)}


def base_claims(config: Config) -> list[tuple[Line, Claims]]:
    """What the base tree's parameters claim. Under the same filters, the later line wins."""
    found: dict[tuple[str, tuple[str, ...]], tuple[Line, Claims]] = {}
    for line, name, value in config.base_settings():
        if name == "gpio" and line.kind == "other":
            found[line.text, line.filters] = line, Claims(directed_pins(value))
            continue
        bus = BUS_SWITCHES.get(name)
        claims = Claims(pins_of(row_of("dtparam") or [], {name: value}),
                        {bus} if bus and is_on(value) else set())
        found[bus or name, line.filters] = line, claims
    return list(found.values())
