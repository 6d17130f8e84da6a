# SPDX-License-Identifier: GPL-2.0-only
"""The files of a computer that is no Pi with the Pi's own kernel, for the command to look at."""

import shutil

from lib import dtparams
from rig.cache import packages, run
from tinyoled.attach import boot_loaders, panels_file
from tinyoled.cli.main import main
from tinyoled.host import devices, files, kernel
from tinyoled.pi import boot_file

# As Debian's raspi-firmware begins it.
DEBIANS_CONFIG = "# Do not modify this file!\n#\n# It is automatically generated upon install\n"


def debians_tree(name):
    path, = packages("kernel").glob(f"usr/lib/linux-image-*/*/{name}.dtb")
    return path.read_bytes()


class Computer:
    def __init__(self, root, monkeypatch, capsys):
        self.root, self.capsys = root, capsys
        self.tree = root / "sys/firmware/devicetree/base"
        self.file = root / "etc/tinyoled/panels"
        (root / "etc").mkdir()
        for owner, name, value in (
                (files, "SYS", root / "sys"), (files, "DEV", root / "dev"),
                (devices, "ATTACHED", root / "run/attached"), (panels_file, "PATH", self.file),
                (boot_file, "PLACES", (root / "boot/firmware/config.txt",)),
                (boot_loaders, "ROOT", root), (files, "PROC", root / "proc"),
                (kernel, "MODPROBE", "/bin/false")):
            monkeypatch.setattr(owner, name, value)
        # A driver from before new_properties, with which `enable` only stores the panel.
        self.put("sys/bus/i2c/drivers/tinyoled-i2c/bind")

    def put(self, path, text=""):
        (self.root / path).parent.mkdir(parents=True, exist_ok=True)
        (self.root / path).write_text(text)

    def boot(self, blob):
        """Lays out a device tree as the kernel shows it."""
        def lay_out(node, folder):
            folder.mkdir(parents=True)
            for name, data in node.properties.items():
                (folder / name).write_bytes(data)
            for child in node.children:
                lay_out(child, folder / child.name)

        shutil.rmtree(self.tree, ignore_errors=True)
        lay_out(dtparams.parse(blob), self.tree)
        self.blob = blob

    def device(self, path, name, node=None):
        """An I2C adapter or client, at this path under /sys/devices."""
        folder = self.root / "sys/devices" / path
        self.put(folder / "name", f"{name}\n")
        link = self.root / "sys/bus/i2c/devices" / folder.name
        link.parent.mkdir(exist_ok=True)
        link.symlink_to(folder)
        if node:
            (folder / "of_node").symlink_to(self.tree / node)
        return folder

    def unplug_all(self):
        for folder in ("sys/devices", "sys/bus/i2c/devices"):
            shutil.rmtree(self.root / folder)

    def run(self, words, status=0):
        """Returns all that the command said, on one line."""
        actual = main(words.split())
        self.printed, errors = self.capsys.readouterr()
        assert actual == status, self.printed + errors
        return " ".join((self.printed + errors).split())

    def refuses(self, words, *phrases):
        said = self.run(words, status=1)
        assert all(phrase in said for phrase in phrases), said

    def merged(self, *panels):
        """The running tree, with the overlay that the command builds for each of these."""
        base, result = self.root / "base.dtb", self.root / "merged.dtb"
        base.write_bytes(self.blob)
        overlays = [self.root / f"oled{number}.dtbo" for number in range(len(panels))]
        for words, overlay in zip(panels, overlays):
            self.run(f"overlay {words} -o {overlay}")
        run("fdtoverlay", "-i", base, "-o", result, *overlays)
        return result.read_bytes()
