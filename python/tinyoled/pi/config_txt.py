# SPDX-License-Identifier: GPL-2.0-only
"""Reads config.txt and what it includes as the firmware does, and keeps every byte."""

from __future__ import annotations

import codecs
import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from ..catalog.panels import PANELS
from ..catalog.setups import OVERLAYS, Setup, is_port, parameters, settings_of
from . import boot_file

LINE_LIMIT = 98  # the firmware ignores the rest
KINDS = {"dtoverlay": "overlay", "device_tree_overlay": "overlay",
         "dtparam": "param", "device_tree_param": "param"}
# Images that rewrite config.txt keep these for the user's lines: Volumio, older Ubuntu, and OSMC.
USERS_FILES = ("userconfig.txt", "usercfg.txt", "config-user.txt")
FILE_IS_OURS = b"# tinyoled created this file"
# The base tree has these too, and dtparam=i2c1=on was most likely meant for it.
BASE_TREE_WORDS = ("i2c0=", "i2c1=")


@dataclass(eq=False)
class File:
    path: Path
    original: bytes
    lines: list[Line] = field(default_factory=list)

    @property
    def bom(self) -> bytes:
        return codecs.BOM_UTF8 if self.original.startswith(codecs.BOM_UTF8) else b""

    @property
    def newline(self) -> bytes:
        """The file's last line ending, which is also used for an unterminated last line."""
        last = self.original.rfind(b"\n")
        return b"\r\n" if self.original[:last + 1].endswith(b"\r\n") else b"\n"

    @property
    def unfinished(self) -> bool:
        return self.original != self.bom and not self.original.endswith(b"\n")

    def render(self) -> bytes:
        body = b"".join(line.raw + line.end for line in self.lines)
        if self.unfinished and self.lines:
            body = body[:-len(self.lines[-1].end)]
        return self.bom + body


@dataclass(eq=False)
class Line:
    file: File
    raw: bytes
    end: bytes
    number: int = 0
    filters: tuple[str, ...] = ()  # those since the last [all], with this line's own

    def __str__(self) -> str:
        return f"line {self.number} of {self.file.path}"

    @property
    def text(self) -> str:
        return self.raw[:LINE_LIMIT].partition(b"#")[0].strip().decode("ascii", "replace")

    @property
    def comment(self) -> bytes:
        """With the blanks before it."""
        statement, hash_sign, rest = self.raw.partition(b"#")
        return hash_sign and statement[len(statement.rstrip()):] + hash_sign + rest

    @property
    def kind(self) -> str:
        """One of overlay, param, filter, include and other; empty for a blank or a comment."""
        if self.text.startswith("["):
            return "filter"
        if re.match(r"include\s", self.text):
            return "include"
        key, equals, _ = self.text.partition("=")
        return KINDS.get(key.strip().lower(), "other") if equals else self.text and "other"

    @property
    def words(self) -> list[str]:
        value = self.text.partition("=")[2]
        if self.kind == "overlay":  # a colon may follow the name
            value = re.sub(r"^([^,:]*):", r"\1,", value)
        return [word.strip() for word in value.split(",") if word.strip()]

    @property
    def ends_filters(self) -> bool:
        return self.text.lower() == "[all]"

    @property
    def dead(self) -> bool:
        """Whether the line is under [none]. Any other filter is assumed to match some Pi."""
        return self.filters[-1:] == ("[none]",)


@dataclass
class Overlay:
    """A dtoverlay= line, and its scope: the dtparam= lines up to the next one."""

    line: Line
    params: list[Line] = field(default_factory=list)
    closer: Line | None = None  # an empty dtoverlay=

    @property
    def name(self) -> str:
        return re.sub(r"^overlays/|(-overlay)?\.dtbo?$", "", self.line.words[0])

    @property
    def settings(self) -> dict[str, str]:
        return settings_of([*self.line.words[1:], *(w for p in self.params for w in p.words)])

    @property
    def own_settings(self) -> dict[str, str]:
        """The settings, without dtparam= words that are most likely meant for the base tree."""
        later = [word for line in self.params for word in line.words
                 if not word.startswith(BASE_TREE_WORDS)]
        return settings_of([*self.line.words[1:], *later])

    @property
    def is_ours(self) -> bool:
        return self.name in OVERLAYS

    def takes(self, word: str) -> bool:
        """Whether a word is a parameter of our overlay. Other words go to the base tree."""
        return word.partition("=")[0] in (*PANELS, *parameters(OVERLAYS[self.name]))

    @property
    def setup(self) -> Setup:
        later = [word for line in self.params for word in line.words if self.takes(word)]
        # The overlay ignores bus names that only `enable` understands, such as i2c-gpio.
        bus = OVERLAYS[self.name]
        first = [word for word in self.line.words[1:]
                 if self.takes(word) or not is_port(bus, word.partition("=")[0])]
        return Setup(bus, settings_of([*first, *later]))


def load(path: Path) -> File:
    file = File(path, boot_file.read(path))
    *whole, rest = file.original[len(file.bom):].split(b"\n")
    for raw in whole:
        crlf = raw.endswith(b"\r")
        file.lines.append(Line(file, raw[:-1] if crlf else raw, b"\r\n" if crlf else b"\n"))
    if rest:
        # After a stray CR, a bare LF would be read back as part of a CRLF.
        file.lines.append(Line(file, rest, b"\r\n" if rest.endswith(b"\r") else file.newline))
    for number, line in enumerate(file.lines, 1):
        line.number = number
    return file


class Config:
    def __init__(self, path: Path) -> None:
        self.main = load(path)
        self.folder = path.resolve().parent
        self.files = {path.resolve(): self.main}

    def _included(self, line: Line) -> File | None:
        name = line.text.split(None, 1)[1].lstrip("/")
        path = self.folder / name
        if path.resolve() not in self.files:
            if path.is_file():
                self.files[path.resolve()] = load(path)
            elif name in USERS_FILES and not os.path.lexists(path):
                self.files[path.resolve()] = File(path, b"")
        return self.files.get(path.resolve())  # the firmware ignores a missing file too

    def users_include(self) -> Line | None:
        """The line that includes a file which is meant for our lines, for every Pi."""
        return next((line for line in self.lines() if line.kind == "include" and not line.filters
                     and (file := self._included(line)) and file is not self.main
                     and file.path.name in USERS_FILES), None)

    def home(self) -> File:
        """Where a new line goes."""
        line = self.users_include()
        return line and self._included(line) or self.main

    def lines(self) -> list[Line]:
        """In the firmware's order. Filters and scopes run on through the ends of files."""
        found: list[Line] = []
        seen: list[File] = []

        def walk(file: File) -> None:
            seen.append(file)
            for line in file.lines:
                line.filters = found[-1].filters if found else ()
                if line.kind == "filter":
                    line.filters = () if line.ends_filters else (*line.filters, line.text.lower())
                found.append(line)
                if line.kind == "include" and not line.dead:
                    included = self._included(line)
                    if included and included not in seen:
                        walk(included)

        walk(self.main)
        return found

    def overlays(self) -> list[Overlay]:
        found = []
        # What stands under [none] neither joins a live scope nor ends it.
        scopes: dict[bool, Overlay] = {}
        for line in self.lines():
            scope = scopes.get(line.dead)
            if line.kind == "filter":
                scopes.pop(True, None)
            elif line.kind == "overlay" and line.words:
                scopes[line.dead] = Overlay(line)
                found.append(scopes[line.dead])
            elif line.kind == "overlay" and scope:
                scopes.pop(line.dead).closer = line
            elif line.kind == "param" and scope:
                scope.params.append(line)
        return found

    def base_settings(self) -> list[tuple[Line, str, str]]:
        """Each NAME=VALUE that may reach the base tree or the firmware, with its line."""
        found = []
        for line in self.lines():
            if line.kind == "param" and not line.dead:
                found += [(line, *setting) for setting in settings_of(line.words).items()]
            elif line.kind == "other" and not line.dead:
                name, _, value = line.text.partition("=")
                found.append((line, name.strip(), value.strip()))
        return found

    def panels(self) -> list[Overlay]:
        return [overlay for overlay in self.overlays() if overlay.is_ours]

    def changed(self) -> list[File]:
        return [file for file in self.files.values() if file.render() != file.original]
