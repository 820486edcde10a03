"""Reads a table with a row for each signal: satellites as columns, or a plain list for one satellite."""

from typing import NamedTuple

from iscedit.changes.tables import words
from iscedit.changes.tables.grid import Row
from iscedit.changes.tables.table import Table
from iscedit.isc.columns import SIGNAL_IN, SVN
from iscedit.system.errors import IscError
from iscedit.system.text import counted


class _Column(NamedTuple):
    label: str  # empty for the satellite that the user is on
    place: int | None = None  # None where only the order is known
    unit: str = ""


def is_signal_row(row: Row) -> bool:
    name, rest = _split(row)
    return bool(name) and any(map(words.is_figure, rest))


def _split(row: Row) -> tuple[str, list[str]]:
    """The signal's name, if the row starts or ends with one, and the other cells that are not empty."""
    cells = list(filter(None, row.cells))
    if words.is_signal(cells[0]):
        return cells[0], cells[1:]
    if words.is_signal(cells[-1]) and all(map(words.is_figure, cells[:-1])):
        return cells[-1], cells[:-1]
    return "", cells


def read_by_signal(rows: list[Row], has_places: bool, table: Table) -> None:
    """`has_places` is false for text whose empty cells are lost, as from a PDF."""
    columns, width, titles = [_Column("")], 0, []
    for row in rows:
        name, rest = _split(row)
        if is_signal_row(row) or (name and len(rest) <= len(columns) and table.items):
            try:
                _read_row(row, columns, width, table)
            except IscError as error:
                table.skipped.append(f"Line {row.line}: {error}.")
        elif named := _columns_named_in(row, has_places):
            columns, width = named, len(row.cells)
            titles += [row.text] * (not any(column.unit for column in named))
        elif (
            len(row.cells) == width
            and has_places
            and any(map(words.unit_cell, rest))
            and not any(map(words.is_figure, rest))
        ):
            columns = [each._replace(unit=words.unit_cell(row.cells[each.place or 0])) for each in columns]
        else:
            titles.append(row.text)
            if (table.items or width) and any(map(words.is_figure, rest)):
                table.notes.append(f"Line {row.line} names no signal and is ignored.")
    table.take_unit_from(titles)


def _columns_named_in(row: Row, has_places: bool) -> list[_Column]:
    first = row.cells[0]
    follows_svn = words.heading(first).column == SVN or words.satellite_label(first)  # as in "SVN 74 75"
    takes_numbers = follows_svn and all(
        cell.isdecimal() or not cell or words.unit_cell(cell) for cell in row.cells[1:]
    )
    has_corner = not all(map(words.satellite_label, row.cells))
    columns = []
    for place, cell in enumerate(row.cells):
        if (label := words.satellite_label(cell)) or (takes_numbers and cell.isdecimal()):
            unit = words.unit_cell(label["unit"] or "") if label else ""
            columns.append(_Column(cell, place if has_places and has_corner else None, unit))
    return columns or [_Column(label[0]) for label in words.satellite_labels(row.text)]


def _read_row(row: Row, columns: list[_Column], width: int, table: Table) -> None:
    name, rest = _split(row)
    column, unit = words.heading(name)
    units = [unit, *map(words.unit_cell, rest)]
    if columns[0].place is None:
        texts = [cell for cell in rest if not words.unit_cell(cell)]
        found, expected = len(texts), len(columns)
    else:
        texts = [row.cells[each.place or 0] for each in columns if len(row.cells) == width]
        found, expected = len(row.cells) - 1, width - 1
    if found != expected and rest:
        raise IscError(
            f"it has {counted(found, 'field')} beside {name} instead of {expected}, so their place is unclear"
        )
    for each, text in zip(columns, texts, strict=False):
        svn = words.svn_in(each.label, table.letter) if each.label else None
        table.add(row.line, svn, SIGNAL_IN[column or 0], text, [*units, each.unit])
