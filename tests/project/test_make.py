# SPDX-License-Identifier: GPL-2.0-only
"""The make targets, as a user types them."""

import io
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from PIL import Image

from lib.boards import MODELS
from rig import build, desktop, kernel
from rig.glass import MODULES, YELLOW
from rig.cache import CACHE, TOP
from rig.picture import BEZEL, DOT_PITCH


@pytest.fixture(scope="module")
def checkout():
    """Always at the same place in sim/env's own /tmp, so that ccache knows its files again."""
    return shutil.copytree(TOP, Path("/tmp/make-checkout"),
                           ignore=shutil.ignore_patterns(".git", "build", "*.o", "*.ko"))


def make(checkout, *arguments):
    return subprocess.run(["make", "-s", *arguments], cwd=checkout, capture_output=True, text=True)


def python(checkout, *arguments, stdin=b"", **variables):
    """As make runs it inside sim/env, where these tests are already."""
    path = os.environ["PYTHONPATH"].replace(str(TOP), str(checkout))
    return subprocess.run(["python3", *arguments], cwd=checkout, input=stdin, capture_output=True,
                          env=os.environ | variables | {"PYTHONPATH": path})


def demo(checkout, picture, **variables):
    return python(checkout, "-m", "rig.demo", stdin=picture, **variables)


def test_make_modules_needs_only_headers(checkout, tmp_path, monkeypatch):
    for compiler in Path("/usr/bin").glob("aarch64-linux-gnu-gcc*"):
        (tmp_path / compiler.name).symlink_to("/usr/bin/ccache")
    monkeypatch.setenv("PATH", str(tmp_path), prepend=":")
    monkeypatch.setenv("CCACHE_DIR", str(CACHE / "ccache-make"))
    done = make(checkout, "modules", f"KDIR={kernel.stock().headers}", *kernel.MAKE[1:])
    assert done.returncode == 0, done.stderr
    assert {path.name for path in checkout.glob("drivers/**/*.ko")} == \
        {"tinyoled.ko", "tinyoled-i2c.ko", "tinyoled-spi.ko", "tinyoled-parallel.ko"}

    assert make(checkout, "clean").returncode == 0
    assert {path.suffix for path in checkout.glob("drivers/tinyoled/**/*")} == {"", ".c", ".h"}


def test_make_check_finds_a_fault_in_a_file_that_passed_before(checkout):
    source = min((checkout / build.DRIVER).rglob("*.c"), key=lambda path: path.stat().st_size)
    original = source.read_text()
    source.write_text(original + "static int never_used=1;\n")
    try:
        done = python(checkout, "-m", "pytest", "tests/project/test_lint.py", "-m", "check",
                      "-k", "checkpatch or sparse and drivers")
    finally:
        source.write_text(original)
    assert done.returncode == 1 and done.stdout.endswith(b"0 passed, 2 failed\n"), done.stdout
    assert b"never_used" in done.stdout and b"SPACING" in done.stdout


@pytest.mark.parametrize("arguments, message", [
    (["modules", "KDIR=/nowhere"], "no kernel headers in /nowhere"),
    (["demo", "PANEL=ssd1306"], f"no panel 'ssd1306'. PANEL is one of: {' '.join(MODELS)}\n"),
    (["demo", "IMAGE=it's $(a) `b`.jpg"], "IMAGE 'it's $(a) `b`.jpg' is not a file"),
    (["demo", "IMAGE=tests"], "IMAGE 'tests' is not a file"),
    (["demo", "SETTINGS=dither,threshold=256"], "threshold=256'. Put commas between any of: "),
    (["demo", "SETTINGS=dither\n$(a)"], "cannot show SETTINGS 'dither\n$(a)'"),
    (["test", "SUITE=nothing"], "no suite 'nothing'. SUITE is one of: "),
], ids=["KDIR", "PANEL", "IMAGE", "IMAGE-folder", "SETTINGS", "SETTINGS-lines", "SUITE"])
def test_bad_arguments_are_named(checkout, arguments, message):
    done = make(checkout, *arguments)
    assert done.returncode != 0 and message in done.stderr


def test_the_demo_refuses_what_is_no_picture(checkout):
    done = demo(checkout, b"words", IMAGE="notes.txt")
    assert done.returncode == 1
    assert done.stderr == b"tinyoled: notes.txt is not a picture: try a PNG or a JPEG\n"


def test_the_demo_shows_a_picture_whole_and_in_colour(checkout):
    picture, file = Image.new("RGBA", (300, 300), "white"), io.BytesIO()
    picture.paste((255, 255, 255, 0), (150, 0, 300, 150))
    picture.save(file, "PNG")
    done = demo(checkout, file.getvalue(), PANEL="ssd1322-256x64", IMAGE="square.png")
    assert done.returncode == 0, done.stderr.decode()

    photo = Image.open(checkout / "build/demo/ssd1322-256x64-image.png")
    dots = {(90, 32): (0, 0, 0), (100, 10): YELLOW, (150, 10): (0, 0, 0), (150, 50): YELLOW}
    assert {dot: photo.getpixel(tuple(BEZEL + DOT_PITCH * at + 3 for at in dot))
            for dot in dots} == dots


def test_the_demo_shows_five_scenes(checkout):
    done = demo(checkout, b"", PANEL="zjy091-2832")
    assert done.returncode == 0, done.stderr.decode()
    photos = [Image.open(checkout / f"build/demo/zjy091-2832-{scene}.png")
              for scene in ("console", "text", "playing", "dashboard", "weston")]
    assert len({photo.tobytes() for photo in photos}) == 5
    assert all(len(photo.getcolors()) == 3 for photo in photos), "bezel, dark and lit"


def test_the_demos_text_fits_narrow_glass():
    lines = ["tinyoled on I2C", "ssd1306-64x32", "Linux aarch64"]
    assert desktop.screenful(lines, MODULES["ssd1306-64x32"]) == "tinyoled on\nI2C\nssd1306-\n64x32"


def test_the_demo_takes_settings(checkout):
    file = io.BytesIO()
    Image.new("L", (64, 128), 64).save(file, "PNG")
    done = demo(checkout, file.getvalue(), PANEL="zjy040", IMAGE="upright.png",
                SETTINGS=f"dither,rotate=90,gray_table={bytes(range(1, 16)).hex()}")
    assert done.returncode == 0 and b"zjy040 has no gray_table" in done.stderr, done.stderr.decode()

    photo = Image.open(checkout / "build/demo/zjy040-image-dither-rotate_90.png")
    lit = [photo.getpixel((BEZEL + DOT_PITCH * x + 3, BEZEL + DOT_PITCH * y + 3)) != (0, 0, 0)
           for x in range(128) for y in range(64)]
    assert sum(lit) == len(lit) // 4
