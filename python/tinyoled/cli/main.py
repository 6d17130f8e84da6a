# SPDX-License-Identifier: GPL-2.0-only
"""Reads the command line, runs a command, and reports its failure.

A command is a module of this folder with add_arguments(parser) and run(args). Its docstring is
its help.
"""

from __future__ import annotations

import argparse
import importlib
import os
import signal
import sys
import warnings
from collections.abc import Sequence

from .. import __version__
from ..errors import UnseenWarning, UserError, did_you_mean

# With the summary for `tinyoled --help`, which leaves out those that have none. A beginner's
# come first.
COMMANDS = {
    "list": "show the boards, the panels and their wiring",
    "enable": "add a panel permanently",
    "status": "show each panel, or what is wrong",
    "test": "draw a test pattern",
    "text": "show words, or lines from a pipe",
    "show": "show a picture, an animation or a video",
    "dashboard": "show this computer's name, address and health",
    "brightness": "print the brightness, or set it",
    "clear": "make the glass black",
    "off": "keep the panels dark, whatever is drawn",
    "on": "light them again",
    "set": "change a setting, now or permanently",
    "screenshot": "save what the glass shows, or print it",
    "console": "put the text console on a panel, or take it off",
    "lend": "give the bare chip to a program that has its own driver",
    "detect": "tell which chip is on an I2C bus",
    "disable": "remove a panel, or all",
    "attach": "make the running panels match /etc/tinyoled/panels",
    "overlay": "make an overlay for another board's device tree",
    "uninstall": "remove tinyoled and its panels from this computer",
    "udev": None,
    "installer": None,
}


def command_parser(command: str) -> argparse.ArgumentParser:
    """Loads only that command: udev runs one for each display, even on a Pi Zero."""
    module = importlib.import_module(f".{command}", __package__)
    parser = argparse.ArgumentParser(prog=f"tinyoled {command}", description=module.__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.set_defaults(run=module.run, rights="with sudo")
    module.add_arguments(parser)
    return parser


def overview() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tinyoled", description="Sets up, checks and draws on small OLED panels.",
        epilog="`tinyoled COMMAND --help` and `man tinyoled` say more.")
    parser.add_argument("--version", action="version", version=f"tinyoled {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name in filter(COMMANDS.get, COMMANDS):
        commands.add_parser(name, help=COMMANDS[name])
    return parser


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    if not arguments or arguments[0].startswith("-"):
        overview().parse_args(arguments[:1])  # exits
    if arguments[0] not in COMMANDS:
        near = did_you_mean(arguments[0], filter(COMMANDS.get, COMMANDS))
        overview().exit(2, f"tinyoled: there is no command {arguments[0]!r}: {near}"
                           "`tinyoled --help` has them all\n")
    parser = command_parser(arguments[0])
    args, late = parser.parse_known_args(arguments[1:])
    # argparse closes a list of words at the first option.
    if "parameters" in args and not any(word.startswith("-") for word in late):
        args.parameters = [*args.parameters, *late]
    elif late:
        parser.error(f"unrecognized arguments: {' '.join(late)}")
    return args


def explain(error: OSError, rights: str) -> str:
    where = f"{error.filename}: " if error.filename else ""
    lacks_rights = isinstance(error, PermissionError) and os.geteuid() != 0
    return f"{where}{error.strerror or error}{f': run this {rights}' if lacks_rights else ''}"


def show_warning(message: Warning | str, *where: object, **more: object) -> None:
    print(f"tinyoled: {message}", file=sys.stderr)


def main(arguments: Sequence[str] | None = None) -> int:
    args = argparse.Namespace(rights="with sudo")
    try:
        args = parse(sys.argv[1:] if arguments is None else arguments)
        with warnings.catch_warnings():
            warnings.simplefilter("always", UnseenWarning)
            warnings.showwarning = show_warning
            args.run(args)
    except ModuleNotFoundError as error:
        if error.name != "PIL":
            raise
        print("tinyoled: Pillow is missing: run `sudo apt install python3-pil`", file=sys.stderr)
        return 1
    except BrokenPipeError:  # as into `head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 128 + signal.SIGPIPE
    except OSError as error:
        print(f"tinyoled: {explain(error, args.rights)}", file=sys.stderr)
        return 1
    except UserError as error:
        print(f"tinyoled: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    return 0
