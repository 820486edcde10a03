"""Pair each row with its saved record, to mark changed cells and to revert them."""

from collections.abc import Callable, Collection, Hashable

from iscedit.isc.document import Cell, Document
from iscedit.isc.editing.cells import with_tokens
from iscedit.isc.editing.lines import with_comment_above_header, with_insertions
from iscedit.isc.syntax.entries import Entry, Kind

_LIKENESSES: tuple[Callable[[Entry], Hashable], ...] = (
    lambda record: record.text,
    lambda record: record.svn or record.token(0),
    lambda record: tuple(record.tokens[1:]),  # its SVN was edited
)


def saved_rows(document: Document, saved: Document) -> list[Entry | None]:
    """Return the saved record of each row, or None for a row that is new."""
    if document.svns == saved.svns:
        return list(saved.records)
    pairs: list[Entry | None] = [None] * len(document.records)
    rows, unpaired = list(range(len(pairs))), saved.records
    for likeness in _LIKENESSES:
        candidates: dict[Hashable, list[Entry]] = {}
        for record in reversed(unpaired):
            candidates.setdefault(likeness(record), []).append(record)
        for row in rows:
            if alike := candidates.get(likeness(document.records[row])):
                pairs[row] = alike.pop()
        rows = [row for row in rows if pairs[row] is None]
        unpaired = [record for alike in candidates.values() for record in reversed(alike)]
    return pairs


def reverted(document: Document, cells: Collection[Cell], saved_document: Document) -> Document:
    """Give cells their saved spelling back, and the marks that kept them."""
    saved_records = saved_rows(document, saved_document)
    tokens = {}
    for row, column in cells:
        token = saved.token(column) if (saved := saved_records[row]) else None
        if token is not None and token != document.records[row].token(column):
            tokens[row, column] = token
    edited = with_tokens(document, tokens)
    texts = edited.texts()
    for row in {row for row, _ in tokens}:  # a minus sign goes back to the line that it was left on
        record, saved = edited.records[row], saved_records[row]
        if saved and record.height == saved.height > 1 and record.tokens == saved.tokens:
            texts[edited.record_indexes[row]] = saved.body + record.ending
    edited = edited.with_texts(texts)
    for index, mark in saved_document.marks.items():
        if (cell := edited.cell_kept_by(mark)) in cells and cell not in edited.kept:
            edited = _with_saved_mark(edited, saved_document, index)
    return edited


def _with_saved_mark(document: Document, saved: Document, index: int) -> Document:
    """Put the mark back below the nearest line above it that is still there, or else above the records."""
    entry, texts = saved.entries[index], document.texts()
    above = (each.text for each in reversed(saved.entries[:index]) if each.kind is not Kind.BLANK)
    if entry.kind is Kind.COMMENT and (neighbour := next((text for text in above if text in texts), None)):
        return with_insertions(document, {texts.index(neighbour) + 1: [entry.body]})
    return with_comment_above_header(document, entry.comment.lstrip("/ "))
