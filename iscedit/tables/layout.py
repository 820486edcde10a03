"""Find a table's headings, and decide by them what each cell is for. In a list, the row itself tells."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from iscedit.isc.columns import SIGNAL_IN, SVN
from iscedit.system.errors import IscError
from iscedit.tables import words
from iscedit.tables.grid import Row
from iscedit.tables.units import names_uncertainty, speaks_of_a_scale, unit_cell


class Column(NamedTuple):
    name: str
    qualifier: str = ""  # from the other row, where the headings take two: "ISC (ns)", "Sigma"

    @property
    def kind(self) -> int | None:
        """Return the ISC file's column that this one is for, if any."""
        return words.heading(self.name).column

    @property
    def units(self) -> list[str]:
        name, group = self.name, self.qualifier
        units = [words.heading(name).unit, unit_cell(group) or words.heading(group).unit]
        return units if any(units) else [*filter(speaks_of_a_scale, (name, group))]

    @property
    def title(self) -> str:
        return f"{self.name} ({self.qualifier})" if self.qualifier and self.name else self.name


class Header(NamedTuple):
    lines: set[int]  # of its rows, and of their repeats, as on a document's next page
    columns: list[Column]
    body: list[Row]


class Layout(NamedTuple):
    columns: list[Column]
    values: dict[int, list[int]]  # the place of each value, with the places that hold its unit
    svn: int | None = None  # None where the satellite is named above
    signal: int | None = None  # None where the headings name the signals
    doubts: Mapping[int, str] = {}  # why a column that may hold delays is not read

    def value_cells(self, row: Row) -> list[str]:
        """Return the cells in the places of the values, or none if the row is not as wide as the headings."""
        return [row.cells[place] for place in self.values] if len(row.cells) == len(self.columns) else []


def find_header(rows: list[Row], must_fit: bool) -> Header | None:
    """Find the headings. A title may name signals too, so they are best known by a row that fits them."""
    for place in range(len(rows)):
        for height, columns in _readings(rows[place : place + 2]):
            if not (kinds := {column.kind for column in columns} - {None}):
                continue
            end = place + height
            after = [row.cells for row in rows[end : end + 3] if not words.gives_units(row.cells)] or [[]]
            data = after[0]
            if len(data) == len(columns) + 1 and columns[0].kind and words.satellite_label(data[0]):
                columns = [Column(""), *columns]  # the corner above the satellites is empty
            has_signals = bool(kinds - {SVN})
            is_long = any(any(map(words.is_signal, cells)) for cells in after[: 1 if has_signals else 3])
            fits = len(data) == len(columns) and any(map(words.resembles_figure, data))
            if (fits and has_signals != is_long) or (SVN in kinds and has_signals and (fits or not must_fit)):
                cells = [row.cells for row in rows]
                starts = (at for at in range(place, len(rows)) if cells[at : at + height] == cells[place:end])
                lines = {row.line for at in starts for row in rows[at : at + height]}
                return Header(lines, columns, rows[end:])
    return None


def _readings(rows: list[Row]) -> Iterator[tuple[int, list[Column]]]:
    """Yield the columns that two rows would make together, and those of the first alone."""
    upper, lower = rows[0].cells, rows[-1].cells
    if any(map(words.is_figure, upper)):
        return
    if rows[0].is_aligned and len(rows) > 1 and not rows[1].follows_gap and _are_one_header(upper, lower):
        yield 2, list(_joined(upper, lower))
    yield 1, [Column(cell) for cell in upper]


def _are_one_header(upper: list[str], lower: list[str]) -> bool:
    if len(upper) != len(lower) or not any(upper[1:]) or all(map(words.is_blank, lower[1:])):
        return False
    if any(map(words.resembles_figure, lower)) or any(map(words.satellite_label, upper + lower)):
        return False
    if not any(map(words.is_signal, upper)):
        return not upper[0].endswith(":")  # as in "Subject:"
    # Below the signals there are headings only where a signal spans several columns.
    threes = zip(upper, upper[1:], lower[1:], strict=False)
    spans = any(words.is_signal(top) and not right and below for top, right, below in threes)
    return spans and lower[0] in ("", upper[0]) and not words.gives_units(lower)


def _joined(upper: list[str], lower: list[str]) -> Iterator[Column]:
    """Yield the columns. A merged cell comes as its first one, followed by empty ones."""
    merged = ""
    for top, bottom in zip(upper, lower, strict=True):
        merged = top or merged
        if not bottom or words.heading(bottom).column == SVN:
            merged = ""
            yield Column(bottom or top)
        elif words.is_signal(bottom):
            yield Column(bottom, merged if merged != bottom else "")
        elif words.is_signal(both := f"{merged} {bottom}") and not words.is_signal(merged):
            yield Column(both)
        else:
            yield Column(merged, bottom) if words.is_signal(merged) else Column(bottom, merged)


def under_headings(columns: list[Column], body: list[Row], satellites: list[int]) -> Layout:
    """Lay out a table whose values are headed by signals, by satellites in those places, or by neither."""
    data = [row.cells for row in body if any(map(words.resembles_figure, row.cells))]
    full = [cells for cells in data if len(cells) == len(columns)]
    numeric = {at for cells in full for at, cell in enumerate(cells) if words.resembles_figure(cell)}
    is_list = satellites or all(column.kind is None for column in columns)
    svn = None if is_list else _svn_place(columns, data)
    signal, values, doubts = None, list(satellites), dict[int, str]()
    for kind, name in SIGNAL_IN.items():
        own = {at: each.qualifier for at, each in enumerate(columns) if each.kind == kind}
        rivals = {at: qualifier for at, qualifier in own.items() if not names_uncertainty(qualifier)}
        if (place := next(iter(rivals)) if len(rivals) == 1 else words.value_place(rivals)) is None:
            doubts |= dict.fromkeys(rivals, f"{name} has more than one column")
        else:
            values.append(place)
    if not any(column.kind for column in columns):
        signal = _signal_place(columns, full)
        candidates = (numeric or set(range(len(columns)))) - {svn, signal}
        place = words.value_place({at: columns[at].title for at in candidates})
        if not (values := values or ([] if place is None else [place])):
            raise IscError('it is unclear which column holds the values; head it "ISC (ns)"')
    read, units = {columns[place].kind for place in values}, []
    for place, column in enumerate(columns):
        has_units = not column.name and place not in values and any(unit_cell(row[place]) for row in full)
        if words.UNITS_HEADING.match(column.name) or has_units:
            units.append(place)
        elif place not in values and _may_hold_delays(column, read) and (column.name or place > (svn or 0)):
            doubts[place] = "it has figures, but its heading names no one signal"
    # One column of units is for all values. Of several, each is for its left neighbour.
    is_shared = satellites or (len(units) == 1 and columns[units[0]].name)
    with_units = {at: [each for each in units if is_shared or each == at + 1] for at in sorted(values)}
    return Layout(columns, with_units, svn, signal, doubts)


def of_list_row(row: Row) -> Layout | None:
    """Lay out a row that has figures beside their signal, and perhaps starts with their satellite."""
    cells, filled = row.cells, [at for at, cell in enumerate(row.cells) if cell and row.origin(at) == at]
    svn = filled.pop(0) if len(filled) > 1 and words.satellite_label(cells[filled[0]]) else None
    signal = filled.pop(-1 if all(words.is_figure(cells[at]) for at in filled[:-1]) else 0)
    units = [at for at in filled if unit_cell(cells[at])]
    if not (words.is_signal(cells[signal]) and any(words.resembles_figure(cells[at]) for at in filled)):
        return None
    return Layout([Column("")] * len(cells), {at: units for at in filled if at not in units}, svn, signal)


def _svn_place(columns: list[Column], data: list[list[str]]) -> int | None:
    places = [place for place, column in enumerate(columns) if column.kind == SVN]
    if len(places) > 1:
        raise IscError("it has more than one SVN column")
    first_row = data[0][: len(columns)] if data else []
    places += [place for place, cell in enumerate(first_row) if words.satellite_label(cell)]
    if not places and not (all(column.kind for column in columns) and len(data) == 1):
        raise IscError('no column is headed "SVN" to say whose values these are; a PRN will not do')
    return places[0] if places else None


def _signal_place(columns: list[Column], data: list[list[str]]) -> int:
    places = sorted({place for cells in data for place, cell in enumerate(cells) if words.is_signal(cell)})
    named = [place for place in places if "signal" in columns[place].name.lower()]
    usable = named or [place for place in places if not words.names_no_delay(columns[place].name)]
    if places and len(usable) != 1:
        raise IscError('it is unclear which column names the signals; head it "Signal"')
    return usable[0] if usable else 0


def _may_hold_delays(column: Column, read: set[int | None]) -> bool:
    """Tell whether a column that is not read could be meant as values, and not as a sigma or the like."""
    if column.kind or not (signal := words.signal_mentioned(column.title)):
        return not column.name
    if names_uncertainty(column.title):
        return words.heading(signal).column not in read  # as in "L1M ± σ"
    return not words.names_no_delay(column.title)
