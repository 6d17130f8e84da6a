# SPDX-License-Identifier: GPL-2.0-only
"""Tells the chips apart over I2C, in steps that write as little as they can.

Sino Wealth's chips can read their RAM. Solomon's give their status byte in its place. Each step
is taken only if the device has behaved like one of them so far.
"""

from __future__ import annotations

import enum

from ..catalog.panels import PANELS
from ..host.i2c import Target

READABLE_CHIPS = ("SH1106", "SH1107", "SH1122")

# From the SH1106's and SSD1306's manuals. A control byte also chooses what the next read gives.
COMMANDS, RAM = 0x00, 0x40
BUSY, DARK = 0x80, 0x40
DISPLAY_OFF, DISPLAY_ON, NOP = 0xae, 0xaf, 0xe3
# From the SH1107's manual.
ID_MASK, SH1107_ID = 0x3f, 0x07

# Page 0, column 0. On an SH1122, B0 takes the next byte as a row, so there the two differ.
FIRST_CELL, ITS_TWIN = (0xb0, 0x00, 0x10, 0x00), (0xb0, 0x01, 0x10, 0x00)
SHORT_SAMPLE, LONG_SAMPLE = 2, 32


def alike(model: str) -> list[str]:
    """The panels that detection cannot tell from `model`, with `model` first."""
    def family(name: str) -> str | None:
        chip = PANELS[name].chip.name
        return chip if chip in READABLE_CHIPS else None

    return [model, *(name for name, panel in PANELS.items()
                     if name != model and "i2c" in panel.buses and family(name) == family(model))]


class Verdict(enum.Enum):
    SOLOMON = enum.auto()
    SH1106 = enum.auto()
    SH1107 = enum.auto()
    SH1122 = enum.auto()
    UNTOUCHED = enum.auto()  # too unlike an OLED to be written to
    STRANGER = enum.auto()


class Stranger(Exception):
    """The device did what no OLED does."""


def is_steady(sample: bytes) -> bool:
    return len(set(sample)) == 1


def read_status(target: Target) -> int:
    target.write(COMMANDS)
    sample = target.read(LONG_SAMPLE)
    if not is_steady(sample) or sample[0] & BUSY:
        raise Stranger
    return sample[0]


def steady_ram(target: Target, *suspects: int) -> int | None:
    """The value in `suspects` that every sampled byte of RAM reads as, if any.

    It reads from wherever the pointer is, since the chips share no command that moves it.
    """
    target.write(RAM)
    first = target.read(1)
    is_all = first[0] in suspects and all(target.read(1) == first for _ in range(LONG_SAMPLE))
    return first[0] if is_all else None


def status_after(target: Target, command: int, before: int) -> int:
    """Sends a command that changes no bit of the status but DARK."""
    target.write(COMMANDS, command)
    target.write(COMMANDS)
    after = target.read(1)[0]
    if (after ^ before) & ~DARK:
        # Not an OLED: the command overwrote its register 0, so restore that register.
        target.write(COMMANDS, before)
        raise Stranger
    return after


def ram_follows_the_status(target: Target, status: int) -> bool:
    """Tells black RAM from a status of 0, by switching the display off and reading again."""
    dark_status = status_after(target, DISPLAY_OFF, status)
    try:
        if not dark_status & DARK:
            raise Stranger
        return steady_ram(target, dark_status) is not None
    finally:
        target.write(COMMANDS, DISPLAY_ON)


def point_at(target: Target, address: tuple[int, ...]) -> None:
    # One command per message, so that a device with registers has only register 0 written.
    for command in address:
        target.write(COMMANDS, command)


def read_cell(target: Target, address: tuple[int, ...]) -> int:
    point_at(target, address)
    target.write(RAM)
    _dummy, byte = target.read(2)
    return byte


def write_first_cell(target: Target, byte: int) -> None:
    point_at(target, FIRST_CELL)
    target.write(RAM, byte)


def by_reading_back(target: Target, status: int) -> Verdict:
    saved = read_cell(target, FIRST_CELL)
    twin_before = read_cell(target, ITS_TWIN)
    mark = saved ^ 0xff
    try:
        write_first_cell(target, mark)
        found, twin = read_cell(target, FIRST_CELL), read_cell(target, ITS_TWIN)
    finally:
        write_first_cell(target, saved)
        target.write(COMMANDS)  # so that the next read gives the status, as after a reset
    if found != mark:
        return Verdict.SOLOMON
    if twin == twin_before:
        return Verdict.SH1122
    return Verdict.SH1107 if status & ID_MASK == SH1107_ID else Verdict.SH1106


def by_writing(target: Target, status: int) -> Verdict:
    ram = steady_ram(target, status, RAM)
    if (status, ram) == (COMMANDS, RAM):
        raise Stranger  # it gives back the last byte written
    if ram == status and (status or ram_follows_the_status(target, status)):
        return Verdict.SOLOMON
    status_after(target, NOP, status)
    return by_reading_back(target, status)


def identify(target: Target, force: bool) -> Verdict:
    at_rest = target.read(SHORT_SAMPLE)
    # An OLED is never busy for long. This may be a port expander, whose pins any write sets.
    if is_steady(at_rest) and at_rest[0] & BUSY and not force:
        return Verdict.UNTOUCHED

    status = None
    try:
        status = read_status(target)
        return by_writing(target, status)
    except Stranger:
        if status == COMMANDS:
            target.write(at_rest[0])  # restore a port expander's pins
        return Verdict.STRANGER
