# SPDX-License-Identifier: GPL-2.0-only
"""Finds the pixels that some scan of the glass shows as no picture has them.

No phase has to be tried. At any moment, exactly one phase has the scan on a given line, and
that scan took its start line a fixed time before. So over all phases, a line shows RAM as it is
now, through the start line as it was that long ago.
"""

import collections
import contextlib
import heapq
import itertools
import math
import struct
from dataclasses import dataclass, field

from lib.clients import assert_played, play

# When the chip takes a new start line. The index is the number of blankings that it waits for.
AT_ONCE, NEXT_BLANKING, SECOND_BLANKING = TIMINGS = "at once", "next blanking", "second blanking"
STEADY = {timing: {} for timing in TIMINGS}
SLOWEST_OSCILLATOR = 0.9

# The entries of sim/board/timeline.c
PICTURE, RAM, MAP, MOVE = range(4)
HEADER, RAM_ENTRY, MAP_ENTRY, STRIP = map(struct.Struct, ("<QHH", "<3H", "<2I", "<hH4H"))
Strip = collections.namedtuple("Strip", "row turn first_dot dots glass_dot glass_step")


@dataclass
class Judged:
    glass: bytes  # the picture that ended the frame
    pixels: dict  # for each of TIMINGS, the (row, column) of every wrong pixel
    counters: dict = field(default_factory=dict)  # from play_judged() only

    @property
    def wrong(self):
        """For each of TIMINGS, the number of wrong pixels in each row that has any."""
        return {timing: dict(collections.Counter(row for row, _ in sorted(pixels)))
                for timing, pixels in self.pixels.items()}


class Mapping:
    """The row of RAM behind each strip of the glass, from one command to the next."""

    def __init__(self, ns, kind, payload):
        self.ns, self.is_move = ns, kind == MOVE
        self.hz, self.turns = MAP_ENTRY.unpack_from(payload)
        self.strips = list(map(Strip._make, STRIP.iter_unpack(payload[MAP_ENTRY.size:])))
        self.showing = collections.defaultdict(list)
        for number, strip in enumerate(self.strips):
            self.showing[strip.row].append(number)
        self.successor = None
        self.last_picture = math.inf

    def reaches(self, turn, blankings, oscillator=1):
        """When the row that has this turn in a scan is first read through this mapping."""
        scans = blankings - 1 + turn / self.turns if blankings and self.is_move else 0
        return self.ns + scans * 1e9 / (max(self.hz, 1) * oscillator)

    def is_over(self, ns, turn, blankings):
        return self.successor and ns >= self.successor.reaches(turn + 1, blankings,
                                                               SLOWEST_OSCILLATOR)


def parse(timeline):
    """(time, kind, content) up to the last picture. Both kinds of mapping come as MAP."""
    entries, at, strips = [], 0, None
    while at < len(timeline):
        ns, kind, size = HEADER.unpack_from(timeline, at)
        at += HEADER.size + size
        payload = timeline[at - size:at]
        if kind == RAM:
            row, rows, first = RAM_ENTRY.unpack_from(payload)
            length = (size - RAM_ENTRY.size) // rows
            for number, start in enumerate(range(RAM_ENTRY.size, size, length), row):
                entries.append((ns, RAM, (number, first, payload[start:start + length])))
        elif kind == PICTURE:
            entries.append((ns, PICTURE, None))
        elif (mapping := Mapping(ns, kind, payload)).strips != strips:
            strips = mapping.strips
            entries.append((ns, MAP, mapping))
    while entries[-1][1] != PICTURE:
        entries.pop()
    return entries


def blank_ram(glass):
    """Row -1, which is never written, is behind the strips that are dark."""
    return collections.defaultdict(lambda: bytearray(max(glass.width, glass.height) * 3))


def read_strip(ram, strip):
    return ram[strip.row][strip.first_dot:strip.first_dot + strip.dots]


def pictures_of(entries, glass):
    """Each as the dots of every strip."""
    ram = blank_ram(glass)
    for _, kind, content in entries:
        if kind == RAM:
            row, first, dots = content
            ram[row][first:first + len(dots)] = dots
        elif kind == MAP:
            mapping = content
        else:
            yield [read_strip(ram, strip) for strip in mapping.strips]


class Scans:
    """Follows a timeline, and judges each pixel when a scan can first show it."""

    def __init__(self, timeline, glass):
        entries = parse(timeline)
        self.glass, self.ram = glass, blank_ram(glass)
        self.pictures = list(pictures_of(entries, glass))
        self.wrong = [[set() for _ in TIMINGS] for _ in self.pictures]
        self.frame = 0  # the picture that is being written
        self.mappings = []  # those that a scan may still use
        self.arrivals, self.order = [], itertools.count()

        for ns, kind, content in entries:
            self.arrive(ns)
            if kind == RAM:
                self.write(ns, *content)
            elif kind == MAP:
                self.remap(content)
            else:
                self.frame = min(self.frame + 1, len(self.pictures) - 1)
        self.arrive(math.inf)

    def remap(self, mapping):
        if self.mappings:
            self.mappings[-1].successor = mapping
            self.mappings[-1].last_picture = self.frame - 1
        self.mappings.append(mapping)
        for blankings in range(len(TIMINGS) if self.frame else 0):
            for number, strip in enumerate(mapping.strips):
                heapq.heappush(self.arrivals, (mapping.reaches(strip.turn, blankings),
                                               next(self.order), mapping, number, blankings))

    def arrive(self, until):
        """A new mapping brings a whole strip into view."""
        while self.arrivals and self.arrivals[0][0] <= until:
            ns, _, mapping, number, blankings = heapq.heappop(self.arrivals)
            dots = read_strip(self.ram, mapping.strips[number])
            self.judge(ns, mapping, number, 0, dots, [blankings])

    def write(self, ns, row, first, dots):
        end = first + len(dots)
        if self.ram[row][first:end] == dots:
            return
        while self.mappings and self.mappings[0].is_over(ns, self.mappings[0].turns, blankings=2):
            del self.mappings[0]
        for mapping in self.mappings:
            for number in mapping.showing[row]:
                strip = mapping.strips[number]
                left, right = max(first, strip.first_dot), min(end, strip.first_dot + strip.dots)
                if left < right:
                    self.judge(ns, mapping, number, left - strip.first_dot,
                               dots[left - first:right - first], range(len(TIMINGS)),
                               self.ram[row][left:right])
        self.ram[row][first:end] = dots

    def judge(self, ns, mapping, number, at, dots, timings, judged_before=None):
        if self.pictures[self.frame][number][at:at + len(dots)] == dots:
            return
        strip, size = mapping.strips[number], len(self.glass.tops)
        timings = [blankings for blankings in timings
                   if ns >= mapping.reaches(strip.turn, blankings)
                   and not mapping.is_over(ns, strip.turn, blankings)]
        oldest = min(mapping.last_picture, self.frame - 1)
        right = [picture[number][at:at + len(dots)]
                 for picture in self.pictures[oldest:self.frame + 1]]
        if not timings or dots in right:
            return

        wrong = range(0, len(dots), size)
        for other in filter(None, (judged_before, *right)):
            wrong = [dot for dot in wrong if dots[dot:dot + size] != other[dot:dot + size]]
        pixels = {divmod((strip.glass_dot + (at + dot) * strip.glass_step) // size,
                         self.glass.width) for dot in wrong}
        for blankings in timings:
            self.wrong[self.frame][blankings] |= pixels

    def result(self, frame):
        glass = bytearray(self.glass.width * self.glass.height * len(self.glass.tops))
        for strip, dots in zip(self.mappings[-1].strips, self.pictures[frame]):
            end = strip.glass_dot + strip.dots * strip.glass_step
            glass[strip.glass_dot:end:strip.glass_step] = dots
        return Judged(bytes(glass), dict(zip(TIMINGS, self.wrong[frame])))


@contextlib.contextmanager
def judging(module):
    """Yields a list, which afterwards holds a Judged for each reading of the module's counters."""
    frames = []
    module.start_timeline()
    try:
        yield frames
    finally:
        timeline = module.take_timeline()
    scans = Scans(timeline, module.panel.glass)
    frames += map(scans.result, range(1, len(scans.pictures)))


def play_judged(module, method, frames, **options):
    """As clients.play(), with a Judged for each frame. It checks the pictures too."""
    with judging(module) as judged:
        shown = play(module, f"-s {method}", frames, **options)
    assert_played(module, judged, [*frames, frames[-1]])

    # What the driver sends while the client lingers counts against the last frame.
    *judged, after = judged
    for timing in TIMINGS:
        judged[-1].pixels[timing] |= after.pixels[timing]
    for frame, record in zip(judged, shown):
        frame.counters = record.counters
    return judged
