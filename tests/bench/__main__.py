# SPDX-License-Identifier: GPL-2.0-only
"""Measures everything in one run, prints the tables and draws the chart."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor

from rig import build, kernel
from rig.cache import TOP, RigError, progress
from rig.initramfs import initramfs

from . import bus, chart, host, manners, program, rates, report

OUTPUT = TOP / "build/bench"


def main():
    build.debian_image()
    initramfs(kernel.stock(), (build.BOARD, build.DRIVER, build.PEER))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        counted = pool.submit(host.measure)
        refresh = pool.submit(host.refresh_shares)
        changed = pool.submit(program.measure)
        delivered = pool.submit(rates.measure)
        times = dict(zip(bus.SETUPS, pool.map(bus.measure, bus.SETUPS)))
        behaviour = dict(zip(manners.SETUPS, pool.map(
            lambda setup: manners.measure(setup, times[setup]), manners.SETUPS)))

    tables = report.markdown(times, behaviour, counted.result(), refresh.result(),
                             changed.result(), delivered.result())
    print(f"\n{tables}\nBus time is the clocks on the wire, plus an assumed"
          f" {bus.OVERHEAD_US['i2c']} µs for each I2C message,"
          f" {bus.OVERHEAD_US['spi']} µs for each SPI transfer"
          f" and {bus.PIN_WRITE_NS} ns for each write of a parallel bus's pin.")
    OUTPUT.mkdir(parents=True, exist_ok=True)
    (OUTPUT / "bench.md").write_text(tables)
    chart.draw({setup: times[setup] for setup in bus.SETUPS if setup.live}).save(
        OUTPUT / "bench.png", optimize=True)
    progress(f"Wrote bench.md and bench.png in {OUTPUT}")


try:
    main()
except RigError as error:
    sys.exit(f"tinyoled: {error}")
