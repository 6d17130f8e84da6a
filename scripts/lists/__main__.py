# SPDX-License-Identifier: GPL-2.0-only
"""Renews every list of panels and of settings, in the checkout that is the working directory.

A list is the lines between two comments in its file: "Begin NAME" and "End NAME".
The copies of the version are renewed too.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Iterable
from pathlib import Path

from tinyoled import __version__
from tinyoled.catalog.settings import CARE, OVERRIDES, PICTURE

from . import driver, models, panels, settings
from .compiler import SourceError

# Files that cannot ask Python for the version, and what comes before it in each.
VERSIONED = {"dkms.conf": 'PACKAGE_VERSION="', "debian/changelog": "tinyoled (",
             "drivers/tinyoled/version.h": '#define TINYOLED_VERSION "'}


def with_version(path: Path, before: str) -> str:
    text, count = re.subn(rf'(?<={re.escape(before)})[^")\n]*', __version__,
                          path.read_text(encoding="utf-8"), count=1)
    if not count:
        raise SourceError(f"{path}: this needs a version, after {before}")
    return text


def renewed(path: Path, lists: dict[str, Iterable[str]]) -> str:
    text = path.read_text(encoding="utf-8")
    for name, lines in lists.items():
        old = re.search(rf"Begin {name}, which `make lists` writes\..*\n((?s:.*?))^.*End {name}\.",
                        text, re.M)
        if not old:
            raise SourceError(f'{path}: this needs the comments "Begin {name}, which `make lists`'
                              f' writes." and "End {name}."')
        text = text[:old.start(1)] + "".join(f"{line}\n" for line in lines) + text[old.end(1):]
    return text


def main() -> None:
    glasses = models.read_glasses()
    found = driver.read_panels(glasses)
    files: dict[str, dict[str, Iterable[str]]] = {
        str(driver.ID_TABLE): {"the ids": panels.id_table(found)},
        "dts-overlays/tinyoled-common.dtsi": {"the panels": panels.overlay_parameters(found),
                                              "the settings": settings.overlay_parameters()},
        "Documentation/devicetree/bindings/display/tinyoled,panel.yaml": {
            "the compatibles": panels.compatibles(found),
            "the settings": settings.binding(panels.chips_of(found)),
            "the buses' rules": panels.bus_rules(found)},
        "python/tinyoled/catalog/panels.py": {"the tables": panels.command_tables(found)},
        "Documentation/user/panels.md": {"the table": panels.manual_table(found)},
        "sim/rig/glass.py": {"the table": models.rig_table(glasses)},
        "Documentation/developer/chip-models.md": {"the table": models.manual_table(glasses)},
        "Documentation/user/settings.md": {"the picture": settings.manual_table(PICTURE),
                                           "the care": settings.manual_table(CARE),
                                           "the overrides": settings.manual_table(OVERRIDES)},
        "drivers/tinyoled/core/core.h": {"the settings": settings.driver_enum()},
        "drivers/tinyoled/core/config.c": {"the limits": settings.driver_limits(),
                                           "the settings": settings.driver_table()},
        "drivers/tinyoled/drm/sysfs.c": {"the attributes": settings.sysfs_attributes(),
                                         "the group": settings.sysfs_group()},
        "sim/demo": {"the settings": settings.demo_checks()},
    }
    # Every text is made before any is written, so that an error changes nothing.
    texts = {Path(name): renewed(Path(name), lists) for name, lists in files.items()}
    texts |= {Path(name): with_version(Path(name), before) for name, before in VERSIONED.items()}
    for path, text in texts.items():
        if text != path.read_text(encoding="utf-8"):
            path.write_text(text, encoding="utf-8")
            print(f"==> Renewed {path}")


if __name__ == "__main__":
    try:
        main()
    except (SourceError, OSError) as error:
        sys.exit(f"tinyoled: {error}")
