"""Checks on one record."""

from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from iscedit.gnss import delays
from iscedit.isc.checks.facts import Facts
from iscedit.isc.checks.problems import Fix, Problem, Severity
from iscedit.isc.checks.value_rules import doubts
from iscedit.isc.columns import COLUMN_OF, COLUMNS, SVN
from iscedit.isc.document import cell_name
from iscedit.isc.editing.cells import with_typed, with_values
from iscedit.isc.editing.typing import ALWAYS_SECONDS_BELOW, RANGE
from iscedit.isc.syntax.entries import Entry
from iscedit.isc.syntax.forms import Form
from iscedit.isc.syntax.numbers import LONE_MINUSES, read_number, read_svn, svn_from_spreadsheet
from iscedit.isc.units import NOT_AVAILABLE_TEXT, Unit
from iscedit.system.errors import IscError
from iscedit.system.text import quoted


class Subject(NamedTuple):
    """Everything that a record's problems depend on."""

    record: Entry
    row: int
    line: int
    facts: Facts

    def problem(self, severity: Severity, column: int | None, cause: str, *fixes: Fix) -> Problem:
        lines_down, character = self.record.position(column)
        message = f"{cell_name(self.record, column)}: {cause}" if self.record.svn or column != SVN else cause
        is_error = severity is Severity.ERROR
        return Problem(
            severity, message, self.line + lines_down, character, self.row, column, fixes, is_error
        )

    def setting(self, column: int, value: Decimal, label: str) -> Fix:
        return Fix(label, partial(with_values, values={(self.row, column): value}))


def field_count(subject: Subject) -> Iterator[Problem]:
    record = subject.record
    count = len(record.fields)
    if count == len(COLUMNS):
        return
    if not LONE_MINUSES.isdisjoint(record.tokens):
        cause = "a minus sign stands apart from its number"
    elif count > len(COLUMNS) and Form.COMMAS in record.forms:
        cause = "commas may be both separators and decimal marks here"
    else:
        cause = "values may be in the wrong columns"
    amount = "few" if count < len(COLUMNS) else "many"
    yield subject.problem(
        Severity.ERROR, None, f"too {amount} fields ({count} instead of {len(COLUMNS)}); {cause}"
    )


def readable_svn(subject: Subject) -> Iterator[Problem]:
    token = subject.record.fields[SVN].text
    try:
        read_svn(token)
    except IscError as error:
        fixes = []
        if svn := svn_from_spreadsheet(token):
            typed = {(subject.row, SVN): str(svn)}
            fixes.append(Fix(f"Write {svn}", partial(with_typed, typed=typed, unit=Unit.SECONDS)))
        yield subject.problem(Severity.ERROR, SVN, str(error), *fixes)


def readable_values(subject: Subject) -> Iterator[Problem]:
    for column, value in enumerate(subject.record.values[1:], 1):
        token = subject.record.fields[column].text
        if value is None:
            try:
                read_number(token)
            except IscError as error:
                marker = subject.setting(column, delays.NOT_AVAILABLE, "Write the n/a marker")
                fixes = [marker] if token.lower() == NOT_AVAILABLE_TEXT else []
                yield subject.problem(Severity.ERROR, column, str(error), *fixes)
        elif not delays.is_in_range(value):
            as_ns = Unit.NANOSECONDS.to_seconds(value)
            # A number that small was never meant as nanoseconds: its exponent is wrong.
            fits = delays.is_in_range(as_ns) and abs(value) >= ALWAYS_SECONDS_BELOW
            fixes = [subject.setting(column, as_ns, "Read as ns")] if fits else []
            cause = f"{quoted(token)} is beyond {RANGE}; the file's unit is seconds"
            yield subject.problem(Severity.ERROR, column, cause, *fixes)


def right_values(subject: Subject) -> Iterator[Problem]:
    record, row = subject.record, subject.row
    if not record.svn or not subject.facts.can_judge(record):
        return
    constellation = subject.facts.constellation
    if not constellation.satellite(record.svn):
        yield subject.problem(Severity.WARNING, SVN, f"unknown to the {constellation.system} satellite table")
    for doubt in doubts(record, subject.facts):
        cells = {(row, COLUMN_OF[signal]): value for signal, value in doubt.remedy.items()}
        fixes = [Fix(doubt.label, partial(with_values, values=cells))] if cells else []
        column = COLUMN_OF[doubt.signal] if doubt.signal else None
        problem = subject.problem(Severity.WARNING, column, doubt.cause, *fixes)
        yield problem._replace(partner=(row, COLUMN_OF[doubt.partner])) if doubt.partner else problem


RULES = (field_count, readable_svn, readable_values, right_values)
