"""Puts the panels around the table, and lets them point at each other."""

from PySide6.QtWidgets import QWidget

from iscedit.gui.panels.header import HeaderPanel
from iscedit.gui.panels.satellite import SatellitePanel
from iscedit.gui.panels.tabs import PLOT, BottomTabs
from iscedit.gui.session import Session
from iscedit.gui.table.controls import TableControls
from iscedit.gui.window.workspace import Workspace
from iscedit.isc.checks.problems import Problem


class Panels:
    def __init__(self, workspace: Workspace, session: Session) -> None:
        self.table, self._column = workspace.table, workspace.column
        self.header = HeaderPanel(session)
        self.controls = TableControls(self.table, session)
        self.satellite = SatellitePanel(session)
        self.tabs = BottomTabs(session, self.table)
        self.header.add_beside(self.controls)
        workspace.above.add(self.header)
        workspace.above.setMinimumHeight(0)  # the header's own needs count from now on
        workspace.below.add(self.tabs)
        workspace.beside.add(self.satellite)
        self.table.current_cell_changed.connect(self._show_satellite)
        self.tabs.problems.pointed_at.connect(self._point_at)
        self.tabs.problems.chosen.connect(self._go_to)
        self._sizes_without_plot: list[int] = []
        self.tabs.currentChanged.connect(self._make_room)

    def show_tab(self, tab: int) -> None:
        self.tabs.setCurrentIndex(tab)
        self.tabs.currentWidget().setFocus()

    def panes(self) -> list[QWidget]:
        """What F6 moves between."""
        panes = [self.table, self.tabs.currentWidget(), self.header.toggle]
        return [pane for pane in panes if pane.isVisible()]

    def _show_satellite(self) -> None:
        self.satellite.show_cell(self.table.current_cell())

    def _point_at(self, problem: Problem) -> None:
        if problem.row is not None:
            self.table.go_to(problem.row, problem.column or 0)
            self.tabs.show_current_cell()

    def _go_to(self, problem: Problem) -> None:
        self._point_at(problem)
        is_miscounted = problem.column is None and problem.casts_doubt  # only its line can mend that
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
