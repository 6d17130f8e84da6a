# SPDX-License-Identifier: GPL-2.0-only
"""The board's faults do what they say, and excuse nothing that software could avoid."""

import pytest
from lib.raw import DOWN, SH1106, SSD1306, SSD1322, UP, ZJY040, changed, packed, picture, raw, rows
from rig import build, kernel
from rig.cache import RigError
from rig.guest import boot
from rig.module import command, data

SPI = raw("ssd1306-128x64", "spi", "vdd")
WIDE_WORDS = raw("ssd1306-128x64", "spi3", "vdd", bus_properties="oledsim,nine-bit-words;")
PARALLEL = raw("ssd1306-128x64", "6800", "vdd", tied=("cs", "rw"))
CUT_IN_SUSPEND = raw("ssd1322-256x64", "spi", "vdd", "vcc", "reset", tag="cut",
                     module_properties="oledsim,cut-in-suspend;")
PANELS = [SSD1306, SPI, WIDE_WORDS, PARALLEL, SH1106, SSD1322, ZJY040, CUT_IN_SUSPEND]
SERIAL = [SSD1306, SPI, WIDE_WORDS]

RESYNC = "c e3*7"


@pytest.fixture
def bench(bench, panel):
    """Lit, with its picture."""
    bench.play(up(panel))
    assert bench.violations() == []
    bench.excused()
    yield bench
    bench.mend()
    bench.plug()


def up(panel):
    return next(script for like, script in UP.items() if like.model == panel.model)


def framing(panel):
    """The bytes of a transfer that come before its payload."""
    return 2 if panel.bus == "i2c" else 0


def top_row(bench, columns):
    return list(bench.glass()[:columns])


@pytest.mark.parametrize("panel", [*SERIAL, PARALLEL], ids=str)
def test_failed_transfer_delivers_only_its_start(bench, panel):
    bench.play("c b0 00 10; d 00*8")
    bench.fail(2 * framing(panel) + 3 + 5)
    errors = bench.play("c b0 00 10; d ff*8; c 07 10; d ff")
    assert errors == ([] if panel == PARALLEL else ["EIO"])
    assert top_row(bench, 8) == [1, 1, 1, 1, 1, 0, 0, 1]
    assert bench.violations() == []


@pytest.mark.parametrize("panel", SERIAL, ids=str)
def test_how_many_transfers_fail(bench, panel):
    bench.fail(framing(panel) + 2, transfers=2)
    assert bench.play("c 81 01; c 81 02; c 81 03") == ["EIO", "EIO"]
    assert bench.state()["contrast"] == 1
    assert bench.play("c 81 04") == []
    bench.fail(0, transfers=-1)
    assert bench.play("; ".join(["c 81 05"] * 20)) == ["EIO"] * 20
    bench.mend()
    assert (bench.state()["contrast"], bench.play("c 81 06")) == (4, [])
    assert bench.violations() == []


@pytest.mark.parametrize("panel", [SSD1306, SPI], ids=str)
def test_timeout(bench):
    bench.fail(0, transfers=2, timeout_ms=100)
    start = bench.state()["last_transfer_ns"]
    assert bench.play("c e3; c e3") == ["ETIMEDOUT"] * 2
    assert bench.state()["last_transfer_ns"] - start >= 200_000_000


@pytest.mark.parametrize("panel", [SSD1306, SPI, PARALLEL], ids=str)
def test_the_time_of_a_failure_is_that_of_its_first_transfer(bench, panel):
    bench.fail(framing(panel) + 1, transfers=2)
    ends, failed = [], []
    for script in "c e3", "d 00", "c e3":
        bench.play(script)
        ends.append(bench.state()["last_transfer_ns"])
        failed.append(int(bench.guest.read(f"{bench.debugfs}/failed_ns")))
    assert failed[0] < ends[0] < failed[1] == failed[2] < ends[2]


@pytest.mark.parametrize("panel", [WIDE_WORDS], ids=str)
def test_cut_in_packed_words_leaves_no_partial_word(bench):
    bench.fail(2)
    assert bench.play(f"words 8 {packed([0x81, 0x11] + [0x81, 0x22] * 3).hex()}") == ["EIO"]
    assert (bench.state()["contrast"], bench.violations()) == (0x11, [])


# A transfer that fails after so many bytes, what follows it, and the rules that this breaks.
@pytest.mark.parametrize("panel, after, script, rules", [
    (SPI, 1, f"c 8d 14; {RESYNC}; c 8d 14", []),
    (SPI, 1, f"c d3 00; {RESYNC}; c d3 00", []),
    (SSD1306, 2, "i2c 80 e3 80 e3; c e3", []),
    (SSD1322, 2, "c 15; d 1c 5b; c fd; d 12", []),
    (SSD1322, 4, "c 5c; d 00*8; c fd; d 12", []),
    (SSD1322, 16, f"c b8; d {bytes(range(15)).hex()}; c 00; c fd; d 12", []),
    (SPI, 1, "c 8d 14; c e3 ff", ["opcode: ff is not a command"]),
    (SPI, 0, "c e3; c ff", ["opcode: ff is not a command"]),
    (SPI, 1, f"c 81 7f; {RESYNC}; c a8 0e", ["range: a8 0e is out of range"]),
    (SPI, 1, f"c 81 7f; {RESYNC}; c 21 00 7f", ["mode: window command in page mode"]),
    (SPI, 4, "c b0 00 10 81 7f; d 00", ["framing: 81 is cut short by data"]),
    (SSD1322, 1, "c c1; d 7f; c fd; d 12; c c1 a6", ["framing: c1 is cut short by a command"]),
    (SPI, 0, "c ae; c 8d 10", ["power: pump off while the display is on"]),
], ids=str)
def test_only_the_junk_that_a_cut_forces_is_excused(bench, after, script, rules):
    bench.fail(after)
    assert bench.play(script) == ["EIO"]
    assert bench.rules_broken() == rules


@pytest.mark.parametrize("panel, old, new, rules", [
    (ZJY040, "", "", []),
    (SSD1322, "", "", []),
    (SH1106, "", "", []),
    (ZJY040, "vbat=0; wait 100;", "", ["power: VDD off before VBAT"]),
    (ZJY040, "reset=0;", "", ["power: RES# high while VDD is off"]),
    (SSD1322, "vcc=0;", "", ["power: VDD off before the high voltage"]),
], ids=str)
def test_power_down_over_a_dead_bus_is_judged_by_its_pins(bench, panel, old, new, rules):
    bench.fail(0, transfers=-1)
    assert bench.play(changed(DOWN[panel], old, new)) == ["EIO"]
    assert bench.rules_broken() == rules
    assert bench.excused()


@pytest.mark.parametrize("panel", [SH1106], ids=str)
def test_a_bus_that_works_again_excuses_nothing(bench):
    bench.fail(0)
    bench.play("c ae; c e3; vdd=0")
    assert "power: VDD off while the display is on" in bench.rules_broken()


@pytest.mark.parametrize("panel", [*SERIAL, PARALLEL], ids=str)
def test_unplug_and_plug(bench, panel):
    bench.unplug()
    assert bench.play("c 81 11") == (["ENXIO"] if panel.bus == "i2c" else [])
    bench.play("vdd=1")
    assert not any(bench.glass()) and not bench.state()["vdd"]
    bench.plug()
    assert bench.state().items() >= dict(vdd=1, lit=0, contrast=0x7f).items()
    bench.play(up(panel))
    assert (bench.glass(), bench.violations()) == (picture(panel), [])


@pytest.mark.parametrize("panel", [SPI], ids=str)
def test_brown_out_loses_everything_and_software_is_still_judged(bench, panel):
    bench.play("c 20 00")
    bench.brown_out()
    assert not any(bench.glass())
    bench.excused()
    bench.play("c a1 c8 21 00 7f 8d 14 af")
    assert 0.4 < sum(bench.glass()) / len(picture(panel)) < 0.6 and bench.glass() != picture(panel)
    assert bench.violations() == []
    assert bench.excused() == ["mode: window command in page mode",
                               "noise: display on over unwritten RAM"]
    bench.play("c b0")
    assert bench.rules_broken() == ["mode: page-mode command in a window mode"]


@pytest.mark.parametrize("panel", [ZJY040], ids=str)
def test_the_next_true_power_up_is_judged_in_full(bench, panel):
    bench.brown_out()
    bench.play(f"{DOWN[panel]}; {changed(UP[panel], 'FILL; c 8d 14', 'c 8d 14; FILL')}")
    assert bench.rules_broken() == ["power: high voltage on before RAM is cleared"]


@pytest.mark.parametrize("panel", [SSD1306, PARALLEL], ids=str)
def test_injected_bytes_are_unseen_and_unjudged(bench, panel):
    with bench.counting() as spent:
        bench.inject(command(0xff, 0xb0, 0x00, 0x10), data(b"\xff" * 128), command(0xa7))
    inverse = bytes(1 - level for line in rows(panel)[8:] for level in line)
    assert bench.glass() == bytes(8 * 128) + inverse
    assert (spent["bytes"], spent["ram_bytes"], bench.violations()) == (0, 0, [])


@pytest.mark.parametrize("panel", [SPI], ids=str)
@pytest.mark.parametrize("before_driver, script, rules", [
    (False, "c b0", []),
    (True, f"{RESYNC}; c b0", ["mode: page-mode command in a window mode"]),
    (True, f"{RESYNC}; c 20 02 b0", []),
])
def test_only_a_boot_loaders_state_has_to_be_expected(bench, before_driver, script, rules):
    bench.inject(command(0x20, 0x00, 0x21, 0x00), before_driver=before_driver)
    bench.play(script)
    assert bench.rules_broken() == rules


@pytest.mark.parametrize("panel", [SSD1322], ids=str)
def test_a_boot_loaders_state_lasts_until_reset_is_driven(bench):
    bench.play("reset=z")
    bench.inject(command(0xc1), data(b"\x11"), before_driver=True)
    assert bench.state()["contrast"] == 0x11
    bench.play("reset=0")
    bench.inject(command(0xc1), data(b"\x22"), before_driver=True)
    assert bench.state()["contrast"] == 0x7f


@pytest.mark.parametrize("panel", [CUT_IN_SUSPEND], ids=str)
def test_supply_cut_in_suspend_needs_a_whole_power_up(bench):
    bench.play("c ae; vcc=0")
    bench.guest.run("echo 0 >/sys/module/suspend/parameters/pm_test_delay;"
                    "echo platform >/sys/power/pm_test; echo freeze >/sys/power/state")
    assert bench.violations() == []
    bench.play("wait 300; c a6")
    assert bench.rules_broken() == ["power: no reset pulse"]


@pytest.mark.parametrize("panel", [SPI], ids=str)
@pytest.mark.parametrize("script, dark_spells, changes, glass_changes", [
    ("c a1 c8 81 7f 40 8d 14 af; FILL", 0, 0, 0),
    ("c ae af", 1, 2, 2),
    ("c 41 40", 0, 2, 2),
    ("c 81 10 81 7f d9 f1", 0, 3, 0),
    ("c b3 00 10; d 00*128; FILL", 0, 0, 2),
    ("c b3 00 10; d 00*128", 0, 0, 1),
])
def test_flicker_is_counted(bench, script, dark_spells, changes, glass_changes):
    bench.watch()
    with bench.counting() as spent:
        bench.play(script)
    assert spent.items() >= dict(dark_spells=dark_spells, changes=changes,
                                 glass_changes=glass_changes).items()


@pytest.mark.parametrize("panel, script, tags", [
    (SSD1306, "c b0 00 10; i2c 80 e3 40 01 02", "ccccc" "ccccdd"),
    (SSD1322, "c 15; d 1c 5b; c 5c; d 01 02", "ccccdd"),
    (PARALLEL, "c b0 00 10; d 01 02", "cccdd"),
], ids=str)
def test_tags(bench, script, tags):
    bench.guest.write(f"{bench.debugfs}/tags", b"\n")
    bench.play(script)
    assert bench.guest.read(f"{bench.debugfs}/tags").decode() == tags


@pytest.mark.parametrize("panel", [SPI], ids=str)
@pytest.mark.parametrize("file, text", [
    ("fault", b"melt"), ("fault", b"fail 1"), ("fault", b"x" * 100), ("inject", b"\0")])
def test_bad_orders_are_refused(bench, file, text):
    with pytest.raises(RigError):
        bench.guest.write(f"{bench.debugfs}/{file}", text)


def test_late_gpio_holds_back_its_supply():
    panel = raw("zjy040", "i2c", "vdd", "vbat", late=("vbat",))
    with boot(kernel.stock(), [panel], parts=(build.BOARD,)) as guest:
        def supplies():
            return {"vdd0", "vbat0"} & set(guest.run("cat /sys/class/regulator/*/name").split())

        assert supplies() == {"vdd0"}
        guest.add_late_gpio()
        assert guest.wait_until(lambda: supplies() == {"vdd0", "vbat0"})
