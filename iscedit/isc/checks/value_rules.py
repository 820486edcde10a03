"""Check a row's values against its block and its satellite's broadcasts. A cell gets one warning."""

from collections.abc import Iterator, Mapping
from datetime import date
from functools import lru_cache

from iscedit.gnss.delays import MARKER_AT_THREE_DIGITS, NOT_AVAILABLE, ZERO, is_real
from iscedit.gnss.known import DatedValue
from iscedit.gnss.plausibility.limits import beyond_bounds
from iscedit.gnss.plausibility.slips import against, as_range, worst_against
from iscedit.gnss.signals import CNAV_ISCS, Signal
from iscedit.gnss.units import Unit
from iscedit.isc.checks.comparison import Comparison
from iscedit.isc.checks.context import RecordCheck
from iscedit.isc.checks.problems import Fix, Problem, Severity
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document, cell_name
from iscedit.isc.editing.adjusting import with_adjusted_iscs
from iscedit.system.text import joined

TAKE_KNOWN_VALUES = "Take the Known Values"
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
    return tuple(_RowWarnings(check).problems())


class _RowWarnings:
    """Puts what the comparison finds in one row into words, with fixes."""

    def __init__(self, check: RecordCheck) -> None:
        self._check = check
        self._row = Comparison(check.record, check.context)
        self._values = self._row.values

    def problems(self) -> Iterator[Problem]:
        """Look for the slips that explain values exactly. What is then still off is one problem."""
        explained: set[Signal] = set()

        if never_filled := self._never_filled():
            explained |= {signal for signal, value in self._values.items() if value == 0}
            if Signal.TGD in self._values and not self._row.exact_slip(Signal.TGD):
                explained.add(Signal.TGD)  # the fix takes the whole row
            yield never_filled

        for signal in self._values:
            other = self._row.slips.swapped_with(signal) if signal not in explained else None
            if other and other not in explained:
                explained |= {signal, other}
                yield self._swapped(signal, other)

        unavailable_signals = []
        off_signals = []
        for signal, value in self._values.items():
            if signal in explained or signal in self._row.kept or self._row.is_right(signal):
                continue
            if not is_real(value):
                unavailable_signals.append(signal)
            elif problem := self._no_delay_belongs(signal) or self._exact_slip(signal):
                yield problem
            elif self._row.is_off(signal):
                off_signals.append(signal)
            elif problem := self._beyond_limits(signal):
                yield problem

        if unavailable_signals:
            yield self._not_available(unavailable_signals)
        if off_signals:
            yield self._off_values(off_signals)

    def _never_filled(self) -> Problem | None:
        block = self._row.block
        if not block or not block.sends_cnav:
            return None
        if any(self._values.get(signal) != 0 for signal in CNAV_ISCS if signal in block.signals):
            return None

        has_other_iscs = any(self._values.get(signal) for signal in block.signals - {Signal.TGD})
        which = "broadcast ISCs" if has_other_iscs else "ISCs"
        cause = f"All {which} are zero, but a Block {block.name} satellite sends them."

        known_row = self._row.nearest_row()
        missing = {signal: known for signal, known in known_row.items() if self._values[signal] == 0}
        if not any(known.value for known in missing.values()):
            return self._check.problem(Severity.WARNING, None, cause)
        cause += f" {worst_against(self._values, missing)}"
        return self._check.problem(Severity.WARNING, None, cause, self._taking_all(known_row))

    def _swapped(self, signal: Signal, other: Signal) -> Problem:
        cause = self._with_evidence(f"The value looks swapped with {other}.", signal)
        first, second = sorted((signal, other), key=COLUMN_OF.__getitem__)
        swapped_back = {signal: self._values[other], other: self._values[signal]}
        fix = self._check.fix_setting(swapped_back, f"Swap {first} and {second}")
        return self._warning(signal, cause, fix)._replace(other_cells=((self._check.row, COLUMN_OF[other]),))

    def _no_delay_belongs(self, signal: Signal) -> Problem | None:
        """Warn of a number in a cell that should hold n/a or zero."""
        value = self._values[signal]
        block = self._row.block
        if value == MARKER_AT_THREE_DIGITS:
            cause = "−119 ns looks like the marker for n/a, rounded by a spreadsheet."
            return self._warning(
                signal, cause, self._check.fix_setting({signal: NOT_AVAILABLE}, "Set to n/a")
            )
        if block and signal not in block.signals:
            cause = f"There is a value here, but a Block {block.name} satellite does not send this signal."
            return self._warning(signal, cause, self._check.fix_setting({signal: ZERO}, "Set to Zero"))
        return None

    def _not_available(self, signals: list[Signal]) -> Problem:
        """Warn of n/a on signals that the satellite sends."""
        if len(signals) == 1:
            cause = "The value is marked not available, but the satellite sends this signal."
            return self._warning_with_right_value(signals[0], cause)

        cause = f"{joined(signals)} are marked not available, but the satellite sends these signals."
        right = self._row.right_values_for(signals)
        fixes = [self._taking_all(right)] if right else []
        return self._row_warning(signals, cause, *fixes)

    def _exact_slip(self, signal: Signal) -> Problem | None:
        slip = self._row.exact_slip(signal)
        if slip is None:
            return None
        if signal is Signal.TGD and (problem := self._tgd_updated_alone()):
            return problem
        return self._warning_with_right_value(signal, slip)

    def _beyond_limits(self, signal: Signal) -> Problem | None:
        cause = self._row.beyond_limits(signal)
        return self._warning_with_right_value(signal, cause) if cause else None

    def _off_values(self, signals: list[Signal]) -> Problem:
        """Report the values that no slip explains, by the widest cause that is true of them."""
        if day := self._row.day_of_whole_row():
            return self._row_of_another_day(signals, day)
        if self._row.has_followed_its_tgd():
            return self._large_step(signals)
        if len(signals) > 1:
            right = self._row.right_values_for(signals)
            cause = f"{joined(signals)} are mistyped or out of date. {worst_against(self._values, right)}"
            return self._row_warning(signals, cause + self._if_real(signals[0]), self._taking_all(right))

        (signal,) = signals
        if signal is Signal.TGD and (problem := self._tgd_updated_alone()):
            return problem
        return self._warning_with_right_value(signal, self._row.likely_cause(signal), self._if_real(signal))

    def _row_of_another_day(self, signals: list[Signal], day: date) -> Problem:
        known = self._row.nearest_row()
        cause = f"This row holds the values of {day}. {worst_against(self._values, known)}"
        return self._row_warning(signals, cause, self._taking_all(known))

    def _large_step(self, signals: list[Signal]) -> Problem:
        known = self._row.nearest_row()
        known_tgd = self._row.nearest[Signal.TGD]
        cause = (
            f"The ISCs fit this Tgd, but it is far from the {_in_ns(known_tgd.value)} that the satellite "
            f"broadcast on {known_tgd.when}. Only new satellites have been seen to change so much."
        )
        return self._row_warning(signals, cause + self._if_real(signals[0]), self._taking_all(known))

    def _tgd_updated_alone(self) -> Problem | None:
        """Warn of a Tgd that may have been updated without its ISCs, and offer both ways out.

        ODTK would join the catalog's new Tgd with this file's old ISCs.
        """
        new_iscs = self._row.iscs_for_own_tgd()
        if not new_iscs:
            return None
        old_tgd = self._row.right_values_for([Signal.TGD])[Signal.TGD]
        which_tgd = "the learnt Tgd" if old_tgd.is_learnt else "a Tgd of"
        error = max(abs(value - self._values[signal]) for signal, value in new_iscs.items())
        cause = (
            f"Tgd does not match the ISCs in this row, which go with {which_tgd} {_in_ns(old_tgd.value)}. "
            f"If the new Tgd is right, the ISCs are {as_range(error)} off."
        )
        if slip := self._row.exact_slip(Signal.TGD):
            cause += f" But Tgd may be mistyped. {slip}"

        def adjust(document: Document) -> Document:
            return with_adjusted_iscs(document, self._check.row, new_iscs)

        restore = self._check.fix_setting({Signal.TGD: old_tgd.value}, "Restore Tgd")
        return self._warning(Signal.TGD, cause, restore, Fix("Adjust the ISCs", adjust))

    def _warning(self, signal: Signal, cause: str, *fixes: Fix) -> Problem:
        return self._check.problem(Severity.WARNING, COLUMN_OF[signal], cause, *fixes)

    def _row_warning(self, signals: list[Signal], cause: str, *fixes: Fix) -> Problem:
        """Warn of the row as a whole, and mark the cells of these signals."""
        first, *others = signals
        return self._warning(first, cause, *fixes)._replace(
            subject=cell_name(self._check.record, None),
            other_cells=tuple((self._check.row, COLUMN_OF[signal]) for signal in others),
        )

    def _warning_with_right_value(self, signal: Signal, cause: str, afterword: str = "") -> Problem:
        """Warn of a value. If the right one is known, quote it and offer it."""
        known = self._row.right_values_for([signal]).get(signal)
        if known is None:
            return self._warning(signal, cause)

        verb = "Take the Learnt" if known.is_learnt else "Take"
        fix = self._check.fix_setting(
            {signal: known.value}, f"{verb} {_in_ns(known.value)}", TAKE_KNOWN_VALUES
        )
        return self._warning(signal, self._with_evidence(cause, signal) + afterword, fix)

    def _with_evidence(self, cause: str, signal: Signal) -> str:
        known = self._row.right_values_for([signal])[signal]
        return f"{cause} {against(self._values[signal], known)}"

    def _if_real(self, signal: Signal) -> str:
        """Say, in a sentence to append, how a change that is real can be told from a mistake."""
        file_day = self._check.context.constellation.day
        if day := self._row.nearer_broadcast(signal):
            which = "nearer" if file_day else "later"
            return f" The change may be real, since the file was updated from a {which} broadcast ({day})."
        source = f"a CNAV file of {file_day}" if file_day else "a newer CNAV file"
        return f" To be sure, update from {source}."

    def _taking_all(self, known: Mapping[Signal, DatedValue]) -> Fix:
        return self._check.fix_setting(
            {signal: right.value for signal, right in known.items()}, TAKE_KNOWN_VALUES
        )
