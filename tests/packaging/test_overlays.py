# SPDX-License-Identifier: GPL-2.0-only
"""The Raspberry Pi overlays, on a base tree with the Pi's names.

Parameters are applied by dtparams.py, and not by the Pi's own firmware.
"""

import re
import subprocess

import pytest

from lib import dtparams, manual
from lib.clients import check_draw, noise
from lib.dtparams import cell_at, cells, parse, text
from lib.pi_board import (CHIP_SELECTS, FDTOVERLAY_TAKES, I2C_BUSES, PANELS, Wired, base_tree,
                          configure, fdtoverlay, lit_pi, overlay, overlay_source)
from lib.settings_page import PROPERTIES, stored, word

BUSES = ("i2c", "spi", "parallel")
on_every_bus = pytest.mark.parametrize("bus", BUSES)

BASE = base_tree()
GPIO = parse(BASE).find("/gpio").phandle
DEFAULT_PATH = {"i2c": "i2c1/oled@3c", "spi": "spi0/oled@0", "parallel": "/oled-dc24"}
ACTIVE_HIGH, ACTIVE_LOW = 0, 1

# One board with everything at once: each module, and its line of config.txt.
CROWD = [
    (Wired("ssd1306-128x64", "i2c1", 0x3c), "i2c"),
    (Wired("sh1106-128x64", "i2c1", 0x3d, {"reset": 4}), "i2c,sh1106-128x64,addr=0x7a,reset_pin=4"),
    (Wired("zjy040", "i2c3", 0x3c, {"vcc": 12}), "i2c,zjy040,i2c3,speed=100000,vcc_pin=12"),
    (Wired("ssd1306-128x64", "spi0", 0, {"dc": 24, "reset": 25}), "spi"),
    (Wired("ssd1322-256x64", "spi0", 1, {"dc": 22, "reset": 23, "vcc": 13}),
     "spi,ssd1322-256x64,spi0-1,dc_pin=22,reset_pin=23,vcc_pin=13"),
    (Wired("zjy091-2832", "spi1", 2, {"dc": 5}), "spi,zjy091-2832,spi1-2,dc_pin=5,no_reset"),
]


def data_pins(*pins):
    return {f"d{bit}": pin for bit, pin in enumerate(pins)}


# Two parallel panels and a 3-wire one, which all share RES#.
PARALLEL_CROWD = [
    (Wired("ssd1322-256x64", "8080", pins=data_pins(12, 13, 16, 17, 22, 23, 26, 27)
           | {"dc": 24, "reset": 25, "cs": 4, "wr": 5, "rd": 6}), "parallel,ssd1322-256x64"),
    (Wired("sh1106-128x64", "6800", pins=data_pins(0, 1, 2, 3, 14, 15, 18, 19)
           | {"dc": 20, "reset": 25, "e": 21}),
     "parallel,sh1106-128x64,6800,dc_pin=20,e_pin=21,no_cs,no_rw,d0_pin=0,d1_pin=1,d2_pin=2,"
     "d3_pin=3,d4_pin=14,d5_pin=15,d6_pin=18,d7_pin=19"),
    (Wired("zjy040", "spi0", 0, {"reset": 25}), "spi,zjy040,no_dc"),
]


def configured(*lines):
    return parse(configure(BASE, [f"dtoverlay=tinyoled-{line}" for line in lines]))


def panel(bus, parameters):
    return configured(f"{bus},{parameters}").find(DEFAULT_PATH[bus]).properties


def parameters_of(bus):
    return set(parse(overlay(bus)).child("__overrides__").properties)


def enabled(tree):
    return {node.name for node in tree.children if node.properties.get("status") == text("okay")}


def contents(node):
    """Without phandles, which each tool numbers in its own way."""
    return ({name: value for name, value in node.properties.items() if name != "phandle"},
            {child.name: contents(child) for child in node.children if child.name != "__symbols__"})


@on_every_bus
def test_dtc_has_no_warning(bus):
    """But that it takes the parameter `label` for the property of that name."""
    done = subprocess.run(["dtc", "-@", "-I", "dts", "-O", "dtb", overlay_source(bus)],
                          capture_output=True, check=True)
    assert [line for line in done.stderr.decode().splitlines()
            if "(label_is_string): /__overrides__:label:" not in line] == []


@on_every_bus
def test_it_needs_only_labels_that_every_pi_has(bus):
    assert set(parse(overlay(bus)).child("__fixups__").properties) <= \
        {"gpio", "i2c0if", "i2c0mux", "spi0_pins"}


@pytest.mark.parametrize("bus", FDTOVERLAY_TAKES)
def test_our_merge_agrees_with_fdtoverlay(bus):
    assert contents(parse(dtparams.apply(BASE, overlay(bus)))) == \
        contents(parse(fdtoverlay(BASE, bus)))


@on_every_bus
def test_the_panels_are_the_drivers(bus):
    overrides = parse(overlay(bus)).child("__overrides__").properties
    assert {name for name, action in overrides.items() if b"compatible" in action} == set(PANELS)
    for name in PANELS:
        assert panel(bus, name)["compatible"] == text(f"tinyoled,{name}")


def test_the_manual_lists_every_parameter():
    first_column = " ".join(row[0] for row in manual.rows_beside("reset_pin"))
    assert set(re.findall(r"`([\w-]+)", first_column)) == \
        set().union(*map(parameters_of, BUSES)) - set(PANELS) - set(PROPERTIES)


def test_the_defaults_on_i2c():
    tree = configured("i2c")
    assert enabled(tree) == {"i2c1"}
    assert tree.find("i2c1").properties["clock-frequency"] == cells(400_000)
    assert contents(tree.find("i2c1/oled@3c"))[0] == {
        "compatible": text("tinyoled,ssd1306-128x64"), "reg": cells(0x3c)}


def test_the_defaults_on_spi():
    tree = configured("spi")
    assert enabled(tree) == {"spi0"}
    assert contents(tree.find("spi0/oled@0"))[0] == {
        "compatible": text("tinyoled,ssd1306-128x64"), "reg": cells(0),
        "dc-gpios": cells(GPIO, 24, ACTIVE_HIGH), "reset-gpios": cells(GPIO, 25, ACTIVE_LOW)}


def gpios(*pins, flags=ACTIVE_HIGH):
    return b"".join(cells(GPIO, pin, flags) for pin in pins)


def pins_of(node):
    return {name.removesuffix("-gpios"): value for name, value in node.properties.items()
            if name.endswith("-gpios")}


def test_the_defaults_on_gpios():
    tree = configured("parallel")
    assert enabled(tree) == set()
    assert pins_of(tree.find("/oled-dc24")) == {
        "data": gpios(12, 13, 16, 17, 22, 23, 26, 27), "dc": gpios(24),
        **{name: gpios(pin, flags=ACTIVE_LOW)
           for name, pin in {"reset": 25, "cs": 4, "wr": 5, "rd": 6}.items()}}


@pytest.mark.parametrize("parameters, low, high", [
    ("8080,cs_pin=7,wr_pin=8,rd_pin=9", {"cs": 7, "wr": 8, "rd": 9}, {}),
    ("no_cs,no_rd", {"wr": 5}, {}),
    ("no_cs,no_rd,cs_pin=7,rd_pin=9", {"cs": 7, "wr": 5, "rd": 9}, {}),
    ("6800", {"cs": 4}, {"rw": 5, "e": 6}),
    ("e_pin=8,no_rw,rw_pin=9,6800", {"cs": 4}, {"rw": 9, "e": 8}),
    ("6800,no_cs,no_rw", {}, {"e": 6}),
    ("6800,8080", {"cs": 4, "wr": 5, "rd": 6}, {}),
])
def test_the_strobes_and_the_chip_select(parameters, low, high):
    pins = pins_of(configured(f"parallel,no_reset,{parameters}").find("/oled-dc24"))
    del pins["data"], pins["dc"]
    assert pins == ({name: gpios(pin, flags=ACTIVE_LOW) for name, pin in low.items()}
                    | {name: gpios(pin) for name, pin in high.items()})


def test_each_data_pin():
    pins = ",".join(f"d{bit}_pin={20 - bit}" for bit in range(8))
    assert panel("parallel", pins)["data-gpios"] == gpios(*range(20, 12, -1))


def test_a_parallel_panel_is_named_after_its_dc_pin():
    tree = configured(*(f"parallel,dc_pin={pin}" for pin in range(28)))
    for pin in range(28):
        assert tree.find(f"/oled-dc{pin}").properties["dc-gpios"] == gpios(pin)


@pytest.mark.parametrize("number", I2C_BUSES)
@pytest.mark.parametrize("speed, hz", [("", 400_000), (",speed=250000", 250_000)])
def test_an_i2c_bus_and_its_speed(number, speed, hz):
    tree = configured(f"i2c,i2c{number}{speed}")
    clocked = {f"i2c{number}"} | ({"i2c0if"} if number == 0 else set())
    assert enabled(tree) == clocked | ({"i2c0mux"} if number == 0 else set())
    assert {node.name for node in tree.children
            if node.properties.get("clock-frequency") == cells(hz)} == clocked
    assert tree.find(f"i2c{number}/oled@3c")


@pytest.mark.parametrize("parameters, bus", [
    ("keep_speed", "i2c1"), ("i2c0,keep_speed", "i2c0"), ("i2c0,i2c-path=/i2c5", "i2c5")])
def test_a_bus_whose_clock_is_left_alone(parameters, bus):
    tree = configured(f"i2c,{parameters}")
    assert tree.find(f"{bus}/oled@3c") and ("i2c0if" in enabled(tree)) == (bus == "i2c0")
    assert {node.properties["clock-frequency"] for node in tree.children
            if node.name.startswith("i2c") and node.name != "i2c0mux"} == {cells(100_000)}


@pytest.mark.parametrize("given, address", [
    ("0x3c", 0x3c), ("0x3C", 0x3c), ("0x78", 0x3c),
    ("0x3d", 0x3d), ("0x3D", 0x3d), ("0x7a", 0x3d), ("0x7A", 0x3d)])
def test_an_address(given, address):
    node, = configured(f"i2c,addr={given}").find("i2c1").children
    assert (node.name, node.properties["reg"]) == (f"oled@{address:x}", cells(address))


@pytest.mark.parametrize("number, select", [
    (number, select) for number, count in CHIP_SELECTS.items() for select in range(count)])
def test_a_chip_select_disables_only_its_own_spidev(number, select):
    tree = configured(f"spi,spi{number}-{select}")
    assert enabled(tree) == {f"spi{number}"}
    assert tree.find(f"spi{number}/oled@{select}").properties["reg"] == cells(select)
    assert [(bus, node.name) for bus in CHIP_SELECTS for node in tree.find(f"spi{bus}").children
            if node.properties.get("status") == text("disabled")] == [(number, f"spidev@{select}")]


def test_the_speed_and_dc_pin_on_spi():
    properties = panel("spi", "speed=2000000,dc_pin=6")
    assert properties["spi-max-frequency"] == cells(2_000_000)
    assert properties["dc-gpios"] == cells(GPIO, 6, ACTIVE_HIGH)


def test_miso_leaves_the_bus_only_when_asked():
    for line, pins in (("spi", (9, 10, 11)), ("spi,no_miso", (10, 11))):
        assert configured(line).find("/gpio/spi0_pins").properties["brcm,pins"] == cells(*pins)


def test_the_later_of_dc_pin_and_no_dc_wins():
    assert panel("spi", "no_dc,dc_pin=17")["dc-gpios"] == gpios(17)
    assert "dc-gpios" not in panel("spi", "dc_pin=17,no_dc")


@on_every_bus
def test_the_later_of_reset_pin_and_no_reset_wins(bus):
    assert panel(bus, "no_reset,reset_pin=17")["reset-gpios"] == cells(GPIO, 17, ACTIVE_LOW)
    assert "reset-gpios" not in panel(bus, "reset_pin=17,no_reset")


@on_every_bus
def test_each_setting_writes_its_own_property(bus):
    plain = panel(bus, "label=front")
    assert plain["label"] == text("front")
    for role in ("primary", "dedicated"):
        assert panel(bus, f"label=front,{role}") == plain | {f"tinyoled,{role}": b""}
    for name, written in PROPERTIES.items():
        assert panel(bus, f"label=front,{word(name)}") == plain | {written: stored(name)}


def test_each_vcc_pin_has_its_own_regulator():
    tree = configured("i2c,vcc_pin=5", "i2c,addr=0x3d,vcc_pin=16", "spi,vcc_pin=26",
                      "parallel,vcc_pin=19")
    for path, pin in (("i2c1/oled@3c", 5), ("i2c1/oled@3d", 16), ("spi0/oled@0", 26),
                      ("/oled-dc24", 19)):
        regulator = tree.by_phandle(cell_at(tree.find(path).properties["vcc-supply"]))
        assert contents(regulator)[0] == {
            "compatible": text("regulator-fixed"), "regulator-name": text(str(pin)),
            "gpio": cells(GPIO, pin, ACTIVE_HIGH), "enable-active-high": b""}


def test_six_panels_at_once_show_exact_pictures():
    lines = [f"dtoverlay=tinyoled-{line}" for _, line in CROWD]
    with lit_pi([wired for wired, _ in CROWD], lines) as modules:
        for seed, module in enumerate(modules.values()):
            check_draw(module, noise(module.panel.glass, seed))
        for wired, _ in CROWD:
            module = modules[wired.device]
            assert module.violations() == []
            assert module.state()["vcc"] == ("vcc" in wired.pins)

        for device, rating_hz in (("spi0.1", 10_000_000), ("spi1.2", 1_600_000)):
            counters = modules[device].counters()
            hz = counters["clocks"] * 1e9 / counters["wire_ns"]
            assert hz == pytest.approx(rating_hz, rel=0.01)

        assert module.guest.warnings() == []


def test_parallel_and_3_wire_panels_show_exact_pictures():
    lines = [f"dtoverlay=tinyoled-{line}" for _, line in PARALLEL_CROWD]
    with lit_pi([wired for wired, _ in PARALLEL_CROWD], lines) as modules:
        assert list(modules) == ["oled-dc24", "oled-dc20", "spi0.0"]
        for seed, module in enumerate(modules.values()):
            check_draw(module, noise(module.panel.glass, seed))
        for device, module in modules.items():
            module.guest.run(f"test -d /sys/class/backlight/{device}")
            assert module.violations() == []
        assert module.guest.warnings() == []
