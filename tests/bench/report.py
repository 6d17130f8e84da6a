# SPDX-License-Identifier: GPL-2.0-only
"""The benchmark's tables, in Markdown."""

import statistics

from lib import scenes

from .bus import FLIPS, FLOOR, HINTS, LUMA, LUMA_4_WIRE, LUMA_6800, OURS, PIN_WRITES, SETUPS

PEERS = (FLIPS, HINTS, LUMA, LUMA_4_WIRE, LUMA_6800)


def table(heading, rows):
    lines = [heading, ["---"] * len(heading), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def ratio(part, whole, digits=2):
    return f"{part / whole:.{digits}f}" if whole else "–"


def best_peer(times):
    return min(times[peer] for peer in PEERS if peer in times)


def mean_saving(results, peer):
    return statistics.geometric_mean(results[scene.__name__][peer] / results[scene.__name__][OURS]
                                     for scene in scenes.MOVING)


def scene_table(setup, results):
    drivers = [name for name in (OURS, setup.variant, *PEERS, FLOOR) if name in results["still"]]
    rows = [[scene, *(f"{times[name]:.0f}" for name in drivers),
             ratio(times[OURS], best_peer(times)), ratio(times[OURS], times[FLOOR])]
            for scene, times in results.items()]
    rows.append(["*times ours, geometric mean*", "",
                 *(f"{mean_saving(results, name):.2f}" for name in drivers[1:]), "", ""])
    heading = ["µs a frame", *drivers, "Ours / best peer", "Ours / floor"]
    if setup.is_parallel:
        heading.append(PIN_WRITES)
        writes = [f"{times[PIN_WRITES]:.2f}" if times[OURS] else "–" for times in results.values()]
        rows = [[*row, count] for row, count in zip(rows, [*writes, ""])]
    return table(heading, rows)


def pacing_table(host):
    return table(["Case", "Measured"], [
        ["Memory for 256×64, KiB", f"{host['memory'] / 1024:.2f}"],
        ["Memory for 128×128 in colour, KiB", f"{host['colour memory'] / 1024:.2f}"],
        ["A new page of text at 128×128 in colour, million instructions",
         f"{host['colour page'] / 1e6:.1f}"],
        ["mmap on SPI, 128×64: frames a second", f"{host['fps'][0]:.1f}"],
        ["mmap on SPI, 256×64: frames a second", f"{host['fps'][1]:.1f}"],
        ["Last draw to glass at 100 kHz, in frame transfers", f"{host['lag'][0]:.2f}"],
        ["Longest `write()` to `/dev/fbN` at 100 kHz, µs", f"{host['lag'][1]:.0f}"],
    ])


def manners_table(setup, by_driver):
    return table([setup.title, *by_driver],
                 [[case, *(f"{results[case]:.0f}" for results in by_driver.values())]
                  for case in by_driver[OURS]])


def program_table(program):
    return table(["For each frame", LUMA, OURS, "luma.oled / ours"],
                 [[name, f"{theirs:.0f}", f"{program[OURS][name]:.0f}",
                   ratio(theirs, program[OURS][name])] for name, theirs in program[LUMA].items()])


def rates_table(rates):
    rows = [[*case, *(f"{rate:.1f}" for rate in (found.ours, found.peer, found.glass)),
             f"{100 * found.ours / min(found.peer, found.glass):.0f}"]
            for case, found in rates.items()]
    return table(["Bus", "Client and peer", "Scene", OURS, "Peer", "Glass",
                  "% of the lesser"], rows)


def markdown(bus, manners, host, refresh, program, rates):
    cpu = table(["Thousand instructions a frame", OURS, "ssd130x", "Ratio"],
                [[scene, f"{ours / 1000:.0f}", f"{peer / 1000:.0f}", ratio(ours, peer)]
                 for scene, (ours, peer) in host["cpu"].items()])
    return "\n".join([
        *(f"## {setup.title}\n\n{scene_table(setup, bus[setup])}" for setup in SETUPS),
        "## Frames a second\n", rates_table(rates),
        "## Neighbours, wrong pixels and cuts\n",
        *(manners_table(setup, by_driver) for setup, by_driver in manners.items()),
        "## The host's share\n", cpu,
        "## A luma program, with its import changed\n", program_table(program),
        "## Memory, colour and pacing\n", pacing_table(host),
        "## The slow refresh\n", table(["Panel", "% of a 400 kHz bus"], [
            [f"`{model}`", f"{share:.3f}"] for model, share in refresh.items()]),
    ])
