"""Run all the rules over a document."""

from itertools import islice
from operator import attrgetter

from iscedit.gnss.constellation import Constellation
from iscedit.isc.checks import file_rules, record_rules, satellite_rules
from iscedit.isc.checks.context import CheckContext
from iscedit.isc.checks.problems import Diagnostic, Severity
from iscedit.isc.checks.value_rules import ValueWarning, value_warnings
from iscedit.isc.document import Document
from iscedit.isc.syntax.entries import Entry

_MAX_ERRORS = 2000  # beyond this it is no ISC file, and listing more only costs time


class Validator:
    """The validator remembers its last run, so that it checks only the changed records again."""

    def __init__(self, constellation: Constellation) -> None:
        self.constellation = constellation
        self._context: CheckContext | None = None
        self._last: dict[tuple[Entry, int, int], list[Diagnostic]] = {}

    def problems(self, document: Document) -> list[Diagnostic]:
        """List the problems in the order of the file."""
        found = [problem for rule in file_rules.RULES for problem in islice(rule(document), _MAX_ERRORS)]
        errors = sum(problem.severity is Severity.ERROR for problem in found)
        context = CheckContext.of(document, self.constellation)
        found += [problem for rule in satellite_rules.RULES for problem in rule(document, context)]
        last = self._last if context == self._context else {}
        self._last, self._context = {}, context
        for row, index in enumerate(document.record_indexes):
            if errors >= _MAX_ERRORS:
                break
            key = document.entries[index], row, document.first_lines[index]
            of_record = self._last[key] = (
                last[key] if key in last else _check(record_rules.RecordCheck(*key, context))
            )
            found += of_record
            errors += bool(of_record and of_record[0].affects_values)
        if errors >= _MAX_ERRORS:
            found.append(
                Diagnostic(
                    Severity.ERROR, f"checking stopped after {_MAX_ERRORS} errors", 1, affects_values=True
                )
            )
        return sorted(found, key=attrgetter("line", "character"))

    def row_warnings(self, document: Document, row: int) -> list[ValueWarning]:
        """Return the warnings about one row's values, to show while one of them is typed."""
        context, record = CheckContext.of(document, self.constellation), document.records[row]
        return list(value_warnings(record, context)) if context.can_check_values(record) else []


def _check(check: record_rules.RecordCheck) -> list[Diagnostic]:
    return [problem for rule in record_rules.RULES for problem in rule(check)]
