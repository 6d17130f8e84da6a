# SPDX-License-Identifier: GPL-2.0-only
"""What `tinyoled text` and the dashboard draw, on the host."""

import os
import random

import pytest
from PIL import Image, ImageChops, ImageColor

from tinyoled import UserError
from tinyoled.catalog.panels import PANELS
from tinyoled.draw import dashboard, text
from tinyoled.host import files, vitals
from tinyoled.host.vitals import Gauge, Vitals

pytestmark = pytest.mark.usefixtures("fonts")

GLASS = sorted({(panel.width, panel.height)[::way] for panel in PANELS.values() for way in (1, -1)})


def picture(words, size=(128, 64), keep_end=False, font=None):
    return text.Typesetter(words, font, size).picture(keep_end)


@pytest.mark.parametrize("size", [size for size in GLASS if min(size) >= 32], ids=str)
@pytest.mark.parametrize("words", ["12:34", "Safe to go", "Ågj\n21 °C"])
def test_words_are_whole_and_as_large_as_fits(words, size):
    setter = text.Typesetter(words, None, size)
    rows, points = setter.largest()
    assert " ".join(rows).split() == words.split()
    assert points == size[1] or not setter.rows_at(points + 1)

    ink = sum(setter.font(points).getmask(row, "1").histogram()[255] for row in rows)
    assert picture(words, size).histogram()[255] == ink


def test_letters_of_other_alphabets_have_their_own_shapes():
    assert len({picture(letter).tobytes() for letter in "aäЖλ→☂ש\U0010fffd"}) == 8
    assert picture("a\u0308") == picture("ä")


@pytest.mark.parametrize("given, shown", [
    ("\x1b[1;31mred\x1b[0m\a\0", "red"), ("10%\r20%\r\n", "20%"), ("a\tb\n\n", "a b"),
    ("\x1b(B\x1b[ma\x1b]0;title\ab\x1b]8;;link\x1b\\c\x1b7", "abc"),
    ("$(id) %s {0} \\n <b>", "$(id) %s {0} \\n <b>"), ("\udcff", "\ufffd")])
def test_text_is_only_text(given, shown):
    assert text.lines_of(given) == [shown]


def test_of_too_much_a_pipe_shows_the_end_and_words_the_start():
    lines = [f"line {number}\n" for number in range(40)]
    assert picture("".join(lines), keep_end=True) == picture("".join(lines[20:]), keep_end=True) \
        != picture("".join(lines[:-1]), keep_end=True)
    assert picture("".join(lines)) == picture("".join(lines[:20])) != picture("".join(lines[1:]))
    assert picture("W" * 60).getbbox()[3] > 30


def test_any_text_gets_a_picture():
    rng = random.Random(1)
    for _ in range(150):
        words = "".join(rng.choice((" ", "\n", "\r", "\x1b[", "\u0301", "i", "W" * 9,
                                    chr(rng.randrange(0x11000)))) for _ in range(rng.randrange(30)))
        size = rng.choice([*GLASS, (1, 1), (3, 16)])
        assert picture(words, size, rng.random() < 0.5).size == size


def test_a_pipe_is_shown_as_it_comes():
    reader, writer = os.pipe()
    screens = text.screens(reader)
    for data, screen in [(b"one\n", "one\n"), (b"tw\xc3", "one\ntw"), (b"\xb6\n", "one\ntwö\n"),
                         (b"\fnew", "new"), (b"\fnext\f", "next"),
                         (b"." * 5000, "." * text.MOST_LETTERS)]:
        os.write(writer, data)
        assert next(screens) == screen
    os.close(writer)
    assert list(screens) == []
    os.close(reader)


def test_another_font():
    assert picture("a", font="DejaVuSerif.ttf") != picture("a")
    with pytest.raises(UserError, match="is not a font"):
        picture("a", font=__file__)


LONGEST = Vitals("living-room-player-upstairs", "192.168.208.204", {
    "LOAD": Gauge("8.88", 2), "TEMP": Gauge("104°", 1.3), "MEM": Gauge("100%", 1),
    "DISK": Gauge("100%", 1)})
DASHBOARDS = [(size, depth) for size in GLASS if min(size) >= 32 for depth in (1, 4)]


@pytest.mark.parametrize("size, depth", DASHBOARDS, ids=str)
def test_the_dashboard_has_every_figure_whole_and_apart(size, depth, monkeypatch):
    written, write = [], dashboard.Page.write

    def checked(page, x, y, words, points, *gray):
        ink = Image.new("L", (page.width + 40, page.height + 40))
        ink.paste(255, (x + 20, y + 20), dashboard.words(words, points))
        on_page = ink.crop((20, 20, page.width + 20, page.height + 20))
        assert on_page.histogram()[255] == ink.histogram()[255], f"{words} runs off the glass"
        assert not ImageChops.darker(on_page, page.image).getbbox(), f"{words} is on something"
        written.append(words)
        write(page, x, y, words, points, *gray)

    monkeypatch.setattr(dashboard.Page, "write", checked)
    image = dashboard.picture(LONGEST, size, depth)
    assert LONGEST.address in "".join(written) and any(words[:5] == "livin" for words in written)
    assert [words for words in written if words in ("8.88", "104°", "100%")] == \
        [gauge.text for gauge in LONGEST.gauges.values()]
    assert set(image.tobytes()) <= set(range(0, 256, 255 // (2 ** depth - 1)))


@pytest.mark.parametrize("size", [(96, 64), (128, 96), (128, 128)], ids=str)
def test_each_gauge_has_its_colour(size):
    gray, colour = (dashboard.picture(LONGEST, size, depth) for depth in (4, 16))
    assert {ImageColor.getrgb(name) for name in dashboard.COLOURS.values()} < set(colour.getdata())
    assert [any(pixel) for pixel in colour.getdata()] == [*map(bool, gray.getdata())]


@pytest.mark.parametrize("size", [*GLASS, (1, 1), (480, 16)], ids=str)
def test_the_dashboard_creeps_and_loses_nothing(size):
    images = [dashboard.picture(LONGEST, size, 1, step) for step in range(18)]
    assert {image.size for image in images} == {size}
    if size in GLASS:
        corners = [image.getbbox()[:2] for image in images]
        assert len(set(corners)) >= 4 and len({image.histogram()[255] for image in images}) == 1
        assert {abs(x - u) + abs(y - v) for (x, y), (u, v) in zip(corners, corners[1:])} == {1}


def test_the_figures(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "PROC", tmp_path)
    monkeypatch.setattr(files, "SYS", tmp_path)
    assert vitals.temperature() == vitals.UNKNOWN
    for name, content in {
        "meminfo": "MemTotal:   4000 kB\nMemFree:   100 kB\nMemAvailable:   3000 kB\n",
        "class/thermal/thermal_zone0/temp": "47600\n",
        "net/route": "Iface Destination Gateway Flags RefCnt Use Metric Mask\n"
                     "docker0 000011AC 0 1 0 0 0 0000FFFF\nlo 0 1 3 0 0 600 00000000\n"
                     "gone0 0 1 3 0 0 100 00000000\nusb0 0000000A 0 1 0 0 0 00FFFFFF\n",
        "class/net/usb0/device": "",
    }.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content)
    assert vitals.interfaces() == ["gone0", "lo", "usb0"]
    facts = vitals.read()
    assert (facts.address, facts.gauges["TEMP"].text, facts.gauges["MEM"]) == \
        ("127.0.0.1", "48°", ("25%", 0.25))
