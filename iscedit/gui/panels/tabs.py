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
from iscedit.isc.columns import SVN
from iscedit.isc.document import Cell
from iscedit.system.text import counted

if TYPE_CHECKING:
    from iscedit.gui.panels.plotting.panel import PlotPanel

PROBLEMS, SOURCE, PLOT = range(3)  # the tabs' indexes
_NO_HEIGHT_LIMIT = 2**24 - 1  # Qt's own largest size


class BottomTabs(QTabWidget):
    """The tabs hold the three panels, and keep the source and the plot in step with the table's cursor.

    Attributes:
        problems: The panel of the first tab.
        source: The panel of the second tab.
        plot: The panel of the third tab, or None until that is first opened.
        fold_button: The button at the right end of the tab bar. The workspace decides what it does.
        is_folded: Whether only the tab bar shows.
    """

    def __init__(self, session: Session, table: IscTable) -> None:
        super().__init__()
        self._session = session
        self._table = table
        self._tab_of_tool: dict[QToolButton, int] = {}
        self._followed_cell: Cell | None = None  # the table's cell that the panels were last pointed at
        self._problems_title = ""  # as shown
        self._problems_icon = ""  # the name of the one shown
        self.is_folded = False

        self.problems = ProblemsPanel(session)
        self.source = SourcePanel(session)
        self.source.line_chosen.connect(self._follow_source)
        self.plot: PlotPanel | None = None

        self.setAccessibleName("Panels")
        self.tabBar().setAccessibleName("Panels")
        self.setDocumentMode(True)
        self.addTab(self.problems, "Problems")
        self.addTab(QWidget(), "Source")  # `_install` fills these two pages
        self.addTab(QWidget(), "Plot")

        # Beside the tabs stand the open panel's tools, and then the fold button.
        self.fold_button = QToolButton()
        self.fold_button.setAutoRaise(True)
        self.fold_button.setAccessibleName("Fold or unfold the panel")
        self.fold_button.setToolTip("Fold or unfold the panel (Ctrl+J)")
        button_bar = QWidget()
        self._button_layout = QHBoxLayout(button_bar)
        self._button_layout.setContentsMargins(0, 0, 2, 2)
        self._button_layout.addWidget(self.fold_button)
        self.setCornerWidget(button_bar)

        self._install(SOURCE, self.source, self.source.tools)

        self.currentChanged.connect(self._prepare_tab)
        session.changed.connect(self._retitle_problems_tab)
        table.current_cell_changed.connect(self._follow_table)

    def set_folded(self, is_folded: bool) -> None:
        """Show only the tabs, or the whole panel."""
        self.is_folded = is_folded
        pages = self.findChild(QStackedWidget)
        if pages is not None:
            pages.setVisible(not is_folded)

        if is_folded:
            self.setMaximumHeight(self.tabBar().sizeHint().height() + 2)
            self.fold_button.setArrowType(Qt.ArrowType.UpArrow)
        else:
            self.setMaximumHeight(_NO_HEIGHT_LIMIT)
            self.fold_button.setArrowType(Qt.ArrowType.DownArrow)
        self._show_tools()

    def show_current_cell(self) -> None:
        """Point the open panel at the table's current cell, even if that has not moved."""
        self._followed_cell = None
        self._follow_table()

    def _prepare_tab(self, tab: int) -> None:
        if tab == PLOT and self.plot is None:
            # pyqtgraph and NumPy would double the time to start, so they wait until they are needed.
            from iscedit.gui.panels.plotting.panel import PlotPanel

            self.plot = PlotPanel(self._session)
            self.plot.cell_clicked.connect(self._table.go_to)
            self._install(PLOT, self.plot, self.plot.tools)

        self._show_tools()
        self.show_current_cell()

    def _install(self, tab: int, panel: QWidget, tools: list[QAction]) -> None:
        """Put the panel on the tab's empty page, and a button for each of its tools beside the tabs."""
        page = self.widget(tab)
        if page is not None:
            layout = QVBoxLayout(page)
            layout.setContentsMargins(0, 0, 0, 0)
            layout.addWidget(panel)
            page.setFocusProxy(panel)
            panel.show()

        for action in tools:
            button = QToolButton()
            button.setDefaultAction(action)
            button.setText(action.text())  # with its mnemonic
            before_fold_button = len(self._tab_of_tool)
            self._button_layout.insertWidget(before_fold_button, button)
            self._tab_of_tool[button] = tab

    def _show_tools(self) -> None:
        for button, tab in self._tab_of_tool.items():
            button.setVisible(tab == self.currentIndex() and not self.is_folded)

    def _retitle_problems_tab(self) -> None:
        session = self._session
        title = f"Problems ({len(session.problems)})"
        icon = "clean"
        if session.problems:
            icon = "error" if session.error_count else "warning"

        kept_count = len(session.document.kept)
        if kept_count:
            title += f" · {counted(kept_count, 'kept value')}"

        if title != self._problems_title or icon != self._problems_icon:  # a new title costs a new layout
            self._problems_title = title
            self._problems_icon = icon
            self.setTabText(PROBLEMS, title)
            self.setTabIcon(PROBLEMS, theme.icon(icon))

    def _follow_table(self) -> None:
        cell = self._table.current_cell()
        if cell is not None and cell != self._followed_cell and self.source.isVisible():
            line, _character = self._session.document.position(*cell)
            self.source.show_line(line)
        self._followed_cell = cell

        if self.plot is not None:
            self.plot.show_current(cell)

    def _follow_source(self, line: int) -> None:
        """Move the table's cursor to the line's record, if it holds one, and stay in the same column."""
        row = self._session.document.row_at_line(line)
        if row is None:
            return

        column = SVN
        current_cell = self._table.current_cell()
        if current_cell is not None:
            _, column = current_cell

        self._followed_cell = (row, column)  # so that the source does not follow back
        self._table.go_to(row, column)
