# SPDX-License-Identifier: GPL-2.0-only
"""Unbinding, unloading and suspending under busy clients, watched by KASAN, lockdep and kmemleak.

ROUNDS in the environment sets how often.
"""

import os
import random

import pytest

from lib.fleet import assert_no_leak, check_pictures, complaints, fast_board, guest_of, wired
from rig import kernel
from lib.script import busy, check_steps

ROUNDS = int(os.environ.get("ROUNDS") or 4)
ROUNDS_A_REQUEST = 10  # the rig waits only so long for an answer
DRAWING_MS = 250  # time for a power-up and a few frames

# Each of the driver's timers runs, so that one which outlives its panel is caught.
TIMERS = "".join(f"tinyoled,{name}-sec = <{seconds}>;" for name, seconds in
                 (("refresh", 4), ("dim", 3000), ("off", 6000)))
PANELS = [wired(model, bus, properties=TIMERS) for model, bus in
          (("zjy040", "i2c"), ("ssd1306-128x32", "spi"), ("ssd1306-96x16", "8080"))]
BUS_MODULES = "tinyoled_i2c tinyoled_spi tinyoled_parallel"


@pytest.fixture(scope="module")
def board():
    # The console is on the first panel to come.
    with fast_board(kernel.debug(), PANELS,
                    cmdline="kmemleak=on vt.global_cursor_default=0") as scripts:
        guest_of(scripts).run("coldplug; sleep 2; echo devices >/sys/power/pm_test;"
                              "echo 0 >/sys/module/suspend/parameters/pm_test_delay")
        yield scripts


def assert_all_well(board):
    guest = guest_of(board)
    guest.sleep(2)
    check_pictures(board)
    assert guest.warnings() == []


@pytest.fixture
def scripts(board, last_checks):
    last_checks.callback(assert_all_well, board)
    return board


def under_clients(scripts):
    return busy([script.module for script in scripts])


def assert_all_drew(reports, nodes=1):
    for (module, method), report in reports.items():
        print(module.panel, method, report)
        assert report.nodes >= nodes and report.frames, (str(module.panel), method, report)


def batches():
    return (range(first, min(first + ROUNDS_A_REQUEST, ROUNDS))
            for first in range(0, ROUNDS, ROUNDS_A_REQUEST))


def test_unbind_and_bind_under_clients(scripts):
    rng = random.Random(1)
    with under_clients(scripts) as reports:
        for batch in batches():
            for script in scripts:
                for number in batch:
                    script.context = f"round {number}"
                    # Every third unbind meets the power-up, or what comes before it.
                    script.sleep(rng.randrange(200) if number % 3 == 2 else
                                 2 * DRAWING_MS + rng.randrange(100))
                    script.unbind()
                    script.expect_off()
                    script.sleep(rng.choice((0, 150)))
                    script.expect_off()
                    script.bind()
                script.expect_no_violation()
            check_steps(scripts)
    assert_all_drew(reports, nodes=ROUNDS // 3)


def test_suspend_and_resume_under_clients(scripts):
    rng, first = random.Random(2), scripts[0]
    before = [script.module.state()["power_ups"] for script in scripts]
    with under_clients(scripts) as reports:
        for batch in batches():
            for _ in batch:
                first.sleep(DRAWING_MS + rng.randrange(100))
                first.write("/sys/power/state", b"freeze")
            check_steps(scripts)
        first.sleep(2 * DRAWING_MS)
        check_steps(scripts)
    assert_all_drew(reports)
    for script, count in zip(scripts, before):
        assert script.module.state()["power_ups"] >= count + ROUNDS, script.module.panel


def test_unbind_and_suspend_while_the_bus_is_dead(scripts):
    with under_clients(scripts):
        for dead_ms in (50, 1300):
            for script in scripts:
                script.sleep(2 * DRAWING_MS)
                script.faults.fail(0, transfers=-1, timeout_ms=200)
                script.sleep(dead_ms)
                if script is scripts[0]:
                    script.write("/sys/power/state", b"freeze")
            check_steps(scripts)
            for script in scripts:
                script.unbind()
                script.expect_off()
                script.faults.mend()
                script.forgive()
                script.bind()
            check_steps(scripts)
    assert complaints(guest_of(scripts)) == []


def test_the_modules_unload_under_clients(scripts):
    guest = guest_of(scripts)
    with under_clients(scripts) as reports:
        # An open card runs the core's code, so the core has to stay for as long.
        guest.run(f"""set -e; sleep 2; exec 3<{scripts[0].module.card()}; rmmod {BUS_MODULES}
                      if rmmod tinyoled; then exit 1; fi; sleep 1""")
    assert_all_drew(reports)
    guest.run("rmmod tinyoled")
    for script in scripts:
        script.expect_off()
    check_steps(scripts)
    guest.run("coldplug")


def test_nothing_has_leaked(board):
    """One scan for all that the guest has done so far, since a scan is slow."""
    assert_no_leak(guest_of(board))
