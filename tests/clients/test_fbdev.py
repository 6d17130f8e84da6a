# SPDX-License-Identifier: GPL-2.0-only
"""What /dev/fbN offers beyond plain drawing, on the debug kernel and on the oldest and newest."""

import re

import pytest
from PIL import Image

from lib.beats import panel_rate, rate
from lib.boards import checked, lit_board, on
from lib.clients import assert_same, assert_shows, check_draw, noise, on_glass, pixels
from lib.controls import ASLEEP, AWAKE, attribute, change
from lib.fleet import FBDEV_EMULATION
from lib.lettering import font_file, write
from rig import build, kernel
from rig.board import SimPanel
from rig.cache import TOP, RigError
from rig.desktop import HIDE_CURSOR, HOME_AND_CLEAR
from rig.guest import NO_CONSOLE, boot
from rig.module import parse_numbers
from rig.picture import xrgb
from rig.settings import configured

FB_VISUAL_MONO10, FB_VISUAL_TRUECOLOR = 1, 2
FB_ACTIVATE_FORCE = 128

# With no refresh, so that the last transfer is a frame's.
FAST = configured(SimPanel("ssd1306-128x64", "spi"), refresh_sec=0)
SLOW = configured(SimPanel("ssd1306-128x64", "i2c", hz=20_000), refresh_sec=0)  # 0.5 s a frame
SLUGGISH = configured(FAST, clock=0x87)  # an eighth of the rate
ONE_BIT = [configured(panel, fbdev_bpp=1) for panel in (
    FAST, SimPanel("ssd1306-72x40", "spi"), SimPanel("ssd1322-256x64", "spi"))]
PANELS = [FAST, SLOW, SLUGGISH, *ONE_BIT]


@pytest.fixture(scope="module", params=[kernel.debug, kernel.oldest, kernel.newest])
def guest(request):
    with lit_board(request.param(), PANELS, cmdline=f"{NO_CONSOLE} init_on_alloc=1") as guest:
        yield guest


def fbctl(module, steps, stdin=b""):
    return module.guest.run_bytes(f"fbctl {module.fb()} {steps}", stdin)


def speckles(module, seed):
    return noise(module.panel.glass, seed).point(lambda gray: 255 * (gray > 127))


@on(FAST, SLUGGISH)
def test_waitforvsync_has_the_panels_rate(module):
    assert rate([int(ns) for ns in fbctl(module, "wait time " * 30).split()]) == panel_rate(module)


@on(FAST, SLOW, ONE_BIT[0])
def test_two_screens_flip(module):
    """Each look comes after a pan and a wait, and after more drawing on the hidden screen."""
    bits = 1 if module.panel in ONE_BIT else 32
    first, second, third = frames = [speckles(module, seed) for seed in range(3)]
    look = f"'!cat {module.debugfs}/glass'"
    seen = fbctl(module, f"virtual=128 draw=64 pan=64 wait {look} draw=0 '!sleep 1' {look} "
                         f"pan=0 wait {look} draw=64 pan=64",
                 b"".join(pixels(frame, bits) for frame in frames))
    assert_same(seen, b"".join(on_glass(frame, module.panel) for frame in (first, first, second)),
                module.panel.glass)
    assert_shows(module, third)
    assert module.guest.read(module.fb()) == pixels(third, bits)


@on(FAST)
def test_the_next_program_finds_one_screen(module):
    one = {"xres_virtual": 128, "yres_virtual": 64, "yoffset": 0, "bits_per_pixel": 32,
           "visual": FB_VISUAL_TRUECOLOR, "line_length": 512, "smem_len": 512 * 64,
           "width": 22, "height": 11}
    two = one | {"yres_virtual": 128, "yoffset": 64, "smem_len": 512 * 128}
    assert [parse_numbers(fbctl(module, steps)) for steps in
            ("info", "virtual=128 pan=64 info", "info")] == [one, two, one]
    check_draw(module, noise(FAST.glass, seed=4))
    with pytest.raises(RigError, match="No space left"):
        module.guest.run(f"dd if=/dev/zero of={module.fb()} bs=512 count=65")


@on(FAST)
@pytest.mark.parametrize("steps", ["pan=1", "virtual=129", "virtual=128 pan=65",
                                   "virtual=128 pan=64 virtual=64"])
def test_what_lies_outside_the_screens_is_refused(module, steps):
    with pytest.raises(RigError, match=f"{steps.split()[-1]}: Invalid argument"):
        fbctl(module, steps)


@on(FAST)
def test_it_has_the_name_and_the_fixed_format_of_the_kernels_emulation(module):
    assert module.guest.run(f"cat {module.sysfs}/graphics/fb*/name") == "tinyoleddrmfb\n"
    fbctl(module, "red=8")
    with pytest.raises(RigError, match="red=5: Invalid argument"):
        fbctl(module, "red=5")


@on(*ONE_BIT)
def test_one_bit_is_laid_out_as_ssd1307fbs(module):
    glass = module.panel.glass
    assert parse_numbers(fbctl(module, "red=5 info")).items() >= {
        "bits_per_pixel": 1, "visual": FB_VISUAL_MONO10, "line_length": glass.width // 8,
        "smem_len": glass.width * glass.height // 8}.items()

    corner = Image.new("L", (glass.width, glass.height))
    corner.putpixel((0, 0), 255)
    module.guest.write(module.fb(), b"\x01".ljust(glass.width * glass.height // 8, b"\0"))
    assert_shows(module, corner)
    fbctl(module, "draw=0", pixels(speckles(module, seed=5), 1))
    assert_shows(module, speckles(module, seed=5))


@on(SLOW)
def test_a_wait_ends_once_a_blank_or_an_unblank_is_done(module):
    check_draw(module, picture := noise(SLOW.glass, seed=6))
    fbctl(module, f"blank={ASLEEP} wait")
    assert not module.state()["display_on"]
    fbctl(module, f"blank={AWAKE} wait")
    assert module.glass() == on_glass(picture, SLOW)


@on(FAST)
def test_an_unblank_does_not_cancel_the_blank_before_it(module):
    """Together they are the cure for a chip that has gone wrong."""
    before = module.state()["power_ups"]
    fbctl(module, f"blank={ASLEEP} blank={AWAKE} wait")
    assert module.state()["lit"] and module.state()["power_ups"] == before + 1


@on(SLOW)
def test_a_wait_holds_up_no_other_program(module):
    change(module, blank=ASLEEP)
    output = module.guest.run(
        f"echo 0 >{attribute(module, 'blank')}; fbctl {module.fb()} wait & "
        f"fbctl {module.fb()} time '!usleep 200000' pan=0 time; wait")
    begun, panned = map(int, output.split())
    assert panned - begun < 0.4e9


@on(FAST)
def test_a_write_shows_beside_a_master_that_has_set_no_mode(module):
    picture = noise(FAST.glass, seed=13)
    module.guest.write("/tmp/picture", xrgb(picture))
    seen = module.guest.run_bytes(
        f"exec 3<>{module.card()}; fbctl {module.fb()} draw=0 pan=0 wait </tmp/picture;"
        f"cat {module.debugfs}/glass")
    assert_same(seen, on_glass(picture, FAST), FAST.glass)


@on(FAST)
def test_what_fits_of_a_long_write_is_shown(module):
    picture = noise(FAST.glass, seed=14)
    module.guest.write("/tmp/picture", 2 * xrgb(picture))
    module.guest.run(f"dd if=/tmp/picture of={module.fb()} bs=65536 || true")
    assert_shows(module, picture)


@on(SLUGGISH)
def test_flips_by_setting_the_screen_keep_the_panels_rate(module):
    steps = f"activate={FB_ACTIVATE_FORCE} wait time " * 10
    assert rate([int(ns) for ns in fbctl(module, steps).split()]) == panel_rate(module)


def test_each_panel_looks_at_its_mmap_at_its_own_rate(guest):
    """Linux 6.1's own emulation has one delay for all devices, which the last to come would set."""
    for panel in SLUGGISH, FAST:
        with checked(guest, panel) as module:
            picture = Image.new("L", (128, 64))
            check_draw(module, picture)
            picture.putpixel((0, 0), 255)
            # The wait lets that write's copy finish, or it would take the new pixel along.
            drawn = int(fbctl(module, "wait draw=0 time '!sleep 1'", xrgb(picture)))
            assert_shows(module, picture)
            state = module.state()
            assert abs((state["last_transfer_ns"] - drawn) / 1e9 - 1 / state["frame_hz"]) < 0.015


@on(FAST)
def test_a_wait_covers_what_was_drawn_through_mmap(module):
    frames = [noise(FAST.glass, seed) for seed in range(20, 26)]
    seen = fbctl(module, f"draw=0 wait '!cat {module.debugfs}/glass' " * len(frames),
                 b"".join(map(xrgb, frames)))
    assert_same(seen, b"".join(on_glass(frame, FAST) for frame in frames), FAST.glass)


@on(FAST)
def test_mappings_through_two_device_nodes_are_both_watched(module):
    """A container has a node of its own."""
    frames = [noise(FAST.glass, seed) for seed in range(30, 34)]
    module.guest.write("/tmp/other", xrgb(frames[2]))
    look = f"'!sleep 1; cat {module.debugfs}/glass'"
    seen = module.guest.run_bytes(
        f"rm -f /run/fb; mknod /run/fb c 29 {module.fb().removeprefix('/dev/fb')};"
        f"exec 3<{module.fb()}; fbctl /run/fb draw=0 {look} '!: <{module.fb()}' draw=0 {look} "
        f"'!fbctl {module.fb()} draw=0 </tmp/other' {look} draw=0 {look}",
        b"".join(xrgb(frames[number]) for number in (0, 1, 3)))
    assert_same(seen, b"".join(on_glass(frame, FAST) for frame in frames), FAST.glass)


@on(FAST)
def test_a_mapping_that_was_only_read_leaves_nothing_behind(module):
    check_draw(module, picture := noise(FAST.glass, seed=15))
    assert fbctl(module, "look") == xrgb(picture)
    module.guest.run(f"cd {module.driver}; echo {module.device} >unbind; sleep 1;"
                     f"echo {module.device} >bind")
    check_draw(module, picture)


@on(FAST)
def test_a_32_bit_program(module):
    """As on a 32-bit image that boots the 64-bit kernel."""
    guest, picture = module.guest, noise(FAST.glass, seed=16)
    program = build.program(TOP / "tests/lib/guest/fbctl.c", is_32_bit=True)
    guest.write("/tmp/fbctl32", program.read_bytes())
    steps = f"{module.fb()} virtual=128 draw=64 pan=64 blank={ASLEEP} blank={AWAKE} wait info"
    layout = guest.run(f"/tmp/fbctl32 {steps}", xrgb(picture))
    assert module.glass() == on_glass(picture, FAST)
    assert layout == guest.run(f"fbctl {steps}", xrgb(picture))
    times = guest.run(f"/tmp/fbctl32 {module.fb()} {'wait time ' * 30}").split()
    assert rate([int(ns) for ns in times]) == panel_rate(module)


@on(FAST)
def test_an_open_device_outlasts_the_unbind(module):
    unbind, bind = (f"echo {module.device} >{module.driver}/{verb}" for verb in ("unbind", "bind"))
    with pytest.raises(RigError, match="wait: No such device"):
        fbctl(module, f"virtual=128 draw=64 pan=64 '!{unbind}' wait", xrgb(noise(FAST.glass, 8)))
    module.guest.run(bind)
    check_draw(module, noise(FAST.glass, seed=9))


@on(FAST)
def test_the_kernels_switch_for_emulation_leaves_it_out(module):
    rebind = "; ".join(f"echo {module.device} >{module.driver}/{verb}"
                       for verb in ("unbind", "bind"))
    module.guest.run(f"set -e; echo 0 >{FBDEV_EMULATION}; {rebind}; echo 1 >{FBDEV_EMULATION}")
    assert {"drm", "graphics"} & set(module.guest.names(module.sysfs)) == {"drm"}
    module.guest.run(rebind)
    check_draw(module, noise(FAST.glass, seed=11))


def assert_console_works(module, degrees):
    """More lines than fit, so that it scrolls, in a font whose letters straddle the bytes."""
    glass, lines = module.panel.glass, [f"Line {number} ok" for number in range(11)]
    module.guest.run("cat >/tmp/font; debian setfont -C /dev/tty1 /tmp/font", font_file("5x8"))
    module.guest.write("/dev/tty1", (HOME_AND_CLEAR + HIDE_CURSOR + "\033[34m"
                                     + "\n".join(lines)).encode())
    page = Image.new("L", (glass.width, glass.height))
    for row, line in enumerate(lines[-glass.height // 8:]):
        write(page, (0, 8 * row), line)
    assert_shows(module, page.rotate(degrees))


@pytest.mark.parametrize("degrees", [0, 180])
def test_a_set_up_that_is_deferred_ends_the_same_and_one_bit_has_a_console(degrees):
    panel = ONE_BIT[1]
    with boot(kernel.stock(), [panel], cmdline=f"video=SPI-1:72x40d,rotate={degrees}") as guest, \
            checked(guest, panel) as module:
        guest.run("coldplug; sleep 3")
        assert "graphics" not in guest.names(module.sysfs) and not module.state()["lit"]
        assert [line for line in guest.warnings() if not re.search("forcing SPI-1", line)] == []

        guest.write("/sys/class/drm/card0-SPI-1/status", b"on")
        module.wait_until_lit()
        assert parse_numbers(fbctl(module, "info"))["bits_per_pixel"] == 1
        assert_console_works(module, degrees)
