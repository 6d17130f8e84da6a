# SPDX-License-Identifier: GPL-2.0-only
"""The power orders under every wiring. The models judge the order and the delays."""

import itertools
import re
from dataclasses import replace

import pytest

from lib.boards import FIVE_MODULES, MODELS, all_checked, boardfuls, is_down, lit_board
from lib.clients import assert_shows, check_draw, for_fbdev, noise
from lib.controls import ASLEEP, AWAKE, change_all, on_all
from rig import kernel
from rig.board import MODULES, SimPanel
from rig.glass import PARALLEL
from rig.module import Module


def wirings(model):
    """Every subset of the wires that the module has, on its buses in turn."""
    names = ("reset", "vdd", "vbat", "vcc") if MODULES[model].has_pump else ("reset", "vdd", "vcc")
    subsets = [wires for count in range(len(names) + 1)
               for wires in itertools.combinations(names, count)]
    # A parallel bus is slow to emulate, so it gets only the last two, which switch every supply.
    parallel = [bus for bus in MODULES[model].buses if bus in PARALLEL]
    serial = itertools.cycle(bus for bus in MODULES[model].buses if bus not in parallel)
    buses = [*itertools.islice(serial, len(subsets) - len(parallel)), *parallel]
    return [SimPanel(model, bus, wires) for wires, bus in zip(subsets, buses)]


def extremes(model):
    return [wirings(model)[0], wirings(model)[-1]]


def is_first_of_its_chip(model):
    """A no-name module's name starts with its chip's. Other glass shares its power order."""
    return model == next(other for other in MODELS if other.split("-")[0] == model.split("-")[0])


# Every wiring on the stock kernel, which is quick, and the extremes under the checkers.
STOCK = [panel for model in MODELS
         for panel in (wirings if is_first_of_its_chip(model) else extremes)(model)]
# There the SH1106 stands for the parallel bus. The SSD1322 would clear 30 times as much RAM.
DEBUG = [replace(panel, bus="spi") if panel.glass.levels > 2 else panel
         for model in FIVE_MODULES for panel in extremes(model)]
BOARDS = {f"from-{panels[0].model}": (kernel.stock, panels) for panels in boardfuls(STOCK)} | {
    "debug-kernel": (kernel.debug, DEBUG)}


@pytest.fixture(params=BOARDS)
def guest(request):
    which_kernel, panels = BOARDS[request.param]
    with lit_board(which_kernel(), panels) as guest:
        yield guest


def assert_up(module):
    state, panel = module.state(), module.panel
    pumped = panel.glass.has_pump and "vcc" not in panel.wires
    assert state["lit"] and state["pump"] == pumped, panel


def check_enable(modules):
    for module in modules:
        check_draw(module, noise(module.panel.glass, module.number))
        assert_up(module)


def check_blank_and_unblank(modules):
    change_all(modules, "blank", ASLEEP)
    for module in modules:
        assert is_down(module.panel, module.state()), module.panel
    change_all(modules, "blank", AWAKE)
    for module in modules:
        assert_up(module)
        assert_shows(module, noise(module.panel.glass, module.number))


def check_disable_by_a_client(modules):
    for module in modules[0], modules[-1]:
        state = module.guest.run(f"play off {module.card()} {module.debugfs}").splitlines()
        assert {"lit 0", "display_on 0", "pump 0"} <= set(state)
        assert_shows(module, noise(module.panel.glass, module.number))


def check_unbind_and_bind(modules):
    for module in modules[0], modules[-1]:
        # Linux 6.12 cannot free a framebuffer that has been mapped, unless we mend it.
        module.guest.run(f"fbplay mmap {module.fb()}",
                         for_fbdev(noise(module.panel.glass, seed=98), module.panel))
    on_all(modules, lambda m: f"echo {m.device} > {m.driver}/unbind")
    for module in modules:
        assert is_down(module.panel, module.state()), module.panel
    on_all(modules, lambda m: f"echo {m.device} > {m.driver}/bind")
    for module in modules:
        check_draw(module, noise(module.panel.glass, seed=99))


def check_shutdown(guest):
    """Reads what the models log as the kernel goes down."""
    guest.run("dmesg -n 7; (sleep 0.1; poweroff -f) &")
    guest.wait_until_down()
    assert "reboot: Power down" in guest.console(), guest.console()
    assert not re.search("WARNING|BUG|does not answer", guest.console())

    for module in (Module(guest, panel) for panel in guest.panels):
        words, = re.findall(rf" module{module.number}: left with (.*)", guest.console())
        state = {name: int(value) for name, value in re.findall(r"(\w+) (\d+)", words)}
        assert is_down(module.panel, state) and state["violations"] == 0, module.panel


def test_from_power_up_to_shutdown(guest):
    for step in (check_enable, check_blank_and_unblank, check_disable_by_a_client,
                 check_unbind_and_bind):
        with all_checked(guest) as modules:
            step(modules)
    check_shutdown(guest)
