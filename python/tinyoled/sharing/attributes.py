# SPDX-License-Identifier: GPL-2.0-only
"""All of a running panel's writable attributes, from the table of settings."""

from __future__ import annotations

from collections.abc import Mapping

from ..catalog.settings import SETTINGS
from ..host.devices import Device
from . import live


def attribute_of(name: str) -> str:
    return SETTINGS[name].attribute.rpartition("/")[2] if name in SETTINGS else ""


# What the group video may write. hide_console is last: it is the sign that the rest are ready.
ATTRIBUTES = ("off", *dict.fromkeys(filter(None, map(attribute_of, SETTINGS))), "bl_power",
              "hide_console")


def snapshot(panel: Device) -> dict[str, str]:
    return {name: value for name in ATTRIBUTES if (value := live.read(panel, name))}


def restore(panel: Device, attributes: Mapping[str, str]) -> None:
    for name, value in attributes.items():
        if live.read(panel, name) not in (value, ""):
            live.write(panel, name, value)
