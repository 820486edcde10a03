"""Present the document's text as numbered lines, marked where they have a problem."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QColor

from iscedit.gui import theme
from iscedit.gui.panels.listing import ListingModel
from iscedit.gui.session import Session
from iscedit.gui.table.model import Index, Role
from iscedit.isc.checks.problems import Problem, Severity
from iscedit.isc.document import Document
from iscedit.system.text import shortened

_COLUMN_COUNT = 2
NUMBER_COLUMN, TEXT_COLUMN = range(_COLUMN_COUNT)

# In characters.
VALUE_WIDTH = 20
_SVN_WIDTH = 6  # that of "// SVN" in the header
_MAX_SHOWN_LENGTH = 1000

_NO_MARK = QColor(Qt.GlobalColor.transparent)  # keeps the numbers in line with the marked ones
_ROLES = {Role.DisplayRole, Role.DecorationRole, Role.ForegroundRole, Role.BackgroundRole}


def shown_line(line: str) -> str:
    """Widen the tabs to a number's width, so that records line up under their header."""
    first_field, *other_fields = shortened(line, _MAX_SHOWN_LENGTH).split("\t")
    padded_fields = [first_field.ljust(_SVN_WIDTH)]
    padded_fields += [field.ljust(VALUE_WIDTH) for field in other_fields]
    return "  ".join(padded_fields).rstrip(" ")


class SourceModel(ListingModel):
    """Row 0 is line 1. The model follows the session only when told to, so a hidden panel costs nothing."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(_COLUMN_COUNT, parent)
        self.document = Document("")
        self._marks: dict[int, Severity] = {}  # by line

    def follow(self, session: Session) -> None:
        old_document = self.document
        old_marks = self._marks
        self.document = session.document
        self._marks = _worst_severity_by_line(session.problems)
        self.renew(self.document.line_count, self._rows_changed_since(old_document, old_marks))

    def _rows_changed_since(self, old_document: Document, old_marks: dict[int, Severity]) -> Sequence[int]:
        document = self.document
        have_lines_moved = old_document.first_lines != document.first_lines
        if have_lines_moved:
            return range(document.line_count)

        rows: list[int] = []
        for index, entry in enumerate(document.entries):
            line = document.first_lines[index]
            is_edited = entry is not old_document.entries[index]
            has_other_mark = self._marks.get(line) != old_marks.get(line)
            is_wrapped = entry.height > 1  # the marks on its further lines are not compared
            if is_edited or has_other_mark or is_wrapped:
                first_row = line - 1
                rows.extend(range(first_row, first_row + entry.height))
        return rows

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in _ROLES:
            return None
        line = index.row() + 1
        if not 1 <= line <= self.document.line_count:
            return None

        mark = self._marks.get(line)
        if role == Role.BackgroundRole:
            return theme.colours().tints[mark] if mark is Severity.ERROR else None

        if index.column() == TEXT_COLUMN:
            return shown_line(self.document.line_text(line)) if role == Role.DisplayRole else None

        # What remains is the line's number, with its icon and colour.
        if role == Role.DisplayRole:
            return str(line)
        if role == Role.DecorationRole:
            return theme.icon(mark) if mark else _NO_MARK
        return theme.colours().muted


def _worst_severity_by_line(problems: list[Problem]) -> dict[int, Severity]:
    severities: dict[int, Severity] = {}
    for problem in problems:
        if severities.get(problem.line) is not Severity.ERROR:
            severities[problem.line] = problem.severity
    return severities
