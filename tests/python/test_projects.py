# SPDX-License-Identifier: GPL-2.0-only
"""The manual's four projects. Their pictures are taken afresh into build/projects."""

import re

import pytest
from PIL import Image, ImageDraw

from lib import manual
from lib.boards import assert_clean
from lib.clients import as_picture, assert_shows
from lib.pi_board import Wired, lit_pi
from rig.cache import TOP, packages, run
from rig.picture import photograph
from tinyoled.draw import lettering, text

SIZE = (128, 64)
# The guest has no Samba, MPD, cron, grep or running systemd.
STAND_INS = {
    "sudo": 'exec "$@"',
    "smbstatus": "printf 'PID User\\n812 ann\\n950 bob\\n977 cy\\n'",
    "rsync": "true",
    "grep": 'exec busybox grep "$@"',
    "mpc": "[ $1 = status ] && echo ' 40%' || printf 'Jóga\\nBjörk\\n'",
    "systemctl": "[ $1 = enable ] || { . /tmp/etc/default/$2; tinyoled dashboard $GAUGES & }"}
# Runs the menu on gpiozero's mock pins, and presses each button that is named on a FIFO.
WITH_MOCK_PINS = """
import gpiozero.pins.mock, signal
pins = gpiozero.Device.pin_factory = gpiozero.pins.mock.MockFactory()
def press_buttons():
    while True:
        pin = pins.pin(int(open("/tmp/buttons").read()))
        pin.drive_low()
        pin.drive_high()
signal.pause = press_buttons
"""

pytestmark = pytest.mark.usefixtures("fonts")


@pytest.fixture(scope="module")
def board():
    with lit_pi([Wired("ssd1306-128x64", "i2c1", 0x3c)], ["dtoverlay=tinyoled-i2c"]) as modules:
        module, = modules.values()
        for name, body in STAND_INS.items():
            module.guest.write(f"/usr/local/bin/{name}", f"#!/bin/sh\n{body}\n".encode())
        module.guest.run("chmod +x /usr/local/bin/*; mkdir -p /tmp/etc/cron.d /tmp/etc/default;"
                         "hostname nas")
        yield module


@pytest.fixture
def module(board, last_checks):
    last_checks.callback(assert_clean, board)
    yield board
    print(board.guest.run("cat /tmp/said; killall -q -KILL project tinyoled python3; sleep 1"))


def code_with(fragment):
    return manual.block_with(fragment, manual.PROJECTS)[1]


def start(module, interpreter, code, ending="&"):
    module.guest.write("/tmp/project", f"#!{interpreter}\n{code}".encode())
    module.guest.run("chmod +x /tmp/project; debian -C /tmp PYTHONPATH=/usr/local/python:/tmp/lib "
                     f"./project >/tmp/said 2>&1 {ending}")


def take_picture(module, name):
    (folder := TOP / "build/projects").mkdir(parents=True, exist_ok=True)
    photograph(module.panel.glass, module.glass(), module.pulse_widths()).save(
        folder / f"{name}.png", optimize=True)


def has(module, words, size):
    glass, mask = as_picture(module.glass(), module.panel.glass), lettering.words(words, size)
    mask = mask.crop(mask.getbbox())
    return any(glass.crop((x, y, x + mask.width, y + mask.height)) == mask
               for x in range(128) for y in range(28, 56))


def test_no_project_is_left_out():
    assert {code for _, code in manual.PROJECTS} == \
        set(map(code_with, ("cron", "mpc ", "gpiozero", "tinyoled.luma", " lend ")))


def test_a_nas_screen(module):
    guest = module.guest
    guest.run("""set -e; debian true; mkdir /tmp/srv; mount -t tmpfs -o size=1m srv /debian/tmp/srv
        head -c 670000 /dev/zero >/debian/tmp/srv/data
        ip link set lo up; ip route add default dev lo""")
    start(module, "/bin/sh -e", code_with("cron").replace("/etc/", "/tmp/etc/").replace(
        "disk=/srv", "disk=/tmp/srv"), ending="")
    count, backup, night, morning = re.findall(r" root (.*)", guest.run("cat /tmp/etc/cron.d/*"))
    guest.run("debian sh", count.encode())
    guest.sleep(6)
    assert has(module, "USERS", 8) and has(module, "3", 12) and has(module, "64%", 12)
    take_picture(module, "nas")

    guest.run("cat >/tmp/job; debian sh /tmp/job >/dev/null 2>&1 &", backup.encode())
    assert_shows(module, text.Typesetter("Backup done", SIZE).picture())
    guest.sleep(31)
    guest.run("debian sh", night.encode())
    guest.sleep(6)
    assert not module.state()["lit"]
    guest.run("debian sh", morning.encode())
    assert has(module, "USERS", 8)


def test_now_playing(module):
    start(module, "/bin/sh -e", code_with("mpc "))
    style = text.Style(marquee=True, bar=40)
    assert_shows(module, text.Typesetter("Jóga\nBjörk", SIZE, 1, style).picture())
    take_picture(module, "playing")


def test_a_menu(module):
    def selected():
        return [row for row in range(3) if module.glass()[128 * (20 * row + 10) + 127]]

    guest = module.guest
    guest.run("mkfifo /tmp/buttons; mkdir /tmp/lib; tar -x -C /tmp/lib",
              run("tar", "-c", "-C", packages("gpiozero") / "usr/lib/python3/dist-packages", "."))
    start(module, "/usr/bin/python3", WITH_MOCK_PINS + code_with("gpiozero"))
    assert guest.wait_until(lambda: selected() == [0])
    guest.write("/tmp/buttons", b"19")
    assert guest.wait_until(lambda: selected() == [1])
    module.wait_until_still()
    take_picture(module, "menu")
    guest.write("/tmp/buttons", b"13")
    assert guest.wait_until(lambda: module.state()["contrast"] == 10)


def test_moving_a_program_over(module):
    circle, code = Image.new("1", SIZE), code_with("tinyoled.luma")
    ImageDraw.Draw(circle).ellipse((32, 0, 95, 63), outline=255)
    start(module, "/usr/bin/python3", code, ending="")
    assert_shows(module, circle)
    take_picture(module, "moved")
    assert_clean(module)

    module.guest.run("debian tinyoled text Before")
    original = re.sub(r"from tinyoled.*|# (?=from)", "", code) + "import time; time.sleep(3)"
    module.guest.write("/tmp/original.py", original.encode())
    start(module, "/bin/sh -e", code_with(" lend "))
    assert_shows(module, circle)
    module.violations()  # luma.oled's own
    assert_shows(module, text.Typesetter("Before", SIZE).picture())
