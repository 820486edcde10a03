"""Add and remove marks. They are written above the records, where ODTK's description allows comments."""

from collections.abc import Collection, Iterable
from datetime import date

from iscedit.isc.columns import COLUMNS, SVN
from iscedit.isc.document import Cell, Document, cell_name
from iscedit.isc.editing.lines import with_comment_above_header
from iscedit.isc.syntax.entries import Entry, Kind
from iscedit.isc.syntax.marks import PREFIX, MarkKind, read_mark
from iscedit.isc.syntax.numbers import PLAIN_SPELLING
from iscedit.system.errors import IscError
from iscedit.system.text import printable


def with_date(document: Document, day: date | None) -> Document:
    """Mark the file as being for the day, or for today if that is None."""
    day_by_index = {index: mark.day for index, mark in document.marks.items() if mark.kind is MarkKind.DATE}
    if day is not None and list(day_by_index.values()) == [day]:
        return document

    undated = without_marks(document, day_by_index.keys())
    if day is None:
        return undated
    return with_comment_above_header(undated, f"{PREFIX} date {day}")


def with_only_these_satellites(document: Document) -> Document:
    return with_comment_above_header(document, f"{PREFIX} {MarkKind.PARTIAL.value}")


def with_kept(document: Document, cells: Iterable[Cell], reason: str) -> Document:
    """Add a mark that keeps each cell's value, unless it has one. An SVN's cell stands for its whole row."""
    reason = printable(reason.replace("\n", " "))
    reason = " ".join(reason.split())

    for row, column in cells:
        comment = _keep_comment(document.records[row], column, reason)
        if (row, column) in document.kept:
            continue
        marked = with_comment_above_header(document, comment)
        if len(marked.indexes_of(Kind.HEADER)) != len(document.indexes_of(Kind.HEADER)):
            raise IscError("the reason would be read as a column header; word it differently")
        document = marked
    return document


def _keep_comment(record: Entry, column: int, reason: str) -> str:
    """Return the text of a mark, such as "iscedit: keep SVN 50 L2C 7.5E-09 measured here"."""
    start = f"{PREFIX} keep SVN {record.svn}"
    if column != SVN:
        token = record.token(column)
        if token is None:
            raise IscError(f"{cell_name(record, None)} has too few fields; mend its line in the Source tab")
        start += f" {COLUMNS[column]} {token.translate(PLAIN_SPELLING)}"

    # A dash keeps a reason such as "L2C is unused" from being read as a part of the mark.
    mark = read_mark(f"// {start} {reason}")
    is_read_as_meant = (
        mark is not None and mark.svn == record.svn and mark.column == column and mark.reason == reason
    )
    separator = " " if is_read_as_meant else " - "
    return f"{start}{separator}{reason}".rstrip()


def without_kept(document: Document, cells: Collection[Cell]) -> Document:
    """Remove the marks that keep these cells."""
    indexes = [index for index, mark in document.marks.items() if document.cell_kept_by(mark) in cells]
    return without_marks(document, indexes)


def without_ended_keeps(before: Document, after: Document) -> Document:
    """Remove the marks that kept a value until this edit."""
    indexes = [
        index
        for index, mark in after.marks.items()
        if not after.cell_kept_by(mark) and before.cell_kept_by(mark)
    ]
    return without_marks(after, indexes)


def without_marks(document: Document, indexes: Collection[int]) -> Document:
    """Remove the marks in the entries at these indexes. What stands before a mark on its line stays."""
    if not indexes:
        return document

    texts = document.texts()
    for index in indexes:
        entry = document.entries[index]
        if entry.kind is Kind.COMMENT:
            texts[index] = ""
        else:
            texts[index] = entry.body_without_comment.rstrip() + entry.ending
    return document.with_texts(texts)
