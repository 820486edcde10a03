"""Values as plain text for spreadsheets: CSV export and the clipboard."""

from iscedit.isc.columns import COLUMNS, SIGNAL_IN, SVN
from iscedit.isc.document import Document
from iscedit.isc.syntax.entries import Entry
from iscedit.isc.syntax.numbers import PLAIN_SPELLING
from iscedit.system.text import printable


def to_csv(document: Document) -> str:
    """Seconds, with every digit of the file. What could not be read is left empty."""
    rows = [COLUMNS]
    for record in document.records:
        values = (
            "" if record.sure_value(column) is None else plain_cell(record, column) for column in SIGNAL_IN
        )
        rows.append((str(record.svn or ""), *values))
    return "".join(",".join(row) + "\n" for row in rows)


def plain_cell(record: Entry, column: int) -> str:
    token = record.token(column) or ""
    if column == SVN and record.svn:
        return str(record.svn)
    if record.value(column) is not None:
        return token.translate(PLAIN_SPELLING)
    # The apostrophe keeps a spreadsheet from running the text as a formula.
    return "'" + printable(token).replace("\t", " ") if token else ""
