# SPDX-License-Identifier: GPL-2.0-only
"""Decides which display has the console, and moves it there."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from ..errors import UserError
from ..host import files
from ..host.devices import Device, bound_panels
from . import fbcon, font, seat

CMDLINE = Path("/proc/cmdline")
STATE = Path("/run/tinyoled")
CHOICE = STATE / "choice"  # what the user last asked for: a panel's name, or OFF
HOLDER = STATE / "holder"  # the panel that had the console when we last looked, or GONE
# What the console had on the other screen, before it moved to a panel
SCREEN_FONT, SCREEN_ROTATION = STATE / "screen.psf", STATE / "screen-rotation"
PANEL_FONT = STATE / "panel.psf"
OFF, GONE = "off", "gone"


def mapped_at_boot() -> bool:
    return any(word.startswith("fbcon=") and "map:" in word
               for word in files.text(CMDLINE).split())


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
        PANEL_FONT.write_bytes(font.completed())
        fbcon.load_font(PANEL_FONT)
    else:
        fbcon.load_default_font()


def save_screen() -> None:
    SCREEN_ROTATION.write_text(fbcon.rotation())
    if fbcon.has_setfont():
        fbcon.save_font(SCREEN_FONT)


def restore_screen() -> None:
    if (rotation := files.text(SCREEN_ROTATION)) not in ("", fbcon.rotation()):
        fbcon.rotate(rotation)
    if SCREEN_FONT.exists():
        fbcon.load_font(SCREEN_FONT)
    SCREEN_ROTATION.unlink(missing_ok=True)
    SCREEN_FONT.unlink(missing_ok=True)


def give_to_panel(panel: Device, now: str | None, was_on_panel: bool) -> None:
    # Set the font only when the console arrives, so that later events keep the user's own.
    if panel.fb == now and files.text(HOLDER) == panel.name:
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
    panels, choice, holder = bound_panels(), files.text(CHOICE), files.text(HOLDER)
    seat.reseat(panels, choice, STATE)

    # The kernel also moves the console, so it may have left the recorded panel already.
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
    with files.locked(STATE):
        had_it = fbcon.current() == fb
        CHOICE.write_text(panel.name)
        arrange()
        if panel.hides_console():
            (panel.sysfs / "hide_console").write_text("0")
            panel.wake()
        if had_it:
            shrink_font()


def give_back(panel: Device) -> None:
    """For a panel that had the console before it was lent. Another may have taken it since."""
    with files.locked(STATE):
        give_to_panel(panel, fbcon.current(), was_on_panel=bool(files.text(HOLDER)))
        arrange()


def turn_off(panel: Device | None) -> None:
    with files.locked(STATE):
        now = fbcon.current()
        # Taking it off one panel must not take it off another.
        if panel and now and now != panel.fb and any(other.fb == now for other in bound_panels()):
            return
        CHOICE.write_text(OFF)
        arrange()


def describe(device: str, node: str, is_new: bool) -> str | None:
    """The udev properties of a panel's framebuffer or card. None if the panel has gone."""
    panel = next((panel for panel in bound_panels() if panel.name == device), None)
    # A panel that went and came back before we looked has lost the small font.
    if panel and is_new and node == panel.fb and files.text(HOLDER) == device:
        HOLDER.write_text(GONE)
    return seat.describe(panel, node, files.text(CHOICE), STATE) if panel else None
