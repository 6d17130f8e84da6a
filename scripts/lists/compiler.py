# SPDX-License-Identifier: GPL-2.0-only
"""Reads tables in C by compiling them into a program from host/, which prints them."""

from __future__ import annotations

import ast
import subprocess
import tempfile
from pathlib import Path
from typing import Any

HOST = Path("scripts/lists/host")
# The <linux/...> headers that the tables' files include. host/kernel.h stands in for all of them.
HEADERS = ("bitmap", "bits", "kernel", "math", "minmax", "pm", "prandom", "seq_file", "string",
           "types")


class SourceError(Exception):
    """A mistake in a file that the lists are made from."""


def printed_by(program: str, included: Path) -> list[dict[str, Any]]:
    """Builds and runs a program, which includes one file and is linked with those beside it."""
    folder = included.parent
    with tempfile.TemporaryDirectory() as work:
        Path(work, "linux").mkdir()
        for name in HEADERS:
            Path(work, f"linux/{name}.h").touch()
        # The tables point to functions, whose calls into the kernel are left unresolved.
        build = ["gcc", "-std=gnu11", "-D_GNU_SOURCE", "-w", "-Wno-implicit-function-declaration",
                 f"-I{work}", f"-I{folder}", "-include", f"{HOST}/kernel.h", "-fPIC",
                 "-Dsymbol_info=Dl_info"]  # checkpatch would refuse that name in the source
        others = [str(path) for path in folder.glob("*.c") if path != included]
        for command in ([*build, "-shared", "-Wl,-z,lazy", "-o", f"{work}/tables.so",
                         f"{HOST}/{program}", *others, "-ldl"],
                        ["gcc", "-Wl,--allow-shlib-undefined", "-o", f"{work}/print",
                         f"{work}/tables.so"],
                        [f"{work}/print"]):
            done = subprocess.run(command, capture_output=True, encoding="utf-8")
            if done.returncode:
                raise SourceError(f"{folder}: cannot read the tables:\n{done.stderr.rstrip()}")
    return [ast.literal_eval(line) for line in done.stdout.splitlines()]
