# SPDX-License-Identifier: GPL-2.0-only
"""Removes a panel from /etc/tinyoled/panels, or from config.txt. With no WHICH,
all panels.
"""

import argparse

from ..attach import storage
from . import options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_which(parser)
    options.add_config(parser)


def run(args: argparse.Namespace) -> None:
    options.say(storage.disable(args.panel, args.config))
