# SPDX-License-Identifier: GPL-2.0-only
"""No backlog, no haste, no allocation and no wake-up. How fast is for the benchmark."""

import itertools
import re

import pytest

from lib.beats import assert_no_drift, beats, panel_rate, rate
from lib.boards import checked, lit_board
from lib.clients import assert_played, assert_shows, check_draw, doodles, frame_bytes, noise, play
from rig import kernel
from rig.board import SimPanel
from rig.module import parse_numbers
from rig.picture import xrgb
from rig.settings import configured
from lib.tracing import memory_of_binding, traced

SLOW = configured(SimPanel("zjy040", "i2c", hz=20_000), refresh_sec=0)  # half a second a frame
FAST = configured(SimPanel("zjy040", "spi"), refresh_sec=0)
GRAY = configured(SimPanel("ssd1322-256x64", "spi"), refresh_sec=0)
COLOUR = configured(SimPanel("ssd1351-128x128", "spi"), refresh_sec=0, shift_sec=86400)
FRAME_BYTES = frame_bytes(SLOW.glass)


@pytest.fixture(scope="module")
def guest():
    with lit_board(kernel.stock(), [SLOW, FAST, GRAY, COLOUR]) as guest:
        yield guest


@pytest.mark.parametrize("method", ["write", "mmap"])
def test_a_slow_bus_builds_no_backlog_and_holds_up_no_writer(guest, method):
    with checked(guest, SLOW) as module:
        frames = [noise(SLOW.glass, f"{method}{seed}") for seed in range(40)]
        before = module.counters()["ram_bytes"]
        drawn = parse_numbers(guest.run_bytes(
            f"fbplay {method} {module.fb()} 15000 >/dev/null; cat {module.debugfs}/counters",
            b"".join(map(xrgb, frames))))["ram_bytes"]
        assert_shows(module, frames[-1])
        module.wait_until_still()

        assert module.counters()["ram_bytes"] - drawn <= 2 * FRAME_BYTES
        assert drawn - before < len(frames) // 2 * FRAME_BYTES


def test_a_flip_event_waits_for_a_slow_bus(guest):
    with checked(guest, SLOW) as module:
        frames = [noise(SLOW.glass, seed) for seed in range(3)]
        assert_played(module, play(module, "flip", frames), frames)


def test_a_late_flip_ends_at_once_and_is_stamped_with_the_last_vblank(guest):
    with checked(guest, SLOW) as module:
        first, second = beats(module, "wait_vblank", 2)
        frame_ns = second.ns - first.ns
        _, *shown = play(module, "-s flip", [noise(SLOW.glass, seed) for seed in range(4, 10)])
        for before, after in itertools.pairwise(shown):
            wire_ns = after.counters["wire_ns"] - before.counters["wire_ns"]
            # The client and the model take a moment.
            assert 0 < after.woken_ns - before.woken_ns - wire_ns < 2e6
            assert 0 <= after.woken_ns - after.event_ns < frame_ns
            vblanks = (after.event_ns - first.ns) / frame_ns
            assert vblanks == pytest.approx(round(vblanks), abs=0.1)


def test_a_wait_adds_nothing_to_a_late_frame_of_fbdev(guest):
    """Neither a vblank, nor the time in which drawing may settle."""
    with checked(guest, SLOW) as module:
        for seed in range(10, 14):
            before = module.counters()["wire_ns"]
            begun, ended = map(int, guest.run(f"fbctl {module.fb()} draw=0 time wait time",
                                              xrgb(noise(SLOW.glass, seed))).split())
            assert 0 < ended - begun - (module.counters()["wire_ns"] - before) < 1.5e6


@pytest.mark.parametrize("method", ["wait_vblank", "queue_sequence", "flip",
                                    "flip_in_other_timings"])
def test_vblanks_come_at_the_panels_rate(guest, method):
    with checked(guest, FAST) as module:
        found = beats(module, method, 20)
        assert [beat.sequence - found[0].sequence for beat in found] == list(range(20))
        assert rate([beat.ns for beat in found]) == panel_rate(module)
        assert all(0 <= beat.woken_ns - beat.ns < 1e6 for beat in found)


@pytest.mark.parametrize("method", ["wait_vblank", "get_sequence", "flip_in_other_timings"])
def test_vblanks_do_not_drift(guest, method):
    with checked(guest, FAST) as module:
        assert_no_drift(module, method)


@pytest.mark.parametrize("hz, refused", [(60, False), (200_000, True)])
def test_only_absurd_timings_are_refused(guest, hz, refused):
    with checked(guest, FAST):
        said = guest.run("debian modetest -M tinyoled 2>&1 "
                         f"-s SPI-1:128,128,128,128,64,64,64,64-{hz}; true", b"\n")
        assert "setting mode" in said and ("failed to set mode" in said) == refused, said


def test_a_blocking_commit_is_paced_and_dirtyfb_is_not(guest):
    with checked(guest, FAST) as module:
        paced, unpaced = (rate([beat.woken_ns for beat in beats(module, method, 20)])
                          for method in ("commit", "dirtyfb"))
        assert paced == panel_rate(module)
        assert unpaced > 5 * paced


def test_a_frame_allocates_nothing_in_the_driver(guest):
    with checked(guest, FAST) as module:
        with traced(guest, events=("kmalloc", "kmem_cache_alloc")) as lines:
            play(module, "flip", doodles(FAST.glass, seed=2, count=10))
        assert any("[drm]" in line for line in lines)
        assert [line for line in lines if "tinyoled" in line or "devm_" in line] == []


def test_nothing_wakes_for_a_still_picture(guest):
    def wake_ups(action):
        events = ("workqueue_execute_start", "timer_expire_entry", "hrtimer_expire_entry")
        with traced(guest, events=events) as lines:
            action()
        return [line for line in lines if re.search(r"tinyoled|drm|fb_", line)]

    with checked(guest, FAST) as module:
        assert wake_ups(lambda: check_draw(module, noise(FAST.glass, seed=3)))
        module.wait_until_still()
        assert wake_ups(lambda: guest.sleep(2)) == []

        # The vblank timer stops one frame after its last listener, though the card stays open.
        ticks = wake_ups(lambda: beats(module, "wait_vblank", 1, pause_us=2_000_000))
        assert 1 <= sum("vblank" in line for line in ticks) <= 6


def test_a_gray_panel_takes_under_64_kib(guest):
    with checked(guest, GRAY) as module:
        shadow_ram = 256 * 128 // 2
        assert shadow_ram < memory_of_binding(module) < 64 * 1024


def test_a_colour_panel_takes_under_192_kib(guest):
    """With the third picture, which the shift needs."""
    with checked(guest, COLOUR) as module:
        assert 3 * frame_bytes(COLOUR.glass) < memory_of_binding(module) < 192 * 1024
