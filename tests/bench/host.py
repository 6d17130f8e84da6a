# SPDX-License-Identifier: GPL-2.0-only
"""What a frame costs the host, and how soon it is shown, on a guest that counts instructions."""

import re
import statistics

from lib import scenes
from lib.boards import lit_board
from lib.clients import assert_shows, noise, play
from lib.peers import for_ssd130x, start_ssd130x
from rig import build, kernel
from rig.board import SimPanel
from rig.cache import progress
from rig.guest import boot
from rig.module import Module
from rig.picture import xrgb
from lib.tracing import memory_of_binding, traced

from .bus import bus_us, quiet

I2C = quiet("ssd1306-128x64", "i2c", hz=400_000)
SLOW_I2C = quiet("ssd1306-128x64", "i2c", hz=100_000)
SPI = quiet("ssd1306-128x64", "spi")
GRAY = quiet("ssd1322-256x64", "spi")
COLOUR = quiet("ssd1351-128x128", "spi")
PEER = for_ssd130x(I2C)
REFRESHED = [SimPanel(model, "i2c", hz=400_000)
             for model in ("ssd1306-128x64", "sh1106-128x64", "ssd1327-128x128")]
REFRESH_WATCH_S = 1200

# Each driver's functions for a frame. The time inside the bus's is taken off.
OUR_WORK = ("tinyoled_plane_atomic_update", "tinyoled_core_commit")
PEER_WORK = ("ssd130x_primary_plane_atomic_update",)
BUS_WORK = {"i2c": "__i2c_transfer", "spi": "spi_sync"}
WAIT = "usleep_range_state"  # for a start line; the virtual buses sleep in another way


def instructions(module, work, frames):
    """The mean for each frame but the first."""
    bus_work = BUS_WORK[module.panel.bus]
    with traced(module.guest, functions=(*work, bus_work, WAIT)) as lines:
        play(module, "flip", frames)

    totals = []
    for line in lines:
        if re.search(rf"{work[0]}\b[^(]*\(\)", line):
            totals.append(0)
        if duration := re.search(r"([\d.]+) us", line):
            totals[-1] += float(duration[1]) * (
                -1000 if bus_work in line or WAIT in line else 1000)
    # More commits follow as the client leaves.
    assert len(totals) > len(frames)
    return statistics.mean(totals[1:len(frames)])


def flood(module, method, count, interval_us):
    """Draws noise without waiting. Returns the times of the draws, and the counters around."""
    frames = [noise(module.panel.glass, f"{method}{n}") for n in range(count)]
    before = module.counters()
    output = module.guest.run(f"fbplay {method} {module.fb()} {interval_us}",
                              b"".join(map(xrgb, frames)))
    assert_shows(module, frames[-1])
    module.wait_until_still()
    draws = [tuple(map(int, line.split())) for line in output.splitlines()]
    return draws, before, module.counters()


def frames_a_second(module):
    glass = module.panel.glass
    draws, before, after = flood(module, "mmap", 200, 4000)
    frame_bytes = glass.width * glass.height // (8 if glass.levels == 2 else 2)
    seconds = (module.state()["last_transfer_ns"] - draws[0][0]) / 1e9
    return (after["ram_bytes"] - before["ram_bytes"]) / frame_bytes / seconds


def lag(module):
    """From the last draw to the glass in frame transfers, and the longest write in us."""
    worst = longest = 0
    for count in range(20, 45, 3):
        draws, before, after = flood(module, "write", count, 4000)
        frame_us = bus_us(module.panel, before, after) / round(
            (after["ram_bytes"] - before["ram_bytes"]) / 1024)
        worst = max(worst, (module.state()["last_transfer_ns"] - draws[-1][1]) / 1000 / frame_us)
        longest = max(longest, *((end - start) / 1000 for start, end in draws))
    return worst, longest


def refresh_shares():
    """By model, the percentage of the bus that a still picture takes with default settings."""
    progress("Measuring the slow refresh")
    with lit_board(kernel.stock(), REFRESHED, instruction_ns=1) as guest:
        modules = [Module(guest, panel) for panel in REFRESHED]
        before = [module.counters() for module in modules]
        guest.sleep(REFRESH_WATCH_S)
        after = [module.counters() for module in modules]
    return {panel.model: 100 * bus_us(panel, *counters) / 1e6 / REFRESH_WATCH_S
            for panel, *counters in zip(REFRESHED, before, after)}


def measure():
    progress("Measuring instructions, pacing and memory")
    panels = [I2C, PEER, SLOW_I2C, SPI, GRAY, COLOUR]
    with boot(kernel.stock(), panels, parts=(build.BOARD, build.DRIVER, build.PEER),
              instruction_ns=1) as guest:
        ours, peer, slow, spi, gray, colour = (Module(guest, panel) for panel in panels)
        guest.run("modprobe -a tinyoled-i2c tinyoled-spi")
        start_ssd130x(peer)
        gray.wait_until_lit()
        guest.run("echo 1 >/sys/kernel/debug/tracing/options/funcgraph-tail; sleep 1")

        cpu = {}
        for scene in scenes.ALL:
            frames = scenes.frames(scene, I2C.glass)[:10]
            cpu[scene.__name__] = (instructions(ours, OUR_WORK, frames),
                                   instructions(peer, PEER_WORK, frames))
        page = instructions(colour, OUR_WORK, scenes.frames(scenes.pages, COLOUR.glass, 6))
        return {"cpu": cpu, "colour page": page,
                "fps": (frames_a_second(spi), frames_a_second(gray)),
                "lag": lag(slow), "memory": memory_of_binding(gray),
                "colour memory": memory_of_binding(colour)}
