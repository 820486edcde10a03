"""Show the live list of errors and warnings."""

from functools import lru_cache
from operator import attrgetter
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QFont, QFontMetrics, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView

from iscedit.gui import theme
from iscedit.gui.panels.listing import Listing, ListingModel
from iscedit.gui.session import Session
from iscedit.gui.table.commands import KEEP_VALUE
from iscedit.gui.table.model import Index, Role
from iscedit.isc.checks.problems import Problem
from iscedit.isc.checks.satellite_rules import ONLY_THESE
from iscedit.system.text import capitalised

_LINE, _MESSAGE, _FIX, _ACCEPT = range(4)
_MAX_LINES = 4
_identity = attrgetter("severity", "message", "line")  # a problem's fixes are made anew at each check


@lru_cache(maxsize=256)  # asked for after every edit
def _lines(font: QFont, message: str, width: int) -> int:
    metrics = QFontMetrics(font)
    needed = metrics.boundingRect(0, 0, width, 0, Qt.TextFlag.TextWordWrap, capitalised(message))
    return max(round(needed.height() / metrics.lineSpacing()), 1)


def _accepting_title(problem: Problem) -> str:
    """Return what the user clicks to say that the file is meant to be so."""
    if problem.can_be_kept:
        return KEEP_VALUE
    return ONLY_THESE.label if ONLY_THESE in problem.fixes else ""


class ProblemsModel(ListingModel):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(4, parent)
        self._session = session
        self.problems: list[Problem] = []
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
        errors_first = sorted(self._session.problems, key=attrgetter("severity"))  # "error" sorts first
        old, self.problems = self.problems, errors_first
        changed = [
            row
            for row, each in enumerate(errors_first)
            if row >= len(old) or (each is not old[row] and _identity(each) != _identity(old[row]))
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
    pointed_at = Signal(object)  # a Problem, clicked once
    chosen = Signal(object)  # a Problem, to be gone to and fixed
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
        self.setVerticalScrollMode(Listing.ScrollMode.ScrollPerPixel)
        self._one_line = self.verticalHeader().defaultSectionSize()
        session.changed.connect(self._fit_rows)

    def choose_next(self) -> None:
        if problems := self._model.problems:
            row = max(self.currentIndex().row(), 0)
            if _identity(problems[row]) == self._last_chosen:  # after a fix, the next has moved up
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

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._fit_rows()

    def needed_height(self, limit: int) -> int:
        """Give each row the lines that its message needs, as far down as `limit`, and return their height."""
        # The stretched column itself follows a resize only later.
        room = self.viewport().width() - sum(map(self.columnWidth, (_LINE, _FIX, _ACCEPT))) - 8
        metrics, height, problems = self.fontMetrics(), 0, self._model.problems
        for row in range(max(self.rowAt(0), 0), len(problems)):
            if height > limit:  # rows out of sight wait, since there may be thousands
                break
            lines = min(_lines(self.font(), problems[row].message, max(room, 1)), _MAX_LINES)
            self.setRowHeight(row, self._one_line + (lines - 1) * metrics.lineSpacing())
            height += self.rowHeight(row)
        return height

    def _fit_rows(self) -> None:
        self.needed_height(self.viewport().height())

    def _reset(self) -> None:
        self._last_chosen = None
        self.selectionModel().clear()
        self.scrollToTop()

    def _remember(self, problem: Problem) -> None:
        self._last_chosen = _identity(problem)

    def _click(self, index: Index) -> None:
        problem = self._model.problems[index.row()]
        (self.chosen if index.column() == _FIX and problem.fixes else self.pointed_at).emit(problem)
        if index.column() == _ACCEPT and _accepting_title(problem):
            self.accepted.emit(problem)
