"""Decide which cell each value of a pasted block is meant for, and refuse to guess."""

from collections.abc import Sequence

from iscedit.gnss.units import Unit
from iscedit.isc.columns import COLUMNS, SIGNAL_IN, SVN
from iscedit.isc.document import Cell, Document
from iscedit.isc.syntax.numbers import svn_from_spreadsheet
from iscedit.system.errors import IscError
from iscedit.system.text import counted
from iscedit.tables.words import satellite_label

Grid = list[list[str]]
_LARGEST_DELAY = 23  # in ns; a whole number above it is rather an SVN


def whole_records(grid: Grid) -> Grid:
    """Return the rows, if each is an SVN and nine values."""
    rows = [cells for cells in grid if any(cells)]
    return (
        rows if all(len(cells) == len(COLUMNS) and svn_from_spreadsheet(cells[SVN]) for cells in rows) else []
    )


def placed(
    document: Document, grid: Grid, selection: Sequence[Cell], shown_rows: Sequence[int], unit: Unit
) -> dict[Cell, str]:
    """Return the text for each target cell. Empty cells of the block are left out."""
    if not selection:
        raise IscError("select the cell where the values go, or paste whole records")
    if any(len(cells) != len(grid[0]) for cells in grid):
        raise IscError("its rows have different numbers of values")
    delay_cells = [cell for cell in selection if cell[1] != SVN]
    if len(grid) == len(grid[0]) == 1:
        return dict.fromkeys(delay_cells or selection, grid[0][0])
    if len(selection) == 1:
        texts = _from_corner(grid, selection[0], shown_rows)
    else:
        texts = _filling(grid, selection) or _filling(grid, delay_cells)
        if not texts:
            raise IscError(
                f"its {_shape(grid)} do not match the {len(selection)} selected cells; "
                "select cells of the same shape, or only the first one"
            )
    _refuse_misplaced_svns(document, texts, unit)
    return texts


def _shape(grid: Grid) -> str:
    rows, columns = sum(map(any, grid)), sum(map(any, zip(*grid, strict=True)))
    return f"{counted(rows, 'row')} and {counted(columns, 'column')}"


def _from_corner(grid: Grid, corner: Cell, shown_rows: Sequence[int]) -> dict[Cell, str]:
    grid = grid[: max(place for place, cells in enumerate(grid, 1) if any(cells))]
    rows, left, width = shown_rows[shown_rows.index(corner[0]) :], corner[1], len(grid[0])
    if len(grid) > len(rows):
        raise IscError(
            f"{len(grid)} rows do not fit into the {counted(len(rows), 'row')} from here on; "
            "for a list of one satellite's values, select as many cells of its row"
        )
    if left == SVN and width == len(SIGNAL_IN) and not any(svn_from_spreadsheet(cells[0]) for cells in grid):
        left = 1  # nine delays, pasted onto their satellite
    if left + width > len(COLUMNS):
        raise IscError(f"{width} columns do not fit from {COLUMNS[left]} on")
    return {
        (row, column): text
        for row, cells in zip(rows, grid, strict=False)
        for column, text in enumerate(cells, left)
        if text
    }


def _filling(grid: Grid, selection: Sequence[Cell]) -> dict[Cell, str]:
    """Fit the block into the selected cells, or return nothing if the shapes do not match."""
    rows = list(dict.fromkeys(row for row, _ in selection))
    columns = sorted({column for _, column in selection})
    # What was copied from scattered cells has gaps where the others were.
    used = [place for place, cells in enumerate(zip(*grid, strict=True)) if any(cells)]
    closed = [[cells[place] for place in used] for cells in grid if any(cells)]
    along_a_row = [[cells[0] for cells in grid]] if len(grid[0]) == 1 and len(rows) == 1 else grid
    for block in (grid, closed, along_a_row):
        is_repeated = block is grid and len(block) == 1  # one row, for each selected one
        if selection and len(block[0]) == len(columns) and (len(block) == len(rows) or is_repeated):
            texts = {
                (row, column): text
                for place, row in enumerate(rows)
                for column, text in zip(columns, block[place % len(block)], strict=True)
                if text
            }
            if texts.keys() <= set(selection):
                return texts
    return {}


def _refuse_misplaced_svns(document: Document, texts: dict[Cell, str], unit: Unit) -> None:
    columns = sorted({column for _, column in texts})
    for column in columns:
        own = {row: text for (row, its_column), text in texts.items() if its_column == column}
        if column != SVN and all(_looks_like_svn(text, document, unit) for text in own.values()):
            raise IscError(
                f"the numbers for {COLUMNS[column]} look like SVNs, not delays; "
                "copy only the values, or copy their headings with them"
            )
        renames = any(svn_from_spreadsheet(text) != document.svns[row] for row, text in own.items())
        if column == SVN and len(columns) > 1 and renames:
            raise IscError("it would change SVNs; select the cell where its first value goes")


def _looks_like_svn(text: str, document: Document, unit: Unit) -> bool:
    svn = svn_from_spreadsheet(text) or 0
    is_too_large = svn > _LARGEST_DELAY and unit is not Unit.STEPS
    return is_too_large or svn in document.rows_of_svn or satellite_label(text) is not None
