# SPDX-License-Identifier: GPL-2.0-only
"""What can be asked for: panels, boards, settings, and one panel's checked set-up."""
