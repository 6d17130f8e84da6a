# SPDX-License-Identifier: GPL-2.0-only
"""Boards with the driver loaded, on which any broken rule fails the test."""

import collections
import contextlib
import re

import pytest

from rig.board import MODULES, SimPanel
from rig.cache import TOP
from rig.guest import boot
from rig.module import Module

MODELS = re.findall(r'^TINYOLED_ID\("(.*)"\)',
                    (TOP / "drivers/tinyoled/bus/ids.h").read_text(), re.M)
FIVE_MODULES = [model for model in MODELS if MODULES[model].has_datasheet]

# The kernel has 32 framebuffers, and NO_CONSOLE needs the last to be missing.
MOST_PANELS = 31
TIED_PINS = {"8080": ("cs", "rd"), "6800": ("cs", "rw")}


def connections(model):
    """The module on each of its buses, in each way that the bus can be wired."""
    for bus in MODULES[model].buses:
        yield SimPanel(model, bus)
        if bus == "spi3":
            yield SimPanel(model, bus, bus_properties="oledsim,nine-bit-words;", tag="nine-bit")
        if bus in TIED_PINS:
            yield SimPanel(model, bus, tied=TIED_PINS[bus], tag="tied")


def on_buses_in_turn(models):
    """Each module once, so that between them they use every kind of connection."""
    used = collections.Counter()
    for model in models:
        panel = min(connections(model), key=lambda panel: used[panel.bus, panel.tag])
        used[panel.bus, panel.tag] += 1
        yield panel


def boardfuls(panels):
    """As few boards as hold the panels."""
    count = -(-len(panels) // MOST_PANELS)
    return [panels[len(panels) * n // count:len(panels) * (n + 1) // count] for n in range(count)]


@contextlib.contextmanager
def lit_board(kernel, panels, **options):
    with boot(kernel, panels, **options) as guest:
        guest.run("coldplug")
        for panel in panels:
            Module(guest, panel).wait_until_lit()
        yield guest


def assert_no_warning(guest):
    warnings = guest.warnings()
    assert not warnings, warnings


def assert_clean(*modules):
    """No rule was broken and the kernel has not warned, since the last look."""
    broken = {str(module.panel): found for module in modules if (found := module.violations())}
    warnings = modules[0].guest.warnings()
    assert not broken and not warnings, (broken, warnings)


@contextlib.contextmanager
def checked(guest, panel):
    module = Module(guest, panel)
    try:
        yield module
    finally:
        assert_clean(module)


@contextlib.contextmanager
def all_checked(guest):
    modules = [Module(guest, panel) for panel in guest.panels]
    try:
        yield modules
    finally:
        assert_clean(*modules)


def on(*panels):
    """Runs a test for each panel, through a `module` fixture that takes it as its parameter."""
    return pytest.mark.parametrize("module", panels, indirect=True, ids=str)


def is_down(panel, state):
    """The display, the pump and each supply that can be switched are off."""
    supplies = (wire for wire in panel.wires if wire != "reset")
    return not any(state[name] for name in ("display_on", "pump", *supplies))
