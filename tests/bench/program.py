# SPDX-License-Identifier: GPL-2.0-only
"""One luma program on one module, before and after its import is changed."""

import json
import re
import statistics
from pathlib import Path

from rig import kernel
from rig.board import SimPanel
from rig.cache import progress
from rig.guest import boot
from rig.module import Module, parse_numbers
from lib.tracing import traced

from .bus import LUMA, OURS, bus_us

PANEL = SimPanel("ssd1306-128x64", "i2c", (), hz=400_000)
SOURCE = Path(__file__).with_name("status_screen.py")
IMPORTS = {LUMA: "from luma.oled.device import", OURS: "from tinyoled.luma import"}
FRAMES = 60
MODEL_WORK = "sim_i2c_receive"

BUS, MESSAGES, WHOLE, DRAWING, SHOWING, MODEL, IDLE = (
    "Bus time, µs", "I2C messages", "Thousand instructions, in all", "… to draw",
    "… to show, and sleep", "Of those, the chip's model", "Of those, an idle second")


def run(module, source):
    """The figures for a frame, and the glass after each."""
    guest = module.guest
    guest.write("/tmp/program.py", source.encode())
    command = f"debian count_program.py /tmp/program.py {module.debugfs} {FRAMES}"
    said = json.loads(guest.run(command))
    before, after = (parse_numbers(said[name].encode()) for name in ("before", "after"))
    drawing, showing = (statistics.mean(frame[name] for frame in said["frames"]) / 1000
                        for name in ("drawing", "showing"))
    messages = after["transfers"] - before["transfers"]

    # Tracing costs instructions, so it gets a run of its own. A microsecond is a thousand.
    with traced(guest, functions=(MODEL_WORK,)) as lines:
        again = json.loads(guest.run(command))
        total = module.counters()["transfers"]
    times = [float(found[1]) for line in lines if (found := re.search(r"([\d.]+) us", line))]
    first, last = (parse_numbers(again[name].encode())["transfers"] - total + len(times)
                   for name in ("before", "after"))

    return {BUS: bus_us(PANEL, before, after) / FRAMES, MESSAGES: messages / FRAMES,
            WHOLE: drawing + showing, DRAWING: drawing, SHOWING: showing,
            MODEL: sum(times[first:last]) / FRAMES,
            IDLE: said["idle"] / 1000}, [frame["glass"] for frame in said["frames"]]


def measure():
    progress("Measuring a luma program")
    source = SOURCE.read_text()
    with boot(kernel.stock(), [PANEL], instruction_ns=1) as guest:
        module = Module(guest, PANEL)
        theirs, their_glass = run(module, source)
        module.violations()

        guest.run("modprobe tinyoled-i2c")
        module.wait_until_lit()
        ours, our_glass = run(module, source.replace(IMPORTS[LUMA], IMPORTS[OURS]))
        assert not (broken := module.violations()), broken
    assert our_glass == their_glass and len(set(our_glass)) == FRAMES
    return {LUMA: theirs, OURS: ours}
