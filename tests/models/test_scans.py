# SPDX-License-Identifier: GPL-2.0-only
"""Which pixels a scan shows wrongly, under each timing of the start line."""

import pytest

from lib.boards import assert_clean
from lib.raw import SSD1306, SSD1322, UP, raw
from rig.cache import RigError
from lib.scans import AT_ONCE, NEXT_BLANKING, SECOND_BLANKING, STEADY, TIMINGS, judging

SHORT = raw("ssd1306-128x32", "spi", "vdd")
TALL = raw("ssd1306-128x64", "spi", "vdd")
PARALLEL = raw("ssd1306-128x64", "6800", "vdd", tied=("cs", "rw"))
PANELS = [SHORT, TALL, SSD1306, PARALLEL, SSD1322]

# The slowest clock, so that the guest's own delays do not count: 13 Hz on 32 rows, 7 Hz on 64.
SLOW = "d5 0f"
SCAN_MS = {SHORT: 1000 / 13, TALL: 1000 / 7}
MARKS = 8


def on(*panels):
    return pytest.mark.parametrize("panel", panels, ids=str)


def page(number, mark):
    """Lights 4 columns of a page, in a place for each mark. Any other mark differs in 8."""
    return f"c b{number} 00 10; d 00*{4 * mark} ff*4 00*{4 * (2 * MARKS - mark)}"


def start_line(line):
    return f"c {0x40 + line:02x}"


def wait(panel, scans):
    return f"wait {round(scans * SCAN_MS[panel])}"


def rows(numbers, pixels=4):
    return dict.fromkeys(numbers, pixels)


def only(wrong, *timings):
    return STEADY | dict.fromkeys(timings, wrong)


@pytest.fixture
def bench(bench, panel, last_checks):
    """Lit. On monochrome glass, each page of RAM has the mark of its own number."""
    size = "a8 1f da 02" if panel == SHORT else ""
    pages = "; ".join(f"{page(number, number)} 00*60" for number in range(MARKS))
    bench.play(UP[panel] if panel == SSD1322 else
               f"vdd=1; c a1 c8 {size} {SLOW}; {pages}; c 8d 14 af")
    last_checks.callback(assert_clean, bench)
    return bench


def judge(bench, *frames):
    """The wrong pixels of each frame, which is a list of steps."""
    with judging(bench) as judged:
        for steps in frames:
            assert bench.play("; ".join(steps)) == []
            bench.counters()
    assert judged[-1].glass == bench.glass()
    return [frame.wrong for frame in judged]


@on(SHORT, SSD1306, PARALLEL)
def test_plain_writes_are_right_unless_they_pass_through_a_third_picture(bench):
    assert judge(bench, [page(0, 8), page(1, 9)], [page(2, 10), page(2, 11)], [page(0, 0)]) == [
        STEADY, only(rows(range(16, 24)), *TIMINGS), STEADY]


@on(SHORT)
@pytest.mark.parametrize("steps", ["c ae af", "c d3 08 d3 00", "c a7 a6"])
def test_other_commands_act_at_once(bench, steps):
    wrong, = judge(bench, [steps])
    assert list(wrong[AT_ONCE]) == list(range(32))
    assert wrong == only(wrong[AT_ONCE], *TIMINGS)


@on(SHORT)
def test_a_scroll_into_hidden_rows_is_right_at_any_speed(bench):
    assert judge(bench, *([page(4 + n, 8 + n), start_line(8 + 8 * n)] for n in range(4))) == [
        STEADY] * 4


@on(SHORT)
def test_rows_that_are_written_after_the_move_are_seen_too_early(bench, panel):
    """The last page is read from 0.75 scans after a blanking."""
    for scans, timings in (0.7, TIMINGS[:1]), (1.7, TIMINGS[:2]), (2, TIMINGS):
        bench.play(f"{start_line(0)}; {page(4, 4)}")
        assert judge(bench, [start_line(8), wait(panel, scans), page(4, 8)]) == [
            only(rows(range(24, 32)), *timings)]


@on(SHORT)
def test_a_title_that_is_rewritten_round_a_scroll_flashes_in_the_text(bench):
    assert judge(bench, [page(4, 8), page(1, 0), start_line(8)]) == [
        only(rows(range(8, 16)), *TIMINGS)]


@on(TALL)
def test_a_title_that_is_rewritten_after_the_move_is_replaced(bench):
    """At once, the old text is seen on top. Later, the new line and the title are misplaced."""
    title, text, wrapped = rows(range(8), pixels=8), rows(range(8, 16)), rows(range(56, 64))
    wrong, = judge(bench, [start_line(8), page(1, 0), page(0, 8)])
    assert (wrong[AT_ONCE], wrong[SECOND_BLANKING]) == (title | wrapped, title | text)
    assert list(wrong[NEXT_BLANKING]) == list(title | text)


@on(TALL)
def test_only_the_rows_that_wrap_round_are_wrong_with_no_hidden_ones(bench):
    top, bottom = rows(range(8)), rows(range(56, 64))
    assert judge(bench, [start_line(8), page(0, 8), "wait 400"], [page(1, 9), start_line(16)]) == [
        {AT_ONCE: bottom, NEXT_BLANKING: top, SECOND_BLANKING: top}, only(top, *TIMINGS)]


@on(SHORT)
@pytest.mark.parametrize("scans, timings", [
    (0, TIMINGS[1:]), (1.15, TIMINGS[2:]), (2.25, ())], ids=str)
def test_the_next_frame_may_not_write_rows_that_a_scan_still_shows(bench, panel, scans, timings):
    """The move hides all four pages."""
    first, second = judge(bench, [start_line(32)], [wait(panel, scans), page(3, 8)])
    assert (first, second) == (STEADY, only(rows(range(24, 32)), *timings))


@on(SHORT)
def test_the_oscillator_may_be_a_tenth_slow(bench, panel):
    """After two whole scans, only a slow chip has yet to reach its last rows."""
    wrong, = judge(bench, [start_line(32), wait(panel, 2.02), page(3, 8)])
    assert wrong == only(rows(range(26, 32)), SECOND_BLANKING)


@on(SHORT)
def test_the_bytes_of_a_transfer_come_at_their_times(bench, panel):
    """At 8 kHz a byte takes 1 ms. Row 0 leaves its old RAM after 1/32 of a slow scan, 2.7 ms."""
    with judging(bench) as judged:
        bench.play(f"c b0 00 14 {0x40 + 32:02x}; d 01*64", hz=8000)
        bench.counters()
    assert judged[0].wrong == {AT_ONCE: {}, NEXT_BLANKING: {0: 2}, SECOND_BLANKING: {0: 64}}


@on(SHORT)
def test_a_later_picture_is_right_under_an_earlier_start_line(bench):
    """Page 0 is seen on top until the move is taken. It may show the pictures in between."""
    frames = [start_line(32)], [page(4, 8)], [page(4, 9)]
    assert judge(bench, *frames, [page(0, 4), page(0, 8), page(0, 0)]) == [STEADY] * 4


@on(SHORT)
def test_but_not_under_the_current_one(bench):
    assert judge(bench, [page(0, 8)], [page(0, 9)], [page(0, 8), page(0, 10)])[2] == only(
        rows(range(8)), *TIMINGS)


@on(SHORT)
def test_the_scans_after_the_last_frame_are_judged(bench):
    """The frame is over before a blanking can bring the stray start line into view."""
    assert judge(bench, [start_line(32), start_line(0)]) == [
        only(rows(range(32), pixels=8), *TIMINGS)]


@on(SSD1322)
def test_gray_glass_with_hidden_rows(bench):
    def band(top, level):
        return f"c 15; d 1c 5b; c 75; d {top:02x} {top + 1:02x}; c 5c; d {level * 0x11:02x}*256"

    bench.play("; ".join(band(top, 1 + top // 2) for top in range(0, 4, 2)))
    assert judge(bench, [band(64, 7), "c a1; d 02", "wait 50"],
                 [band(66, 8), "c a1; d 04", band(2, 2), "wait 50"]) == [STEADY] * 2
    bench.play(f"{band(4, 1)}; {band(6, 2)}")
    wrong, = judge(bench, [band(68, 9), "c a1; d 06", band(4, 15)])
    assert list(wrong[AT_ONCE]) == [] and wrong[SECOND_BLANKING] == {0: 256, 1: 256}


@on(SSD1322)
def test_a_timeline_that_is_too_long_says_so(bench):
    with pytest.raises(RigError, match="No space"), judging(bench):
        bench.play("c" + " a7 a6" * 240)
