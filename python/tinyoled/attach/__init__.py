# SPDX-License-Identifier: GPL-2.0-only
"""Panels on other computers: new_device, /etc/tinyoled/panels and generated overlays."""
