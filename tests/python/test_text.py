# SPDX-License-Identifier: GPL-2.0-only
"""What `tinyoled text` and the dashboard draw, on the host."""

import os
import random

import pytest
from PIL import Image, ImageChops, ImageColor

from rig.cache import packages
from tinyoled import UserError
from tinyoled.catalog.panels import PANELS
from tinyoled.console import font
from tinyoled.draw import dashboard, pipe, text, video
from tinyoled.draw.fonts import Face, loaded
from tinyoled.host import files, vitals
from tinyoled.host.vitals import Gauge, Vitals

pytestmark = pytest.mark.usefixtures("fonts")

GLASS = sorted({(panel.width, panel.height)[::way] for panel in PANELS.values() for way in (1, -1)})


def picture(words, glass=(128, 64), keep_end=False, depth=1, **style):
    return text.Typesetter(words, glass, depth, text.Style(**style)).picture(keep_end)


@pytest.mark.parametrize("size", [size for size in GLASS if min(size) >= 32], ids=str)
@pytest.mark.parametrize("words", ["12:34", "Safe to go", "Ågj\n21 °C"])
def test_words_are_whole_and_as_large_as_fits(words, size):
    setter = text.Typesetter(words, size)
    rows, points = setter.largest()
    assert " ".join(rows).split() == words.split()
    assert points == size[1] or not setter.rows_at(points + 1)

    ink = sum(loaded(Face(None), points).getmask(row, "1").histogram()[255] for row in rows)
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


@pytest.mark.filterwarnings("ignore:no font has")
def test_any_text_gets_a_picture():
    rng = random.Random(1)
    for _ in range(150):
        words = "".join(rng.choice((" ", "\n", "\r", "\x1b[", "\u0301", "i", "W" * 9,
                                    chr(rng.randrange(0x11000)))) for _ in range(rng.randrange(30)))
        size = rng.choice([*GLASS, (1, 1), (3, 16)])
        style = {"size": rng.choice((None, 4, 70)), "marquee": rng.random() < 0.3,
                 "bar": rng.choice((None, 50)), "align": rng.choice((None, "right"))}
        assert picture(words, size, rng.random() < 0.5, rng.choice((1, 4)), **style).size == size


def test_a_pipe_is_shown_as_it_comes():
    reader, writer = os.pipe()
    screens = pipe.screens(reader)
    for data, screen in [(b"one\n", "one\n"), (b"tw\xc3", "one\ntw"), (b"\xb6\n", "one\ntwö\n"),
                         (b"\fnew", "new"), (b"\fnext\f", "next"),
                         (b"Get\n" + b"\r42%" * 400, "Get\n42%"),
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


def test_size_alignment_and_bar():
    left, centre, right = (picture("Ho", size=16, align=align).getbbox()
                           for align in text.ALIGNMENTS)
    assert left[0] < 3 and abs(centre[0] + centre[2] - 128) < 3 and right[2] > 125
    assert left[3] - left[1] == 12 and picture("Hop", size=16).getbbox()[1] == left[1]
    assert picture("", bar=25).crop((0, 0, 128, 62)).getbbox() == (0, 58, 32, 62)
    assert picture("Hg", bar=0).crop((0, 0, 128, 62)).getbbox()[3] < 56


def test_gray_glass_gets_smooth_letters():
    assert len(picture("Smooth", depth=4).getcolors()) > 8


@pytest.mark.filterwarnings("ignore:no font has")
def test_japanese_wraps_between_letters_but_not_before_a_stop():
    rows, size = text.Typesetter("日本語の曲名です。" * 3, (256, 64)).largest()
    assert size > 20 and len(rows) > 1 and not any(row.startswith("。") for row in rows)


@pytest.fixture
def clock(monkeypatch):
    now = [100.0]
    monkeypatch.setattr("time.monotonic", lambda: now[0])
    monkeypatch.setattr("time.sleep", lambda seconds: now.append(now.pop() + max(seconds, 0.001)))
    return now


def test_a_marquee_moves_only_the_long_line_a_pixel_at_a_time(clock):
    style = text.Style(marquee=True)
    setter = text.Typesetter("A title that is much too long\nBand", (128, 64), 1, style)
    frames = list(setter.frames())
    assert frames[0] == frames[-1] and 8 < clock[0] - 100 < 12
    assert len({frame.crop((0, 35, 128, 64)).tobytes() for frame in frames}) == 1
    for one, other in zip(frames, frames[1:]):
        assert one == other or one.crop((1, 0, 128, 33)) == other.crop((0, 0, 127, 33))
    assert len(list(text.Typesetter("Short", (128, 64), 1, style).frames())) == 1


def test_a_slow_panel_drops_frames_of_a_video_and_keeps_time(clock):
    shown = []
    for frame in video.on_time(bytes([number]) for number in range(90)):
        shown.append(frame[0])
        clock[0] += 0.1
    assert shown[0] == 0 and shown[-1] == 89 and len(shown) < 35 and 2.9 < clock[0] - 100 < 3.3


LONGEST = Vitals("living-room-player-upstairs", "192.168.208.204", {
    "LOAD": Gauge("8.88", 2), "TEMP": Gauge("104°", 1.3), "MEM": Gauge("100%", 1),
    "DISK": Gauge("100%", 1)})
DASHBOARDS = [(size, depth) for size in GLASS if min(size) >= 32 for depth in (1, 4)]


CHOSEN = LONGEST._replace(gauges={
    "CPU": Gauge("100%", 1), "ADS": Gauge("104", None), "NET": Gauge("888M", 1),
    "UP": Gauge("888d", None), "TIME": Gauge("20:48", None), "RAID": Gauge("64%", 0.64)})


@pytest.mark.parametrize("facts", [LONGEST, CHOSEN], ids=["default", "chosen"])
@pytest.mark.parametrize("size, depth", DASHBOARDS, ids=str)
def test_the_dashboard_has_every_figure_whole_and_apart(size, depth, facts, monkeypatch):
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
    for turn in range(1 if facts is LONGEST else 4):
        image = dashboard.picture(facts, size, depth, turn=turn)
    assert LONGEST.address in "".join(written) and any(words[:5] == "livin" for words in written)
    figures = [gauge.text for gauge in facts.gauges.values()]
    assert [words for words in written if words in figures][:len(figures)] == figures
    assert set(image.tobytes()) <= set(range(0, 256, 255 // (2 ** depth - 1)))


@pytest.mark.parametrize("size", [(128, 32), (128, 64), (256, 64), (128, 128)], ids=str)
def test_only_a_figure_changes_when_it_grows(size):
    def shown(label, figure):
        gauges = {"CPU": Gauge("9%", 0), "NET": Gauge("1k", 0), "ADS": Gauge("7", None)}
        return dashboard.picture(LONGEST._replace(gauges=gauges | {
            label: gauges[label]._replace(text=figure)}), size, 1)

    points = dashboard.layout_for(size).value
    for label, short, long in ("CPU", "9%", "100%"), ("NET", "1k", "888M"), ("ADS", "7", "12,408"):
        left, top, right, bottom = ImageChops.difference(shown(label, short),
                                                         shown(label, long)).getbbox()
        assert right - left <= dashboard.words(long, points).width and bottom - top <= points


@pytest.mark.parametrize("size", [(96, 64), (128, 96), (128, 128)], ids=str)
def test_each_gauge_has_its_colour(size):
    gray, colour = (dashboard.picture(LONGEST, size, depth) for depth in (4, 16))
    assert {ImageColor.getrgb(dashboard.COLOURS[label]) for label in LONGEST.gauges} < \
        set(colour.getdata())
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
    facts = vitals.read(vitals.readers([]))
    assert (facts.address, facts.gauges["TEMP"].text, facts.gauges["MEM"]) == \
        ("127.0.0.1", "48°", ("25%", 0.25))


@pytest.mark.parametrize("content, gauge", [
    (b"1.2 TB 64%\nmore", ("1.2 TB 64%", 0.64)), (b"\xef\xbb\xbf$(id)\r\n", ("$(id)", None)),
    (b"", vitals.UNKNOWN), (b"a\0b", vitals.UNKNOWN), (b"\xff", vitals.UNKNOWN),
    (b"\033[2J", vitals.UNKNOWN), (b"1\n" * 99999, vitals.UNKNOWN), ("pipe", vitals.UNKNOWN),
    (None, vitals.UNKNOWN)], ids=lambda value: str(value)[:12])
def test_a_gauge_from_a_file(tmp_path, content, gauge):
    path = tmp_path / "figure"
    if content == "pipe":
        os.mkfifo(path)
    elif content is not None:
        path.write_bytes(content)
    assert vitals.read(vitals.readers([f"NAS={path}"])).gauges == {"NAS": gauge}


def test_the_other_gauges(tmp_path, monkeypatch, clock):
    monkeypatch.setattr(files, "PROC", tmp_path)
    monkeypatch.setattr(files, "SYS", tmp_path)
    monkeypatch.setattr(vitals, "interfaces", lambda: ["eth9"])
    (counters := tmp_path / "class/net/eth9/statistics").mkdir(parents=True)
    (tmp_path / "uptime").write_text("300000.1 5")
    gauges = vitals.readers(["cpu", "net", "uptime", "disk=/nowhere/data"])
    for busy, sent in (100, 0), (125, 5_000_000):
        (tmp_path / "stat").write_text(f"cpu {busy} 0 0 {3 * busy} 0 0 0 0 0 0\n")
        for way in "rx", "tx":
            (counters / f"{way}_bytes").write_text(str(sent))
        clock[0] += 5
        shown = {label: gauge.text for label, gauge in vitals.read(gauges).gauges.items()}
    assert shown == {"CPU": "25%", "NET": "2M", "UP": "3d", "DATA": "--"}
    for word in "Ads=/a", "ADS", "disk=":
        with pytest.raises(UserError, match="there is no gauge"):
            vitals.readers([word])


def test_the_consoles_font_has_latin_1_and_boxes(monkeypatch):
    monkeypatch.setattr(font, "SPLEEN", packages("guest") / font.SPLEEN.relative_to("/"))
    psf = font.completed()
    glyphs = {letter: psf[32 + 8 * number:][:8] for number, entry in
              enumerate(psf[32 + 8 * 512:].split(b"\xff")) for letter in entry.decode()}
    latin = [chr(code) for code in range(0xa1, 0x100) if code != 0xad]
    assert [letter for letter in (*latin, *"─│┌┼╝━╭█▒") if not any(glyphs[letter])] == []
    assert len({glyphs[letter] for letter in latin}) == len(latin) and not any(glyphs["\xa0"])
