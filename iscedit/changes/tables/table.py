"""Hold a table once it is read, whichever way it was laid out."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from iscedit.changes.tables import words
from iscedit.changes.tables.grid import Row
from iscedit.gnss.signals import Signal
from iscedit.isc.units import Unit
from iscedit.system.errors import IscError
from iscedit.system.text import quoted

_ABOUT_FIGURES = r"(?i)\W*(notes?\W+)?(all |the )*(values|figures|delays|ISCs?|units?|table|in |ns\b)"


class Item(NamedTuple):
    line: int
    svn: int | None  # None in a list that names no satellite
    signal: Signal
    text: str
    unit: Unit | None  # of its row or column


@dataclass
class Table:
    letter: str  # of the system that it is read for
    items: list[Item] = field(default_factory=list)
    unit: Unit | None = None  # of its title
    notes: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    _remarks: list[Row] = field(default_factory=list)

    def add(self, line: int, svn: int | None, signal: Signal, text: str, units: Iterable[str]) -> None:
        try:
            if not words.is_blank(text):
                self.items.append(Item(line, svn, signal, text, words.one_unit(units)))
        except IscError as error:
            if (reason := f"{signal}: {error}.") not in self.skipped:
                self.skipped.append(reason)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def pass_over(self, row: Row) -> None:
        """A line among or below the figures that holds none of them."""
        self._remarks.append(row)
        if re.search(r"\d[.,]\d", row.text):
            self.note(f"Line {row.line} is ignored: {quoted(row.text)}")

    def take_unit_from(self, titles: list[str]) -> None:
        """Remarks among the figures count as titles. One below them must plainly speak of them."""
        last = max((item.line for item in self.items), default=0)
        titles = titles + [
            row.text for row in self._remarks if row.line < last or re.match(_ABOUT_FIGURES, row.text)
        ]
        if any(item.unit is None for item in self.items):
            self.unit = words.one_unit(name for title in titles for name in words.units_in_title(title))
