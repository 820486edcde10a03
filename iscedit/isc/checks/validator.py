"""Run all the rules over a document."""

from itertools import islice
from operator import attrgetter

from iscedit.gnss.constellation import Constellation
from iscedit.isc.checks import file_rules, mark_rules, record_rules, satellite_rules
from iscedit.isc.checks.context import CheckContext
from iscedit.isc.checks.problems import Problem, Severity
from iscedit.isc.checks.value_rules import ValueWarning, value_warnings
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document
from iscedit.isc.syntax.entries import Entry

_MAX_ERRORS = 2000  # beyond this it is no ISC file, and listing more only costs time
_Results = dict[CheckContext, dict[tuple[Entry, int, int], list[Problem]]]  # by record, row and line


class Validator:
    """The validator remembers its last run, so that it checks only the changed records again."""

    def __init__(self, constellation: Constellation) -> None:
        self.constellation = constellation
        self._last_run: _Results = {}

    def problems(self, document: Document) -> list[Problem]:
        """List the problems in the order of the file, leaving out the warnings about kept cells."""
        results: _Results = {}
        rules = (*file_rules.RULES, mark_rules.sound_marks)
        found = [problem for rule in rules for problem in islice(rule(document), _MAX_ERRORS)]
        errors = sum(problem.severity is Severity.ERROR for problem in found)
        of_rows = self._row_problems(document, self.constellation, errors, results)
        if (
            of_rows
            and not self.constellation.day
            and (day := mark_rules.earlier_day(document, self.constellation))
        ):
            then = self._row_problems(document, self.constellation._replace(day=day), errors, results)
            if {(each.row, each.column) for each in of_rows} - {(each.row, each.column) for each in then}:
                of_rows = [mark_rules.undated_warning(day), *then]
        self._last_run = results
        return sorted(found + of_rows, key=attrgetter("line", "character"))

    def row_warnings(self, document: Document, row: int) -> list[ValueWarning]:
        """Return the warnings about one row's values, to show while one of them is typed."""
        context, record = CheckContext.of(document, self.constellation), document.records[row]
        warnings = value_warnings(record, context) if context.can_check_values(record) else ()
        return [
            each for each in warnings if each.signal and (row, COLUMN_OF[each.signal]) not in document.kept
        ]

    def _row_problems(
        self, document: Document, constellation: Constellation, errors: int, results: _Results
    ) -> list[Problem]:
        context = CheckContext.of(document, constellation)
        rules = (file_rules.header_order, mark_rules.plausible_date, *satellite_rules.RULES)
        found = [problem for rule in rules for problem in islice(rule(document, context), _MAX_ERRORS)]
        last, now = self._last_run.get(context, {}), results.setdefault(context, {})
        for row, index in enumerate(document.record_indexes):
            if errors >= _MAX_ERRORS:
                break
            key = document.entries[index], row, document.first_lines[index]
            of_record = now[key] = (
                last[key] if key in last else _check(record_rules.RecordCheck(*key, context))
            )
            found += of_record
            errors += bool(of_record and of_record[0].affects_values)
        if errors >= _MAX_ERRORS:
            stop = f"checking stopped after {_MAX_ERRORS} errors"
            found.append(Problem(Severity.ERROR, stop, 1, affects_values=True))
        if not (kept := document.kept):
            return found
        return [each for each in found if not (each.can_be_kept and all(cell in kept for cell in each.cells))]


def _check(check: record_rules.RecordCheck) -> list[Problem]:
    return [problem for rule in record_rules.RULES for problem in rule(check)]
