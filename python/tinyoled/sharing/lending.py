# SPDX-License-Identifier: GPL-2.0-only
"""Gives the bare chip to a program with its own driver, and takes it back as it was."""

from __future__ import annotations

import contextlib
import json
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

from ..console import fbcon, placement
from ..errors import UserError
from ..host import devices, files, kernel
from ..host.devices import Device
from . import attributes, loans
from .framebuffer import Framebuffer

SETTLE_S = 10
SYSTEMD_BACKLIGHT = Path("/usr/lib/systemd/systemd-backlight")
START_TIME = 19  # in /proc/PID/stat, counted from the state


def identity(pid: int) -> str:
    """A process's number and start time, since numbers are used again. Empty if it has ended."""
    fields = files.text(files.PROC / str(pid) / "stat").rpartition(")")[2].split()
    return f"{pid} {fields[START_TIME]}" if fields and fields[0] != "Z" else ""


class Loan(NamedTuple):
    name: str
    bus: str
    aliases: list[str]  # what --panel may call it
    lender: str  # the identity of the process that will take it back; empty after --begin
    settings: dict[str, str]
    had_console: bool

    @property
    def sysfs(self) -> Path:
        return files.SYS / "bus" / devices.BUSES[self.bus] / "devices" / self.name

    @property
    def picture(self) -> Path:
        return loans.FOLDER / "pictures" / self.name

    @property
    def is_abandoned(self) -> bool:
        return bool(self.lender) and identity(int(self.lender.split()[0])) != self.lender


def current(which: str | None = None) -> list[Loan]:
    found = [Loan(**json.loads(path.read_bytes())) for path in sorted(loans.FOLDER.glob("*"))
             if path.is_file() and not path.name.endswith(files.DRAFT_SUFFIX)]
    return [loan for loan in found if which is None or which in loan.aliases]


def settle() -> None:
    """udev gives new nodes their group, and moves the console."""
    if shutil.which("udevadm"):
        subprocess.run(["udevadm", "settle", f"--timeout={SETTLE_S}"], capture_output=True)


def rebind(loan: Loan, driver: str) -> None:
    if devices.driver_of(loan.sysfs) == driver:
        return
    if devices.driver_of(loan.sysfs):
        (loan.sysfs / "driver/unbind").write_text(loan.name)
    if loan.bus == "spi":
        (loan.sysfs / "driver_override").write_text("spidev" if driver == "spidev" else "\n")
    if driver:
        (loan.sysfs.parents[1] / "drivers" / driver / "bind").write_text(loan.name)


def record(panel: Device, lender: str) -> Loan:
    aliases = [name for name in (panel.name, panel.label, panel.model) if name]
    loan = Loan(panel.name, panel.bus, aliases, lender, attributes.snapshot(panel),
                bool(panel.fb) and fbcon.current() == panel.fb)
    loan.picture.parent.mkdir(mode=0o700, exist_ok=True)
    if panel.fb:
        with contextlib.closing(Framebuffer(panel)) as fb:
            loan.picture.write_bytes(fb.read())
    files.replace({loans.FOLDER / loan.name: json.dumps(loan._asdict()).encode()})
    return loan


def begin(panel: Device, lender: str) -> Loan:
    module = {"i2c": "i2c-dev", "spi": "spidev"}.get(panel.bus)
    if module and not (files.SYS / "class" / module).exists():
        if (complaint := kernel.modprobe(module)) is not None:
            raise UserError(f"cannot load {module}: {complaint}")
    with files.locked(loans.FOLDER / "state"):
        if loans.is_lent(panel.name):
            raise UserError(f"{panel.name} is lent already: run `sudo tinyoled lend --end` first")
        loan = record(panel, lender)
    # systemd gives a backlight that appears the level that it last saved.
    if SYSTEMD_BACKLIGHT.exists():
        subprocess.run([SYSTEMD_BACKLIGHT, "save", f"backlight:{panel.name}"], capture_output=True)
    try:
        rebind(loan, "spidev" if loan.bus == "spi" else "")
    except OSError:
        end(loan)
        raise
    settle()
    return loan


def restore(loan: Loan) -> None:
    panel = devices.describe(loan.sysfs)
    attributes.restore(panel, loan.settings)
    settle()
    if loan.had_console:
        placement.give_back(panel)
    if panel.fb and loan.picture.exists() and (panel.hides_console() or not loan.had_console):
        with contextlib.closing(Framebuffer(panel)) as fb:
            fb.write(loan.picture.read_bytes())
            fb.wait()


def end(loan: Loan) -> None:
    """If this fails, the record stays for another try."""
    with files.locked(loans.FOLDER / "state"):
        if not loans.is_lent(loan.name):
            return
        if loan.sysfs.exists():  # or else its adapter has been unplugged
            try:
                rebind(loan, f"tinyoled-{loan.bus}")
            except OSError as error:
                raise UserError(f"cannot take {loan.name} back ({error.strerror}): stop whatever "
                                "still has its pins, and run `sudo tinyoled lend --end`") from None
            restore(loan)
        loan.picture.unlink(missing_ok=True)
        (loans.FOLDER / loan.name).unlink()
