# SPDX-License-Identifier: GPL-2.0-only
"""The backlight's scale, and invert, on every panel. The models judge each value sent."""

import itertools

import pytest

from lib.boards import MODELS, checked, lit_board, on_buses_in_turn
from lib.clients import assert_same, assert_shows, check_draw, inverted, noise, on_glass
from lib.controls import ASLEEP, AWAKE, change, changed, drive, setting, sweep
from lib.fleet import unrefreshed
from rig import kernel
from rig.board import SimPanel
from rig.module import Module, parse_numbers

PANELS = unrefreshed(on_buses_in_turn(MODELS))
EXTERNAL_VCC, = unrefreshed([SimPanel("qg-2864kswlg01", "spi", ("reset", "vcc"))])

SSD1315_SHEETS = {"contrast": 0xb0, "precharge": 0x22, "vcomh": 0x30}
DATASHEETS = {
    "zjy040": SSD1315_SHEETS,
    "hp12864-09": SSD1315_SHEETS,
    "qg-2864kswlg01": {"contrast": 0xff, "precharge": 0x1f, "vcomh": 0x40},
    "zjy091-2832": {"contrast": 0x9f, "precharge": 0x22, "vcomh": 0x30},
    "ssd1322-256x64": {"contrast": 0x58, "master_current": 0x0f},
}
SHEET_VALUES = {panel: DATASHEETS[panel.model] for panel in PANELS if panel.model in DATASHEETS}
SHEET_VALUES[EXTERNAL_VCC] = {"contrast": 0xbf, "precharge": 0x22, "vcomh": 0x40}
TOP_CONTRAST = {"ssd1325-128x64": 0x7f}
# The three contrasts that fbtft sends.
WHITE = {"ssd1331": (0x91, 0x50, 0x7d), "ssd1351": (0xc8, 0x80, 0xc8)}
# An opcode and its arguments as data, or commands alone.
FULL_CONTRAST = {"ssd1322": ("c1", "ff"), "ssd1325": ("81 7f", ""), "ssd1351": ("c1", "ff a3 ff"),
                 "ssd1331": ("81 ff 82 8d 83 dc", "")}


@pytest.fixture(scope="module")
def guest():
    with lit_board(kernel.stock(), [*PANELS, EXTERNAL_VCC]) as guest:
        yield guest


@pytest.fixture(params=[*PANELS, EXTERNAL_VCC], ids=str)
def module(guest, request, last_checks):
    return last_checks.enter_context(checked(guest, request.param))


@pytest.mark.parametrize("panel", SHEET_VALUES, ids=str)
def test_the_default_is_the_datasheets(guest, panel):
    state = Module(guest, panel).state()
    assert {name: state[name] for name in SHEET_VALUES[panel]} == SHEET_VALUES[panel]


def balance(state):
    return tuple(state[f"contrast_{colour}"] for colour in "abc")


def test_the_scale(module):
    picture = noise(module.panel.glass, seed=1)
    check_draw(module, picture)
    default, at_boot = int(setting(module, "brightness")), module.state()
    dark_spells = module.counters()["dark_spells"]
    assert setting(module, "max_brightness") == "255"
    with changed(module, brightness=255):
        states = sweep(module, "brightness", range(255, -1, -1), "state")
        assert setting(module, "actual_brightness") == "0"
        assert_shows(module, picture)
    assert module.counters()["dark_spells"] == dark_spells

    scale = [drive(parse_numbers(state)) for state in reversed(states)]
    assert scale[default] == drive(at_boot)
    if white := WHITE.get(module.panel.glass.chip):
        assert balance(at_boot) == white
        assert_colour_scale([parse_numbers(state) for state in reversed(states)], white)
        for step in scale:
            del step["contrast"], step["master_current"]
    else:
        contrasts = [step.pop("contrast") for step in scale]
        assert contrasts == sorted(contrasts)
        assert set(contrasts[1:]) == set(range(1, TOP_CONTRAST.get(module.panel.model, 0xff) + 1))
    # Some glass is black with a lower precharge or VCOMH.
    assert all(step == scale[default] for step in scale)


def assert_colour_scale(states, white):
    """The current rises at every step, from the least master current, and white stays white."""
    currents = [max(balance(state)) * (state["master_current"] + 1) for state in states]
    assert all(lower < higher for lower, higher in itertools.pairwise(currents))
    assert (currents[0], currents[1], states[1]["master_current"]) == (0, 3, 0)
    usual = states[-1]["master_current"] + 1
    assert currents[usual:] == [brightness * usual for brightness in range(usual, 256)]
    for state in states[1:]:
        exact = [share * max(balance(state)) / max(white) for share in white]
        assert balance(state) == pytest.approx(exact, abs=0.5)
        assert balance(state) == pytest.approx(exact, rel=0.05 if usual == 16 else 0.25)


def test_a_change_sends_the_contrast_alone(module):
    """3-wire SPI on a controller of bytes adds its harmless padding."""
    with changed(module, brightness=176):
        module.record()
        change(module, brightness=255)
        change(module, brightness=255)
        sent = [(is_data, byte) for transfer in module.received()
                for is_data, run in transfer for byte in run]
    runs = FULL_CONTRAST.get(module.panel.glass.chip, ("81 ff", ""))
    wanted = [(is_data, byte) for is_data, run in enumerate(runs) for byte in bytes.fromhex(run)]
    own, padding = sent[:len(wanted)], sent[len(wanted):]
    padded = module.panel.bus == "spi3" and module.panel.tag != "nine-bit"
    assert own == wanted and len(sent) == (8 if padded else len(wanted)) and len(set(padding)) <= 1


def test_invert(module):
    glass = module.panel.glass
    picture = noise(glass, seed=2)
    check_draw(module, picture)
    negative, restored = sweep(module, "invert", [1, 0], "glass")
    assert_same(restored, on_glass(picture, module.panel), glass)
    assert_same(negative, inverted(restored, module.panel), glass)


def test_blanking_another_display_leaves_it_alone(guest):
    """The backlight core hears of every framebuffer's blanking, and counts from an unblank."""
    with checked(guest, PANELS[0]) as module, checked(guest, PANELS[1]) as other:
        before = module.state()
        for level in (AWAKE, ASLEEP, AWAKE):
            change(other, blank=level)
            assert other.state()["lit"] == (level == AWAKE)
            state = module.state()
            assert state["lit"] and state["power_ups"] == before["power_ups"]
            assert drive(state) == drive(before)
