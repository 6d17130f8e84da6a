# SPDX-License-Identifier: GPL-2.0-only
"""Nodes that cannot work, and a probe that does not wait for the panel."""

import pytest

from lib.clients import check_draw, noise
from rig import kernel
from rig.board import SimPanel
from rig.guest import boot
from rig.module import Module

REFUSED = {
    SimPanel("zjy091-2832", "i2c"): "zjy091-2832 has no I2C interface: move the node",
    SimPanel("ssd1322-256x64", "i2c"): "ssd1322-256x64 has no I2C interface: move the node",
    SimPanel("zjy091-2832", "spi3"): "add dc-gpios",
    SimPanel("zjy040", "8080"): "zjy040 has no",
    SimPanel("zjy040", "spi", properties="spi-cpha;"): "needs SPI mode 0 or 3",
    SimPanel("zjy040", "i2c", bus_properties="oledsim,max-write-len = <1>;"): "use another bus",
}
# Its VDD is off, since the driver is not told of the switch.
ABSENT = SimPanel("zjy040", "i2c", ("vdd",), omit=("vdd",))
MODE_3 = SimPanel("zjy040", "spi", properties="spi-cpol; spi-cpha;", tag="mode3")
WITH_FALLBACK = SimPanel("sh1106-128x64", "spi", tag="fallback",
                         compatible='vendor,module", "tinyoled,sh1106-128x64')
# Clearing its RAM takes minutes, so nothing that returns can have waited for it.
GLACIAL = SimPanel("ssd1322-256x64", "spi", hz=1000)


def load_driver(guest):
    guest.run("coldplug")
    assert guest.wait_until(lambda: "does not answer" in guest.run("dmesg"))


@pytest.fixture(scope="module")
def guest():
    with boot(kernel.debug(), [*REFUSED, ABSENT, MODE_3, WITH_FALLBACK]) as guest:
        load_driver(guest)
        yield guest


@pytest.fixture(scope="module")
def complaints(guest):
    return guest.warnings()


@pytest.mark.parametrize("panel", REFUSED, ids=str)
def test_a_node_that_cannot_work_gets_one_line(guest, complaints, panel):
    module = Module(guest, panel)
    line, = [line for line in complaints if f" {module.device}:" in line]
    assert REFUSED[panel] in line
    assert "driver" not in guest.run(f"ls {module.sysfs}").split()
    assert module.counters()["transfers"] == 0


def test_a_silent_panel_gets_one_line(guest, complaints):
    module = Module(guest, ABSENT)
    line, = [line for line in complaints if f" {module.device}:" in line]
    assert "check its I2C wiring" in line
    assert len(complaints) == len(REFUSED) + 1
    guest.run(f"play off {module.card()} {module.debugfs}")
    assert guest.warnings() == []


@pytest.mark.parametrize("panel", [MODE_3, WITH_FALLBACK], ids=str)
def test_an_unusual_node_works(guest, panel):
    module = Module(guest, panel)
    check_draw(module, noise(panel.glass, seed=1))
    assert module.violations() == []


def test_the_modules_unload(guest, complaints):
    guest.run("rmmod tinyoled_i2c tinyoled_spi tinyoled_parallel tinyoled")
    assert not Module(guest, MODE_3).state()["display_on"]
    assert [line for line in guest.warnings() if "does not answer" not in line] == []
    load_driver(guest)
    guest.warnings()  # the same refusals again


def test_the_probe_does_not_wait_for_the_panel():
    with boot(kernel.debug(), [GLACIAL], cmdline="") as guest:
        guest.run("coldplug")
        module = Module(guest, GLACIAL)
        assert module.fb() == "/dev/fb0"
        assert "frame buffer" in guest.run("cat /sys/class/vtconsole/*/name")
        assert module.state()["power_ups"] == 0
