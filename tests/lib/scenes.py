# SPDX-License-Identifier: GPL-2.0-only
"""What people show on these panels. Each scene draws frame number T on a black page."""

import math
import random

from PIL import Image, ImageDraw

from lib.clients import mode
from lib.lettering import write

FRAMES = 25

LOG = """eth0: link is up
sshd: login from pi
temp 47.2 C, fan off
usb 1-1: new device
cron: backup started
backup: 312 files
mqtt: connected
dhcp: lease renewed
sensor 3: 21.5 C 40%
wlan0: signal -61 dBm
apt: 4 upgrades
ntp: offset 0.8 ms
door: closed""".splitlines()

PROSE = ("The tide turned a little after four, and the boats that had lain on the mud since"
         " noon began to lift, one after another, and swing round on their moorings. By five"
         " the harbour was full. Nobody watched but the gulls, and a man on the wall who had"
         " seen it twice a day for sixty years and still set his watch by it. ")


def log_line(number):
    return f"{number * 7 // 5 % 60:02} {LOG[number % len(LOG)]}"


def shade(page, gray, colour):
    """The colour on colour glass, the gray on gray glass, and lit on the others."""
    if page.mode == "RGB":
        return colour
    return gray if page.info["levels"] > 2 else 255


def hue(number, count):
    return f"hsv({360 * (number % count) // count}, 80%, 100%)"


def still(page, t):
    dashboard(page, 0)


def clock(page, t):
    minutes, seconds = divmod(59 * 60 + 45 + t, 60)
    left = (page.width - 96) // 2
    write(page, (left, page.height // 2 - 14), f"{9 + minutes // 60:02}:{minutes % 60:02}:"
          f"{seconds:02}", "12x24", shade(page, 255, "cyan"))
    write(page, (left + 8, page.height // 2 + 14), "Monday 21 Dec", "6x12",
          shade(page, 136, "orange"))


def dashboard(page, t):
    """Four figures with bars. The load moves every frame, and the others drift."""
    pen = ImageDraw.Draw(page)
    gauges = {"CPU": 20 + random.Random(t).randrange(25), "MEM": 52 + round(4 * math.sin(t / 3)),
              "NET": 35 + round(20 * math.sin(t / 2)), "TMP": 47 + t // 6}
    for row, (name, percent) in enumerate(gauges.items()):
        top = 2 + row * page.height // 4
        write(page, (0, top), f"{name} {percent:3}%", "6x12" if page.height > 32 else "5x8",
              shade(page, 255, "white"))
        bottom = top + page.height // 7
        pen.rectangle((52, top + 1, page.width - 1, bottom), outline=shade(page, 85, "gray"))
        pen.rectangle((52, top + 1, 52 + percent * (page.width - 53) // 100, bottom),
                      fill=shade(page, 187, hue(row, 4)))


def log(page, t):
    for row in range(page.height // 8):
        write(page, (0, 8 * row), log_line(t + row), ink=shade(page, 255, hue(t + row, 7)))


def add_title(page):
    ImageDraw.Draw(page).rectangle((0, 0, page.width - 1, 7), fill=shade(page, 255, "royalblue"))
    write(page, (2, 0), "System log", ink="black")


def titled(page, t):
    """The log under a title that stays; not in the mean."""
    log(page, t)
    add_title(page)


def credits(page, t):
    """Prose that fills the width, and rises one pixel a frame."""
    letters = page.width // 6
    for row in range((page.height + t) // 12 + 1):
        write(page, (0, 12 * row - t), (PROSE * 3)[row * letters:][:letters], "6x12",
              shade(page, 255, "gold"))


def marquee(page, t):
    write(page, (0, 0), "Now playing", ink=shade(page, 136, "skyblue"))
    write(page, (-2 * t, page.height // 2 - 6), PROSE[:60], "8x16", shade(page, 255, "lime"))


def spectrum(page, t):
    """Sixteen bars that jump to each beat and then fall."""
    pen, pitch = ImageDraw.Draw(page), page.width // 16
    for bar in range(16):
        rng, level = random.Random(bar), 0
        for _ in range(t + 5):
            level = max(level - 0.08, rng.random() ** 2 * (1 - bar / 24))
        top = page.height - 1 - round(level * (page.height - 1))
        pen.rectangle((bar * pitch, top, (bar + 1) * pitch - 3, page.height - 1),
                      fill=shade(page, 255 - 17 * (bar // 2), hue(bar, 16)))


def sprites(page, t):
    """Three balls of 10 pixels, bouncing in a frame under a score."""
    pen = ImageDraw.Draw(page)
    pen.rectangle((0, 0, page.width - 1, page.height - 1), outline=shade(page, 85, "blue"))
    write(page, (3, 2), "SCORE 1200", ink=shade(page, 255, "white"))
    for ball, (x, y, dx, dy) in enumerate(((5, 9, 2, 1), (60, 40, -1, 2), (100, 20, 3, -1))):
        room = page.width - 12, page.height - 12
        x, y = (1 + abs((at + speed * t) % (2 * size) - size)
                for at, speed, size in zip((x, y), (dx, dy), room))
        pen.ellipse((x, y, x + 9, y + 9), fill=shade(page, 255, hue(ball, 3)))


def pages(page, t):
    """A new page of text each frame: the most work for the planner, and not in the mean."""
    for row in range(page.height // 8):
        write(page, (0, 8 * row), (PROSE * 40)[t * 97 + row * 53:][:page.width // 5],
              ink=shade(page, 255, hue(t + 3 * row, 7)))


def noise(page, t):
    levels, count = page.info["levels"], page.width * page.height * len(page.getbands())
    page.frombytes(bytes(level * 255 // (levels - 1) for level in
                         random.Random(t).choices(range(levels), k=count)))


def video(page, t):
    """Blobs that drift over a gradient, dithered as a video player would."""
    film = Image.linear_gradient("L").resize(page.size).point(lambda gray: gray // 2)
    for blob in range(4):
        x, y = (round(size * (0.2 + 0.4 * math.sin(t / pace + 2 * blob)))
                for size, pace in zip(page.size, (11 + blob, 7 + 2 * blob)))
        glow = Image.radial_gradient("L").resize((48, 48)).point(lambda gray: 255 - 1.4 * gray)
        film.paste(255, (x, y), glow)
    page.paste(film.convert("1"))


MOVING = (clock, dashboard, log, credits, marquee, spectrum, sprites, noise)
ALL = (still, *MOVING, pages, titled)


def frames(scene, glass, count=FRAMES):
    pages = [Image.new(mode(glass), (glass.width, glass.height)) for _ in range(count)]
    for t, page in enumerate(pages):
        page.info["levels"] = glass.levels
        scene(page, t)
    return pages
