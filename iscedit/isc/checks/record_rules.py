"""Checks on one record, given its satellite's block."""

from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from iscedit.gnss import delays
from iscedit.gnss.signals import Block, Signal, System
from iscedit.isc.checks.problems import Fix, Problem, Severity
from iscedit.isc.columns import COLUMNS, SIGNAL_IN, SVN
from iscedit.isc.editing.cells import cell_name, with_typed, with_values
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
    system: System
    block: Block | None

    def problem(self, severity: Severity, column: int | None, cause: str, *fixes: Fix) -> Problem:
        lines_down, character = self.record.position(column)
        message = f"{cell_name(self.record, column)}: {cause}" if self.record.svn or column != SVN else cause
        is_error = severity is Severity.ERROR
        return Problem(
            severity, message, self.line + lines_down, character, self.row, column, fixes, is_error
        )

    def setting(self, column: int, value: Decimal, label: str) -> Fix:
        return Fix(label, partial(with_values, values={(self.row, column): value}))

    def delays(self) -> Iterator[tuple[int, Decimal]]:
        """The values whose column is certain."""
        if self.record.is_complete:
            yield from (
                (column, value) for column, value in enumerate(self.record.values) if value is not None
            )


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


def rounded_marker(subject: Subject) -> Iterator[Problem]:
    for column, value in subject.delays():
        if value == delays.MARKER_AT_THREE_DIGITS:
            cause = "-119 ns looks like the not-available marker, rounded by a spreadsheet"
            fix = subject.setting(column, delays.NOT_AVAILABLE, "Set to n/a")
            yield subject.problem(Severity.WARNING, column, cause, fix)


def fits_block(subject: Subject) -> Iterator[Problem]:
    block = subject.block
    if block is None:
        if subject.record.svn:
            yield subject.problem(Severity.WARNING, SVN, f"unknown to the {subject.system} satellite table")
        return
    iscs = [(column, value) for column, value in subject.delays() if SIGNAL_IN[column] is not Signal.TGD]
    for column, value in iscs:
        is_sent = SIGNAL_IN[column] in block.signals
        if is_sent and delays.is_not_available(value):
            cause = f"marked not available, but a Block {block.name} satellite sends this signal"
            yield subject.problem(Severity.WARNING, column, cause)
        elif not is_sent and value and delays.is_real(value) and value != delays.MARKER_AT_THREE_DIGITS:
            cause = f"has a value, but a Block {block.name} satellite does not send this signal"
            yield subject.problem(
                Severity.WARNING, column, cause, subject.setting(column, delays.ZERO, "Set to zero")
            )
    sent = [value for column, value in iscs if SIGNAL_IN[column] in block.signals]
    if block.sends_cnav and len(iscs) == len(Signal) - 1 and not any(sent):
        cause = f"all ISCs are zero, but a Block {block.name} satellite broadcasts them in CNAV"
        yield subject.problem(Severity.WARNING, None, cause)


RULES = (field_count, readable_svn, readable_values, rounded_marker, fits_block)
