"""Paste text without headings: one value, a block from a spreadsheet, or whole records."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from iscedit.changes.paste.clipboard import (
    CellTexts,
    has_gaps,
    records_from_a_file,
    split_grid,
    whole_records,
)
from iscedit.changes.paste.placing import placed
from iscedit.changes.rounding import SHOWN_DIGITS, NewNumber, NewValues, new_values
from iscedit.gnss.delays import is_in_range
from iscedit.gnss.units import Unit, unit_names
from iscedit.isc.columns import SVN
from iscedit.isc.document import Cell, Document, cell_name
from iscedit.isc.editing.cells import with_typed, with_values
from iscedit.isc.editing.rows import blank_row, with_new_rows
from iscedit.isc.export.text import plain_cell
from iscedit.isc.loading import MAX_SIZE
from iscedit.isc.syntax.numbers import number_or_none, svn_from_spreadsheet
from iscedit.isc.values.amounts import plain_text
from iscedit.isc.values.typed import amount_and_unit
from iscedit.system.errors import IscError
from iscedit.system.text import counted
from iscedit.tables import words
from iscedit.tables.grid import Grid
from iscedit.tables.opening import Tables, grid_of_text, is_one_cell_to_a_line, tables_of_text
from iscedit.tables.suggesting.header import find_header, has_figure


class Pasted(NamedTuple):
    document: Document  # after the paste
    report: str  # for the user, on what it did
    targets: frozenset[Cell]  # the cells that it was meant for, whether they changed or not


def pasted_table(text: str) -> Tables | None:
    """Return the table if the text has headings. Such text goes to the review, not to `pasted`."""
    if len(text) > MAX_SIZE:
        raise IscError("the clipboard holds too much text")

    # The column header of an ISC file does not make it a table.
    may_be_from_a_file = "//" in text or "ODTK" in text
    if may_be_from_a_file and records_from_a_file(text):
        return None

    grid = grid_of_text(text)
    header = find_header(grid)
    if header.is_recognised or header.rows or is_one_cell_to_a_line(grid) or _starts_with_words(grid):
        return tables_of_text(grid)
    return None


def _starts_with_words(grid: Grid) -> bool:
    """Tell whether the first line has only words, as "vehicle  first  second" has, with figures below it.

    No cell of the file could take those words, so they must be headings, even if we do not know them.
    """
    if len(grid.rows) < 2:
        return False

    first_row, *other_rows = grid.rows
    word_count = sum(not words.is_blank(text) for text in first_row.texts)
    is_line_of_words = word_count > 1 and not has_figure(first_row)
    return is_line_of_words and any(map(has_figure, other_rows))


def pasted(
    document: Document, text: str, selection: Sequence[Cell], shown_rows: Sequence[int], unit: Unit
) -> Pasted:
    """Paste all of the text or none. A block fills the selection, or runs on from a single cell.

    Whole records go to their own satellites, whatever is selected. `shown_rows` holds the rows in the
    order in which the table shows them, and `unit` is for the numbers that name none.
    """
    # Find out whether the text is whole records: a spreadsheet's rows, or else a part of an ISC file.
    grid = split_grid(text)
    records = whole_records(grid)
    if not records and not has_gaps(grid):
        records = records_from_a_file(text)
        if records:
            unit = Unit.SECONDS

    # Decide which cell each value is for. New satellites get blank rows first.
    if records:
        before, texts = _placed_by_svn(document, records)
    else:
        before = document
        texts = placed(document, grid, selection, shown_rows, unit)
    added_count = len(before.records) - len(document.records)

    # Enter the texts, but for those that were copied from the very cell.
    new_texts = {cell: text for cell, text in texts.items() if not _is_copy_of_cell(text, before, cell)}
    values = _read_values(before, new_texts, unit)
    edited = with_values(_with_pasted_svns(before, new_texts, unit), values.delays)
    changed_count = sum(
        edited.records[row].token(column) != before.records[row].token(column) for row, column in new_texts
    )

    # If nothing changed, the user may have meant to copy a record onto the selected row.
    report = _report(changed_count, added_count, values)
    selected_rows = {row for row, _ in selection}
    target_rows = {row for row, _ in texts}
    if records and changed_count == 0 and selected_rows.isdisjoint(target_rows):
        report += " Whole records go to their own SVN; to fill another row, copy only the values."
    return Pasted(edited, report, targets=frozenset(texts))


def _placed_by_svn(document: Document, records: CellTexts) -> tuple[Document, dict[Cell, str]]:
    """Send each record to the row of its own SVN.

    Return the document with rows added for new satellites, and the text for each of its target cells.
    """
    texts_by_svn: dict[int, list[str]] = {}
    for svn_text, *value_texts in records:
        svn = svn_from_spreadsheet(svn_text) or 0  # never 0: every record starts with an SVN
        is_repeated_in_file = len(document.rows_of_svn.get(svn, ())) > 1
        if svn in texts_by_svn or is_repeated_in_file:
            raise IscError(f"SVN {svn} is repeated")
        texts_by_svn[svn] = value_texts

    new_rows = {svn: blank_row(None) for svn in texts_by_svn if svn not in document.rows_of_svn}
    extended = with_new_rows(document, new_rows)

    texts = {}
    for svn, value_texts in texts_by_svn.items():
        row = extended.rows_of_svn[svn][0]
        for column, text in enumerate(value_texts, start=1):
            if text:
                texts[row, column] = text
    return extended, texts


def _is_copy_of_cell(text: str, document: Document, cell: Cell) -> bool:
    """Tell whether the text is what copying the cell gives, with a decimal point or a decimal comma."""
    row, column = cell
    record = document.records[row]
    return any(text == plain_text(plain_cell(record, column, decimal_mark)) for decimal_mark in ".,")


def _read_values(document: Document, texts: Mapping[Cell, str], unit: Unit) -> NewValues[Cell]:
    """Read the texts that are meant for delays' cells, or raise an IscError for the first bad one."""

    def read_number(cell: Cell) -> NewNumber:
        row, column = cell
        return _new_number(texts[cell], document.records[row].value(column), unit)

    delay_cells = sorted((row, column) for row, column in texts if column != SVN)
    values = new_values(delay_cells, read_number)
    if values.refused:
        (row, column), error = next(iter(values.refused.items()))
        raise IscError(f"{cell_name(document.records[row], column)}: {error}") from error
    return values


def _new_number(text: str, old: Decimal | None, assumed_unit: Unit) -> NewNumber:
    amount, unit = amount_and_unit(text, assumed_unit)

    # A value out of range is copied in seconds like any other, but does not look it.
    if old is not None and not is_in_range(old) and number_or_none(text):
        as_copied = NewNumber(amount, Unit.SECONDS, old)
        if as_copied.is_rounded_from(old, SHOWN_DIGITS):
            return as_copied
    return NewNumber(amount, unit, old)


def _with_pasted_svns(document: Document, texts: Mapping[Cell, str], unit: Unit) -> Document:
    """Enter the texts that are meant for SVNs' cells. A spreadsheet may have made 48.0 of 48."""
    svn_texts = {}
    for (row, column), text in texts.items():
        if column == SVN:
            svn = svn_from_spreadsheet(text)
            svn_texts[row, column] = text if svn is None else str(svn)
    return with_typed(document, svn_texts, unit)


def _report(changed_count: int, added_count: int, values: NewValues[Cell]) -> str:
    if changed_count == 0 and added_count == 0:
        summary = "The paste changed nothing: the cells have these values already."
    else:
        in_units = f", in {unit_names(values.units)}" if values.units else ""
        and_added = f", and added {counted(added_count, 'satellite')}" if added_count else ""
        summary = f"The paste set {counted(changed_count, 'cell')}{in_units}{and_added}."
    return f"{summary} {values.note}" if values.note else summary
