# SPDX-License-Identifier: GPL-2.0-only
"""Draws on small OLED panels, through the kernel driver of the same name.

Documentation/user/python.md is the manual. Python 3.9 will do.
"""

from . import errors
from .errors import NoPanelError, NoPermissionError, SeveralPanelsError, UnseenWarning, UserError

# `make lists` copies this to the driver, dkms.conf and the newest entry of debian/changelog.
__version__ = "0.2.0"

__all__ = ["NoPanelError", "NoPermissionError", "Panel", "SeveralPanelsError", "UnseenWarning",
           "UserError"]

# Libraries whose users may try the change of import that works for adafruit_ssd1306.
_NO_STAND_IN = ("Adafruit_SSD1306", "adafruit_displayio_sh1106", "adafruit_displayio_sh1107",
                "adafruit_displayio_ssd1305", "adafruit_displayio_ssd1306", "adafruit_rgb_display",
                "adafruit_ssd1322", "adafruit_ssd1325", "adafruit_ssd1327", "adafruit_ssd1331",
                "adafruit_ssd1351", "waveshare_OLED")

TYPE_CHECKING = False
if TYPE_CHECKING:
    from .panel import Panel
else:
    # The command runs for udev, and before the install: it must not need Pillow.
    def __getattr__(name):
        if name in _NO_STAND_IN:
            raise ImportError(f"tinyoled has no stand-in for {name}: {errors.LEND}")
        if name != "Panel":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from .panel import Panel
        return Panel
