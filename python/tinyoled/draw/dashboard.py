# SPDX-License-Identifier: GPL-2.0-only
"""The dashboard: a name, an address and four gauges, on glass of any size."""

from __future__ import annotations

from typing import NamedTuple

from PIL import Image, ImageDraw

from ..host.vitals import Gauge, Vitals
from .lettering import CAPITALS, SMALL, drawn, fitting, words
from .pictures import RGB565

WHITE, SOFT, FAINT = "#fff", "#888", "#333"
COLOURS = {"LOAD": "#4d8", "TEMP": "#f93", "MEM": "#4af", "DISK": "#d7f"}
ICONS = {
    "LOAD": drawn("....# ....# ..#.# ..#.# #.#.# #.#.#"),
    "TEMP": drawn("..#.. ..##. ..#.. .###. .###. ..#.."),
    "MEM": drawn(".#.#. ##### #...# #...# ##### .#.#."),
    "DISK": drawn("####. #..## #...# #.#.# #...# #####"),
}
ICON_ROOM = 7


class Layout(NamedTuple):
    least: tuple[int, int]  # glass that it is for
    play: int  # how far the picture may move
    name: int  # the sizes of the letters
    address: int
    value: int
    columns: int
    head: int  # the height above the gauges
    is_one_line: bool = False  # the name and the address


LAYOUTS = (
    Layout((192, 56), 2, 16, 16, 24, 4, 26, is_one_line=True),
    Layout((112, 112), 2, 16, 12, 24, 2, 41),
    Layout((88, 88), 2, 16, 12, 16, 2, 32),
    Layout((48, 112), 1, 12, 8, 12, 1, 28),
    Layout((0, 88), 1, 8, 8, 8, 1, 30),
    Layout((88, 56), 2, 16, 12, 12, 2, 31),
    Layout((0, 60), 1, 8, 8, 8, 1, 26),
    Layout((112, 28), 1, 8, 8, 8, 2, 10, is_one_line=True),
    Layout((0, 44), 1, 12, 8, 8, 2, 23),
    Layout((0, 28), 1, 8, 8, 8, 2, 16),
    Layout((0, 0), 1, 8, 8, 8, 4, 9, is_one_line=True),
)


def layout_for(size: tuple[int, int]) -> Layout:
    return next(layout for layout in LAYOUTS
                if size[0] >= layout.least[0] and size[1] >= layout.least[1])


class Page:
    def __init__(self, size: tuple[int, int], depth: int) -> None:
        self.layout = layout_for(size)
        self.width, self.height = (max(1, side - self.layout.play) for side in size)
        self.image = Image.new("RGB" if depth == RGB565 else "L", (self.width, self.height))
        self.has_grays = depth > 1
        self.soft = SOFT if self.has_grays else WHITE
        self.colours = COLOURS if depth == RGB565 else {}

    def write(self, x: int, y: int, text: str, size: int, ink: str = WHITE) -> None:
        self.image.paste(ink, (x, y), words(text, size))

    def head(self, name: str, address: str) -> None:
        layout = self.layout
        if layout.is_one_line:
            address, size = fitting(address, layout.address, self.width)
            left = self.width - words(address, size).width
            self.write(left, 0, address, size, self.soft)
            name, name_size = fitting(name, layout.name, left - size // 2)
            self.write(0, CAPITALS[size] - CAPITALS[name_size], name, name_size)
            return

        name, size = fitting(name, layout.name, self.width)
        self.write(0, CAPITALS[layout.name] - CAPITALS[size], name, size)
        numbers = address.split(".")
        rows = [address]
        if words(address, SMALL).width > self.width and layout.columns == 1:
            rows = [".".join(numbers[:2]) + ".", ".".join(numbers[2:])] if numbers[1:] else rows
        for number, row in enumerate(rows):
            self.write(0, layout.name + number * SMALL,
                       *fitting(row, layout.address, self.width), self.soft)

    def bar(self, left: int, top: int, width: int, height: int, share: float, ink: str) -> None:
        draw, bottom = ImageDraw.Draw(self.image), top + height - 1
        if self.has_grays:
            draw.rectangle((left, top, left + width - 1, bottom), FAINT)
        else:
            draw.point([(x, bottom) for x in range(left, left + width, 2)], WHITE)
        if filled := round(width * min(max(share, 0), 1)):
            draw.rectangle((left, top, left + filled - 1, bottom), ink)

    def gauge(self, left: int, top: int, width: int, height: int, label: str, gauge: Gauge) -> None:
        """As far as there is room: the value, an icon, a bar, and a label beside or above."""
        value, size = fitting(gauge.text, self.layout.value, width)
        ink = self.colours.get(label, self.soft)
        is_tall = height >= CAPITALS[SMALL] + CAPITALS[self.layout.value] + 12
        room = width if is_tall else width - words(value, size).width - 1
        label_top = top if is_tall else top + CAPITALS[size] - CAPITALS[SMALL]
        if has_icon := room >= ICONS[label].width:
            self.image.paste(ink, (left, label_top), ICONS[label])
        widest = 0 if is_tall else words("100%", self.layout.value).width + 2
        if has_label := ICON_ROOM + words("TEMP", SMALL).width + widest <= width:
            self.write(left + ICON_ROOM, label_top, label, SMALL, ink)

        value_top = top + CAPITALS[SMALL] + 4 if is_tall else top
        indent = room + 1 if has_label else min(ICON_ROOM, room + 1)
        self.write(left + (indent if has_icon and not is_tall else 0), value_top, value, size)

        bottom = value_top + CAPITALS[self.layout.value]
        spare = top + height - bottom
        if spare >= 4:
            gap, thickness = (1, 2) if spare < 7 else (2, 3) if spare < 12 else (3, 4)
            self.bar(left, bottom + gap, width, thickness, gauge.share,
                     self.colours.get(label, WHITE))

    def draw(self, facts: Vitals) -> Image.Image:
        self.head(facts.name, facts.address)
        columns, top = self.layout.columns, self.layout.head
        rows = len(facts.gauges) // columns
        gutter = max(2, self.width // columns // 8)
        # The last row and column need no gap after them.
        across, down = (self.width + gutter) // columns, (self.height + 1 - top) // rows
        for number, (label, gauge) in enumerate(facts.gauges.items()):
            row, column = divmod(number, columns)
            self.gauge(column * across, top + row * down, across - gutter, down, label, gauge)
        return self.image


def picture(facts: Vitals, size: tuple[int, int], depth: int, step: int = 0) -> Image.Image:
    """Each step is a pixel from the last, there and back through every place."""
    page = Page(size, depth)
    span = range(page.layout.play + 1)
    places = [(x, y) for y in span for x in span[::-1 if y % 2 else 1]]
    places += places[-2:0:-1]
    image = Image.new(page.image.mode, size)
    image.paste(page.draw(facts), places[step % len(places)])
    return image
