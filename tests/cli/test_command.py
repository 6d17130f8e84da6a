# SPDX-License-Identifier: GPL-2.0-only
"""The tinyoled command: its tables and manual, `status` and `test`."""

import ast
import os
import re
import subprocess

import pytest
from PIL import Image, ImageOps

from lib.clients import assert_shows
from lib.controls import ASLEEP, AWAKE, change, changed
from rig import kernel
from rig.board import SimPanel
from rig.cache import TOP
from rig.guest import boot
from rig.module import Module
from tinyoled.catalog import header
from tinyoled.catalog.panels import PANELS
from tinyoled.cli.main import main
from tinyoled.draw.pattern import pattern
from tinyoled.host import files
from tinyoled.pi import boot_file


def output(*command):
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def test_the_man_page_is_clean_and_has_every_command(tmp_path):
    page = tmp_path / "tinyoled.8"
    page.write_text(output(TOP / "scripts/packaging/manpage.py"))
    assert output("mandoc", "-T", "lint", "-W", "warning", page) == ""
    commands = re.findall(r"^    (\w+) ", output(TOP / "scripts/tinyoled", "--help"), re.M)
    assert set(commands) >= {"list", "detect", "enable", "disable", "attach", "overlay", "status",
                             "test", "console", "show", "text", "dashboard", "brightness", "clear"}
    assert re.findall(r"^\.SS (\w+)", page.read_text(), re.M) == commands


@pytest.mark.parametrize("words, near", [
    ("stats", "status"), ("udevv", None), ("enable zjy040 i2c rotation=180", "rotate"),
    ("enable zjy040 spi dc-pin=4", "dc_pin"), ("list SSD1306_128X64", "ssd1306-128x64")])
def test_a_mistyped_name_gets_the_nearest(words, near, config):
    more = ["--config", config.holds(b"").path] if "enable" in words else []
    done = subprocess.run([TOP / "scripts/tinyoled", *words.split(), *more], text=True,
                          capture_output=True)
    assert done.returncode and len(done.stderr) < 140
    assert re.findall(r"did you mean (\S+?)[? ]", done.stderr) == [near] * bool(near)


def test_the_source_has_no_syntax_newer_than_python_3_9():
    for path in TOP.glob("python/**/*.py"):
        ast.parse(path.read_text(), path, feature_version=(3, 9))


def test_list_gives_header_pins(capsys):
    assert sorted({*range(1, 41)} - {*header.HEADER_PINS}) == \
        [1, 2, 4, 6, 9, 14, 17, 20, 25, 30, 34, 39]  # power and ground
    assert main(["list"]) == 0
    listing = capsys.readouterr().out
    assert all(name in listing for name in PANELS)
    assert re.findall(r"^  (\w+).* pin (\d+)", listing, re.M) == [
        ("GND", "6"), ("VCC", "1"), ("SCL", "5"), ("SDA", "3"), ("GND", "6"), ("VCC", "1"),
        ("D0", "23"), ("D1", "19"), ("RES", "22"), ("DC", "18"), ("CS", "24"),
        ("GND", "6"), ("VCC", "1"), ("D0", "32"), ("D1", "33"), ("D2", "36"), ("D3", "11"),
        ("D4", "15"), ("D5", "16"), ("D6", "37"), ("D7", "13"), ("RES", "22"), ("DC", "18"),
        ("CS", "7"), ("WR", "29"), ("RD", "31")]
    assert main(["list", "zjy091-2832"]) == 0 and "i2c" not in capsys.readouterr().out


def picture(size):
    return Image.frombytes("L", size, pattern(*size))


SIZES = {(glass.width, glass.height)[::way] for glass in PANELS.values() for way in (1, -1)}


@pytest.mark.parametrize("size", sorted(SIZES), ids=str)
def test_the_pattern_gives_faults_away(size):
    width, height = size
    image = picture(size)
    assert ImageOps.expand(image.crop((1, 1, width - 1, height - 1)), 1, 255) == image
    assert image not in (ImageOps.mirror(image), ImageOps.flip(image), image.rotate(180))
    assert len(set(image.tobytes())) >= min(16, width - 6)
    dots = image.point(lambda gray: gray > 127).tobytes()
    rows = [dots[y * width:][:width] for y in range(1, height - 1)]
    for top in range(0, len(rows), width - 2):
        along_a_diagonal = rows[top:top + width - 2]
        assert len(set(along_a_diagonal)) == len(along_a_diagonal)


@pytest.mark.parametrize("size", [(1, 1), (2, 64), (3, 16), (132, 1), (480, 16)], ids=str)
def test_the_pattern_fits_any_size_that_the_overrides_allow(size):
    assert picture(size).getpixel((0, 0)) == 255


class Machine:
    """The files of a Pi, for the faults that the virtual board cannot have."""

    BUS = "sys/firmware/devicetree/base/soc/i2c@1"
    NODE = f"{BUS}/oled@3c"
    DEVICE = "sys/bus/i2c/devices/1-003c"
    CONFIG = "boot/config.txt"
    KERNEL = f"modules/{os.uname().release}"

    def __init__(self, root, capsys):
        self.root, self.capsys = root, capsys

    def put(self, path, data=b""):
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        (self.root / path).write_bytes(data)

    def link(self, path, target):
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        (self.root / path).symlink_to(self.root / target)

    def boots(self):
        self.put("proc/stat", b"cpu 1\nbtime 99999999999\n")

    def gets_a_node(self):
        self.put(f"{self.NODE}/compatible", b"tinyoled,zjy040\0")
        self.put(f"{self.NODE}/reg", b"\0\0\0\x3c")

    def runs_a_panel(self):
        self.gets_a_node()
        self.link(f"{self.DEVICE}/of_node", self.NODE)
        self.link(f"{self.DEVICE}/driver", "sys/bus/i2c/drivers/tinyoled-i2c")

    def is_well(self):
        assert main(["status"]) == 0
        return self.capsys.readouterr().out

    def says(self, *phrases):
        assert main(["status"]) == 1
        said = self.capsys.readouterr().out
        assert said.count("Problem: ") == said.count("Cure: ") == 1
        assert all(phrase in said for phrase in phrases), said


@pytest.fixture
def pi(tmp_path, monkeypatch, capsys):
    for name in ("SYS", "DEV", "MODULES", "PROC"):
        monkeypatch.setattr(files, name, tmp_path / name.lower())
    monkeypatch.setattr("tinyoled.host.kernel.RECORDS", tmp_path / "records")
    monkeypatch.setattr(boot_file, "PLACES", (tmp_path / Machine.CONFIG,))
    machine = Machine(tmp_path, capsys)
    machine.put(f"{machine.KERNEL}/modules.dep", b"updates/dkms/tinyoled.ko.xz: drm.ko.xz\n")
    return machine


def test_status_names_the_first_fault_as_each_is_cured(pi):
    (pi.root / pi.KERNEL).rename(pi.root / "modules/newer")
    pi.says("no longer installed", "Reboot")
    pi.put(f"{pi.KERNEL}/modules.dep", b"kernel/drm.ko.xz:\n")
    pi.says("not built for this kernel", "linux-headers-")
    pi.put(f"{pi.KERNEL}/build/Makefile")
    log = f"records/skipped-{os.uname().release}.log"
    pi.put(log)
    pi.says("not built for this kernel", "scripts/install again")
    pi.put(log, b"It does not compile.\nUpgrade.\n\nerror: \xff\n")
    pi.says("Problem: It does not compile.", log, "Cure: Upgrade.\n")
    pi.put(f"{pi.KERNEL}/modules.dep", b"kernel/drm.ko.xz:\nupdates/dkms/tinyoled.ko:\n")
    pi.says("there is no config.txt")
    pi.put(pi.CONFIG)
    pi.says("enables no panel", "tinyoled enable")
    pi.put(pi.CONFIG, b"dtoverlay=tinyoled-i2c,zjy040\n")
    pi.says("line 1", "tinyoled-i2c.dtbo is missing")
    pi.put("boot/overlays/tinyoled-i2c.dtbo")
    pi.says("changed since the boot", "Reboot")
    pi.boots()
    pi.says("the firmware refused it", "has i2c1")
    pi.gets_a_node()
    pi.put(f"{pi.BUS}/status", b"disabled\0")
    pi.says("/soc/i2c@1 is off", "i2c_arm=off")
    pi.put(f"{pi.BUS}/status", b"okay\0")
    pi.says("controller's driver has not started")
    pi.link("sys/bus/i2c/devices/i2c-1/of_node", pi.BUS)
    pi.says("refused the address")
    pi.link(f"{pi.DEVICE}/of_node", pi.NODE)
    pi.says("sudo modprobe tinyoled-i2c")
    pi.put("sys/bus/i2c/drivers/tinyoled-i2c/bind")
    pi.says("not bound to 1-003c")

    pi.link(f"{pi.DEVICE}/driver", "sys/bus/i2c/drivers/tinyoled-i2c")
    assert "to see whether it answers, run this with sudo" in pi.is_well()
    gone = b"3,9,1,-;tinyoled-i2c 1-003c: the panel does not answer (-EIO)\n"
    pi.put("dev/kmsg", gone)
    pi.says("Nothing answers at 0x3c on I2C bus 1")
    pi.put("dev/kmsg", gone + b"6,10,2,-;tinyoled-i2c 1-003c: the panel answers again\n")
    assert "it answered the driver's last transfer" in pi.is_well()


@pytest.mark.parametrize("lines, cause", [
    ("[pi4]\ndtoverlay=tinyoled-i2c", "under [pi4]"),
    ("[none]\ndtoverlay=tinyoled-i2c", "under [none]"),
    ("dtoverlay=tinyoled-i2c,zjy04", "no parameter 'zjy04'"),
    (f"dtoverlay=tinyoled-i2c{',primary' * 10}", "98 characters"),
    ("dtoverlay=ssd1306\ndtoverlay=tinyoled-i2c", "taken by dtoverlay=ssd1306"),
    ("dtoverlay=tinyoled-spi,spi1-0\ndtoverlay=spi1-1cs", "needs its bus set up first"),
])
def test_status_finds_the_mistake_in_config_txt(pi, lines, cause):
    pi.put(pi.CONFIG, lines.encode())
    pi.put("boot/overlays/tinyoled-i2c.dtbo")
    pi.boots()
    pi.says(cause)


def test_status_looks_for_the_overlay_where_the_firmware_does(pi):
    pi.put(pi.CONFIG, b"os_prefix=current/\ndtoverlay=tinyoled-i2c\n")
    pi.put("boot/overlays/tinyoled-i2c.dtbo")
    pi.put("boot/current/overlays/README")
    pi.says("current/overlays/tinyoled-i2c.dtbo is missing")


def test_status_names_another_driver(pi):
    pi.put(f"{pi.BUS}/ssd1306@3c/reg", b"\0\0\0\x3c")
    pi.link(f"{pi.DEVICE}/of_node", f"{pi.BUS}/ssd1306@3c")
    pi.link(f"{pi.DEVICE}/driver", "sys/bus/i2c/drivers/ssd1307fb")
    pi.says("Another driver, ssd1307fb, is bound to 1-003c")
    pi.gets_a_node()
    pi.says("Another driver, ssd1307fb, is bound to 1-003c")


def test_status_sees_a_second_panel_that_awaits_a_reboot(pi):
    pi.runs_a_panel()
    pi.put("boot/overlays/tinyoled-spi.dtbo")
    pi.put(pi.CONFIG, b"dtoverlay=tinyoled-i2c,zjy040\ndtoverlay=tinyoled-spi\n")
    pi.says("1-003c: zjy040", "line 2", "Reboot")


def test_status_sees_that_a_running_panel_lost_the_end_of_its_line(pi):
    pi.runs_a_panel()
    pi.put(pi.CONFIG, f"dtoverlay=tinyoled-i2c,zjy040{',off_sec=600' * 6}\n".encode())
    pi.says("cuts line 1", "98 characters")


@pytest.mark.parametrize("word, name", [("rotation=180", "rotation"), ("sh1106", "sh1106"),
                                        ("dc_pin=5", "dc_pin")])
def test_status_sees_that_a_running_panel_was_given_an_unknown_parameter(pi, word, name):
    pi.runs_a_panel()
    good = "dtoverlay=tinyoled-i2c,zjy040,dither=off\ndtparam=audio=on\n"
    pi.put(pi.CONFIG, f"{good}[none]\ndtoverlay=tinyoled-i2c,{word}\n".encode())
    pi.is_well()
    pi.put(pi.CONFIG, f"dtoverlay=tinyoled-i2c,zjy040,{word}\n".encode())
    pi.says("1-003c: zjy040", f"no parameter {name!r}, which line 1")


def test_status_takes_only_a_probe_error_for_a_refusal(pi):
    pi.gets_a_node()
    pi.link(f"{pi.DEVICE}/of_node", pi.NODE)
    pi.put("sys/bus/i2c/drivers/tinyoled-i2c/bind")
    pi.put("dev/kmsg", b"6,10,2,-;tinyoled-i2c 1-003c: the panel answers again\n")
    pi.says("not bound to 1-003c")
    pi.put("dev/kmsg", b"3,11,3,-;tinyoled-i2c 1-003c: error -EINVAL: rotation must be\n"
                       b"3,12,4,-;tinyoled-i2c 1-003c: probe with driver tinyoled-i2c failed\n")
    pi.says("refused 1-003c: error -EINVAL: rotation must be.")


def test_status_follows_a_parallel_panel_to_its_driver(pi):
    node, device = "sys/firmware/devicetree/base/oled-dc24", "sys/bus/platform/devices/oled-dc24"
    pi.put(f"{node}/compatible", b"tinyoled,sh1106-128x64\0")
    pi.put(f"{node}/data-gpios")
    pi.says("no device of the parallel panel oled-dc24")
    pi.link(f"{device}/of_node", node)
    pi.says("sudo modprobe tinyoled-parallel")
    pi.put("sys/bus/platform/drivers/tinyoled-parallel/bind")
    pi.says("not bound to oled-dc24")


WORKING = [
    SimPanel("zjy040", "i2c", properties='label = "left"; tinyoled,no-scroll;'),
    SimPanel("zjy040", "spi3", properties="tinyoled,fbdev-bpp = <1>; tinyoled,vcomh = <0x20>;"),
    SimPanel("ssd1322-256x64", "spi", properties="tinyoled,fbdev-bpp = <16>;"),
    SimPanel("sh1106-128x64", "6800", tied=("rw",), properties="rotation = <90>;"),
]
BROKEN = [
    SimPanel("zjy040", "spi", properties="tinyoled,vcomh = <0x40>;"),
    SimPanel("zjy040", "i2c", wires=(), compatible="", tag="wrong address",
             bus_properties='oled@3d { compatible = "tinyoled,zjy040"; reg = <0x3d>; };'),
    SimPanel("zjy040", "i2c", bus_properties='status = "disabled";', tag="bus off"),
]


@pytest.fixture(scope="module")
def guest():
    with boot(kernel.stock(), WORKING + BROKEN) as guest:
        # Compiling the command at each run is slow under emulation.
        guest.run("coldplug; debian python3 -m compileall -q /usr/local/python")
        for panel in WORKING:
            Module(guest, panel).wait_until_lit()
        yield guest


def status(guest, prefix=""):
    """What it says of each running panel, by the words in the margin; and its problems."""
    said = guest.run(f"debian {prefix} tinyoled status 2>&1; echo exit $?")
    assert said.endswith("exit 1\n")
    panels = re.findall(r"^(\S+): (.*)\n((?:  .*\n)+)", said.partition("Problem: ")[0], re.M)
    return ({name: {"title": title, **dict(line.split(None, 1) for line in
                                           lines.replace("\n" + " " * 12, " ").splitlines())}
             for name, title, lines in panels}, re.findall("Problem: (.*)", said))


def check_status_on_a_board(guest):
    left = Module(guest, WORKING[0])
    panels, problems = status(guest)
    assert re.fullmatch(r"frames=\d+ bytes=\d{4,} errors=0 repairs=0 refreshes=\d+",
                        panels["0-003c"].pop("counters"))
    assert panels["0-003c"] == {
        "title": "zjy040 128x64", "nodes": f"{left.fb()} {left.card()}", "state": "on, and answers",
        "shows": "the last picture",
        "settings": "speed=400000 reset_pin=0 label=left brightness=176 no_scroll"}
    assert panels["spi1.0"]["settings"] == \
        "speed=10000000 no_dc reset_pin=16 brightness=176 fbdev_bpp=1 vcomh=0x20"
    assert panels["spi2.0"]["settings"] == \
        "speed=10000000 dc_pin=33 reset_pin=32 brightness=88 fbdev_bpp=16"

    parallel, lines = panels["oled3"], WORKING[3].lines(3)
    assert parallel["title"] == "sh1106-128x64 64x128"
    assert "a parallel bus cannot tell" in parallel["state"]
    assert set(parallel["settings"].split()) == {
        "6800", "rotate=90", "brightness=255", *(f"{name}_pin={n}" for name, n in lines.items())}

    assert problems == [
        "Nothing answers at 0x3d on I2C bus 5, but something does at 0x3c.",
        "The bus /simi2c6 is off.",
        "The driver refused spi4.0: error -EINVAL: "
        "tinyoled,vcomh must be, in hex, one of 00 10 20 30."]
    assert left.violations() == []


@pytest.mark.parametrize("panel, which, angle", zip(
    WORKING, ["left", "spi1.0", "ssd1322-256x64", "oled3"], [0, 0, 0, 90]), ids=str)
def test_the_pattern_reaches_the_glass(guest, panel, which, angle):
    module = Module(guest, panel)
    guest.run(f"debian tinyoled test {which}")
    size = (panel.glass.width, panel.glass.height)[::-1 if angle else 1]
    assert_shows(module, picture(size))
    assert module.violations() == []


def test_status_shows_settings_as_they_are_now_and_asks_no_sleeping_chip(guest):
    left, three_wire, gray, _ = (Module(guest, panel) for panel in WORKING)
    with changed(left, dither=1, threshold=90, refresh_sec=0, brightness=7, off_sec=1), \
            changed(three_wire, bl_power=ASLEEP), \
            changed(gray, gray_table=" ".join(map(str, range(1, 16)))):
        assert guest.wait_until(lambda: not left.state()["lit"])
        left.wait_until_still()
        before = left.counters()
        panels, problems = status(guest)
        assert left.counters() == before and len(problems) == len(BROKEN)

    assert panels["0-003c"]["settings"].endswith(
        "brightness=7 threshold=90 dither no_scroll off_sec=1 refresh_sec=0")
    assert panels["0-003c"]["state"].startswith("on, or off after 1 s with no change")
    assert panels["spi1.0"]["state"].startswith("asleep")
    assert "gray_table=0102030405060708090a0b0c0d0e0f" in panels["spi2.0"]["settings"]


def test_status_of_a_board_and_of_panels_that_go_and_come_back(guest):
    left, gray = Module(guest, WORKING[0]), Module(guest, WORKING[2])

    def logged(words):
        return guest.wait_until(lambda: all(
            f"{module.device}: the panel {words}" in guest.run("dmesg") for module in (left, gray)))

    check_status_on_a_board(guest)
    left.unplug()
    gray.fail(0, -1)
    guest.run(f"cat /dev/urandom >{left.fb()}; cat /dev/urandom >{gray.fb()}; true")
    assert logged("does not answer")
    panels, problems = status(guest)
    assert panels["0-003c"]["state"] == panels["spi2.0"]["state"] == "does not answer"
    assert problems[0] == "Nothing answers at 0x3c on I2C bus 0."
    assert "Transfers to spi2.0 fail, and the driver keeps trying." in problems

    left.plug()
    gray.mend()
    assert logged("answers again")
    panels, problems = status(guest)
    assert len(problems) == len(BROKEN)
    assert re.search("errors=[1-9].* repairs=[1-9]", panels["0-003c"]["counters"])
    check_status_with_no_counters(guest)


def check_status_with_no_counters(guest):
    """The kernel's log then tells that the panel has come back."""
    panels, _ = status(guest, "python3 -c 'import os, sys; os.setuid(1000); "
                              "os.execvp(sys.argv[1], sys.argv[1:])'")
    assert "run this with sudo" in panels["0-003c"]["counters"]

    guest.run("umount /debian/sys/kernel/debug && rmmod i2c-dev")
    panels, problems = status(guest)
    guest.run("mount -t debugfs none /debian/sys/kernel/debug && modprobe i2c-dev")
    assert "debugfs is not mounted" in panels["0-003c"]["counters"]
    assert panels["0-003c"]["state"] == "on; it answered the driver's last transfer"
    assert "Nothing answers at 0x3d on I2C bus 5." in problems


def test_status_of_a_blanked_panel(guest):
    left = Module(guest, WORKING[0])
    change(left, blank=ASLEEP)
    panels, _ = status(guest)
    change(left, blank=AWAKE)
    assert panels["0-003c"]["state"] == "blanked, so powered down"


def test_the_pattern_needs_a_name_among_several(guest):
    assert "name one of 0-003c (left), " in guest.run("! debian tinyoled test 2>&1")


def test_config_txt_on_a_fat_disk_that_fills_up_and_turns_read_only(guest):
    stock = kernel.stock()
    for name, module in stock.own_modules("loop", "vfat", "nls_cp437", "nls_ascii").items():
        guest.write(f"/lib/modules/{stock.release}/{name}.ko", module)
    boot, enable = "/debian/tmp/boot", "debian tinyoled enable --config /tmp/boot/config.txt zjy040"
    guest.run(f"""set -e; cd /lib/modules/*/
        for name in loop fat vfat nls_cp437 nls_ascii; do insmod $name.ko; done
        debian mkdir /tmp/boot; truncate -s 40M /tmp/card; mkdosfs /tmp/card
        mount -t vfat -o loop /tmp/card {boot}
        echo a=1 >{boot}/config.txt; {enable} i2c; ! cat /dev/zero >{boot}/rest""")
    assert "free some space" in guest.run(f"! {enable} spi 2>&1")
    guest.run(f"umount {boot} && mount -t vfat -o loop,ro /tmp/card {boot}")
    assert "remount it read-write" in guest.run(f"! {enable} spi 2>&1")
    assert guest.run(f"cd {boot} && ls && cat config.txt*").split() == [
        "config.txt", "config.txt.tinyoled-backup", "rest",
        "a=1", "dtoverlay=tinyoled-i2c,zjy040", "dtoverlay=", "a=1"]
