# SPDX-License-Identifier: GPL-2.0-only
"""python3 -m tinyoled"""

import sys

from .cli.main import main

sys.exit(main())
