"""Decide which cell each value of a pasted block is meant for, and refuse to guess."""

from collections.abc import Sequence

from iscedit.changes.paste.clipboard import CellTexts
from iscedit.gnss.signals import Signal
from iscedit.gnss.units import Unit
from iscedit.isc.columns import COLUMN_OF, COLUMNS, SIGNAL_IN, SVN
from iscedit.isc.document import Cell, Document
from iscedit.isc.syntax.numbers import svn_from_spreadsheet
from iscedit.system.errors import IscError
from iscedit.system.text import counted
from iscedit.tables.words import is_satellite

_LARGEST_DELAY_NS = 23  # a whole number above this is more likely an SVN than a delay


def placed(
    document: Document, grid: CellTexts, selection: Sequence[Cell], shown_rows: Sequence[int], unit: Unit
) -> dict[Cell, str]:
    """Return the text for each target cell. Empty cells of the block are left out."""
    if not selection:
        raise IscError("select the cell where the values go, or paste whole records")
    if any(len(cells) != len(grid[0]) for cells in grid):
        raise IscError("its rows have different numbers of values")

    # One value fills all the selected delays. It goes into SVNs only if nothing else is selected.
    delay_cells = [(row, column) for row, column in selection if column != SVN]
    if len(grid) == 1 and len(grid[0]) == 1:
        return dict.fromkeys(delay_cells or selection, grid[0][0])

    if len(selection) == 1:
        texts = _placed_from_top_left(grid, selection[0], shown_rows)
    else:
        # Selecting a whole row takes in its SVN, for which the block may have no value.
        texts = _fitted_into(grid, selection) or _fitted_into(grid, delay_cells)
        if not texts:
            raise IscError(
                f"its {_describe_shape(grid)} do not match the {len(selection)} selected cells; "
                "select cells of the same shape, or only the first one"
            )

    _refuse_misplaced_svns(document, texts, unit)
    return texts


def _placed_from_top_left(grid: CellTexts, top_left: Cell, shown_rows: Sequence[int]) -> dict[Cell, str]:
    """Let the block run on from one cell: to the right, and down the rows as they are shown."""
    top_row, left_column = top_left
    rows = shown_rows[shown_rows.index(top_row) :]

    # Blank lines at the end need no rows.
    last_filled = max(index for index, cells in enumerate(grid) if any(cells))
    grid = grid[: last_filled + 1]
    if len(grid) > len(rows):
        raise IscError(
            f"{len(grid)} rows do not fit into the {counted(len(rows), 'row')} from here on; "
            "for a list of one satellite's values, select as many cells of its row"
        )

    # Nine delays that are pasted onto their satellite's SVN go beside it.
    width = len(grid[0])
    starts_with_svns = any(svn_from_spreadsheet(cells[0]) is not None for cells in grid)
    has_all_signals = width == len(SIGNAL_IN)
    if left_column == SVN and has_all_signals and not starts_with_svns:
        left_column = COLUMN_OF[Signal.TGD]
    if left_column + width > len(COLUMNS):
        room = len(COLUMNS) - left_column
        start = COLUMNS[left_column]
        raise IscError(f"it has {width} columns, but starting at {start} there is room for only {room}")

    return _texts_by_cell(grid, rows[: len(grid)], range(left_column, left_column + width))


def _fitted_into(grid: CellTexts, selection: Sequence[Cell]) -> dict[Cell, str]:
    """Fit the block into the selected cells, or return nothing if the shapes do not match."""
    if not selection:
        return {}
    rows = list(dict.fromkeys(row for row, _ in selection))  # each once, in the selection's order
    columns = sorted({column for _, column in selection})

    for block in _arrangements(grid, len(rows)):
        if len(block) != len(rows) or len(block[0]) != len(columns):
            continue
        texts = _texts_by_cell(block, rows, columns)
        if texts.keys() <= set(selection):  # a scattered selection may lack some of these cells
            return texts
    return {}


def _arrangements(grid: CellTexts, row_count: int) -> list[CellTexts]:
    """Return the ways in which the block may be meant for so many selected rows, the likeliest first."""
    # As it stands. A single row is meant for each of the selected ones.
    arrangements = [grid * row_count if len(grid) == 1 else grid]

    # What was copied from scattered cells has gaps where the others were.
    arrangements.append(_without_gaps(grid))

    # A list of one satellite's values goes along its row.
    if len(grid[0]) == 1 and row_count == 1:
        arrangements.append([[cells[0] for cells in grid]])
    return arrangements


def _without_gaps(grid: CellTexts) -> CellTexts:
    """Return the block without its empty rows and empty columns."""
    filled_rows = [cells for cells in grid if any(cells)]
    filled_columns = [index for index in range(len(grid[0])) if any(cells[index] for cells in grid)]
    return [[cells[index] for index in filled_columns] for cells in filled_rows]


def _describe_shape(grid: CellTexts) -> str:
    block = _without_gaps(grid)
    return f"{counted(len(block), 'row')} and {counted(len(block[0]), 'column')}"


def _texts_by_cell(block: CellTexts, rows: Sequence[int], columns: Sequence[int]) -> dict[Cell, str]:
    """Lay the block over as many rows and columns as it has, and leave out its empty cells."""
    texts = {}
    for row, cells in zip(rows, block, strict=True):
        for column, text in zip(columns, cells, strict=True):
            if text:
                texts[row, column] = text
    return texts


def _refuse_misplaced_svns(document: Document, texts: dict[Cell, str], unit: Unit) -> None:
    """Refuse a block that seems shifted sideways: with SVNs among the delays, or other numbers on SVNs."""
    columns = sorted({column for _, column in texts})
    for column in columns:
        text_by_row = {row: text for (row, text_column), text in texts.items() if text_column == column}
        if column == SVN:
            changes_svns = any(
                svn_from_spreadsheet(text) != document.svns[row] for row, text in text_by_row.items()
            )
            if changes_svns and len(columns) > 1:  # a column of SVNs alone is meant to change them
                raise IscError("it would change SVNs; select the cell where its first value goes")
        elif all(_looks_like_svn(text, document, unit) for text in text_by_row.values()):
            raise IscError(
                f"the numbers for {COLUMNS[column]} look like SVNs, not delays; "
                "copy only the values, or copy their headings with them"
            )


def _looks_like_svn(text: str, document: Document, unit: Unit) -> bool:
    """Tell whether the text is a label such as "SVN74", an SVN of the file, or too large for a delay."""
    svn = svn_from_spreadsheet(text)
    if svn is not None:
        is_too_large = svn > _LARGEST_DELAY_NS and unit is not Unit.STEPS  # in steps, delays are that large
        if is_too_large or svn in document.rows_of_svn:
            return True
    return is_satellite(text)
