# SPDX-License-Identifier: GPL-2.0-only
"""What the suites and the benchmark share."""
