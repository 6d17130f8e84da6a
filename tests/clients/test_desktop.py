# SPDX-License-Identifier: GPL-2.0-only
"""Debian's own kernel and programs on each of the five modules."""

import re

import pytest
from PIL import Image

from lib.boards import all_checked, checked, lit_board
from lib.clients import assert_shows, frame_bytes, levels
from lib.controls import restart
from lib.lettering import write
from rig import desktop, kernel
from rig.board import MODULES, SimPanel
from rig.settings import configured

# Active areas from the datasheets, rounded. The last is that of 1.27" colour glass.
MILLIMETRES = {
    "zjy040": "22x11",
    "hp12864-09": "22x11",
    "qg-2864kswlg01": "29x15",
    "zjy091-2832": "22x6",
    "ssd1322-256x64": "79x20",
    "ssd1351-128x96": "26x19",
}
PANELS = [configured(SimPanel(model, MODULES[model].buses[0]), refresh_sec=0)
          for model in MILLIMETRES]


@pytest.fixture(scope="module", params=PANELS, ids=lambda panel: panel.model)
def guest(request):
    with lit_board(kernel.stock(), [request.param], cmdline="") as guest:
        yield guest


@pytest.fixture
def module(guest, last_checks):
    return last_checks.enter_context(checked(guest, guest.panels[0]))


def typeset(lines, glass):
    page = Image.new("L", (glass.width, glass.height))
    for row, line in enumerate(lines):
        write(page, (0, 8 * row), line)
    return page


def check_console_fills(module, tty=1):
    glass = module.panel.glass
    lines = [f"Line {number}: {'#' * (number % 7)} ok" for number in range(20)]
    desktop.load_small_font(module.guest, tty)
    desktop.print_on_console(module.guest, "\n".join(lines), tty)
    assert_shows(module, typeset(lines[-glass.height // 8:], glass))


def test_the_console_scrolls_by_the_start_line():
    with lit_board(kernel.stock(), PANELS, cmdline="fbcon=map:012345") as guest, \
            all_checked(guest) as modules:
        for module in modules:
            tty = int(module.fb().removeprefix("/dev/fb")) + 1
            guest.run(f"chvt {tty}")
            check_console_fills(module, tty)
            # Then as programs print, with a cursor.
            guest.run("echo 0 >/sys/class/graphics/fbcon/cursor_blink")
            for text, lines in (b"\nOne more", 1), (b"\n\033[?25h", 1), (b"And one\n", 2):
                module.wait_until_still()
                before, start_line = module.counters(), module.state()["start_line"]
                guest.write(f"/dev/tty{tty}", text)
                module.wait_until_still()
                assert module.state()["start_line"] != start_line, (module.panel, text)
                sent = module.counters()["ram_bytes"] - before["ram_bytes"]
                assert sent < lines * frame_bytes(module.panel.glass) // 4, (module.panel, text)


def test_modetest_sees_the_real_size_and_rate(module):
    glass = module.panel.glass
    listing = module.guest.run("debian modetest -M tinyoled -c")
    assert re.search(rf"\sconnected\s+SPI-1\s+{MILLIMETRES[module.panel.model]}\s", listing)
    (size, hz), = re.findall(r"#\d+ (\d+x\d+) ([\d.]+)", listing)
    assert size == f"{glass.width}x{glass.height}"
    assert float(hz) == pytest.approx(module.state()["frame_hz"], rel=0.01)


def scanout(module):
    """What the glass should show for the frame of the client that is master."""
    glass = module.panel.glass
    pixels = module.guest.run_bytes(f"play grab {module.card()} {module.debugfs}")
    colour = Image.frombytes("RGB", (glass.width, glass.height), pixels, "raw", "BGRX")
    if glass.is_rgb:
        return [levels(colour, glass)] * 2
    gray = colour.convert("L")
    # BT.601 in integers may be off by one from Pillow's, so a level's edge goes either way.
    return [levels(gray.point(lambda value, by=by: min(255, max(0, value + by))), glass)
            for by in (-1, 1)]


def shows_its_scanout(module):
    low, high = scanout(module)
    glass = module.glass()
    return len(set(glass)) > 1 and all(a <= b <= c for a, b, c in zip(low, glass, high))


def check_modetest_draws_its_pattern(module):
    guest, glass = module.guest, module.panel.glass
    before = module.glass()
    guest.run("sleep 1000 | debian modetest -M tinyoled "
              f"-s SPI-1:{glass.width}x{glass.height} >/tmp/modetest.log 2>&1 &")
    try:
        assert guest.wait_until(lambda: module.glass() != before), \
            guest.run("cat /tmp/modetest.log")
        assert guest.wait_until(lambda: shows_its_scanout(module))
    finally:
        guest.run("killall sleep; while pidof modetest; do usleep 50000; done")


def check_a_terminal_under_weston_moves_and_scrolls(module):
    # Clears RAM: with modetest's pattern in the hidden rows, redrawing short lines is cheaper.
    restart(module)
    desktop.start_weston(module)
    guest = module.guest
    desktop.watch_it_move(module, 10)
    start_lines = set()
    assert guest.wait_until(
        lambda: start_lines.add(module.state()["start_line"]) or len(start_lines) > 3)
    desktop.freeze_weston_client(module)
    assert guest.wait_until(lambda: shows_its_scanout(module))


def test_the_console_then_modetest_then_weston(module):
    assert module.fb() == "/dev/fb0"
    check_console_fills(module)
    check_modetest_draws_its_pattern(module)
    check_a_terminal_under_weston_moves_and_scrolls(module)
