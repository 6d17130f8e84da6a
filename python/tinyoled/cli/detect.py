# SPDX-License-Identifier: GPL-2.0-only
"""Probes 0x3c and 0x3d, identifies the chip, and prints the command that
enables it. Skips an address that a driver is using.

It loads the module i2c-dev. The picture stays, though a lit panel may blink. It
reads before it writes, and stops at the first answer that no OLED gives.
"""

from __future__ import annotations

import argparse
import enum
import errno
import re
import sys
import textwrap

from ..catalog.setups import DEFAULT_ADDRESS, DEFAULT_PANEL, DEFAULT_PORT
from ..checks import identify
from ..checks.identify import Verdict
from ..errors import UserError
from ..host import adapters, devices, files, i2c, kernel, tree

ADDRESSES = (0x3c, 0x3d)

# What was seen, and the commonest panel that behaves so.
FINDINGS = {
    Verdict.SOLOMON: ("an SSD1306 or one of its kin, since its RAM cannot be read back",
                      DEFAULT_PANEL),
    Verdict.SH1106: ("an SH1106, since its RAM reads back", "sh1106-128x64"),
    Verdict.SH1107: ("an SH1107, since its RAM reads back and its status says so",
                     "sh1107-128x128"),
    Verdict.SH1122: ("an SH1122, since its RAM reads back row by row", "sh1122-256x64"),
}


class Found(enum.Enum):
    NOTHING = enum.auto()
    UNKNOWN_DEVICE = enum.auto()
    PANEL_OR_DRIVER = enum.auto()


def bus_number(text: str) -> int:
    found = re.fullmatch(r"(?:(?:/dev/)?i2c-?)?([0-9]{1,5})", text)
    if not found:
        raise UserError(f"{text!r} is not an I2C bus: give its number, which is 1 for a Raspberry "
                        f"Pi's pins 3 and 5. There is {adapters.listing()}")
    bus = int(found[1])
    node = files.DEV / f"i2c-{bus}"
    if not node.exists():
        kernel.modprobe("i2c-dev")
    if node.exists():
        return bus

    if adapters.numbered(bus):
        raise UserError(f"there is no /dev/i2c-{bus}: run `sudo modprobe i2c-dev`")
    raise UserError(f"there is no I2C bus {bus}; there is {adapters.listing()}. "
                    "On a Raspberry Pi, `sudo dtparam i2c_arm=on` turns on bus 1 until the reboot")


def say(text: str) -> None:
    print(textwrap.fill(text, 80, initial_indent="  ", subsequent_indent="  ",
                        break_on_hyphens=False))


def show_line(model: str, bus: int, address: int) -> None:
    port = f"i2c{bus}"
    is_default = port == DEFAULT_PORT["i2c"] and tree.is_pi() and not tree.is_upstream_pi()
    words = [] if is_default else [port]
    words += [f"addr={address:#x}"] if address != DEFAULT_ADDRESS else []
    print(f"    sudo tinyoled enable {' '.join([model, 'i2c', *words])}")


def advise(verdict: Verdict, bus: int, address: int) -> None:
    finding, model = FINDINGS[verdict]
    print(f"{address:#x}: {finding}")
    show_line(model, bus, address)
    kin = ", nor which SSD13xx it is" if verdict is Verdict.SOLOMON else ""
    others = identify.alike(model)[1:]
    say(f"A chip cannot tell the size of its glass{kin}, so {model} is only the commonest."
        + (f" If `tinyoled test` then looks wrong, try {', '.join(others)}." if others else ""))


def advise_without_verdict(bus: int, address: int) -> None:
    say("If it is your panel, its chip is most likely an SSD13xx that gives no status, such as an "
        "SSD1327 or SSD1362. Nothing on the bus tells those apart, so go by the size of the glass:")
    show_line("PANEL", bus, address)
    say(f"PANEL is one of {', '.join(identify.alike(DEFAULT_PANEL))}.")


def holder(bus: int, address: int) -> str:
    name = f"{bus}-{address:04x}"
    for panel in devices.bound_panels():
        if panel.name == name:
            return f"tinyoled has it, as {panel.model}"
    driver = devices.driver_of(files.SYS / "bus/i2c/devices" / name)
    return f"the driver {driver} has it" if driver else "a driver has it"


def examine(bus: int, address: int, force: bool) -> Found:
    """Reports on one address."""
    try:
        with i2c.opened(bus, address) as target:
            verdict = identify.identify(target, force)
    except OSError as error:
        if error.errno == errno.EBUSY:
            print(f"{address:#x}: left alone, since {holder(bus, address)}")
            return Found.PANEL_OR_DRIVER
        if error.errno == errno.EOPNOTSUPP:
            raise UserError(f"I2C bus {bus} has only SMBus, which cannot read these chips: "
                            "try each panel with `tinyoled test`") from None
        if error.errno not in i2c.NO_ANSWER:
            raise
        if not i2c.answers(bus, address):
            print(f"{address:#x}: nothing answers")
            return Found.NOTHING
        print(f"{address:#x}: a device that cannot be read, or a loose wire")
    else:
        if verdict in FINDINGS:
            advise(verdict, bus, address)
            return Found.PANEL_OR_DRIVER
        if verdict is Verdict.UNTOUCHED:
            print(f"{address:#x}: a device that does not read like an OLED, so nothing was written")
            say("It may be a port expander, or an OLED that a program has drawn on. "
                "If it is an OLED, run this again with --force.")
        else:
            print(f"{address:#x}: a device that does not behave like an OLED")
    advise_without_verdict(bus, address)
    return Found.UNKNOWN_DEVICE


def run(args: argparse.Namespace) -> None:
    bus = bus_number(args.bus)
    found = {examine(bus, address, args.force) for address in ADDRESSES}
    if Found.PANEL_OR_DRIVER not in found:
        sys.stdout.flush()
        cure = ("" if Found.UNKNOWN_DEVICE in found else
                ". Check power, SDA and SCL against `tinyoled list`; a RES pin must be high")
        raise UserError(f"no panel was recognised on I2C bus {bus}{cure}")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("bus", metavar="BUS", help="bus number: 1 on a Raspberry Pi's pins 3 and 5")
    parser.add_argument("--force", action="store_true",
                        help="write even to a device that does not read like an OLED")
