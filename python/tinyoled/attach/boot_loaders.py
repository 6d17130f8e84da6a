# SPDX-License-Identifier: GPL-2.0-only
"""Where an overlay goes on this system."""

from __future__ import annotations

import shlex
from pathlib import Path

from ..host import tree
from ..pi import boot_file

ROOT = Path("/")
DEBIANS_ADDITIONS = "/etc/default/raspi-firmware-custom"


def has(path: str) -> bool:
    return (ROOT / path.lstrip("/")).is_file()


def steps(file: Path) -> list[str]:
    """The instructions for installing an overlay. Shell commands are indented."""
    def copy(folder: str) -> str:
        return f"    sudo install -D -m 644 -t {folder} {shlex.quote(str(file))}"

    if tree.is_pi() and (config := boot_file.locate(None)):
        overlays, line = copy(f"{config.parent}/overlays"), f"dtoverlay={file.stem}"
        if boot_file.is_rewritten(config):
            return [overlays, f"    echo {line} | sudo tee -a {DEBIANS_ADDITIONS}",
                    "    sudo update-initramfs -u",
                    f"The last command makes raspi-firmware rewrite {config} with that line."]
        return [overlays, f"Add the line {line} to {config}."]
    if has("/boot/armbianEnv.txt"):
        return [copy("/boot/overlay-user"), f"Add {file.stem} to user_overlays= in "
                "/boot/armbianEnv.txt, with a space between names."]
    # U-Boot's paths are relative to the partition, which u-boot-menu's default ignores.
    seen = "/dtbo" if (ROOT / "boot").is_mount() else "/boot/dtbo"
    if has("/usr/sbin/u-boot-update"):
        return [copy("/boot/dtbo"),
                f"In /etc/default/u-boot, have U_BOOT_FDT_OVERLAYS_DIR={seen}. If "
                f"U_BOOT_FDT_OVERLAYS is set, add {file.name} to it.", "    sudo u-boot-update"]
    if has("/boot/extlinux/extlinux.conf"):
        return [copy("/boot/dtbo"), "In /boot/extlinux/extlinux.conf, give the kernel's entry the "
                f"line `fdtoverlays {seen}/{file.name}`, or add that path to the one it has."]
    return ["This system's boot loader is not one that tinyoled knows. Have it apply the overlay, "
            "or merge that into the device tree that it loads:",
            f"    fdtoverlay -i BOARD.dtb -o NEW.dtb {shlex.quote(str(file))}"]
