# SPDX-License-Identifier: GPL-2.0-only
"""Panels behind the kernel's driver for a PCA9548, and on its i2c-gpio, from lines of config.txt.

All have the same address. The tests share a boot, which the last one ends.
"""

import re

import pytest

from lib.fleet import HEAL_MS, LONGEST_PAUSE_MS, complaints, guest_of
from lib.pi_board import Wired, booted_pi
from lib.script import NEGATIVE, Script, check_steps, find_nodes, load_reel

ADDRESS = 0x3c
SLOW_HZ = 1000  # a message of the usual length would time out
SLOW_POWER_UP_MS = 15_000

# Each panel's model, its bus's alias and its bus's path
LEFT = "ssd1306-128x64", "i2c10", "/plain/mux@70/i2c@0"
RIGHT = "sh1106-128x64", "i2c11", "/plain/mux@70/i2c@5"
RETRIED = "ssd1306-128x32", "i2c12", "/retrying/mux@70/i2c@7"
SLOW = "ssd1306-64x32", "i2c13", "/slow/mux@70/i2c@1"
BANGED = "sh1106-128x64", "i2c14", "/banged"
ALL = LEFT, RIGHT, RETRIED, SLOW, BANGED
CELLS = "#address-cells = <1>; #size-cells = <0>;"


def bus_with_mux(name, bus_properties, mux_properties=""):
    channels = "".join(f"{alias}: i2c@{path[-1]} {{ reg = <{path[-1]}>; {CELLS} }};"
                       for _, alias, path in ALL if path.startswith(f"/{name}/"))
    return f"""{name} {{
        compatible = "oledsim,i2c"; {CELLS} {bus_properties}
        mux@70 {{ compatible = "nxp,pca9548"; reg = <0x70>; {CELLS} {mux_properties} {channels} }};
    }};"""


# The delay and the flags, for an open drain, are those of the Pi's stock overlay.
NODES = f"""/ {{
    aliases {{ {"".join(f'{alias} = "{path}";' for _, alias, path in ALL)} }};
    {bus_with_mux("plain", "clock-frequency = <400000>;")}
    {bus_with_mux("retrying", "clock-frequency = <400000>; oledsim,retries = <3>;",
                  "i2c-mux-idle-disconnect;")}
    {bus_with_mux("slow", f"clock-frequency = <{SLOW_HZ}>;")}
    i2c14: pins {{ compatible = "oledsim,i2c-pins"; gpio-controller; #gpio-cells = <2>; }};
    banged {{
        compatible = "i2c-gpio"; {CELLS}
        gpios = <&i2c14 0 6>, <&i2c14 1 6>; i2c-gpio,delay-us = <2>;
    }};
}};"""


@pytest.fixture
def board():
    wired = [Wired(model, alias, ADDRESS) for model, alias, _ in ALL]
    lines = [f"dtoverlay=tinyoled-i2c,{model},i2c-path={path},refresh_sec=0"
             for model, _, path in ALL]
    with booted_pi(wired, lines, NODES) as modules:
        scripts = [Script(module) for module in modules.values()]
        guest = guest_of(scripts)
        load_reel(guest)
        guest.run("modprobe i2c-gpio && coldplug")
        guest.sleep(SLOW_POWER_UP_MS / 1000)
        # The board gives its multiplexers no regulator, nor does the Pi's stock overlay.
        assert [line for line in guest.warnings() if "pca954x" not in line] == []
        find_nodes(scripts)
        yield dict(zip(ALL, scripts))


def expect_pictures(scripts, after_ms=HEAL_MS):
    for script in scripts:
        script.sleep(after_ms)
        script.expect_glass()
        script.expect_no_violation()
    check_steps(scripts)
    assert complaints(guest_of(scripts)) == []


def check_all_are_drawn_at_once_with_no_error(board):
    scripts = list(board.values())
    for script in scripts:
        script.draw(100 * script.module.number)
    expect_pictures(scripts, SLOW_POWER_UP_MS)
    counters = [script.counters() for script in scripts]
    check_steps(scripts)
    assert [one["errors"] for one in counters] == [0] * len(scripts)


def check_a_neighbour_gets_in_between_two_channels_frames(board):
    scripts, module = [board[LEFT], board[RIGHT]], board[LEFT].module
    bus = module.guest.run("cd /sys/devices/platform/plain && echo i2c-*").strip()
    module.neighbour_file = f"/sys/kernel/debug/oledsim/{bus}/neighbour"
    module.start_neighbour()
    for script in scripts:
        script.draw(NEGATIVE + script.module.number)
    expect_pictures(scripts, 200)
    times = module.bus_times()
    module.stop_neighbour()
    # One message from each, where a frame takes 23 ms
    assert 3e6 < times["longest_wait_wire_ns"] < 7.2e6, times


def check_a_message_that_the_parent_repeats_does_no_harm(board):
    script = board[RETRIED]
    for cut in 3, 9, 40, 170:
        script.faults.lose_arbitration(cut)
        script.draw(cut)
        script.sleep(HEAL_MS)
        script.expect_glass()
    model, driver = script.model("counters"), script.counters()
    expect_pictures([script])
    assert (model["lost_arbitrations"], driver["errors"]) == (4, 0)


def check_an_unplugged_panel_comes_back_and_its_neighbour_never_goes(board):
    scripts = [board[LEFT], board[BANGED]]
    for script in scripts:
        script.faults.unplug()
        script.draw(1)
        script.sleep(HEAL_MS)
        script.expect_state(lit=0)
        script.faults.plug()
    board[RIGHT].sleep(HEAL_MS // 2)
    board[RIGHT].draw(2)
    neighbour = board[RIGHT].counters()
    expect_pictures([*scripts, board[RIGHT]], LONGEST_PAUSE_MS + HEAL_MS)
    assert neighbour["errors"] == 0


def check_a_chip_that_was_reset_is_found_by_a_read(board):
    """Only its status can tell that an SH1106 has gone dark."""
    scripts = [board[RIGHT], board[BANGED]]
    for script in scripts:
        script.faults.brown_out()
        script.expect_state(lit=0)
        script.set("refresh_sec", 2)
        script.sleep(5000)
        script.set("refresh_sec", 0)
    expect_pictures(scripts)


def check_they_go_dark_when_their_multiplexer_goes(board):
    scripts, guest = [board[LEFT], board[RIGHT]], board[LEFT].module.guest
    mux = guest.run("cd /sys/devices/platform/plain/i2c-* && echo *-0070").strip().encode()
    guest.write("/sys/bus/i2c/drivers/pca954x/unbind", mux)
    for script in scripts:
        script.expect_off()
    check_steps(scripts)

    guest.write("/sys/bus/i2c/drivers/pca954x/bind", mux)
    assert [line for line in guest.warnings() if "pca954x" not in line] == []
    find_nodes(scripts)
    for script in scripts:
        script.draw(script.module.number)
    expect_pictures(scripts)


def check_all_go_dark_at_power_off(board):
    guest = board[LEFT].module.guest
    assert [script.module.state()["lit"] for script in board.values()] == [1] * len(ALL)
    guest.run("dmesg -n 7; (sleep 1; poweroff -f) &")
    guest.wait_until_down()
    console = guest.console()
    assert "reboot: Power down" in console and not re.search("WARNING|BUG", console), console
    assert re.findall(r"left with display_on (\d) pump (\d) .* violations (\d+)", console) == \
        [("0", "0", "0")] * len(ALL)


def test_from_the_first_picture_to_power_off(board):
    """One test, since errors stay counted and the guest goes down."""
    check_all_are_drawn_at_once_with_no_error(board)
    check_a_neighbour_gets_in_between_two_channels_frames(board)
    check_a_message_that_the_parent_repeats_does_no_harm(board)
    check_an_unplugged_panel_comes_back_and_its_neighbour_never_goes(board)
    check_a_chip_that_was_reset_is_found_by_a_read(board)
    check_they_go_dark_when_their_multiplexer_goes(board)
    check_all_go_dark_at_power_off(board)
