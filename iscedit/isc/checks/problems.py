"""What validation reports."""

from enum import StrEnum
from typing import NamedTuple

from iscedit.isc.document import Edit


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"


class Fix(NamedTuple):
    label: str
    edit: Edit  # for the document that the problem was found in


class Problem(NamedTuple):
    severity: Severity
    message: str
    line: int
    character: int = 1
    row: int | None = None
    column: int | None = None  # None if it concerns the whole row
    fixes: tuple[Fix, ...] = ()
    casts_doubt: bool = False  # some value could not be read with certainty

    def located(self, file: str) -> str:
        return f"{file}:{self.line}:{self.character}: {self.severity}: {self.message}"
