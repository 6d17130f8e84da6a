# SPDX-License-Identifier: GPL-2.0-only
"""Cross-builds the project's modules and guest programs, outside the checkout."""

import functools
import shutil
from dataclasses import dataclass
from pathlib import Path

from . import kernel as kernels
from .cache import TOP, digest, locked, once, packages, progress, run
from .kernel import MAKE, Kernel

DRIVER = "drivers/tinyoled"
BOARD = "sim/board"
KUNIT = "kunit"
PEER = "ssd130x"
# The folder whose objects a part links beside its own.
LINKS = {KUNIT: DRIVER, BOARD: "sim/chips"}


def sources(part: str) -> dict[str, bytes]:
    """The files that a part is built from, by their path in the build folder."""
    if part == PEER:
        folder = kernels.source() / "drivers/gpu/drm/solomon"
        kbuild = b"obj-m := ssd130x.o ssd130x-i2c.o ssd130x-spi.o\n"
        return {f"{part}/Kbuild": kbuild} | {
            f"{part}/{path.name}": path.read_bytes() for path in folder.glob("*.[ch]")}
    files = {str(path.relative_to(TOP)): path.read_bytes()
             for pattern in ("*.[ch]", "Kbuild") for path in (TOP / part).rglob(pattern)
             if not path.name.endswith(".mod.c")}
    return files | sources(LINKS[part]) if part in LINKS else files


def mirror(files: dict[str, bytes], folder: Path) -> None:
    """Writes only the files that differ, so that make rebuilds only those."""
    for path in folder.rglob("*.[ch]"):
        if str(path.relative_to(folder)) not in files and not path.name.endswith(".mod.c"):
            path.unlink()
    for name, content in files.items():
        path = folder / name
        if not path.exists() or path.read_bytes() != content:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)


@dataclass(frozen=True)
class Built:
    modules: dict[str, bytes]  # by name
    warnings: str  # if checked, of W=1, and on the stock kernel of sparse too


def build_name(kernel: Kernel, part: str, is_checked: bool) -> str:
    return f"{kernel.name}-{Path(part).name}{'' if is_checked else '-plain'}"


def compile_modules(kernel: Kernel, part: str, is_checked: bool, files: dict[str, bytes],
                    output: Path) -> None:
    """Builds in a folder that all checkouts share, where make redoes only what differs."""
    progress(f"Building {part} for Linux {kernel.release}")
    with locked(f"objects-{build_name(kernel, part, is_checked)}") as folder:
        # make would not repeat a warning, so only the objects of a quiet build are kept.
        quiet = folder / "quiet"
        since = quiet.stat().st_mtime_ns if quiet.exists() else 0
        for path in list(folder.rglob("*.*o")):
            if path.suffix == ".ko" or path.stat().st_mtime_ns > since:
                path.unlink()
        mirror(files, folder)
        sparse = kernel == kernels.stock() and part in (DRIVER, BOARD)
        checks = ("W=1", f"C={int(sparse)}") if is_checked else ()
        warnings = run("sh", "-c", '"$@" 2>&1', "sh", *MAKE, "-sk", "-C", kernel.headers,
                       f"M={folder / part}", *checks, *kernel.make_args, "modules")
        for path in folder.rglob("*.ko"):
            run("aarch64-linux-gnu-strip", "--strip-debug", "-o", output / path.name, path)
        (output / "warnings").write_bytes(warnings)
        if not warnings:
            quiet.touch()


@functools.cache
def built(kernel: Kernel, part: str, is_checked: bool = True) -> Built:
    files = sources(part)
    version = digest(*(name.encode() + files[name] for name in sorted(files)))
    folder = once(f"modules/{build_name(kernel, part, is_checked)}-{version}",
                  lambda output: compile_modules(kernel, part, is_checked, files, output))
    return Built({path.stem: path.read_bytes() for path in folder.glob("*.ko")},
                 (folder / "warnings").read_text())


def modules(kernel: Kernel, part: str) -> dict[str, bytes]:
    """The modules of one part of the project, by name.

    The checks would compile the driver file by file, and guests must run what users get.
    """
    return built(kernel, part, is_checked=part != DRIVER).modules


def program(source: Path, is_32_bit: bool = False) -> Path:
    """A static guest program from one C file."""
    compiler = ("arm-linux-gnueabihf-gcc", "-marm") if is_32_bit else ("aarch64-linux-gnu-gcc",)

    def compile_into(folder: Path) -> None:
        run(*compiler, "-static", "-s", "-O2", "-Wall", "-Wextra", "-Werror",
            "-idirafter", "/usr/include/libdrm", "-o", folder / source.stem, source)

    version = digest(source.read_bytes(), compiler[0].encode())
    return once(f"program-{source.stem}-{version}", compile_into) / source.stem


def guest_packages(is_32_bit: bool) -> Path:
    return packages("guest-armhf" if is_32_bit else "guest")


@functools.cache
def debian_image(is_32_bit: bool = False) -> Path:
    """The guest's packages as a read-only disk."""
    root = guest_packages(is_32_bit)

    def pack(folder: Path) -> None:
        progress("Packing the guest's disk")
        for unused in ("doc", "locale", "man"):
            shutil.rmtree(root / "usr/share" / unused, ignore_errors=True)
        for name in ("dev", "proc", "run", "sys", "tmp", "usr/local/bin"):
            (root / name).mkdir(parents=True, exist_ok=True)
        for name in ("bin", "lib", "sbin"):
            if not (root / name).is_symlink():
                (root / name).symlink_to(f"usr/{name}")
        (root / "etc/passwd").write_text("root:x:0:0::/tmp:/bin/sh\n")
        (root / "etc/group").write_text("root:x:0:\nvideo:x:44:\n")
        # Compiling its library under emulation would cost each Python start 10 s.
        run("python3", "-E", "-m", "compileall", "-qq", "-j0", "--invalidation-mode=unchecked-hash",
            *root.glob("usr/lib/python3*"))
        run("mkfs.erofs", "--quiet", "--all-root", folder / "debian.erofs", root)
        run("truncate", "--size=%16M", folder / "debian.erofs")  # as memory has to be

    return once(f"{root.name}-pmem", pack) / "debian.erofs"
