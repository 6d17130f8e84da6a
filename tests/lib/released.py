# SPDX-License-Identifier: GPL-2.0-only
"""Puts tinyoled on a machine as the two releases called 0.1.0 did, with no need of git's history.

The paths, the launchers, the manifest, the stored files and the package's scripts follow the
releases. The modules are hollow, the overlays and rules are empty, boot-files is cut short, and the
Python is today's, in the old place.
"""

import shutil

from lib.machine import CONFIG, HOLLOW
from rig.cache import TOP

FIRST, SECOND = RELEASES = "fb910a6", "fdd2600"
VERSION = "0.1.0+04c3b820"
ROOT = "/srv/released"
SHARE = "/usr/share/tinyoled"
PYTHON_PACKAGE = "/usr/lib/python3/dist-packages/tinyoled"

# What the user has stored.
STORED_CONFIG = {"/boot/firmware/config.txt":
                 f"{CONFIG}dtoverlay=tinyoled-i2c,zjy040\ndtoverlay=\n"}
STORED = {FIRST: STORED_CONFIG, SECOND: STORED_CONFIG | {
    "/etc/default/tinyoled-dashboard": "PANEL=clock\n",
    "/etc/tinyoled/panels":
        "# Panels that tinyoled attaches when their I2C adapter appears. See `man tinyoled`.\n"
        "ssd1306-128x64 label=clock rotate=180 on name=i2c-tiny-usb usb=0403:c631:0 "
        "port=pci0000:00/0000:00:14.0/usb-2\n"}}

OLD_MODULE = HOLLOW["drivers/tinyoled/tinyoled.c"] + "int released = 1;\n"
LAUNCHER = f"""#!/usr/bin/python3
import sys
sys.dont_write_bytecode = True
sys.path.insert(0, "{SHARE}")
from tinyoled_cli.cli.main import main
sys.exit(main())
"""
HOOK = """#!/bin/sh
[ ! -x /usr/bin/tinyoled ] || /usr/bin/tinyoled installer add-overlays >&2 || true
"""
UNIT = """[Service]
EnvironmentFile=-/etc/default/tinyoled-dashboard
ExecStart=/usr/bin/tinyoled dashboard --panel=${PANEL}
[Install]
WantedBy=multi-user.target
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
BUILD = f'/usr/lib/dkms/common.postinst tinyoled {VERSION} /usr/share/tinyoled-dkms "" $2'
UNBUILD = f"dkms remove -m tinyoled -v {VERSION} --all"
# What follows the build, by the script and by the package alike.
SET_UP = {FIRST: f"{SHARE}/boot-files add",
          SECOND: f"py3compile {PYTHON_PACKAGE}; tinyoled installer add-overlays"}
# On an upgrade.
PRERM = {FIRST: UNBUILD, SECOND: f"py3clean -p tinyoled-dkms; {UNBUILD}"}


def lay_out(machine, release):
    source = f"/usr/src/tinyoled-{VERSION}"
    texts = {
        **{f"{source}/{name}": text for name, text in HOLLOW.items()},
        f"{source}/drivers/tinyoled/tinyoled.c": OLD_MODULE,
        f"{source}/drivers/tinyoled/tinyoled_ids.h": "",
        f"{source}/dkms.conf": DKMS_CONF,
        **{f"{SHARE}/overlays/tinyoled-{bus}.dtbo": "" for bus in ("i2c", "spi", "parallel")},
        "/usr/lib/udev/rules.d/72-tinyoled.rules": "",
        "/usr/share/man/man8/tinyoled.8.gz": "",
    }
    if release == FIRST:
        python = f"{SHARE}/tinyoled_cli"
        programs = {"/usr/bin/tinyoled": LAUNCHER, f"{SHARE}/boot-files": BOOT_FILES,
                    "/etc/kernel/postinst.d/zz-tinyoled": "#!/bin/sh\n"}
    else:
        python = PYTHON_PACKAGE
        programs = {"/usr/bin/tinyoled": LAUNCHER.replace("tinyoled_cli", "tinyoled").replace(
                        f'sys.path.insert(0, "{SHARE}")\n', ""),
                    "/etc/kernel/postinst.d/zz-tinyoled": HOOK,
                    "/etc/initramfs/post-update.d/zz-tinyoled": HOOK}
        texts |= {"/usr/lib/systemd/system/tinyoled-dashboard.service": UNIT,
                  "/usr/lib/udev/rules.d/72-tinyoled-attach.rules": "",
                  "/etc/apt/apt.conf.d/90tinyoled": "",
                  # Two of the files that have moved since.
                  f"{python}/devices.py": "", f"{python}/cli/guided/command.py": ""}
    shutil.copytree(TOP / "python/tinyoled", machine.path(ROOT + python),
                    ignore=shutil.ignore_patterns("__pycache__"))
    for files, mode in ((texts, 0o644), (programs, 0o755)):
        for name, text in files.items():
            machine.write(ROOT + name, text, mode)
    return [name for name in texts | programs if name.startswith("/etc")]


def store_settings(machine, release):
    for name, text in STORED[release].items():
        machine.write(name, text)
    if release == SECOND:
        machine.run("systemctl -q enable tinyoled-dashboard")


def install_by_script(machine, release):
    """The manifest has each file, and each folder that was new, but not the driver's source."""
    lay_out(machine, release)
    root = machine.path(ROOT)
    paths = sorted(f"/{path.relative_to(root)}" for path in root.rglob("*"))
    machine.path(SHARE).mkdir()
    machine.write(f"{SHARE}/manifest", "".join(
        f"{path}\n" for path in paths
        if not path.startswith("/usr/src") and not machine.path(path).is_dir()))
    machine.run(f"cp -r {ROOT}/* /; dkms install -m tinyoled -v {VERSION}; {SET_UP[release]};"
                f"rm -r {ROOT}")
    store_settings(machine, release)


def install_by_package(machine, release):
    conffiles = lay_out(machine, release)
    machine.write(f"{ROOT}/DEBIAN/control", CONTROL)
    machine.write(f"{ROOT}/DEBIAN/conffiles", "".join(f"{name}\n" for name in conffiles))
    machine.write(f"{ROOT}/DEBIAN/postinst", f"#!/bin/sh -e\n{BUILD}\n{SET_UP[release]}\n", 0o755)
    machine.write(f"{ROOT}/DEBIAN/prerm", f"#!/bin/sh -e\n{PRERM[release]}\n", 0o755)
    machine.run(f"chmod 755 {ROOT}/DEBIAN; dpkg-deb -Znone -b {ROOT} /srv/released.deb;"
                "dpkg -i /srv/released.deb")
    store_settings(machine, release)
