"""Show the live list of errors and warnings."""

from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView

from iscedit.gui import theme
from iscedit.gui.panels.listing import Listing, ListingModel
from iscedit.gui.session import Session
from iscedit.gui.table.commands import KEEP_VALUE
from iscedit.gui.table.model import Index, Role
from iscedit.isc.checks.problems import Diagnostic, Severity
from iscedit.isc.checks.satellite_rules import ONLY_THESE
from iscedit.system.text import capitalised

_LINE, _MESSAGE, _FIX, _ACCEPT = range(4)


def _accepting_title(problem: Diagnostic) -> str:
    """Return what the user clicks to say that the file is meant to be so."""
    return KEEP_VALUE if problem.can_be_kept else ONLY_THESE.label * (ONLY_THESE in problem.fixes)


class ProblemsModel(ListingModel):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(4, parent)
        self._session = session
        self.problems: list[Diagnostic] = []
        session.changed.connect(self._follow)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in _ROLES or not 0 <= index.row() < len(self.problems):
            return None
        problem, column = self.problems[index.row()], index.column()
        if role == Role.DisplayRole:
            fix = "Fix…" if problem.fixes else ""
            return (problem.place, capitalised(problem.message), fix, _accepting_title(problem))[column]
        if role == Role.DecorationRole:
            return theme.icon(problem.severity) if column == _LINE else None
        if role == Role.ForegroundRole:
            return (theme.colours().muted, None, theme.colours().accent)[min(column, _FIX)]
        text = f"{problem.severity.title()}, {problem.place.lower()}: {problem.message}"
        return theme.tooltip(text) if role == Role.ToolTipRole else text

    def _follow(self) -> None:
        problems = self._session.problems
        errors_first = [each for severity in Severity for each in problems if each.severity is severity]
        old, self.problems = self.problems, errors_first
        changed = [
            row
            for row, each in enumerate(errors_first)
            if row >= len(old) or (each.message, each.line) != (old[row].message, old[row].line)
        ]
        self.renew(len(errors_first), changed)


_ROLES = {
    Role.DisplayRole,
    Role.DecorationRole,
    Role.ForegroundRole,
    Role.ToolTipRole,
    Role.AccessibleTextRole,
}


class ProblemsPanel(Listing):
    pointed_at = Signal(object)  # a Diagnostic, clicked once
    chosen = Signal(object)  # a Diagnostic, to be gone to and fixed
    accepted = Signal(object)  # a warning that the user does not want

    def __init__(self, session: Session) -> None:
        super().__init__("Problems")
        self.setAccessibleDescription("Press Enter to go to a problem and see its fix.")
        self._model = ProblemsModel(session, self)
        self.setModel(self._model)
        self.horizontalHeader().setSectionResizeMode(_MESSAGE, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(_LINE, self.fontMetrics().horizontalAdvance("Line 0000") + 26)
        self.setColumnWidth(_FIX, self.fontMetrics().horizontalAdvance("Fix…") + 24)
        self.setColumnWidth(_ACCEPT, self.fontMetrics().horizontalAdvance(ONLY_THESE.label) + 16)
        self.activated.connect(lambda index: self.chosen.emit(self._model.problems[index.row()]))
        self._last_chosen: object = None
        self.chosen.connect(self._remember)
        session.opened.connect(self._reset)
        self.clicked.connect(self._click)
        self.setWordWrap(True)
        self._one_line = self.verticalHeader().defaultSectionSize()
        session.changed.connect(self._fit_rows)

    def choose_next(self) -> None:
        if problems := self._model.problems:
            row = max(self.currentIndex().row(), 0)
            if problems[row][:3] == self._last_chosen:  # after a fix, the next has moved up by itself
                row = (row + 1) % len(problems)
            self.setCurrentIndex(self._model.index(row, _MESSAGE))
            self.chosen.emit(problems[row])

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._model.problems:
            theme.paint_placeholder(self.viewport(), "No problems found.")

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_rows()

    def _fit_rows(self) -> None:
        """All rows get the lines that the longest message needs, since measuring each is slow."""
        longest = max((problem.message for problem in self._model.problems), key=len, default="")
        metrics = self.fontMetrics()
        # The stretched column itself follows a resize only later.
        room = (
            self.viewport().width()
            - self.columnWidth(_LINE)
            - self.columnWidth(_FIX)
            - self.columnWidth(_ACCEPT)
        )
        more = min(metrics.horizontalAdvance(longest) // max(room - 12, 1), 2)
        if (
            height := self._one_line + more * metrics.lineSpacing()
        ) != self.verticalHeader().defaultSectionSize():
            self.verticalHeader().setDefaultSectionSize(height)

    def _reset(self) -> None:
        self._last_chosen = None
        self.selectionModel().clear()
        self.scrollToTop()

    def _remember(self, problem: Diagnostic) -> None:
        self._last_chosen = problem[:3]  # its severity, message and line

    def _click(self, index: Index) -> None:
        problem = self._model.problems[index.row()]
        (self.chosen if index.column() == _FIX and problem.fixes else self.pointed_at).emit(problem)
        if index.column() == _ACCEPT and _accepting_title(problem):
            self.accepted.emit(problem)
