"""Work out the rows that a GPS satellite can broadcast, and find the one that a file's row is like.

Tgd and the ISCs are all counted from L1 P(Y). So when Tgd steps, the ISCs of L2 and L5 step with it. To
*move* a row to another Tgd is to apply that. A satellite's *references* are its known rows, as they are or
moved. QZSS drifts, and has none. The maintainers' page on accuracy has the evidence.
"""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.delays import CHANGE_PER_TGD, HALF_STEP, LNAV_STEP, ZERO, from_steps, to_steps
from iscedit.gnss.known import DatedValue, History, Values, time_between
from iscedit.gnss.signals import Signal

ROUNDING_WHEN_MOVED = 3 * HALF_STEP  # the known value, the moved one and the real one are each rounded
# No real row differed by so much from its expected row, nor from another row in one value alone.
TEN_CENTIMETRES = Decimal("0.33356e-9")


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
    """How a row compares with a reference."""

    reference: Reference
    odd_signals: frozenset[Signal]  # whose values differ from it by more than rounding
    wrong_signals: frozenset[Signal]  # those of them that are too far off to be real

    @classmethod
    def of(cls, values: Values, reference: Reference) -> "Fit":
        errors = {
            signal: abs(values[signal] - right_value)
            for signal, right_value in reference.values.items()
            if signal in values
        }
        odd_signals = frozenset(signal for signal in errors if errors[signal] > reference.rounding(signal))
        wrong_signals = frozenset(signal for signal in odd_signals if errors[signal] >= TEN_CENTIMETRES)
        return cls(reference, odd_signals, wrong_signals)


def references(history: History, day: date | None, values: Values) -> list[Reference]:
    """List the references that a row may equal: the known rows, nearest first, and then the moved ones."""
    unmoved_rows = _distinct_rows(history, day)
    moved_rows = []

    # The row's own Tgd may be the wrong value. L2C shows which one the ISCs belong to, but it does so
    # by chance for one value in three, so only the nearest row is tried that way.
    if unmoved_rows and Signal.L2C in values:
        moved_rows.append(unmoved_rows[0].moved_to_l2c(values[Signal.L2C]))
    if Signal.TGD in values:
        moved_rows += [row.moved_to(values[Signal.TGD]) for row in unmoved_rows]

    return unmoved_rows + [row for row in moved_rows if row.is_moved]


def best_fit(values: Values, candidates: Iterable[Reference]) -> Fit | None:
    """Find the first reference that the row equals, or else the first that it equals in all but one value.

    The odd value counts as wrong only if no reference comes near it. For example, an L2C that is 20 cm
    from this year's row, but 5 cm from last year's, is odd but not wrong.
    """
    comparable = [reference for reference in candidates if len(reference.values.keys() & values.keys()) > 1]
    all_fits = [Fit.of(values, reference) for reference in comparable]
    fits = [fit for fit in all_fits if len(fit.odd_signals) <= 1]
    if not fits:
        return None

    for fit in fits:
        if not fit.odd_signals:
            return fit

    # A wrong Tgd is never excused. One step of Tgd moves L2C by only 9 cm, so the row that is moved to
    # the wrong Tgd would excuse every IIR-M whose Tgd has stepped alone.
    wrong_fits = [fit for fit in fits if fit.wrong_signals]
    if wrong_fits and Signal.TGD in wrong_fits[0].wrong_signals:
        return wrong_fits[0]

    is_excused = len(wrong_fits) < len(fits)
    return fits[0]._replace(wrong_signals=frozenset()) if is_excused else fits[0]


def known_rows(history: History, day: date | None) -> list[Reference]:
    """List the known rows, nearest to the day first."""
    rows: list[Reference] = []
    for known_day, day_values in history.days.items():
        if Signal.TGD not in day_values or Signal.L2C not in day_values:
            continue
        values = {signal: value for signal, value in day_values.items() if signal in CHANGE_PER_TGD}

        # A learnt day lacks the values that were not confirmed. The day before supplies them.
        if rows and values.keys() < rows[-1].values.keys():
            values = {**rows[-1].moved_to(values[Signal.TGD]).values, **values}
        rows.append(Reference(values, known_day, is_learnt=known_day in history.learnt_days))
    return sorted(rows, key=lambda row: time_between(row.day, day))


@lru_cache(maxsize=128)  # asked for at every keystroke, and a satellite repeats its row for months
def _distinct_rows(history: History, day: date | None) -> list[Reference]:
    nearest_by_values: dict[frozenset[tuple[Signal, Decimal]], Reference] = {}
    for row in known_rows(history, day):
        nearest_by_values.setdefault(frozenset(row.values.items()), row)
    return list(nearest_by_values.values())
