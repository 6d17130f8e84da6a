# SPDX-License-Identifier: GPL-2.0-only
"""scripts/install and the package, from a clone to a picture. See machine.py for what is real."""

import json
import lzma
import os
import re

import pytest

from lib import released
from lib.boards import checked
from lib.clients import check_draw, noise
from lib.machine import CLONE, CONFIG, HOLLOW, KBUILD, TOOLS, UBUNTUS_CONFIG, new_machine
from lib.released import PYTHON_PACKAGE
from rig import build, kernel
from rig.board import SimPanel
from rig.cache import TOP, run
from rig.guest import boot
from rig.kernel import dependencies
from tinyoled import __version__
from tinyoled.sharing.lending import Loan

PANELS = [SimPanel("zjy040", "i2c"), SimPanel("ssd1322-256x64", "spi"),
          SimPanel("sh1106-128x64", "8080")]
INSTALL = "scripts/install zjy040 i2c"
MADE_IN_PLACE = ("/boot", "/usr/lib/modules/", "/var/lib/dkms", "/var/lib/systemd",
                 "/usr/share/tinyoled/manifest")
WANTED = "/etc/systemd/system/multi-user.target.wants/tinyoled-dashboard.service"
CHOOSE_PANEL = "echo PANEL=hat >/etc/default/tinyoled-dashboard"
BROKEN = HOLLOW | {"drivers/tinyoled/tinyoled.c": "#error on purpose\n"}
# This compiles for every kernel but the 7.4 series.
DATED = HOLLOW | {
    KBUILD: HOLLOW[KBUILD] + "ccflags-y += $(if $(filter 7.4.%,$(KERNELRELEASE)),-DTOO_NEW)\n",
    "drivers/tinyoled/tinyoled.c":
        HOLLOW["drivers/tinyoled/tinyoled.c"] + "#ifdef TOO_NEW\n#error on purpose\n#endif\n"}

# As a firmware package might, at the worst.
WIPE_OVERLAYS = "#!/bin/sh\nrm -f /boot/firmware/overlays/*.dtbo\n"

# As Ubuntu's does: from nothing, and under dpkg only once all packages are set up.
FLASH_KERNEL = """#!/bin/sh -e
[ -z "$DPKG_MAINTSCRIPT_PACKAGE" ] || exec touch /srv/deferred
cd /boot/firmware; rm -rf new; mkdir -p new/overlays; touch new/overlays/README
cp /boot/initrd.img-* new/initrd.img
"""
TRIGGER = 'DPkg::Post-Invoke { "! rm /srv/deferred 2>/dev/null || flash-kernel"; };\n'
# The guest's Debian has no /lib/modules to mount on.
STATUS = b"""if True:
    import pathlib, sys
    sys.path.insert(0, "/usr/local/python")
    from tinyoled.cli import main
    from tinyoled.host import files
    files.MODULES = pathlib.Path("/tmp/lib/modules")
    print("exit", main.main(["status"]))"""
# Python does not ask the stand-in for uname.
STATUS_AFTER_REBOOT = """cd /; python3 -c 'if True:
    import os
    from tinyoled.cli import main
    os.uname = lambda: os.uname_result(("Linux", "pi", "{}", "", "aarch64"))
    main.main(["status"])'"""


@pytest.fixture
def machine():
    with new_machine() as machine:
        yield machine


def offer_bootable(machine, linux):
    needed = [name for module in build.modules(linux, build.DRIVER).values()
              for name in dependencies(module)]
    return machine.offer_kernel(linux, needed=needed)


def start_on(machine, linux, package):
    machine.set_running(linux.release)
    machine.apt(f"install {package}")


def differences(machine, before):
    after = machine.files()
    return sorted(path for path in before.keys() | after.keys()
                  if before.get(path) != after.get(path))


def installed_for(machine):
    lines = machine.run("dkms status 2>/dev/null").splitlines()
    assert all(line.endswith(": installed") for line in lines), lines
    assert len({line.split(", ")[0] for line in lines}) == 1, lines
    return {line.split(", ")[1] for line in lines}


def assert_skipped(machine, release, said):
    """After one try and one warning. Returns the log, which `status` names too."""
    assert len(re.findall(f"^.*(?:Building|Autoinstall).* {re.escape(release)}", said, re.M)) == 1
    assert said.count("warning") == 1 and "Error!" not in said, said
    log, = re.findall(r"The log is (\S+)\.$", said, re.M)
    assert "#error on purpose" in machine.path(log).read_text()
    assert machine.run(f"find /lib/modules/{release}/ -name 'tinyoled*'") == ""
    status = machine.run(STATUS_AFTER_REBOOT.format(release))
    assert f"does not compile for Linux {release}" in status and log in status, status
    assert "Cure: Upgrade tinyoled" in status
    return machine.path(log)


def assert_enabled(machine):
    config = machine.path("/boot/firmware/config.txt").read_text()
    assert config.startswith(CONFIG)
    assert re.findall("^dtoverlay=.+", config, re.M) == ["dtoverlay=tinyoled-i2c,zjy040"]
    for name in ("tinyoled-i2c", "tinyoled-spi", "tinyoled-parallel"):
        assert machine.path(f"/boot/firmware/overlays/{name}.dtbo").read_bytes() == run(
            "dtc", "-q", "-@", "-I", "dts", "-O", "dtb",
            machine.path(f"{CLONE}/dts-overlays/{name}-overlay.dts"))


def assert_python_has_it(machine):
    """Compiled, so that a user who cannot write bytecode does not wait for it each time."""
    package = machine.path(PYTHON_PACKAGE)
    compiled = {path.parent.parent / f"{path.name.split('.')[0]}.py"
                for path in package.rglob("*.pyc")}
    assert compiled == set(package.rglob("*.py")) != set()
    said = machine.run("cd /; python3 -Bv -c 'from tinyoled import Panel, adafruit_ssd1306' 2>&1")
    assert f"code object from '{PYTHON_PACKAGE}/__pycache__/panel." in said
    machine.run("dpkg -s python3-pil fonts-dejavu-core fonts-spleen")


def assert_one_version(machine):
    assert machine.run(
        "cd /; tinyoled --version; python3 -c 'import tinyoled; print(tinyoled.__version__)';"
        "modinfo -F version /lib/modules/*/updates/dkms/*"
    ).split() == ["tinyoled", *[__version__] * 6]


def assert_status_sees_another_driver(guest):
    def install(name):
        """Compressed, as dkms does where the kernel's own modules are."""
        guest.write(f"/tmp{folder}/tinyoled-i2c.ko.xz",
                    lzma.compress(guest.read(f"{folder}/{name}.ko"), preset=0))

    folder = f"/lib/modules/{kernel.stock().release}/updates/dkms"
    guest.run("set -e; ln /bin/busybox /usr/local/bin/xz; mkdir /tmp/lib;"
              "cp -r /lib/modules /tmp/lib;"
              "sed -i s/tinyoled-i2c.ko/\\&.xz/ /tmp/lib/modules/*/modules.dep")
    install("tinyoled-i2c")
    assert guest.run("debian python3 -", STATUS).endswith("exit 0\n")
    install("tinyoled-spi")
    said = guest.run("debian python3 -", STATUS)
    assert "The running driver is not the installed one" in said and said.endswith("exit 1\n")


def assert_lights_panels(machine, linux, with_status=False):
    """Boots with no driver but the machine's /lib/modules, as dkms left it."""
    modules = run("tar", "-c", "-C", machine.path("/usr/lib/modules"), linux.release)
    with boot(linux, PANELS, parts=(build.BOARD,)) as guest:
        if with_status:
            guest.run("debian true")  # while the modules for its disk are there
        guest.run("rm -r /lib/modules/* && tar -x -C /lib/modules && coldplug", modules)
        for panel in PANELS:
            with checked(guest, panel) as module:
                module.wait_until_lit()
                check_draw(module, noise(panel.glass, 1))
        if with_status:
            assert_status_sees_another_driver(guest)


def assert_survives_a_new_kernel(machine):
    machine.write("/etc/kernel/postinst.d/z50-raspi-firmware", WIPE_OVERLAYS, 0o755)
    offer_bootable(machine, kernel.newest())
    machine.apt("dist-upgrade")
    assert installed_for(machine) == {kernel.stock().release, kernel.newest().release}
    assert_enabled(machine)
    assert_lights_panels(machine, kernel.newest())


def test_from_a_clone_to_a_picture_and_through_a_new_kernel(machine):
    start_on(machine, kernel.stock(), offer_bootable(machine, kernel.stock()))
    machine.pull()
    machine.run(INSTALL)
    assert machine.run("git status --porcelain --ignored") == ""
    machine.run("rm -r scripts python drivers; tinyoled list")
    assert_one_version(machine)
    assert_python_has_it(machine)
    assert_enabled(machine)
    assert_lights_panels(machine, kernel.stock(), with_status=True)
    assert_survives_a_new_kernel(machine)


def test_from_the_package_to_a_picture(machine):
    start_on(machine, kernel.stock(), offer_bootable(machine, kernel.stock()))
    machine.apt("install device-tree-compiler python3-pil linux-headers-arm64")
    machine.pull()
    machine.run("make deb")
    machine.run("lintian --fail-on error,warning build/*.deb")
    assert "python3-pil" in machine.run("dpkg-deb -f build/*.deb Depends")
    machine.apt("install ./build/*.deb")
    machine.run("tinyoled enable zjy040 i2c")
    assert_one_version(machine)
    assert machine.run("dpkg-query -Wf '${Version}' tinyoled-dkms") == __version__
    assert_python_has_it(machine)
    assert_enabled(machine)
    assert_lights_panels(machine, kernel.stock())

    for command in (INSTALL, "scripts/install --uninstall", "tinyoled uninstall"):
        done = machine.attempt(command)
        assert done.returncode == 1 and "apt-get purge tinyoled-dkms" in done.stdout
    machine.apt("purge tinyoled-dkms")
    machine.path("/etc/initramfs-tools/modules").unlink()
    assert machine.path("/boot/firmware/config.txt").read_text() == CONFIG
    assert [path for path, new in machine.files().items()
            if "tinyoled" in path or (new and b"tinyoled" in new[1])] == []


def assert_the_package_agrees(machine, fresh):
    """It holds what the installer added to a fresh machine, and will not go on top of that."""
    machine.run("make deb; dpkg-deb -x build/*.deb /srv/deb; rm -r /srv/deb/usr/share/doc")
    root = machine.path("/srv/deb")
    packaged = {f"/{path.relative_to(root)}": (path.stat().st_mode, path.read_bytes())
                for path in root.rglob("*") if path.is_file()}
    assert packaged == {path: new for path, new in machine.files().items()
                        if new and path not in fresh and not path.startswith(MADE_IN_PLACE)}
    assert {"/usr/bin/tinyoled", "/usr/share/man/man8/tinyoled.8.gz",
            "/usr/lib/modules-load.d/tinyoled.conf",
            *(f"/usr/lib/udev/rules.d/{path.name}" for path in TOP.glob("scripts/*.rules"))
            } <= packaged.keys()
    done = machine.attempt("dpkg -i build/*.deb")
    assert done.returncode and "--uninstall" in done.stdout


def test_twice_a_failed_build_an_upgrade_the_packages_files_and_uninstall(machine, fresh):
    def assert_failure_changes_nothing():
        before = machine.files()
        machine.pull(BROKEN)
        done = machine.attempt("scripts/install ssd1322-256x64 spi")
        assert done.returncode == 1 and "#error on purpose" in done.stdout, done.stdout
        assert differences(machine, before) == []

    assert_failure_changes_nothing()
    machine.pull(HOLLOW | {"scripts/old.rules": "", "drivers/tinyoled/a/b/old.h": "",
                           "python/tinyoled/a/old.py": ""})
    machine.run(f"umask 077; {INSTALL}")
    older = machine.files()
    assert older["/usr/lib/udev/rules.d/old.rules"] == (0o100644, b"")
    assert any(path.startswith("/usr/src") and path.endswith("/a/b/old.h") for path in older)
    assert "Building" not in machine.run(INSTALL)
    assert differences(machine, older) == []
    assert_failure_changes_nothing()

    machine.pull(HOLLOW)
    assert "Building" in machine.run("scripts/install")
    assert installed_for(machine) == {kernel.stock().release}
    assert [path for path in machine.files() if re.search(r"/old\.(rules|h|py|cpy)", path)] == []
    assert_enabled(machine)
    assert_the_package_agrees(machine, fresh)

    for _ in range(2):
        machine.run("scripts/install --uninstall")
        assert differences(machine, fresh) == []


def assert_upgraded(machine, fresh, release):
    """Besides what dkms and dpkg make, it has today's files and folders, and no others."""
    machine.run("scripts/packaging/stage /srv/today")
    root = machine.path("/srv/today")
    today = {f"/{path.relative_to(root)}": path.is_file() and (path.stat().st_mode,
                                                               path.read_bytes())
             for path in root.rglob("*")}
    stored = released.STORED[release]
    assert {path: machine.path(path).read_text() for path in stored} == stored
    users = set()
    if release == released.SECOND:
        users = {*stored, "/etc/tinyoled", WANTED, os.path.dirname(WANTED)}
        assert machine.path(WANTED).is_symlink()
        assert machine.run("cd /; python3 -c 'from tinyoled.attach.panels_file import PanelsFile;"
                           "print(*PanelsFile().entries)'") == (
            stored["/etc/tinyoled/panels"].partition("\n")[2])
    files = {path: new for path, new in machine.files().items() if path not in users}
    assert {path: new for path, new in files.items()
            if path not in fresh and not path.startswith((*MADE_IN_PLACE, "/usr/share/doc"))
            and not (path.startswith(PYTHON_PACKAGE) and "/__pycache__" in path)
            } == {path: new for path, new in today.items() if path not in fresh}
    assert [path for path in files if released.VERSION in path] == []
    assert installed_for(machine) == {kernel.stock().release}
    assert_enabled(machine)
    assert_python_has_it(machine)
    assert "zjy040" in machine.run("cd /; tinyoled list")
    machine.run("unmkinitramfs /boot/initrd.img-* /srv/initramfs; cmp "
                "$(find /srv/initramfs -name tinyoled.ko) /lib/modules/*/updates/dkms/tinyoled.ko")


@pytest.fixture
def fresh(machine):
    """The machine's files, once it has a kernel, the tools, and a clone with hollow modules."""
    start_on(machine, kernel.stock(), machine.offer_kernel(kernel.stock()))
    machine.apt(f"install linux-headers-arm64 {' '.join(TOOLS)}")
    machine.pull(HOLLOW)
    return machine.files()


def put_driver_in_initramfs(machine):
    machine.run(f"update-initramfs -c -k {kernel.stock().release}")


def assert_removed(machine, fresh):
    assert "tinyoled" not in machine.run("lsinitramfs /boot/initrd.img-*; rm /boot/initrd.img-*")
    assert differences(machine, fresh) == []


@pytest.mark.parametrize("release", released.RELEASES)
def test_the_script_upgrades_and_removes_what_it_installed_in_a_release(machine, fresh, release):
    released.install_by_script(machine, release)
    machine.run("scripts/install --uninstall")
    assert differences(machine, fresh) == []

    released.install_by_script(machine, release)
    put_driver_in_initramfs(machine)
    machine.run("scripts/install")
    assert_upgraded(machine, fresh, release)

    done = machine.attempt("tinyoled uninstall", uid=1000)
    assert done.returncode == 1 and "sudo" in done.stdout, done.stdout
    machine.write("/run/tinyoled/lent/1-003c", json.dumps(
        Loan("1-003c", "i2c", ["1-003c"], "", {}, False)._asdict()))
    machine.run(f"cd /; rm -r {CLONE}; tinyoled uninstall")
    assert_removed(machine, fresh)


@pytest.mark.parametrize("release", released.RELEASES)
def test_the_package_upgrades_a_released_package(machine, fresh, release):
    released.install_by_package(machine, release)
    put_driver_in_initramfs(machine)
    machine.run("make deb")
    machine.apt("install ./build/*.deb")
    assert_upgraded(machine, fresh, release)

    machine.run("systemctl -q disable tinyoled-dashboard")
    with machine.running_systemd() as verbs:
        assert verbs("dpkg -i build/*.deb") == [] and not machine.path(WANTED).is_symlink()
        assert verbs(f"{CHOOSE_PANEL}; systemctl enable tinyoled-dashboard; touch /run/active;"
                     "dpkg -i build/*.deb") == ["restart"]
        assert machine.path(WANTED).is_symlink()
        assert verbs("dpkg -r tinyoled-dkms") == ["stop"]
        assert not machine.path(WANTED).is_symlink() and not machine.path(PYTHON_PACKAGE).exists()
    machine.apt("purge tinyoled-dkms")
    assert_removed(machine, fresh)


def test_the_package_skips_a_kernel_unless_it_is_a_first_install(machine, fresh):
    new = "7.4.1-arm64"
    machine.pull(DATED)
    machine.run("make deb")
    machine.offer_kernel(kernel.stock(), release=new)
    machine.apt("dist-upgrade")
    done = machine.attempt("dpkg -i build/*.deb")
    assert done.returncode and "#error on purpose" in done.stdout, done.stdout

    machine.apt(f"purge linux-image-{new} linux-headers-{new}")
    machine.run("dpkg --configure -a")
    assert installed_for(machine) == {kernel.stock().release}
    assert not machine.path("/var/lib/tinyoled").exists()

    # The image's hook comes first here, and the headers' hook in the test of a Pi's kernels.
    log = assert_skipped(machine, new, machine.run(
        f"dpkg --unpack /srv/archive/linux-*-{new}_*; dpkg --configure linux-image-{new};"
        "dpkg --configure -a"))
    assert assert_skipped(machine, new, machine.run("dpkg -i build/*.deb")) == log
    assert installed_for(machine) == {kernel.stock().release}
    machine.run("dpkg -r tinyoled-dkms")
    assert machine.run("find /var/lib/dkms /lib/modules/ -name 'tinyoled*'") == ""
    assert not log.parent.exists()


def test_the_dashboard_is_enabled_on_request_restarted_and_removed(machine, fresh):
    machine.run("scripts/install zjy040 --dashboard i2c")  # as into an image
    assert machine.path(WANTED).is_symlink()
    assert_enabled(machine)
    with machine.running_systemd() as verbs:
        assert verbs("systemctl disable tinyoled-dashboard; scripts/install") == []
        assert not machine.path(WANTED).is_symlink()
        assert verbs("scripts/install --dashboard") == ["start"]
        assert verbs("scripts/install") == ["restart"] and machine.path(WANTED).is_symlink()
        # Here every service is active, or none.
        said = machine.run("scripts/install pironman-5 addr=0x3d")
        assert "warning: pironman5.service is running" in said
        machine.run(re.search(r"sudo (install .*lend\.conf)", said)[1]
                    + "; rm -r /etc/systemd/system/pironman5.service.d")
        machine.run("rm /run/active")
        assert "warning" not in machine.run("scripts/install pironman-5 addr=0x3d")
        assert verbs(f"{CHOOSE_PANEL}; scripts/install --uninstall") == ["stop"]
    assert differences(machine, fresh) == []


def test_it_asks_for_a_reboot_only_where_one_is_needed(machine, fresh):
    def asks(command):
        *_, hint, last = machine.run(command).splitlines()
        assert "lend" in hint and "python.md" in hint
        return "Reboot" in last

    assert asks(INSTALL)
    # A running panel. Python does not ask uname, and so sees the host's kernel.
    note = "/sys/module/tinyoled/notes/.note.gnu.build-id"
    machine.write(note, "new")
    machine.write("/sys/bus/i2c/devices/1-003c/modalias", "i2c:zjy040")
    machine.run("ln -s tinyoled-i2c /sys/bus/i2c/devices/1-003c/driver")
    assert machine.run("tinyoled installer state") == "", "its driver is not installed"
    modules = f"/usr/lib/modules/{os.uname().release}"
    machine.write(f"{modules}/modules.dep", "tinyoled.ko:\n")
    machine.write(f"{modules}/tinyoled.ko", "a new one")
    assert not asks(INSTALL)
    assert asks(f"{INSTALL} rotate=180")

    assert machine.run("tinyoled installer state") == "current\n"
    machine.write(note, "old")
    assert machine.run("tinyoled installer state") == ""
    machine.write(note, "new")
    assert machine.run("tinyoled enable zjy040 spi >/dev/null; tinyoled installer state") == ""


def test_pip_installs_a_wheel_or_a_git_url_into_a_virtual_environment(machine):
    def pull(version):
        text = (source / "__init__.py").read_text().replace(__version__, version)
        machine.pull({"python/tinyoled/__init__.py": text})

    def assert_installed(version):
        package, = machine.path("/srv/venv/lib").glob("*/site-packages/tinyoled")
        assert {path.relative_to(package) for path in package.rglob("*.py")} == {
            path.relative_to(source) for path in source.rglob("*.py")}
        assert machine.run("cd /; /srv/venv/bin/python -c 'import tinyoled.adafruit_ssd1306 as a;"
                           "print(a.__file__)'").startswith("/srv/venv/")
        assert f"tinyoled=={version}" in machine.run(f"{pip} list --format=freeze").split()
        assert machine.run("cd /; /srv/venv/bin/tinyoled --version") == f"tinyoled {version}\n"
        done = machine.attempt("cd /; TINYOLED_PREVIEW=ssd1306-128x64 "
                               "timeout 5 /srv/venv/bin/tinyoled dashboard")
        assert done.returncode == 124 and "fonts-spleen" in done.stdout, done.stdout
        rows = re.findall("^[ ▀▄█]{128}$", done.stdout, re.M)
        assert len(rows) >= 32 and set("".join(rows)) == set(" ▀▄█"), done.stdout

    source = TOP / "python/tinyoled"
    # Debian's wheel of setuptools stands in for the index, and its Pillow for the index's.
    pip = "PIP_NO_INDEX=1 PIP_FIND_LINKS=/usr/share/python-wheels /srv/venv/bin/python -m pip"
    pull("7.8.9")
    # pip does not start without this file, which a package's script would have made.
    machine.run("cat /usr/share/ca-certificates/*/ISRG* >/etc/ssl/certs/ca-certificates.crt")
    machine.write(f"{CLONE}/build/lib/tinyoled/stale.py", "")
    machine.run("python3 -m venv --system-site-packages --without-pip /srv/venv;"
                f"{pip} wheel --no-deps -w /srv/wheels .")
    assert machine.run("git ls-files --others") == "build/lib/tinyoled/stale.py\n"

    install = f"{pip} install --no-compile /srv/wheels/tinyoled-7.8.9-py3-none-any.whl"
    done = machine.attempt(install)
    assert done.returncode and "Pillow>=9.1" in done.stdout, done.stdout
    machine.apt("install python3-pil")
    machine.run(install)
    assert_installed("7.8.9")

    pull("7.9")
    machine.run(f"{pip} install --no-compile git+file://{CLONE}")
    assert_installed("7.9")


def test_a_board_on_ubuntus_desktop(machine, fresh):
    def holders():
        return {path.split("/")[3] for path in machine.files()
                if path.startswith("/boot") and path.endswith("/tinyoled-spi.dtbo")}

    def overlay_line():
        return machine.run("grep ^dtoverlay=tinyoled /boot/firmware/config.txt").strip()

    machine.run("cd /boot/firmware; mkdir current; mv overlays current")
    machine.write("/boot/firmware/config.txt", UBUNTUS_CONFIG)
    machine.write("/usr/sbin/flash-kernel", FLASH_KERNEL, 0o755)
    machine.write("/etc/initramfs/post-update.d/flash-kernel", FLASH_KERNEL, 0o755)
    machine.write("/etc/apt/apt.conf.d/00trigger", TRIGGER)
    machine.run("cd /lib/systemd/system; touch gdm.service;"
                "ln -s $PWD/gdm.service /etc/systemd/system/display-manager.service")

    said = machine.run("scripts/install waveshare-1.3-hat label=hat")
    assert overlay_line() == "dtoverlay=tinyoled-spi,sh1106-128x64,label=hat,dedicated,rotate=180"
    assert holders() == {"current"}
    machine.run(re.search("To undo that: sudo (.*)", said)[1])
    assert "dedicated" not in overlay_line()

    put_driver_in_initramfs(machine)
    assert holders() == {"current", "new"}
    machine.offer("another", "1", "flash-kernel")
    machine.run("rm -r /boot/firmware/new")
    machine.apt("install another")
    assert holders() == {"current", "new"}

    machine.write("/etc/initramfs/post-update.d/disk-full", "#!/bin/sh\nexit 1\n", 0o755)
    done = machine.attempt("scripts/install")
    assert done.returncode and "still has the old driver" in done.stdout, done.stdout
    machine.run("rm /etc/initramfs/post-update.d/disk-full /boot/initrd.img-*;"
                "mv /boot/firmware/new /boot/firmware/old; scripts/install --uninstall")
    assert holders() == set()
    assert machine.path("/boot/firmware/config.txt").read_text() == UBUNTUS_CONFIG


def assert_skips_a_kernel_until_an_upgrade(machine, working):
    new = "7.4.1+rpt-rpi-2712"
    machine.offer_kernel(kernel.stock(), "rpi-2712", new)
    log = assert_skipped(machine, new, machine.run(
        f"dpkg --unpack /srv/archive/linux-*-{new}_*; dpkg --configure linux-headers-{new};"
        "dpkg --configure -a"))
    # This Pi will not boot that kernel, so it does not stop the installer.
    assert assert_skipped(machine, new, machine.run("scripts/install")) == log
    # Nor does it where the owner has gone back to the kernel before it.
    machine.set_running("6.12.47+rpt-rpi-2712")
    assert_skipped(machine, new, machine.run("scripts/install"))
    assert installed_for(machine) == working

    machine.pull(HOLLOW)
    machine.run("scripts/install")
    assert installed_for(machine) == {*working, new} and not log.parent.exists()
    # A kernel that is replaced under the same name may have another ABI.
    assert "Building" in machine.run(f"dpkg -i /srv/archive/linux-image-{new}_*")
    assert installed_for(machine) == {*working, new}


def test_every_kernel_of_a_pi_gets_its_headers_and_a_build_or_is_skipped(machine):
    gone, v8, pi5 = "6.6.51+rpt-rpi-v8", "6.12.47+rpt-rpi-v8", "6.12.47+rpt-rpi-2712"
    for release in (gone, v8):
        machine.offer_kernel(kernel.stock(), "rpi-v8", release)
    machine.offer_kernel(kernel.stock(), "rpi-2712", pi5, without=("GPIOLIB", "SPI"))
    machine.set_running(gone)
    machine.run(f"rm /srv/archive/linux-headers-*{gone}*")
    machine.apt(f"install linux-image-{gone} linux-image-rpi-v8 linux-image-rpi-2712")
    # An older image's layout, and Volumio's
    machine.run("mv /boot/firmware/* /boot; rmdir /boot/firmware; cd /boot;"
                "echo include userconfig.txt >>config.txt; echo '# Mine' >userconfig.txt")
    machine.pull(DATED)

    assert f"Passing over Linux {gone}" in machine.run(INSTALL)
    assert installed_for(machine) == {v8, pi5}
    assert machine.run(f"ls /lib/modules/{pi5}/updates/dkms") == "tinyoled-i2c.ko\ntinyoled.ko\n"
    machine.run("dpkg -s linux-headers-rpi-v8 linux-headers-rpi-2712 kbd fonts-spleen")
    machine.run("dpkg --configure -a")
    machine.run("grep tinyoled-i2c /boot/userconfig.txt; test -f /boot/overlays/tinyoled-i2c.dtbo")
    assert_skips_a_kernel_until_an_upgrade(machine, {v8, pi5})

    machine.offer_kernel(kernel.stock(), "rpi-v7", "6.12.47+rpt-rpi-v7", without=["DRM_KMS_HELPER"])
    assert "lacks DRM" in machine.apt("install linux-image-rpi-v7 linux-headers-rpi-v7")
    machine.run("scripts/install --uninstall")
    assert machine.path("/boot/userconfig.txt").read_text() == "# Mine\n"
    assert machine.run("find /boot /var/lib /lib/modules/ -name '*tinyoled*'") == ""


def assert_the_first_line_names_the_obstacle(machine):
    def refusal(release, cause, prefix=""):
        machine.set_running(release)
        done = machine.attempt(f"{prefix} scripts/install waveshare-1.3-hat")
        assert done.returncode == 1 and cause in done.stdout.splitlines()[0], done.stdout
        return done.stdout

    armhf = "PATH=/srv/armhf:$PATH"
    refusal("5.15.84-v7l+", "6.1 or later")
    assert "raspi-firmware" in refusal("6.12.50-v8+", "6.12.50-v8+, which is from rpi-update")
    for model, image, can_switch in [("4 Model B", "kernel7l", True), ("400", "kernel7", False),
                                     ("5 Model B", "kernel7l", False), ("Zero 2", "kernel7", True)]:
        machine.write("/sys/firmware/devicetree/base/model", f"Raspberry Pi {model}\0")
        machine.write(f"/boot/firmware/{image}.img", "")
        said = refusal("6.12.47+rpt-rpi-v8", "32-bit image", armhf)
        assert "64-bit image" in said and ("arm_64bit=0" in said) == can_switch
        machine.run(f"rm -r /sys/firmware /boot/firmware/{image}.img")

    machine.run("mv /etc/os-release /srv; echo VOLUMIO_VERSION=4.0 >/etc/os-release")
    said = refusal("6.12.50-v8+", "Volumio", armhf)
    assert "apt" not in said and "arm_64bit" not in said
    machine.run("mv /srv/os-release /etc")


def test_refusals_name_the_cause_and_change_nothing(machine):
    machine.pull()
    machine.apt(f"install {' '.join(TOOLS)}")
    machine.write("/srv/armhf/dpkg", '#!/bin/sh\n[ "$1" != --print-architecture ] || exec echo '
                  'armhf\nexec /usr/bin/dpkg "$@"\n', 0o755)
    before = machine.files()
    assert_the_first_line_names_the_obstacle(machine)
    for release, command, uid, cause in [
        ("6.12.47+rpt-rpi-v8", "scripts/install zjy404 i2c", 0, "zjy404"),
        ("6.12.47+rpt-rpi-v8", "scripts/install zjy040", 0, "i2c"),
        ("6.12.47+rpt-rpi-v8", "scripts/install waveshare-1.3", 0, "waveshare-1.3-hat"),
        ("6.12.47+rpt-rpi-v8", f"{INSTALL} 'addr=$(touch /x)'", 0, "addr"),
        ("6.12.47+rpt-rpi-v8", f"{INSTALL} --check", 0, "unexpected option"),
        ("6.12.47+rpt-rpi-v8", INSTALL, 1000, "sudo"),
        ("6.12.47+rpt-rpi-v8", INSTALL, 0, "no headers for Linux 6.12.47+rpt-rpi-v8"),
        ("6.12.47+rpt-rpi-v8", "scripts/tinyoled uninstall", 0, "not installed"),
    ]:
        machine.set_running(release)
        done = machine.attempt(command, uid)
        assert done.returncode and cause in done.stdout, f"{command}: {done.stdout}"
    done = machine.attempt(f"mv /boot/firmware /srv; ! {INSTALL}; mv /srv/firmware /boot")
    assert "mount the boot partition" in done.stdout
    # Debian's own kernel comes with a config.txt that it writes anew.
    machine.write("/boot/firmware/config.txt", "# Do not modify. It is automatically generated\n")
    done = machine.attempt("scripts/install waveshare-1.3-hat")
    assert done.returncode == 1 and "device tree" in done.stdout, done.stdout
    machine.write("/boot/firmware/config.txt", CONFIG)
    assert differences(machine, before) == []
