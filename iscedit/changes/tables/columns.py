"""Decide what each column under a header is for, and say which ones are not read."""

from typing import NamedTuple

from iscedit.changes.tables import words
from iscedit.changes.tables.header import Column, Header
from iscedit.changes.tables.table import Table
from iscedit.isc.columns import SIGNAL_IN, SVN
from iscedit.system.errors import IscError
from iscedit.system.text import quoted


class Places(NamedTuple):
    svn: int | None  # None for one row of figures that names no satellite
    signal: int | None  # only a long table has a column of signals
    units: dict[int, list[int]]  # for each column of values, the columns that hold its unit


def places_in(header: Header, table: Table) -> Places:
    columns = header.columns
    data = [row.cells for row in header.body if any(map(words.resembles_figure, row.cells))]
    aligned = [cells for cells in data if len(cells) == len(columns)]
    with_figures = {
        place for cells in aligned for place, cell in enumerate(cells) if words.resembles_figure(cell)
    }
    svn, signal = _svn_place(columns, data), None
    if any(column.kind for column in columns):
        values, refused = _signal_places(columns, table)
    else:
        signal, refused = _place_of_signals(columns, aligned), []
        place = words.value_place({at: columns[at].title for at in sorted(with_figures - {svn, signal})})
        if place is None:
            raise IscError('it is unclear which column holds the values; head it "ISC (ns)"')
        values = [place]
    units = [
        place
        for place, column in enumerate(columns)
        if words.names_units(column.name)
        or (not column.name and any(words.unit_cell(cells[place]) for cells in aligned))
    ]
    read = {columns[place].kind for place in values}
    for place, column in enumerate(columns):
        if place in (svn, signal, *values, *units, *refused):
            continue
        if place in with_figures and _may_hold_delays(column, read) and (column.name or place > (svn or 0)):
            letters = header.rows[0].letters
            name = quoted(column.title) if column.name else letters[place] if letters else place + 1
            table.skip_column(name, "it has figures, but its heading names no one signal")
        elif column.name:
            table.note(f"Column {quoted(column.title)} is ignored.")
    # One column of units is for all values. Of several, each is for its left neighbour.
    is_shared = len(units) == 1 and bool(columns[units[0]].name)
    return Places(svn, signal, {at: [each for each in units if is_shared or each == at + 1] for at in values})


def _svn_place(columns: list[Column], data: list[list[str]]) -> int | None:
    places = [place for place, column in enumerate(columns) if column.kind == SVN]
    if len(places) > 1:
        raise IscError("it has more than one SVN column")
    places += [
        place
        for place, cell in enumerate(data[0][: len(columns)] if data else ())
        if words.satellite_label(cell)
    ]
    if places:
        return places[0]
    if all(column.kind for column in columns) and len(data) == 1:
        return None
    raise IscError('no column is headed "SVN", so it is unclear whose values these are; a PRN will not do')


def _signal_places(columns: list[Column], table: Table) -> tuple[list[int], list[int]]:
    """Return the places of a wide table's values, and those that are skipped as rivals for one signal."""
    chosen: list[int] = []
    refused: list[int] = []
    for kind, signal in SIGNAL_IN.items():
        own = {at: each.qualifier for at, each in enumerate(columns) if each.kind == kind}
        rivals = {at: qualifier for at, qualifier in own.items() if not words.names_uncertainty(qualifier)}
        if (place := next(iter(rivals)) if len(rivals) == 1 else words.value_place(rivals)) is not None:
            chosen.append(place)
            continue
        for place in rivals:
            table.skip_column(quoted(columns[place].title), f"{signal} has more than one column")
        refused += rivals
    return sorted(chosen), refused


def _place_of_signals(columns: list[Column], data: list[list[str]]) -> int:
    places = sorted({place for cells in data for place, cell in enumerate(cells) if words.is_signal(cell)})
    named = [place for place in places if "signal" in columns[place].name.lower()]
    places = named or [place for place in places if not words.names_no_delay(columns[place].name)]
    if len(places) != 1:
        raise IscError('it is unclear which column names the signals; head it "Signal"')
    return places[0]


def _may_hold_delays(column: Column, read: set[int | None]) -> bool:
    """Tell whether a column that is not read could be meant as values, and not as a sigma or the like."""
    if not column.name:
        return True
    if column.kind or not (signal := words.signal_mentioned(column.title)):
        return False
    if words.names_uncertainty(column.title):
        return words.heading(signal).column not in read  # as in "L1M ± σ"
    return not words.names_no_delay(column.title)
