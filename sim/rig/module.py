# SPDX-License-Identifier: GPL-2.0-only
"""One module on a guest's board: its model's readouts, its faults and its device nodes."""

from .board import SimPanel, Place
from .cache import RigError
from .guest import Guest

Run = tuple[bool, bytes]  # whether D/C# is high, and the bytes


def command(*values: int) -> Run:
    return False, bytes(values)


def data(values: bytes) -> Run:
    return True, values


def parse_numbers(text: bytes) -> dict[str, int]:
    """The `name value` lines of a model's counters or state."""
    lines = (line.split() for line in text.decode().splitlines())
    return {words[0]: int(words[1]) for words in lines if len(words) == 2}


def parse_transfers(text: bytes) -> list[list[Run]]:
    """The lines of a model's `received` file."""
    if b"overflow" in text:
        raise RigError("the module got more bytes than its log holds")
    return [[(kind == "d", bytes.fromhex(digits)) for kind, digits in zip(words[::2], words[1::2])]
            for words in map(str.split, text.decode().splitlines())]


class Module:
    def __init__(self, guest: Guest, panel: SimPanel) -> None:
        self.guest = guest
        self.panel = panel
        self.number = guest.panels.index(panel)
        self.debugfs = f"/sys/kernel/debug/oledsim/panel{self.number}"
        self.place = Place(guest.panels, self.number)
        self.neighbour_file = f"/sys/kernel/debug/oledsim/i2c-{self.place.owner('bus')}/neighbour"
        self.device = self.place.device
        self.sysfs = f"/sys/bus/{panel.subsystem}/devices/{self.device}"
        front_end = "parallel" if panel.subsystem == "platform" else panel.subsystem
        self.driver = f"/sys/bus/{panel.subsystem}/drivers/tinyoled-{front_end}"

    def glass(self) -> bytes:
        """One level for each pixel, or its red, green and blue, as a viewer sees it."""
        return self.guest.read(f"{self.debugfs}/glass")

    def settled(self, expected: bytes) -> bytes:
        """The glass once it is as expected, or as it is when patience runs out."""
        settled = self.guest.wait_until(lambda: self.glass() == expected)
        return expected if settled else self.glass()

    def wait_until_lit(self) -> None:
        if not self.guest.wait_until(lambda: self.state()["lit"]):
            raise RigError(f"{self.panel} stays dark. The kernel says:\n{self.guest.run('dmesg')}")

    def wait_until_still(self) -> None:
        def still() -> bool:
            before = self.counters()
            self.guest.sleep(0.5)
            return self.counters() == before

        if not self.guest.wait_until(still):
            raise RigError(f"the bus of {self.panel} does not fall silent")

    def _take_log(self, name: str) -> list[str]:
        found = self.guest.read(f"{self.debugfs}/{name}").decode().splitlines()
        if found:
            self.guest.write(f"{self.debugfs}/{name}", b"\n")
        return found

    def violations(self) -> list[str]:
        """The rules broken since the last call."""
        return self._take_log("violations")

    def excused(self) -> list[str]:
        """What the chip that suffers the faults has objected to since the last call."""
        return self._take_log("excused")

    def watch(self) -> None:
        """Has glass_changes count from now on, which slows the model."""
        self.guest.write(f"{self.debugfs}/watch", b"\n")

    def start_timeline(self) -> None:
        """Starts a timed record of what a scan reads. Each counters() ends a picture in it."""
        self.guest.write(f"{self.debugfs}/timeline", b"\n")

    def take_timeline(self) -> bytes:
        """Ends the record, and returns it."""
        return self.guest.read(f"{self.debugfs}/timeline")

    def record(self) -> None:
        """Starts the log that received() reads, or empties it."""
        self.guest.write(f"{self.debugfs}/received", b"\n")

    def received(self) -> list[list[Run]]:
        """The runs of each transfer since record()."""
        return parse_transfers(self.guest.read(f"{self.debugfs}/received"))

    def start_neighbour(self, seed: int = 1, gap_us: int = 4000) -> None:
        """A sensor on the same I2C bus is read again and again, after pauses of up to gap_us."""
        self.guest.write(self.neighbour_file, f"start {seed} {gap_us}".encode())

    def stop_neighbour(self) -> None:
        self.guest.write(self.neighbour_file, b"stop")

    def reset_bus_times(self) -> None:
        self.guest.write(self.neighbour_file, b"reset")

    def bus_times(self) -> dict[str, int]:
        """The longest hold of the I2C bus, and the neighbour's longest wait for it."""
        return parse_numbers(self.guest.read(self.neighbour_file))

    def _fault(self, order: str) -> None:
        self.guest.write(f"{self.debugfs}/fault", order.encode())

    def fail(self, after_bytes: int, transfers: int = 1, timeout_ms: int = 0) -> None:
        """So many more bytes arrive, and then so many transfers fail; -1 is until mend()."""
        self._fault(f"fail {after_bytes} {transfers} {timeout_ms}")

    def nack(self, after_bytes: int, transfers: int = 1) -> None:
        """As fail(), but the I2C messages end because the chip does not acknowledge."""
        self._fault(f"nack {after_bytes} {transfers}")

    def lose(self, after_bytes: int, ram: bool = False) -> None:
        """So many more bytes arrive, or bytes for RAM, and the next is lost in silence."""
        self._fault(f"{'lose-ram' if ram else 'lose'} {after_bytes}")

    def lose_arbitration(self, after_bytes: int, times: int = 1) -> None:
        """So many more bytes arrive, and then the I2C adapter gives the core -EAGAIN."""
        self._fault(f"lose-arbitration {after_bytes} {times}")

    def fail_reset(self, writes: int = 1, after: int = 0) -> None:
        """So many writes of the RES# line fail, after so many good ones; -1 is until mend()."""
        self._fault(f"fail-reset {after} {writes}")

    def mend(self) -> None:
        self._fault("mend")

    def unplug(self) -> None:
        self._fault("unplug")

    def plug(self) -> None:
        self._fault("plug")

    def brown_out(self) -> None:
        self._fault("brown-out")

    def inject(self, *runs: Run, before_driver: bool = False) -> None:
        """Bytes that reach the chip unseen. A driver is judged on a state from before it."""
        self.guest.write(f"{self.debugfs}/inject", b"".join(
            bytes((is_data | before_driver << 1, value))
            for is_data, values in runs for value in values))

    def counters(self) -> dict[str, int]:
        return parse_numbers(self.guest.read(f"{self.debugfs}/counters"))

    def state(self) -> dict[str, int]:
        return parse_numbers(self.guest.read(f"{self.debugfs}/state"))

    def pulse_widths(self) -> list[int]:
        """How long each level lights a pixel, which is how bright it looks.

        Colour glass has green's 64. Red and blue have the even ones.
        """
        for line in self.guest.read(f"{self.debugfs}/state").decode().splitlines():
            if line.startswith("gray_widths"):
                return [int(word) for word in line.split()[1:]]
        return [0, 1]

    def _node(self, folder: str, prefix: str) -> str:
        names = self.guest.names(f"{self.sysfs}/{folder}")
        name, = (name for name in names if name.startswith(prefix))
        return name

    def fb(self) -> str:
        return f"/dev/{self._node('graphics', 'fb')}"

    def card(self) -> str:
        return f"/dev/dri/{self._node('drm', 'card')}"
