"""Propose the changes that would give a document the values of another."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from iscedit.changes.offering import (
    Offer,
    SourceValues,
    header_obstacle,
    offer,
    other_system_caution,
    record_obstacle,
)
from iscedit.changes.proposal import Action, Proposal, Remarks, SatelliteChanges
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.signals import Signal
from iscedit.isc.document import Document
from iscedit.isc.editing.lines import version_text
from iscedit.isc.editing.notes import indexes_with_note
from iscedit.isc.syntax.entries import Kind
from iscedit.system.text import capitalised, counted, quoted, shortened

_MAX_COMMENTS = 50  # of each file are quoted; any further ones are only counted
_MAX_COMMENT_LENGTH = 300


class Sides(NamedTuple):
    """What the notes call the two documents."""

    ours: str
    theirs: str


_TWO_FILES = Sides(ours="this file", theirs="the other file")


class _Comment(NamedTuple):
    location: str  # ", at SVN 62" for a satellite's note, and otherwise empty
    text: str


def propose_comparison(
    document: Document, other: Document, constellation: Constellation, sides: Sides = _TWO_FILES
) -> Proposal:
    """Propose the other file's values and satellites. What else differs is only told, in notes."""
    if obstacle := header_obstacle(document, sides.ours) or header_obstacle(other, sides.theirs):
        return Proposal(skipped=[obstacle])

    satellites = []
    remarks = other_system_caution(other, constellation, capitalised(sides.theirs))
    for svn in sorted(document.rows_of_svn.keys() | other.rows_of_svn.keys()):
        if svn in other.rows_of_svn:
            offered = _offer_record(svn, document, other, constellation, sides)
            satellites += offered.satellites
            remarks += offered.remarks
        else:
            satellites.append(SatelliteChanges(svn, Action.REMOVE, block=constellation.block(svn)))

    lines_without_svn = [
        f"Line {other.first_lines[index]} of {sides.theirs} is not a satellite's record."
        for index in other.indexes_of(Kind.STRAY, Kind.RECORD)
        if not other.entries[index].svn
    ]
    notes = [*_version_difference(document, other, sides), *_comment_differences(document, other, sides)]
    remarks += Remarks(notes, skipped=lines_without_svn)
    return Proposal.of(remarks, satellites)


def _offer_record(
    svn: int, document: Document, other: Document, constellation: Constellation, sides: Sides
) -> Offer:
    """Offer the values that the other file has for one satellite."""
    if obstacle := record_obstacle(other, svn, sides.theirs):
        return Offer([], Remarks(skipped=[obstacle]))

    values = other.delays_of(svn)
    impossible = [
        f"SVN {svn}, {signal}: the value in {sides.theirs} is not a possible delay."
        for signal in Signal
        if signal not in values
    ]
    offered = offer(document, {svn: SourceValues.of(values, constellation.block(svn))})
    return Offer(offered.satellites, Remarks(skipped=impossible) + offered.remarks)


def _version_difference(document: Document, other: Document, sides: Sides) -> Iterator[str]:
    ours = version_text(document)
    theirs = version_text(other)
    if ours.upper() != theirs.upper():
        yield f"The version record is {quoted(ours)} here, and {quoted(theirs)} in {sides.theirs}."


def _comment_differences(document: Document, other: Document, sides: Sides) -> Iterator[str]:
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
        yield from _describe_surplus(our_counts - their_counts, sides.ours)
        yield from _describe_surplus(their_counts - our_counts, sides.theirs)


def _describe_surplus(surplus: Counter[_Comment], which_file: str) -> Iterator[str]:
    comments = list(surplus.elements())
    for comment in comments[:_MAX_COMMENTS]:
        yield f"Only in {which_file}{comment.location}: {shortened(comment.text, _MAX_COMMENT_LENGTH)}"
    if len(comments) > _MAX_COMMENTS:
        unlisted = counted(len(comments) - _MAX_COMMENTS, "more comment")
        yield f"Only in {which_file}: {unlisted}, not listed here."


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
