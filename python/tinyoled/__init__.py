# SPDX-License-Identifier: GPL-2.0-only
"""Draws on small OLED panels, through the kernel driver of the same name.

Documentation/user/python.md is the manual. Python 3.9 will do.
"""

from .errors import NoPanelError, NoPermissionError, SeveralPanelsError, UnseenWarning, UserError

# `make lists` copies this to the driver, dkms.conf and the newest entry of debian/changelog.
__version__ = "0.2.0"

__all__ = ["NoPanelError", "NoPermissionError", "Panel", "SeveralPanelsError", "UnseenWarning",
           "UserError"]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .panel import Panel
else:
    # The command runs for udev, and before the install: it must not need Pillow.
    def __getattr__(name):
        if name != "Panel":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from .panel import Panel
        return Panel
