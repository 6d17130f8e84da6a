# SPDX-License-Identifier: GPL-2.0-only
"""Text of every colour on every background, under the kernel's own console."""

import itertools

import pytest
from PIL import Image

from lib.boards import checked, lit_board, on
from lib.clients import as_drawn, assert_played, assert_shows, on_glass, pixels, play
from lib.controls import changed, sweep
from lib.fleet import fast_board
from lib.lettering import font_file, glyphs, write
from rig import kernel
from rig.board import SimPanel
from rig.desktop import HIDE_CURSOR, HOME_AND_CLEAR
from rig.settings import configured, screen
from lib.script import check_steps

MONO, GRAY = SimPanel("zjy040", "spi"), SimPanel("ssd1322-256x64", "spi")
SIXTEEN_BIT = [configured(MONO, fbdev_bpp=16, rotate=90), configured(GRAY, fbdev_bpp=16)]
SHADED = configured(GRAY, console_shades=True)
COLOUR = SimPanel("ssd1351-128x96", "spi")
PANELS = [MONO, GRAY, *SIXTEEN_BIT, SHADED, COLOUR]

# The VGA palette of drivers/tty/vt/vt.c, in the order of the escape codes.
DARK = [(0, 0, 0), (170, 0, 0), (0, 170, 0), (170, 85, 0),
        (0, 0, 170), (170, 0, 170), (0, 170, 170), (170, 170, 170)]
SELECTION_BARS = [(0, 2), (0, 3), (0, 6)]  # black on green, yellow and cyan
PALETTE = DARK + [tuple(85 + 170 * (colour >> bit & 1) for bit in range(3)) for colour in range(8)]
BLACK, BLUE, WHITE = 0, 4, 15
PAIRS = list(itertools.product(range(16), repeat=2))
LETTER = "R"
CLEAR_TO_THE_RIGHT = "\033[K"

# Of the 15 steps from black to white on gray glass:
READABLE, NEEDS_NO_HELP = 4, 8


@pytest.fixture(scope="module")
def guest():
    """Each panel has a console of its own: tty1 is on fb0, and so on."""
    numbers = "".join(map(str, range(len(PANELS))))
    with lit_board(kernel.stock(), PANELS, cmdline=f"fbcon=map:{numbers}") as guest:
        yield guest


class Console:
    def __init__(self, module, font="5x8"):
        self.module, self.font = module, font
        self.glyph = glyphs(font)[ord(LETTER)]
        self.screen = screen(module.panel)
        self.columns = self.screen.width // self.glyph.width
        self.rows = self.screen.height // self.glyph.height
        number = int(module.fb().removeprefix("/dev/fb")) + 1
        self.tty = f"/dev/tty{number}"
        module.guest.run(f"chvt {number}; cat >/tmp/font; "
                         f"debian setfont -C {self.tty} /tmp/font",
                         font_file(font))

    def print(self, text):
        self.module.guest.write(self.tty, f"\033[m{HOME_AND_CLEAR}{HIDE_CURSOR}{text}".encode())

    def look(self):
        self.module.wait_until_still()
        return as_drawn(self.module.glass(), self.module.panel)

    def pages(self, pairs):
        """Prints a letter in each pair of colours. Yields where they are, a screen at a time."""
        cells = list(itertools.product(range(self.rows), range(self.columns)))
        for first in range(0, len(pairs), len(cells)):
            page = dict(zip(pairs[first:], cells))
            self.print("".join(f"\033[{row + 1};{column + 1}H{colours(*pair)}{LETTER}"
                               for pair, (row, column) in page.items()))
            yield {pair: (column * self.glyph.width, row * self.glyph.height)
                   for pair, (row, column) in page.items()}

    def levels(self, pairs):
        """For each pair, the levels that the letter has, and those that its background has."""
        found = {}
        for page in self.pages(pairs):
            picture = self.look()
            for pair, (x, y) in page.items():
                cell = picture.crop((x, y, x + self.glyph.width, y + self.glyph.height))
                dots = list(zip(cell.getdata(), self.glyph.getdata()))
                found[pair] = ({level for level, inked in dots if inked},
                               {level for level, inked in dots if not inked})
        return found

    def in_colour(self, page):
        picture = Image.new("RGB", (self.screen.width, self.screen.height))
        for (ink, paper), (x, y) in page.items():
            picture.paste(PALETTE[paper], (x, y, x + self.glyph.width, y + self.glyph.height))
            write(picture, (x, y), LETTER, self.font, PALETTE[ink])
        return picture


def colours(ink, paper):
    """Bold brightens the letter, and blink the background."""
    return f"\033[0;{30 + ink % 8};{40 + paper % 8}{';1' * (ink // 8)}{';5' * (paper // 8)}m"


def gray_level(colour):
    return round(Image.new("RGB", (1, 1), PALETTE[colour]).convert("L").getpixel((0, 0)) / 17)


def assert_readable(module, found, steps=READABLE):
    gap = min(steps, module.panel.glass.levels - 1)
    faint = {pair: (ink, paper) for pair, (ink, paper) in found.items()
             if pair[0] != pair[1] and max(min(ink) - max(paper), min(paper) - max(ink)) < gap}
    assert faint == {}


@on(MONO, GRAY, *SIXTEEN_BIT)
def test_every_colour_stands_out_from_every_other(module):
    found = Console(module).levels(PAIRS)
    assert_readable(module, found)
    for (ink, paper), (letter, background) in found.items():
        assert len(letter) == len(background) == 1
        assert paper != BLACK or background == {0}
        assert (ink, paper) not in SELECTION_BARS or max(background) > max(letter), (ink, paper)
        assert ink != paper or letter == background, "hidden text shows"

        plain = gray_level(ink), gray_level(paper)
        if module.panel.glass.levels == 16 and abs(plain[0] - plain[1]) >= NEEDS_NO_HELP:
            assert (*letter, *background) == plain, (ink, paper)


@on(MONO, *SIXTEEN_BIT)
def test_a_font_of_whole_bytes(module):
    """The kernel draws those by another path."""
    pairs = [(ink, paper) for ink in range(16) for paper in (BLACK, BLUE)]
    assert_readable(module, Console(module, "8x16").levels(pairs))


@pytest.mark.parametrize("module, settings", [
    (MONO, {"threshold": 1}), (MONO, {"threshold": 255}), (MONO, {"dither": 1}),
    (GRAY, {"dither": 1}),
], indirect=["module"], ids=str)
def test_text_stays_readable_under_other_settings(module, settings):
    with changed(module, **settings):
        # Dithering may bring single dots a step nearer.
        assert_readable(module, Console(module).levels(PAIRS), READABLE - 1)


@on(MONO, GRAY)
def test_a_cleared_background_matches_that_of_its_text(module):
    console = Console(module)
    width, height = console.columns * console.glyph.width, console.glyph.height
    console.print("\r\n".join(f"{colours(WHITE, paper)}    {CLEAR_TO_THE_RIGHT}"
                              for paper in range(8)))
    picture = console.look()
    for paper in range(8):
        row = picture.crop((0, paper * height, width, (paper + 1) * height))
        assert len(row.getcolors()) == 1, paper


@on(SHADED, COLOUR)
def test_console_shades_and_colour_glass_leave_the_colours_alone(module):
    console = Console(module)
    for page in console.pages(PAIRS):
        assert_shows(module, console.in_colour(page))


@on(MONO, GRAY)
def test_console_shades_act_on_the_text_already_shown(module):
    console = Console(module)
    page = next(console.pages(PAIRS))
    readable, shaded = console.look().tobytes(), on_glass(console.in_colour(page), module.panel)
    assert readable != shaded
    assert sweep(module, "console_shades", [1, 0], "glass") == [shaded, readable]


@on(MONO, GRAY, *SIXTEEN_BIT)
def test_pictures_in_the_consoles_colours_still_go_by_luminance(module):
    console = Console(module)
    picture = console.in_colour(next(console.pages(PAIRS)))
    bits = 16 if module.panel in SIXTEEN_BIT else 32
    module.guest.write(module.fb(), pixels(picture, bits))
    assert_shows(module, picture)
    assert_played(module, play(module, "flip", [picture]), [picture])


def test_a_depth_on_the_kernels_command_line_overrides_the_device_trees():
    with lit_board(kernel.stock(), [GRAY], cmdline="video=SPI-1:256x64-16") as guest:
        with checked(guest, GRAY) as module:
            assert guest.run("cat /sys/class/graphics/fb0/bits_per_pixel") == "16\n"
            assert_readable(module, Console(module).levels(PAIRS))


def test_a_blinking_cursor_keeps_the_panel_awake_until_it_is_stopped():
    with fast_board(kernel.stock(), [configured(MONO, off_sec=3)], cmdline="") as (script,):
        script.run("coldplug; sleep 2; chvt 1; echo text >/dev/tty1")
        script.sleep(10_000)
        script.expect_state(lit=1, power_ups=1)
        script.write("/sys/class/graphics/fbcon/cursor_blink", b"0")
        script.sleep(5000)
        script.expect_off()
        check_steps([script])
