# SPDX-License-Identifier: GPL-2.0-only
"""`tinyoled test --guided` on wrong glass, from config.txt to config.txt.

A simulated owner answers from the glass, runs the line that is printed and reboots. If the test
ended at its first step, they take it again. Then the picture must be right.
"""

import contextlib
import itertools
import re
import shlex
from dataclasses import dataclass, field

import pytest
from PIL import Image

from lib.clients import check_draw, for_fbdev
from lib.controls import changed
from lib.owner import Owner, Terminal
from lib.pi_board import Wired, booted_pi
from tinyoled.cli.guided.pictures import numbered_lines
from tinyoled.cli.main import main
from tinyoled.draw.pattern import pattern
from tinyoled.pi.config_txt import Config

IGNORES_START_LINE, BLINKS = "oledsim,ignores-start-line;", "oledsim,blinks-at-display-on;"
LIVE = "dither invert dim_sec off_sec shift_sec refresh_sec scroll backlight/*/brightness " \
       "backlight/*/bl_power drm/card*/card*-*/dpms"


@dataclass
class Case:
    glass: str
    given: str  # the panel and its settings, at first
    cured: str  # and in the end
    runs: int = 1
    flaws: str = ""
    eyes: dict = field(default_factory=dict)
    bus: str = "i2c"


SSD1306 = "ssd1306-128x64"
CASES = {
    "sound": Case(SSD1306, f"{SSD1306} label=clock dither refresh_sec=30",
                  f"{SSD1306} label=clock dither refresh_sec=30"),
    "upside-down": Case("hp12864-09", "zjy040 no_scroll", "zjy040 rotate=180"),
    "rewired": Case("ssd1306-128x64-rewired", SSD1306,
                    f"{SSD1306} com_wiring=alternating-swapped mirror_x", runs=2),
    "column-0": Case("ssd1305-128x64-column0", "ssd1305-128x64 rotate=180",
                     "ssd1305-128x64 first_column=0"),
    "column-2": Case("ssd1305-128x64-column2", "ssd1305-128x64 mirror_x",
                     "ssd1305-128x64 rotate=270 first_column=2", eyes=dict(mounted=90)),
    "48-rows": Case("ssd1306-128x48-offset8", f"{SSD1306} mirror_y rotate=90",
                    f"{SSD1306} height=48 row_offset=8"),
    "small": Case("ssd1306-64x48", SSD1306, f"{SSD1306} width=64 height=48 first_column=32"),
    "wrapped": Case("sh1107-128x128-column60", "sh1107-128x128 mirror_x",
                    "sh1107-128x128 row_offset=32"),
    "iref": Case("ssd1362-256x64-iref", "ssd1362-256x64", "ssd1362-256x64 scroll iref=0x9e",
                 runs=2),
    "converter": Case("ssd1327-128x128-gpio", "ssd1327-128x128 scroll",
                      "ssd1327-128x128 gpio_pump", runs=2, flaws=IGNORES_START_LINE),
    "sh1106": Case("sh1106-128x64", f"{SSD1306} threshold=100 row_offset=10 vcomh=0x30",
                   "sh1106-128x64 threshold=100", runs=2),
    "32-rows": Case("ssd1306-128x32", SSD1306, "ssd1306-128x32", runs=2),
    "dark-when-dim": Case(SSD1306, f"{SSD1306} brightness=3 dim_sec=600",
                          f"{SSD1306} brightness=32 dim_sec=600",
                          flaws="oledsim,dark-below-contrast = <6>;"),
    "jumpy": Case(SSD1306, f"{SSD1306} rotate=90", f"{SSD1306} no_scroll rotate=90 refresh_sec=0",
                  flaws=IGNORES_START_LINE + BLINKS, eyes=dict(mounted=270)),
    "column-18": Case("ssd1322-256x64-column18", "ssd1322-256x64",
                      "ssd1322-256x64 first_column=24 mirror_x", bus="spi"),
    "faint": Case("ssd1322-256x64", "ssd1322-256x64",
                  "ssd1322-256x64 no_scroll gray_table=161c22292f363c43494f565c636970", bus="spi",
                  flaws="oledsim,start-line-wraps-at = <64>;", eyes=dict(faintest=20)),
    "row-offset": Case("ssd1325-128x64-offset40", "ssd1325-128x64 mirror_y",
                       "ssd1325-128x64 row_offset=64", bus="spi"),
    "blinks": Case("sh1106-128x64", "sh1106-128x64 relight", "sh1106-128x64", bus="spi",
                   flaws=BLINKS),
    "proves-right": Case("sh1122-256x64", "sh1122-256x64", "sh1122-256x64 scroll relight",
                         bus="spi"),
    "blue-for-red": Case("ssd1351-128x128-bgr", "ssd1351-128x128 rotate=180",
                         "ssd1351-128x128 bgr", bus="spi"),
}


def places():
    """For each case, its module on the header and the parameters that say where that is."""
    i2c = itertools.product(range(7), (0x3c, 0x3d))
    spi = zip([(0, 0), (0, 1), (1, 0), (1, 1), (1, 2), (4, 0)], (22, 23, 24, 26, 27, 12))
    for case in CASES.values():
        if case.bus == "i2c":
            bus, address = next(i2c)
            yield (Wired(case.glass, f"i2c{bus}", address, flaws=case.flaws),
                   [f"i2c{bus}", f"addr={address:#x}"])
        else:
            (bus, select), dc = next(spi)
            yield (Wired(case.glass, f"spi{bus}", select, {"dc": dc}, case.flaws),
                   [f"spi{bus}-{select}", f"dc_pin={dc}", "no_reset"])


WIRED, WIRING = (dict(zip(CASES, column)) for column in zip(*places()))
BUS_OVERLAYS = {"spi1": "dtoverlay=spi1-3cs\n", "spi4": "dtoverlay=spi4-1cs\n"}


class Pi:
    """Each panel has a config.txt of its own, as so many would clash on a real header."""

    def __init__(self, folder):
        self.folder, self.power = folder, contextlib.ExitStack()
        self.owners = {name: [] for name in CASES}
        for name, case in CASES.items():
            model, *settings = case.given.split()
            (folder / name).write_text(BUS_OVERLAYS.get(WIRED[name].bus, ""))
            assert main(["enable", model, case.bus, *WIRING[name], *settings,
                         f"--config={folder / name}"]) == 0

    def words(self, name):
        panel, = Config(self.folder / name).panels()
        return panel.setup.words()

    def reboot(self):
        self.power.close()
        lines = [",".join([f"dtoverlay=tinyoled-{case.bus}", *self.words(name)])
                 for name, case in CASES.items()]
        modules = self.power.enter_context(booted_pi(list(WIRED.values()), lines))
        self.modules = {name: modules[wired.device] for name, wired in WIRED.items()}
        self.guest = self.modules["sound"].guest
        self.terminal = Terminal(self.guest)

    def begin(self, name, config=None, **options):
        """Up to the first question."""
        self.guest.write("/tmp/config.txt",
                         (self.folder / name).read_bytes() if config is None else config.encode())
        self.terminal.start("test", "--guided", WIRED[name].device, "--config=/tmp/config.txt",
                            **options)
        self.terminal.wait()
        return Owner(self.terminal, self.modules[name], **CASES[name].eyes)

    def follow(self, name):
        """Takes the test and runs its line. Returns whether the glass is still to be seen."""
        before, began = self.live(name), self.guest.uptime()
        owner = self.begin(name)
        owner.go_on()
        owner.said, owner.seconds = self.terminal.text, self.guest.uptime() - began
        assert self.terminal.status == 0, owner.said
        assert self.live(name) == before
        self.owners[name].append(owner)

        line, = re.findall(r"^  (sudo tinyoled .*)\n\nexit", owner.said, re.M)
        for command in line.replace("/tmp/config.txt", str(self.folder / name)).split(" && "):
            assert main(shlex.split(command)[2:]) == 0
        return "run this test again" in owner.said and report(owner.said)["edges"] == "not tried"

    def live(self, name):
        return self.guest.run(f"cd {self.modules[name].sysfs}; grep -s . {LIVE} relight gray_table;"
                              " true")


def report(said):
    text = said.partition("For a report")[2].partition("\n\n")[0].replace("\n" + " " * 15, " ")
    return dict(line.split(None, 1) for line in text.splitlines()[1:])


@pytest.fixture(scope="module")
def pi(tmp_path_factory):
    """After every owner has done as they were told."""
    pi = Pi(tmp_path_factory.mktemp("guided"))
    with pi.power:
        pi.reboot()
        due = list(CASES)
        for _ in range(2):
            due = [name for name in due if pi.follow(name)]
            pi.reboot()
        yield pi


def draw(module, paint=pattern):
    size = module.guest.run(f"cat {module.sysfs}/graphics/fb*/virtual_size")
    width, height = map(int, size.split(","))
    picture = Image.frombytes("L", (width, height), paint(width, height))
    module.guest.write(module.fb(), for_fbdev(picture, module.panel))
    module.wait_until_still()
    return picture


@pytest.mark.parametrize("name", CASES)
def test_the_line_cures_the_glass_and_keeps_the_other_parameters(pi, name):
    case, module = CASES[name], pi.modules[name]
    said = "".join(owner.said for owner in pi.owners[name])
    assert set(pi.words(name)) == {*case.cured.split(), *WIRING[name]}, said
    assert len(pi.owners[name]) == case.runs

    pi.guest.write(f"{module.sysfs}/dither", b"0")
    top = module.panel.glass.levels - 1
    expected = draw(module).point(
        lambda gray: gray >= 100 if "threshold" in case.cured else
        gray >> 2 if module.panel.glass.is_rgb else round(gray * top / 255))
    assert Owner(None, module, **case.eyes).look() == expected
    assert module.violations() == []


@pytest.mark.parametrize("name", ["sound", "iref", "proves-right"])
def test_scrolling_is_proved_on_the_chip_s_own_start_line(pi, name):
    assert len(pi.owners[name][-1].start_lines) >= 5


@pytest.mark.parametrize("name", ["converter", "faint", "iref"])
def test_cured_glass_shows_a_log_that_scrolls(pi, name):
    module = pi.modules[name]
    for top in 0, 14, 28:
        lines = draw(module, lambda width, height: numbered_lines(width, height, top)[top * width:])
        assert module.glass() == lines.point(lambda gray: gray // 17).tobytes()
    assert bool(module.state()["start_line"]) == ("scroll" in pi.words(name))


def test_cured_glass_stays_lit_when_it_is_dimmed_and_refreshed(pi):
    modules = [pi.modules[name] for name in ("dark-when-dim", "jumpy", "blinks")]
    before = [(1, module.counters()["dark_spells"]) for module in modules]
    with changed(modules[0], dim_sec=1):
        pi.guest.sleep(61)
        assert [(each.state()["lit"], each.counters()["dark_spells"]) for each in modules] == before


def test_cured_glass_shows_red_as_red(pi):
    module = pi.modules["blue-for-red"]
    check_draw(module, Image.new("RGB", (128, 128), "red"))


def test_sound_glass_takes_a_minute_and_gives_a_report(pi):
    owner, = pi.owners["sound"]
    # Its own time, and 7 s to read and answer each question
    assert owner.seconds + 7 * owner.questions < 60
    found = report(owner.said)
    assert re.fullmatch(r"frames=\d+ bytes=\d+ errors=0 .*", found.pop("counters"))
    assert f"Linux {pi.guest.run('uname -r').strip()}" in found.pop("system")
    assert "label=clock" in found.pop("settings")
    assert found == dict(panel=f"{SSD1306} on i2c", rows="right", orientation="right",
                         edges="right", grays="none on this chip", dimmest="right",
                         scrolling="right", refresh="right", changes="none")


@pytest.mark.parametrize("name, step, seen", [
    ("column-0", "edges", "4 beyond the right"), ("column-0", "scrolling", "not tried"),
    ("upside-down", "orientation", "turned 180 to the left"),
    ("iref", "rows", "nothing, or a very faint line"),
    ("wrapped", "scrolling", "none on this chip"),
    ("faint", "grays", "the darkest 2 of 15 are black"), ("jumpy", "refresh", "blinks"),
    ("dark-when-dim", "dimmest", "lit from brightness 8"),
    ("blinks", "refresh", "blinks with relight"), ("blue-for-red", "colours", "blue for red"),
])
def test_the_report_says_what_was_seen(pi, name, step, seen):
    assert report(pi.owners[name][0].said)[step] == seen


@pytest.mark.parametrize("question, ending, status", [
    ("can you see the F", "INT", 130), ("numbered lines", "TERM", 143), ("Watch", "HUP", 129)])
def test_a_signal_leaves_the_panel_as_it_was(pi, question, ending, status, last_checks):
    module = pi.modules["proves-right"]
    last_checks.enter_context(
        changed(module, invert=1, dither=1, scroll=0, off_sec=900, brightness=77))
    draw(module)
    before = pi.live("proves-right"), module.glass(), module.state()["contrast"]

    pi.begin("proves-right").go_on(until=question)
    assert pi.live("proves-right") != before[0] and module.glass() != before[1]
    pi.terminal.signal(ending)
    pi.terminal.wait()
    module.wait_until_still()
    assert pi.terminal.status == status and "Traceback" not in pi.terminal.text
    assert (pi.live("proves-right"), module.glass(), module.state()["contrast"]) == before
    assert module.violations() == []


def test_glass_that_cannot_scroll_is_not_left_half_way(pi, last_checks):
    module = pi.modules["jumpy"]
    draw(module)
    last_checks.enter_context(changed(module, scroll=1))
    before = module.glass()
    pi.begin("jumpy").go_on(until="Watch")
    pi.terminal.type("")
    assert pi.guest.wait_until(lambda: module.state()["start_line"] > 4)
    pi.terminal.signal("INT")
    pi.terminal.wait()
    module.wait_until_still()
    assert (module.glass(), module.state()["start_line"]) == (before, 0)


@pytest.mark.parametrize("sleep, wake", [
    ("echo 4 >$(echo graphics/fb*)/blank", "echo 0 >$(echo graphics/fb*)/blank"),
    ("echo 4 >$(echo backlight/*)/bl_power", "echo 0 >$(echo backlight/*)/bl_power")],
    ids=["blanked", "asleep"])
def test_a_dark_panel_is_lit_for_the_test_and_dark_again_after_it(pi, sleep, wake):
    module = pi.modules["sound"]
    pi.guest.run(f"cd {module.sysfs}; {sleep}; fbctl {module.fb()} wait")
    before = pi.live("sound")
    owner = pi.begin("sound")
    assert owner.look().getbbox()
    pi.terminal.signal("INT")
    pi.terminal.wait()
    module.wait_until_still()
    assert (pi.live("sound"), module.state()["lit"]) == (before, 0)
    pi.guest.run(f"cd {module.sysfs}; {wake}")


def answered(pi, name, answers, config=None):
    """What it says to answers that are all typed ahead."""
    pi.guest.write("/tmp/typed", answers)
    pi.begin(name, config, answers="/tmp/typed")
    while pi.terminal.status is None:
        pi.terminal.wait()
    return pi.terminal.text


def test_wrong_answers_are_asked_again_and_the_end_of_input_ends_the_test(pi):
    before = pi.live("sound")
    said = answered(pi, "sound", b"\n0\n7\n\xff\n 1 \n1\nmaybe\nYES\n")
    assert said.count("a number from 1 to 6") == 4 and said.count("y for yes, n for no") == 1
    assert "At brightness 1" in said and "the answers ended before the test did" in said
    assert (pi.terminal.status, pi.live("sound")) == (1, before) and "enable" not in said


DARK = b"2\n2\n"
PLACE = "dtoverlay=tinyoled-i2c,i2c0"


@pytest.mark.parametrize("config, ending", [
    (f"{PLACE},i2c1,i2c0,addr=0x78,dither=off,invert=on,reset_pin=5,no_reset\n"
     "dtparam=off_sec=0x10,audio=on,rotate=90\n",
     f"enable {SSD1306} i2c i2c0 addr=0x3c no_reset invert off_sec=16 iref=0x30"
     " --config=/tmp/config.txt"),
    ("", "give it iref=0x30 (tinyoled,iref)"),
    (f"[pi4]\n{PLACE}\n", "give it iref=0x30 (tinyoled,iref)"),
    (f"{PLACE},label=$(reboot)\n", "give it iref=0x30 (tinyoled,iref)"),
], ids=["by hand", "no line", "filter", "bad value"])
def test_lines_that_enable_did_not_write(pi, config, ending):
    assert answered(pi, "sound", DARK, config).endswith(f"{ending}\n\nexit 0\n")


@pytest.mark.parametrize("name, answers, changes", [
    ("iref", DARK, "give it iref=0x8e (tinyoled,iref)"),
    ("blinks", b"2\n", f"name it {SSD1306} (compatible)"),
    ("32-rows", b"3\n", "give it page_addressing (tinyoled,page-addressing)"),
    ("32-rows", b"5\n", f"name it {SSD1306} (compatible)"),
    ("sound", b"6\n", "give it com_wiring=sequential (tinyoled,com-wiring)"),
    ("rewired", b"4\n", "take out com_wiring (tinyoled,com-wiring)"),
], ids=str)
def test_other_guesses_of_the_first_step(pi, name, answers, changes):
    assert report(answered(pi, name, answers))["changes"] == changes


def test_it_says_when_it_knows_no_cure(pi):
    said = answered(pi, "row-offset", DARK)
    assert "No parameter is known to cure this" in said and report(said)["changes"] == "none"


def test_it_refuses_a_panel_that_another_program_holds(pi):
    before = pi.live("sound")
    holder = pi.guest.run(f"exec 3<{pi.modules['sound'].card()}; sleep 1000 & echo $!")
    said = answered(pi, "sound", b"")
    pi.guest.run(f"kill {holder}")
    assert "another program holds 0-003c" in said and pi.terminal.status == 1
    assert pi.live("sound") == before


def test_it_asks_for_sudo(pi):
    pi.begin("sound", uid=1000)
    assert "run this with sudo" in pi.terminal.text and pi.terminal.status == 1


def test_the_console_is_hidden_and_comes_back(pi):
    module, terminal = pi.modules["sound"], pi.terminal
    terminal.start("console", "on", module.device)
    terminal.wait()
    assert terminal.status == 0, terminal.text
    pi.guest.write("/dev/tty1", b"\033[?25l\033[2J\033[Hlogin:")
    module.wait_until_still()
    console = module.glass()

    owner = pi.begin("sound")
    assert "log in by SSH" in terminal.text and module.glass() == console and any(console)
    owner.go_on(until="which do you see")
    letter = module.glass()
    pi.guest.write("/dev/tty1", b" pi")
    module.wait_until_still()
    assert module.glass() == letter != console

    terminal.signal("INT")
    terminal.wait()
    module.wait_until_still()
    assert module.glass() not in (console, letter)
    pi.guest.write("/dev/tty1", b"\b\b  ")
    assert module.settled(console) == console
    terminal.start("console", "off")
    terminal.wait()
