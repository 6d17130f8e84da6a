# SPDX-License-Identifier: GPL-2.0-only
"""This computer: its files, device tree, kernel, I2C buses and running panels."""
