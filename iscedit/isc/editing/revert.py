"""Pair each row with its saved record, to mark changed cells and to revert them."""

from collections.abc import Callable, Collection, Hashable

from iscedit.isc.columns import SVN
from iscedit.isc.document import Cell, Document
from iscedit.isc.editing.cells import with_tokens
from iscedit.isc.editing.lines import with_comment_above_header, with_insertions
from iscedit.isc.syntax.entries import Entry, Kind

# What a record can have in common with its saved self, the surest sign first.
_PAIRING_KEYS: tuple[Callable[[Entry], Hashable], ...] = (
    lambda record: record.text,  # it was not edited
    lambda record: record.svn or record.token(SVN),  # its values were edited
    lambda record: tuple(record.tokens[1:]),  # its SVN was edited
)


def saved_rows(document: Document, saved: Document) -> list[Entry | None]:
    """Return the saved record of each row, or None for a row that is new."""
    if document.svns == saved.svns:
        return list(saved.records)

    saved_records: list[Entry | None] = [None] * len(document.records)
    unpaired_rows = list(range(len(document.records)))
    unpaired_records = saved.records
    for key_of in _PAIRING_KEYS:
        # Each list is in reverse, so that `pop` takes the record that comes first in the file.
        candidates_by_key: dict[Hashable, list[Entry]] = {}
        for record in reversed(unpaired_records):
            candidates_by_key.setdefault(key_of(record), []).append(record)

        for row in unpaired_rows:
            if candidates := candidates_by_key.get(key_of(document.records[row])):
                saved_records[row] = candidates.pop()

        unpaired_rows = [row for row in unpaired_rows if saved_records[row] is None]
        unpaired_records = []
        for candidates in candidates_by_key.values():
            unpaired_records += reversed(candidates)
    return saved_records


def reverted(document: Document, cells: Collection[Cell], saved_document: Document) -> Document:
    """Give cells their saved spelling back, and the marks that kept them."""
    saved_records = saved_rows(document, saved_document)

    tokens = {}
    for row, column in cells:
        saved_record = saved_records[row]
        if saved_record is None:
            continue
        token = saved_record.token(column)
        if token is not None and token != document.records[row].token(column):
            tokens[row, column] = token
    edited = with_tokens(document, tokens)

    edited_rows = {row for row, _ in tokens}
    edited = _with_saved_wrapping(edited, edited_rows, saved_records)

    for index, mark in saved_document.marks.items():
        cell = edited.cell_kept_by(mark)
        if cell in cells and cell not in edited.kept:
            edited = _with_saved_mark(edited, saved_document, index)
    return edited


def _with_saved_wrapping(document: Document, rows: set[int], saved_records: list[Entry | None]) -> Document:
    """Give wrapped records their saved text, if they have all their saved tokens again.

    That puts a minus sign back on the line that it was left on.
    """
    texts = document.texts()
    for row in rows:
        record = document.records[row]
        saved_record = saved_records[row]
        if saved_record is None or saved_record.height == 1:
            continue
        if record.height == saved_record.height and record.tokens == saved_record.tokens:
            texts[document.record_indexes[row]] = saved_record.body + record.ending
    return document.with_texts(texts)


def _with_saved_mark(document: Document, saved: Document, index: int) -> Document:
    """Put the mark back below the nearest line above it that is still there, or else above the records."""
    mark_entry = saved.entries[index]
    if mark_entry.kind is Kind.COMMENT:
        texts = document.texts()
        for above in reversed(saved.entries[:index]):
            if above.kind is not Kind.BLANK and above.text in texts:
                return with_insertions(document, {texts.index(above.text) + 1: [mark_entry.body]})
    return with_comment_above_header(document, mark_entry.comment.lstrip("/ "))
