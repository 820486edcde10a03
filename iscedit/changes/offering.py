"""Hold a source's values against the document, and offer those that differ. Every source comes here."""

from collections.abc import Mapping
from typing import NamedTuple

from iscedit.changes.proposal import Action, Change, Remarks, SatelliteChanges
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.known import Values
from iscedit.gnss.signals import Block, Signal
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document
from iscedit.isc.numbering import svns_of_prn_rows
from iscedit.isc.provenance import is_of_other_system
from iscedit.system.text import shortened


class SourceValues(NamedTuple):
    """A source's values for one satellite, as changes that lack the old value."""

    prn: str
    block: Block | None
    changes: Mapping[Signal, Change]

    @classmethod
    def of(cls, values: Values, block: Block | None) -> "SourceValues":
        return cls("", block, {signal: Change(signal, None, value) for signal, value in values.items()})


class Offer(NamedTuple):
    satellites: list[SatelliteChanges]
    remarks: Remarks


def offer(document: Document, sources: Mapping[int, SourceValues]) -> Offer:
    """Offer the values that the file lacks, by SVN. What its marks protect is left unticked."""
    satellites = []
    notes = []
    skipped = []
    for svn, source in sorted(sources.items()):
        is_in_file = svn in document.rows_of_svn
        if is_in_file and (cause := record_obstacle(document, svn)):
            skipped.append(cause)
            continue

        new_changes = []
        for change in _with_old_values(document, svn, source):
            if not change.is_in_cell:
                new_changes.append(change)
            elif change.remark:
                notes.append(
                    f"SVN {svn}, {change.signal} {change.remark}. This file has the last value already."
                )

        if new_changes:
            action = Action.EDIT if is_in_file else Action.ADD
            satellites.append(SatelliteChanges(svn, action, tuple(new_changes), source.block, source.prn))
    return Offer(satellites, Remarks(notes=notes, skipped=skipped))


def _with_old_values(document: Document, svn: int, source: SourceValues) -> list[Change]:
    """List a satellite's changes in the order of the columns, with what the file says about each cell."""
    rows = document.rows_of_svn.get(svn)
    changes = []
    for signal in Signal:
        change = source.changes.get(signal)
        if change is None:
            continue
        if rows:
            change = change._replace(old=document.records[rows[0]].value(COLUMN_OF[signal]))

        if mark := document.mark_keeping(svn, signal):
            reason = f" ({shortened(mark.reason, 80)})" if mark.reason else ""
            change = change._replace(held_back=f"it is kept{reason}")
        elif not document.wants(svn):
            change = change._replace(held_back='the file is marked "only these satellites"')
        changes.append(change)
    return changes


def record_obstacle(document: Document, svn: int, whose: str = "this file") -> str | None:
    """Say why a satellite's record cannot be used, if it is repeated or incomplete."""
    first_row, *repeats = document.rows_of_svn[svn]
    if repeats:
        fault = "is repeated"
    elif not document.records[first_row].is_complete:
        fault = "has too few or too many fields"
    else:
        return None
    return f"SVN {svn}: its record in {whose} {fault}. Mend it first."


def header_obstacle(document: Document, whose: str = "this file") -> str | None:
    """Say why no column of the file can be trusted, if its header is in the wrong order."""
    if document.has_misordered_header:
        return f"No value is used, because the column header of {whose} is in the wrong order. Mend it first."
    return None


def file_obstacle(document: Document, constellation: Constellation) -> str | None:
    """Say why it is unclear where in the file a satellite's values go, if it is."""
    if svns_of_prn_rows(document, constellation):
        return "No value is used, because the first column of this file holds PRNs, not SVNs. Mend it first."
    return header_obstacle(document)


def other_system_caution(
    document: Document, constellation: Constellation, whose: str = "This file"
) -> Remarks:
    if not is_of_other_system(document, constellation):
        return Remarks()
    caution = (
        f"{whose} is for {constellation.system.other}, but the system here is {constellation.system}. "
        "These changes would mix the two, and one file must hold only one system."
    )
    return Remarks(cautions=[caution])
