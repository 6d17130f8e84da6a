# SPDX-License-Identifier: GPL-2.0-only
"""What `tinyoled enable` refuses, and accepts, beside the other lines of config.txt."""

import re

import pytest

from rig.cache import run
from tinyoled.cli.main import main
from tinyoled.pi import stock


@pytest.mark.parametrize("there, words, cause", [
    ("ssd1306,inverted", "zjy040 i2c addr=0x78", "1-003c is taken by dtoverlay=ssd1306 (line 1"),
    ("ssd1306-spi", "zjy040 spi", "spi0.0 is taken by dtoverlay=ssd1306-spi"),
    ("sh1106-spi", "zjy040 spi", "spi0.0 is taken"),
    ("ssd1327-spi", "zjy040 spi spi0-1", "GPIO 24 cannot be dc_pin"),
    ("fbtft,sh1106\ndtparam=spi0-1", "zjy040 spi spi0-1", "spi0.1 is taken"),
    ("a\n[pi4]\ndtoverlay=ssd1306\n[all]", "zjy040 i2c", "under [pi4]"),
    ("a\n[pi4]\ndtoverlay=tinyoled-i2c,zjy040", "zjy040 i2c", "under [pi4]"),
    ("gpio-ir,gpio_pin=25", "zjy040 spi", "gpio_pin of dtoverlay=gpio-ir"),
    ("tinyoled-i2c", "zjy040 i2c", "ssd1306-128x64 (line 1"),
    ("tinyoled-i2c,label=a", "zjy040 spi label=a", "label a is taken"),
    ("tinyoled-spi", "zjy040 spi spi0-1 dc_pin=22", "GPIO 25 cannot be reset_pin"),
    ("tinyoled-spi", "zjy040 i2c reset_pin=10", "MOSI of spi0"),
    ("tinyoled-spi", "zjy040 i2c i2c4", "GPIO 8 cannot be SDA of i2c4"),
    ("tinyoled-i2c,reset_pin=8", "zjy040 spi", "GPIO 8 cannot be CE0 of spi0"),
    ("a", "zjy040 spi vcc_pin=24", "because it is dc_pin"),
    ("mcp2515-can0", "zjy040 spi spi0-1 dc_pin=9 no_reset", "cannot do without its MISO"),
    ("i2c3,pins_4_5", "zjy040 i2c i2c3 reset_pin=4", "SDA of i2c3"),
    ("spi1-1cs", "zjy040 spi spi1-1", "dtoverlay=spi1-2cs"),
    ("tinyoled-spi", "zjy040 spi spi0-1 no_dc", "share it with reset_pin=25"),
    ("tinyoled-spi", "zjy040 spi spi0-1 dc_pin=25 reset_pin=25", "GPIO 25 cannot be dc_pin"),
    ("ssd1306-spi", "zjy040 i2c reset_pin=25", "reset_pin of dtoverlay=ssd1306-spi"),
    ("tinyoled-parallel", "sh1106-128x64 parallel", "oled-dc24 is taken"),
    ("tinyoled-parallel", "sh1106-128x64 parallel dc_pin=7", "GPIO 12 cannot be d0_pin"),
    ("tinyoled-parallel", "zjy040 i2c i2c5", "d0_pin of ssd1306-128x64"),
    ("tinyoled-parallel,6800", "zjy040 i2c reset_pin=6", "e_pin of ssd1306-128x64"),
    ("tinyoled-parallel", "zjy040 i2c label=oled-dc24", "label oled-dc24 is taken"),
    ("tinyoled-i2c,label=oled-dc24", "sh1106-128x64 parallel", "is the label of"),
    ("tinyoled-i2c", "sh1106-128x64 parallel d7_pin=2", "SDA of i2c1"),
    ("w1-gpio,gpiopin=4", "sh1106-128x64 parallel", "or give no_cs"),
    ("a", "sh1106-128x64 parallel d3_pin=5", "GPIO 5 cannot be wr_pin, because it is d3_pin"),
    ("tinyoled-spi", "zjy040 spi spi0-1 reset_pin=25", "share it with dc_pin=24"),
    ("spi1-1cs\ndtoverlay=tinyoled-spi", "zjy040 spi spi1-0 dc_pin=24 no_reset", "GPIO 24 cannot"),
    ("ssd1306,address=0x3d", "zjy040 i2c addr=0x3d", "1-003d is taken by dtoverlay=ssd1306"),
    ("i2c-gpio,bus=3,i2c_gpio_sda=23,i2c_gpio_scl=24", "zjy040 spi",
     "GPIO 24 cannot be dc_pin, because it is i2c_gpio_scl of dtoverlay=i2c-gpio"),
    ("mcp2515-can0,oscillator=16000000,interrupt=25", "zjy040 spi spi0-1",
     "GPIO 25 cannot be reset_pin, because it is interrupt of dtoverlay=mcp2515-can0"),
    ("mcp2515-can1", "zjy040 spi spi0-1 no_reset", "spi0.1 is taken by dtoverlay=mcp2515-can1"),
    ("mcp2515,spi0-1", "zjy040 spi spi0-1 no_reset", "spi0.1 is taken"),
    ("ads7846,cs=0,penirq=17", "zjy040 spi", "spi0.0 is taken"),
    ("spi-rtc,ds3232,spi0_1", "zjy040 spi spi0-1", "spi0.1 is taken"),
    ("spi0-1cs", "zjy040 spi spi0-1", "make that line dtoverlay=spi0-2cs"),
    ("a", "zjy040 spi reset_pin=7", "free it with the line dtoverlay=spi0-1cs"),
    ("spi0-2cs,cs1_pin=25", "zjy040 spi", "GPIO 25 cannot be reset_pin, because it is CE1"),
    ("gpio-shutdown", "zjy040 i2c", "GPIO 3 cannot be SCL of i2c1, because it is gpio_pin of"),
    ("gpio-shutdown", "zjy040 i2c", "give that one another gpio_pin="),
    ("w1-gpio", "adafruit-2.23-bonnet", "GPIO 4 cannot be reset_pin, because it is gpiopin of"),
    ("w1-gpio\ndtparam=gpiopin=0x18", "zjy040 spi", "GPIO 24 cannot be dc_pin"),
    ("gpio-fan,gpiopin=030", "zjy040 spi", "GPIO 24 cannot be dc_pin"),
    ("rotary-encoder,rotary0_pin_b=25", "zjy040 spi", "rotary0_pin_b of dtoverlay=rotary-encoder"),
    ("hifiberry-dacplus", "zjy040 spi reset_pin=18", "CLK of i2s, for dtoverlay=hifiberry-dacplus"),
    ("iqaudio-dacplus,unmute_amp", "zjy040 spi dc_pin=22", "used by dtoverlay=iqaudio-dacplus"),
    ("uart3,ctsrts", "zjy040 i2c reset_pin=6", "used by dtoverlay=uart3"),
    ("a\n[pi5]\ndtoverlay=uart3\n[all]", "zjy040 spi", "GPIO 9 cannot be MISO"),
    ("unheard-of,wake_pin=25", "zjy040 spi", "wake_pin of dtoverlay=unheard-of"),
    ("\ndtparam=act_led_gpio=25", "zjy040 spi", "act_led_gpio of dtparam=act_led_gpio=25"),
    ("\ndtparam=spi=on", "zjy040 i2c reset_pin=8", "CE0 of spi0, for dtparam=spi=on"),
    ("\nenable_uart=1", "zjy040 i2c reset_pin=14", "TXD of uart"),
    ("ssd1306\ndtoverlay=i2c-mux,pca9548", "zjy040 i2c channel=1", "taken by dtoverlay=ssd1306"),
])
def test_clashes_are_refused(config, there, words, cause):
    config.holds(f"dtoverlay={there}\n".encode())
    assert cause in config.refuses(f"enable {words}")
    assert cause in config.refuses(f"enable {words} --check")


@pytest.mark.parametrize("there, words", [
    ("ssd1306", "zjy040 i2c addr=0x3d"),
    ("ssd1306", "zjy040 i2c i2c0"),
    ("ssd1306-spi,dc_pin=5,reset_pin=6", "zjy040 spi spi0-1"),
    ("tinyoled-spi", "zjy040 spi spi0-1 dc_pin=22 no_reset"),
    ("tinyoled-spi,no_reset", "zjy040 i2c reset_pin=25"),
    ("spi0-1cs,no_miso", "zjy040 spi dc_pin=9 reset_pin=7"),
    ("spi1-2cs", "zjy040 spi spi1-1 dc_pin=16"),
    ("tinyoled-spi", "zjy040 spi spi0-1 no_dc reset_pin=25"),
    ("tinyoled-spi,no_dc,no_reset", "sh1106-128x64 parallel 8080"),
    ("tinyoled-parallel,no_rd,no_cs", "zjy040 i2c reset_pin=4 vcc_pin=6"),
    ("tinyoled-i2c,reset_pin=5", "sh1106-128x64 parallel 6800 no_rw"),
    ("tinyoled-spi", "zjy040 spi spi0-1 dc_pin=24 reset_pin=25"),
    ("ssd1306,address=0x3d", "zjy040 i2c"),
    ("gpio-shutdown,gpio_pin=17", "zjy040 i2c"),
    ("gpio-shutdown\ndtparam=gpio_pin=17", "zjy040 i2c"),
    ("w1-gpio,gpiopin=17", "zjy040 i2c reset_pin=4"),
    ("mcp2515-can0,interrupt=12", "zjy040 spi spi0-1"),
    ("mcp2515,spi0-1,interrupt=12", "zjy040 spi"),
    ("mcp23017,noints", "zjy040 i2c reset_pin=4"),
    ("hifiberry-dacplus\ndtoverlay=i2c-rtc,ds3231", "zjy040 i2c"),
    ("hifiberry-dacplus\ndtoverlay=gpio-ir,gpio_pin=4", "zjy040 spi dc_pin=27 reset_pin=24"),
    ("iqaudio-dacplus", "zjy040 spi dc_pin=22"),
    ("sc16is752-spi1,int_pin=5", "zjy040 spi dc_pin=16 reset_pin=17"),
    ("uart3", "zjy040 i2c reset_pin=6"),
    ("\ndtparam=spi=on\ndtparam=spi=off", "zjy040 i2c reset_pin=8"),
    ("a\n[none]\ndtoverlay=gpio-shutdown\n[all]", "zjy040 i2c"),
    ("spi4-1cs", "zjy040 spi spi4-0"),
])
def test_neighbours_are_accepted(config, there, words):
    model, _, *parameters = words.split()
    assert config.holds(f"dtoverlay={there}\n".encode()).adds(words) == [model, *parameters]


@pytest.mark.parametrize("pins", ["dc_pin=9", "reset_pin=9"])
def test_a_wire_on_miso_frees_it(config, pins):
    assert {pins, "no_miso"} < set(config.adds(f"zjy040 spi {pins}"))


def test_every_word_of_the_table_means_something():
    kinds = r"i2s|i2c\d|spi\d(-\d)?|0x3[cd]|\d+(-\d+)?|[\w|-]+=\d*"
    for pattern, words in stock.rows():
        assert words and stock.row_of(pattern.replace("*", "x").replace("?", "x")) == words
        for word in words:
            assert re.fullmatch(rf"({kinds})([?!][\w|-]+)?", word), pattern


MY_LCD = b"""/dts-v1/; /plugin/;
/ {
    fragment@0 { target = <&spi0>; __overlay__ {
        lcd: lcd@1 { compatible = "a,b"; reg = <1>; reset-gpios = <&gpio 25 1>;
                     interrupt-parent = <&gpio>; interrupts = <17 2>; };
        off@0 { compatible = "a,b"; reg = <0>; status = "disabled"; gpios = <&gpio 5 0>; }; }; };
    fragment@1 { target = <&gpio>; __overlay__ { led { brcm,pins = <12 13>; }; }; };
    fragment@2 { target = <&i2c_arm>; __overlay__ { touch@3d { reg = <0x3d>; }; }; };
    fragment@3 { target = <&gpio>; __dormant__ { led { brcm,pins = <6>; }; }; };
    fragment@4 { target = <&i2c2>; __overlay__ { status = "okay"; }; };
    __overrides__ { rst = <&lcd>, "reset-gpios:4"; };
};"""


@pytest.mark.parametrize("line, words, cause", [
    ("dtoverlay=my-lcd", "spi", "GPIO 25 cannot be reset_pin, because it is used by dtoverlay=my"),
    ("dtoverlay=my-lcd", "spi spi0-1 no_reset", "spi0.1 is taken by dtoverlay=my-lcd"),
    ("dtoverlay=my-lcd", "i2c addr=0x3d", "1-003d is taken"),
    ("dtoverlay=my-lcd", "i2c reset_pin=17", "GPIO 17"),
    ("dtoverlay=my-lcd", "i2c reset_pin=13", "GPIO 13"),
    ("dtoverlay=my-lcd", "spi dc_pin=5 reset_pin=6", None),
    ("dtoverlay=my-lcd,rst=22", "spi", None), ("dtoverlay=my-lcd,rst=24", "spi", "GPIO 24"),
    ("dtoverlay=missing", "spi", None), ("dtoverlay=damaged", "spi", None),
    ("gpio=25=op,dh", "spi", "used by gpio=25=op,dh"), ("gpio=4,20-24=ip", "spi", "GPIO 24"),
    ("gpio=25=op\ngpio=4=op", "spi", "GPIO 25"), ("gpio=0-21=a2", "i2c", "GPIO 2 "),
    ("gpio=25=pu", "spi", None), ("gpio=2,3=a0,pu", "i2c", None)])
def test_overlays_that_the_table_lacks_and_gpio_lines(config, line, words, cause):
    (folder := config.path.with_name("overlays")).mkdir()
    (folder / "my-lcd.dtbo").write_bytes(run("dtc", "-q", "-@", "-O", "dtb", stdin=MY_LCD))
    (folder / "damaged.dtbo").write_bytes((folder / "my-lcd.dtbo").read_bytes()[:99])
    config.holds(f"{line}\n".encode())
    status = main(["enable", "zjy040", *words.split(), "--config", str(config.path)])
    said = config.capsys.readouterr().err
    assert status == bool(cause)
    assert cause in said if cause else ("cannot read" in said) == ("damaged" in line)
