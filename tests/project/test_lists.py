# SPDX-License-Identifier: GPL-2.0-only
"""`make lists`, and the lists of parameters and of settings, held to each other.

The binding's buses are in test_binding.py, and what each parameter writes in test_overlays.py.
"""

import argparse
import re
import shutil
import subprocess

import pytest

from lib.dtparams import cell_at, parse
from lib.pi_board import PANELS, base_tree, configure, overlay
from rig.board import MODULES
from rig.cache import TOP
from lib.settings_page import EXAMPLES, PROPERTIES
from tinyoled.catalog import panels, settings
from tinyoled.catalog.setups import PORTS, Setup, parameters, settings_of
from tinyoled.cli import enable

DESCRIPTORS, GLASSES = "drivers/tinyoled/chips/panels_ssd130x.c", "sim/chips/glass_noname.c"
LISTS = {"drivers/tinyoled/bus/ids.h", "dts-overlays/tinyoled-common.dtsi",
         "Documentation/devicetree/bindings/display/tinyoled,panel.yaml",
         "python/tinyoled/catalog/panels.py", "Documentation/user/panels.md", "sim/rig/glass.py",
         "Documentation/developer/chip-models.md"}

COMMANDS_BUS = {"i2c": "i2c", "spi": "spi", "spi3": "3-wire", "8080": "parallel",
                "6800": "parallel"}


def overrides(bus):
    return parse(overlay(bus)).child("__overrides__").properties


def contents(top):
    return {str(path.relative_to(top)): path.read_bytes() for path in top.rglob("*")
            if path.is_file()}


@pytest.fixture
def checkout(tmp_path):
    return shutil.copytree(TOP, tmp_path / "checkout", ignore=shutil.ignore_patterns(
        ".git", "build", "tests", "*.png", "*.o", "*.ko"))


def make_lists(checkout):
    """What it says on stderr, and the files that it changes. It fails if, and only if, it says."""
    before = contents(checkout)
    done = subprocess.run(["make", "-s", "lists"], cwd=checkout, capture_output=True, text=True)
    assert bool(done.returncode) == bool(done.stderr), done.stderr
    return done.stderr, {name for name, _ in contents(checkout).items() - before.items()}


def replace(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


def add_a_panel(checkout):
    """The manual's own example."""
    page = (TOP / "Documentation/developer/adding-a-panel.md").read_text()
    descriptor, glass = re.findall(r"```c\n(.*?) *```", page, re.S)
    for name, entry in ((DESCRIPTORS, descriptor), (GLASSES, glass)):
        replace(checkout / name, "\t{ }\n", f"{entry}\t{{ }}\n")


@pytest.mark.check
def test_no_list_is_stale(checkout):
    assert make_lists(checkout) == ("", set()), "run `make lists`"


def test_a_new_version_reaches_every_copy(checkout):
    replace(checkout / "python/tinyoled/__init__.py", '__version__ = "', '__version__ = "77.')
    copies = {"dkms.conf", "debian/changelog", "drivers/tinyoled/version.h"}
    assert make_lists(checkout) == ("", copies)
    assert all((checkout / name).read_text().count("77.") == 1 for name in copies)


def test_a_new_panel_reaches_every_list(checkout):
    add_a_panel(checkout)
    assert make_lists(checkout) == ("", LISTS)
    assert all("ssd1306-96x32" in (checkout / name).read_text() for name in LISTS)
    assert make_lists(checkout) == ("", set())
    listed = subprocess.run([checkout / "scripts/tinyoled", "list"], capture_output=True, text=True)
    assert re.search(r"^ssd1306-96x32 +SSD1306 +96x32 +i2c$", listed.stdout, re.M)


def test_a_new_setting_reaches_every_list(checkout):
    replace(checkout / "python/tinyoled/catalog/settings.py", "CARE = {\n",
            'CARE = {"nap": Setting(Between(2, 77), "Naps", 5, "nap"),\n')
    expected = {
        "drivers/tinyoled/core/core.h": "TINYOLED_NAP,",
        "drivers/tinyoled/core/config.c": '{ "tinyoled,nap", 2, 77, 5 }',
        "drivers/tinyoled/drm/sysfs.c": "&attr_nap.",
        "dts-overlays/tinyoled-common.dtsi": 'nap = <&panel>, "tinyoled,nap:0";',
        "Documentation/devicetree/bindings/display/tinyoled,panel.yaml": "maximum: 77",
        "Documentation/user/settings.md": "| `nap` | Yes | 2 to 77 | 5 | Naps |"}
    assert make_lists(checkout) == ("", set(expected))
    for name, text in expected.items():
        assert text in (checkout / name).read_text()


def test_the_rig_learns_nothing_from_the_driver(checkout):
    replace(checkout / DESCRIPTORS, "TINYOLED_SIZE(96, 16,", "TINYOLED_SIZE(96, 24,")
    assert make_lists(checkout) == ("", {"python/tinyoled/catalog/panels.py",
                                         "Documentation/user/panels.md"})


@pytest.mark.parametrize("name, old, new, message", [
    (DESCRIPTORS, '"ssd1306-96x32"', '"zjy040"', "there is a zjy040 already"),
    (DESCRIPTORS, '"ssd1306-96x32"', '"ssd1306"', "would claim a bare chip name"),
    (DESCRIPTORS, '"ssd1306-96x32"', '"ssd1306-96x32-yellow"', "at most 19"),
    (DESCRIPTORS, "(96, 32,", "(96, 65,", "the SSD1306 cannot drive 96x65"),
    (DESCRIPTORS, "(96, 32,", "(96, TALL,", "TALL"),
    (DESCRIPTORS, '"ssd1306-96x32",', '"ssd1306-96x32"', "panels_ssd130x.c"),
    (DESCRIPTORS, '.source = "The chip\'s manual",', "", "this has no .source"),
    (GLASSES, '"ssd1306-96x32"', '"ssd1306-96x33"', "ssd1306-96x32 has no glass in sim/chips"),
    ("sim/rig/glass.py", "# End the table.", "", "this needs the comments"),
], ids=["twice", "bare", "long", "large", "unknown", "comma", "source", "glass", "marker"])
def test_a_mistake_is_named_and_changes_no_list(checkout, name, old, new, message):
    add_a_panel(checkout)
    replace(checkout / name, old, new)
    said, changed = make_lists(checkout)
    assert re.match(rf"tinyoled: (drivers|sim)/\S+: .*{re.escape(message)}", said, re.S)
    assert not changed


def test_each_extra_of_a_chip_is_a_setting():
    assert panels.EXTRAS <= settings.SETTINGS.keys()


@pytest.mark.parametrize("name", PANELS)
def test_a_panel_is_the_same_to_the_command_and_as_a_model(name):
    panel, model = panels.PANELS[name], MODULES[name]
    assert (panel.chip.name.lower(), panel.width, panel.height) == \
        (model.chip, model.width, model.height)
    assert set(panel.buses) == {COMMANDS_BUS[bus] for bus in model.buses}
    assert ("threshold" in panel.chip.extras) == (model.levels == 2)
    assert panel.chip.is_rgb == ("bgr" in panel.chip.extras) == model.is_rgb


@pytest.mark.parametrize("bus", PORTS)
def test_the_command_has_the_overlays_parameters(bus):
    assert sorted(overrides(bus)) == sorted([*PANELS, *parameters(bus)])


@pytest.mark.parametrize("line", [
    *PORTS, "parallel,6800", "parallel,8080=off", "parallel,6800,6800=off",
    "parallel,no_cs,no_rd,cs_pin=7", "spi,no_dc,dc_pin=5,reset_pin=6,no_reset",
    "spi,no_reset=off", "i2c,no_reset,reset_pin=5", "i2c,i2c3=off,zjy040=off"])
def test_the_command_reads_a_line_as_the_overlay_does(line):
    bus, *words = line.split(",")
    setup = Setup(bus, settings_of(words))
    tree = parse(configure(base_tree(), [f"dtoverlay=tinyoled-{line}"]))
    parent = tree if bus == "parallel" else tree.find(setup.controller)
    node, = (node for node in parent.children if node.name.startswith("oled"))
    assert node.string("compatible") == f"tinyoled,{setup.model}"
    assert bus != "parallel" or node.name == setup.device

    pins = {}
    for name, value in node.properties.items():
        if name == "data-gpios":
            pins |= {f"d{bit}_pin": cell_at(value, 12 * bit + 4) for bit in range(8)}
        elif name.endswith("-gpios"):
            pins[name.replace("-gpios", "_pin")] = cell_at(value, 4)
    assert pins == setup.pins


@pytest.mark.parametrize("bus", PORTS)
def test_the_help_has_every_parameter(bus):
    parser = argparse.ArgumentParser()
    enable.add_arguments(parser)
    in_a_range = re.compile(r"i2c[1-5]|d[1-6]_pin")
    assert {name for name in parameters(bus) if not in_a_range.fullmatch(name)} <= \
        set(re.findall(r"[\w-]+", parser.epilog))


def test_each_setting_has_an_example():
    assert set(EXAMPLES) == set(PROPERTIES)


def test_the_driver_reads_the_settings_of_the_table():
    """tinyoled,primary and tinyoled,dedicated are for the udev rules."""
    source = "".join(path.read_text() for path in TOP.glob("drivers/tinyoled/*/*.[ch]"))
    read = re.findall(r'"(tinyoled,[a-z-]+|rotation|default-brightness)"',
                      re.sub(r"/\*.*?\*/", "", source, flags=re.S))
    assert set(read) == set(PROPERTIES.values())


@pytest.mark.parametrize("files, in_source, on_page", [
    ("sysfs", r"^static (?:TINYOLED_ATTR|D\w+_ATTR_\w+)\((\w+)", r"^What:.*/(\w+)$"),
    ("debugfs", r'seq_printf\(out, "(\w+) ', r"^\t\t([a-z]+)  "),
], ids=["sysfs", "debugfs"])
def test_the_abi_page_has_what_the_driver_shows(files, in_source, on_page):
    source = "".join((TOP / "drivers/tinyoled" / name).read_text()
                     for name in (f"drm/{files}.c", "bus/i2c_properties.c"))
    shown = re.findall(in_source, source, re.M)
    page = (TOP / f"Documentation/ABI/testing/{files}-driver-tinyoled").read_text()
    assert shown and sorted(re.findall(on_page, page, re.M)) == sorted(shown)


def test_dkms_passes_over_a_kernel_that_lacks_what_the_driver_needs():
    """Or the build would fail, and that kernel's upgrade with it."""
    kconfig = (TOP / "drivers/tinyoled/Kconfig").read_text()
    needs = set(re.findall(r"\w+", " ".join(re.findall(r"\t(?:depends on|select) (.*)", kconfig))))
    # The helpers imply the first two, old kernels lack the third, and OF has stubs.
    needs -= {"DRM", "MMU", "DRM_CLIENT_SELECTION", "OF", "DRM_TINYOLED"}
    assert set(re.findall(r"\bCONFIG_(\w+)", (TOP / "dkms.conf").read_text())) == \
        {name.removesuffix("_MASTER") for name in needs}
