"""Propose the changes that bring a document up to date, from navigation files or the built-in values.

The steps are: `identify` each PRN's satellite, take the `received` values, lay them over the `built_in`
ones, add the `derived` ISCs, and offer what differs from the file. Each step returns its result with its
remarks, and only this module builds the proposal.
"""

from collections.abc import Mapping
from dataclasses import replace

from iscedit.changes.offering import SourceValues, file_obstacle, offer, other_system_caution
from iscedit.changes.proposal import Proposal, Remarks
from iscedit.changes.report import held_back_notes
from iscedit.changes.update.built_in import KnownValues, known_values
from iscedit.changes.update.derived import derived_iscs
from iscedit.changes.update.foresight import with_foreseen_warnings
from iscedit.changes.update.identify import identify
from iscedit.changes.update.received import received_values
from iscedit.changes.update.source import (
    Source,
    age_cautions,
    assignment_cautions,
    lnav_notes,
    prn_notes,
    unknown_isc_cautions,
)
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.known import time_between
from iscedit.gnss.rinex.summary import Broadcast
from iscedit.gnss.signals import Signal, System
from iscedit.isc.document import Document
from iscedit.isc.provenance import update_comment


def propose_update(
    document: Document,
    constellation: Constellation,
    broadcast: Broadcast | None,
    assigned: Mapping[int, int] = {},
    built_in: bool = False,
    derive: bool = False,
) -> Proposal:
    """Propose a source's values, with those `built_in` or the ISCs that we can `derive` if asked to.

    `assigned` gives the SVN of PRNs where the user overrules the table.
    """
    remarks = (
        Remarks(broadcast.notes, skipped=broadcast.refused + broadcast.skipped) if broadcast else Remarks()
    )
    has_records = broadcast is not None and bool(broadcast.by_prn)
    if not (built_in or has_records):
        return Proposal.of(remarks)
    if obstacle := file_obstacle(document, constellation):
        return Proposal.of(remarks + Remarks(skipped=[obstacle]))

    remarks += other_system_caution(document, constellation)
    if broadcast and has_records:
        return _from_broadcast(document, constellation, broadcast, assigned, built_in, derive, remarks)
    return _from_known_values(document, constellation, remarks)


def _from_known_values(document: Document, constellation: Constellation, remarks: Remarks) -> Proposal:
    known = known_values(document, constellation, received_svns=())
    proposal = _offering(known.sources, document, constellation, remarks + known.remarks)

    # The comment names the farthest of the days, so that every value is at least as near as it says.
    known_days = constellation.known_days()
    day = max(known_days.days, key=lambda known_day: time_between(known_day, constellation.day))
    return replace(proposal, comment=update_comment(constellation.system, day, known_days.name))


def _from_broadcast(
    document: Document,
    constellation: Constellation,
    broadcast: Broadcast,
    assigned: Mapping[int, int],
    built_in: bool,
    derive: bool,
    remarks: Remarks,
) -> Proposal:
    identification = identify(broadcast, constellation, assigned)
    received = received_values(identification.satellites, constellation)
    received_days = [day.daily for day in received.days]
    known = (
        known_values(document, constellation, received.sources) if built_in else KnownValues({}, Remarks())
    )
    derived = derived_iscs(received_days if derive else [], document, constellation)

    # What the user's files say wins over the known values, and so does what follows from them.
    sources = dict(known.sources)
    for svn, from_files in received.sources.items():
        known_changes = known.sources[svn].changes if svn in known.sources else {}
        changes = {**known_changes, **from_files.changes, **derived.changes.get(svn, {})}
        sources[svn] = from_files._replace(changes=changes)

    remarks += identification.remarks + received.remarks + known.remarks + derived.remarks
    proposal = _offering(sources, document, constellation, remarks)

    # What is said of the source as a whole comes first.
    source = Source.of(broadcast)
    notes = lnav_notes(source, constellation.system, derive, has_derived=bool(derived.changes))
    notes += prn_notes(source, broadcast, assigned)
    cautions = age_cautions(source, document, constellation, proposal.satellites)
    cautions += unknown_isc_cautions(source, received_days, document, constellation)
    cautions += assignment_cautions(source, constellation, assigned)

    # The comment names every source of what is written.
    known_names = set()
    if built_in:
        known_names.add(constellation.known_days().name)
    if derived.changes:
        known_names.add(constellation.as_of(source.day).known_days(derived.changes).name)

    proposal = replace(
        proposal,
        notes=notes + proposal.notes,
        cautions=cautions + proposal.cautions,
        comment=source.comment(received_days, constellation, sorted(known_names)),
        unresolved_prns=identification.unresolved_prns,
        received=received.days,
        derived_svns=set(derived.changes),
    )
    return with_foreseen_warnings(proposal, document, constellation)


def _offering(
    sources: Mapping[int, SourceValues], document: Document, constellation: Constellation, remarks: Remarks
) -> Proposal:
    if constellation.system is System.QZSS:
        remarks += Remarks(notes=["QZSS has the IGS's SVNs here: check them against your ODTK catalog."])

    # A new row without ISCs would only look filled in.
    worth_offering = {
        svn: source
        for svn, source in sources.items()
        if svn in document.rows_of_svn or source.changes.keys() - {Signal.TGD}
    }
    offered = offer(document, worth_offering)
    remarks += offered.remarks + Remarks(notes=list(held_back_notes(offered.satellites)))
    return Proposal.of(remarks, offered.satellites)
