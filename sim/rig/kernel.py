# SPDX-License-Identifier: GPL-2.0-only
"""The kernels that guests boot: Debian's own, and one built with checkers."""

import functools
import lzma
import os
import re
from dataclasses import dataclass, replace
from pathlib import Path

from .cache import TOP, RigError, digest, once, packages, progress, run

MAKE = ("make", f"-j{len(os.sched_getaffinity(0))}", "ARCH=arm64",
        "CROSS_COMPILE=aarch64-linux-gnu-",
        "CONFIG_DEBUG_INFO_BTF_MODULES=", "CONFIG_PAHOLE_VERSION=0")  # no BTF, so no pahole


@dataclass(frozen=True)
class Kernel:
    name: str  # changes whenever the kernel does
    release: str
    image: Path
    headers: Path
    modules: Path
    runs_debian: bool  # has what it takes to mount the disk and run its programs
    make_args: tuple[str, ...] = ()
    is_32_bit: bool = False

    def own_modules(self, *names: str) -> dict[str, bytes]:
        """These modules and all that they depend on, less what is built in."""
        paths = {path.name.split(".")[0].replace("-", "_"): path
                 for pattern in ("*.ko", "*.ko.xz") for path in self.modules.rglob(pattern)}
        found: dict[str, bytes] = {}
        wanted = list(names)
        while wanted:
            name = wanted.pop().replace("-", "_")
            if name in paths and name not in found:
                data = paths[name].read_bytes()
                found[name] = lzma.decompress(data) if paths[name].suffix == ".xz" else data
                wanted += dependencies(found[name])
        return found


def dependencies(module: bytes) -> list[str]:
    return module.partition(b"\0depends=")[2].partition(b"\0")[0].decode().split(",")


@functools.cache
def debians(package_list: str) -> Kernel:
    root = packages(package_list)
    headers = next(path for path in root.glob("usr/src/linux-headers-*")
                   if not path.name.endswith("-common"))
    release = headers.name.removeprefix("linux-headers-")
    modules = next(path for lib in ("usr/lib", "lib")
                   if (path := root / lib / "modules" / release / "kernel").exists())
    image = next(path for path in (root / f"boot/vmlinuz-{release}", modules.parent / "vmlinuz")
                 if path.exists())

    def relocate(_: Path) -> None:
        makefile = headers / "Makefile"
        makefile.write_text(re.sub(r"(?<=[ =])/usr/src", f"{root}/usr/src", makefile.read_text()))

    once(f"{root.name}-{release}-relocated", relocate)
    return Kernel(f"stock-{release}", release, image, headers, modules, runs_debian=True)


def stock() -> Kernel:
    return debians("kernel")


def oldest() -> Kernel:
    return debians("kernel-oldest")


def newest() -> Kernel:
    return debians("kernel-newest")


def armhf() -> Kernel:
    """Its headers choose the architecture and the compiler."""
    def build_modpost(folder: Path) -> None:
        run(*MAKE, "-s", "-C", source(), f"O={folder}", "ARCH=arm",
            "CROSS_COMPILE=arm-linux-gnueabihf-", "allnoconfig", "prepare0")

    # Debian's modpost takes pointers in device tables to be the size of the host's.
    modpost = once(f"{source().name}-armhf-modpost", build_modpost) / "scripts/mod/modpost"
    return replace(debians("kernel-armhf"), make_args=(f"MODPOST={modpost}",), is_32_bit=True)


@functools.cache
def source() -> Path:
    def extract(folder: Path) -> None:
        progress("Unpacking the kernel's source")
        archive, = packages("source").glob("usr/src/linux-source-*.tar.xz")
        run("tar", "-xf", archive, "--strip-components=1", "--no-same-owner", "-C", folder)

    return once(f"{packages('source').name}-tree", extract)


@functools.cache
def debug() -> Kernel:
    config = TOP / "sim/debug-kernel.config"
    tree = source()

    def build(folder: Path) -> None:
        progress("Building the debug kernel (once; about 9 minutes on two cores)")
        make = (*MAKE, "-s", "-C", str(tree), f"O={folder}")
        run(*make, f"KCONFIG_ALLCONFIG={config}", "allnoconfig")
        wanted = {line for line in config.read_text().splitlines() if line.startswith("CONFIG_")}
        if dropped := wanted - set((folder / ".config").read_text().splitlines()):
            raise RigError(f"the debug kernel cannot have {', '.join(sorted(dropped))}")
        run(*make, "Image", "modules")

    folder = once(f"debug-{digest(tree.name.encode(), config.read_bytes())}", build)
    release = (folder / "include/config/kernel.release").read_text().strip()
    return Kernel(folder.name, release, folder / "arch/arm64/boot/Image", folder,
                  folder / "drivers", runs_debian=False)
