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
from iscedit.isc.columns import SVN

# Sizes of the screen, in pixels.
_MIN_WIDTH_FOR_SATELLITE = 800  # on a narrower screen the satellite panel starts hidden
_MIN_HEIGHT_FOR_PANEL = 450  # on a lower one the table needs the room of the lower panel and of the toolbar

# The first sizes of the panels, in heights of a line of text.
_PANEL_HEIGHT_IN_LINES = 9
_SATELLITE_WIDTH_IN_LINES = 17

# The lower panel's share of the height, until the user drags its edge.
_SHARE_FOR_PLOT = 0.48
_SHARE_FOR_OTHER_TABS = 0.25

_FRAME = 2  # pixels that the tab bar and a tab's page each need beyond their contents


class Workspace(QSplitter):
    """The header, the table and the lower panel stand in a column, with the satellite panel to its right.

    The lower panel can be folded down to its tab bar. It folds itself while it would show an empty list
    of problems.
    """

    def __init__(self, session: Session, settings: Settings) -> None:
        super().__init__()
        self.session = session
        self._settings = settings

        self.table = IscTable(session)
        self.controls = TableControls(self.table, session)
        self.header = HeaderPanel(session, self.controls)
        self.satellite = SatellitePanel(session)
        self.tabs = BottomTabs(session, self.table)  # the lower panel
        self._column = QSplitter(Qt.Orientation.Vertical)
        self._lay_out()

        screen_size = self.screen().availableSize()
        is_on_narrow_screen = screen_size.width() < _MIN_WIDTH_FOR_SATELLITE
        self.is_on_low_screen = screen_size.height() < _MIN_HEIGHT_FOR_PANEL

        # The first of the choices is the default.
        satellite_choices = ("hidden", "shown") if is_on_narrow_screen else ("shown", "hidden")
        if settings.choice("satellite", satellite_choices) == "hidden":
            self.satellite.hide()
        panel_choices = ("folded", "open") if self.is_on_low_screen else ("open", "folded")

        self._stays_folded = settings.choice("panel", panel_choices) == "folded"  # even if there are problems
        self._stays_open_while_empty = False  # the user has asked for Problems although there are none
        self._dragged_heights: dict[int, int] = {}  # that the user has given the lower panel, by tab

        self.setFocusProxy(self.table)
        self._connect_signals()
        self._size_panel()

    def shows_satellite(self) -> bool:
        return self.satellite.isVisibleTo(self)

    def toggle_satellite(self) -> None:
        is_wanted = not self.shows_satellite()
        self._settings.put("satellite", "shown" if is_wanted else "hidden")
        self.satellite.setVisible(is_wanted)

    def show_tab(self, tab: int) -> None:
        """Unfold the lower panel at this tab, and give it the focus."""
        self._stays_folded = False
        self._stays_open_while_empty = tab == PROBLEMS and not self.session.problems
        self.tabs.setCurrentIndex(tab)
        self._size_panel()
        self.tabs.currentWidget().setFocus()

    def toggle_panel(self) -> None:
        if self.tabs.is_folded:
            self._settings.put("panel", "open")
            self.show_tab(self.tabs.currentIndex())
        elif self.session.finish_editing():
            self._settings.put("panel", "folded")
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

    def _lay_out(self) -> None:
        header_and_table = QWidget()
        layout = QVBoxLayout(header_and_table)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.header)
        layout.addWidget(self.table, stretch=1)

        line = self.fontMetrics().height()
        _split(self._column, main=header_and_table, side=self.tabs, side_size=line * _PANEL_HEIGHT_IN_LINES)
        _split(self, main=self._column, side=self.satellite, side_size=line * _SATELLITE_WIDTH_IN_LINES)

    def _connect_signals(self) -> None:
        # The panels point at each other.
        self.table.current_cell_changed.connect(lambda: self.satellite.show_cell(self.table.current_cell()))
        self.tabs.problems.pointed_at.connect(self._point_at)
        self.tabs.problems.chosen.connect(self._go_to)

        # The lower panel folds and changes its height.
        self._column.splitterMoved.connect(self._remember_dragged_height)
        self.tabs.fold_button.clicked.connect(self.toggle_panel)
        self.tabs.tabBarClicked.connect(self._click_tab)
        self.tabs.currentChanged.connect(self._size_panel)
        self.session.changed.connect(self._size_panel)

    def _point_at(self, problem: Problem) -> None:
        """Make the problem's cell the current one, and leave the focus where it is."""
        if problem.row is None:
            return
        column = SVN if problem.column is None else problem.column
        self.table.go_to(problem.row, column)
        self.tabs.show_current_cell()

    def _go_to(self, problem: Problem) -> None:
        """Move the focus to where the problem can be mended: the table, or its line in the source."""
        self._point_at(problem)

        is_outside_table = problem.row is None and not problem.is_general
        # Such as a record with too few or too many fields. Only its line can mend that.
        is_unreadable_line = problem.column is None and problem.affects_values
        if is_outside_table or is_unreadable_line:
            self.show_tab(SOURCE)
            self.tabs.source.show_line(problem.line)
        else:
            self.table.setFocus()

    def _click_tab(self, tab: int) -> None:
        """Fold the panel if this tab is open already, and otherwise open it."""
        if tab == self.tabs.currentIndex() and not self.tabs.is_folded:
            self.toggle_panel()
        elif tab >= 0:  # a click beside the tabs gives -1
            self.show_tab(tab)

    def _remember_dragged_height(self) -> None:
        self._dragged_heights[self.tabs.currentIndex()] = self.tabs.height()

    def _size_panel(self) -> None:
        """Give the lower panel the height that its tab needs, and the table all the rest."""
        total_height = self._column.height()
        if self.session.problems:
            self._stays_open_while_empty = False

        is_folded = self._should_fold()
        if is_folded != self.tabs.is_folded:
            if is_folded and self.tabs.isAncestorOf(self.window().focusWidget()):
                self.table.setFocus()
            self.tabs.set_folded(is_folded)

        panel_height = self._tab_bar_height() if is_folded else self._unfolded_height(total_height)
        _, current_panel_height = self._column.sizes()
        if panel_height != current_panel_height:
            table_height = total_height - self._column.handleWidth() - panel_height
            self._column.setSizes([table_height, panel_height])

    def _should_fold(self) -> bool:
        is_empty = self.tabs.currentIndex() == PROBLEMS and not self.session.problems
        return self._stays_folded or (is_empty and not self._stays_open_while_empty)

    def _tab_bar_height(self) -> int:
        return self.tabs.tabBar().sizeHint().height() + _FRAME

    def _unfolded_height(self, total_height: int) -> int:
        tab = self.tabs.currentIndex()
        share = _SHARE_FOR_PLOT if tab == PLOT else _SHARE_FOR_OTHER_TABS
        height = self._dragged_heights.get(tab) or round(total_height * share)

        # A short list of problems gets no more room than it fills.
        if tab == PROBLEMS and tab not in self._dragged_heights:
            needed = self._tab_bar_height() + self.tabs.problems.needed_height(height) + _FRAME
            height = min(height, needed)

        return max(height, self.tabs.minimumSizeHint().height())


def _split(splitter: QSplitter, main: QWidget, side: QWidget, side_size: int) -> None:
    """Put two widgets into the splitter. The main one takes all the room that the side one leaves."""
    splitter.addWidget(main)
    splitter.addWidget(side)
    splitter.setChildrenCollapsible(False)
    splitter.setStretchFactor(0, 1)
    splitter.setSizes([1, side_size])
