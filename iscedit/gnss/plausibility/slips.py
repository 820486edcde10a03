"""Explain a value by a slip of the hand: a lost sign, a wrong exponent, two columns swapped."""

from collections.abc import Collection, Iterable
from datetime import date
from decimal import Decimal
from math import log10

from iscedit.gnss.delays import HALF_STEP, LARGE_CHANGE, NANOSECOND, ZERO, is_real, is_same
from iscedit.gnss.known import DatedValue, History, Values
from iscedit.gnss.plausibility.references import best_fit, references
from iscedit.gnss.signals import Signal
from iscedit.gnss.units import Unit

SMALL_CHANGE = (
    Decimal("0.15") * NANOSECOND
)  # so close to the known value, a slip cannot be told from a real move
_FLIPPED = "the sign looks flipped"
_NOTHING = Decimal("1e-30")
_EXACTLY = Decimal("0.02")
_ROUGHLY = Decimal("0.2")


def against(value: Decimal, known: DatedValue) -> str:
    """Quote the known value: "the satellite broadcast 5.442 ns on 2026-08-20 (3.3 m off)"."""
    amount = Unit.NANOSECONDS.labelled(known.value)
    if known.is_derived:
        text = f"{amount} follows from the rest of the row and the broadcast of {known.day}"
    else:
        text = f"the satellite broadcast {amount} on {known.day}"
    remarks = ["learnt"] if known.is_learnt else []
    if is_real(value):
        remarks.append(f"{in_metres(value - known.value)} off")
    return f"{text} ({'; '.join(remarks)})" if remarks else text


def in_metres(error: Decimal) -> str:
    metres = Unit.METRES.from_seconds(abs(error))
    return f"{metres:.1f} m" if metres >= 1 else f"{metres:.2f} m"


class Slips:
    """The slips in a row, given its satellite's history and the day that it is for."""

    def __init__(
        self, values: Values, history: History, day: date | None, is_gps: bool, kept: Collection[Signal] = ()
    ) -> None:
        self._values, self._history = values, history
        self.expected = history.expected(day)
        # A zero so near to the known value is no slip, and must not hide one beside it.
        zeros = [
            each
            for each, known in self.expected.items()
            if not values.get(each) and known.distance(ZERO) <= SMALL_CHANGE
        ]
        self.compared = {
            each: value for each, value in values.items() if is_real(value) and each not in (*kept, *zeros)
        }
        candidates = references(history, day, self.compared) if is_gps else []
        self.fit = best_fit(self.compared, candidates)
        self._fitting = self.fit.reference.values if self.fit else {}
        self._rows = [*reversed(history.rows.values()), *(each.values for each in candidates if each.step)]

    def exact(self, signal: Signal) -> str | None:
        """Name the slip that turns a known value into exactly this one, if there is one."""
        if not self._is_unknown(signal):
            return None
        if not self._values[signal]:
            return "it is zero, as if it were not set"
        known = dict.fromkeys(
            row[signal] for row in (self._fitting, *self._history.days.values()) if signal in row
        )
        return _slip(self._values[signal], ((each, min(HALF_STEP, abs(each) * _EXACTLY)) for each in known))

    def likely(self, signal: Signal) -> str | None:
        """Name the slip that roughly explains a value which is far from the known one."""
        for other, expected in self.expected.items():
            if other is not signal and is_same(self._values[signal], expected.nearest.value):
                return f"this looks like its {other}, in the wrong column"
        sides = (self.expected[signal].nearest.value, self.expected[signal].other.value)
        return _slip(self._values[signal], ((each, abs(each) * _ROUGHLY) for each in sides))

    def roughly_flipped(self, signal: Signal) -> str | None:
        """Name a lost sign if the value has jumped to about minus the known one."""
        is_far = (
            signal in self.expected and self.expected[signal].distance(self._values[signal]) > LARGE_CHANGE
        )
        return _FLIPPED if is_far and self.likely(signal) == _FLIPPED else None

    def swapped_with(self, signal: Signal) -> Signal | None:
        """Return the column that has changed places with this one."""
        value = self._values[signal]
        if signal not in self.expected or self._history.last_time(signal, value):
            return None
        is_blank, is_unknown = not value or not is_real(value), self._is_unknown(signal)
        for row in self._rows:
            for other, its_value in self._values.items():
                if other is signal or signal not in row or not is_same(its_value, row[signal]):
                    continue
                if other in row:
                    fits = is_unknown and is_same(value, row[other])
                else:  # a factory value may equal a broadcast one by chance, so it counts only next door
                    is_next = abs(list(Signal).index(other) - list(Signal).index(signal)) == 1
                    fits = bool(its_value) and (is_blank or (is_unknown and is_next))
                if fits:
                    return other
        return None

    def _is_unknown(self, signal: Signal) -> bool:
        """Tell whether the value neither fits its row, nor is like one that the satellite broadcast."""
        value, expected = self._values[signal], self.expected.get(signal)
        fits_row = self.fit and signal in self._fitting and signal is not self.fit.odd_signal
        if not expected or fits_row or self._history.last_time(signal, value):
            return False
        return all(abs(value - side.value) > SMALL_CHANGE for side in (expected.nearest, expected.other))


def _slip(value: Decimal, candidates: Iterable[tuple[Decimal, Decimal]]) -> str | None:
    for known, tolerance in candidates:
        if not known or abs(value) < _NOTHING:
            continue
        if abs(value + known) <= tolerance:
            return _FLIPPED
        places = round(log10(abs(value / known)))
        if places and abs(value.scaleb(-places) - known) <= tolerance:
            return "the exponent or the decimal point looks wrong"
    return None


def matching_day(values: Values, history: History) -> date | None:
    """Find the last known day that the row matches in all but two values."""
    for day, row in reversed(history.rows.items()):
        alike = sum(signal in values and is_same(values[signal], row[signal]) for signal in row)
        if alike >= max(len(row) - 2, 2):
            return day
    return None
