# SPDX-License-Identifier: GPL-2.0-only
"""The lists that follow from the table of settings. Each function gives the lines of one."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator

from tinyoled.catalog.settings import SETTINGS, Setting, property_of
from tinyoled.catalog.values import (GRAY_STEPS, WIDEST_GRAY, Between, OneOf, flag, gray_table,
                                     register)

from .driver import Chip
from .text import table

DEMO = ("dither", "invert", "console_shades", "rotate", "threshold", "gray_table")
# The live settings that are one number each, which the driver keeps in an array.
IN_ARRAY = {name: setting for name, setting in SETTINGS.items()
            if setting.attribute and name not in ("gray_table", "no_scroll")}
IN_SYSFS = [name for name, setting in IN_ARRAY.items() if setting.attribute == name]


def kind_of(setting: Setting) -> tuple[str, str, list[str]]:
    """Its values for the manual, the suffix of its overlay parameter, and its binding's rules."""
    check, ref = setting.check, "$ref: /schemas/types.yaml#/definitions/"
    if isinstance(check, Between):
        return f"{check.lowest} to {check.highest}", ":0", [
            f"{ref}uint32", f"minimum: {check.lowest}", f"maximum: {check.highest}"]
    if isinstance(check, OneOf):
        words = ", ".join(check.choices)
        if check.choices[0].isdigit():
            return words, ":0", [f"{ref}uint32", f"enum: [ {words} ]"]
        return words, "", [f"{ref}string", "enum:", *(f"  - {word}" for word in check.choices)]
    others: dict[object, tuple[str, str, list[str]]] = {
        flag: ("Flag", "?", ["type: boolean"]),
        register: ("0x00 to 0xff", ":0", [f"{ref}uint32", "maximum: 255"]),
        gray_table: (f"{GRAY_STEPS} rising values, up to {WIDEST_GRAY}", "[", [
            f"{ref}uint8-array", f"minItems: {GRAY_STEPS}", f"maxItems: {GRAY_STEPS}", "items:",
            f"  maximum: {WIDEST_GRAY}"]),
    }
    return others[check]


def binding(chips: list[Chip]) -> Iterator[str]:
    """The binding allows what the largest chip does, and the driver checks the rest."""
    rows = max(chip.height for chip in chips)
    largest = {
        "width": Between(1, max(chip.width for chip in chips)),
        "height": Between(1, rows),
        "first_column": Between(0, max(chip.width // chip.cell_width for chip in chips) - 1),
        "row_offset": Between(0, rows - 1)}
    for name, setting in SETTINGS.items():
        rules = kind_of(setting._replace(check=largest.get(name, setting.check)))[2]
        if name == "rotate" or name.endswith(("_sec", "_ms")):
            del rules[0]  # dt-schema knows the type of a rotation, and of a name with a unit
        text = re.sub(r"\[(.*?)\]\(.*?\)", r"\1", setting.does).replace("`", "")
        if isinstance(setting.default, int):
            rules.append(f"default: {setting.default}")
        elif setting.default:
            text += f". Default: {setting.default}"
        yield f"\n  {property_of(name)}:"
        yield from (f"    {rule}" for rule in [*rules, "description: >"] if rule != "minimum: 0")
        yield textwrap.indent(textwrap.fill(f"{text}.", 74, break_on_hyphens=False), " " * 6)


def overlay_parameters() -> Iterator[str]:
    return (f'\t\t{name} = <&panel>, "{property_of(name)}{kind_of(setting)[1]}";'
            for name, setting in SETTINGS.items())


def manual_table(settings: dict[str, Setting]) -> Iterator[str]:
    def row(name: str, setting: Setting) -> list[str]:
        live = {"": "No", name: "Yes"}.get(setting.attribute, f"As `{setting.attribute}`")
        usual = "Off" if setting.check is flag else "The panel's"
        return [f"`{property_of(name)}`", f"`{name}`", live,
                "By chip" if setting.by_chip else kind_of(setting)[0],
                usual if setting.default is None else str(setting.default), setting.does]

    return table(["Property", "Parameter", "Live", "Values", "Default", "Does"],
                 [row(*item) for item in settings.items()])


def demo_checks() -> Iterator[str]:
    """For each setting that the demo can show: a regular expression, and words for the user."""
    for name in DEMO:
        check, pattern, usage = SETTINGS[name].check, "", ""
        if isinstance(check, Between):
            pattern = f"=($(seq -s '|' {check.lowest} {check.highest}))"
            usage = f"={check.lowest}..{check.highest}"
        elif isinstance(check, OneOf):
            pattern, usage = f"=({'|'.join(check.choices)})", f"={'|'.join(check.choices)}"
        elif check is gray_table:
            pattern, usage = f"=[0-9A-Fa-f]{{{2 * GRAY_STEPS}}}", f"=({2 * GRAY_STEPS} hex digits)"
        yield f'allow "{name}{pattern}" "{name}{usage}"'


def driver_enum() -> Iterator[str]:
    return (f"\tTINYOLED_{name.upper()}," for name in IN_ARRAY)


def driver_table() -> Iterator[str]:
    for name, (check, _, default, *_) in IN_ARRAY.items():
        lowest, highest = (check.lowest, check.highest) if isinstance(check, Between) else (0, 1)
        yield (f'\t[TINYOLED_{name.upper()}] = {{ "{property_of(name)}", {lowest}, {highest}, '
               f"{default if isinstance(default, int) else 0} }},")


def driver_limits() -> Iterator[str]:
    """For the numbers that are not live, and whose range is the same on every chip."""
    for name, (check, _, default, attribute, by_chip) in SETTINGS.items():
        if isinstance(check, Between) and not attribute and not by_chip:
            limits = {"MIN": check.lowest, "MAX": check.highest, "DEFAULT": default}
            yield from (f"#define {kind}_{name.upper()}\t{value}"
                        for kind, value in limits.items() if isinstance(value, int))


def sysfs_attributes() -> Iterator[str]:
    return (f"static TINYOLED_ATTR({name}, TINYOLED_{name.upper()});" for name in IN_SYSFS)


def sysfs_group() -> Iterator[str]:
    return (f"\t&attr_{name}.attribute.attr," for name in IN_SYSFS)
