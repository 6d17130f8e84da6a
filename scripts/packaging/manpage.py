#!/usr/bin/python3 -B
# SPDX-License-Identifier: GPL-2.0-only
"""Prints tinyoled(8), from the commands' help and the table of settings.

argparse-manpage would be one more package on every Pi, and cannot add the settings.
"""

import os
import re
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "python"))
from tinyoled.catalog.settings import SETTINGS  # noqa: E402
from tinyoled.cli import main  # noqa: E402

FILES = {
    "/boot/firmware/config.txt": "The Pi's boot configuration; on older images, /boot/config.txt.",
    "config.txt.tinyoled-backup": "That file as it was before the latest change.",
    "/etc/tinyoled/panels": "Panels that have no device tree, such as those on USB adapters.",
    "/etc/default/tinyoled-dashboard": "The settings of the service tinyoled-dashboard.",
    "/dev/tinyoled/NAME/fb, /dev/tinyoled/NAME/card": "A panel's nodes, by its device or label.",
    "/var/lib/tinyoled/skipped-KERNEL.log": "The failed build for a kernel that was skipped.",
}


def roff(text: str) -> str:
    text = re.sub(r"\[(.*?)\]\(.*?\)", r"\1", text).replace("\\", r"\e").replace("`", "")
    text = re.sub(r"[^\0-\x7f]", lambda letter: rf"\[u{ord(letter[0]):04X}]", text)
    return re.sub(r"(?m)^(?=[.'])", r"\\&", text.replace("-", r"\-"))


def section(title: str, entries: dict[str, str]) -> None:
    print(f".SH {title}")
    for name, text in entries.items():
        print(f".TP\n.B {roff(name)}", roff(text).replace(". ", ".\n"), sep="\n")


if __name__ == "__main__":
    os.environ["COLUMNS"] = "78"
    print(".TH TINYOLED 8 2026-12-24\n.SH NAME\ntinyoled \\- set up and draw on small OLED panels")
    print(".SH COMMANDS")
    for command in filter(main.COMMANDS.get, main.COMMANDS):
        print(f".SS {command}\n.nf\n{roff(main.command_parser(command).format_help())}.fi")
    section("SETTINGS", {name: f"{setting.does}.{' Live.' * bool(setting.attribute)}"
                         for name, setting in SETTINGS.items()})
    section("FILES", FILES)
    section("EXIT STATUS", {"0": "Success.", "1": "A failure, or a problem that status found.",
                            "2": "A mistake in the command line."})
