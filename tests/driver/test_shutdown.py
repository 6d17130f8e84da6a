# SPDX-License-Identifier: GPL-2.0-only
"""Power-off and reboot: dark in the datasheet's order, and never held up long by a dead bus.

The kernel shuts devices down one by one, the youngest first. With initcall_debug it logs each,
so one guest times many.
"""

import re
from dataclasses import dataclass, replace

import pytest

from lib.fleet import (NO_REFRESH, check_pictures, fast_board, guest_of, showing_board, story,
                       unrefreshed, wired)
from rig import kernel
from rig.board import SimPanel
from rig.guest import NO_CONSOLE
from rig.settings import configured
from lib.script import NEGATIVE, check_steps, launch

TIMEOUT_MS = 1000
LONGEST_DELAY_S = 3
HERALD_MS = 5000
COMMAND_GIVEN = "going down"
FAREWELL = "reboot: (Power down|Restarting)"

HEALTHY = unrefreshed([
    wired("zjy040", "i2c"), wired("ssd1322-256x64", "spi"), wired("sh1106-128x64", "spi3"),
    wired("ssd1306-128x32", "8080"), SimPanel("ssd1306-128x32", "6800", ()),
    SimPanel("qg-2864kswlg01", "i2c", ())])
STAYING = unrefreshed([configured(wired("zjy040", "i2c"), stay_lit=True),
                       configured(SimPanel("ssd1322-256x64", "spi"), stay_lit=True)])
FIRST_OF_TWO = SimPanel("ssd1306-128x64", "i2c", ("vdd",), properties=NO_REFRESH)
SHARING = [FIRST_OF_TWO, replace(FIRST_OF_TWO, partner=FIRST_OF_TWO, shares=("bus",), tag="second")]


def die(script, after_bytes=0):
    script.faults.fail(after_bytes, transfers=-1, timeout_ms=TIMEOUT_MS)


def in_a_frame(script):
    die(script, 5)
    script.draw(NEGATIVE)


def in_a_setting(script):
    die(script)
    script.set("brightness", 1)


def in_a_blank(script):
    die(script)
    script.blank(True)


def in_a_power_up(script):
    script.switch(False)
    die(script, 40)
    script.switch(True)


def under_a_client(script):
    die(script)
    script.run(f"timeout 4 busy flip {script.module.sysfs}")


def in_the_power_down(script):
    die(script, 12)


# How a bus dies, and how many ms before its turn to be shut down
DEATHS = [(die, 100), (in_the_power_down, 100), (in_a_setting, 50), (in_a_blank, 50),
          (in_a_power_up, 500), (in_a_power_up, 1400), (under_a_client, 100),
          *((in_a_frame, ms) for ms in (20, 500, 1020, 1500, 2020, 2500, 3050, 3500, 4500))]


def victim(number):
    death, lead_ms = DEATHS[number]
    return SimPanel("zjy040", "i2c", ("reset", "vdd", "vbat") if number % 4 < 2 else ("vdd",),
                    properties=NO_REFRESH, tag=f"{death.__name__}-{lead_ms}")


def herald(number):
    """Its turn comes just before a victim's, and one slow transfer makes it last HERALD_MS."""
    return SimPanel("ssd1306-128x32", "i2c", ("vdd",), properties=NO_REFRESH, tag=f"herald{number}")


def await_turn(script, herald, lead_ms):
    script.run(f"grep -qm1 ' {herald.module.device}: shutdown' /dev/kmsg")
    script.sleep(HERALD_MS - lead_ms)


@dataclass
class Ending:
    scripts: dict  # by panel
    console: str
    command: str

    def turn(self, panel):
        """When a panel's shutdown began and ended, in seconds."""
        times = re.findall(r"^\[ *([\d.]+)\] .* (\S+): shutdown", self.console, re.M)
        at = [device for _, device in times].index(self.scripts[panel].module.device)
        return float(times[at][0]), float(times[at + 1][0])

    def left_with(self, panel):
        """What the model logs as the kernel goes down."""
        number = self.scripts[panel].module.number
        words, = re.findall(rf" module{number}: left with (.*)", self.console)
        return {name: int(value) for name, value in re.findall(r"(\w+) (\d+)", words)}


@pytest.fixture(scope="module", params=["poweroff", "reboot"])
def ending(request):
    numbers = range(request.param == "reboot", len(DEATHS), 2)
    panels = [*(panel for number in numbers for panel in (victim(number), herald(number))),
              *HEALTHY, *STAYING, *SHARING]
    cmdline = f"{NO_CONSOLE} fw_devlink=off printk.time=1"
    with fast_board(kernel.stock(), panels, cmdline=cmdline) as scripts:
        guest, by_panel = guest_of(scripts), dict(zip(panels, scripts))
        guest.run("coldplug; sleep 2")
        # A device that takes a supply becomes the youngest.
        for script in scripts:
            script.unbind()
            script.bind()
            check_steps([script])
        guest.sleep(2)
        check_pictures(scripts)

        for number in numbers:
            by_panel[herald(number)].faults.fail(0, timeout_ms=HERALD_MS)
            death, lead_ms = DEATHS[number]
            await_turn(by_panel[victim(number)], by_panel[herald(number)], lead_ms)
            death(by_panel[victim(number)])
        for panel in SHARING:
            by_panel[panel].sleep(1000)
            in_a_frame(by_panel[panel])
        for panel in HEALTHY:
            sysfs = by_panel[panel].module.sysfs
            by_panel[panel].run(f"timeout 4 busy flip {sysfs} & timeout 4 busy write {sysfs}")
        # The youngest two each have a frame under way as the command is given.
        scripts[-1].sleep(20)
        scripts[-1].run(f"echo '{COMMAND_GIVEN}' >/dev/kmsg; {request.param} -f")

        guest.run("dmesg -n 7; echo 1 >/sys/module/kernel/parameters/initcall_debug")
        launch(scripts)
        guest.wait_until_down(seconds=300)
        return Ending(by_panel, guest.console(), request.param)


def test_the_kernel_goes_down_without_a_warning(ending):
    assert re.search(FAREWELL, ending.console), ending.console[-3000:]
    assert not re.search("WARNING|BUG", ending.console), ending.console


def test_healthy_panels_go_dark_in_order_and_stay_so(ending):
    for panel in HEALTHY:
        state = ending.left_with(panel)
        names = ("display_on", "pump", "violations", *set(panel.wires) - {"reset"})
        assert {name: state[name] for name in names} == dict.fromkeys(names, 0), panel


def test_stay_lit_outlasts_a_power_off_but_no_reboot(ending):
    for panel in STAYING:
        state = ending.left_with(panel)
        names = ("display_on", *set(panel.wires) - {"reset"})
        assert {state[name] for name in names} == {ending.command == "poweroff"}, panel
        assert state["violations"] == 0


def test_a_dead_bus_holds_it_up_for_3_s_at_most(ending):
    delays = {}
    for number in range(len(DEATHS)):
        if (panel := victim(number)) in ending.scripts:
            begun, ended = ending.turn(panel)
            assert begun - ending.turn(herald(number))[0] == pytest.approx(
                HERALD_MS / 1000, abs=0.3), "the bus did not die when it was meant to"
            assert ending.left_with(panel)["vdd"] == 0, panel
            delays[panel.tag] = round(ended - begun, 3)
    print(delays)
    assert TIMEOUT_MS / 1000 <= max(delays.values()) <= LONGEST_DELAY_S, delays


def test_two_panels_on_one_dead_bus_take_no_longer(ending):
    given, = re.findall(rf"^\[ *([\d.]+)\] {COMMAND_GIVEN}", ending.console, re.M)
    delay = max(ending.turn(panel)[1] for panel in SHARING) - float(given)
    print(f"{delay:.3f} s")
    assert TIMEOUT_MS / 1000 <= delay <= LONGEST_DELAY_S


def test_a_panel_is_said_to_be_lit_only_if_nothing_could_stop_it():
    """The bus dies unnoticed, so the power-down is the first to fail."""
    wirings = [(), ("reset",), ("vdd",), ("reset", "vdd", "vbat")]
    panels = unrefreshed(SimPanel("zjy040", bus, wires)
                         for bus in ("i2c", "spi") for wires in wirings)
    with showing_board(kernel.stock(), panels) as scripts:
        for script in scripts:
            script.faults.fail(0, transfers=-1)
            script.unbind()
            script.expect_state(display_on=int(not script.module.panel.wires))
        check_steps(scripts)

        log = "\n".join(guest_of(scripts).warnings())
        for module in (script.module for script in scripts):
            expected = 0 if module.panel.wires else 1
            assert ["may still be lit" in line for line in story(log, module)] == [True] * expected
