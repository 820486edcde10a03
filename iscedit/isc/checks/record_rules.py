"""Check one record."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from iscedit.gnss import delays
from iscedit.gnss.known import Values
from iscedit.gnss.plausibility.limits import beyond_bounds
from iscedit.gnss.units import NOT_AVAILABLE_TEXT, Unit, unit_names
from iscedit.isc.checks.context import CheckContext, unit_of_row
from iscedit.isc.checks.problems import Fix, Problem, Severity
from iscedit.isc.checks.value_rules import value_warnings
from iscedit.isc.columns import COLUMN_OF, COLUMNS, SIGNAL_IN, SVN
from iscedit.isc.document import cell_name
from iscedit.isc.editing.cells import with_typed, with_values
from iscedit.isc.syntax.entries import Entry
from iscedit.isc.syntax.numbers import LONE_MINUSES, read_number, read_svn, svn_from_spreadsheet
from iscedit.isc.syntax.quirks import Quirk
from iscedit.isc.values.typed import ALWAYS_SECONDS_BELOW, RANGE
from iscedit.system.errors import IscError
from iscedit.system.text import quoted


class RecordCheck(NamedTuple):
    """Everything that a record's problems depend on."""

    record: Entry
    row: int
    line: int
    context: CheckContext

    def problem(self, severity: Severity, column: int | None, cause: str, *fixes: Fix) -> Problem:
        lines_down, character = self.record.position(column)
        message = f"{cell_name(self.record, column)}: {cause}" if self.record.svn or column != SVN else cause
        is_error = severity is Severity.ERROR
        return Problem(
            severity, message, self.line + lines_down, character, self.row, column, fixes, is_error
        )

    def setting(self, label: str, values: Values, kind: str = "") -> Fix:
        cells = {(self.row, COLUMN_OF[signal]): value for signal, value in values.items()}
        return Fix(label, partial(with_values, values=cells), kind)


def field_count(check: RecordCheck) -> Iterator[Problem]:
    record = check.record
    count = len(record.fields)
    if count == len(COLUMNS):
        return
    if not LONE_MINUSES.isdisjoint(record.tokens):
        cause = "a minus sign stands apart from its number"
    elif count > len(COLUMNS) and Quirk.COMMAS in record.quirks:
        cause = "commas may be both separators and decimal marks here"
    else:
        cause = "values may be in the wrong columns"
    amount = "few" if count < len(COLUMNS) else "many"
    yield check.problem(
        Severity.ERROR, None, f"too {amount} fields ({count} instead of {len(COLUMNS)}); {cause}"
    )


def readable_svn(check: RecordCheck) -> Iterator[Problem]:
    token = check.record.fields[SVN].text
    try:
        read_svn(token)
    except IscError as error:
        fixes = []
        if svn := svn_from_spreadsheet(token):
            typed = {(check.row, SVN): str(svn)}
            fixes.append(Fix(f"Write {svn}", partial(with_typed, typed=typed, unit=Unit.SECONDS)))
        yield check.problem(Severity.ERROR, SVN, str(error), *fixes)


def readable_values(check: RecordCheck) -> Iterator[Problem]:
    for column, value in enumerate(check.record.values[1:], 1):
        token = check.record.fields[column].text
        if value is None:
            try:
                read_number(token)
            except IscError as error:
                marker = check.setting("Write the n/a marker", {SIGNAL_IN[column]: delays.NOT_AVAILABLE})
                fixes = [marker] if token.lower() == NOT_AVAILABLE_TEXT else []
                yield check.problem(Severity.ERROR, column, str(error), *fixes)
        elif not delays.is_in_range(value):
            unit = unit_of_row(check.record, check.context.constellation) or check.context.wrong_unit
            delay, name = unit.to_seconds(value), "ns" if unit is Unit.NANOSECONDS else unit_names([unit])
            # A number that small was never meant in another unit: its exponent is wrong.
            fits = delays.is_in_range(delay) and abs(value) >= ALWAYS_SECONDS_BELOW
            fixes = [check.setting(f"Read as {name}", {SIGNAL_IN[column]: delay})] if fits else []
            cause = f"{quoted(token)} is beyond {RANGE}; the file's unit is seconds"
            yield check.problem(Severity.ERROR, column, cause, *fixes)


def right_values(check: RecordCheck) -> Iterator[Problem]:
    record, row = check.record, check.row
    constellation = check.context.constellation
    if check.context.row_owner(record).true_owner and not check.context.has_misordered_header:
        # One warning covers what the other satellite broadcasts, but not the rest of the row.
        for signal, value in record.delays().items():
            if delays.is_real(value) and (cause := beyond_bounds(constellation.system, signal, value)):
                yield check.problem(Severity.WARNING, COLUMN_OF[signal], cause)
    if not record.svn or not check.context.can_check_values(record):
        return
    if not constellation.satellite(record.svn):
        yield check.problem(Severity.WARNING, SVN, f"unknown to the {constellation.system} satellite table")
    for warning in value_warnings(record, check.context):
        fixes = [check.setting(*each) for each in warning.fixes]
        column = COLUMN_OF[warning.signal] if warning.signal else None
        problem = check.problem(Severity.WARNING, column, warning.cause, *fixes)
        yield (
            problem._replace(other_cells=((row, COLUMN_OF[warning.partner]),)) if warning.partner else problem
        )


RULES = (field_count, readable_svn, readable_values, right_values)
