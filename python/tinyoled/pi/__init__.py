# SPDX-License-Identifier: GPL-2.0-only
"""A Raspberry Pi's config.txt and boot partition."""
