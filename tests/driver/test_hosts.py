# SPDX-License-Identifier: GPL-2.0-only
"""Machines with traits that the panel's own node does not tell of."""

import re

from lib.fleet import HEAL_MS, fast_board, guest_of, showing_board, unrefreshed
from rig import kernel
from rig.board import OFFSETS, SUPPLIES, SimPanel, device_tree
from rig.cache import run
from lib.script import NEGATIVE, check_steps, find_nodes

PANEL = SimPanel("ssd1306-128x64", "i2c")


def board_with(which_kernel, nodes):
    source = f"{device_tree([PANEL])} / {{ {nodes} }};".encode()
    return showing_board(which_kernel(), [PANEL],
                         make_tree=lambda base: run("dtc", "-q", "-O", "dtb", stdin=base + source))


def test_a_regulator_is_not_taken_for_its_name_alone():
    """Many boards call one "vcc" or "vdd", and the kernel falls back on such names."""
    strangers = "".join(f'{name} {{ compatible = "regulator-fixed"; regulator-name = "{name}"; }};'
                        for name in SUPPLIES)
    with board_with(kernel.stock, strangers) as scripts:
        guest, module = guest_of(scripts), scripts[0].module
        assert set(SUPPLIES) <= set(guest.run("cat /sys/class/regulator/*/name").split())
        assert module.device not in guest.run("ls /sys/class/regulator/*/")
        assert module.state()["pump"]


def test_blanking_leaves_another_screens_backlight_on():
    lcd = f"""lcd {{ compatible = "gpio-backlight"; gpios = <&simgpio {OFFSETS["d0"]} 0>;
                     default-on; }};"""
    with board_with(kernel.debug, lcd) as (script,):
        for dark in False, True:
            script.blank(dark)
        script.expect_off()
        pins = script.read("/sys/kernel/debug/gpio")
        check_steps([script])
        assert re.findall(rb"\|lcd *\) out (\w+)", pins.output) == [b"hi"], pins.output


def test_i2c_so_slow_that_a_frame_outlasts_the_adapters_timeout():
    panels = unrefreshed(SimPanel("ssd1306-128x64", "i2c", hz=hz, tag=str(hz))
                         for hz in (2000, 9000))
    with fast_board(kernel.stock(), panels) as scripts:
        guest_of(scripts).run("coldplug; sleep 20")
        find_nodes(scripts)
        for script in scripts:
            script.draw(0)
            script.sleep(5 * HEAL_MS)
            script.expect_glass()
            script.expect_no_violation()
        counters = [script.counters() for script in scripts]
        check_steps(scripts)
        assert [one["errors"] for one in counters] == [0, 0]


def test_an_spi_controller_that_raises_chip_select_early():
    """As a Raspberry Pi 5's does under older kernels."""
    early = "oledsim,early-chip-select;"
    panels = unrefreshed(SimPanel("ssd1306-128x64", bus, hz=1_000_000, bus_properties=early + words,
                                  tag=words[8:12])
                         for bus, words in (("spi", ""), ("spi3", ""),
                                            ("spi3", "oledsim,nine-bit-words;")))
    with showing_board(kernel.stock(), panels) as scripts:
        for script in scripts:
            script.draw(NEGATIVE)
            script.sleep(100)
            script.expect_glass()
        check_steps(scripts)


def test_a_nack_that_is_reported_late_as_eio_is_not_taken_for_a_dead_bus():
    """A dead bus gets no second try at display off. Here the first takes 0.15 s to fail."""
    panel = SimPanel("ssd1306-128x64", "i2c", (), hz=400, bus_properties="oledsim,nack-is-eio;")
    with fast_board(kernel.stock(), unrefreshed([panel])) as (script,):
        script.module.guest.run("coldplug; sleep 60")
        script.expect_state(display_on=1)
        script.write(f"{script.module.debugfs}/fault", b"nack 6 1")
        script.unbind()
        script.expect_off()
        check_steps([script])
