"""Pair each row with its saved record, to mark changed cells and to revert them."""

from collections.abc import Callable, Collection, Hashable, Sequence

from iscedit.isc.document import Cell, Document
from iscedit.isc.editing.cells import with_tokens
from iscedit.isc.syntax.entries import Entry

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


def reverted(document: Document, cells: Collection[Cell], saved_records: Sequence[Entry | None]) -> Document:
    """Give cells their saved spelling back."""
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
    return edited.with_texts(texts)
