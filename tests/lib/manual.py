# SPDX-License-Identifier: GPL-2.0-only
"""The user's manual. Blocks and tables are found by what they hold, not by page or heading."""

import re

from rig.cache import TOP

TEXT = "\n\n".join(path.read_text() for path in
                   (TOP / "README.md", *sorted(TOP.glob("Documentation/user/**/*.md"))))

# Each block is a language and its code. Four suites run them.
BLOCKS = list(dict.fromkeys(re.findall(r"^```(python|sh)\n(.*?)^```", TEXT, re.M | re.S)))
CAPTURES = [block for block in BLOCKS if "/tracing/" in block[1]]
RECIPES = [block for block in BLOCKS if re.search("/dev/tinyoled/|vbltest", block[1])]
PROJECTS = [block for block in BLOCKS if re.search("cron|mpc |gpiozero|luma| lend ", block[1])]
EXAMPLES = [block for block in BLOCKS if block not in CAPTURES + RECIPES + PROJECTS]


def block_with(fragment, blocks):
    found = [block for block in blocks if fragment in block[1]]
    if len(found) != 1:
        raise LookupError(f"{len(found)} blocks of the manual have {fragment!r}")
    return found[0]


def rows_beside(name):
    """The cells of each row, of the tables in which a row starts with this name as code."""
    return [[cell.strip() for cell in row.split("|")[1:-1]]
            for table in re.findall(r"(?:^\|.*\n)+", TEXT, re.M) if f"\n| `{name}" in table
            for row in table.splitlines()[2:]]
