# SPDX-License-Identifier: GPL-2.0-only
"""Which other displays there are, and what udev is told about a panel beside them."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Sequence
from pathlib import Path

from ..host import files
from ..host.devices import Device, bound_panels

CLASSES = Path("/sys/class")
BUS_DEVICE = re.compile(r"\d+-[0-9a-f]{4}|spi\d+\.\d+")
# A character takes up to four bytes, and a file name up to 255.
LABEL_LETTERS = 63


def is_panel(node: Path) -> bool:
    return (node / "device/driver").resolve().name.startswith("tinyoled-")


def has_screen(card: Path) -> bool:
    for connector in card.glob(f"{card.name}-*"):
        status = files.text(connector / "status")
        # Composite video cannot sense a screen, so it counts while it is driven.
        driven = status == "unknown" and files.text(connector / "enabled") == "enabled"
        if (status == "connected" or driven) and "Writeback" not in connector.name:
            return True
    return False


def other_framebuffers() -> list[str]:
    """Other displays' framebuffers that have a screen, or no card to ask; lowest first."""
    def is_seen(fb: Path) -> bool:
        cards = list(fb.glob("device/drm/card*"))
        return not cards or any(map(has_screen, cards))

    names = [fb.name for fb in CLASSES.glob("graphics/fb[0-9]*")
             if not is_panel(fb) and is_seen(fb)]
    return sorted(names, key=lambda name: int(name[2:]))


def panels_are_alone() -> bool:
    cards = (card for card in CLASSES.glob("drm/card*") if "-" not in card.name)
    return not other_framebuffers() and not any(
        has_screen(card) for card in cards if not is_panel(card))


def is_primary(panel: Device) -> bool:
    return panel.role == "primary"


def is_dedicated(panel: Device) -> bool:
    return panel.role == "dedicated"


def folder_name(label: str) -> str:
    """A label as one harmless part of a path, or nothing if it would take a bus device's name."""
    name = re.sub(r"^[.-]|[^\w.+-]", "_", label[:LABEL_LETTERS])
    is_taken = BUS_DEVICE.fullmatch(name) or name in (panel.name for panel in bound_panels())
    return "" if is_taken else name


def desktop_flag(panel: Device, choice: str) -> str:
    by_itself = is_primary(panel) or not is_dedicated(panel) and panels_are_alone()
    return str(int(choice == panel.name or by_itself))


def describe(panel: Device, node: str, choice: str, state: Path) -> str:
    """The properties that the rules import for a panel's framebuffer or card."""
    properties = f"TINYOLED_LABEL={folder_name(panel.label or '')}"
    if node == panel.card:
        flag = desktop_flag(panel, choice)
        (state / f"desktop-{panel.name}").write_text(flag)
        properties += f"\nTINYOLED_DESKTOP={flag}"
    return properties


def reseat(panels: Sequence[Device], choice: str, state: Path) -> None:
    """Has udev look again at each card whose seat is out of date."""
    for panel in panels:
        told = files.text(state / f"desktop-{panel.name}")
        if panel.card and told != desktop_flag(panel, choice):
            with contextlib.suppress(FileNotFoundError):
                (CLASSES / "drm" / panel.card / "uevent").write_text("change")
