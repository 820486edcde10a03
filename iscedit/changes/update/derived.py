"""Offer the ISCs that follow from a Tgd, for the GPS satellites of which a source has only LNAV."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from iscedit.changes.proposal import Change, Remarks
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import LARGE_CHANGE_TEXT, LNAV_STEP, is_real
from iscedit.gnss.downloads import FIRST_DAY
from iscedit.gnss.known import DailyValues
from iscedit.gnss.plausibility.expected import ExpectedRow, Uncertainty, expected_for_values, expected_row
from iscedit.gnss.plausibility.limits import beyond_bounds, broken_relation
from iscedit.gnss.plausibility.references import ROUNDING_WHEN_MOVED, Fit, Reference
from iscedit.gnss.signals import Signal, System
from iscedit.isc.document import Document
from iscedit.isc.provenance import nearer_broadcast, updates_of
from iscedit.system.text import listed

_MAX_LISTED_SVNS = 30  # more than there are in service, so that each is named

_WHY_UNCERTAIN = {
    Uncertainty.BEFORE_FIRST_KNOWN_DAY: "20 cm off: this day is before the satellite's first known broadcast",
    Uncertainty.LARGE_STEP_OF_TGD: f"20 cm off: Tgd is over {LARGE_CHANGE_TEXT} from the known one",
    Uncertainty.RECALIBRATION: "32 cm off: the satellites were being recalibrated then",
    Uncertainty.KNOWN_ROWS_DISAGREE: "20 cm off: the known broadcasts before and after this day disagree",
}


class DerivedIscs(NamedTuple):
    changes: dict[int, dict[Signal, Change]]  # by SVN
    remarks: Remarks


def derived_iscs(
    received: Iterable[DailyValues], document: Document, constellation: Constellation
) -> DerivedIscs:
    """Derive the ISCs of each satellite that came with a Tgd alone, and say where they are less sure."""
    lnav_days = [
        daily for daily in received if daily.system is System.GPS and daily.values.keys() == {Signal.TGD}
    ]
    source_day = max((daily.day for daily in lnav_days), default=date.min)

    changes = {}
    svns_by_caution = defaultdict(list)
    for daily in lnav_days:
        on_that_day = constellation.as_of(daily.day)
        tgd = daily.values[Signal.TGD]
        expected = expected_row(on_that_day, daily.svn, tgd)

        if cause := beyond_bounds(daily.system, Signal.TGD, tgd):
            caution = f"No ISC is derived from this Tgd. {cause}"
        elif expected is None:
            continue
        else:
            own_row = _row_from_nearer_broadcast(daily.svn, document, on_that_day)
            row = own_row.moved_to(tgd) if own_row else expected.reference
            changes[daily.svn] = _changes(row, daily.svn, document, is_own_row=own_row is not None)
            caution = "" if own_row else _how_uncertain(expected, source_day)

        if caution and document.wants(daily.svn):
            svns_by_caution[caution].append(daily.svn)

    cautions = [
        f"SVN {listed(sorted(svns), _MAX_LISTED_SVNS)}: {caution}"
        for caution, svns in svns_by_caution.items()
    ]
    return DerivedIscs(changes, Remarks(cautions=cautions))


def _how_uncertain(expected: ExpectedRow, source_day: date) -> str:
    if expected.uncertainty is None:
        return ""
    if source_day < FIRST_DAY:
        return (
            f"These ISCs are estimates from later broadcasts. Nothing is known of the time before "
            f"{FIRST_DAY.year}, so they may be a metre or more off."
        )
    return (
        f"These ISCs are estimates, and may be {_WHY_UNCERTAIN[expected.uncertainty]}. "
        "DLR's file for that day has the real values."
    )


def _row_from_nearer_broadcast(
    svn: int, document: Document, constellation: Constellation
) -> Reference | None:
    """Return the file's own row if that is a better start than any known row.

    For example, a colleague updated it from CNAV of November, and this computer knows nothing after August.
    """
    values = {signal: value for signal, value in document.delays_of(svn).items() if is_real(value)}
    expected = expected_for_values(constellation, svn, values)
    if expected is None or not expected.reference.values.keys() <= values.keys():
        return None
    own_values = {signal: values[signal] for signal in expected.reference.values}

    # ISCs that follow from a known row bring nothing new, and the Tgd beside them may have changed alone.
    if Fit.of(own_values, expected.reference).odd_signals <= {Signal.TGD}:
        return None
    was_never_filled = not any(value for signal, value in own_values.items() if signal is not Signal.TGD)
    if was_never_filled or any(broken_relation(signal, own_values) for signal in own_values):
        return None

    updates = [update.without_built_in_derivation() for update in updates_of(document)]
    day = nearer_broadcast(updates, constellation, svn, Signal.L2C, own_values[Signal.L2C])
    return Reference(own_values, day, is_learnt=False) if day else None


def _changes(row: Reference, svn: int, document: Document, is_own_row: bool) -> dict[Signal, Change]:
    if is_own_row:
        message = "derived from this file"
    else:
        message = "derived from learnt" if row.is_learnt else "derived"

    # A Tgd and the ISCs that follow from it are ticked or held back together.
    tgd_in_file = document.delays_of(svn).get(Signal.TGD)
    is_new_tgd = tgd_in_file is not None and abs(tgd_in_file - row.tgd) > LNAV_STEP / 2
    is_tgd_held_back = is_new_tgd and document.mark_keeping(svn, Signal.TGD) is not None

    return {
        signal: Change(
            signal,
            old=None,
            new=value,
            message=message,
            held_back="the Tgd that it follows from is kept" if is_tgd_held_back else "",
            is_derived=True,
            rounding=ROUNDING_WHEN_MOVED,
        )
        for signal, value in row.values.items()
        if signal is not Signal.TGD
    }
