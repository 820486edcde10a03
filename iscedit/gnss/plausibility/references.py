"""Work out the rows that a GPS satellite can broadcast, for the checks and for updates from LNAV.

Tgd and the ISCs are all counted from L1 P(Y). So when Tgd steps, the ISCs of L2 and L5 step with it. To
*move* a row to another Tgd is to apply that. A satellite's *references* are its known rows, as they are or
moved. QZSS drifts, and has none. The manual's page on the checks has the evidence.
"""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.delays import CHANGE_PER_TGD, HALF_STEP, LNAV_STEP, ZERO, from_steps, to_steps
from iscedit.gnss.known import YEAR, DatedValue, History, Values, time_between
from iscedit.gnss.signals import Signal

ROUNDING_WHEN_MOVED = 3 * HALF_STEP  # the known value, the moved one and the real one are each rounded
_TEN_CENTIMETRES = Decimal("0.33356e-9")  # no real row differed from another in one value alone by so much


class Reference(NamedTuple):
    """A row that the satellite broadcast, or that row moved to another Tgd."""

    values: Values
    day: date  # on which it was broadcast
    is_learnt: bool
    tgd_change: Decimal = ZERO  # by which it was moved

    @property
    def tgd(self) -> Decimal:
        return self.values[Signal.TGD]

    @property
    def is_moved(self) -> bool:
        return self.tgd_change != 0

    def moved_to(self, tgd: Decimal) -> "Reference":
        """Return the row that goes with this Tgd, which is rounded to the whole steps of LNAV."""
        tgd_change = round((tgd - self.tgd) / LNAV_STEP) * LNAV_STEP
        moved_values = {
            signal: from_steps(to_steps(value + tgd_change * CHANGE_PER_TGD[signal]))
            for signal, value in self.values.items()
        }
        return self._replace(values=moved_values, tgd_change=tgd_change)

    def moved_to_l2c(self, l2c: Decimal) -> "Reference":
        """Return the row for the Tgd that this L2C implies."""
        tgd_change = (l2c - self.values[Signal.L2C]) / CHANGE_PER_TGD[Signal.L2C]
        return self.moved_to(self.tgd + tgd_change)

    def rounding(self, signal: Signal) -> Decimal:
        """Return by how much a right value may differ from this row's."""
        has_moved = self.is_moved and CHANGE_PER_TGD[signal] != 0
        return ROUNDING_WHEN_MOVED if has_moved else HALF_STEP

    def dated_value(self, signal: Signal) -> DatedValue:
        return DatedValue(self.day, self.values[signal], self.is_learnt, is_derived=self.is_moved)


class Fit(NamedTuple):
    """A reference that a row equals in all its values, or in all but one."""

    reference: Reference
    odd_signal: Signal | None  # the one value that differs
    is_wrong: bool  # the odd value is too far off to be real


def references(history: History, day: date | None, values: Values) -> list[Reference]:
    """List the references that a row may equal: the known rows, nearest first, and then the moved ones."""
    known_rows = _distinct_rows(history, day)
    moved_rows = []

    # The row's own Tgd may be the wrong value. L2C shows which one the ISCs belong to, but it does so
    # by chance for one value in three, so only the nearest row is tried that way.
    if known_rows and Signal.L2C in values:
        moved_rows.append(known_rows[0].moved_to_l2c(values[Signal.L2C]))
    if Signal.TGD in values:
        moved_rows += [row.moved_to(values[Signal.TGD]) for row in known_rows]

    return known_rows + [row for row in moved_rows if row.is_moved]


def best_fit(values: Values, candidates: Iterable[Reference]) -> Fit | None:
    """Find the first reference that the row equals, or else the first that it equals in all but one value.

    The odd value counts as wrong only if no reference comes near it. For example, an L2C that is 20 cm
    from this year's row, but 5 cm from last year's, is odd but not wrong.
    """
    fits = [fit for reference in candidates if (fit := _fit(values, reference))]
    if not fits:
        return None

    for fit in fits:
        if fit.odd_signal is None:
            return fit

    # A wrong Tgd is never excused. One step of Tgd moves L2C by only 9 cm, so the row that is moved to
    # the wrong Tgd would excuse every IIR-M whose Tgd has stepped alone.
    wrong_fits = [fit for fit in fits if fit.is_wrong]
    if wrong_fits and wrong_fits[0].odd_signal is Signal.TGD:
        return wrong_fits[0]

    return fits[0]._replace(is_wrong=len(wrong_fits) == len(fits))


def derived_row(history: History, day: date | None, tgd: Decimal) -> Reference | None:
    """Return the row that the satellite broadcast on the day, as far as its Tgd of that day tells.

    That is the nearest known row, moved. But if the known row on the day's other side has this very Tgd,
    the satellite had evidently stepped to it, and that row is taken.
    """
    rows = _known_rows(history, day)
    if not rows:
        return None

    before = next((row for row in rows if row.day <= (day or date.max)), None)
    after = next((row for row in rows if row.day >= (day or date.max)), None)
    for row in rows:
        if row in (before, after) and not row.moved_to(tgd).is_moved:
            return row.moved_to(tgd)
    return rows[0].moved_to(tgd)


def _known_rows(history: History, day: date | None) -> list[Reference]:
    """List the known rows, nearest first; or none if the day is over a year before the first."""
    rows: list[Reference] = []
    for known_day, day_values in history.days.items():
        if Signal.TGD not in day_values or Signal.L2C not in day_values:
            continue
        values = {signal: value for signal, value in day_values.items() if signal in CHANGE_PER_TGD}

        # A learnt day lacks the values that were not confirmed. The day before supplies them.
        if rows and values.keys() < rows[-1].values.keys():
            values = {**rows[-1].moved_to(values[Signal.TGD]).values, **values}
        rows.append(Reference(values, known_day, is_learnt=known_day in history.learnt_days))

    if not rows or rows[0].day - (day or date.max) > YEAR:
        return []
    return sorted(rows, key=lambda row: time_between(row.day, day))


@lru_cache(maxsize=128)  # asked for at every keystroke, and a satellite repeats its row for months
def _distinct_rows(history: History, day: date | None) -> list[Reference]:
    nearest_by_values: dict[frozenset[tuple[Signal, Decimal]], Reference] = {}
    for row in _known_rows(history, day):
        nearest_by_values.setdefault(frozenset(row.values.items()), row)
    return list(nearest_by_values.values())


def _fit(values: Values, reference: Reference) -> Fit | None:
    errors = {
        signal: abs(values[signal] - right_value)
        for signal, right_value in reference.values.items()
        if signal in values
    }
    odd_signals = [signal for signal, error in errors.items() if error > reference.rounding(signal)]
    if len(errors) < 2 or len(odd_signals) > 1:
        return None

    odd_signal = odd_signals[0] if odd_signals else None
    return Fit(reference, odd_signal, is_wrong=max(errors.values()) >= _TEN_CENTIMETRES)
