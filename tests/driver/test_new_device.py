# SPDX-License-Identifier: GPL-2.0-only
"""Panels that no firmware describes, with their properties from new_properties."""

import pytest

from lib.boards import checked
from lib.clients import check_draw, noise
from lib.fleet import assert_no_leak
from rig import kernel
from rig.board import SimPanel
from rig.cache import RigError
from rig.guest import NO_CONSOLE, boot
from rig.settings import screen

# The properties are only for the tests' own reckoning, since the tree has no node for the panel.
REWIRED = SimPanel("ssd1306-128x64-rewired", "i2c", (), compatible="",
                   properties="rotation = <90>;")
PROPERTIES = ("rotation=90 tinyoled,com-wiring=alternating-swapped tinyoled,mirror-x "
              "tinyoled,contrast=0x21 label=7")
NEW_PROPERTIES = "/sys/bus/i2c/drivers/tinyoled-i2c/new_properties"
ADAPTER = "/sys/bus/i2c/devices/i2c-0"
SOFTWARE_NODES = "/sys/kernel/software_nodes"


# The I2C core's hold on a software node differs between kernels.
@pytest.fixture(scope="module", params=[kernel.debug, kernel.oldest, kernel.newest])
def guest(request):
    with boot(request.param(), [REWIRED], cmdline=f"{NO_CONSOLE} kmemleak=on") as guest:
        guest.run("modprobe tinyoled-i2c")
        guest.has_kmemleak = request.param is kernel.debug
        yield guest


def assert_goes_with_its_node(guest, nodes_before):
    guest.write(f"{ADAPTER}/delete_device", b"0x3c")
    assert guest.names(SOFTWARE_NODES) == nodes_before


@pytest.fixture
def module(guest, last_checks):
    module = last_checks.enter_context(checked(guest, REWIRED))
    last_checks.callback(assert_goes_with_its_node, guest, guest.names(SOFTWARE_NODES))
    return module


def make(module, *lines):
    for line in lines:
        module.guest.write(NEW_PROPERTIES, f"{line}\n".encode())
    module.guest.write(f"{ADAPTER}/new_device", b"ssd1306-128x64 0x3c")


def mode(module):
    return module.guest.run(f"cat {module.sysfs}/drm/card*/card*-*/modes").strip()


def test_the_properties_apply_and_outlast_the_module(module):
    make(module, f"0-003c {PROPERTIES}")
    for seed in range(2):
        if seed:
            module.guest.run("rmmod tinyoled_i2c && modprobe tinyoled-i2c")
        check_draw(module, noise(screen(REWIRED), seed))
        assert module.state()["contrast"] == 0x21


@pytest.mark.parametrize("lines", [[], ["0-003d rotation=90"], ["0-003c0 rotation=90"],
                                   ["0-003c rotation=90", ""]], ids=str)
def test_they_are_for_one_device_and_one_probe(module, lines):
    make(module, *lines)
    assert mode(module) == "128x64"


def test_a_bad_line_changes_nothing(module):
    module.guest.write(NEW_PROPERTIES, b"0-003c rotation=270")
    for words, error in (("rotation=left", "Invalid"), ("=1", "Invalid"), ("rotation=", "Invalid"),
                         ("rotation=0x100000000", "Invalid"), ("a" * 2048, "too long")):
        with pytest.raises(RigError, match=error):
            module.guest.write(NEW_PROPERTIES, f"0-003c {words}".encode())
    make(module)
    assert mode(module) == "64x128"


@pytest.mark.parametrize("word", ["rotation=45", "tinyoled,com-wiring=5", "tinyoled,com-wiring",
                                  "tinyoled,dither=0", "tinyoled,width"])
def test_a_bad_value_is_refused_as_in_a_device_tree(module, word):
    make(module, f"0-003c {word}")
    assert "driver" not in module.guest.names(module.sysfs)
    assert f": {word.partition('=')[0]} " in module.guest.warnings()[0]


def test_nothing_has_leaked(guest):
    """One scan for all that the guest has done so far, since a scan is slow."""
    if guest.has_kmemleak:
        assert_no_leak(guest)
