"""Define what validation reports."""

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from iscedit.isc.document import Cell, Document, Edit


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


class Fix(NamedTuple):
    label: str
    edit: Edit  # for the document that the problem was found in
    kind: str = ""  # what it does to any problem, if the label names this one's own value


class Problem(NamedTuple):
    severity: Severity
    message: str
    line: int
    character: int = 1
    row: int | None = None
    column: int | None = None  # None if it concerns the whole row
    fixes: tuple[Fix, ...] = ()
    affects_values: bool = False  # some value could not be read with certainty
    other_cells: tuple[Cell, ...] = ()  # that have the same cause
    is_general: bool = False  # about the whole file, whatever its line says
    needs_update: bool = False  # the update from the known values mends it, after its review

    @property
    def cells(self) -> list[Cell]:
        """Return the cells that are marked. A whole row's problem is marked on its SVN."""
        return [] if self.row is None else [(self.row, self.column or 0), *self.other_cells]

    @property
    def can_be_kept(self) -> bool:
        return self.severity is Severity.WARNING and self.row is not None

    @property
    def place(self) -> str:
        return "File" if self.is_general else f"Line {self.line}"

    def located(self, file: str) -> str:
        return f"{file}:{self.line}:{self.character}: {self.severity}: {self.message}"


def for_all(fix: Fix, problems: Iterable[Problem]) -> Fix | None:
    """Join the fix with the same one of the other problems, if there are any."""
    kind = fix.kind or fix.label
    same = list(
        dict.fromkeys(each for one in problems for each in one.fixes if (each.kind or each.label) == kind)
    )

    def edit(document: Document) -> Document:
        for each in reversed(same):  # from the end, so that no line moves before its turn
            document = each.edit(document)
        return document

    return Fix(f"{kind} (all {len(same)})", edit) if len(same) > 1 else None


def new_warnings(before: Iterable[Problem], after: Iterable[Problem]) -> list[Problem]:
    """Return the warnings about cells and rows that an edit has brought in."""
    old = {problem.message for problem in before}
    return [each for each in after if each.can_be_kept and each.message not in old]
