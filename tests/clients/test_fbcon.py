# SPDX-License-Identifier: GPL-2.0-only
"""The console cannot draw outside the framebuffer, and never waits for the bus. Under KASAN."""

import random

import pytest
from PIL import Image

from lib.boards import checked, lit_board, on
from lib.clients import assert_shows, check_draw, for_fbdev, kms_client, noise, on_glass
from lib.controls import change
from lib.raw import HELPER
from rig import build, kernel
from rig.board import SimPanel
from rig.guest import NO_CONSOLE
from rig.settings import configured

DEPTHS = [configured(SimPanel("ssd1306-72x40", "spi"), fbdev_bpp=bits) for bits in (1, 16, 32)]
SLOW = configured(SimPanel("ssd1306-128x64", "i2c", hz=20_000), refresh_sec=0)  # 0.5 s a frame
WIDE = SimPanel("ssd1306-128x32", "spi")


@pytest.fixture(scope="module")
def guest():
    with lit_board(kernel.debug(), [*DEPTHS, SLOW, WIDE], parts=(build.BOARD, build.DRIVER, HELPER),
                   cmdline=f"{NO_CONSOLE} vt.global_cursor_default=0") as guest:
        guest.run("modprobe fb_draw")
        yield guest


def release_console(module):
    module.guest.run(f"fbctl {module.fb()} blank=0 wait; echo 0 >/sys/class/vtconsole/vtcon1/bind")


@pytest.fixture
def console(module, last_checks):
    """The module, with the console bound to it."""
    module.guest.run(f"fbctl {module.fb()} console=1 wait")
    last_checks.callback(release_console, module)
    return module


def stripes(width, height):
    return Image.frombytes("1", (width, height), b"\xcc" * ((width + 7) // 8 * height))


@on(*DEPTHS)
def test_rectangles_are_cut_at_the_edges(module):
    rng, glass = random.Random(1), module.panel.glass
    page = noise(glass, 1).point(lambda gray: 255 * (gray > 127))
    check_draw(module, page)

    def place(size):
        return rng.choice((0, rng.randrange(size), rng.randrange(size), size - 1, size, 5 * size,
                           -1, -size, 1 << 30))

    for _ in range(150):
        verb = rng.choice(("fill", "blit", "copy"))
        x, y, from_x, from_y = (place(size) for size in 2 * page.size)
        width, height = (rng.choice((1, 5, 8, size, 4 * size)) for size in page.size)
        module.guest.write("/sys/module/fb_draw/parameters/draw",
                           f"{module.fb()} {verb} {x} {y} {width} {height} {from_x} {from_y}"
                           .encode())
        if not (0 <= x < glass.width and 0 <= y < glass.height):
            continue
        if verb == "fill":
            page.paste(255, (x, y, x + width, y + height))
        elif verb == "blit":
            page.paste(stripes(width, height), (x, y))
        elif 0 <= from_x < glass.width and 0 <= from_y < glass.height:
            page.paste(page.crop((from_x, from_y, min(from_x + width, glass.width),
                                  min(from_y + height, glass.height))), (x, y))
        assert_shows(module, page)

    both = module.guest.run_bytes(f"fbctl {module.fb()} virtual=80 '!cat {module.fb()}'")
    assert not any(both[len(both) // 2:]), "the second screen was drawn on"


@pytest.mark.parametrize("quarters", [1, 3])
def test_a_new_terminal_beside_a_turned_one(quarters):
    """fbcon then draws the turned terminal's rows and columns upright.

    The panel is alone, or a stray write could land unnoticed in another one's memory.
    """
    with lit_board(kernel.stock(), [WIDE], cmdline="") as guest, checked(guest, WIDE) as module:
        guest.run(f"set -e; echo {quarters} >/sys/class/graphics/fbcon/rotate; echo >/dev/tty5;"
                  "seq 40 >/dev/tty1; sleep 1")
        assert any(module.glass())


@on(SLOW)
@pytest.mark.parametrize("busy_with", ["blank=4 wait blank=0", "draw=0"], ids=["power-up", "frame"])
@pytest.mark.parametrize("step", ["blank=4", "blank=0", "pan=0", "virtual=128", "graphics=0"])
def test_nothing_waits_for_the_bus_with_the_console_locked(console, busy_with, step):
    """Each step takes that lock, at a time when the bus will be busy for half a second."""
    before = "graphics=1" if step == "graphics=0" else ""
    begun, ended, done = map(int, console.guest.run(
        f"fbctl {console.fb()} {before} {busy_with} '!usleep 50000' time {step} time wait time",
        for_fbdev(noise(SLOW.glass, step), SLOW)).split())
    assert ended - begun < 0.05e9 and done - begun > 0.3e9
    assert console.state()["lit"] == (step != "blank=4")


@on(WIDE)
def test_a_return_to_text_takes_the_display_from_a_master_that_stays(console):
    picture, black = noise(WIDE.glass, 2), Image.new("L", (128, 32))
    console.guest.run(f"printf '\\033[2J' >/dev/tty1; fbctl {console.fb()} graphics=1")
    with kms_client(console) as client:
        client(picture)
        assert_shows(console, picture)
        console.guest.run(f"fbctl {console.fb()} graphics=0 wait")
        assert console.glass() == on_glass(black, WIDE)


@on(WIDE)
def test_but_not_from_one_that_comes_later(console):
    """While the framebuffer is suspended, the request has to wait."""
    picture, state = noise(WIDE.glass, 3), f"{console.sysfs}/graphics/fb*/state"
    console.guest.run(f"fbctl {console.fb()} graphics=1 '!echo 1 >$(echo {state})' graphics=0")
    with kms_client(console) as client:
        client(picture)
        assert_shows(console, picture)
        console.guest.run(f"echo 0 >$(echo {state}); fbctl {console.fb()} pan=0 wait")
        assert console.glass() == on_glass(picture, WIDE)


def test_an_unbind_and_a_suspend_under_the_console_log_nothing(guest):
    with checked(guest, WIDE) as module:
        guest.run(f"""set -e; fbctl {module.fb()} console=1
            echo 0 >/sys/module/suspend/parameters/pm_test_delay; echo devices >/sys/power/pm_test
            fbctl {module.fb()} graphics=1 graphics=0; echo freeze >/sys/power/state
            fbctl {module.fb()} graphics=1; cd {module.driver}; echo {module.device} >unbind
            echo {module.device} >bind""")
        change(module, blank=0)
        guest.run(f"fbctl {module.fb()} graphics=0")
        release_console(module)
