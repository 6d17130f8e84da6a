# SPDX-License-Identifier: GPL-2.0-only
"""Runs the manual's recipes, on a board made by the overlay lines of its diffs."""

import contextlib
import io
import re

import pytest
from PIL import Image, ImageDraw, ImageStat

from lib import manual
from lib.boards import assert_clean
from lib.beats import panel_rate
from lib.clients import assert_shows, noise, pixels
from lib.pi_board import Wired, lit_pi
from rig.picture import xrgb

# A fragment of each recipe's code
FRAGMENTS = {"Pillow": "from PIL", "ImageMagick": "magick ", "ffmpeg": "ffmpeg ",
             "Weston": "weston ", "cage": "cage ", "Xorg": "Xorg ", "GStreamer": "gst-launch",
             "vbltest": "vbltest", "From fbtft": "spi0.0/fb", "From ssd1307fb": "frame.bits",
             "From ssd130x": "frame.xrgb", "From ssd1331-spi or ssd1351-spi": "colour/fb"}

WIRED = [Wired("ssd1306-128x64", "i2c1", 0x3c), Wired("ssd1306-128x32", "i2c1", 0x3d),
         Wired("ssd1306-128x64", "spi0", 0, {"dc": 23, "reset": 24}),
         Wired("ssd1351-128x128", "spi0", 1, {"dc": 5, "reset": 6})]

# The guest's packages are only unpacked, so it lacks the links of update-alternatives.
LIBRARIES = "/usr/lib/aarch64-linux-gnu"
ENVIRONMENT = (f"LD_LIBRARY_PATH={LIBRARIES}/blas:{LIBRARIES}/lapack "
               "LANG=C.UTF-8 HOME=/tmp SHELL=/bin/sh XDG_RUNTIME_DIR=/run/user "
               "GST_PLUGIN_SYSTEM_PATH=/tmp/plugins")
# GStreamer would load every plugin to see what it does.
PLUGINS = "coreelements kms videoconvertscale videotestsrc"

QUADRANT_GRAYS = {(0, 0): 255, (1, 0): 0, (0, 1): 64, (1, 1): 160}


@pytest.fixture(scope="module")
def modules():
    # As the installer leaves it on a desktop image, which is the harder case for a compositor.
    page = manual.TEXT.replace(",label=oled", ",label=oled,dedicated")
    page = page.replace(",label=colour", ",label=colour,spi0-1,dc_pin=5,reset_pin=6")
    with lit_pi(WIRED, re.findall(r"^\+(dtoverlay=.*)", page, re.M)) as modules:
        guest = modules["1-003c"].guest
        guest.run("set -e; ln -s /usr/bin/magick-im7.q16 /usr/local/bin/magick; "
                  "mkdir -m 700 /run/user; start-udev; modprobe -a virtio_mmio evdev virtio_input; "
                  "for node in /sys/class/graphics/fb? /sys/class/drm/card?; do "
                  "echo add >$node/uevent; done; "
                  "debian SYSTEMD_IGNORE_CHROOT=1 udevadm settle")
        guest.run(f"""set -e; mkfifo /tmp/silence; mkdir /tmp/plugins
            for name in {PLUGINS}; do ln -s {LIBRARIES}/gstreamer-1.0/libgst$name.so /tmp/plugins
            done; debian seatd >/tmp/seatd.log 2>&1 &""")
        assert "seat-tinyoled" in guest.run("debian udevadm info /dev/tinyoled/oled/card")
        assert guest.wait_until(lambda: "seatd.sock" in guest.names("/run"))
        yield modules


def panel_fixture(device):
    @pytest.fixture
    def fixture(modules, last_checks):
        """Starts with noise, so that a recipe has to draw every pixel."""
        module = modules[device]
        shown = module.glass()
        module.guest.run(f"cat /dev/urandom >{module.fb()}; true")
        assert module.guest.wait_until(lambda: module.glass() != shown)
        last_checks.callback(assert_clean, module)
        return module

    return fixture


oled, short_oled, spi_oled = map(panel_fixture, ("1-003c", "1-003d", "spi0.0"))


def follow(module, title, files=None, ending=""):
    language, code = manual.block_with(FRAGMENTS[title], manual.RECIPES)
    for name, content in {"recipe": code.encode(), **(files or {})}.items():
        module.guest.write(f"/tmp/{name}", content)
    interpreter = {"python": "python3", "sh": "sh -e"}[language]
    module.guest.run(f"debian -C /tmp {ENVIRONMENT} {interpreter} recipe {ending}")


def on_glass(module):
    glass = module.panel.glass
    return Image.frombytes("L", (glass.width, glass.height), module.glass()).point(
        lambda level: 255 * level)


def brightness(image, box=None):
    return ImageStat.Stat(image.crop(box)).mean[0]


def speckles(module):
    return noise(module.panel.glass, 1).point(lambda gray: 255 * (gray > 127))


def encoded(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def quadrants():
    square = Image.new("L", (200, 200))
    for (column, row), gray in QUADRANT_GRAYS.items():
        square.paste(gray, (100 * column, 100 * row, 100 * column + 100, 100 * row + 100))
    return square


def assert_shows_quadrants(module):
    """Scaled to 64x64, centred between black bars, and dithered."""
    module.wait_until_still()
    shown = on_glass(module)
    assert brightness(shown, (0, 0, 32, 64)) == brightness(shown, (96, 0, 128, 64)) == 0
    for (column, row), gray in QUADRANT_GRAYS.items():
        x, y = 32 + 32 * column, 32 * row
        assert brightness(shown, (x + 4, y + 4, x + 28, y + 28)) == pytest.approx(gray, abs=24)


def test_no_recipe_is_left_out():
    assert {manual.block_with(fragment, manual.RECIPES) for fragment in FRAGMENTS.values()} == \
        set(manual.RECIPES)


def test_pillow(oled):
    follow(oled, "Pillow")
    expected = Image.new("1", (128, 64), "white")
    expected.paste("black", (1, 1, 127, 63))
    ImageDraw.Draw(expected).text((8, 24), "Hello", fill="white")
    assert_shows(oled, expected.convert("L"))


def test_imagemagick(oled):
    follow(oled, "ImageMagick", {"photo.jpg": encoded(quadrants().convert("RGB"), "JPEG")})
    assert_shows_quadrants(oled)


def test_ffmpeg(oled):
    first, *rest = (quadrants().rotate(angle) for angle in (180, 90, 0))
    clip = encoded(first, "GIF", save_all=True, append_images=rest, duration=100)
    follow(oled, "ffmpeg", {"clip.gif": clip})
    assert_shows_quadrants(oled)


def test_moving_over_from_fbtft(spi_oled):
    """fbtft lights whatever is not black, such as blue."""
    picture = speckles(spi_oled)
    frame = b"".join((0x001f if lit else 0).to_bytes(2, "little") for lit in picture.tobytes())
    follow(spi_oled, "From fbtft", {"frame.rgb565": frame})
    assert_shows(spi_oled, picture)


def test_moving_over_from_the_colour_overlays(modules):
    module = modules["spi0.1"]
    picture = noise(module.panel.glass, 1)
    follow(module, "From ssd1331-spi or ssd1351-spi", {"frame.rgb565": pixels(picture, 16)})
    assert_shows(module, picture.rotate(90))


def test_moving_over_from_ssd1307fb(short_oled):
    picture = speckles(short_oled)
    dots = picture.tobytes()
    frame = bytes(sum(1 << bit for bit in range(8) if dots[at + bit])
                  for at in range(0, len(dots), 8))
    follow(short_oled, "From ssd1307fb", {"frame.bits": frame})
    assert_shows(short_oled, picture)


def test_moving_over_from_ssd130x(oled):
    follow(oled, "From ssd130x", {"frame.xrgb": xrgb(speckles(oled))})
    assert_shows(oled, speckles(oled))


@contextlib.contextmanager
def running(module, title, program):
    """Leaves a recipe running for the block. Yields a function that waits for a condition."""
    guest = module.guest

    def comes(condition):
        assert guest.wait_until(condition), guest.run("cat /tmp/recipe.log")

    # Its input stays open and silent.
    follow(module, title, ending="<>/tmp/silence >/tmp/recipe.log 2>&1 &")
    try:
        yield comes
    finally:
        guest.run(f"killall {program}; while pidof {program}; do usleep 100000; done")
        module.wait_until_still()


def test_vbltest(modules, oled):
    def rates():
        return re.findall(r"freq: ([\d.]+)Hz", oled.guest.run("cat /tmp/recipe.log"))

    first = next(module for module in modules.values() if module.card().endswith("card0"))
    with running(oled, "vbltest", "vbltest") as comes:
        comes(lambda: len(rates()) > 1)
        assert float(rates()[1]) == panel_rate(first)


def test_gstreamer(oled):
    """The test card has seven bars, of which four are light, and snow in its last corner."""
    def shows_bars():
        shown = on_glass(oled)
        return [brightness(shown, (x, 0, x + 12, 40)) for x in range(3, 128, 18)] == \
            [255] * 4 + [0] * 3

    snows = set()
    with running(oled, "GStreamer", "gst-launch-1.0") as comes:
        comes(lambda: shows_bars() and (snows.add(oled.glass()) or len(snows) > 5))


def test_xorg(oled):
    picture = speckles(oled).rotate(180)
    with running(oled, "Xorg", "Xorg") as comes:
        comes(lambda: not any(oled.glass()))
        # Its status is 1 even when it succeeds.
        oled.guest.run(f"debian {ENVIRONMENT} DISPLAY=:1 magick display -window root pgm:-; true",
                       encoded(picture, "PPM"))
        assert_shows(oled, picture)


@pytest.mark.parametrize("compositor", ["Weston", "cage"])
def test_a_terminal_under_a_compositor(oled, compositor):
    guest = oled.guest

    def shows(text, condition):
        guest.write("/dev/pts/0", f"\033[?25l\033[0m\033[2J\033[H{text}".encode())
        guest.sleep(0.5)
        return condition(on_glass(oled))

    with running(oled, compositor, f"{compositor.lower()} foot") as comes:
        # The terminal's node is there long before it can be opened, so wait for its shell.
        comes(lambda: "/dev/pts/0" in guest.run("ls -l /proc/[0-9]*/fd/0 || true"))
        comes(lambda: shows("\033[107m\033[2J", lambda shown: brightness(shown) > 200))
        comes(lambda: shows("Hello", lambda shown: (box := shown.getbbox())
                            and 15 < box[2] < 32 and box[3] < 14))
