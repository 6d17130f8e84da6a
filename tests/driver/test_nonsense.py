# SPDX-License-Identifier: GPL-2.0-only
"""Nonsense in the device tree is refused at once, by the property's name."""

import re

import pytest

from rig import kernel
from rig.board import SimPanel
from rig.guest import boot
from rig.module import Module
from tinyoled.catalog.settings import SETTINGS, property_of

SSD1306, SSD1315, SH1106, SSD1322 = "ssd1306-128x64", "zjy040", "sh1106-128x64", "ssd1322-256x64"
SSD1331 = "ssd1331-96x64"
RISING = "07 0f 16 1e 25 2d 34 3c 43 4b 52 5a 61 69"  # all but the last value of a gray table

# A model, a property, its value, and a part of the range that the message must give.
OUT_OF_RANGE = [
    (SSD1306, "rotation", "<45>", "270"),
    (SSD1306, "rotation", "<360>", "270"),
    (SSD1306, "default-brightness", "<256>", "255"),
    (SSD1306, "tinyoled,threshold", "<0>", "255"),
    (SSD1306, "tinyoled,threshold", "<256>", "255"),
    (SSD1306, "tinyoled,fbdev-bpp", "<24>", "32"),
    (SSD1306, "tinyoled,dim-sec", "<86401>", "86400"),
    (SSD1306, "tinyoled,off-sec", "<0xffffffff>", "86400"),
    (SSD1306, "tinyoled,shift-sec", "<86401>", "86400"),
    (SSD1306, "tinyoled,refresh-sec", "<0x80000000>", "86400"),
    (SSD1306, "tinyoled,reset-pulse-ms", "<1001>", "1000"),
    (SSD1306, "tinyoled,reset-wait-ms", "<0x418938>", "1000"),
    (SSD1322, "tinyoled,gray-table", f"[{RISING}]", "15"),
    (SSD1322, "tinyoled,gray-table", f"[{RISING} 70 71]", "15"),
    (SSD1322, "tinyoled,gray-table", f"[{RISING} 69]", "ris"),
    (SSD1322, "tinyoled,gray-table", f"[{RISING} b5]", "180"),
    (SSD1306, "tinyoled,width", "<0>", "128"),
    (SSD1306, "tinyoled,width", "<129>", "128"),
    (SSD1306, "tinyoled,width", "<0x10080>", "128"),
    (SH1106, "tinyoled,width", "<133>", "132"),
    (SSD1322, "tinyoled,width", "<254>", "4"),
    (SSD1322, "tinyoled,width", "<484>", "480"),
    (SSD1306, "tinyoled,height", "<0>", "64"),
    (SSD1306, "tinyoled,height", "<8>", "64"),  # the chip scans 16 rows or more
    (SSD1306, "tinyoled,height", "<65>", "64"),
    (SSD1322, "tinyoled,height", "<129>", ""),
    (SSD1322, "tinyoled,height", "<128>", "64"),  # with dual COM
    (SSD1306, "tinyoled,first-column", "<1>", "0"),
    (SH1106, "tinyoled,first-column", "<5>", "4"),
    (SH1106, "tinyoled,first-column", "<0xffffff84>", "4"),
    (SSD1322, "tinyoled,first-column", "<57>", "56"),
    (SSD1306, "tinyoled,row-offset", "<64>", "63"),
    (SSD1322, "tinyoled,row-offset", "<128>", "127"),
    (SSD1306, "tinyoled,com-wiring", '"dual"', "alternating"),
    (SSD1306, "tinyoled,com-wiring", '"%s%n"', "alternating"),
    (SH1106, "tinyoled,com-wiring", '"alternating-swapped"', "sequential"),
    (SSD1306, "tinyoled,contrast", "<256>", ""),
    (SSD1315, "tinyoled,contrast", "<0>", "1"),
    (SSD1306, "tinyoled,clock", "<0x100>", ""),
    (SSD1322, "tinyoled,clock", "<0x5b>", ""),
    (SSD1306, "tinyoled,precharge", "<0x20>", ""),
    (SH1106, "tinyoled,precharge", "<0x02>", ""),
    (SSD1322, "tinyoled,precharge", "<0xf0>", ""),
    (SSD1306, "tinyoled,vcomh", "<0x40>", ""),
    (SSD1315, "tinyoled,vcomh", "<0x11>", ""),
    (SSD1322, "tinyoled,vcomh", "<8>", "7"),
    (SSD1322, "tinyoled,precharge-voltage", "<0x20>", ""),
    (SSD1322, "tinyoled,second-precharge", "<0x10>", ""),
    (SH1106, "tinyoled,pump-voltage", "<4>", "3"),
    (SSD1315, "tinyoled,iref", "<0x11>", ""),
    (SSD1331, "tinyoled,vcomh", "<0x21>", "0x3e"),
]
UNUSABLE = [
    (SSD1322, "tinyoled,threshold", "<100>", ""),
    (SSD1306, "tinyoled,gray-table", f"[{RISING} 70]", ""),
    (SSD1306, "tinyoled,precharge-voltage", "<1>", ""),
    (SSD1306, "tinyoled,second-precharge", "<1>", ""),
    (SSD1306, "tinyoled,pump-voltage", "<1>", ""),
    (SH1106, "tinyoled,iref", "<0>", ""),
    (SSD1306, "tinyoled,gpio-pump", "", ""),
    (SSD1322, "tinyoled,gpio-pump", "", ""),
    ("sh1107-128x128", "tinyoled,scroll", "", ""),
    (SSD1306, "tinyoled,relight", "", ""),
    (SH1106, "tinyoled,page-addressing", "", ""),
    (SSD1322, "tinyoled,bgr", "", ""),
    (SSD1331, "tinyoled,console-shades", "", ""),
]
WRONG_TYPE = [
    (SSD1306, "rotation", "", ""),
    (SSD1306, "rotation", '"90"', ""),
    (SSD1306, "default-brightness", "[40]", ""),
    (SSD1306, "tinyoled,width", "<64 48>", ""),
    (SSD1306, "tinyoled,off-sec", "", ""),
    (SSD1306, "tinyoled,com-wiring", "[61 6c 74]", ""),
    (SSD1322, "tinyoled,gray-table", "", ""),
    # Whoever gives a flag the value 0 does not mean it to be on.
    (SSD1331, "tinyoled,bgr", "<0>", ""),
    *((SSD1306, f"tinyoled,{flag}", "<0>", "") for flag in
      ("invert", "dither", "console-shades", "mirror-x", "mirror-y", "scroll", "page-addressing",
       "stay-lit")),
]
CASES = OUT_OF_RANGE + UNUSABLE + WRONG_TYPE


def panel_with(model, name, value, _):
    source = f"{name} = {value};" if value else f"{name};"
    return SimPanel(model, "spi", ("reset", "vdd"), properties=source)


@pytest.fixture(scope="module")
def guest():
    with boot(kernel.debug(), [panel_with(*case) for case in CASES]) as guest:
        guest.run("coldplug")
        guest.complaints = guest.warnings()
        yield guest


def test_every_property_has_a_case():
    # That flag has always taken any value, and trees that give it one have to keep working.
    assert set(map(property_of, SETTINGS)) == {
        "tinyoled,no-scroll", *(name for _, name, _, _ in CASES)}


@pytest.mark.parametrize("case", CASES, ids=lambda case: " ".join(case[:3]))
def test_it_is_refused_by_name(guest, case):
    _, name, _, limit = case
    module = Module(guest, panel_with(*case))
    said = [line.partition(f" {module.device}: ")[2] for line in guest.complaints
            if f" {module.device}: " in line]
    assert said and name in said[0] and limit in said[0].replace(name, ""), said
    assert b"DRIVER=" not in guest.read(f"{module.sysfs}/uevent")
    assert (module.counters()["transfers"], module.state()["vdd"]) == (0, 0)


def test_nothing_else_is_logged(guest):
    # The kernel remarks on a cell of the wrong size, and on so many GPIO lines.
    expected = re.compile(r" spi\d+\.0: |^OF: size of|line cnt \d+ is greater")
    assert [line for line in guest.complaints if not expected.search(line)] == []
