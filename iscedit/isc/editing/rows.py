"""Add and remove satellites."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import NOT_AVAILABLE, ZERO
from iscedit.gnss.signals import L5, Block, Signal
from iscedit.isc.document import Document
from iscedit.isc.editing.lines import with_insertions
from iscedit.isc.editing.marks import without_ended_keeps
from iscedit.isc.editing.notes import indexes_with_note, note_start, with_notes_parted, with_notes_retained
from iscedit.isc.editing.style import style_of
from iscedit.system.errors import IscError


def blank_row(block: Block | None) -> list[Decimal]:
    """Return zeros, but n/a for the L5 of a IIR-M, as in ODTK's example."""
    lacks_l5 = block is not None and block.sends_cnav and not block.signals & L5
    return [NOT_AVAILABLE if lacks_l5 and signal in L5 else ZERO for signal in Signal]


def known_row(constellation: Constellation, svn: int) -> list[Decimal]:
    """Return what the satellite is known to broadcast, with blanks for the rest."""
    known = constellation.nearest_values(svn)
    return [known.get(*pair) for pair in zip(Signal, blank_row(constellation.block(svn)), strict=True)]


def with_known_rows(document: Document, constellation: Constellation, svns: Iterable[int]) -> Document:
    return with_new_rows(document, {svn: known_row(constellation, svn) for svn in svns})


def with_new_rows(document: Document, rows: Mapping[int, Sequence[Decimal]]) -> Document:
    """Add satellites by SVN, each below the one with the next lower SVN."""
    if not rows:
        return document
    style = style_of(document)
    present = sorted(document.rows_of_svn)
    insertions: dict[int, list[str]] = {}
    for svn, values in sorted(rows.items()):
        if svn in document.rows_of_svn:
            raise IscError(f"SVN {svn} is in the file already")
        if lower := bisect_left(present, svn):
            index = document.record_indexes[document.rows_of_svn[present[lower - 1]][-1]] + 1
        else:
            index = note_start(document, 0) if document.records else len(document.entries)
        insertions.setdefault(index, []).append(style.row([str(svn), *map(style.spell, values)]))
    return with_insertions(document, insertions)


def with_duplicate(document: Document, row: int, svn: int) -> Document:
    record = document.records[row]
    if not record.is_readable:
        raise IscError("this record has values that cannot be read; mend it before duplicating it")
    return with_new_rows(document, {svn: [value for value in record.values if value is not None]})


def without_rows(document: Document, rows: Iterable[int]) -> Document:
    return _without_entries(document, {document.record_indexes[row] for row in rows})


def without_satellites(document: Document, rows: Collection[int], keep_notes: bool) -> Document:
    if keep_notes:
        return without_rows(with_notes_parted(document, rows), rows)
    return _without_entries(document, {index for row in rows for index in indexes_with_note(document, row)})


def _without_entries(document: Document, indexes: set[int]) -> Document:
    texts = document.texts()
    for index in indexes:  # a mark after a record may be about the whole file
        texts[index] = document.entries[index].comment + document.ending if index in document.marks else ""
    edited = document.with_texts(texts)
    first = next((row for row, index in enumerate(document.record_indexes) if index not in indexes), 0)
    return without_ended_keeps(
        document, with_notes_retained(document, edited, {0: first} if edited.records else {})
    )


def lost_svns(before: Document, after: Document) -> list[str]:
    """Return the SVNs of the rows that an edit has removed."""
    if len(after.records) >= len(before.records):
        return []
    return [str(svn or "?") for svn in (Counter(before.svns) - Counter(after.svns)).elements()]
