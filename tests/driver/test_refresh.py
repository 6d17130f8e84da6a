# SPDX-License-Identifier: GPL-2.0-only
"""The slow refresh: it mends what nothing reports, and costs a healthy panel next to nothing."""

import random
from dataclasses import replace

import pytest

from lib import damage
from lib.boards import assert_no_warning, boardfuls
from lib.clients import frame_bytes
from lib.fleet import (HEAL_MS, NO_REFRESH, each_chip_on_each_bus, guest_of, showing_board,
                       supplies, unrefreshed)
from rig import kernel
from rig.board import SimPanel
from lib.script import NEGATIVE, check_steps

PERIOD_S = 8
HEALED_MS = PERIOD_S * 1000 * 9 // 8 + 500  # a period and a step, and the pump's delay

PANELS = [replace(panel, wires=("reset", *supplies(panel.model))) if number % 2 else panel
          for number, panel in enumerate(unrefreshed(each_chip_on_each_bus()))]


@pytest.fixture(scope="module", params=boardfuls(PANELS), ids=lambda panels: str(panels[0]))
def board(request):
    with showing_board(kernel.stock(), request.param) as scripts:
        yield scripts


@pytest.fixture
def scripts(board, last_checks):
    last_checks.callback(assert_no_warning, guest_of(board))
    return board


def may_blink(script):
    """An SH chip may, at display on. Only I2C can tell that there is no need for it."""
    return script.glass.chip.startswith("sh")


def refreshed(scripts, steps, relight=True):
    """Performs steps(script, healthy state) with the refresh on. It is dear on an idle guest."""
    for script in scripts:
        if may_blink(script):
            script.set("relight", int(relight and script.module.panel.bus != "i2c"))
        script.set("refresh_sec", PERIOD_S)
        steps(script, script.model("state"))
        script.set("refresh_sec", 0)
        script.expect_no_violation()
    check_steps(scripts)


def expect_healed(script, healthy, rng):
    script.sleep(HEALED_MS)
    script.expect_glass()
    script.expect_registers(healthy)
    script.sleep(rng.randrange(1000))  # the next damage meets another part of the period


def test_each_flipped_register_is_mended(scripts):
    rng, damaged = random.Random(1), {}

    def steps(script, healthy):
        model = script.module.panel.model
        for name, runs in (damage.flips(model) | damage.unfinished(model)).items():
            script.context = name
            script.faults.inject(*runs)
            damaged.setdefault(script, []).append((script.model("state"), healthy))
            expect_healed(script, healthy, rng)

    refreshed([script for script in scripts if script.module.panel.bus == "spi"], steps)
    for script, states in damaged.items():
        seen = sum(state.registers() != healthy.registers() for state, healthy in states)
        assert seen >= 8, f"the flips do little to {script.module.panel}"


@pytest.mark.parametrize("harm", ["scribble", "everything", "brown_out", "replug"])
def test_silent_damage_is_mended(scripts, harm):
    rng, damaged = random.Random(harm), {}

    def steps(script, healthy):
        script.sleep(rng.randrange(PERIOD_S * 1000) // 4)
        if harm == "brown_out":
            script.faults.brown_out()
        elif harm == "replug":
            script.faults.unplug()
            script.faults.plug()
        else:
            script.faults.inject(*getattr(damage, harm)(script.module.panel.model, rng.random()))
        damaged[script] = script.model("glass")
        expect_healed(script, healthy, rng)

    refreshed(scripts, steps)
    for script, glass in damaged.items():
        assert glass.output != script.picture(), f"{script.module.panel} came to no harm"


def test_bytes_that_a_parallel_bus_loses_are_mended(scripts):
    rng = random.Random(3)

    def steps(script, healthy):
        for number, after_bytes in enumerate((rng.randrange(3), rng.randrange(3, 12))):
            script.context = f"cut after {after_bytes} bytes"
            script.faults.fail(after_bytes)
            script.draw(NEGATIVE * number, 0, 8 * script.width)
            expect_healed(script, healthy, rng)

    refreshed([script for script in scripts if script.module.panel.subsystem == "platform"], steps)


@pytest.mark.parametrize("relight", [False, True], ids=["default", "relight"])
def test_a_healthy_panel_does_not_flicker(scripts, relight):
    counts = {}
    # Scrolled, so that a refresh which forgets the start line shows.
    for script in scripts:
        if script.glass.chip != "sh1107":
            script.set("scroll", 1)
        for top in (0, 8):
            script.draw(top * script.width)
            script.sleep(HEAL_MS)
    check_steps(scripts)

    def steps(script, healthy):
        script.faults.watch()
        before = script.model("counters")
        script.sleep(HEALED_MS)
        counts[script] = before, script.model("counters")
        script.expect_glass()
        script.expect_registers(healthy)

    refreshed(scripts, steps, relight)
    for script, (before, after) in counts.items():
        panel = str(script.module.panel)
        assert after["ram_bytes"] - before["ram_bytes"] >= frame_bytes(script.glass), panel
        for name in ("dark_spells", "changes", "glass_changes"):
            assert after[name] == before[name], (panel, name)
        if may_blink(script):
            relit = after["relights"] > before["relights"]
            assert relit == (relight and script.module.panel.bus != "i2c"), panel


def test_a_blanked_panel_stays_dark_and_silent(scripts):
    counts = []

    def steps(script, healthy):
        script.switch(False)
        before = script.model("counters")
        script.sleep(2 * HEALED_MS)
        counts.append((before, script.model("counters")))
        script.expect_off()
        script.switch(True)
        script.faults.brown_out()
        expect_healed(script, healthy, random.Random(2))

    refreshed([script for script in scripts if script.module.panel.bus == "spi"], steps)
    assert all(before["bytes"] == after["bytes"] for before, after in counts)


def test_period_0_turns_it_off(scripts):
    counts = []
    for script in scripts:
        script.set("refresh_sec", PERIOD_S)
        script.set("refresh_sec", 0)
        script.sleep(HEAL_MS)
        before = script.model("counters")
        script.sleep(70_000)
        counts.append((before, script.model("counters")))
    check_steps(scripts)
    assert all(before["bytes"] == after["bytes"] for before, after in counts)


def test_a_converter_on_the_chips_gpio_is_treated_as_a_pump():
    panel = SimPanel("ssd1327-128x128-gpio", "spi", ("vdd",), compatible="tinyoled,ssd1327-128x128",
                     properties=f"tinyoled,gpio-pump; {NO_REFRESH}")

    def steps(script, healthy):
        script.faults.inject(*damage.runs("b5 02"))
        script.expect_state(lit=0)
        expect_healed(script, healthy, random.Random(4))
        script.switch(False)
        script.expect_off()

    with showing_board(kernel.stock(), [panel]) as scripts:
        refreshed(scripts, steps)


def traffic(script, seconds):
    """The model's counters, once a second."""
    samples = []
    for _ in range(seconds + 1):
        samples.append(script.model("counters"))
        script.sleep(1000)
    return samples


def test_by_default_it_takes_a_minute_and_a_thousandth_of_the_bus():
    panels = [SimPanel(panel.model, "i2c", hz=400_000) for panel in PANELS if panel.bus == "i2c"]
    with showing_board(kernel.stock(), panels) as scripts:
        runs = {}
        for script in scripts:
            # A power-up starts the period afresh. Half a step later, no step is near an edge.
            script.switch(False)
            script.switch(True)
            script.sleep(60_000 // 8 // 2)
            runs[script] = traffic(script, 120)
            script.set("refresh_sec", 20)
            runs[script, "faster"] = traffic(script, 40)
            script.faults.brown_out()
            script.sleep(20_000 * 9 // 8 + 500)
            script.expect_glass()
            script.set("refresh_sec", 0)
        check_steps(scripts)

    for script in scripts:
        panel, samples, faster = script.module.panel, runs[script], runs[script, "faster"]
        sent = [after["ram_bytes"] - before["ram_bytes"]
                for before, after in zip(samples, samples[1:])]
        assert sum(sent) >= 1.8 * frame_bytes(panel.glass), panel
        assert max(sent) <= sum(sent) / 2 / 6, f"{panel} is not refreshed bit by bit"
        assert faster[-1]["ram_bytes"] - faster[0]["ram_bytes"] == pytest.approx(sum(sent), rel=0.1)

        share = ((samples[-1]["wire_ns"] - samples[0]["wire_ns"]) / 1e6 /
                 (samples[-1].ms - samples[0].ms))
        print(f"{panel.model}: {share:.3%}")
        # Gray pictures alone come to more, at 9 clocks a byte once a minute.
        picture_share = frame_bytes(panel.glass) * 9 / 400_000 / 60
        assert share < (0.001 if panel.glass.levels == 2 else 1.15 * picture_share), panel
