# SPDX-License-Identifier: GPL-2.0-only
"""What noise or a boot loader can do to each chip, as the commands that would do it.

A line is commands in hex. What follows a colon, up to the next comma, goes with D/C# high.
"""

import random

from lib.fleet import chip
from rig.module import command, data

PAGED = "ae, a5, a7, a0, a1, c0, c8, a8 1e, d3 05, d5 f1, d9 f3, 81 01, b5 07 13"
SOLOMON_PAGED = (PAGED + ", 51, da 02, da 32, db 00, 20 00, 20 01, 20 02, 20 00 21 10 20 22 02 03,"
                 "a3 08 10")
SSD1306 = SOLOMON_PAGED + ", 8d 10, 26 00 00 00 07 00 7f 2f"
GRAY = "ae, a5, a6, a7, a0 04, a0 13, a1 11, a2 05, a8 1e, 81 01, b1 f3, b3 f1, 15 02 05 75 03 04"

# Each register, set to something that no driver would want, or to each value that it has.
FLIPS = {
    "ssd1305": SOLOMON_PAGED + ", ad 8f, d8 35, 26 01 00 00 07 2f",
    # Not fade or zoom: its first manual lacks them, so the driver may not send them.
    "ssd1306": SSD1306,
    "ssd1309": SOLOMON_PAGED + ", fd 16, 26 00 00 00 07 00 00 7f 2f",
    "ssd1315": SSD1306 + ", 8d 95, ad 30, 23 30, d6 01",
    # Not AD, the pump's switch: the manual allows that only with the display off.
    "sh1106": PAGED + ", 51, da 02, db 00, 30, e0",
    "sh1107": PAGED + ", dc 11, db 00, 20, 21, e0",
    "sh1122": "ae, a5, a7, a0, a1, c0, c8, 51, a8 1e, d3 05, d5 f1, d9 f3, db 00, dc 00, 3f, 81 01,"
              "b0 15 07 13, e0",
    "ssd1322": "ae, a4, a5, a7, a0:01 01, a0:36 01, a1:11, a2:05, a8:04 09, ab:00, b1:f3, b3:f1,"
               "b4:a2 b5, b6:01, b9, b8:01 02 03 04 05 06 07 08 09 0a 0b 0c 0d 0e 0f;00, bb:01,"
               "be:01, c1:01, c7:01, ca:1e, d1:82 20, 15:02 05;75:03 04, fd:16",
    "ssd1325": GRAY + ", 84, b2 20, bc 01, be 01, b8 07 77 77 77 77 77 77 77",
    "ssd1327": GRAY + ", ab 00, b6 0f, bc 01, be 01, d5 60, fd 16,"
                      "b8 01 02 03 04 05 06 07 08 09 0a 0b 0c 0d 0e 0f",
    "ssd1331": "ae, a5, a6, a7, a0 0d, a0 b2, a1 11, a2 05, a8 1e, 81 01, 82 01, 83 01, 87 01,"
               "8a 01 8b 02 8c 03, ab 00 01 01 01 01 ac, ad 8f, b0 0b, b0 1a, b1 f3, b3 f1, bb 02,"
               "be 02, 15 02 05 75 03 04, 27 01 00 40 00 00 2f, fd 16,"
               f"b8 {bytes(range(1, 65, 2)).hex(' ')}",
    "ssd1351": "ae, a4, a5, a7, a0:03, a0:b4, a1:11, a2:05, ab:00, ab:41, b1:f3, b2:00 00 00,"
               "b2:a4 00 00, b3:f3, b4:a2 b5 55, b5:0f, b6:0f, b9, bb:01, be:01, c1:01 02 03,"
               "c7:01, ca:1e, 15:02 05;75:03 04, 96:01 00 80 00 01;9f, fd:b0, fd:16,"
               f"b8:{bytes(range(50, 176, 2)).hex(' ')}",
    "ssd1362": GRAY + ", ab 00, ad 8e, ad 9e, b6 0f, bc 01, bd 00, be 00, 23 30, fd 16,"
                      "b8 0a 14 1e 28 32 3c 46 50 5a 64 6e 78 82 8c 96",
}

# Commands whose arguments never came: a short one, and the longest.
UNFINISHED = {
    "ssd1305": "a8, 91", "ssd1306": "a8, 26", "ssd1309": "a8, fd, 29", "ssd1315": "a8, 29",
    "sh1106": "a8", "sh1107": "a8", "sh1122": "a8, b0", "ssd1322": "ca, fd, b8:01, 5c:ff",
    "ssd1325": "a8, b8", "ssd1327": "a8, fd, b8", "ssd1362": "a8, fd, b8",
    # With these, half a pixel too, and the first of three commands that belong together
    "ssd1331": "a8, fd, 8a 01, e3:ff, b8", "ssd1351": "ca, fd, b8:01, 5c:ff",
}

# Addressing modes, scrolling and its area, read-modify-write, and the lock
MODES = ("20", "21", "26", "27", "96", "a3", "e0", "fd")

# The SSD1351 ignores these until FD B1.
GUARDED = ("a2", "b1", "b3", "bb", "be", "c1")


def runs(line):
    for part in line.split(";"):
        opcodes, _, arguments = part.partition(":")
        yield command(*bytes.fromhex(opcodes))
        if arguments:
            yield data(bytes.fromhex(arguments))


def named(lines):
    return {line.strip(): list(runs(line)) for line in lines.split(",")}


def flips(model):
    guarded = GUARDED if chip(model) == "ssd1351" else ()
    return {name: [*runs("fd:b1"), *flip] if name.startswith(guarded) else flip
            for name, flip in named(FLIPS[chip(model)]).items()}


def unfinished(model):
    return named(UNFINISHED[chip(model)])


def scribble(model, seed):
    """Noise over the RAM, as far as a chip in any addressing mode lets it run."""
    rng, name = random.Random(seed), chip(model)
    if name == "ssd1322":
        return [*runs("15:1c 5b;75:00 7f;5c"), data(rng.randbytes(3000))]
    if name in ("ssd1325", "ssd1327", "ssd1362"):
        return [*runs("15 00 3f 75 00 3f"), data(rng.randbytes(3000))]
    # Whole pixels at each colour depth, and in rows that every glass shows
    if name == "ssd1331":
        return [*runs("15 00 5f 75 00 3f"), data(rng.randbytes(3000))]
    if name == "ssd1351":
        return [*runs("15:00 7f;75:20 5f;5c"), data(rng.randbytes(3000))]
    if name == "sh1122":
        return [*runs("b0 00 00 10"), data(rng.randbytes(3000))]
    window = list(runs("21 00 7f 22 00 07")) if name.startswith("ssd") else []
    return window + [run for page in range(8)
                     for run in (command(0xb0 + page, 0x00, 0x10), data(rng.randbytes(128)))]


def everything(model, seed):
    """Scribbles, and every register flipped in a seeded order."""
    order = list(flips(model).values())
    random.Random(seed).shuffle(order)
    return scribble(model, seed) + [run for flip in order for run in flip]


def left_by_a_boot_loader(model):
    """In each mode, in mid-command, and with all of that at once."""
    modes = {name: runs for name, runs in flips(model).items() if name.startswith(MODES)}
    states = modes | unfinished(model)
    return {"everything": everything(model, 1) + list(states.values())[-1]} | states
