# SPDX-License-Identifier: GPL-2.0-only
"""Each chip and glass shows what its manual says, and catches that chip's traps.

The scripts are those of raw.py. test_models.py has the power order and the buses.
"""

import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import pytest

from lib import damage
from lib.boards import assert_no_warning
from lib.raw import Bench, changed, in_rows, raw, raw_board, rows as rows_of
from rig import kernel
from rig.picture import BEZEL, DOT_PITCH, photograph
from lib.scans import TIMINGS, judging


def in_pages(lines):
    return [bytes(sum(level << bit for bit, level in enumerate(column))
                  for column in zip(*lines[top:top + 8])) for top in range(0, len(lines), 8)]


def in_nibbles(lines):
    return [bytes(left << 4 | right for left, right in zip(line[::2], line[1::2]))
            for line in lines]


def data(runs):
    payload = b"".join(runs)  # spidev takes 4096 bytes at a time
    return "; ".join(f"d {payload[at:at + 4096].hex()}" for at in range(0, len(payload), 4096))


def nibble_commands(column):
    return f"0{column & 15:x} 1{column >> 4:x}"


def by_page(lines, column):
    return "; ".join(f"c b{n:x} {nibble_commands(column)}; d {page.hex()}"
                     for n, page in enumerate(in_pages(lines)))


def by_column(lines, column):
    return "c 21; " + "; ".join(f"c b0 {nibble_commands(column + n)}; d {bytes(pages).hex()}"
                                for n, pages in enumerate(zip(*in_pages(lines))))


def by_row(lines, column):
    return f"c b0 00 {nibble_commands(column)}; {data(in_nibbles(lines))}"


def window(lines, column):
    return f"c 15 {column:02x} {column + len(lines[0]) // 2 - 1:02x} 75 00 {len(lines) - 1:02x}"


def by_window(lines, column):
    return f"{window(lines, column)}; {data(in_nibbles(lines))}"


def by_window_downwards(lines, column):
    return f"{window(lines, column)}; {data(map(bytes, zip(*in_nibbles(lines))))}"


def by_ssd1322_window(lines, column):
    return (f"c 15; d {column:02x} {column + 63:02x}; c 75; d 00 3f; c 5c;"
            f"{data(in_nibbles(lines))}")


def by_ssd1322_pairs(lines, column):
    return by_ssd1322_window([[level for level in line for _ in range(2)] for line in lines],
                             column)


def in_565(red, green, blue):
    return (red << 11 | green << 5 | blue).to_bytes(2, "big")


def in_three_bytes(red, green, blue):
    return bytes((red << 1, green, blue << 1))


def pixels(lines, pack):
    return data(pack(*pixel) for line in lines for pixel in line)


def by_ssd1331_window(lines, column, pack=in_565, order=list):
    return f"c 15 {column:02x} 5f 75 00 3f; {pixels(order(lines), pack)}"


def by_ssd1351_window(lines, column, pack=in_565, order=list):
    return (f"c 15; d {column:02x} 7f; c 75; d 00 {len(lines) - 1:02x}; c 5c;"
            f"{pixels(order(lines), pack)}")


@dataclass
class Recipe:
    write: Callable
    setup: str
    upright: tuple[str, int]  # commands, and the first column
    turned: tuple[str, int]


def ssd130x(setup, upright=0, turned=0):
    return Recipe(by_page, setup, ("a1 c8", upright), ("a0 c0", turned))


def ssd1351(upright, turned):
    return Recipe(by_ssd1351_window, "fd; d b1; c a2; d 00; c",
                  (f"a0; d {upright}", 0), (f"a0; d {turned}", 0))


RECIPES = {
    "ssd1306-96x16": ssd130x("8d 14 a8 0f da 02", 0, 32),
    "ssd1306-64x48": ssd130x("8d 14 a8 2f", 32, 32),
    "ssd1306-64x32": ssd130x("8d 14 a8 1f", 32, 32),
    "ssd1306-72x40": ssd130x("8d 14 a8 27 ad 30", 28, 28),
    "ssd1306-128x64-rewired": Recipe(by_page, "8d 14 da 32", ("a0 c8", 0), ("a1 c0", 0)),
    "ssd1306-128x48-offset8": Recipe(by_page, "8d 14 a8 2f",
                                     ("a1 c8 d3 08", 0), ("a0 c0 d3 38", 0)),
    "ssd1305-128x32": ssd130x("ad 8e a8 1f", 4, 0),
    "ssd1305-128x64": ssd130x("ad 8e", 4, 0),
    "ssd1305-128x64-column0": ssd130x("ad 8e", 0, 4),
    "ssd1305-128x64-column2": ssd130x("ad 8e", 2, 2),
    "ssd1309-128x64": ssd130x("fd 12"),
    "sh1107-128x128": Recipe(by_page, "ad 81", ("a0 c0", 0), ("a1 c8", 0)),
    "sh1107-64x128": Recipe(by_page, "d3 60", ("a0 c0", 0), ("a1 c8", 0)),
    "sh1107-128x128-column60": Recipe(by_page, "ad 81", ("a0 c0", 0x60), ("a1 c8", 0x20)),
    "ssd1325-128x64": Recipe(by_window, "ad 02 a8 3f", ("a0 52 a2 4c", 0), ("a0 41 a2 44", 0)),
    "ssd1325-128x64-offset40": Recipe(by_window, "ad 02 a8 3f", ("a0 52 a2 40", 0), ("a0 41", 0)),
    "ssd1327-128x128": Recipe(by_window, "ab 01", ("a0 51", 0), ("a0 42", 0)),
    "ssd1327-96x96": Recipe(by_window, "a8 5f", ("a0 51 a2 20", 8), ("a0 42 a2 60", 8)),
    "ssd1362-256x64": Recipe(by_window, "ab 01", ("a0 c3", 0), ("a0 d0", 0)),
    "ssd1362-256x64-iref": Recipe(by_window, "ab 01 ad 9e", ("a0 c3", 0), ("a0 d0", 0)),
    "sh1122-256x64": Recipe(by_row, "ad 81", ("a0 c0", 0), ("a1 c8 60", 0)),
    "ssd1322-256x64-column18": Recipe(by_ssd1322_window, "ca; d 3f; c",
                                      ("a0; d 16 11", 0x18), ("a0; d 04 11", 0x20)),
    "ssd1322-128x64": Recipe(by_ssd1322_pairs, "ca; d 3f; c",
                             ("a0; d 16 11", 0x1c), ("a0; d 04 11", 0x1c)),
    "ssd1331-96x64": Recipe(by_ssd1331_window, "ad 8e", ("a0 72", 0), ("a0 60", 0)),
    "ssd1351-128x128": ssd1351("74", "66"),
    "ssd1351-128x96": ssd1351("74; c a1; d 60", "66"),
    "ssd1351-128x128-bgr": ssd1351("70", "62"),
}
SSD1305, SSD1309, SSD1325 = "ssd1305-128x64", "ssd1309-128x64", "ssd1325-128x64"
SSD1327, SSD1362 = "ssd1327-128x128", "ssd1362-256x64"
SH1107, SH1122, SSD1322 = "sh1107-128x128", "sh1122-256x64", "ssd1322-256x64-column18"
SSD1306 = "ssd1306-128x64-rewired"
SSD1331, SSD1351 = "ssd1331-96x64", "ssd1351-128x128"
CHIPS = [SSD1305, SSD1306, SSD1309, SH1107, SH1122, SSD1322, SSD1325, SSD1327, SSD1362]
COLOUR_CHIPS = [SSD1331, SSD1351]

ON_SPI = {model: raw(model, "spi", "reset") for model in RECIPES}
SWITCHED = {model: raw(model, "i2c", "vdd", "reset") for model in (SH1107, SSD1327, SSD1362)}
SWITCHED[SSD1351] = raw(SSD1351, "spi3", "vdd", "reset", bus_properties="oledsim,nine-bit-words;")
RESET = "reset=0; wait 1; reset=1; wait 1"


@pytest.fixture(scope="module")
def guest():
    with raw_board(kernel.stock(), [*ON_SPI.values(), *SWITCHED.values()]) as guest:
        guest.sleep(0.3)  # the longest that any of these chips needs after VDD
        yield guest


@pytest.fixture
def bench(guest, model, last_checks):
    last_checks.callback(assert_no_warning, guest)
    bench = Bench(guest, ON_SPI[model])
    bench.violations()
    return bench


def rows(model):
    return rows_of(ON_SPI[model])


def script(model, way="upright", write=None):
    recipe = RECIPES[model]
    commands, column = getattr(recipe, way)
    return (f"{RESET}; c {recipe.setup} {commands}; "
            f"{(write or recipe.write)(rows(model), column)}; c af")


def shown(bench, steps):
    assert bench.play(steps, 4_000_000) == []
    assert bench.violations() == []
    return in_rows(bench.panel.glass, bench.glass())


def mirrored(lines):
    return [line[::-1] for line in lines]


def turned(lines):
    return mirrored(lines[::-1])


def dark(lines):
    return [bytes(len(line)) for line in lines]


def up(lines, count):
    return lines[count:] + lines[:count]


def left(lines, count):
    return [up(line, count) for line in lines]


def pairs_swapped(lines):
    return [bytes(line[x ^ 1] for x in range(len(line))) for line in lines]


def recoloured(change):
    return lambda lines: [[change(*pixel) for pixel in line] for line in lines]


black = recoloured(lambda *_: (0, 0, 0))
white = recoloured(lambda *_: (31, 63, 31))
negative = recoloured(lambda red, green, blue: (31 - red, 63 - green, 31 - blue))
red_for_blue = recoloured(lambda red, green, blue: (blue, green, red))


@pytest.mark.parametrize("model", RECIPES)
def test_upright_and_turned(bench, model):
    assert shown(bench, script(model)) == rows(model)
    before = bench.state()
    assert shown(bench, script(model, "turned")) == turned(rows(model))
    after = bench.state()
    assert [after[name] + before[name] for name in ("segment_remap", "com_reverse")] == [1, 1]


@pytest.mark.parametrize("model, move, start_line, turned_start_line, offset", [
    (SSD1305, up, "45", "45", "d3 05"),
    (SSD1309, up, "45", "45", "d3 05"),
    (SH1107, left, "dc 05", "dc 05", "d3 05"),
    (SH1122, up, "45", "65", "d3 05"),
    (SSD1327, up, "a1 05", "a1 05", "a2 05"),
    (SSD1362, up, "a1 05", "a1 05", "a2 05"),
    (SSD1331, up, "a1 05", "a1 05", "a2 05"),
    (SSD1351, up, "a1; d 05", "a1; d 05", "a2; d 05"),
])
def test_start_line_and_offset(bench, model, move, start_line, turned_start_line, offset):
    assert shown(bench, f"{script(model)}; c {start_line}") == move(rows(model), 5)
    assert shown(bench, f"c {offset}") == move(rows(model), 10)
    assert (shown(bench, f"{script(model, 'turned')}; c {turned_start_line}")
            == turned(move(rows(model), 5)))
    assert shown(bench, f"c {offset}") == turned(move(rows(model), 10))


@pytest.mark.parametrize("model, ram_rows", [(SSD1325, 80), ("ssd1327-96x96", 128)])
@pytest.mark.parametrize("way, view", [("upright", list), ("turned", turned)])
def test_start_line_wraps_at_the_end_of_ram(bench, model, ram_rows, way, view):
    last = ram_rows - 1
    steps = f"{script(model, way)}; c 15 00 3f 75 {last:02x} {last:02x}; d ff*64; c a1 {last:02x}"
    assert shown(bench, steps) == view([b"\x0f" * bench.panel.glass.width] + rows(model)[:-1])


@pytest.mark.parametrize("model, way, old, new, effect", [
    # Other settings for the same picture
    ("ssd1305-128x32", "upright", "a8 1f", "a8 3f d3 20", list),
    ("sh1107-64x128", "upright", "d3 60", "a8 3f d3 60", list),
    ("sh1107-64x128", "turned", "d3 60", "a8 3f d3 20", turned),
    (SH1122, "turned", "c8 60", "c8 d3 20", turned),
    (SSD1362, "upright", "a0 c3", "a0 41", list),
    # Traps
    ("ssd1306-72x40", "upright", "ad 30", "", dark),
    (SSD1309, "upright", "c af", "c af a3 10 20 45",
     lambda r: r[:16] + up(r[16:48], 5) + r[48:]),
    (SH1107, "upright", "a0 c0", "a1 c0", lambda r: r[::-1]),
    (SH1107, "upright", "a0 c0", "a0 c8", mirrored),
    (SH1107, "upright", "c af", "c af a8 3f", lambda r: [line[:64] + bytes(64) for line in r]),
    (SH1122, "upright", "a0 c0", "a1 c0", mirrored),
    (SH1122, "upright", "c af", "c af dc 20", list),
    (SH1122, "turned", "c8 60", "c8", lambda r: turned(up(r, 32))),
    (SSD1325, "turned", "a2 44", "a2 4c", lambda r: turned(r[8:] + dark(r[:8]))),
    (SSD1327, "upright", "c af", "c af a6", dark),
    (SSD1327, "upright", "c af", "c af a7", lambda r: [bytes(15 - v for v in ln) for ln in r]),
    (SSD1327, "upright", "a0 51", "a0 53", pairs_swapped),
    (SSD1327, "upright", "a0 51", "a0 11", lambda r: [r[y // 2 + y % 2 * 64] for y in range(128)]),
    (SSD1362, "upright", "a0 c3", "a0 43", pairs_swapped),
    (SSD1362, "upright", "a0 c3", "a0 01",
     lambda r: [bytes(line[x // 2 + x % 2 * 128] for x in range(256)) for line in r]),
    (SSD1331, "upright", "c af", "c af a5", white),
    (SSD1331, "upright", "c af", "c af a6", black),
    (SSD1331, "upright", "c af", "c af a7", negative),
    (SSD1331, "upright", "c af", "c af a0 74", list),  # only later writes are remapped
    (SSD1331, "upright", "c af", "c ab 00 10 10 10 1f ac", list),
    (SSD1331, "upright", "a0 72", "a0 76", red_for_blue),
    (SSD1331, "upright", "a0 72", "a0 70", mirrored),
    (SSD1331, "upright", "a0 72", "a0 7a", lambda r: [r[y ^ 1] for y in range(64)]),
    (SSD1331, "upright", "a0 72", "a0 52", lambda r: [r[y // 2 + y % 2 * 32] for y in range(64)]),
    (SSD1331, "upright", "c af", "c af a8 2f", lambda r: black(r[:16]) + r[:48]),
    (SSD1351, "upright", "c af", "c af a4", black),
    (SSD1351, "upright", "c af", "c af a7", negative),
    (SSD1351, "upright", "d 74", "d 34", list),
    (SSD1351, "upright", "d 74", "d 70", red_for_blue),
    (SSD1351, "upright", "c a2; d 00;", "", lambda r: up(r, 0x60)),
    ("ssd1351-128x96", "upright", "c a1; d 60", "c ca; d 5f", list),
])
def test_setting(bench, model, way, old, new, effect):
    assert shown(bench, changed(script(model, way), old, new)) == effect(rows(model))


@pytest.mark.parametrize("model, write, old, new", [
    (SH1107, by_column, "c 21", "c 21"),
    (SSD1325, by_window_downwards, "a0 52", "a0 56"),
    (SSD1362, by_window_downwards, "a0 c3", "a0 c7"),
    (SSD1331, partial(by_ssd1331_window, order=lambda lines: zip(*lines)), "a0 72", "a0 73"),
    (SSD1351, partial(by_ssd1351_window, order=lambda lines: zip(*lines)), "d 74", "d 75"),
    (SSD1331, partial(by_ssd1331_window, pack=in_three_bytes), "a0 72", "a0 b2"),
    (SSD1351, partial(by_ssd1351_window, pack=in_three_bytes), "d 74", "d b4"),
])
def test_other_orders_of_data(bench, model, write, old, new):
    assert shown(bench, changed(script(model, write=write), old, new)) == rows(model)


@pytest.mark.parametrize("model", [SSD1309, SSD1327, SSD1362])
def test_lock(bench, model):
    assert shown(bench, f"{script(model)}; c fd 16 ae; d ff*8") == rows(model)
    assert bench.state()["locked"]
    assert shown(bench, "c fd 12 ae") == dark(rows(model))


@pytest.mark.parametrize("model", [SSD1331])
def test_256_colours(bench, model):
    """Figure 11: the top bit of each colour fills the bits that it lacks."""
    first, *_ = shown(bench, f"{script(model)}; c a0 32; d 92 6d ff")
    assert first[:3] == [(0b10011, 0b100111, 0b10111), (0b01100, 0b011000, 0b01000), (31, 63, 31)]


@pytest.mark.parametrize("model, window", [
    (SSD1331, "c 15 02 03 75 05 06"), (SSD1351, "c 15; d 02 03; c 75; d 05 06; c 5c"),
])
def test_colour_window_wraps_and_a_pixel_may_straddle_transfers(bench, model, window):
    expected = rows(model)
    expected[5][2:4] = (1, 1, 1), (0, 63, 0)
    expected[6][2:4] = (0, 0, 31), (0, 0, 0)
    assert shown(bench, f"{script(model)}; {window}; d f800 07; d e0 001f 0000 0821") == expected


@pytest.mark.parametrize("model, lock, ignored, unlock", [
    (SSD1331, "c fd 16", "c 81 01; d ff*8", "c fd 12"),
    (SSD1351, "c fd; d 16", "c fd; d b0; c c1; d 01 01 01; c 5c; d ff*8", "c fd; d 12"),
])
def test_colour_lock(bench, model, lock, ignored, unlock):
    bench.play(script(model))
    before = bench.state() | {"last_transfer_ns": 0}
    assert shown(bench, f"{lock}; c ae; {ignored}") == rows(model)
    assert bench.state()["locked"]
    bench.play(unlock)
    assert bench.state() | {"last_transfer_ns": 0} == before


@pytest.mark.parametrize("model", [SSD1351])
def test_six_commands_wait_for_their_own_key(bench):
    commands = ["a2 00", "b1 32", "b3 f1", "bb 1f", "be 07", "c1 01 02 03"]
    steps = "; ".join(f"c {command[:2]}; d {command[3:]}" for command in commands)

    def registers(steps):
        bench.play(steps)
        state = bench.state()
        return [state[name] for name in ("offset", "precharge", "clock", "precharge_voltage",
                                         "vcomh", "contrast")]

    for keys in ("c fd; d 12", "c fd; d b1; c fd; d b0"):
        assert registers(f"{RESET}; {keys}; {steps}") == [0x60, 0x82, 0xd1, 0x17, 5, 0x8a]
        assert bench.violations() == [f"mode: {one} is ignored until fd b1" for one in commands]
    assert registers(f"c fd; d b1; {steps}") == [0, 0x32, 0xf1, 0x1f, 7, 3]
    assert bench.violations() == []


def unknown(opcode):
    return f"c {opcode}", f"opcode: {opcode} is not a command"


def beyond(command):
    return f"c {command}", f"range: {command} is out of range"


def unmodelled(command):
    return f"c {command}", f"unmodelled: {command} starts an effect that the glass does not show"


def ramp(first, step, count=15):
    return bytes(range(first, first + count * step, step)).hex(" ")


# Each starts from a lit display.
TRAPS = {
    SSD1305: [unknown("8d"), unknown("fd"), beyond("ad 8f"), beyond("db 35"), beyond("d8 04"),
              beyond("91 1e 3f 3f 3f"), beyond("26 05 00 00 07"), unmodelled("d8 30"),
              ("c 20 00 21 00 83 21 00 84", "range: 21 00 84 is out of range"),
              ("c b0 04 18; d 00", "pointer: data past the last column")],
    SSD1309: [unknown("8d"), unknown("ad"), beyond("db 40"), beyond("fd 00"),
              beyond("26 00 00 00 07 00 10 0f"), unmodelled("2c 00 00 01 07 00 00 7f")],
    SH1107: [unknown("da"), unknown("40"), unknown("22"), beyond("18"), beyond("dc 80"),
             beyond("d9 02"), ("c ad 81", "mode: ad 81 while the display is on"),
             ("c 21; d 00", "pointer: data while the column is undefined"),
             ("c ae ad 80 af", "power: display on with no high voltage")],
    SH1122: [unknown("b1"), unknown("da"), unknown("2e"), beyond("b0 40"), beyond("d9 20"),
             ("c b0; d 00", "framing: b0 is cut short by data"),
             ("c a0; d 00", "pointer: data while the column is undefined")],
    SSD1325: [unknown("fd"), unknown("b9"), beyond("81 80"), beyond("a2 50"), beyond("bf 0f"),
              beyond("75 00 50"), beyond("bc 40"), beyond("b8 01 18 11 11 11 11 11 11"),
              unmodelled("24 00 00 01 01 ff"),
              ("c b2 24 e3", "range: the row period is shorter than phases 1 and 2 and GS15"),
              (f"{RESET}; c a5 af", "power: display on before the external VCC is selected"),
              ("c a1 01", "noise: unwritten RAM brought into view")],
    SSD1327: [unknown("e3"), unknown("5c"), beyond("15 00 7f"), beyond("be 0f"), beyond("a0 71"),
              beyond("d5 02"), beyond(f"b8 {ramp(0, 4)}"), beyond(f"b8 {ramp(8, 4)}"),
              ("c b1 ee", "range: GS15 is no longer than phases 1 and 2"),
              ("c ab 00", "power: display on with the VDD regulator off"),
              ("c 81; d 00", "framing: 81 is cut short by data")],
    SSD1362: [unknown("e3"), unknown("b2"), unknown("2e"), beyond("81 00"), beyond("a8 02"),
              beyond("ad 8f"), beyond("b3 a9"), beyond("b6 00"), beyond(f"b8 {ramp(14, 9)}"),
              unmodelled("23 10")],
}


@pytest.mark.parametrize("model", TRAPS)
def test_traps(bench, model):
    for steps, rule in TRAPS[model]:
        bench.play(f"{script(model)}; {steps}", 4_000_000)
        assert bench.rules_broken() == [rule], steps


def as_data(steps, rule):
    """The same trap on a chip that takes its arguments with D/C# high."""
    return f"{steps[:4]}; d {steps[5:]}", rule


def bad_table(first, step, count):
    return f"c b8 {ramp(first, step, count)}", f"range: b8 {ramp(first, step)} ... is out of range"


def too_wide(command):
    return as_data(f"c {command}", f"unmodelled: {command} needs a bus of more than 8 bits")


HALF_A_PIXEL = "framing: RAM write ends in the middle of a pixel"
APART = "mode: 8a, 8b and 8c do not come together"

# With every pixel on, a display can be lit with no picture in RAM.
LIT = {SSD1331: f"{RESET}; c ad 8e a5 af", SSD1351: f"{RESET}; c fd; d b1; c a5 af"}
COLOUR_TRAPS = {
    SSD1331: [unknown("5c"), unknown("c1"), unknown("84"),
              *map(beyond, ["15 00 60", "75 00 40", "75 02 01", "87 10", "a0 f2", "a1 40", "a2 40",
                            "a8 0e", "a8 40", "ab 01 00 00 00 00", "ab 00 00 00 00 20", "ad 8f",
                            "b0 00", "b1 70", "b1 04", "bb 3f", "be 40", "fd b1", "26 02",
                            "27 60 00 40 00 00", "27 00 01 40 00 00", "27 00 00 40 00 04"]),
              bad_table(0, 4, 32), bad_table(1, 1, 32), bad_table(2, 4, 32),
              *map(unmodelled, ["21" + " 00" * 7, "22" + " 00" * 10, "23" + " 00" * 6,
                                "24 00 00 01 01", "25 00 00 5f 3f", "2f"]),
              ("c 8a 01 8b 01 e3", APART), ("c 8c 01", APART), ("c 8a 01 8c 01", APART),
              ("c ac", "mode: ac before ab, which has no reset values"),
              ("c 81; d 00", "framing: 81 is cut short by data"), ("d 00; c e3", HALF_A_PIXEL),
              (f"{RESET}; c a5 af", "power: display on before the external VCC is selected"),
              ("c a4", "noise: unwritten RAM brought into view")],
    SSD1351: [unknown("81"), unknown("a8"), unknown("2e"), unknown("00"),
              *(as_data(*beyond(command)) for command in [
                  "15 00 80", "75 02 01", "a0 7c", "a1 80", "a2 80", "ab 81", "ab 03", "b1 31",
                  "b1 22", "b2 a5 00 00", "b2 a4 00 01", "b3 fb", "b4 a2 b5 55", "b4 a0 b5 00",
                  "b5 10", "b6 00", "bb 20", "be 08", "c7 10", "ca 0e", "ca 80", "fd 00",
                  "96 01 00 80 00 00", "96 01 01 80 00 01"]),
              as_data(*bad_table(0, 1, 63)), as_data(*bad_table(57, 2, 63)),
              too_wide("a0 f4"), too_wide("ab 41"), too_wide("ab c1"), unmodelled("9f"),
              ("c a0 e3", "framing: a0 is cut short by a command"),
              ("d 00 00", "framing: data that no command asked for"),
              ("c 5c; d 00; c e3", HALF_A_PIXEL),
              ("c 5c; d 0000; c 5c; d 0000", "pointer: RAM write resumed without a new window"),
              ("c ab; d 00", "power: display on with the VDD regulator off"),
              ("c ae ab; d 00; c 5c; d 0000", "power: RAM write with the VDD regulator off"),
              ("c a6", "noise: unwritten RAM brought into view")],
}


@pytest.mark.parametrize("model", COLOUR_TRAPS)
def test_colour_traps(bench, model):
    for steps, rule in COLOUR_TRAPS[model]:
        bench.play(f"{LIT[model]}; {steps}", 4_000_000)
        assert bench.rules_broken() == [rule], steps


@pytest.mark.parametrize("model, steps", [
    (SSD1331, "c bc bd e3 2e 26 11 27 5f 00 40 3f 03 b0 0b b0 1a b1 11 a8 0f bb 00 be 00 b9 fd 12"),
    (SSD1351, "c ad b0 d1 e3 9e 5d b9 96; d ff 00 80 00 03; c b2; d a4 00 00; c b4; d a0 b5 55;"
              "c b5; d 0f; c b1; d 32; c b3; d fa; c ca; d 0f; c ae ab; d 00; c ab; d 01;"
              "wait 2; c af"),
])
def test_the_ends_of_the_ranges_are_taken(bench, model, steps):
    bench.play(f"{LIT[model]}; {steps}")
    assert bench.violations() == []


@pytest.mark.parametrize("model", COLOUR_CHIPS)
def test_each_flip_shows(bench, model):
    """A test of repair would pass by itself on damage that no readout shows."""
    def readouts():
        return bench.state() | {"last_transfer_ns": 0}, bench.pulse_widths()

    unseen = []
    for name, runs in damage.flips(model).items():
        bench.play(f"{LIT[model]}; c {'a4' if model == SSD1331 else 'a6'}")
        before = readouts()
        bench.play("; ".join(f"{'cd'[is_data]} {values.hex()}" for is_data, values in runs))
        unseen += [name[:2]] * (readouts() == before)
    # The window, two views that only the glass shows, and what reset gives
    assert unseen == {SSD1331: ["a5", "a6", "b0", "15"],
                      SSD1351: ["a4", "a5", "b2", "b9", "15"]}[model]


@pytest.mark.parametrize("model", [SSD1305, SSD1309, SSD1325, SSD1327, SSD1331])
def test_no_data_while_scrolling(bench):
    bench.play(f"{RESET}; c 2f; d 00")
    assert "mode: data while scrolling" in bench.rules_broken()
    assert bench.state()["effects"]
    bench.play("c 2e")
    assert not bench.state()["effects"]


# The frame rate is Fosc / (D * K * MUX), with the figures that each manual gives for reset.
@pytest.mark.parametrize("model, osc_hz, clocks, registers, commands, changes", [
    (SSD1305, 360_000, 54 * 64, {"contrast": 0x80, "clock": 0x70, "vcomh": 0x34},
     "81 01 d5 f1 d9 13 db 3c", {"contrast": 1, "clock": 0xf1, "precharge": 0x13, "vcomh": 0x3c}),
    (SSD1309, 450_000, 69 * 64, {"contrast": 0x7f, "precharge": 0x22, "inverse": 0},
     "db 04 a7", {"vcomh": 4, "inverse": 1}),
    (SH1107, 720_000, 54 * 128, {"contrast": 0x80, "clock": 0x50, "vcomh": 0x35},
     "d9 10 db 01", {"precharge": 0x10, "vcomh": 1}),
    (SH1122, 512_000, 64 * 64, {"precharge_voltage": 0x35},
     "dc 02", {"precharge_voltage": 2, "start_line": 0}),
    (SSD1325, 630_000, 2 * 37 * 80, {"contrast": 0x40, "master_current": 0, "vcomh": 0x11},
     "86 bc 80 be 1f", {"master_current": 2, "precharge_voltage": 0x80, "vcomh": 0x1f}),
    (SSD1327, 595_000, 41 * 128, {"precharge": 0x74, "second_precharge": 4},
     "b1 12 b3 34 b6 05", {"precharge": 0x12, "clock": 0x34, "second_precharge": 5}),
    (SSD1362, 1_400_000, 2 * 215 * 64, {"iref": 0x8e, "precharge_voltage": 4},
     "ad 9e bc 1f be 02", {"iref": 0x9e, "precharge_voltage": 0x1f, "vcomh": 2}),
    (SSD1331, 890_000, 136 * 64, {"contrast": 0x80, "master_current": 15, "power_save": 0x1a},
     "81 01 82 03 83 02 87 06 8a 04 8b 05 8c 06",
     {"contrast": 3, "contrast_a": 1, "contrast_b": 3, "contrast_c": 2, "master_current": 6,
      "precharge_speed_a": 4, "precharge_speed_b": 5, "precharge_speed_c": 6}),
    (SSD1351, 2_800_000, 2 * 147 * 128, {"contrast_a": 0x8a, "contrast_b": 0x51, "guarded": 1},
     "fd; d b1; c c1; d 01 02 03; c c7; d 06",
     {"contrast": 3, "contrast_a": 1, "contrast_b": 2, "contrast_c": 3, "master_current": 6}),
])
def test_registers(bench, osc_hz, clocks, registers, commands, changes):
    bench.play(RESET)
    assert bench.state().items() >= (registers | {"frame_hz": round(osc_hz / clocks)}).items()
    bench.play(f"c {commands}")
    assert bench.state().items() >= changes.items()
    assert bench.violations() == []


@pytest.mark.parametrize("model, default, table, loaded", [
    (SSD1325, [0, *range(1, 30, 2)], "02 10 32 54 76 00 00 70",
     [0, 2, 3, 5, 8, 12, 17, 23, 30, 38, 39, 40, 41, 42, 43, 51]),
    (SSD1327, [0, *range(0, 29, 2)], ramp(7, 4), [0, *range(7, 64, 4)]),
    (SSD1362, list(range(0, 181, 12)), ramp(15, 9), [0, *range(15, 142, 9)]),
    (SSD1331, [0, *range(1, 126, 2)], ramp(32, 3, 32), [0, *(32 + 3 * n // 2 for n in range(63))]),
    (SSD1351, [0, *range(0, 125, 2)], f"; d {ramp(56, 2, 63)}", [0, *range(56, 181, 2)]),
])
def test_gray_table(bench, default, table, loaded):
    bench.play(RESET)
    assert bench.pulse_widths() == default
    bench.play(f"c b8 {table}")
    assert bench.pulse_widths() == loaded
    assert bench.violations() == []


@pytest.mark.parametrize("model, hz", [
    (SSD1305, 4_000_000), (SSD1309, 10_000_000), (SH1107, 4_000_000), (SH1122, 4_000_000),
    (SSD1325, 4_000_000), (SSD1327, 6_250_000), (SSD1362, 10_000_000),
    (SSD1331, 6_666_666), (SSD1351, 4_545_454),
])
def test_top_spi_clock(bench, hz):
    bench.play(f"{RESET}; c ae", hz)
    assert bench.rules_broken() == []
    bench.play("c ae", hz + 1)
    assert bench.rules_broken() == ["clock: SPI too fast"]


@pytest.mark.parametrize("model, steps, wait, rule", [
    (SSD1327, "vdd=1; wait 2; reset=1; wait 300; c ae", "wait 300;", "VDD to command"),
    (SSD1362, "vdd=1; wait 2; reset=1; wait 50; c ae", "wait 50;", "VDD to command"),
    (SH1107, "vdd=1; wait 1; reset=1; wait 1; c ad 81 ad 80; wait 100; reset=0; vdd=0",
     "wait 100;", "high voltage off to VDD off"),
    (SSD1351, "vdd=1; wait 2; reset=1; wait 300; c ae", "wait 300;", "VDD to command"),
])
def test_dropped_delay(guest, model, steps, wait, rule):
    def broken(steps):
        bench = Bench.fresh(guest, SWITCHED[model])
        bench.play(steps)
        return bench.rules_broken()

    assert broken(steps) == []
    # A stall of the guest can supply a missing delay, though it can never take one away.
    assert any(broken(changed(steps, wait, "")) == [f"delay: {rule}"] for _ in range(20))


def test_the_regulator_needs_time_before_display_on(guest):
    bench = Bench.fresh(guest, SWITCHED[SSD1351])
    bench.play("vdd=1; wait 2; reset=1; wait 300; c a5 ab; d 00")
    # AB 01 and AF in one transfer, so that no stall can come between them
    bench.play("words 9 ab000101af00; c ae")
    assert bench.rules_broken() == ["delay: VDD regulator on to display on"]


def test_sh1107_reads_back(guest):
    bench = Bench.fresh(guest, SWITCHED[SH1107])
    status, ram = bench.play(f"vdd=1; {RESET}; c a1; read 1;"
                             "c bf 05 11; d 12 34; c 05 11; i2c 40; read 3")
    assert (status, ram[2:]) == ("47", "1234")
    assert bench.violations() == []


@pytest.mark.parametrize("model", ["ssd1322-128x64"])
def test_a_pixel_whose_two_segments_differ_has_no_level(bench, model):
    bench.play(f"{script(model)}; c 15; d 1c 1d; c 75; d 00 00; c 5c; d 45 f0 77 0f")
    assert list(bench.glass()[:4]) == [0x84, 0x87, 7, 0x87]


@pytest.mark.parametrize("model", CHIPS + COLOUR_CHIPS)
def test_survives_any_bytes(bench, model):
    dice = random.Random(model)
    for _ in range(4):
        junk = (f"{kind} {dice.randbytes(dice.randrange(1, 99)).hex()}" for kind in "cd" * 25)
        bench.play("; ".join((RESET, *junk, "c af")), 4_000_000)
        assert max(bench.glass()) < bench.state()["levels"]
    assert bench.violations()
    assert shown(bench, script(model)) == rows(model)
    assert bench.guest.warnings() == []


@pytest.mark.parametrize("model", RECIPES)
@pytest.mark.parametrize("corner", [0, -1])
def test_a_scan_sees_a_pixel_that_is_spoilt_and_mended(bench, model, corner):
    """Each chip tells the board which pixels its data has changed."""
    recipe, right = RECIPES[model], rows(model)
    wrong = [list(line) for line in right]
    pixel = right[corner][corner]
    wrong[corner][corner] = (*pixel[:2], pixel[2] ^ 1) if bench.panel.glass.is_rgb else pixel ^ 1
    bench.play(script(model))
    with judging(bench) as frames:
        bench.play("; ".join(recipe.write(lines, recipe.upright[1]) for lines in (wrong, right)))
        bench.counters()
    assert in_rows(bench.panel.glass, frames[0].glass) == right
    assert frames[0].wrong == dict.fromkeys(TIMINGS, {corner % len(right): 1})


@pytest.mark.parametrize("model", [SSD1331])
@pytest.mark.parametrize("steps, wrong", [
    ("d f8; wait 50; d 1f", {}), ("d f800; d f81f", {63: 1})], ids=["half sent", "half right"])
def test_a_pixel_is_right_only_if_one_picture_has_all_its_colours(bench, model, steps, wrong):
    bench.play(f"{script(model)}; c 15 5f 5f 75 3f 3f; d 0000")
    with judging(bench) as frames:
        bench.play(steps)
        bench.counters()
    assert frames[0].wrong == dict.fromkeys(TIMINGS, wrong)


@pytest.mark.parametrize("model", [SSD1331])
def test_a_viewer_notices_each_colour(bench, model):
    bench.play(f"{script(model)}; c 15 5f 5f 75 3f 3f; d 0000")
    bench.watch()
    with bench.counting() as seen:
        bench.play("d 0001; c e3; d 0001; c 81 01 83 01")
    assert (seen["glass_changes"], seen["changes"]) == (1, 2)


@pytest.mark.parametrize("model", [SSD1331])
def test_photograph_in_colour(bench, model):
    bench.play(f"{script(model)}; d f800 07e0 001f")
    photo = photograph(bench.panel.glass, bench.glass(), bench.pulse_widths())
    # Red and blue reach GS62, of 123 clocks against green's 125.
    assert [photo.getpixel((BEZEL + 1 + x * DOT_PITCH, BEZEL + 1)) for x in range(3)] == [
        (250, 0, 0), (0, 255, 0), (0, 0, 250)]
