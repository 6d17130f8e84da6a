# SPDX-License-Identifier: GPL-2.0-only
"""No scan shows a wrong pixel, whenever it takes the start line. A neighbour on I2C gets in."""

import itertools

import pytest
from PIL import Image, ImageDraw

from lib import scenes
from lib.boards import lit_board, on
from lib.clients import assert_played, frame_bytes, mode, noise, play, scrolls
from lib.controls import changed
from lib.lettering import write
from rig import kernel
from rig.board import SimPanel
from rig.settings import configured
from lib.scans import STEADY, TIMINGS, play_judged

WAIT_NS = 3_500_000
BAND = 8


def quiet(model, bus, **options):
    return configured(SimPanel(model, bus, **options), refresh_sec=0, scroll=True)


I2C, PAGED, SPI = WRAPPING = [quiet("ssd1306-128x64", "i2c"),
                              quiet("sh1106-128x64", "spi", hz=1_000_000),
                              quiet("ssd1306-128x64", "spi")]
SMALL, GRAY, GRAY_I2C, COLOUR = WITH_HIDDEN_ROWS = [
    quiet("ssd1306-128x32", "i2c"), quiet("ssd1322-256x64", "spi"),
    quiet("ssd1327-96x96", "i2c", bus_properties="oledsim,retries = <3>;"),
    quiet("ssd1351-128x96", "spi")]
PANELS = WRAPPING + WITH_HIDDEN_ROWS


@pytest.fixture(scope="module")
def guest():
    with lit_board(kernel.stock(), PANELS) as guest:
        yield guest


def watch(module, frames, method="flip"):
    """The verdict on each frame but the first, and the bytes that each wrote to RAM."""
    judged = play_judged(module, method, frames)
    return judged[1:], [after.counters["ram_bytes"] - before.counters["ram_bytes"]
                        for before, after in itertools.pairwise(judged)]


def wrong_rows(judged):
    return {row for frame in judged for timing in TIMINGS for row in frame.wrong[timing]}


def edges(glass, rows):
    """Where the rows that wrap round are shown, before a move and after it."""
    return {*range(rows), *range(glass.height - rows, glass.height)}


def bytes_of(glass, rows):
    return rows * frame_bytes(glass) // glass.height


# DIRTYFB sends the next frame as soon as the driver lets it.
@on(*PANELS)
@pytest.mark.parametrize("method", ["flip", "dirtyfb"])
def test_a_scroll_is_wrong_only_in_rows_that_wrap_round(module, method):
    glass = module.panel.glass
    judged, written = watch(module, scrolls(glass, method, [8, 8, 8, -8, 5, 1, 1, 1, 1, 1, 1, -3]),
                            method)
    assert max(written) <= bytes_of(glass, 2 * BAND)
    assert wrong_rows(judged) <= (edges(glass, BAND) if module.panel in WRAPPING else set())


@on(SMALL, GRAY)
def test_a_fast_scroll_does_not_outrun_the_hidden_rows(module):
    half = module.panel.glass.height // 2
    judged, _ = watch(module, scrolls(module.panel.glass, 1, [half] * 6), "dirtyfb")
    assert wrong_rows(judged) == set()


@on(SPI, GRAY)
def test_a_smooth_scroll_has_a_frame_in_every_scan(module):
    shown = play(module, "-s flip", scrolls(module.panel.glass, 2, [1] * 12))[1:]
    scans = (shown[-1].event_ns - shown[0].event_ns) * module.state()["frame_hz"] / 1e9
    assert round(scans) == len(shown) - 1


@on(SPI, SMALL, GRAY)
def test_a_cut_straight_after_a_scroll_waits_for_the_start_line(module):
    glass = module.panel.glass
    for seed in range(3):
        frames = [*scrolls(glass, seed, [5]), noise(glass, "cut"),
                  Image.new("L", (glass.width, glass.height))]
        (_, cut, black), _ = watch(module, frames, "dirtyfb")
        assert cut.wrong == black.wrong == STEADY
        assert module.state()["start_line"] == 0


@on(GRAY)
def test_it_waits_longer_where_a_gray_table_slows_the_scan(module):
    with changed(module, gray_table=" ".join(str(12 * level) for level in range(1, 16))):
        judged, _ = watch(module, [*scrolls(GRAY.glass, 3, [5]), noise(GRAY.glass, 4)], "dirtyfb")
    assert wrong_rows(judged) == set()


def title(glass):
    return 0, 0, glass.width, BAND


def status_line(glass):
    return 0, glass.height - BAND, glass.width, glass.height


def side_bar(glass):
    return 0, 0, glass.width // 8, glass.height


@on(I2C, SPI, SMALL, GRAY)
@pytest.mark.parametrize("rows", [8, 1, -8])
def test_beside_something_that_stays_no_pixel_is_wrong(module, rows):
    glass, backdrop = module.panel.glass, noise(module.panel.glass, "still")
    for box, fill in (title, None), (title, 0), (status_line, None), (side_bar, None):
        frames = scrolls(glass, rows, [rows] * 2)
        for frame in frames:
            frame.paste(backdrop.crop(box(glass)) if fill is None else fill, box(glass))
        assert wrong_rows(watch(module, frames)[0]) == set(), (box.__name__, fill)


@on(I2C, GRAY)
def test_a_terminal_that_prints_and_then_scrolls(module):
    """Its new line is shown where it was printed, until the glass takes the start line."""
    glass, frames = module.panel.glass, []
    last_line = glass.height - BAND
    for number in range(6):
        frames.append(Image.new("L", (glass.width, glass.height)))
        for row in range(last_line // BAND):
            write(frames[-1], (0, BAND * row), scenes.log_line(number + row))
        ImageDraw.Draw(frames[-1]).rectangle((0, last_line, 4, glass.height), fill=255)

    judged, written = watch(module, frames)
    assert max(written) <= bytes_of(glass, 2 * BAND)
    allowed = set(range(last_line, glass.height))
    if module.panel in WRAPPING:
        allowed |= edges(glass, BAND) | set(range(last_line - BAND, last_line))
    assert wrong_rows(judged) <= allowed


def falling_bars(page, t):
    """They all fall alike, so the whole picture does move."""
    for bar in range(16):
        top = bar * 7 % (page.height // 2) + 2 * (t % 8)
        page.paste(255, (bar * page.width // 16, top, (bar + 1) * page.width // 16 - 2,
                         page.height))


def lone_sprite(page, t):
    ImageDraw.Draw(page).ellipse((40, t % 20, 49, t % 20 + 9), fill=255)


@on(I2C, SMALL, GRAY)
@pytest.mark.parametrize("scene, count", [(scenes.spectrum, 80), (scenes.sprites, 10),
                                          (falling_bars, 10), (lone_sprite, 10)])
def test_bars_and_sprites_are_not_taken_for_a_scroll(module, scene, count):
    before = module.counters()["changes"]
    play(module, "-s flip", scenes.frames(scene, module.panel.glass, count))
    assert module.counters()["changes"] == before


@on(I2C, SMALL)
def test_after_a_black_picture_a_scene_costs_what_it_does_alone(module):
    def cost_of_the_last(*played):
        black = Image.new(mode(glass), (glass.width, glass.height))
        frames = [frame for scene in played for frame in (black, *scenes.frames(scene, glass, 6))]
        shown = play(module, "-s flip", frames)
        return shown[-1].counters["clocks"] - shown[-6].counters["clocks"]

    glass = module.panel.glass
    assert cost_of_the_last(scenes.credits, scenes.clock) == cost_of_the_last(scenes.clock)


@on(I2C, GRAY_I2C)
def test_a_neighbour_gets_in_between_messages(module):
    frames = [noise(module.panel.glass, seed) for seed in range(6)]
    module.start_neighbour()
    module.reset_bus_times()
    shown = play(module, "flip", frames)
    module.stop_neighbour()
    assert_played(module, shown, frames)

    times = module.bus_times()
    assert times["longest_hold_ns"] <= WAIT_NS
    assert WAIT_NS / 2 < times["longest_wait_wire_ns"] <= WAIT_NS
