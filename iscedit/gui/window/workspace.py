"""Put the panels around the table, and let them point at each other."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from iscedit.gui.panels.header import HeaderPanel
from iscedit.gui.panels.satellite import SatellitePanel
from iscedit.gui.panels.tabs import PLOT, BottomTabs
from iscedit.gui.session import Session
from iscedit.gui.settings import Settings
from iscedit.gui.table.controls import TableControls
from iscedit.gui.table.view import IscTable
from iscedit.isc.checks.problems import Diagnostic

_ROOM_FOR_SATELLITE = 800  # on a narrower screen the panel starts hidden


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
            (self._column, top, self.tabs, min(line * 9, self.screen().availableSize().height() // 5)),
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
        self._sizes_without_plot: list[int] = []
        self.tabs.currentChanged.connect(self._make_room)

    def shows_satellite(self) -> bool:
        return self.satellite.isVisibleTo(self)

    def toggle_satellite(self) -> None:
        self._settings.put("satellite", "hidden" if self.shows_satellite() else "shown")
        self.satellite.setVisible(not self.shows_satellite())

    def show_tab(self, tab: int) -> None:
        self.tabs.setCurrentIndex(tab)
        self.tabs.currentWidget().setFocus()

    def panes(self) -> list[QWidget]:
        """Return the widgets that F6 moves between."""
        panes = [self.table, self.tabs.currentWidget(), self.header.toggle]
        return [pane for pane in panes if pane.isVisible()]

    def _point_at(self, problem: Diagnostic) -> None:
        if problem.row is not None:
            self.table.go_to(problem.row, problem.column or 0)
            self.tabs.show_current_cell()

    def _go_to(self, problem: Diagnostic) -> None:
        self._point_at(problem)
        is_miscounted = problem.column is None and problem.affects_values  # only its line can mend that
        if (problem.row is None and not problem.is_general) or is_miscounted:
            self.tabs.show_line(problem.line)
        else:
            self.table.setFocus()

    def _make_room(self, tab: int) -> None:
        height = self._column.height()
        if tab == PLOT and self.tabs.height() < height * 0.45:
            self._sizes_without_plot = self._column.sizes()
            self._column.setSizes([round(height * 0.52), round(height * 0.48)])
        elif tab != PLOT and self._sizes_without_plot:
            self._column.setSizes(self._sizes_without_plot)
            self._sizes_without_plot = []
