# SPDX-License-Identifier: GPL-2.0-only
"""Changes settings of a running panel until the reboot. With --save it changes
any stored parameter too, and keeps the rest. NAME=0 turns a flag off, and with
--save, NAME= removes a parameter.

  tinyoled set dim_sec=60 invert
  sudo tinyoled set --save rotate=180
"""

from __future__ import annotations

import argparse

from ..attach import storage
from ..catalog import setups
from ..catalog.settings import SETTINGS
from ..host import devices
from ..sharing import tuning
from . import options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("parameters", metavar="NAME=VALUE", nargs="+")
    parser.add_argument("--save", action="store_true", help="store it, for every boot; needs sudo")
    options.add_panel(parser)
    options.add_config(parser)
    live = [name for name, setting in SETTINGS.items() if setting.attribute]
    parser.epilog = options.listed("live settings", live)


def run(args: argparse.Namespace) -> None:
    if not args.save:
        tuning.apply(devices.find(args.panel), args.parameters)
        return

    args.rights = "with sudo"
    attached = [panel.name for panel in devices.bound_panels() if devices.is_attached(panel.sysfs)]
    names, said = storage.change(args.panel, args.parameters, args.config)
    options.say(said or ["It is stored that way already."])
    running = [panel for panel in devices.bound_panels()
               if panel.name in names and args.config is None]
    live = [word for word in args.parameters if running and tuning.is_live(running[0], word)]
    if live:
        tuning.apply(running[0], live)
    later = setups.settings_of(word for word in args.parameters if word not in live)
    if later and said and not set(names) <= set(attached):
        print(f"Reboot for the change of {', '.join(later)}.")
