# SPDX-License-Identifier: GPL-2.0-only
"""Drivers that work on real glass get their exact picture from the models.

Each also breaks a few rules of the manuals, and the models must name just those.
"""

import itertools

import pytest
from PIL import Image

from lib.clients import as_picture
from lib.peers import for_luma, for_ssd130x, play_luma, start_ssd130x
from lib.raw import picture as random_picture
from rig import build, kernel
from rig.board import SimPanel
from rig.guest import boot
from rig.module import Module
from rig.picture import xrgb as picture_xrgb
from lib.scans import STEADY, judging, play_judged


def not_commands(*opcodes):
    return {f"opcode: {opcode} is not a command" for opcode in opcodes}


def out_of_range(command):
    return {f"range: {command} is out of range"}


NOISE = {"noise: display on over unwritten RAM"}
# It sleeps where the board's ideal clock counts only busy waits.
HASTY = {f"delay: {time}" for time in ("write cycle", "strobe", "time between strobes",
                                       "data setup", "data hold", "D/C# setup")}
LUMA = {for_luma(SimPanel(model, bus, hz=hz)): rules for model, bus, hz, rules in [
    ("ssd1306-128x64", "i2c", None, out_of_range("db 40")),
    ("ssd1306-128x32", "spi", None, out_of_range("db 40")),
    ("ssd1306-64x48", "i2c", None, out_of_range("db 40")),
    ("ssd1306-64x32", "6800", None, out_of_range("db 40") | HASTY),
    ("sh1106-128x64", "i2c", None, not_commands("20", "8d")),
    ("ssd1309-128x64", "spi", None, out_of_range("db 40") | not_commands("8d")),
    ("ssd1322-256x64", "spi", None, out_of_range("b1 f0")),
    ("ssd1322-128x64", "spi", None, NOISE),  # its init ends with display on
    ("ssd1325-128x64", "spi", 4_000_000, set()),
    # Its gray table is seven values short, and so swallows the commands that follow.
    ("ssd1327-128x128", "i2c", None, not_commands("08")
     | out_of_range("b8 01 11 22 32 43 54 65 76 b3 00 ab 01 b1 f1 bc")),
    ("ssd1362-256x64", "spi", None, set()),
    ("ssd1331-96x64", "spi", 4_000_000, set()),
    ("ssd1351-128x128", "spi", 4_000_000, set()),
    ("ssd1351-128x96", "spi", None, {"clock: SPI too fast"}),  # its default is 8 MHz
    ("ssd1351-128x128-bgr", "spi", 4_000_000, set()),
]}

# It sends its first frame before it resets the chip and chooses an addressing mode.
UNRESET = {"power: no reset pulse"}
EARLY_WINDOW = {"mode: window command in page mode", "pointer: data while the column is undefined"}
SSD130X = {for_ssd130x(SimPanel(model, bus, wires)): rules for model, bus, wires, rules in [
    ("ssd1306-128x64", "i2c", ("reset",), UNRESET | NOISE | EARLY_WINDOW),
    # On SPI it sends from just past the I2C control byte.
    ("ssd1306-128x64", "spi", ("reset",), UNRESET | NOISE | EARLY_WINDOW
     | {"bus: buffer is not aligned for DMA"}),
    ("ssd1306-128x64-rewired", "i2c", ("reset",), UNRESET | NOISE | EARLY_WINDOW),
    ("ssd1309-128x64", "i2c", ("reset",), UNRESET | NOISE | EARLY_WINDOW | not_commands("8d")),
    ("ssd1327-128x128", "i2c", ("reset",), UNRESET | NOISE),
    # Nor does it send that frame's window again, so smaller glass must go without a reset.
    ("ssd1306-96x16", "i2c", (), NOISE | EARLY_WINDOW),
    ("ssd1306-128x48-offset8", "i2c", (), NOISE | EARLY_WINDOW),
    ("ssd1305-128x32", "i2c", (), NOISE | EARLY_WINDOW | not_commands("8d")),
    ("ssd1305-128x64", "i2c", (), NOISE | EARLY_WINDOW | not_commands("8d")),
]}


@pytest.fixture(scope="module")
def guest():
    with boot(kernel.stock(), [*LUMA, *SSD130X], parts=(build.BOARD, build.PEER)) as guest:
        guest.sleep(0.3)  # the longest that any of these chips needs after VDD
        yield guest


def frames(panel):
    """Random levels, then the same with a patch changed, for a partial update."""
    glass, first = panel.glass, random_picture(panel)
    second = bytearray(first)
    for y in range(5, 14):
        for x in range(37, 59):
            for dot, top in enumerate(glass.tops, (y * glass.width + x) * len(glass.tops)):
                second[dot] ^= top
    return [first, bytes(second)]


def xrgb(glass, levels):
    light = bytes(level * 255 // top for level, top in zip(levels, itertools.cycle(glass.tops)))
    return picture_xrgb(Image.frombytes("RGB" if glass.is_rgb else "L",
                                        (glass.width, glass.height), light))


def first_of(panels, *models):
    return [next(panel for panel in panels if panel.model == model) for model in models]


def rules_broken(module):
    return {line.partition(" (")[0] for line in module.violations()}


@pytest.mark.parametrize("panel", LUMA, ids=str)
def test_luma(guest, panel, monkeypatch):
    segments = 2 if panel.model == "ssd1322-128x64" else 1
    if segments == 2:  # luma.oled takes this glass for a chip of its own
        monkeypatch.setattr("lib.peers.chip", lambda _: "ssd1322_nhd")
    module = Module(guest, panel)
    pictures = frames(panel)
    start, *shown = play_luma(module, [xrgb(panel.glass, picture) for picture in pictures])

    assert start.glass == bytes(len(pictures[0]))
    assert [frame.glass for frame in shown] == pictures
    assert rules_broken(module) == LUMA[panel]
    glass = panel.glass
    bits = glass.width * glass.height * sum(top.bit_length() for top in glass.tops) * segments
    assert shown[0].counters["ram_bytes"] - start.counters["ram_bytes"] == bits // 8
    assert guest.warnings() == []
    if panel in first_of(LUMA, "ssd1306-128x64", "ssd1322-256x64", "ssd1351-128x128"):
        check_scans_under_luma(module)


@pytest.mark.parametrize("panel", SSD130X, ids=str)
def test_ssd130x(guest, panel):
    module = Module(guest, panel)
    start_ssd130x(module)
    fb = module.fb()

    for picture in frames(panel):
        guest.write(fb, xrgb(panel.glass, picture))
        assert module.settled(picture) == picture
    assert rules_broken(module) == SSD130X[panel]
    assert [line for line in guest.warnings() if "dummy regulator" not in line] == []
    if panel in first_of(SSD130X, "ssd1306-128x64", "ssd1327-128x128"):
        check_scans_under_ssd130x(module)


def check_scans_under_luma(module):
    pictures = frames(module.panel)
    with judging(module) as judged:
        play_luma(module, [xrgb(module.panel.glass, picture) for picture in pictures])
    module.violations()
    assert [frame.glass for frame in judged[1:]] == pictures
    assert [frame.wrong for frame in judged[1:]] == [STEADY] * 2


def check_scans_under_ssd130x(module):
    first, patched = (as_picture(levels, module.panel.glass) for levels in frames(module.panel))
    judged = play_judged(module, "flip", [first, patched, first.rotate(180), first])
    module.violations()
    assert [frame.wrong for frame in judged[1:]] == [STEADY] * 3
