# SPDX-License-Identifier: GPL-2.0-only
"""The device-tree binding, under dt-schema."""

import re
import shutil
import subprocess

import pytest

from lib.computer import Computer, debians_tree
from lib.pi_board import PANELS, base_tree, configure
from lib.settings_page import EXAMPLE_WORDS, word
from rig import kernel
from rig.board import MODULES
from rig.cache import TOP, run

BINDINGS = TOP / "Documentation/devicetree/bindings"
BINDING = BINDINGS / "display/tinyoled,panel.yaml"
# The kernel's schemas that it builds on, and theirs.
COMMON = ("display/panel/panel-common.yaml", "display/panel/*-timing*.yaml",
          "spi/*peripheral-props.yaml")

DATA = f"data-gpios = {', '.join(f'<&gpio {line} 0>' for line in range(8))};"
DC = "dc-gpios = <&gpio 24 0>;"
WR, RD, E, RW = (f"{name}-gpios = <&gpio 9 0>;" for name in ("wr", "rd", "e", "rw"))
BUSES = {"i2c": "reg = <0x3d>;", "spi": f"reg = <0>; {DC}", "spi3": "reg = <0>;",
         "8080": DATA + DC + WR, "6800": DATA + DC + E}

SH1106 = 'compatible = "tinyoled,sh1106-128x64";'
ON_I2C, ON_SPI, ON_8080, ON_6800 = (SH1106 + BUSES[bus] for bus in ("i2c", "spi", "8080", "6800"))

# Each node, and what the complaint about it must mention.
WRONG = {
    "no-reg": (SH1106, "'reg' is a required"),
    "shifted-address": (f"{SH1106} reg = <0x78>;", "reg"),
    "mode-1": (f"{ON_SPI} spi-cpha;", "spi-cpol"),
    "mode-2": (f"{ON_SPI} spi-cpol;", "spi-cpha"),
    "two-resets": (f"{ON_I2C} reset-gpios = <&gpio 1 1>, <&gpio 2 1>;", "reset-gpios"),
    "foreign-property": (f"{ON_I2C} solomon,height = <32>;", "solomon,height"),
    "select-on-8080": (f"{ON_8080} spi-cs-high;", "spi-cs-high"),
    "lowest-bit-first": (f"{ON_SPI} spi-lsb-first;", "does not allow"),
    "unnamed-supply": (f"{ON_I2C} power-supply = <&gpio>;", "does not allow"),
    "flag-with-value": (f"{ON_I2C} tinyoled,primary = <0>;", "tinyoled,primary"),
    "no-strobe": (SH1106 + DATA + DC, "wr-gpios"),
    "both-strobes": (ON_8080 + E, "e-gpios"),
    "rd-on-6800": (ON_6800 + RD, "rd-gpios"),
    "rw-on-8080": (ON_8080 + RW, "rw-gpios"),
    "parallel-without-dc": (SH1106 + DATA + WR, "dc-gpios"),
    "one-data-pin": (f"{SH1106} data-gpios = <&gpio 1 0>; {DC} {WR}", "data-gpios"),
    "data-on-spi": (ON_SPI + DATA, "does not allow"),
    "askew": (f"{ON_I2C} rotation = <45>;", "rotation"),
    "no-width": (f"{ON_I2C} tinyoled,width = <0>;", "tinyoled,width"),
    "over-a-day": (f"{ON_I2C} tinyoled,off-sec = <86401>;", "tinyoled,off-sec"),
    "short-table": (f"{ON_I2C} tinyoled,gray-table = [01 02 03];", "tinyoled,gray-table"),
    "unknown-wiring": (f'{ON_I2C} tinyoled,com-wiring = "odd";', "tinyoled,com-wiring"),
}


def said_by(*command):
    """dt-schema's tools can complain and still succeed."""
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout + done.stderr


@pytest.fixture(scope="module")
def bindings(tmp_path_factory):
    """As they would lie in a kernel tree."""
    ours = shutil.copytree(BINDINGS, tmp_path_factory.mktemp("tree") / "bindings")
    theirs = kernel.source() / BINDINGS.relative_to(TOP)
    for path in (path for pattern in COMMON for path in theirs.glob(pattern)):
        copy = ours / path.relative_to(theirs)
        copy.parent.mkdir(exist_ok=True)
        shutil.copy(path, copy)
    return ours


@pytest.fixture(scope="module")
def validate(bindings):
    folder = bindings.parent
    assert said_by("dt-mk-schema", "-j", "-o", folder / "schema.json", bindings) == ""

    def validate(blob, *options):
        (folder / "tree.dtb").write_bytes(blob)
        return said_by("dt-validate", "-s", folder / "schema.json", *options, folder / "tree.dtb")

    return validate


@pytest.fixture(scope="module")
def complaints(validate):
    """About the wrong nodes, and about each panel on each bus."""
    nodes = {name: node for name, (node, _) in WRONG.items()}
    nodes |= {f"{name}-{bus}": f'compatible = "tinyoled,{name}"; {wiring}'
              for name in PANELS for bus, wiring in BUSES.items()}
    nodes["mode-3"] = f"{ON_SPI} spi-cpol; spi-cpha;"
    nodes["inverted-select"] = f"{ON_SPI} spi-cs-high; spi-cs-setup-delay-ns = <100>;"
    source = f"""/dts-v1/; / {{
        gpio: gpio {{ gpio-controller; #gpio-cells = <2>; }};
        bus {{
            #address-cells = <1>; #size-cells = <0>;
            {"".join(f"{name} {{ {node} }};" for name, node in nodes.items())}
        }};
    }};"""
    said = validate(run("dtc", "-q", "-O", "dtb", stdin=source.encode()), "-l", "tinyoled")
    return {name: " ".join(re.findall(rf"\.dtb: {name}(?: \(.*?\))?: (.*(?:\n\t.*)*)", said))
            for name in nodes}


def test_the_binding_is_a_valid_schema(bindings):
    assert said_by("dt-doc-validate", bindings / BINDING.relative_to(BINDINGS)) == ""


def test_its_examples_are_valid(validate):
    blob = run("dtc", "-q", "-O", "dtb", stdin=run("dt-extract-example", BINDING))
    assert blob.count(b"tinyoled,zjy040") == blob.count(b"tinyoled,ssd1322-256x64") == 1
    assert validate(blob) == ""


def test_the_overlays_make_valid_nodes(validate):
    common = ",".join(["reset_pin=5", "label=name", "primary", *EXAMPLE_WORDS])
    lines = ["i2c,addr=0x7a,vcc_pin=6,speed=100000", "spi,zjy091-2832,vcc_pin=7,speed=100000",
             "spi,spi0-1,no_dc", "parallel", "parallel,6800,dc_pin=8,no_cs,no_rw"]
    tree = configure(base_tree(), [f"dtoverlay=tinyoled-{line},{common}" for line in lines])
    assert validate(tree, "-l", "tinyoled") == ""


def test_the_command_s_overlays_make_valid_nodes(validate, tmp_path, monkeypatch, capsys):
    computer = Computer(tmp_path, monkeypatch, capsys)
    computer.boot(debians_tree("bcm2711-rpi-4-b"))
    tree = computer.merged(
        "adafruit-2.23-bonnet label=a dedicated com_wiring=sequential contrast=0x20",
        f"ssd1322-256x64 spi vcc_pin=5 speed=1000000 {word('gray_table')}",
        "sh1106-128x64 parallel 6800 dc_pin=20 no_reset no_cs")
    assert tree.count(b"tinyoled,s") == 3
    assert validate(tree, "-l", "tinyoled") == ""


@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_node_is_refused(complaints, name):
    assert WRONG[name][1] in complaints[name]


@pytest.mark.parametrize("name", ["mode-3", "inverted-select"])
def test_other_spi_wiring_is_allowed(complaints, name):
    assert complaints[name] == ""


@pytest.mark.parametrize("name", PANELS)
def test_a_panel_may_be_on_the_buses_of_its_model(complaints, name):
    assert {bus for bus in BUSES if not complaints[f"{name}-{bus}"]} == set(MODULES[name].buses)
