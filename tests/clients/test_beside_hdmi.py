# SPDX-License-Identifier: GPL-2.0-only
"""The udev rules and `tinyoled console`, under Debian's udevd, with virtio-gpu for HDMI.

A screen that has come cannot be taken back, so each order of arrival is one test, in steps.
"""

import contextlib
from pathlib import Path

import pytest
from PIL import Image

from lib.boards import checked
from lib.clients import assert_shows, check_draw, noise
from lib.lettering import write
from rig import desktop, kernel
from rig.board import SimPanel, device_tree
from rig.cache import RigError, run
from rig.guest import boot
from rig.module import Module
from tinyoled.console import placement, seat
from tinyoled.host.devices import Device

# Rows and columns on virtio-gpu's 1280x800, in the kernel's 8x16 font.
FULL_SIZE = "50 160"
# In the RAM that mem= keeps from the kernel.
FIRMWARE_CMDLINE, FIRMWARE_FB = "mem=496M", """/ { framebuffer@5f000000 {
    compatible = "simple-framebuffer"; reg = <0 0x5f000000 0 0x12c000>;
    width = <640>; height = <480>; stride = <2560>; format = "a8r8g8b8"; }; };"""


@contextlib.contextmanager
def board(*panels, cmdline="", nodes=""):
    def make_tree(source):
        return run("dtc", "-q", "-O", "dtb", stdin=source + (device_tree(panels) + nodes).encode())

    with boot(kernel.stock(), panels, cmdline=cmdline, make_tree=make_tree,
              qemu_args=("-device", "virtio-gpu-device")) as guest:
        guest.run("modprobe virtio_mmio && start-udev")
        yield guest


def settle(guest, command):
    guest.run(f"set -e; {command}; debian SYSTEMD_IGNORE_CHROOT=1 udevadm settle")


def tinyoled(guest, arguments):
    settle(guest, f"debian tinyoled {arguments}")


def hdmi(guest, pattern):
    """The device node of virtio-gpu's card or framebuffer."""
    name = Path(guest.run(f"ls -d /sys/devices/platform/*.virtio_mmio/{pattern} "
                          f"/sys/devices/platform/*.virtio_mmio/virtio*/{pattern} 2>/dev/null; :"
                          ).strip()).name
    return f"/dev/dri/{name}" if name.startswith("card") else f"/dev/{name}"


def hdmi_card(guest):
    return hdmi(guest, "drm/card*")


def hdmi_fb(guest):
    return hdmi(guest, "graphics/fb*")


def hotplug(guest, status):
    settle(guest, f"cd /sys/class/drm/card*-Virtual-1; echo {status} >status; "
                  "echo change >device/uevent")


def probe_again(module):
    settle(module.guest,
           f"cd {module.driver}; echo {module.device} >unbind; echo {module.device} >bind")


def udev_record(module):
    number = module.guest.run(f"cat {module.sysfs}/drm/card*/dev").strip()
    return module.guest.read(f"/run/udev/data/c{number}").decode().splitlines()


def is_for_desktops(module):
    record = udev_record(module)
    on_seat0 = not any(line.startswith("E:ID_SEAT=") for line in record)
    # Were it master of a seat of its own, a login screen would open on it.
    assert ("Q:master-of-seat" in record) == on_seat0
    return on_seat0


def weston_picks_without_hdmi(guest):
    """Weston takes the first card that it can, and virtio-gpu's would always be the first."""
    card = hdmi_card(guest)
    return guest.run(f"mv {card} /dev/away; weston-picks; mv /dev/away {card}").strip()


def console_size(guest):
    return guest.run("stty -F /dev/tty1 size").strip()


def black(module):
    return Image.new("L", (module.panel.glass.width, module.panel.glass.height))


def assert_has_console(module, text):
    desktop.print_on_console(module.guest, text)
    page = black(module)
    write(page, (0, 0), text)
    assert_shows(module, page)


def assert_keeps_a_picture(module, seed):
    picture = noise(module.panel.glass, seed)
    check_draw(module, picture)
    module.guest.write(f"{module.sysfs}/refresh_sec", b"0")
    module.wait_until_still()
    before = module.counters()
    module.guest.write("/dev/tty1", b"\033[?25hText, and a cursor that blinks")
    module.guest.sleep(0.5)
    assert module.counters() == before
    assert_shows(module, picture)
    return picture


def assert_console_is_on(guest, fb, size=FULL_SIZE):
    assert console_size(guest) == size

    def shown(text):
        desktop.print_on_console(guest, text)
        return guest.run_bytes(f"head -c 65536 {fb}")

    assert shown("one") != shown("two")


def unicode_map(guest):
    return guest.run("debian setfont -C /dev/tty1 -ou /tmp/map && cat /tmp/map")


def hdmi_power(guest):
    return guest.run("cat /sys/class/drm/card*-Virtual-1/dpms").strip()


def blank_hdmi_fb(guest, level):
    guest.write(f"/sys/class/graphics/{Path(hdmi_fb(guest)).name}/blank", b"%d" % level)


@contextlib.contextmanager
def blanked_as_framebuffer(guest):
    blank_hdmi_fb(guest, 4)
    yield
    blank_hdmi_fb(guest, 0)


@contextlib.contextmanager
def blanked_by_the_console(guest):
    guest.run("debian python3 -S - 3</dev/tty1", b"""if True:
        import fcntl
        TIOCLINUX, SET_VESA_BLANK, POWER_DOWN, BLANK_NOW = 0x541c, 10, 3, 14
        fcntl.ioctl(3, TIOCLINUX, bytes([SET_VESA_BLANK, POWER_DOWN]))
        fcntl.ioctl(3, TIOCLINUX, bytes([BLANK_NOW]))""")
    yield
    blank_hdmi_fb(guest, 0)


@contextlib.contextmanager
def blanked_by_dpms(guest):
    connector = int(guest.run("cat /sys/class/drm/card*-Virtual-1/connector_id"))
    guest.write("/tmp/dpms.py", f"""if True:
        import fcntl, signal, struct
        SET_PROPERTY, DPMS, OFF = 0xc01064ab, 2, 3
        fcntl.ioctl(3, SET_PROPERTY, struct.pack("QII", OFF, DPMS, {connector}))
        signal.pause()""".encode())
    client = guest.run(f"debian python3 -S /tmp/dpms.py 3<>{hdmi_card(guest)} >/dev/null 2>&1 & "
                       "echo $!")
    yield
    guest.run(f"kill {client}")


def check_in_turn(guest, *steps):
    for step in steps:
        with checked(guest, guest.panels[0]) as module:
            step(guest, module)


def check_it_is_named_by_its_address_and_its_label(guest, module):
    links = guest.run("for link in $(find /dev -type l -name fb -o -type l -name card); do "
                      "echo $link $(realpath $link); done")
    assert set(links.splitlines()) == {
        f"/dev/tinyoled/{name}/{kind} {node}"
        for name in ("0-003c", "_._my_oled_ID_SEAT__x")
        for kind, node in (("fb", module.fb()), ("card", module.card()))}


def check_alone_it_has_the_console_and_the_desktop(guest, module):
    assert_has_console(module, "Alone")
    assert is_for_desktops(module)
    assert guest.run("weston-picks").strip() == module.card()


def check_probed_again_it_has_the_small_font_again(guest, module):
    probe_again(module)
    assert_has_console(module, "Again")


def check_off_with_no_other_screen_outlasts_an_event(guest, module):
    tinyoled(guest, "console off")
    assert_shows(module, black(module))
    settle(guest, "echo change >/sys/class/graphics/fb0/uevent")
    assert_keeps_a_picture(module, 1)


def check_on_binds_the_console_again(guest, module):
    tinyoled(guest, "console on")
    assert_has_console(module, "Back again")
    guest.run("rm /run/tinyoled/choice")  # as if nobody had asked


def check_a_later_screen_takes_both(guest, module):
    settle(guest, "modprobe virtio-gpu")
    assert_shows(module, black(module))
    assert_console_is_on(guest, hdmi_fb(guest))
    assert_keeps_a_picture(module, 2)
    assert not is_for_desktops(module)
    assert guest.run("weston-picks").strip() == hdmi_card(guest)
    assert weston_picks_without_hdmi(guest) == "none"


def check_blanking_the_other_screen_leaves_it_lit(guest, module):
    for blanked in blanked_as_framebuffer, blanked_by_the_console, blanked_by_dpms:
        picture = noise(module.panel.glass, 3)
        check_draw(module, picture)
        with blanked(guest):
            assert guest.wait_until(lambda: hdmi_power(guest) == "Off")
            module.wait_until_still()
            assert module.state()["lit"]
            assert_shows(module, picture)
        assert guest.wait_until(lambda: hdmi_power(guest) == "On")


def check_a_card_with_nothing_plugged_in_is_no_screen(guest, module):
    hotplug(guest, "off")
    assert_has_console(module, "Unplugged")
    assert is_for_desktops(module)
    hotplug(guest, "detect")
    assert_console_is_on(guest, hdmi_fb(guest))
    assert not is_for_desktops(module)


def test_a_panel_that_comes_before_the_screen():
    panel = SimPanel("zjy040", "i2c", properties=r'label = "../my oled\nID_SEAT=$x";')
    with board(panel) as guest:
        settle(guest, "coldplug")
        check_in_turn(guest,
                      check_it_is_named_by_its_address_and_its_label,
                      check_alone_it_has_the_console_and_the_desktop,
                      check_probed_again_it_has_the_small_font_again,
                      check_off_with_no_other_screen_outlasts_an_event,
                      check_on_binds_the_console_again,
                      check_a_later_screen_takes_both,
                      check_blanking_the_other_screen_leaves_it_lit,
                      check_a_card_with_nothing_plugged_in_is_no_screen)


def check_the_firmwares_framebuffer_is_a_screen(guest, module):
    assert_console_is_on(guest, "/dev/fb0", "30 80")
    assert not is_for_desktops(module)


def check_it_stands_in_until_a_driver_replaces_the_firmwares(guest, module):
    own_map = unicode_map(guest)
    settle(guest, "cd /sys/bus/platform/drivers/simple-framebuffer; echo 5f* >unbind")
    assert_has_console(module, "Standing in")
    assert is_for_desktops(module)
    assert unicode_map(guest) != own_map

    settle(guest, "modprobe virtio-gpu")
    assert_shows(module, black(module))
    assert_console_is_on(guest, hdmi_fb(guest))
    assert not is_for_desktops(module)
    assert unicode_map(guest) == own_map


def check_probed_later_it_takes_neither_the_console_nor_the_desktop(guest, module):
    probe_again(module)
    assert_console_is_on(guest, hdmi_fb(guest))
    assert_keeps_a_picture(module, 4)
    assert not is_for_desktops(module)


def check_a_primary_panel_takes_both_and_gives_the_console_back(guest, module):
    """After the firmware's framebuffer has gone, a console bound through sysfs oopses here."""
    primary = Module(guest, guest.panels[1])
    settle(guest, "modprobe tinyoled-spi")
    assert_has_console(primary, "Primary")
    assert is_for_desktops(primary)
    assert guest.run("realpath /dev/tinyoled/spi1.0/fb").strip() == primary.fb()
    assert primary.violations() == []
    settle(guest, f"echo {primary.device} >{primary.driver}/unbind")
    assert_console_is_on(guest, hdmi_fb(guest))
    assert guest.run("ls /dev/tinyoled").split() == [module.device]


def check_on_gives_it_both_and_outlasts_an_event(guest, module):
    guest.run("debian setfont -C /dev/tty1 /usr/share/consolefonts/spleen-16x32.psfu.gz")
    tinyoled(guest, "console on")
    hotplug(guest, "detect")
    assert_has_console(module, "Asked for")
    assert is_for_desktops(module)
    assert weston_picks_without_hdmi(guest) == module.card()


def check_blanking_the_other_screen_leaves_the_console_lit(guest, module):
    blank_hdmi_fb(guest, 4)
    assert hdmi_power(guest) == "Off"
    assert_has_console(module, "Still lit")


def check_an_unknown_panel_changes_nothing(guest, module):
    with pytest.raises(RigError, match="no running panel is called 'nope'"):
        tinyoled(guest, "console off nope")
    assert_has_console(module, "Still here")


def check_off_gives_the_screen_back_its_own_font(guest, module):
    tinyoled(guest, "console off")
    assert_shows(module, black(module))
    assert_console_is_on(guest, hdmi_fb(guest), "25 80")
    assert hdmi_power(guest) == "On"
    assert_keeps_a_picture(module, 5)
    assert not is_for_desktops(module)


def test_a_panel_that_comes_after_the_screen():
    with board(SimPanel("zjy040", "i2c"),
               SimPanel("ssd1322-256x64", "spi", properties="tinyoled,primary;"),
               cmdline=FIRMWARE_CMDLINE, nodes=FIRMWARE_FB) as guest:
        settle(guest, "modprobe tinyoled-i2c")
        check_in_turn(guest,
                      check_the_firmwares_framebuffer_is_a_screen,
                      check_it_stands_in_until_a_driver_replaces_the_firmwares,
                      check_probed_later_it_takes_neither_the_console_nor_the_desktop,
                      check_a_primary_panel_takes_both_and_gives_the_console_back,
                      check_on_gives_it_both_and_outlasts_an_event,
                      check_blanking_the_other_screen_leaves_the_console_lit,
                      check_an_unknown_panel_changes_nothing,
                      check_off_gives_the_screen_back_its_own_font)


def check_alone_it_has_neither_the_console_nor_the_desktop(guest, module):
    assert_shows(module, black(module))
    assert_keeps_a_picture(module, 6)
    assert not is_for_desktops(module)
    assert guest.run("weston-picks").strip() == "none"


def check_a_later_screen_gets_the_console_and_does_not_hand_it_over(guest, module):
    settle(guest, "modprobe virtio-gpu")
    assert_console_is_on(guest, hdmi_fb(guest))
    hotplug(guest, "off")
    assert_keeps_a_picture(module, 7)
    assert not is_for_desktops(module)


def check_on_gives_it_both_all_the_same(guest, module):
    tinyoled(guest, "console on")
    assert_has_console(module, "Asked for")
    assert is_for_desktops(module)


def test_a_dedicated_panel():
    with board(SimPanel("zjy040", "i2c", properties="tinyoled,dedicated;")) as guest:
        settle(guest, "coldplug")
        check_in_turn(guest,
                      check_alone_it_has_neither_the_console_nor_the_desktop,
                      check_a_later_screen_gets_the_console_and_does_not_hand_it_over,
                      check_on_gives_it_both_all_the_same)


def test_a_parallel_panel_on_its_side_gets_its_names_a_seat_and_the_console():
    panel = SimPanel("ssd1322-256x64", "8080",
                     properties='label = "side"; rotation = <90>; tinyoled,fbdev-bpp = <16>;')
    with board(panel) as guest, checked(guest, panel) as module:
        settle(guest, "modprobe virtio-gpu; coldplug")
        for name in (module.device, "side"):
            assert guest.run(f"realpath /dev/tinyoled/{name}/fb /dev/tinyoled/{name}/card"
                             ).split() == [module.fb(), module.card()]
        assert not is_for_desktops(module)

        tinyoled(guest, "console on side")
        assert is_for_desktops(module) and console_size(guest) == "32 12"
        desktop.print_on_console(guest, "Sideways")
        page = black(module).rotate(-90, expand=True)
        write(page, (0, 0), "Sideways")
        assert_shows(module, page)

        tinyoled(guest, "console off")
        assert_shows(module, black(module))


def turn(guest):
    return guest.run("cat /sys/class/graphics/fbcon/rotate").strip()


@pytest.mark.parametrize("primary", [False, True], ids=["command", "udev"])
def test_from_a_turned_screen_with_a_big_font_to_the_smallest_glass_and_back(primary):
    panel = SimPanel("ssd1306-96x16", "i2c", properties="tinyoled,primary;" * primary)
    with board(panel, cmdline="video=Virtual-1:1280x800,rotate=90") as guest, \
            checked(guest, panel) as module:
        settle(guest, "modprobe virtio-gpu; seq 40 >/dev/tty2;"
               "debian setfont -C /dev/tty1 /usr/share/consolefonts/spleen-12x24.psfu.gz")
        if primary:  # or the kernel's own rotation would be enough to bring it back
            guest.run("echo 2 >/sys/class/graphics/fbcon/rotate_all")
        before = turn(guest), console_size(guest)
        assert before[0] != "0"
        guest.run("seq 40 >/dev/tty1")

        settle(guest, "coldplug")
        if not primary:
            tinyoled(guest, "console on")
        assert [guest.run(f"stty -F /dev/tty{tty} size") for tty in (1, 2, 5)] == ["2 19\n"] * 3
        assert_has_console(module, "Upright")

        # fbcon now draws the first terminal's 19 rows of 3 as if they were upright.
        guest.run("echo 1 >/sys/class/graphics/fbcon/rotate; echo >/dev/tty6; seq 40 >/dev/tty1")
        tinyoled(guest, "console on")
        assert_has_console(module, "Mended")

        tinyoled(guest, "console off")
        assert (turn(guest), console_size(guest)) == before


@pytest.mark.parametrize("choice, now, mapped, expected", [
    ("", None, False, "0-003c"),
    ("", "fb1", False, "0-003d"),
    ("0-003d", "fb0", False, "0-003d"),
    ("spi0.0", None, False, "0-003c"),
    ("", None, True, None),
    ("", "fb1", True, "0-003d"),
    ("0-003c", None, True, "0-003c"),
])
def test_which_of_two_lone_panels_gets_the_console(tmp_path, monkeypatch,
                                                   choice, now, mapped, expected):
    monkeypatch.setattr(seat, "CLASSES", tmp_path)
    monkeypatch.setattr(placement, "CMDLINE", tmp_path / "cmdline")
    placement.CMDLINE.write_text("quiet fbcon=rotate:0,map:9" if mapped else "quiet fbcon=rotate:0")
    panels = [Device(name, "i2c", tmp_path, "zjy040", None, None, f"fb{number}", None)
              for number, name in enumerate(("0-003c", "0-003d"))]
    panel = placement.rightful_panel(panels, choice, now)
    assert (panel and panel.name) == expected


@pytest.mark.parametrize("cmdline", ["", "fbcon=map:0"])
def test_the_console_passes_over_a_dedicated_panel(tmp_path, monkeypatch, cmdline):
    monkeypatch.setattr(seat, "CLASSES", tmp_path)
    monkeypatch.setattr(placement, "CMDLINE", tmp_path / "cmdline")
    placement.CMDLINE.write_text(cmdline)
    panels = [Device(name, "i2c", tmp_path, "zjy040", None, role, fb, None)
              for name, role, fb in (("0-003c", "dedicated", "fb0"), ("0-003d", None, "fb1"))]
    assert placement.rightful_panel(panels, "", "fb0") is (None if cmdline else panels[1])


@pytest.mark.parametrize("label, name", [
    ("status", "status"), ("größe-1.3", "größe-1.3"), ("..", "_."), (".", "_"), ("-rf", "_rf"),
    ("/etc/passwd", "_etc_passwd"), ('a "b" %k', "a__b___k"), ("1-003d", ""), ("spi0.1", ""),
    pytest.param("x" * 300, "x" * 63, id="long"),
])
def test_a_label_becomes_one_plain_name(label, name):
    assert seat.folder_name(label) == name


@pytest.mark.parametrize("connectors, alone", [
    ({}, True),  # renders only, like v3d
    ({"HDMI-A-1": "disconnected disabled", "Writeback-1": "connected enabled"}, True),
    ({"HDMI-A-1": "disconnected disabled", "HDMI-A-2": "connected disabled"}, False),
    ({"Composite-1": "unknown disabled"}, True),
    ({"Composite-1": "unknown enabled"}, False),
])
def test_which_cards_are_a_screen(tmp_path, monkeypatch, connectors, alone):
    monkeypatch.setattr(seat, "CLASSES", tmp_path)
    (tmp_path / "drm/card0").mkdir(parents=True)
    for name, state in connectors.items():
        connector = tmp_path / f"drm/card0/card0-{name}"
        connector.mkdir()
        for attribute, value in zip(("status", "enabled"), state.split()):
            (connector / attribute).write_text(f"{value}\n")
    assert seat.panels_are_alone() == alone
