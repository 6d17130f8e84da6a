# SPDX-License-Identifier: GPL-2.0-only
"""The eight ways to rotate and mirror a picture. Each says where the four sides go."""

from __future__ import annotations

from ...draw.pattern import Canvas

LEFT, TOP, RIGHT, BOTTOM = SIDES = range(4)
NAMES = ("left", "top", "right", "bottom")

Way = tuple[int, ...]

UPRIGHT: Way = (LEFT, TOP, RIGHT, BOTTOM)
MIRROR_X: Way = (RIGHT, TOP, LEFT, BOTTOM)
MIRROR_Y: Way = (LEFT, BOTTOM, RIGHT, TOP)
# Counter-clockwise, by degrees
TURNS: dict[int, Way] = {90 * quarters: tuple((side - quarters) % 4 for side in SIDES)
                         for quarters in range(4)}


def chain(*ways: Way) -> Way:
    """The combined effect of applying these ways in order."""
    result = UPRIGHT
    for way in ways:
        result = tuple(way[side] for side in result)
    return result


def undo(way: Way) -> Way:
    return tuple(way.index(side) for side in SIDES)


def is_sideways(way: Way) -> bool:
    return way[LEFT] in (TOP, BOTTOM)


WAYS = [chain(mirror, turn) for mirror in (UPRIGHT, MIRROR_X) for turn in TURNS.values()]


def arranged(canvas: Canvas, way: Way) -> list[bytearray]:
    """The canvas's rows of pixels, rotated and mirrored by `way`."""
    grays, width = canvas.grays, canvas.width
    if is_sideways(way):
        rows = [grays[x::width] for x in range(width)]
    else:
        rows = [grays[at:at + width] for at in range(0, len(grays), width)]
    if RIGHT in (way[LEFT], way[TOP]):
        rows = [row[::-1] for row in rows]
    return rows[::-1] if BOTTOM in (way[LEFT], way[TOP]) else rows
