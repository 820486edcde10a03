"""Show the live list of errors and warnings."""

from functools import lru_cache
from operator import attrgetter
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QColor, QFont, QFontMetrics, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QHeaderView

from iscedit.gui import theme
from iscedit.gui.panels.listing import Listing, ListingModel
from iscedit.gui.session import Session
from iscedit.gui.table.commands import KEEP_VALUE
from iscedit.gui.table.model import Index, Role
from iscedit.isc.checks.problems import Problem
from iscedit.isc.checks.satellite_rules import ONLY_THESE
from iscedit.system.text import capitalised

# The columns. The last two hold links, for mending the problem and for saying that it is none.
_COLUMN_COUNT = 4
_LINE, _MESSAGE, _FIX, _ACCEPT = range(_COLUMN_COUNT)

_FIX_LINK = "Fix…"
_MAX_MESSAGE_LINES = 4
_MESSAGE_PADDING = 8  # in pixels
_ROLES = {
    Role.DisplayRole,
    Role.DecorationRole,
    Role.ForegroundRole,
    Role.ToolTipRole,
    Role.AccessibleTextRole,
}


class ProblemsModel(ListingModel):
    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(_COLUMN_COUNT, parent)
        self._session = session
        self.problems: list[Problem] = []  # by row, with the errors first
        session.changed.connect(self._follow)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        if role not in _ROLES or not 0 <= index.row() < len(self.problems):
            return None

        problem = self.problems[index.row()]
        column = index.column()
        if role == Role.DisplayRole:
            return _cell_text(problem, column)
        if role == Role.DecorationRole:
            return theme.icon(problem.severity) if column == _LINE else None
        if role == Role.ForegroundRole:
            return _text_colour(column)

        description = f"{problem.severity.title()}, {problem.location.lower()}: {problem.message}"
        return theme.tooltip(description) if role == Role.ToolTipRole else description

    def _follow(self) -> None:
        old_problems = self.problems
        self.problems = _errors_first(self._session.problems)

        changed_rows = []
        for row, problem in enumerate(self.problems):
            is_new_row = row >= len(old_problems)
            if is_new_row or not _is_same_problem(problem, old_problems[row]):
                changed_rows.append(row)
        self.renew(len(self.problems), changed_rows)


class ProblemsPanel(Listing):
    pointed_at = Signal(object)  # a Problem, clicked once
    chosen = Signal(object)  # a Problem, to be gone to and fixed
    accepted = Signal(object)  # a warning that the user does not want

    def __init__(self, session: Session) -> None:
        super().__init__("Problems")
        self._model = ProblemsModel(session, self)
        self._last_chosen: Problem | None = None
        self._single_line_height = self.verticalHeader().defaultSectionSize()  # of a row

        self.setAccessibleDescription("Press Enter to go to a problem and see its fix.")
        self.setModel(self._model)

        # The message gets the width that the other columns leave, and wraps.
        width_of = self.fontMetrics().horizontalAdvance
        self.horizontalHeader().setSectionResizeMode(_MESSAGE, QHeaderView.ResizeMode.Stretch)
        self.setColumnWidth(_LINE, width_of("Line 0000") + 26)  # with its icon
        self.setColumnWidth(_FIX, width_of(_FIX_LINK) + 24)
        self.setColumnWidth(_ACCEPT, width_of(ONLY_THESE.label) + 16)
        self.setWordWrap(True)
        self.setVerticalScrollMode(Listing.ScrollMode.ScrollPerPixel)

        self.activated.connect(lambda index: self.chosen.emit(self._model.problems[index.row()]))
        self.clicked.connect(self._handle_click)
        self.chosen.connect(self._remember_chosen)
        session.opened.connect(self._reset)
        session.changed.connect(self._fit_rows_in_sight)

    def choose_next(self) -> None:
        """Choose the problem after the one that was chosen last, and after the last one the first."""
        problems = self._model.problems
        if not problems:
            return

        # After a fix, the next problem has moved up into the current row, so there is no need to go on.
        row = max(self.currentIndex().row(), 0)
        if self._last_chosen is not None and _is_same_problem(problems[row], self._last_chosen):
            row = (row + 1) % len(problems)

        self.setCurrentIndex(self._model.index(row, _MESSAGE))
        self.chosen.emit(problems[row])

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._model.problems:
            theme.paint_placeholder(self.viewport(), "Errors and warnings appear here.")

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_rows_in_sight()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self._fit_rows_in_sight()

    def needed_height(self, limit: int) -> int:
        """Give each row the lines that its message needs, as far down as `limit`, and return their height."""
        # The message's width is worked out, since the stretched column itself follows a resize only later.
        other_widths = sum(self.columnWidth(column) for column in (_LINE, _FIX, _ACCEPT))
        message_width = max(self.viewport().width() - other_widths - _MESSAGE_PADDING, 1)

        problems = self._model.problems
        line_spacing = self.fontMetrics().lineSpacing()
        first_row_in_sight = max(self.rowAt(0), 0)
        height = 0
        for row in range(first_row_in_sight, len(problems)):
            if height > limit:  # rows out of sight wait, since there may be thousands
                break
            line_count = _wrapped_line_count(self.font(), problems[row].message, message_width)
            extra_lines = min(line_count, _MAX_MESSAGE_LINES) - 1
            self.setRowHeight(row, self._single_line_height + extra_lines * line_spacing)
            height += self.rowHeight(row)
        return height

    def _fit_rows_in_sight(self) -> None:
        self.needed_height(self.viewport().height())

    def _reset(self) -> None:
        self._last_chosen = None
        self.selectionModel().clear()
        self.scrollToTop()

    def _remember_chosen(self, problem: Problem) -> None:
        self._last_chosen = problem

    def _handle_click(self, index: Index) -> None:
        problem = self._model.problems[index.row()]
        if index.column() == _FIX and problem.fixes:
            self.chosen.emit(problem)
        else:
            self.pointed_at.emit(problem)

        if index.column() == _ACCEPT and _accept_link(problem):
            self.accepted.emit(problem)


def _errors_first(problems: list[Problem]) -> list[Problem]:
    """Put the errors before the warnings, as their names' order does, and keep the order within each."""
    return sorted(problems, key=attrgetter("severity"))


def _is_same_problem(first: Problem, second: Problem) -> bool:
    """Compare two problems without their fixes, which are made anew at each check."""
    if first is second:
        return True
    return first.severity == second.severity and first.message == second.message and first.line == second.line


def _cell_text(problem: Problem, column: int) -> str:
    if column == _LINE:
        return problem.location
    if column == _MESSAGE:
        return problem.message
    if column == _FIX:
        return _FIX_LINK if problem.fixes else ""
    return _accept_link(problem)


def _accept_link(problem: Problem) -> str:
    """Return what the user clicks to say that the file is meant to be so, or nothing if it cannot be."""
    if problem.can_be_kept:
        return KEEP_VALUE
    if ONLY_THESE in problem.fixes:
        return ONLY_THESE.label
    return ""


def _text_colour(column: int) -> QColor | None:
    if column == _LINE:
        return theme.colours().muted
    if column in (_FIX, _ACCEPT):
        return theme.colours().accent
    return None


@lru_cache(maxsize=256)  # asked for after every edit
def _wrapped_line_count(font: QFont, message: str, width: int) -> int:
    metrics = QFontMetrics(font)
    area = metrics.boundingRect(0, 0, width, 0, Qt.TextFlag.TextWordWrap, capitalised(message))
    return max(round(area.height() / metrics.lineSpacing()), 1)
