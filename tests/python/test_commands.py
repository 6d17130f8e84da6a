# SPDX-License-Identifier: GPL-2.0-only
"""The commands that draw, beside a live console, and who may run them."""

import re

import pytest
from PIL import Image

from lib.boards import assert_clean
from lib.clients import assert_shows, noise
from lib.guest_python import USER, VIDEO, Python, encoded, settle, start_udev
from rig import kernel
from rig.board import SimPanel
from rig.cache import TOP
from rig.guest import boot
from rig.module import Module
from tinyoled.cli import dashboard
from tinyoled.draw import lettering, text
from tinyoled.sharing.attributes import ATTRIBUTES

PANEL = SimPanel("ssd1306-128x64", "i2c", hz=100_000)
SIZE = (128, 64)
NOBODY = 65534

pytestmark = pytest.mark.usefixtures("fonts")


@pytest.fixture(scope="module")
def python():
    with boot(kernel.stock(), [PANEL], cmdline="") as guest:
        guest.run("coldplug")
        start_udev(guest)
        yield Python(guest)


@pytest.fixture(autouse=True)
def no_rule_is_broken(python, last_checks):
    last_checks.callback(assert_clean, Module(python.guest, PANEL))


@pytest.fixture
def module(python):
    return Module(python.guest, PANEL)


def pictures_in(module, seconds, pause=0.07):
    return [module.guest.sleep(pause) or module.glass() for _ in range(round(seconds / pause))]


def words(given, keep_end=False):
    return text.Typesetter(given, SIZE).picture(keep_end)


def test_no_console_draws_over_them_until_it_is_asked_back(python, module):
    guest = module.guest
    guest.write("/dev/tty1", b"login: ")
    guest.sleep(1)
    console = set(pictures_in(module, 1))
    assert len(console) > 1, "its cursor should blink"

    assert python.command("text", "Safe", "to", "unplug") == (0, "")
    shown = module.glass()
    assert_shows(module, words("Safe to unplug"))
    guest.write("/dev/tty1", b"\0337" + b"\n" * 3 + b"more\033[2K\0338")
    assert set(pictures_in(module, 1)) == {shown}
    assert "brings the console back" in python.command("status")[1]

    guest.run("debian tinyoled console on")
    assert set(pictures_in(module, 1)) >= {max(console, key=sum), min(console, key=sum)}
    assert python.command("clear") == (0, "")
    assert set(pictures_in(module, 1)) == {bytes(len(shown))}


def test_a_picture_outlasts_the_consoles_leaving(python, module):
    image = noise(PANEL.glass, 1).point(lambda gray: 255 * (gray > 127))
    module.guest.run("cat >/tmp/a.png; chmod a+r /tmp/a.png", encoded(image, "PNG"))
    assert python.command("show", "/tmp/a.png") == (0, "")
    module.guest.run("debian tinyoled console off")
    module.wait_until_still()
    assert_shows(module, image)


def test_the_pattern_wakes_a_panel_that_a_program_left_asleep(python, module):
    python.run("import tinyoled; tinyoled.Panel().sleep()")
    assert not module.state()["lit"] and python.command("test")[0] == 0
    assert module.state()["lit"]


def test_brightness(python, module):
    assert python.command("brightness", "12") == (0, "")
    assert python.command("brightness") == (0, "12") and module.state()["contrast"] == 12
    status, said = python.command("brightness", "256")
    assert status == 1 and "0 to 255" in said


def test_video_may_change_the_settings_and_nothing_else(python, module):
    python.run(f"open('{module.sysfs}/off_sec', 'w').write('0')")
    writable = module.guest.run(f"cd {module.sysfs}; find . -type f -perm +022 -group {VIDEO}")
    assert {path.split("/")[-1] for path in writable.split()} == \
        set(ATTRIBUTES) - {"gray_table", "relight"}
    assert module.guest.run(f"find {module.sysfs}/ -type f -perm +002") == ""


def test_every_attribute_of_the_driver_is_given():
    source = (TOP / "drivers/tinyoled/drm/sysfs.c").read_text()
    assert set(re.findall(r"^static (?:TINYOLED_ATTR|DEVICE_ATTR_RW)\((\w+)", source, re.M)) == \
        set(ATTRIBUTES) - {"brightness", "bl_power"}


def test_nobody_else_may(module):
    stranger = Python(module.guest, NOBODY, NOBODY)
    for command in (("clear",), ("text", "a"), ("brightness", "1"), ("screenshot",), ("off",)):
        status, said = stranger.command(*command)
        assert status == 1 and "Permission denied" in said and "group video" in said
    for name in ("invert", "hide_console", f"backlight/{module.device}/brightness"):
        assert "PermissionError" in stranger.error(f"open('{module.sysfs}/{name}', 'w')")


def in_the_background(guest, command, redirection=""):
    """As the user. Returns its process."""
    as_user = (f"import os, sys; os.setgid({VIDEO}); os.setuid({USER}); "
               "os.execvp(sys.argv[1], sys.argv[1:])")
    return int(guest.run(f"debian python3 -c '{as_user}' tinyoled {command} {redirection} "
                         ">/tmp/said 2>&1 & echo $!"))


def test_lines_from_a_pipe_are_shown_as_they_come(module):
    guest = module.guest
    guest.run("mkfifo /tmp/lines")
    pid = in_the_background(guest, "text", "<>/tmp/lines")
    for data, screen in ((b"one\n", "one"), ("två\n".encode(), "one\ntvå"), (b"\f3\n", "3")):
        guest.write("/tmp/lines", data)
        assert_shows(module, words(screen))
    guest.run(f"kill {pid}")


def test_an_animation_is_played_at_its_pace(module):
    first, *rest = frames = [Image.new("L", SIZE) for _ in range(3)]
    for number, frame in enumerate(frames):
        frame.paste(255, (0, 0, number + 1, 1))
    module.guest.write("/tmp/a.gif", encoded(first, "GIF", save_all=True, append_images=rest,
                                             duration=[200, 400, 600], loop=0))
    pid = in_the_background(module.guest, "show -", "</tmp/a.gif")
    assert_shows(module, frames[2])
    lit = [sum(glass) for glass in pictures_in(module, 2.4, 0.02)]
    module.guest.run(f"kill {pid}")
    assert [lit.count(count) for count in (1, 2, 3)] == pytest.approx([20, 40, 60], abs=4)


def test_the_dashboard_follows_its_panel_and_costs_little(python, module):
    guest = module.guest

    def shows_it():
        """Its first line, wherever it has crept to."""
        image = Image.frombytes("L", SIZE, module.glass()).point(lambda level: 255 * level)
        left, top, *_ = image.getbbox() or (0, 0)
        return image.crop((left, top, left + name.width, top + name.height)) == name

    name = lettering.words("boiler", 16)
    guest.run(f"hostname boiler.example; echo {module.device} >{module.driver}/unbind")
    pid = in_the_background(guest, "dashboard")
    assert guest.wait_until(lambda: b"Waiting for the panel" in guest.read("/tmp/said"))
    for _ in range(2):
        guest.run(f"echo {module.device} >{module.driver}/bind")
        settle(guest)
        assert guest.wait_until(shows_it)
        guest.sleep(2 * dashboard.PERIOD_S)
        assert guest.read(f"{module.sysfs}/hide_console") == b"1\n"
        guest.run(f"echo {module.device} >{module.driver}/unbind")
    guest.run(f"echo {module.device} >{module.driver}/bind")
    assert guest.wait_until(shows_it)

    # The guest's clock counts instructions, at 500 million a second.
    def busy_ns():
        return int(guest.read(f"/proc/{pid}/schedstat").split()[0]), module.counters()["wire_ns"]

    before, seconds = busy_ns(), 2 * dashboard.SHIFT_S
    guest.sleep(seconds)
    shares = [(after - start) / 1e9 / seconds for start, after in zip(before, busy_ns())]
    print(f"{shares[0]:.2%} of a core, {shares[1]:.2%} of the bus")
    assert all(0 < share < 0.01 for share in shares) and shows_it()

    guest.run(f"kill {pid}")
    assert_shows(module, Image.new("L", SIZE))
