"""Define what validation reports."""

from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from iscedit.isc.document import Cell, Edit


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


class Fix(NamedTuple):
    label: str
    edit: Edit  # for the document that the problem was found in


class Diagnostic(NamedTuple):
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


def new_warnings(before: Iterable[Diagnostic], after: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Return the warnings about cells and rows that an edit has brought in."""
    old = {problem.message for problem in before}
    return [each for each in after if each.can_be_kept and each.message not in old]
