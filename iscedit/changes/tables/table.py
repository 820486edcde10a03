"""A table once it is read, whichever way it was laid out."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from iscedit.changes.tables import words
from iscedit.gnss.signals import Signal
from iscedit.isc.units import Unit
from iscedit.system.errors import IscError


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

    def add(self, line: int, svn: int | None, signal: Signal, text: str, units: Iterable[str]) -> None:
        try:
            if not words.is_blank(text):
                self.items.append(Item(line, svn, signal, text, words.one_unit(units)))
        except IscError as error:
            if (reason := f"{signal}: {error}.") not in self.skipped:
                self.skipped.append(reason)

    def take_unit_from(self, titles: Iterable[str]) -> None:
        if self.unit is None and any(item.unit is None for item in self.items):
            self.unit = words.one_unit(name for title in titles for name in words.units_in_title(title))
