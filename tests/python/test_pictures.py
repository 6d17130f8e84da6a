# SPDX-License-Identifier: GPL-2.0-only
"""What `tinyoled show` and Panel.show() make of an image, on the host."""

import io
import itertools
import random
import subprocess
import sys

import pytest
from PIL import Image, ImageDraw, ImageStat

from lib.clients import pixels
from lib.guest_python import encoded
from tinyoled import UserError
from tinyoled.draw import pictures
from tinyoled.draw.film import Film
from tinyoled.panel import packed

SIZE = (128, 64)


def mean(image, box=None):
    return ImageStat.Stat(image.convert("L").crop(box)).mean[0]


def film(data, depth=1):
    return Film(io.BytesIO(data), "it", SIZE, depth)


def shown(data, depth=1):
    (image, _), = film(data, depth).frames()
    return image.convert("L")


@pytest.mark.parametrize("bits", [1, 16, 32])
def test_each_depth_of_the_framebuffer(bits):
    noise = Image.frombytes("RGB", (36, 5), random.Random(1).randbytes(540))
    image = noise.convert("1") if bits == 1 else noise
    ours, expected = bytearray(packed(image, bits)), bytearray(pixels(image, bits))
    if bits == 32:
        del ours[3::4], expected[3::4]
    assert ours == expected


@pytest.mark.parametrize("mode", Image.MODES)
def test_every_mode_has_its_black_and_white(mode):
    white = {"CMYK": 0, "HSV": (0, 0, 255), "YCbCr": (255, 128, 128), "LAB": (255, 128, 128)}.get(
        mode, 65535 if mode.startswith("I;16") else (255,) * Image.getmodebands(mode))
    image = Image.new(mode, SIZE, {"CMYK": (0, 0, 0, 255), "YCbCr": (0, 128, 128)}.get(mode, 0))
    if mode in ("P", "PA"):
        image.putpalette(bytes(765) + b"\xff" * 3)
    image.putpixel((5, 7), white[0] if type(white) is tuple and len(white) == 1 else white)
    fitted = pictures.fitted(image, SIZE).convert("L")
    assert (fitted.getbbox(), fitted.getpixel((5, 7))) == ((5, 7, 6, 8), 255)


@pytest.mark.parametrize("mode, value", [("I;16", 0x8080), ("I;16B", 0x8080), ("I", 0x8080),
                                         ("I", 128), ("F", 0.502), ("F", 128), ("LA", (255, 128)),
                                         ("RGBA", (255, 255, 255, 128))])
def test_a_middle_gray(mode, value):
    assert mean(pictures.opaque(Image.new(mode, SIZE, value))) == 128


@pytest.mark.parametrize("size, box", [((999, 999), (32, 0, 96, 64)), ((900, 1), (0, 31, 128, 32)),
                                       ((10, 10), (34, 2, 94, 62)), ((1, 900), (63, 0, 64, 64))])
def test_a_picture_is_whole_and_in_the_middle(size, box):
    assert shown(encoded(Image.new("L", size, 255), "PNG")).getbbox() == box


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP", "TIFF"])
def test_exif_turns_it(kind):
    upright = Image.new("L", (1280, 640))
    upright.paste(255, (0, 0, 320, 320))
    exif = Image.Exif()
    exif[0x112] = 6
    image = shown(encoded(upright.rotate(90, expand=True), kind, exif=exif))
    assert mean(image, (0, 0, 30, 30)) > 250 and mean(image, (34, 0, 128, 64)) < 3


@pytest.mark.parametrize("kind", ["PNG", "GIF"])
def test_what_is_transparent_is_black(kind):
    image = Image.new("RGBA", SIZE, (255, 255, 255, 0))
    image.paste("white", (3, 4, 9, 8))
    assert shown(encoded(image, kind)).getbbox() == (3, 4, 9, 8)


@pytest.mark.parametrize("dither", [pictures.diffused, pictures.patterned])
@pytest.mark.parametrize("depth", [1, 4])
def test_dithering_keeps_each_gray(dither, depth):
    exact = set(range(0, 256, 255 // (2 ** depth - 1)))
    for gray in (0, 17, 40, 128, 200, 255):
        image = dither(Image.new("L", SIZE, gray), depth)
        assert set(image.tobytes()) <= ({gray} if gray in exact else exact)
        assert mean(image) == pytest.approx(gray, abs=3)


@pytest.mark.parametrize("dither", [pictures.diffused, pictures.patterned])
@pytest.mark.parametrize("colour", [(0, 0, 0), (255, 255, 255), (255, 0, 4), (12, 130, 203)])
def test_dithering_keeps_each_colour(dither, colour):
    bands = dither(Image.new("RGB", SIZE, colour), 16).split()
    for band, wanted, bits in zip(bands, colour, (5, 6, 5), strict=True):
        shown = band.point(lambda value: (value >> 8 - bits) * 255 / (2 ** bits - 1))
        assert mean(shown) == pytest.approx(wanted, abs=1.5 * (0 < wanted < 255))


def test_a_photograph_is_dithered_and_a_drawing_is_not():
    photograph = shown(encoded(Image.linear_gradient("L").resize((512, 256)), "JPEG"))
    assert set(photograph.tobytes()) == {0, 255}
    assert mean(photograph, (0, 12, 128, 20)) == pytest.approx(64, abs=8)

    drawing = Image.new("L", (512, 256))
    ImageDraw.Draw(drawing).ellipse((40, 20, 470, 230), outline=255, width=9)
    assert shown(encoded(drawing, "PNG")) == pictures.fitted(drawing, SIZE)


@pytest.mark.parametrize("ink, paper, width", [
    ("white", "black", 3), ("black", "white", 3), ("red", "black", 40), ("blue", "black", 40)])
def test_thin_and_coloured_lines_show_on_monochrome_glass(ink, paper, width):
    drawing = Image.new("RGB", (512, 512), paper)
    ImageDraw.Draw(drawing).line((0, 260, 512, 260), ink, width)
    lit = [shown(encoded(drawing, "PNG")).getpixel((64, y)) > 127 for y in (5, 32)]
    assert lit == [paper == "white", paper == "black"]


def animation(kind, **options):
    first, *rest = (Image.new("L", SIZE) for _ in range(3))
    for number, frame in enumerate((first, *rest)):
        frame.paste(255, (16 * number, 0, 16 * number + 16, 16))
    return encoded(first, kind, save_all=True, append_images=rest, **options)


@pytest.mark.parametrize("kind, options, count", [
    ("GIF", {}, 3), ("GIF", {"loop": 1}, 6), ("GIF", {"loop": 0}, 10), ("PNG", {"loop": 2}, 6),
    ("WEBP", {"loop": 1, "lossless": True}, 3)])
def test_an_animation_keeps_its_pace_and_its_loops(kind, options, count):
    frames = itertools.islice(film(animation(kind, duration=[50, 300, 10], **options)).frames(), 10)
    assert [(image.getbbox()[0], seconds) for image, seconds in frames] == \
        ([(0, 0.05), (16, 0.3), (32, 0.1)] * 4)[:count]


def test_pages_are_no_animation():
    assert shown(animation("TIFF")).getbbox() == (0, 0, 16, 16)


@pytest.mark.parametrize("data, cause", [
    (b"", "not a picture"), (b"hello", "not a picture"),
    (encoded(Image.effect_noise(SIZE, 90), "PNG")[:999], "is damaged"),
    (encoded(Image.new("L", SIZE), "EPS"), "PostScript"), (b"P5 90000 90000 255 ", "scale it down"),
], ids=["empty", "text", "cut", "eps", "huge"])
def test_what_is_refused(data, cause):
    with pytest.raises(UserError, match=cause):
        shown(data)


@pytest.mark.parametrize("kind", ["GIF", "PNG", "WEBP", "TIFF", "JPEG", "BMP"])
def test_a_damaged_file_is_shown_or_refused(kind):
    whole = animation(kind) if kind in Image.SAVE_ALL else encoded(Image.new("L", (9, 9)), kind)
    rng, refusals = random.Random(kind), 0
    for _ in range(60):
        data = bytearray(whole[:rng.choice((len(whole), rng.randrange(1, len(whole))))])
        data[rng.randrange(len(data))] = rng.randrange(256)
        try:
            assert {image.size for image, _ in itertools.islice(film(data).frames(), 4)} == {SIZE}
        except UserError:
            refusals += 1
    assert 0 < refusals < 60


# Prints the command's status, and its greatest size in MiB.
WITH_NO_PANEL = """
import resource, sys
from tinyoled.cli import main
print(main.main(sys.argv[1:]), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10)
"""


@pytest.mark.parametrize("source, arguments, cause, most_mib", [
    ("true", "show /dev/zero", "has no end", 150), ("yes", "show -", "has no end", 150),
    (r"printf 'P6 12000 12000 255 '", "show -", "scale it down", 350),
    ("head -c 1000000 /dev/zero | tr '\\0' .", "text", "", 64),
])
def test_memory_is_bounded(fonts, source, arguments, cause, most_mib, tmp_path, monkeypatch):
    monkeypatch.setenv("TINYOLED_PREVIEW", f"ssd1306-128x64:{tmp_path}/glass.png")
    done = subprocess.run(["sh", "-c", f'{source} | "$0" -c "$1" {arguments}', sys.executable,
                           WITH_NO_PANEL], capture_output=True, text=True, check=True)
    status, mib = map(int, done.stdout.split())
    assert status == bool(cause) and cause in done.stderr and mib < most_mib
