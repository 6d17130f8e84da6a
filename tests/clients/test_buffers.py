# SPDX-License-Identifier: GPL-2.0-only
"""Buffers and fences that are shared with another device, on the debug kernel."""

import re

import pytest
from PIL import Image

from lib.boards import checked, lit_board
from lib.clients import (assert_played, assert_shows, changed_box, check_draw, kms_client, noise,
                         play)
from lib.controls import changed
from lib.raw import HELPER
from rig import build, kernel
from rig.board import SimPanel

PANEL = SimPanel("ssd1306-128x64", "spi")


@pytest.fixture(scope="module")
def guest():
    with lit_board(kernel.debug(), [PANEL], parts=(build.BOARD, build.DRIVER, HELPER)) as guest:
        guest.run("modprobe other_card")
        yield guest


@pytest.fixture
def module(guest, last_checks):
    return last_checks.enter_context(checked(guest, PANEL))


def test_damage_that_could_not_be_read_is_shown_by_the_next_commit(module):
    frames = [Image.new("L", (128, 64))]
    for top in (0, 56):
        frames.append(frames[-1].copy())
        frames[-1].paste(255, (0, top, 128, top + 8))

    card, = module.guest.names("/sys/devices/platform/other_card/drm")
    module.guest.write("/sys/module/other_card/parameters/refuse_nth", b"2")
    shown = play(module, "atomic", frames, hints=changed_box, exporter=f"/dev/dri/{card}")
    assert_played(module, shown, [frames[0], frames[0], frames[2]])


def test_dumb_buffers_are_mapped_past_the_caches(module):
    """QEMU has no caches to go stale, so this looks at the mappings instead."""
    with kms_client(module) as client:
        client(noise(PANEL.glass, seed=2))
        assert_shows(module, noise(PANEL.glass, seed=2))
        module.guest.run("pidof play >/sys/module/other_card/parameters/expect_uncached")


def test_nothing_allocates_under_a_lock_that_a_fence_waits_for(module):
    """Lockdep judges. The first shift is the one setting that needs memory."""
    check_draw(module, noise(PANEL.glass, seed=1))
    with changed(module, shift_sec=60):
        assert re.search(r"debug_locks: +1", module.guest.run("cat /proc/lockdep_stats"))
