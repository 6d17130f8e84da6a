# SPDX-License-Identifier: GPL-2.0-only
"""Reads the running device tree, and finds its nodes by path, label, alias or device."""

from __future__ import annotations

from pathlib import Path

from . import files
from .files import strings

VENDOR = "tinyoled,"


def root() -> Path:
    return (files.SYS / "firmware/devicetree/base").resolve()


def is_enabled(node: Path) -> bool:
    return strings(node / "status") in ([], ["okay"], ["ok"])


def cells(path: Path) -> list[int]:
    data = path.read_bytes() if path.is_file() else b""
    return [int.from_bytes(data[at:at + 4], "big") for at in range(0, len(data), 4)]


def panel_nodes() -> list[Path]:
    nodes = (path.parent for path in sorted(root().rglob("compatible")))
    return [node for node in nodes if model_of(node) and is_enabled(node)]


def of_sysfs(sysfs: Path) -> Path:
    """The node of a device. It need not exist."""
    return (sysfs / "of_node").resolve()


def exists() -> bool:
    return (root() / "compatible").exists()


def is_pi() -> bool:
    return any(name.startswith("raspberrypi,") for name in strings(root() / "compatible"))


def is_upstream_pi() -> bool:
    """Our overlays name buses by aliases, which only the trees of the Pi's own kernel have."""
    return is_pi() and not any((root() / "aliases").glob("spi[0-9]*"))


def path_of(node: Path) -> str:
    return "/" + "/".join(node.relative_to(root()).parts)


def at(path: str) -> Path | None:
    node = (root() / path.lstrip("/")).resolve()
    return node if root() in node.parents and node.is_dir() else None


def named_in(table: str, name: str) -> Path | None:
    paths = strings(root() / table / name) if "/" not in name else []
    return at(paths[0]) if paths else None


def labelled(name: str) -> Path | None:
    return named_in("__symbols__", name)


def labels() -> dict[str, Path]:
    found = {path.name: labelled(path.name) for path in sorted(root().glob("__symbols__/*"))}
    return {label: node for label, node in found.items() if node}


def label_of(node: Path) -> str | None:
    return next((label for label, other in labels().items() if other == node), None)


def of_device(name: str) -> Path | None:
    """The node of a running i2c-1, spi0 or gpiochip0."""
    for folder in ("bus/i2c/devices", "class/spi_master", "bus/gpio/devices"):
        link = files.SYS / folder / name / "of_node"
        if "/" not in name and link.exists():
            return link.resolve()
    return None


def find(name: str) -> Path | None:
    """By its path, label or alias, or by the kernel's name for its device."""
    if name.startswith("/"):
        return at(name)
    return labelled(name) or named_in("aliases", name) or of_device(name)


def model_of(node: Path) -> str | None:
    """The panel that a device-tree node names, if it is one of ours."""
    return next((name[len(VENDOR):] for name in strings(node / "compatible")
                 if name.startswith(VENDOR)), None)


def node_at(path: str) -> Path | None:
    """As an overlay finds a node: the path may begin with an alias."""
    alias, _, rest = path.partition("/")
    start = named_in("aliases", alias) if alias else root()
    return start / rest if start and (start / rest).is_dir() else None


def i2c_nodes() -> dict[int, Path]:
    links = files.SYS.glob("bus/i2c/devices/i2c-[0-9]*/of_node")
    return {int(link.parent.name[len("i2c-"):]): link.resolve() for link in links}


def i2c_number(path: str) -> int | None:
    node = node_at(path)
    return next((number for number, other in i2c_nodes().items() if other == node), None)


def i2c_path(number: int) -> str | None:
    """The path of a running bus, from an alias where possible, as that is the same on every Pi."""
    node = i2c_nodes().get(number)
    if not node:
        return None
    aliases = {node_at(path.name): path.name for path in root().glob("aliases/i2c[0-9]*")}
    for above in (node, *node.parents):
        if above in aliases:
            return "/".join((aliases[above], *node.relative_to(above).parts))
    return path_of(node)
