# SPDX-License-Identifier: GPL-2.0-only
"""Makes pictures: fitted images, text, the dashboard and the test pattern."""
