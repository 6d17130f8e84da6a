# SPDX-License-Identifier: GPL-2.0-only
"""The oldest and the newest kernel, and a 32-bit one. The other suites run on 6.12."""

import pytest

from lib.beats import assert_no_drift
from lib.boards import checked, lit_board
from lib.clients import assert_played, assert_shows, doodles, noise, play, scrolls
from rig import build, kernel
from rig.board import SimPanel
from rig.picture import xrgb
from tinyoled import __version__

PANELS = [SimPanel("zjy040", "i2c", ("reset", "vdd", "vbat")), SimPanel("ssd1322-256x64", "spi")]


def test_the_kernels_are_the_ones_promised():
    assert kernel.oldest().release.startswith("6.1.")
    assert kernel.stock().release.startswith("6.12.")
    assert tuple(map(int, kernel.newest().release.split(".")[:2])) >= (7, 3)


@pytest.mark.parametrize("which", [kernel.oldest, kernel.stock, kernel.newest, kernel.armhf])
@pytest.mark.parametrize("is_checked", [True, False], ids=["w1", "plain"])
def test_the_driver_builds_with_no_warning(which, is_checked):
    built = build.built(which(), build.DRIVER, is_checked)
    assert built.warnings == ""
    assert set(built.modules) == {"tinyoled", "tinyoled-i2c", "tinyoled-spi", "tinyoled-parallel"}
    assert all(f"version={__version__}\0".encode() in data for data in built.modules.values())


@pytest.fixture(scope="module", params=[kernel.oldest, kernel.newest, kernel.armhf])
def guest(request):
    with lit_board(request.param(), PANELS) as guest:
        yield guest


@pytest.fixture(params=PANELS, ids=str)
def module(guest, request, last_checks):
    return last_checks.enter_context(checked(guest, request.param))


@pytest.mark.parametrize("program", ["dd bs=512 of={}", "fbplay mmap {}"], ids=["dd", "mmap"])
def test_fbdev(module, program):
    picture = noise(module.panel.glass, program)
    module.guest.run(program.format(module.fb()), xrgb(picture))
    assert_shows(module, picture)


@pytest.mark.parametrize("method", ["flip", "atomic", "dirtyfb"])
def test_kms(module, method):
    frames = doodles(module.panel.glass, method, 4) + scrolls(module.panel.glass, method, [5, -9])
    assert_played(module, play(module, method, frames), frames)


def test_vblank(module):
    assert_no_drift(module, "flip")


def test_unbind(module):
    module.guest.write(f"{module.driver}/unbind", module.device.encode())
    assert not module.state()["display_on"]
    module.guest.write(f"{module.driver}/bind", module.device.encode())
    module.wait_until_lit()
