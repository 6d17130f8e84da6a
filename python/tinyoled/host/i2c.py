# SPDX-License-Identifier: GPL-2.0-only
"""One address on an I2C bus, through /dev/i2c-N."""

from __future__ import annotations

import contextlib
import errno
import fcntl
import os
from collections.abc import Iterator

from . import files

I2C_SLAVE, I2C_SLAVE_FORCE = 0x0703, 0x0706
NO_ANSWER = (errno.ENXIO, errno.EREMOTEIO, errno.EIO, errno.ETIMEDOUT)


class Target:
    """Each read or write is one whole message."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor

    def read(self, count: int) -> bytes:
        return os.read(self._descriptor, count)

    def write(self, *message: int) -> None:
        os.write(self._descriptor, bytes(message))


@contextlib.contextmanager
def opened(bus: int, address: int, beside_driver: bool = False) -> Iterator[Target]:
    """Fails with EBUSY if a driver has the address, unless beside_driver is set."""
    with open(files.DEV / f"i2c-{bus}", "r+b", buffering=0) as adapter:
        fcntl.ioctl(adapter, I2C_SLAVE_FORCE if beside_driver else I2C_SLAVE, address)
        yield Target(adapter.fileno())


def answers(bus: int, address: int, beside_driver: bool = False) -> bool | None:
    """Whether a chip acknowledges its address. None if there is no way to ask."""
    try:
        with opened(bus, address, beside_driver) as target:
            try:
                # Not every adapter can send an address alone, and not all of those say so. What
                # is known to be a panel can be sent a control byte, with no command.
                target.write(*((0,) if beside_driver else ()))
            except OSError as error:
                if error.errno != errno.EOPNOTSUPP:
                    raise
                target.write(0)  # for adapters that refuse an address alone
    except OSError as error:
        return False if error.errno in NO_ANSWER else None
    return True
