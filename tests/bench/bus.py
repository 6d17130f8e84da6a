# SPDX-License-Identifier: GPL-2.0-only
"""Plays the same frames through each driver, checks them on the glass, and adds up bus time."""

import itertools
import statistics
from dataclasses import dataclass, replace

from PIL import Image, ImageChops

from lib import scenes
from lib.boards import lit_board
from lib.clients import as_picture, assert_played, changed_box, levels, mode, play
from lib.peers import for_luma, for_ssd130x, play_luma, start_ssd130x
from rig import build, desktop, kernel
from rig.board import SimPanel
from rig.cache import progress
from rig.guest import boot
from rig.module import Module
from rig.picture import xrgb
from rig.settings import configured

# Assumptions, not measurements: what a host adds to each I2C message and SPI transfer,
# and what it takes to set a pin of a parallel bus.
OVERHEAD_US = {"i2c": 20, "spi": 10}
PIN_WRITE_NS = 50
BYTE_CLOCKS = {"i2c": 9, "spi": 8, "spi3": 9, "8080": 1, "6800": 1}
STROBE_HZ = 10**9 // 300
LIVE_LINES = 10

OURS, FLOOR = "tinyoled", "floor"
FLIPS, HINTS, LUMA = "ssd130x, flips", "ssd130x, hints", "luma.oled"
LUMA_4_WIRE, LUMA_6800 = "luma.oled, 4-wire", "luma.oled, 6800"
PIN_WRITES = "Pin writes a byte"


def quiet(model, bus, **options):
    """A panel without the slow refresh, which host.py measures apart."""
    return SimPanel(model, bus, properties="tinyoled,refresh-sec = <0>;", **options)


VARIANTS = {
    "ours, retries": lambda panel: replace(panel, bus_properties="oledsim,retries = <3>;"),
    "ours, no_scroll": lambda panel: configured(panel, no_scroll=True),
    "ours, scroll": lambda panel: configured(panel, scroll=True),
}


@dataclass(frozen=True)
class Setup:
    title: str
    panel: SimPanel
    live: bool = False  # also run the real console and a real Weston client
    variant: str = ""  # a key of VARIANTS, for a second column of ours

    @property
    def has_ssd130x(self):
        """In Linux 6.12 it does not get the right picture on the other chips."""
        return self.panel.model.startswith("ssd1306") and self.has_peers

    @property
    def has_peers(self):
        """Whether another driver plays the scenes on the same bus."""
        return self.panel.bus in ("i2c", "spi")

    @property
    def is_parallel(self):
        return self.panel.subsystem == "platform"


SETUPS = [
    Setup("SSD1306 128×64, I2C at 400 kHz", quiet("ssd1306-128x64", "i2c", hz=400_000), True,
          "ours, retries"),
    Setup("SSD1306 128×64, SPI at 10 MHz", quiet("ssd1306-128x64", "spi", hz=10**7), True),
    Setup("SSD1322 256×64, SPI at 10 MHz", quiet("ssd1322-256x64", "spi", hz=10**7), True,
          "ours, no_scroll"),
    Setup("SSD1327 128×128, SPI at 4 MHz", quiet("ssd1327-128x128", "spi", hz=4_000_000),
          variant="ours, scroll"),
    Setup("SSD1351 128×128, SPI at 4 MHz", quiet("ssd1351-128x128", "spi", hz=4_000_000), True,
          "ours, no_scroll"),
    Setup("SSD1331 96×64, SPI at 4 MHz", quiet("ssd1331-96x64", "spi", hz=4_000_000),
          variant="ours, no_scroll"),
    Setup("SSD1306 128×32, I2C at 400 kHz", quiet("ssd1306-128x32", "i2c", hz=400_000)),
    Setup("SH1106 128×64, I2C at 400 kHz", quiet("sh1106-128x64", "i2c", hz=400_000)),
    Setup("SH1106 128×64, SPI at 4 MHz", quiet("sh1106-128x64", "spi", hz=4_000_000)),
    Setup("SSD1306 128×64, 3-wire SPI at 10 MHz", quiet("ssd1306-128x64", "spi3", hz=10**7)),
    Setup("SSD1322 256×64, 3-wire SPI at 10 MHz", quiet("ssd1322-256x64", "spi3", hz=10**7)),
    Setup("SSD1322 256×64, 8080", quiet("ssd1322-256x64", "8080", hz=STROBE_HZ)),
    Setup("SH1106 128×64, 6800", quiet("sh1106-128x64", "6800", hz=STROBE_HZ)),
]


def bus_us(panel, before, after):
    spent = {name: after[name] - before[name] for name in after}
    if panel.subsystem == "platform":
        return (spent["wire_ns"] + spent["pin_writes"] * PIN_WRITE_NS) / 1000
    return spent["wire_ns"] / 1000 + spent["transfers"] * OVERHEAD_US[panel.subsystem]


def bytes_between(shown):
    return shown[-1].counters["bytes"] - shown[0].counters["bytes"]


def pin_writes_a_byte(shown):
    writes = shown[-1].counters["pin_writes"] - shown[0].counters["pin_writes"]
    return writes / (bytes_between(shown) or 1)


def mean_us(module, shown, frames, count=None):
    """For each frame but the first, which only sets the scene."""
    assert_played(module, shown, frames)
    return bus_us(module.panel, shown[0].counters, shown[-1].counters) / (count or len(frames) - 1)


def floor_us(panel, frames):
    """The changed bytes alone, with no addressing and no scrolling."""
    glass = panel.glass
    byte_shape = (1, 8) if glass.levels == 2 else (2, 1)

    def changed_bytes(before, after):
        old, new = (Image.frombytes(mode(glass), before.size, levels(frame, glass))
                    for frame in (before, after))
        changed = ImageChops.difference(old, new).point(lambda step: 255 * bool(step))
        if glass.is_rgb:  # a pixel's two bytes go together
            return 2 * sum(map(bool, changed.convert("L").tobytes()))
        return sum(map(bool, changed.reduce(byte_shape).tobytes()))

    mean = statistics.mean(itertools.starmap(changed_bytes, itertools.pairwise(frames)))
    return mean * BYTE_CLOCKS[panel.bus] * 1e6 / panel.hz


def changed_areas(before, after):
    """A tight box for each area of change, areas being parted by clean pages or 16 columns."""
    def spans(flags, gap):
        found = []
        for at in itertools.compress(itertools.count(), flags):
            if found and at - found[-1][1] < gap:
                found[-1][1] = at + 1
            else:
                found.append([at, at + 1])
        return found

    changed, boxes = ImageChops.difference(before, after), []
    for top, bottom in spans(changed.getprojection()[1], 8):
        band = changed.crop((0, top, changed.width, bottom))
        for left, right in spans(band.getprojection()[0], 16):
            _, y1, _, y2 = band.crop((left, 0, right, band.height)).getbbox()
            boxes.append((left, top + y1, right, top + y2))
    return boxes


def through_tinyoled(module, frames):
    # From power-up, so that no scene inherits another's start line.
    module.guest.run(f"cd {module.sysfs}/graphics/fb*; echo 4 >blank; echo 0 >blank;"
                     f"fbctl {module.fb()} wait")
    shown = play(module, "flip", frames)
    assert not (broken := module.violations()), broken
    return {OURS: mean_us(module, shown, frames), PIN_WRITES: pin_writes_a_byte(shown)}


def through_ssd130x(module, frames):
    # A client that knows its damage commits nothing for an unchanged frame.
    changing = [frame for frame, _ in itertools.groupby(frames)]
    hinted = (mean_us(module, play(module, "atomic", changing, hints=hints), changing,
                      len(frames) - 1) for hints in (changed_box, changed_areas))
    return {FLIPS: mean_us(module, play(module, "flip", frames), frames), HINTS: min(hinted)}


def shown_by_luma(module, reel):
    shown = iter(play_luma(module, [xrgb(frame) for frames in reel.values() for frame in frames]))
    next(shown)
    by_scene = {name: list(itertools.islice(shown, len(frames))) for name, frames in reel.items()}
    for name, frames in reel.items():
        assert_played(module, by_scene[name], frames)
    return by_scene


def through_luma(module, reel):
    return {name: bus_us(module.panel, shown[0].counters, shown[-1].counters) / (len(shown) - 1)
            for name, shown in shown_by_luma(module, reel).items()}


def through_luma_on_6800(serial, parallel, reel):
    """It sends the same bytes on any bus. Emulated, all of them take too long on this one."""
    sample, = shown_by_luma(parallel, {"noise": reel["noise"][:2]}).values()
    byte_us = bus_us(parallel.panel, sample[0].counters, sample[1].counters) / bytes_between(sample)
    return {name: bytes_between(shown) * byte_us / (len(shown) - 1)
            for name, shown in shown_by_luma(serial, reel).items()}


def record(module, path):
    """Prints a log to a terminal, a line at a time. Returns the frames and their bus time."""
    glass, frames, counters = module.panel.glass, [], []
    full = glass.height // 8 + 1
    module.guest.write(path, "".join(f"\n{scenes.log_line(n)}" for n in range(full)).encode())
    for number in range(full, full + LIVE_LINES + 1):
        module.guest.write(path, f"\n{scenes.log_line(number)}".encode())
        module.wait_until_still()
        frames.append(as_picture(module.glass(), glass))
        counters.append(module.counters())
    assert all(before != after for before, after in itertools.pairwise(frames))
    assert not (broken := module.violations()), broken
    return frames, bus_us(module.panel, counters[0], counters[-1]) / LIVE_LINES


def run_live(panel):
    with lit_board(kernel.stock(), [panel], cmdline="") as guest:
        module = Module(guest, panel)
        desktop.load_small_font(guest)
        desktop.print_on_console(guest, "")
        console = record(module, "/dev/tty1")

        desktop.print_on_console(guest, "")
        desktop.start_weston(module, desktop.terminal("sh -c 'echo ready; exec sleep 1000'"))
        desktop.watch_it_move(module, 1)
        guest.run("until pidof sleep; do usleep 100000; done")
        guest.write("/dev/pts/0", desktop.HIDE_CURSOR.encode())
        return {"console": console, "weston": record(module, "/dev/pts/0")}


def measure(setup):
    """Microseconds for each frame, by scene and then by driver."""
    panel = setup.panel
    progress(f"Measuring {setup.title}")
    reel = {scene.__name__: scenes.frames(scene, panel.glass) for scene in scenes.ALL}
    live = run_live(panel) if setup.live else {}
    reel |= {name: frames for name, (frames, _) in live.items()}
    results = {name: {FLOOR: floor_us(panel, frames)} for name, frames in reel.items()}

    panels = [panel, for_luma(panel if setup.has_peers else replace(
        panel, bus="spi", hz=None if setup.is_parallel else panel.hz))]
    if setup.is_parallel:
        panels.append(for_luma(replace(panel, bus="6800")))
    if setup.has_ssd130x:
        # With a reset pin it loses its window on 32 rows, and so every other frame.
        panels.append(for_ssd130x(replace(panel, wires=())))
    variants = [VARIANTS[setup.variant](panel)] if setup.variant else []
    with boot(kernel.stock(), panels + variants,
              parts=(build.BOARD, build.DRIVER, build.PEER)) as guest:
        ours, luma, *other = (Module(guest, panel) for panel in panels)
        guest.run(f"modprobe {ours.driver.rpartition('/')[2]}")
        for name, frames in reel.items():
            results[name] |= {OURS: live[name][1]} if name in live else \
                through_tinyoled(ours, frames)
            for variant in variants:
                results[name][setup.variant] = through_tinyoled(Module(guest, variant),
                                                                frames)[OURS]
        if setup.has_ssd130x:
            start_ssd130x(*other)
            for name, frames in reel.items():
                results[name] |= through_ssd130x(*other, frames)
        if setup.is_parallel:
            peer, times = LUMA_6800, through_luma_on_6800(luma, *other, reel)
        else:
            peer, times = LUMA if setup.has_peers else LUMA_4_WIRE, through_luma(luma, reel)
        for name, time in times.items():
            results[name][peer] = time
    return results
