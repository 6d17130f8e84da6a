# SPDX-License-Identifier: GPL-2.0-only
"""Puts tinyoled on a machine as release 0.1.0 did, with no need of git's history.

The paths, the launcher, the manifest and the package's scripts are the release's. The modules are
hollow, the overlays are empty, boot-files is cut short, and the command is today's, under its old
name.
"""

import shutil

from lib.machine import HOLLOW
from rig.cache import TOP

VERSION = "0.1.0+04c3b820"
ROOT = "/srv/released"
SHARE = "/usr/share/tinyoled"

OLD_MODULE = HOLLOW["drivers/tinyoled/tinyoled.c"] + "int released = 1;\n"
LAUNCHER = f"""#!/usr/bin/python3
import sys
sys.dont_write_bytecode = True
sys.path.insert(0, "{SHARE}")
from tinyoled_cli.cli.main import main
sys.exit(main())
"""
BOOT_FILES = f"""#!/bin/sh -e
cd /boot/firmware
case $1 in
add) cp {SHARE}/overlays/*.dtbo overlays ;;
remove) tinyoled disable --config config.txt; rm -f *.tinyoled-backup overlays/tinyoled-* ;;
esac
"""
DKMS_CONF = f"""PACKAGE_NAME=tinyoled
PACKAGE_VERSION={VERSION}
AUTOINSTALL=yes
MAKE[0]="make -C $kernel_source_dir M=$dkms_tree/tinyoled/{VERSION}/build/drivers/tinyoled modules"
BUILT_MODULE_NAME=(tinyoled tinyoled-i2c tinyoled-spi tinyoled-parallel)
BUILT_MODULE_LOCATION=({"drivers/tinyoled " * 4})
DEST_MODULE_LOCATION=({"/updates/dkms " * 4})
"""
CONTROL = """Package: tinyoled-dkms
Version: 0.1.0
Architecture: all
Maintainer: tinyoled developers <tinyoled@example.invalid>
Depends: python3:any (>= 3.9), dkms (>= 3.0.10)
Description: DRM driver for small OLED panels on I2C, SPI and GPIOs
"""
POSTINST = f"""#!/bin/sh -e
/usr/lib/dkms/common.postinst tinyoled {VERSION} /usr/share/tinyoled-dkms "" $2
{SHARE}/boot-files add
"""
PRERM = f"""#!/bin/sh -e
[ "$1" != remove ] || {SHARE}/boot-files remove
dkms remove -m tinyoled -v {VERSION} --all
"""


def lay_out(machine):
    source = f"/usr/src/tinyoled-{VERSION}"
    for name, text in {
        **{f"{source}/{name}": text for name, text in HOLLOW.items()},
        f"{source}/drivers/tinyoled/tinyoled.c": OLD_MODULE,
        f"{source}/drivers/tinyoled/tinyoled_ids.h": "",
        f"{source}/dkms.conf": DKMS_CONF,
        **{f"{SHARE}/overlays/tinyoled-{bus}.dtbo": "" for bus in ("i2c", "spi", "parallel")},
        "/usr/lib/udev/rules.d/72-tinyoled.rules": "",
        "/usr/share/man/man8/tinyoled.8.gz": "",
    }.items():
        machine.write(ROOT + name, text)
    for name, text in {
        "/usr/bin/tinyoled": LAUNCHER,
        f"{SHARE}/boot-files": BOOT_FILES,
        "/etc/kernel/postinst.d/zz-tinyoled": "#!/bin/sh\n",
    }.items():
        machine.write(ROOT + name, text, 0o755)
    shutil.copytree(TOP / "python/tinyoled", machine.path(f"{ROOT}{SHARE}/tinyoled_cli"),
                    ignore=shutil.ignore_patterns("__pycache__"))


def install_by_script(machine):
    """The manifest has each file, and each folder that was new, but not the driver's source."""
    lay_out(machine)
    root = machine.path(ROOT)
    paths = sorted(f"/{path.relative_to(root)}" for path in root.rglob("*"))
    machine.path(SHARE).mkdir()
    machine.write(f"{SHARE}/manifest", "".join(
        f"{path}\n" for path in paths
        if not path.startswith("/usr/src") and not machine.path(path).is_dir()))
    machine.run(f"cp -r {ROOT}/* /; dkms install -m tinyoled -v {VERSION}; {SHARE}/boot-files add;"
                f"rm -r {ROOT}; tinyoled enable zjy040 i2c")


def install_by_package(machine):
    lay_out(machine)
    machine.write(f"{ROOT}/DEBIAN/control", CONTROL)
    machine.write(f"{ROOT}/DEBIAN/conffiles", "/etc/kernel/postinst.d/zz-tinyoled\n")
    machine.write(f"{ROOT}/DEBIAN/postinst", POSTINST, 0o755)
    machine.write(f"{ROOT}/DEBIAN/prerm", PRERM, 0o755)
    machine.run(f"chmod 755 {ROOT}/DEBIAN; dpkg-deb -Znone -b {ROOT} /srv/released.deb;"
                "dpkg -i /srv/released.deb; tinyoled enable zjy040 i2c")
