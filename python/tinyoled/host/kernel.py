# SPDX-License-Identifier: GPL-2.0-only
"""The driver's modules in the running kernel: whether they are built and loaded, and their log."""

from __future__ import annotations

import contextlib
import os
import re
import subprocess
from pathlib import Path

from ..errors import Problem
from . import devices, files, initramfs

RECORDS = Path("/var/lib/tinyoled")
PROBE_ERROR = "error "  # as dev_err_probe() begins
MODPROBE = "/sbin/modprobe"  # udev gives no PATH
UNPACKERS = {".xz": "xz", ".gz": "gzip", ".zst": "zstd"}


def log(device: str) -> list[str]:
    """What our modules logged about a device. Empty if the log is for root only."""
    records = []
    with contextlib.suppress(OSError):
        log = os.open(files.DEV / "kmsg", os.O_RDONLY | os.O_NONBLOCK)
        try:
            while record := os.read(log, 8192):
                records.append(record.decode(errors="replace"))
        finally:
            os.close(log)
    return re.findall(rf";tinyoled-\w+ {re.escape(device)}: (.*)", "".join(records))


def is_loaded(bus: str) -> bool:
    return (files.SYS / f"bus/{devices.BUSES[bus]}/drivers/tinyoled-{bus}").exists()


def skipped_kernel(release: str) -> Problem | None:
    """The installer and the kernel's hook begin a failed build's log with the cause and cure."""
    log = RECORDS / f"skipped-{release}.log"
    with contextlib.suppress(OSError, ValueError):  # a full disk may have cut it short
        cause, cure, *_ = log.read_text(errors="replace").splitlines()
        return Problem(f"{cause} The log is {log}.", cure)
    return None


def missing_module() -> Problem | None:
    release = os.uname().release
    if any(map(is_loaded, devices.BUSES)) or "tinyoled" in installed_modules():
        return None
    if not (files.MODULES / release).exists():
        return Problem(f"The running kernel, {release}, is no longer installed.",
                       "Reboot into the new one.")
    if (files.MODULES / release / "build").exists():
        cure = "Run scripts/install again or reinstall the package"
    elif release.endswith("+"):
        cure = "A kernel from rpi-update has no headers: go back to the packaged one"
    else:
        cure = f"Install its headers (`sudo apt install linux-headers-{release}`)"
    return skipped_kernel(release) or Problem(
        f"The module is not built for this kernel, {release}.", f"{cure}, and reboot.")


def boot_time() -> int:
    found = re.search(r"^btime (\d+)", files.text(files.PROC / "stat"), re.M)
    return int(found[1]) if found else 0


def modprobe(name: str) -> str | None:
    """Loads a module. Returns the error message, or None on success."""
    try:
        done = subprocess.run([MODPROBE, name], capture_output=True, text=True)
    except OSError as error:
        return f"{MODPROBE}: {error.strerror}"
    return " ".join(done.stderr.split()) if done.returncode else None


def installed_modules() -> dict[str, Path]:
    """What modprobe would load for the running kernel, by the names in /sys/module."""
    folder = files.MODULES / os.uname().release
    index = files.text(folder / "modules.dep")
    return {name.replace("-", "_"): folder / path for path, name in
            re.findall(r"^((?:[^:\n]*/)?(tinyoled(?:-\w+)?)\.ko[.a-z]*):", index, re.M)}


def contents(module: Path) -> bytes:
    if module.suffix not in UNPACKERS:
        return module.read_bytes()
    return subprocess.run([UNPACKERS[module.suffix], "-dc", module], check=True,
                          capture_output=True).stdout


def differs(name: str, module: Path) -> bool:
    """Whether the loaded module's build ID (Debian has no srcversion) is known to differ."""
    with contextlib.suppress(OSError, subprocess.CalledProcessError):
        note = (files.SYS / "module" / name / "notes/.note.gnu.build-id").read_bytes()
        return note not in contents(module)
    return False


def stale_driver() -> list[Problem]:
    if not any(differs(name, module) for name, module in installed_modules().items()):
        return []
    return [Problem("The running driver is not the installed one.",
                    "Reboot. If this persists, the initramfs holds an old copy: run "
                    f"`{initramfs.renewal(os.uname().release)}` as root, and reboot again.")]
