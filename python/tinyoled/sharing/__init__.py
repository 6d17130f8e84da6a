# SPDX-License-Identifier: GPL-2.0-only
"""One glass, many programs: who has a panel, and who gets it back."""
