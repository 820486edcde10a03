"""Turn a file or the clipboard's text into grids of cells."""

import re
from typing import NamedTuple

from iscedit.isc.loading import FileKind, LoadedFile
from iscedit.system.errors import IscError
from iscedit.system.text import listed, quoted
from iscedit.tables import words
from iscedit.tables.delimited import DELIMITERS, delimited_rows
from iscedit.tables.grid import Grid, Row
from iscedit.tables.spaced import aligned_rows
from iscedit.tables.suggesting.header import find_header, has_figure

_MAX_ROWS = 10_000
_MAX_COLUMNS = 256  # each gets a drop-down in the dialog
_MAX_LISTED_SHEETS = 12
_TOO_MANY_ROWS = f"It has more than {_MAX_ROWS:,} rows, far more than there are satellites."
_TOO_MANY_COLUMNS = f"It has more than {_MAX_COLUMNS} cells in a row, far more than there are satellites."
_WEB_PAGE = "This is a web page (HTML), whatever its name says. Open it in Excel and save it as .xlsx or CSV."
_ONE_CELL_TO_A_LINE = (
    "This text has one cell on each line, so its rows and columns are lost. If it comes from a PDF, "
    "use pdftotext -layout, or copy the table from the PDF's viewer."
)


class Tables(NamedTuple):
    """What a file or the clipboard holds: one grid of text, or a workbook's sheets."""

    grids: list[Grid]  # each has figures
    notes: list[str]  # on the sheets that are not among them

    def likely_grids(self) -> list[Grid]:
        """Return the visible grids that look like tables of delays, or else all visible ones."""
        visible = [grid for grid in self.grids if not grid.is_hidden]
        return [grid for grid in visible if find_header(grid).is_recognised] or visible

    def sheet_named(self, name: str) -> Grid:
        if not self.grids[0].sheet:
            raise IscError("It is text, and has no sheets.")
        for grid in self.grids:
            if grid.sheet.lower() == name.lower():
                return grid
        cause = f"It has no sheet {quoted(name)} with numbers, only {sheet_names(self.grids)}."
        raise IscError(" ".join([cause, *self.notes]))


def sheet_names(grids: list[Grid]) -> str:
    return listed([quoted(grid.sheet) for grid in grids], _MAX_LISTED_SHEETS)


def open_tables(file: LoadedFile) -> Tables:
    """Read a text file or a workbook, or raise IscError if it holds no figures."""
    if file.kind is not FileKind.WORKBOOK:
        text = file.document().text()
        if file.kind is FileKind.WEB_PAGE:
            raise IscError(_WEB_PAGE)
        return tables_of_text(grid_of_text(text))

    from iscedit.tables.workbook import read_sheets  # openpyxl is slow to load

    sheets, causes_by_sheet = read_sheets(file.path)
    causes_by_sheet |= {grid.sheet: _TOO_MANY_ROWS for grid in sheets if len(grid.rows) > _MAX_ROWS}
    causes_by_sheet |= {grid.sheet: _TOO_MANY_COLUMNS for grid in sheets if grid.width > _MAX_COLUMNS}
    notes = [f"Sheet {quoted(name)} is not read. {cause}" for name, cause in causes_by_sheet.items()]

    grids = [grid for grid in sheets if grid.sheet not in causes_by_sheet and any(map(has_figure, grid.rows))]
    if hidden := [grid for grid in grids if grid.is_hidden]:
        notes.append(f"Hidden sheets are left out: {sheet_names(hidden)}.")
    if not grids:
        raise IscError(" ".join(notes) or "It has no numbers.")
    return Tables(grids, notes)


def tables_of_text(grid: Grid) -> Tables:
    if len(grid.rows) > _MAX_ROWS:
        raise IscError(_TOO_MANY_ROWS)
    if not any(map(has_figure, grid.rows)):
        raise IscError("It has no numbers.")
    if is_one_cell_to_a_line(grid):
        raise IscError(_ONE_CELL_TO_A_LINE)
    return Tables([grid], notes=[])


def grid_of_text(text: str) -> Grid:
    """Split the text by the first separator that makes a table of delays, or else the most figures."""
    text = re.sub(r"(?m)^\f+", "", text)  # a PDF's page breaks

    grids = []
    for delimiter in DELIMITERS:
        if delimiter in text:
            grids.append(Grid(_rows_of_grid(delimited_rows(text, delimiter))))
            if grids[-1].width > 1 and find_header(grids[-1]).is_recognised:
                return grids[-1]

    grids.append(Grid(_rows_of_grid(aligned_rows(text)), is_split_by_spaces=True))
    return grids[-1] if find_header(grids[-1]).is_recognised else max(grids, key=_figure_count)


def is_one_cell_to_a_line(grid: Grid) -> bool:
    """Tell whether a table has come as a column, as from pdftotext without -layout."""
    lone_texts = [row.text for row in grid.rows if len([text for text in row.texts if text]) == 1]
    heading_count = sum(words.is_signal(text) or words.heading(text).is_svn for text in lone_texts)
    lone_figures = sum(map(words.is_figure, lone_texts))
    return heading_count > 1 and lone_figures > _figure_count(grid)


def _figure_count(grid: Grid) -> int:
    """Count the figures that stand beside another cell."""
    rows = [row.texts for row in grid.rows[:_MAX_ROWS] if len([text for text in row.texts if text]) > 1]
    return sum(words.is_figure(text) for texts in rows for text in texts)


def _rows_of_grid(rows: list[Row]) -> list[Row]:
    return _with_labels_apart([_within_width(row) for row in _filled(rows)])


def _within_width(row: Row) -> Row:
    """Drop the empty cells beyond the limit, of which Excel may write thousands, or raise IscError."""
    if any(cell.text for cell in row.cells[_MAX_COLUMNS:]):
        raise IscError(_TOO_MANY_COLUMNS)
    return row._replace(cells=row.cells[:_MAX_COLUMNS])


def _filled(rows: list[Row]) -> list[Row]:
    """Leave out the empty rows, and those that only draw a rule."""
    lines_after_gaps = {row.line + 1 for row in rows if not row.text}
    return [
        row._replace(follows_gap=row.line in lines_after_gaps) for row in rows if row.text.strip("-=:_+ ")
    ]


def _with_labels_apart(rows: list[Row]) -> list[Row]:
    """In a list, give a satellite that stands before its first figure a row of its own.

    For example, "SVN 75, L1Cp, 0.48" becomes "SVN 75" and "L1Cp, 0.48" if other rows are like "L1M, 1.10".
    """
    list_widths = {len(row.cells) for row in rows if words.is_signal(row.cells[0].text) and has_figure(row)}

    result = []
    for row in rows:
        label, *rest = row.cells
        if len(rest) in list_widths and words.is_satellite(label.text) and words.is_signal(rest[0].text):
            result += [row._replace(cells=[label]), row._replace(cells=rest, follows_gap=False)]
        else:
            result.append(row)
    return result
