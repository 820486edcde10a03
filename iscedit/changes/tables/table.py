"""Hold a table once it is read, whichever way it was laid out."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from iscedit.changes.tables import words
from iscedit.changes.tables.grid import Row
from iscedit.gnss.signals import Signal
from iscedit.isc.units import Scale
from iscedit.system.errors import IscError
from iscedit.system.text import quoted

_ABOUT_FIGURES = (
    r"(?i)\W*(notes?\W+)?(all |the |following )*(values|figures|delays|ISCs?|units?|table|in |ns\b)"
)


class Item(NamedTuple):
    line: int
    where: str
    svn: int | None  # None in a list that names no satellite
    signal: Signal
    text: str
    unit: Scale | None  # of its row or column


@dataclass
class Table:
    """Each figure of the source is among the `items`, or is named in `skipped` with the cause."""

    letter: str  # of the system that it is read for
    items: list[Item] = field(default_factory=list)
    unit: Scale | None = None  # of its title
    notes: dict[str, None] = field(default_factory=dict)  # in order, and each once
    skipped: dict[str, None] = field(default_factory=dict)
    _remarks: list[Row] = field(default_factory=list)

    def add(self, row: Row, place: int, svn: int | None, signal: Signal, units: Iterable[str]) -> None:
        try:
            if not words.is_blank(text := row.cells[place]) and not row.is_hidden:
                self.items.append(Item(row.line, row.where(place), svn, signal, text, words.one_unit(units)))
        except IscError as error:
            self.skipped[f"{signal}: {error}."] = None

    def note(self, text: str) -> None:
        self.notes[text] = None

    def skip(self, row: Row, cause: object) -> None:
        if not row.is_hidden:
            self.skipped[f"{row.where()}: {cause}."] = None

    def skip_column(self, name: object, cause: str) -> None:
        self.skipped[f"Column {name}: {cause}."] = None

    def pass_over(self, row: Row) -> None:
        """Take a line among or below the figures for a remark, unless it seems to hold figures itself."""
        self._remarks.append(row)
        if words.looks_like_data(row.text):
            self.skip(row, f"{quoted(row.text)} has figures, but it is unclear whose, or for which signal")
        elif re.search(r"\d[.,]\d", row.text):
            self.note(f"{row.where()} is ignored: {quoted(row.text)}")

    def take_titles(self, titles: list[Row]) -> None:
        """Take the unit from the titles, and from remarks that stand among the figures or speak of them."""
        for row in titles:
            if words.looks_like_data(row.text):
                self.skip(row, f"{quoted(row.text)} has figures, but stands above the headings")
        last = max((item.line for item in self.items), default=0)
        about_figures = [row for row in self._remarks if re.match(_ABOUT_FIGURES, row.text)]
        if any(item.unit is None for item in self.items):
            rows = [*titles, *about_figures, *(row for row in self._remarks if row.line < last)]
            self.unit = words.one_unit(name for row in rows for name in words.units_in_title(row.text))
        # A heading's unit wins over a title's, but not over a scale, or a change of unit further down.
        for row in [*titles, *self._remarks]:
            below = {str(item.unit) for item in self.items if item.unit and item.line > row.line}
            if below and (words.speaks_of_a_scale(row.text) or row not in titles):
                names = words.units_in_title(row.text) or [row.text] * words.speaks_of_a_scale(row.text)
                for unit in below:
                    words.one_unit([unit, *names])
