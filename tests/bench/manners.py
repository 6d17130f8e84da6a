# SPDX-License-Identifier: GPL-2.0-only
"""What bus time leaves out: a neighbour's wait, wrong pixels, and one scene after another."""

from lib import scenes
from lib.clients import assert_played, play
from lib.controls import restart
from lib.peers import for_luma, for_ssd130x, play_luma, start_ssd130x
from rig import build, kernel
from rig.cache import progress
from rig.guest import boot
from rig.module import Module
from rig.picture import xrgb
from lib.scans import judging, play_judged

from .bus import FLIPS, LUMA, OURS, SETUPS as ALL_SETUPS, bus_us

SETUPS = ALL_SETUPS[:2]
SSD130X = "ssd130x"
SAMPLE = 8  # frames, where the worst one is all that counts

WAIT = "A neighbour's longest wait during `noise`, µs"
WRONG = "Rows with a wrong pixel in some scan of `{}`"
IN_A_ROW = "All scenes one after another, cuts included: µs a frame"
AFTER = "The most that a scene then differs from its cost alone, %"


def by_flips(module, frames):
    return play(module, "flip", frames)


def by_luma(module, frames):
    return play_luma(module, [xrgb(frame) for frame in frames])[1:]


def wrong_rows(module, scene):
    """The most in one frame, whenever the glass takes its start line."""
    frames = scenes.frames(scene, module.panel.glass, SAMPLE)
    if module.panel.tag == "luma":
        with judging(module) as judged:
            by_luma(module, frames)
    else:
        judged = play_judged(module, "flip", frames)
    return max(len(rows) for frame in judged[1 - SAMPLE:] for rows in frame.wrong.values())


def one_driver(module, player, alone):
    """alone is each scene's cost from power-up."""
    panel, results = module.panel, {}

    def show(frames):
        shown = player(module, frames)
        assert_played(module, shown, frames)
        return [frame.counters for frame in shown]

    if panel.bus == "i2c":
        # luma.oled starts within the same call, so the wait covers its init too.
        module.start_neighbour()
        module.reset_bus_times()
        show(scenes.frames(scenes.noise, panel.glass))
        module.stop_neighbour()
        results[WAIT] = module.bus_times()["longest_wait_ns"] / 1000

    for scene in scenes.titled, scenes.spectrum, scenes.log:
        results[WRONG.format(scene.__name__)] = wrong_rows(module, scene)

    counters = show([frame for scene in scenes.ALL for frame in scenes.frames(scene, panel.glass)])
    results[IN_A_ROW] = bus_us(panel, counters[0], counters[-1]) / (len(counters) - 1)
    firsts, lasts = counters[::scenes.FRAMES], counters[scenes.FRAMES - 1::scenes.FRAMES]
    results[AFTER] = 100 * max(
        abs(bus_us(panel, first, last) / (scenes.FRAMES - 1) / alone[scene.__name__] - 1)
        for scene, first, last in zip(scenes.ALL, firsts, lasts) if alone[scene.__name__])
    return results


def measure(setup, times):
    """By driver and then by case. times is what bus.measure() found."""
    progress(f"Measuring manners: {setup.title}")
    panels = [setup.panel, for_ssd130x(setup.panel), for_luma(setup.panel)]
    with boot(kernel.stock(), panels, parts=(build.BOARD, build.DRIVER, build.PEER)) as guest:
        ours, ssd130x, luma = (Module(guest, panel) for panel in panels)
        guest.run(f"modprobe tinyoled-{setup.panel.bus}")
        restart(ours)
        start_ssd130x(ssd130x)
        return {name: one_driver(module, player, {scene: times[scene][column] for scene in times})
                for name, column, module, player in ((OURS, OURS, ours, by_flips),
                                                     (SSD130X, FLIPS, ssd130x, by_flips),
                                                     (LUMA, LUMA, luma, by_luma))}
