# SPDX-License-Identifier: GPL-2.0-only
"""Every chip on every bus, with a script for each panel."""

import contextlib
import itertools
import re
from dataclasses import replace

from lib.boards import MODELS
from rig.board import MODULES, SimPanel
from rig.glass import PARALLEL
from rig.guest import boot
from rig.module import Module
from lib.script import Script, check_steps, find_nodes, load_reel

# The driver's promises, and room for a power-up
HEAL_MS = 2000
LONGEST_PAUSE_MS = 5000
POWER_UP_MS = 1000

GONE, BACK = "the panel does not answer", "the panel answers again"

NO_REFRESH = "tinyoled,refresh-sec = <0>;"
FBDEV_EMULATION = "/sys/module/drm_kms_helper/parameters/fbdev_emulation"


def chip(model):
    return MODULES[model].chip


def supplies(model):
    """All that the module can have switched, with its pump in use if it has one."""
    return ("vdd", "vbat") if MODULES[model].has_pump else ("vdd", "vcc")


def wired(model, bus, **options):
    """With its reset pin and its supplies in the driver's hands."""
    return SimPanel(model, bus, ("reset", *supplies(model)), **options)


def each_chip_on_each_bus():
    """Panels with no reset pin. A chip's kinds of glass take turns.

    A colour frame is too long to emulate on GPIOs again and again, so those chips keep to SPI.
    """
    for name in dict.fromkeys(map(chip, MODELS)):
        models = [model for model in MODELS if chip(model) == name]
        turns = itertools.cycle(models)
        for bus in dict.fromkeys(bus for model in models for bus in MODULES[model].buses):
            if not (bus in PARALLEL and MODULES[models[0]].is_rgb):
                model = next(model for model in turns if bus in MODULES[model].buses)
                yield SimPanel(model, bus, ())


def with_and_without_reset(panels):
    """Each panel bare, and again with a reset pin; every other one of those with supplies too."""
    for number, panel in enumerate(panels):
        yield panel
        yield replace(panel, wires=("reset", *(supplies(panel.model) if number % 2 else ())))


def unrefreshed(panels):
    """So that the refresh cannot hide a repair that fails."""
    return [replace(panel, properties=panel.properties + NO_REFRESH) for panel in panels]


@contextlib.contextmanager
def fast_board(kernel, panels, **options):
    """Yields a script for each panel. The driver is not loaded yet."""
    with boot(kernel, panels, **options) as guest:
        load_reel(guest)
        yield [Script(Module(guest, panel)) for panel in panels]


def guest_of(scripts):
    return scripts[0].module.guest


def check_pictures(scripts):
    """Checks that panels which were just bound come up well, each with a picture of its own."""
    find_nodes(scripts)
    for script in scripts:
        script.draw(script.module.number)
        script.sleep(HEAL_MS)
        script.expect_glass()
        script.expect_no_violation()
    check_steps(scripts)


@contextlib.contextmanager
def showing_board(kernel, panels, **options):
    with fast_board(kernel, panels, **options) as scripts:
        guest_of(scripts).run("coldplug; sleep 2")
        check_pictures(scripts)
        yield scripts


def complaints(guest):
    """The kernel's warnings, less the one that a fault is meant to cause."""
    return [line for line in guest.warnings() if GONE not in line]


def assert_no_complaint(guest):
    found = complaints(guest)
    assert not found, found


def story(log, module):
    """GONE and BACK as the log has them for one panel, and any other line about it."""
    lines = re.findall(rf" {re.escape(module.device)}: (.*)", log)
    return [next((known for known in (GONE, BACK) if known in line), line) for line in lines]


def assert_no_leak(guest):
    """kmemleak ignores what is under 5 s old, or has changed since its last scan."""
    found = guest.run("cd /sys/kernel/debug; sleep 6; echo scan >kmemleak && echo scan >kmemleak &&"
                      "cat kmemleak")
    assert not found, found
