# SPDX-License-Identifier: GPL-2.0-only
"""The dashboard: a name, an address and gauges, on glass of any size."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from PIL import Image

from ..host.vitals import Gauge, Vitals
from . import pictures
from .lettering import CAPITALS, SMALL, drawn, fitting, words
from .pictures import RGB565

WHITE, SOFT = "#fff", "#888"
COLOURS = {"LOAD": "#4d8", "TEMP": "#f93", "MEM": "#4af", "DISK": "#d7f",
           "CPU": "#4d8", "NET": "#3dd", "UP": "#ed4", "TIME": "#ed4"}
OWN_COLOUR = "#f79"
ICONS = {
    "LOAD": drawn("....# ....# ..#.# ..#.# #.#.# #.#.#"),
    "TEMP": drawn("..#.. ..##. ..#.. .###. .###. ..#.."),
    "MEM": drawn(".#.#. ##### #...# #...# ##### .#.#."),
    "DISK": drawn("####. #..## #...# #.#.# #...# #####"),
    "CPU": drawn("#.#.# .###. ##.## ##.## .###. #.#.#"),
    "NET": drawn(".#... ###.. .#.#. .#.#. ..### ...#."),
    "UP": drawn("..#.. .###. #.#.# ..#.. ..#.. ..#.."),
    "TIME": drawn(".###. #.#.# #.#.# #.### #...# .###."),
}
ICON_ROOM = 7
TALL_DROP = CAPITALS[SMALL] + 4  # from a label to the value below it
CELLS = 4  # on a page
# A gauge with a label of the owner's has no icon, and takes enough cells to be this wide.
OWN_WIDTH = 100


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
        self.depth, self.soft = depth, SOFT if depth > 1 else WHITE

    def colour(self, label: str, otherwise: str) -> str:
        return COLOURS.get(label, OWN_COLOUR) if self.depth == RGB565 else otherwise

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

    def built_in_gauge(self, left: int, top: int, width: int, is_tall: bool, label: str,
                       text: str) -> None:
        """As far as there is room: the value, an icon, and a label beside or above."""
        value, size = fitting(text, self.layout.value, width)
        ink = self.colour(label, self.soft)
        room = width if is_tall else width - words(value, size).width - 1
        label_top = top if is_tall else top + CAPITALS[size] - CAPITALS[SMALL]
        if has_icon := room >= ICONS[label].width:
            self.image.paste(ink, (left, label_top), ICONS[label])
        widest = 0 if is_tall else words("00:00" if label == "TIME" else "100%",
                                         self.layout.value).width + 2
        if has_label := ICON_ROOM + words("TEMP", SMALL).width + widest <= width:
            self.write(left + ICON_ROOM, label_top, label, SMALL, ink)
        indent = room + 1 if has_label else min(ICON_ROOM, room + 1)
        self.write(left + (indent if has_icon and not is_tall else 0),
                   top + TALL_DROP * is_tall, value, size)

    def own_gauge(self, left: int, top: int, width: int, is_tall: bool, label: str,
                  text: str) -> None:
        label, _ = fitting(label, SMALL, width if is_tall else width // 2)
        room = width if is_tall else width - words(label, SMALL).width - 3
        value, size = fitting(text, self.layout.value, room)
        baseline = top + TALL_DROP * is_tall + CAPITALS[self.layout.value]
        self.write(left, top if is_tall else baseline - CAPITALS[SMALL], label, SMALL,
                   self.colour("", self.soft))
        self.write(left if is_tall else left + width - words(value, size).width,
                   baseline - CAPITALS[size], value, size)

    def gauge(self, left: int, top: int, width: int, height: int, label: str, gauge: Gauge) -> None:
        is_tall = height >= CAPITALS[SMALL] + CAPITALS[self.layout.value] + 12
        draw = self.built_in_gauge if label in ICONS else self.own_gauge
        draw(left, top, width, is_tall, label, gauge.text)

        bottom = top + TALL_DROP * is_tall + CAPITALS[self.layout.value]
        spare = top + height - bottom
        if spare >= 4 and gauge.share is not None and width > 0:
            gap, thickness = (1, 2) if spare < 7 else (2, 3) if spare < 12 else (3, 4)
            pictures.bar(self.image, (left, bottom + gap, left + width, bottom + gap + thickness),
                         gauge.share, self.depth, self.colour(label, WHITE))

    def places(self, labels: list[str]) -> Iterator[tuple[str, int, int]]:
        """Each gauge's first cell and number of cells. They depend on the labels alone."""
        columns, cell = self.layout.columns, 0
        for label in labels:
            span = 1 if label in ICONS else min(columns, -(-OWN_WIDTH * columns // self.width))
            if cell % columns + span > columns:
                cell += -cell % columns
            yield label, cell, span
            cell += span

    def draw(self, facts: Vitals, turn: int) -> Image.Image:
        self.head(facts.name, facts.address)
        columns, top = self.layout.columns, self.layout.head
        gutter = max(2, self.width // columns // 8)
        # The last row and column need no gap after them.
        across = (self.width + gutter) // columns
        down = (self.height + 1 - top) // (CELLS // columns)
        places = list(self.places(list(facts.gauges)))
        page = turn % (places[-1][1] // CELLS + 1)
        for label, cell, span in places:
            if cell // CELLS == page:
                row, column = divmod(cell % CELLS, columns)
                self.gauge(column * across, top + row * down, span * across - gutter, down, label,
                           facts.gauges[label])
        return self.image


def picture(facts: Vitals, size: tuple[int, int], depth: int, step: int = 0,
            turn: int = 0) -> Image.Image:
    """Each step moves it by a pixel, against burn-in. Each turn is the next page."""
    page = Page(size, depth)
    span = range(page.layout.play + 1)
    places = [(x, y) for y in span for x in span[::-1 if y % 2 else 1]]
    places += places[-2:0:-1]
    image = Image.new(page.image.mode, size)
    image.paste(page.draw(facts, turn), places[step % len(places)])
    return image
