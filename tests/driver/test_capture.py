# SPDX-License-Identifier: GPL-2.0-only
"""The tracepoints and the log of the wire, captured as the manual says."""

import contextlib
import re

import pytest
from PIL import Image

from lib import manual
from lib.boards import lit_board, on
from lib.clients import check_draw, noise, play, scrolls
from lib.controls import ASLEEP, AWAKE, change
from lib.fleet import complaints, unrefreshed
from rig import kernel
from rig.board import SimPanel

(_, START), (_, STOP) = manual.CAPTURES

MONO, GRAY = PANELS = unrefreshed([SimPanel("ssd1306-128x64", "i2c"),
                                   SimPanel("ssd1322-256x64", "spi")])


@pytest.fixture(scope="module")
def guest():
    with lit_board(kernel.stock(), PANELS) as guest:
        yield guest


@contextlib.contextmanager
def captured(module):
    module.guest.run(f"set -e; dmesg -c >/dev/null; {START}"
                     "echo >/sys/kernel/debug/tracing/trace")
    yield
    module.guest.run(f"set -e; cd /tmp; {STOP}")


def lines(module, file, pattern):
    text = module.guest.read(f"/tmp/{file}").decode()
    return re.findall(pattern.format(re.escape(module.device)), text)


def events(module, name):
    return [dict(word.split("=") for word in line.split())
            for line in lines(module, "frames.txt", f"tinyoled_{name}: {{}} (.*)")]


@on(MONO, GRAY)
def test_the_log_has_what_the_chip_received(module):
    module.record()
    with captured(module):
        check_draw(module, noise(module.panel.glass, seed=1))
    received = [(is_data, value) for transfer in module.received() for is_data, run in transfer
                for value in run]

    at = 0
    for count, digits in lines(module, "wire.txt", r" {}: .* (?:command|data \((\d+)\)): (.*)"):
        shown = [(bool(count), value) for value in bytes.fromhex(digits)]
        assert len(shown) == min(int(count), 16) if count else shown
        assert received[at:at + len(shown)] == shown
        at += int(count or len(shown))
    assert at == len(received) > 0


@on(MONO)
def test_nothing_is_logged_unasked(module):
    module.guest.run("dmesg -c")
    check_draw(module, noise(MONO.glass, seed=2))
    assert module.guest.run("dmesg") == ""


@on(MONO)
def test_each_frame_is_traced(module):
    first, scrolled = scrolls(MONO.glass, 3, [8])
    dotted = scrolled.copy()
    for x in 5, 50, 100:
        dotted.putpixel((x, 0), 255 - dotted.getpixel((x, 0)))
    check_draw(module, Image.new("L", first.size))
    with captured(module):
        shown = play(module, "flip", [first, scrolled, dotted, dotted])

    # The last frame changes nothing, and then /dev/fbN comes back.
    _, scroll, dots, _ = ({name: int(value) for name, value in event.items()}
                          for event in events(module, "frame"))
    assert (scroll["start_line"], dots["cells"], dots["error"]) == (8, 3, 0)
    assert 128 < scroll["bytes"] < 128 + 16 and scroll["cells"] > 1000
    wire_us = (shown[1].counters["wire_ns"] - shown[0].counters["wire_ns"]) / 1000
    assert wire_us < scroll["us"] < wire_us + 2000


@on(MONO)
def test_each_change_of_health_is_traced(module):
    guest, picture = module.guest, noise(MONO.glass, seed=4)
    with captured(module):
        module.unplug()
        change(module, invert=1)
        guest.sleep(1)
        module.plug()
        change(module, bl_power=ASLEEP, invert=0)
        guest.sleep(5)
        change(module, bl_power=AWAKE)
        check_draw(module, picture)

    changes = events(module, "health")
    assert [(event["from"], event["to"]) for event in changes] == [
        ("healthy", "retrying"), ("retrying", "lost"), ("lost", "lost_off"),
        ("lost_off", "healthy")]
    assert changes[0]["error"] == events(module, "frame")[0]["error"] == "-6"
    assert set(lines(module, "wire.txt", r" {}: .* failed: (.*)")) == {"-ENXIO"}
    assert complaints(guest) == []
