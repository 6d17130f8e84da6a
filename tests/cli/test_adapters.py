# SPDX-License-Identifier: GPL-2.0-only
"""Where `enable` stores a panel, and how it knows an I2C adapter again. No kernel runs here."""

import pytest

from lib import dtparams
from lib.computer import DEBIANS_CONFIG, debians_tree
from lib.settings_page import EXAMPLES, PROPERTIES, stored, word
from tinyoled.attach import attached
from tinyoled.catalog import properties, setups
from tinyoled.catalog.panels import PANELS

XHCI = "pci0000:00/0000:00:14.0"
CONFIG = "boot/firmware/config.txt"


def usb(computer, number, bus=1, port="2", serial="", name=None, below=""):
    hubs = [port[:end] for end in range(1, len(port) + 1, 2)]
    device = f"{XHCI}/usb{bus}/{'/'.join(f'{bus}-{hub}' for hub in hubs)}"
    for file, text in (("idVendor", "10c4"), ("idProduct", "ea90"), ("serial", serial)):
        if text:
            computer.put(f"sys/devices/{device}/{file}", f"{text}\n")
    return computer.device(f"{device}/{bus}-{port}:1.0/{below}i2c-{number}",
                           name or f"i2c-tiny-usb at bus {bus:03} device {number:03}")


def behind_hid(computer, number):
    usb(computer, number, name=f"CP2112 SMBus Bridge on hidraw{number}",
        below=f"0003:10C4:EA90.{number:04X}/")


def behind_mux(computer, number):
    parent = usb(computer, number + 20)
    mux = computer.device(parent / f"{number + 20}-0070", "pca9548")
    for channel in range(2):
        folder = computer.device(parent / f"i2c-{number + channel}",
                                 f"i2c-{number + 20}-mux (chan_id {channel})")
        (folder / "mux_device").symlink_to(mux)


def alike(computer, number):
    for each in (number - 1, number, number + 1):
        computer.device(f"pci0000:00/0000:01:00.0/i2c-{each}", "Radeon i2c")


# Each makes an adapter, in which all that a new boot may change follows from its number.
KINDS = {
    "usb": lambda pc, n: usb(pc, n, bus=n, port="2.4"),
    "hid": behind_hid,
    "dln2": lambda pc, n: usb(pc, n, bus=n, name=f"dln2-i2c-{n}-2:1.0-0",
                              below=f"dln2-i2c.{n}.auto/"),
    "smbus": lambda pc, n: pc.device(f"pci0000:00/0000:00:1f.4/i2c-{n}",
                                     f"SMBus I801 adapter at {n}f40"),
    "ddc": lambda pc, n: pc.device(f"pci0000:00/0000:00:02.0/drm/card{n}/card{n}-DP-1/i2c-{n}",
                                   "AUX B/DDI B/PHY B"),
    "mux": behind_mux,
    "alike": alike,
    "no-parent": lambda pc, n: pc.device(f"i2c-{n}", "SMBus stub driver"),
}


def found():
    """The stored panels whose adapters are here."""
    return {setup.device: setup.label for setup in attached.stored_setups()}


@pytest.mark.parametrize("kind", KINDS)
def test_an_adapter_is_known_under_another_number(computer, kind):
    KINDS[kind](computer, 3)
    computer.run("enable zjy040 i2c i2c3 label=a")
    computer.unplug_all()
    computer.device("platform/other/i2c-3", "other")
    assert found() == {}
    KINDS[kind](computer, 7)
    assert found() == {"7-003c": "a"}


@pytest.mark.parametrize("serial, after", [("", {}), ("0042", {"5-003c": "a"}),
                                           ("it's \"$(x)\" #\non é", {"5-003c": "a"})])
def test_only_an_adapter_with_a_serial_number_may_change_ports(computer, serial, after):
    usb(computer, 3, serial=serial)
    computer.run("enable zjy040 i2c i2c3 label=a")
    computer.unplug_all()
    usb(computer, 4, port="2", serial="other")
    usb(computer, 5, port="3", serial=serial)
    assert found() == after
    if not after:
        computer.refuses("status", "which is not there", "tinyoled disable a", "i2c4 and i2c5")


def test_ports_tell_apart_adapters_that_share_a_serial_number(computer):
    usb(computer, 3, port="2", serial="1")
    computer.run("enable zjy040 i2c i2c3 label=a")
    usb(computer, 4, port="3", serial="1")
    computer.run("enable zjy040 i2c i2c4 label=b")
    computer.unplug_all()
    usb(computer, 3, port="3", serial="1")
    usb(computer, 4, port="2", serial="1")
    assert found() == {"3-003c": "b", "4-003c": "a"}


def test_the_owner_s_lines_stay_as_they_are(computer):
    usb(computer, 3)
    own = b"# caf\xe9\x0c\n\nzjy040 'on\nzjy040\nzjy040 speed=1 on name=a\nnone on name=a\n"
    computer.put(computer.file)
    computer.file.write_bytes(own)
    computer.run("enable adafruit-pioled i2c3")
    computer.run("enable zjy040 i2c i2c3 addr=0x3d")
    computer.refuses("status", *(f"Line {number} of" for number in range(3, 7)))
    computer.run("disable adafruit-pioled")
    computer.run("disable 3-003d")
    assert computer.file.read_bytes() == own


def test_a_file_that_is_too_large_is_left_alone(computer):
    usb(computer, 3)
    computer.put(computer.file, "#" * 70000)
    computer.refuses("enable zjy040 i2c i2c3", "64 KiB")
    assert computer.file.stat().st_size == 70000


def test_disable_wants_a_name_that_fits_one_panel(computer):
    usb(computer, 3)
    for address in ("0x3c", "0x3d"):
        computer.run(f"enable zjy040 i2c i2c3 addr={address}")
    computer.refuses("disable zjy040", "several panels", "3-003c (zjy040), 3-003d")
    computer.refuses("disable 1-003c", "no panel is called")
    computer.unplug_all()
    computer.run("disable")
    assert not computer.file.parent.exists()


@pytest.mark.parametrize("option", ["", "--check"])
@pytest.mark.parametrize("words, cause", [
    ("zjy040 i2c", "name the panel's bus, as in i2c7. The running I2C buses: i2c3 (i2c-tiny-usb)"),
    ("zjy040 i2c i2c9", "i2c9 is not running"),
    ("zjy040 spi", "SPI needs a device tree"),
    ("adafruit-2.23-bonnet i2c3", "tie RES high, and give no_reset"),
    ("zjy040 i2c i2c3 speed=100000", "leave speed out"),
    ("zjy040 i2c i2c3 addr=0x3d", "taken by 3-003d (pcf8574a)"),
    ("zjy040 i2c i2c4 addr=0x3d", "taken by 3-003d"),
    ("zjy040 i2c i2c3 label=a", "another panel has the label a"),
])
def test_on_a_pc_a_panel_that_cannot_appear_is_refused(computer, words, cause, option):
    adapter = usb(computer, 3)
    computer.device(adapter / "3-003d", "pcf8574a")
    computer.device(adapter / "i2c-4", "i2c-3-mux (chan_id 0)")
    computer.put(computer.file, line := "zjy040 label=a on name=absent\n")
    computer.refuses(f"enable {words} {option}", cause)
    assert computer.file.read_text() == line


def boot_a_pi(computer, is_upstream):
    tree = dtparams.parse(debians_tree("bcm2711-rpi-4-b"))
    if not is_upstream:
        tree.child("aliases").properties["spi0"] = b"/soc/spi@7e204000\0"
    computer.boot(tree.blob())
    computer.device("platform/soc/fe804000.i2c/i2c-2", "bcm2835 (i2c@7e804000)", "soc/i2c@7e804000")


@pytest.mark.parametrize("is_upstream, config, cause", [
    (True, DEBIANS_CONFIG, "Debian's own kernel"), (True, "", "Debian's own kernel"),
    (False, DEBIANS_CONFIG, "anew for each kernel")])
def test_debian_on_a_pi_never_gets_a_line_in_config_txt(computer, is_upstream, config, cause):
    boot_a_pi(computer, is_upstream)
    computer.put(CONFIG, config)
    computer.refuses("status", cause, "i2c2 (bcm2835")
    for words in ("waveshare-1.3-hat", "adafruit-2.23-bonnet", "zjy040 i2c speed=400000"):
        computer.refuses(f"enable {words} --check", cause, f"`tinyoled overlay {words}`")
    computer.run("enable adafruit-pioled --check")
    assert found() == {}
    computer.run("enable adafruit-pioled")
    assert found() == {"2-003c": None}
    assert (computer.root / CONFIG).read_text() == config


def test_on_the_pi_s_own_kernel_only_a_usb_adapter_goes_past_config_txt(computer):
    boot_a_pi(computer, is_upstream=False)
    usb(computer, 11)
    computer.refuses("enable adafruit-pioled --check", "mount the boot partition")
    computer.put(CONFIG)
    computer.run("enable zjy040 i2c")
    computer.run("enable zjy040 i2c i2c11")
    assert found() == {"11-003c": None}
    assert (computer.root / CONFIG).read_text().count("tinyoled") == 1
    computer.refuses("disable zjy040", "several panels")
    computer.run("disable")
    assert found() == {} and (computer.root / CONFIG).read_text() == ""


def test_another_board_s_config_txt_is_not_ours_unless_it_is_a_pi_s_image(computer):
    computer.boot(debians_tree("rk3399-rock-pi-4b"))
    computer.put(CONFIG)
    computer.refuses("enable zjy040 spi --check", "not a Raspberry Pi",
                     "tinyoled overlay zjy040 spi")
    computer.put("boot/firmware/bcm2711-rpi-4-b.dtb")
    computer.run("enable zjy040 spi --check")


def test_each_setting_becomes_the_property_that_the_manual_names():
    setup = setups.Setup("i2c", setups.settings_of(map(word, EXAMPLES)))
    assert {name: properties.as_in_sysfs(value) for name, value in properties.of(setup).items()} \
        == {PROPERTIES[name]: stored(name) for name in EXAMPLES}


def test_no_panel_on_i2c_needs_the_bytes_that_new_properties_lacks():
    assert not [name for name, panel in PANELS.items()
                if "i2c" in panel.buses and "gray_table" in panel.chip.extras]
