# SPDX-License-Identifier: GPL-2.0-only
"""Errors that a user can fix."""

import re
from collections.abc import Iterable
from typing import NamedTuple

# The cure for whatever the stand-ins for other libraries cannot do.
LEND = "keep the program's own imports, and run it with `sudo tinyoled lend -- COMMAND`"
MOST_NAMES = 5


def did_you_mean(name: str, names: Iterable[str]) -> str:
    """A question for a message, with a space after it. Empty if no name is near."""
    import difflib  # udev's calls do not need it

    names, parts = list(names), re.split("[-_ ]", name.lower()[:64])
    near = [other for other in names if all(part in other for part in parts)] if any(parts) else []
    near = near or difflib.get_close_matches("-".join(parts), names, 3, cutoff=0.6)
    return f"did you mean {' or '.join(near[:MOST_NAMES])}? " if near else ""


class UserError(Exception):
    """The base of tinyoled's errors. The command prints one as a line, and exits with 1."""


class NoPanelError(UserError):
    """No running panel fits the name, or it has no framebuffer."""


class SeveralPanelsError(UserError):
    """More than one running panel fits. The message lists their names."""


class NoPermissionError(UserError, PermissionError):
    """The user is neither root nor in the group video. `filename` is what was refused."""


class UnseenWarning(UserWarning):
    """A picture is not on the glass, since the panel is off or another program has it."""


class Problem(NamedTuple):
    """A finding of `tinyoled status`, in whole sentences."""

    what: str
    cure: str
