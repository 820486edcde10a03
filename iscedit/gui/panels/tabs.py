"""Show the Problems, Source and Plot tabs below the table."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QTabWidget, QToolButton, QVBoxLayout, QWidget

from iscedit.gui import theme
from iscedit.gui.panels.problems import ProblemsPanel
from iscedit.gui.panels.source import SourcePanel
from iscedit.gui.session import Session
from iscedit.gui.table.view import IscTable
from iscedit.isc.document import Cell

if TYPE_CHECKING:
    from iscedit.gui.panels.plotting.panel import PlotPanel

PROBLEMS, SOURCE, PLOT = range(3)
_NO_LIMIT = 2**24 - 1  # Qt's own largest size


class BottomTabs(QTabWidget):
    def __init__(self, session: Session, table: IscTable) -> None:
        super().__init__()
        self._session, self._table = session, table
        self.problems = ProblemsPanel(session)
        self.source = SourcePanel(session)
        self.source.line_chosen.connect(self._follow_source)
        self.plot: PlotPanel | None = None
        self.setAccessibleName("Panels")
        self.tabBar().setAccessibleName("Panels")
        self.setDocumentMode(True)
        self.addTab(self.problems, "Problems")
        self.addTab(QWidget(), "Source")
        self.addTab(QWidget(), "Plot")
        self.fold_button = QToolButton()
        self.fold_button.setAutoRaise(True)
        self.fold_button.setAccessibleName("Fold or unfold the panel")
        self.fold_button.setToolTip("Fold or unfold the panel (Ctrl+J)")
        self._tools: dict[QToolButton, int] = {}  # the tab that each belongs to
        corner = QWidget()
        self._corner = QHBoxLayout(corner)
        self._corner.setContentsMargins(0, 0, 2, 2)
        self._corner.addWidget(self.fold_button)
        self.setCornerWidget(corner)
        self.is_folded = False
        self._install(SOURCE, self.source, self.source.tools)
        self._followed: Cell | None = None
        self._shown_title = "", ""
        self.currentChanged.connect(self._prepare)
        session.changed.connect(self._count_problems)
        table.current_cell_changed.connect(self._follow_table)

    def set_folded(self, is_folded: bool) -> None:
        """Show only the tabs, or the whole panel."""
        self.is_folded = is_folded
        if pages := self.findChild(QStackedWidget):
            pages.setVisible(not is_folded)
        self.setMaximumHeight(self.tabBar().sizeHint().height() + 2 if is_folded else _NO_LIMIT)
        self.fold_button.setArrowType(Qt.ArrowType.UpArrow if is_folded else Qt.ArrowType.DownArrow)
        self._show_tools()

    def show_current_cell(self) -> None:
        """Point the open panel at the table's current cell, even if that has not moved."""
        self._followed = None
        self._follow_table()

    def _prepare(self, tab: int) -> None:
        if tab == PLOT and not self.plot:
            # pyqtgraph and NumPy would double the time to start, so they wait until they are needed.
            from iscedit.gui.panels.plotting.panel import PlotPanel

            self.plot = PlotPanel(self._session)
            self.plot.cell_clicked.connect(self._table.go_to)
            self._install(PLOT, self.plot, self.plot.tools)
        self._show_tools()
        self.show_current_cell()

    def _install(self, tab: int, panel: QWidget, tools: list[QAction]) -> None:
        if page := self.widget(tab):
            layout = QVBoxLayout(page)
            layout.setContentsMargins(0, 0, 0, 0)
            layout.addWidget(panel)
            page.setFocusProxy(panel)
            panel.show()
        for action in tools:
            button = QToolButton()
            button.setDefaultAction(action)
            button.setText(action.text())  # with its mnemonic
            self._corner.insertWidget(len(self._tools), button)
            self._tools[button] = tab

    def _show_tools(self) -> None:
        for button, tab in self._tools.items():
            button.setVisible(tab == self.currentIndex() and not self.is_folded)

    def _count_problems(self) -> None:
        session = self._session
        if session.problems:
            title, icon = f"Problems ({len(session.problems)})", "error" if session.error_count else "warning"
        else:  # the panel is folded then, so its tab must show that there was a check
            span = session.constellation.known_days(session.document.svns).span
            title, icon = f"No problems, checked against {span}", "clean"
        if kept := len(session.document.kept):
            title += f" · {kept} kept"
        if (title, icon) != self._shown_title:  # a new title costs a new layout
            self._shown_title = title, icon
            self.setTabText(PROBLEMS, title)
            self.setTabIcon(PROBLEMS, theme.icon(icon))

    def _follow_table(self) -> None:
        cell = self._table.current_cell()
        if self.source.isVisible() and cell and cell != self._followed:
            self.source.show_line(self._session.document.position(*cell)[0])
        self._followed = cell
        if self.plot:
            self.plot.show_current(cell)

    def _follow_source(self, line: int) -> None:
        row, cell = self._session.document.row_at_line(line), self._table.current_cell()
        if row is not None:
            self._followed = row, cell[1] if cell else 0  # so that the source does not follow back
            self._table.go_to(*self._followed)
