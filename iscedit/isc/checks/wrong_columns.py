"""Recognise a slip that has hit a whole column: swapped, slid by a row, flipped, out of date or zero.

Each kind of slip is tried by undoing it. It is believed if that mends most of the column's wrong cells and
spoils hardly any right one.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import NamedTuple

from iscedit.gnss.constellation import LARGE_MAJORITY, Constellation
from iscedit.gnss.delays import NOT_AVAILABLE, ZERO, is_real, is_same
from iscedit.gnss.known import Values
from iscedit.gnss.plausibility.expected import expected_for_values
from iscedit.gnss.plausibility.owners import exact_owner
from iscedit.gnss.plausibility.references import TEN_CENTIMETRES
from iscedit.gnss.plausibility.slips import as_range, matching_day
from iscedit.gnss.signals import Signal, System
from iscedit.isc.checks.context import CheckContext
from iscedit.isc.checks.problems import Severity
from iscedit.isc.checks.value_rules import TAKE_KNOWN_VALUES
from iscedit.isc.checks.wide_causes import FEWEST_CELLS, Reading, WideCause, cause_with_corrections
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Cell
from iscedit.isc.editing.rows import blank_row
from iscedit.isc.syntax.entries import Entry
from iscedit.system.text import joined

# New values for some cells of some rows.
_Corrections = dict[int, Values]
# Gives a row's new values by its index, or none if the slip has not touched that row.
_Undo = Callable[[int], Values]


@dataclass(frozen=True)
class _Row:
    """One row's values, with what each cell could rightly hold."""

    svn: int | None
    values: Values
    right_values: Mapping[Signal, Sequence[Decimal]]  # the likeliest first; lacks what cannot be judged
    is_another_satellites: bool = False

    def error(self, values: Values) -> Decimal:
        """Return the sum of the errors that these values would have in this row."""
        total = ZERO
        for signal, value in values.items():
            if signal in self.right_values:
                total += min([abs(value - right) for right in self.right_values[signal]])
        return total

    @cached_property
    def _present_errors(self) -> Values:
        return {signal: self.error({signal: value}) for signal, value in self.values.items()}

    def present_error(self, signals: Sequence[Signal]) -> Decimal:
        return sum([self._present_errors.get(signal, ZERO) for signal in signals], ZERO)

    def is_wrong(self, signal: Signal) -> bool:
        return self._present_errors.get(signal, ZERO) >= TEN_CENTIMETRES

    def is_exactly_right(self, signal: Signal) -> bool:
        return signal in self.right_values and self._present_errors.get(signal, ZERO) == 0


class _Finding(NamedTuple):
    """A slip that is believed, in one column or in several."""

    signals: list[Signal]
    corrections: dict[Cell, Decimal]
    worst_error: Decimal
    contradictions: int  # the number of rows that speak against it


class _ColumnSlip(NamedTuple):
    finding: _Finding
    fault: str  # in a sentence
    fix_label: str


def wrong_columns(reading: Reading) -> WideCause | None:
    document, constellation = reading
    context = CheckContext.of(document, constellation)
    if context.has_misordered_header or context.prns or context.states_other_system:
        return None  # another problem says that the columns or rows are not what they seem

    rows = [_row(record, constellation, context.kept) for record in document.records]
    columns = _Columns(rows, constellation)
    suspects = [signal for signal in Signal if len(columns.wrong_rows[signal]) >= FEWEST_CELLS]
    if not suspects:
        return None

    slip = _first_believed_slip(columns, suspects)
    if slip is None:
        return None
    cause = f"{slip.fault} The values are up to {as_range(slip.finding.worst_error)} off."
    return cause_with_corrections(reading, slip.finding.corrections, Severity.WARNING, cause, slip.fix_label)


def _first_believed_slip(columns: "_Columns", suspects: list[Signal]) -> _ColumnSlip | None:
    """Try each kind of slip on the suspect columns.

    The order matters. For example, an L2C column that is swapped with L1Cd is all zero too.
    """
    # Each suspect is paired once with every other column.
    others = [signal for signal in Signal if signal not in suspects]
    for position, signal in enumerate(suspects):
        for other in suspects[position + 1 :] + others:
            if finding := columns.swapped(signal, other):
                names = joined(finding.signals)
                return _ColumnSlip(finding, f"The {names} columns are swapped.", f"Swap {names}")

    for rows_down, direction, way_back in ((1, "down", "Up"), (-1, "up", "Down")):
        if finding := _together([columns.slid(signal, rows_down) for signal in suspects]):
            fault = f"{_subject(finding, 'has', 'have')} slid {direction} by one row."
            return _ColumnSlip(finding, fault, f"Move the Values {way_back} One Row")

    if finding := _together([columns.flipped(signal) for signal in suspects]):
        return _ColumnSlip(finding, f"{_subject(finding, 'has', 'have')} the wrong sign.", "Flip the Signs")
    if finding := _together([columns.zero(signal) for signal in suspects]):
        fault = f"{_subject(finding, 'is', 'are')} zero, as if never filled in."
        return _ColumnSlip(finding, fault, TAKE_KNOWN_VALUES)
    return _of_another_day(columns, suspects)


def _of_another_day(columns: "_Columns", suspects: list[Signal]) -> _ColumnSlip | None:
    may_be_old = [signal for signal in suspects if columns.holds_old_values(signal)]
    findings_by_day = {
        day: finding
        for day in columns.known_days()
        if (finding := _together([columns.of_day(signal, day) for signal in may_be_old]))
    }
    if not findings_by_day:
        return None

    # Several days may fit, since values stay put for months. The one that fits best is named.
    def how_well_it_fits(day: date) -> tuple[int, int, int, date]:
        finding = findings_by_day[day]
        return len(finding.corrections), -finding.contradictions, columns.rows_known_on(day), day

    best_day = max(findings_by_day, key=how_well_it_fits)
    finding = findings_by_day[best_day]
    fault = (
        f"{_subject(finding, 'holds', 'hold')} values like those of {best_day}, "
        f"but the file is for {columns.constellation.day or 'today'}."
    )
    return _ColumnSlip(finding, fault, TAKE_KNOWN_VALUES)


def _subject(finding: _Finding, singular_verb: str, plural_verb: str) -> str:
    if len(finding.signals) == 1:
        return f"The {finding.signals[0]} column {singular_verb}"
    return f"The {joined(finding.signals)} columns {plural_verb}"


def _together(findings_or_none: list[_Finding | None]) -> _Finding | None:
    """Join the findings of one slip in several columns, since one paste may have caused them all."""
    findings = [finding for finding in findings_or_none if finding]
    if not findings:
        return None
    return _Finding(
        signals=[signal for finding in findings for signal in finding.signals],
        corrections={cell: value for finding in findings for cell, value in finding.corrections.items()},
        worst_error=max(finding.worst_error for finding in findings),
        contradictions=sum(finding.contradictions for finding in findings),
    )


class _Columns:
    """The file's values. Most methods undo one kind of slip, and return the finding if it is believed.

    Attributes:
        wrong_rows: For each signal, the indexes of the rows in which it is wrong.
        _judged_rows: The rows of satellites with known values, by index. Only they are evidence.
    """

    def __init__(self, rows: list[_Row], constellation: Constellation) -> None:
        self._rows = rows
        self.constellation = constellation
        self._judged_rows = {index: row for index, row in enumerate(rows) if row.right_values}
        self.wrong_rows = {
            signal: {index for index, row in self._judged_rows.items() if row.is_wrong(signal)}
            for signal in Signal
        }

    def known_days(self) -> set[date]:
        return {day for history in self.constellation.histories().values() for day in history.days}

    def rows_known_on(self, day: date) -> int:
        return sum(day in self.constellation.history(row.svn).days for row in self._rows)

    def swapped(self, first: Signal, second: Signal) -> _Finding | None:
        def swap_back(index: int) -> Values:
            values = self._rows[index].values
            has_both = first in values and second in values
            return {first: values[second], second: values[first]} if has_both else {}

        return self._if_believed(sorted((first, second), key=COLUMN_OF.__getitem__), swap_back)

    def slid(self, signal: Signal, rows_down: int) -> _Finding | None:
        """Try whether the column has slid between its first and its last cell that may be wrong.

        For example, a pasted list has one satellite too many, and so is a row too low from there on.
        """
        indexes = range(len(self._rows))
        first = next(index for index in indexes if not self._rows[index].is_exactly_right(signal))
        last = next(index for index in reversed(indexes) if not self._rows[index].is_exactly_right(signal))

        def has_slid(index: int) -> bool:
            return first <= index <= last and signal in self._rows[index].values

        def slide_back(index: int) -> Values:
            holder = index + rows_down
            return {signal: self._rows[holder].values[signal]} if has_slid(index) and has_slid(holder) else {}

        # The value that slid off the end is lost.
        lost: _Corrections = {
            index: {signal: row.right_values[signal][0]}
            for index, row in self._judged_rows.items()
            if has_slid(index) and not has_slid(index + rows_down) and row.present_error([signal]) > 0
        }
        return self._if_believed([signal], slide_back, taken_from_known=lost)

    def flipped(self, signal: Signal) -> _Finding | None:
        def flip_back(index: int) -> Values:
            value = self._rows[index].values.get(signal)
            return {signal: -value} if value is not None and is_real(value) else {}

        return self._if_believed([signal], flip_back)

    def zero(self, signal: Signal) -> _Finding | None:
        wrong_values = [self._rows[index].values[signal] for index in self.wrong_rows[signal]]
        if not any(is_same(value, ZERO) for value in wrong_values):
            return None  # the usual case, which is not worth weighing after every edit
        return self._overwritten(signal, dict.fromkeys(self._judged_rows, (ZERO,)))

    def holds_old_values(self, signal: Signal) -> bool:
        """Tell whether `of_day` could believe in any day at all, so that the days are worth trying."""
        return self._are_most_wrong_rows(self._rows_with_old_value(signal), signal)

    def of_day(self, signal: Signal, day: date) -> _Finding | None:
        """Try whether the column is of about that day.

        Few days are known of every satellite, so the known values on both sides of the day count.
        """
        values_then = {}
        for index, row in self._judged_rows.items():
            history = self.constellation.history(row.svn)
            around = history.around(day).get(signal)
            # Satellites share Tgds, so a row that is another's may hold an old value of its own by chance.
            if around and day >= min(history.days) and not row.is_another_satellites:
                values_then[index] = around.both

        # A Tgd steps back and forth between the known days, so a few cells hold the values of other days.
        old_rows = self._rows_with_old_value(signal) & values_then.keys()
        if not self._are_most_wrong_rows(old_rows, signal):
            return None
        known: _Corrections = {
            index: {signal: self._rows[index].right_values[signal][0]} for index in sorted(old_rows)
        }
        return self._overwritten(signal, values_then, taken_from_known=known)

    def _rows_with_old_value(self, signal: Signal) -> set[int]:
        """Find the rows whose value is wrong, but was right on some known day."""

        def is_old(row: _Row) -> bool:
            return bool(self.constellation.history(row.svn).last_time(signal, row.values[signal]))

        return {index for index in self.wrong_rows[signal] if is_old(self._rows[index])}

    def _are_most_wrong_rows(self, old_rows: set[int], signal: Signal) -> bool:
        """Tell whether old values explain a large majority of the column's wrong cells.

        A few are not enough. A newer column has some old values too, since a Tgd can return to one.
        """
        return len(old_rows) >= LARGE_MAJORITY * len(self.wrong_rows[signal])

    def _overwritten(
        self,
        signal: Signal,
        wrong_values: Mapping[int, Sequence[Decimal]],
        taken_from_known: _Corrections | None = None,
    ) -> _Finding | None:
        """Try whether each row holds one of its `wrong_values` in place of the right one."""
        corrections: _Corrections = {}
        spared_rows = 0
        for index, candidates in wrong_values.items():
            row = self._rows[index]
            if signal not in row.values or signal not in row.right_values:
                continue
            if not any(is_same(row.values[signal], candidate) for candidate in candidates):
                least_error = min(row.error({signal: candidate}) for candidate in candidates)
                spared_rows += least_error >= TEN_CENTIMETRES
            elif row.present_error([signal]) > 0:
                corrections[index] = {signal: row.right_values[signal][0]}

        def restore(index: int) -> Values:
            return corrections.get(index, {})

        return self._if_believed([signal], restore, taken_from_known, contradictions=spared_rows)

    def _if_believed(
        self,
        signals: list[Signal],
        undo: _Undo,
        taken_from_known: _Corrections | None = None,
        contradictions: int = 0,
    ) -> _Finding | None:
        """Weigh the rows that undoing the slip mends against those that contradict it.

        For example, flipping L2C mends 26 wrong rows and spoils the one that the user has already put
        right. That is believed, and the one row is left as it is. What is `taken_from_known` is right by
        construction, and so is no evidence.
        """
        mended_rows = self._mended_rows(signals, undo)
        if len(mended_rows) < FEWEST_CELLS:
            return None

        accepted = dict(taken_from_known or {})
        for index, row in enumerate(self._rows):
            if new_values := undo(index):
                worsening = row.error(new_values) - row.present_error(signals)
                if worsening <= 0:
                    accepted[index] = new_values
                elif worsening >= TEN_CENTIMETRES:
                    contradictions += 1
        if len(mended_rows) < 3 * contradictions:
            return None

        changed_cells = {
            (index, COLUMN_OF[signal]): value
            for index, new_values in accepted.items()
            for signal, value in new_values.items()
            if value != self._rows[index].values[signal]
        }
        worst_error = max(row.present_error([signal]) for row in mended_rows for signal in signals)
        return _Finding(signals, changed_cells, worst_error, contradictions)

    def _mended_rows(self, signals: list[Signal], undo: _Undo) -> list[_Row]:
        """Return the wrong rows that undoing the slip puts right, or none if those are under half of them."""
        wrong_rows = {index for signal in signals for index in self.wrong_rows[signal]}

        mended_rows = []
        still_wrong_count = 0
        for index in wrong_rows:
            row = self._rows[index]
            new_values = undo(index)
            if new_values and row.error(new_values) < TEN_CENTIMETRES:
                mended_rows.append(row)
            else:
                still_wrong_count += 1
            if still_wrong_count > len(wrong_rows) / 2:
                return []
        return mended_rows


@lru_cache(maxsize=2048)  # asked for after every edit of a file with problems
def _row(record: Entry, constellation: Constellation, kept: frozenset[tuple[int, int]]) -> _Row:
    svn = record.svn
    values = {
        signal: value for signal, value in record.delays().items() if (svn, COLUMN_OF[signal]) not in kept
    }
    if not svn or not constellation.is_launched(svn):
        return _Row(svn, values, right_values={})

    right_values = _broadcast_values(svn, values, constellation)
    block = constellation.block(svn)
    if right_values and block:
        for signal, blank in zip(Signal, blank_row(block), strict=True):
            if signal not in block.signals:
                right_values[signal] = [blank, ZERO, NOT_AVAILABLE]
    owner = exact_owner(values, svn, constellation)
    return _Row(svn, values, right_values, is_another_satellites=owner is not None)


def _broadcast_values(svn: int, values: Values, constellation: Constellation) -> dict[Signal, list[Decimal]]:
    """Return what the satellite may have broadcast on the file's day, as far as that is known."""
    if constellation.system is System.QZSS:
        # QZSS drifts, so only a row that is otherwise that of a known day can be judged.
        history = constellation.history(svn)
        row_day = matching_day(values, history)
        return {signal: [value] for signal, value in history.rows[row_day].items()} if row_day else {}

    # The known values count beside the expected ones, since two wrong columns can suggest a wrong Tgd.
    real_values = {signal: value for signal, value in values.items() if is_real(value)}
    expected = expected_for_values(constellation, svn, real_values)
    expected_values = expected.reference.values if expected else {}
    known = constellation.nearest_values(svn)
    return {signal: [expected_values.get(signal, value), value] for signal, value in known.items()}
