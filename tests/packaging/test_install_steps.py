# SPDX-License-Identifier: GPL-2.0-only
"""The installer's steps, each by itself on the host."""

import re
import subprocess

import pytest

from lib.machine import UBUNTUS_CONFIG
from rig.cache import TOP
from tinyoled.catalog.boards import setup_of
from tinyoled.console import desktop
from tinyoled.errors import UserError
from tinyoled.host import files, initramfs
from tinyoled.pi import boot_partition
from tinyoled.pi.config_txt import Config


def unit_folders(root, target="graphical", manager="lightdm.service"):
    ours, packaged = root / "etc", root / "lib"
    for folder in (ours, packaged):
        folder.mkdir()
    for name in ("graphical.target", "multi-user.target", "lightdm.service"):
        (packaged / name).touch()
    (packaged / "default.target").symlink_to("graphical.target")
    if target != "graphical":
        (ours / "default.target").symlink_to(packaged / f"{target}.target")
    if manager:
        (ours / "display-manager.service").symlink_to(packaged / manager)
    return ours, packaged


@pytest.mark.parametrize("system, lines, words, expected", [
    ({}, "", "", True),
    ({}, "", "primary", False),
    ({}, "", "dedicated", False),  # it is there already
    ({"target": "multi-user"}, "", "", False),
    ({"manager": None}, "", "", False),
    ({"manager": "/dev/null"}, "", "", False),
    ({"manager": "removed.service"}, "", "", False),
    ({}, "dtoverlay=tinyoled-i2c", "", False),
    ({}, "dtoverlay=tinyoled-i2c", "addr=0x3d", True),
    ({}, "dtoverlay=tinyoled-i2c", "i2c20", True),
    ({}, "dtoverlay=i2c-gpio,bus=3\ndtoverlay=tinyoled-i2c,i2c-path=/i2c@3", "i2c-gpio", False),
    ({}, "[none]\ndtoverlay=tinyoled-i2c", "", True),
    ({"manager": None}, "dtoverlay=tinyoled-i2c,dedicated", "rotate=180", True),
])
def test_when_the_installer_adds_dedicated(tmp_path, monkeypatch, system, lines, words, expected):
    monkeypatch.setattr(desktop, "UNITS", unit_folders(tmp_path, **system))
    monkeypatch.setattr(files, "SYS", tmp_path)
    (tmp_path / "config.txt").write_text(lines)
    assert desktop.should_dedicate(setup_of("zjy040", ["i2c", *words.split()]),
                                   Config(tmp_path / "config.txt")) == expected


def boot_folder(tmp_path, monkeypatch, lines, files):
    monkeypatch.setattr(boot_partition, "ORIGINALS", tmp_path)
    (tmp_path / "x.dtbo").write_text("ours")
    for name in ("config.txt", *files.split()):
        (tmp_path / "boot" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "boot" / name).write_text(lines)
    return Config(tmp_path / "boot/config.txt")


@pytest.mark.parametrize("lines, files, copies", [
    ("", "", "overlays/x.dtbo"),
    ("overlay_prefix=mine/", "overlays/README", "mine/x.dtbo"),
    ("overlay_prefix=ov-", "", "ov-x.dtbo"),
    ("os_prefix=a/", "a/overlays/other.dtbo overlays/README", "overlays/x.dtbo"),
    ("os_prefix=a/\nos_prefix=b/", "a/overlays/README b/overlays/README", "b/overlays/x.dtbo"),
    ("os_prefix=test-\noverlay_prefix=o/", "test-o/README", "test-o/x.dtbo"),
    ("[pi5]\nos_prefix=a/", "a/overlays/README overlays/README",
     "a/overlays/x.dtbo overlays/x.dtbo"),
    ("[none]\nos_prefix=a/", "a/overlays/README", "overlays/x.dtbo"),
    ("upstream_kernel=1", "upstream/overlays/README", "upstream/overlays/x.dtbo"),
    (UBUNTUS_CONFIG, "current/overlays/README old/overlays/README", "current/overlays/x.dtbo"),
])
def test_overlays_go_where_the_firmware_looks(tmp_path, monkeypatch, lines, files, copies):
    config = boot_folder(tmp_path, monkeypatch, lines, files)
    before = set(config.folder.rglob("*"))
    boot_partition.add(config)
    assert {path for path in config.folder.rglob("*") if path.is_file()} - before == {
        config.folder / copy for copy in copies.split()}
    boot_partition.remove(config)
    assert set(config.folder.rglob("*")) == before


def test_no_overlay_goes_outside_the_boot_partition(tmp_path, monkeypatch):
    with pytest.raises(UserError, match="leads out of the boot partition"):
        boot_partition.add(boot_folder(tmp_path, monkeypatch, "overlay_prefix=../o/", ""))
    assert not (tmp_path / "o").exists()


def test_dracut_is_followed_by_the_hooks_that_it_does_not_run(tmp_path, monkeypatch):
    monkeypatch.setattr(initramfs, "tool", lambda name: name == "dracut")
    monkeypatch.setattr(initramfs, "HOOKS", tmp_path)
    assert initramfs.renewal("6.17") == (
        "dracut --quiet --force /boot/initrd.img-6.17 6.17 && "
        f"run-parts --arg=6.17 --arg=/boot/initrd.img-6.17 {tmp_path}")


def test_a_build_shows_its_progress_and_keeps_its_status(tmp_path):
    script = ('set -o pipefail; . scripts/packaging/progress.sh; LOG_TICK=0.01;'
              'with_progress "$0/log" sh -c "read -r line; echo built; exit 77"')
    with subprocess.Popen(["bash", "-c", script, tmp_path], cwd=TOP, text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE) as shell:
        assert re.fullmatch(r" +\d+:\d\d so far\n", shell.stdout.readline())
        shell.communicate("\n")
    assert (shell.returncode, (tmp_path / "log").read_text()) == (77, "built\n")


@pytest.mark.parametrize("release, follower", [
    ("6.18.29+rpt-rpi-2712", "linux-headers-rpi-2712"),
    ("6.12.47+rpt-rpi-v7l", "linux-headers-rpi-v7l"),
    ("6.1.0-rpi7-rpi-v6", "linux-headers-rpi-v6"),
    ("6.1.21+", "raspberrypi-kernel-headers"),
    ("6.1.21-v8+", "raspberrypi-kernel-headers"),
    ("6.1.0-40-armmp-lpae", "linux-headers-armmp-lpae"),
    ("6.12.48+deb13-rt-arm64", "linux-headers-rt-arm64"),
    ("6.12.57+deb13+1-arm64", "linux-headers-arm64"),
    ("6.8.0-1010-raspi", "linux-headers-raspi"),
])
def test_the_headers_that_follow_a_kernel(release, follower):
    script = '. scripts/packaging/kernels.sh; header_packages "$0"'
    said = subprocess.check_output(["bash", "-c", script, release], cwd=TOP, text=True)
    assert said.split()[-1] == follower
