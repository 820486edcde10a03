"""Adjust a row's ISCs to its Tgd, and leave a comment that they are derived."""

from iscedit.gnss.known import Values
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document
from iscedit.isc.editing.cells import with_values
from iscedit.isc.editing.lines import with_comment_above_header, with_line
from iscedit.isc.provenance import adjustment_comment, svns_adjusted_today


def with_adjusted_iscs(document: Document, row: int, iscs: Values) -> Document:
    """Write the ISCs. All the rows that are adjusted on one day share one comment."""
    svn = document.svns[row] or 0
    document = with_values(document, {(row, COLUMN_OF[signal]): value for signal, value in iscs.items()})

    for index, entry in enumerate(document.entries):
        if earlier_svns := svns_adjusted_today(entry.body):
            comment = adjustment_comment(earlier_svns | {svn})
            return with_line(document, document.first_lines[index], f"// {comment}")
    return with_comment_above_header(document, adjustment_comment({svn}))
