"""Runs all the rules over a document."""

from itertools import islice
from operator import attrgetter

from iscedit.gnss.satellites import SatelliteTable
from iscedit.gnss.signals import System
from iscedit.isc.checks import file_rules, record_rules
from iscedit.isc.checks.problems import Problem, Severity
from iscedit.isc.document import Document
from iscedit.isc.syntax.entries import Entry

_MAX_ERRORS = 2000  # beyond this it is no ISC file, and listing more only costs time


class Validator:
    """Remembers its last run, so that after an edit only the changed records are checked again."""

    def __init__(self, system: System, table: SatelliteTable) -> None:
        self.system = system
        self.table = table
        self._last: dict[tuple[Entry, int, int], list[Problem]] = {}

    def problems(self, document: Document) -> list[Problem]:
        """In the order of the file."""
        found = [problem for rule in file_rules.RULES for problem in islice(rule(document), _MAX_ERRORS)]
        errors = sum(problem.severity is Severity.ERROR for problem in found)
        last, self._last = self._last, {}
        for row, index in enumerate(document.record_indexes):
            if errors >= _MAX_ERRORS:
                break
            key = document.entries[index], row, document.first_lines[index]
            of_record = self._last[key] = last[key] if key in last else self._check(*key)
            found += of_record
            errors += bool(of_record and of_record[0].casts_doubt)
        if errors >= _MAX_ERRORS:
            found.append(
                Problem(Severity.ERROR, f"checking stopped after {_MAX_ERRORS} errors", 1, casts_doubt=True)
            )
        return sorted(found, key=attrgetter("line", "character"))

    def _check(self, record: Entry, row: int, line: int) -> list[Problem]:
        subject = record_rules.Subject(
            record, row, line, self.system, self.table.block(self.system, record.svn)
        )
        return [problem for rule in record_rules.RULES for problem in rule(subject)]
