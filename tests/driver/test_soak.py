# SPDX-License-Identifier: GPL-2.0-only
"""Drawing, blanking, settings and every fault, at random, on every chip and bus.

STEPS in the environment is how many there are in all, and SEED chooses them.
"""

import os
import random
from dataclasses import replace

import pytest

from lib import damage
from lib.boards import boardfuls
from lib.fleet import (HEAL_MS, LONGEST_PAUSE_MS, POWER_UP_MS, chip, complaints,
                       each_chip_on_each_bus, guest_of, showing_board, supplies, unrefreshed)
from rig import kernel
from lib.script import NEGATIVE, check_steps

STEPS = int(os.environ.get("STEPS") or 1000)
SEED = os.environ.get("SEED") or "1"
STEPS_A_REQUEST = 3000  # the rig waits only so long for an answer
REFRESH_S = 4


def varied(panel, rng):
    wires = tuple(wire for wire in ("reset", *supplies(panel.model)) if rng.random() < 0.5)
    angle = rng.choice((0, 0, 90, 180, 270))
    return replace(panel, wires=wires, properties=f"rotation = <{angle}>;", tag=str(angle))


PANELS = unrefreshed(varied(panel, random.Random(f"{SEED} {panel}"))
                     for panel in each_chip_on_each_bus())


def share(panel):
    """Of the steps. A byte costs ten times as much to emulate on GPIOs."""
    return 1 if panel.subsystem == "platform" else 10


class Walk:
    """One panel's steps. They come in bursts, each followed by a quiet spell and a check."""

    def __init__(self, script):
        self.script, self.faults, self.panel = script, script.faults, script.module.panel
        self.rng = random.Random(f"{SEED} {self.panel}")
        self.steps = self.checks = self.source = 0
        self.dark = False
        self.brightness, self.registers = None, {}
        self.forget()

    def forget(self):
        self.passing = set()  # settings whose look is not worked out here: they end with the burst
        self.failed = self.silent = self.away = self.needs_restart = False

    def draw_all(self):
        self.source = self.rng.randrange(NEGATIVE)
        self.script.draw(self.source)

    def draw_some(self):
        size = len(self.script.pixels)
        first = self.rng.randrange(size)
        count = self.rng.randint(1, min(self.rng.choice((4, 100, 1500)), size - first))
        self.script.draw(self.rng.randrange(NEGATIVE), first, count)

    def scroll(self):
        rows = self.rng.choice((-8, -1, 1, 3, 8, 16))
        self.source = (self.source + rows * self.script.width) % NEGATIVE
        self.script.draw(self.source)

    def blank(self):
        self.dark = not self.dark
        self.script.blank(self.dark)

    def set_lasting(self):
        name, values = self.rng.choice((
            ("invert", (0, 1)), ("brightness", (0, 30, 255)),
            ("threshold", range(1, 256)) if self.script.glass.levels == 2 else ("invert", (0, 1))))
        value = self.rng.choice(values)
        if name == "brightness":
            self.brightness = value
        self.script.set(name, value)

    def set_passing(self):
        name = self.rng.choice(("dither", "dim_sec", "off_sec", "shift_sec", "refresh_sec",
                                "bl_power"))
        self.passing.add(name)
        self.script.set(name, 4 if name == "bl_power" else 1)

    def fail(self):
        self.failed = True
        self.silent |= self.panel.subsystem == "platform"  # GPIOs report nothing
        self.faults.fail(self.rng.randrange(self.rng.choice((8, 60, 1200))),
                         transfers=self.rng.choice((1, 1, 1, 2, 3, -1)),
                         timeout_ms=self.rng.choice((0, 0, 0, 30, 1000)))

    def replug(self):
        self.silent, self.away = True, not self.away
        (self.faults.unplug if self.away else self.faults.plug)()

    def brown_out(self):
        self.silent = True
        self.faults.brown_out()

    def flip(self):
        self.silent = True
        choices = damage.flips(self.panel.model) | damage.unfinished(self.panel.model)
        name = self.rng.choice(list(choices))
        self.faults.inject(*choices[name])
        # On glass of under 64 rows, only a power-up opens the scroll area.
        self.needs_restart |= name.startswith("a3") and self.script.glass.height < 64

    def scribble(self):
        self.silent = True
        self.faults.inject(*damage.scribble(self.panel.model, self.rng.random()))

    WEIGHTS = {draw_some: 50, draw_all: 4, scroll: 6, blank: 5, set_lasting: 7, set_passing: 4,
               fail: 12, replug: 2, brown_out: 1, flip: 3, scribble: 1}

    def may_lose_the_pump_switch(self, actions):
        """An SH chip takes it only in a power-up, where GPIOs lose it."""
        return (chip(self.panel.model).startswith("sh") and self.panel.subsystem == "platform"
                and Walk.fail in actions
                and bool(Walk.blank in actions or self.passing & {"bl_power", "off_sec"}))

    def burst(self):
        actions = self.rng.choices(list(self.WEIGHTS), list(self.WEIGHTS.values()),
                                   k=self.rng.randint(1, 20))
        self.script.context = (f"seed {SEED}, from step {self.steps}: "
                               + " ".join(action.__name__ for action in actions))
        for action in actions:
            action(self)
            if pause_ms := self.rng.choice((0, 0, 2, 20, 150, 1200)):
                self.script.sleep(pause_ms)
        self.steps += len(actions)
        self.needs_restart |= self.may_lose_the_pump_switch(set(actions))
        self.settle()

    def settle(self):
        """Ends the faults, and waits no longer than is promised for the kinds that there were."""
        script = self.script
        for name in sorted(self.passing):
            script.set(name, 0)
        self.faults.mend()
        if self.away:
            self.faults.plug()
        script.sleep(LONGEST_PAUSE_MS + 2 * POWER_UP_MS if self.failed or self.silent else HEAL_MS)

        if self.needs_restart and not self.dark:
            self.blank()
        if self.dark:
            if not self.silent:  # nothing watches over a panel that should be dark
                script.expect_off()
            self.blank()
            script.sleep(HEAL_MS)
        if self.silent:
            # An SH chip gets the whole refresh only on request.
            if chip(self.panel.model).startswith("sh"):
                script.set("relight", 1)
            script.set("refresh_sec", REFRESH_S)
            script.sleep(REFRESH_S * 1000 * 9 // 8 + 500)
            script.set("refresh_sec", 0)

        script.expect_glass()
        script.expect_registers(self.registers[self.brightness])
        script.expect_no_violation()
        self.checks += 1
        self.forget()

    def learn_registers(self):
        for self.brightness in (0, 30, 255):
            self.script.set("brightness", self.brightness)
            self.registers[self.brightness] = self.script.model("state")


@pytest.mark.parametrize("panels", boardfuls(PANELS), ids=lambda panels: str(panels[0]))
def test_the_glass_is_right_after_each_quiet_spell(panels):
    with showing_board(kernel.stock(), panels) as scripts:
        walks = [Walk(script) for script in scripts]
        for walk in walks:
            walk.learn_registers()
        for done in range(0, STEPS, STEPS_A_REQUEST):
            each_share = min(done + STEPS_A_REQUEST, STEPS) / sum(map(share, PANELS))
            for walk in walks:
                while walk.steps < each_share * share(walk.panel):
                    walk.burst()
            check_steps(scripts)
            assert complaints(guest_of(scripts)) == []
            print(f"{sum(walk.steps for walk in walks)} steps, "
                  f"{sum(walk.checks for walk in walks)} checks")

        counters = [script.counters() for script in scripts]
        check_steps(scripts)
    totals = {name: sum(one[name] for one in counters) for name in ("frames", "errors", "repairs")}
    print(f"{len(panels)} panels: {totals}")
    assert all(totals.values())
