# SPDX-License-Identifier: GPL-2.0-only
"""Changes live settings, given as the overlays' NAME=VALUE words."""

from __future__ import annotations

from collections.abc import Sequence

from ..catalog import setups, values
from ..catalog.settings import SETTINGS
from ..errors import UserError
from ..host.devices import Device
from . import live
from .attributes import attribute_of


def is_live(panel: Device, word: str) -> bool:
    name, _, text = word.partition("=")
    attribute = attribute_of(name)
    return bool(attribute and live.path(panel, attribute).exists()
                and (text or SETTINGS[name].check is values.flag))


def in_sysfs(panel: Device, word: str) -> tuple[str, str]:
    """The attribute, and what to write to it."""
    name, _, text = word.partition("=")
    setups.check_known(panel.bus, name)
    if not (attribute := attribute_of(name)):
        raise UserError(f"{name} cannot change while the panel runs: add --save, and reboot")
    if not live.path(panel, attribute).exists():
        raise UserError(f"{panel.model} has no setting {name}")
    if SETTINGS[name].check is values.flag:
        is_on = not setups.is_removal(word, values.flag)
        if is_on:
            setups.checked_words(panel.bus, [word])
        return attribute, str(int(is_on != name.startswith("no_")))
    value = setups.checked_words(panel.bus, [word])[name]
    return attribute, " ".join(map(str, bytes.fromhex(value))) if name == "gray_table" else value


def apply(panel: Device, words: Sequence[str]) -> None:
    """Checks all of them before it changes any."""
    for attribute, value in [in_sysfs(panel, word) for word in words]:
        live.write(panel, attribute, value)
