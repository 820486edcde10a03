"""Run all the rules over a document."""

from itertools import islice
from operator import attrgetter

from iscedit.gnss.constellation import Constellation
from iscedit.isc.checks.context import CheckContext, RecordCheck
from iscedit.isc.checks.problems import Problem, Severity
from iscedit.isc.checks.rules import RULES, FileRule, RecordRule, TextRule, WideRule
from iscedit.isc.checks.value_rules import right_values
from iscedit.isc.checks.wide_causes import Reading
from iscedit.isc.document import Cell, Document
from iscedit.isc.syntax.entries import Entry

_MAX_ERRORS = 2000  # beyond this it is no ISC file, and listing more only costs time
_MAX_CAUSES_OF_A_KIND = 5  # one for each column that is broadcast

_TEXT_CHECKS = [rule.check for rule in RULES if isinstance(rule, TextRule)]
_FILE_CHECKS = [rule.check for rule in RULES if isinstance(rule, FileRule)]
_RECORD_CHECKS = [rule.check for rule in RULES if isinstance(rule, RecordRule)]
_WIDE_CHECKS = [rule.check for rule in RULES if isinstance(rule, WideRule)]

# The problems of each record, by the record, its row and its line.
_ByRecord = dict[tuple[Entry, int, int], list[Problem]]


class Validator:
    """Finds the problems of a document, and of each edited version of it.

    It remembers what it found in each record, so that after an edit it checks only the changed ones again.
    One run may check the records in two contexts: for today, and for an earlier day.
    """

    def __init__(self, constellation: Constellation) -> None:
        self.constellation = constellation
        self._last_run: dict[CheckContext, _ByRecord] = {}
        self._this_run: dict[CheckContext, _ByRecord] = {}

    def problems(self, document: Document) -> list[Problem]:
        """List the problems in the order of the file, leaving out the warnings about kept cells."""
        self._last_run = self._this_run
        self._this_run = {}

        of_text = [problem for check in _TEXT_CHECKS for problem in islice(check(document), _MAX_ERRORS)]
        error_count = sum(problem.severity is Severity.ERROR for problem in of_text)
        of_content = self._by_widest_cause(Reading(document, self.constellation), error_count)
        return sorted(of_text + of_content, key=attrgetter("line", "character"))

    def row_warnings(self, document: Document, row: int) -> list[Problem]:
        """Return the warnings about one row's values, to show while one of them is typed."""
        line, _ = document.position(row)
        check = RecordCheck(document.records[row], row, line, CheckContext.of(document, self.constellation))
        warnings = [warning for warning in right_values(check) if warning.column is not None]
        return _without_kept(warnings, document)

    def _by_widest_cause(self, reading: Reading, error_count: int) -> list[Problem]:
        """Check the content, and put one problem in the place of many wherever they have one cause."""
        wide_problems = []
        problems = self._content_problems(reading, error_count)
        for check in _WIDE_CHECKS:
            for _ in range(_MAX_CAUSES_OF_A_KIND):
                cause = check(reading) if problems else None
                if cause is None:
                    break
                problems_left = self._content_problems(cause.as_meant, error_count)
                if _places(problems) <= _places(problems_left):
                    break  # it explains nothing that we would report
                wide_problems.append(cause.problem)
                reading = cause.as_meant
                problems = problems_left
        return wide_problems + problems

    def _content_problems(self, reading: Reading, error_count: int) -> list[Problem]:
        """Run the rules that depend on the satellites. `error_count` errors have been found already."""
        document = reading.document
        context = CheckContext.of(document, reading.constellation)
        problems = [
            problem for check in _FILE_CHECKS for problem in islice(check(document, context), _MAX_ERRORS)
        ]
        problems += self._record_problems(document, context, error_count)
        return _without_kept(problems, document)

    def _record_problems(self, document: Document, context: CheckContext, error_count: int) -> list[Problem]:
        this_run = self._this_run.setdefault(context, {})
        found_before = self._last_run.get(context, {}) | this_run

        problems = []
        for row, index in enumerate(document.record_indexes):
            if error_count >= _MAX_ERRORS:
                break
            key = document.entries[index], row, document.first_lines[index]
            of_record = found_before.get(key)
            if of_record is None:
                record_check = RecordCheck(*key, context)
                of_record = [problem for check in _RECORD_CHECKS for problem in check(record_check)]
            this_run[key] = of_record

            problems += of_record
            if of_record and of_record[0].affects_values:  # a record's errors come first, and count as one
                error_count += 1

        if error_count >= _MAX_ERRORS:
            cause = f"Checking stopped after {_MAX_ERRORS} errors."
            problems.append(Problem(Severity.ERROR, cause, line=1, affects_values=True))
        return problems


def _without_kept(problems: list[Problem], document: Document) -> list[Problem]:
    """Leave out the warnings whose cells are all kept. A swap of a kept cell with another still counts."""
    if not document.kept:
        return problems

    def is_silenced(problem: Problem) -> bool:
        return problem.can_be_kept and all(cell in document.kept for cell in problem.cells)

    return [problem for problem in problems if not is_silenced(problem)]


def _places(problems: list[Problem]) -> set[tuple[Severity, Cell | None]]:
    """Reduce the problems to where they are, without their words. None stands for the whole file."""
    places: set[tuple[Severity, Cell | None]] = set()
    for problem in problems:
        places.update((problem.severity, cell) for cell in problem.cells)
        if not problem.cells:
            places.add((problem.severity, None))
    return places
