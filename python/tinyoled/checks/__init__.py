# SPDX-License-Identifier: GPL-2.0-only
"""How a panel is doing, and why it is dark."""
