"""Run all the rules over a document."""

from itertools import islice
from operator import attrgetter

from iscedit.gnss.constellation import Constellation
from iscedit.isc.checks.context import CheckContext, RecordCheck
from iscedit.isc.checks.earlier_day import earlier_day, undated_warning
from iscedit.isc.checks.problems import Problem, Severity
from iscedit.isc.checks.rules import RULES, FileRule, RecordRule, TextRule
from iscedit.isc.checks.value_rules import right_values
from iscedit.isc.document import Document
from iscedit.isc.syntax.entries import Entry

_MAX_ERRORS = 2000  # beyond this it is no ISC file, and listing more only costs time

_TEXT_CHECKS = [rule.check for rule in RULES if isinstance(rule, TextRule)]
_FILE_CHECKS = [rule.check for rule in RULES if isinstance(rule, FileRule)]
_RECORD_CHECKS = [rule.check for rule in RULES if isinstance(rule, RecordRule)]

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
        of_content = self._content_problems(document, self.constellation, error_count)

        # An undated file may simply hold an earlier day's values. One warning then replaces many.
        is_undated = self.constellation.day is None
        day = earlier_day(document, self.constellation) if of_content and is_undated else None
        if day:
            on_that_day = self._content_problems(document, self.constellation.as_of(day), error_count)
            if _places(of_content) - _places(on_that_day):
                of_content = [undated_warning(day), *on_that_day]

        return sorted(of_text + of_content, key=attrgetter("line", "character"))

    def row_warnings(self, document: Document, row: int) -> list[Problem]:
        """Return the warnings about one row's values, to show while one of them is typed."""
        line, _ = document.position(row)
        check = RecordCheck(document.records[row], row, line, CheckContext.of(document, self.constellation))
        return [
            warning
            for warning in right_values(check)
            if warning.column is not None and (row, warning.column) not in document.kept
        ]

    def _content_problems(
        self, document: Document, constellation: Constellation, error_count: int
    ) -> list[Problem]:
        """Run the rules that depend on the day. `error_count` errors have been found already."""
        context = CheckContext.of(document, constellation)
        problems = [
            problem for check in _FILE_CHECKS for problem in islice(check(document, context), _MAX_ERRORS)
        ]
        problems += self._record_problems(document, context, error_count)
        return _without_kept(problems, document)

    def _record_problems(self, document: Document, context: CheckContext, error_count: int) -> list[Problem]:
        last_run = self._last_run.get(context, {})
        this_run = self._this_run.setdefault(context, {})

        problems = []
        for row, index in enumerate(document.record_indexes):
            if error_count >= _MAX_ERRORS:
                break
            key = document.entries[index], row, document.first_lines[index]
            of_record = last_run.get(key)
            if of_record is None:
                record_check = RecordCheck(*key, context)
                of_record = [problem for check in _RECORD_CHECKS for problem in check(record_check)]
            this_run[key] = of_record

            problems += of_record
            if of_record and of_record[0].affects_values:  # a record's errors come first, and count as one
                error_count += 1

        if error_count >= _MAX_ERRORS:
            cause = f"checking stopped after {_MAX_ERRORS} errors"
            problems.append(Problem(Severity.ERROR, cause, line=1, affects_values=True))
        return problems


def _without_kept(problems: list[Problem], document: Document) -> list[Problem]:
    """Leave out the warnings whose cells are all kept. A swap of a kept cell with another still counts."""
    if not document.kept:
        return problems

    def is_silenced(problem: Problem) -> bool:
        return problem.can_be_kept and all(cell in document.kept for cell in problem.cells)

    return [problem for problem in problems if not is_silenced(problem)]


def _places(problems: list[Problem]) -> set[tuple[int | None, int | None]]:
    return {(problem.row, problem.column) for problem in problems}
