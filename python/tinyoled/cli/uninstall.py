# SPDX-License-Identifier: GPL-2.0-only
"""Removes the driver, this command, the overlays, every enabled panel and the
dashboard's settings. Packages that apt installed stay. A program that has
borrowed a chip keeps it.
"""

import argparse
import os

from ..errors import UserError

SCRIPT = "/usr/share/tinyoled/uninstall"
COMMAND = "/usr/bin/tinyoled"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """It has none."""


def run(args: argparse.Namespace) -> None:
    if os.path.exists(SCRIPT):
        os.execv(SCRIPT, [SCRIPT, COMMAND])
    if os.path.exists(COMMAND):
        raise UserError("an older release is installed: run `sudo scripts/install --uninstall` "
                        "in a checkout")
    raise UserError("the driver is not installed. `pip uninstall tinyoled` removes a copy that "
                    "pip installed")
