# SPDX-License-Identifier: GPL-2.0-only
"""Who has the panel, and who gets it back."""

import contextlib
import signal

import pytest
from PIL import Image

from lib.boards import assert_clean, assert_no_warning
from lib.clients import assert_shows, on_glass
from lib.guest_python import USER, Python, settle, start_udev
from rig import kernel
from rig.board import SimPanel
from rig.guest import boot
from rig.module import Module

I2C = SimPanel("ssd1306-128x64", "i2c", properties='label = "a";')
SPI = SimPanel("ssd1306-128x64", "spi", properties='label = "b";')
SIZE = (128, 64)
STRIPES = Image.frombytes("1", SIZE, b"\xaa" * 1024)
PRELUDE = """
import os, signal, sys, time, tinyoled, tinyoled.luma
from tinyoled.cli.main import main
import tinyoled.cli.dashboard, tinyoled.cli.lend, tinyoled.cli.text, tinyoled.sharing.screen

def bar(length):
    image = Image.new("1", (128, 64))
    image.paste(1, (0, 0, length, 9))
    return image
"""


def bar(length):
    image = Image.new("1", SIZE)
    image.paste(255, (0, 0, length, 9))
    return image


@pytest.fixture(scope="module")
def pythons():
    with boot(kernel.stock(), [I2C, SPI], cmdline="") as guest:
        guest.run("coldplug")
        start_udev(guest)
        guest.run("modprobe spidev; chmod a+rw /dev/i2c-* /dev/gpiochip*")
        guest.run("debian tinyoled console on a")
        both = Python(guest), Python(guest, 0, 0)
        for python in both:
            python.run(PRELUDE)
        both[1].run(f"os.environ.update(SUDO_UID='{USER}', SUDO_GID='{USER}')\n"
                    "os.environ['SYSTEMD_IGNORE_CHROOT'] = '1'  # or udevadm does nothing")
        yield both


@pytest.fixture
def python(pythons, last_checks):
    python = pythons[0]
    last_checks.callback(assert_no_warning, python.guest)
    python.command("on")
    python.run("for name in 'ab':\n with tinyoled.Panel(name) as panel: panel.show(bar(1))")
    yield python
    for each in pythons:
        each.kill_children()


@pytest.fixture
def root(pythons, python):
    return pythons[1]


@pytest.fixture
def module(python, last_checks):
    module = Module(python.guest, I2C)
    last_checks.callback(assert_clean, module)
    return module


def program(python, length, then="signal.pause()"):
    return python.start(f"panel = tinyoled.Panel('a'); panel.show(bar({length})); {then}")


def shows(module, image):
    return module.state()["lit"] and module.glass() == on_glass(image, module.panel)


def shows_dashboard(module):
    """Nothing else here draws in the lower half."""
    return module.state()["lit"] and any(module.glass()[128 * 32:])


def seconds_until(guest, condition):
    start = guest.uptime()
    assert guest.wait_until(condition)
    return guest.uptime() - start


def start_dashboard(python, module):
    pid = python.start("main(['dashboard', '--panel', 'a'])")
    assert python.guest.wait_until(lambda: shows_dashboard(module))
    return pid


def holder(python, number=0):
    lines = python.command("status")[1].splitlines()
    return [line.split(None, 1)[1] for line in lines if line.startswith("  shows")][number]


def test_the_newer_program_shows_and_the_older_is_back_even_if_idle(python, module):
    guest = python.guest
    older = program(python, 10, "time.sleep(5); panel.show(bar(11)); signal.pause()")
    assert_shows(module, bar(10))
    newer = program(python, 20)
    assert_shows(module, bar(20))
    guest.sleep(6)
    assert shows(module, bar(20)) and f"(process {newer})" in holder(python)
    assert f"(process {newer}) has 0-003c" in python.said_by(older)
    guest.run(f"kill -KILL {newer}")
    assert seconds_until(guest, lambda: shows(module, bar(11))) < 1

    status, said = python.command("text", "--panel=a", "Hi")
    assert status == 0 and f"(process {older})" in said and "--for" in said
    assert seconds_until(guest, lambda: shows(module, bar(11))) < 1


def test_a_covered_program_that_ends_leaves_the_panel_lit(python, module):
    python.start("device = tinyoled.luma.ssd1306(panel='a'); time.sleep(3); device.cleanup()")
    python.guest.sleep(1)
    program(python, 20)
    python.guest.sleep(4)
    assert shows(module, bar(20))


def test_an_idle_program_does_not_fight_one_that_writes_the_framebuffer(python, module):
    program(python, 10)
    assert_shows(module, bar(10))
    python.guest.write(module.fb(), bar(30).convert("RGB").tobytes("raw", "BGRX"))
    python.guest.sleep(2)
    assert shows(module, bar(30))


PANNING = """import fcntl, struct
fb = os.open("/dev/tinyoled/a/fb", os.O_RDWR)
info = list(struct.unpack("40I", fcntl.ioctl(fb, 0x4600, bytes(160))))
info[3], info[5] = 128, 64
for request in (0x4601, 0x4606):
    fcntl.ioctl(fb, request, struct.pack("40I", *info))
os.pwrite(fb, bar(10).convert("RGB").tobytes("raw", "BGRX"), 128 * 64 * 4)"""
MASTER = """from tinyoled.sharing import card
with card.taken(tinyoled.Panel("a").device) as layer:
    layer.show(bar(10).convert("L").tobytes())
    time.sleep(2); os._exit(0)"""
ENDINGS = {
    "exit": ("tinyoled.Panel('a').show(bar(10))", 9, 11.5),
    "killed": ("p = tinyoled.Panel('a'); p.show(bar(10)); time.sleep(12); os.kill(os.getpid(), 9)",
               11.5, 13),
    "asleep": ("p = tinyoled.Panel('a'); p.show(bar(10)); time.sleep(2); p.sleep()", 2, 3.5),
    "black": ("p = tinyoled.Panel('a'); p.show(bar(10)); time.sleep(2); p.clear()", 2, 3),
    "panned": (PANNING, 9, 11.5),
    "master": (MASTER, 1.5, 3),
}


@pytest.mark.parametrize("ending", ENDINGS)
def test_the_dashboard_stands_back_and_returns(python, module, ending):
    code, soonest, latest = ENDINGS[ending]
    start_dashboard(python, module)
    # As logind does, something else has the card open and is not its master.
    python.start("import fcntl; fcntl.ioctl(os.open('/dev/tinyoled/a/card', os.O_RDWR), 0x641f)\n"
                 "signal.pause()")
    python.guest.sleep(0.5)
    python.start(code)
    assert_shows(module, bar(10))
    assert soonest - 0.2 < seconds_until(python.guest, lambda: shows_dashboard(module)) < latest
    assert holder(python).startswith("the dashboard")


def test_the_dashboard_leaves_the_owners_sleep_alone_and_black_at_a_hangup(python, module):
    pid = start_dashboard(python, module)
    python.run("tinyoled.Panel('a').sleep()")
    python.guest.sleep(16)
    assert not module.state()["lit"]
    python.run("tinyoled.Panel('a').wake()")
    python.guest.run(f"kill -HUP {pid}")
    assert_shows(module, Image.new("1", SIZE))


def notice(python, length, seconds):
    return python.start(f"tinyoled.Panel('a').notice(bar({length}), {seconds})")


def test_a_notice_gives_back_what_is_there_by_then(python, module):
    guest = python.guest
    program(python, 10, "time.sleep(2); panel.show(bar(11)); signal.pause()")
    assert_shows(module, bar(10))
    notice(python, 50, 4)
    assert_shows(module, bar(50))
    notice(python, 60, 2)
    assert holder(python).startswith("a notice")
    assert 3 < seconds_until(guest, lambda: shows(module, bar(60))) < 4.5
    assert 1.8 < seconds_until(guest, lambda: shows(module, bar(11))) < 2.5

    pid = notice(python, 70, 100)
    assert_shows(module, bar(70))
    guest.run(f"kill -KILL {pid}")
    assert seconds_until(guest, lambda: shows(module, bar(11))) < 1


def test_a_notice_wakes_a_sleeping_program_only_for_its_time(python, module):
    program(python, 10, "panel.sleep(); signal.pause()")
    assert python.guest.wait_until(lambda: not module.state()["lit"])
    notice(python, 50, 2)
    assert_shows(module, bar(50))
    assert 1.5 < seconds_until(python.guest, lambda: not module.state()["lit"]) < 3


def test_a_notice_over_the_console(python, module):
    python.guest.run("debian tinyoled console on a")
    assert (holder(python), holder(python, 1)) == ("the console", "the last picture")
    notice(python, 50, 2)
    assert_shows(module, bar(50))
    python.guest.write("/dev/tty1", b"\033c\033[?25l\n\n\n\n\n\nmeanwhile")
    assert python.guest.wait_until(lambda: shows_dashboard(module))
    assert holder(python) == "the console"


def test_off_holds_through_all_drawing_and_a_replug(python, module):
    guest = python.guest
    assert python.command("off") == (0, "")
    for words in (["clear"], ["text", "--for=0.5", "Hi"], ["test"]):
        status, said = python.command(*words, "--panel=a")
        assert status == 0 and "is off until `tinyoled on`" in said and not module.state()["lit"]
    guest.run(f"cd {module.driver}; echo {module.device} >unbind; echo {module.device} >bind")
    settle(guest)
    program(python, 40, "panel.wake()")
    guest.sleep(2)
    assert not module.state()["lit"] and not Module(guest, SPI).state()["lit"]
    assert "off until" in python.command("status")[1]
    assert python.command("on") == (0, "") and shows(module, bar(40))


def test_drawing_under_a_drm_client_names_it(python, module):
    python.start("open('/proc/thread-self/comm', 'w').write('weston')\n"
                 + MASTER.replace("sleep(2)", "sleep(99)"))
    assert_shows(module, bar(10))
    for words in (["Hi"], ["--for=9", "Hi"]):
        status, said = python.command("text", "--panel=a", *words)
        assert status == 0 and "weston has 0-003c" in said
    assert holder(python) == "weston, through DRM" and shows(module, bar(10))
    assert python.command("screenshot", "--panel=a")[1].split() == ["█" * 10] * 4 + ["▀" * 10]


def test_the_brightness_is_the_owners(python, module):
    python.command("brightness", "--panel=a", "5")
    for code in ("tinyoled.luma.ssd1306(panel='a').cleanup()",
                 "from tinyoled import adafruit_ssd1306 as library\n"
                 "library.SSD1306_I2C(128, 64, panel='a').init_display()"):
        pid = python.start(code)
        assert (python.stop(pid, 0), python.said_by(pid)) == (0, "")
    assert python.command("brightness", "--panel=a") == (0, "5")


def test_set(python, module):
    assert python.command("set", "--panel=a", "invert", "dim_sec=600", "brightness=9") == (0, "")
    assert shows(module, bar(1).point(lambda level: 255 - level))
    assert "brightness=9 invert" in python.command("status")[1]
    for word, cause in (("rotate=90", "--save"), ("threshold=0", "1 to 255"),
                        ("gray_table=00", "no setting"), ("invert=2", "invert cannot be")):
        status, said = python.command("set", "--panel=a", "dim_sec=1", word)
        assert status == 1 and cause in said
    assert python.guest.read(f"{module.sysfs}/dim_sec") == b"600\n"
    assert python.command("set", "--panel=a", "invert=0", "dim_sec=0") == (0, "")
    assert shows(module, bar(1))


@contextlib.contextmanager
def lent(root, module, way):
    lines = module.place.lines()
    where = (f"/dev/spidev{module.device[3:]} {lines['dc']} {lines['reset']}" if way == "spidev"
             else "0")
    words = ["lend", "--panel", module.device, "--", "own_driver.py", way, *where.split()]
    pid = root.start(f"os.dup2(sys.stdout.fileno(), 1); main({words})")
    assert root.guest.wait_until(lambda: "uid" in root.said_by(pid)), root.said_by(pid)
    assert_shows(module, STRIPES)
    yield pid


def assert_only_the_borrower_broke_a_rule(module):
    assert [line.split()[:2] for line in module.violations()] == [["unmodelled:", "2f"]]


@pytest.mark.parametrize("panel, way", [(I2C, "slave"), (I2C, "rdwr"), (SPI, "spidev")], ids=str)
def test_a_lent_panel_comes_back_as_it_was(python, root, panel, way):
    module = Module(python.guest, panel)
    python.command("set", f"--panel={module.device}", "brightness=77", "off_sec=999")
    with lent(root, module, way) as pid:
        assert root.said_by(pid) == f"uid {USER}\n"
        status, said = python.command("status")
        assert status == 0 and f"lent by process {pid}" in said
        assert root.stop(pid, signal.SIGTERM) == 7
    assert_shows(module, bar(1))
    assert_only_the_borrower_broke_a_rule(module)
    assert module.state()["contrast"] == 77
    assert python.guest.read(f"{module.sysfs}/off_sec") == b"999\n"
    assert python.command("set", f"--panel={module.device}", "off_sec=0") == (0, "")


def test_a_loan_under_a_running_program(python, root, module):
    pid = program(python, 10, "time.sleep(4); panel.show(bar(11)); signal.pause()")
    assert_shows(module, bar(10))
    assert root.command("lend", "--begin", "--panel=a") == (0, "")
    python.guest.sleep(5)
    assert "0-003c is lent" in python.said_by(pid)
    assert root.command("lend", "--end") == (0, "")
    assert_shows(module, bar(11))


def test_a_killed_lend_has_a_cure_and_the_console_comes_back(python, root, module):
    python.guest.run("debian tinyoled console on a")
    with lent(root, module, "slave") as pid:
        assert root.stop(pid, signal.SIGKILL) == -signal.SIGKILL
    status, said = python.command("status")
    assert status == 1 and said.count("Problem") == 1 and "tinyoled lend --end" in said
    python.guest.run("kill $(pidof own_driver.py); sleep 1")
    assert root.command("lend", "--end") == (0, "")
    assert holder(python) == "the console" and module.state()["lit"]
    assert_only_the_borrower_broke_a_rule(module)


def test_lend_passes_on_a_fatal_signal_and_refuses_nonsense(python, root, module):
    pid = root.start("main(['lend', '--panel=a', '--', 'sh', '-c', 'kill -HUP $$'])")
    assert root.stop(pid, 0) == -signal.SIGHUP
    assert "no command 'nope'" in root.command("lend", "--panel=a", "--", "nope")[1]
    assert "sudo" in python.command("lend", "--panel=a", "--", "true")[1]
    assert shows(module, bar(1))
