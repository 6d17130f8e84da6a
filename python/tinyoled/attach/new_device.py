# SPDX-License-Identifier: GPL-2.0-only
"""Makes and deletes a panel's device on a running I2C adapter."""

from __future__ import annotations

import contextlib
import shutil
from pathlib import Path

from ..catalog import properties
from ..catalog.panels import PANELS
from ..catalog.setups import Setup, settings_of
from ..errors import UserError
from ..host import adapters, devices, files, i2c, kernel
from ..host.adapters import Adapter
from ..host.devices import driver_of
from ..host.files import strings

DRIVER = "tinyoled-i2c"
WORDS = "parameters"  # the set-up itself, in a file beside its properties


def driver_folder() -> Path:
    return files.SYS / "bus/i2c/drivers" / DRIVER


def load_driver() -> bool:
    """Loads the I2C module. False if an older one, with no new_properties, is loaded."""
    if not driver_folder().exists() and (complaint := kernel.modprobe(DRIVER)) is not None:
        problem = kernel.missing_module()
        raise UserError(f"{problem.what} {problem.cure}" if problem else
                        f"cannot load {DRIVER}: {complaint}")
    return (driver_folder() / "new_properties").exists()


class Slot:
    """One address on one adapter."""

    def __init__(self, adapter: Adapter, address: int) -> None:
        self.adapter, self.address = adapter, address
        self.name = f"{adapter.number}-{address:04x}"
        self.sysfs = adapter.sysfs / self.name

    def setup(self) -> Setup | None:
        """The set-up of the panel at this address, if it was created through new_device."""
        model = "".join(strings(self.sysfs / "name"))
        has_firmware = any((self.sysfs / link).exists() for link in ("of_node", "firmware_node"))
        if model not in PANELS or has_firmware:
            return None
        return Setup("i2c", settings_of(strings(devices.node_of(self.sysfs) / WORDS) or [model]))

    def runs(self, setup: Setup) -> bool:
        return self.setup() == setup and driver_of(self.sysfs) == DRIVER

    def check_free(self) -> None:
        """Raises if a device has this address, here or across a mux in either direction."""
        here = self.adapter.sysfs.resolve()
        for other in files.SYS.glob(f"bus/i2c/devices/*-{self.address:04x}"):
            there = other.resolve().parent
            if there == here and self.setup():
                continue
            if there == here or there in here.parents or here in there.parents:
                name = "".join(strings(other / "name"))
                source = ", from the device tree" if (other / "of_node").exists() else ""
                raise UserError(f"{self.address:#x} on {self.adapter} is taken by {other.name} "
                                f"({name}{source}): take that out first, or use the other address")

    def check_answers(self) -> None:
        """Raises if nothing answers here. An SMBus-only adapter cannot be probed, and passes."""
        number, other = self.adapter.number, self.address ^ 1
        if not (files.DEV / f"i2c-{number}").exists():
            kernel.modprobe("i2c-dev")
        if i2c.answers(number, self.address, beside_driver=True) is False:
            cure = (f", but something does at {other:#x}: give addr={other:#x}"
                    if i2c.answers(number, other) else
                    ": check power, SDA and SCL, and that a RES pin is high. "
                    f"The running I2C buses: {adapters.listing()}")
            raise UserError(f"nothing answers at {self.address:#x} on {self.adapter}{cure}")

    def detach(self) -> None:
        if self.setup():
            (self.adapter.sysfs / "delete_device").write_text(f"{self.address:#x}\n")
        shutil.rmtree(devices.ATTACHED / self.name, ignore_errors=True)

    def record(self, setup: Setup) -> None:
        """Saves the properties in /run. udev reads the label there as soon as the probe ends."""
        files = {name: properties.as_in_sysfs(value)
                 for name, value in properties.of(setup).items()}
        folder = devices.ATTACHED / self.name
        folder.mkdir(parents=True, exist_ok=True)
        for name, data in {**files, WORDS: "\0".join(setup.words()).encode()}.items():
            (folder / name).write_bytes(data)

    def attach(self, setup: Setup) -> None:
        """Replaces any panel attached at this address. A failed attach leaves no device."""
        self.check_free()
        self.detach()
        words = [properties.for_driver(*each) for each in properties.of(setup).items()]
        pending = driver_folder() / "new_properties"
        with contextlib.ExitStack() as undo:
            undo.callback(self.detach)
            self.record(setup)
            pending.write_text(f"{self.name} {' '.join(words)}\n")
            try:
                (self.adapter.sysfs / "new_device").write_text(
                    f"{setup.model} {self.address:#x}\n")
            except OSError as error:
                raise UserError(f"{self.adapter} takes no device at {self.address:#x}: "
                                f"{error.strerror}") from None
            finally:
                pending.write_text("\n")
            if driver_of(self.sysfs) != DRIVER:
                raise UserError(f"the driver refused {self.name}: {self._refusal()}")
            undo.pop_all()

    def _refusal(self) -> str:
        said = [line.partition(": ")[2] for line in kernel.log(self.name)
                if line.startswith(kernel.PROBE_ERROR)]
        return said[-1] if said else "`sudo dmesg` may say why"
