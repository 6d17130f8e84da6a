# SPDX-License-Identifier: GPL-2.0-only
"""Where the picture lies in the chip's RAM and scan, as the overrides for other glass say it.

All is for the glass upright: after mirror_x and mirror_y, and before rotate.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from ...catalog.panels import PANELS, SH1107, Chip

NUMBERS = ("width", "height", "first_column", "row_offset")
MIRRORS = ("mirror_x", "mirror_y")


@dataclass(frozen=True)
class Placement:
    model: str
    width: int
    height: int
    first_column: int
    row_offset: int
    mirror_x: bool = False
    mirror_y: bool = False

    @classmethod
    def of(cls, model: str, settings: Mapping[str, str]) -> Placement:
        """The placement that these settings give, computed as the driver does."""
        panel = PANELS[model]
        given = {name: int(settings[name]) for name in NUMBERS if name in settings}
        found = cls(model, given.get("width", panel.width), given.get("height", panel.height),
                    panel.first_column, panel.row_offset)
        found = replace(found, first_column=min(found.first_column, found.spare_columns))
        found = found.mirrored("mirror_x" in settings, "mirror_y" in settings)
        return replace(found, first_column=given.get("first_column", found.first_column),
                       row_offset=given.get("row_offset", found.row_offset))

    @property
    def chip(self) -> Chip:
        return PANELS[self.model].chip

    @property
    def scans_sideways(self) -> bool:
        """Whether row_offset moves the picture to the side, and nothing moves it up or down."""
        return self.chip is SH1107

    @property
    def spare_columns(self) -> int:
        return (self.chip.width - self.width) // self.chip.column_pixels

    def _with_offset(self, offset: int) -> Placement:
        return replace(self, row_offset=offset % self.chip.height)

    def mirrored(self, x: bool, y: bool) -> Placement:
        """A mirrored copy that covers the same part of the glass."""
        new = replace(self, mirror_x=self.mirror_x != x, mirror_y=self.mirror_y != y)
        if x:
            new = replace(new, first_column=self.spare_columns - self.first_column)
        if x if self.scans_sideways else y:
            pivot = self.height if self.chip.reverses_all_rows else 0
            new = new._with_offset(pivot - self.row_offset)
        return new

    def moved(self, sideways: bool, pixels: int) -> Placement | None:
        """A copy moved right (if sideways) or down. None if the chip cannot do that."""
        if sideways == self.scans_sideways:
            return self._with_offset(self.row_offset - pixels)
        column = self.first_column + pixels // self.chip.column_pixels
        fits = sideways and 0 <= column <= self.spare_columns
        return replace(self, first_column=column) if fits else None

    def cropped(self, sideways: bool, before: int, after: int) -> Placement | None:
        """Without so many pixels at the left and the right, or the top and the bottom."""
        left = (self.width if sideways else self.height) - before - after
        if sideways:
            column = self.first_column + before // self.chip.column_pixels
            return replace(self, width=left, first_column=column) if left > 0 else None
        if left < self.chip.least_height:
            return None
        # A reversed scan mostly begins at the last row in use, which moves with the height.
        from_last = (PANELS[self.model].reverse_rows != self.mirror_y
                     and not self.chip.reverses_all_rows)
        return replace(self, height=left)._with_offset(
            self.row_offset + (after if from_last else -before))

    def parameters(self) -> dict[str, str | None]:
        """The fewest parameters that give this placement. Unneeded ones are None."""
        settings = {name: "" for name in MIRRORS if getattr(self, name)}
        for name in NUMBERS:
            if getattr(self, name) != getattr(Placement.of(self.model, settings), name):
                settings[name] = str(getattr(self, name))
        return {name: settings.get(name) for name in (*MIRRORS, *NUMBERS)}
