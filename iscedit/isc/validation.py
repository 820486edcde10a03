"""Runs all the rules over a document."""

from operator import attrgetter

from iscedit.gnss.satellites import SatelliteTable
from iscedit.gnss.signals import System
from iscedit.isc import file_rules, record_rules
from iscedit.isc.document import Document
from iscedit.isc.entries import Entry
from iscedit.isc.problems import Problem


class Validator:
    """Remembers its last run, so that after an edit only the changed records are checked again."""

    def __init__(self, system: System, table: SatelliteTable) -> None:
        self.system = system
        self.table = table
        self._last: dict[tuple[Entry, int, int], list[Problem]] = {}

    def problems(self, document: Document) -> list[Problem]:
        """In the order of the file."""
        found = [problem for rule in file_rules.RULES for problem in rule(document)]
        last, self._last = self._last, {}
        for row, index in enumerate(document.record_indexes):
            key = document.entries[index], row, document.first_lines[index]
            of_record = self._last[key] = last[key] if key in last else self._check(*key)
            found += of_record
        return sorted(found, key=attrgetter("line", "character"))

    def _check(self, record: Entry, row: int, line: int) -> list[Problem]:
        subject = record_rules.Subject(
            record, row, line, self.system, self.table.block(self.system, record.svn)
        )
        return [problem for rule in record_rules.RULES for problem in rule(subject)]
