# SPDX-License-Identifier: GPL-2.0-only
"""The models pass a sequence that follows the manuals, and catch one that does not."""

import pytest
from lib.raw import (AWAKE, DOWN, HP12864, QG2864, SH1106, SSD1306, SSD1322, UP, ZJY040, ZJY091,
                     changed, fill, name, pages, picture, raw, rows)

FAST_I2C = raw("ssd1306-128x64", "i2c", "vdd", hz=1_000_000, tag="fast",
               bus_properties="oledsim,max-write-len = <32>;")
SHORT_SPI = raw("ssd1306-128x64", "spi", "vdd", bus_properties="oledsim,max-transfer-size = <32>;")
WRONG_BUS = raw("zjy091-2832", "i2c", "vdd")
PANELS = [ZJY040, HP12864, QG2864, ZJY091, SSD1322, SSD1306, SH1106, FAST_I2C, SHORT_SPI, WRONG_BUS]


@pytest.mark.parametrize("panel", UP, ids=name)
def test_correct_sequence(bench, panel):
    power_ups = bench.state()["power_ups"]
    assert bench.play(UP[panel]) == []
    assert bench.glass() == picture(panel)
    assert bench.state()["power_ups"] == power_ups + 1
    assert bench.play(DOWN[panel]) == []
    assert not any(bench.glass())
    assert bench.violations() == []


def mirrored(lines):
    return [line[::-1] for line in lines]


def dark(lines):
    return [bytes(len(line)) for line in lines]


# What a setting does to the rows of the glass, by the SSD1306 manual's tables 10-1 to 10-3
# and the SSD1322 manual's figure 10-5.
@pytest.mark.parametrize("panel, old, new, effect", [
    (SSD1306, "a1", "a0", mirrored),
    (SSD1306, "c8", "c0", lambda r: r[::-1]),
    (SSD1306, "c8", "c8 d3 08", lambda r: r[8:] + r[:8]),
    (SSD1306, "c8", "c8 43", lambda r: r[3:] + r[:3]),
    (SSD1306, "c8", "c8 a8 2f", lambda r: dark(r[:16]) + r[:48]),
    (SSD1306, "c8", "c8 da 02", lambda r: [r[y // 2 + y % 2 * 32] for y in range(64)]),
    (SSD1306, "c8", "c8 da 32", lambda r: [r[y ^ 1] for y in range(64)]),
    (SSD1306, "c8", "c8 a7", lambda r: [bytes(1 - level for level in line) for line in r]),
    (SSD1306, "c8", "c8 a5", lambda r: [b"\1" * 128] * 64),
    (SSD1306, "14 af", "14 af a0", lambda r: r),
    (ZJY091, "da 02", "da 12", lambda r: dark(r[:16]) + r[1::2]),
    (SH1106, "FILL", "FILL; c b0 00 10; d 00*132", lambda r: dark(r[:8]) + r[8:]),
    (SSD1322, "d 14 11", "d 06 11", lambda r: mirrored(r[::-1])),
    (SSD1322, "d 14 11", "d 10 11", lambda r: [bytes(ln[x ^ 3] for x in range(256)) for ln in r]),
    (SSD1322, "d 14 11", "d 14 01", lambda r: [line[:128] + bytes(128) for line in r]),
], ids=name)
def test_setting_changes_the_picture(bench, panel, old, new, effect):
    bench.play(changed(UP[panel], old, new))
    assert bench.glass() == b"".join(effect(rows(panel)))
    assert bench.violations() == []


@pytest.mark.parametrize("panel, old, new", [
    (SH1106, " 02 10", " 00 10"),
    (SSD1322, "d 1c 5b", "d 1b 5a"),
], ids=name)
def test_wrong_column_offset(bench, panel, old, new):
    bench.play(changed(UP[panel], "FILL", changed(fill(panel), old, new)))
    glass, shift = bench.glass(), 2 if panel == SH1106 else 4
    assert glass != picture(panel)
    assert glass.startswith(rows(panel)[0][shift:])
    assert bench.rules_broken() == ["noise: display on over unwritten RAM"]


def horizontal(ram):
    return f"c 20 00 21 00 7f 22 00 07; d {b''.join(ram).hex()}"


def vertical(ram):
    return f"c 20 01 21 00 7f 22 00 07; d {b''.join(map(bytes, zip(*ram))).hex()}"


def wrapping_window(ram):
    """Spoils a window, then mends it on the second time round."""
    return f"{horizontal(ram)}; c 21 05 06 22 02 03; d ff*4 {ram[2][5:7].hex()} {ram[3][5:7].hex()}"


def control_pairs(ram):
    return "; ".join(f"i2c 80 b{n} 80 00 80 10 c0 {page[:1].hex()} 40 {page[1:].hex()}"
                     for n, page in enumerate(ram))


def split_arguments(ram):
    return f"c 20; c 00 21; i2c 80 00; c 7f 22 00; c 07; d {b''.join(ram).hex()}"


@pytest.mark.parametrize("panel", [SSD1306], ids=name)
@pytest.mark.parametrize(
    "way", [horizontal, vertical, wrapping_window, control_pairs, split_arguments])
def test_ways_to_fill_ram(bench, panel, way):
    bench.play(changed(UP[panel], "FILL", way(pages(panel))))
    assert bench.glass() == picture(panel)
    assert bench.violations() == []


@pytest.mark.parametrize("panel, old, new, rule", [
    (ZJY040, "14; wait 100; c af", "14 af", "high voltage to display on"),
    (SH1106, "8b; wait 100; c af", "8b af", "high voltage to display on"),
    (ZJY091, "vcc=1; wait 100", "vcc=1", "high voltage to display on"),
    (ZJY040, "wait 20;", "", "supplies to end of reset"),
    (HP12864, "reset=1; wait 30", "wait 30; reset=1", "RES# high before the pulse"),
    (HP12864, "reset=0; wait 10;", "reset=0;", "reset pulse"),
    (HP12864, "reset=1; wait 10;", "reset=1;", "reset to command"),
    (SSD1322, "wait 300;", "", "VDD to command"),
    (ZJY040, "wait 100; vbat=0", "vbat=0", "pump off to VBAT off"),
    (ZJY040, "vbat=0; wait 100", "vbat=0", "VBAT off to VDD off"),
    (ZJY091, "vcc=0; wait 100", "vcc=0", "high voltage off to VDD off"),
], ids=name)
def test_dropped_delay(bench, panel, old, new, rule):
    # A stall of the guest can supply a missing delay, though it can never take one away.
    for _ in range(10):
        bench.play(changed(f"{UP[panel]}; {DOWN[panel]}", old, new))
        if broken := bench.rules_broken():
            break
    assert broken == [f"delay: {rule}"]


@pytest.mark.parametrize("panel, old, new, rule", [
    (ZJY040, "vdd=1; vbat=1", "vbat=1; vdd=1", "VBAT on before VDD"),
    (ZJY040, "vbat=1; reset=1; wait 20; reset=0; wait 1; reset=1",
     "wait 21; reset=1; vbat=1", "reset pulse before VBAT"),
    (ZJY040, "FILL; c 8d 14", "c 8d 14; FILL", "high voltage on before RAM is cleared"),
    (QG2864, "FILL; vbat=1", "vbat=1; FILL", "VBAT on before RAM is cleared"),
    (SSD1322, "vdd=1", "vcc=1; vdd=1", "VCC on before VDD"),
    (ZJY091, "8d 10", "8d 14", "pump on with an external VCC"),
    (ZJY091, "vcc=1;", "", "display on with no high voltage"),
    (SSD1306, "8d 14 af", "af", "display on with no high voltage"),
    (SSD1306, "c ae 8d 10", "c 8d 10 ae", "pump off while the display is on"),
    (SSD1306, "c ae 8d 10", "c ae", "VDD off before the high voltage"),
    (ZJY091, "c ae; vcc=0", "vcc=0; c ae", "VCC off while the display is on"),
    (QG2864, "c ae; vbat=0", "vbat=0; c ae", "VBAT off while the display is on"),
    (QG2864, "c ae; vbat=0", "c ae ad 8a", "VDD off before VBAT"),
    (ZJY040, "c ae 8d 10", "c ae", "VBAT off before the pump"),
    (ZJY091, "reset=0; vdd=0", "vdd=0", "RES# high while VDD is off"),
    (ZJY091, "vdd=1", "dc=1; vdd=1", "D/C# high while VDD is off"),
], ids=name)
def test_wrong_power_order(bench, panel, old, new, rule):
    bench.play(changed(f"{UP[panel]}; {DOWN[panel]}", old, new))
    assert bench.rules_broken() == [f"power: {rule}"]


@pytest.mark.parametrize("panel, script, rule", [
    (SSD1306, "c ad", "opcode: ad is not a command"),
    (SH1106, "c 21", "opcode: 21 is not a command"),
    (SSD1322, "c e3", "opcode: e3 is not a command"),
    (SSD1306, "c a8 0e", "range: a8 0e is out of range"),
    (SSD1306, "c 20 00 21 10 0f", "range: 21 10 0f is out of range"),
    (ZJY040, "c 81 00", "range: 81 00 is out of range"),
    (SSD1322, "c 15; d 00 78", "range: 15 00 78 is out of range"),
    (SSD1306, "c 21 00 7f", "mode: window command in page mode"),
    (SSD1306, "c 20 00 b0", "mode: page-mode command in a window mode"),
    (SH1106, "FILL; wait 100; c af ad 8b", "mode: ad 8b while the display is on"),
    (SSD1322, f"c b8; d {bytes(range(15)).hex()}; c a6",
     "mode: gray table is not followed by command 00"),
    (SSD1306, "c 00 10; d 00", "pointer: data while the page is undefined"),
    (SSD1306, "c b0 20 00 22 00 07; d 00", "pointer: data while the column is undefined"),
    (ZJY040, "c b0 0f 17; d 00 00", "pointer: data while the column is undefined"),
    (SH1106, "d 00*133", "pointer: data past the last column"),
    (SSD1322, "c 5c; d 00 00; c 5c; d 00 00", "pointer: RAM write resumed without a new window"),
    (SSD1306, "c b0 81; d 00", "framing: 81 is cut short by data"),
    (SSD1306, "i2c 01 e3", "framing: 01 is not a control byte"),
    (SSD1306, "i2c 80 e3 80", "framing: message ends after a control byte with Co set"),
    (SSD1322, "c c1 a6", "framing: c1 is cut short by a command"),
    (SSD1322, "d 00", "framing: data that no command asked for"),
    (SSD1306, "c 8d 14 af", "noise: display on over unwritten RAM"),
    (SSD1306, "c a8 0f 20 00 21 00 7f 22 00 01; d 00*256; c 8d 14 af 41",
     "noise: unwritten RAM brought into view"),
    (FAST_I2C, "c e3", "clock: I2C too fast"),
    (WRONG_BUS, "c e3", "bus: the module has no I2C"),
    (SSD1306, "read 1", "bus: the chip cannot be read over I2C"),
    (SSD1306, "c 26 00 00 00 07 00 ff 2f",
     "unmodelled: 2f starts an effect that the glass does not show"),
], ids=name)
def test_broken_rule(bench, panel, script, rule):
    bench.play(f"{AWAKE.get(panel, 'vdd=1')}; {script}")
    assert bench.rules_broken() == [rule]


@pytest.mark.parametrize("panel", [ZJY091], ids=name)
@pytest.mark.parametrize("hz, mode, rules", [
    (1_666_666, 3, []),
    (1_700_000, 0, ["clock: SPI too fast"]),
    (1_000_000, 1, ["clock: SPI mode 1 samples on the falling edge"]),
    (1_000_000, 2, ["clock: SPI mode 2 samples on the falling edge"]),
])
def test_spi_clock(bench, hz, mode, rules):
    bench.play("vdd=1; wait 1; reset=1; c e3", hz, mode)
    assert bench.rules_broken() == rules


@pytest.mark.parametrize("panel", [ZJY040], ids=name)
def test_chip_that_is_not_awake(bench):
    assert bench.play("c e3; vdd=1; c e3") == ["ENXIO", "ENXIO"]
    assert bench.rules_broken() == ["power: traffic while VDD is off",
                                    "power: traffic while RES# is low"]


@pytest.mark.parametrize("panel", [ZJY091], ids=name)
def test_missing_reset_pulse(bench):
    bench.play("reset=1; vdd=1; c e3")
    assert bench.rules_broken() == ["power: RES# high while VDD is off", "power: no reset pulse"]


@pytest.mark.parametrize("panel", [SSD1306], ids=name)
def test_ram_is_noise_again_after_a_power_cycle(bench, panel):
    bench.play(f"{UP[panel]}; {DOWN[panel]}; vdd=1; c a1 c8 8d 14 af")
    glass = bench.glass()
    assert glass != picture(panel)
    assert 0.4 < sum(glass) / len(glass) < 0.6


@pytest.mark.parametrize("panel", [QG2864, SSD1322], ids=name)
def test_ram_outlives_a_reset_but_must_not_be_relied_on(bench, panel):
    again = changed(changed(UP[panel], "vdd=1", "reset=0"), "FILL;", "")
    bench.play(f"{UP[panel]}; {again}")
    assert bench.glass() == picture(panel)
    assert "noise: display on over unwritten RAM" in bench.rules_broken()


@pytest.mark.parametrize("panel", [SH1106], ids=name)
def test_sh1106_reads_back(bench):
    replies = bench.play("vdd=1; c e3; read 1; c b3 05 11; d 12 34; c 05 11; i2c 40; read 3")
    assert (replies[0], replies[1][2:]) == ("40", "1234")
    assert bench.violations() == []


@pytest.mark.parametrize("panel", [SSD1322], ids=name)
def test_ssd1322_gray_table_and_frame_rate(bench, panel):
    widths = [112 * level // 15 for level in range(16)]
    bench.play(f"{AWAKE[panel]}; c ca; d 3f; c b3; d 51; c b1; d e2; c b8;"
               f"d {bytes(widths[1:]).hex()}")
    assert bench.pulse_widths() == [0, *range(0, 113, 8)]
    bench.play("c 00")
    assert bench.pulse_widths() == widths
    assert bench.state()["frame_hz"] == round(1_940_000 / (2 * (5 + 14 + 10 + 112) * 64))
    assert bench.violations() == []


@pytest.mark.parametrize("panel, hz, expected", [
    (SSD1306, 400_000, {"transfers": 2, "bytes": 1012, "ram_bytes": 1000, "clocks": 9112}),
    (ZJY091, 100_000, {"transfers": 2, "bytes": 1008, "ram_bytes": 1000, "clocks": 8064}),
], ids=name)
def test_wire_takes_its_time(bench, panel, hz, expected):
    bench.play("vdd=1; wait 1; reset=1" if "reset" in panel.wires else "vdd=1")
    start = bench.guest.uptime()
    with bench.counting() as spent:
        bench.play("c 20 00 21 00 7f 22 00 07; d 00*1000", hz)
    elapsed = bench.guest.uptime() - start
    assert spent.items() >= (expected | {"wire_ns": expected["clocks"] * 10**9 // hz}).items()
    assert elapsed >= expected["clocks"] / hz


@pytest.mark.parametrize("panel, longest, error", [
    (FAST_I2C, 31, "EOPNOTSUPP"),
    (SHORT_SPI, 32, "EMSGSIZE"),
], ids=name)
def test_longest_transfer(bench, longest, error):
    assert bench.guest.warnings() == []
    before = bench.counters()["transfers"]
    assert bench.play(f"vdd=1; c e3*{longest}; c e3*{longest + 1}") == [error]
    assert bench.counters()["transfers"] == before + 1
    assert bench.guest.warnings(), "the bus core logs what it refuses"


@pytest.mark.parametrize("panel", [SSD1306], ids=name)
def test_violations_are_folded_and_bounded(bench):
    bench.play(f"vdd=1; c ff*3; c {' '.join(f'db {value:02x}' for value in range(0x40, 0x80))}")
    lines = bench.violations()
    assert lines[0] == "opcode: ff is not a command (3 times)"
    assert lines[32:] == ["overflow: 33 more"]
    assert bench.violations() == []
