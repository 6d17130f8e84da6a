# SPDX-License-Identifier: GPL-2.0-only
"""Every panel on every bus that it has, and at every rotation."""

import contextlib
import itertools
import re

import pytest
from PIL import ImageChops

from lib.boards import FIVE_MODULES, MODELS, boardfuls, checked, connections, lit_board
from lib.clients import assert_played, changed_box, check_draw, doodles, frame_bytes, play
from lib.controls import change
from rig import kernel
from rig.board import MODULES
from rig.settings import configured, rotation, screen

ROTATIONS = (0, 90, 180, 270)

# Segment remap and reversed COM scan, from the datasheets and fbtft. Others join as they are seen.
UPRIGHT = {"zjy040": (1, 1), "hp12864-09": (0, 0), "qg-2864kswlg01": (1, 1),
           "zjy091-2832": (1, 1), "ssd1322-256x64": (0, 1), "ssd1322-128x64": (1, 1),
           "ssd1331-96x64": (1, 1), "ssd1351-128x128": (0, 1), "ssd1351-128x96": (0, 1)}


def turned(model):
    """The five modules get each pair of bus and rotation, and the others each of either."""
    wired = list(connections(model))
    if MODULES[model].is_rgb:  # its frames are long, so each bus is wired in one way only
        wired = [panel for panel in wired if not panel.tag]
    if model in FIVE_MODULES:
        pairs = itertools.product(wired, ROTATIONS)
    else:
        # Each model starts elsewhere, so that between them they cover the pairs.
        pairs = [(wired[n % len(wired)], ROTATIONS[(n + MODELS.index(model)) % len(ROTATIONS)])
                 for n in range(max(len(wired), len(ROTATIONS)))]
    return [configured(panel, rotate=degrees, refresh_sec=0) for panel, degrees in pairs]


PANELS = [panel for model in MODELS for panel in turned(model)]


@pytest.fixture(scope="module")
def guest_with():
    """Finds a panel's guest. One runs at a time."""
    with contextlib.ExitStack() as running:
        guest = None

        def find(panel):
            nonlocal guest
            if not guest or panel not in guest.panels:
                running.close()
                board, = [board for board in boardfuls(PANELS) if panel in board]
                guest = running.enter_context(lit_board(kernel.stock(), board))
            return guest

        yield find


def moved(picture, panel, rows):
    """The picture once it has moved so many rows up the glass."""
    right, down = {0: (0, -1), 90: (1, 0), 180: (0, 1), 270: (-1, 0)}[rotation(panel)]
    return ImageChops.offset(picture, right * rows, down * rows)


def assert_the_chip_does_the_half_turn(module):
    state, half_turn = module.state(), rotation(module.panel) == 180
    upright = (state["segment_remap"] ^ half_turn, state["com_reverse"] ^ half_turn)
    assert UPRIGHT.setdefault(module.panel.model, upright) == upright


def mode_hz(module):
    minor = module.card().removeprefix("/dev/dri/card")
    state = module.guest.run(f"cat /sys/kernel/debug/dri/{minor}/state")
    return int(re.search(r'mode: "\w+": (\d+)', state)[1])


@pytest.mark.parametrize("panel", PANELS, ids=str)
def test_kms_and_fbdev_are_exact(guest_with, panel):
    with checked(guest_with(panel), panel) as module:
        first, _, corners, edited, edited_again = doodles(screen(panel), str(panel), count=5)
        can_scroll = panel.glass.chip != "sh1107"  # its start line runs along x
        if can_scroll:
            change(module, scroll=1)
        check_draw(module, first)
        assert mode_hz(module) == pytest.approx(module.state()["frame_hz"], rel=0.01)
        frames = [corners, edited, moved(edited, panel, 5), moved(edited, panel, -2), edited_again]
        shown = play(module, "atomic", frames, hints=changed_box, padding=3)
        assert_played(module, shown, frames)

        if can_scroll:
            scrolled = shown[2].counters["ram_bytes"] - shown[1].counters["ram_bytes"]
            assert scrolled <= frame_bytes(panel.glass) // 2
        if rotation(panel) in (0, 180):
            assert_the_chip_does_the_half_turn(module)
