# SPDX-License-Identifier: GPL-2.0-only
"""Our files on a Raspberry Pi's boot partition.

It is FAT, where dpkg cannot own files, so the overlays there are copies of those in /usr/share.
"""

from __future__ import annotations

import contextlib
import os
from pathlib import Path

from ..errors import UserError
from ..host import files
from . import boot_file
from .config_txt import Config

ORIGINALS = Path("/usr/share/tinyoled/overlays")


def add(config: Config) -> None:
    for original in sorted(ORIGINALS.glob("*.dtbo")):
        copies = overlay_paths(config, original.name)
        if not copies:
            raise UserError(f"overlay_prefix in {config.main.path} leads out of the boot partition")
        for copy in copies:
            if not copy.is_file() or copy.read_bytes() != original.read_bytes():
                files.replace({copy: original.read_bytes()})


def remove(config: Config) -> None:
    """Removes our files from every folder: prefixes change, and Ubuntu renames current/ to old/."""
    names = [original.name for original in ORIGINALS.glob("*.dtbo")]
    ours = [copy for name in names for copy in overlay_paths(config, name)]
    ours += [Path(f"{path}{boot_file.BACKUP_SUFFIX}") for path in config.files]
    for pattern in (*names, f"*{boot_file.BACKUP_SUFFIX}", f"*{files.DRAFT_SUFFIX}"):
        ours += config.folder.rglob(pattern)
    for path in ours:
        if path.is_file():
            path.unlink()
            with contextlib.suppress(OSError):  # unless we made it, it is not empty
                path.parent.rmdir()


def possible_values(config: Config, key: str, default: str) -> list[str]:
    """The values that a key may have: the last unfiltered one, and later ones under filters."""
    values = [default]
    for line in config.lines():
        name, equals, value = line.text.partition("=")
        if equals and name.strip().lower() == key and not line.dead:
            values = [*(values if line.filters else ()), value.strip()]
    return values


def overlay_paths(config: Config, name: str) -> list[Path]:
    """Each path on the boot partition from which some boot would load this overlay."""
    def under(prefix: str, name: str) -> Path:
        """A prefix need not end in a slash."""
        return Path(os.path.realpath(config.folder / f"{prefix}{name}".lstrip("/")))

    upstream = "1" in possible_values(config, "upstream_kernel", "0")
    # The firmware heeds os_prefix only where it finds a README. Else the overlays are shared.
    prefixes = [system + overlays if os.path.isfile(under(system + overlays, "README"))
                else overlays
                for system in possible_values(config, "os_prefix", "upstream/" if upstream else "")
                for overlays in possible_values(config, "overlay_prefix", "overlays/")]
    paths = [path for path in dict.fromkeys(under(prefix, name) for prefix in prefixes)
             if config.folder in path.parents]
    # No folder is made for a system that is not there, such as Ubuntu's next one.
    return [path for path in paths if os.path.isdir(path.parent)] or paths
