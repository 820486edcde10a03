"""Decide what each of a row's cells is for: by the headings above it or, in a list, by the row itself."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from iscedit.changes.tables import words
from iscedit.changes.tables.grid import Row
from iscedit.changes.tables.header import Column, Header
from iscedit.changes.tables.units import names_uncertainty, unit_cell
from iscedit.isc.columns import SIGNAL_IN, SVN
from iscedit.system.errors import IscError

_WHICH_VALUES = 'it is unclear which column holds the values; head it "ISC (ns)"'


class Layout(NamedTuple):
    columns: list[Column]
    values: dict[int, list[int]]  # the place of each value, with the places that hold its unit
    svn: int | None = None  # None where the satellite is named above
    signal: int | None = None  # None where the headings name the signals
    doubts: Mapping[int, str] = {}  # why a column that may hold delays is not read

    def value_cells(self, row: Row) -> list[str]:
        """Return the cells in the places of the values, or none if the row is not as wide as the headings."""
        return [row.cells[place] for place in self.values] if len(row.cells) == len(self.columns) else []


def under_header(header: Header) -> Layout:
    """Lay out a wide table, with a column for each signal, or a long one, with a column of signals."""
    columns = header.columns
    data = [row.cells for row in header.body if any(map(words.resembles_figure, row.cells))]
    full = [cells for cells in data if len(cells) == len(columns)]
    svn, signal, values, doubts = _svn_place(columns, data), None, [], dict[int, str]()
    for kind, name in SIGNAL_IN.items():
        own = {at: each.qualifier for at, each in enumerate(columns) if each.kind == kind}
        rivals = {at: qualifier for at, qualifier in own.items() if not names_uncertainty(qualifier)}
        if (place := next(iter(rivals)) if len(rivals) == 1 else words.value_place(rivals)) is None:
            doubts |= dict.fromkeys(rivals, f"{name} has more than one column")
        else:
            values.append(place)
    if not any(column.kind for column in columns):
        signal = _signal_place(columns, full)
        numeric = {at for cells in full for at, cell in enumerate(cells) if words.resembles_figure(cell)}
        if (place := words.value_place({at: columns[at].title for at in numeric - {svn, signal}})) is None:
            raise IscError(_WHICH_VALUES)
        values = [place]
    read, units = {columns[place].kind for place in values}, []
    for place, column in enumerate(columns):
        if words.names_units(column.name) or (not column.name and any(unit_cell(row[place]) for row in full)):
            units.append(place)
        elif _may_hold_delays(column, read) and (column.name or place > (svn or 0)):
            doubts[place] = "it has figures, but its heading names no one signal"
    # One column of units is for all values. Of several, each is for its left neighbour.
    is_shared = len(units) == 1 and bool(columns[units[0]].name)
    with_units = {at: [each for each in units if is_shared or each == at + 1] for at in sorted(values)}
    return Layout(columns, with_units, svn, signal, doubts)


def of_list_row(row: Row) -> Layout | None:
    """Lay out a row that names its own signal, and perhaps before that its satellite."""
    cells, filled = row.cells, [at for at, cell in enumerate(row.cells) if cell]
    svn = filled.pop(0) if len(filled) > 2 and words.satellite_label(cells[filled[0]]) else None
    if words.is_signal(cells[filled[0]]):
        signal = filled.pop(0)
    elif words.is_signal(cells[filled[-1]]) and all(words.is_figure(cells[at]) for at in filled[:-1]):
        signal = filled.pop()
    else:
        return None
    units = [at for at in filled if unit_cell(cells[at])]
    return Layout([Column("")] * len(cells), {at: units for at in filled if at not in units}, svn, signal)


def satellite_places(cells: list[str]) -> list[int]:
    """Find the cells that head a satellite's column. After "SVN", bare numbers do."""
    follows_svn = words.heading(cells[0]).column == SVN or words.satellite_label(cells[0])
    is_bare = follows_svn and all(cell.isdecimal() or not cell or unit_cell(cell) for cell in cells[1:])
    return [
        at for at, cell in enumerate(cells) if words.satellite_label(cell) or (is_bare and cell.isdecimal())
    ]


def over_list(cells: list[str]) -> Layout | None:
    """Lay out the rows under "Signal, SVN 74, SVN 75" or "Signal, Delay (ns), Sigma (ns)"."""
    if not (values := satellite_places(cells)):
        if len(cells) < 2 or not all(cells) or any(map(words.is_figure, cells)):
            return None
        place, is_plain = words.value_place(dict(enumerate(cells[1:], 1))), re.match("(?i)signal", cells[0])
        if place is None and is_plain:
            raise IscError(_WHICH_VALUES)
        if place is None or not (is_plain or len(cells) > 2):
            return None
        values = [place]
    units = [at for at, cell in enumerate(cells) if not cell or words.names_units(cell)]
    columns = [Column("" if words.satellite_label(cell) else cell) for cell in cells]
    return Layout(columns, dict.fromkeys(values, units))


def _svn_place(columns: list[Column], data: list[list[str]]) -> int | None:
    places = [place for place, column in enumerate(columns) if column.kind == SVN]
    if len(places) > 1:
        raise IscError("it has more than one SVN column")
    places += [
        at for row in data[:1] for at, cell in enumerate(row[: len(columns)]) if words.satellite_label(cell)
    ]
    if not places and not (all(column.kind for column in columns) and len(data) == 1):
        raise IscError(
            'no column is headed "SVN", so it is unclear whose values these are; a PRN will not do'
        )
    return places[0] if places else None


def _signal_place(columns: list[Column], data: list[list[str]]) -> int:
    places = sorted({place for cells in data for place, cell in enumerate(cells) if words.is_signal(cell)})
    named = [place for place in places if "signal" in columns[place].name.lower()]
    places = named or [place for place in places if not words.names_no_delay(columns[place].name)]
    if len(places) != 1:
        raise IscError('it is unclear which column names the signals; head it "Signal"')
    return places[0]


def _may_hold_delays(column: Column, read: set[int | None]) -> bool:
    """Tell whether a column that is not read could be meant as values, and not as a sigma or the like."""
    if column.kind or not (signal := words.signal_mentioned(column.title)):
        return not column.name
    if names_uncertainty(column.title):
        return words.heading(signal).column not in read  # as in "L1M ± σ"
    return not words.names_no_delay(column.title)
