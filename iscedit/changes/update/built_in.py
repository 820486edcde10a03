"""Offer the known broadcasts as the source of an update."""

from collections.abc import Collection

from iscedit.changes.proposal import Change, Proposal, SourceValues, held_for_nearer_broadcast
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import HALF_STEP, LARGE_CHANGE
from iscedit.isc.document import Document
from iscedit.isc.provenance import updates_of
from iscedit.system.text import listed


def known_values(
    document: Document, constellation: Constellation, proposal: Proposal, received: Collection[int]
) -> dict[int, SourceValues]:
    """Take each satellite's nearest known day, for the file's satellites and those in service."""
    sources, unsettled, unlaunched, updates = {}, [], [], updates_of(document)
    for svn in constellation.histories():
        if svn not in document.rows_of_svn and svn not in constellation.in_service():
            continue
        satellite = constellation.satellite(svn)
        if satellite and constellation.day and not satellite.is_launched(constellation.day):
            unlaunched.append(svn)
            continue
        held, expected = document.delays_of(svn), constellation.around(svn)
        source = sources[svn] = SourceValues(constellation.prn(svn), constellation.block(svn), {})
        for signal, (nearest, _, _) in expected.items():
            origin = "learnt" if nearest.is_learnt else "built-in"
            reason = held_for_nearer_broadcast(updates, constellation, svn, signal, held.get(signal))
            source.changes[signal] = Change(
                signal, None, nearest.value, origin, nearest.day, held_back=reason, rounding=HALF_STEP
            )
        is_wanted = svn not in received and document.wants(svn)
        if is_wanted and any(
            abs(each.nearest.value - each.other_side.value) > LARGE_CHANGE for each in expected.values()
        ):
            unsettled.append(svn)
    known = constellation.known_days()
    if constellation.day:
        proposal.notes.append(f"The file is for {constellation.day}. Nearest to that are {known}.")
    if unlaunched:
        proposal.notes.append(f"Left alone, since not launched by then: SVN {listed(unlaunched, 8)}.")
    if unsettled:
        proposal.cautions.append(
            f"SVN {listed(unsettled, 8)}: the known values before and after {constellation.day} differ by "
            "over 1.5 ns. The nearer ones are offered, but only a download of that day can settle it."
        )
    proposal.cautions += filter(None, [known.caution])
    return sources
