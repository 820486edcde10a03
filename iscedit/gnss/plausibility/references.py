"""Work out the rows that a GPS satellite can broadcast, for the checks and for updates from LNAV.

ISCs are counted from Tgd, so when Tgd steps they follow it. A satellite's references are its known rows, as
they are or moved to another Tgd. QZSS drifts, and has none. The manual's page on the checks has the evidence.
"""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.delays import CHANGE_PER_TGD, HALF_STEP, LNAV_STEP, ZERO, from_steps, to_steps
from iscedit.gnss.known import YEAR, DatedValue, History, Values
from iscedit.gnss.signals import Signal

ROUNDING_WHEN_MOVED = 3 * HALF_STEP  # the known value, the moved one and the real one are each rounded
_TEN_CENTIMETRES = Decimal("0.33356e-9")  # no real row differed from another in one value alone by so much


class Reference(NamedTuple):
    values: Values
    day: date  # of the known row
    is_learnt: bool
    step: Decimal = ZERO  # by which that row's Tgd was moved

    def moved_to(self, tgd: Decimal) -> "Reference":
        """Return the row that goes with this Tgd, which is rounded to the whole steps of LNAV."""
        step = round((tgd - self.values[Signal.TGD]) / LNAV_STEP) * LNAV_STEP
        moved = {
            signal: from_steps(to_steps(value + step * CHANGE_PER_TGD[signal]))
            for signal, value in self.values.items()
        }
        return self._replace(values=moved, step=step)

    def value(self, signal: Signal) -> DatedValue:
        return DatedValue(self.day, self.values[signal], self.is_learnt, is_derived=bool(self.step))


class Fit(NamedTuple):
    """A reference that a row equals in all its values, or in all but one."""

    reference: Reference
    odd_signal: Signal | None
    is_wrong: bool  # the odd value is too far off to be real


def references(history: History, day: date | None, values: Values) -> list[Reference]:
    """List the references that a row may equal: the known rows, nearest first, and then the moved ones."""
    known = _distinct_rows(history, day)
    moved = [row.moved_to(values[Signal.TGD]) for row in known if Signal.TGD in values]
    # The row's own Tgd may be the wrong value. L2C shows which one the ISCs belong to, but it does so
    # by chance for one value in three, so only the nearest row is tried that way.
    for row in known[:1] if Signal.L2C in values else ():
        step = (values[Signal.L2C] - row.values[Signal.L2C]) / CHANGE_PER_TGD[Signal.L2C]
        moved.insert(0, row.moved_to(row.values[Signal.TGD] + step))
    return known + [each for each in moved if each.step]


def best_fit(values: Values, candidates: Iterable[Reference]) -> Fit | None:
    """Find the first reference that the row equals, or else nearly. A near one excuses the odd value."""
    fits = [fit for reference in candidates if (fit := _fit(values, reference))]
    if whole := next((fit for fit in fits if not fit.odd_signal), None):
        return whole
    # One step of Tgd moves L2C by only 9 cm, which would excuse every IIR-M whose Tgd has stepped alone.
    if (wrong := next((fit for fit in fits if fit.is_wrong), None)) and wrong.odd_signal is Signal.TGD:
        return wrong
    return fits[0]._replace(is_wrong=all(fit.is_wrong for fit in fits)) if fits else None


def derived_row(history: History, day: date | None, tgd: Decimal) -> Reference | None:
    """Return the row that the satellite broadcast on the day, as far as its Tgd of that day tells."""
    rows = _known_rows(history, day)
    before = next((row for row in rows if row.day <= (day or date.max)), None)
    after = next((row for row in rows if row.day >= (day or date.max)), None)
    with_this_tgd = [row for row in rows if row in (before, after) and not row.moved_to(tgd).step]
    return (with_this_tgd or rows)[0].moved_to(tgd) if rows else None


def _known_rows(history: History, day: date | None) -> list[Reference]:
    """List the known rows, nearest first; or none if the day is over a year before the first."""
    target, rows = day or date.max, list[Reference]()
    for its_day, values in history.days.items():
        if Signal.TGD in values and Signal.L2C in values:
            own = {signal: value for signal, value in values.items() if signal in CHANGE_PER_TGD}
            if rows and own.keys() < rows[-1].values.keys():  # a learnt day lacks what was not confirmed
                own = {**rows[-1].moved_to(own[Signal.TGD]).values, **own}
            rows.append(Reference(own, its_day, its_day in history.learnt_days))
    if not rows or rows[0].day - target > YEAR:
        return []
    return sorted(rows, key=lambda row: abs(row.day - target))


@lru_cache(maxsize=128)  # asked for at every keystroke, and a satellite repeats its row for months
def _distinct_rows(history: History, day: date | None) -> list[Reference]:
    rows: dict[object, Reference] = {}
    for row in _known_rows(history, day):
        rows.setdefault(frozenset(row.values.items()), row)
    return list(rows.values())


def _fit(values: Values, reference: Reference) -> Fit | None:
    errors = {each: abs(values[each] - value) for each, value in reference.values.items() if each in values}
    odd = [
        signal
        for signal, error in errors.items()
        if error > (ROUNDING_WHEN_MOVED if reference.step * CHANGE_PER_TGD[signal] else HALF_STEP)
    ]
    if len(odd) > 1 or len(errors) < 2:
        return None
    return Fit(reference, odd[0] if odd else None, max(errors.values()) >= _TEN_CENTIMETRES)
