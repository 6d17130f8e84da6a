# SPDX-License-Identifier: GPL-2.0-only
"""Each allocation and each resource fails in turn during the probe, under the checkers."""

import re
from dataclasses import replace

import pytest

from lib.fleet import (NO_REFRESH, POWER_UP_MS, assert_no_leak, check_pictures, fast_board,
                       guest_of, wired)
from rig import kernel
from rig.board import SUPPLIES, SimPanel
from rig.guest import NO_CONSOLE
from lib.script import check_steps

ALLOCATIONS_A_REQUEST = 20
SPLAT = re.compile("WARNING:|BUG:|UBSAN:|Oops")
# If its last part fails, drm_dev_register() leaves the device marked as registered, whichever
# the driver. Then the release of each property and plane warns.
KERNELS_OWN_WARNING = re.compile("WARNING: .* at drm_mode_object_unregister")

STARVED = [SimPanel("ssd1306-128x32", bus, ("reset", "vdd"), properties=NO_REFRESH)
           for bus in ("i2c", "spi", "8080")]


def lacking(panel, wire):
    """With a line that the GPIO chip does not have, or a supply that is no regulator."""
    name, value = (f"{wire}-supply", "<&simgpio>") if wire in SUPPLIES else \
        (f"{wire}-gpios", "<&simgpio 60000 0>")
    return replace(panel, omit=(wire,), properties=f"{name} = {value};", tag=name)


LACKING = [lacking(wired(model, bus), wire) for model, bus, wires in (
    ("zjy040", "i2c", ("reset", "vdd", "vbat")), ("ssd1322-256x64", "spi", ("dc", "reset", "vcc")),
    ("sh1106-128x64", "8080", ("dc", "cs", "wr", "rd", "reset")),
    ("sh1106-128x64", "6800", ("e", "rw"))) for wire in wires]
LACKING.append(replace(wired("sh1106-128x64", "8080"), omit=("d7",), tag="data-gpios"))


def spare(guest, function):
    """Allocations under it neither fail nor count."""
    first, following = guest.run(f"sort /proc/kallsyms | grep -wA1 {function}").splitlines()
    for name, line in ("start", first), ("end", following):
        guest.write(f"/sys/kernel/debug/failslab/reject-{name}", f"0x{line.split()[0]}".encode())


@pytest.fixture(scope="module")
def board():
    # With its device links, the kernel would not call the driver while a supply is missing.
    with fast_board(kernel.debug(), STARVED + LACKING,
                    cmdline=f"{NO_CONSOLE} kmemleak=on fw_devlink=off log_buf_len=4M") as scripts:
        guest = guest_of(scripts)
        guest.run("coldplug; sleep 2")
        guest.refusals = guest.warnings() + guest.run(
            "cat /sys/kernel/debug/devices_deferred").splitlines()
        # Only kmalloc: the other caches are refilled now and then, which would upset the count.
        guest.run("""set -e; cd /sys/kernel/debug/failslab; echo N >ignore-gfp-wait
                     echo Y >cache-filter; echo 0 >verbose_ratelimit_interval_ms; dmesg -n 1
                     for cache in /sys/kernel/slab/kmalloc-*; do echo 1 >$cache/failslab; done""")
        # Linux 6.12 cannot be starved here: it leaves its walk of the connectors unended.
        spare(guest, "drm_client_modeset_probe")
        yield dict(zip(guest.panels, scripts))


@pytest.mark.parametrize("panel", LACKING, ids=str)
def test_a_missing_resource_is_named_and_nothing_is_left_on(board, panel):
    module = board[panel].module
    said = [line for line in module.guest.refusals if re.search(rf"\b{module.device}\b", line)]
    assert any(panel.tag.partition("-")[0] in line for line in said), said
    assert b"DRIVER=" not in module.guest.read(f"{module.sysfs}/uevent")
    assert [module.state()[wire] for wire in panel.wires[1:]] == [0, 0]
    assert (module.counters()["transfers"], module.violations()) == (0, [])


def check_starved(script, numbers):
    """Binds once with each of these allocations failing. Returns the stacks of those it made."""
    module = script.module
    for nth in numbers:
        script.context = f"allocation {nth}"
        script.starve(f"{module.driver}/bind", module.device.encode(), nth)
        script.write(f"{module.driver}/unbind", module.device.encode(), may_fail=True)
        script.expect_off()
    script.expect_no_violation()
    check_steps([script])

    stacks = []
    for log in module.guest.run("dmesg -c -s 4000000").split("FAULT_INJECTION: forcing")[1:]:
        stacks.append(re.findall(r"^ (\w+)[\w.]*\+0x", log.partition("el0t_64_sync")[0], re.M))
        if "drm_modeset_register_all" in stacks[-1]:
            log = KERNELS_OWN_WARNING.sub("", log)
        assert not SPLAT.search(log), log[:9000]
    return stacks


def sweep(script):
    """Fails each allocation in turn, and yields its stack."""
    nth, batch = 1, 1
    while stacks := check_starved(script, range(nth, nth + batch)):
        yield from stacks
        nth += batch
        # Two are stepped over. If drm_minor_alloc() gets no struct device, Linux 6.12 keeps the
        # error pointer and oopses in put_device(), whichever the driver.
        if {"drm_minor_alloc", "__drmm_add_action"} <= set(stacks[-1]):
            nth, batch = nth + 2, ALLOCATIONS_A_REQUEST


def assert_binds_again(script):
    script.bind()
    script.sleep(POWER_UP_MS)
    check_steps([script])
    check_pictures([script])


@pytest.fixture
def script(board, panel, last_checks):
    script = board[panel]
    script.unbind()
    last_checks.callback(assert_binds_again, script)
    return script


@pytest.mark.parametrize("panel", STARVED[1:], ids=str)
def test_each_allocation_of_a_bus_fails(script):
    """They come first, and all that follow are the same on every bus."""
    assert any("drm_dev_init" in stack for stack in sweep(script))


@pytest.mark.parametrize("panel", STARVED[:1], ids=str)
def test_each_allocation_fails(script):
    stacks = list(sweep(script))
    print(f"{len(stacks)} allocations")
    assert {"gpiod_request", "create_regulator", "backlight_device_register", "drm_dev_register",
            "drm_client_init", "tinyoled_fbdev_register",
            "drm_client_modeset_commit"} <= set().union(*stacks)


def test_nothing_has_leaked(board):
    """One scan for all that the guest has done so far, since a scan is slow."""
    assert_no_leak(board[STARVED[0]].module.guest)
