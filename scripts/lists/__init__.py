# SPDX-License-Identifier: GPL-2.0-only
"""`make lists`. It needs Python 3.9 and gcc, and no kernel headers."""
