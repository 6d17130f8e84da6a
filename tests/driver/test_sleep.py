# SPDX-License-Identifier: GPL-2.0-only
"""Every panel through blanking, DPMS, bl_power and suspend. The models judge the power orders."""

import contextlib
import itertools
from dataclasses import replace

import pytest

from lib.boards import FIVE_MODULES, MODELS, all_checked, is_down, lit_board, on_buses_in_turn
from lib.clients import assert_shows, check_draw, for_fbdev, kms_client, noise
from lib.controls import ASLEEP, AWAKE, change, change_all, drive, setting, suspend
from rig import kernel

SWITCHED = [replace(panel, wires=("reset", "vdd", "vbat" if panel.glass.has_pump else "vcc"))
            for panel in on_buses_in_turn(MODELS)]
# The driver knows of no supply, and cannot tell that the board cuts them.
CUT = [replace(panel, wires=wires, module_properties="oledsim,cut-in-suspend;", tag="cut")
       for panel, wires in zip(on_buses_in_turn(FIVE_MODULES), itertools.cycle([(), ("reset",)]))]
BRIGHTNESS = 23


@pytest.fixture(scope="module")
def guest():
    with lit_board(kernel.stock(), SWITCHED + CUT) as guest:
        yield guest


@pytest.fixture
def modules(guest, last_checks):
    return last_checks.enter_context(all_checked(guest))


@contextlib.contextmanager
def assert_powered_up_once(modules):
    """Each must come back from a sleep in the block, as bright as it was."""
    change_all(modules, "brightness", BRIGHTNESS)
    before = [module.state() for module in modules]
    yield
    for module, earlier in zip(modules, before):
        module.wait_until_lit()
        state = module.state()
        assert state["power_ups"] == earlier["power_ups"] + 1, module.panel
        assert drive(state) == drive(earlier), module.panel
        assert setting(module, "brightness") == str(BRIGHTNESS)


def picture(module, seed):
    return noise(module.panel.glass, f"{seed}{module.number}")


@pytest.mark.parametrize("switch", ["blank", "bl_power"])
def test_sleep_and_wake_to_what_was_drawn_meanwhile(modules, switch):
    with assert_powered_up_once(modules):
        change_all(modules, switch, ASLEEP)
        for module in modules:
            module.guest.write(module.fb(), for_fbdev(picture(module, switch), module.panel))
        for module in modules:
            assert is_down(module.panel, module.state()), module.panel
            if module.panel in CUT:
                module.brown_out()
        change_all(modules, switch, AWAKE)
    for module in modules:
        assert_shows(module, picture(module, switch))


def test_suspend(modules):
    for module in modules:
        check_draw(module, picture(module, "suspend"))
    with assert_powered_up_once(modules):
        suspend(modules[0].guest)
    for module in modules:
        assert_shows(module, picture(module, "suspend"))


def test_dpms_and_suspend_under_a_client(modules):
    modules = [module for module in modules if module.panel.model in FIVE_MODULES]
    with contextlib.ExitStack() as stack:
        clients = {module: stack.enter_context(kms_client(module, "dpms")) for module in modules}

        def step():
            for module, client in clients.items():
                client(picture(module, "client"))

        def assert_all_shown():
            for module in modules:
                assert_shows(module, picture(module, "client"))

        step()
        assert_all_shown()
        with assert_powered_up_once(modules):
            step()
            for module in modules:
                assert module.guest.wait_until(lambda: is_down(module.panel, module.state())), \
                    module.panel
            step()
        assert_all_shown()
        with assert_powered_up_once(modules):
            suspend(modules[0].guest)
        assert_all_shown()


def test_resume_leaves_asleep_what_was_asleep(modules):
    halves = {"blank": modules[::2], "bl_power": modules[1::2]}
    with assert_powered_up_once(modules):
        for switch, half in halves.items():
            change_all(half, switch, ASLEEP)
        suspend(modules[0].guest)
        for module in modules:
            assert is_down(module.panel, module.state()), module.panel
        for switch, half in halves.items():
            change_all(half, switch, AWAKE)


def test_either_switch_keeps_it_asleep(modules):
    module = modules[0]
    for first, second in (("blank", "bl_power"), ("bl_power", "blank")):
        change(module, blank=ASLEEP, bl_power=ASLEEP)
        change(module, **{first: AWAKE})
        assert is_down(module.panel, module.state())
        change(module, **{second: AWAKE})
        assert module.state()["lit"]
