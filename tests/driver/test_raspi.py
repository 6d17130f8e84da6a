# SPDX-License-Identifier: GPL-2.0-only
"""Panels behind i2c-bcm2835, spi-bcm2835 and pinctrl-bcm2835, judged from the wire."""

import pytest
from PIL import ImageOps

from lib.boards import assert_clean, is_down, on
from lib.clients import assert_same, frame_bytes, noise, on_glass
from lib.controls import ASLEEP, AWAKE, change
from lib.raspi import CE0, CE1, MISO, Plugged, raspi
from rig.picture import xrgb

ON_I2C = Plugged("zjy040", reset=4)
ON_SPI = Plugged("ssd1322-256x64", reset=25, cs=CE0, dc=24)
DC_ON_MISO = Plugged("qg-2864kswlg01", reset=23, cs=CE1, dc=MISO)
ALL = (ON_I2C, ON_SPI, DC_ON_MISO)


@pytest.fixture(scope="module")
def panels():
    with raspi(ALL) as panels:
        for panel in panels.values():
            panel.replay()
        yield panels


@pytest.fixture
def module(panels, request, last_checks):
    last_checks.callback(assert_clean, panels[request.param])
    return panels[request.param]


def assert_shows(module, picture):
    assert_same(module.glass(), on_glass(picture, module.panel), module.panel.glass)


def check_draw(module, picture):
    """Returns how many bytes that put on the wire."""
    module.guest.write(module.fb(), xrgb(picture))
    steps = module.replay()
    assert_shows(module, picture)
    return sum(len(step.split()[-1]) // 2 for step in steps if "=" not in step)


@on(*ALL)
def test_a_reset_pulse_comes_before_the_first_byte(module):
    pins = ["dc=0"] * bool(module.plugged.dc) + ["reset=1", "reset=0", "reset=1"]
    assert module.history[:len(pins)] == pins
    assert module.state()["lit"]


@on(*ALL)
def test_noise_is_exact_and_a_small_change_is_short(module):
    whole = frame_bytes(module.panel.glass)
    picture, box = noise(module.panel.glass, 1), (37, 19, 46, 27)
    assert check_draw(module, picture) > whole

    picture.paste(ImageOps.invert(picture.crop(box)), box)
    assert check_draw(module, picture) < whole / 16


@on(*ALL)
def test_it_sleeps_and_wakes(module):
    picture = noise(module.panel.glass, 2)
    check_draw(module, picture)
    change(module, blank=ASLEEP)
    module.replay()
    assert is_down(module.panel, module.state())
    change(module, blank=AWAKE)
    module.replay()
    assert_shows(module, picture)


@on(ON_SPI)
def test_chip_select_keeps_two_panels_apart(module, panels):
    other = panels[DC_ON_MISO]
    pictures = {each: noise(each.panel.glass, 3) for each in (module, other)}
    for each, picture in pictures.items():
        each.guest.write(each.fb(), xrgb(picture))
    for each, picture in pictures.items():
        each.replay()
        assert_shows(each, picture)
    assert module.header.selected() == []
    assert other.violations() == []
