# SPDX-License-Identifier: GPL-2.0-only
"""The steps that find whether each pixel is in its place: the rows, the orientation, the edges."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Sequence

from ...catalog.panels import DUAL, PANELS, SSD1305, SSD1362
from ...draw.pattern import LETTER_HEIGHT
from . import pictures, sides, talk
from .findings import Findings
from .placement import Placement
from .sides import BOTTOM, LEFT, NAMES, RIGHT, TOP, TURNS, UPRIGHT, Way, chain
from .stage import Stage

CLEAN, DARK, JUNK, JAGGED, DOTTED, TWO_DOTTED = LINES = (
    "a clean slanting line, whole or cut",
    "nothing, or a very faint line",
    "random dots, all over or along an edge",
    "a line that is jagged, like a saw",
    "one dotted line",
    "two dotted lines")
AT_EDGE, ELSEWHERE, NOWHERE = PLACES_OF_A_LINE = ("along that edge", "somewhere else", "nowhere")

FULL_BRIGHTNESS = 255
# The arguments of the IREF command (0xad) that select the reference current.
INTERNAL_IREF, SSD1362_INTERNAL_IREF, SSD1362_EXTERNAL_IREF = "0x30", "0x9e", "0x8e"
SSD1305_COLUMNS = (0, 2, 4)
# A dark gap of up to this many pixels looks like the edge of the glass.
UNSEEN_GAP = 4
# Panels that are often taken for each other
PLAIN_SSD1306, PLAIN_SH1106 = "ssd1306-128x64", "sh1106-128x64"
OTHER_HEIGHT = {"ssd1306-128x64": "ssd1306-128x32", "ssd1306-128x32": "ssd1306-128x64"}
OTHER_ORDER = {"sequential": "alternating", "alternating": "sequential"}


def cure_darkness(found: Findings) -> None:
    iref = found.running.get("iref")
    if found.chip is SSD1362:
        is_internal = iref == SSD1362_INTERNAL_IREF
        found.wanted["iref"] = SSD1362_EXTERNAL_IREF if is_internal else SSD1362_INTERNAL_IREF
    elif found.model == PLAIN_SH1106:
        found.rename(PLAIN_SSD1306)  # whose pump has another command
    elif "gpio_pump" in found.chip.extras:
        found.want_flag("gpio_pump", True)
    elif "iref" in found.chip.extras and not iref:
        found.wanted["iref"] = INTERNAL_IREF
    elif found.model == PLAIN_SSD1306:
        found.rename(PLAIN_SH1106)  # which takes iref's command to stop its pump
    found.advice.append("A loose wire leaves a panel dark too, and so does vcc_pin= on a module "
                        "that has no external VCC.")


def cure_junk(found: Findings) -> None:
    if found.model == PLAIN_SSD1306:
        found.rename(PLAIN_SH1106)
        found.advice.append("This is most likely an SH1106. If it is dark as one, go back to "
                            f"{PLAIN_SSD1306} and add page_addressing.")
    elif "page_addressing" in found.chip.extras:
        found.want_flag("page_addressing", True)


def cure_rows(found: Findings, line: str) -> None:
    wiring = found.running.get("com_wiring", PANELS[found.model].com_wiring)
    if line == DOTTED and found.model in OTHER_HEIGHT and "com_wiring" not in found.running:
        found.rename(OTHER_HEIGHT[found.model])
    elif wiring != DUAL:
        order, dash, swapped = wiring.partition("-")
        if line == JAGGED:
            other = order if swapped else f"{order}-swapped"
        else:
            other = OTHER_ORDER[order] + dash + swapped
        if other in found.chip.com_wirings:
            found.wanted["com_wiring"] = None if other == PANELS[found.model].com_wiring else other


def check_rows(stage: Stage, found: Findings) -> bool:
    """Whether there is a picture to go on with."""
    stage.show(pictures.diagonal)
    line = talk.choice("What does the panel show?", LINES)
    if line == DARK and int(stage.usual("brightness")) < FULL_BRIGHTNESS:
        stage.set("brightness", FULL_BRIGHTNESS)
        line = talk.choice("And now, at full brightness?", LINES)
    found.seen["rows"] = "right" if line == CLEAN else line

    if line == DARK:
        cure_darkness(found)
    elif line == JUNK:
        cure_junk(found)
    elif line != CLEAN:
        cure_rows(found, line)
    return line == CLEAN


def ask_orientation(stage: Stage, found: Findings) -> Way:
    """Where the owner sees each side of the screen."""
    stage.show(pictures.letter)
    letter = pictures.letter(pictures.GLYPH_WIDTH, LETTER_HEIGHT, scale=1)
    drawings = [[str(index), *("".join("#" if gray else " " for gray in row)
                               for row in sides.arranged(letter, way))]
                for index, way in enumerate(sides.WAYS, 1)]
    for parts in itertools.zip_longest(*drawings, fillvalue=""):
        talk.say("  " + "".join(f"{part:9}" for part in parts).rstrip())

    index = talk.number("With the panel as it will be mounted, which do you see?", len(drawings))
    mirrored, quarters = divmod(index - 1, len(TURNS))
    words = ["mirrored"] * mirrored + [f"turned {90 * quarters} to the left"] * bool(quarters)
    found.seen["orientation"] = ", then ".join(words) or "right"
    return sides.WAYS[index - 1]


def rotation(found: Findings) -> int:
    return int(found.running.get("rotate", "0"))


def glass_to_owner(found: Findings, seen: Way) -> Way:
    return chain(sides.undo(TURNS[rotation(found)]), seen)


def cure_orientation(found: Findings, seen: Way, place: Placement) -> Placement:
    """Corrects the orientation with the fewest mirrors, keeping the rotation if possible."""
    if seen == UPRIGHT:
        return place
    cures = [(place.mirrored(x, y), degrees)
             for x in (False, True) for y in (False, True) for degrees, turn in TURNS.items()
             if chain(turn, *[sides.MIRROR_X] * x, *[sides.MIRROR_Y] * y,
                      glass_to_owner(found, seen)) == UPRIGHT]
    place, degrees = min(cures, key=lambda cure: (
        cure[0].mirror_x + cure[0].mirror_y, cure[1] != rotation(found), cure[1]))
    found.wanted["rotate"] = str(degrees) if degrees else None
    return place


class Edges:
    """Measures the edges. Sides are those of the upright glass, named as the owner sees them."""

    def __init__(self, stage: Stage, found: Findings, seen: Way) -> None:
        self.stage = stage
        self.to_screen = sides.undo(TURNS[rotation(found)])
        self.names = [NAMES[side] for side in glass_to_owner(found, seen)]
        self.faults: list[str] = []

    def light(self, side: int, depth: int) -> None:
        self.stage.show(functools.partial(pictures.bands, sides=(side,), depth=depth),
                        self.to_screen)

    def locate(self, side: int) -> str:
        self.light(side, 1)
        return talk.choice(f"A line should lie along the {self.names[side]} edge. Where is it?",
                           PLACES_OF_A_LINE)

    def measure(self, side: int, counts: Sequence[int]) -> int:
        """How many pixels of the picture lie beyond this edge, of the counts that are possible."""
        while len(counts) > 1:
            half = len(counts) // 2
            self.light(side, counts[half])
            is_less = talk.yes(f"Is there light along the {self.names[side]} edge of the glass?")
            counts = counts[:half] if is_less else counts[half:]
        self.faults.append(f"{counts[0]} beyond the {self.names[side]}")
        return counts[0]

    def fit(self, place: Placement, first: int, last: int) -> Placement | None:
        """The placement that brings these opposite sides to their edges, if there is one."""
        sideways = first == LEFT
        where = {side: self.locate(side) for side in (first, last)}
        hidden = [side for side in where if where[side] == NOWHERE]
        size, step = (place.width, place.chip.column_pixels) if sideways else (place.height, 1)
        counts: Sequence[int] = range(step, max(size, step + 1), step)
        # A scan that uses all of the chip's COM pins loses nothing: the picture wraps round.
        is_scan = sideways == place.scans_sideways
        wraps = is_scan and (sideways or size == place.chip.height)

        if len(hidden) == 2:
            return place.cropped(sideways, self.measure(first, counts), self.measure(last, counts))
        if not hidden:
            if ELSEWHERE not in where.values():
                return place
            if wraps and size == place.chip.height:
                return place.moved(sideways, self.measure(first, counts))
            self.faults.append(f"more glass to the {self.names[first]} or {self.names[last]}")
            return None

        side, = hidden
        sign = 1 if side == first else -1
        if sideways and place.chip is SSD1305:
            counts = sorted(count for column in SSD1305_COLUMNS
                            if (count := sign * (column - place.first_column)) > 0) or counts
        count = self.measure(side, counts)
        if ELSEWHERE in where.values() or count <= UNSEEN_GAP and not wraps:
            if moved := place.moved(sideways, sign * count):
                return moved
        return place.cropped(sideways, *(count * (side == each) for each in (first, last)))


def check_edges(stage: Stage, found: Findings, seen: Way, place: Placement) -> Placement:
    stage.show(pictures.bands)
    found.seen["edges"] = "right"
    if talk.yes("Is there a thin frame, whole, along all four edges of the glass?"):
        return place

    edges = Edges(stage, found, seen)
    for first, last in ((LEFT, RIGHT), (TOP, BOTTOM)):
        fitted = edges.fit(place, first, last)
        if not fitted:
            found.advice.append(f"No offset brings the {edges.names[first]} and the "
                                f"{edges.names[last]} into place. Look in `tinyoled list` for a "
                                "panel of the right size.")
        place = fitted or place
    found.seen["edges"] = ", ".join(edges.faults) or "a broken frame, but each side in its place"
    return place


def check_placement(stage: Stage, found: Findings) -> Way:
    """Returns where the owner sees each side of the screen."""
    present = Placement.of(found.model, found.running)
    seen = ask_orientation(stage, found)
    place = cure_orientation(found, seen, check_edges(stage, found, seen, present))
    if place != present:
        found.wanted |= place.parameters()
    return seen
