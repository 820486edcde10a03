"""Check that one record can be read: ten fields, an SVN and nine possible delays."""

from collections.abc import Iterator
from decimal import Decimal
from functools import partial

from iscedit.gnss.delays import NOT_AVAILABLE, is_in_range
from iscedit.gnss.units import NOT_AVAILABLE_TEXT, Unit, unit_names
from iscedit.isc.checks.context import RecordCheck
from iscedit.isc.checks.problems import Fix, Problem, Severity
from iscedit.isc.checks.wrong_unit import converted, unit_of_row
from iscedit.isc.columns import COLUMNS, SIGNAL_IN, SVN
from iscedit.isc.editing.cells import with_typed
from iscedit.isc.syntax.numbers import LONE_MINUSES, read_number, read_svn, svn_from_spreadsheet
from iscedit.isc.syntax.quirks import Quirk
from iscedit.isc.values.typed import RANGE
from iscedit.system.errors import IscError
from iscedit.system.text import capitalised, quoted, sentence


def field_count(check: RecordCheck) -> Iterator[Problem]:
    record = check.record
    count = len(record.fields)
    if count == len(COLUMNS):
        return

    if not LONE_MINUSES.isdisjoint(record.tokens):
        explanation = "A minus sign stands apart from its number."
    elif count > len(COLUMNS) and Quirk.COMMAS in record.quirks:
        explanation = "Its commas may be both separators and decimal marks."
    else:
        explanation = "Its values may be in the wrong columns."
    few_or_many = "few" if count < len(COLUMNS) else "many"
    cause = f"The line has too {few_or_many} fields ({count} instead of {len(COLUMNS)}). {explanation}"
    yield check.problem(Severity.ERROR, None, cause)


def readable_svn(check: RecordCheck) -> Iterator[Problem]:
    token = check.record.fields[SVN].text
    try:
        read_svn(token)
    except IscError as error:
        fixes = []
        if svn := svn_from_spreadsheet(token):
            typed = {(check.row, SVN): str(svn)}
            fixes.append(Fix(f"Write {svn}", partial(with_typed, typed=typed, unit=Unit.SECONDS)))
        yield check.problem(Severity.ERROR, SVN, sentence(error), *fixes)


def readable_values(check: RecordCheck) -> Iterator[Problem]:
    for column, value in enumerate(check.record.values[1:], start=1):
        if value is None:
            yield from _no_number(check, column)
        elif not is_in_range(value):
            yield _out_of_range(check, column, value)


def _no_number(check: RecordCheck, column: int) -> Iterator[Problem]:
    token = check.record.fields[column].text
    try:
        read_number(token)  # the parser kept no cause, so it is asked for again
    except IscError as error:
        fixes = []
        if token.lower() == NOT_AVAILABLE_TEXT:
            fixes.append(check.fix_setting({SIGNAL_IN[column]: NOT_AVAILABLE}, "Write the n/a Marker"))
        # There is no full stop, since scripts may match the line that version 1.0.0 printed.
        yield check.problem(Severity.ERROR, column, capitalised(str(error)), *fixes)


def _out_of_range(check: RecordCheck, column: int, number: Decimal) -> Problem:
    unit = unit_of_row(check.record, check.context.constellation) or Unit.NANOSECONDS
    delay = converted(number, unit)

    fixes = []
    if delay is not None:
        fixes.append(check.fix_setting({SIGNAL_IN[column]: delay}, f"Read as {unit_names([unit]).title()}"))

    token = check.record.fields[column].text
    cause = f"{quoted(token)} is too large. ODTK reads seconds, and no delay is beyond {RANGE}."
    return check.problem(Severity.ERROR, column, cause, *fixes)


def known_svn(check: RecordCheck) -> Iterator[Problem]:
    constellation = check.context.constellation
    svn = check.record.svn
    if svn and check.context.can_check_values(check.record) and not constellation.satellite(svn):
        cause = f"This SVN is not in the {constellation.system} satellite table. It is mistyped, or very new."
        yield check.problem(Severity.WARNING, SVN, cause)
