# SPDX-License-Identifier: GPL-2.0-only
"""One panel on each bus, for a first answer."""

import pytest

from lib.boards import is_down, lit_board, on
from lib.clients import assert_played, assert_shows, check_draw, doodles, noise, play, scrolls
from lib.controls import ASLEEP, AWAKE, change
from lib.fleet import wired
from rig import kernel

pytestmark = pytest.mark.check

PANELS = [wired("zjy040", "i2c"), wired("ssd1322-256x64", "spi"), wired("hp12864-09", "spi3"),
          wired("qg-2864kswlg01", "8080"), wired("ssd1306-128x32", "6800")]


@pytest.fixture(scope="module")
def guest():
    with lit_board(kernel.stock(), PANELS) as guest:
        yield guest


@on(*PANELS)
def test_it_draws_sleeps_and_wakes(module):
    glass = module.panel.glass
    frames = doodles(glass, 1, 4) + scrolls(glass, 2, [5])
    assert_played(module, play(module, "flip", frames), frames)

    picture = noise(glass, 3)
    check_draw(module, picture)
    change(module, blank=ASLEEP)
    assert is_down(module.panel, module.state())
    change(module, blank=AWAKE)
    assert_shows(module, picture)
