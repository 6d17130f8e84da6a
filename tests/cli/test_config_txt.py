# SPDX-License-Identifier: GPL-2.0-only
"""`tinyoled enable` and `disable`, on files of the host."""

import errno
import os
import random
import subprocess

import pytest

from lib.config_file import OURS, USUAL
from rig.cache import TOP
from lib.settings_page import PROPERTIES, word
from tinyoled.cli.main import main
from tinyoled.pi import boot_file
from tinyoled.pi.config_txt import Config

COMMAND = TOP / "scripts/tinyoled"
OUR_ALL = b"# tinyoled added the next line\n[all]\n"
LONG = ("qg-2864kswlg01 spi spi0-1 dc_pin=22 reset_pin=23 vcc_pin=27 speed=4000000 "
        f"label={'x' * 32} no_scroll primary")


def crlf(data):
    return data.replace(b"\n", b"\r\n")


FILES = {
    "usual": (USUAL, USUAL + OURS),
    "empty": (b"", OURS),
    "crlf": (crlf(USUAL), crlf(USUAL + OURS)),
    "mixed ends": (b"a=1\r\nb=2\n", b"a=1\r\nb=2\n" + OURS),
    "bom": (b"\xef\xbb\xbf[pi4]\n", b"\xef\xbb\xbf[pi4]\n" + OUR_ALL + OURS),
    "only a bom": (b"\xef\xbb\xbf", b"\xef\xbb\xbf" + OURS),
    "no last newline": (b"a=1", b"a=1\n" + OURS[:-1]),
    "crlf, no last newline": (b"a=1\r\n# b", b"a=1\r\n# b\r\n" + crlf(OURS[:-1])),
    "odd bytes": (b"# \xff\x85\x0c\xe9\r [pi4]\n", b"# \xff\x85\x0c\xe9\r [pi4]\n" + OURS),
    "filter": (b"[pi4]\na=1\n", b"[pi4]\na=1\n" + OUR_ALL + OURS),
    "none": (b"[none]\ndtoverlay=ssd1306\n", b"[none]\ndtoverlay=ssd1306\n" + OUR_ALL + OURS),
    "commented": (b"#dtoverlay=ssd1306\n# " + OURS, b"#dtoverlay=ssd1306\n# " + OURS + OURS),
    "missing include": (b"include gone.txt\n", b"include gone.txt\n" + OURS),
    "includes itself": (b"include config.txt\n", b"include config.txt\n" + OURS),
}


@pytest.mark.parametrize("before, after", FILES.values(), ids=FILES)
def test_enable_once_twice_and_disable(config, before, after):
    config.holds(before)
    assert config.run("enable zjy040 i2c") == after
    assert config.run("enable zjy040 i2c") == after
    assert config.backup.read_bytes() == before
    assert config.run("disable") == before
    assert config.folder() == {"config.txt": before}


def test_any_file_comes_back_whatever_the_order(config):
    rng = random.Random(1)
    pieces = [b"", b" ", b"[pi4]", b"[all]", b"[none]", b"dtoverlay=", b"dtoverlay=other,a=1",
              b"dtparam=speed=1", b"dtparam=", b"# \xfe\r", b"a=" + b"1" * 120, b"include x"]
    panels = {"1-003c": "zjy040 i2c", "1-003d": "zjy040 i2c addr=0x3d", "spi0.1": LONG}
    for _ in range(40):
        before = b"".join(rng.choice(pieces) + rng.choice((b"\n", b"\r\n"))
                          for _ in range(rng.randrange(8))) + rng.choice((b"", *pieces))
        config.holds(before)
        for device in rng.sample(list(panels), 3):
            after = config.run(f"enable {panels[device]}")
            assert after.startswith(before) and config.run(f"enable {panels[device]}") == after
        for device in rng.sample(list(panels), 3):
            after = config.run(f"disable {device}")
        assert after == before


def test_long_lines_go_on_as_dtparam(config):
    added = config.run(f"enable {LONG}")[len(USUAL):].decode().splitlines()
    assert added == [
        "dtoverlay=tinyoled-spi,qg-2864kswlg01,spi0-1,dc_pin=22,speed=4000000",
        f"dtparam=reset_pin=23,vcc_pin=27,label={'x' * 32}",
        "dtparam=no_scroll,primary",
        "dtoverlay="]


def test_new_parameters_replace_the_old_in_place(config):
    config.holds(config.run(f"enable {LONG}") + b"a=1\n")
    assert config.run("enable qg-2864kswlg01 spi spi0-1") == \
        USUAL + b"dtoverlay=tinyoled-spi,qg-2864kswlg01,spi0-1\ndtoverlay=\na=1\n"


def test_parameters_that_are_lost_are_named(config, capsys):
    config.run("enable zjy040 i2c rotate=180 invert label=left")
    config.run("enable zjy040 i2c rotate=90 invert label=left dither")
    assert "no longer" not in capsys.readouterr().out
    config.run("enable zjy040 i2c dither rotate=90")
    assert "Removed label=left invert." in capsys.readouterr().out


@pytest.mark.parametrize("which", ["1-003d", "right", "sh1106-128x64"])
def test_one_of_two_panels_is_disabled(config, which):
    assert b",addr=0x3d," in config.run("enable sh1106-128x64 i2c label=right addr=0x7A")
    config.run("enable zjy040 i2c")
    assert config.run("disable", which) == USUAL + OURS


def test_disable_does_not_guess(config):
    config.run("enable zjy040 i2c")
    config.run("enable zjy040 spi")
    assert "1-003c (zjy040), spi0.0 (zjy040)" in config.refuses("disable zjy040")
    assert "no panel is called 'left'" in config.refuses("disable left")
    assert "no panel is called ''" in config.refuses("disable", "")


@pytest.mark.parametrize("words", ["disable", "enable zjy040 i2c --check addr=0x3d"])
def test_nothing_is_written_without_need(config, words):
    config.run(words)
    assert config.folder() == {"config.txt": USUAL}


@pytest.mark.parametrize("before, added, after", [
    (b"[pi4]\n", b"a=1\n", b"[pi4]\n[all]\na=1\n"),
    (b"[pi4]\n", b"# note\n[all]\na=1\n", b"[pi4]\n# note\n[all]\na=1\n"),
    (b"dtoverlay=vc4\n", b"dtparam=audio=on\n", b"dtoverlay=vc4\ndtoverlay=\ndtparam=audio=on\n"),
    (b"dtoverlay=vc4\n", b"dtoverlay=b\ndtparam=c\n", b"dtoverlay=vc4\ndtoverlay=b\ndtparam=c\n"),
    (b"a=1\n", b"dtparam=speed=1\n", b"a=1\ndtparam=speed=1\n"),
])
def test_lines_added_since_keep_their_meaning(config, before, added, after):
    config.holds(config.holds(before).run("enable zjy040 i2c") + added)
    assert config.run("disable") == after


@pytest.mark.parametrize("before, after", [
    (b"\xef\xbb\xbf  dtoverlay=tinyoled-i2c:zjy040  # mine\r\na=1\r\n",
     b"\xef\xbb\xbf# mine\r\na=1\r\n"),
    (b"device_tree_overlay=tinyoled-spi,nonsense\n\ndtparam=dc_pin=x\n", b"\n"),
    (b"dtoverlay=tinyoled-i2c\ndtparam=addr=0x3d,spi=on # \xe9\ndtparam=i2c1=on\n",
     b"dtparam=spi=on # \xe9\ndtparam=i2c1=on\n"),
    (b"[pi4]\ndtoverlay=tinyoled-i2c\n[all]\n", b"[pi4]\n[all]\n"),
    (b"dtoverlay=a\n[none]\ndtoverlay=tinyoled-i2c\n[all]\ndtparam=speed=1\n",
     b"dtoverlay=a\n[none]\n[all]\ndtparam=speed=1\n"),
    (b"dtoverlay=tinyoled-i2c\ndtoverlay=tinyoled-other\ndtparam=speed=1\n",
     b"dtoverlay=tinyoled-other\ndtparam=speed=1\n"),
])
def test_lines_typed_by_hand_are_removed(config, before, after):
    assert config.holds(before).run("disable") == after


def test_a_line_typed_by_hand_is_not_doubled(config):
    config.holds(b"dtoverlay=tinyoled-i2c,zjy040\ndtparam=addr=0x7a\na=1\n")
    assert config.run("enable zjy040 i2c addr=0x3d") == \
        b"dtoverlay=tinyoled-i2c,zjy040,addr=0x3d\na=1\n"


def test_included_files_count(config):
    extra = config.path.with_name("extra.txt")
    config.holds(b"include extra.txt\n")
    extra.write_bytes(b"\ndtoverlay=ssd1306\n[pi5]")
    assert f"line 2 of {extra}" in config.refuses("enable zjy040 i2c")
    assert OUR_ALL in config.run("enable zjy040 spi")

    extra.write_bytes(b"a=1\n" + OURS)
    assert config.run("disable") == b"include extra.txt\n"
    assert extra.read_bytes() == b"a=1\n"


CREATED = b"# tinyoled created this file\n"
VOLUMIO = b"### DO NOT EDIT THIS FILE ###\ninclude volumioconfig.txt\ninclude userconfig.txt\n"


@pytest.mark.parametrize("before", [None, b"# Add your own lines here\n"])
def test_volumio_has_its_own_file_for_the_users_lines(config, before):
    users = config.path.with_name("userconfig.txt")
    if before:
        users.write_bytes(before)
    assert config.holds(VOLUMIO).run("enable zjy040 i2c") == VOLUMIO
    assert users.read_bytes() == (before or CREATED) + OURS
    assert config.run("disable") == VOLUMIO and config.folder().get(users.name) == before


def test_a_line_that_volumio_would_drop_is_moved(config):
    assert config.holds(VOLUMIO + OURS).run("enable zjy040 i2c") == VOLUMIO
    assert config.path.with_name("userconfig.txt").read_bytes() == CREATED + OURS


@pytest.mark.parametrize("theirs, after, cause", [
    (b"[pi4]\n", b"a=1\n", "ends under [pi4]"),
    (b"dtoverlay=gpio-fan\n", b"dtparam=temp=1\n", "it is unclear which overlay"),
])
def test_an_included_file_that_runs_on_is_left_alone(config, theirs, after, cause):
    config.path.with_name("userconfig.txt").write_bytes(theirs)
    assert cause in config.holds(VOLUMIO + after).refuses("enable zjy040 i2c")


@pytest.mark.parametrize("argument, cause", [
    ("addr=3c", "0x3c or 0x3d"), ("addr=0x3e", "0x3c or 0x3d"), ("addr", "0x3c or 0x3d"),
    ("speed=400k", "Hz"), ("speed=400", "Hz"), ("speed=4\u0660\u0660000", "Hz"),
    ("reset_pin=28", "GPIO number"), ("reset_pin=010", "GPIO number"), ("reset_pin=-1", "GPIO"),
    ("label=a\nkernel=x", "letter"), ("label=a\n", "letter"), ("label=a,b", "letter"),
    ("label=../x", "letter"), ("label=$(id)", "letter"), ("label=\udcff", "letter"),
    (f"label={'x' * 33}", "31"), ("label=1-003d", "like a device's"), ("primary=off", "no value"),
    ("dc_pin=24", "no parameter 'dc_pin'"), ("", "no parameter ''"), ("i2c0", "exclude"),
    ("i2c-path=a,b", "path"), ("i2c-path=../a", "path"), ("channel=8", "0 to 7"),
    ("vcc_pin=6", "twice"), ("no_dc", "no parameter"), ("rotate=45", "0, 90, 180 or 270"),
    ("rotate", "0, 90"), ("brightness=256", "0 to 255"), ("threshold=0", "1 to 255"),
    ("fbdev_bpp=24", "16 or 32"), ("off_sec=86401", "seconds"), ("dim_sec=5m", "seconds"),
    ("invert=0", "no value"), ("com_wiring=odd", "sequential"), ("vcomh=0x100", "0xff"),
    ("clock=f0", "0xff"), ("width=0", "pixels"), ("width=129", "up to 128"),
    ("height=65", "up to 64"), ("first_column=1", "takes only 0"), ("row_offset=64", "up to 63"),
    ("pump_voltage=1", "SSD1315 has no use for pump_voltage"), (word("gray_table"), "no use"),
])
def test_bad_parameters_are_refused(config, argument, cause):
    assert cause in config.refuses("enable zjy040 i2c i2c1 vcc_pin=5", argument)


@pytest.mark.parametrize("words, cause", [
    ("spi no_dc dc_pin=5", "exclude"), ("spi threshold=9", "no use"),
    ("spi height=65", "up to 64"), ("spi com_wiring=alternating height=129", "up to 128"),
    ("spi height=15", "from 16"), ("spi com_wiring=alternating-swapped", "the SSD1322 has"),
    ("spi width=254", "multiple of 4"), ("spi first_column=57", "up to 56"),
    ("spi gray_table=0102", "15 rising"), (f"spi gray_table={'07' * 15}", "15 rising"),
    (f"spi gray_table={bytes(range(167, 182)).hex()}", "up to b4"),
    ("parallel 8080 6800", "exclude"), ("parallel cs_pin=7 no_cs", "exclude"),
    ("parallel e_pin=7", "give 6800, or use wr_pin and rd_pin"), ("parallel no_rw", "give 6800"),
    ("parallel 6800 no_rd", "is for the 8080 bus"), ("parallel no_dc", "no parameter"),
    ("parallel speed=100000", "no parameter"), ("parallel d8_pin=7", "no parameter"),
])
def test_bad_parameters_of_a_gray_panel_are_refused(config, words, cause):
    assert cause in config.refuses(f"enable ssd1322-256x64 {words}")


def test_every_pin_and_setting_at_once_fits_the_lines(config):
    unfit = ("threshold", "pump_voltage", "iref", "gpio_pump", "relight", "page_addressing", "bgr")
    words = [*(f"d{bit}_pin={bit + 7}" for bit in range(8)), "6800", "e_pin=20", "no_cs",
             *(word(name) for name in PROPERTIES if name not in unfit)]
    after = config.run("enable ssd1322-256x64 parallel", *words)
    assert max(map(len, after.splitlines())) < 80
    assert config.run("enable ssd1322-256x64 parallel", *reversed(words)) == after

    def by_value(words):
        pairs = (word.partition("=") for word in words)
        return {name: str(int(value, 16)) if value.startswith("0x") else value
                for name, _, value in pairs}

    panel, = Config(config.path).panels()
    assert by_value(panel.setup.words()) == by_value(["ssd1322-256x64", *words])
    assert config.run("disable oled-dc24") == USUAL


def test_bad_panels_are_refused(config):
    assert "use i2c or spi" in config.refuses("enable zjy040 parallel")
    assert "no 3-wire SPI" in config.refuses("enable zjy091-2832 spi no_dc")
    assert "ssd1306-128x64" in config.refuses("enable ssd1306 i2c")
    assert "no i2c interface" in config.refuses("enable ssd1322-256x64 i2c")


@pytest.mark.parametrize("data, cause", [
    (USUAL.decode().encode("utf-16"), "UTF-16"),
    (USUAL.replace(b"\n", b"\r"), "CR alone"),
    (b"#" * (2 << 20), "too large"),
], ids=["utf-16", "cr", "huge"])
def test_files_that_are_no_config_are_refused(config, data, cause):
    assert cause in config.holds(data).refuses("enable zjy040 i2c")


def test_the_real_file_is_found_beside_the_stub(tmp_path, monkeypatch, capsys):
    real, old = tmp_path / "firmware.txt", tmp_path / "config.txt"
    monkeypatch.setattr(boot_file, "PLACES", (real, old))
    enable = ["enable", "zjy040", "i2c"]
    assert (main(enable), main(["disable"])) == (1, 0)

    stub = b"DO NOT EDIT\n\nThe file has moved to /boot/firmware/config.txt\n"
    old.write_bytes(stub)
    assert main(enable) == 1 and "is a stub" in capsys.readouterr().err
    real.write_bytes(USUAL)
    assert main(enable) == 0
    assert (real.read_bytes(), old.read_bytes()) == (USUAL + OURS, stub)

    real.unlink()
    old.write_bytes(USUAL)
    assert main(enable) == 0 and old.read_bytes() == USUAL + OURS


def test_a_link_and_a_mode_are_kept(config):
    target = config.path.rename(config.path.with_name("target"))
    target.chmod(0o640)
    config.path.symlink_to("target")
    config.run("enable zjy040 i2c")
    assert config.path.is_symlink() and target.read_bytes() == USUAL + OURS
    assert target.stat().st_mode & 0o777 == 0o640


def fail_with(number):
    def fail(*args):
        raise OSError(number, os.strerror(number))
    return fail


def test_a_disk_with_no_modes_or_links_and_a_stale_draft(config, monkeypatch):
    for call in ("fchmod", "fchown", "chmod", "chown", "link", "symlink"):
        monkeypatch.setattr(os, call, fail_with(errno.EPERM))
    config.path.with_name("config.txt.tinyoled-new").write_bytes(b"half")
    config.run("enable zjy040 i2c")
    assert config.folder() == {"config.txt": USUAL + OURS, config.backup.name: USUAL}


def test_both_files_are_on_disk_before_either_is_renamed(config, monkeypatch):
    steps = []
    rename = os.replace
    monkeypatch.setattr(os, "fsync", lambda fd: steps.append(
        f"sync {os.path.basename(os.readlink(f'/proc/self/fd/{fd}'))}"))
    monkeypatch.setattr(os, "replace", lambda old, new: (steps.append(new.name), rename(old, new)))
    config.run("enable zjy040 i2c")
    backup, folder = config.backup.name, f"sync {config.path.parent.name}"
    assert steps == [f"sync {backup}.tinyoled-new", "sync config.txt.tinyoled-new",
                     backup, f"sync {backup}", folder, "config.txt", "sync config.txt", folder]


@pytest.mark.parametrize("call", ["fsync", "replace"])
def test_a_failing_disk_loses_nothing(config, monkeypatch, call):
    config.run("enable zjy040 spi")
    monkeypatch.setattr(os, call, fail_with(errno.EIO))
    assert "It is unchanged" in config.refuses("enable zjy040 i2c")


def test_runs_at_once_all_take_effect(config):
    runs = [subprocess.Popen([COMMAND, "enable", "zjy040", "i2c", f"i2c{bus}", f"addr={address}",
                              "--config", config.path], stdout=subprocess.DEVNULL)
            for bus in (0, 1, 3) for address in ("0x3c", "0x3d")]
    assert [run.wait() for run in runs] == [0] * 6
    assert config.path.read_bytes().count(b"tinyoled-i2c") == 6


@pytest.mark.parametrize("words, result", [
    ("rotate=180", "zjy040,addr=0x3d,label=a,dedicated,rotate=180,invert"),
    ("invert=0 label=", "zjy040,addr=0x3d,dedicated"),
    ("primary addr=0x78", "zjy040,addr=0x3c,label=a,primary,invert"),
    ("scroll=0", "zjy040,addr=0x3d,label=a,no_scroll,dedicated,invert")])
def test_set_changes_some_stored_parameters_and_keeps_the_rest(config, words, result):
    form = "[pi4]\ndtoverlay=tinyoled-i2c,{}\n[all]\ndtoverlay=tinyoled-spi\n"
    config.holds(form.format("zjy040,invert,addr=0x3d,label=a,dedicated").encode())
    assert config.run(f"set --save --panel a {words}").decode() == form.format(result)
    assert "Reboot" in config.said()
    assert "give --panel one of" in config.refuses("set --save invert")
    assert "rotate cannot be" in config.refuses("set --save --panel spi0.0 rotate=45")


def test_comments_on_our_lines_are_kept(config):
    config.holds(b"dtoverlay=tinyoled-i2c,zjy040  # front\ndtparam=invert # for the sun\n")
    assert config.run("enable zjy040 i2c dither") == \
        b"dtoverlay=tinyoled-i2c,zjy040,dither  # front\n# for the sun\n"
    assert config.run("disable") == b"# front\n# for the sun\n"


@pytest.mark.parametrize("name", ["usercfg.txt", "config-user.txt"])
def test_disable_leaves_nothing_behind(config, name):
    before = config.holds(f"include {name}\n".encode()).folder()
    config.run("enable zjy040 i2c")
    config.run("enable zjy040 i2c invert")
    assert b"zjy040,invert" in config.folder()[name]
    config.run("disable --panel 1-003c")
    assert config.folder() == before and "tinyoled-i2c,zjy040,invert" in config.said()
