# SPDX-License-Identifier: GPL-2.0-only
"""A panel on a USB adapter, behind the kernel's own i2c-tiny-usb and Debian's udevd."""

import re

import pytest

from lib.boards import assert_clean
from lib.clients import check_draw, noise
from lib.owner import Owner, Terminal
from rig import kernel
from rig.board import SimPanel, device_tree
from rig.cache import run
from rig.guest import boot
from rig.module import Module
from rig.settings import screen

# The tree has no node for it, so the properties are only for the tests' own reckoning.
REWIRED = SimPanel("ssd1306-128x64-rewired", "i2c", (), compatible="",
                   properties="rotation = <90>;")
# This bus comes when it is told to, and takes the first number that is free.
LATE_BUS = 'late { compatible = "oledsim,late-i2c"; clock-frequency = <100000>; };'
MODULES = ("dummy_hcd", "gadgetfs", "i2c-tiny-usb", "overlay")
GLASS = "ssd1306-128x64 i2c {bus} com_wiring=alternating-swapped"
FILE = "/debian/etc/tinyoled/panels"


class Computer:
    def __init__(self, guest):
        self.guest, self.module = guest, Module(guest, REWIRED)
        stock = kernel.stock()
        for name, data in stock.own_modules(*MODULES).items():
            guest.write(f"/lib/modules/{stock.release}/{name}.ko", data)
        # Debian's disk gets an /etc that can be written, and the modules.
        guest.run(f"""set -e; debian true; depmod; modprobe -a {" ".join(MODULES)}
            for folder in etc usr/lib; do
                top=/tmp/layers/$folder; mkdir -p $top/upper $top/work
                mount -t overlay -o lowerdir=/debian/$folder,upperdir=$top/upper,workdir=$top/work \
                    overlay /debian/$folder
            done
            cp -r /lib/modules /debian/usr/lib
            mkdir /tmp/gadget; mount -t gadgetfs gadget /debian/tmp/gadget""")
        guest.warnings()
        self.terminal = Terminal(guest)

    def usb_adapter(self):
        found = self.guest.run("grep -l i2c-tiny-usb /sys/bus/i2c/devices/i2c-*/name; true")
        return "".join(re.findall(r"i2c-(\d+)/name", found))

    def plug_in(self):
        self.pid = int(self.guest.run("debian usb_adapter.py /dev/i2c-0 >>/tmp/usb 2>&1 & echo $!"))
        assert self.guest.wait_until(self.usb_adapter), self.guest.read("/tmp/usb")
        self.bus = f"i2c{self.usb_adapter()}"
        self.module.device = f"{self.usb_adapter()}-003c"
        self.module.sysfs = f"/sys/bus/i2c/devices/{self.module.device}"

    def pull_out(self):
        self.guest.run(f"kill {self.pid}")
        assert self.guest.wait_until(lambda: not self.usb_adapter())
        self.module.brown_out()
        assert not [line for line in self.guest.warnings()
                    if not re.search("failure (read|writ)ing|does not answer|still be lit", line)]

    def tinyoled(self, words, status=0, uid=0):
        self.terminal.start(*words.format(bus=self.bus).split(), uid=uid)
        self.terminal.wait()
        assert self.terminal.status == status, self.terminal.text
        return self.terminal.text

    def settle(self):
        self.guest.run("debian SYSTEMD_IGNORE_CHROOT=1 udevadm settle")

    def panels(self):
        return self.guest.run("ls /sys/bus/i2c/devices | grep -- -003; true").split()

    def stored(self):
        return self.guest.run(f"grep -sv '^#' {FILE}; true")

    def assert_right(self, seed):
        check_draw(self.module, noise(screen(REWIRED), seed))
        assert self.module.state()["contrast"] == 0x21


@pytest.fixture
def pc():
    def make_tree(source):
        tree = f"{device_tree([REWIRED])} / {{ {LATE_BUS} }};"
        return run("dtc", "-q", "-O", "dtb", stdin=source + tree.encode())

    with boot(kernel.stock(), [REWIRED], cmdline="vt.global_cursor_default=0",
              make_tree=make_tree) as guest:
        computer = Computer(guest)
        computer.plug_in()
        yield computer


def check_status_and_detect_lead_to_the_line(pc):
    assert "i2c1 (i2c-tiny-usb)" in pc.tinyoled("status", status=1)
    assert "sudo tinyoled enable ssd1306-128x64 i2c i2c1\n" in pc.tinyoled("detect 1")
    assert all("cannot be read over I2C" in line for line in pc.module.violations())


def check_a_check_changes_nothing_and_a_wrong_address_is_refused(pc):
    pc.tinyoled(f"enable {GLASS} --check")
    for option in ("--check", ""):
        said = pc.tinyoled(f"enable {GLASS} addr=0x3d {option}", status=1)
        assert "nothing answers at 0x3d" in said and "give addr=0x3c" in said
    assert not pc.panels() and not pc.stored()
    assert "tinyoled" not in pc.guest.run("lsmod")


def check_the_guided_test_cures_the_glass_with_no_reboot(pc):
    said = pc.tinyoled(f"enable {GLASS} contrast=0x21 label=desk dedicated")
    assert "as 1-003c" in said and "in this USB port" in said
    pc.module.wait_until_lit()

    pc.terminal.start("test", "--guided", "desk")
    pc.terminal.wait()
    Owner(pc.terminal, pc.module, mounted=270).go_on()
    line, = re.findall(r"^Run this:\n  sudo tinyoled (.*)", pc.terminal.text, re.M)
    pc.tinyoled(line)
    pc.assert_right(seed=1)
    assert pc.stored() == (
        "ssd1306-128x64 label=desk dedicated rotate=90 com_wiring=alternating-swapped mirror_x "
        "contrast=0x21 on name=i2c-tiny-usb usb=0403:c631:0 port=platform/dummy_hcd.0/usb-1\n")


def check_set_changes_one_parameter_and_a_loan_keeps_them_all(pc):
    before = pc.stored()
    pc.tinyoled("set --save dim_sec=900")
    assert pc.guest.read(f"{pc.module.sysfs}/dim_sec") == b"900\n"
    assert pc.stored() == before.replace("rotate=90", "rotate=90 dim_sec=900")
    pc.tinyoled("status")
    pc.tinyoled("set --save dim_sec=")
    assert pc.stored() == before
    pc.tinyoled("lend -- true")
    pc.assert_right(seed=9)


def check_what_the_driver_refuses_changes_nothing(pc):
    before = pc.stored()
    said = pc.tinyoled(f"enable {GLASS} vcomh=0x41", status=1)
    assert "tinyoled,vcomh must be" in said and "Nothing has changed" in said
    assert all("1-003c" in line for line in pc.guest.warnings())
    assert pc.stored() == before
    pc.assert_right(seed=2)


def check_udev_brings_it_back_under_another_number(pc):
    pc.pull_out()
    assert "i2c-tiny-usb, which is not there" in pc.tinyoled("status", status=1)
    pc.guest.write("/sys/devices/platform/late/driver_override", b"oledsim-i2c")
    pc.guest.write("/sys/bus/platform/drivers_probe", b"late")

    pc.guest.run("rmmod tinyoled_i2c tinyoled && start-udev")
    pc.plug_in()
    pc.settle()
    assert pc.panels() == ["2-003c"]
    pc.assert_right(seed=3)


def check_it_has_its_label_and_its_role(pc):
    assert pc.guest.run("readlink -f /dev/tinyoled/desk/fb").strip() == pc.module.fb()
    number = pc.guest.run(f"cat {pc.module.sysfs}/drm/card*/dev").strip()
    assert b"E:ID_SEAT=seat-tinyoled\n" in pc.guest.read(f"/run/udev/data/c{number}")
    assert pc.guest.run("cat /sys/class/vtconsole/vtcon1/bind") == "0\n"

    said = " ".join(pc.tinyoled("status", uid=1000).split())
    assert "2-003c: ssd1306-128x64 64x128 adapter i2c2 (i2c-tiny-usb)" in said
    assert re.search(r"settings label=desk rotate=90 brightness=\d+ "
                     "com_wiring=alternating-swapped mirror_x contrast=0x21 dedicated", said)


def check_a_boot_s_replay_of_events_finds_an_adapter_that_came_before_udev(pc):
    pc.guest.run("cd /sys/bus/i2c/devices/i2c-2; echo 0x3c >delete_device")
    pc.settle()
    assert "Run `sudo tinyoled attach`" in pc.tinyoled("status", status=1)
    pc.guest.run("rm -r /run/tinyoled; echo add >/sys/bus/i2c/devices/i2c-2/uevent")
    pc.settle()
    pc.assert_right(seed=4)
    pc.guest.run("debian SYSTEMD_IGNORE_CHROOT=1 udevadm control --exit")


def check_attach_follows_the_file(pc):
    before = pc.guest.read(FILE)
    pc.guest.write(FILE, before.replace(b"ssd1306", b"# ssd1306"))
    pc.tinyoled("attach")
    assert not pc.panels()

    pc.guest.write(FILE, b"zjy040 rotate=45 on name=other\n" + before)
    assert "line 1 of /etc/tinyoled/panels is ignored" in pc.tinyoled("attach", status=1)
    pc.assert_right(seed=5)
    pc.guest.write(FILE, before)


def check_disable_stops_it_and_leaves_no_file(pc, which):
    pc.tinyoled(f"enable {GLASS} label=desk")
    pc.module.wait_until_lit()
    pc.tinyoled(f"disable {which}")
    assert not pc.panels() and not pc.module.state()["display_on"]
    assert "tinyoled" not in pc.guest.names("/debian/etc")


def test_from_plugging_in_to_disable(pc):
    for step in (check_status_and_detect_lead_to_the_line,
                 check_a_check_changes_nothing_and_a_wrong_address_is_refused,
                 check_the_guided_test_cures_the_glass_with_no_reboot,
                 check_set_changes_one_parameter_and_a_loan_keeps_them_all,
                 check_what_the_driver_refuses_changes_nothing,
                 check_udev_brings_it_back_under_another_number,
                 check_it_has_its_label_and_its_role,
                 check_a_boot_s_replay_of_events_finds_an_adapter_that_came_before_udev,
                 check_attach_follows_the_file):
        step(pc)
        assert_clean(pc.module)
    for which in "desk", "2-003c", "":
        check_disable_stops_it_and_leaves_no_file(pc, which)
        assert_clean(pc.module)
