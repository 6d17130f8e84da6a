# SPDX-License-Identifier: GPL-2.0-only
"""Adds and removes our lines, so that all other lines go on meaning what they did.

The format is in Documentation/user/overlays.md. Any release's lines must stay readable.
"""

from __future__ import annotations

from collections.abc import Iterable

from ..catalog.setups import Setup
from ..errors import UserError
from .config_txt import BASE_TREE_WORDS, FILE_IS_OURS, Config, Line, Overlay

END_SCOPE = b"dtoverlay="
ALL = b"[all]"
ALL_IS_OURS = b"# tinyoled added the next line"
# Short of the limit of 98, for firmware that stopped at 80.
WRAP_AT = 78


def statements(setup: Setup) -> list[bytes]:
    lines = [f"dtoverlay=tinyoled-{setup.bus}"]
    for word in setup.words():
        if len(f"{lines[-1]},{word}") <= WRAP_AT:
            lines[-1] += f",{word}"
        else:
            lines.append(f"dtparam={word}")
    return [line.encode("ascii") for line in lines]


def insert_after(line: Line, raws: Iterable[bytes]) -> None:
    index = line.file.lines.index(line) + 1
    line.file.lines[index:index] = [Line(line.file, raw, line.end) for raw in raws]


def delete(line: Line) -> None:
    line.file.lines.remove(line)


def replace(line: Line, statement: bytes) -> None:
    """Keeps the user's comment. With neither left, the line goes."""
    line.raw = (statement + line.comment).lstrip()
    if not line.raw:
        delete(line)


def add(config: Config, setup: Setup) -> Line:
    """Appends a panel to the file, so that it follows the overlays that set up its bus."""
    file = config.home()
    if not file.path.exists() and not file.lines:
        file.lines.append(Line(file, FILE_IS_OURS, file.newline))
    first = Line(file, END_SCOPE, file.newline)
    file.lines.append(first)

    # Only an included file has lines after it, to which its last filter or scope may run on.
    lines = config.lines()
    later = [line for line in lines[lines.index(first) + 1:] if line.kind]
    if first.filters and later and not later[0].ends_filters:
        raise UserError(f"{file.path} ends under {first.filters[-1]}, which holds for {later[0]} "
                        "too: end that file with [all]")
    if parts_two_scopes(config, first):
        raise UserError(f"it is unclear which overlay the dtparam= after {file.path} is for: "
                        "end that file with an empty dtoverlay=")

    if first.filters:
        file.lines[-1:-1] = [Line(file, raw, file.newline) for raw in (ALL_IS_OURS, ALL)]
    first.raw, *rest = statements(setup)
    insert_after(first, [*rest, END_SCOPE])
    return first


def strip_params(panel: Overlay) -> None:
    for line in panel.params:
        others = [word for word in line.words
                  if not panel.takes(word) or word.startswith(BASE_TREE_WORDS)]
        if not others and line.words:
            replace(line, b"")
        elif others != line.words:
            key, _, value = line.raw.partition(b"=")
            value, hash_sign, comment = value.partition(b"#")
            ours = [word for word in line.words if word not in others]
            kept = [word for word in value.split(b",")
                    if word.strip().decode("ascii", "replace") not in ours]
            line.raw = key + b"=" + b",".join(kept) + hash_sign + comment


def change(panel: Overlay, setup: Setup) -> Line:
    strip_params(panel)
    first, *rest = statements(setup)
    replace(panel.line, first)
    insert_after(panel.line, rest)
    return panel.line


def parts_two_scopes(config: Config, line: Line) -> bool:
    """Whether removing this dtoverlay= line would attach a dtparam= to the overlay above."""
    lines = [other for other in config.lines() if other is line
             or other.kind in ("overlay", "param") and other.dead == line.dead]
    index = lines.index(line)
    above = [other for other in lines[:index] if other.kind == "overlay"]
    below = lines[index + 1:]
    return bool(above and above[-1].words and below and below[0].kind == "param")


def remove(config: Config, panel: Overlay) -> None:
    strip_params(panel)
    replace(panel.line, END_SCOPE)
    closers = [panel.line]
    if panel.closer and panel.closer.filters == panel.line.filters:
        closers.append(panel.closer)
    for line in reversed(closers):
        if not parts_two_scopes(config, line):
            replace(line, b"")
    drop_idle_filter_ends(config)


def drop_idle_filter_ends(config: Config) -> None:
    """Removes an [all] that we added once it has no panel, unless the user's lines need it."""
    lines = config.lines()
    panels = [panel.line for panel in config.panels()]
    for index, (marker, line) in enumerate(zip(lines, lines[1:])):
        if marker.raw.strip() != ALL_IS_OURS or not line.ends_filters:
            continue
        section = []
        for later in lines[index + 2:]:
            if later.ends_filters:
                break
            section.append(later)
        if not any(later in panels for later in section):
            delete(marker)
            if not any(later.kind for later in section):
                delete(line)
