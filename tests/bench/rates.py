# SPDX-License-Identifier: GPL-2.0-only
"""Frames a second that reach the glass, for a client that sends the next as soon as it may."""

import collections
import itertools

from lib import scenes
from lib.clients import assert_shows, play
from lib.peers import for_luma, for_ssd130x, run_luma, start_ssd130x
from rig import build, kernel
from rig.cache import progress
from rig.guest import boot
from rig.module import Module
from rig.picture import xrgb

from .bus import quiet

BUSES = {**{f"I2C, {khz:,} kHz": quiet("ssd1306-128x64", "i2c", hz=1000 * khz)
            for khz in (100, 400, 1000)},
         "SPI, 10 MHz": quiet("ssd1306-128x64", "spi", hz=10**7)}
FRAMES = 40

Rates = collections.namedtuple("Rates", "ours peer glass")


def by_flips(module, frames):
    shown = play(module, "-s flip", frames)[1:]
    assert all(after.counters["ram_bytes"] > before.counters["ram_bytes"]
               for before, after in itertools.pairwise(shown))
    return 1e9 * (len(shown) - 1) / (shown[-1].woken_ns - shown[0].woken_ns)


def by_python(module, frames):
    flags = "--time" if module.panel.tag == "luma" else "--time --tinyoled"
    rate = float(run_luma(module, map(xrgb, frames), flags))
    assert_shows(module, frames[-1])
    return rate


def measure():
    """By bus, client and scene."""
    progress("Measuring frames a second")
    results = {}
    for bus, panel in BUSES.items():
        panels = [panel, for_ssd130x(panel), for_luma(panel)]
        with boot(kernel.stock(), panels, parts=(build.BOARD, build.DRIVER, build.PEER),
                  instruction_ns=1) as guest:
            ours, ssd130x, luma = (Module(guest, one) for one in panels)
            guest.run(f"modprobe tinyoled-{panel.bus}; sleep 2")
            start_ssd130x(ssd130x)
            for (client, player, peer), scene in itertools.product(
                    (("Page flips, ssd130x", by_flips, ssd130x),
                     ("Python, luma.oled", by_python, luma)), (scenes.noise, scenes.video)):
                frames = scenes.frames(scene, panel.glass, FRAMES)
                results[bus, client, scene.__name__] = Rates(
                    player(ours, frames), player(peer, frames), ours.state()["frame_hz"])
    return results
