"""Read a table with a row for each signal: satellites as columns, or a plain list for one satellite."""

from collections.abc import Sequence
from typing import NamedTuple

from iscedit.changes.tables import words
from iscedit.changes.tables.grid import Row
from iscedit.changes.tables.table import Table
from iscedit.isc.columns import SIGNAL_IN, SVN
from iscedit.system.errors import IscError
from iscedit.system.text import counted, quoted


class _Column(NamedTuple):
    label: str  # empty for the satellite that the user is on
    place: int | None = None  # None where only the order is known
    unit: str = ""  # of its heading
    row_units: Sequence[str] = ()  # what the last unit row may mean for it


def is_signal_row(row: Row) -> bool:
    _, name, rest = _split(row)
    return bool(name) and any(map(words.resembles_figure, rest))


def read_by_signal(rows: list[Row], is_aligned: bool, table: Table) -> None:
    """Read the rows into the table. `is_aligned` is false where empty cells are lost, as from a PDF."""
    columns, header, titles = [_Column("")], Row(0, []), []
    is_header_used = True
    for row in rows:
        label, name, _ = _split(row)
        fits = len(row.cells) == len(header.cells)
        places = [each.place for each in columns if each.place is not None and fits]
        if name and (is_signal_row(row) or fits):
            is_header_used = True
            try:
                _read_row(row, [_Column(label)] if label else columns, header, table)
            except IscError as error:
                table.skip(row, error)
        elif named := _columns_named_in(row, is_aligned):
            if not is_header_used:
                _refuse_rivals(columns, named, table)
            columns, header, is_header_used = named, row, False
            if any(words.is_figure(cell) and not cell.isdecimal() for cell in row.cells):
                table.skip(row, f"{quoted(row.text)} has figures, but names no signal")
            of_values = row._replace(
                cells=[cell for cell in row.cells if not (is_aligned and words.names_no_delay(cell))]
            )
            titles += [] if any(column.unit for column in named) else [of_values]
        elif words.is_unit_row(row.cells, places or None):
            columns = _with_units(columns, row.cells, places)
        elif (
            is_aligned and len(columns) == 1 and columns[0].place is None and (place := _place_of_values(row))
        ):
            columns, header = [columns[0]._replace(place=place)], row
            titles.append(row._replace(cells=[row.cells[place]]))
        elif any(words.is_figure(row.cells[place]) for place in places):
            table.skip(row, f"{quoted(row.cells[0])} names no signal")
        elif not is_header_used or table.items or words.looks_like_data(row.text):
            table.pass_over(row)
        else:
            titles.append(row)
    table.take_titles([row for row in titles if not words.looks_like_data(row.text)])


def _with_units(columns: list[_Column], cells: list[str], places: list[int]) -> list[_Column]:
    units = [words.unit_of(cells[place]) for place in places] or list(
        filter(None, map(words.unit_cell, cells))
    )
    is_one_each = len(units) == len(columns) and all(units)
    return [each._replace(row_units=[units[at]] if is_one_each else units) for at, each in enumerate(columns)]


def _split(row: Row) -> tuple[str, str, list[str]]:
    """Return the row's own satellite and signal, where it names them, and its other filled cells."""
    cells = list(filter(None, row.cells))
    if words.is_signal(cells[0]):
        return "", cells[0], cells[1:]
    if words.satellite_label(cells[0]) and len(cells) > 2 and words.is_signal(cells[1]):
        return cells[0], cells[1], cells[2:]
    if words.is_signal(cells[-1]) and all(map(words.is_figure, cells[:-1])):
        return "", cells[-1], cells[:-1]
    return "", "", cells


def _columns_named_in(row: Row, is_aligned: bool) -> list[_Column]:
    first = row.cells[0]
    follows_svn = words.heading(first).column == SVN or words.satellite_label(first)  # as in "SVN 74 75"
    takes_numbers = follows_svn and all(
        cell.isdecimal() or not cell or words.unit_cell(cell) for cell in row.cells[1:]
    )
    has_corner = not all(map(words.satellite_label, row.cells))
    columns = []
    for place, cell in enumerate(row.cells):
        if (label := words.satellite_label(cell)) or (takes_numbers and cell.isdecimal()):
            unit = words.unit_cell(f"({label['unit']})") if label else ""
            columns.append(_Column(cell, place if is_aligned and has_corner else None, unit))
    if len(columns) == 1 and columns[0].place == 0:  # a title, padded by a spreadsheet
        return [columns[0]._replace(place=None)]
    return columns or [_Column(label[0]) for label in words.satellite_labels(row.text)]


def _place_of_values(row: Row) -> int | None:
    """Find the values' column under a header such as "Signal, Delay (ns), Sigma (ns)"."""
    names = dict(enumerate(row.cells[1:], 1))
    if not names or not all(row.cells) or any(map(words.is_figure, row.cells)):
        return None
    is_header = row.cells[0].lower().startswith("signal")
    if (place := words.value_place(names)) is None and is_header:
        raise IscError('it is unclear which column holds the values; head it "ISC (ns)"')
    return place if is_header or len(names) > 1 else None


def _refuse_rivals(earlier: list[_Column], later: list[_Column], table: Table) -> None:
    """Refuse two lines that stand above the same figures and name different satellites."""
    svns = {words.svn_in(each.label, table.letter) for each in earlier + later}
    if len(earlier) == len(later) == 1 and len(svns) > 1:
        raise IscError(f"it is unclear whether the values are those of SVN {min(svns)} or SVN {max(svns)}")


def _read_row(row: Row, columns: list[_Column], header: Row, table: Table) -> None:
    label, name, rest = _split(row)
    kind, unit = words.heading(name)
    if columns[0].place is None:
        places = [
            at
            for at, cell in enumerate(row.cells)
            if cell not in ("", label, name) and not words.unit_cell(cell)
        ]
        found, expected = len(places), len(columns)
    else:
        places = [each.place or 0 for each in columns if len(row.cells) == len(header.cells)]
        found, expected = len(row.cells) - 1, len(header.cells) - 1
    if found != expected and rest:
        raise IscError(
            f"it has {counted(found, 'field')} beside {name} instead of {expected}, so their place is unclear"
        )
    for place, (heading, cell) in enumerate(zip(header.cells, row.cells, strict=False)):
        if columns[0].place is not None and place not in places and words.is_figure(cell):
            if not heading:  # as under a merged cell
                raise IscError(
                    f"{quoted(cell)} stands in a column without a heading, so it is unclear which counts"
                )
            table.note(f"Column {quoted(heading)} is ignored.")
    has_columns = columns[0].place is not None and len(row.cells) == len(header.cells)
    # Under a heading such as Remark, "m" is no unit.
    beside = [
        cell for top, cell in zip(header.cells, row.cells, strict=False) if not top or words.names_units(top)
    ]
    own_units = [words.unit_cell(cell) for cell in (beside if has_columns else rest)]
    for each, place in zip(columns, places, strict=False):
        svn = words.svn_in(each.label, table.letter) if each.label else None
        units = [unit, each.unit, *each.row_units, *own_units]
        table.add(row, place, svn, SIGNAL_IN[kind or 0], units)
