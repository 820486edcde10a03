"""Runs all the rules over a document."""

from itertools import islice
from operator import attrgetter

from iscedit.gnss.constellation import Constellation
from iscedit.isc.checks import file_rules, record_rules, satellite_rules
from iscedit.isc.checks.facts import Facts
from iscedit.isc.checks.problems import Problem, Severity
from iscedit.isc.checks.value_rules import Doubt, doubts
from iscedit.isc.document import Document
from iscedit.isc.syntax.entries import Entry

_MAX_ERRORS = 2000  # beyond this it is no ISC file, and listing more only costs time


class Validator:
    """Remembers its last run, so that after an edit only the changed records are checked again."""

    def __init__(self, constellation: Constellation) -> None:
        self.constellation = constellation
        self._facts: Facts | None = None
        self._last: dict[tuple[Entry, int, int], list[Problem]] = {}

    def problems(self, document: Document) -> list[Problem]:
        """In the order of the file."""
        found = [problem for rule in file_rules.RULES for problem in islice(rule(document), _MAX_ERRORS)]
        errors = sum(problem.severity is Severity.ERROR for problem in found)
        facts = Facts.of(document, self.constellation)
        found += [problem for rule in satellite_rules.RULES for problem in rule(document, facts)]
        last = self._last if facts == self._facts else {}
        self._last, self._facts = {}, facts
        for row, index in enumerate(document.record_indexes):
            if errors >= _MAX_ERRORS:
                break
            key = document.entries[index], row, document.first_lines[index]
            of_record = self._last[key] = (
                last[key] if key in last else _check(record_rules.Subject(*key, facts))
            )
            found += of_record
            errors += bool(of_record and of_record[0].casts_doubt)
        if errors >= _MAX_ERRORS:
            found.append(
                Problem(Severity.ERROR, f"checking stopped after {_MAX_ERRORS} errors", 1, casts_doubt=True)
            )
        return sorted(found, key=attrgetter("line", "character"))

    def row_doubts(self, document: Document, row: int) -> list[Doubt]:
        """For a value that is still being typed."""
        facts, record = Facts.of(document, self.constellation), document.records[row]
        return list(doubts(record, facts)) if facts.can_judge(record) else []


def _check(subject: record_rules.Subject) -> list[Problem]:
    return [problem for rule in record_rules.RULES for problem in rule(subject)]
