"""Explain a value by a slip of the hand: a lost sign, a wrong exponent, two columns swapped."""

from collections.abc import Collection, Mapping
from datetime import date
from decimal import Decimal
from math import log10

from iscedit.gnss.delays import HALF_STEP, LARGE_CHANGE, NANOSECOND, ZERO, is_real, is_same
from iscedit.gnss.known import DatedValue, History, Values
from iscedit.gnss.plausibility.references import Fit, Reference, best_fit, references
from iscedit.gnss.signals import Signal
from iscedit.gnss.units import Unit
from iscedit.system.text import capitalised

# So close to the known value, a slip cannot be told from a real change.
SMALL_CHANGE = Decimal("0.15") * NANOSECOND

# How near a value must come to what a slip would make of the known one, as a share of that.
_EXACT_SHARE = Decimal("0.02")
_ROUGH_SHARE = Decimal("0.2")

_AS_GOOD_AS_ZERO = Decimal("1e-30")
_FLIPPED = "The sign looks flipped."
_WRONG_EXPONENT = "The exponent or the decimal point looks wrong."
_COLUMN_ORDER = list(Signal)


def against(value: Decimal, known: DatedValue, signal: Signal | None = None) -> str:
    """Quote the known value in a sentence. Give the `signal` where the message has not named the cell.

    For example: The satellite broadcast 5.442 ns on 2026-08-20, so this value is 3.3 m off.
    """
    amount = Unit.NANOSECONDS.labelled(known.value)
    if known.is_derived:
        fact = f"the rest of this row and the broadcast of {known.when} call for {amount}"
    else:
        fact = f"the satellite broadcast {amount} on {known.when}"

    if not is_real(value):
        return f"{capitalised(fact)}."
    error = as_range(value - known.value)
    return f"{capitalised(fact)}, so {signal or 'this value'} is {error} off."


def worst_against(values: Values, known: Mapping[Signal, DatedValue]) -> str:
    """Quote the known value that the row is furthest from, or return nothing if none can be compared."""
    compared = [signal for signal in known if signal in values and is_real(values[signal])]
    if not compared:
        return ""
    worst = max(compared, key=lambda signal: abs(values[signal] - known[signal].value))
    return against(values[worst], known[worst], worst)


def as_range(error: Decimal) -> str:
    """Say what an error in a delay costs in range, as "9 cm" or "3.3 m"."""
    metres = Unit.METRES.from_seconds(abs(error))
    centimetres = round(metres * 100)
    return f"{centimetres} cm" if centimetres < 100 else f"{metres:.1f} m"


class Slips:
    """The slips in one row, given its satellite's history and the day that it is for.

    Attributes:
        around: Each signal's known values before and after the day.
        compared: The values of the row that are compared with the references.
        fit: How the row compares with `certain_row`, the expected row where that is certain. Without that, it
            is the fit to a reference that the row equals, or nearly. QZSS has none.
    """

    def __init__(
        self,
        values: Values,
        history: History,
        day: date | None,
        is_gps: bool,
        kept: Collection[Signal] = (),
        certain_row: Reference | None = None,
    ) -> None:
        self._values = values
        self._history = history
        self.around = history.around(day)
        self.compared = {
            signal: value
            for signal, value in values.items()
            if is_real(value) and signal not in kept and not self._is_harmless_zero(signal)
        }

        candidates = references(history, day, self.compared) if is_gps else []
        self.fit = self._fit_to(certain_row, kept) if certain_row else self._loose_fit(candidates)

        moved_rows = [reference.values for reference in candidates if reference.is_moved]
        self._possible_rows = [*reversed(history.rows.values()), *moved_rows]

    def _fit_to(self, certain_row: Reference, kept: Collection[Signal]) -> Fit:
        values = {
            signal: value for signal, value in self._values.items() if is_real(value) and signal not in kept
        }
        return Fit.of(values, certain_row)

    def _loose_fit(self, candidates: list[Reference]) -> Fit | None:
        fit = best_fit(self.compared, candidates)

        # Long before the first known day, a row that fits is fine, but an odd value proves nothing.
        is_long_before = any(around.is_long_before for around in self.around.values())
        return None if fit and fit.odd_signals and is_long_before else fit

    def exact(self, signal: Signal) -> str | None:
        """Name the slip that turns a known value into exactly this one, if there is one.

        For example, the satellite broadcast 5.442 ns, and the row has -5.442 ns or 54.42 ns.
        """
        if not self._is_unexplained(signal):
            return None
        value = self._values[signal]
        if value == 0:
            return "The value is zero, as if it was never filled in."

        rows = [self.fit.reference.values] if self.fit else []
        rows += self._history.days.values()
        for row in rows:
            if signal in row:
                tolerance = min(HALF_STEP, abs(row[signal]) * _EXACT_SHARE)
                if slip := _sign_or_exponent_slip(value, row[signal], tolerance):
                    return slip
        return None

    def likely(self, signal: Signal) -> str | None:
        """Name the slip that roughly explains a value which is far from the known one.

        For example, the satellite broadcast 5.442 ns, and the row has -5.1 ns.
        """
        value = self._values[signal]
        for other, around in self.around.items():
            if other is not signal and is_same(value, around.nearest.value):
                return f"This looks like the satellite's {other}, in the wrong column."

        for known in self.around[signal].both:
            if slip := _sign_or_exponent_slip(value, known, tolerance=abs(known) * _ROUGH_SHARE):
                return slip
        return None

    def roughly_flipped(self, signal: Signal) -> str | None:
        """Name a lost sign if the value has jumped to about minus the known one."""
        is_far = signal in self.around and self.around[signal].distance(self._values[signal]) > LARGE_CHANGE
        return _FLIPPED if is_far and self.likely(signal) == _FLIPPED else None

    def swapped_with(self, signal: Signal) -> Signal | None:
        """Return the column whose value has changed places with this one's, if there is one.

        For example, the satellite broadcast L5I5 = -1.05 ns and L5Q5 = 0.64 ns, and the row has
        L5I5 = 0.64 ns and L5Q5 = -1.05 ns.
        """
        if signal not in self.around or self._history.last_time(signal, self._values[signal]):
            return None

        for right_row in self._possible_rows:
            if signal not in right_row:
                continue
            for other, other_value in self._values.items():
                holds_our_value = other is not signal and is_same(other_value, right_row[signal])
                if holds_our_value and self._holds_value_of(signal, other, right_row):
                    return other
        return None

    def _holds_value_of(self, signal: Signal, other: Signal, right_row: Values) -> bool:
        """Tell whether the signal's cell holds what belongs into the other one."""
        value = self._values[signal]
        if other in right_row:
            return self._is_unexplained(signal) and is_same(value, right_row[other])

        # The other column is not broadcast, so what belongs there is a blank or a manufacturer's figure.
        if self._values[other] == 0:
            return False
        if value == 0 or not is_real(value):
            return True

        # A manufacturer's figure may equal a broadcast value by chance, so it counts only next door.
        is_next_door = abs(_COLUMN_ORDER.index(other) - _COLUMN_ORDER.index(signal)) == 1
        return is_next_door and self._is_unexplained(signal)

    def _is_harmless_zero(self, signal: Signal) -> bool:
        """Tell whether the value is a zero so near to the known one that it is no slip.

        It is left out of the comparison, or it would hide a slip beside it.
        """
        is_zero = self._values[signal] == 0
        return is_zero and signal in self.around and self.around[signal].distance(ZERO) <= SMALL_CHANGE

    def _is_unexplained(self, signal: Signal) -> bool:
        """Tell whether the value neither fits its row, nor is like one that the satellite broadcast."""
        if signal not in self.around:
            return False
        if self.fit and signal in self.fit.reference.values and signal not in self.fit.odd_signals:
            return False

        value = self._values[signal]
        if self._history.last_time(signal, value):
            return False
        return all(abs(value - known) > SMALL_CHANGE for known in self.around[signal].both)


def _sign_or_exponent_slip(value: Decimal, known: Decimal, tolerance: Decimal) -> str | None:
    """Name the slip if the value is the known one with the other sign, or times a power of ten."""
    if known == 0 or abs(value) < _AS_GOOD_AS_ZERO:
        return None
    if abs(value + known) <= tolerance:
        return _FLIPPED

    shifted_places = round(log10(abs(value / known)))
    if shifted_places != 0 and abs(value.scaleb(-shifted_places) - known) <= tolerance:
        return _WRONG_EXPONENT
    return None


def matching_day(values: Values, history: History) -> date | None:
    """Find the last known day that the row matches in all but two values, and in two at least."""
    for day, row in reversed(history.rows.items()):
        matches = sum(signal in values and is_same(values[signal], row[signal]) for signal in row)
        if matches >= max(len(row) - 2, 2):
            return day
    return None
