# SPDX-License-Identifier: GPL-2.0-only
"""The board's likeness to the field: silent faults, a shared bus, real resets, touchy glass."""

import pytest

from lib.raw import SSD1306, SSD1322, UP, Bench, picture, raw, raw_board, rows
from rig import kernel
from rig.cache import RigError
from rig.module import command, data

MONO = "ssd1306-128x64"
SPI = raw(MONO, "spi", "vdd")
SPI3 = raw(MONO, "spi3", "vdd", bus_properties="oledsim,nine-bit-words;")
PARALLEL = raw("ssd1306-128x32", "6800", "vdd", tied=("cs", "rw"))
RETRYING = raw(MONO, "i2c", "vdd", tag="retrying", bus_properties="oledsim,retries = <3>;")
CP2112 = raw(MONO, "i2c", "vdd", tag="cp2112",
             bus_properties="oledsim,hidden-max-write-len = <61>;")
CH341 = raw(MONO, "i2c", "vdd", tag="ch341",
            bus_properties="oledsim,hidden-max-write-len = <25>; oledsim,refuses-with-eopnotsupp;")
SMBUS = raw("sh1106-128x64", "i2c", "vdd", tag="smbus",
            bus_properties='oledsim,smbus = "byte-data"; oledsim,retries = <3>;')
BCM2835 = raw(MONO, "i2c", "vdd", tag="bcm2835", bus_properties="oledsim,nack-is-eio;")
PI5, PI5_SPI3 = (raw(MONO, bus, "vdd", tag="pi5", bus_properties="""
    oledsim,early-chip-select; oledsim,nine-bit-words;""") for bus in ("spi", "spi3"))
CAPACITOR = raw(MONO, "i2c", "vdd", "reset", tag="capacitor",
                module_properties="oledsim,reset-min-pulse-us = <10000>;")
SUPERVISED = [raw(MONO, bus, "vdd", "reset", tag="supervised",
                  module_properties="oledsim,reset-hold-us = <100000>;") for bus in ("i2c", "spi")]
TOUCHY = raw("sh1106-128x64", "i2c", "vdd", tag="touchy", module_properties="""
    oledsim,dark-below-vcomh = <0x20>; oledsim,dark-below-precharge = <0x22>;
    oledsim,dark-below-contrast = <1>; oledsim,blinks-at-display-on;
    oledsim,ignores-start-line;""")
WRAPPING = raw("ssd1322-256x64", "spi", "vdd", "vcc", "reset", tag="wrapping",
               module_properties="oledsim,start-line-wraps-at = <64>;"
                                 "oledsim,blinks-at-display-on;")
PANELS = [SSD1306, SPI, SPI3, PARALLEL, SSD1322, RETRYING, CP2112, CH341, SMBUS, CAPACITOR,
          BCM2835, PI5, PI5_SPI3, *SUPERVISED, TOUCHY, WRAPPING]
EACH_BUS = [SSD1306, SPI, SPI3, PARALLEL]

HOME = "c b0 00 10"
I2C_CLOCK_NS = 2500


def on(*panels):
    return pytest.mark.parametrize("panel", panels, ids=str)


def up(panel):
    if panel == PARALLEL:
        return "vdd=1; c a1 c8 a8 1f da 02; FILL; c 8d 14 af"
    if panel == SMBUS:
        return "vdd=1"
    if panel.model == MONO and "reset" in panel.wires:
        return UP[SSD1306].replace("vdd=1", "vdd=1; wait 1; reset=1; wait 101")
    return next(script for like, script in UP.items() if like.model == panel.model)


@pytest.fixture
def bench(bench, panel):
    """Lit, with its picture."""
    bench.play(up(panel), hz=4_000_000)
    assert bench.violations() == []
    bench.excused()
    yield bench
    bench.mend()


def top_row(bench, columns):
    return list(bench.glass()[:columns])


def message_ns(length):
    """Of an I2C message of so many bytes after its address."""
    return 20_000 + (2 + 9 * (1 + length)) * I2C_CLOCK_NS


@on(*EACH_BUS)
@pytest.mark.parametrize("after, ram", [(3 + 2, False), (2, True)])
def test_a_lost_byte_displaces_the_rest(bench, after, ram):
    bench.play(f"{HOME}; d 00*6")
    bench.lose(after, ram)
    with bench.counting() as spent:
        assert bench.play(f"{HOME}; d 01 01 00 01 00 01") == []
    assert top_row(bench, 6) == [1, 1, 1, 0, 1, 0]
    assert (spent["lost_bytes"], bench.violations()) == (1, [])
    bench.play(f"{HOME}; d 01 01 00 01 00 01")
    assert top_row(bench, 6) == [1, 1, 0, 1, 0, 1]


@on(SPI)
def test_software_is_judged_on_what_it_sent_and_not_on_what_was_lost(bench):
    bench.lose(0)
    bench.play("c 81 ff")
    assert (bench.state()["contrast"], bench.violations()) == (0x7f, [])
    assert bench.excused() == ["opcode: ff is not a command"]
    bench.lose(0)
    bench.play("c ff")
    assert bench.rules_broken() == ["opcode: ff is not a command"]


@on(SSD1322)
def test_arguments_that_travel_as_data_are_no_ram(bench):
    bench.lose(1, ram=True)
    bench.play("c 15; d 1c 5b; c 75; d 00 3f; c 5c; d 12 34 56 78 9a bc")
    assert top_row(bench, 8) == [1, 2, 5, 6, 7, 8, 9, 10]


@on(RETRYING)
@pytest.mark.parametrize("times, row", [
    (1, [1, 0, 1, 0, 1, 1, 0, 0, 0, 0]), (3, [1, 0, 1, 0, 1, 0, 1, 0, 1, 1])])
def test_the_core_sends_a_cut_message_again(bench, times, row):
    bench.play(f"{HOME}; d 00*10")
    bench.lose_arbitration(5 + 2 + 2, times)
    with bench.counting() as spent:
        assert bench.play(f"{HOME}; d 01 00 01 01") == []
    assert top_row(bench, 10) == row
    assert spent.items() >= dict(lost_arbitrations=times, transfers=2 + times, ram_bytes=4).items()
    assert bench.violations() == []


@on(RETRYING)
def test_a_message_cut_in_mid_command_becomes_its_own_argument(bench):
    bench.lose_arbitration(3)
    assert bench.play("c 81 45") == []
    assert bench.state().items() >= dict(contrast=0x81, start_line=5).items()
    bench.lose_arbitration(3)
    assert bench.play("c 8d 14") == []
    assert (bench.violations(), bench.excused()[0]) == ([], "range: 8d 8d is out of range")


@pytest.mark.parametrize("panel, times", [(RETRYING, 4), (SSD1306, 1)], ids=str)
def test_software_is_told_when_the_retries_run_out(bench, times):
    bench.lose_arbitration(3, times)
    assert bench.play("c e3 e3; c e3") == ["EAGAIN"]
    bench.lose_arbitration(3, times)
    assert bench.play("c 81 7f; d 00") == ["EAGAIN"]
    assert bench.rules_broken() == ["framing: 81 is cut short by data"]


@on(SMBUS)
def test_every_message_of_a_transfer_is_sent_again(bench):
    bench.lose_arbitration(2)
    with bench.counting() as spent:
        status = bench.guest.run(f"i2cget -y {bench.number} 0x3c 0")
    assert (status.strip(), spent["transfers"], spent["lost_arbitrations"]) == ("0x40", 4, 1)
    assert bench.violations() == []


@pytest.mark.parametrize("panel, longest, error", [
    (CP2112, 61, "EINVAL"), (CH341, 25, "EOPNOTSUPP")], ids=str)
def test_long_writes_are_refused(raw_guest, panel, longest, error):
    bench = Bench.fresh(raw_guest, panel)
    with bench.counting() as spent:
        assert bench.play(f"vdd=1; c e3*{longest - 1}; c e3*{longest}") == [error]
    assert spent.items() >= dict(refusals=1, transfers=1, bytes=1 + longest).items()


@pytest.mark.parametrize("panel, error", [(SSD1306, "EREMOTEIO"), (BCM2835, "EIO")], ids=str)
def test_a_nack_in_mid_message_and_then_at_the_address(bench, error):
    bench.nack(2 + 2, transfers=2)
    assert bench.play("c 81 01 81 02; c 81 03") == [error, "ENXIO"]
    assert (bench.state()["contrast"], bench.violations()) == (1, [])


@pytest.mark.parametrize("panel, hz, count, lost", [
    (PI5, 2_000_000, 65, 1), (PI5, 2_000_001, 65, 0), (PI5, 2_000_000, 64, 0),
    (PI5_SPI3, 2_000_000, 65, 1), (SPI, 2_000_000, 65, 0)], ids=str)
def test_an_early_chip_select_loses_the_last_byte(bench, hz, count, lost):
    bench.play(f"{HOME}; d 00*128; {HOME}", hz=4_000_000)
    with bench.counting() as spent:
        assert bench.play(f"d 01*{count}", hz) == []
    assert top_row(bench, count) == [1] * (count - lost) + [0] * lost
    assert (spent["lost_bytes"], bench.violations()) == (lost, [])


@on(PI5)
def test_a_delay_of_one_byte_saves_the_last(bench):
    bench.play("dc=0")
    bench.guest.run("debian python3 -", f"""if True:
        import spidev
        bus = spidev.SpiDev({bench.number}, 0)
        bus.xfer2([0xe3] * 64 + [0xa7], 1_000_000, 8)
        bus.xfer2([0xe3] * 64 + [0xa6], 1_000_000, 7)""".encode())
    assert bench.state()["inverse"] == 1


@on(SSD1306)
def test_the_longest_hold_of_the_bus(bench):
    bench.reset_bus_times()
    bench.play("c e3*9; c e3*149; c e3")
    assert bench.bus_times() == dict(longest_hold_ns=message_ns(150), longest_wait_ns=0,
                                     longest_wait_wire_ns=0, reads=0)
    bench.reset_bus_times()
    bench.fail(0, timeout_ms=50)
    bench.play("c e3")
    assert 50e6 < bench.bus_times()["longest_hold_ns"] < 51e6


@on(SSD1306)
@pytest.mark.parametrize("length, count", [(1024, 8), (150, 50)])
def test_the_neighbour_waits_for_one_message(bench, length, count):
    bench.start_neighbour(gap_us=2000)
    with bench.counting() as spent:
        bench.play("; ".join([f"c e3*{length - 1}"] * count))
    bench.stop_neighbour()
    times = bench.bus_times()
    assert 0.8 * message_ns(length) < times["longest_wait_wire_ns"] <= message_ns(length)
    # The guest's other threads may run in between, so this only rules out a second message.
    assert times["longest_wait_wire_ns"] <= times["longest_wait_ns"] < 1.5 * message_ns(length)
    assert times["reads"] >= count - 1 and spent["transfers"] == count
    bench.play("wait 10")
    assert bench.bus_times() == times


@on(SSD1306)
def test_short_messages_do_not_help_a_neighbour_that_never_gets_the_lock(bench):
    """A real-time task takes the lock back before the neighbour has woken."""
    bench.start_neighbour(gap_us=2000)
    bench.play("realtime" + "; c e3*149" * 10)
    bench.stop_neighbour()
    times = bench.bus_times()
    assert times["longest_hold_ns"] == message_ns(150)
    assert times["longest_wait_wire_ns"] > 9 * message_ns(150)


@on(SSD1306, SMBUS)
def test_the_neighbour_does_not_wait_for_a_free_bus(bench):
    bench.start_neighbour()
    bench.play("wait 100")
    bench.stop_neighbour()
    times = bench.bus_times()
    assert times["reads"] > 25 and times["longest_wait_wire_ns"] == times["longest_hold_ns"] == 0


@on(CAPACITOR)
def test_a_short_pulse_is_no_reset(bench, panel):
    bench.play("reset=0; wait 9; reset=1; wait 20; reset=0; wait 6; reset=1; wait 20")
    assert bench.glass() == picture(panel)
    bench.play("reset=0; wait 6; reset=0; wait 5; reset=1; wait 1; c e3")
    assert (bench.state()["lit"], bench.violations()) == (0, [])


@on(CAPACITOR)
def test_a_reset_takes_effect_while_the_line_is_still_low(bench):
    assert bench.play("reset=0; c e3; wait 11") == []
    assert (bench.state()["lit"], bench.violations()) == (0, [])


@on(CAPACITOR)
@pytest.mark.parametrize("script, rules", [
    ("c ae 8d 10; wait 100; reset=0; vdd=0", []),
    ("reset=0; wait 120; vdd=0", []),
    ("reset=0; vdd=0", ["power: VDD off while the display is on",
                        "power: VDD off before the high voltage"]),
])
def test_a_pulse_that_has_only_begun_switches_nothing_off(bench, script, rules):
    bench.play(script)
    assert bench.rules_broken() == rules


@on(*SUPERVISED)
def test_a_supervisor_keeps_the_chip_deaf(bench, panel):
    errors = bench.play("reset=0; wait 1; reset=1; wait 90; c a7; wait 11; c 81 22")
    assert bench.state().items() >= dict(inverse=0, contrast=0x22).items()
    assert (errors, bench.rules_broken()) == (
        (["ENXIO"], []) if panel.bus == "i2c" else
        ([], ["delay: traffic while the module holds its reset"]))


@on(*SUPERVISED)
def test_a_supervisor_follows_vdd_too(bench, panel):
    bench.brown_out()
    assert bench.play("c a7; wait 101; c 81 22") == ["ENXIO"] * (panel.bus == "i2c")
    assert bench.state().items() >= dict(inverse=0, contrast=0x22).items()
    assert bench.violations() == []


def check_failing_reset(bench, error_of_set):
    def resets(script):
        errors = bench.play(f"reset=1; c 81 11; {script}")
        return errors, bench.state()["contrast"] != 0x11

    bench.play("vdd=1; wait 1; reset=1; wait 101")
    with bench.counting() as spent:
        bench.fail_reset(2, after=1)
        assert resets("reset=0; set reset 0; wait 11") == (["EIO", *error_of_set], False)
        assert resets("set reset 0; wait 11") == ([], True)
        bench.fail_reset(-1)
        assert bench.play("reset=1; reset=1; reset=1; c e3") == ["EIO"] * 3 + ["ENXIO"]
        bench.mend()
        assert bench.play("reset=1; wait 1; c e3") == []
    assert spent["failed_reset_writes"] == 5


@on(CAPACITOR)
def test_a_write_to_reset_fails(bench):
    check_failing_reset(bench, [])


def test_setting_reset_reports_its_failure_on_a_new_kernel():
    with raw_board(kernel.newest(), [CAPACITOR]) as guest:
        check_failing_reset(Bench.fresh(guest, CAPACITOR), ["EIO"])


@on(TOUCHY)
@pytest.mark.parametrize("too_low, enough", [
    ("db 1f", "db 20"), ("d9 f1", "d9 22"), ("d9 1f", "d9 22"), ("81 00", "81 01")])
def test_glass_that_needs_more_than_the_manual_says(bench, panel, too_low, enough):
    with bench.counting() as spent:
        bench.play(f"c {too_low}")
        assert not any(bench.glass()) and not bench.state()["lit"]
        bench.play(f"c {enough}")
    assert (bench.glass(), spent["dark_spells"], bench.violations()) == (picture(panel), 1, [])


@pytest.mark.parametrize("panel, script, shift", [
    (TOUCHY, "c 48", 0), (SSD1306, "c 48", 8), (WRAPPING, "c a1; d 08", 8)], ids=str)
def test_glass_that_mistakes_the_start_line(bench, panel, script, shift):
    assert bench.glass() == picture(panel)
    bench.play(script)
    assert bench.glass() == b"".join(rows(panel)[shift:] + rows(panel)[:shift])


@on(SSD1322)
def test_sound_glass_wraps_at_the_end_of_ram(bench, panel):
    bench.play("c 15; d 1c 5b; c 75; d 40 47; c 5c; d 00*1024; c a1; d 08")
    assert bench.glass() == b"".join(rows(panel)[8:]) + bytes(8 * 256)


@pytest.mark.parametrize("panel, blinks", [(TOUCHY, 2), (WRAPPING, 2), (SSD1306, 0)], ids=str)
def test_glass_that_blinks_at_display_on(bench, panel, blinks):
    with bench.counting() as spent:
        bench.play("c af; c a6; c af")
    assert (spent["dark_spells"], spent["relights"]) == (blinks, 2)
    assert bench.glass() == picture(panel)


@on(*EACH_BUS)
def test_received_bytes_are_logged(bench):
    bench.record()
    assert bench.received() == []
    bench.play(f"{HOME}; d 01 fe; c 81 10")
    assert bench.received() == [[command(0xb0, 0, 0x10)], [data(b"\x01\xfe")], [command(0x81, 16)]]
    bench.record()
    bench.play("c e3")
    assert bench.received() == [[command(0xe3)]]


@on(RETRYING)
def test_the_log_has_the_runs_of_a_message_and_its_repeats(bench):
    bench.record()
    bench.lose_arbitration(3)
    bench.play("i2c 80 b0 80 00 80 10 40 07")
    assert bench.received() == [[command(0xb0)], [command(0xb0, 0, 0x10), data(b"\x07")]]


@on(SPI)
def test_a_full_log_says_so(bench):
    bench.record()
    bench.play("c 20 00 21 00 7f 22 00 07; d 00*4088" + "; d 00*4096" * 15)
    assert sum(len(values) for runs in bench.received() for _, values in runs) == 65536
    bench.play("c e3")
    with pytest.raises(RigError, match="more bytes"):
        bench.received()


@pytest.mark.parametrize("panel, order", [
    (SPI, lambda bench: bench.lose_arbitration(0)),
    (SPI, lambda bench: bench.nack(0)),
    (SPI, lambda bench: bench.fail_reset()),
    (SPI, lambda bench: bench.take_timeline()),
    (SPI, lambda bench: bench.start_neighbour()),
    (SSD1306, lambda bench: bench.start_neighbour(gap_us=0)),
    (SMBUS, lambda bench: bench.received()),
], ids=["arbitration", "nack", "reset", "timeline", "neighbour", "gap", "log"])
def test_orders_that_cannot_be_met_are_refused(bench, order):
    with pytest.raises(RigError):
        order(bench)
