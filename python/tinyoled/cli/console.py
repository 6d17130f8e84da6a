# SPDX-License-Identifier: GPL-2.0-only
"""`tinyoled console`, and the same decision made for udev whenever a display comes or goes."""

from __future__ import annotations

import argparse
import os
from collections.abc import Sequence
from pathlib import Path

from ..devices import Device, bound_panels, find
from ..errors import UserError
from . import access, fbcon, seat
from .locks import locked

CMDLINE = Path("/proc/cmdline")
STATE = Path("/run/tinyoled")
CHOICE = STATE / "choice"  # what the user last asked for: a panel's name, or OFF
HOLDER = STATE / "holder"  # the panel that had the console when we last looked, or GONE
# What the console had on the other screen, before it moved to a panel
SCREEN_FONT, SCREEN_ROTATION = STATE / "screen.psf", STATE / "screen-rotation"
OFF, GONE = "off", "gone"


def mapped_at_boot() -> bool:
    return any(word.startswith("fbcon=") and "map:" in word
               for word in seat.read(CMDLINE).split())


def rightful_panel(panels: Sequence[Device], choice: str, now: str | None) -> Device | None:
    """The panel that should have the console, which is on framebuffer `now`."""
    if choice == OFF:
        return None
    ranked = [panel for panel in panels if panel.name == choice]
    panels = [panel for panel in panels if not seat.is_dedicated(panel)]
    if mapped_at_boot():
        ranked += [panel for panel in panels if panel.fb == now]
    else:
        ranked += filter(seat.is_primary, panels)
        if seat.panels_are_alone():
            ranked += sorted(panels, key=lambda panel: panel.fb != now)
    return next((panel for panel in ranked if panel.fb), None)


def shrink_font() -> None:
    if fbcon.has_small_font():
        fbcon.load_font(fbcon.SMALL_FONT)
    else:
        fbcon.load_default_font()


def save_screen() -> None:
    SCREEN_ROTATION.write_text(fbcon.rotation())
    if fbcon.has_setfont():
        fbcon.save_font(SCREEN_FONT)


def restore_screen() -> None:
    if (rotation := seat.read(SCREEN_ROTATION)) not in ("", fbcon.rotation()):
        fbcon.rotate(rotation)
    if SCREEN_FONT.exists():
        fbcon.load_font(SCREEN_FONT)
    SCREEN_ROTATION.unlink(missing_ok=True)
    SCREEN_FONT.unlink(missing_ok=True)


def give_to_panel(panel: Device, now: str | None, was_on_panel: bool) -> None:
    # Only on arrival, so that a font of the user's own outlasts the next event.
    if panel.fb == now and seat.read(HOLDER) == panel.name:
        return
    if now and not was_on_panel:
        save_screen()
    # If the kernel has moved it here, it still has the old screen's rotation and size.
    if panel.fb != now or not mapped_at_boot():
        fbcon.move_to(panel.needed_fb())
    HOLDER.write_text(panel.name)
    shrink_font()


def keep_off_panels(panels: Sequence[Device], now: str | None, was_on_panel: bool) -> None:
    screens = seat.other_framebuffers()
    if now and not any(panel.fb == now for panel in panels):
        if was_on_panel:
            fbcon.move_to(now)
    elif screens and (was_on_panel or not mapped_at_boot()):
        fbcon.move_to(screens[0])
    elif now:
        fbcon.unbind()
    HOLDER.unlink(missing_ok=True)
    if fbcon.current():
        restore_screen()


def arrange() -> None:
    """Puts the console and each card where they belong. Does nothing if they are there."""
    now = fbcon.current()
    panels, choice, holder = bound_panels(), seat.read(CHOICE), seat.read(HOLDER)
    seat.reseat(panels, choice, STATE)

    # The kernel too moves the console, so it may have left the holder already.
    written_on = [panel for panel in panels if panel.name == holder or now and panel.fb == now]
    was_on_panel = bool(holder or written_on)
    target = rightful_panel(panels, choice, now)
    if target:
        give_to_panel(target, now, was_on_panel)
    elif panels or holder:
        keep_off_panels(panels, now, was_on_panel)
    for panel in written_on:
        if panel.fb and panel is not target and not panel.hides_console():
            fbcon.wipe(panel.fb)


def turn_on(panel: Device) -> None:
    fb = panel.needed_fb()
    if not fbcon.has_small_font():
        raise UserError("the small font or setfont is missing: "
                        "run `sudo apt install fonts-spleen kbd`")
    with locked(STATE):
        had_it = fbcon.current() == fb
        CHOICE.write_text(panel.name)
        arrange()
        if panel.hides_console():
            (panel.sysfs / "hide_console").write_text("0")
            panel.wake()
        if had_it:
            shrink_font()


def turn_off(panel: Device | None) -> None:
    with locked(STATE):
        now = fbcon.current()
        # Taking it off one panel must not take it off another.
        if panel and now and now != panel.fb and any(other.fb == now for other in bound_panels()):
            return
        CHOICE.write_text(OFF)
        arrange()


def switch(args: argparse.Namespace) -> None:
    if args.state == OFF:
        turn_off(None if args.panel is None else find(args.panel))
    else:
        turn_on(find(args.panel))


def describe_for_udev(args: argparse.Namespace) -> None:
    with locked(STATE):
        for panel in bound_panels():
            if panel.name == args.device:
                print(seat.describe(panel, args.node, seat.read(CHOICE), STATE))
                # A panel that went and came back before we looked has lost the small font.
                is_new = args.node == panel.fb and os.environ.get("ACTION") == "add"
                if is_new and seat.read(HOLDER) == panel.name:
                    HOLDER.write_text(GONE)


def arrange_for_udev(args: argparse.Namespace) -> None:
    with locked(STATE):
        arrange()


def register(subparsers: argparse._SubParsersAction[argparse.ArgumentParser]) -> None:
    summary = "put the text console on a panel, or take it off"
    console = subparsers.add_parser("console", help=summary,
                                    description=f"{summary.capitalize()}, until the next boot.")
    console.add_argument("state", choices=("on", OFF))
    console.add_argument("panel", nargs="?", metavar="WHICH",
                         help="its label or bus device, if there are several")
    console.set_defaults(run=switch)

    udev = subparsers.add_parser("udev", description="For tinyoled's udev rules only.")
    steps = udev.add_subparsers(dest="step", required=True)
    describe = steps.add_parser("describe", help="print the properties of a panel's node")
    describe.add_argument("device")
    describe.add_argument("node")
    describe.set_defaults(run=describe_for_udev)
    permit = steps.add_parser("permit", help="give the group video a panel's settings")
    permit.add_argument("device")
    permit.set_defaults(run=lambda args: access.permit(find(args.device)))
    steps.add_parser("arrange", help="place the console and the cards").set_defaults(
        run=arrange_for_udev)
