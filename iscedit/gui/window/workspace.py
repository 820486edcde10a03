"""Put the panels around the table, and let them point at each other."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from iscedit.gui.panels.header import HeaderPanel
from iscedit.gui.panels.satellite import SatellitePanel
from iscedit.gui.panels.tabs import PLOT, PROBLEMS, SOURCE, BottomTabs
from iscedit.gui.session import Session
from iscedit.gui.settings import Settings
from iscedit.gui.table.controls import TableControls
from iscedit.gui.table.view import IscTable
from iscedit.isc.checks.problems import Problem

_ROOM_FOR_SATELLITE = 800  # on a narrower screen the panel starts hidden
_LOW_SCREEN = 450  # on a lower one the table needs the room of the lower panel and of the toolbar


class Workspace(QSplitter):
    def __init__(self, session: Session, settings: Settings) -> None:
        super().__init__()
        self.session, self._settings = session, settings
        self.table = IscTable(session)
        self.controls = TableControls(self.table, session)
        self.header = HeaderPanel(session, self.controls)
        self.satellite = SatellitePanel(session)
        self.tabs = BottomTabs(session, self.table)
        top = QWidget()
        layout = QVBoxLayout(top)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.header)
        layout.addWidget(self.table, 1)
        self._column = QSplitter(Qt.Orientation.Vertical)
        line = self.fontMetrics().height()
        for splitter, main, side, size in (
            (self._column, top, self.tabs, line * 9),
            (self, self._column, self.satellite, line * 17),
        ):
            splitter.addWidget(main)
            splitter.addWidget(side)
            splitter.setChildrenCollapsible(False)
            splitter.setStretchFactor(0, 1)
            splitter.setSizes([1, size])
        has_room = self.screen().availableSize().width() >= _ROOM_FOR_SATELLITE
        if settings.choice("satellite", ("shown", "hidden") if has_room else ("hidden", "shown")) == "hidden":
            self.satellite.hide()
        self.setFocusProxy(self.table)
        self.table.current_cell_changed.connect(lambda: self.satellite.show_cell(self.table.current_cell()))
        self.tabs.problems.pointed_at.connect(self._point_at)
        self.tabs.problems.chosen.connect(self._go_to)
        self.is_on_low_screen = self.screen().availableSize().height() < _LOW_SCREEN
        self._stays_folded = (
            settings.choice("panel", ("folded", "open") if self.is_on_low_screen else ("open", "folded"))
            != "open"
        )
        self._is_asked_for = False  # the panel then stays open with nothing in it
        self._heights: dict[int, int] = {}  # that the user has given the tabs
        self._column.splitterMoved.connect(
            lambda: self._heights.update({self.tabs.currentIndex(): self.tabs.height()})
        )
        self.tabs.fold_button.clicked.connect(self.toggle_panel)
        self.tabs.tabBarClicked.connect(self._click_tab)
        self.tabs.currentChanged.connect(self._size_panel)
        session.changed.connect(self._size_panel)
        self._size_panel()

    def shows_satellite(self) -> bool:
        return self.satellite.isVisibleTo(self)

    def toggle_satellite(self) -> None:
        self._settings.put("satellite", "hidden" if self.shows_satellite() else "shown")
        self.satellite.setVisible(not self.shows_satellite())

    def show_tab(self, tab: int) -> None:
        self._stays_folded, self._is_asked_for = False, tab == PROBLEMS and not self.session.problems
        self.tabs.setCurrentIndex(tab)
        self._size_panel()
        self.tabs.currentWidget().setFocus()

    def toggle_panel(self) -> None:
        self._settings.put("panel", "open" if self.tabs.is_folded else "folded")
        if self.tabs.is_folded:
            self.show_tab(self.tabs.currentIndex())
        elif self.session.finish_editing():
            self._stays_folded = True
            self.table.setFocus()
            self._size_panel()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._size_panel()

    def panes(self) -> list[QWidget]:
        """Return the widgets that F6 moves between."""
        panes = [self.table, self.tabs.currentWidget(), self.header.toggle]
        return [pane for pane in panes if pane.isVisible()]

    def _point_at(self, problem: Problem) -> None:
        if problem.row is not None:
            self.table.go_to(problem.row, problem.column or 0)
            self.tabs.show_current_cell()

    def _go_to(self, problem: Problem) -> None:
        self._point_at(problem)
        is_miscounted = problem.column is None and problem.affects_values  # only its line can mend that
        if (problem.row is None and not problem.is_general) or is_miscounted:
            self.show_tab(SOURCE)
            self.tabs.source.show_line(problem.line)
        else:
            self.table.setFocus()

    def _click_tab(self, tab: int) -> None:
        if tab == self.tabs.currentIndex() and not self.tabs.is_folded:
            self.toggle_panel()
        elif tab >= 0:
            self.show_tab(tab)

    def _size_panel(self) -> None:
        """Give the lower panel the height that its tab needs, and the table all the rest."""
        tabs, tab, total = self.tabs, self.tabs.currentIndex(), self._column.height()
        self._is_asked_for &= not self.session.problems
        is_empty = tab == PROBLEMS and not self.session.problems and not self._is_asked_for
        if (is_folded := self._stays_folded or is_empty) != tabs.is_folded:
            if is_folded and tabs.isAncestorOf(self.window().focusWidget()):
                self.table.setFocus()
            tabs.set_folded(is_folded)
        bar = tabs.tabBar().sizeHint().height() + 2
        height = self._heights.get(tab) or round(total * (0.48 if tab == PLOT else 0.25))
        if tab == PROBLEMS and tab not in self._heights:
            height = min(height, bar + tabs.problems.needed_height(height) + 2)
        height = bar if is_folded else max(height, tabs.minimumSizeHint().height())
        if height != self._column.sizes()[1]:
            self._column.setSizes([total - self._column.handleWidth() - height, height])
