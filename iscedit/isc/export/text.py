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


def exported(document: Document, constellation: Constellation, path: Path, style: CsvStyle = _PLAIN) -> bytes:
    """Return the bytes of a workbook, or of tab-separated values or CSV, as the path's suffix asks."""
    suffix = path.suffix.lower()
    if suffix in (".xls", ".xlsm", ".xlsb", ".ods"):
        raise IscError(f"{suffix} cannot be written. Name it .xlsx, .csv or .tsv.")
    if suffix == ".xlsx":
        from iscedit.isc.export.workbook import to_workbook  # openpyxl is slow to load

        return to_workbook(document, constellation)
    return to_csv(document, style._replace(separator="\t") if suffix == ".tsv" else style).encode()


def to_csv(document: Document, style: CsvStyle = _PLAIN) -> str:
    """Write the values in seconds, with every digit. What could not be read is left empty."""
    rows = [COLUMNS]
    for record in document.records:
        values = (
            "" if record.sure_value(column) is None else plain_cell(record, column, style.decimal_mark)
            for column in SIGNAL_IN
        )
        rows.append((str(record.svn or ""), *values))
    return "".join(style.separator.join(row) + style.ending for row in rows)


def copied(
    document: Document,
    cells: Collection[Cell],
    shown_rows: Sequence[int],
    with_headings: bool,
    decimal_mark: str = ".",
) -> str:
    """Write the cells for the clipboard. Scattered ones keep their distances, so none lands elsewhere."""
    records, selected = document.records, set(cells)
    columns, own_rows = sorted({column for _, column in cells}), {row for row, _ in cells}
    rows = [row for row in shown_rows if row in own_rows]
    lines = []
    if with_headings:
        columns, selected = sorted({SVN, *columns}), selected | {(row, SVN) for row in rows}
        lines.append(["SVN", *(f"{COLUMNS[column]} (s)" for column in columns[1:])])
    elif len(selected) < len(rows) * len(COLUMNS):  # whole records find their own rows
        columns = list(range(columns[0], columns[-1] + 1))
        rows = list(shown_rows[shown_rows.index(rows[0]) : shown_rows.index(rows[-1]) + 1])
    lines += [
        [plain_cell(records[row], each, decimal_mark) if (row, each) in selected else "" for each in columns]
        for row in rows
    ]
    return "\n".join(map("\t".join, lines))


def plain_cell(record: Entry, column: int, decimal_mark: str = ".") -> str:
    token = record.token(column) or ""
    if column == SVN and record.svn:
        return str(record.svn)
    if record.value(column) is not None:
        return token.translate(PLAIN_SPELLING).replace(".", decimal_mark)
    # The apostrophe keeps a spreadsheet from running the text as a formula.
    return "'" + printable(token).replace("\t", " ") if token else ""
