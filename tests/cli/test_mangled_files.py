# SPDX-License-Identifier: GPL-2.0-only
"""Generated and mangled files: an answer and never a traceback, and every byte comes back."""

import collections
import random

import pytest

from tinyoled.catalog import setups
from tinyoled.catalog.boards import BOARDS
from tinyoled.cli.main import main
from tinyoled.pi import stock

ROUNDS = 300
STOCK = [pattern.replace("*", "").replace("?", "0") for pattern, _ in stock.rows()]
BUS_OVERLAYS = ["spi0-0cs", "spi0-1cs", "spi1-3cs", "spi9-9cs", "i2c3", "i2c3-pi5", "i2c-mux",
                "i2c-gpio", "ssd1306"]
NAMES = ["addr", "address", "base", "baudrate", "bus", "cs", "cs0_pin", "gpiopin", "gpio_pin",
         "i2c-path", "i2c_arm", "i2c_arm_baudrate", "i2c3", "no_miso", "pca9548", "pins_2_3",
         "spi", "spi0-1", "channel", "i2c-gpio"]
VALUES = ["0", "3", "24", "0x3c", "010", "09", "-1", "on", "off", "", "/", "i2c1/..", "9" * 60,
          "\u0663", "/" + "a" * 70]
PLAIN = ["", " ", "# comment", "[pi4]", "[pi5]", "[all]", "[none]", "[gpio4=1]", "dtoverlay=",
         "enable_uart=1", "include extra.txt", "include userconfig.txt", "include config.txt",
         "include .", "include config.txt/x", "os_prefix=new/", "a=" + "1" * 120]
WISHES = [*BOARDS, "zjy040 i2c channel=1", "zjy040 i2c i2c-gpio", "zjy040 i2c i2c3",
          "zjy040 spi spi1-2", "sh1106-128x64 parallel"]


def words(rng, names):
    return [rng.choice(names) + rng.choice(("", f"={rng.choice(VALUES)}"))
            for _ in range(rng.randrange(4))]


def line(rng, with_ours):
    kind = rng.randrange(4 + with_ours)
    if kind == 0:
        return rng.choice(PLAIN)
    if kind == 1:
        return "dtparam=" + ",".join(words(rng, NAMES))
    if kind == 4:
        name, bus = rng.choice([*setups.OVERLAYS.items()])
        return ",".join([f"dtoverlay={name}", *words(rng, [*setups.parameters(bus)][:24] + NAMES)])
    name = rng.choice(STOCK if kind == 2 else BUS_OVERLAYS)
    return ",".join([f"dtoverlay={name}", *words(rng, NAMES)])


def mangled(rng, with_ours):
    data = bytearray("".join(line(rng, with_ours) + rng.choice(("\n", "\n", "\r\n"))
                             for _ in range(rng.randrange(7))).encode())
    for _ in range(rng.choice((0, 0, 1, 4))):
        at = rng.randrange(len(data) + 1)
        data[at:at + rng.choice((0, 1, 9, 999))] = rng.choice(
            (b"", b",", b"=", b":", b"#", b"\r", b"\n", b"\t", b"\xef\xbb\xbf", rng.randbytes(2)))
    return bytes(data)


def fill(config, rng, with_ours):
    for path in config.path.parent.iterdir():
        path.unlink()
    for name in ("config.txt", "extra.txt", "userconfig.txt"):
        config.path.with_name(name).write_bytes(mangled(rng, with_ours))
    return config.folder()


def succeeds(config, words):
    """A refusal is one line, and changes nothing."""
    before = config.folder()
    config.capsys.readouterr()
    if main([*words.split(), "--config", str(config.path)]) == 0:
        return True
    assert config.capsys.readouterr().err.count("\n") == 1 and config.folder() == before
    return False


@pytest.fixture(autouse=True)
def no_waiting_for_the_disk(monkeypatch):
    monkeypatch.setattr("os.fsync", lambda descriptor: None)


def test_enable_and_disable_give_back_the_same_bytes(config):
    rng, outcomes = random.Random(1), collections.Counter()
    for _ in range(ROUNDS):
        before = fill(config, rng, with_ours=False)
        enabled = [succeeds(config, f"enable {wish}") for wish in rng.sample(WISHES, 2)]
        outcomes.update(enabled)
        if any(enabled):
            config.run("disable")
            assert {name: config.folder()[name] for name in before} == before
    assert min(outcomes[True], outcomes[False]) > ROUNDS / 4


def test_our_own_lines_may_be_mangled_too(config, monkeypatch):
    monkeypatch.setattr("tinyoled.host.kernel.missing_module", lambda: None)
    rng, emptied = random.Random(2), 0
    for _ in range(ROUNDS):
        fill(config, rng, with_ours=True)
        assert not succeeds(config, "status")
        succeeds(config, f"enable {rng.choice(WISHES)}")
        if succeeds(config, "disable"):
            assert succeeds(config, "disable") and "No panel is enabled" in config.said()
            emptied += 1
    assert emptied > ROUNDS / 2
