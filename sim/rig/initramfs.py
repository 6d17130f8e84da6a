# SPDX-License-Identifier: GPL-2.0-only
"""The guest's root: busybox, the guest programs, the tinyoled command and the modules."""

import functools
import shutil
import tempfile
from pathlib import Path

from . import build
from .cache import TOP, run
from .kernel import Kernel, dependencies

RIG_MODULES = ("virtio_mmio", "nd_pmem", "of_pmem", "erofs", "crc32c_generic", "fixed", "i2c-dev",
               "virtio_input", "evdev", "virtio-gpu", "i2c-gpio", "i2c-mux-pca954x")
PROGRAMS_FOR_32_BITS = ("agent", "beat", "fbplay", "play")


@functools.cache
def initramfs(kernel: Kernel, parts: tuple[str, ...]) -> bytes:
    ours = {name: module for part in parts for name, module in build.modules(kernel, part).items()}
    needed = [name for module in ours.values() for name in dependencies(module)]

    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        root.chmod(0o755)  # for users other than root
        programs = root / "usr/local/bin"
        modules = root / "lib/modules" / kernel.release
        for folder in (programs, modules, root / "bin"):
            folder.mkdir(parents=True)

        shutil.copy(build.guest_packages(kernel.is_32_bit) / "usr/bin/busybox", root / "bin")
        if kernel.is_32_bit:  # its kernel has no driver for a disk in memory
            shutil.copy(build.debian_image(is_32_bit=True), root)
            needed.append("loop")
        for path in (*TOP.glob("sim/guest/*"), *TOP.glob("tests/lib/guest/*")):
            if path.suffix != ".c":
                if path.is_file():
                    shutil.copy(path, programs)
            elif not kernel.is_32_bit or path.stem in PROGRAMS_FOR_32_BITS:
                shutil.copy(build.program(path, kernel.is_32_bit), programs)
        (programs / "init").rename(root / "init")
        for path in (TOP / "scripts/tinyoled", *TOP.glob("scripts/*.rules")):
            shutil.copy(path, programs)
        shutil.copytree(TOP / "python", root / "usr/local/python",
                        ignore=shutil.ignore_patterns("__pycache__"))
        # Under emulation, compiling the command would take longer than running it.
        run("python3", "-E", "-m", "compileall", "-qq", "--invalidation-mode=unchecked-hash",
            "-s", root, "-p", "/", root / "usr/local/python")

        for name, module in (kernel.own_modules(*RIG_MODULES, *needed) | ours).items():
            (modules / f"{name}.ko").write_bytes(module)
        (root / "usr/lib").symlink_to("../lib")
        run("depmod", "-b", root, kernel.release)

        return run("cpio", "-o", "-H", "newc", "-R", "0:0", cwd=root,
                   stdin=run("find", ".", cwd=root))
