# SPDX-License-Identifier: GPL-2.0-only
"""Each setting from the device tree and through sysfs, and values that must be refused."""

import contextlib
import re

import pytest

from lib.boards import checked, on
from lib.clients import (assert_same, assert_shows, check_draw, depth, inverted, kms_client, levels,
                         noise)
from lib.controls import (ASLEEP, AWAKE, assert_refused, attribute, change, changed, drive, restart,
                          setting, sweep)
from rig import kernel
from rig.board import SimPanel
from rig.guest import boot
from rig.module import Module
from rig.picture import xrgb
from rig.settings import configured
from tinyoled.catalog.settings import property_of

MONO = configured(SimPanel("zjy040", "i2c"), refresh_sec=0)
GRAY = configured(SimPanel("ssd1322-256x64", "spi"), refresh_sec=0)
UNSET = [SimPanel("sh1106-128x64", "8080"), SimPanel("ssd1322-256x64", "spi3"),
         SimPanel("ssd1351-128x96", "spi")]

TABLE = bytes([1, 2, 4, 7, 11, 16, 22, 29, 37, 46, 56, 67, 79, 92, 180])
SECONDS = ("dim_sec", "off_sec", "shift_sec", "refresh_sec")
FLAGS = ("invert", "dither", "console_shades")
DEFAULTS = dict.fromkeys(FLAGS + SECONDS, "0") | {"refresh_sec": "60"}
ONLY_WITH_DEPTH = {1: {"threshold": "128"},
                   4: {"gray_table": "7 15 22 30 37 45 52 60 67 75 82 90 97 105 112"}, 16: {}}

TIMES = {"dim_sec": 86398, "off_sec": 86399, "shift_sec": 86400, "refresh_sec": 86397}
GIVEN = {
    SimPanel("zjy040", "spi"): {"invert": True, "threshold": 200, "brightness": 0, **TIMES},
    SimPanel("ssd1322-256x64", "spi"): {"invert": True, "gray_table": TABLE, "brightness": 255},
    SimPanel("zjy091-2832", "spi"): {"dither": True, "console_shades": True},
}
PRESET_MONO, PRESET_GRAY, _ = PRESET = [configured(panel, **GIVEN[panel]) for panel in GIVEN]

# What the error must say beside the property's name.
NONSENSE = [
    (MONO, "rotate", 45, r"90\D.*270"),
    (MONO, "rotate", 360, r"90\D.*270"),
    (MONO, "brightness", 256, r"0\D+255"),
    (MONO, "threshold", 0, r"1\D+255"),
    (MONO, "threshold", 256 + 128, r"1\D+255"),
    (MONO, "threshold", True, r"1\D+255"),
    (MONO, "fbdev_bpp", 24, r"16\D+32"),
    *((SimPanel("zjy040", "spi"), name, 86401, r"0\D+86400") for name in SECONDS),
    (MONO, "off_sec", 2**32 - 1, r"0\D+86400"),
    (GRAY, "gray_table", TABLE[:-1], r"15\D.*180"),
    (GRAY, "gray_table", b"\0" + TABLE, r"15\D.*180"),
    (GRAY, "gray_table", TABLE[:-1] + bytes([181]), r"15\D.*180"),
    (GRAY, "gray_table", TABLE[:1] + TABLE[:-1], r"15\D.*180"),
    (GRAY, "threshold", 128, ""),
    (MONO, "gray_table", TABLE, ""),
]
REFUSED = {configured(panel, **{name: value}): (property_of(name), allowed)
           for panel, name, value, allowed in NONSENSE}


def in_sysfs(value):
    return " ".join(map(str, value)) if isinstance(value, bytes) else str(int(value))


BAD_NUMBERS = ["", "-1", "on and off", "2x", "1 1x", str(2**32 + 1), str(2**64 + 1)]
BAD_TEXTS = {
    **{name: ["2", "-1", "", "maybe", "256"] for name in (*FLAGS, "scroll")},
    **{name: ["86401", "1.5", *BAD_NUMBERS] for name in SECONDS},
    "threshold": ["0", "256", "384", *BAD_NUMBERS],
    "brightness": ["256", "-1", "dim"],
    "gray_table": ["", "words", in_sysfs(TABLE[:-1]), in_sysfs(b"\0" + TABLE),
                   in_sysfs(TABLE[::-1]), in_sysfs(TABLE[:1] + TABLE[:-1]),
                   *(f"{in_sysfs(TABLE[:-1])} {last}" for last in (181, 256 + 112, -1, "100 x")),
                   "1 " * 1000],
}


@pytest.fixture(scope="module")
def board():
    working = [MONO, GRAY, *UNSET, *PRESET]
    with boot(kernel.debug(), [*working, *REFUSED]) as guest:
        guest.run("coldplug")
        for panel in working:
            Module(guest, panel).wait_until_lit()
        # The driver core follows each refusal with a line of its own.
        yield guest, [line for line in guest.warnings() if "probe with driver" not in line]


@pytest.fixture
def module(board, request, last_checks):
    return last_checks.enter_context(checked(board[0], request.param))


@on(*UNSET)
def test_the_attributes_and_their_defaults(module):
    expected = DEFAULTS | ONLY_WITH_DEPTH[depth(module.panel.glass)] | {"scroll": "1"}
    if module.panel.glass.is_rgb:
        del expected["console_shades"]
    if module.panel.glass.chip == "sh1106":
        expected["relight"] = "0"
    assert {name: setting(module, name) for name in expected} == expected
    absent = {"threshold", "gray_table", "rotate", "fbdev_bpp", "no_scroll",
              "relight", "console_shades"} - set(expected)
    assert not absent & set(module.guest.run(f"ls {module.sysfs}").split())

    paths = " ".join(attribute(module, name) for name in (*expected, "brightness", "bl_power"))
    assert set(module.guest.run(f"stat -c %u:%a {paths}").split()) == {"0:644"}


@on(*UNSET)
def test_the_depth_of_the_glass_can_only_be_read(module):
    assert int(setting(module, "depth")) == depth(module.panel.glass)
    assert module.guest.run(f"stat -c %a {attribute(module, 'depth')}") == "444\n"


@pytest.mark.parametrize("module, given", zip(PRESET, GIVEN.values()), indirect=["module"],
                         ids=[panel.model for panel in PRESET])
def test_sysfs_starts_from_the_device_tree(module, given):
    expected = DEFAULTS | {name: in_sysfs(value) for name, value in given.items()}
    assert {name: setting(module, name) for name in expected} == expected


@on(PRESET_MONO)
def test_threshold_and_invert_from_the_device_tree(module):
    picture = noise(module.panel.glass, seed=1)
    module.guest.write(module.fb(), xrgb(picture))
    expected = picture.point(lambda gray: gray < 200).tobytes()
    assert_same(module.settled(expected), expected, module.panel.glass)


@on(PRESET_GRAY)
def test_the_gray_table_and_brightness_from_the_device_tree(module):
    assert module.pulse_widths() == [0, *TABLE]
    assert module.state()["contrast"] == 255


@contextlib.contextmanager
def shown_by_fbdev(module, picture):
    check_draw(module, picture)
    yield


@contextlib.contextmanager
def shown_by_a_client(module, picture):
    with kms_client(module) as show:
        show(picture)
        assert_shows(module, picture)
        yield


@on(MONO, GRAY)
@pytest.mark.parametrize("shown", [shown_by_fbdev, shown_by_a_client])
def test_a_write_returns_once_the_picture_already_shown_has_changed(module, shown):
    panel, picture = module.panel, noise(module.panel.glass, shown.__name__)
    plain, power_ups = levels(picture, panel.glass), module.state()["power_ups"]
    with shown(module, picture):
        assert sweep(module, "invert", [1, 0], "glass") == [inverted(plain, panel), plain]
        assert sweep(module, "console_shades", [1, 0], "glass") == [plain, plain]

        dithered, restored = sweep(module, "dither", [1, 0], "glass")
        assert restored == plain != dithered
        top = panel.glass.levels - 1
        assert all(abs(level - gray * top / 255) < 1
                   for level, gray in zip(dithered, picture.tobytes()))

        if top == 1:
            assert sweep(module, "threshold", [30, 128], "glass") == \
                [picture.point(lambda gray: gray >= 30).tobytes(), plain]
    assert module.state()["power_ups"] == power_ups


def live_settings(panel):
    own = {"threshold": 77} if panel.glass.levels == 2 else {"gray_table": in_sysfs(TABLE)}
    return {"invert": 1, "dither": 1, "console_shades": 1, "brightness": 9, **own}


def appearance(module):
    return module.glass(), module.pulse_widths(), drive(module.state())


@on(MONO, GRAY)
def test_settings_read_back_and_outlast_blanking(module):
    check_draw(module, noise(module.panel.glass, seed=2))
    settings = live_settings(module.panel) | TIMES
    with changed(module, **settings):
        before = appearance(module)
        restart(module)
        assert appearance(module) == before
        assert {name: setting(module, name) for name in settings} == \
            {name: str(value) for name, value in settings.items()}


@on(MONO, GRAY)
def test_a_blanked_panel_keeps_a_setting_for_later(module):
    check_draw(module, noise(module.panel.glass, seed=3))
    settings = live_settings(module.panel)
    with changed(module, **settings):
        expected = appearance(module)

    change(module, blank=ASLEEP)
    counters = module.counters()
    with changed(module, **settings):
        assert (module.counters(), module.state()["lit"]) == (counters, 0)
        change(module, blank=AWAKE)
        assert appearance(module) == expected


@pytest.mark.parametrize("module, name", [(GRAY if name == "gray_table" else MONO, name)
                                          for name in BAD_TEXTS], indirect=["module"], ids=str)
def test_a_bad_value_gets_einval_and_changes_nothing(module, name):
    module.wait_until_still()
    before = setting(module, name), module.counters()
    for text in BAD_TEXTS[name]:
        assert_refused(module, name, text)
        assert (setting(module, name), module.counters()) == before, text


@pytest.mark.parametrize("panel", REFUSED, ids=str)
def test_a_bad_property_is_named_with_its_range(board, panel):
    guest, complaints = board
    module, (name, allowed) = Module(guest, panel), REFUSED[panel]
    line, = [line for line in complaints if f" {module.device}:" in line]
    assert name in line and re.search(allowed, line.partition(name)[2]), line
    assert "driver" not in guest.run(f"ls {module.sysfs}").split()
    assert module.counters()["transfers"] == 0


def test_nothing_else_is_logged(board):
    assert len(board[1]) == len(REFUSED), board[1]
