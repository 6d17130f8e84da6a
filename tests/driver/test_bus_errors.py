# SPDX-License-Identifier: GPL-2.0-only
"""A transfer that fails at any byte, and a chip that a boot loader has used.

CUTS in the environment is at how many of its command bytes each sequence is cut, or "all".
"""

import os
import random
import sys

import pytest

from lib import damage
from lib.boards import TIED_PINS, boardfuls
from lib.fleet import (FBDEV_EMULATION, HEAL_MS, assert_no_complaint, check_pictures,
                       each_chip_on_each_bus, guest_of, showing_board, unrefreshed,
                       with_and_without_reset)
from rig import kernel
from rig.board import SimPanel
from lib.script import NEGATIVE, check_steps

CUTS = os.environ.get("CUTS") or "6"
COMMAND_CUTS, DATA_CUTS = (sys.maxsize, 8) if CUTS == "all" else (int(CUTS), 1)
CUTS_A_REQUEST = 20  # the rig waits only so long for an answer

PANELS = unrefreshed(with_and_without_reset(each_chip_on_each_bus()))

# Setting a pin can fail on the newest kernel, as it does on an expander.
GPIO_ERRORS = "oledsim,gpio-errors;"
PARALLEL = unrefreshed(
    SimPanel(model, bus, wires, tied=tied, module_properties=GPIO_ERRORS)
    for model, bus, wires, tied in (("qg-2864kswlg01", "8080", (), TIED_PINS["8080"]),
                                    ("qg-2864kswlg01", "6800", ("reset", "vdd"), ()),
                                    ("ssd1322-256x64", "8080", (), ()),
                                    ("ssd1306-128x32", "6800", ("reset",), TIED_PINS["6800"])))
BOARDS = [*((kernel.stock, panels) for panels in boardfuls(PANELS)), (kernel.newest, PARALLEL)]


@pytest.fixture(scope="module", params=BOARDS, ids=lambda board: str(board[1][0]))
def board(request):
    which_kernel, panels = request.param
    with showing_board(which_kernel(), panels) as scripts:
        yield scripts


@pytest.fixture
def scripts(board, last_checks):
    last_checks.callback(assert_no_complaint, guest_of(board))
    return board


def reporting(scripts):
    """What a parallel bus loses in silence is left to the refresh."""
    return [script for script in scripts
            if script.module.panel.subsystem != "platform" or script.module.panel in PARALLEL]


class Frame:
    """Something to cut short. Each time round it puts the same kinds of byte on the bus."""

    def __init__(self, script):
        self.script, self.round = script, 0
        script.draw(0)
        script.sleep(HEAL_MS)

    def prepare(self):
        self.round += 1

    def act(self):
        self.script.draw(NEGATIVE * (self.round % 2))

    def check(self):
        self.script.expect_glass()


class Dot(Frame):
    def act(self):
        place = 9 * self.script.width + 21
        self.script.draw(NEGATIVE * (self.round % 2) + place, place, 3)


class Scroll(Frame):
    def act(self):
        self.script.draw(8 * self.script.width * self.round % NEGATIVE)


class Brightness(Frame):
    def __init__(self, script):
        super().__init__(script)
        self.states = []
        for brightness in 255, 0:
            script.set("brightness", brightness)
            self.states.insert(0, script.model("state"))

    def act(self):
        self.script.set("brightness", 255 * (self.round % 2))

    def check(self):
        super().check()
        self.script.expect_registers(self.states[self.round % 2])


class Init(Frame):
    def __init__(self, script):
        super().__init__(script)
        self.healthy = script.model("state")

    def prepare(self):
        self.script.switch(False)

    def act(self):
        self.script.switch(True)

    def check(self):
        super().check()
        self.script.expect_registers(self.healthy)


class PowerDown(Frame):
    def act(self):
        self.script.switch(False)

    def check(self):
        self.script.expect_off()
        self.script.switch(True)
        self.script.sleep(HEAL_MS)
        super().check()


def survey(scene):
    """Returns a result with a letter for each byte: c for a command, and d for data."""
    script, path = scene.script, f"{scene.script.module.debugfs}/tags"
    scene.prepare()
    script.write(path, b"\n")
    scene.act()
    script.sleep(HEAL_MS)
    tags = script.read(path)
    scene.check()
    return tags


def cut(scene, after_bytes, **fault):
    script = scene.script
    script.context = f"cut after {after_bytes} bytes"
    scene.prepare()
    script.faults.fail(after_bytes, **fault)
    with script.within(HEAL_MS):
        scene.act()
    script.sleep_after_failure(HEAL_MS)
    script.faults.mend()
    scene.check()
    script.expect_no_violation()


def places(tags, rng):
    for kind, most in (b"c", COMMAND_CUTS), (b"d", DATA_CUTS):
        found = [place for place, tag in enumerate(tags) if tag in kind]
        yield from rng.sample(found, min(most, len(found)))


@pytest.mark.parametrize("kind", [Dot, Frame, Scroll, Brightness, Init, PowerDown])
def test_a_cut_at_any_byte_heals(scripts, kind):
    scripts, rng = reporting(scripts), random.Random(kind.__name__)
    scenes = [kind(script) for script in scripts]
    surveys = [survey(scene) for scene in scenes]
    before = [script.counters() for script in scripts]
    check_steps(scripts)

    plans = [sorted(places(tags.output, rng)) for tags in surveys]
    for first in range(0, max(map(len, plans)), CUTS_A_REQUEST):
        for scene, plan in zip(scenes, plans):
            for place in plan[first:first + CUTS_A_REQUEST]:
                cut(scene, place)
        check_steps(scripts)

    after = [script.counters() for script in scripts]
    check_steps(scripts)
    for script, plan, old, new in zip(scripts, plans, before, after):
        # A scroll's length varies with the start line, so a late cut may come after its end.
        least = len(plan) * 3 // 4 if kind is Scroll else len(plan)
        assert 0 < least <= new["errors"] - old["errors"] <= len(plan), script.module.panel


@pytest.mark.parametrize("kind", [Frame, Init])
def test_a_repair_that_fails_too_still_heals_in_time(scripts, kind):
    rng = random.Random(1)
    for scene in map(kind, reporting(scripts)):
        for transfers in 2, 3:
            cut(scene, rng.randrange(40), transfers=transfers)
    check_steps(scripts)


def test_a_power_up_that_fails_at_its_very_end_heals_in_time(scripts):
    scenes = [Init(script) for script in reporting(scripts)]
    surveys = [survey(scene) for scene in scenes]
    check_steps(scripts)
    counts = []
    for scene, tags in zip(scenes, surveys):
        before = scene.script.counters()
        cut(scene, len(tags.output) - 1)
        counts.append((before, scene.script.counters()))
    check_steps(scripts)
    assert [new["errors"] - old["errors"] for old, new in counts] == [1] * len(scenes)


def rebind(scripts, states):
    """Binds each driver anew, to a chip in the state given. Returns the chips' states after."""
    results = []
    for script, (name, runs) in zip(scripts, states):
        script.context = name
        script.unbind()
        script.faults.inject(*runs, before_driver=True)
        script.bind()
        script.sleep(HEAL_MS)
        results.append(script.model("state"))
    check_steps(scripts)
    return [result.registers() for result in results]


def test_it_starts_from_whatever_a_boot_loader_left(scripts):
    """All panels get the worst state. A reset would clear any, so the bare ones get each."""
    healthy = dict(zip(scripts, rebind(scripts, [("no boot loader", [])] * len(scripts))))
    left = {script: list(damage.left_by_a_boot_loader(script.module.panel.model).items())
            for script in scripts}
    while scripts:
        states = [left[script].pop(0) for script in scripts]
        for script, (name, _), found in zip(scripts, states, rebind(scripts, states)):
            assert found == healthy[script], (str(script.module.panel), name)
            script.context = name
        check_pictures(scripts)
        for script, (name, _) in zip(scripts, states):
            script.context = f"scrolling after {name}"
            script.draw(script.module.number + 8 * script.width)
            script.sleep(HEAL_MS)
            script.expect_glass()
        check_steps(scripts)
        scripts = [script for script in scripts if left[script] and not script.module.panel.wires
                   and script.module.panel.bus == "spi"]


def test_what_a_boot_loader_left_lit_goes_dark_though_nobody_used_it(scripts):
    scripts = reporting(scripts)
    for script in scripts:
        script.unbind()
    check_steps(scripts)
    guest_of(scripts).write(FBDEV_EMULATION, b"0")
    for script in scripts:
        script.faults.inject(*damage.runs("af"), before_driver=True)
        if not script.module.panel.wires:
            script.expect_state(display_on=1)
        script.bind()
        script.sleep(HEAL_MS)
        script.unbind()
        script.expect_off()
        script.expect_no_violation()
    check_steps(scripts)

    guest_of(scripts).write(FBDEV_EMULATION, b"1")
    for script in scripts:
        script.bind()
        script.sleep(HEAL_MS)
    check_steps(scripts)
    check_pictures(scripts)
