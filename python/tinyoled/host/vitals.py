# SPDX-License-Identifier: GPL-2.0-only
"""What the dashboard tells of this computer."""

from __future__ import annotations

import contextlib
import fcntl
import functools
import math
import os
import re
import shutil
import socket
import stat
import time
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ..errors import UserError
from . import files

SIOCGIFADDR, IFREQ_SIZE, ADDRESS_AT = 0x8915, 40, slice(20, 24)  # <linux/sockios.h>, <linux/if.h>
# In °C. A Pi throttles at 85.
COOL, HOT = 30, 85
FULL_NETWORK = 125e6  # bytes a second, on gigabit Ethernet
LARGEST_FILE, LONGEST_LINE = 1 << 16, 64
LABEL = re.compile(r"[A-Z0-9][A-Z0-9_.%/-]{0,15}")
DEFAULT_GAUGES = ("load", "temp", "mem", "disk")


class Gauge(NamedTuple):
    text: str
    share: float | None  # of its bar, if it has one


class Vitals(NamedTuple):
    name: str
    address: str
    gauges: dict[str, Gauge]


UNKNOWN = Gauge("--", 0)


def percent(share: float) -> Gauge:
    return Gauge(f"{share:.0%}", round(share, 2))


def interfaces() -> list[str]:
    """Those of the default routes, and then real ones, as opposed to Docker's bridge."""
    routes = (line.split() for line in files.text(files.PROC / "net/route").splitlines()[1:])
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


def disk(path: str = "/") -> Gauge:
    """As df counts: without what is reserved for root."""
    _, used, free = shutil.disk_usage(path)
    return percent(used / (used + free))


class Rate:
    """How fast a counter has risen against another since the last call."""

    def __init__(self) -> None:
        self._last = 0.0, 0.0

    def __call__(self, counter: float, base: float) -> float:
        (last_counter, last_base), self._last = self._last, (counter, base)
        return max(0, counter - last_counter) / (base - last_base)


def cpu(rate: Rate) -> Gauge:
    with open(files.PROC / "stat") as file:
        ticks = [*map(int, file.readline().split()[1:9])]
    return percent(min(1, rate(sum(ticks) - sum(ticks[3:5]), sum(ticks))))  # but idle and iowait


def network(rate: Rate) -> Gauge:
    """Bytes a second, in and out, on the interface of the default route."""
    counters = files.SYS / "class/net" / interfaces()[0] / "statistics"
    speed = rate(sum(int((counters / f"{way}_bytes").read_bytes()) for way in ("rx", "tx")),
                 time.monotonic())
    text = (f"{speed / 1e3:.0f}k" if speed < 999e3 else f"{speed / 1e6:.0f}M" if speed < 999e6
            else f"{speed / 1e9:.0f}G")
    return Gauge(text, round(math.log1p(speed / 1e3) / math.log1p(FULL_NETWORK / 1e3), 1))


def uptime() -> Gauge:
    minutes = int(float((files.PROC / "uptime").read_text().split()[0])) // 60
    return Gauge(f"{minutes}m" if minutes < 100 else f"{minutes // 60}h" if minutes < 48 * 60
                 else f"{minutes // (24 * 60)}d", None)


def clock() -> Gauge:
    return Gauge(time.strftime("%H:%M"), None)


def first_line(path: str) -> Gauge:
    """Of a short text file. A pipe or a device is not opened, since that could block."""
    if not stat.S_ISREG(os.stat(path).st_mode):
        raise ValueError
    with open(os.open(path, os.O_RDONLY | os.O_NONBLOCK), "rb", buffering=0) as file:
        data = file.read(LARGEST_FILE + 1) or b""
    line = " ".join(data.partition(b"\n")[0].decode("utf-8-sig").split())
    if len(data) > LARGEST_FILE or b"\0" in data or not line or not line.isprintable():
        raise ValueError
    share = re.search(r"(\d+(?:\.\d+)?) ?%$", line[-LONGEST_LINE:])
    return Gauge(line[:LONGEST_LINE], float(share[1]) / 100 if share else None)


Readers = dict[str, Callable[[], Gauge]]  # by label


def readers(words: Sequence[str]) -> Readers:
    """From the words of `tinyoled dashboard`."""
    built_in = {
        "load": ("LOAD", load), "cpu": ("CPU", functools.partial(cpu, Rate())),
        "temp": ("TEMP", temperature), "mem": ("MEM", memory), "disk": ("DISK", disk),
        "net": ("NET", functools.partial(network, Rate())), "uptime": ("UP", uptime),
        "clock": ("TIME", clock)}
    found: dict[str, Any] = {}
    for word in words or DEFAULT_GAUGES:
        name, _, path = word.partition("=")
        if word in built_in:
            label, reader = built_in[word]
        elif name == "disk" and path:
            label = os.path.basename(os.path.abspath(path)).upper() or "DISK"
            reader = functools.partial(disk, path)
        elif LABEL.fullmatch(name) and path:
            label, reader = name, functools.partial(first_line, path)
        else:
            raise UserError(f"there is no gauge {word!r}: there are {', '.join(built_in)}, "
                            "disk=PATH, and LABEL=FILE with the label in capitals")
        if label in found:
            raise UserError(f"two gauges have the label {label}")
        found[label] = reader
    return found


def reading(reader: Callable[[], Gauge]) -> Gauge:
    try:
        return reader()
    except (OSError, ValueError, LookupError, ZeroDivisionError):
        return UNKNOWN


def read(gauges: Readers) -> Vitals:
    return Vitals(socket.gethostname().partition(".")[0], address(),
                  {label: reading(reader) for label, reader in gauges.items()})
