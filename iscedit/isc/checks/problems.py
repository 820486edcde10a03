"""Define what the checks report: problems, and the fixes that they offer."""

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from iscedit.isc.columns import SVN
from iscedit.isc.document import Cell, Document, Edit


class Severity(StrEnum):
    ERROR = "error"  # the file cannot be trusted
    WARNING = "warning"  # the user may know better


class Fix(NamedTuple):
    """An edit that mends a problem.

    One that finds its place by a line's number must change that line alone, and no other fix with its label
    may be for the same line. Otherwise `for_all` would make it work on a line that has moved.
    """

    label: str
    edit: Edit  # for the document that the problem was found in
    general_label: str = ""  # for all such problems at once, if `label` names this one's own value

    @property
    def label_for_all(self) -> str:
        return self.general_label or self.label


class Problem(NamedTuple):
    severity: Severity
    cause: str  # in whole sentences: what is wrong, what it costs, and what to do
    line: int
    character: int = 1
    subject: str = ""  # such as "SVN 50, L2C"
    row: int | None = None
    column: int | None = None  # None if it concerns the whole row
    other_cells: tuple[Cell, ...] = ()  # that have the same cause
    fixes: tuple[Fix, ...] = ()
    affects_values: bool = False  # some value could not be read with certainty
    is_general: bool = False  # about the whole file, whatever its line says
    needs_update: bool = False  # the update from the known values mends it, after its review

    @property
    def message(self) -> str:
        return f"{self.subject}: {self.cause}" if self.subject else self.cause

    @property
    def cells(self) -> list[Cell]:
        """Return the cells that are marked. A whole row's problem is marked on its SVN."""
        if self.row is None:
            return []
        column = SVN if self.column is None else self.column
        return [(self.row, column), *self.other_cells]

    @property
    def can_be_kept(self) -> bool:
        """Tell whether the user can silence it by saying that the values are meant."""
        return self.severity is Severity.WARNING and self.row is not None

    @property
    def location(self) -> str:
        return "File" if self.is_general else f"Line {self.line}"

    def located(self, file: str) -> str:
        """Return the line that the command line prints, in the form that editors and scripts read."""
        return f"{file}:{self.line}:{self.character}: {self.severity}: {self.message}"


def for_all(fix: Fix, problems: Iterable[Problem]) -> Fix | None:
    """Join the fix with the same one of the other problems, if there are any."""
    offered = [other for problem in problems for other in problem.fixes]
    alike = [other for other in offered if other.label_for_all == fix.label_for_all]
    fixes = list(dict.fromkeys(alike))  # several problems may share one fix, such as Tidy
    if len(fixes) < 2:
        return None

    def edit(document: Document) -> Document:
        for one_fix in reversed(fixes):  # from the end, so that no line moves before its turn
            document = one_fix.edit(document)
        return document

    return Fix(f"{fix.label_for_all} (all {len(fixes)})", edit)


def new_warnings(before: Iterable[Problem], after: Iterable[Problem]) -> list[Problem]:
    """Return the warnings about cells and rows that an edit has brought in."""
    old_messages = {problem.message for problem in before}
    return [problem for problem in after if problem.can_be_kept and problem.message not in old_messages]
