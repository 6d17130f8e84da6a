# SPDX-License-Identifier: GPL-2.0-only
"""The dashboard's unit under Debian's systemd and udev, with every file where it is installed."""

import pytest
from PIL import Image

from lib.clients import assert_shows
from lib.guest_python import VIDEO
from rig import kernel
from rig.board import SimPanel
from rig.cache import TOP, packages, run
from rig.guest import boot
from rig.module import Module
from tinyoled.draw import lettering

PANELS = [SimPanel("ssd1306-128x64", "i2c"), SimPanel("ssd1306-128x64", "spi")]
SIZE = (128, 64)
UNIT = "tinyoled-dashboard"
# They have nothing to do with it, and each would cost the emulator a second or so.
MASKED = """getty.target systemd-logind.service dbus.service dbus.socket ldconfig.service
    systemd-firstboot.service systemd-hwdb-update.service systemd-journal-catalog-update.service
    systemd-sysusers.service systemd-udev-trigger.service systemd-random-seed.service
    systemd-tmpfiles-setup.service systemd-tmpfiles-setup-dev.service systemd-sysctl.service
    systemd-tmpfiles-setup-dev-early.service systemd-journal-flush.service modprobe@.service
    systemd-modules-load.service systemd-machine-id-commit.service systemd-update-done.service
    systemd-udev-load-credentials.service systemd-backlight@.service timers.target""".split()

# The agent is process 1, so systemd gets namespaces of its own.
PREPARE = f"""set -e
    mkdir /tmp/upper /tmp/work /new; tar -x -C /tmp/upper
    mount -t overlay -o lowerdir=/debian,upperdir=/tmp/upper,workdir=/tmp/work overlay /new
    cd /new; mount -o rbind /dev dev; mount -t sysfs sys sys
    echo 0123456789abcdef0123456789abcdef >etc/machine-id
    for unit in {" ".join(MASKED)}; do ln -s /dev/null etc/systemd/system/$unit; done
    SYSTEMD_OFFLINE=1 chroot . systemctl -q enable {UNIT}
    ip link set lo up; ip route add default dev lo; echo boiler >etc/hostname"""
START = """cd /new; unshare -mpf sh -c 'mount -t proc proc proc; mount -o move . /
    exec chroot . /usr/lib/systemd/systemd --unit=multi-user.target' >/dev/null 2>&1 &"""


def installed_files(folder):
    run(TOP / "scripts/packaging/stage", folder)
    run("python3", "-E", "-m", "compileall", "-qq", "--invalidation-mode=unchecked-hash",
        folder / "usr/lib/python3")
    folder.chmod(0o755)
    return run("tar", "-c", "--owner=0", "--group=0", "--exclude=src", "-C", folder, ".")


@pytest.fixture
def guest(tmp_path, monkeypatch):
    monkeypatch.setattr(lettering, "FOLDER", packages("guest") / "usr/share/fonts/X11/misc")
    with boot(kernel.stock(), PANELS, cmdline="") as guest:
        guest.write("/tmp/overlay.ko", kernel.stock().own_modules("overlay")["overlay"])
        guest.run("debian true && insmod /tmp/overlay.ko")
        guest.run(PREPARE, installed_files(tmp_path))
        guest.run(START)
        yield guest


def inside(guest, command):
    return guest.run(f"nsenter -t $(pidof systemd) -m -p -r -w sh -ec '{command}'").strip()


def shows(module, words, size):
    """Anywhere on the glass."""
    glass = Image.frombytes("L", SIZE, module.glass()).point(lambda level: 255 * level)
    mask = lettering.words(words, size)
    mask = mask.crop(mask.getbbox())
    return any(glass.crop((x, y, x + mask.width, y + mask.height)) == mask
               for x in range(4) for y in range(32))


def test_it_starts_at_boot_unprivileged_and_follows_the_panel_that_is_named(guest):
    def wait_for(module, words, size=16):
        assert guest.wait_until(lambda: shows(module, words, size)), \
            inside(guest, f"journalctl -u {UNIT}")
        assert guest.wait_until(lambda: guest.read(f"{module.sysfs}/hide_console") == b"1\n")

    def pid():
        return guest.run("pidof tinyoled || true").strip()

    assert guest.wait_until(pid), guest.console()
    guest.run("coldplug")
    first, second = (Module(guest, panel) for panel in PANELS)
    wait_for(first, "boiler")
    wait_for(first, "127.0.0.1", 12)

    started = pid()
    status = dict(line.split(":", 1)
                  for line in guest.read(f"/proc/{started}/status").decode().splitlines())
    assert "0" not in (status["Uid"] + status["Gid"] + status["Groups"]).split()
    assert str(VIDEO) in status["Groups"].split() and int(status["CapBnd"], 16) == 0

    inside(guest, f"echo PANEL={second.device} >/etc/default/{UNIT}")
    guest.run(f"kill -KILL {started}")
    wait_for(second, "boiler")

    started = pid()
    guest.run(f"echo {second.device} >{second.driver}/unbind; hostname attic")
    guest.sleep(6)
    guest.run(f"echo {second.device} >{second.driver}/bind")
    wait_for(second, "attic")
    assert pid() == started and not shows(first, "attic", 16)

    assert inside(guest, f"systemctl stop {UNIT}; systemctl show -P Result {UNIT}") == "success"
    assert_shows(second, Image.new("L", SIZE))
    assert inside(guest, f"systemd-analyze verify --man=no {UNIT}.service 2>&1") == ""
    assert first.violations() + second.violations() == []
