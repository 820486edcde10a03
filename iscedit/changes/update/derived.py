"""Offer the ISCs that follow from a Tgd, for the GPS satellites of which a source has only LNAV."""

from collections.abc import Mapping

from iscedit.changes.proposal import Change, Proposal, SourceValues, held_for_nearer_broadcast
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import LARGE_CHANGE
from iscedit.gnss.known import YEAR
from iscedit.gnss.plausibility.limits import beyond_bounds
from iscedit.gnss.plausibility.references import ROUNDING_WHEN_MOVED, derived_row
from iscedit.gnss.signals import Signal, System
from iscedit.isc.document import Document
from iscedit.isc.provenance import updates_of
from iscedit.system.text import listed


def add_derived_iscs(
    offered: Mapping[int, SourceValues], document: Document, constellation: Constellation, proposal: Proposal
) -> None:
    """Add them to the satellites' offered values, and say where they are less sure."""
    # ISCs that were derived before are no better than these, and must not hold them back.
    updates = [each._replace(derived_svns=frozenset()) for each in updates_of(document)]
    large_steps, far_days = [], []
    for (system, svn, day, values), _, _ in proposal.received:
        if system is not System.GPS or values.keys() != {Signal.TGD}:
            continue
        if cause := beyond_bounds(system, Signal.TGD, values[Signal.TGD]):
            proposal.cautions.append(f"SVN {svn}: no ISC is derived, since its Tgd of {cause}.")
            continue
        if not (row := derived_row(constellation.history(svn), day, values[Signal.TGD])):
            continue
        proposal.derived_svns.add(svn)
        held, message = document.delays_of(svn), "derived from learnt" if row.is_learnt else "derived"
        for signal, value in row.values.items():
            if signal is not Signal.TGD:
                reasons = (
                    held_for_nearer_broadcast(updates, as_of, svn, signal, held.get(signal))
                    for as_of in (constellation, constellation._replace(day=day))
                )
                change = Change(signal, None, value, message, is_derived=True, rounding=ROUNDING_WHEN_MOVED)
                offered[svn].changes[signal] = change._replace(held_back=max(reasons))
        if document.wants(svn) and abs(row.tgd_change) > LARGE_CHANGE:
            large_steps.append(svn)
        if document.wants(svn) and abs(row.day - day) > YEAR:
            far_days.append(svn)
    if large_steps:
        proposal.cautions.append(
            f"SVN {listed(sorted(large_steps), 8)}: Tgd is over 1.5 ns from the known one. The derived ISCs "
            "can then be 20 cm off, or the PRN may have passed to another satellite."
        )
    if far_days:
        proposal.cautions.append(
            f"SVN {listed(sorted(far_days), 8)}: the ISCs are derived from a day that is over a year away. "
            "LNAV cannot show a new calibration, and the last one moved ISCs by up to 32 cm."
        )
