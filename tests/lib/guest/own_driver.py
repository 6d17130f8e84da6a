#!/usr/bin/python3 -S
# SPDX-License-Identifier: GPL-2.0-only
"""Usage: own_driver.py slave|rdwr BUS, or own_driver.py spidev NODE DC RES

Drives an SSD1306 as a vendor's program would, and fills it with stripes. Once a signal ends it,
it leaves the chip inverted, scrolling, and in the middle of a command.
"""

import array
import fcntl
import glob
import os
import signal
import struct
import sys
import time

I2C_SLAVE, I2C_RDWR, ADDRESS = 0x703, 0x707, 0x3c
GET_LINEHANDLE, SET_LINE_VALUES, REQUEST_OUTPUT = 0xc16cb403, 0xc040b409, 2
HANDLE_REQUEST = struct.Struct("I252xI64x32sIi")


def pin(line):
    node, = glob.glob("/sys/bus/platform/drivers/oledsim-gpio/*/gpiochip*")
    request = bytearray(HANDLE_REQUEST.pack(line, REQUEST_OUTPUT, b"vendor", 1, 0))
    fcntl.ioctl(os.open(f"/dev/{os.path.basename(node)}", os.O_RDWR), GET_LINEHANDLE, request)
    handle = HANDLE_REQUEST.unpack(request)[-1]
    return lambda level: fcntl.ioctl(handle, SET_LINE_VALUES, bytes([level]).ljust(64, b"\0"))


def send(is_data, values):
    message = bytes([0x40 * is_data, *values])
    if way == "spidev":
        dc(is_data)
        os.write(bus, message[1:])
    elif way == "slave":
        os.write(bus, message)
    else:
        data = array.array("B", message)
        header = array.array("B", struct.pack("3HP", ADDRESS, 0, len(data), data.buffer_info()[0]))
        fcntl.ioctl(bus, I2C_RDWR, struct.pack("PI", header.buffer_info()[0], 1))


way, node, *pins = sys.argv[1:]
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTERM])
bus = os.open(node if way == "spidev" else f"/dev/i2c-{node}", os.O_RDWR)
if way == "slave":
    fcntl.ioctl(bus, I2C_SLAVE, ADDRESS)
if way == "spidev":
    dc, reset = (pin(int(line)) for line in pins)
    time.sleep(0.01)
    reset(1)
    time.sleep(0.1)
send(False, [0xae, 0x20, 0, 0x21, 0, 127, 0x22, 0, 7, 0x40, 0xa1, 0xc8, 0x81, 1, 0x8d, 0x14])
send(True, b"\xff\0" * 512)
time.sleep(0.1)
send(False, [0xaf])
print("uid", os.getuid(), flush=True)

signal.sigwait([signal.SIGTERM])
send(False, [0xa7, 0x26, 0, 0, 0, 7, 0, 0xff, 0x2f, 0xa3, 0])
sys.exit(7)
