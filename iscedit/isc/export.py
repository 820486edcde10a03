"""Write values as plain text for spreadsheets: CSV export and the clipboard."""

from collections.abc import Collection, Sequence

from iscedit.isc.columns import COLUMNS, SIGNAL_IN, SVN
from iscedit.isc.document import Cell, Document
from iscedit.isc.syntax.entries import Entry
from iscedit.isc.syntax.numbers import PLAIN_SPELLING
from iscedit.system.text import printable


def to_csv(document: Document) -> str:
    """Write the values in seconds, with every digit. What could not be read is left empty."""
    rows = [COLUMNS]
    for record in document.records:
        values = (
            "" if record.sure_value(column) is None else plain_cell(record, column) for column in SIGNAL_IN
        )
        rows.append((str(record.svn or ""), *values))
    return "".join(",".join(row) + "\n" for row in rows)


def copied(
    document: Document, cells: Collection[Cell], shown_rows: Sequence[int], with_headings: bool
) -> str:
    """Write the cells for the clipboard. Scattered ones keep their distances, so none lands elsewhere."""
    records, selected = document.records, set(cells)
    columns, own_rows = sorted({column for _, column in cells}), {row for row, _ in cells}
    rows = [row for row in shown_rows if row in own_rows]
    lines = []
    if with_headings:
        columns, selected = sorted({SVN, *columns}), selected | {(row, SVN) for row in rows}
        lines.append([COLUMNS[column] + " (s)" * (column != SVN) for column in columns])
    elif len(selected) < len(rows) * len(COLUMNS):  # whole records find their own rows
        columns = list(range(columns[0], columns[-1] + 1))
        rows = list(shown_rows[shown_rows.index(rows[0]) : shown_rows.index(rows[-1]) + 1])
    lines += [
        [plain_cell(records[row], each) if (row, each) in selected else "" for each in columns]
        for row in rows
    ]
    return "\n".join(map("\t".join, lines))


def plain_cell(record: Entry, column: int) -> str:
    token = record.token(column) or ""
    if column == SVN and record.svn:
        return str(record.svn)
    if record.value(column) is not None:
        return token.translate(PLAIN_SPELLING)
    # The apostrophe keeps a spreadsheet from running the text as a formula.
    return "'" + printable(token).replace("\t", " ") if token else ""
