# SPDX-License-Identifier: GPL-2.0-only
"""Faults that nobody reports: lost bytes, repeated messages and hidden limits."""

from dataclasses import replace

import pytest

from lib.boards import assert_no_warning
from lib.fleet import (HEAL_MS, POWER_UP_MS, each_chip_on_each_bus, guest_of, showing_board,
                       unrefreshed)
from rig import kernel
from rig.board import SimPanel
from lib.script import NEGATIVE, check_steps

RETRIES = "oledsim,retries = <3>;"
FRAME_MS = 400  # the largest, on I2C

EACH = unrefreshed(each_chip_on_each_bus())
LOSSY = [panel for panel in EACH if panel.bus == "spi"] + unrefreshed(
    [SimPanel("zjy040", "i2c"), SimPanel("ssd1306-128x32", "spi3"),
     SimPanel("ssd1306-64x48", "8080")])
REPEATING = [replace(panel, bus_properties=RETRIES) for panel in EACH if panel.bus == "i2c"] + \
    unrefreshed(SimPanel(model, "i2c", bus_properties=RETRIES + limit, tag=tag)
                for model, limit, tag in (
                    ("ssd1327-96x96", 'oledsim,smbus = "i2c-block";', "smbus"),
                    ("ssd1306-64x32", "oledsim,max-write-len = <8>;", "short"),
                    ("ssd1327-96x96", "oledsim,max-write-len = <16>;", "short"),
                    ("ssd1306-64x48", "oledsim,hidden-max-write-len = <25>;", "hidden")))
LIMITED = unrefreshed(
    SimPanel(model, "i2c", bus_properties=f"oledsim,hidden-max-write-len = <{limit}>;{more}",
             tag=str(limit))
    for model, limit, more in (("zjy040", 61, ""), ("sh1106-128x64", 25, ""),
                               ("ssd1327-96x96", 32, "oledsim,refuses-with-eopnotsupp;"),
                               ("ssd1306-64x32", 2, "")))


@pytest.fixture(scope="module")
def scripts(request):
    with showing_board(kernel.stock(), request.param) as scripts:
        yield scripts


@pytest.fixture(autouse=True)
def no_warning(request, last_checks):
    if "scripts" in request.fixturenames:
        last_checks.callback(assert_no_warning, guest_of(request.getfixturevalue("scripts")))


def on(panels):
    return pytest.mark.parametrize("scripts", [panels], indirect=True, ids=[""])


def show(script, *picture):
    script.draw(*picture)
    script.sleep(FRAME_MS)


def scroll_if_it_can(script):
    if script.glass.chip != "sh1107":
        script.set("scroll", 1)


@on(LOSSY)
@pytest.mark.parametrize("rows", [0, 8], ids=["whole", "band"])
def test_a_lost_byte_spoils_one_frame(scripts, rows):
    """The frames repeat one window, which is when its address could seem needless."""
    spoilt = []
    for script in scripts:
        count = rows * script.width
        show(script, 0)
        show(script, NEGATIVE, 0, count)
        script.faults.lose(20, ram=True)
        show(script, 0, 0, count)
        spoilt.append((script.model("glass"), script.picture()))
        for source in NEGATIVE, 0:
            script.draw(source, 0, count)
            script.sleep(FRAME_MS)
        script.expect_glass()
        script.expect_no_violation()
    check_steps(scripts)
    assert all(glass.output != picture for glass, picture in spoilt)


@on(LOSSY)
def test_so_does_a_lost_byte_of_its_address(scripts):
    """Its arguments may pass for opcodes, most often for a start line."""
    scripts = [script for script in scripts if script.module.panel.bus == "spi"]
    for script in scripts:
        for place in range(7):
            script.context = f"byte {place} lost"
            script.faults.lose(place)
            for source in NEGATIVE, 0, NEGATIVE, 0:
                show(script, source)
            script.expect_glass()
        script.expect_no_violation()
    check_steps(scripts)


def expect_no_harm(scripts, steps, cuts):
    """Takes steps(script, n) once for each byte at which the adapter loses arbitration."""
    counts = []
    for script in scripts:
        before = script.model("counters")
        for number, cut in enumerate(cuts):
            script.context = f"cut after {cut} bytes"
            script.faults.lose_arbitration(cut, times=1 + number % 2)
            steps(script, number)
            script.faults.mend()
            script.expect_glass()
        script.expect_no_violation()
        counts.append((before, script.model("counters"), script.counters()))
    check_steps(scripts)
    for script, (before, after, drivers) in zip(scripts, counts):
        assert after["lost_arbitrations"] > before["lost_arbitrations"], script.module.panel
        assert drivers["errors"] == 0, script.module.panel


@on(REPEATING)
def test_a_repeated_write_lands_where_it_should(scripts):
    def steps(script, number):
        show(script, NEGATIVE * (number % 2) + 5, 3 * script.width + 9, script.width)

    expect_no_harm(scripts, steps, [*range(1, 22), 100, 170])


@on(REPEATING)
def test_a_dot_is_written_once(scripts):
    counts = []
    for script in scripts:
        place = 20 * script.width + 8
        script.draw(0)
        script.sleep(HEAL_MS)
        before = script.model("counters")
        show(script, NEGATIVE + place, place, 1)
        counts.append((before, script.model("counters")))
    check_steps(scripts)
    assert {after["ram_bytes"] - before["ram_bytes"] for before, after in counts} == {1}


@on(REPEATING)
def test_a_repeated_scroll_lands_where_it_should(scripts):
    for script in scripts:
        scroll_if_it_can(script)
        show(script, 0)
    expect_no_harm(scripts, lambda script, number: show(script, (number + 1) * script.width),
                   range(1, 9))


@on(REPEATING)
def test_repeated_commands_keep_their_arguments(scripts):
    """An argument that was taken for an opcode would be A7, which inverts the picture."""
    def steps(script, number):
        script.set("brightness", 0xa7)
        script.expect_state(contrast=0xa7)
        script.set("brightness", 1)

    expect_no_harm(scripts, steps, range(1, 6))


@on(REPEATING)
def test_a_repeated_part_of_the_init_does_no_harm(scripts):
    def steps(script, number):
        script.switch(False)
        script.switch(True)
        script.sleep(POWER_UP_MS)

    expect_no_harm(scripts, steps, [62, 82, 111])


@on(LIMITED)
def test_a_hidden_limit_is_found_once(scripts):
    counts = []
    for script in scripts:
        before = script.model("counters")
        script.switch(False)
        script.switch(True)
        script.draw(NEGATIVE)
        script.sleep(HEAL_MS)
        script.expect_glass()
        script.expect_no_violation()
        counts.append((before, script.model("counters"), script.counters()))
    check_steps(scripts)
    for before, after, drivers in counts:
        assert 0 < before["refusals"] == after["refusals"] < 16
        assert drivers["errors"] == 0
