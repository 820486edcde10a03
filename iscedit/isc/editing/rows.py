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
from iscedit.isc.editing.notes import indexes_with_note, note_start, with_notes_detached, with_notes_retained
from iscedit.isc.editing.style import style_of
from iscedit.system.errors import IscError


def blank_row(block: Block | None) -> list[Decimal]:
    """Return zeros, but n/a for the L5 of a IIR-M, as in ODTK's example."""
    lacks_l5 = block is not None and block.sends_cnav and block.signals.isdisjoint(L5)
    return [NOT_AVAILABLE if lacks_l5 and signal in L5 else ZERO for signal in Signal]


def known_row(constellation: Constellation, svn: int) -> list[Decimal]:
    """Return what the satellite is known to broadcast, with blanks for the rest."""
    known = constellation.nearest_values(svn)
    blanks = blank_row(constellation.block(svn))
    return [known.get(signal, blank) for signal, blank in zip(Signal, blanks, strict=True)]


def with_known_rows(document: Document, constellation: Constellation, svns: Iterable[int]) -> Document:
    return with_new_rows(document, {svn: known_row(constellation, svn) for svn in svns})


def with_new_rows(document: Document, rows: Mapping[int, Sequence[Decimal]]) -> Document:
    """Add satellites by SVN, each below the one with the next lower SVN."""
    if not rows:
        return document

    style = style_of(document)
    present_svns = sorted(document.rows_of_svn)
    insertions: dict[int, list[str]] = {}
    for svn, values in sorted(rows.items()):
        if svn in document.rows_of_svn:
            raise IscError(f"SVN {svn} is in the file already")
        tokens = [str(svn), *map(style.spell, values)]
        index = _index_for_new_record(document, present_svns, svn)
        insertions.setdefault(index, []).append(style.row(tokens))
    return with_insertions(document, insertions)


def _index_for_new_record(document: Document, present_svns: list[int], svn: int) -> int:
    """Return the index of the entry that a new record goes before. `present_svns` is in rising order."""
    lower_count = bisect_left(present_svns, svn)
    if lower_count > 0:
        next_lower_svn = present_svns[lower_count - 1]
        row_above = document.rows_of_svn[next_lower_svn][-1]
        return document.record_indexes[row_above] + 1
    if document.records:
        return note_start(document, 0)  # so that the first row keeps its note
    return len(document.entries)


def without_rows(document: Document, rows: Iterable[int]) -> Document:
    """Remove the rows' records, and leave the comments above them."""
    return _without_entries(document, {document.record_indexes[row] for row in rows})


def without_satellites(document: Document, rows: Collection[int], keep_notes: bool) -> Document:
    """Remove the rows. Their notes go too, or are kept as comments that belong to no row."""
    if keep_notes:
        return without_rows(with_notes_detached(document, rows), rows)
    return _without_entries(document, {index for row in rows for index in indexes_with_note(document, row)})


def _without_entries(document: Document, indexes: set[int]) -> Document:
    texts = document.texts()
    for index in indexes:
        if index in document.marks:  # a mark after a record may be about the whole file
            texts[index] = document.entries[index].comment + document.ending
        else:
            texts[index] = ""
    edited = document.with_texts(texts)

    # The note of a row that has become the first could be taken for the file's own comments.
    if edited.records:
        remaining_rows = (row for row, index in enumerate(document.record_indexes) if index not in indexes)
        edited = with_notes_retained(document, edited, old_rows={0: next(remaining_rows, 0)})

    return without_ended_keeps(document, edited)


def lost_svns(before: Document, after: Document) -> list[str]:
    """Return the SVNs of the rows that an edit has removed, with "?" for one that could not be read."""
    if len(after.records) >= len(before.records):
        return []
    lost = Counter(before.svns) - Counter(after.svns)
    return ["?" if svn is None else str(svn) for svn in lost.elements()]
