# SPDX-License-Identifier: GPL-2.0-only
"""Boards with short messages, shared wires, and parts that come late.

The board's buses refuse a transfer that is too long, and flag a buffer that DMA could not use.
"""

from dataclasses import replace

import pytest

from lib.boards import boardfuls
from lib.fleet import (HEAL_MS, LONGEST_PAUSE_MS, POWER_UP_MS, assert_no_complaint, check_pictures,
                       complaints, each_chip_on_each_bus, fast_board, guest_of, showing_board,
                       unrefreshed, wired)
from rig import kernel
from rig.board import SimPanel
from lib.script import NEGATIVE, check_steps, find_nodes

LIMITS = {
    "i2c": {"16-bytes": "oledsim,max-write-len = <16>;",
            "33-bytes": "oledsim,max-write-len = <33>;",
            "smbus-block": 'oledsim,smbus = "i2c-block";',
            "smbus-byte": 'oledsim,smbus = "byte-data";'},
    "spi": {"7-bytes": "oledsim,max-transfer-size = <7>;",
            "64-bytes": "oledsim,max-transfer-size = <64>;"},
    "spi3": {"32-bytes": "oledsim,max-transfer-size = <32>;",
             "nine-bit-33-bytes": "oledsim,max-transfer-size = <33>; oledsim,nine-bit-words;"},
}


def limited():
    """Each chip under the tightest limit of each bus, and all but colour under the others too."""
    for number, panel in enumerate(unrefreshed(each_chip_on_each_bus())):
        if limits := list(LIMITS.get(panel.bus, {}).items()):
            other = [] if panel.glass.is_rgb else [limits[1 + number % (len(limits) - 1)]]
            for tag, source in limits[0], *other:
                yield replace(panel, bus_properties=source, tag=tag)


@pytest.mark.parametrize("panels", boardfuls(list(limited())), ids=lambda panels: str(panels[0]))
def test_short_transfers(panels):
    with showing_board(kernel.stock(), panels) as scripts:
        counters = []
        for script in scripts:
            for name, picture in (
                    ("a scroll", (script.module.number + 8 * script.width,)),
                    ("a dot", (NEGATIVE, 5 * script.width + 3, 2)),
                    ("a band", (NEGATIVE, 3 * script.width + 9, 9 * script.width))):
                script.context = name
                script.draw(*picture)
                script.sleep(HEAL_MS)
                script.expect_glass()
            counters.append(script.counters())

            script.context = "a repair"
            script.faults.fail(100)
            script.draw(NEGATIVE + 1)
            script.sleep(HEAL_MS)
            script.expect_glass()
            script.expect_no_violation()
        check_steps(scripts)
        assert [one["errors"] for one in counters] == [0] * len(scripts)
        assert guest_of(scripts).warnings() == []


def test_supplies_and_gpios_that_come_late():
    panels = unrefreshed(
        wired(model, bus, late=(wire,), tag=wire) for model, bus, wires in (
            ("zjy040", "i2c", ("reset", "vdd", "vbat")), ("ssd1322-256x64", "spi", ("dc", "vcc")),
            ("ssd1306-128x32", "8080", ("wr", "cs")), ("ssd1306-128x32", "6800", ("e",)))
        for wire in wires)
    with fast_board(kernel.debug(), panels) as scripts:
        guest = guest_of(scripts)
        guest.run("coldplug; sleep 2")
        waiting = guest.run("cut -f1 /sys/kernel/debug/devices_deferred").split()
        for script in scripts:
            assert script.module.device in waiting
            assert script.module.counters()["transfers"] == 0
            script.expect_off()
        check_steps(scripts)

        guest.add_late_gpio()
        guest.sleep(2)
        check_pictures(scripts)
        assert guest.warnings() == []


def pair(first, *shares, model=None, bus=None):
    first, = unrefreshed([replace(first, tag="+".join(shares))])
    return first, replace(first, model=model or first.model, bus=bus or first.bus, partner=first,
                          shares=shares, tag=first.tag + "-partner")


PAIRS = [
    pair(SimPanel("zjy040", "i2c"), "bus", model="sh1106-128x64"),
    pair(SimPanel("zjy091-2832", "spi"), "bus", model="ssd1322-256x64"),
    pair(SimPanel("ssd1306-128x32", "spi3"), "bus", model="sh1106-128x64"),
    pair(SimPanel("ssd1306-128x64", "i2c"), "bus", "reset"),
    pair(SimPanel("hp12864-09", "spi"), "reset", bus="i2c"),
    pair(SimPanel("ssd1306-128x32", "spi"), "reset", model="ssd1322-256x64"),
    pair(SimPanel("sh1106-128x64", "i2c", ("reset", "vdd")), "vdd"),
    pair(SimPanel("ssd1306-128x32", "i2c", ("vdd",)), "vdd", model="zjy040"),
    pair(wired("zjy040", "i2c"), "bus", "reset", "vdd", "vbat"),
]


@pytest.fixture(scope="module")
def paired_board():
    with showing_board(kernel.debug(), [panel for both in PAIRS for panel in both]) as scripts:
        yield scripts


@pytest.fixture
def pairs(paired_board, last_checks):
    last_checks.callback(assert_no_complaint, guest_of(paired_board))
    return list(zip(paired_board[::2], paired_board[1::2]))


def blank(script):
    script.blank(True)
    script.expect_state(lit=0)
    script.blank(False)


def failed_blank(script):
    """Its neighbour may keep the supply on and RES# high, and then only a retry can stop it."""
    script.faults.fail(0, transfers=3)
    script.switch(False)
    script.sleep(LONGEST_PAUSE_MS)
    script.expect_state(lit=0)
    script.faults.mend()
    script.switch(True)


def rebind(script):
    script.unbind()
    script.expect_state(lit=0)
    script.bind()
    script.sleep(POWER_UP_MS)
    check_steps([script])
    find_nodes([script])
    script.draw(script.module.number)


def repair(script):
    script.faults.fail(3)
    script.draw(NEGATIVE + script.module.number)


def outage(script):
    script.faults.fail(3, transfers=-1)
    script.draw(script.module.number + 1)
    script.sleep(3000)
    script.faults.mend()
    script.sleep(LONGEST_PAUSE_MS)


@pytest.mark.parametrize("upset", [blank, failed_blank, repair, outage, rebind])
@pytest.mark.parametrize("which", [0, 1], ids=["first", "second"])
def test_one_panel_never_wipes_its_neighbour(pairs, which, upset):
    everyone = [script for both in pairs for script in both]
    neighbours = [both[1 - which] for both in pairs]
    before = [script.model("counters") for script in neighbours]
    check_steps(everyone)
    for both in pairs:
        upset(both[which])
        both[which].sleep(HEAL_MS)
    check_steps(everyone)

    after = [script.model("counters") for script in neighbours]
    for script in everyone:
        script.expect_glass()
        script.expect_no_violation()
    check_steps(everyone)
    for script, old, new in zip(neighbours, before, after):
        assert new["dark_spells"] == old["dark_spells"], script.module.panel


@pytest.mark.parametrize("lag_ms", [0, 15, 50, 150, 1000])
def test_both_sleep_and_wake(pairs, lag_ms):
    everyone = [script for both in pairs for script in both]
    for first, second in pairs:
        second.sleep(lag_ms)
        for script in first, second:
            script.switch(False)
            script.sleep(HEAL_MS)
            script.expect_off()
    check_steps(everyone)
    for first, second in pairs:
        first.sleep(lag_ms)
        for script in first, second:
            script.switch(True)
            script.sleep(HEAL_MS)
            script.expect_glass()
            script.expect_no_violation()
    check_steps(everyone)


def test_the_last_to_leave_resets_a_neighbour_that_could_not_be_stopped(pairs):
    pairs = [both for both in pairs if "reset" in both[1].module.panel.shares]
    firsts, seconds = zip(*pairs)
    for first in firsts:
        first.faults.fail(0, transfers=-1)
        first.unbind()
        first.expect_state(display_on=1)
    check_steps(firsts)
    for second in seconds:
        second.unbind()
    check_steps(seconds)
    for first in firsts:
        first.expect_off()
    check_steps(firsts)
    warned = complaints(guest_of(firsts))
    assert ["may still be lit" in line for line in warned] == [True] * len(firsts), warned

    for first in firsts:
        first.faults.mend()
        first.forgive()
    check_steps(firsts)
    for script in firsts + seconds:
        script.bind()
        script.sleep(HEAL_MS)
    check_steps(firsts + seconds)
    check_pictures(firsts + seconds)
