"""Write values for spreadsheets: as a workbook, as CSV, or for the clipboard."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import NamedTuple

from iscedit.gnss.constellation import Constellation
from iscedit.isc.columns import COLUMNS, SIGNAL_IN, SVN
from iscedit.isc.document import Cell, Document
from iscedit.isc.syntax.entries import Entry
from iscedit.isc.syntax.numbers import PLAIN_SPELLING
from iscedit.system.errors import IscError
from iscedit.system.text import printable


class CsvStyle(NamedTuple):
    separator: str = ","
    decimal_mark: str = "."
    ending: str = "\n"


_PLAIN = CsvStyle()
_UNWRITABLE_SUFFIXES = (".xls", ".xlsm", ".xlsb", ".ods")


def exported(document: Document, constellation: Constellation, path: Path, style: CsvStyle = _PLAIN) -> bytes:
    """Return the bytes of a workbook, or of tab-separated values or CSV, as the path's suffix asks."""
    suffix = path.suffix.lower()
    if suffix in _UNWRITABLE_SUFFIXES:
        raise IscError(f"ISC Editor cannot write {suffix} files. End the name in .xlsx, .csv or .tsv.")

    if suffix == ".xlsx":
        from iscedit.isc.export.workbook import to_workbook  # openpyxl is slow to load

        return to_workbook(document, constellation)

    if suffix == ".tsv":
        style = style._replace(separator="\t")
    return to_csv(document, style).encode()


def to_csv(document: Document, style: CsvStyle = _PLAIN) -> str:
    """Write the values in seconds, with every digit. What could not be read is left empty."""
    rows = [list(COLUMNS)]
    for record in document.records:
        cells = ["" if record.svn is None else str(record.svn)]
        for column in SIGNAL_IN:
            is_read = record.sure_value(column) is not None
            cells.append(plain_cell(record, column, style.decimal_mark) if is_read else "")
        rows.append(cells)
    return "".join(style.separator.join(cells) + style.ending for cells in rows)


def copied(
    document: Document,
    cells: Collection[Cell],
    shown_rows: Sequence[int],
    with_headings: bool,
    decimal_mark: str = ".",
) -> str:
    """Write the cells for the clipboard. Scattered ones keep their distances, so none lands elsewhere.

    `shown_rows` holds the rows in the order in which the table shows them.
    """
    selected = set(cells)
    selected_rows = {row for row, _ in selected}
    rows = [row for row in shown_rows if row in selected_rows]
    columns = sorted({column for _, column in selected})
    are_whole_records = len(selected) >= len(rows) * len(COLUMNS)

    lines = []
    if with_headings:
        # The headings and the SVNs tell where each value belongs.
        signal_columns = [column for column in columns if column != SVN]
        lines.append(["SVN", *(f"{COLUMNS[column]} (s)" for column in signal_columns)])
        columns = [SVN, *signal_columns]
        selected |= {(row, SVN) for row in rows}
    elif not are_whole_records:
        # Whole records find their own rows. Other cells need the rows and columns between them, empty.
        columns = list(range(columns[0], columns[-1] + 1))
        top = shown_rows.index(rows[0])
        bottom = shown_rows.index(rows[-1])
        rows = list(shown_rows[top : bottom + 1])

    for row in rows:
        record = document.records[row]
        lines.append(
            [
                plain_cell(record, column, decimal_mark) if (row, column) in selected else ""
                for column in columns
            ]
        )
    return "\n".join("\t".join(line) for line in lines)


def plain_cell(record: Entry, column: int, decimal_mark: str = ".") -> str:
    """Return a cell's text as a spreadsheet can read it, with every digit."""
    if column == SVN and record.svn is not None:
        return str(record.svn)

    token = record.token(column)
    if not token:
        return ""
    if record.value(column) is not None:
        return token.translate(PLAIN_SPELLING).replace(".", decimal_mark)

    # The apostrophe keeps a spreadsheet from running the text as a formula.
    return "'" + printable(token).replace("\t", " ")
