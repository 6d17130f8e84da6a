# SPDX-License-Identifier: GPL-2.0-only
"""/etc/tinyoled/panels, as Documentation/user/other-computers.md describes it."""

from __future__ import annotations

import contextlib
import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ..catalog import setups
from ..catalog.settings import SETTINGS
from ..errors import UserError
from ..host import files
from ..host.adapters import Identity

PATH = Path("/etc/tinyoled/panels")
HEADING = "# Panels that tinyoled attaches when their I2C adapter appears. See `man tinyoled`."
LARGEST = 1 << 16
SEPARATOR = "on"
PARAMETERS = ("addr", "label", *setups.ROLES, *SETTINGS)


class Entry(NamedTuple):
    setup: setups.Setup  # with no bus number
    adapter: Identity

    @property
    def address(self) -> int:
        return self.setup.place[1]

    @property
    def name(self) -> str:
        """For `tinyoled disable`, while the adapter is away."""
        return self.setup.label or self.setup.model

    def __str__(self) -> str:
        keys = (f"{key}={shlex.quote(value)}" for key, value in self.adapter._asdict().items()
                if value)
        return " ".join((*self.setup.words(), SEPARATOR, *keys))


def parse(line: str) -> Entry:
    try:
        model, *words = shlex.split(line)
    except ValueError:
        raise UserError("a quotation is not closed") from None
    if SEPARATOR not in words:
        raise UserError(f"the word {SEPARATOR!r} and the adapter are missing")
    middle = words.index(SEPARATOR)
    given, keys = words[:middle], setups.settings_of(words[middle + 1:])
    unknown = [name for name in setups.settings_of(given) if name not in PARAMETERS]
    unknown += [key for key in keys if key not in Identity._fields]
    if unknown:
        raise UserError(f"{unknown[0]!r} is not supported in this file")
    if not keys.get("name") and not keys.get("port"):
        raise UserError("the adapter has no name")
    return Entry(setups.checked(model, "i2c", given), Identity(**keys))


class PanelsFile:
    """The parsed file. Comments and invalid lines are preserved when it is rewritten."""

    def __init__(self) -> None:
        self.lines: list[Entry | str] = []
        self.mistakes: list[str] = []
        for number, line in enumerate(self._read(), 1):
            try:
                is_comment = not line.strip() or line.lstrip().startswith("#")
                self.lines.append(line if is_comment else parse(line))
            except UserError as error:
                self.lines.append(line)
                self.mistakes.append(f"line {number} of {PATH} is ignored: {error}")

    @staticmethod
    def _read() -> list[str]:
        if not PATH.exists():
            return []
        if not PATH.is_file() or PATH.stat().st_size > LARGEST:
            raise UserError(f"{PATH} is not a plain file of up to {LARGEST >> 10} KiB: "
                            "move it away")
        return [line.decode(errors="surrogateescape") for line in PATH.read_bytes().splitlines()]

    @property
    def entries(self) -> list[Entry]:
        return [line for line in self.lines if isinstance(line, Entry)]

    def entries_on(self, present: Identity) -> list[Entry]:
        """This adapter's entries, one per address. An entry that names the port wins."""
        fitting = sorted((entry for entry in self.entries if entry.adapter.fits(present)),
                         key=lambda entry: bool(entry.adapter.port))
        return list({entry.address: entry for entry in fitting}.values())

    def replace(self, old: Sequence[Entry], new: Sequence[Entry]) -> None:
        """Writes the file, so that a crash leaves the old one or the new."""
        lines = [*(line for line in self.lines or [HEADING] if line not in old), *new]
        if lines == [HEADING]:
            remove()
            return
        text = "".join(f"{line}\n" for line in lines)
        files.replace({PATH.resolve(): text.encode(errors="surrogateescape")})


def remove() -> None:
    PATH.unlink(missing_ok=True)
    with contextlib.suppress(OSError):  # something else is kept there
        PATH.parent.rmdir()
