"""Split the clipboard's text into cells, and recognise whole records in it."""

from iscedit.gnss.delays import is_in_range
from iscedit.isc.columns import COLUMNS, SVN
from iscedit.isc.document import Document
from iscedit.isc.syntax.entries import Entry, Kind
from iscedit.isc.syntax.numbers import svn_from_spreadsheet
from iscedit.system.errors import IscError
from iscedit.tables.delimited import delimited_rows
from iscedit.tables.spaced import spaced_rows

CellTexts = list[list[str]]  # the text of each cell, row by row

_EMPTY_CELLS = ("NA", "NAN")  # as R and pandas write them


def split_grid(text: str) -> CellTexts:
    """Split the text into cells. A blank line is a row of empty cells, as a spreadsheet copies it."""
    rows = delimited_rows(text, "\t") if "\t" in text else spaced_rows(text)
    grid = []
    for row in rows:
        if row.defect:
            raise IscError(row.defect)
        grid.append(["" if cell.upper() in _EMPTY_CELLS else cell for cell in row.texts])
    if not any(any(cells) for cells in grid):
        raise IscError("the clipboard holds no values")

    width = next(len(cells) for cells in grid if cells)
    return [cells or [""] * width for cells in grid]


def has_gaps(grid: CellTexts) -> bool:
    """Tell whether the grid is a rectangle in which some row's values start after an empty cell.

    Scattered cells are copied like that. Read as text from a file, they could pass for a wrapped record.
    """
    is_rectangle = all(len(cells) == len(grid[0]) for cells in grid)
    return is_rectangle and any(cells[0] == "" and any(cells) for cells in grid)


def whole_records(grid: CellTexts) -> CellTexts:
    """Return the rows that are not blank if each is an SVN and nine values, or else none."""
    rows = [cells for cells in grid if any(cells)]
    for cells in rows:
        if len(cells) != len(COLUMNS) or svn_from_spreadsheet(cells[SVN]) is None:
            return []
    return rows


def records_from_a_file(text: str) -> CellTexts:
    """Return the records in text from an ISC file, which may be wrapped or have comments around.

    Return none if the text does not seem to be from such a file. If it does but is damaged, refuse it.
    """
    source = Document(text)
    if not any(_is_whole(record) and _is_in_seconds(record) for record in source.records):
        return []

    if source.has_misordered_header:
        raise IscError(f"its column header is not in the order {' '.join(COLUMNS)}")
    for entry, line in zip(source.entries, source.first_lines, strict=False):
        is_damaged_record = entry.kind is Kind.RECORD and not _is_whole(entry)
        if is_damaged_record or entry.kind is Kind.STRAY:
            raise IscError(f"its line {line} is not an SVN followed by nine values")
    return [record.tokens for record in source.records]


def _is_whole(record: Entry) -> bool:
    return record.svn is not None and record.is_complete


def _is_in_seconds(record: Entry) -> bool:
    """Tell whether the values are possible delays in seconds, as those of an ISC file are."""
    values = record.values[1:]
    if not all(value is not None and is_in_range(value) for value in values):
        return False

    # A whole number and nine zeros on several lines are rather a block of cells than a wrapped record.
    is_wrapped = record.height > 1
    return not (is_wrapped and all(value == 0 for value in values))
