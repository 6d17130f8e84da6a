# SPDX-License-Identifier: GPL-2.0-only
"""The commands and the classes with no driver."""

import subprocess
import sys

import pytest
from PIL import Image, PngImagePlugin

from tinyoled import Panel, adafruit_ssd1306

pytestmark = pytest.mark.usefixtures("fonts")


@pytest.fixture
def glass(tmp_path, monkeypatch):
    monkeypatch.setenv("TINYOLED_PREVIEW", f"ssd1306-128x32:{tmp_path}/glass.png")
    monkeypatch.chdir(tmp_path)
    return lambda: Image.open(tmp_path / "glass.png").copy()


def tinyoled(words):
    return subprocess.run(f"{sys.executable} -m tinyoled {words}", shell=True, text=True,
                          capture_output=True)


def test_the_command_and_the_class_draw_the_same_text(glass):
    assert tinyoled("text --size 12 --align right --bar 40% Hi").stderr == ""
    by_command = glass()
    Panel().clear()
    assert not glass().getbbox()
    Panel().text("Hi", size=12, align="right", bar=40)
    assert glass() == by_command


def test_adafruits_class(glass):
    oled = adafruit_ssd1306.SSD1306_I2C(128, 32)
    oled.pixel(3, 5, 1)
    oled.show()
    assert glass().getbbox() == (3, 5, 4, 6)
    oled.poweroff()
    assert not glass().getbbox()


def test_a_png_with_large_metadata_in_the_terminal(glass, monkeypatch):
    monkeypatch.setenv("TINYOLED_PREVIEW", "ssd1306-128x32")
    image, notes = Image.new("1", (128, 32)), PngImagePlugin.PngInfo()
    image.paste(1, (1, 1, 3, 4))
    notes.add_itxt("XML:com.adobe.xmp", "x" * 1_500_000, zip=True)
    image.save("big.png", pnginfo=notes)
    rows = tinyoled("show big.png").stdout.splitlines()
    assert [row.rstrip() for row in rows] == [" ▄▄", " ██", *[""] * 14]


@pytest.mark.parametrize("words, cause", [
    ("text <&-", "input is closed"), ("show - <&-", "input is closed"),
    ("text --size 1 a", "4 to 512"), ("text --bar nan a", "0 to 100"),
    ("text --font /dev/null a", "not a font"), ("dashboard nas=/a", "in capitals"),
    (f"show {__file__}", "apt install ffmpeg")])
def test_bad_input_gets_one_line(glass, words, cause):
    done = tinyoled(words)
    line, = done.stderr.splitlines()
    assert done.returncode == 1 and cause in line
