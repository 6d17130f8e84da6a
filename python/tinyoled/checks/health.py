# SPDX-License-Identifier: GPL-2.0-only
"""How a running panel is doing: by the driver's counters, by its log, and by asking the chip."""

from __future__ import annotations

import os

from ..errors import Problem
from ..host import devices, files, i2c, kernel
from ..host.devices import Device
from ..host.files import strings
from ..sharing import live

GONE, BACK = "the panel does not answer", "the panel answers again"


class NoCounters(Exception):
    """The debugfs counters cannot be read. The message says why, and what to do."""


def counters(panel: Device) -> dict[str, str]:
    debugfs = files.SYS / "kernel/debug"
    minor = (panel.card or "").removeprefix("card")
    try:
        text = (debugfs / "dri" / minor / "counters").read_text()
    except PermissionError:
        raise NoCounters("the kernel is locked down" if os.geteuid() == 0
                         else "only root may read them: run this with sudo") from None
    except FileNotFoundError:
        if (debugfs / "dri").is_dir():
            raise NoCounters("the loaded driver has none: reboot after an upgrade") from None
        raise NoCounters(f"debugfs is not mounted: sudo mount -t debugfs none {debugfs}") from None
    return {name: value for name, _, value in (line.partition(" ") for line in text.splitlines())}


def summary(panel: Device) -> str:
    try:
        return " ".join(f"{name}={value}" for name, value in counters(panel).items()
                        if name != "answering")
    except NoCounters as why:
        return f"not shown; {why}"


def driver_hears(panel: Device) -> bool | None:
    """Whether the driver's transfers go through. None if neither its counters nor its log say."""
    try:
        return counters(panel).get("answering") != "0"
    except NoCounters:
        said = [line for line in kernel.log(panel.name) if line.startswith((GONE, BACK))]
        return said[-1].startswith(BACK) if said else None


def attribute(panel: Device, pattern: str) -> str:
    return "".join(text for path in panel.sysfs.glob(pattern) for text in strings(path))


def place_of(panel: Device) -> tuple[int, int]:
    bus, _, address = panel.name.partition("-")
    return int(bus), int(address, 16)


def silent(panel: Device) -> Problem:
    if panel.bus != "i2c":
        return Problem(f"Transfers to {panel.name} fail, and the driver keeps trying.",
                       "`sudo dmesg | grep tinyoled` has the error. It comes from the bus's "
                       "controller, a GPIO or a supply, since the panel itself never replies.")
    bus, address = place_of(panel)
    what = f"Nothing answers at {address:#x} on I2C bus {bus}"
    if i2c.answers(bus, address ^ 1):
        then = "" if devices.is_attached(panel.sysfs) else ", and reboot"
        return Problem(f"{what}, but something does at {address ^ 1:#x}.",
                       f"Run `sudo tinyoled disable {panel.name}`, enable the panel again with "
                       f"addr={address ^ 1:#x}{then}.")
    return Problem(f"{what}.", "Check power, SDA and SCL against `tinyoled list`, and that a RES "
                               f"pin is not left open. The address may be {address ^ 1:#x}. "
                               "The picture comes back by itself once the panel answers.")


def state(panel: Device) -> tuple[str, Problem | None]:
    if live.is_off(panel):
        return "off until `tinyoled on`", None
    if live.is_blanked(panel):
        return "blanked, so powered down", None
    if live.is_asleep(panel):
        return "asleep, by the backlight's bl_power", None
    heard = driver_hears(panel)
    if heard is False:
        return "does not answer", silent(panel)

    idle_sec = attribute(panel, "off_sec")
    may_be_off = idle_sec not in ("", "0")
    on = f"on, or off after {idle_sec} s with no change" if may_be_off else "on"
    if panel.bus != "i2c":
        name = "SPI" if panel.bus == "spi" else "a parallel bus"
        return f"{on}; {name} cannot tell whether a panel is there", None

    # Each message is whole, so ours cannot split one of the driver's. But a chip that is off
    # may be held in reset, or have no supply.
    answers = None if may_be_off else i2c.answers(*place_of(panel), beside_driver=True)
    if answers is not None:
        return ("on, and answers", None) if answers else ("does not answer", silent(panel))
    if heard:
        return f"{on}; it answered the driver's last transfer", None
    return f"{on}; to see whether it answers, run this with sudo", None
