"""Pasting text: one value, a block from a spreadsheet, or whole records."""

import re
from collections.abc import Sequence
from decimal import Decimal

from iscedit.isc.columns import COLUMNS, SIGNAL_IN, SVN
from iscedit.isc.document import Document
from iscedit.isc.edits import Cell, with_new_rows, with_typed, with_values
from iscedit.isc.entries import Kind
from iscedit.isc.numbers import svn_or_none
from iscedit.isc.parser import split_lines
from iscedit.isc.storage import MAX_SIZE
from iscedit.isc.typed import read_typed
from iscedit.isc.units import Unit
from iscedit.system.errors import IscError
from iscedit.system.text import counted

# Spaces separate values, but not a number from its unit, nor a stray sign from its number.
_SPACES_BETWEEN_VALUES = re.compile(r"(?<=\w)\s+(?=[^\sA-Za-z]|[nN]/?[aA]\b)")


def pasted(
    document: Document, text: str, selection: Sequence[Cell], shown_rows: Sequence[int], unit: Unit
) -> Document:
    """All or nothing. A block goes to the selection's top left corner and runs down `shown_rows`."""
    if len(text) > MAX_SIZE:
        raise IscError("the clipboard holds too much text")
    grid = [_cells(line) for line in split_lines(text.rstrip("\r\n"))]
    if not text.strip():
        raise IscError("the clipboard holds no text")
    if records := _whole_records(text, grid):
        return _with_records(document, records, unit)
    if not selection:
        raise IscError("select the cell where the values go, or paste whole records")
    if len(grid) == len(grid[0]) == 1:
        cells = [cell for cell in selection if cell[1] != SVN] or selection
        return with_typed(document, dict.fromkeys(cells, grid[0][0]), unit)
    selected_rows = {row for row, _ in selection}
    top = next(place for place, row in enumerate(shown_rows) if row in selected_rows)
    left = min(column for _, column in selection)
    width = len(grid[0])
    if any(len(cells) != width for cells in grid):
        raise IscError("its rows have different numbers of values")
    if left == SVN and width == len(SIGNAL_IN) and not svn_or_none(grid[0][0]):
        left = 1  # nine delays, pasted onto their satellite
    if left + width > len(COLUMNS):
        raise IscError(f"{width} columns do not fit from {COLUMNS[left]} on")
    if top + len(grid) > len(shown_rows):
        raise IscError(
            f"{len(grid)} rows do not fit into the {counted(len(shown_rows) - top, 'row')} from here on"
        )
    typed = {
        (row, column): cell
        for row, cells in zip(shown_rows[top:], grid, strict=False)
        for column, cell in enumerate(cells, left)
    }
    return with_typed(document, typed, unit)


def _cells(line: str) -> list[str]:
    line = line.rstrip("\r\n")
    return (
        [cell.strip() for cell in line.split("\t")]
        if "\t" in line
        else _SPACES_BETWEEN_VALUES.split(line.strip())
    )


def _whole_records(text: str, grid: list[list[str]]) -> list[list[str]]:
    if all(len(cells) == len(COLUMNS) and svn_or_none(cells[SVN]) for cells in grid):
        return grid
    source = Document(text)  # as copied from a file: with comments, perhaps wrapped
    if not any(record.is_complete and record.svn for record in source.records):
        return []
    if source.columns_in_doubt:
        raise IscError(f"its column header is not in the order {' '.join(COLUMNS)}")
    for entry, line in zip(source.entries, source.first_lines, strict=False):
        if entry.kind is Kind.STRAY or (entry.kind is Kind.RECORD and not (entry.is_complete and entry.svn)):
            raise IscError(f"its line {line} is not an SVN followed by nine values")
    return [record.tokens for record in source.records]


def _with_records(document: Document, records: list[list[str]], unit: Unit) -> Document:
    """Records replace the values of their own SVN, wherever the selection is, or are added."""
    rows: dict[int, list[Decimal]] = {}
    for svn_text, *texts in records:
        svn = int(svn_text)
        if svn in rows or len(document.rows_of_svn.get(svn, ())) > 1:
            raise IscError(f"SVN {svn} is repeated")
        rows[svn] = []
        for signal, text in zip(SIGNAL_IN.values(), texts, strict=True):
            try:
                rows[svn].append(read_typed(text, unit))
            except IscError as error:
                raise IscError(f"SVN {svn}, {signal}: {error}") from error
    values = {
        (row, column): value
        for svn, delays in rows.items()
        for row in document.rows_of_svn.get(svn, ())
        for column, value in enumerate(delays, 1)
    }
    added = {svn: delays for svn, delays in rows.items() if svn not in document.rows_of_svn}
    return with_new_rows(with_values(document, values), added)
