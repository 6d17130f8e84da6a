# SPDX-License-Identifier: GPL-2.0-only
"""The steps after the geometry: colours, grays, the dimmest level, scrolling and the refresh."""

from __future__ import annotations

import time

from ...catalog.values import GRAY_STEPS, WIDEST_GRAY
from ...draw.pattern import Canvas
from ...sharing import card
from . import geometry, pictures, sides, talk
from .findings import Findings
from .sides import Way
from .stage import Stage

EVEN, DARK_END, UNEVEN = RAMPS = (
    f"{GRAY_STEPS} bars, each brighter than the one to its left",
    "no bar over the first dashes",
    "bars that are alike, or out of order")

RED, BLUE, OTHER = COLOURS = ("red", "blue", "another colour")

LOW_LEVELS = (1, 2, 4, 8, 16, 32, 64, 128)
DIM_DIVISOR = 4  # of dim_sec

SCROLL_FRAME_S = 0.04

REFRESH_SEC, REFRESH_ROUNDS = 1, 3


def lifted(widths: list[int], dark: int) -> list[int]:
    """Even steps, from the first pulse width that the owner could see."""
    low = min(widths[dark], WIDEST_GRAY - GRAY_STEPS + 1)
    span = max(widths[-1] - low, GRAY_STEPS - 1)
    return [low + span * step // (GRAY_STEPS - 1) for step in range(GRAY_STEPS)]


def check_colours(stage: Stage, found: Findings, seen: Way) -> None:
    stage.show(pictures.letter, sides.undo(seen), card.RED)
    colour = talk.choice("What colour is the F?", COLOURS)
    found.seen["colours"] = "right" if colour == RED else f"{colour} for red"
    if colour == BLUE:
        found.want_flag("bgr", "bgr" not in found.running)


def check_grays(stage: Stage, found: Findings, seen: Way) -> None:
    stage.show(pictures.ramp, sides.undo(seen))
    ramp = talk.choice("What stands over the row of dashes?", RAMPS)
    found.seen["grays"] = "right" if ramp == EVEN else ramp
    if ramp == EVEN:
        return

    if ramp == DARK_END:
        dark = talk.number("How many dashes have no bar?", GRAY_STEPS - 1)
        found.seen["grays"] = f"the darkest {dark} of {GRAY_STEPS} are black"
        if stage.has("gray_table"):
            widths = lifted([int(word) for word in stage.usual("gray_table").split()], dark)
            with stage.trying("gray_table"):
                stage.set("gray_table", " ".join(map(str, widths)))
                if talk.yes("Does every dash have its bar now?"):
                    found.wanted["gray_table"] = bytes(widths).hex()
                    return
    found.advice.append("The grays depend on precharge_voltage and precharge, which cannot be "
                        "tried live. `man tinyoled` describes them.")


def check_dimmest(stage: Stage, found: Findings, seen: Way) -> None:
    def is_lit(level: int) -> bool:
        stage.set("brightness", level)
        return talk.yes(f"At brightness {level}, can you see the F, if you shade the panel?")

    stage.show(pictures.letter, sides.undo(seen))
    with stage.trying("brightness"):
        least = next(filter(is_lit, LOW_LEVELS), geometry.FULL_BRIGHTNESS)
    found.seen["dimmest"] = "right" if least == 1 else f"lit from brightness {least}"
    if least == 1:
        return

    found.advice.append(f"Keep the brightness at {least} or more.")
    if int(found.running.get("dim_sec", "0")):
        if least * DIM_DIVISOR <= geometry.FULL_BRIGHTNESS:
            least *= DIM_DIVISOR
        else:
            found.wanted["dim_sec"] = None
    if int(found.running.get("brightness") or stage.usual("brightness")) < least:
        found.wanted["brightness"] = str(least)
        found.advice.append("Where systemd-backlight runs, it puts back the last brightness at "
                            f"boot, so write {least} to "
                            f"/sys/class/backlight/{stage.panel.name}/brightness too.")


def check_scrolling(stage: Stage, found: Findings, seen: Way) -> None:
    # The chip scrolls only along its own rows, which may be on their side for the owner.
    on_its_side = sides.is_sideways(geometry.glass_to_owner(found, seen))
    way = sides.chain(sides.TURNS[90 * on_its_side], sides.undo(seen))
    width, height = stage.size(way)
    # Scroll through all of the chip's RAM, so that every start line is used.
    lines = pictures.numbered_lines(width, height, found.chip.height)

    def window(top: int) -> Canvas:
        canvas = Canvas(width, height)
        canvas.grays[:] = lines[top * width:(top + height) * width]
        return canvas

    def slide() -> None:
        stage.show(lambda *size: window(0), way)
        for top in range(1, found.chip.height + 1):
            time.sleep(SCROLL_FRAME_S)
            stage.flip(window(top), way)

    with stage.trying("scroll"):
        stage.set("scroll", 1)
        talk.say("The rows at the edge may flicker as the lines move. That is no fault.")
        works = talk.yes_after(slide, "Did numbered lines slide by, unbroken and in order?")
    found.seen["scrolling"] = "right" if works else "wrong"
    found.want_flag("scroll", works and not found.chip.scrolls)
    found.want_flag("no_scroll", found.chip.scrolls and not works)


def check_refresh(stage: Stage, found: Findings, seen: Way) -> None:
    def refresh() -> None:
        stage.set("refresh_sec", REFRESH_SEC)
        time.sleep((REFRESH_ROUNDS + 0.5) * REFRESH_SEC)
        stage.set("refresh_sec", 0)

    def is_steady() -> bool:
        return talk.yes_after(refresh, "Did the F keep still, with no blink or flicker?")

    stage.show(pictures.letter, sides.undo(seen))
    found.seen["refresh"] = "right"
    # On I2C the driver reads the chip's status first, so relight is rarely needed.
    if stage.has("relight") and (stage.panel.bus != "i2c" or "relight" in found.running):
        stage.set("relight", 1)
        found.want_flag("relight", steady := is_steady())
        if steady:
            return
        found.seen["refresh"] = "blinks with relight"
        talk.say("Once more, without the commands that some glass blinks at.")
        stage.set("relight", 0)
    if not is_steady():
        found.seen["refresh"] = "blinks"
        found.wanted["refresh_sec"] = "0"
