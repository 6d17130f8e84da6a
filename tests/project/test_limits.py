# SPDX-License-Identifier: GPL-2.0-only
"""The numbers that each setting takes: the command's, held to the driver's and to all others.

The command leaves a register's values to the driver, and test_nonsense.py has those.
"""

import re
import shutil
import subprocess

import pytest
from ruamel.yaml import YAML

from rig import kernel
from rig.board import SimPanel
from rig.cache import TOP
from rig.guest import boot
from rig.module import Module
from rig.settings import configured, parse_settings
from lib.settings_page import EXAMPLES, PROPERTIES
from tinyoled.catalog import settings, setups, values
from tinyoled.catalog.panels import PANELS
from tinyoled.checks import running
from tinyoled.errors import UserError

BINDING = YAML(typ="safe").load(
    TOP / "Documentation/devicetree/bindings/display/tinyoled,panel.yaml")["properties"]
PAGE = (TOP / "Documentation/user/settings.md").read_text()
MANUAL = (TOP / "scripts/tinyoled.8").read_text()

NUMERIC = [name for name, example in EXAMPLES.items() if type(example) is int]
REGISTERS = [name for name in NUMERIC if settings.SETTINGS[name] is values.register]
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


def in_binding(name):
    rule = BINDING[PROPERTIES[name]]
    return rule.get("enum") or range(rule.get("minimum", 0), rule["maximum"] + 1)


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
        limits = sorted(numbers_in(refusal(*case)))
    assert taken(*case, trials(limits)) == [number for number in trials(limits) if number in limits]


def test_the_gray_table_is_the_same_everywhere(refusal):
    steps, lowest, widest = map(int, re.findall(r"\d+", refusal(HAS_GRAY_TABLE, "gray_table")))
    assert lowest == 0
    assert [(count, last) for count in (steps - 1, steps, steps + 1)
            for last in (widest, widest + 1)
            if command_takes(HAS_GRAY_TABLE, table_word(count, last))] == [(steps, widest)]

    rule = BINDING[PROPERTIES["gray_table"]]
    assert (rule["minItems"], rule["maxItems"], rule["items"]["maximum"]) == (steps, steps, widest)
    assert f"| {steps} rising values, up to {widest} |" in PAGE
    assert f"up to {widest:x}, as {2 * steps} hex digits" in MANUAL


@pytest.mark.parametrize("name", NUMERIC)
def test_the_binding_takes_what_some_panel_does(name):
    limits = in_binding(name)
    cases = [case for case in CASES if case[1] == name] or \
        [(model, name, "") for model in A_PANEL_A_CHIP]
    numbers = {number for case in cases for number in taken(*case, trials(limits))}
    assert (min(numbers), max(numbers)) == (limits[0], limits[-1])
    assert all(number in limits for number in numbers)


def numbers_in(text):
    return {int(number) for number in re.findall(r"\b\d+\b", text)}


def page_row(name):
    return re.search(rf"^\| `{PROPERTIES[name]}` \| `{name}` \|(.*)", PAGE, re.M)[1]


def manual_entry(name):
    return re.search(rf"^\.It Cm (?:\w+ , )*{name} .*\n((?:(?!\.It|\.El).*\n)*)", MANUAL, re.M)[1]


@pytest.mark.parametrize("name", PLAIN)
def test_the_manuals_state_the_limits(name):
    limits = in_binding(name)
    if name.endswith("_sec"):
        assert f"in seconds from {limits[0]} to {limits[-1]}." in PAGE
        assert limits[-1] in numbers_in(manual_entry(name))
    elif isinstance(limits, range):
        assert re.search(rf"\b{limits[0]} to {limits[-1]}\b", page_row(name))
        assert re.search(rf"\b{limits[0]} to {limits[-1]}\b", manual_entry(name))
    else:
        assert f"| {', '.join(map(str, limits))} |" in page_row(name)
        assert numbers_in(manual_entry(name)) == set(limits)


@pytest.mark.parametrize("name", ["threshold", "dim_sec", "off_sec", "shift_sec", "refresh_sec"])
def test_a_live_default_is_the_same_everywhere(name):
    """test_command.py holds those of `status` to a running driver."""
    default = running.LIVE_DEFAULTS.get(name, "0")
    assert str(BINDING[PROPERTIES[name]]["default"]) == default
    assert f" {default} |" in page_row(name)
    assert re.search(rf"by default {default}\b", manual_entry(name))


def test_the_demo_takes_what_the_command_does(tmp_path):
    """sim/demo checks before there is a Python to ask. Here `true` stands in for the rig."""
    (tmp_path / "sim").mkdir()
    (tmp_path / "drivers").symlink_to(TOP / "drivers")
    (tmp_path / "sim/env").symlink_to(shutil.which("true"))
    demo = shutil.copy(TOP / "sim/demo", tmp_path / "sim")

    cases = [(HAS_GRAY_TABLE, table_word(values.GRAY_STEPS + more, 99)) for more in (-1, 0, 1)]
    cases += [(HAS_ALL_PLAIN, f"rotate={degrees}") for degrees in range(0, 361, 45)]
    cases += [(HAS_ALL_PLAIN, f"threshold={level}") for level in range(260)]
    for model, word in cases:
        done = subprocess.run([demo], env={"SETTINGS": word}, capture_output=True)
        assert (done.returncode == 0) == command_takes(model, word), word
