# SPDX-License-Identifier: GPL-2.0-only
"""tinyoled.Panel and the classes for luma's and Adafruit's programs, run by a member of video."""

import io
import random

import pytest
from PIL import Image, ImageChops

import tinyoled
from lib.boards import assert_clean
from lib.clients import as_picture, assert_same, depth, levels, noise, on_glass
from lib.guest_python import Python, start_udev
from rig import kernel
from rig.board import SimPanel
from rig.guest import boot
from rig.module import Module
from rig.settings import configured, rotation, screen

PLAIN = SimPanel("ssd1306-128x64", "i2c", properties='label = "plain";')
SHORT = SimPanel("ssd1306-128x32", "i2c", (), partner=PLAIN, shares=("bus",))
HAT = configured(SimPanel("sh1106-128x64", "spi"), rotate=180, fbdev_bpp=16)
SIDEWAYS = configured(SimPanel("ssd1306-64x48", "i2c"), rotate=90, fbdev_bpp=1)
GRAY = configured(SimPanel("ssd1362-256x64", "i2c"), rotate=270)
COLOUR = configured(SimPanel("ssd1331-96x64", "8080"), rotate=90)
OURS = [PLAIN, SHORT, HAT, SIDEWAYS, GRAY, COLOUR]


@pytest.fixture(scope="module")
def python():
    with boot(kernel.stock(), OURS) as guest:
        guest.run("coldplug")
        start_udev(guest)
        guest.run("chmod a+rw /dev/i2c-*")
        python = Python(guest)
        python.run("import tinyoled")
        yield python


@pytest.fixture(autouse=True)
def no_rule_is_broken(python, last_checks):
    last_checks.callback(assert_clean, *(Module(python.guest, panel) for panel in OURS))


def shows_now(module, image):
    assert_same(module.glass(), on_glass(image, module.panel), module.panel.glass)


def speckles(size, seed=1):
    return Image.frombytes("1", size, random.Random(seed).randbytes(size[0] * size[1]))


@pytest.mark.parametrize("panel", OURS, ids=str)
def test_a_picture_is_there_when_show_returns_and_stays(python, panel):
    module, size = Module(python.guest, panel), screen(panel)
    image = speckles((size.width, size.height)) if panel is HAT else noise(size, 1)
    python.give("image", image)
    python.run(f"panel = tinyoled.Panel({module.device!r}); panel.show(image)")
    shows_now(module, image)
    assert python.value("(panel.size, panel.depth)") == (image.size, depth(panel.glass))
    python.run("panel.close()")
    python.guest.sleep(1)
    shows_now(module, image)


@pytest.mark.parametrize("panel", OURS, ids=str)
def test_a_screenshot_is_the_glass(python, panel):
    module = Module(python.guest, panel)
    python.give("image", noise(screen(panel), 4))
    python.run(f"tinyoled.Panel({module.device!r}).show(image)")
    for setting in "dither", "dither=0":
        assert python.command("set", "--panel", module.device, setting) == (0, "")
        assert python.command("screenshot", "--panel", module.device, "/tmp/a.png") == (0, "")
        shows_now(module, Image.open(io.BytesIO(python.guest.read("/tmp/a.png"))))


@pytest.mark.parametrize("panel", [PLAIN, GRAY, COLOUR], ids=str)
def test_the_preview_is_the_glass(python, panel, tmp_path, monkeypatch):
    module, size = Module(python.guest, panel), (panel.glass.width, panel.glass.height)
    image = Image.frombytes("RGB", size, random.Random(5).randbytes(3 * size[0] * size[1]))
    python.give("image", image.rotate(-rotation(panel), expand=True))
    python.run(f"tinyoled.Panel({module.device!r}).show(image)")
    monkeypatch.setenv("TINYOLED_PREVIEW", f"{panel.model}:{tmp_path}/glass.png")
    tinyoled.Panel().show(image)
    assert Image.open(tmp_path / "glass.png").tobytes() == \
        as_picture(module.glass(), panel.glass).tobytes()


def test_a_video_and_a_letter_from_another_font(python):
    module = Module(python.guest, PLAIN)
    python.guest.write("/tmp/clip.y4m", b"YUV4MPEG2 W16 H16 F10:1 Cmono\n"
                       + b"FRAME\n" + bytes(256) + b"FRAME\n" + b"\xff" * 256)
    python.guest.run("chmod a+r /tmp/clip.y4m")
    # The guest's packages are only unpacked, so no alternatives lead to these libraries.
    folders = ":".join(f"/usr/lib/aarch64-linux-gnu/{name}" for name in ("blas", "lapack"))
    python.run(f"import os; os.environ['LD_LIBRARY_PATH'] = {folders!r}")
    assert python.command("show", "--panel=plain", "/tmp/clip.y4m") == (0, "")
    assert as_picture(module.glass(), PLAIN.glass).getbbox() == (32, 0, 96, 64)

    # The guest's DejaVu Serif has no snowman, and none of its fonts has Japanese.
    assert python.command("text", "--panel=plain", "☃") == (0, "")
    snowman = module.glass()
    assert python.command("text", "--panel=plain", "--font=DejaVuSerif.ttf", "☃") == (0, "")
    assert module.glass() == snowman
    status, said = python.command("text", "--panel=plain", "日本語")
    assert status == 0 and said.count("apt install fonts-noto-cjk") == 1


def test_brightness_sleep_and_wake(python):
    module, image = Module(python.guest, PLAIN), speckles((128, 64), 2)
    python.give("image", image)
    python.run("panel = tinyoled.Panel('plain'); panel.brightness = 40")
    assert python.value("panel.brightness") == module.state()["contrast"] == 40
    assert "0 to 255" in python.error("panel.brightness = 256")

    python.run("panel.sleep(); panel.show(image)")
    assert not module.state()["lit"]
    python.run("panel.wake()")
    shows_now(module, image)
    python.run("panel.sleep(); tinyoled.Panel('plain').show(image.rotate(180))")
    shows_now(module, image.rotate(180))


def test_a_signal_that_the_program_handles_is_no_error(python):
    image = speckles((128, 64), 3)
    python.give("image", image)
    python.run("""
        import signal
        panel = tinyoled.Panel("plain")
        signal.signal(signal.SIGALRM, lambda *_: None)
        signal.setitimer(signal.ITIMER_REAL, 0.002, 0.002)
        try:
            panel.clear()
            panel.show(image)
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)""")
    shows_now(Module(python.guest, PLAIN), image)


def test_a_panel_that_is_not_clearly_named(python):
    assert "name one of 0-003c (plain), 0-003d" in python.error("tinyoled.Panel()")
    assert "no running panel is called 'x'" in python.error("tinyoled.Panel('x')")


def test_a_luma_program_in_colour(python):
    module, image = Module(python.guest, COLOUR), noise(COLOUR.glass, 2)
    python.give("image", image)
    python.run(f"""
        from tinyoled.luma import spi, ssd1331
        device = ssd1331(spi(), rotate=2, bgr=True, panel={module.device!r})
        device.display(image)""")
    assert_same(module.glass(), levels(image.rotate(180), COLOUR.glass), COLOUR.glass)
    python.run("device.command(0xa7); device.contrast(255)")
    assert_same(module.glass(), levels(ImageChops.invert(image).rotate(180), COLOUR.glass),
                COLOUR.glass)
    python.run("device.hide(); device.command(0x2e, 0xaf, 0xa4, 0x81); device.command(0xa4)")
    assert_same(module.glass(), levels(image.rotate(180), COLOUR.glass), COLOUR.glass)
    assert module.state()["contrast"] == 0xa4


def test_the_commands_draw_in_colour(python):
    module, image = Module(python.guest, COLOUR), Image.new("RGB", (64, 96), "red")
    image.paste("blue", (0, 0, 9, 9))
    python.give("image", image)
    python.run("image.save('/tmp/red.png')")
    assert python.command("show", "/tmp/red.png", "--panel", module.device) == (0, "")
    shows_now(module, image)


@pytest.mark.parametrize("interface, panel", [
    ("i2c(address='0x3D')", SHORT), ("i2c(port=3)", SIDEWAYS), ("spi(gpio_DC=5)", HAT),
    ("luma.core.interface.serial.i2c(port=4)", GRAY), ("None, panel='plain'", PLAIN)], ids=str)
def test_luma_finds_the_panel(python, interface, panel):
    python.run(f"""
        import luma.core.interface.serial
        from tinyoled.luma import i2c, spi, ssd1306
        device = ssd1306({interface})
        device.display(Image.new("1", device.size, 1))""")
    assert all(Module(python.guest, panel).glass())


@pytest.mark.parametrize("arguments, panel", [
    ("--i2c-address 0x3D --height 32", SHORT), ("--display sh1106 --interface spi", HAT),
    ("--display ssd1362 --i2c-port 4 --width 256", GRAY)], ids=str)
def test_luma_makes_the_device_from_a_command_line(python, arguments, panel):
    python.run(f"""
        from tinyoled.luma import cmdline, error
        device = cmdline.create_device(cmdline.create_parser("").parse_args({arguments.split()}))
        device.display(Image.new(device.mode, device.size, "white"))""")
    assert all(Module(python.guest, panel).glass())


def test_names_that_are_not_ours_stay_lumas(python):
    python.run("""
        from tinyoled.luma import i2c, noop, pcf8574, ssd1306, ws0010
        import luma.oled.device
        assert ws0010 is luma.oled.device.ws0010 and ssd1306 is not luma.oled.device.ssd1306""")
    assert "ImportError" in python.error("from tinyoled.luma import ssd1")


def test_the_gray_chips_keep_their_own_ways(python):
    module, name = Module(python.guest, GRAY), Module(python.guest, GRAY).device
    python.run(f"""
        from tinyoled.luma import ssd1322_nhd, ssd1327
        device = ssd1322_nhd(width=256, panel={name!r})
        device.command(0xc1, 0xa4)""")
    assert python.value("device.size") == (128, 64)
    assert module.state()["contrast"] == 0xa4
    python.run(f"device = ssd1327(panel={name!r}); device.command(0xa7)")
    assert all(module.glass())
    python.run("device.command(0xa4)")
    assert not any(module.glass())


def test_luma_says_what_it_cannot_do(python):
    python.run("from tinyoled.luma import ssd1306")
    assert "DeviceNotFoundError: it is unclear which of" in python.error("ssd1306()")
    assert "ignores the command 0xd5" in python.run(
        "ssd1306(panel='plain').command(0xd5, 0xae)")
    assert Module(python.guest, PLAIN).state()["lit"]


@pytest.mark.parametrize("panel, call", [
    (SHORT, "adafruit_ssd1306.SSD1306_I2C(128, 32, untouchable, addr=0x3d, reset=untouchable)"),
    (SHORT, "adafruit_ssd1305.SSD1305_I2C(128, 32, untouchable, addr=0x3d, col=0)"),
    (HAT, "adafruit_ssd1306.SSD1306_SPI(128, 64, *[untouchable] * 4, baudrate=1)"),
    (HAT, "adafruit_ssd1305.SSD1305_SPI(128, 64)")], ids=range(4))
def test_an_adafruit_program(python, panel, call):
    module, size = Module(python.guest, panel), (panel.glass.width, panel.glass.height)
    image = speckles(size).convert("L")

    def shows(program, expected):
        python.run(program)
        assert_same(module.glass(), expected.point(bool).tobytes(), panel.glass, program)

    python.give("image", speckles(size))
    shows("from tinyoled import adafruit_ssd1305, adafruit_ssd1306\n"
          f"untouchable = object(); oled = {call}", Image.new("L", size))
    shows("oled.fill(1)", Image.new("L", size))
    shows("oled.show()", Image.new("L", size, 255))
    shows("oled.image(image); oled.show()", image)
    assert python.value("[oled.pixel(x, 9) for x in range(128)]") == \
        [image.getpixel((x, 9)) // 255 for x in range(128)]
    shows("oled.invert(True)", ImageChops.invert(image))
    shows("oled.invert(False); oled.rotate(False)", image.rotate(180))
    shows("oled.rotate(True); oled.poweroff()", Image.new("L", size))
    shows("assert not oled.power; oled.poweron(); oled.write_cmd(0x81); oled.write_cmd(9)", image)
    assert module.state()["contrast"] == 9
    python.run("oled.contrast(77)")
    assert module.state()["contrast"] == 77

    shows("oled.rotation = 1; oled.image(image.rotate(90, expand=True)); oled.show()", image)
    corner = Image.new("L", size)
    corner.putpixel((125, 1), 255)
    shows("oled.fill(0); oled.pixel(1, 2, 1); oled.pixel(-1, 0, 1); oled.show()", corner)
    assert "as large as the display" in python.error("oled.image(image)")
    assert "adafruit-circuitpython-framebuf" in python.error("oled.text('a', 0, 0, 1)")


def test_commands_that_an_adafruit_program_sends_byte_by_byte(python):
    module, image = Module(python.guest, PLAIN), speckles((128, 64))
    python.give("image", image)
    said = python.run("""
        from tinyoled import adafruit_ssd1306
        oled = adafruit_ssd1306.SSD1306_I2C(128, 64, panel="plain")
        oled.image(image)
        oled.show()
        for byte in (adafruit_ssd1306.SET_DISP_START_LINE | 5, 0xd9, 0xae, 0x21, 0, 0x7f):
            oled.write_cmd(byte)""")
    assert said.count("ignores the command") == 2
    shows_now(module, ImageChops.offset(image, 0, -5))
    python.run("oled.init_display(); oled.image(image); oled.show()")
    shows_now(module, image)


def test_adafruit_finds_the_panel_on_the_bus_that_it_is_given(python):
    python.run("""
        from types import SimpleNamespace as Holder
        from tinyoled.adafruit_ssd1306 import SSD1306_I2C
        with open("/dev/i2c-3", "rb") as node:
            oled = SSD1306_I2C(64, 48, Holder(_i2c=Holder(_i2c_bus=Holder(_device=node))))
        oled.fill(1)
        oled.show()""")
    assert all(Module(python.guest, SIDEWAYS).glass())
    assert "ValueError: it is unclear which of" in python.error("SSD1306_I2C(64, 48, object())")


def test_a_program_for_32_rows_fills_64(python):
    image = speckles((128, 32))
    python.give("image", image)
    python.run("""
        from tinyoled.adafruit_ssd1306 import SSD1306_I2C
        oled = SSD1306_I2C(128, 32, None, panel="plain")
        oled.image(image)
        oled.show()""")
    shows_now(Module(python.guest, PLAIN), image.resize((128, 64)))
