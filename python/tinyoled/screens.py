# SPDX-License-Identifier: GPL-2.0-only
"""Chooses between a real panel and the preview. Each is loaded only if it is used."""

from __future__ import annotations

import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .draw.preview import Preview
    from .sharing.screen import Screen


def preview() -> str:
    return os.environ.get("TINYOLED_PREVIEW", "")


def opened(which: str | None, is_background: bool = False) -> Screen | Preview:
    if preview():
        from .draw.preview import Preview
        return Preview(preview())
    from .sharing.screen import Background, Screen
    return (Background if is_background else Screen).open(which)
