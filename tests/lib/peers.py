# SPDX-License-Identifier: GPL-2.0-only
"""Puts a panel in the hands of a driver that we did not write."""

from dataclasses import replace

from lib.clients import Shown
from rig.module import parse_numbers

SPIDEV = "rohm,dh2228fv"

# What ssd130x has to be told of a glass, beside its size.
SSD130X_WIRING = {
    "ssd1306-128x32": "solomon,com-seq;",
    "ssd1306-96x16": "solomon,com-seq;",
    "ssd1306-128x64-rewired": "solomon,segment-no-remap; solomon,com-lrremap;",
    "ssd1306-128x48-offset8": "solomon,com-offset = <8>;",
    "ssd1305-128x32": "solomon,col-offset = <4>;",
    "ssd1305-128x64": "solomon,col-offset = <4>;",
}

# What luma.oled has to be told. Its own colour order suits only the rarer SSD1351 glass.
LUMA_WIRING = {
    "ssd1351-128x128": " --bgr",
    "ssd1351-128x96": " --bgr --v-offset 32",
}


def chip(panel):
    return panel.model.partition("-")[0]


def for_luma(panel):
    if panel.bus == "i2c":
        return replace(panel, compatible="", wires=(), tag="luma")
    if panel.bus == "6800":
        return replace(panel, compatible="", wires=(), tied=("cs", "rw"), tag="luma")
    return replace(panel, compatible=SPIDEV, tag="luma")


def for_ssd130x(panel):
    return replace(panel, compatible=f"solomon,{chip(panel)}", tag="ssd130x", properties=(
        f"solomon,width = <{panel.glass.width}>; solomon,height = <{panel.glass.height}>;"
        f"solomon,com-invdir; solomon,page-offset = <0>; {SSD130X_WIRING.get(panel.model, '')}"))


def start_ssd130x(module):
    module.guest.run(f"modprobe ssd130x-{module.panel.bus}")
    # fbdev emulation sets no mode until a DRM client closes.
    module.guest.run(f": <{module.card()}")


def run_luma(module, frames, flags=""):
    guest, panel = module.guest, module.panel
    options = "".join(f" --{name} {line}" for name, line in panel.lines(module.number).items())
    options += f" --hz {panel.hz}" if panel.hz else ""
    options += LUMA_WIRING.get(panel.model, "")
    guest.write("/tmp/frames", b"".join(frames))
    return guest.run(f"debian luma_play.py {chip(panel)} {panel.bus} {module.number}"
                     f" {module.debugfs} /tmp/frames /tmp/luma{module.number}{options} {flags}")


def play_luma(module, frames):
    """Shows XRGB8888 frames. Returns the model after luma.oled's start, and after each."""
    guest, output = module.guest, f"/tmp/luma{module.number}"
    run_luma(module, frames)
    return [Shown(0, parse_numbers(guest.read(f"{output}/{name}.counters")),
                  guest.read(f"{output}/{name}.glass")) for name in ("start", *range(len(frames)))]
