# SPDX-License-Identifier: GPL-2.0-only
"""The stand-ins for luma's and Adafruit's classes, beside the real luma.oled on twin modules."""

import grp
import os
import pwd
import random
from types import SimpleNamespace
from typing import NamedTuple

import pytest
from PIL import Image

import tinyoled
from lib.boards import assert_clean
from lib.clients import assert_same
from lib.guest_python import VIDEO, Python
from lib.peers import for_luma
from rig import kernel
from rig.board import SimPanel
from rig.guest import boot
from rig.module import Module
from rig.settings import configured
from tinyoled.host import files

LEND = "`sudo tinyoled lend -- COMMAND`"
TWIN_HZ = 4_000_000


class Case(NamedTuple):
    kind: str  # luma's class
    model: str
    arguments: str = ""  # after the size and the rotation
    rotations: tuple[int, ...] = (0, 1, 2, 3)
    program_at: int | None = None  # the rotation at which all of PROGRAM runs
    adafruit: str = ""  # the class that sets the chip up as luma's does
    repair: str = ""  # of luma's own device

    def __str__(self):
        return "-".join(filter(None, (self.kind, self.model, self.arguments)))


CASES = [
    Case("ssd1306", "ssd1306-128x64", program_at=0, adafruit="SSD1306_I2C"),
    Case("ssd1306", "ssd1306-128x32", adafruit="SSD1306_SPI"),
    # luma.oled 3.10 centres this glass in the RAM, and later releases do not.
    Case("ssd1306", "ssd1306-96x16", repair="theirs._colstart, theirs._colend = 0, 96"),
    Case("ssd1306", "ssd1306-64x48", program_at=1, adafruit="SSD1306_SPI"),
    Case("ssd1306", "ssd1306-64x32", adafruit="SSD1306_SPI"),
    Case("ssd1306", "hp12864-09", adafruit="SSD1306_SPI"),
    Case("ssd1309", "ssd1309-128x64"),
    # luma.oled 3.10 garbles a quarter turn of an SH1106 that is not square.
    Case("sh1106", "sh1106-128x64", rotations=(0, 2), program_at=2),
    Case("sh1106", "sh1107-128x128"),  # as Pimoroni's examples do
    Case("ssd1322", "ssd1322-256x64"),
    Case("ssd1322_nhd", "ssd1322-128x64"),
    Case("ssd1325", "ssd1325-128x64"),
    Case("ssd1327", "ssd1327-128x128"),
    Case("ssd1362", "ssd1362-256x64", program_at=3),
    Case("ssd1362", "ssd1362-256x64", "mode='1'", rotations=(0,), program_at=0),
    Case("ssd1331", "ssd1331-96x64"),
    Case("ssd1351", "ssd1351-128x128", "bgr=True"),
    Case("ssd1351", "ssd1351-128x96", "bgr=True, v_offset=32"),
    # While the guest's luma.oled lacks these, luma.core's dummy device gives their pictures.
    Case("ch1115", "sh1106-128x64", rotations=(0, 2)),  # the original garbles the others
    Case("sh1107", "sh1107-128x128"),
    Case("sh1107", "sh1107-64x128"),
    Case("ssd1305", "ssd1305-128x32", adafruit="SSD1305_SPI"),
    Case("ssd1305", "ssd1305-128x64", adafruit="SSD1305_SPI",
         repair="theirs._colstart, theirs._colend = 4, 132"),  # it is for glass at column 0
    Case("ssd1315", "zjy040"),
    Case("ssd1316", "ssd1306-128x32"),
]

OURS = {case.model: SimPanel(case.model, "spi") for case in CASES}
OURS["ssd1306-128x64"] = SimPanel("ssd1306-128x64", "i2c")
# The overlay's rotation and format must make no difference.
for model, settings in {"sh1106-128x64": dict(rotate=180, fbdev_bpp=16),
                        "ssd1306-64x48": dict(rotate=90, fbdev_bpp=1),
                        "sh1107-128x128": dict(rotate=90),
                        "ssd1362-256x64": dict(rotate=270)}.items():
    OURS[model] = configured(OURS[model], **settings)
TWINS = {model: for_luma(SimPanel(model, "spi", hz=TWIN_HZ)) for model in OURS}

PRELUDE = """
import os, runpy, shutil, warnings
import luma.core.device, luma.core.interface.serial as serial, luma.oled.device, tinyoled.luma
from luma.core.render import canvas
from luma.core.virtual import terminal, viewport
from tinyoled.adafruit_ssd1305 import SSD1305_I2C, SSD1305_SPI
from tinyoled.adafruit_ssd1306 import SSD1306_I2C, SSD1306_SPI

warnings.simplefilter("always", UserWarning)
gpio = runpy.run_path(shutil.which("luma_play.py"))["Gpio"]()
"""

PROGRAM = {
    "start": "",
    "canvas": """
        with canvas(device) as draw:
            draw.rectangle(device.bounding_box, outline="white")
            draw.ellipse((3, 3, 30, 20), fill=255)
            draw.rectangle((5, 24, 20, 30), fill=1)
            draw.text((22, 22), "Hi", fill="white")""",
    "colours": "device.display(colours.crop((0, 0, *device.size)).convert(device.mode))",
    "viewport": """
        wide = viewport(device, 300, 300)
        with canvas(wide) as draw:
            draw.ellipse((0, 0, 90, 70), outline="white")
        wide.set_position((11, 7))""",
    "terminal": "terminal(device, animate=False).println('one two three four five six')",
    "contrast": "device.contrast(33)",
    "hide": "device.hide()",
    "show": "device.show()",
    "persist": "device.persist = True; device.cleanup()",
    "cleanup": "device.persist = False; device.cleanup()",
    "cleared": "device.show()",
}


@pytest.fixture(scope="module")
def python():
    with boot(kernel.stock(), [*OURS.values(), *TWINS.values()]) as guest:
        # The kernel remarks on the size of this board's GPIO chip, before any driver is loaded.
        assert all("greater than fast path" in line for line in guest.warnings())
        guest.run("coldplug")
        python = Python(guest, 0, 0)
        python.run(PRELUDE)
        python.give("colours",
                    Image.frombytes("RGB", (256, 256), random.Random(1).randbytes(3 << 16)))
        yield python


@pytest.fixture
def plain(python, last_checks):
    module = Module(python.guest, OURS["ssd1306-128x64"])
    last_checks.callback(assert_clean, module)
    return module


def run_program(python, ours, twin):
    pictures, contrast = set(), ours.state()["contrast"]
    for name, step in PROGRAM.items():
        for device in "ours", "theirs":
            python.run(f"device = {device}")
            python.run(step)
        shown, state = ours.glass(), ours.state()
        assert_same(shown, twin.glass(), ours.panel.glass, name)
        assert state["display_on"] == twin.state()["display_on"], name
        contrast = twin.state()["contrast"] if name == "contrast" else contrast
        if state["lit"]:
            assert state["contrast"] == contrast, name
        pictures.add(shown)
    assert len(pictures) == 5


@pytest.mark.parametrize("case", CASES, ids=str)
def test_the_picture_is_the_originals(python, case, last_checks):
    ours, twin = Module(python.guest, OURS[case.model]), Module(python.guest, TWINS[case.model])
    glass, lines = ours.panel.glass, twin.place.lines()
    last_checks.callback(assert_clean, ours)
    has_original = python.value(f"hasattr(luma.oled.device, {case.kind!r})")
    python.run(f"""
        gpio.cleanup()
        bus = serial.spi(gpio=gpio, port={twin.number}, bus_speed_hz={TWIN_HZ},
                         gpio_DC={lines["dc"]}, gpio_RST={lines["reset"]},
                         reset_hold_time=0.01, reset_release_time=0.01)
        bus.cleanup = lambda: None  # so that the program can go on
        Theirs = getattr(luma.oled.device, {case.kind!r}, luma.core.device.dummy)""")

    for rotate in case.rotations:
        arguments = f"width={glass.width}, height={glass.height}, rotate={rotate}, {case.arguments}"
        python.run(f"""
            ours = tinyoled.luma.{case.kind}(tinyoled.luma.{ours.panel.bus}(port={ours.number}),
                                             {arguments})
            theirs = Theirs({"bus" if has_original else "mode='1'"}, {arguments})
            {case.repair}
            assert isinstance(ours, luma.core.device.device)
            assert (ours.size, ours.mode) == (theirs.size, theirs.mode)""")
        if rotate == case.program_at:
            run_program(python, ours, twin)

        python.run("""
            image = colours.crop((0, 0, *ours.size)).convert(ours.mode)
            ours.display(image)
            theirs.display(image)""")
        expected = twin.glass() if has_original else python.value(
            "theirs.image.convert('L').point(bool).tobytes()")
        assert len(set(expected)) > 1
        assert_same(ours.glass(), expected, glass, f"rotate={rotate}")

        if case.adafruit and rotate == case.rotations[-1]:
            python.run(f"""
                oled = {case.adafruit}({glass.width}, {glass.height}, panel={ours.device!r})
                oled.rotation = {rotate}
                oled.image(image)
                oled.show()
                oled._chip.panel.close()""")
            assert_same(ours.glass(), expected, glass, f"Adafruit's rotation {rotate}")
        python.run("ours._chip.panel.close()")


def test_the_table_has_every_class(python):
    assert {case.kind for case in CASES} == python.value("""{
        name for name, kind in vars(tinyoled.luma).items()
        if isinstance(kind, type) and issubclass(kind, tinyoled.luma.Device) and name.islower()}""")


def test_every_public_name_of_lumas_exists(python):
    """On noop(), for which no panel is looked up: among so many, that would be an error."""
    assert python.run(f"""
        def compare(ours, theirs):
            for name in dir(theirs):
                if not name.startswith("_") and not hasattr(ours, name):
                    print(ours, "lacks", name)

        for name in luma.oled.device.__all__ + serial.__all__:
            getattr(tinyoled.luma, name)
        compare(tinyoled.luma.cmdline, luma.core.cmdline)
        compare(tinyoled.luma.i2c(), serial.i2c)
        compare(tinyoled.luma.spi(), serial.spi)
        for name in {set(case.kind for case in CASES)} & set(luma.oled.device.__all__):
            ours = getattr(tinyoled.luma, name)(serial.noop())
            theirs = getattr(luma.oled.device, name)(serial.noop())
            compare(ours, theirs)
            compare(ours._const, theirs._const)
            assert (ours.size, ours.mode) == (theirs.size, theirs.mode), name
            assert ours._const.SETCONTRAST == theirs._const.SETCONTRAST, name
            ours.contrast(1)
            ours.data([0])
            ours.cleanup()
        cmdline = tinyoled.luma.cmdline
        cmdline.create_device(cmdline.create_parser("").parse_args(["--interface", "noop"]))
        """) == ""


def test_raw_commands_work_or_warn(python, plain):
    said = python.run(f"""
        bus = tinyoled.luma.i2c(port={plain.number})
        device = tinyoled.luma.ssd1306(bus)
        device.command(device._const.SETPRECHARGE, 1)
        bus.command(device._const.SETCONTRAST, 12)""")
    assert "ignores the command 0xd9" in said and LEND in said
    assert plain.state()["contrast"] == 12
    # On an SSD1306 this would be a start line.
    assert "ignores the command 0x75" in python.run(
        "tinyoled.luma.ssd1327(panel='ssd1327-128x128').command(0x75, 0, 127)")


@pytest.mark.parametrize("program", [
    "tinyoled.luma.ssd1306(panel='ssd1306-128x64').data([0])",
    "luma.oled.device.ssd1306(tinyoled.luma.i2c())",
    "luma.oled.device.ssd1322(tinyoled.luma.spi())",
    "from tinyoled.luma import i2c, ssd1363; ssd1363(i2c())",
    "from tinyoled import Adafruit_SSD1306",
    "oled = SSD1306_I2C(128, 64, panel='ssd1306-128x64'); oled.i2c_device.write(oled.buffer)",
    "oled = SSD1305_SPI(128, 64, panel='zjy040'); oled.dc_pin.value = 1; "
    "oled.spi_device.write(oled.buffer)"], ids=range(7))
def test_what_has_no_stand_in_points_to_lend(python, program):
    assert LEND in python.error(program)


def test_adafruits_lesser_names(python, plain):
    python.run(f"""
        oled = SSD1306_I2C(128, 64, panel={plain.device!r}, reset="pin", external_vcc=True)
        assert (oled.reset_pin, oled.external_vcc, oled.page_addressing) == ("pin", True, False)
        oled.fill(1)
        oled.write_framebuf()
        with oled.i2c_device as bus:
            bus.write(bytes([0x80, tinyoled.adafruit_ssd1306.SET_CONTRAST, 0, 21]))""")
    assert all(plain.glass()) and plain.state()["contrast"] == 21
    python.run(f"""
        with SSD1306_SPI(128, 64, panel={plain.device!r}).spi_device as bus:
            bus.write(bytes([0x81, 22]))""")
    assert plain.state()["contrast"] == 22


def test_a_luma_class_in_the_preview(python):
    assert python.run("""
        os.environ["TINYOLED_PREVIEW"] = "sh1107-128x128:glass.png"
        try:
            device = tinyoled.luma.sh1106(tinyoled.luma.i2c(), width=128, height=128, rotate=2)
        finally:
            del os.environ["TINYOLED_PREVIEW"]
        device.contrast(9)
        with canvas(device) as draw:
            draw.point((3, 5), "white")
        print(Image.open("glass.png").getbbox())""") == "(3, 5, 4, 6)\n"


@pytest.mark.parametrize("is_member", [False, True])
def test_a_permission_error_names_the_user(monkeypatch, tmp_path, is_member):
    def refuse(path, flags):
        raise PermissionError(13, "Permission denied")

    with monkeypatch.context() as patch, pytest.raises(tinyoled.NoPermissionError) as refusal:
        patch.setattr(os, "geteuid", lambda: 999)
        patch.setattr(pwd, "getpwuid", {999: SimpleNamespace(pw_name="volumio")}.get)
        patch.setattr(grp, "getgrnam", {"video": SimpleNamespace(gr_gid=VIDEO)}.get)
        patch.setattr(os, "getgroups", lambda: [VIDEO] * is_member)
        patch.setattr(os, "open", refuse)
        files.opened(tmp_path / "fb1", os.O_RDWR)
    assert ("`sudo adduser volumio video`" in str(refusal.value)) != is_member
