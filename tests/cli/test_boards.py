# SPDX-License-Identifier: GPL-2.0-only
"""Boards by name."""

import re

import pytest

from lib import manual
from lib.config_file import USUAL
from tinyoled.catalog.boards import BOARDS
from tinyoled.catalog.panels import PANELS
from tinyoled.cli.main import main


@pytest.mark.parametrize("name", BOARDS)
def test_a_board_is_an_ordinary_line(config, name):
    model, _, *words = BOARDS[name].words.split()
    assert set(config.adds(name)) - {"no_miso"} == {model, *words}
    said = config.said()
    assert BOARDS[name].words in said and BOARDS[name].note in said

    by_name = config.path.read_bytes()
    assert config.run(f"disable {name}") == USUAL
    assert config.run(f"enable {BOARDS[name].words}") == by_name


@pytest.mark.parametrize("words, stored", [
    ("waveshare-1.3-hat", "sh1106-128x64 rotate=180"),
    ("waveshare-1.3-hat rotate=0 label=hat", "sh1106-128x64 label=hat rotate=0"),
    ("waveshare-1.5b no_reset", "sh1107-128x128 dc_pin=25 no_reset rotate=90"),
    ("waveshare-1.5b i2c addr=0x3d", "sh1107-128x128 addr=0x3d rotate=90"),
    ("pimoroni-1.12-spi", "sh1107-128x128 spi0-1 dc_pin=9 no_miso no_reset"),
    ("pimoroni-1.12-spi spi0-0", "sh1107-128x128 spi0-0 dc_pin=9 no_miso no_reset"),
    ("adafruit-oled-bonnet", "ssd1306-128x64"),
])
def test_the_users_words_win(config, words, stored):
    assert config.adds(words) == stored.split()


def test_a_module_that_moves_to_another_bus(config):
    config.run("enable waveshare-1.5")
    assert "stays enabled" not in config.said()
    config.run("enable waveshare-1.5 i2c addr=0x3d")
    said = config.said()
    assert "stands for `ssd1327-128x128 i2c addr=0x3d`" in said and "disable spi0.0`" in said


def test_two_breakouts_share_miso_as_their_dc(config):
    config.run("enable pimoroni-1.12-spi")
    assert config.run("enable pimoroni-1.12-spi spi0-0").count(b"dc_pin=9") == 2


@pytest.mark.parametrize("name, near", [
    ("pioled", "adafruit-pioled"), ("Waveshare_1.3_HAT", "waveshare-1.3-hat"),
    ("wavshare-1.3hat", "waveshare-1.3-hat"), ("pironman5", "pironman-5"),
    ("sh1106", "sh1106-128x64")])
def test_a_wrong_name_gets_the_nearest(config, name, near):
    assert f"did you mean {near}" in config.refuses(f"enable {name}")


@pytest.mark.parametrize("name", ["", "-" * 9, "zzzzzz", "\n\udcff", "q" * 100_000], ids=len)
def test_a_name_like_none_gets_no_guess(config, name):
    said = config.refuses("enable", f" {name}")
    assert "did you mean" not in said and "tinyoled list" in said


def test_a_panel_needs_its_bus(config):
    assert "give i2c or spi after it" in config.refuses("enable zjy040")


def test_list_has_the_boards_and_their_wiring(capsys):
    assert not BOARDS.keys() & PANELS.keys()
    assert main(["list"]) == 0
    assert re.findall(r"^(\S+) ", capsys.readouterr().out, re.M)[1:len(BOARDS) + 1] == [*BOARDS]
    assert main(["list", "audiophonics-evo-sabre"]) == 0
    assert re.findall(r"^  (DC|RES).* pin (\d+)", capsys.readouterr().out, re.M) == \
        [("RES", "18"), ("DC", "13")]


def test_the_manual_has_each_board_as_it_is():
    assert {row[0].strip("`"): row[2].strip("`") for row in manual.rows_beside("adafruit-pioled")
            if len(row) > 2} == \
        {name: board.words for name, board in BOARDS.items()}
