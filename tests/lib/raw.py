# SPDX-License-Identifier: GPL-2.0-only
"""Drives the models with no driver in between.

A script is a list of steps with semicolons between them:

    vdd=1          drive a pin to 0 or 1, or leave it undriven with z
    set reset 0    change the level of a pin that the script drives, and not its direction
    wait 100       milliseconds
    realtime       from here on, outrank every task of normal priority
    ns 60          an ndelay() in the kernel
    c ae 81 7f     one transfer of command bytes, on any bus
    d 00*128 ff    one transfer of data bytes
    i2c 80 ae      one I2C message, control bytes and all
    read 2         one I2C read
    words 8 71 c0  one SPI message of 8- or 9-bit words, with a transfer for each group
    byte e3        set the data lines of a parallel bus
    FILL           the steps that write picture() to RAM
"""

import contextlib
import random
import re
import struct

from rig import build
from rig.board import DATA_PINS, SimPanel
from rig.guest import boot
from rig.module import Module

HELPER = "tests/lib/kernel"


def raw(model, bus, *wires, **options):
    """A panel that user space drives, through spidev, i2c-dev or its GPIO lines."""
    compatible = "rohm,dh2228fv" if bus in ("spi", "spi3") else ""
    return SimPanel(model, bus, wires, compatible=compatible, omit=wires, **options)


ZJY040 = raw("zjy040", "i2c", "vdd", "vbat", "reset")
HP12864 = raw("hp12864-09", "spi", "vdd", "vbat", "reset")
QG2864 = raw("qg-2864kswlg01", "i2c", "vdd", "vbat", "reset")
ZJY091 = raw("zjy091-2832", "spi", "vdd", "vcc", "reset")
SSD1322 = raw("ssd1322-256x64", "spi", "vdd", "vcc", "reset")
SSD1306 = raw("ssd1306-128x64", "i2c", "vdd")
SH1106 = raw("sh1106-128x64", "i2c", "vdd")

# From power-up to a picture.
UP = {
    ZJY040: "vdd=1; vbat=1; reset=1; wait 20; reset=0; wait 1; reset=1; wait 1;"
            "c ae a1 c8 a8 3f d3 00 da 12; FILL; c 8d 14; wait 100; c af",
    HP12864: "vdd=1; vbat=1; reset=1; wait 30; reset=0; wait 10; reset=1; wait 10;"
             "c ae a0 c0 ad 00; FILL; c 8d 14; wait 100; c af",
    QG2864: "vdd=1; wait 1; reset=1; wait 1;"
            "c ae a1 c8 33; FILL; vbat=1; c ad 8b; wait 100; c af",
    ZJY091: "vdd=1; wait 1; reset=1; wait 1;"
            "c ae a1 c8 a8 1f da 02 8d 10; FILL; vcc=1; wait 100; c af",
    SSD1322: "vdd=1; wait 2; reset=1; wait 300;"
             "c ca; d 3f; c a0; d 14 11; FILL; vcc=1; wait 100; c af",
    SSD1306: "vdd=1; c a1 c8; FILL; c 8d 14 af",
    SH1106: "vdd=1; c a1 c8; FILL; c ad 8b; wait 100; c af",
}
AWAKE = {
    ZJY040: "vdd=1; vbat=1; wait 21; reset=1; wait 1",
    SSD1322: "vdd=1; wait 2; reset=1; wait 300",
}
DOWN = {
    ZJY040: "c ae 8d 10; wait 100; vbat=0; wait 100; reset=0; vdd=0",
    HP12864: "c ae 8d 10; wait 100; vbat=0; wait 100; reset=0; vdd=0",
    QG2864: "c ae; vbat=0; wait 100; reset=0; vdd=0",
    ZJY091: "c ae; vcc=0; wait 100; reset=0; vdd=0",
    SSD1322: "c ae; vcc=0; wait 80; reset=0; vdd=0",
    SSD1306: "c ae 8d 10; wait 100; vdd=0",
    SH1106: "c ae ad 8a; wait 100; vdd=0",
}


def picture(panel):
    glass, dice = panel.glass, random.Random(1)
    planes = [dice.choices(range(top + 1), k=glass.width * glass.height) for top in glass.tops]
    return bytes(level for pixel in zip(*planes) for level in pixel)


def in_rows(glass, levels):
    """Each row as its levels, or on colour glass as a list of (red, green, blue)."""
    pixels = list(zip(levels[::3], levels[1::3], levels[2::3])) if glass.is_rgb else levels
    return [pixels[start:start + glass.width] for start in range(0, len(pixels), glass.width)]


def rows(panel):
    return in_rows(panel.glass, picture(panel))


def pages(panel):
    lines = rows(panel)
    return [bytes(sum(level << bit for bit, level in enumerate(column))
                  for column in zip(*lines[top:top + 8])) for top in range(0, len(lines), 8)]


def fill(panel):
    if panel.model == SSD1322.model:
        nibbles = "".join(f"{level:x}" for level in picture(panel))
        # spidev takes 4096 bytes at a time, and a 9-bit word takes two.
        runs = "; ".join(f"d {nibbles[at:at + 4096]}" for at in range(0, len(nibbles), 4096))
        return f"c 15; d 1c 5b; c 75; d 00 3f; c 5c; {runs}"
    column = "02 10" if panel.model in (QG2864.model, SH1106.model) else "00 10"
    return "; ".join(f"c b{n} {column}; d {page.hex()}" for n, page in enumerate(pages(panel)))


def changed(script, old, new):
    assert old in script
    return script.replace(old, new)


def name(value):
    return value.model if isinstance(value, SimPanel) else None


def packed(words):
    """9-bit words as bytes, the last filled up with zeros."""
    bits = "".join(f"{word:09b}" for word in words)
    return bytes(int(bits[at:at + 8].ljust(8, "0"), 2) for at in range(0, len(bits), 8))


class Bench(Module):
    @classmethod
    def fresh(cls, guest, panel):
        """With every line low, and no violation yet."""
        bench = cls(guest, panel)
        bench.play(";".join(f"{name}=0" for name in bench.place.lines()))
        bench.violations()
        return bench

    def _strobes(self, is_data, payload):
        """Within the limits of every chip."""
        begin, end = ("wr=0", "wr=1") if self.panel.bus == "8080" else ("e=1", "e=0")
        select = "cs" not in self.panel.tied
        yield from [f"dc={is_data}", "ns 20"] + ["cs=0"] * select
        for value in payload:
            yield from (f"byte {value:02x}", begin, "ns 150", end, "ns 150")
        yield from ["cs=1"] * select

    def _transfer(self, is_data, payload, hz, mode):
        if self.panel.bus == "i2c":
            return [f"write {self.place.address} {0x40 * is_data:02x}{payload.hex()}"]
        if self.panel.bus == "spi":
            return [*self._step(f"dc={is_data}"), f"spi {hz} {mode} {payload.hex()}"]
        if self.panel.bus == "spi3":
            words = [is_data << 8 | value for value in payload]
            return [f"words {hz} 9 {struct.pack(f'<{len(words)}H', *words).hex()}"]
        return [line for step in self._strobes(is_data, payload) for line in self._step(step)]

    def _step(self, step, hz=None, mode=None):
        """The lines for raw_play."""
        if "=" in step:
            name, level = step.split("=")
            self._levels[name] = level
            return [f"pin {self._lines[name]} {level}"]
        verb, *words = step.split()
        if verb == "set":
            return [f"set {self._lines[words[0]]} {words[1]}"]
        if verb == "realtime":
            return [verb]
        if verb == "wait":
            return [f"wait {int(words[0]) * 1000}"]
        if verb == "ns":
            return [f"ndelay {words[0]}"]
        if verb == "read":
            return [f"read {self.place.address} {words[0]}"]
        if verb == "words":
            return [f"words {hz} {' '.join(words)}"]
        payload = bytes.fromhex("".join(
            text * int(count or 1) for text, _, count in (word.partition("*") for word in words)))
        if verb == "i2c":
            return [f"write {self.place.address} {payload.hex()}"]
        if verb == "byte":
            levels = {name: str(payload[0] >> bit & 1) for bit, name in enumerate(DATA_PINS)}
            return [line for name, level in levels.items() if self._levels.get(name) != level
                    for line in self._step(f"{name}={level}")]
        return self._transfer({"c": 0, "d": 1}[verb], payload, hz, mode)

    def play(self, script, hz=1_600_000, mode=0):
        """Returns what was read, and the error of each transfer that failed."""
        self._lines, self._levels = self.place.lines(), {}
        steps = re.sub("FILL", lambda _: fill(self.panel), script).split(";")
        node = {"i2c": f"i2c-{self.place.owner('bus')}", "platform": "null",
                "spi": self.device.replace("spi", "spidev")}[self.panel.subsystem]
        text = "".join(f"{line}\n" for step in steps for line in self._step(step.strip(), hz, mode))
        return self.guest.run(f"exec raw_play /dev/board-gpio /dev/{node}", text.encode()).split()

    def rules_broken(self):
        return [line.partition(" (")[0] for line in self.violations()]

    @contextlib.contextmanager
    def counting(self):
        """Yields a dict, which afterwards holds how far each counter has moved."""
        before, moved = self.counters(), {}
        yield moved
        moved |= {counter: value - before[counter] for counter, value in self.counters().items()}


@contextlib.contextmanager
def raw_board(kernel, panels, parts=(), **options):
    with boot(kernel, panels, parts=(build.BOARD, HELPER, *parts), **options) as guest:
        # The scripts switch the supplies themselves.
        guest.run("cd /sys/bus/platform/drivers/reg-fixed-voltage &&"
                  " for supply in v*; do [ ! -e $supply ] || echo $supply >unbind; done")
        guest.run("ln -s /dev/$(cd /sys/devices/platform/simgpio && echo gpiochip*)"
                  " /dev/board-gpio && modprobe raw_help")
        yield guest
        guest.run("rmmod oledsim")
        assert guest.warnings() == []
