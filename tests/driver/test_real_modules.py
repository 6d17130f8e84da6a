# SPDX-License-Identifier: GPL-2.0-only
"""What real modules have and the manuals do not: parts on RES#, and touchy glass."""

import contextlib

import pytest

from lib.boards import lit_board, on
from lib.clients import assert_shows, check_draw, noise, scrolls
from lib.controls import ASLEEP, AWAKE, change, changed, setting
from lib.fleet import GONE
from rig import kernel
from rig.board import SimPanel
from rig.module import command
from rig.settings import configured

DISPLAY_OFF, ZOOM, PRECHARGE, VCOMH = 0xae, 0xd6, 0xd9, 0xdb


def quiet(model, bus, *wires, **options):
    return configured(SimPanel(model, bus, ("reset", *wires), **options), refresh_sec=0)


def sold_as_ssd1306(*wires, **options):
    """An SSD1315, whose zoom only a reset can end."""
    return quiet("zjy040", "spi", *wires, compatible="tinyoled,ssd1306-128x64", **options)


CAPACITORS = [
    sold_as_ssd1306(module_properties="oledsim,reset-min-pulse-us = <10000>;", tag="capacitor"),
    configured(sold_as_ssd1306(module_properties="oledsim,reset-min-pulse-us = <90000>;"),
               reset_pulse_ms=100)]
SUPERVISED = [
    quiet("zjy040", "spi", module_properties="oledsim,reset-hold-us = <100000>;", tag="held"),
    quiet("sh1106-128x64", "i2c", "vdd", module_properties="oledsim,reset-hold-us = <280000>;"),
    configured(quiet("zjy040", "spi", module_properties="oledsim,reset-hold-us = <500000>;"),
               reset_wait_ms=500)]
ON_AN_EXPANDER, SWITCHED = sold_as_ssd1306(tag="expander"), sold_as_ssd1306("vdd", "vbat")
TOUCHY = quiet("sh1106-128x64", "spi", tag="touchy", module_properties=(
    "oledsim,dark-below-contrast = <1>; oledsim,dark-below-vcomh = <0x40>;"
    "oledsim,dark-below-precharge = <0x1f>; oledsim,blinks-at-display-on;"))
PAGED = configured(quiet("ssd1306-64x32", "i2c"), page_addressing=True)

UNPROVEN = [quiet(model, "spi") for model in
            ("ssd1325-128x64", "ssd1327-96x96", "ssd1362-256x64", "sh1122-256x64",
             "ssd1309-128x64")]
ASKED = configured(UNPROVEN[1], scroll=True)
BOTH = configured(UNPROVEN[1], scroll=True, no_scroll=True)
PROVEN = [quiet(model, "spi") for model in ("ssd1322-256x64", "ssd1331-96x64", "ssd1351-128x96")]


@pytest.fixture(scope="module")
def guest():
    with lit_board(kernel.stock(), [*CAPACITORS, *SUPERVISED, ON_AN_EXPANDER, SWITCHED, TOUCHY,
                                    PAGED, *UNPROVEN, ASKED, BOTH, *PROVEN]) as guest:
        yield guest


@contextlib.contextmanager
def assert_is_reset(module):
    picture = noise(module.panel.glass, seed=1)
    check_draw(module, picture)
    module.inject(command(ZOOM, 1))
    assert module.state()["effects"]
    yield
    assert_shows(module, picture)
    assert not module.state()["effects"]


def restart(module):
    change(module, bl_power=ASLEEP)
    change(module, bl_power=AWAKE)


@on(*CAPACITORS)
def test_the_pulse_outlasts_a_capacitor(module):
    with assert_is_reset(module):
        restart(module)


@on(*SUPERVISED)
def test_the_wait_outlasts_a_supervisor(module):
    restart(module)
    assert module.state()["lit"]
    check_draw(module, noise(module.panel.glass, seed=2))


@on(ON_AN_EXPANDER)
@pytest.mark.parametrize("good_writes", [0, 1, 2])
def test_a_pulse_that_fails_is_made_again(module, good_writes):
    before = module.counters()
    with assert_is_reset(module):
        change(module, bl_power=ASLEEP)
        module.fail_reset(after=good_writes)
        change(module, bl_power=AWAKE)
    assert module.counters()["failed_reset_writes"] == before["failed_reset_writes"] + 1


@on(ON_AN_EXPANDER)
@pytest.mark.parametrize("recovers", ["the bus", "RES#"])
def test_a_hold_that_fails_does_not_pass_for_dark(module, recovers):
    module.fail(0, transfers=4 if recovers == "the bus" else -1)
    module.fail_reset(writes=-1 if recovers == "the bus" else 2)
    change(module, bl_power=ASLEEP)
    assert module.state()["lit"]
    assert module.guest.wait_until(lambda: not module.state()["lit"])

    module.mend()
    change(module, bl_power=AWAKE)
    check_draw(module, noise(module.panel.glass, seed=3))
    assert all(GONE in line for line in module.guest.warnings())


@on(SWITCHED)
def test_vdd_stays_until_reset_is_low(module):
    """A pin that is high would feed the chip."""
    module.fail_reset()
    change(module, bl_power=ASLEEP)
    assert module.state()["vdd"]
    assert module.guest.wait_until(lambda: not module.state()["vdd"])
    change(module, bl_power=AWAKE)
    module.wait_until_lit()


@on(TOUCHY)
def test_the_dimmest_level_stays_lit_and_nothing_blinks_at_rest(module):
    picture, before = noise(module.panel.glass, seed=4), module.counters()
    with changed(module, brightness=1, refresh_sec=2):
        check_draw(module, picture)
        module.guest.sleep(5)
        assert module.counters()["dark_spells"] == before["dark_spells"]
        with changed(module, relight=1):
            module.guest.sleep(3)
        assert module.counters()["dark_spells"] > before["dark_spells"]


@on(TOUCHY)
def test_dimming_stops_short_of_black(module):
    with changed(module, brightness=3, dim_sec=1):
        module.guest.sleep(2)
        assert module.state()["contrast"] == 1 and module.state()["lit"]


def commands_of_a_refresh(module, **settings):
    module.record()
    with changed(module, **settings, refresh_sec=1):
        module.guest.sleep(0.3)
    return b"".join(run for transfer in module.received() for is_data, run in transfer
                    if not is_data)


@on(TOUCHY)
def test_the_drive_of_an_sh_chip_is_refreshed_only_on_request(module):
    assert {PRECHARGE, VCOMH} <= set(commands_of_a_refresh(module, relight=1))
    assert (sent := commands_of_a_refresh(module)) and not {PRECHARGE, VCOMH} & set(sent)


@on(TOUCHY)
def test_a_repair_lights_a_chip_that_cannot_be_asked(module):
    module.inject(command(DISPLAY_OFF))
    assert not module.state()["lit"]
    module.fail(3)
    check_draw(module, noise(module.panel.glass, seed=5))


@on(PAGED)
def test_page_addressing_uses_no_windows(module):
    module.record()
    check_draw(module, noise(module.panel.glass, seed=6))
    assert [run for transfer in module.received() for is_data, run in transfer if not is_data] == \
        [bytes([0xb0 + page, 0x00, 0x12]) for page in range(4)]


@on(PAGED)
def test_page_addressing_opens_the_window_only_while_dark(module):
    sent = commands_of_a_refresh(module)
    assert bytes.fromhex("20 02") in sent and bytes.fromhex("20 00") not in sent

    module.inject(command(0x20, 0x00, 0x21, 0x00, 0x28))
    restart(module)
    check_draw(module, noise(module.panel.glass, seed=10))


def scrolled(module, seed):
    first, frame = scrolls(module.panel.glass, seed, moves=[8])
    check_draw(module, first)
    before = module.state()["start_line"]
    check_draw(module, frame)
    return module.state()["start_line"] != before, frame


@on(*UNPROVEN, BOTH)
def test_a_chip_that_nobody_has_scrolled_does_so_only_on_request(module):
    assert setting(module, "scroll") == "0" and not scrolled(module, seed=7)[0]
    with changed(module, scroll=1):
        moved, frame = scrolled(module, seed=8)
    assert moved and module.state()["start_line"] == 0
    assert_shows(module, frame)


@on(ASKED, *PROVEN)
def test_these_scroll_from_the_start(module):
    assert setting(module, "scroll") == "1" and scrolled(module, seed=9)[0]
