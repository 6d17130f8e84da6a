# SPDX-License-Identifier: GPL-2.0-only
"""Each of the five modules, and each bus, by every way to draw, on the debug kernel."""

import pytest
from PIL import Image

from lib.boards import checked, lit_board
from lib.clients import (assert_played, assert_shows, changed_box, check_draw, doodles, frame_bytes,
                         noise, play, scrolls)
from lib.controls import restart
from rig import kernel
from rig.board import SimPanel
from rig.module import Module
from rig.picture import xrgb
from rig.settings import configured


def quiet(model, bus, **wiring):
    """Without the slow refresh, so that every byte belongs to a frame."""
    return configured(SimPanel(model, bus, **wiring), refresh_sec=0)


GRAY = quiet("ssd1322-256x64", "spi")
PARALLEL = [quiet("qg-2864kswlg01", "8080"),
            quiet("ssd1306-128x32", "6800", tied=("cs", "rw"), tag="tied")]
PANELS = [
    quiet("zjy040", "i2c"),
    quiet("zjy040", "spi"),
    quiet("hp12864-09", "spi3"),
    quiet("qg-2864kswlg01", "i2c"),
    quiet("sh1106-128x64", "spi3", bus_properties="oledsim,nine-bit-words;", tag="nine-bit"),
    quiet("zjy091-2832", "spi"),
    GRAY,
    *PARALLEL,
    quiet("zjy040", "i2c", bus_properties="oledsim,max-write-len = <16>;", tag="short"),
    *(quiet("ssd1322-256x64", bus, bus_properties="oledsim,max-transfer-size = <61>;", tag="short")
      for bus in ("spi", "spi3")),
]
NO_SCROLL = configured(SimPanel("zjy040", "spi"), no_scroll=True)
# Eight commands and a byte of data. I2C adds a control byte to each, and its address.
# Packed 3-wire words go in eights.
ONE_CELL_BYTES = {"spi": 9, "8080": 9, "6800": 9, "i2c": 19, "spi3": 16}


@pytest.fixture(scope="module")
def guest():
    with lit_board(kernel.debug(), [*PANELS, NO_SCROLL]) as guest:
        yield guest


@pytest.fixture(params=PANELS, ids=str)
def module(guest, request, last_checks):
    return last_checks.enter_context(checked(guest, request.param))


def test_a_write_appears_and_stays_with_no_console_and_no_client(module):
    """Runs first: nothing has opened a card yet."""
    assert "frame buffer" not in module.guest.run("cat /sys/class/vtconsole/*/name")
    picture = noise(module.panel.glass, seed=1)
    module.guest.run(f"cat > {module.fb()}", xrgb(picture))
    assert_shows(module, picture)
    module.guest.sleep(0.2)
    assert_shows(module, picture)


@pytest.mark.parametrize("method, options", [
    ("flip", {}),
    ("atomic", {}),
    ("atomic", {"hints": changed_box, "padding": 3}),
    ("dirtyfb", {}),
    ("dirtyfb", {"hints": changed_box, "padding": 5}),
], ids=["flip", "atomic", "atomic-damage-panned", "dirtyfb", "dirtyfb-damage-panned"])
def test_each_frame_is_on_the_glass_when_kms_says_so(module, method, options):
    frames = doodles(module.panel.glass, seed=f"{method}{list(options)}", count=8)
    assert_played(module, play(module, method, frames, **options), frames)


@pytest.mark.parametrize("method", ["write", "mmap"])
def test_fbdev(module, method):
    for frame in doodles(module.panel.glass, seed=method, count=5)[1:]:
        module.guest.run(f"fbplay {method} {module.fb()}", xrgb(frame))
        assert_shows(module, frame)


def test_writes_of_one_row_each(module):
    glass = module.panel.glass
    picture = noise(glass, seed=2)
    module.guest.run(f"dd bs={4 * glass.width} of={module.fb()}", xrgb(picture))
    assert_shows(module, picture)


def test_the_framebuffer_returns_when_a_client_leaves(module):
    picture = noise(module.panel.glass, seed=3)
    check_draw(module, picture)
    power_ups = module.state()["power_ups"]
    play(module, "flip", doodles(module.panel.glass, seed=4, count=3))
    assert_shows(module, picture)
    assert module.state()["power_ups"] == power_ups


def test_only_changes_are_sent(module):
    glass = module.panel.glass
    first = noise(glass, seed=5)
    dot = first.copy()
    dot.putpixel((77, 21), 255 - dot.getpixel((77, 21)))
    shown = [frame.counters for frame in play(module, "flip", [first, first, dot])]
    assert shown[1] == shown[0]
    # At most one cell and its addressing. Spare cells may go where they save addressing.
    limit = ONE_CELL_BYTES[module.panel.bus]
    if glass.chip == "ssd1322" and module.panel.bus == "spi":
        limit = 2 + 7 + 2  # the start line, a window with its write command, and a cell
    assert 0 < shown[2]["bytes"] - shown[1]["bytes"] <= limit


def test_a_move_sends_only_the_new_rows(module):
    glass = module.panel.glass
    moves = [1, 8, -3, 13, 13, -1, 13, 13, -13, 13, 13, 13, 13, 13, 13, 13]
    frames = scrolls(glass, seed=6, moves=moves)
    shown = play(module, "flip", frames)
    assert_played(module, shown, frames)

    for rows, before, after in zip(moves, shown, shown[1:]):
        new_rows = abs(rows) * glass.width // 2 if glass.levels == 16 else \
            (abs(rows) + 14) // 8 * glass.width
        assert after.counters["ram_bytes"] - before.counters["ram_bytes"] <= new_rows


@pytest.mark.parametrize("panel", PARALLEL, ids=str)
def test_a_parallel_bus_sets_only_the_pins_that_change(guest, panel):
    def pin_writes_a_byte(before, after):
        assert after["ram_bytes"] - before["ram_bytes"] >= 0.9 * frame_bytes(panel.glass)
        return (after["pin_writes"] - before["pin_writes"]) / (after["bytes"] - before["bytes"])

    with checked(guest, panel) as module:
        restart(module)  # after a scroll, the first and last pages hold hidden rows too
        frames = [noise(panel.glass, seed) for seed in (8, 9)]
        frames.append(Image.new("L", frames[0].size, 255))
        start, noisy, flat = (frame.counters for frame in play(module, "flip", frames))
        # The strobe takes two. In noise, half of the eight data pins differ.
        assert pin_writes_a_byte(start, noisy) < 6.5
        assert pin_writes_a_byte(noisy, flat) < 2.5


def test_a_property_keeps_the_start_line_still(guest):
    with checked(guest, NO_SCROLL) as module:
        for frame in scrolls(NO_SCROLL.glass, seed=7, moves=[8]):
            check_draw(module, frame)
            assert module.state()["start_line"] == 0


def above_the_glass(before, after):
    return [(0, -9, 20, -4), *changed_box(before, after)]


@pytest.mark.parametrize("method, options", [
    ("overhang", {"padding": 10}),
    ("overhang", {"padding": 10, "hints": above_the_glass}),
    ("reattach", {"hints": changed_box}),
], ids=["overhang", "damage-off-the-glass", "damage-on-reattaching"])
def test_unusual_planes(guest, method, options):
    with checked(guest, PANELS[0]) as module:
        frames = doodles(module.panel.glass, seed=method, count=6)
        assert_played(module, play(module, method, frames, **options), frames)


@pytest.mark.parametrize("panel", PANELS[:2], ids=str)
def test_a_buffer_from_another_card(guest, panel):
    with checked(guest, panel) as module:
        frames = doodles(panel.glass, seed="prime", count=4)
        shown = play(module, "flip", frames, exporter=Module(guest, GRAY).card())
        assert_played(module, shown, frames)


def test_sixteen_grays_all_differ(guest):
    with checked(guest, GRAY) as module:
        row = [x // 16 for x in range(256)]
        ramp = Image.frombytes("L", (256, 64), bytes(17 * level for level in row) * 64)
        guest.write(module.fb(), xrgb(ramp))
        assert module.settled(bytes(row) * 64) == bytes(row) * 64
        widths = module.pulse_widths()
        assert len(widths) == 16 and widths == sorted(set(widths))
