"""Propose the changes that would give a document the values of another."""

from collections import Counter
from collections.abc import Iterator

from iscedit.changes.proposal import Action, Proposal, SatelliteChanges, SourceValues
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import is_in_range
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document
from iscedit.isc.editing.lines import version_text
from iscedit.isc.editing.notes import indexes_with_note
from iscedit.isc.syntax.entries import Kind
from iscedit.system.text import quoted, shortened

_OTHER = "the other file"
_MAX_COMMENTS = 50


def propose_other(document: Document, other: Document, constellation: Constellation) -> Proposal:
    proposal = Proposal()
    if not (proposal.accepts(document) and proposal.accepts(other, _OTHER)):
        return proposal
    proposal.warn_if_other_system(other, constellation, "The other file")
    for svn in sorted(document.rows_of_svn.keys() | other.rows_of_svn.keys()):
        if svn not in other.rows_of_svn:
            proposal.satellites.append(SatelliteChanges(svn, Action.REMOVE, block=constellation.block(svn)))
        elif theirs := proposal.usable_record(other, svn, _OTHER):
            values = {}
            for signal, column in COLUMN_OF.items():
                value = theirs.value(column)
                if value is not None and is_in_range(value):
                    values[signal] = value
                else:
                    proposal.skipped.append(
                        f"SVN {svn}, {signal}: the value in {_OTHER} is not a possible delay."
                    )
            proposal.offer(document, svn, SourceValues.of(values, constellation.block(svn)))
    for index in other.indexes_of(Kind.STRAY, Kind.RECORD):
        if not other.entries[index].svn:
            proposal.skipped.append(
                f"Line {other.first_lines[index]} of {_OTHER} is not a satellite's record."
            )
    proposal.notes += _other_differences(document, other)
    return proposal


def _other_differences(document: Document, other: Document) -> Iterator[str]:
    ours, theirs = version_text(document), version_text(other)
    if ours.upper() != theirs.upper():
        yield f"The version record is {quoted(ours)} here, and {quoted(theirs)} in {_OTHER}."
    here, there = _comments(document), _comments(other)
    for whose, own, shared in (("this file", here, there), (_OTHER, there, here)):
        surplus = list((Counter(own) - Counter(shared)).elements())
        for place, comment in surplus[:_MAX_COMMENTS]:
            yield f"Only in {whose}{place}: {shortened(comment, 300)}"
        if len(surplus) > _MAX_COMMENTS:
            yield f"And {len(surplus) - _MAX_COMMENTS} more comments only in {whose}."
    if here != there and Counter(here) == Counter(there):
        yield "The comments are the same, but in another order."


def _comments(document: Document) -> list[tuple[str, str]]:
    """List the comments, each with the satellite whose note it is, if any."""
    places = {
        index: f", at SVN {record.svn}"
        for row, record in enumerate(document.records)
        for index in indexes_with_note(document, row)
    }
    return [
        (places.get(index, ""), entry.comment.strip())
        for index, entry in enumerate(document.entries)
        if entry.comment and entry.kind is not Kind.HEADER
    ]
