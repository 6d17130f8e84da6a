# SPDX-License-Identifier: GPL-2.0-only
"""The console and the commands on a 32-bit kernel, with 32-bit programs, as on a Pi Zero.

The suite `kernels` has its pictures and vblanks.
"""

import pytest
from PIL import Image

from lib.boards import lit_board, on
from lib.clients import assert_shows, noise
from lib.guest_python import Python, encoded
from lib.lettering import write
from rig import desktop, kernel
from rig.board import SimPanel

I2C, SPI = PANELS = [SimPanel("ssd1306-128x64", "i2c"), SimPanel("ssd1322-256x64", "spi")]


@pytest.fixture(scope="module")
def guest():
    with lit_board(kernel.armhf(), PANELS, cmdline="") as guest:
        yield guest


@pytest.fixture(scope="module")
def python(guest):
    python = Python(guest, uid=0, gid=0)
    assert python.value("__import__('struct').calcsize('P')") == 4
    assert python.command("console", "off") == (0, "")
    return python


@on(*PANELS)
def test_the_console(python, module):
    lines = [f"Line {number}" for number in range(12)]
    assert python.command("console", "on", module.device) == (0, "")
    desktop.print_on_console(module.guest, "\n".join(lines))
    page = Image.new("L", (module.panel.glass.width, 64))
    for row, line in enumerate(lines[-8:]):
        write(page, (0, 8 * row), line)
    assert_shows(module, page)
    assert python.command("console", "off") == (0, "")


@on(*PANELS)
def test_the_commands_that_draw(python, module):
    picture = noise(module.panel.glass, 1).point(lambda gray: 255 * (gray > 127))
    module.guest.write("/tmp/picture.png", encoded(picture, "PNG"))
    assert python.command("show", "--panel", module.device, "/tmp/picture.png") == (0, "")
    assert_shows(module, picture)

    seen = {module.glass()}
    for words in (("text", "--panel", module.device, "Hello"), ("test", module.device),
                  ("clear", "--panel", module.device)):
        assert python.command(*words)[0] == 0
        module.wait_until_still()
        assert module.glass() not in seen, words
        seen.add(module.glass())
    assert not any(module.glass())
