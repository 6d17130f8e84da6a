# SPDX-License-Identifier: GPL-2.0-only
"""Panels that are absent, or whose bus stays dead: the retries, the log and the counters."""

import pytest

from lib.fleet import (BACK, GONE, HEAL_MS, LONGEST_PAUSE_MS, POWER_UP_MS, complaints,
                       each_chip_on_each_bus, fast_board, guest_of, story, unrefreshed, wired,
                       with_and_without_reset)
from rig import kernel
from lib.script import NEGATIVE, Report, check_steps, find_nodes

BACK_MS = LONGEST_PAUSE_MS + POWER_UP_MS
QUIET_MS = 610_000  # after which the log has forgotten how often it was written to
FLAPS = 40

# Only I2C can tell that a panel has gone. On SPI it is the controller that fails.
PANELS = unrefreshed([
    *with_and_without_reset(panel for panel in each_chip_on_each_bus() if panel.bus == "i2c"),
    wired("zjy091-2832", "spi"), wired("sh1106-128x64", "spi3")])


def go(script):
    if script.module.panel.bus == "i2c":
        script.faults.unplug()
    else:
        script.faults.fail(0, transfers=-1)


def come_back(script):
    if script.module.panel.bus == "i2c":
        script.faults.plug()
    else:
        script.faults.mend()


def expect_answering(script, answering):
    def judge(counters):
        assert counters["answering"] == answering, counters.output

    script.counters(judge)


@pytest.fixture(scope="module")
def board():
    """Every panel is absent when the driver loads."""
    with fast_board(kernel.stock(), PANELS) as scripts:
        for script in scripts:
            go(script)
        check_steps(scripts)
        guest_of(scripts).run("coldplug; sleep 2")
        find_nodes(scripts)
        for script in scripts:
            script.draw(0)
            script.sleep(30_000)
            expect_answering(script, 0)
            come_back(script)
            script.sleep(BACK_MS)
            script.glass_at_start = script.model("glass")
        check_steps(scripts)
        log = guest_of(scripts).run("dmesg")
        for script in scripts:
            script.picture_at_start = script.picture()
            script.story_at_start = story(log, script.module)
        assert complaints(guest_of(scripts)) == []
        yield scripts


def assert_all_back(board):
    for script in board:
        script.expect_glass()
        expect_answering(script, 1)
        script.expect_no_violation()
    check_steps(board)
    assert complaints(guest_of(board)) == []


@pytest.fixture
def scripts(board, last_checks):
    last_checks.callback(assert_all_back, board)
    return board


@pytest.fixture
def rested(scripts):
    scripts[0].sleep(QUIET_MS)
    check_steps(scripts)


def stories(scripts):
    log = guest_of(scripts).run("dmesg")
    return {str(script.module.panel): story(log, script.module) for script in scripts}


def assert_one_line_each_way(scripts):
    assert stories(scripts) == {str(script.module.panel): [GONE, BACK] for script in scripts}


def test_absent_at_boot(scripts):
    for script in scripts:
        assert script.glass_at_start.output == script.picture_at_start, script.module.panel
        lines = script.story_at_start
        assert [line for line in lines if "frame buffer" not in line] == [GONE, BACK]


def test_the_newest_picture_and_settings_come_back(scripts, rested):
    for script in scripts:
        script.set("brightness", 40)
        dim = script.model("state")
        script.set("brightness", 200)
        go(script)
        script.draw(1)
        script.sleep(120_000)
        expect_answering(script, 0)
        script.set("brightness", 40)
        script.draw(2)
        come_back(script)
        script.sleep(BACK_MS)
        script.expect_glass()
        script.expect_registers(dim)
    check_steps(scripts)
    assert_one_line_each_way(scripts)


def test_it_may_come_back_at_any_moment(scripts):
    for script in scripts:
        for number, away_ms in enumerate((30, 60, 150, 400, 1000, 2500, 9000, 11_000)):
            script.context = f"away for {away_ms} ms"
            go(script)
            script.draw(NEGATIVE * (number % 2))
            # This waits for the bus, so the panel cannot be back before it has been missed.
            script.set("brightness", 100 + number)
            script.sleep(away_ms)
            come_back(script)
            script.sleep(BACK_MS)
            script.expect_glass()
    check_steps(scripts)


def test_it_may_be_back_before_the_first_retry(scripts):
    for script in scripts:
        script.faults.brown_out()
        script.faults.fail(0)
        script.draw(9)
        script.sleep(HEAL_MS)
    check_steps(scripts)


def test_a_panel_that_was_blanked_meanwhile_comes_back_dark(scripts):
    for script in scripts:
        go(script)
        script.draw(3)
        script.sleep(10_000)
        script.blank(True)
        come_back(script)
        script.sleep(BACK_MS)
        script.expect_off()
        script.blank(False)
        script.sleep(HEAL_MS)
    check_steps(scripts)


def test_the_pause_grows_to_5_s_at_most(scripts):
    samples = {}
    for script in scripts[0], scripts[1], scripts[-1]:
        go(script)
        script.draw(4)
        for _ in range(400):
            samples.setdefault(script, []).append(script.counters())
            script.sleep(100)
        come_back(script)
        script.sleep(BACK_MS)
    check_steps(scripts)

    for taken in samples.values():
        tries = []
        for before, after in zip(taken, taken[1:]):
            # A sample may come between a power-up that fails and the power-down that follows it.
            if after["errors"] > before["errors"] and before.ms not in tries:
                tries.append(after.ms)
        pauses = [later - earlier for earlier, later in zip(tries, tries[1:])]
        assert max(*pauses, taken[-1].ms - tries[-1]) <= LONGEST_PAUSE_MS, pauses
        assert pauses[0] < HEAL_MS / 2 and min(pauses[-4:]) > HEAL_MS, pauses


def test_flapping_does_not_flood_the_log(scripts, rested):
    flapping = scripts[:2]
    for script in flapping:
        for number in range(FLAPS):
            go(script)
            script.draw(NEGATIVE * (number % 2))
            script.sleep(500)
            come_back(script)
            script.sleep(HEAL_MS)
            script.expect_glass()
    check_steps(scripts)
    for lines in stories(flapping).values():
        assert 0 < len(lines) <= FLAPS // 2 and lines == [GONE, BACK] * (len(lines) // 2), lines


def test_a_loss_that_lasts_is_logged_even_after_flapping(scripts):
    script = scripts[0]
    for number in range(FLAPS // 2):
        come_back(script)
        script.sleep(HEAL_MS)
        go(script)
        script.draw(NEGATIVE * (number % 2))
        script.sleep(500)
    script.sleep(QUIET_MS)
    log = script.run("dmesg")
    come_back(script)
    script.sleep(BACK_MS)
    check_steps(scripts)
    assert story(log.output.decode(), script.module)[-1] == GONE


@pytest.mark.parametrize("timeout_ms", [0, 1000])
def test_flips_go_on_meanwhile(scripts, timeout_ms):
    outputs = {}
    for script in scripts[0], scripts[1], scripts[-1]:
        script.faults.fail(0, transfers=-1, timeout_ms=timeout_ms)
        script.draw(5 + timeout_ms)
        script.sleep(5000)
        outputs[script] = script.run(f"timeout 20 busy flip {script.module.sysfs}")
        script.faults.mend()
        script.sleep(BACK_MS + timeout_ms)
    check_steps(scripts)

    for script, result in outputs.items():
        report = Report.parse(result.output)
        assert report.frames > 150 and report.longest_flip_ms < 100, (script.module.panel, report)


def test_the_counters(scripts, rested):
    readings = {}
    for script in scripts:
        def read():
            script.sleep(HEAL_MS)
            readings.setdefault(script, []).append((script.counters(), script.model("counters")))

        read()
        for source in (NEGATIVE + 7, 7, NEGATIVE + 7):
            script.draw(source)
            script.sleep(HEAL_MS)
        read()
        script.faults.fail(20)
        script.draw(7)
        read()
        script.set("refresh_sec", 8)
        script.sleep(16_000)
        script.set("refresh_sec", 0)
        read()
    check_steps(scripts)

    names = ("frames", "errors", "repairs", "refreshes")
    for script, taken in readings.items():
        drawing, failing, refreshing = (
            {name: after[name] - before[name] for name in names}
            for (before, _), (after, _) in zip(taken, taken[1:]))
        assert drawing == {"frames": 3, "errors": 0, "repairs": 0, "refreshes": 0}
        assert (failing["errors"], failing["repairs"], failing["refreshes"]) == (1, 1, 0)
        assert refreshing["errors"] == refreshing["repairs"] == 0 < refreshing["refreshes"]

        ours, wire = (after["bytes"] - before["bytes"] for before, after in zip(*taken[:2]))
        assert ours == pytest.approx(wire, rel=0.1), script.module.panel
    assert set(map(tuple, stories(scripts).values())) == {()}, "one error is worth no line"
