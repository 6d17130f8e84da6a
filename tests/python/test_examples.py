# SPDX-License-Identifier: GPL-2.0-only
"""The manual's examples. The projects, the recipes and the capture have suites of their own."""

import re
import shlex

import pytest
from PIL import Image, ImageDraw

from lib import manual
from lib.boards import assert_clean
from lib.clients import assert_shows
from lib.guest_python import encoded
from lib.pi_board import Wired, base_tree, configure, lit_pi
from tinyoled.catalog import boards
from tinyoled.cli.main import parse
from tinyoled.draw import pictures, text

SIZE = (128, 64)
PHOTO = Image.linear_gradient("L").resize(SIZE)


def drawn(draw):
    image = Image.new("L", SIZE)
    draw(ImageDraw.Draw(image))
    return image


def words(given):
    return text.Typesetter(given, SIZE).picture()


# By a fragment of code: what it leaves on the glass, and the contrast if the example sets that.
RESULTS = {
    "show photo.jpg": (lambda: pictures.diffused(PHOTO, 1), None),
    "in 3 2 1": (lambda: words("1"), None),
    "clip.gif": (lambda: pictures.patterned(PHOTO, 1), None),
    "tinyoled clear": (lambda: Image.new("L", SIZE), 40),
    "text Safe to unplug": (lambda: words("Safe to unplug"), None),
    "text((8, 8)": (lambda: drawn(lambda draw: draw.text((8, 8), "Hello", fill=255)), 60),
    "pixel(3, 5": (lambda: drawn(lambda draw: draw.point((3, 5), 255)), None),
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


def drawn_last(code):
    return max((fragment for fragment in RESULTS if fragment in code), key=code.rfind, default=None)


@pytest.mark.parametrize("language, code", manual.EXAMPLES,
                         ids=[drawn_last(code) for _, code in manual.EXAMPLES])
def test_an_example_that_draws(fonts, module, language, code):
    picture, contrast = RESULTS[drawn_last(code)]
    if "system-shutdown" in code:
        code += "/usr/lib/systemd/system-shutdown/notice poweroff"
    module.guest.write("/tmp/example", code.encode())
    module.guest.run(f"cat /dev/urandom >{module.fb()};"
                     "debian -C /tmp PYTHONPATH=/usr/local/python "
                     f"{'sh -e' if language == 'sh' else 'python3'} example")
    assert_shows(module, picture())
    assert contrast in (None, module.state()["contrast"])
    assert_clean(module)


def test_no_example_is_left_out():
    assert {drawn_last(code) for _, code in manual.EXAMPLES} == set(RESULTS)


def indented(pattern):
    prose = re.sub(r"(?ms)^```.*?^```", "", manual.TEXT)
    return sorted(set(re.findall(rf"^    +(?:sudo )?((?:{pattern}).*)", prose, re.M)))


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
