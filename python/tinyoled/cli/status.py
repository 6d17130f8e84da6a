# SPDX-License-Identifier: GPL-2.0-only
"""Shows each panel with its device nodes, its settings, and who has it. If one
does not work, names the first thing wrong and its cure, and exits with 1.
"""

from __future__ import annotations

import argparse
import textwrap

from ..checks import diagnose, health, running, shown
from ..errors import Problem, UserError
from ..host import adapters, devices, kernel
from ..host.devices import Device
from ..sharing import lending
from . import options


def show(panel: Device) -> Problem | None:
    state, problem = health.state(panel)
    mode = health.attribute(panel, "drm/card*/card*-*/modes")
    print(f"{panel.name}: {panel.model} {mode}".rstrip())
    if devices.is_attached(panel.sysfs) and (bus := adapters.numbered(health.place_of(panel)[0])):
        print(f"  adapter   {bus}")
    print(f"  nodes     {' '.join(running.device_nodes(panel))}")
    print(textwrap.fill(" ".join(running.settings(panel)) or "none", 80, break_on_hyphens=False,
                        initial_indent="  settings  ", subsequent_indent=" " * 12))
    print(f"  state     {state}")
    print(f"  shows     {shown.holder(panel)}")
    print(f"  counters  {health.summary(panel)}")
    return problem


def run(args: argparse.Namespace) -> None:
    lent = lending.current(args.panel)
    if args.panel:
        panels = [] if lent else [devices.find(args.panel)]
    else:
        panels = devices.bound_panels()
    problems = [problem for panel in panels if (problem := show(panel))]
    for loan in lent:
        print(f"{loan.name}: {shown.borrower(loan)}")
    problems += [shown.abandoned(loan) for loan in lent if loan.is_abandoned]
    problems += kernel.stale_driver()
    # A lent panel would look as if it had failed to start.
    problems += [] if lent or args.panel else diagnose.not_started(panels, args.config)
    for problem in problems:
        print(f"Problem: {problem.what}\n   Cure: {problem.cure}", flush=True)
    if problems:
        raise UserError("not every panel works" if panels else "no panel is running")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--panel", metavar="WHICH", help="only this one")
    options.add_config(parser)
