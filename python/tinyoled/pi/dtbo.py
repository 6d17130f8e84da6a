# SPDX-License-Identifier: GPL-2.0-only
"""What a compiled overlay takes, read with dtc, in the words of stock_table.py."""

from __future__ import annotations

import posixpath
import re
import subprocess
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path

from ..catalog.values import firmware_number

GPIO_LABELS = ("gpio", "rp1_gpio")
BUS_LABELS = {"i2c": "i2c1", "i2c_arm": "i2c1", "i2c_vc": "i2c0", "i2c0if": "i2c0", "spi": "spi0",
              "i2s_clk_producer": "i2s", "i2s_clk_consumer": "i2s"}
LARGEST, TIMEOUT_S = 1 << 20, 5

Nodes = dict[str, dict[str, str]]  # each node's properties as dtc prints them, by path


def output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True, errors="replace",
                          timeout=TIMEOUT_S).stdout


def nodes_of(path: Path) -> Nodes:
    nodes: Nodes = {}
    here = "/"
    for line in map(str.strip, output("dtc", "-q", "-I", "dtb", "-O", "dts", path).splitlines()):
        if line.endswith(" {"):
            here = posixpath.join(here, line.split()[-2])
            nodes[here] = {}
        elif line == "};":
            here = posixpath.dirname(here)
        elif nodes and line:
            name, _, value = line.rstrip(";").partition(" = ")
            nodes[here][name] = value
    return nodes


def cells(value: str) -> list[int]:
    return [int(cell, 16) for cell in re.findall(r"0x\w+", value)] if value[:1] == "<" else []


def override(nodes: Nodes, path: Path, settings: Mapping[str, str]) -> None:
    """Applies the parameters that set a number, so that a pin which is moved counts where it is."""
    for name, text in settings.items():
        if name not in nodes.get("/__overrides__", {}) or (number := firmware_number(text)) is None:
            continue
        data = bytes(map(int, output("fdtget", "-tbu", path, "/__overrides__", name).split()))
        for handle, target, offset in re.findall(rb"(?s)(\0...)([\w,#-]+):(\d+)\0", data):
            for node in nodes.values():
                values, index = cells(node.get(target.decode(), "")), int(offset) // 4
                if cells(node.get("phandle", "")) == [int.from_bytes(handle, "big")] \
                        and index < len(values):
                    values[index] = number
                    node[target.decode()] = f"<{' '.join(map(hex, values))}>"


def is_used(nodes: Nodes, path: str) -> bool:
    return "/__overlay__" in path and not any(
        f"{path}/".startswith(f"{above}/") and node.get("status") == '"disabled"'
        for above, node in nodes.items())


def target_words(nodes: Nodes, label: str, top: str) -> Iterator[str]:
    """For a fragment that is laid over the base tree's node with this label."""
    label = BUS_LABELS.get(label, label)
    if not is_used(nodes, top) or top not in nodes:
        return
    # Cameras and HDMI turn on other I2C buses, and not on the header's pins.
    if re.fullmatch(r"i2s|i2c1|spi\d", label):
        yield label
    if label in ("spidev0", "spidev1") and "compatible" in nodes[top]:
        yield f"spi0-{label[-1]}"
    for path, node in nodes.items():
        if posixpath.dirname(path) != top or not is_used(nodes, path):
            continue
        for reg in cells(node.get("reg", ""))[:1]:
            if re.fullmatch(r"spi\d", label) and "compatible" in node:
                yield f"{label}-{reg}"
            elif re.fullmatch(r"i2c\d", label):
                yield f"{label}@{reg}"
        if label in GPIO_LABELS and not re.match(r"(spi|i2c)\d", posixpath.basename(path)):
            yield from map(str, cells(node.get("brcm,pins", "")))
            yield from map(str, cells(node.get("gpios", ""))[::2] if "gpio-hog" in node else ())
            yield from re.findall(r"gpio(\d+)", node.get("pins", ""))


def words_in(nodes: Nodes) -> Iterator[str]:
    for label, uses in nodes.get("/__fixups__", {}).items():
        # dtc parts the strings of a list with commas, or with \0.
        for path, name, offset in re.findall(r'(/[^:"]*):([^:"]+):(\d+)', uses):
            node = nodes.get(path, {})
            if name == "target":
                yield from target_words(nodes, label, f"{path}/__overlay__")
            elif label not in GPIO_LABELS or name == "cs-gpios" or not is_used(nodes, path):
                continue
            elif name == "interrupt-parent":
                yield from map(str, cells(node.get("interrupts", ""))[:1])
            else:
                yield from map(str, cells(node.get(name, ""))[int(offset) // 4 + 1:][:1])


def words(path: Path, settings: Mapping[str, str]) -> list[str]:
    """Has i2c1@60 for an address. A file that cannot be read takes nothing."""
    if not path.is_file():
        return []
    try:
        if path.stat().st_size > LARGEST:
            raise OSError
        nodes = nodes_of(path)
        override(nodes, path, settings)
    except (OSError, subprocess.SubprocessError):
        warnings.warn(f"dtc cannot read {path}, so its pins are not checked")
        return []
    return list(words_in(nodes))
