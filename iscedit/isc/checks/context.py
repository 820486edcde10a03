"""Gather what the checks need to know beside the text that they look at."""

from functools import lru_cache, partial
from typing import NamedTuple

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import is_real
from iscedit.gnss.known import Values
from iscedit.gnss.plausibility.owners import exact_owner
from iscedit.gnss.signals import Signal, System
from iscedit.isc.checks.problems import Fix, Problem, Severity
from iscedit.isc.columns import COLUMN_OF, SVN
from iscedit.isc.document import Document, cell_name
from iscedit.isc.editing.cells import with_values
from iscedit.isc.numbering import svns_of_prn_rows
from iscedit.isc.provenance import UpdateComment, is_of_other_system, updates_of
from iscedit.isc.syntax.entries import Entry


class RowOwner(NamedTuple):
    """Whose values a row holds: the other system's, another SVN's, or by default its own."""

    is_other_system: bool = False
    other_svn: int | None = None

    @property
    def is_own(self) -> bool:
        return not self.is_other_system and self.other_svn is None


class CheckContext(NamedTuple):
    """What the whole file says about each record. While this stays the same, so do a record's problems."""

    constellation: Constellation
    states_other_system: bool  # the file says QZSS but is checked as GPS, or the reverse
    has_misordered_header: bool
    updates: tuple[UpdateComment, ...]
    kept: frozenset[tuple[int, int]]  # the SVN and column of each kept cell
    prns: frozenset[int | None]  # the numbers in the first column that are PRNs and not SVNs

    @classmethod
    def of(cls, document: Document, constellation: Constellation) -> "CheckContext":
        return cls(
            constellation,
            states_other_system=is_of_other_system(document, constellation),
            has_misordered_header=document.has_misordered_header,
            updates=updates_of(document),
            kept=frozenset((mark.svn, mark.column) for mark in document.kept.values()),
            prns=frozenset(document.svns[row] for row in svns_of_prn_rows(document, constellation)),
        )

    def row_owner(self, record: Entry) -> RowOwner:
        if record.svn in self.prns:  # its number is the fault, which has a problem of its own
            return RowOwner()
        return _row_owner(record, self.constellation, self.states_other_system)

    def can_check_values(self, record: Entry) -> bool:
        """Tell whether the row's cells are its own and in ODTK's order. If not, one problem says so."""
        if self.has_misordered_header or record.svn in self.prns:
            return False
        return self.row_owner(record).is_own


class RecordCheck(NamedTuple):
    """One record with everything that its problems depend on, and the means to report them."""

    record: Entry
    row: int
    line: int
    context: CheckContext

    def problem(self, severity: Severity, column: int | None, cause: str, *fixes: Fix) -> Problem:
        """Report a problem of one cell, or of the whole row if `column` is None."""
        lines_down, character = self.record.position(column)
        is_about_unreadable_svn = column == SVN and self.record.svn is None
        return Problem(
            severity,
            cause,
            self.line + lines_down,
            character,
            subject="" if is_about_unreadable_svn else cell_name(self.record, column),
            row=self.row,
            column=column,
            fixes=fixes,
            affects_values=severity is Severity.ERROR,
        )

    def fix_setting(self, values: Values, label: str, general_label: str = "") -> Fix:
        """Make the fix that writes these values into the row."""
        cells = {(self.row, COLUMN_OF[signal]): value for signal, value in values.items()}
        return Fix(label, partial(with_values, values=cells), general_label)


@lru_cache(maxsize=512)  # this is asked for each known satellite's row after every edit
def _row_owner(record: Entry, constellation: Constellation, states_other_system: bool) -> RowOwner:
    system = constellation.system
    if record.svn in constellation.svns_of(system.other):
        # QZSS's SVNs are low, and GPS's Block I satellites had the same ones. But those sent no ISCs.
        may_be_block_i = system is System.GPS and not states_other_system and not _has_modern_iscs(record)
        if not may_be_block_i:
            return RowOwner(is_other_system=True)

    if not constellation.satellite(record.svn):
        return RowOwner()
    return RowOwner(other_svn=exact_owner(record.delays(), record.svn, constellation))


def _has_modern_iscs(record: Entry) -> bool:
    return any(
        value != 0 and is_real(value)
        for signal, value in record.delays().items()
        if signal not in (Signal.TGD, Signal.L1CA)
    )
