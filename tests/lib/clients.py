# SPDX-License-Identifier: GPL-2.0-only
"""Pictures, what they should look like on the glass, and clients that show them."""

import contextlib
import itertools
import random
import struct
from dataclasses import dataclass, replace

from PIL import Image, ImageChops, ImageDraw

from rig.module import parse_numbers
from rig.picture import xrgb
from rig.settings import fbdev_bpp, rotation

RECORD = struct.Struct("<QQII")


def mode(glass):
    """Pillow's, for a picture that has all that the glass can show."""
    return "RGB" if glass.is_rgb else "L"


def levels(image, glass):
    """What the glass should show: the nearest gray, or the top bits of each colour."""
    if glass.is_rgb:
        return image.convert("RGB").point(
            [value * (top + 1) // 256 for top in glass.tops for value in range(256)]).tobytes()
    assert image.mode == "L"
    return image.point(lambda gray: round(gray * (glass.levels - 1) / 255)).tobytes()


def on_glass(picture, panel):
    """The same for a client's picture of any kind. Pillow's gray is BT.601 luminance."""
    glass = panel.glass
    return levels(picture.convert(mode(glass)).rotate(rotation(panel), expand=True), glass)


def as_picture(shown, glass):
    """A picture for which the glass shows these levels."""
    return Image.frombytes(mode(glass), (glass.width, glass.height), shown).point(
        [min(level, top) * 255 // top for top in glass.tops for level in range(256)])


def as_drawn(glass, panel):
    """The glass's levels, turned back to where the client drew them."""
    size = (panel.glass.width, panel.glass.height)
    return Image.frombytes(mode(panel.glass), size, glass).rotate(-rotation(panel), expand=True)


def inverted(glass, panel):
    return bytes(top - level for top, level in zip(itertools.cycle(panel.glass.tops), glass))


def depth(glass):
    return sum(top.bit_length() for top in glass.tops)


def frame_bytes(glass):
    """The RAM behind the glass."""
    return glass.width * glass.height * depth(glass) // 8


def pixels(picture, bits):
    """As XRGB8888, RGB565 or R8, or as the one bit of /dev/fbN."""
    if bits == 1:
        return picture.convert("1").tobytes("raw", "1;R")
    if bits == 32:
        return xrgb(picture)
    if bits == 8:
        return picture.convert("L").tobytes()
    words = [red >> 3 << 11 | green >> 2 << 5 | blue >> 3
             for red, green, blue in picture.convert("RGB").getdata()]
    return struct.pack(f"<{len(words)}H", *words)


def for_fbdev(picture, panel):
    return pixels(picture, fbdev_bpp(panel))


def noise(glass, seed):
    count = glass.width * glass.height * len(glass.tops)
    return Image.frombytes(mode(glass), (glass.width, glass.height),
                           random.Random(seed).randbytes(count))


def confetti(glass, seed):
    """Noise in colours that RGB565 holds, and that no rounding can take to another level."""
    rng, palette = random.Random(seed), [(0, 0, 0), (255, 255, 255)]
    while len(palette) < 256:
        red, green, blue = (round(255 * rng.randint(0, top) / top) for top in (31, 63, 31))
        luminance = 0.299 * red + 0.587 * green + 0.114 * blue
        if abs(luminance % 17 - 8.5) > 2:
            palette.append((red, green, blue))
    picture = noise(glass, seed).convert("L")
    picture.putpalette(itertools.chain(*palette))
    return picture.convert("RGB")


def doodles(glass, seed, count):
    """Noise, then edits of every size, among them the corners and no change at all."""
    rng = random.Random(seed)
    frames = [noise(glass, seed)] * 2
    corners, negative = frames[-1].copy(), ImageChops.invert(frames[-1])
    for x in (0, glass.width - 1):
        for y in (0, glass.height - 1):
            corners.putpixel((x, y), negative.getpixel((x, y)))
    frames.append(corners)
    while len(frames) < count:
        frame = frames[-1].copy()
        for _ in range(rng.randint(1, 5)):
            x, y = rng.randrange(glass.width), rng.randrange(glass.height)
            reach = rng.choice((0, 3, 12, 80))
            box = (x, y, x + rng.randint(0, reach), y + rng.randint(0, reach))
            ImageDraw.Draw(frame).rectangle(box, fill=tuple(rng.randrange(256) for _ in glass.tops))
        frames.append(frame)
    return frames


def scrolls(glass, seed, moves):
    """A window onto tall noise, which moves down it by each number of rows in turn."""
    page = noise(replace(glass, height=glass.height + 2 * sum(map(abs, moves))), seed)
    tops = itertools.accumulate(moves, initial=sum(map(abs, moves)))
    return [page.crop((0, top, glass.width, top + glass.height)) for top in tops]


@dataclass
class Shown:
    """The model, at the moment that the kernel called a frame shown."""

    event_ns: int
    counters: dict
    glass: bytes
    woken_ns: int = 0


def changed_box(before, after):
    box = ImageChops.difference(before, after).getbbox()
    return [box] if box else []


def play_script(frames, hints=None, bits=32):
    script = b""
    for before, frame in zip(frames[:1] + frames, frames):
        boxes = hints(before, frame) if hints else []
        script += struct.pack("<I", len(boxes)) + b"".join(struct.pack("<4i", *b) for b in boxes)
        script += pixels(frame, bits)
    return script


def play(module, method, frames, *, hints=None, padding=0, exporter="", bits=32):
    """Shows frames through KMS. hints(before, after) gives the rectangles of damage."""
    output = module.guest.run_bytes(
        f"play -b {bits} {method} {module.card()} {module.debugfs} {padding} {exporter}",
        play_script(frames, hints, bits))
    shown = []
    while output:
        event_ns, woken_ns, counters_size, glass_size = RECORD.unpack_from(output)
        counters, rest = output[RECORD.size:][:counters_size], output[RECORD.size + counters_size:]
        shown.append(Shown(event_ns, parse_numbers(counters), rest[:glass_size], woken_ns))
        output = rest[glass_size:]
    assert len(shown) == len(frames)
    return shown


@contextlib.contextmanager
def kms_client(module, method="flip"):
    """A client that stays for the block. Yields a function that hands it a frame."""
    guest, pipe = module.guest, f"/tmp/frames{module.number}"
    pid = guest.run(f"mkfifo {pipe}; exec 3<>{pipe}; "
                    f"play {method} {module.card()} {module.debugfs} <&3 >/dev/null & echo $!")
    try:
        yield lambda frame: guest.write(pipe, play_script([frame]))
    finally:
        guest.run(f"rm {pipe}; pid={pid}kill $pid; while [ -e /proc/$pid ]; do usleep 10000; done")


def check_draw(module, frame):
    """Writes a picture to /dev/fbN, and checks that it comes to the glass."""
    module.guest.write(module.fb(), for_fbdev(frame, module.panel))
    assert_shows(module, frame)


def assert_shows(module, frame):
    expected = on_glass(frame, module.panel)
    assert_same(module.settled(expected), expected, module.panel.glass, str(module.panel))


def assert_same(actual, expected, glass, what="the glass"):
    assert len(actual) == len(expected)
    if actual != expected:
        wrong = [i for i in range(len(expected)) if actual[i] != expected[i]]
        y, x = divmod(wrong[0] // len(glass.tops), glass.width)
        raise AssertionError(f"{what}: {len(wrong)} wrong levels, the first at {x},{y}: "
                             f"{actual[wrong[0]]}, not {expected[wrong[0]]}")


def assert_played(module, shown, frames):
    glass = module.panel.glass
    for number, (result, frame) in enumerate(zip(shown, frames, strict=True)):
        assert_same(result.glass, on_glass(frame, module.panel), glass, f"frame {number}")
