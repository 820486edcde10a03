"""Hold a table once it is read, and make sure that none of its numbers is lost on the way."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, Self

from iscedit.gnss.signals import Signal
from iscedit.gnss.units import Scale
from iscedit.system.errors import IscError
from iscedit.system.text import listed, quoted
from iscedit.tables import words
from iscedit.tables.grid import Row
from iscedit.tables.units import one_unit, speaks_of_a_scale, units_in_title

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
    titles: list[Row] = field(default_factory=list)
    remarks: list[Row] = field(default_factory=list)  # the lines of text below the titles
    settled: set[tuple[int, int | None]] = field(default_factory=set)  # the cells that need no more word

    def settle(self, row: Row, places: Iterable[int | None]) -> None:
        self.settled |= {(row.line, place) for place in places}

    def add_title(self, row: Row, cells: list[str]) -> None:
        cells = [cell for cell in cells if not (row.is_aligned and words.names_no_delay(cell))]
        self.titles.append(row._replace(cells=[cell for cell in cells if not words.unit_of_label(cell)]))

    def add(self, row: Row, place: int, svn: int | None, signal: Signal, units: list[str]) -> None:
        try:
            if not words.is_blank(text := row.cells[place]) and not row.is_hidden:
                item = Item(row.where(place), svn, signal, text, one_unit(units), place in row.numbers)
                self.items[item] = row.line
        except IscError as error:
            self.skipped[f"{row.where(place)}, {signal}: {error}."] = None

    def skip(self, row: Row, cause: object) -> None:
        self.settle(row, range(len(row.cells)))
        if not row.is_hidden:
            self.skipped[f"{row.where()}: {cause}."] = None

    def leave_column(self, row: Row, place: int, title: str, doubt: str | None) -> None:
        """Name a cell's column as skipped or ignored, unless the cell is empty or was used."""
        if self._is_open(row, place):
            self.settle(row, [place])
            name = row.addresses[place].rstrip("0123456789") if row.sheet else place + 1
            if doubt and words.resembles_figure(row.cells[place]):
                self.skipped[f"Column {quoted(title) if title else name}: {doubt}."] = None
            else:
                self.notes[f"Column {quoted(title) if title else name} is ignored."] = None

    def finished(self, rows: list[Row]) -> Self:
        """Name each line with a number that is no item, is not skipped, and is in no ignored column."""
        for row in rows:
            rest = " ".join(cell for at, cell in enumerate(row.cells) if self._is_open(row, at))
            if row.quoted_data:
                self.skip(row, "a quoted text runs on over what looks like a row; check the quote marks")
            elif words.holds_number(rest) and words.looks_like_data(rest):
                self.skip(row, f"{quoted(rest)} has figures, but it is unclear whose, or for which signal")
            elif words.holds_number(rest) and not row.is_hidden:
                self.notes[f"{row.where()} is ignored: {quoted(rest)}"] = None
        if hidden := [row.line for row in rows if row.is_hidden]:
            self.notes[f"Hidden rows are left out: {listed(hidden, 8)}."] = None
        self._take_unit()
        return self

    def _is_open(self, row: Row, place: int) -> bool:
        return bool(row.cells[place]) and (row.line, place) not in self.settled

    def _take_unit(self) -> None:
        """Take the unit from the titles, and from remarks that stand among the figures or speak of them."""
        last_lines = {item.unit: line for item, line in self.items.items()}
        if None in last_lines:
            last = max(last_lines.values())
            rows = [row for row in self.remarks if row.line < last or re.match(_ABOUT_FIGURES, row.text)]
            texts = [row.text for row in self.titles + rows if not words.looks_like_data(row.text)]
            if all(units_in_title(text) for text in filter(speaks_of_a_scale, texts)):  # or the user must say
                self.unit = one_unit(name for text in texts for name in units_in_title(text))
        # A heading's unit wins over a title's, but not over a scale, or a change of unit further down.
        for row in self.remarks + [title for title in self.titles if speaks_of_a_scale(title.text)]:
            names = units_in_title(row.text) or [*filter(speaks_of_a_scale, [row.text])]
            for unit in (unit for unit, line in last_lines.items() if unit and line > row.line):
                one_unit([str(unit), *names])
