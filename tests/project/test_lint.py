# SPDX-License-Identifier: GPL-2.0-only
"""The linters on all code, and the type checkers on the source.

The cache remembers what has passed, by its content, so a linter sees only what has changed.
"""

import re
import subprocess

import pytest

from rig import build, kernel
from rig.cache import CACHE, TOP, digest, packages

pytestmark = pytest.mark.check

FILES = [path.relative_to(TOP) for path in sorted(TOP.rglob("*"))
         if path.is_file() and path.relative_to(TOP).parts[0] not in (".git", "build")
         and not path.name.endswith(".mod.c")]


def assert_silent(command, files, *, as_a_whole=False):
    """as_a_whole is for a linter whose verdict on one file depends on the others."""
    def receipt(group):
        contents = (part for path in group for part in (bytes(path), (TOP / path).read_bytes()))
        return CACHE / "linted" / digest(
            repr(command).encode(), bytes(packages("tools")), (TOP / "setup.cfg").read_bytes(),
            *contents, length=32)

    groups = [files] if as_a_whole else [[path] for path in files]
    due = {path: group for group in groups if not (path := receipt(group)).exists()}
    if not due:
        return
    done = subprocess.run([*command, *(path for group in due.values() for path in group)],
                          cwd=TOP, capture_output=True, text=True)
    assert done.returncode == 0 and not done.stdout + done.stderr, done.stdout + done.stderr
    for path in due:
        path.parent.mkdir(exist_ok=True)
        path.touch()


def select(suffixes=(), shebang=None):
    found = [path for path in FILES if path.suffix in suffixes
             or (shebang and re.match(shebang, (TOP / path).read_bytes()))]
    assert found
    return found


def test_checkpatch():
    checkpatch = (kernel.source() / "scripts/checkpatch.pl", "--no-tree", "--strict", "--terse",
                  "--no-summary", "--quiet", "--show-types", "--file")
    files = select((".c", ".h"))
    compat = [path for path in files if path.name.endswith("compat.h")]
    assert_silent(checkpatch, [path for path in files if path not in compat])
    assert_silent((*checkpatch, "--ignore=LINUX_VERSION_CODE,CONSTANT_COMPARISON"), compat)


@pytest.mark.parametrize("part", [build.DRIVER, build.BOARD, build.KUNIT])
def test_w1_and_sparse(part):
    # Only the debug kernel has KUnit, and sparse is for the source.
    assert build.built(kernel.debug() if part == build.KUNIT else kernel.stock(),
                       part).warnings == ""


def test_shellcheck():
    assert_silent(["shellcheck"], select((".sh",), rb"#!/bin/(sh|bash|busybox)"), as_a_whole=True)


def test_flake8():
    assert_silent(["flake8"], select((".py",), rb"#!.*python"))


def test_mypy():
    source = [path for path in select((".py",), rb"#!.*python") if path.parts[0] != "tests"]
    assert_silent(["mypy", "--strict", "--no-error-summary"], source, as_a_whole=True)
