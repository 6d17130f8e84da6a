# SPDX-License-Identifier: GPL-2.0-only
"""The manual's examples. recipes.md and troubleshooting.md have tests of their own."""

import re
import shlex

import pytest
from PIL import Image, ImageDraw

from lib.clients import assert_shows
from lib.guest_python import encoded
from lib.pi_board import Wired, base_tree, configure, lit_pi
from rig.cache import TOP
from tinyoled.catalog import boards
from tinyoled.cli.main import parse
from tinyoled.draw import pictures, text

PAGES = {str(path.relative_to(TOP)): path.read_text()
         for path in (TOP / "README.md", *sorted(TOP.glob("Documentation/user/*.md")))}
SIZE = (128, 64)
PHOTO = Image.linear_gradient("L").resize(SIZE)


def blocks(page):
    """By heading."""
    sections = re.findall(r"^#+ (.*?)\n(.*?)(?=^#+ |\Z)", PAGES[page], re.M | re.S)
    return {f"{title} {number}": block for title, section in sections for number, block in
            enumerate(re.findall(r"^```(python|sh)\n(.*?)^```", section, re.M | re.S), 1)}


def drawn(draw):
    image = Image.new("L", SIZE)
    draw(ImageDraw.Draw(image))
    return image


def words(given):
    return text.Typesetter(given, None, SIZE).picture(False)


EXAMPLES = {**blocks("README.md"), **blocks("Documentation/user/drawing.md"),
            **blocks("Documentation/user/python.md")}
# What each leaves on the glass, and its contrast if it sets that.
RESULTS = {
    "Your own pictures 1": (lambda: pictures.diffused(PHOTO, 1), None),
    "Your own pictures 2": (lambda: pictures.diffused(PHOTO, 1), None),
    "Text 1": (lambda: words("Hello, world"), None),
    "Text 2": (lambda: words("1"), None),
    "Pictures 1": (lambda: pictures.patterned(PHOTO, 1), None),
    "Brightness, and black 1": (lambda: Image.new("L", SIZE), 40),
    "Safe to unplug 1": (lambda: words("Safe to unplug"), None),
    "A panel 1": (lambda: drawn(lambda draw: draw.text((8, 8), "Hello", fill=255)), 60),
    "luma.oled 1": (lambda: drawn(lambda draw: draw.ellipse((32, 0, 95, 63), outline=255)), 80),
    "Adafruit's SSD1306 and SSD1305 1": (lambda: drawn(lambda draw: draw.point((3, 5), 255)), 255),
}


@pytest.fixture(scope="module")
def module():
    with lit_pi([Wired("ssd1306-128x64", "i2c1", 0x3c)], ["dtoverlay=tinyoled-i2c"]) as modules:
        module, = modules.values()
        guest = module.guest
        guest.write("/tmp/photo.jpg", encoded(PHOTO, "PNG"))  # a JPEG would blur the comparison
        guest.write("/tmp/clip.gif", encoded(PHOTO.rotate(180), "GIF", save_all=True,
                                             append_images=[PHOTO]))
        guest.run("""set -e; debian true; mount -t tmpfs none /debian/usr/lib/systemd
            printf '#!/bin/sh\\nexec "$@"' >/usr/local/bin/sudo; chmod +x /usr/local/bin/sudo""")
        yield module
        assert (module.violations(), guest.warnings()) == ([], [])


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_that_draws(fonts, module, name):
    (language, code), (picture, contrast) = EXAMPLES[name], RESULTS[name]
    if "system-shutdown" in code:
        code += "/usr/lib/systemd/system-shutdown/notice poweroff"
    module.guest.write("/tmp/example", code.encode())
    module.guest.run(f"cat /dev/urandom >{module.fb()};"
                     "debian -C /tmp PYTHONPATH=/usr/local/python "
                     f"{'sh -e' if language == 'sh' else 'python3'} example")
    assert_shows(module, picture())
    assert contrast in (None, module.state()["contrast"])


def test_no_example_is_left_out():
    assert EXAMPLES.keys() == RESULTS.keys()
    assert {page.rpartition("/")[2] for page in PAGES if blocks(page)} == \
        {"README.md", "drawing.md", "python.md", "recipes.md", "troubleshooting.md"}


def indented(pattern):
    return sorted({line for page in PAGES.values()
                   for line in re.findall(rf"^    (?:sudo )?((?:{pattern}).*)", page, re.M)})


@pytest.mark.parametrize("line", indented(r"(?:scripts/)?tinyoled |scripts/install "))
def test_a_command_line_is_accepted(line):
    program, *words = shlex.split(re.sub(r" (&&|#|\[).*", "", line))
    if program == "scripts/install":
        words = ["enable", *(word for word in words if word != "--dashboard")]
    args = parse(words)
    assert args.run
    if words[0] == "enable":
        assert boards.setup_of(args.name, args.parameters)


@pytest.mark.parametrize("line", indented("dtoverlay=tinyoled-"))
def test_a_line_of_config_txt_applies(line):
    assert b"tinyoled," in configure(base_tree(), [line.split()[0]])
