"""Explain a value by a slip of the hand: a lost sign, a wrong exponent, two columns swapped."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from math import log10

from iscedit.gnss.delays import FAR, HALF_STEP, NANOSECOND, ZERO, is_real, is_same
from iscedit.gnss.known import DatedValue, History, Values
from iscedit.gnss.signals import Signal
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.units import Unit

NEAR = Decimal("0.15") * NANOSECOND  # so close to the known value, a slip cannot be told from a real move
# ISCs are counted from Tgd, so when the operators step it, L2C and L5 follow by these factors (1 - γ).
WITH_TGD = {Signal.L2C: Decimal("-0.647"), Signal.L5I5: Decimal("-0.793"), Signal.L5Q5: Decimal("-0.793")}
_FLIPPED = "the sign looks flipped"
_NOTHING = Decimal("1e-30")
_EXACTLY = Decimal("0.02")
_ROUGHLY = Decimal("0.2")


def against(value: Decimal, known: DatedValue) -> str:
    """Quote the known value: "the satellite broadcast 5.442 ns on 2026-08-20 (3.3 m off)"."""
    text = f"the satellite broadcast {Unit.NANOSECONDS.labelled(known.value)} on {known.day}"
    remarks = ["learnt"] if known.is_learnt else []
    if is_real(value):
        metres = Unit.METRES.from_seconds(abs(value - known.value))
        remarks.append(f"{metres:.{1 if metres >= 1 else 2}f} m off")
    return f"{text} ({'; '.join(remarks)})" if remarks else text


class Slips:
    """This looks for slips in a row, given its satellite's history and the day that the row is for."""

    def __init__(self, values: Values, history: History, day: date | None) -> None:
        self._values, self._history = values, history
        self.expected = history.expected(day)
        self._stepped = self._signals_stepped_with_tgd()

    def exact(self, signal: Signal) -> str | None:
        """Name the slip that turns a known value into exactly this one, if there is one."""
        if not self._is_unknown(signal):
            return None
        if not self._values[signal]:
            return "it is zero, as if it were not set"
        known = dict.fromkeys(each.value for each in self._history.series[signal])
        return _slip(self._values[signal], ((each, min(HALF_STEP, abs(each) * _EXACTLY)) for each in known))

    def likely(self, signal: Signal) -> str | None:
        """Name the slip that roughly explains a value which is far from the known one."""
        for other, expected in self.expected.items():
            if is_same(self._values[signal], expected.nearest.value):
                return f"this looks like its {other}, in the wrong column"
        sides = (self.expected[signal].nearest.value, self.expected[signal].other.value)
        return _slip(self._values[signal], ((each, abs(each) * _ROUGHLY) for each in sides))

    def roughly_flipped(self, signal: Signal) -> str | None:
        """Name a lost sign if the value has jumped to about minus the known one."""
        is_far = signal in self.expected and self.expected[signal].distance(self._values[signal]) > FAR
        return _FLIPPED if is_far and self.likely(signal) == _FLIPPED else None

    def swapped_with(self, signal: Signal) -> Signal | None:
        """Return the column that has changed places with this one."""
        value = self._values[signal]
        if signal not in self.expected or self._history.last_time(signal, value):
            return None
        is_blank, is_unknown = not value or not is_real(value), self._is_unknown(signal)
        for row in reversed(self._history.rows.values()):
            for other, its_value in self._values.items():
                if other is signal or signal not in row or not is_same(its_value, row[signal]):
                    continue
                if other in row:
                    fits = is_unknown and is_same(value, row[other])
                else:  # a factory value may equal a broadcast one by chance, so it counts only next door
                    is_next = abs(COLUMN_OF[other] - COLUMN_OF[signal]) == 1
                    fits = bool(its_value) and (is_blank or (is_unknown and is_next))
                if fits:
                    return other
        return None

    def _signals_stepped_with_tgd(self) -> set[Signal]:
        """Return the signals that have all moved by one step of Tgd, which no slip of the hand does."""
        known = {
            signal: each.nearest.value for signal, each in self.expected.items() if signal in self._values
        }
        moves = {signal: self._values[signal] - value for signal, value in known.items()}
        step, followers = moves.get(Signal.TGD, ZERO), moves.keys() & WITH_TGD.keys()
        fits = all(abs(moves[signal] - step * WITH_TGD[signal]) <= 3 * HALF_STEP for signal in followers)
        return {Signal.TGD, *followers} if followers and fits and NEAR < abs(step) <= FAR else set()

    def _is_unknown(self, signal: Signal) -> bool:
        """Tell whether the satellite never broadcast the value, nor one like it around the day."""
        value, expected = self._values[signal], self.expected.get(signal)
        if not expected or signal in self._stepped or self._history.last_time(signal, value):
            return False
        return all(abs(value - side.value) > NEAR for side in (expected.nearest, expected.other))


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
