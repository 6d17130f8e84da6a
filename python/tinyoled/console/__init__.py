# SPDX-License-Identifier: GPL-2.0-only
"""Which display has the text console and the desktop."""
