#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""`tinyoled dashboard` with made-up figures, since the guest has no network and no thermometer."""

import sys

if __name__ == "__main__":
    sys.path.insert(0, "/usr/local/python")
    from tinyoled.cli import main
    from tinyoled.host import vitals

    vitals.read = lambda gauges: vitals.Vitals("raspberrypi", "192.168.1.42", {
        "LOAD": vitals.Gauge("0.84", 0.21), "TEMP": vitals.Gauge("47°", 0.31),
        "MEM": vitals.percent(0.38), "DISK": vitals.percent(0.64)})
    sys.exit(main.main(["dashboard"]))
