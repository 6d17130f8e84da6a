# SPDX-License-Identifier: GPL-2.0-only
"""A running QEMU guest, driven through sim/guest/agent.c.

The guest's clock counts its instructions, skips its sleeps, and stands still between the
host's requests. So nothing that happens in it depends on the host's speed. The exception is a
guest with several CPUs, which runs in the host's time.
"""

import contextlib
import functools
import re
import socket
import struct
import subprocess
import tempfile
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from . import build
from .board import SimPanel, device_tree
from .cache import RigError, run
from .initramfs import initramfs
from .kernel import Kernel

# By the host's clock. Only a guest that hangs is silent for so long.
REPLY_TIMEOUT_S = 600
# By the guest's clock
PATIENCE_S = 60
FIRST_PAUSE_S, LONGEST_PAUSE_S = 0.01, 0.25

QEMU = ("qemu-system-aarch64", "-nodefaults", "-display", "none", "-no-reboot")
RAM_START, RAM_MIB = 0x40000000, 512

# A third of a boot, and no guest uses them: an entropy source, certificates, and BPF's functions.
UNUSED_INITCALLS = (
    "jent_mod_init,blake2s_mod_init,crypto_kdf108_init,load_system_certificate_list,"
    "trace_eval_init,slab_sysfs_init,cubictcp_register,kfunc_init,bpf_kfunc_init,"
    "bpf_rstat_kfunc_init,bpf_key_sig_kfuncs_init,bpf_kprobe_multi_kfuncs_init,"
    "cpumask_kfunc_init,crypto_kfunc_init,bpf_fs_kfuncs_init,bpf_prog_test_run_init,"
    "bpf_dummy_struct_ops_init,bpf_tcp_ca_kfunc_init,bpf_mptcp_kfunc_init")
CMDLINE = " ".join((
    f"console=ttyAMA0 loglevel=5 panic=-1 mem={RAM_MIB}M numa=off cma=0",
    "deferred_probe_timeout=-1",  # a probe may stay deferred for as long as a test likes
    "nokaslr mitigations=off",  # with them, each system call makes QEMU empty its TLB
    f"cryptomgr.notests initcall_blacklist={UNUSED_INITCALLS}"))
# fbcon reads the letter as framebuffer 31, which no guest has.
NO_CONSOLE = "fbcon=map:O"

KERN_WARNING = 4
EXPECTED_WARNINGS = re.compile("|".join((
    "taints kernel|tainting kernel",
    "unable to guarantee persistence",  # of the disk, to which nothing is written
    "hrtimer: interrupt took")))  # the timers of many virtual buses fell due together


class Guest:
    def __init__(self, channel: socket.socket, log: Path, panels: Sequence[SimPanel]) -> None:
        self.panels = list(panels)
        self._channel = channel
        self._replies = channel.makefile("rb")
        self._log = log

    def _receive(self, size: int) -> bytes:
        try:
            data = self._replies.read(size)
        except OSError:
            data = b""
        if len(data) < size:
            raise RigError(f"the guest stopped answering. Its console:\n{self.console()[-6000:]}")
        return data

    def _reply(self, what: str) -> bytes:
        status, output_size, errors_size = struct.unpack("<III", self._receive(12))
        output, errors = self._receive(output_size), self._receive(errors_size)
        if status:
            said = (output[-1000:] + errors).decode(errors="replace")
            raise RigError(f"in the guest, `{what}` failed with {status}: {said}")
        return output

    def _ask(self, verb: bytes, text: str, data: bytes = b"") -> bytes:
        argument = text.encode()
        with contextlib.suppress(OSError):  # the missing reply explains more
            self._channel.sendall(
                struct.pack("<III", ord(verb), len(argument), len(data)) + argument + data)
        return self._reply(text)

    def run_bytes(self, command: str, stdin: bytes = b"") -> bytes:
        """Runs a shell command. Prefix `debian` to run one of Debian's programs."""
        return self._ask(b"x", command, stdin)

    def run(self, command: str, stdin: bytes = b"") -> str:
        return self.run_bytes(command, stdin).decode(errors="replace")

    def read(self, path: str) -> bytes:
        return self._ask(b"r", path)

    def write(self, path: str, data: bytes) -> None:
        self._ask(b"w", path, data)

    def names(self, folder: str) -> list[str]:
        return self._ask(b"l", folder).decode().splitlines()

    def uptime(self) -> float:
        match = re.search(rb"now at (\d+) nsecs", self.read("/proc/timer_list"))
        assert match
        return int(match[1]) / 1e9

    def sleep(self, seconds: float) -> None:
        self._ask(b"s", str(round(seconds * 1e6)))

    def wait_until(self, condition: Callable[[], object]) -> bool:
        """Lets the guest run until the condition holds, or patience runs out."""
        waited = 0.0
        while not condition():
            if waited > PATIENCE_S:
                return False
            pause = min(FIRST_PAUSE_S + waited / 8, LONGEST_PAUSE_S)
            self.sleep(pause)
            waited += pause
        return True

    def wait_until_down(self, seconds: float = PATIENCE_S) -> None:
        """Lets the guest run until it powers off or restarts."""
        with contextlib.suppress(RigError):
            self.sleep(seconds)

    def add_late_gpio(self) -> None:
        """Lets the GPIO chip of the panels' late wires probe, and the supplies on it."""
        self.write("/sys/devices/platform/lategpio/driver_override", b"oledsim-gpio")
        self.write("/sys/bus/platform/drivers_probe", b"lategpio")

    def console(self) -> str:
        return self._log.read_text(errors="replace")

    def warnings(self) -> list[str]:
        """What the kernel logged as a warning or worse since the last call."""
        log = self._ask(b"k", "").decode(errors="replace")
        lines = re.findall(r"^<(\d+)>(?:\[[ \d.]+\] )?(.*)", log, re.M)
        return [text for level, text in lines
                if int(level) <= KERN_WARNING and not EXPECTED_WARNINGS.search(text)]


@dataclass(frozen=True)
class Hardware:
    qemu_args: tuple[str | Path, ...]
    tree: bytes  # the source of its device tree


@functools.cache
def virt(with_debian: bool, is_32_bit: bool = False, cpus: int = 1) -> Hardware:
    """QEMU's generic machine, with or without Debian's disk."""
    machine, cpu = ("virt,highmem=off", "cortex-a7") if is_32_bit else ("virt", "cortex-a72")
    qemu = ["-M", machine, "-cpu", cpu, "-smp", str(cpus),
            "-global", "virtio-mmio.force-legacy=false", "-global", "virtio-mmio.ioeventfd=off"]
    disk_node = ""
    if with_debian and not is_32_bit:
        # The disk is memory past the kernel's own. While a drive worked, the clock would leap.
        disk = build.debian_image()
        start, size = RAM_START + (RAM_MIB << 20), disk.stat().st_size
        qemu += ["-m", str(RAM_MIB + (size >> 20)), "-device", "virtio-keyboard-device",
                 "-object", f"memory-backend-ram,id=ram,size={RAM_MIB}M",
                 "-numa", "node,memdev=ram",
                 "-object", f"memory-backend-file,id=disk,size={size >> 20}M,mem-path={disk},"
                 "readonly=on,rom=off", "-numa", "node,memdev=disk"]
        disk_node = f"""/ {{ pmem@{start:x} {{
            compatible = "pmem-region"; reg = <0 {start} 0 {size}>; volatile; }}; }};"""
    else:
        qemu += ["-m", str(RAM_MIB)]

    with tempfile.NamedTemporaryFile() as dtb:
        run(*QEMU, *qemu, "-M", f"dumpdtb={dtb.name}")
        return Hardware(tuple(qemu), tree_source(Path(dtb.name)) + disk_node.encode())


def tree_source(dtb: Path) -> bytes:
    return run("dtc", "-q", "-I", "dtb", "-O", "dts", dtb)


@contextlib.contextmanager
def boot(kernel: Kernel, panels: Sequence[SimPanel] = (), *, cmdline: str = NO_CONSOLE,
         parts: tuple[str, ...] = (build.BOARD, build.DRIVER),
         instruction_ns: Literal[1, 2] = 2, cpus: int = 1, qemu_args: Sequence[str] = (),
         hardware: Hardware | None = None,
         make_tree: Callable[[bytes], bytes] | None = None) -> Iterator[Guest]:
    """Boots with the virtual board loaded. `coldplug` then loads the drivers.

    make_tree turns the source of QEMU's own tree into the blob to boot, for a
    board that is not wired as device_tree() wires it.
    """
    hardware = hardware or virt(kernel.runs_debian, kernel.is_32_bit, cpus)
    if cpus == 1:
        qemu_args = (*qemu_args, "-icount", f"shift={instruction_ns.bit_length() - 1},sleep=off")
    else:  # CPUs that count instructions would only take turns
        cmdline += " rcupdate.rcu_cpu_stall_suppress=1"
    if any(panel.late for panel in panels):
        cmdline += " fw_devlink=off"  # or the driver would not be asked until all is there

    with tempfile.TemporaryDirectory() as scratch, contextlib.ExitStack() as stack:
        dtb, initrd, log = (Path(scratch) / name for name in ("dtb", "initrd", "log"))
        initrd.write_bytes(initramfs(kernel, parts))
        source = hardware.tree
        dtb.write_bytes(make_tree(source) if make_tree else
                        run("dtc", "-q", "-O", "dtb", stdin=source + device_tree(panels).encode()))

        ours, theirs = socket.socketpair()
        stack.enter_context(ours).settimeout(REPLY_TIMEOUT_S)
        with theirs, log.open("a") as errors:
            process = subprocess.Popen(
                [*QEMU, *hardware.qemu_args, *qemu_args,
                 "-kernel", kernel.image, "-initrd", initrd, "-dtb", dtb,
                 "-append", f"{CMDLINE} {cmdline}",
                 "-semihosting-config", "enable=on,target=native,userspace=on",
                 "-chardev", f"file,id=log,path={log},append=on", "-serial", "chardev:log"],
                stdin=theirs.fileno(), stdout=theirs.fileno(), stderr=errors)
        stack.callback(process.wait)
        stack.callback(process.kill)  # while it waits for a request, it heeds no other signal

        guest = Guest(ours, log, panels)
        guest._reply("boot")
        guest.warnings()
        if panels:
            guest.run("modprobe oledsim && { modprobe -q fixed; modprobe -q i2c-dev; true; }")
        yield guest
