"""Build a GPS satellite's expected row: what it broadcast on a day, as far as its Tgd of that day tells.

The checks hold a file's rows against it, and an update from LNAV takes its ISCs from it. It is the nearest
known row, moved to the Tgd in question. That works because ISCs have changed in only two ways since 2022:
with their Tgd, and once in the recalibration. The maintainers' page on accuracy has the evidence.
"""

from datetime import date
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.constellation import (
    FIRST_DAY_AFTER_RECALIBRATION,
    LAST_DAY_BEFORE_RECALIBRATION,
    Constellation,
)
from iscedit.gnss.delays import LARGE_CHANGE
from iscedit.gnss.known import Values
from iscedit.gnss.plausibility.references import ROUNDING_WHEN_MOVED, Fit, Reference, known_rows
from iscedit.gnss.signals import Signal, System

_RECALIBRATED_BLOCKS = ("IIR-M", "IIF")


class Uncertainty(Enum):
    """Why the satellite may have broadcast something else than its expected row."""

    BEFORE_FIRST_KNOWN_DAY = auto()
    LARGE_STEP_OF_TGD = auto()
    RECALIBRATION = auto()
    KNOWN_ROWS_DISAGREE = auto()  # the ones before and after the day


class ExpectedRow(NamedTuple):
    reference: Reference
    uncertainty: Uncertainty | None  # None if the row is certain


def expected_row(constellation: Constellation, svn: int, tgd: Decimal) -> ExpectedRow | None:
    """Return the satellite's row for this Tgd on the constellation's day, or None if it has no known row."""
    rows = _rows_around(constellation, svn)
    if not rows:
        return None

    # If the row on the day's other side has this very Tgd, the satellite had evidently stepped to it.
    moved_rows = [row.moved_to(tgd) for row in rows]
    reference = next((row for row in moved_rows if not row.is_moved), moved_rows[0])
    return ExpectedRow(reference, _uncertainty(reference, moved_rows, constellation, svn))


def expected_for_values(constellation: Constellation, svn: int, values: Values) -> ExpectedRow | None:
    """Return the expected row that a file's row comes nearest to. Its own Tgd may be the wrong value.

    So three Tgds are tried: the known one, the one that L2C implies, and the row's own. For example, if
    only Tgd differs from the known row, the known Tgd explains four values and the row's own only two.
    """
    rows = _rows_around(constellation, svn)
    if not rows:
        return None
    nearest = rows[0]

    other_tgds = []
    if Signal.L2C in values:
        other_tgds.append(nearest.moved_to_l2c(values[Signal.L2C]).tgd)
    if Signal.TGD in values:
        other_tgds.append(values[Signal.TGD])

    candidates = []
    for tgd in dict.fromkeys([nearest.tgd, *other_tgds]):
        candidate = expected_row(constellation, svn, tgd)
        if candidate and (tgd == nearest.tgd or _is_convincing(candidate.reference, values)):
            candidates.append(candidate)
    return min(candidates, key=lambda candidate: _count_differences(candidate.reference, values))


def _is_convincing(reference: Reference, values: Values) -> bool:
    """Tell whether the row has more in common with a moved row than chance would give it.

    Tgd and L2C each match some moved row all too easily. So most values must equal it, or all must be
    within 10 cm of it. A large step is rare, so all must equal that.
    """
    differences = _count_differences(reference, values)
    if abs(reference.tgd_change) > LARGE_CHANGE:
        return differences == 0
    if not Fit.of(values, reference).wrong_signals:
        return True
    compared = len(reference.values.keys() & values.keys())
    return differences < compared / 2


def _count_differences(reference: Reference, values: Values) -> int:
    return sum(
        abs(values[signal] - right_value) > ROUNDING_WHEN_MOVED
        for signal, right_value in reference.values.items()
        if signal in values
    )


@lru_cache(maxsize=256)  # asked for at every keystroke
def _rows_around(constellation: Constellation, svn: int) -> list[Reference]:
    """Return the known rows before and after the day, the nearer first. There may be one, or none."""
    if constellation.system is not System.GPS:
        return []
    day = constellation.day or date.max
    rows = known_rows(constellation.history(svn), constellation.day)

    recalibrated_rows = [row for row in rows if row.day >= FIRST_DAY_AFTER_RECALIBRATION]
    if day >= FIRST_DAY_AFTER_RECALIBRATION and recalibrated_rows:
        rows = recalibrated_rows

    before = next((row for row in rows if row.day <= day), None)
    after = next((row for row in rows if row.day >= day), None)
    return [row for row in rows if row is before or row is after]


def _uncertainty(
    reference: Reference, rows_around: list[Reference], constellation: Constellation, svn: int
) -> Uncertainty | None:
    day = constellation.day or date.max
    if day < min(constellation.history(svn).days):
        return Uncertainty.BEFORE_FIRST_KNOWN_DAY
    if abs(reference.tgd_change) > LARGE_CHANGE:
        return Uncertainty.LARGE_STEP_OF_TGD

    block = constellation.block(svn)
    earlier_day, later_day = sorted((day, reference.day))
    touches_recalibration = (
        later_day > LAST_DAY_BEFORE_RECALIBRATION and earlier_day < FIRST_DAY_AFTER_RECALIBRATION
    )
    if touches_recalibration and block and block.name in _RECALIBRATED_BLOCKS:
        return Uncertainty.RECALIBRATION

    if any(_count_differences(reference, row.values) > 0 for row in rows_around):
        return Uncertainty.KNOWN_ROWS_DISAGREE
    return None
