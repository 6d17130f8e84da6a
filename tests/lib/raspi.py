# SPDX-License-Identifier: GPL-2.0-only
"""Panels on the header of QEMU's Raspberry Pi 3, behind the kernel's own drivers for that SoC.

QEMU has no model of these chips, so its trace of the controllers is played to a twin of each
panel, on a virtual board in the same guest. The trace has the order of events, and no times.
"""

import contextlib
import re
import tempfile
from dataclasses import dataclass
from pathlib import Path

from lib.raw import Bench, raw, raw_board
from rig import build, kernel
from rig.board import ACTIVE_LOW, I2C_ADDRESS
from rig.cache import packages
from rig.guest import Hardware, tree_source
from rig.module import Module

# "BCM2835 ARM Peripherals", sections 6.1, 6.2 and 10.5, at the addresses of the BCM2837.
GPFSEL0, GPSET0, GPCLR0 = 0x3f200000, 0x3f20001c, 0x3f200028
SPI0_FIFO = 0x3f204004
PINS_A_GPFSEL, GPFSEL_BITS = 10, 3
OUTPUT, ALT0 = 1, 4
HEADER_PINS = range(28)
SDA, SCL, CE1, CE0, MISO, MOSI, SCLK = 2, 3, 7, 8, 9, 10, 11

BUS = 8  # Linux's number for either controller, past those of the twins
CONTROLLER_DRIVERS = ("i2c-bcm2835", "spi-bcm2835")
# Parts that no panel uses, most of which the kernel would warn of or wait for under QEMU.
UNUSED = ("serial@7e201000/bluetooth", "serial@7e215040", "mmc@7e202000", "mmc@7e300000",
          "i2c@7e805000", "usb@7e980000", "watchdog@7e100000", "power", "firmware/gpio")
NO_DMA = "spi-bcm2835 3f204000.spi: error -ENODEV: no tx-dma configuration found"

LONGEST_WAIT_MS = 300  # that any model asks for: the SSD1322's, from VDD to a command
SPIDEV_BYTES = 4096


@dataclass(frozen=True)
class Plugged:
    """A module on I2C1, or with a chip select on SPI0."""

    model: str
    reset: int
    cs: int | None = None
    dc: int | None = None

    @property
    def bus(self):
        return "spi" if self.cs else "i2c"

    @property
    def address(self):
        return (CE0, CE1).index(self.cs) if self.cs else I2C_ADDRESS

    @property
    def pins(self):
        return {"reset": self.reset} | ({"dc": self.dc} if self.dc else {})

    def __str__(self):
        return f"{self.model}-{self.bus}"


def panel_nodes(modules, bus):
    return "".join(f"""oled@{module.address:x} {{
        compatible = "tinyoled,{module.model}"; reg = <{module.address}>;
        tinyoled,refresh-sec = <0>;
        {"".join(f"{name}-gpios = <&gpio {pin} {int(name in ACTIVE_LOW)}>;"
                 for name, pin in module.pins.items())}
    }};""" for module in modules if module.bus == bus)


def wiring(modules):
    """With SPI0 as the Pi's own tree has it after `no_miso`."""
    return f"""
        gpio: &{{/soc/gpio@7e200000}} {{
            spi0_pins: spi0-pins {{ brcm,pins = <{MOSI} {SCLK}>; brcm,function = <{ALT0}>; }};
        }};
        &i2c1 {{
            clock-frequency = <400000>;
            {panel_nodes(modules, "i2c")}
        }};
        &spi0 {{
            status = "okay"; pinctrl-names = "default"; pinctrl-0 = <&spi0_pins>;
            cs-gpios = <&gpio {CE0} 1>, <&gpio {CE1} 1>;
            {panel_nodes(modules, "spi")}
        }};"""


def hardware(modules, trace, wired_dtb):
    """Debian's tree, but for DMA."""
    dtb, = packages("kernel").rglob("bcm2837-rpi-3-b.dtb")
    unused = "".join(f'&{{/soc/{node}}} {{ status = "disabled"; }};' for node in UNUSED)
    changes = f"""{unused}
        / {{ aliases {{ i2c{BUS} = &i2c1; spi{BUS} = &spi0; }}; }};
        i2c1: &{{/soc/i2c@7e804000}} {{ }};
        spi0: &{{/soc/spi@7e204000}} {{ /delete-property/ dmas; /delete-property/ dma-names; }};
        {"" if wired_dtb else wiring(modules)}"""
    return Hardware(
        ("-M", "raspi3b", "-D", trace, "-trace", "memory_region_ops_write",
         "-trace", "i2c_event", "-trace", "i2c_send",
         # It is there to acknowledge each byte.
         "-device", f"at24c-eeprom,bus=i2c-bus.1,address={I2C_ADDRESS},rom-size=256"),
        tree_source(wired_dtb or dtb) + changes.encode())


class Header:
    """Follows the trace, and keeps what each module saw as steps of a script of raw.py."""

    def __init__(self, modules, trace):
        self._trace = trace
        self._functions = dict.fromkeys(HEADER_PINS, 0)
        self._latches = dict.fromkeys(HEADER_PINS, 0)
        self._levels = dict.fromkeys(HEADER_PINS, "z")
        self._bytes = {module: bytearray() for module in modules}
        self._steps = {module: [] for module in modules}

    def take(self, module):
        """The steps since the last call."""
        for line in self._trace:
            if write := re.search(r"memory_region_ops_write .* addr (\w+) value (\w+)", line):
                self._write(*(int(number, 16) for number in write.groups()))
            elif i2c := re.search(r"i2c_\w+ (\w+)\(addr:(\w+)\)(?: data:0x(\w+))?", line):
                self._i2c(i2c[1], int(i2c[2], 16), i2c[3])
        steps, self._steps[module] = self._steps[module], []
        return steps

    def selected(self):
        return [module for module in self._steps if module.cs and self._levels[module.cs] != "1"]

    def _i2c(self, event, address, byte):
        assert self._functions[SDA] == self._functions[SCL] == ALT0, "I2C1 lacks its pins"
        module, = (each for each in self._steps if (each.bus, each.address) == ("i2c", address))
        if event == "send":
            self._bytes[module] += bytes.fromhex(byte)
        elif event == "finish":
            self._end_transfer(module)

    def _write(self, address, value):
        if address == SPI0_FIFO:
            assert self._functions[MOSI] == self._functions[SCLK] == ALT0, "SPI0 lacks its pins"
            assert len(self.selected()) == 1, "a byte on SPI0 is not for one module"
            self._bytes[self.selected()[0]].append(value)
        elif GPFSEL0 <= address <= GPCLR0:
            for pin in HEADER_PINS:
                self._write_pin(pin, address, value)

    def _write_pin(self, pin, address, value):
        register, field = divmod(pin, PINS_A_GPFSEL)
        if address == GPFSEL0 + 4 * register:
            self._functions[pin] = (value >> GPFSEL_BITS * field) % (1 << GPFSEL_BITS)
        elif address in (GPSET0, GPCLR0) and value >> pin & 1:
            self._latches[pin] = int(address == GPSET0)

        level = str(self._latches[pin]) if self._functions[pin] == OUTPUT else "z"
        if level == self._levels[pin]:
            return
        self._levels[pin] = level
        for module, steps in self._steps.items():
            if pin == module.cs:
                self._end_transfer(module)
            for name in (name for name in module.pins if module.pins[name] == pin):
                assert not self._bytes[module], f"{name} of {module} moves during a transfer"
                steps.append(f"{name}={level}")

    def _end_transfer(self, module):
        sent, verb = self._bytes[module], "words 8" if module.cs else "i2c"
        self._steps[module] += (f"{verb} {sent[at:at + SPIDEV_BYTES].hex()}"
                                for at in range(0, len(sent), SPIDEV_BYTES))
        sent.clear()


class PiPanel(Module):
    """The device is the one on the Pi's controller, and the model is its twin."""

    def __init__(self, guest, header, plugged, twin):
        super().__init__(guest, twin)
        self.header, self.plugged = header, plugged
        self.history = []
        self.device = (f"spi{BUS}.{plugged.address}" if plugged.cs
                       else f"{BUS}-{plugged.address:04x}")
        self.sysfs = f"/sys/bus/{plugged.bus}/devices/{self.device}"

    def replay(self):
        """Gives the driver a second, then plays what it did to the twin, and returns the steps."""
        self.guest.sleep(1)
        steps = self.header.take(self.plugged)
        if steps:
            script = ";".join(f"wait {LONGEST_WAIT_MS}; {step}" for step in steps)
            errors = Bench(self.guest, self.panel).play(script)
            assert not errors, f"the model of {self.plugged} refuses transfers: {errors}"
        self.history += steps
        return steps


@contextlib.contextmanager
def raspi(modules, wired_dtb=None):
    """Boots, loads the drivers, and yields the PiPanel of each module.

    wired_dtb is a copy of Debian's tree that has the panels already.
    """
    stock, twins = kernel.stock(), [raw(module.model, module.bus, "reset") for module in modules]
    with tempfile.NamedTemporaryFile("r") as trace, raw_board(
            stock, twins, (build.DRIVER,),
            hardware=hardware(modules, Path(trace.name), wired_dtb)) as guest:
        for name, module in stock.own_modules(*CONTROLLER_DRIVERS).items():
            guest.run(f"cat >/tmp/{name}.ko && insmod /tmp/{name}.ko", module)
        warnings = [line for line in guest.warnings() if not line.startswith(NO_DMA)]
        assert not warnings, warnings
        guest.run("coldplug")
        header = Header(modules, trace)
        yield {module: PiPanel(guest, header, module, twin) for module, twin in zip(modules, twins)}
