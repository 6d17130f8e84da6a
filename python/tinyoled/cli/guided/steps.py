# SPDX-License-Identifier: GPL-2.0-only
"""The order of the steps, and what is printed at the end."""

from __future__ import annotations

import argparse
import os
import textwrap

from ...catalog.panels import panel_named
from ...checks import health, running
from ...console import fbcon
from ...errors import UserError
from ...host import devices, files, tree
from ...host.devices import Device
from . import behaviour, cure, geometry, talk
from .findings import Findings
from .stage import Stage, borrowed

STEPS = ("rows", "orientation", "edges", "colours", "grays", "dimmest", "scrolling", "refresh")
NOT_YET = "not tried"


def steps(panel: Device) -> list[str]:
    return [step for step in STEPS if step != "colours" or panel_named(panel.model).chip.is_rgb]


def heading(text: str) -> None:
    print(f"\n{text}", flush=True)


def go_through(stage: Stage, found: Findings) -> None:
    heading("Edges and orientation")
    if not geometry.check_rows(stage, found):
        return
    seen = geometry.check_placement(stage, found)
    # The gray ramp and the scrolling are skipped if part of the picture may be off the glass.
    is_whole = found.seen["edges"] == "right"

    if found.chip.is_rgb:
        heading("The colours")
        behaviour.check_colours(stage, found, seen)

    if "threshold" in found.chip.extras:
        found.seen["grays"] = "none on this chip"
    elif is_whole:
        heading("The grays")
        behaviour.check_grays(stage, found, seen)

    heading("The dimmest level")
    behaviour.check_dimmest(stage, found, seen)

    if not stage.has("scroll"):
        found.seen["scrolling"] = "none on this chip"
    elif is_whole:
        heading("Scrolling")
        behaviour.check_scrolling(stage, found, seen)

    heading("The refresh")
    behaviour.check_refresh(stage, found, seen)


def report(panel: Device, found: Findings, settings: list[str]) -> dict[str, str]:
    board = files.text(tree.root() / "model")
    return {
        "panel": f"{panel.model} on {panel.bus}",
        "system": ", ".join(filter(None, (board, f"Linux {os.uname().release}"))),
        "settings": " ".join(settings) or "none",
        **{step: found.seen.get(step, NOT_YET) for step in steps(panel)},
        "counters": health.summary(panel),
        "changes": "; ".join(cure.by_hand(panel, found)) or "none",
    }


def run(args: argparse.Namespace) -> None:
    panel = devices.find(args.panel)
    if os.geteuid():
        raise UserError("the guided test takes the panel over: run this with sudo")
    if health.driver_hears(panel) is False:
        raise UserError(f"{panel.name} does not answer: `tinyoled status` says more")
    found, settings = Findings(panel), running.settings(panel)
    setup = cure.stored(panel, args.config)

    print(f"Testing {panel.model} at {panel.name}. Ctrl-C ends it, and nothing is stored.")
    if panel.fb and fbcon.current() == panel.fb:
        talk.say("The console is on this panel, and the test will hide it.")
        talk.pause("If you read this there, press Ctrl-C and log in by SSH. If not, press")
    with borrowed(panel) as stage:
        go_through(stage, found)

    heading("For a report, with where the module came from:")
    for name, text in report(panel, found, settings).items():
        print(textwrap.fill(text, 80, break_on_hyphens=False, initial_indent=f"  {name:13}",
                            subsequent_indent=" " * 15))

    if any(step not in found.seen for step in steps(panel)):
        found.advice.append(
            "After the change, run this test again for the rest." if cure.by_hand(panel, found) else
            "No parameter is known to cure this. Check the panel's name in `tinyoled list`.")
    sentence, lines = cure.instructions(panel, found, setup, args.config)
    for paragraph in (*found.advice, sentence):
        heading(textwrap.fill(paragraph, 80, break_long_words=False, break_on_hyphens=False))
    for line in lines:
        talk.say(line)
