# SPDX-License-Identifier: GPL-2.0-only
"""What the dashboard tells of this computer."""

from __future__ import annotations

import contextlib
import fcntl
import os
import re
import shutil
import socket
from typing import NamedTuple

from . import files

SIOCGIFADDR, IFREQ_SIZE, ADDRESS_AT = 0x8915, 40, slice(20, 24)  # <linux/sockios.h>, <linux/if.h>
# In °C. A Pi throttles at 85.
COOL, HOT = 30, 85


class Gauge(NamedTuple):
    text: str
    share: float  # of its bar


class Vitals(NamedTuple):
    name: str
    address: str
    gauges: dict[str, Gauge]


UNKNOWN = Gauge("--", 0)


def percent(share: float) -> Gauge:
    return Gauge(f"{share:.0%}", round(share, 2))


def interfaces() -> list[str]:
    """Those of the default routes, and then real ones, as opposed to Docker's bridge."""
    routes = (line.split() for line in (files.PROC / "net/route").read_text().splitlines()[1:])
    ranks = sorted((int(mask, 16) != 0, int(metric), name)
                   for name, _, _, _, _, _, metric, mask, *_ in routes)
    return [name for is_local, _, name in ranks
            if not is_local or (files.SYS / "class/net" / name / "device").exists()]


def address() -> str:
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as asker:
        for name in interfaces():
            with contextlib.suppress(OSError):
                answer = fcntl.ioctl(asker, SIOCGIFADDR, name.encode().ljust(IFREQ_SIZE, b"\0"))
                return socket.inet_ntoa(answer[ADDRESS_AT])
    return "no address"


def load() -> Gauge:
    tasks = os.getloadavg()[0]
    return Gauge(f"{tasks:.{2 if tasks < 9.99 else 0}f}", tasks / (os.cpu_count() or 1))


def temperature() -> Gauge:
    for sensor in ("thermal/thermal_zone0/temp", "hwmon/hwmon0/temp1_input"):
        with contextlib.suppress(OSError, ValueError):
            degrees = round(int((files.SYS / "class" / sensor).read_bytes()) / 1000)
            return Gauge(f"{degrees}°", (degrees - COOL) / (HOT - COOL))
    return UNKNOWN


def memory() -> Gauge:
    total, available = re.findall(rb"Mem(?:Total|Available): *(\d+)",
                                  (files.PROC / "meminfo").read_bytes())
    return percent(1 - int(available) / int(total))


def disk() -> Gauge:
    """As df counts: without what is reserved for root."""
    _, used, free = shutil.disk_usage("/")
    return percent(used / (used + free)) if used + free else UNKNOWN


def read() -> Vitals:
    return Vitals(socket.gethostname().partition(".")[0], address(),
                  {"LOAD": load(), "TEMP": temperature(), "MEM": memory(), "DISK": disk()})
