# SPDX-License-Identifier: GPL-2.0-only
"""Dimming, switching off and shifting. Each story is one script, and is judged afterwards."""

import itertools
from dataclasses import dataclass

import pytest
from PIL import Image

from lib.boards import on
from lib.clients import for_fbdev, mode, noise, on_glass
from lib.controls import drive
from rig import kernel
from rig.board import SimPanel
from rig.guest import boot
from rig.module import parse_numbers
from rig.settings import configured, screen

SWITCHED = configured(SimPanel("zjy040", "i2c", ("reset", "vdd", "vbat")), refresh_sec=0)
GRAY = configured(SimPanel("ssd1322-256x64", "spi", ("reset", "vcc")), refresh_sec=0)
TURNED = configured(SimPanel("sh1106-128x64", "spi3"), refresh_sec=0, rotate=90)
COLOUR = configured(SimPanel("ssd1331-96x64", "spi", ("reset", "vcc")), refresh_sec=0)
PRESET = configured(SimPanel("zjy091-2832", "spi"), brightness=200, dim_sec=10, off_sec=20,
                    shift_sec=3, refresh_sec=0)
PLACES = list(itertools.product((-1, 0, 1), repeat=2))
LONGEST_TRANSFER_US = 30_000  # a whole frame on I2C


@pytest.fixture(scope="module")
def guest():
    with boot(kernel.stock(), [SWITCHED, GRAY, TURNED, COLOUR, PRESET]) as guest:
        guest.run("coldplug; sleep 5")
        yield guest


@dataclass
class Look:
    state: dict
    counters: dict
    glass: bytes

    @property
    def registers(self):
        return drive(self.state)


def pictures(panel):
    """Noise, and the same but for one pixel."""
    first = noise(screen(panel), seed=1)
    first.paste("black", (20, 20, 21, 21))
    second = first.copy()
    second.paste("white", (20, 20, 21, 21))
    return first, second


def story(module, script):
    """Runs shell commands, and returns what each `look` saw.

    A look is taken again if more bytes follow it, since it may have met half a frame.
    `draw 0` and `draw 1` show the two pictures, and `put NAME VALUE` writes a setting.
    """
    guest = module.guest
    for number, picture in enumerate(pictures(module.panel)):
        guest.write(f"/tmp/picture{number}", for_fbdev(picture, module.panel))
    count = guest.run(f"""set -e; count=0; cd {module.sysfs}
        look() {{
            mkdir -p /tmp/look$count
            (cd {module.debugfs}
             until cp counters state glass /tmp/look$count
                   usleep {LONGEST_TRANSFER_US}; cmp -s counters /tmp/look$count/counters
             do :; done)
            count=$((count + 1))
        }}
        draw() {{ cat /tmp/picture$1 >/dev/$(ls graphics); }}
        put() {{
            case $1 in
            brightness|bl_power) echo $2 >/sys/class/backlight/{module.device}/$1;;
            blank) fbctl /dev/$(ls graphics) blank=$2 wait;;
            *) echo $2 >$1;;
            esac
        }}
        trap 'for name in dim off shift refresh; do put ${{name}}_sec 0; done; echo $count' EXIT
        {script}""")

    def saw(number, name):
        return guest.read(f"/tmp/look{number}/{name}")

    return [Look(parse_numbers(saw(n, "state")), parse_numbers(saw(n, "counters")), saw(n, "glass"))
            for n in range(int(count))]


# Shows picture 0, and looks at it at a quarter of the brightness and at the whole.
START = "draw 0; put brightness 50; sleep 1; look; put brightness 200; look;"


@on(SWITCHED, GRAY)
def test_nothing_happens_by_default(module):
    _, bright, later = story(module, f"{START} sleep 700; look")
    assert later == bright


@on(SWITCHED, GRAY, COLOUR)
def test_it_dims_then_switches_off_and_a_pixel_wakes_it(module):
    # The kernel's timers may be an eighth late.
    quarter, bright, early, dimmed, late, off, woken, dimmed_again = story(module, f"""{START}
        put off_sec 40; put dim_sec 10
        sleep 9.5; look; sleep 2; look; sleep 27.5; look; sleep 7; look
        draw 1; sleep 1.5; look; sleep 11; look""")
    first, second = (on_glass(picture, module.panel) for picture in pictures(module.panel))

    assert quarter.registers != bright.registers
    for look, like, glass in ((early, bright, first), (dimmed, quarter, first),
                              (late, quarter, first), (woken, bright, second),
                              (dimmed_again, quarter, second)):
        assert look.registers == like.registers and look.glass == glass
    rails = ["display_on", "pump", *module.panel.wires[1:]]
    assert [name for name in rails if off.state[name]] == []


@on(SWITCHED)
@pytest.mark.parametrize("timer", ["dim_sec", "off_sec"])
@pytest.mark.parametrize("change", ["draw 1", "put blank 4; put blank 0", "put threshold 128",
                                    "put brightness 199; put brightness 200",
                                    "put bl_power 4; put bl_power 0"])
def test_a_change_wakes_it_and_starts_the_time_again(module, timer, change):
    _, bright, resting, woken, still_awake, resting_again = story(module, f"""{START}
        put {timer} 10; sleep 15; look; {change}; sleep 1; look; sleep 8; look; sleep 4; look""")
    assert [look.state["lit"] and look.registers == bright.registers
            for look in (resting, woken, still_awake, resting_again)] == [False, True, True, False]


@on(SWITCHED)
def test_changes_keep_it_awake(module):
    _, bright, *looks = story(module, f"""{START} put dim_sec 4; put off_sec 5
        for n in 1 0 1 0 1 0; do sleep 3; look; draw $n; done""")
    for look in looks:
        assert look.registers == bright.registers
        assert look.counters["dark_spells"] == bright.counters["dark_spells"]


@on(SWITCHED, GRAY)
@pytest.mark.parametrize("meanwhile", ["draw 0", "put shift_sec 2", "put refresh_sec 2"])
def test_what_is_no_change(module, meanwhile):
    again = meanwhile if meanwhile.startswith("draw") else ":"
    quarter, _, dimmed, off, later = story(module, f"""{START} {meanwhile}
        put dim_sec 6; put off_sec 12
        for wait in 1 2 3; do for n in 1 2 3 4; do {again}; sleep 2; done; look; done""")
    assert dimmed.state["lit"] and dimmed.registers == quarter.registers
    assert not off.state["lit"] and later == off


@on(SWITCHED)
def test_turning_a_timer_off_wakes_it_for_good(module):
    _, bright, off, woken, later = story(module, f"""{START} put dim_sec 2; put off_sec 3
        sleep 5; look; put dim_sec 0; put off_sec 0; look; sleep 30; look""")
    assert not off.state["lit"]
    assert (woken.registers, woken.glass) == (bright.registers, bright.glass) and later == woken


@on(SWITCHED)
@pytest.mark.parametrize("switch", ["blank", "bl_power"])
def test_nothing_wakes_a_panel_that_was_put_to_sleep(module, switch):
    asleep, later = story(module, f"""draw 0; put off_sec 3; put shift_sec 1; put {switch} 4; look
        sleep 5; draw 1; put dim_sec 1; sleep 5; look; put {switch} 0""")
    assert not asleep.state["lit"] and later == asleep


def place(look, picture, panel):
    """How far right and down the picture is. What it uncovers must be black."""
    size = (panel.glass.width, panel.glass.height)
    home = Image.frombytes(mode(panel.glass), size, on_glass(picture, panel))
    found = [move for move in PLACES if home.rotate(0, translate=move).tobytes() == look.glass]
    assert found, "the picture is not within a pixel of its place"
    return found[0]


@on(SWITCHED, GRAY, TURNED)
def test_the_shift_goes_round_nine_places(module):
    *looks, home = story(module, """draw 0; sleep 1; put shift_sec 4
        for n in $(seq 45); do look; sleep 1; done; put shift_sec 0; look""")
    picture, _ = pictures(module.panel)
    stays = [(offset, len(list(seconds))) for offset, seconds in
             itertools.groupby(place(look, picture, module.panel) for look in looks)]
    path = [offset for offset, _ in stays]

    assert place(home, picture, module.panel) == (0, 0)
    assert sorted(path[:9]) == PLACES and path[9] == path[0]
    assert all(max(abs(x - u), abs(y - v)) == 1 for (x, y), (u, v) in itertools.pairwise(path))
    assert all(3 <= seconds <= 5 for _, seconds in stays[1:-1]), stays


@on(SWITCHED, GRAY, TURNED, COLOUR)
def test_drawing_lands_on_the_shifted_picture(module):
    looks = story(module, """put shift_sec 2; sleep 0.5
        for n in 1 0 1 0 1 0 1 0 1 0; do draw $n; sleep 0.5; look; sleep 1.5; done""")
    places = {place(look, picture, module.panel)
              for look, picture in zip(looks, itertools.cycle(reversed(pictures(module.panel))))}
    assert len(places) > 4


@on(PRESET)
def test_times_from_the_device_tree_run_from_the_probe(module):
    bright, dimmed, off = story(module, f"""
        echo {module.device} >{module.driver}/unbind; echo {module.device} >{module.driver}/bind
        draw 0; sleep 2; look; sleep 12; look; sleep 10; look""")
    picture, _ = pictures(PRESET)
    assert (bright.state["contrast"], dimmed.state["contrast"], off.state["lit"]) == (200, 50, 0)
    assert place(bright, picture, PRESET) != place(dimmed, picture, PRESET)
