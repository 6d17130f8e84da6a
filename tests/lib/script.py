# SPDX-License-Identifier: GPL-2.0-only
"""Steps that are written on the host and taken inside the guest, by tests/lib/guest/steps.c.

The host makes one request at a time. Scripts run side by side, one for each panel, and are
judged afterwards.
"""

import collections
import contextlib
import copy
import os
import random
import re
import struct
import zlib
from dataclasses import dataclass

from PIL import Image

from lib.clients import assert_same, inverted, on_glass, pixels
from rig.module import parse_numbers
from rig.picture import xrgb
from rig.settings import fbdev_bpp, rotation, screen

STEP = struct.Struct("<6I")
RESULT = struct.Struct("<QII")

# The grays that scripts draw with: noise, and from NEGATIVE on the same noise inverted.
NEGATIVE = 1 << 15
NOISE = random.Random(0).randbytes(NEGATIVE)
REEL = NOISE + bytes(255 - gray for gray in NOISE)
REEL_PATH = "/tmp/reel"
# Colour glass gets a colour for each gray, and its negative for the gray's.
COLOURS = bytes(3) + random.Random(1).randbytes(3 * 127)
COLOURS += bytes(255 - value for gray in reversed(range(128)) for value in COLOURS[3 * gray:][:3])

FB_BLANK_POWERDOWN = 4
OVERSLEEP_MS = 100  # the panels share one CPU

# The lines of a model's state that may differ while the picture is right.
HISTORY = ("power_ups", "changes", "last_transfer_ns", "start_line")


@dataclass
class Result:
    """Of one step. It is filled in when the script has been performed."""

    ms: float = None  # when the step ended, by the guest's clock
    status: int = None
    output: bytes = None

    def __getitem__(self, name):
        return parse_numbers(self.output)[name]

    def registers(self):
        lines = (line.partition(" ") for line in self.output.decode().splitlines())
        return {name: value for name, _, value in lines if name not in HISTORY}


class Script:
    """One panel's steps, and what its glass should show after them."""

    def __init__(self, module):
        self.module, self.glass, self.rotation = module, module.panel.glass, rotation(module.panel)
        self.width, self.height = screen(module.panel).width, screen(module.panel).height
        self.fb = self.minor = None  # find_nodes() sets them
        self.pixels = bytearray(self.width * self.height)
        self.invert, self.threshold = 0, 128
        self.context = ""  # goes before the message of a step that fails
        self._steps = []
        # The module's faults, recorded as steps instead of done at once.
        self.faults = copy.copy(module)
        self.faults.guest = self

    def _add(self, verb, text="", data=b"", numbers=(0, 0, 0), judge=None, may_fail=False):
        result, context = Result(), self.context

        def check():
            try:
                assert may_fail or not result.status, f"{text}: {os.strerror(result.status)}"
                if judge:
                    judge(result)
            except AssertionError as error:
                return f"{self.module.panel}: {context}: {error}"

        step = STEP.pack(ord(verb), *numbers, len(text) + 1, len(data)) + text.encode() + b"\0"
        self._steps.append((step + data, result, check))
        return result

    def write(self, path, data, may_fail=False):
        return self._add("w", path, data, may_fail=may_fail)

    def starve(self, path, data, nth):
        """A write whose nth allocation fails."""
        return self._add("f", path, data, (nth, 0, 0), may_fail=True)

    def read(self, path, judge=None):
        return self._add("r", path, judge=judge)

    def run(self, command):
        return self._add("x", command)

    def sleep(self, ms):
        return self._add("s", numbers=(ms, 0, 0))

    @contextlib.contextmanager
    def within(self, ms):
        """The steps of the block, and then a sleep until so long after they began."""
        begun = self._add("m")
        yield
        self._sleep_after_mark(ms, lambda: begun.ms)

    def sleep_after_failure(self, ms):
        """Until so long after the first transfer that faults.fail() has cut."""
        failed = self._add("k", f"{self.module.debugfs}/failed_ns")
        self._sleep_after_mark(ms, lambda: int(failed.output) / 1e6)

    def _sleep_after_mark(self, ms, mark_ms):
        def judge(woken):
            assert woken.ms - mark_ms() < ms + OVERSLEEP_MS, f"took {woken.ms - mark_ms():.0f} ms"

        self._add("u", numbers=(ms, 0, 0), judge=judge)

    def model(self, name, judge=None):
        return self.read(f"{self.module.debugfs}/{name}", judge)

    def counters(self, judge=None):
        """The driver's own."""
        return self.read(f"/sys/kernel/debug/dri/{self.minor}/counters", judge)

    def bind(self, verb="bind"):
        return self.write(f"{self.module.driver}/{verb}", self.module.device.encode())

    def unbind(self):
        return self.bind("unbind")

    def set(self, name, value):
        backlight = name in ("brightness", "bl_power")
        folder = f"/sys/class/backlight/{self.module.device}" if backlight else self.module.sysfs
        if name in ("invert", "threshold"):
            setattr(self, name, value)
        return self.write(f"{folder}/{name}", str(value).encode())

    def blank(self, dark):
        """Blanking returns at once, so this waits for the panel."""
        self.write(f"/sys/class/graphics/{self.fb}/blank",
                   b"%d" % (FB_BLANK_POWERDOWN if dark else 0))
        return self.run(f"fbctl /dev/{self.fb} wait")

    def switch(self, on):
        return self.set("bl_power", 0 if on else FB_BLANK_POWERDOWN)

    def draw(self, source, first=0, count=None):
        """Copies pixels from a place in the reel to /dev/fbN: by default, a whole picture."""
        count = count or len(self.pixels) - first
        self.pixels[first:first + count] = REEL[source:source + count]
        size = fbdev_bpp(self.module.panel) // 8
        start = 4 * len(REEL) if self.glass.is_rgb else 0
        return self._add("d", f"/dev/{self.fb}",
                         numbers=(size * count, start + size * source, size * first))

    def picture(self):
        if self.glass.is_rgb:
            drawn = coloured(bytes(self.pixels), self.width)
            shown = on_glass(drawn, self.module.panel)
            return inverted(shown, self.module.panel) if self.invert else shown

        top = self.glass.levels - 1
        levels = [round(gray * top / 255) if top > 1 else int(gray >= self.threshold)
                  for gray in range(256)]
        shown = self.pixels.translate(bytes(top - n if self.invert else n for n in levels))
        image = Image.frombytes("L", (self.width, self.height), bytes(shown))
        return image.rotate(self.rotation, expand=True).tobytes()

    def expect_glass(self, expected=None):
        expected = expected or self.picture()
        return self._add(
            "c", f"{self.module.debugfs}/glass", numbers=(zlib.crc32(expected), 0, 0),
            judge=lambda result: assert_same(result.output or expected, expected, self.glass))

    def expect_state(self, **wanted):
        def judge(state):
            found = {name: state[name] for name in wanted}
            assert found == wanted, f"the model has {found}, not {wanted}"

        return self.model("state", judge)

    def expect_off(self):
        supplies = [wire for wire in self.module.panel.wires if wire != "reset"]
        return self.expect_state(**dict.fromkeys(["display_on", "pump", *supplies], 0))

    def expect_registers(self, healthy):
        """That the model's state is as it was in an earlier result."""
        def judge(state):
            wrong = dict(state.registers().items() - healthy.registers().items())
            assert not wrong, f"the model has {wrong}, and had {healthy.registers()}"

        return self.model("state", judge)

    def expect_no_violation(self):
        def judge(result):
            assert not result.output, result.output.decode()

        self.model("violations", judge)
        self.forgive()

    def forgive(self):
        self.write(f"{self.module.debugfs}/violations", b"\n")


def coloured(grays, width):
    picture = Image.frombytes("P", (width, len(grays) // width), grays)
    picture.putpalette(COLOURS)
    return picture


def load_reel(guest):
    """The grays as XRGB8888, and then their colours as RGB565 if a panel has any."""
    reel = xrgb(Image.frombytes("L", (len(REEL), 1), REEL))
    if any(panel.glass.is_rgb for panel in guest.panels):
        reel += pixels(coloured(REEL, len(REEL)), 16)
    guest.write(REEL_PATH, reel)


def find_nodes(scripts):
    """After each bind, which makes a black /dev/fbN whose number may be new."""
    patterns = (f"{one.module.sysfs}/graphics/fb* {one.module.sysfs}/drm/card*" for one in scripts)
    paths = scripts[0].module.guest.run(f"echo {' '.join(patterns)}").split()
    for script, fb, card in zip(scripts, paths[::2], paths[1::2], strict=True):
        assert "*" not in fb + card, f"{script.module.panel} is not bound"
        script.fb, script.minor = os.path.basename(fb), card.rpartition("card")[2]
        script.pixels = bytearray(len(script.pixels))


def take_steps(scripts):
    """The steps written so far, and the same as the guest reads them."""
    batches = [script._steps for script in scripts]
    for script in scripts:
        script._steps, script.context = [], ""
    programs = (b"".join(step for step, _, _ in batch) for batch in batches)
    return batches, b"".join(struct.pack("<I", len(one)) + one for one in programs)


def launch(scripts):
    """Starts the steps, for a guest that will not live to report on them."""
    scripts[0].module.guest.run(f"cat >/tmp/steps; (sleep 1; steps {REEL_PATH} </tmp/steps) &",
                                take_steps(scripts)[1])


def check_steps(scripts):
    """Takes the steps of all scripts at once, and fails with each panel's first failure."""
    batches, program = take_steps(scripts)
    guest = scripts[0].module.guest
    output = guest.run_bytes(f"steps {REEL_PATH}", program)

    place = 0
    for _, result, _ in (step for batch in batches for step in batch):
        assert place < len(output), f"a script was killed:\n{guest.console()[-6000:]}"
        ns, result.status, size = RESULT.unpack_from(output, place)
        place += RESULT.size + size
        result.ms, result.output = ns / 1e6, output[place - size:place]

    failures = [found for batch in batches
                if (found := [failure for _, _, check in batch if (failure := check())])]
    assert not failures, "\n".join(f"{found[0]} (and {len(found) - 1} more)" for found in failures)


class Report(collections.namedtuple("Report", "frames nodes longest_flip_ms")):
    """What tests/lib/guest/busy.c prints."""

    @classmethod
    def parse(cls, output):
        assert re.fullmatch(rb"\d+ \d+ \d+\n", output), f"a client died: {output}"
        return cls(*map(int, output.split()))


@contextlib.contextmanager
def busy(modules):
    """Clients flip, write and map on each module. Yields a dict, which gets their reports."""
    guest = modules[0].guest
    clients = {(module, method): f"/tmp/busy-{module.number}-{method}"
               for module in modules for method in ("flip", "write", "mmap")}
    pids = guest.run("".join(f"busy {method} {module.sysfs} >{path} 2>&1 & echo $!;"
                             for (module, method), path in clients.items())).split()
    reports = {}
    yield reports
    guest.run(f"kill {' '.join(pids)};" + "".join(
        f"while grep -qs '^State:.[^Z]' /proc/{pid}/status; do sleep 0.2; done;" for pid in pids))
    reports.update({client: Report.parse(guest.read(path)) for client, path in clients.items()})
