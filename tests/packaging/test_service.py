# SPDX-License-Identifier: GPL-2.0-only
"""A whole day under Debian's systemd and udev, with every file where it is installed."""

import pytest
from PIL import Image

from lib.clients import assert_shows, on_glass
from lib.guest_python import VIDEO
from rig import kernel
from rig.board import SimPanel
from rig.cache import TOP, run
from rig.guest import boot
from rig.module import Module
from tinyoled.draw import lettering, text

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
    cp /usr/local/bin/own_driver.py usr/bin; mkdir etc/systemd/system/vendor.service.d
    cp usr/share/tinyoled/lend.conf etc/systemd/system/vendor.service.d
    sed -i 's/^Exec.*/& --panel 0-003c/' etc/systemd/system/vendor.service.d/lend.conf
    printf '[Service]\\nExecStart=own_driver.py rdwr 0\\n' >etc/systemd/system/vendor.service
    for n in 1 2 3; do echo user$n:x:100$n:{VIDEO}::/:/bin/sh; done >>etc/passwd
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
def guest(tmp_path):
    with boot(kernel.stock(), PANELS, cmdline="") as guest:
        guest.write("/tmp/overlay.ko", kernel.stock().own_modules("overlay")["overlay"])
        guest.run("debian true && insmod /tmp/overlay.ko")
        guest.run(PREPARE, installed_files(tmp_path))
        guest.run(START)
        yield guest
        print(inside(guest, "journalctl -n 40"))  # which pytest shows after a failure


def inside(guest, command):
    return guest.run(f"nsenter -t $(pidof systemd) -m -p -r -w sh -ec '{command}'").strip()


def shows(module, words, size):
    """Anywhere on the glass."""
    glass = Image.frombytes("L", SIZE, module.glass()).point(lambda level: 255 * level)
    mask = lettering.words(words, size)
    mask = mask.crop(mask.getbbox())
    return any(glass.crop((x, y, x + mask.width, y + mask.height)) == mask
               for x in (*range(4), *range(108, 118)) for y in range(40))


def as_user(guest, uid, command):
    """Starts it as a member of the group video."""
    inside(guest, f"systemd-run -q --unit=job{uid} --collect --uid=user{uid} {command}")


def words(given):
    return text.Typesetter(given, SIZE).picture()


@pytest.mark.usefixtures("fonts")
def test_a_day_on_two_panels(guest):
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

    # A cron job's notice, from another user; and a picture on the other panel, which stays.
    inside(guest, f"tinyoled text --panel {second.device} Other")
    as_user(guest, 1, f"tinyoled text --panel {first.device} --for 3 Backup")
    assert_shows(first, words("Backup"))
    guest.sleep(2.5)
    assert not shows(first, "boiler", 16)
    guest.sleep(1)
    assert shows(first, "boiler", 16)

    # A program has the panel for as long as it runs.
    as_user(guest, 2, f'sh -c "(echo Mine; sleep 999) | tinyoled text --panel {first.device}"')
    assert_shows(first, words("Mine"))
    guest.sleep(15)
    assert first.glass() == on_glass(words("Mine"), first.panel)
    inside(guest, "systemctl kill -s KILL job2")
    guest.sleep(1)
    assert shows(first, "boiler", 16)

    # At night both stay dark, through a notice and a replug.
    as_user(guest, 3, "tinyoled off")
    assert guest.wait_until(lambda: not first.state()["lit"] and not second.state()["lit"])
    as_user(guest, 1, f"tinyoled text --panel {first.device} --for 1 Backup")
    for _ in range(12):
        guest.sleep(0.25)
        assert not first.state()["lit"]
    guest.run(f"echo {first.device} >{first.driver}/unbind; hostname attic")
    guest.sleep(12)
    guest.run(f"echo {first.device} >{first.driver}/bind")
    guest.sleep(12)
    assert not first.state()["lit"] and not second.state()["lit"]
    as_user(guest, 3, "tinyoled on")
    wait_for(first, "attic")
    assert_shows(second, words("Other"))
    assert first.violations() == []

    # A vendor's service borrows the chip, and leaves it in a mess.
    inside(guest, f"tinyoled set --panel {first.device} brightness=9; systemctl start vendor")
    assert_shows(first, Image.frombytes("1", SIZE, b"\xaa" * 1024))
    guest.sleep(12)
    assert_shows(second, words("Other"))
    inside(guest, "systemctl stop vendor")
    assert [line.split()[:2] for line in first.violations()] == [["unmodelled:", "2f"]]
    guest.run("hostname boiler")
    wait_for(first, "boiler")
    assert first.state()["contrast"] == 9 and pid() == started

    inside(guest, f"echo PANEL={second.device} >/etc/default/{UNIT}; echo 42 >/run/ads; "
                  f"echo GAUGES=ADS=/run/ads cpu >>/etc/default/{UNIT}")
    guest.run(f"kill -KILL {started}")
    wait_for(second, "boiler")
    assert shows(second, "42", 12)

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
