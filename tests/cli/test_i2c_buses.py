# SPDX-License-Identifier: GPL-2.0-only
"""`tinyoled enable` on I2C: muxes, i2c-gpio, numbered buses, and the bus's rate."""

import pytest

from lib.config_file import OURS
from tinyoled.host import files

MUX = "dtoverlay=i2c-mux,pca9548"
GPIO = "dtoverlay=i2c-gpio,i2c_gpio_sda=23,i2c_gpio_scl=24"


@pytest.mark.parametrize("there, words, stored", [
    (MUX, "channel=2", "i2c-path=i2c1/mux@70/i2c@2"),
    (f"{MUX},addr=0x71,i2c3", "channel=7", "i2c-path=i2c3/mux@71/i2c@7"),
    (f"{MUX},base=30", "i2c32", "i2c-path=i2c1/mux@70/i2c@2"),
    (MUX, "i2c-path=i2c1/mux@70/i2c@0", "i2c-path=i2c1/mux@70/i2c@0"),
    (GPIO, "i2c-gpio", "i2c-path=/i2c@0"),
    (f"{GPIO},bus=3", "i2c3", "i2c-path=/i2c@3"),
    (f"{GPIO},bus=11", "i2c11", "i2c-path=/i2c@b"),
    (f"{GPIO},bus=11", "i2c3", "i2c3"),
])
def test_a_bus_that_config_txt_makes(config, there, words, stored):
    assert config.holds(f"{there}\n".encode()).adds(f"zjy040 i2c {words}") == ["zjy040", stored]
    once = config.path.read_bytes()
    assert config.run(f"enable zjy040 i2c {words}") == once
    assert config.run("disable zjy040") == f"{there}\n".encode()


@pytest.mark.parametrize("there, words, cause", [
    ("", "channel=2", "dtoverlay=i2c-mux,pca9548"),
    ("dtoverlay=i2c-mux,pca9542", "channel=2", "no I2C mux with channel=2"),
    (f"{MUX}\n{MUX},addr=0x71", "channel=2", "or i2c-path=i2c1/mux@71/i2c@2"),
    ("", "i2c-gpio", "has no i2c-gpio"),
    ("", "i2c22", "there is no bus i2c22"),
    ("", "i2c-path=/i2c@5", "there is no bus /i2c@5"),
    (f"dtoverlay=tinyoled-i2c,zjy040,i2c-path=/i2c@0\n{GPIO}", "i2c-gpio", "further down"),
    (MUX, "channel=2 speed=100000", "speed cannot be set through i2c-path"),
    (MUX, "channel=2 i2c1", "exclude"),
])
def test_a_bus_that_will_not_be_there(config, there, words, cause):
    assert cause in config.holds(f"{there}\n".encode()).refuses(f"enable zjy040 i2c {words}")


def test_each_channel_has_its_own_addresses(config):
    config.holds(f"{MUX}\n".encode())
    for channel in range(8):
        config.run(f"enable zjy040 i2c channel={channel}")
    assert config.path.read_bytes().count(b"tinyoled-i2c") == 8
    assert "is taken by zjy040" in config.refuses("enable zjy040 i2c")


@pytest.mark.parametrize("node, path", [
    ("soc/i2c@7e804000/switch@74/i2c@1", "i2c1/switch@74/i2c@1"), ("hat-i2c", "/hat-i2c")])
def test_a_running_bus_is_stored_by_its_path(config, node, path):
    tree = files.SYS / "firmware/devicetree/base"
    for folder in (tree / node, tree / "soc/i2c@7e804000", tree / "aliases",
                   files.SYS / "bus/i2c/devices/i2c-22"):
        folder.mkdir(parents=True, exist_ok=True)
    (tree / "aliases/i2c1").write_bytes(b"/soc/i2c@7e804000\0")
    (files.SYS / "bus/i2c/devices/i2c-22/of_node").symlink_to(tree / node)

    assert config.adds("zjy040 i2c i2c22") == ["zjy040", f"i2c-path={path}"]
    assert b"tinyoled" not in config.run("disable 22-003c")


@pytest.mark.parametrize("there, bus", [
    ("dtparam=i2c_arm=on,i2c_arm_baudrate=50000", "i2c1"),
    ("dtparam=i2c_baudrate=50000", "i2c1"),
    ("dtoverlay=vc4-kms-v3d\ndtparam=i2c1_baudrate=50000", "i2c1"),
    ("dtparam=i2c_vc_baudrate=50000", "i2c0"),
    ("dtoverlay=i2c3,baudrate=50000", "i2c3"),
    ("dtoverlay=tinyoled-i2c,addr=0x3d,speed=50000", "i2c1"),
])
def test_the_users_rate_is_kept(config, there, bus):
    config.holds(f"{there}\n".encode())
    assert config.adds(f"zjy040 i2c {bus}") == ["zjy040", bus, "keep_speed"]
    assert f"{bus} keeps the rate of 50000 Hz, from line" in config.said()


@pytest.mark.parametrize("there", [
    "dtparam=i2c_vc_baudrate=50000", "#dtparam=i2c_arm_baudrate=50000",
    "[none]\ndtparam=i2c_arm_baudrate=50000\n[all]", "dtoverlay=tinyoled-i2c,addr=0x3d"])
def test_no_other_rate_is(config, there):
    assert config.holds(f"{there}\n".encode()).adds("zjy040 i2c") == ["zjy040"]
    assert " Hz" not in config.said()


def test_a_rate_that_is_asked_for_wins_and_is_pointed_out(config):
    config.holds(b"dtparam=i2c_arm_baudrate=50000\n")
    assert config.adds("zjy040 i2c speed=200000") == ["zjy040", "speed=200000"]
    assert "counts for all: 200000 Hz, from line 2" in config.said()


def test_a_stored_line_keeps_its_own_rate(config):
    before = b"dtparam=i2c_arm_baudrate=50000\n" + OURS
    assert config.holds(before).run("enable zjy040 i2c addr=0x3d").startswith(before)
    assert "counts for all: 400000 Hz, from line 2" in config.said()
