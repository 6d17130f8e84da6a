# SPDX-License-Identifier: GPL-2.0-only
"""The numbers that each setting takes: the table's, held to the real driver and the man page.

The command leaves a register's values to the driver, and test_nonsense.py has those.
"""

import re

import pytest

from rig import kernel
from rig.board import SimPanel
from rig.guest import boot
from rig.module import Module
from rig.settings import configured, parse_settings
from lib.settings_page import EXAMPLES, PROPERTIES
from tinyoled.catalog import settings, setups, values
from tinyoled.catalog.panels import PANELS
from tinyoled.errors import UserError

NUMERIC = [name for name, example in EXAMPLES.items() if type(example) is int]
REGISTERS = [name for name in NUMERIC if settings.SETTINGS[name].check is values.register]
GEOMETRY = ["width", "height", "first_column", "row_offset"]
PLAIN = [name for name in NUMERIC if name not in REGISTERS + GEOMETRY]

A_PANEL_A_CHIP = list({panel.chip: name for name, panel in PANELS.items()}.values())
HAS_ALL_PLAIN, HAS_GRAY_TABLE = "sh1106-128x64", "ssd1322-256x64"
TOO_MUCH = 1 << 20

# A panel, a setting, and another on which its range depends.
CASES = [
    *((HAS_ALL_PLAIN, name, "") for name in PLAIN),
    *((model, name, "") for model in A_PANEL_A_CHIP for name in GEOMETRY),
    (HAS_GRAY_TABLE, "height", "com_wiring=alternating"),
    (HAS_GRAY_TABLE, "first_column", "width=4"),
    (HAS_ALL_PLAIN, "first_column", "width=1"),
]


def command_takes(model, *words):
    try:
        setups.checked(model, "spi", list(filter(None, words)))
    except UserError:
        return False
    return True


def trials(limits):
    """Every small number, and those at the top of a long range."""
    return sorted({*range(512), limits[-1], limits[-1] + 1})


def taken(model, name, other, numbers):
    return [number for number in numbers if command_takes(model, f"{name}={number}", other)]


def table_word(steps, last):
    return f"gray_table={bytes([*range(steps - 1), last]).hex()}"


def refused_panel(model, name, other):
    value = bytes(1) if name == "gray_table" else TOO_MUCH
    return configured(SimPanel(model, "spi", ()), **parse_settings(other), **{name: value})


@pytest.fixture(scope="module")
def refusal():
    """The driver states its range when it refuses a value."""
    panels = [refused_panel(*case) for case in (*CASES, (HAS_GRAY_TABLE, "gray_table", ""))]
    with boot(kernel.stock(), panels) as guest:
        guest.run("coldplug")
        log = "\n".join(guest.warnings())
        devices = {panel: Module(guest, panel).device for panel in panels}

    def refusal(model, name, other=""):
        device = devices[refused_panel(model, name, other)]
        return re.search(rf" {re.escape(device)}: .*{PROPERTIES[name]} must be (.*)", log)[1]

    return refusal


@pytest.mark.parametrize("case", CASES, ids=lambda case: " ".join(case).strip())
def test_the_command_takes_what_the_driver_does(refusal, case):
    if span := re.fullmatch(r"a (?:number|multiple of (\d+)) from (\d+) to (\d+)", refusal(*case)):
        step, lowest, highest = map(int, span.groups("1"))
        limits = range(lowest, highest + 1, step)
    else:
        limits = sorted(map(int, re.findall(r"\b\d+\b", refusal(*case))))
    assert taken(*case, trials(limits)) == [number for number in trials(limits) if number in limits]


def test_the_command_takes_the_gray_tables_that_the_driver_does(refusal):
    steps, lowest, widest = map(int, re.findall(r"\d+", refusal(HAS_GRAY_TABLE, "gray_table")))
    assert lowest == 0
    assert [(count, last) for count in (steps - 1, steps, steps + 1)
            for last in (widest, widest + 1)
            if command_takes(HAS_GRAY_TABLE, table_word(count, last))] == [(steps, widest)]
