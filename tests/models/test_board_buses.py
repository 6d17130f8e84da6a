# SPDX-License-Identifier: GPL-2.0-only
"""The board's 3-wire, parallel and SMBus buses pass right sequences, and catch wrong ones."""

import pytest
from lib.raw import (AWAKE, DOWN, QG2864, SH1106, SSD1306, SSD1322, UP, Bench, changed, packed,
                     pages, picture, raw, raw_board)
from rig import kernel
from rig.board import BUS_PINS
from rig.cache import RigError

NINE_BITS = "oledsim,nine-bit-words;"
WIDE_WORDS = raw("ssd1306-128x64", "spi3", "vdd", bus_properties=NINE_BITS)
BYTES_ONLY = raw("ssd1306-128x64", "spi3", "vdd", tag="bytes")
GRAY_3_WIRE = raw("ssd1322-256x64", "spi3", "vdd", "vcc", "reset", bus_properties=NINE_BITS)
FOUR_WIRE = raw("ssd1306-128x64", "spi", "vdd", bus_properties=NINE_BITS)
INTEL = raw("qg-2864kswlg01", "8080", "vdd", "vbat", "reset")
MOTOROLA = raw("qg-2864kswlg01", "6800", "vdd", "vbat", "reset")
TIED_INTEL = raw("sh1106-128x64", "8080", "vdd", tied=("cs", "rd"))
TIED_MOTOROLA = raw("sh1106-128x64", "6800", "vdd", tied=("cs", "rw"))
GRAY_INTEL = raw("ssd1322-256x64", "8080", "vdd", "vcc", "reset")
SMALL_COLOUR = raw("ssd1331-96x64", "8080", "vdd", "vcc", "reset")
LARGE_COLOUR = raw("ssd1351-128x128", "6800", "vdd", "vcc", "reset")
NO_3_WIRE = raw("zjy091-2832", "spi3", "vdd", bus_properties=NINE_BITS)
NO_8080 = raw("zjy091-2832", "8080", "vdd")
BLOCKS = raw("ssd1306-128x64", "i2c", "vdd", bus_properties='oledsim,smbus = "i2c-block";',
             tag="blocks")
SINGLE_BYTES = raw("sh1106-128x64", "i2c", "vdd", bus_properties='oledsim,smbus = "byte-data";',
                   tag="bytes")
NEIGHBOUR = raw("sh1106-128x64", "i2c", "vdd", partner=SSD1306, shares=("bus", "vdd"))
SPI_NEIGHBOUR = raw("sh1106-128x64", "spi", "vdd", partner=FOUR_WIRE, shares=("bus", "vdd"))
PANELS = [WIDE_WORDS, BYTES_ONLY, GRAY_3_WIRE, FOUR_WIRE, INTEL, MOTOROLA, TIED_INTEL,
          TIED_MOTOROLA, GRAY_INTEL, NO_3_WIRE, NO_8080, BLOCKS, SINGLE_BYTES, SSD1306, NEIGHBOUR,
          SPI_NEIGHBOUR, SMALL_COLOUR, LARGE_COLOUR]


def parallel_pins(panel):
    if panel.subsystem != "platform":
        return []
    return [name for name in BUS_PINS[panel.bus] if name not in panel.tied]


def released(panel):
    return "".join(f"{name}=z; " for name in parallel_pins(panel))


def powered(panel, script="vdd=1"):
    """The script, with a parallel bus undriven until VDD is up, and idle from then on."""
    idle = "".join(f"; {name}={int(name in ('cs', 'wr', 'rd'))}" for name in parallel_pins(panel))
    return released(panel) + changed(script, "vdd=1", f"vdd=1{idle}")


def awake(panel):
    if panel.model in (SSD1322.model, LARGE_COLOUR.model):
        return powered(panel, AWAKE[SSD1322])
    return powered(panel, "vdd=1; wait 1; reset=1; wait 1" if "reset" in panel.wires else "vdd=1")


@pytest.mark.parametrize("panel, like", [
    (WIDE_WORDS, SSD1306), (GRAY_3_WIRE, SSD1322), (INTEL, QG2864), (MOTOROLA, QG2864),
    (TIED_INTEL, SH1106), (TIED_MOTOROLA, SH1106), (GRAY_INTEL, SSD1322),
], ids=str)
def test_correct_sequence(bench, panel, like):
    assert bench.play(powered(panel, UP[like])) == []
    assert bench.glass() == picture(panel)
    bench.play(changed(DOWN[like], "vdd=0", f"{released(panel)}vdd=0"))
    assert not any(bench.glass())
    assert bench.violations() == []


@pytest.mark.parametrize("panel", [BYTES_ONLY], ids=str)
def test_words_packed_into_bytes_may_straddle_transfers(bench, panel):
    ram = [0x100 | value for page in pages(panel) for value in page]
    words = [0xa1, 0xc8, 0x20, 0, 0x21, 0, 0x7f, 0x22, 0, 7, *ram, 0x8d, 0x14, 0xaf, *[0xe3] * 3]
    stream = packed(words)
    with bench.counting() as spent:
        assert bench.play(f"vdd=1; words 8 {stream[:100].hex()} {stream[100:].hex()}") == []
    assert bench.glass() == picture(panel)
    assert (spent["transfers"], spent["bytes"], spent["clocks"]) == (2, 1040, 1040 * 9)
    assert bench.violations() == []


@pytest.mark.parametrize("panel", [BYTES_ONLY], ids=str)
@pytest.mark.parametrize("count", range(1, 8))
def test_partial_word_is_caught_and_dropped(bench, count):
    whole = packed([0x81, count, *[0xe3] * 6])
    bench.play(f"vdd=1; words 8 {packed([0xe3] * count).hex()}; words 8 {whole.hex()}")
    assert bench.violations() == [f"framing: CS# rises in mid-word ({8 - count} bits of 9)"]
    assert bench.state()["contrast"] == count


@pytest.mark.parametrize("panel", [BYTES_ONLY], ids=str)
def test_controller_without_nine_bit_words_refuses_them(bench):
    assert bench.play("vdd=1; c e3") == ["EINVAL"]


# Two bytes, with each time at exactly the least that the SH1106 module allows.
TIGHT = ("cs=0; byte e3; dc=1; dc=0; ns {dc_setup}; {begin}; ns {early}; d0=0; d0=1; ns {setup};"
         "{end}; ns {hold}; d0=0; ns {rest}; d0=1; {begin}; ns {second}; {end}; ns {cs_hold}; cs=1")
LEAST = dict(dc_setup=10, early=60, setup=40, hold=15, rest=185, second=100, cs_hold=20)


def tight(panel, **times):
    begin, end = ("wr=0", "wr=1") if panel.bus == "8080" else ("e=1", "e=0")
    return f"{awake(panel)}; {TIGHT.format(begin=begin, end=end, **LEAST | times)}"


@pytest.mark.parametrize("panel", [INTEL, MOTOROLA], ids=str)
@pytest.mark.parametrize("times, broken", [
    ({}, None),
    (dict(early=160, rest=85), None),
    (dict(dc_setup=9), "D/C# setup (9 ns, needs 10)"),
    (dict(second=99), "strobe (99 ns, needs 100)"),
    (dict(early=61, setup=39), "data setup (39 ns, needs 40)"),
    (dict(hold=14, rest=186), "data hold (14 ns, needs 15)"),
    (dict(rest=184), "write cycle (299 ns, needs 300)"),
    (dict(early=1000, rest=84), "time between strobes (99 ns, needs 100)"),
], ids=str)
def test_one_nanosecond_too_few_is_caught(bench, panel, times, broken):
    bench.play(tight(panel, **times))
    assert bench.violations() == ([f"delay: {broken}"] if broken else [])


@pytest.mark.parametrize("panel, least", [
    (SMALL_COLOUR, dict(dc_setup=10, hold=10, rest=60)),
    (LARGE_COLOUR, dict(dc_setup=24, hold=7, rest=233)),
], ids=str)
def test_times_of_the_colour_chips(bench, panel, least):
    bench.play(tight(panel, early=20, second=60, **least))
    assert bench.violations() == []
    bench = Bench.fresh(bench.guest, panel)
    bench.play(tight(panel, early=20, second=59, **{name: ns - 1 for name, ns in least.items()}))
    assert set(bench.rules_broken()) == {
        f"delay: {time}" for time in ("D/C# setup", "data hold", "write cycle", "strobe")}


@pytest.mark.parametrize("panel, broken", [
    (INTEL, ["delay: CS# hold (19 ns, needs 20)"]),
    (MOTOROLA, []),
], ids=str)
def test_cs_hold(bench, panel, broken):
    bench.play(tight(panel, cs_hold=19))
    assert bench.violations() == broken


@pytest.mark.parametrize("which", [kernel.oldest, kernel.newest])
def test_the_ideal_clock_on_other_kernels(which):
    with raw_board(which(), [INTEL]) as guest:
        bench = Bench.fresh(guest, INTEL)
        bench.play(tight(INTEL, rest=184))
        assert bench.violations() == ["delay: write cycle (299 ns, needs 300)"]


@pytest.mark.parametrize("panel, script, rule", [
    (INTEL, "byte e3; ns 20; cs=0; wr=0; wait 1; wr=1", "delay: strobe"),
    (INTEL, "byte e3; d4=z; ns 50; cs=0; wr=0; ns 100; wr=1", "framing: D4 is not driven"),
    (INTEL, "byte e3; dc=z; ns 50; cs=0; wr=0; ns 100; wr=1", "framing: D/C# is not driven"),
    (INTEL, "byte e3; cs=z; ns 50; wr=0; ns 100; wr=1", "framing: CS# is not driven"),
    (INTEL, "rd=z; c e3", "framing: RD# is not driven"),
    (MOTOROLA, "rw=z; c e3", "framing: R/W# is not driven"),
    (INTEL, "ns 50; cs=0; wr=0; dc=1", "framing: D/C# changed during a strobe"),
    (INTEL, "cs=0; rd=0", "unmodelled: read on a parallel bus"),
    (MOTOROLA, "rw=1; c e3", "unmodelled: read on a parallel bus"),
    (INTEL, "reset=0; c e3", "power: traffic while RES# is low"),
    (TIED_INTEL, "vdd=0", "power: WR# high while VDD is off"),
    (TIED_MOTOROLA, "vdd=0; d7=1", "power: D7 high while VDD is off"),
    (TIED_MOTOROLA, "c 21", "opcode: 21 is not a command"),
    (NO_8080, "c e3", "bus: the module has no 8080 bus"),
    (NO_3_WIRE, "c e3", "bus: the module has no 3-wire SPI"),
    (FOUR_WIRE, "words 9 e300", "framing: 9-bit words on 4-wire SPI"),
], ids=str)
def test_broken_rule(bench, panel, script, rule):
    bench.play(f"{awake(panel)}; {script}")
    assert bench.rules_broken()[:1] == [rule]


@pytest.mark.parametrize("panel", [INTEL], ids=str)
def test_only_a_selected_chip_latches_and_cs_can_be_the_strobe(bench, panel):
    bench.play(f"{awake(panel)}; c 81; byte 11; wr=0; ns 300; wr=1; ns 300;"
               "byte 22; wr=0; cs=0; ns 100; cs=1; ns 100; wr=1")
    assert (bench.state()["contrast"], bench.violations()) == (0x22, [])


@pytest.mark.parametrize("panel", [TIED_INTEL], ids=str)
def test_what_a_parallel_bus_counts(bench, panel):
    bench.play(awake(panel))
    with bench.counting() as spent:
        bench.play("c b0; d b0 b1 b1")
    # D/C# twice, each data line, one of them again, and two edges for each byte.
    assert spent.items() >= dict(transfers=2, bytes=4, ram_bytes=3, clocks=4, wire_ns=1200,
                                 pin_writes=2 + 8 + 1 + 8).items()


@pytest.mark.parametrize("panel", [BLOCKS], ids=str)
def test_smbus_blocks(bench):
    assert bench.play("vdd=1; c e3") == ["EOPNOTSUPP"]
    bench.guest.run(f"i2cset -y {bench.number} 0x3c 0 0x81 0x42 i")
    assert (bench.state()["contrast"], bench.violations()) == (0x42, [])


@pytest.mark.parametrize("panel", [SINGLE_BYTES], ids=str)
def test_smbus_single_bytes(bench):
    assert bench.play("vdd=1; c e3") == ["EOPNOTSUPP"]
    chip = f"-y {bench.number} 0x3c 0"
    with pytest.raises(RigError):
        bench.guest.run(f"i2cset {chip} 0x81 0x42 i")
    status = bench.guest.run(f"i2cset {chip} 0x81 && i2cset {chip} 0x43 && i2cget {chip}")
    assert (int(status, 16) & 0x40, bench.state()["contrast"]) == (0x40, 0x43)
    assert bench.violations() == []


@pytest.mark.parametrize("panel", [SSD1306, FOUR_WIRE], ids=str)
@pytest.mark.parametrize("memory", ["heap", "stack", "vmalloc", "module"])
def test_buffers_must_be_fit_for_dma(bench, panel, memory):
    bench.play("vdd=1")
    bus = f"i2c-{bench.number}" if panel.bus == "i2c" else bench.device
    bench.guest.write("/sys/module/raw_help/parameters/send", f"{bus} {memory}".encode())
    assert bench.violations() == ([] if memory == "heap" else ["bus: buffer is unfit for DMA"])


@pytest.mark.parametrize("panel", [NEIGHBOUR, SPI_NEIGHBOUR], ids=str)
def test_shared_bus_and_supply(raw_guest, panel):
    first, second = Bench.fresh(raw_guest, panel.partner), Bench.fresh(raw_guest, panel)
    first.play("vdd=1; c 81 11")
    second.play("c 81 22")
    assert second.place.bus == first.place.bus
    assert [bench.state()["contrast"] for bench in (first, second)] == [0x11, 0x22]
    second.play("vdd=0")
    assert (first.state()["vdd"], first.violations(), second.violations()) == (0, [], [])
