"""Offer the ISCs that follow from a Tgd, for the GPS satellites of which a source has only LNAV."""

from collections.abc import Iterable
from typing import NamedTuple

from iscedit.changes.proposal import Change, Remarks
from iscedit.changes.update.built_in import held_for_nearer_broadcast
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import LARGE_CHANGE, LARGE_CHANGE_TEXT
from iscedit.gnss.known import YEAR, DailyValues
from iscedit.gnss.plausibility.limits import beyond_bounds
from iscedit.gnss.plausibility.references import ROUNDING_WHEN_MOVED, Reference, derived_row
from iscedit.gnss.signals import Signal, System
from iscedit.isc.document import Document
from iscedit.isc.provenance import updates_of
from iscedit.system.text import listed


class DerivedIscs(NamedTuple):
    changes: dict[int, dict[Signal, Change]]  # by SVN
    remarks: Remarks


def derived_iscs(
    received: Iterable[DailyValues], document: Document, constellation: Constellation
) -> DerivedIscs:
    """Derive the ISCs of each satellite that came with a Tgd alone, and say where they are less sure."""
    changes = {}
    cautions = []
    svns_with_large_step = []
    svns_from_far_day = []
    for daily in received:
        if daily.system is not System.GPS or daily.values.keys() != {Signal.TGD}:
            continue
        tgd = daily.values[Signal.TGD]
        if cause := beyond_bounds(daily.system, Signal.TGD, tgd):
            cautions.append(f"SVN {daily.svn}: no ISC is derived, since its Tgd of {cause}.")
            continue
        row = derived_row(constellation.history(daily.svn), daily.day, tgd)
        if row is None:
            continue

        changes[daily.svn] = _changes(row, daily, document, constellation)
        if document.wants(daily.svn) and abs(row.tgd_change) > LARGE_CHANGE:
            svns_with_large_step.append(daily.svn)
        if document.wants(daily.svn) and abs(row.day - daily.day) > YEAR:
            svns_from_far_day.append(daily.svn)

    if svns_with_large_step:
        cautions.append(
            f"SVN {listed(sorted(svns_with_large_step), 8)}: Tgd is over {LARGE_CHANGE_TEXT} from the known "
            "one. The derived ISCs can then be 20 cm off, or the PRN may have passed to another satellite."
        )
    if svns_from_far_day:
        cautions.append(
            f"SVN {listed(sorted(svns_from_far_day), 8)}: the ISCs are derived from a day that is over "
            "a year away. LNAV cannot show a new calibration, and the last one moved ISCs by up to 32 cm."
        )
    return DerivedIscs(changes, Remarks(cautions=cautions))


def _changes(
    row: Reference, daily: DailyValues, document: Document, constellation: Constellation
) -> dict[Signal, Change]:
    # ISCs that were derived before are no better than these, and must not hold them back.
    updates = [update._replace(derived_svns=frozenset()) for update in updates_of(document)]
    in_file = document.delays_of(daily.svn)

    def held_back(signal: Signal) -> str:
        """Say why the file's value stays, if it is nearer to the source's day or to the file's."""
        reasons = [
            held_for_nearer_broadcast(
                updates, constellation.as_of(day), daily.svn, signal, in_file.get(signal)
            )
            for day in (daily.day, constellation.day)
        ]
        return reasons[0] or reasons[1]

    return {
        signal: Change(
            signal,
            old=None,
            new=value,
            message="derived from learnt" if row.is_learnt else "derived",
            held_back=held_back(signal),
            is_derived=True,
            rounding=ROUNDING_WHEN_MOVED,
        )
        for signal, value in row.values.items()
        if signal is not Signal.TGD
    }
