"""Pair each row with its saved record, for marking and reverting changes."""

from collections.abc import Callable, Hashable

from iscedit.isc.document import Document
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
