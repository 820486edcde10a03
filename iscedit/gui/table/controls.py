"""Show the system, unit and filter controls above the table."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QLineEdit, QWidget

from iscedit.gnss.signals import System
from iscedit.gui import theme
from iscedit.gui.session import Session
from iscedit.gui.table.view import IscTable
from iscedit.isc.units import DISPLAY_UNITS


class TableControls(QWidget):
    def __init__(self, table: IscTable, session: Session) -> None:
        super().__init__()
        self._table = table
        self.filter = QLineEdit(placeholderText="SVN, block or PRN")
        # Qt's own clear button searches the desktop's icon themes, which takes 50 ms.
        clear = self.filter.addAction(theme.icon("close"), QLineEdit.ActionPosition.TrailingPosition)
        clear.setText("Clear the filter")
        clear.setVisible(False)
        clear.triggered.connect(self.filter.clear)
        self.filter.textChanged.connect(lambda text: clear.setVisible(bool(text)))
        self.filter.setAcceptDrops(False)
        self.filter.setMaximumWidth(self.fontMetrics().height() * 11)
        self.filter.textChanged.connect(table.set_filter)
        self.filter.returnPressed.connect(table.setFocus)
        table.filter_cleared.connect(self.filter.clear)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for title, widget in (
            ("System", _Choice(session, list(System), lambda: session.system, session.set_system)),
            ("Units", _Choice(session, list(DISPLAY_UNITS), lambda: session.unit, session.set_unit)),
            ("Filter", self.filter),
        ):
            widget.setAccessibleName(title)
            layout.addSpacing(8)
            layout.addWidget(QLabel(title))
            layout.addWidget(widget)

    def focus_filter(self) -> None:
        self.filter.setFocus()
        self.filter.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.filter.clear()
            self._table.setFocus()
        else:
            super().keyPressEvent(event)


class _Choice(QComboBox):
    """The box shows one of the session's settings, and lets the user choose another."""

    def __init__(
        self,
        session: Session,
        choices: Sequence[str],
        current: Callable[[], str],
        choose: Callable[[Any], None],
    ) -> None:
        super().__init__()
        self._session, self._choices, self._current, self._set = session, choices, current, choose
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the focus in the table
        self.addItems([str(choice) for choice in choices])
        self.activated.connect(self._choose)
        session.changed.connect(self._follow)

    def _choose(self, place: int) -> None:
        if self._session.finish_editing():
            self._set(self._choices[place])
        self._follow()

    def _follow(self) -> None:
        self.setCurrentIndex(self._choices.index(self._current()))
