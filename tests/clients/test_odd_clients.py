# SPDX-License-Identifier: GPL-2.0-only
"""Clients with odd buffers, rectangles and damage, and users who are not root.

A buffer is mapped between guard pages, and often ends with its last pixel. So a read past it
is an oops, and a read of the wrong part of it is a wrong pixel.
"""

import errno
import random
import struct
from dataclasses import dataclass, replace

import pytest
from PIL import Image, ImageChops

from lib.boards import checked
from lib.clients import assert_same, on_glass
from lib.fleet import NO_REFRESH, guest_of, showing_board
from rig import kernel
from rig.board import SimPanel

PAGE = 4096
INT_MAX, UINT_MAX = 2**31 - 1, 2**32 - 1
CASE, RECORD = struct.Struct("<2I4s5I8q"), struct.Struct("<II")

# Name, bits a pixel, and how Pillow reads it
FORMATS = {b"XR24": (32, "RGB", "BGRX"), b"AR24": (32, "RGB", "BGRX"),
           b"RG16": (16, "RGB", "BGR;16"), b"R8  ": (8, "L", "L"),
           b"R4  ": (4, "L", "L;4"), b"R1  ": (1, "1", "1")}
# Wherever a pixel starts among these bytes, its colour is far from the edge of any level.
REEL = bytes(random.Random(1).choices((0x1f, 0xcf), k=1 << 17))

PANELS = [SimPanel(model, "spi", properties=f"rotation = <{angle}>; {NO_REFRESH}", tag=str(angle))
          for model in ("ssd1306-128x32", "ssd1322-256x64") for angle in (0, 90, 180, 270)]


@dataclass(frozen=True)
class Case:
    format: bytes
    width: int
    height: int
    pitch: int
    offset: int
    pages: int
    source: int  # of the buffer's bytes, in the reel
    src: tuple  # x, y, width and height, in 16.16
    crtc: tuple
    damage: bytes = b""

    def pack(self):
        return CASE.pack(self.pages, self.source, self.format, self.width, self.height, self.pitch,
                         self.offset, len(self.damage), *self.src, *self.crtc) + self.damage

    def picture(self, screen):
        _, mode, layout = FORMATS[self.format]
        whole = Image.frombytes(mode, (self.width, self.height), REEL[self.source + self.offset:],
                                "raw", layout, self.pitch)
        x, y = ((self.src[axis] >> 16) - self.crtc[axis] for axis in (0, 1))
        return whole.crop((x, y, x + screen[0], y + screen[1]))


def formats(module):
    foreign = b"R4  " if module.panel.glass.levels == 2 else b"R1  "
    return [format for format in FORMATS if format != foreign]


def fixed(*numbers):
    return tuple(number << 16 for number in numbers)


def clips(*rectangles):
    return b"".join(struct.pack("<4i", *rectangle) for rectangle in rectangles)


def lawful(rng, format, screen, margins=(0, 0), slack=0, at_end=True):
    """The screen is the far corner of the picture, which ends or begins with its buffer."""
    width, height = screen[0] + margins[0], screen[1] + margins[1]
    row = -(-width * FORMATS[format][0] // 8)
    pitch = row + slack
    used = (height - 1) * pitch + row
    pages = used // PAGE + 1
    return Case(format, width, height, pitch, pages * PAGE - used if at_end else 0, pages,
                rng.randrange(PAGE), fixed(*margins, *screen), (0, 0, *screen))


def show(module, cases):
    """The error and the glass after each case."""
    output = module.guest.run_bytes(
        f"odd_play {module.card()} {module.debugfs}",
        struct.pack("<I", len(REEL)) + REEL + b"".join(case.pack() for case in cases))
    size = RECORD.size + module.panel.glass.width * module.panel.glass.height
    assert len(output) == size * len(cases)
    return [(RECORD.unpack_from(output, at)[0], output[at + RECORD.size:at + size])
            for at in range(0, len(output), size)]


@pytest.fixture(scope="module")
def board():
    with showing_board(kernel.debug(), PANELS) as scripts:
        yield scripts


@pytest.fixture(params=PANELS, ids=str)
def client(board, request, last_checks):
    """A module, and the size of its mode."""
    script = board[PANELS.index(request.param)]
    module = last_checks.enter_context(checked(guest_of(board), request.param))
    return module, (script.width, script.height)


def assert_shown(module, screen, case, glass):
    assert_same(glass, on_glass(case.picture(screen), module.panel), module.panel.glass, str(case))


def test_any_lawful_layout_is_shown_exactly(client):
    (module, screen), rng, cases = client, random.Random(2), []
    for format in formats(module):
        overhanging = lawful(rng, format, screen, (5, 3), slack=2)
        whole = (overhanging.width, overhanging.height)
        cases += [lawful(rng, format, screen),
                  lawful(rng, format, screen, slack=1, at_end=False),
                  lawful(rng, format, screen, (rng.randrange(1, 9), rng.randrange(1, 9)), slack=3),
                  replace(overhanging, src=fixed(0, 0, *whole), crtc=(-5, -3, *whole))]

    for case, (error, glass) in zip(cases, show(module, cases)):
        assert not error, case
        assert_shown(module, screen, case, glass)


def test_what_reaches_outside_the_buffer_is_refused(client):
    (module, screen), rng = client, random.Random(3)
    for format in formats(module):
        good = lawful(rng, format, screen)
        width, height = screen
        bad = [replace(good, source=good.source + 1, **change) for change in (
            dict(offset=good.offset + 1), dict(offset=UINT_MAX), dict(offset=2**32 - good.pitch),
            dict(pitch=0), dict(pitch=good.pitch - 1), dict(pitch=good.pitch + 1),
            dict(pitch=2**31), dict(pitch=2**32 // (height - 1) + 1),
            dict(pages=good.pages - 1 or 1, offset=PAGE + good.offset),
            dict(width=0), dict(height=0), dict(width=width - 1), dict(height=height - 1),
            dict(height=height + 1), dict(width=UINT_MAX), dict(format=b"RG24"),
            dict(src=fixed(1, 0, *screen)), dict(src=fixed(0, 1, *screen)),
            dict(src=(1, 0, *fixed(*screen))), dict(src=(UINT_MAX, 0, *fixed(*screen))),
            dict(src=fixed(0, 0, 0, 0)), dict(src=fixed(0, 0, width // 2, height // 2)),
            dict(crtc=(0, 0, 2 * width, 2 * height)), dict(crtc=(INT_MAX, 0, *screen)),
            dict(crtc=(0, 0, INT_MAX, INT_MAX)), dict(damage=bytes(15)),
            dict(damage=clips((0, 0, 1, 1))[:-1] * 2))]

        (error, before), *results = show(module, [good, *bad])
        assert not error
        for case, (error, glass) in zip(bad, results):
            assert error in (errno.EINVAL, errno.ERANGE, errno.ENOSPC), case
            assert glass == before, case


def test_a_plane_that_leaves_glass_bare_shows_nothing_foreign(client):
    (module, screen), rng = client, random.Random(4)
    width, height = screen
    cases = []
    for format in formats(module):
        small = lawful(rng, format, (width - 3, height - 5))
        cases += [small, replace(small, crtc=(3, 5, *small.crtc[2:]))]
        cases += [replace(lawful(rng, format, screen), crtc=(x, y, *screen))
                  for x, y in ((1, 0), (0, -1), (width, 0), (-width, -height))]

    for case, (error, glass) in zip(cases, show(module, cases)):
        if not error:
            assert_shown(module, screen, case, glass)


def test_any_damage_leaves_each_pixel_old_or_new(client):
    (module, screen), rng = client, random.Random(5)
    width, height = screen
    wild = [clips((-INT_MAX - 1, -INT_MAX - 1, INT_MAX, INT_MAX)),
            clips((9, 9, 2, 2), (4, 4, 4, 4), (INT_MAX, INT_MAX, -INT_MAX - 1, -INT_MAX - 1)),
            clips((width - 1, height - 1, width + 999, height + 999), (-7, -7, 5, 5)),
            clips(*([rng.randrange(-20, 300) for _ in range(4)] for _ in range(12)))]
    for format in formats(module):
        first = lawful(rng, format, screen, (2, 1), slack=1)
        cases = [first, *(replace(first, source=rng.randrange(PAGE), damage=one) for one in wild)]
        results = show(module, cases)

        for case, (_, old), (error, glass) in zip(cases[1:], results, results[1:]):
            new = on_glass(case.picture(screen), module.panel)
            damaged = Image.new("L", screen)
            for x1, y1, x2, y2 in () if error else struct.iter_unpack("<4i", case.damage):
                box = (max(x1 - 2, 0), max(y1 - 1, 0), min(x2 - 2, width), min(y2 - 1, height))
                if box[0] < box[2] and box[1] < box[3]:
                    damaged.paste(255, box)
            may_be_old = on_glass(ImageChops.invert(damaged), module.panel)
            assert all(shown == fresh or (spared and shown == stale) for shown, fresh, stale, spared
                       in zip(glass, new, old, may_be_old)), case


@pytest.mark.parametrize("panel", [PANELS[0], PANELS[-1]], ids=str)
def test_only_root_changes_settings(board, panel):
    guest = guest_of(board)
    with checked(guest, panel) as module:
        folders = f"{module.sysfs}/ /sys/class/backlight/{module.device}/"
        files = guest.run(f"find {folders} -maxdepth 1 -type f -perm -200 ! -name uevent").split()
        assert {"invert", "dither", "refresh_sec", "off_sec", "brightness", "bl_power"} <= {
            path.rpartition("/")[2] for path in files}
        assert guest.run(f"find {folders} -type f '(' -perm +022 -o ! -user 0 ')'") == ""

        before = guest.run(f"cat {' '.join(files)}"), module.glass()
        guest.run("mkdir -p /etc; echo user:x:1000:1000::/:/bin/sh >/etc/passwd;"
                  "echo user:x:1000: >/etc/group")
        said = guest.run("su user 2>&1; true", "".join(f"echo 1 >{f}\n" for f in files).encode())
        assert said.count("Permission denied") == len(files), said
        assert (guest.run(f"cat {' '.join(files)}"), module.glass()) == before
