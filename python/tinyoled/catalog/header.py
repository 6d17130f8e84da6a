# SPDX-License-Identifier: GPL-2.0-only
"""The Raspberry Pi's 40-pin header, and the buses on it."""

from __future__ import annotations

POWER_PIN, GROUND_PIN = 1, 6

# The header pin of GPIO 0, 1, 2 and so on.
HEADER_PINS = (27, 28, 3, 5, 7, 29, 31, 26, 24, 21, 19, 23, 32, 33,
               8, 10, 36, 11, 12, 35, 38, 40, 15, 16, 18, 22, 37, 13)

# The GPIOs that a bus takes by default, and on a Pi 5 where that differs.
BUS_GPIOS = {
    "i2c0": {"SDA": 0, "SCL": 1},
    "i2c1": {"SDA": 2, "SCL": 3},
    "i2c2": {"SDA": 4, "SCL": 5},
    "i2c3": {"SDA": 4, "SCL": 5},
    "i2c3-pi5": {"SDA": 6, "SCL": 7},
    "i2c4": {"SDA": 8, "SCL": 9},
    "i2c5": {"SDA": 12, "SCL": 13},
    "i2c6": {"SDA": 22, "SCL": 23},
    "spi0": {"MISO": 9, "MOSI": 10, "SCLK": 11, "CE0": 8, "CE1": 7},
    "spi1": {"MISO": 19, "MOSI": 20, "SCLK": 21, "CE0": 18, "CE1": 17, "CE2": 16},
    "spi2-pi5": {"MISO": 1, "MOSI": 2, "SCLK": 3, "CE0": 0, "CE1": 24},
    "spi3": {"MISO": 1, "MOSI": 2, "SCLK": 3, "CE0": 0, "CE1": 24},
    "spi3-pi5": {"MISO": 5, "MOSI": 6, "SCLK": 7, "CE0": 4, "CE1": 25},
    "spi4": {"MISO": 5, "MOSI": 6, "SCLK": 7, "CE0": 4, "CE1": 25},
    "spi5": {"MISO": 13, "MOSI": 14, "SCLK": 15, "CE0": 12, "CE1": 26},
    "spi6": {"MISO": 19, "MOSI": 20, "SCLK": 21, "CE0": 18, "CE1": 27},
    "i2s": {"CLK": 18, "FS": 19, "DIN": 20, "DOUT": 21},
    "uart": {"TXD": 14, "RXD": 15},
}


def pin_name(gpio: int) -> str:
    return f"pin {HEADER_PINS[gpio]} (GPIO {gpio})"
