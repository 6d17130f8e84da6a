#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""Plays raw XRGB8888 frames through luma.oled, and saves what the model saw.

OUTPUT gets N.glass and N.counters after frame N, counted from 0, and the same
pair named "start" once luma.oled has brought the display up. With --time it saves nothing,
and prints the frames a second of a plain loop.
"""

import argparse
import fcntl
import os
import struct
import sys
import time
from pathlib import Path

import luma.oled.device
from luma.core.interface.parallel import bitbang_6800
from luma.core.interface.serial import i2c, spi
from PIL import Image

# <linux/gpio.h>
GET_LINEHANDLE = 0xc16cb403
SET_LINE_VALUES = 0xc040b409
REQUEST_OUTPUT = 2
HANDLE_REQUEST = struct.Struct("I252xI64x32sIi")  # one line, flags, label, count, the new fd

# luma.oled waits for neither by default, so what it broke would depend on the host's load.
RESET_HOLD_S = 0.001
RESET_RELEASE_S = 0.15

DATA_PINS = [f"d{bit}" for bit in range(8)]


class Gpio:
    """As much of RPi.GPIO as luma.oled uses, on the virtual board's lines."""

    OUT, LOW, HIGH = "out", 0, 1

    def __init__(self):
        node, = Path("/sys/bus/platform/drivers/oledsim-gpio").glob("*/gpiochip*")
        self._chip = os.open(f"/dev/{node.name}", os.O_RDWR)
        self._handles = {}

    def setwarnings(self, wanted):
        pass

    def setup(self, line, direction):
        request = bytearray(HANDLE_REQUEST.pack(line, REQUEST_OUTPUT, b"luma", 1, 0))
        fcntl.ioctl(self._chip, GET_LINEHANDLE, request)
        self._handles[line] = HANDLE_REQUEST.unpack(request)[-1]

    def output(self, line, level):
        fcntl.ioctl(self._handles[line], SET_LINE_VALUES, bytes([level]).ljust(64, b"\0"))

    def cleanup(self):
        while self._handles:
            os.close(self._handles.popitem()[1])


def parse_arguments():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chip", choices=luma.oled.device.__all__)
    parser.add_argument("bus", choices=("i2c", "spi", "6800"))
    parser.add_argument("number", type=int, help="of the bus")
    parser.add_argument("model", type=Path, help="the module's folder in debugfs")
    parser.add_argument("frames", type=Path, help="each of the size of the glass")
    parser.add_argument("output", type=Path)
    parser.add_argument("--hz", type=int, default=8_000_000, help="the SPI clock")
    parser.add_argument("--dc", type=int, help="the GPIO line of D/C#, on SPI and 6800")
    parser.add_argument("--reset", type=int, help="the GPIO line of RES#, on SPI")
    parser.add_argument("--bgr", action="store_true", help="swap red and blue, on an SSD1351")
    parser.add_argument("--v-offset", type=int, default=0, help="its first row of RAM")
    parser.add_argument("--time", action="store_true")
    parser.add_argument("--tinyoled", action="store_true", help="use its class, not luma's")
    for pin in ("e", *DATA_PINS):
        parser.add_argument(f"--{pin}", type=int, help="a GPIO line, on 6800")
    return parser.parse_args()


def connect(args):
    if args.bus == "i2c":
        return i2c(port=args.number)
    if args.bus == "6800":
        return bitbang_6800(gpio=Gpio(), pulse_time=0, RS=args.dc, E=args.e,
                            PINS=[getattr(args, pin) for pin in DATA_PINS])
    # luma.oled insists on a few round speeds; spidev takes any.
    bus = spi(gpio=Gpio(), port=args.number, gpio_DC=args.dc, gpio_RST=args.reset,
              reset_hold_time=RESET_HOLD_S, reset_release_time=RESET_RELEASE_S)
    bus._spi.max_speed_hz = args.hz
    return bus


def save(args, name):
    for file in ("glass", "counters"):
        (args.output / f"{name}.{file}").write_bytes((args.model / file).read_bytes())


def main():
    args = parse_arguments()
    state = dict(line.split(maxsplit=1) for line in (args.model / "state").read_text().splitlines())
    width, height = int(state["width"]), int(state["height"])
    args.output.mkdir(parents=True, exist_ok=True)

    if args.tinyoled:
        sys.path.insert(0, "/usr/local/python")
        import tinyoled.luma as classes
        interface = getattr(classes, args.bus)(port=args.number)
    else:
        classes, interface = luma.oled.device, connect(args)
    device = getattr(classes, args.chip)(interface, width=width, height=height, bgr=args.bgr,
                                         v_offset=args.v_offset)
    device.persist = True

    with args.frames.open("rb") as frames:
        images = [Image.frombytes("RGB", (width, height), frame, "raw", "BGRX").convert(device.mode)
                  for frame in iter(lambda: frames.read(width * height * 4), b"")]
    if args.time:
        ends = [device.display(image) or time.monotonic() for image in images]
        print((len(ends) - 1) / (ends[-1] - ends[0]))
        return

    save(args, "start")
    for number, image in enumerate(images):
        device.display(image)
        save(args, number)


if __name__ == "__main__":
    main()
