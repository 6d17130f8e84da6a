# SPDX-License-Identifier: GPL-2.0-only
"""The running I2C adapters, and an identity for each that survives a change of bus number."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

from . import files

ADAPTER = re.compile(r"i2c-([0-9]+)")
USB_DEVICE, USB_INTERFACE = r"[0-9]+-([0-9.]+)", r"[0-9]+-[0-9.]+:[0-9]+\.([0-9]+)"
# The parts of an adapter's name that change at each boot or plug-in.
PASSING_IN_NAME = re.compile("|".join((
    r" on hidraw[0-9]+",
    r"( at)? bus [0-9]+ device [0-9]+",
    rf"-{USB_INTERFACE}",
    r"^i2c-[0-9]+-(?=mux)",
    r"(?<=I801 adapter) at [0-9a-f]+",
    r"\.[0-9]+\.auto")))
# The same for the folders above it: root hubs, HID devices, graphics cards, and other adapters.
PASSING_IN_PATH = re.compile(
    r"/(usb[0-9]+|[0-9A-F]{4}(:[0-9A-F]{4}){2}\.[0-9A-F]+|card[0-9]+|i2c-[0-9]+)(?=/)"
    r"|(?<=/)card[0-9]+-|\.[0-9]+\.auto")


class Identity(NamedTuple):
    """The fields are the keys of /etc/tinyoled/panels. One that does not apply is empty."""

    name: str = ""
    usb: str = ""  # vendor, product and interface: "10c4:ea90:0"
    serial: str = ""
    port: str = ""  # where it is plugged in or built in
    channel: str = ""  # an index among adapters that are otherwise identical

    def anywhere(self) -> Identity:
        return self._replace(port="")

    def fits(self, present: Identity) -> bool:
        return self in (present, present.anywhere())


class Adapter(NamedTuple):
    number: int
    identity: Identity

    @property
    def sysfs(self) -> Path:
        return files.SYS / f"bus/i2c/devices/i2c-{self.number}"

    @property
    def node(self) -> Path | None:
        link = self.sysfs / "of_node"
        return link.resolve() if link.exists() else None

    def __str__(self) -> str:
        return f"i2c{self.number} ({self.identity.name})"


def text(path: Path) -> str:
    """An attribute as printable ASCII, since a USB serial number may hold any bytes."""
    return re.sub(r"[^ -~]", "_", files.text(path)).strip()


def name_of(folder: Path) -> str:
    name = PASSING_IN_NAME.sub("", text(folder / "name"))
    mux = folder / "mux_device"
    if not mux.exists():
        return name
    return f"{name_of(folder.parent)}, {mux.resolve().name.partition('-')[2]} {name}"


def port_of(folder: Path) -> str:
    path = f"/{folder.parent.relative_to((files.SYS / 'devices').resolve())}/"
    path = re.sub(rf"/{USB_INTERFACE}(?=/)", "", PASSING_IN_PATH.sub("", path))
    # The last of a chain of USB devices names the ports of all the hubs before it.
    return re.sub(rf"(?:/{USB_DEVICE})+(?=/)", r"/usb-\1", path).strip("/")


def identity_of(folder: Path) -> Identity:
    identity = Identity(name_of(folder), port=port_of(folder))
    for above in folder.parents:
        if interface := re.fullmatch(USB_INTERFACE, above.name):
            ids = (text(above.parent / name) for name in ("idVendor", "idProduct"))
            return identity._replace(usb=":".join((*ids, interface[1])),
                                     serial=text(above.parent / "serial"))
    return identity


def running() -> list[Adapter]:
    links = {int(found[1]): link for link in files.SYS.glob("bus/i2c/devices/i2c-*")
             if (found := ADAPTER.fullmatch(link.name))}
    adapters: list[Adapter] = []
    seen: list[Identity] = []
    for number, link in sorted(links.items()):
        folder = link.resolve()
        if (folder / "name").exists():  # or it has just been unplugged
            identity = identity_of(folder)
            channel = str(seen.count(identity) or "")
            adapters.append(Adapter(number, identity._replace(channel=channel)))
            seen.append(identity)
    return adapters


def numbered(number: int) -> Adapter | None:
    return next((adapter for adapter in running() if adapter.number == number), None)


def twins(adapter: Adapter) -> list[Adapter]:
    """The other adapters whose identity differs from this one's only in the port."""
    return [other for other in running()
            if other != adapter and other.identity.anywhere() == adapter.identity.anywhere()]


def to_store(adapter: Adapter) -> Identity:
    """The identity to store. It omits the port if the serial number is unique."""
    identity = adapter.identity
    return identity.anywhere() if identity.serial and not twins(adapter) else identity


def listing() -> str:
    return ", ".join(map(str, running())) or "none"
