"""Pasting text: one value, a block from a spreadsheet, or whole records."""

import re
from collections.abc import Sequence
from decimal import Decimal

from iscedit.gnss.delays import is_in_range
from iscedit.isc.columns import COLUMNS, SIGNAL_IN, SVN
from iscedit.isc.document import Document
from iscedit.isc.editing.cells import Cell, with_typed, with_values
from iscedit.isc.editing.rows import with_new_rows
from iscedit.isc.editing.typing import read_typed
from iscedit.isc.storage import MAX_SIZE
from iscedit.isc.syntax.entries import Entry, Kind
from iscedit.isc.syntax.numbers import svn_or_none
from iscedit.isc.syntax.parser import split_lines
from iscedit.isc.units import Unit
from iscedit.system.errors import IscError
from iscedit.system.text import counted, quoted

# Spaces separate values, but not a number from its unit, nor a stray sign from its number.
_SPACES_BETWEEN_VALUES = r"(?<=\w)\s+(?=[^\sA-Za-z]|[nN]/?[aA]\b)"
_SPACE_BETWEEN_THOUSANDS = r"(?<![\d.,])[1-9]\d{0,2}\s\d{3}\s*(ps|lsb|step)"


def pasted(
    document: Document, text: str, selection: Sequence[Cell], shown_rows: Sequence[int], unit: Unit
) -> Document:
    """All or nothing. A block goes to the selection's top left corner and runs down `shown_rows`."""
    if len(text) > MAX_SIZE:
        raise IscError("the clipboard holds too much text")
    if not text.strip():
        raise IscError("the clipboard holds no text")
    grid = [_cells(line) for line in split_lines(text.rstrip("\r\n"))]
    if all(len(cells) == len(COLUMNS) and svn_or_none(cells[SVN]) for cells in grid):
        return _with_records(document, grid, unit)
    if records := _records_from_a_file(text):
        return _with_records(document, records, Unit.SECONDS)
    if not selection:
        raise IscError("select the cell where the values go, or paste whole records")
    if any(len(cells) != len(grid[0]) for cells in grid):
        raise IscError("its rows have different numbers of values")
    delay_cells = [cell for cell in selection if cell[1] != SVN]
    if len(grid) == len(grid[0]) == 1:
        typed = dict.fromkeys(delay_cells or selection, grid[0][0])
    elif len(grid[0]) == 1 and len(grid) == len(delay_cells) and len({row for row, _ in selection}) == 1:
        typed = dict(zip(delay_cells, (cells[0] for cells in grid), strict=True))  # a list along a row
    else:
        typed = _placed_block(document, grid, selection, shown_rows)
    return with_typed(document, typed, unit)


def _cells(line: str) -> list[str]:
    if "\t" in line:
        return [cell.strip() for cell in line.split("\t")]
    if re.search(_SPACE_BETWEEN_THOUSANDS, line):
        raise IscError(f"{quoted(line.strip())} could be one number or two")
    return re.split(_SPACES_BETWEEN_VALUES, line.strip())


def _placed_block(
    document: Document, grid: list[list[str]], selection: Sequence[Cell], shown_rows: Sequence[int]
) -> dict[Cell, str]:
    selected_rows = {row for row, _ in selection}
    rows = shown_rows[next(place for place, row in enumerate(shown_rows) if row in selected_rows) :]
    left, width = min(column for _, column in selection), len(grid[0])
    if len(grid) > len(rows):
        raise IscError(
            f"{len(grid)} rows do not fit into the {counted(len(rows), 'row')} from here on; leave out any "
            "headings, and for a list of one satellite's values select as many cells of its row"
        )
    first_cells = [
        (svn_or_none(cells[0]), document.svns[row]) for cells, row in zip(grid, rows, strict=False)
    ]
    starts_with_own_svns = all(given and given == own for given, own in first_cells)
    if width > 1 and left != SVN and starts_with_own_svns:
        raise IscError("it starts with the SVN, which would be taken for a delay; copy only the values")
    if width > 1 and left == SVN and not starts_with_own_svns:
        if width != len(SIGNAL_IN) or any(given for given, _ in first_cells):
            raise IscError("it would change SVNs; select the cell where its first value goes")
        left = 1  # nine delays, pasted onto their satellite
    if left + width > len(COLUMNS):
        raise IscError(f"{width} columns do not fit from {COLUMNS[left]} on")
    return {
        (row, column): cell
        for row, cells in zip(rows, grid, strict=False)
        for column, cell in enumerate(cells, left)
    }


def _records_from_a_file(text: str) -> list[list[str]]:
    """Records with comments around them, or wrapped. A block that merely has ten numbers is not one."""
    source = Document(text)
    if not any(
        record.svn and record.is_complete and (record.height == 1 or _is_in_seconds(record))
        for record in source.records
    ):
        return []
    if source.columns_in_doubt:
        raise IscError(f"its column header is not in the order {' '.join(COLUMNS)}")
    for entry, line in zip(source.entries, source.first_lines, strict=False):
        if entry.kind is Kind.STRAY or (entry.kind is Kind.RECORD and not (entry.is_complete and entry.svn)):
            raise IscError(f"its line {line} is not an SVN followed by nine values")
    return [record.tokens for record in source.records]


def _is_in_seconds(record: Entry) -> bool:
    return any(record.values) and all(value is not None and is_in_range(value) for value in record.values[1:])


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
