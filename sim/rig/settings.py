# SPDX-License-Identifier: GPL-2.0-only
"""Gives a panel's node the settings of Documentation/user/settings.md."""

import re
from dataclasses import replace

from tinyoled.catalog.settings import property_of

from .board import Glass, SimPanel

Value = bool | int | bytes | str


def parse_settings(text: str) -> dict[str, Value]:
    """From parameters as a line of config.txt has them: "dither,rotate=90"."""
    settings: dict[str, Value] = {}
    for word in filter(None, text.split(",")):
        parameter, _, value = word.partition("=")
        if parameter == "gray_table":
            settings[parameter] = bytes.fromhex(value)
        else:
            settings[parameter] = int(value, 0) if value[:1].isdigit() else value or True
    return settings


def configured(panel: SimPanel, **settings: Value) -> SimPanel:
    """Settings go by their overlay parameters' names. A flag is True, and a table is bytes."""
    source, tags = panel.properties, [panel.tag] if panel.tag else []
    for parameter, value in settings.items():
        name = property_of(parameter)
        if value is True:
            source += f"{name};"
            tags.append(parameter)
        elif isinstance(value, bytes):
            source += f"{name} = [{value.hex()}];"
            tags.append(f"{parameter}_{value.hex()}")
        elif isinstance(value, str):
            source += f'{name} = "{value}";'
            tags.append(f"{parameter}_{value}")
        else:
            source += f"{name} = <{value}>;"
            tags.append(f"{parameter}_{value}")
    return replace(panel, properties=source, tag="-".join(tags))


def rotation(panel: SimPanel) -> int:
    given = re.search(r"\brotation = <(\d+)>", panel.properties)
    return int(given[1]) if given else 0


def fbdev_bpp(panel: SimPanel) -> int:
    given = re.search(r"\btinyoled,fbdev-bpp = <(\d+)>", panel.properties)
    return int(given[1]) if given else 16 if panel.glass.is_rgb else 32


def screen(panel: SimPanel) -> Glass:
    """The glass as clients see it."""
    glass = panel.glass
    on_its_side = rotation(panel) in (90, 270)
    return replace(glass, width=glass.height, height=glass.width) if on_its_side else glass
