"""Add and remove marks. They are written above the records, where ODTK's description allows comments."""

from collections.abc import Collection, Iterable
from datetime import date

from iscedit.isc.columns import COLUMNS
from iscedit.isc.document import Cell, Document
from iscedit.isc.editing.lines import with_comment_above_header
from iscedit.isc.syntax.entries import Kind
from iscedit.isc.syntax.marks import PREFIX, MarkKind, read_mark
from iscedit.isc.syntax.numbers import PLAIN_SPELLING
from iscedit.system.errors import IscError
from iscedit.system.text import printable


def with_date(document: Document, day: date | None) -> Document:
    """Mark the file as being for the day, or for today if that is None."""
    dates = {index: mark.day for index, mark in document.marks.items() if mark.kind is MarkKind.DATE}
    if day and list(dates.values()) == [day]:
        return document
    document = without_marks(document, dates)
    return with_comment_above_header(document, f"{PREFIX} date {day}") if day else document


def with_only_these_satellites(document: Document) -> Document:
    return with_comment_above_header(document, f"{PREFIX} {MarkKind.PARTIAL.value}")


def with_kept(document: Document, cells: Iterable[Cell], reason: str) -> Document:
    reason = " ".join(printable(reason.replace("\n", " ")).split())
    for row, column in cells:
        record = document.records[row]
        value = f" {COLUMNS[column]} {record.tokens[column].translate(PLAIN_SPELLING)}" if column else ""
        start = f"{PREFIX} keep SVN {record.svn}{value}"
        # A dash keeps a reason such as "L2C is unused" from being read as a part of the mark.
        mark = read_mark(f"// {start} {reason}")
        is_plain = mark is not None and (mark.svn, mark.column, mark.reason) == (record.svn, column, reason)
        if (row, column) not in document.kept:
            headers = len(document.indexes_of(Kind.HEADER))
            comment = f"{start} {reason}" if is_plain else f"{start} - {reason}"
            document = with_comment_above_header(document, comment.rstrip())
            if len(document.indexes_of(Kind.HEADER)) != headers:
                raise IscError("the reason would be read as a column header; word it differently")
    return document


def without_kept(document: Document, cells: Collection[Cell]) -> Document:
    marks = document.marks.items()
    return without_marks(document, [index for index, mark in marks if document.cell_kept_by(mark) in cells])


def without_ended_keeps(before: Document, after: Document) -> Document:
    """Remove the marks that kept a value until this edit."""
    ended = (index for index, mark in after.marks.items() if not after.cell_kept_by(mark))
    return without_marks(after, [index for index in ended if before.cell_kept_by(after.marks[index])])


def without_marks(document: Document, indexes: Collection[int]) -> Document:
    if not indexes:
        return document
    texts = document.texts()
    for index in indexes:
        entry = document.entries[index]
        is_whole_line = entry.kind is Kind.COMMENT
        texts[index] = "" if is_whole_line else entry.body.removesuffix(entry.comment).rstrip() + entry.ending
    return document.with_texts(texts)
