# SPDX-License-Identifier: GPL-2.0-only
"""Glass with no descriptor. The cures are read from the page of wrong pictures."""

import re
from dataclasses import dataclass

import pytest
from PIL import Image

from lib import manual
from lib.beats import beats, rate
from lib.boards import MODELS, boardfuls, checked, lit_board
from lib.clients import (as_picture, assert_played, assert_shows, check_draw, doodles, for_fbdev,
                         noise, play, scrolls)
from rig import kernel
from rig.board import SimPanel
from rig.cache import TOP
from rig.guest import boot
from rig.module import Module
from rig.picture import xrgb
from rig.settings import configured, parse_settings, screen
from tinyoled.draw.pattern import pattern

PICTURES = TOP / "Documentation/user/wrong-pictures"
FRESH = TOP / "build/wrong-pictures"
ZOOM = 2

# For each picture: the glass, the settings that it has throughout, and those that it has only
# before the cure, which stand in for a descriptor that does not fit.
GLASS = {
    "sh1106": ("sh1106-128x64", {}, {}),
    "ssd1306": ("ssd1306-128x64", {}, {}),
    "32-rows": ("ssd1306-128x32", {}, {}),
    "64-rows": ("ssd1306-128x64", {}, {}),
    "small": ("ssd1306-64x48", {}, {}),
    "upside-down": ("hp12864-09", {}, {}),
    "mirrored": ("ssd1306-128x64-rewired", {"com_wiring": "alternating-swapped"}, {}),
    "flipped": ("hp12864-09", {"mirror_x": True}, {}),
    "swapped-rows": ("ssd1306-128x64-rewired", {"mirror_x": True}, {}),
    "interleaved": ("ssd1306-128x64", {}, {"com_wiring": "sequential"}),
    "first-column": ("ssd1305-128x64", {}, {"first_column": 0}),
    "row-offset": ("ssd1325-128x64-offset40", {}, {}),
    "height": ("ssd1306-128x48-offset8", {}, {}),
    "wrapped": ("sh1107-128x128-column60", {}, {}),
    "column-18": ("ssd1322-256x64-column18", {}, {}),
    "dark": ("ssd1306-72x40", {}, {}),
    "dark-ssd1327": ("ssd1327-128x128-gpio", {}, {}),
}


@dataclass(frozen=True)
class Row:
    name: str
    set_up_as: str
    cure: str

    def panel(self, compatible, **settings):
        model, always, _ = GLASS[self.name]
        # No reset pin, since the borrowed descriptor's pulse need not suit this module.
        plain = SimPanel(model, "spi", (), hz=1_000_000, compatible=f"tinyoled,{compatible}",
                         tag=self.name)
        return configured(plain, refresh_sec=0, **always, **settings)

    def wrong(self):
        return self.panel(self.set_up_as, **GLASS[self.name][2])

    def cured(self, **more):
        if self.cure in MODELS:
            return self.panel(self.cure, **more)
        return self.panel(self.set_up_as, **parse_settings(self.cure), **more)


ROWS = [Row(*cells) for cells in re.findall(
    r"^\| !\[.*\]\(wrong-pictures/(.+)\.png\) \|.*\| `(.+)` \| `(.+)` \|$",
    manual.TEXT, re.M)]
REMOUNTED, = (row for row in ROWS if "rotate" in row.cure)
OVERRIDDEN = [row.cured(rotate=degrees) for row in ROWS for degrees in (0, 180, 270)
              if row.cure not in MODELS and row != REMOUNTED]
RENAMED = [row.cured() for row in ROWS if row.cure in MODELS]
RIGHT = SimPanel("ssd1306-128x64", "i2c")

ANALOG = {
    configured(SimPanel(model, "spi"), **registers): registers for model, registers in {
        "zjy040": dict(contrast=0x21, clock=0xf1, precharge=0x35, vcomh=0x10, iref=0x10),
        "sh1106-128x64": dict(contrast=0x80, precharge=0x43, vcomh=0x35, pump_voltage=1),
        "ssd1322-256x64": dict(clock=0x91, precharge=0x74, vcomh=4, precharge_voltage=0x17,
                               second_precharge=3),
        "ssd1325-128x64": dict(contrast=0x33, precharge=0xff, precharge_voltage=0x18),
        "ssd1362-256x64": dict(iref=0x9e, second_precharge=9),
        "ssd1331-96x64": dict(clock=0xd0, precharge=0x74, vcomh=0x20, precharge_voltage=0x3e),
        "ssd1351-128x96": dict(vcomh=7, precharge_voltage=0x1f, second_precharge=8),
    }.items()}

RETIMED = [configured(SimPanel(model, "spi"), **registers) for model, registers in {
    "zjy040": dict(clock=0x91, precharge=0xf9),
    "ssd1306-128x32": dict(clock=0x81, precharge=0xf1, height=24),
    "ssd1305-128x32": dict(clock=0x10, precharge=0x22),
    "ssd1305-128x64": dict(clock=0x91, precharge=0x22),
    "ssd1309-128x64": dict(precharge=0x11),
    "sh1106-128x64": dict(clock=0xf0, precharge=0x22),
    "sh1107-64x128": dict(clock=0x01, precharge=0x84),
    "sh1122-256x64": dict(clock=0xa0, precharge=0xff),
    "ssd1322-256x64": dict(clock=0x50, precharge=0x7f, gray_table=bytes(range(12, 181, 12))),
    "ssd1325-128x64": dict(clock=0x20, precharge=0x22),
    "ssd1327-96x96": dict(clock=0x00, precharge=0xa8),
    "ssd1362-256x64": dict(clock=0xa2, precharge=0xdd),
    "ssd1331-96x64": dict(clock=0xf1, precharge=0xff),
    "ssd1351-128x128": dict(clock=0xf0, precharge=0x8f),
}.items()]
BGR = configured(SimPanel("ssd1351-128x128-bgr", "spi", compatible="tinyoled,ssd1351-128x128"),
                 bgr=True)
NEEDLESS_BGR = configured(SimPanel("ssd1331-96x64", "spi"), bgr=True)
# Under one frame a second, and under a thousand pixels a second.
CRAWLING = [configured(SimPanel("ssd1322-256x64", "spi"), clock=0x5a),
            configured(SimPanel("ssd1306-96x16", "spi"), clock=0x8f, width=1)]


def show_pattern(module):
    """At the size that the driver takes the glass to be."""
    size = module.guest.run(f"cat {module.sysfs}/graphics/fb*/virtual_size")
    width, height = map(int, size.split(","))
    picture = Image.frombytes("L", (width, height), pattern(width, height))
    module.guest.write(module.fb(), xrgb(picture))
    return picture


def snapshot(module):
    glass = module.panel.glass
    return as_picture(module.glass(), glass).resize(
        (glass.width * ZOOM, glass.height * ZOOM), Image.Resampling.NEAREST)


def test_the_page_has_a_row_for_each_picture():
    assert sorted(row.name for row in ROWS) == sorted(GLASS)
    assert {path.stem for path in PICTURES.iterdir()} == {"right", *GLASS}


def test_the_page_shows_what_the_models_draw():
    """A picture that is out of date is drawn afresh in build/wrong-pictures."""
    panels = {"right": RIGHT, **{row.name: row.wrong() for row in ROWS}}
    stale = []
    with boot(kernel.stock(), list(panels.values())) as guest:
        guest.run("coldplug")
        modules = {name: Module(guest, panel) for name, panel in panels.items()}
        for module in modules.values():
            show_pattern(module)
            # Unlike a write to the framebuffer, this waits for the glass.
            guest.write(f"{module.sysfs}/dither", b"0")

        for name, module in modules.items():
            module.wait_until_still()
            drawn, path = snapshot(module), PICTURES / f"{name}.png"
            if not path.exists() or Image.open(path).tobytes() != drawn.tobytes():
                FRESH.mkdir(parents=True, exist_ok=True)
                drawn.save(FRESH / path.name, optimize=True)
                stale.append(name)
    assert stale == []


@pytest.mark.parametrize("panels", boardfuls(OVERRIDDEN + RENAMED), ids=["first", "second"])
def test_each_cure_works_however_the_picture_is_turned(panels):
    with lit_board(kernel.stock(), panels) as guest:
        for panel in panels:
            with checked(guest, panel) as module:
                size = screen(panel)
                frames = doodles(size, 1, 3) + scrolls(size, 2, [5, -9])
                assert_played(module, play(module, "flip", frames), frames)


@pytest.fixture(scope="module")
def guest():
    panels = [*ANALOG, *RETIMED, *CRAWLING, REMOUNTED.cured(), BGR, NEEDLESS_BGR]
    with lit_board(kernel.stock(), panels) as guest:
        yield guest


def test_a_half_turn_cures_glass_that_is_upside_down(guest):
    module = Module(guest, REMOUNTED.cured())
    upright = show_pattern(module).point(lambda gray: gray // 128).tobytes()
    assert module.settled(upright) == upright


def test_bgr_swaps_red_and_blue(guest):
    with checked(guest, BGR) as module:
        check_draw(module, noise(BGR.glass, seed=1))
    with checked(guest, NEEDLESS_BGR) as module:
        picture = noise(NEEDLESS_BGR.glass, seed=2)
        guest.write(module.fb(), for_fbdev(picture, NEEDLESS_BGR))
        assert_shows(module, Image.merge("RGB", picture.split()[::-1]))


@pytest.mark.parametrize("panel", ANALOG, ids=lambda panel: panel.model)
def test_analogue_settings_reach_the_chip(guest, panel):
    with checked(guest, panel) as module:
        check_draw(module, noise(panel.glass, seed=1))
        state = module.state()
        assert {name: state[name] for name in ANALOG[panel]} == ANALOG[panel]


@pytest.mark.parametrize("panel", RETIMED, ids=str)
def test_vblanks_follow_the_registers(guest, panel):
    with checked(guest, panel) as module:
        found = rate([beat.ns for beat in beats(module, "wait_vblank", 3)])
        # Both are whole numbers.
        assert found == pytest.approx(module.state()["frame_hz"], abs=1, rel=0.01)


@pytest.mark.parametrize("panel", CRAWLING, ids=str)
def test_the_slowest_clock_still_has_vblanks(guest, panel):
    with checked(guest, panel) as module:
        assert rate([beat.ns for beat in beats(module, "flip", 2)]) > 0.9
