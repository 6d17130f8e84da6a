# SPDX-License-Identifier: GPL-2.0-only
"""The virtual board under a Raspberry Pi's names, for the overlays to apply to."""

import contextlib
import functools
import re
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

from lib import dtparams
from rig import kernel
from rig.board import SimPanel
from rig.cache import TOP, run
from rig.guest import boot
from rig.module import Module

PANELS = re.findall(r'^TINYOLED_ID\("(.*)"\)',
                    (TOP / "drivers/tinyoled/bus/ids.h").read_text(), re.M)
I2C_BUSES = range(7)
# Of each SPI bus. All but spi0 are as the stock overlays leave them.
CHIP_SELECTS = {0: 2, 1: 3, 2: 2, 3: 2, 4: 2, 5: 2, 6: 2}
# The third has a fragment for a node of its own, which only the Pi's tools can apply.
FDTOVERLAY_TAKES = ("i2c", "spi")


@dataclass
class Wired:
    """A module on the header, whatever the overlay may say of it."""

    model: str
    bus: str  # "i2c1", "spi0", "8080" or "6800"
    address: int = 0  # or chip select
    pins: dict = field(default_factory=dict)  # the GPIO of each wire, as the rig names them
    flaws: str = ""  # more source for the module's node

    @property
    def is_parallel(self):
        return self.bus.isdigit()

    @property
    def device(self):
        if self.is_parallel:
            return f"oled-dc{self.pins['dc']}"
        if self.bus.startswith("spi"):
            return f"{self.bus}.{self.address}"
        return f"{self.bus[3:]}-{self.address:04x}"


def overlay_source(bus):
    return TOP / f"dts-overlays/tinyoled-{bus}-overlay.dts"


@functools.cache
def overlay(bus):
    return run("dtc", "-@", "-I", "dts", "-O", "dtb", overlay_source(bus))


def bus_node(name, contents):
    return f"""{name}: {name} {{
        compatible = "oledsim,{name[:3]}"; #address-cells = <1>; #size-cells = <0>;
        status = "disabled"; {contents} }};"""


def spidevs(count):
    return f"num-cs = <{count}>;" + "".join(
        f'spidev@{select} {{ compatible = "spidev"; reg = <{select}>; }};'
        for select in range(count))


def module_node(number, wired):
    pins = "".join(f"oledsim,{name} = <&gpio {pin}>;" for name, pin in wired.pins.items())
    bus = "" if wired.is_parallel else f"oledsim,bus = <&{wired.bus} {wired.address}>;"
    return f"""module{number} {{
        compatible = "oledsim,module"; label = "panel{number}"; oledsim,model = "{wired.model}";
        {bus} {pins} {wired.flaws} }};"""


def base_tree(modules=(), qemu_source=b"/dts-v1/;"):
    """As on a Pi, the buses start out disabled, I2C at 100 kHz and SPI with its spidevs."""
    buses = {f"i2c{number}": "clock-frequency = <100000>;" for number in I2C_BUSES}
    buses |= {f"spi{number}": spidevs(count) for number, count in CHIP_SELECTS.items()}
    source = f"""/ {{
        aliases {{ {"".join(f"{name} = &{name};" for name in buses)} }};
        gpio: gpio {{
            compatible = "oledsim,gpio"; gpio-controller; #gpio-cells = <2>; ngpios = <28>;
            spi0_pins: spi0_pins {{ brcm,pins = <9 10 11>; }};
        }};
        i2c0if: i2c0if {{ status = "disabled"; clock-frequency = <100000>; }};
        i2c0mux: i2c0mux {{ status = "disabled"; }};
        {"".join(bus_node(name, contents) for name, contents in buses.items())}
        {"".join(module_node(number, wired) for number, wired in enumerate(modules))}
    }};"""
    return run("dtc", "-q", "-@", "-O", "dtb", stdin=qemu_source + source.encode())


def fdtoverlay(tree, bus):
    with tempfile.TemporaryDirectory() as scratch:
        base, dtbo, merged = (Path(scratch) / name for name in ("base", "dtbo", "merged"))
        base.write_bytes(tree)
        dtbo.write_bytes(overlay(bus))
        run("fdtoverlay", "-i", base, "-o", merged, dtbo)
        return merged.read_bytes()


def configure(tree, lines):
    """Applies lines of config.txt: with fdtoverlay, where it can."""
    for line in lines:
        bus, *parameters = line.removeprefix("dtoverlay=tinyoled-").split(",")
        tree = fdtoverlay(tree, bus) if bus in FDTOVERLAY_TAKES and not parameters else \
            dtparams.apply(tree, overlay(bus), parameters)
    return tree


class PiModule(Module):
    def __init__(self, guest, number, wired):
        super().__init__(guest, guest.panels[number])
        self.device = wired.device
        self.sysfs = f"/sys/bus/{self.panel.subsystem}/devices/{self.device}"


@contextlib.contextmanager
def booted_pi(modules, lines, nodes=""):
    """Boots with these lines in config.txt, and yields the modules by device name.

    `nodes` is source for what stock overlays would have added.
    """
    panels = [SimPanel(wired.model, wired.bus if wired.is_parallel else wired.bus[:3], (),
                       tag=wired.device) for wired in modules]
    with boot(kernel.stock(), panels, make_tree=lambda source: configure(
            base_tree(modules, source + nodes.encode()), lines)) as guest:
        guest.run("coldplug")
        yield {wired.device: PiModule(guest, number, wired) for number, wired in enumerate(modules)}


@contextlib.contextmanager
def lit_pi(modules, lines):
    with booted_pi(modules, lines) as lit:
        for module in lit.values():
            module.wait_until_lit()
        yield lit
