# SPDX-License-Identifier: GPL-2.0-only
"""From a client's pixels to levels: formats, threshold, dithering and the gray table."""

import functools
import itertools
from dataclasses import replace

import pytest
from PIL import Image, ImageStat

from lib.boards import checked, lit_board, on
from lib.clients import (as_drawn, assert_played, assert_same, assert_shows, changed_box,
                         check_draw, confetti, doodles, inverted, noise, pixels, play, scrolls)
from lib.controls import changed, sweep
from rig import kernel
from rig.board import SimPanel
from rig.settings import configured, screen

MONO = configured(SimPanel("zjy040", "spi"), refresh_sec=0)
GRAY = configured(SimPanel("ssd1322-256x64", "spi"), refresh_sec=0)
PLAIN = [MONO, GRAY, configured(MONO, rotate=270), configured(GRAY, rotate=90)]
DITHERED = [configured(panel, dither=True) for panel in PLAIN]
SIXTEEN_BIT = [configured(panel, fbdev_bpp=16) for panel in PLAIN]
COLOUR = configured(SimPanel("ssd1331-96x64", "spi"), refresh_sec=0)
DEEP_COLOUR = configured(COLOUR, fbdev_bpp=32, rotate=90)
TILE = 8


@pytest.fixture(scope="module")
def guest():
    with lit_board(kernel.stock(), [*PLAIN, *DITHERED, *SIXTEEN_BIT, COLOUR, DEEP_COLOUR]) as guest:
        yield guest


@on(*PLAIN)
@pytest.mark.parametrize("bits", [32, 16], ids=["XRGB8888", "RGB565"])
def test_colours_go_by_luminance(module, bits):
    first, second = (confetti(screen(module.panel), seed) for seed in (1, 2))
    patched = first.copy()
    patched.paste(second.crop((0, 0, 23, 11)), (13, 7))
    frames = [first, patched, second]
    shown = play(module, "atomic", frames, hints=changed_box, padding=3, bits=bits)
    assert_played(module, shown, frames)


@on(*PLAIN)
def test_r8_is_gray(module):
    frames = doodles(screen(module.panel), seed=3, count=6)
    assert_played(module, play(module, "dirtyfb", frames, hints=changed_box, padding=3, bits=8),
                  frames)


@on(*SIXTEEN_BIT, COLOUR)
def test_a_16_bit_framebuffer_is_rgb565(module):
    size = screen(module.panel)
    facts = module.guest.run(f"cd {module.sysfs}/graphics/fb*; cat bits_per_pixel stride")
    assert facts.split() == ["16", str(2 * size.width)]
    # Odd blocks end in the middle of pixels and of rows.
    for program in ("dd bs=1001 of={}", "fbplay write {}", "fbplay mmap {}"):
        picture = confetti(size, program)
        module.guest.run(program.format(module.fb()), pixels(picture, 16))
        assert_shows(module, picture)


@on(COLOUR, DEEP_COLOUR)
@pytest.mark.parametrize("bits", [32, 16, 8], ids=["XRGB8888", "RGB565", "R8"])
def test_colour_glass_keeps_the_top_bits_of_each_channel(module, bits):
    frames = [frame.convert("L") if bits == 8 else frame
              for frame in doodles(screen(module.panel), seed=bits, count=5)]
    shown = play(module, "atomic", frames, hints=changed_box, padding=3, bits=bits)
    assert_played(module, shown, frames)


@on(COLOUR)
def test_one_pixel_of_colour_costs_two_bytes(module):
    first = noise(COLOUR.glass, seed=12)
    first.putpixel((21, 30), (0, 0, 0))
    dot = first.copy()
    dot.putpixel((21, 30), (0, 0, 8))
    before, same, after = (shown.counters for shown in play(module, "flip", [first, first, dot]))
    assert same == before
    assert after["ram_bytes"] - same["ram_bytes"] == 2


@on(DEEP_COLOUR)
def test_dithering_mixes_each_channel_to_its_own_mean(module):
    size = screen(module.panel)
    colours = noise(replace(size, width=size.width // TILE, height=size.height // TILE), seed=13)
    check_draw(module, colours.resize((size.width, size.height), Image.Resampling.NEAREST))
    dithered, _ = sweep(module, "dither", [1, 0], "glass")
    shown = as_drawn(dithered, module.panel)
    for x, y in itertools.product(range(colours.width), range(colours.height)):
        tile = ImageStat.Stat(shown.crop((x * TILE, y * TILE, (x + 1) * TILE, (y + 1) * TILE)))
        assert [mean * 255 / top for mean, top in zip(tile.mean, size.tops)] == \
            pytest.approx(colours.getpixel((x, y)), abs=1.1)
        assert all(high - low <= 1 for low, high in tile.extrema)


@on(MONO)
def test_the_threshold_is_the_least_luminance_that_lights(module):
    picture, thresholds = noise(MONO.glass, seed=4), range(1, 256)
    check_draw(module, picture)
    with changed(module, threshold=128):
        for threshold, glass in zip(thresholds, sweep(module, "threshold", thresholds, "glass")):
            expected = picture.point(lambda gray: gray >= threshold).tobytes()
            assert_same(glass, expected, MONO.glass, f"at {threshold}")


def pattern(module):
    return learn_pattern(module.guest, module.panel)


@functools.cache
def learn_pattern(guest, panel):
    """The levels of a flat tile of each luminance. Which pixel lights first is not promised."""
    size, tiles = screen(panel), []
    boxes = [(x, y, x + TILE, y + TILE)
             for y in range(0, size.height, TILE) for x in range(0, size.width, TILE)]
    frames = [Image.new("L", (size.width, size.height)) for _ in range(256 // len(boxes))]
    for gray, (frame, box) in enumerate(itertools.product(frames, boxes)):
        frame.paste(gray, box)
    with checked(guest, panel) as module:
        for shown in play(module, "flip", frames):
            tiles += [as_drawn(shown.glass, panel).crop(box).tobytes() for box in boxes]
    return tiles


def assert_dithered(module, glass, picture):
    tiles, width = pattern(module), picture.width
    expected = bytes(tiles[gray][at // width % TILE * TILE + at % width % TILE]
                     for at, gray in enumerate(picture.tobytes()))
    assert_same(as_drawn(glass, module.panel).tobytes(), expected, screen(module.panel))


@on(*DITHERED)
def test_dithering_mixes_two_neighbouring_levels_to_the_right_mean(module):
    top = module.panel.glass.levels - 1
    for gray, tile in enumerate(pattern(module)):
        exact = gray * top / 255
        # So black, white and each exact level are flat.
        assert all(abs(level - exact) < 1 for level in tile), gray
        assert abs(sum(tile) - exact * len(tile)) < 1, gray


@on(*DITHERED)
def test_dithering_spreads_its_dots(module):
    for gray, tile in enumerate(pattern(module)):
        quarters = [sum(sum(tile[row * TILE + x:][:4]) for row in range(y, y + 4))
                    for y in (0, 4) for x in (0, 4)]
        assert max(quarters) - min(quarters) <= 1, gray


@on(*DITHERED)
@pytest.mark.parametrize("bits", [32, 8])
def test_dithering_depends_only_on_luminance_and_place(module, bits):
    size = screen(module.panel)
    frames = doodles(size, seed=5, count=6) + scrolls(size, seed=6, moves=[8, 3])
    shown = play(module, "atomic", frames, hints=changed_box, padding=3, bits=bits)
    for result, frame in zip(shown, frames):
        assert_dithered(module, result.glass, frame)


@on(*DITHERED)
@pytest.mark.parametrize("bits", [32, 16, 8])
def test_dithering_leaves_black_and_white_alone(module, bits):
    frames = [noise(screen(module.panel), seed=7).point(lambda gray: 255 * (gray % 2))]
    assert_played(module, play(module, "flip", frames, bits=bits), frames)


@on(*DITHERED)
def test_a_still_dithered_region_costs_nothing(module):
    first = noise(screen(module.panel), seed=8)
    first.putpixel((21, 30), 0)
    dot = first.copy()
    dot.putpixel((21, 30), 255)
    before, same, after = (shown.counters for shown in play(module, "flip", [first, first, dot]))
    assert same == before
    assert 0 < after["ram_bytes"] - same["ram_bytes"] <= 2


@on(DITHERED[0])
def test_dithering_ignores_the_threshold(module):
    picture = noise(MONO.glass, seed=9)
    with changed(module, threshold=250):
        assert_dithered(module, play(module, "flip", [picture])[0].glass, picture)


@on(*DITHERED[:2])
def test_invert_comes_after_dithering(module):
    picture = noise(module.panel.glass, seed=10)
    with changed(module, invert=1):
        shown, = play(module, "flip", [picture])
    assert_dithered(module, inverted(shown.glass, module.panel), picture)


@on(GRAY)
def test_the_gray_table_sets_the_pulse_widths_and_the_frame_time(module):
    assert module.pulse_widths() == [round(112 * level / 15) for level in range(16)]
    picture, usual = noise(GRAY.glass, seed=11), module.state()
    check_draw(module, picture)
    for table in (list(range(1, 16)), list(range(166, 181))):
        with changed(module, gray_table=" ".join(map(str, table))):
            assert module.pulse_widths() == [0, *table]
            assert (module.state()["frame_hz"] < usual["frame_hz"]) == (table[-1] > 112)
            assert_shows(module, picture)
    assert module.state()["power_ups"] == usual["power_ups"]
