# SPDX-License-Identifier: GPL-2.0-only
"""Everything at once, on four CPUs under KASAN and lockdep. See tests/lib/guest/storm.c.

The guest runs in the host's time, so nothing here is timed. STEPS in the environment is
how long the storm lasts, and SEED chooses its steps, though not how they interleave.
"""

import collections
import os

from lib.boards import lit_board
from lib.clients import check_draw, noise
from lib.controls import change
from lib.fleet import complaints, wired
from rig import kernel
from rig.board import SimPanel
from rig.module import Module, parse_numbers
from rig.settings import configured, screen

STEPS = int(os.environ.get("STEPS") or 100)
SEED = int(os.environ.get("SEED") or 1)
STEPS_A_REQUEST = 1000  # the rig waits only so long for an answer

PANELS = [wired("zjy040", "i2c"), configured(SimPanel("ssd1306-96x16", "spi"), fbdev_bpp=1),
          configured(SimPanel("ssd1322-256x64", "spi"), fbdev_bpp=16),
          configured(SimPanel("sh1106-128x64", "spi3"), rotate=90)]
DEFAULTS = dict.fromkeys(("invert", "dim_sec", "off_sec", "shift_sec", "bl_power"), 0)


def test_no_warning_no_broken_rule_and_an_exact_picture_at_the_end():
    with lit_board(kernel.debug(), PANELS, cpus=4, cmdline="init_on_alloc=1") as guest:
        modules = [Module(guest, panel) for panel in PANELS]
        guest.run("echo devices >/sys/power/pm_test;"
                  "echo 0 >/sys/module/suspend/parameters/pm_test_delay")
        paths = " ".join(f"{one.sysfs} {one.driver} {one.debugfs}" for one in modules)
        succeeded = collections.Counter()
        for done in range(0, STEPS, STEPS_A_REQUEST):
            steps = min(STEPS - done, STEPS_A_REQUEST) // 2
            for console in "rotate", "resize":
                # Binding it afresh gives every terminal the default font, upright.
                succeeded.update(parse_numbers(guest.run_bytes(
                    f"fbctl {modules[0].fb()} console=1;"
                    f"storm {SEED + done} {steps} {console} {paths}")))
                guest.run("echo 1 >/sys/class/vtconsole/vtcon1/bind;"
                          "echo 0 >/sys/class/vtconsole/vtcon1/bind")
                assert not (warnings := complaints(guest)), "\n".join(warnings)
        print(succeeded)
        assert all(succeeded.values()), succeeded

        for module in modules:
            module.mend()
            change(module, **DEFAULTS, blank=0)
            picture = noise(screen(module.panel), SEED)
            check_draw(module, picture.point(lambda gray: 255 * (gray > 127)))
            assert module.violations() == [], module.panel
        assert complaints(guest) == []
