"""Paste text without headings: one value, a block from a spreadsheet, or whole records."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from iscedit.changes.paste.placing import Grid, placed, whole_records
from iscedit.gnss.delays import is_in_range
from iscedit.gnss.signals import System
from iscedit.gnss.units import Unit, unit_names
from iscedit.isc.columns import COLUMNS, SVN
from iscedit.isc.document import Cell, Document, cell_name
from iscedit.isc.editing.cells import with_typed, with_values
from iscedit.isc.editing.rows import blank_row, with_new_rows
from iscedit.isc.export.text import plain_cell
from iscedit.isc.loading import MAX_SIZE
from iscedit.isc.syntax.entries import Entry, Kind
from iscedit.isc.syntax.numbers import number_or_none, svn_from_spreadsheet
from iscedit.isc.values.amounts import plain_text
from iscedit.isc.values.typed import amount_and_unit
from iscedit.system.errors import IscError
from iscedit.system.text import counted
from iscedit.tables.figures import Figure, new_values
from iscedit.tables.grid import BY_SPACES, rows_of
from iscedit.tables.reader import read_table
from iscedit.tables.table import Table


class Pasted(NamedTuple):
    document: Document
    report: str
    targets: frozenset[Cell]  # whether they changed or not


def pasted_table(text: str, system: System) -> Table | None:
    """Return the table if the text has headings. Such text goes to the review, not to `pasted`."""
    if len(text) > MAX_SIZE:
        raise IscError("the clipboard holds too much text")
    is_from_a_file = ("//" in text or "ODTK" in text) and _records_from_a_file(text)
    return None if is_from_a_file else read_table(text, system)


def pasted(
    document: Document, text: str, selection: Sequence[Cell], shown_rows: Sequence[int], unit: Unit
) -> Pasted:
    """Paste all of the text or none. A block fills the selection, or runs on from a single cell."""
    grid, before = _grid(text), document
    records = whole_records(grid)
    has_gaps = len(set(map(len, grid))) == 1 and any(cells[0] == "" and any(cells) for cells in grid)
    if not (records or has_gaps) and (records := _records_from_a_file(text)):
        unit = Unit.SECONDS
    if records:
        document, texts = _onto_their_rows(document, records)
    else:
        texts = placed(document, grid, selection, shown_rows, unit)
    targets = frozenset(texts)
    texts = {
        cell: text
        for cell, text in texts.items()
        if text not in (plain_text(plain_cell(document.records[cell[0]], cell[1], mark)) for mark in ".,")
    }
    svns = {cell: str(svn_from_spreadsheet(text) or text) for cell, text in texts.items() if cell[1] == SVN}
    new = new_values(
        sorted(texts.keys() - svns.keys()),
        lambda cell: _figure(texts[cell], document.records[cell[0]].value(cell[1]), unit),
    )
    for (row, column), error in new.refused.items():
        raise IscError(f"{cell_name(document.records[row], column)}: {error}") from error
    edited = with_values(with_typed(document, svns, unit), new.delays)
    changed = sum(
        edited.records[row].token(column) != document.records[row].token(column) for row, column in texts
    )
    report = f"{_report(changed, new.units, len(edited.records) - len(before.records))} {new.note}".strip()
    is_elsewhere = records and {row for row, _ in selection}.isdisjoint(row for row, _ in targets)
    hint = " Whole records go to their own SVN; to fill another row, copy only the values."
    return Pasted(edited, report + hint if is_elsewhere and not changed else report, targets)


def _grid(text: str) -> Grid:
    """Split the text into cells. A blank line is a row of empty cells, as a spreadsheet copies it."""
    rows = rows_of(text, "\t" if "\t" in text else BY_SPACES)
    grid = [["" if cell.upper() == "NA" else cell for cell in row.cells] for row in rows]  # as R writes them
    if not any(map(any, grid)):
        raise IscError("the clipboard holds no values")
    width = len(next(filter(None, grid)))
    return [cells or [""] * width for cells in grid]


def _figure(text: str, old: Decimal | None, unit: Unit) -> Figure:
    figure = Figure(*amount_and_unit(text, unit), old)
    # A value out of range is copied in seconds like any other, but does not look it.
    as_copied = figure._replace(unit=Unit.SECONDS)
    is_copy = (
        old is not None
        and not is_in_range(old)
        and number_or_none(text)
        and as_copied.is_rounded_from(old, 3)
    )
    return as_copied if is_copy else figure


def _report(changed: int, units: set[Unit], added: int) -> str:
    if not changed and not added:
        return "The paste changed nothing: the cells have these values already."
    in_units = f", in {unit_names(units)}" if units else ""
    satellites = f", and added {counted(added, 'satellite')}" if added else ""
    return f"The paste set {counted(changed, 'cell')}{in_units}{satellites}."


def _records_from_a_file(text: str) -> Grid:
    """Return the records in text from an ISC file, which may be wrapped or have comments around."""
    source = Document(text)
    if not any(record.svn and record.is_complete and _is_in_seconds(record) for record in source.records):
        return []
    if source.has_misordered_header:
        raise IscError(f"its column header is not in the order {' '.join(COLUMNS)}")
    for entry, line in zip(source.entries, source.first_lines, strict=False):
        if entry.kind is Kind.STRAY or (entry.kind is Kind.RECORD and not (entry.is_complete and entry.svn)):
            raise IscError(f"its line {line} is not an SVN followed by nine values")
    return [record.tokens for record in source.records]


def _is_in_seconds(record: Entry) -> bool:
    is_possible = all(value is not None and is_in_range(value) for value in record.values[1:])
    return is_possible and (record.height == 1 or any(record.values))


def _onto_their_rows(document: Document, records: Grid) -> tuple[Document, dict[Cell, str]]:
    """Send each record to the row of its own SVN, adding rows for new satellites."""
    by_svn: dict[int, list[str]] = {}
    for first, *texts in records:
        svn = svn_from_spreadsheet(first) or 0
        if svn in by_svn or len(document.rows_of_svn.get(svn, ())) > 1:
            raise IscError(f"SVN {svn} is repeated")
        by_svn[svn] = texts
    document = with_new_rows(
        document, {svn: blank_row(None) for svn in by_svn if svn not in document.rows_of_svn}
    )
    return document, {
        (document.rows_of_svn[svn][0], column): text
        for svn, texts in by_svn.items()
        for column, text in enumerate(texts, 1)
        if text
    }
