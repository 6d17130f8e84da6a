# SPDX-License-Identifier: GPL-2.0-only
"""A set-up's settings as the properties of the binding, in each form that they are needed in."""

from __future__ import annotations

from typing import Union

from ..host.tree import VENDOR
from . import values
from .settings import SETTINGS, property_of
from .setups import ROLES, Setup

Value = Union[None, int, bytes, str]  # None is a flag's


def value_of(name: str, text: str) -> Value:
    if SETTINGS[name].check is values.flag:
        return None
    if SETTINGS[name].check is values.gray_table:
        return bytes.fromhex(text)
    number = values.number(text)
    return text if number is None else number


def of(setup: Setup) -> dict[str, Value]:
    """All but the wiring."""
    found: dict[str, Value] = {"label": setup.label} if setup.label else {}
    for name, text in setup.settings.items():
        if name in ROLES:
            found[f"{VENDOR}{name}"] = None
        elif name in SETTINGS:
            found[property_of(name)] = value_of(name, text)
    return found


def for_driver(name: str, value: Value) -> str:
    """For new_properties, which needs no bytes: no chip with a gray table has I2C."""
    return name if value is None else f"{name}={value!s}"


def for_dtc(name: str, value: Value) -> str:
    """The strings are a checked label or a word from a list, so none needs escapes."""
    if isinstance(value, bytes):
        return f"{name} = [{value.hex(' ')}];"
    if isinstance(value, int):
        return f"{name} = <{value}>;"
    return f"{name};" if value is None else f'{name} = "{value}";'


def as_in_sysfs(value: Value) -> bytes:
    """As a device tree's file would hold it."""
    if isinstance(value, int):
        return value.to_bytes(4, "big")
    return f"{value}\0".encode() if isinstance(value, str) else value or b""
