"""Propose the changes that would give a document the values of another."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from iscedit.changes.proposal import Action, Proposal, SatelliteChanges, SourceValues
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import is_in_range
from iscedit.gnss.known import Values
from iscedit.gnss.signals import Signal
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document
from iscedit.isc.editing.lines import version_text
from iscedit.isc.editing.notes import indexes_with_note
from iscedit.isc.syntax.entries import Entry, Kind
from iscedit.system.text import quoted, shortened

_OTHER = "the other file"
_MAX_COMMENTS = 50  # of each file are quoted; any further ones are only counted
_MAX_COMMENT_LENGTH = 300


class _Comment(NamedTuple):
    location: str  # ", at SVN 62" for a satellite's note, and otherwise empty
    text: str


def propose_other(document: Document, other: Document, constellation: Constellation) -> Proposal:
    """Compare the documents' values. Differences in their comments and version become notes."""
    proposal = Proposal()
    if not proposal.accepts(document) or not proposal.accepts(other, _OTHER):
        return proposal
    proposal.warn_if_other_system(other, constellation, "The other file")

    for svn in sorted(document.rows_of_svn.keys() | other.rows_of_svn.keys()):
        block = constellation.block(svn)
        if svn not in other.rows_of_svn:
            proposal.satellites.append(SatelliteChanges(svn, Action.REMOVE, block=block))
            continue

        record = proposal.usable_record(other, svn, _OTHER)
        if record is None:
            continue

        values = _possible_delays(record)
        for signal in Signal:
            if signal not in values:
                proposal.skipped.append(
                    f"SVN {svn}, {signal}: the value in {_OTHER} is not a possible delay."
                )
        proposal.offer(document, svn, SourceValues.of(values, block))

    for index in other.indexes_of(Kind.STRAY, Kind.RECORD):
        if not other.entries[index].svn:
            line = other.first_lines[index]
            proposal.skipped.append(f"Line {line} of {_OTHER} is not a satellite's record.")

    proposal.notes += _version_difference(document, other)
    proposal.notes += _comment_differences(document, other)
    return proposal


def _possible_delays(record: Entry) -> Values:
    """Return the record's values, without those that cannot be read or are out of range."""
    values = {}
    for signal, column in COLUMN_OF.items():
        value = record.value(column)
        if value is not None and is_in_range(value):
            values[signal] = value
    return values


def _version_difference(document: Document, other: Document) -> Iterator[str]:
    ours = version_text(document)
    theirs = version_text(other)
    if ours.upper() != theirs.upper():
        yield f"The version record is {quoted(ours)} here, and {quoted(theirs)} in {_OTHER}."


def _comment_differences(document: Document, other: Document) -> Iterator[str]:
    ours = _comments(document)
    theirs = _comments(other)
    if ours == theirs:
        return

    # They are counted, since a comment that stands twice here and once there is a difference too.
    our_counts = Counter(ours)
    their_counts = Counter(theirs)
    if our_counts == their_counts:
        yield "The comments are the same, but in another order."
    else:
        yield from _describe_surplus(our_counts - their_counts, "this file")
        yield from _describe_surplus(their_counts - our_counts, _OTHER)


def _describe_surplus(surplus: Counter[_Comment], which_file: str) -> Iterator[str]:
    comments = list(surplus.elements())
    for comment in comments[:_MAX_COMMENTS]:
        yield f"Only in {which_file}{comment.location}: {shortened(comment.text, _MAX_COMMENT_LENGTH)}"
    if len(comments) > _MAX_COMMENTS:
        yield f"And {len(comments) - _MAX_COMMENTS} more comments only in {which_file}."


def _comments(document: Document) -> list[_Comment]:
    """List the comments, each with the satellite whose note it is, if any."""
    location_of_index = {}
    for row, record in enumerate(document.records):
        for index in indexes_with_note(document, row):
            location_of_index[index] = f", at SVN {record.svn}"

    return [
        _Comment(location=location_of_index.get(index, ""), text=entry.comment.strip())
        for index, entry in enumerate(document.entries)
        if entry.comment and entry.kind is not Kind.HEADER
    ]
