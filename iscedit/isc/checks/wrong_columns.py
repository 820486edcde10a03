"""Recognise a slip that has hit a whole column: swapped, slid by a row, flipped, out of date or zero.

Each kind of slip is tried by undoing it. It is believed if that mends most of the column's wrong cells and
spoils hardly any right one.
"""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import lru_cache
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


class _Row(NamedTuple):
    """One row's values, with what each cell could rightly hold."""

    svn: int | None
    values: Values
    right_values: Mapping[Signal, Sequence[Decimal]]  # the likeliest first; lacks what cannot be judged
    is_another_satellites: bool = False

    def error(self, values: Values) -> Decimal:
        """Return the sum of the errors that these values would have in this row."""
        errors = (
            min(abs(value - right) for right in self.right_values[signal])
            for signal, value in values.items()
            if signal in self.right_values
        )
        return sum(errors, ZERO)

    def present_error(self, signals: Sequence[Signal]) -> Decimal:
        return self.error({signal: self.values[signal] for signal in signals if signal in self.values})

    def is_wrong(self, signal: Signal) -> bool:
        return self.present_error([signal]) >= TEN_CENTIMETRES

    def is_exactly_right(self, signal: Signal) -> bool:
        return signal in self.right_values and self.present_error([signal]) == 0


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
    suspects = [signal for signal in Signal if sum(row.is_wrong(signal) for row in rows) >= FEWEST_CELLS]
    if not suspects:
        return None

    slip = _first_believed_slip(_Columns(rows, constellation), suspects)
    if slip is None:
        return None
    cause = f"{slip.fault} The values are up to {as_range(slip.finding.worst_error)} off."
    return cause_with_corrections(reading, slip.finding.corrections, Severity.WARNING, cause, slip.fix_label)


def _first_believed_slip(columns: "_Columns", suspects: list[Signal]) -> _ColumnSlip | None:
    """Try each kind of slip on the suspect columns.

    The order matters. For example, an L2C column that is swapped with L1Cd is all zero too.
    """
    for signal in suspects:
        for other in Signal:
            if other is not signal and (finding := columns.swapped(signal, other)):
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
    findings_by_day = {
        day: finding
        for day in columns.known_days()
        if (finding := _together([columns.of_day(signal, day) for signal in suspects]))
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
    """The file's values. Each method undoes one kind of slip, and returns the finding if it is believed."""

    def __init__(self, rows: list[_Row], constellation: Constellation) -> None:
        self._rows = rows
        self.constellation = constellation

    def known_days(self) -> set[date]:
        return {day for history in self.constellation.histories().values() for day in history.days}

    def rows_known_on(self, day: date) -> int:
        return sum(day in self.constellation.history(row.svn).days for row in self._rows)

    def swapped(self, first: Signal, second: Signal) -> _Finding | None:
        corrections: _Corrections = {
            index: {first: row.values[second], second: row.values[first]}
            for index, row in enumerate(self._rows)
            if first in row.values and second in row.values
        }
        return self._if_believed(sorted((first, second), key=COLUMN_OF.__getitem__), corrections)

    def slid(self, signal: Signal, rows_down: int) -> _Finding | None:
        """Try whether the column has slid between its first and its last cell that may be wrong.

        For example, a pasted list has one satellite too many, and so is a row too low from there on.
        """
        in_doubt = [index for index, row in enumerate(self._rows) if not row.is_exactly_right(signal)]
        slid_rows = range(in_doubt[0], in_doubt[-1] + 1)

        corrections: _Corrections = {}
        lost: _Corrections = {}  # the value that slid off the end
        for index in slid_rows:
            row = self._rows[index]
            if signal not in row.values:
                continue
            holder = index + rows_down
            if holder in slid_rows and signal in self._rows[holder].values:
                corrections[index] = {signal: self._rows[holder].values[signal]}
            elif row.present_error([signal]) > 0:
                lost[index] = {signal: row.right_values[signal][0]}
        return self._if_believed([signal], corrections, taken_from_known=lost)

    def flipped(self, signal: Signal) -> _Finding | None:
        corrections: _Corrections = {
            index: {signal: -row.values[signal]}
            for index, row in enumerate(self._rows)
            if signal in row.values and is_real(row.values[signal])
        }
        return self._if_believed([signal], corrections)

    def zero(self, signal: Signal) -> _Finding | None:
        return self._overwritten(signal, dict.fromkeys(range(len(self._rows)), (ZERO,)))

    def of_day(self, signal: Signal, day: date) -> _Finding | None:
        """Try whether the column is of about that day.

        Few days are known of every satellite, so the known values on both sides of the day count.
        """
        values_then = {}
        old_values: _Corrections = {}  # of any day
        for index, row in enumerate(self._rows):
            history = self.constellation.history(row.svn)
            around = history.around(day).get(signal)
            if around is None or signal not in row.values or day < min(history.days):
                continue
            # Satellites share Tgds, so a row that is another's may hold an old value of its own by chance.
            if row.is_another_satellites:
                continue

            values_then[index] = around.both
            # A Tgd steps back and forth between the known days, so a few cells hold the values of others.
            if row.is_wrong(signal) and history.last_time(signal, row.values[signal]):
                old_values[index] = {signal: row.right_values[signal][0]}

        # A newer column has some old values too, by stepping back. But it also has ones never seen.
        if len(old_values) < LARGE_MAJORITY * sum(row.is_wrong(signal) for row in self._rows):
            return None
        return self._overwritten(signal, values_then, taken_from_known=old_values)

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
        return self._if_believed([signal], corrections, taken_from_known, contradictions=spared_rows)

    def _if_believed(
        self,
        signals: list[Signal],
        corrections: _Corrections,
        taken_from_known: _Corrections | None = None,
        contradictions: int = 0,
    ) -> _Finding | None:
        """Weigh the rows that the corrections mend against those that contradict the slip.

        For example, flipping L2C mends 26 wrong rows and spoils the one that the user has already put
        right. That is believed, and the one row is left as it is. What is `taken_from_known` is right by
        construction, and so is no evidence.
        """
        mended_errors = []
        accepted = dict(taken_from_known or {})
        for index, new_values in corrections.items():
            row = self._rows[index]
            error_now = row.present_error(signals)
            error_after = row.error(new_values)
            if error_after <= error_now:
                accepted[index] = new_values
            elif error_after - error_now >= TEN_CENTIMETRES:
                contradictions += 1
            if error_after < TEN_CENTIMETRES <= error_now:
                mended_errors.append(max(row.present_error([signal]) for signal in signals))

        mended_rows = len(mended_errors)
        wrong_rows = sum(any(row.is_wrong(signal) for signal in signals) for row in self._rows)
        if mended_rows < FEWEST_CELLS or mended_rows < wrong_rows / 2 or mended_rows < 3 * contradictions:
            return None

        changed_cells = {
            (index, COLUMN_OF[signal]): value
            for index, new_values in accepted.items()
            for signal, value in new_values.items()
            if value != self._rows[index].values[signal]
        }
        return _Finding(signals, changed_cells, max(mended_errors), contradictions)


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
