# SPDX-License-Identifier: GPL-2.0-only
"""SPI panels with one D/C# line. The newest kernel puts its own proxy before a shared GPIO."""

import itertools
from dataclasses import replace

import pytest

from lib.fleet import (HEAL_MS, LONGEST_PAUSE_MS, NO_REFRESH, assert_no_complaint, check_pictures,
                       fast_board, guest_of)
from rig import kernel
from rig.board import SimPanel
from lib.script import check_steps, find_nodes

# A frame takes 0.2 s, so what begins LAG_MS after it meets it on the wire.
SLOW_HZ, LAG_MS = 20_000, 80
PICTURES = itertools.count(100, 7)


def pair(wires, *shares):
    first = SimPanel("ssd1306-128x32", "spi", wires, SLOW_HZ, properties=NO_REFRESH,
                     tag="+".join(shares))
    return first, replace(first, model="zjy091-2832", partner=first, shares=shares)


PAIRS = [pair(("reset",), "bus", "dc"),
         pair(("reset", "vdd"), "bus", "dc", "reset", "vdd"),
         pair((), "dc")]


@pytest.fixture(scope="module", params=[kernel.oldest, kernel.debug, kernel.newest])
def board(request):
    which = request.param()
    with fast_board(which, [panel for both in PAIRS for panel in both]) as scripts:
        guest = guest_of(scripts)
        for module in which.own_modules("gpio-shared-proxy").values():  # udev would load it
            guest.run("cat >/tmp/proxy.ko && insmod /tmp/proxy.ko", module)
        guest.run("coldplug; sleep 5")
        check_pictures(scripts)
        yield scripts


@pytest.fixture
def scripts(board, last_checks):
    last_checks.callback(assert_no_complaint, guest_of(board))
    return board


def draw(script):
    script.draw(next(PICTURES))


def expect_pictures(scripts):
    for script in scripts:
        script.expect_glass()
        script.expect_no_violation()
    check_steps(scripts)


def during_a_frame(ones, neighbours, action):
    for one, neighbour in zip(ones, neighbours):
        draw(neighbour)
        one.sleep(LAG_MS)
        action(one)
        one.sleep(LONGEST_PAUSE_MS + HEAL_MS)
    check_steps(ones + neighbours)
    expect_pictures(neighbours)


def fail(script):
    script.faults.fail(3, transfers=-1)
    draw(script)


# How a panel goes dark, and how it comes back
UPSETS = {
    "blank": (lambda script: script.blank(True), lambda script: script.blank(False)),
    "failure": (fail, lambda script: script.faults.mend()),
    "unbind": (lambda script: script.unbind(), lambda script: script.bind()),
}


@pytest.fixture(params=[0, 1], ids=["first", "second"])
def sides(scripts, request):
    return scripts[request.param::2], scripts[1 - request.param::2]


def test_both_are_drawn_at_once(sides):
    during_a_frame(*sides, draw)
    expect_pictures(sides[0])


@pytest.mark.parametrize("upset", UPSETS)
def test_one_goes_and_comes_back_while_the_other_is_drawn(sides, upset):
    ones, neighbours = sides
    for action in UPSETS[upset]:
        during_a_frame(ones, neighbours, action)
    if upset == "unbind":
        find_nodes(ones)
    expect_pictures(ones)


def test_the_line_ends_low_and_can_be_taken_again(scripts):
    """The model flags a D/C# that is high when VDD falls."""
    for script in scripts:
        script.unbind()
        script.sleep(HEAL_MS)
        script.expect_off()
        script.expect_no_violation()
    check_steps(scripts)
    for script in scripts:
        script.bind()
        script.sleep(LONGEST_PAUSE_MS)
    check_steps(scripts)
    check_pictures(scripts)
