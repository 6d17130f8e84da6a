# SPDX-License-Identifier: GPL-2.0-only
"""The records of lent panels, which outlast a `tinyoled lend` that is killed."""

from __future__ import annotations

import os
from pathlib import Path

# For each lent panel, a file with its name. lending.py writes it.
FOLDER = Path("/run/tinyoled/lent")


def is_lent(name: str) -> bool:
    return os.path.exists(FOLDER / name)
