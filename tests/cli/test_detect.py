# SPDX-License-Identifier: GPL-2.0-only
"""`tinyoled detect`, against the models, and on the host against devices that are no OLED."""

import contextlib
import errno
import random
import re
import shlex

import pytest

from rig import kernel
from rig.board import SimPanel
from rig.guest import boot
from rig.module import Module, command, data
from tinyoled.cli.main import main
from tinyoled.host import files, i2c

UNREADABLE = "bus: the chip cannot be read over I2C"
NO_VERDICT = "PANEL i2c i2c1"


def free(model, **options):
    return SimPanel(model, "i2c", wires=(), compatible="", **options)


SSD1306, SSD1315, SH1106, SH1107, SH1122, SSD1327 = map(free, (
    "ssd1306-128x64", "zjy040", "sh1106-128x64", "sh1107-128x128", "sh1122-256x64",
    "ssd1327-128x128"))
HELD = SimPanel("sh1106-128x64", "i2c", tag="held")
BESIDE_HELD = free("qg-2864kswlg01", partner=HELD, shares=("bus",))
SMBUS = free("sh1106-128x64", bus_properties='oledsim,smbus = "byte-data";', tag="smbus")
PANELS = [SSD1306, SH1106, SSD1315, SH1107, SH1122, SSD1327, HELD, BESIDE_HELD, SMBUS]

ADVICE = {SSD1306: "ssd1306-128x64 i2c i2c0", SH1106: "sh1106-128x64 i2c i2c1",
          SSD1315: "ssd1306-128x64 i2c i2c2", SH1107: "sh1107-128x128 i2c i2c3",
          SH1122: "sh1122-256x64 i2c i2c4"}


@pytest.fixture(scope="module")
def guest():
    with boot(kernel.stock(), PANELS) as guest:
        guest.run("coldplug; debian python3 -m compileall -q /usr/local/python")
        Module(guest, HELD).wait_until_lit()
        yield guest


def detect(guest, *buses):
    """What it says of each bus. One Python runs them all, since it starts slowly."""
    said = guest.run(f"debian -C /usr/local/python python3 -u - {shlex.join(map(str, buses))} 2>&1",
                     b"""import sys, tinyoled.cli.main as command
for words in sys.argv[1:]: print("exit", command.main(["detect", *words.split()]))""")
    return re.findall(r".*?exit \d", said, re.S)


def advice(said):
    return re.findall("sudo tinyoled enable (.*)", said)


def light(module, make_bytes):
    """As a program would leave it: with a picture, and its pointer at the picture's end."""
    model = module.panel.model
    if model.startswith("sh1122"):
        runs = [command(0xb0, 0, 0x00, 0x10), data(make_bytes(128 * 64))]
    elif model.startswith("sh"):
        pages, first = (16, 0) if model.startswith("sh1107") else (8, 2)
        runs = [command(0xb7, 0x02, 0x18), data(b"\x55\x55")] if first else []  # off the glass
        runs += [run for page in range(pages)
                 for run in (command(0xb0 + page, first, 0x10), data(make_bytes(128)))]
    else:
        runs = [command(0x8d, 0x14, 0x20, 0, 0x21, 0, 127, 0x22, 0, 7), data(make_bytes(1024))]
    for run in (*runs, command(0xaf)):
        module.inject(run, before_driver=True)
    module.wait_until_lit()


def end_with_data(module):
    """So that a read gives RAM, and not the status."""
    module.guest.run(f"i2ctransfer -y {module.number} w1@0x3c 0x40")


def condition(module):
    state = module.state()
    del state["last_transfer_ns"], state["power_ups"]  # which counts a blink
    return state, module.glass()


def check_each_chip_is_told_and_left_as_it_was(guest, picture):
    modules = [Module(guest, panel) for panel in ADVICE]
    for module in modules if picture else ():
        light(module, picture)
        end_with_data(module)
    before = [condition(module) for module in modules]
    reports = detect(guest, *(module.number for module in modules))

    for module, said, was in zip(modules, reports, before, strict=True):
        assert advice(said) == [ADVICE[module.panel]], said
        assert "size of its glass" in said and "0x3d: nothing answers" in said
        assert said.endswith("exit 0")
        assert condition(module) == was
        is_solomon = module.panel in (SSD1306, SSD1315)
        assert ("which SSD13xx" in " ".join(said.split())) == is_solomon
        # No manual allows the read that tells them apart, so that alone is forgiven.
        assert [line for line in module.violations()
                if not (is_solomon and line.startswith(UNREADABLE))] == []
        assert not is_solomon or picture or module.counters()["ram_bytes"] == 0


def check_a_chip_that_reads_like_a_port_expander_needs_force(guest):
    module = Module(guest, SH1106)
    module.inject(command(0xb0, 0x02, 0x18), data(bytes(2)), before_driver=True)  # to RAM's end
    end_with_data(module)
    before = condition(module)
    wary, forced = detect(guest, module.number, f"{module.number} --force")
    assert "again with --force" in " ".join(wary.split()) and advice(wary) == [NO_VERDICT]
    assert advice(forced) == [ADVICE[SH1106]] and condition(module) == before


def test_chips_that_are_fresh_then_lit_then_black(guest):
    for picture in None, random.Random(1).randbytes, bytes:
        check_each_chip_is_told_and_left_as_it_was(guest, picture)
    check_a_chip_that_reads_like_a_port_expander_needs_force(guest)


def test_an_address_that_a_driver_holds_gets_no_transfer(guest):
    held = Module(guest, HELD)
    guest.write(f"{held.sysfs}/refresh_sec", b"0")
    held.wait_until_still()
    before = held.counters()
    said, = detect(guest, f"/dev/i2c-{held.number}")
    assert held.counters() == before
    assert "0x3c: left alone, since tinyoled has it, as sh1106-128x64" in said
    assert advice(said) == ["sh1106-128x64 i2c i2c6 addr=0x3d"]


def test_what_it_cannot_tell(guest):
    gray, gone = Module(guest, SSD1327), Module(guest, SH1106)
    gone.unplug()
    mute, forced, nothing, smbus, no_bus = detect(
        guest, gray.number, f"{gray.number} --force", "i2c1", PANELS.index(SMBUS), 99)
    gone.plug()
    assert "nothing was written" in mute and "does not behave like an OLED" in forced
    for said in mute, forced:
        assert advice(said) == ["PANEL i2c i2c5"] and "Check power" not in said
        assert all(name in said for name in ("SSD1327", "ssd1327-128x128", "ssd1327-96x96"))
        assert "sh1107" not in said
    assert gray.counters()["ram_bytes"] == 0
    assert all(line.startswith(UNREADABLE) for line in gray.violations())
    assert nothing.count("nothing answers") == 2 and "Check power" in nothing
    assert "only SMBus" in smbus and "there is i2c0 (oledsim simi2c0), i2c1 (" in no_bus
    assert all(said.endswith("exit 1") for said in (mute, forced, nothing, smbus, no_bus))

    assert "sudo modprobe i2c-dev" in guest.run("rmmod i2c-dev; ! debian tinyoled detect 1 2>&1")
    guest.run("modprobe i2c-dev")


class Expander:
    """A PCF8574A: each byte written goes to its pins."""

    def __init__(self, pins, held_low=0):
        self.contents, self.held_low, self.writes = pins, held_low, 0

    def read(self, count):
        return bytes([self.contents & ~self.held_low] * count)

    def write(self, *message):
        self.writes += len(message)
        self.contents = (self.contents, *message)[-1]


class Registers:
    """A sensor or an EEPROM: the first byte of a write is the pointer."""

    def __init__(self, contents, step):
        self.contents, self.step, self.pointer = bytearray(contents), step, 0

    def cells(self, count):
        for _ in range(count):
            yield self.pointer
            self.pointer = (self.pointer + self.step) % len(self.contents)

    def read(self, count):
        return bytes(self.contents[at] for at in self.cells(count))

    def write(self, pointer, *values):
        self.pointer = pointer
        for at, value in zip(self.cells(len(values)), values):
            self.contents[at] = value


class Mute:
    """An OLED that reads as 0 whatever its state."""

    contents = 0xaf  # its last command

    def read(self, count):
        return bytes(count)

    def write(self, control, *commands):
        self.contents = (self.contents, *commands)[-1]


@pytest.fixture
def detect_on(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(files, "DEV", tmp_path)
    monkeypatch.setattr(files, "SYS", tmp_path)
    (tmp_path / "i2c-1").touch()

    def detect_on(device, *options):
        def opened(bus, address, beside_driver=False):
            if address != 0x3c:
                raise OSError(errno.ENXIO, "")
            return contextlib.nullcontext(device)

        monkeypatch.setattr(i2c, "opened", opened)
        assert main(["detect", "1", *options]) == 1
        assert advice(capsys.readouterr().out) == [NO_VERDICT]

    return detect_on


def test_a_port_expander_at_rest_is_never_written_to(detect_on):
    expander = Expander(0xff)
    detect_on(expander)
    assert expander.writes == 0


@pytest.mark.parametrize("held_low", [0, 0x40])
def test_a_port_expander_keeps_any_state(detect_on, held_low):
    for pins in range(256):
        expander = Expander(pins, held_low)
        before = expander.read(1)
        detect_on(expander, "--force")
        assert expander.read(1) == before


@pytest.mark.parametrize("step", [0, 1], ids=["fixed pointer", "moving pointer"])
@pytest.mark.parametrize("contents", [
    bytes(256), b"\xff" * 256, bytes(range(256)), bytes(64) + b"\x40" * 192,
    b"\x12" * 64 + bytes(192), random.Random(1).randbytes(256)],
    ids=["zeros", "erased", "rising", "like an expander", "like an SH1106", "noise"])
def test_a_device_with_registers_keeps_them(detect_on, contents, step):
    device = Registers(contents, step)
    detect_on(device, "--force")
    assert device.contents == contents


def test_a_panel_with_no_status_is_not_left_dark(detect_on):
    panel = Mute()
    detect_on(panel)
    assert panel.contents == 0xaf


class WriteOnly:
    def read(self, count):
        raise OSError(errno.EREMOTEIO, "")

    def write(self, *message):
        assert message == ()


def test_a_chip_that_refuses_reads_gets_no_verdict_and_no_command(detect_on):
    detect_on(WriteOnly())


@pytest.mark.parametrize("bus", ["", "one", "-1", "1; id", "/dev/null", "\u0661"])
def test_a_bad_bus_is_refused(bus, capsys):
    assert main(["detect", "--", bus]) == 1
    assert "is not an I2C bus" in capsys.readouterr().err
