# SPDX-License-Identifier: GPL-2.0-only
"""Renews each initramfs that holds the driver, which dkms does not do."""

from __future__ import annotations

import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

from ..errors import UserError
from . import files

BOOT = Path("/boot")
HOOKS = Path("/etc/initramfs/post-update.d")
LISTERS = ("lsinitramfs", "lsinitrd")  # of initramfs-tools, and of dracut


def tool(name: str) -> str | None:
    """Finds a program on PATH or in /usr/sbin, which a user's PATH lacks."""
    return shutil.which(name, path=os.pathsep.join([*os.get_exec_path(), "/usr/sbin"]))


def image_of(kernel: str) -> Path:
    return BOOT / f"initrd.img-{kernel}"


def holds_driver(image: Path) -> bool:
    lister = next(filter(None, map(tool, LISTERS)), None)
    if not lister or not image.is_file():
        return False
    listing = subprocess.run([lister, image], stdin=subprocess.DEVNULL, capture_output=True).stdout
    return bool(re.search(rb"/tinyoled\.ko(\.\w+)?$", listing, re.M))


def renewal(kernel: str) -> str:
    """A command for the shell. The hooks copy the image to a Pi's boot partition."""
    if tool("update-initramfs") or not tool("dracut"):
        return shlex.join(["update-initramfs", "-u", "-k", kernel])
    image = str(image_of(kernel))
    command = shlex.join(["dracut", "--quiet", "--force", image, kernel])
    hooks = shlex.join(["run-parts", f"--arg={kernel}", f"--arg={image}", str(HOOKS)])
    return f"{command} && {hooks}" if HOOKS.is_dir() else command


def renew() -> None:
    failed = []
    for kernel in sorted(folder.name for folder in files.MODULES.glob("*")):
        if holds_driver(image_of(kernel)):
            print(f"==> Renewing {image_of(kernel)}, which holds the driver", flush=True)
            if subprocess.call(renewal(kernel), shell=True, stdin=subprocess.DEVNULL):
                failed.append(renewal(kernel))
    if failed:
        raise UserError("the initramfs still has the old driver. Fix the errors above, "
                        f"and run as root: {'; '.join(failed)}")
