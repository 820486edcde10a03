"""The changes that would give a document the values of another."""

from collections.abc import Mapping
from decimal import Decimal

from iscedit.changes.proposal import Action, Change, Proposal, SatelliteChanges
from iscedit.gnss.delays import canonical, is_in_range
from iscedit.gnss.satellites import SatelliteTable
from iscedit.gnss.signals import Signal, System
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document
from iscedit.isc.editing.lines import version_text
from iscedit.isc.syntax.entries import Kind

_OTHER = "the other file"


def propose_other(document: Document, other: Document, system: System, table: SatelliteTable) -> Proposal:
    proposal = Proposal()
    if not (proposal.accepts(document) and proposal.accepts(other, _OTHER)):
        return proposal
    for svn in sorted(document.rows_of_svn.keys() | other.rows_of_svn.keys()):
        if svn not in other.rows_of_svn:
            proposal.satellites.append(SatelliteChanges(svn, Action.REMOVE, block=table.block(system, svn)))
        elif theirs := proposal.sound_record(other, svn, _OTHER):
            values = {}
            for signal, column in COLUMN_OF.items():
                value = theirs.value(column)
                if value is not None and is_in_range(value):
                    values[signal] = value
                else:
                    proposal.skipped.append(
                        f"SVN {svn}, {signal}: the value in {_OTHER} is not a possible delay."
                    )
            propose_values(proposal, document, svn, values, system, table)
    for index in other.indexes_of(Kind.STRAY, Kind.RECORD):
        if not other.entries[index].svn:
            proposal.skipped.append(
                f"Line {other.first_lines[index]} of {_OTHER} is not a satellite's record."
            )
    if version_text(document).upper() != version_text(other).upper():
        proposal.notes.append("The version records differ.")
    if _comments(document) != _comments(other):
        proposal.notes.append("The comments differ.")
    return proposal


def propose_values(
    proposal: Proposal,
    document: Document,
    svn: int,
    values: Mapping[Signal, Decimal],
    system: System,
    table: SatelliteTable,
) -> None:
    """Add those of a satellite's values to the proposal that differ in more than spelling."""
    record = None
    if svn in document.rows_of_svn and not (record := proposal.sound_record(document, svn)):
        return
    changes = []
    for signal, column in COLUMN_OF.items():
        old = record.value(column) if record else None
        if signal in values and (old is None or canonical(old) != canonical(values[signal])):
            changes.append(Change(signal, old, values[signal]))
    if changes:
        action = Action.EDIT if record else Action.ADD
        proposal.satellites.append(SatelliteChanges(svn, action, tuple(changes), table.block(system, svn)))


def _comments(document: Document) -> list[str]:
    return [
        entry.comment.strip() for entry in document.entries if entry.comment and entry.kind is not Kind.HEADER
    ]
