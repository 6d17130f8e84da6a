# SPDX-License-Identifier: GPL-2.0-only
"""Shows the boards and panels, and their wiring to a Raspberry Pi's header."""

from __future__ import annotations

import argparse

from ..catalog.boards import BOARDS, describe, setup_of, unknown
from ..catalog.header import BUS_GPIOS, GROUND_PIN, POWER_PIN, pin_name
from ..catalog.panels import PANELS, THREE_WIRE
from ..catalog.setups import PORTS, Setup

# What boards print beside each pin, in the order of the listing.
PRINTED = {"SCL": "SCL, SCK", "SDA": "SDA", "SCLK": "D0, SCK, CLK", "MOSI": "D1, SDA, DIN",
           **{f"d{bit}_pin": f"D{bit}" for bit in range(8)}, "reset_pin": "RES, RST",
           "dc_pin": "DC", "cs_pin": "CS", "wr_pin": "WR, R/W", "rd_pin": "RD, E"}


def wiring(setup: Setup) -> dict[str, str]:
    """A module's pins, and where each goes."""
    gpios = {**BUS_GPIOS.get(setup.controller, {}), **setup.pins}
    if setup.bus == "spi":
        gpios["cs_pin"] = gpios[f"CE{setup.place[1]}"]
    return {"GND": f"pin {GROUND_PIN} (ground)", "VCC, VDD": f"pin {POWER_PIN} (3.3 V)",
            **{names: pin_name(gpios[pin]) for pin, names in PRINTED.items() if pin in gpios}}


def show_boards() -> None:
    column = max(map(len, BOARDS)) + 2
    title_column = max(len(board.title) for board in BOARDS.values()) + 2
    print(f"{'BOARD':{column}}{'':{title_column}}PANEL")
    for name, board in BOARDS.items():
        print(f"{name:{column}}{board.title:{title_column}}{board.words.split()[0]}")
    print()


def show_board(name: str) -> None:
    print(*describe(name))
    print("\nIts wiring:")
    show_wiring(setup_of(name, []))


def show_wiring(setup: Setup) -> None:
    for names, pin in wiring(setup).items():
        print(f"  {names:14}{pin}")


def run(args: argparse.Namespace) -> None:
    if args.name in BOARDS:
        show_board(args.name)
        return
    if args.name is None:
        show_boards()
    elif args.name not in PANELS:
        raise unknown(args.name)

    panels = PANELS if args.name is None else {args.name: PANELS[args.name]}
    column = max(map(len, PANELS)) + 1
    print(f"{'PANEL':{column}}{'CHIP':9}{'PIXELS':8}BUSES")
    for name, panel in panels.items():
        size = f"{panel.width}x{panel.height}"
        buses = " ".join(panel.buses)
        print(f"{name:{column}}{panel.chip.name:9}{size:8}{buses:24}{panel.note}".rstrip())

    buses_shown = {bus for panel in panels.values() for bus in panel.buses}
    for bus in (bus for bus in PORTS if bus in buses_shown):
        print(f"\nWiring for `tinyoled enable {args.name or 'PANEL'} {bus}`:")
        show_wiring(Setup(bus, {}))
    if THREE_WIRE in buses_shown:
        print("\n3-wire is spi with the parameter no_dc, and the module's DC tied to ground.")
    print("\nGo by the names on the module: the order of its pins varies, even GND and VCC.")
    print("A module's VCC above is its power input. A bare glass's VCC is 7 V or more: "
          "see its sheet.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="BOARD|PANEL", nargs="?", help="only this one",
                        default=argparse.SUPPRESS)
    parser.add_argument("--panel", dest="name", metavar="PANEL", help="the same")
