"""Compare one row with what is known of its satellite. `value_rules.py` puts the findings into words.

How strict that is depends on what is known. Where the satellite's expected row is certain, every broadcast
value must be within 10 cm of it. Elsewhere a value is off only if it is over 1.5 ns from the known ones, or
is the one odd value in a row that the satellite could otherwise have sent.
"""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from iscedit.gnss.delays import LARGE_CHANGE, MARKER_AT_THREE_DIGITS, is_not_set, is_real, is_same
from iscedit.gnss.known import NO_HISTORY, DatedValue, History, Values
from iscedit.gnss.plausibility.expected import expected_for_values, expected_row
from iscedit.gnss.plausibility.limits import beyond_bounds, broken_relation
from iscedit.gnss.plausibility.references import Reference
from iscedit.gnss.plausibility.slips import Slips, matching_day
from iscedit.gnss.signals import CNAV_ISCS, Signal, System
from iscedit.isc.checks.context import CheckContext
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.provenance import nearer_broadcast
from iscedit.isc.syntax.entries import Entry

_CATALOG_ROUNDING = Decimal("0.05e-9")  # of a Tgd that is copied with three digits


class Comparison:
    """One row beside its satellite's known values.

    Attributes:
        values: The row's values that are possible delays or n/a.
        kept: The signals whose cells the user has marked as meant. They are not judged.
        nearest: The satellite's known values that are nearest to the file's day.
        _history: The known days in which slips are looked for.
        _certain_row: The expected row, if it is certain.
    """

    def __init__(self, record: Entry, context: CheckContext) -> None:
        self._context = context
        self._constellation = context.constellation
        self._is_gps = self._constellation.system is System.GPS
        self._svn = record.svn or 0
        self.block = self._constellation.block(self._svn)
        self.values = record.delays()
        self.kept = [signal for signal in self.values if (self._svn, COLUMN_OF[signal]) in context.kept]

        # A satellite that was not launched by the file's day is not judged by its later values.
        is_launched = self._constellation.is_launched(self._svn)
        self.nearest = self._constellation.nearest(self._svn) if is_launched else {}
        self._history = self._history_for_slips() if is_launched else NO_HISTORY
        self._certain_row = self._find_certain_row() if is_launched else None

        day = self._constellation.day if self._is_gps else None
        self.slips = Slips(self.values, self._history, day, self._is_gps, self.kept, self._certain_row)

    def _history_for_slips(self) -> History:
        history = self._constellation.history(self._svn)
        if self._is_gps:
            return history

        # QZSS drifts through so many values that one may look like a slip by chance. So slips are
        # looked for only in a row that is otherwise that of a known day.
        row_day = matching_day(self.values, history)
        return history.until(row_day) if row_day else NO_HISTORY

    def _find_certain_row(self) -> Reference | None:
        expected = expected_for_values(self._constellation, self._svn, self._judged_values())
        if expected is None or expected.uncertainty:
            return None

        # A colleague may have updated the file from a broadcast that is not known on this computer.
        # ISCs that were derived from the built-in values bring nothing new.
        updates = [update.without_built_in_derivation() for update in self._context.updates]
        for signal in expected.reference.values.keys() & self.values.keys():
            if nearer_broadcast(updates, self._constellation, self._svn, signal, self.values[signal]):
                return None
        return expected.reference

    def _judged_values(self) -> Values:
        return {
            signal: value
            for signal, value in self.values.items()
            if is_real(value) and signal not in self.kept
        }

    def is_right(self, signal: Signal) -> bool:
        """Tell whether the cell plainly holds what it should, so that no cause need be looked for."""
        value = self.values[signal]
        if value == MARKER_AT_THREE_DIGITS:
            return False
        if self.block and signal not in self.block.signals:
            return value == 0 or not is_real(value)
        if not is_real(value):
            return self.block is None
        if is_not_set(signal, value):
            return True

        fit = self.slips.fit
        if fit and signal in fit.odd_signals:
            return False
        if self._certain_row and signal in self._certain_row.values:
            return True
        return signal in self.nearest and is_same(value, self.nearest[signal].value)

    def exact_slip(self, signal: Signal) -> str | None:
        if not self._is_gps and self.values[signal] == 0:  # QZSS does broadcast zeros
            return None
        return self.slips.exact(signal)

    def is_off(self, signal: Signal) -> bool:
        """Tell whether the value is further from the known ones than a real change would take it."""
        fit = self.slips.fit
        if fit and signal in fit.wrong_signals:
            return True
        if self._certain_row and signal in self._certain_row.values:
            return False

        around = self.slips.around.get(signal)
        if not self._is_gps or around is None or around.is_long_before:
            return False
        return around.distance(self.values[signal]) > LARGE_CHANGE

    def likely_cause(self, signal: Signal) -> str:
        """Say what has probably happened to a value that is the only one off in its row."""
        right = self.right_values_for([signal])[signal]
        last_sent = self._history.last_time(signal, self.values[signal])
        if last_sent and last_sent.day != right.day:
            age = "an old" if last_sent.day < right.day else "a later"
            return f"This is {age} value, from {last_sent.when}."
        return self.slips.likely(signal) or "The value is mistyped or out of date."

    def beyond_limits(self, signal: Signal) -> str | None:
        """Say why no satellite would send the value, where no known one is near enough to judge by."""
        value = self.values[signal]
        if cause := beyond_bounds(self._constellation.system, signal, value):
            return cause

        around = self.slips.around.get(signal)
        has_known_value = around is not None and not around.is_long_before
        if not self._is_gps or value == 0 or has_known_value:
            return None
        filled = {other: other_value for other, other_value in self.values.items() if other_value != 0}
        return broken_relation(signal, filled)

    def right_values_for(self, signals: Iterable[Signal]) -> dict[Signal, DatedValue]:
        """Return what these cells should hold beside the rest of the row, as far as that is known."""
        fit = self.slips.fit
        right_values = {}
        for signal in signals:
            if fit and signal in fit.reference.values and (self._certain_row or signal in fit.odd_signals):
                right_values[signal] = fit.reference.dated_value(signal)
            elif signal in self.nearest:
                right_values[signal] = self.nearest[signal]
        return right_values

    def nearest_row(self) -> dict[Signal, DatedValue]:
        """Return the known values that would replace the whole row, but for its kept cells."""
        row = dict(self.nearest)
        known_tgd = row.get(Signal.TGD)
        expected = expected_row(self._constellation, self._svn, known_tgd.value) if known_tgd else None
        if expected:
            row |= {signal: expected.reference.dated_value(signal) for signal in expected.reference.values}
        return {
            signal: known
            for signal, known in row.items()
            if signal in self.values and signal not in self.kept
        }

    def day_of_whole_row(self) -> date | None:
        """Find the last day on which the satellite broadcast just this row."""
        return self._history.last_day_of(self.values, ignored=self.kept)

    def has_followed_its_tgd(self) -> bool:
        """Tell whether the whole row is a known one, moved to another Tgd."""
        fit = self.slips.fit
        return fit is not None and fit.reference.is_moved and not fit.odd_signals

    def iscs_for_own_tgd(self) -> Values:
        """Return the ISCs that would follow from the row's Tgd, if that may have been updated alone.

        There are none for what is plainly a typing error, since moving the ISCs would hide it.
        """
        fit = self.slips.fit
        if fit is None or Signal.TGD not in fit.odd_signals or fit.wrong_signals - {Signal.TGD}:
            return {}
        tgd = self.values[Signal.TGD]
        is_large_slip = self.slips.exact(Signal.TGD) and abs(tgd - fit.reference.tgd) > LARGE_CHANGE
        if is_large_slip or beyond_bounds(System.GPS, Signal.TGD, tgd):
            return {}

        expected = expected_row(self._constellation, self._svn, tgd)
        if expected is None or abs(expected.reference.tgd - tgd) > _CATALOG_ROUNDING:
            return {}  # a real Tgd is a whole step of LNAV
        new_values = expected.reference.values
        return {
            signal: new_values[signal]
            for signal in CNAV_ISCS
            if signal in new_values and signal in self.slips.compared
        }

    def nearer_broadcast(self, signal: Signal) -> date | None:
        """Return the day of an update that may have brought this value, and is not known on this computer."""
        if self._certain_row:
            return None
        return nearer_broadcast(
            self._context.updates, self._constellation, self._svn, signal, self.values[signal]
        )
