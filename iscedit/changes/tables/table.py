"""Hold a table once it is read, and make sure that none of its numbers is lost on the way."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from iscedit.changes.tables import units, words
from iscedit.changes.tables.grid import Row
from iscedit.gnss.signals import Signal
from iscedit.isc.units import Scale
from iscedit.system.errors import IscError
from iscedit.system.text import listed, quoted

_ABOUT_FIGURES = r"(?i)\W*(notes?\W+)?(all |the |following )*(values|figures|delays|ISC|unit|table|in |ns\b)"


class Item(NamedTuple):
    where: str
    svn: int | None  # None in a list that names no satellite
    signal: Signal
    text: str
    unit: Scale | None  # of its row or column
    is_stored: bool  # a workbook's number, whose point is never a thousands separator


@dataclass
class Table:
    items: dict[Item, int] = field(default_factory=dict)  # with their lines; a merged cell counts once
    unit: Scale | None = None  # of its title
    notes: dict[str, None] = field(default_factory=dict)  # in order, and each once
    skipped: dict[str, None] = field(default_factory=dict)
    settled: set[tuple[int, int]] = field(default_factory=set)  # the lines and places that need no more word

    def settle(self, row: Row, places: Iterable[int | None]) -> None:
        self.settled |= {(row.line, place) for place in places if place is not None}

    def add(self, row: Row, place: int, svn: int | None, signal: Signal, unit_names: Iterable[str]) -> None:
        self.settle(row, [place])
        try:
            if not words.is_blank(text := row.cells[place]) and not row.is_hidden:
                unit = units.one_unit(unit_names)
                self.items[Item(row.where(place), svn, signal, text, unit, place in row.numbers)] = row.line
        except IscError as error:
            self.skipped[f"{row.where(place)}, {signal}: {error}."] = None

    def skip(self, row: Row, cause: object) -> None:
        self.settle(row, range(len(row.cells)))
        if not row.is_hidden:
            self.skipped[f"{row.where()}: {cause}."] = None

    def leave_column(self, row: Row, place: int, title: str, doubt: str | None) -> None:
        self.settle(row, [place])
        name = (
            quoted(title) if title else row.addresses[place].rstrip("0123456789") if row.sheet else place + 1
        )
        if doubt and words.resembles_figure(row.cells[place]):
            self.skipped[f"Column {name}: {doubt}."] = None
        else:
            self.notes[f"Column {name} is ignored."] = None

    def account_for(self, rows: list[Row]) -> None:
        """Name each line with a number that is no item, is not skipped, and is in no ignored column."""
        for row in rows:
            rest = " ".join(cell for at, cell in enumerate(row.cells) if (row.line, at) not in self.settled)
            if row.quoted_data:
                self.skip(
                    row, "its quoted text runs on over a line that looks like a row; check the quote marks"
                )
            elif words.holds_number(rest) and words.looks_like_data(rest.strip()):
                self.skip(
                    row, f"{quoted(row.text)} has figures, but it is unclear whose, or for which signal"
                )
            elif words.holds_number(rest) and not row.is_hidden:
                self.notes[f"{row.where()} is ignored: {quoted(rest.strip())}"] = None
        if hidden := [row.line for row in rows if row.is_hidden]:
            self.notes[f"Hidden rows are left out: {listed(hidden, 8)}."] = None

    def take_unit(self, titles: list[Row], remarks: list[Row]) -> None:
        """Take the unit from the titles, and from remarks that stand among the figures or speak of them."""
        last = max(self.items.values(), default=0)
        if any(item.unit is None for item in self.items):
            relevant = (row for row in remarks if row.line < last or re.match(_ABOUT_FIGURES, row.text))
            self.unit = units.one_unit(
                name for row in (*titles, *relevant) for name in units.units_in_title(row.text)
            )
        # A heading's unit wins over a title's, but not over a scale, or a change of unit further down.
        for row in (*remarks, *(title for title in titles if units.speaks_of_a_scale(title.text))):
            if names := units.units_in_title(row.text) or [*filter(units.speaks_of_a_scale, [row.text])]:
                for unit in {
                    str(item.unit) for item, line in self.items.items() if item.unit and line > row.line
                }:
                    units.one_unit([unit, *names])
