# SPDX-License-Identifier: GPL-2.0-only
"""A panel's settings and its blanking, through sysfs."""

import contextlib
import errno
import struct

import pytest

from rig.cache import RigError

BACKLIGHT_ATTRIBUTES = ("brightness", "actual_brightness", "max_brightness", "bl_power")
AWAKE, ASLEEP = 0, 4  # FB_BLANK_UNBLANK and FB_BLANK_POWERDOWN


def attribute(module, name):
    if name == "blank":
        return f"/sys/class/graphics/{module.fb().removeprefix('/dev/')}/blank"
    if name in BACKLIGHT_ATTRIBUTES:
        return f"/sys/class/backlight/{module.device}/{name}"
    return f"{module.sysfs}/{name}"


def setting(module, name):
    return module.guest.read(attribute(module, name)).decode().strip()


def finish(module, name):
    """A command that waits for a change to end. Only blanking returns before that."""
    return f"fbctl {module.fb()} wait" if name == "blank" else ""


def change(module, **settings):
    for name, value in settings.items():
        module.guest.write(attribute(module, name), f"{value}\n".encode())
        if wait := finish(module, name):
            module.guest.run(wait)


@contextlib.contextmanager
def changed(module, **settings):
    before = {name: setting(module, name) for name in settings}
    try:
        change(module, **settings)
        yield
    finally:
        change(module, **before)


def on_all(modules, command):
    """Runs a command for each module, all at once, since they mostly sleep."""
    jobs = "".join(f'{command(module)} & pids="$pids $!"; ' for module in modules)
    modules[0].guest.run(jobs + "for pid in $pids; do wait $pid || exit; done")


def change_all(modules, name, value):
    on_all(modules, lambda module: f"(echo {value} >{attribute(module, name)} || exit;"
                                   f"{finish(module, name)})")


def restart(module):
    """Blanks and unblanks, which clears the chip's RAM and sends the picture afresh."""
    change(module, blank=ASLEEP)
    change(module, blank=AWAKE)


def sweep(module, name, values, readout):
    """One of the model's files, at the moment that the write of each value returns."""
    output = module.guest.run_bytes(f"sweep {attribute(module, name)} {module.debugfs}/{readout} "
                                    + " ".join(map(str, values)))
    readings, at = [], 0
    while at < len(output):
        size, = struct.unpack_from("<I", output, at)
        at += 4 + size
        readings.append(output[at - size:at])
    assert len(readings) == len(values)
    return readings


def drive(state):
    """Each register that makes the glass brighter as it rises."""
    names = ("contrast", "vcomh", "master_current", "precharge_voltage", "second_precharge")
    phase_2, phase_1 = divmod(state["precharge"], 16)
    return {name: state[name] for name in names if name in state} | \
        {"phase 1": phase_1, "phase 2": phase_2}


def assert_refused(module, name, text):
    with pytest.raises(RigError, match=f"failed with {errno.EINVAL}:"):
        change(module, **{name: text})


def suspend(guest):
    """Suspends every device, and resumes at once."""
    guest.run("echo 0 >/sys/module/suspend/parameters/pm_test_delay && "
              "echo platform >/sys/power/pm_test && echo freeze >/sys/power/state")
