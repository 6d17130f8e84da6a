# SPDX-License-Identifier: GPL-2.0-only
"""`tinyoled overlay`, on other boards' real device trees and on the virtual board."""

import functools

import pytest

from lib import dtparams
from lib.clients import assert_same, check_draw, noise, on_glass
from lib.computer import DEBIANS_CONFIG, debians_tree
from lib.dtparams import cells, text
from lib.pi_board import PiModule, Wired, base_tree
from lib.raspi import CE0, CE1, MISO, Plugged, raspi
from rig import kernel
from rig.board import SimPanel
from rig.cache import run
from rig.guest import boot
from rig.picture import xrgb
from rig.settings import screen


@functools.cache
def with_labels(name):
    """From the kernel's source, as Armbian builds it."""
    top = kernel.source()
    source = run("gcc", "-E", "-P", "-nostdinc", "-undef", "-x", "assembler-with-cpp",
                 "-I", top / "scripts/dtc/include-prefixes",
                 top / f"arch/arm64/boot/dts/{name}.dts")
    return run("dtc", "-q", "-@", "-O", "dtb", stdin=source)


ORANGE_PI, ROCK_PI = "allwinner/sun50i-h618-orangepi-zero3", "rockchip/rk3399-rock-pi-4b"


class Tree:
    def __init__(self, blob):
        self.root = dtparams.parse(blob)

    def __getitem__(self, path):
        """The properties of a node, by a path that may begin with a label."""
        label, slash, rest = path.partition("/")
        start = self.root.child("__symbols__").string(label) if label else ""
        return self.root.find(f"{start}{slash}{rest}").properties

    def to(self, label, *numbers):
        return self[label]["phandle"] + cells(*numbers)


@pytest.mark.parametrize("board", ["bcm2837-rpi-3-b", "bcm2837-rpi-zero-2-w", "bcm2711-rpi-4-b"])
def test_boards_on_debian_s_trees_for_the_pi(computer, board):
    computer.boot(debians_tree(board))
    tree = Tree(computer.merged("waveshare-1.3-hat", "adafruit-2.23-bonnet speed=400000"))
    assert tree["spi/oled@0"] == {
        "compatible": text("tinyoled,sh1106-128x64"), "reg": cells(0), "rotation": cells(180),
        "dc-gpios": tree.to("gpio", 24, 0), "reset-gpios": tree.to("gpio", 25, 1)}
    assert tree["spi"]["status"] == text("okay")
    assert tree["spi"]["cs-gpios"] == tree.to("gpio", 8, 1) + tree.to("gpio", 7, 1)
    pins = tree["gpio/oled-spi0-pins"]
    assert (pins["phandle"], pins["brcm,pins"]) == (tree["spi"]["pinctrl-0"], cells(9, 10, 11))
    assert tree["/soc/i2c@7e804000/oled@3c"]["reset-gpios"] == tree.to("gpio", 4, 1)
    assert tree["/soc/i2c@7e804000"]["clock-frequency"] == cells(400000)


def test_a_pi_s_bus_gives_up_the_pins_that_the_panel_has(computer):
    computer.boot(debians_tree("bcm2711-rpi-4-b"))
    tree = Tree(computer.merged("pimoroni-1.12-spi reset_pin=8"))
    assert tree["gpio/oled-spi0-pins"]["brcm,pins"] == cells(10, 11)
    assert tree["spi"]["cs-gpios"] == cells(0) + tree.to("gpio", 7, 1)
    computer.refuses("overlay zjy040 spi dc_pin=8", "GPIO 8 belongs to the bus")
    assert "--pinctrl: there is spi1_gpio16" in computer.run("overlay zjy040 spi spi1-0")


def test_they_light_panels_behind_the_pi_s_own_controllers(computer):
    cases = {
        "zjy040 i2c reset_pin=4": Plugged("zjy040", reset=4),
        "ssd1322-256x64 spi": Plugged("ssd1322-256x64", reset=25, cs=CE0, dc=24),
        "sh1106-128x64 spi spi0-1 dc_pin=9 reset_pin=23":
            Plugged("sh1106-128x64", reset=23, cs=CE1, dc=MISO)}
    computer.boot(debians_tree("bcm2837-rpi-3-b"))
    dtb = computer.root / "pi.dtb"
    dtb.write_bytes(computer.merged(*(f"{words} refresh_sec=0" for words in cases)))
    with raspi(list(cases.values()), dtb) as panels:
        for module in panels.values():
            glass, picture = module.panel.glass, noise(module.panel.glass, 1)
            module.guest.write(module.fb(), xrgb(picture))
            module.replay()
            assert_same(module.glass(), on_glass(picture, module.panel), glass)
            assert module.violations() + module.guest.warnings() == []


def test_allwinner(computer):
    computer.boot(with_labels(ORANGE_PI))
    assert "--pinctrl: there is i2c3_ph_pins" in computer.run("overlay zjy040 i2c i2c3")
    tree = Tree(computer.merged(
        "zjy040 spi spi1-1 dc_pin=pio:2:6 no_reset --pinctrl spi1_pins",
        "zjy040 i2c --bus i2c3 --pinctrl i2c3_ph_pins"))
    assert tree["spi1/oled@1"]["dc-gpios"] == tree.to("pio", 2, 6, 0)
    for bus, group in (("spi1", "spi1_pins"), ("i2c3", "i2c3_ph_pins")):
        assert (tree[bus]["status"], tree[bus]["pinctrl-0"]) == (text("okay"), tree.to(group))


def test_rockchip_with_labels_and_without(computer):
    words = "zjy040 spi spi2-0 dc_pin=gpio4:18 reset_pin=gpio4:22"
    computer.boot(with_labels(ROCK_PI))
    tree = Tree(computer.merged(words))
    assert tree["spi2/oled@0"]["reset-gpios"] == tree.to("gpio4", 22, 1)

    computer.boot(debians_tree("rk3399-rock-pi-4b"))
    computer.refuses(f"overlay {words}", "has no label", "dtc -@")
    tree = Tree(computer.merged("zjy040 i2c i2c7 addr=0x3d"))
    assert tree["/i2c@ff160000"]["status"] == text("okay")
    assert tree["/i2c@ff160000/oled@3d"]["reg"] == cells(0x3d)


def test_a_number_is_the_kernel_s_while_that_bus_runs(computer):
    computer.boot(with_labels(ORANGE_PI))
    computer.device("platform/soc/7081400.i2c/i2c-0", "mv64xxx_i2c adapter", "soc/i2c@7081400")
    assert 'target-path = "/soc/i2c@7081400"' in computer.run("overlay zjy040 i2c i2c0")


@pytest.mark.parametrize("words, cause", [
    ("i2c", "name the bus with --bus. There is i2c0, i2c1, i2c2, i2c3, i2c4, r_i2c"),
    ("i2c --bus uart0", "no I2C bus 'uart0'"),
    ("i2c --bus /../..", "no I2C bus"),
    ("i2c i2c3 --pinctrl none", "no group of pins 'none'"),
    ("i2c channel=1", "is for config.txt"),
    ("i2c i2c3 -o a;b.dtbo", "name the file"),
    ("spi spi1-0", "give dc_pin=CONTROLLER:NUMBER, or no_dc. This board's GPIO controllers are "),
    ("spi spi1-0 dc_pin=pio:6", "it takes pio:NUMBER:NUMBER"),
    ("spi spi1-0 dc_pin=uart0:6", "'uart0' is not a GPIO controller"),
    ("spi spi1-0 dc_pin=pio:2:6 reset_pin=pio:2:6", "are the same pin"),
    ("spi spi0-0 no_dc no_reset", "flash@0 has that chip select"),
])
def test_a_mistake_is_named(computer, words, cause):
    computer.boot(with_labels(ORANGE_PI))
    computer.refuses(f"overlay zjy040 {words}", cause)
    assert computer.printed == ""


@pytest.mark.parametrize("board, file, phrases", [
    ("bcm2711-rpi-4-b", "boot/firmware/config.txt",
     ("/boot/firmware/overlays x.dtbo", "dtoverlay=x | sudo tee -a /etc/default/raspi-firmware-c")),
    ("rk3399-rock-pi-4b", "boot/armbianEnv.txt", ("/boot/overlay-user x.dtbo", "user_overlays=")),
    ("rk3399-rock-pi-4b", "usr/sbin/u-boot-update", ("_DIR=/boot/dtbo.", "sudo u-boot-update")),
    ("rk3399-rock-pi-4b", "boot/extlinux/extlinux.conf", ("fdtoverlays /boot/dtbo/x.dtbo",)),
    ("rk3399-rock-pi-4b", "boot/other", ("fdtoverlay -i",)),
])
def test_it_says_where_the_overlay_goes(computer, monkeypatch, board, file, phrases):
    monkeypatch.chdir(computer.root)
    computer.boot(debians_tree(board))
    computer.put(file, DEBIANS_CONFIG)
    said = computer.run("overlay zjy040 i2c i2c1 -o x.dtbo")
    assert all(phrase in said for phrase in phrases), said

    computer.run("overlay zjy040 i2c i2c1")
    assert run("dtc", "-q", "-O", "dtb", stdin=computer.printed.encode()) == \
        (computer.root / "x.dtbo").read_bytes()


def test_the_overlays_light_panels(computer):
    """The buses are off at first, and a spidev has each chip select."""
    parallel = {"dc": 2, "wr": 3, **{f"d{bit}": 10 + bit for bit in range(8)}}
    cases = {
        "ssd1306-128x64 i2c i2c3 addr=0x3d com_wiring=alternating-swapped mirror_x rotate=90":
            Wired("ssd1306-128x64-rewired", "i2c3", 0x3d),
        "ssd1322-256x64 spi spi1-2 dc_pin=gpio:5 reset_pin=gpio:6 vcc_pin=gpio:7 rotate=90":
            Wired("ssd1322-256x64", "spi1", 2, {"dc": 5, "reset": 6, "vcc": 7}),
        "sh1106-128x64 parallel no_cs no_rd no_reset rotate=90 " + " ".join(
            f"{name}_pin=gpio:{pin}" for name, pin in parallel.items()):
            Wired("sh1106-128x64", "8080", pins=parallel)}
    panels = [SimPanel(wired.model, wired.bus if wired.is_parallel else wired.bus[:3], (),
                       properties="rotation = <90>;") for wired in cases.values()]

    def make_tree(source):
        computer.boot(base_tree(cases.values(), source))
        return computer.merged(*cases)

    with boot(kernel.stock(), panels, make_tree=make_tree) as guest:
        guest.run("coldplug")
        for number, wired in enumerate(cases.values()):
            module = PiModule(guest, number, wired)
            check_draw(module, noise(screen(module.panel), number))
            assert module.violations() == []
        assert guest.warnings() == []
