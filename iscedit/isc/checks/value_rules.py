"""Check a row's values against its block and its satellite's broadcasts. A cell gets one warning."""

from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.delays import (
    LARGE_CHANGE,
    MARKER_AT_THREE_DIGITS,
    NOT_AVAILABLE,
    ZERO,
    is_not_set,
    is_real,
    is_same,
)
from iscedit.gnss.known import NO_HISTORY, DatedValue
from iscedit.gnss.plausibility.limits import beyond_bounds, broken_relation
from iscedit.gnss.plausibility.references import derived_row
from iscedit.gnss.plausibility.slips import Slips, against, in_metres, matching_day
from iscedit.gnss.signals import CNAV_ISCS, Block, Signal, System
from iscedit.gnss.units import Unit
from iscedit.isc.checks.context import RecordCheck
from iscedit.isc.checks.problems import Fix, Problem, Severity
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.provenance import nearer_broadcast

TAKE_KNOWN_VALUES = "Take the known values"
_CATALOG_ROUNDING = Decimal("0.05e-9")  # of a Tgd that is copied with three digits
_in_ns = Unit.NANOSECONDS.labelled


def bounds_in_anothers_row(check: RecordCheck) -> Iterator[Problem]:
    """Check the bounds in a row that holds another satellite's values.

    One warning covers what the other satellite broadcasts, but not the manufacturer's figures beside it.
    """
    context = check.context
    if context.has_misordered_header or not context.row_owner(check.record).other_svn:
        return
    for signal, value in check.record.delays().items():
        cause = beyond_bounds(context.constellation.system, signal, value) if is_real(value) else None
        if cause:
            yield check.problem(Severity.WARNING, COLUMN_OF[signal], cause)


@lru_cache(maxsize=1)  # a row is checked while it is typed, and asked for again on Enter
def right_values(check: RecordCheck) -> tuple[Problem, ...]:
    if not check.record.svn or not check.context.can_check_values(check.record):
        return ()
    return tuple(_RowCheck(check).problems())


class _Explanation(NamedTuple):
    """A problem, and the values that it explains. Those get no other warning."""

    problem: Problem
    signals: set[Signal]


class _RowCheck:
    """The comparison of one row with what is known of its satellite.

    Attributes:
        _values: The row's values that are possible delays or n/a.
        _nearest: The satellite's known values that are nearest to the file's day.
        _history: The known days in which slips are looked for.
    """

    def __init__(self, check: RecordCheck) -> None:
        self._check = check
        self._constellation = check.context.constellation
        self._is_gps = self._constellation.system is System.GPS
        self._svn = check.record.svn or 0
        self._values = check.record.delays()
        self._block = self._constellation.block(self._svn)
        self._nearest = self._constellation.nearest(self._svn)

        self._history = self._constellation.history(self._svn)
        day = self._constellation.day
        if not self._is_gps:
            # QZSS drifts through so many values that one may look like a slip by chance. So slips are
            # looked for only in a row that is otherwise that of a known day.
            row_day = matching_day(self._values, self._history)
            self._history = self._history.until(row_day) if row_day else NO_HISTORY
            day = None

        kept = [signal for signal in self._values if (self._svn, COLUMN_OF[signal]) in check.context.kept]
        self._slips = Slips(self._values, self._history, day, self._is_gps, kept)

    def problems(self) -> Iterator[Problem]:
        """Look for the causes that explain several values first, and then at each value that is left."""
        explained: set[Signal] = set()

        if never_filled := self._never_filled():
            explained |= {signal for signal, value in self._values.items() if value == 0}
            yield never_filled

        for signal in self._values:
            other = self._slips.swapped_with(signal) if signal not in explained else None
            if other and other not in explained:
                explained |= {signal, other}
                yield self._swapped(signal, other)

        for signal in self._values:
            explanation = self._check_value(signal) if signal not in explained else None
            if explanation:
                explained |= explanation.signals
                yield explanation.problem

    def _never_filled(self) -> Problem | None:
        block = self._block
        if not block or not block.sends_cnav:
            return None
        if any(self._values.get(signal) != 0 for signal in CNAV_ISCS if signal in block.signals):
            return None

        has_other_iscs = any(self._values.get(signal) for signal in block.signals - {Signal.TGD})
        which = "broadcast ISCs" if has_other_iscs else "ISCs"
        cause = f"all {which} are zero, but a Block {block.name} sends them in CNAV"

        missing = {
            signal: known.value for signal, known in self._nearest.items() if self._values.get(signal) == 0
        }
        if not any(missing.values()):
            return self._check.problem(Severity.WARNING, None, cause)
        worst = max(missing, key=lambda signal: abs(missing[signal]))
        cause += f"; for {worst} {against(ZERO, self._nearest[worst])}"
        fix = self._check.fix_setting(missing, TAKE_KNOWN_VALUES)
        return self._check.problem(Severity.WARNING, None, cause, fix)

    def _swapped(self, signal: Signal, other: Signal) -> Problem:
        cause = self._with_evidence(
            f"it looks swapped with {other}", signal, self._slips.around[signal].nearest
        )
        first, second = sorted((signal, other), key=COLUMN_OF.__getitem__)
        swapped_back = {signal: self._values[other], other: self._values[signal]}
        fix = self._check.fix_setting(swapped_back, f"Swap {first} and {second}")

        problem = self._check.problem(Severity.WARNING, COLUMN_OF[signal], cause, fix)
        return problem._replace(other_cells=((self._check.row, COLUMN_OF[other]),))

    def _check_value(self, signal: Signal) -> _Explanation | None:
        value = self._values[signal]
        block = self._block

        # First, whether the cell should hold a delay at all.
        if value == MARKER_AT_THREE_DIGITS:
            cause = "-119 ns looks like the not-available marker, rounded by a spreadsheet"
            return self._warning(
                signal, cause, self._check.fix_setting({signal: NOT_AVAILABLE}, "Set to n/a")
            )
        if block and signal not in block.signals:
            return self._value_of_unsent_signal(signal, block)
        if not is_real(value):
            if not block:
                return None
            cause = f"marked not available, but a Block {block.name} satellite sends this signal"
            return self._warning_against(self._nearest.get(signal), signal, cause)
        if is_not_set(signal, value):
            return None

        # Then, whether it is the right one.
        nearest = self._nearest.get(signal)
        if nearest and is_same(value, nearest.value) and not self._is_odd(signal):
            return None
        if signal in self._slips.around and (explanation := self._differs_from_known(signal)):
            return explanation

        cause_by_limits = beyond_bounds(self._constellation.system, signal, value) or self._unrelated(signal)
        return self._warning_against(nearest, signal, cause_by_limits) if cause_by_limits else None

    def _value_of_unsent_signal(self, signal: Signal, block: Block) -> _Explanation | None:
        value = self._values[signal]
        if value == 0 or not is_real(value):
            return None
        cause = f"has a value, but a Block {block.name} satellite does not send this signal"
        return self._warning(signal, cause, self._check.fix_setting({signal: ZERO}, "Set to zero"))

    def _is_odd(self, signal: Signal) -> bool:
        """Tell whether the row equals a reference in all values but this one."""
        return self._slips.fit is not None and self._slips.fit.odd_signal is signal

    def _differs_from_known(self, signal: Signal) -> _Explanation | None:
        fit = self._slips.fit
        if fit and fit.odd_signal is signal:
            known = fit.reference.dated_value(signal)
            is_misfit = fit.is_wrong
        else:
            known = self._slips.around[signal].nearest
            is_misfit = False

        cause = self._cause_of_difference(signal, known, is_misfit)
        if cause is None:
            return None
        if signal is Signal.TGD and self._is_odd(signal) and (explanation := self._tgd_updated_alone(known)):
            return explanation
        return self._warning_against(known, signal, cause)

    def _cause_of_difference(self, signal: Signal, known: DatedValue, is_misfit: bool) -> str | None:
        """Name the cause if a slip explains the value exactly, or it is off its row or far from the known."""
        value = self._values[signal]
        may_be_a_slip = self._is_gps or value != 0  # QZSS does broadcast zeros
        if may_be_a_slip and (slip := self._slips.exact(signal)):
            return slip

        around = self._slips.around[signal]
        is_far = self._is_gps and not around.is_long_before and around.distance(value) > LARGE_CHANGE
        if not (is_misfit or is_far):
            return None

        last_sent = self._history.last_time(signal, value)
        if last_sent and last_sent.day != known.day:
            age = "an old" if last_sent.day < known.day else "a later"
            return f"this is {age} value, from {last_sent.when}"
        if slip := self._slips.likely(signal):
            return slip
        if is_misfit:
            return "it does not fit the rest of the row, so it looks mistyped"
        return "the value is mistyped or out of date"

    def _tgd_updated_alone(self, known: DatedValue) -> _Explanation | None:
        """Warn of a Tgd that may have been updated without its ISCs, and offer both ways out.

        That is not offered for what is plainly a typing error, since moving the ISCs would hide it.
        """
        tgd = self._values[Signal.TGD]
        slip = self._slips.exact(Signal.TGD)
        is_large_slip = slip is not None and abs(tgd - known.value) > LARGE_CHANGE
        if is_large_slip or beyond_bounds(System.GPS, Signal.TGD, tgd):
            return None
        derived = derived_row(self._history, self._constellation.day, tgd)
        if not derived or abs(derived.tgd - tgd) > _CATALOG_ROUNDING:
            return None  # a real Tgd is a whole step of LNAV

        new_iscs = {
            signal: derived.values[signal]
            for signal in CNAV_ISCS
            if signal in derived.values and signal in self._slips.compared
        }
        error = max((abs(value - self._values[signal]) for signal, value in new_iscs.items()), default=ZERO)
        old_tgd = f"the learnt {_in_ns(known.value)}" if known.is_learnt else _in_ns(known.value)
        cause = (
            f"it was updated without its ISCs, or {slip or 'is mistyped'}: they belong to {old_tgd}. "
            f"ODTK would join them with the catalog's new Tgd, up to {in_metres(error)} off"
        )
        restore = self._taking(Signal.TGD, known)
        follow = self._check.fix_setting(new_iscs, "Let the ISCs follow")
        return self._warning(Signal.TGD, cause, restore, follow)._replace(signals={Signal.TGD, *new_iscs})

    def _unrelated(self, signal: Signal) -> str | None:
        """Compare the value with the row's others, where no known value is near enough to judge by."""
        around = self._slips.around.get(signal)
        has_known_value = around is not None and not around.is_long_before
        if not self._is_gps or self._values[signal] == 0 or has_known_value:
            return None
        filled = {other: value for other, value in self._values.items() if value != 0}
        return broken_relation(signal, filled)

    def _warning(self, signal: Signal, cause: str, *fixes: Fix) -> _Explanation:
        return _Explanation(self._check.problem(Severity.WARNING, COLUMN_OF[signal], cause, *fixes), {signal})

    def _warning_against(self, known: DatedValue | None, signal: Signal, cause: str) -> _Explanation:
        """Warn of a value. If the right one is known, quote it and offer it."""
        if known is None:
            return self._warning(signal, cause)
        return self._warning(signal, self._with_evidence(cause, signal, known), self._taking(signal, known))

    def _with_evidence(self, cause: str, signal: Signal, known: DatedValue) -> str:
        value = self._values[signal]
        text = f"{cause}; {against(value, known)}"

        day = nearer_broadcast(self._check.context.updates, self._constellation, self._svn, signal, value)
        if day and value != 0 and is_real(value):
            which = "nearer" if self._constellation.day else "later"
            text += f". The change may be real: the file names a {which} broadcast ({day})"
        return text

    def _taking(self, signal: Signal, known: DatedValue) -> Fix:
        verb = "Take the learnt" if known.is_learnt else "Take"
        return self._check.fix_setting(
            {signal: known.value}, f"{verb} {_in_ns(known.value)}", TAKE_KNOWN_VALUES
        )
