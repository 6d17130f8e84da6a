# SPDX-License-Identifier: GPL-2.0-only
"""Errors that a user can fix."""

from typing import NamedTuple

# The cure for whatever the stand-ins for other libraries cannot do.
LEND = "keep the program's own imports, and run it with `sudo tinyoled lend -- COMMAND`"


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
