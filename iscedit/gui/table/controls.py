"""Show the system, date, unit and filter controls above the table."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QLineEdit, QSizePolicy, QToolButton, QWidget

from iscedit.gnss.signals import System
from iscedit.gnss.units import DISPLAY_UNITS
from iscedit.gui import theme
from iscedit.gui.dialogs.dates import DateDialog
from iscedit.gui.dialogs.prompts import run_dialog
from iscedit.gui.editing import attempt
from iscedit.gui.session import Session
from iscedit.gui.table.view import IscTable
from iscedit.isc.editing.marks import with_date


def choose_date(parent: QWidget, session: Session) -> None:
    if session.finish_editing() and run_dialog(dialog := DateDialog(parent, session.document.day)):
        attempt(parent, session, "Set Date", lambda document: with_date(document, dialog.day))


class TableControls(QWidget):
    def __init__(self, table: IscTable, session: Session) -> None:
        super().__init__()
        self._table = table
        self.filter = QLineEdit(placeholderText="Filter: SVN, block, PRN")
        self.filter.setAccessibleName("Filter")
        # Qt's own clear button searches the desktop's icon themes, which takes 50 ms.
        clear = self.filter.addAction(theme.icon("close"), QLineEdit.ActionPosition.TrailingPosition)
        clear.setText("Clear the filter")
        clear.setVisible(False)
        clear.triggered.connect(self.filter.clear)
        self.filter.textChanged.connect(lambda text: clear.setVisible(bool(text)))
        self.filter.setAcceptDrops(False)
        self.filter.setMinimumWidth(self.fontMetrics().height() * 3)
        self.filter.setMaximumWidth(self.fontMetrics().height() * 13)
        self.filter.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.filter.textChanged.connect(table.set_filter)
        self.filter.returnPressed.connect(table.setFocus)
        table.filter_cleared.connect(self.filter.clear)
        self.date = QToolButton()
        self.date.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.date.setToolTip("The day that the file is for. Checks, PRNs and updates all speak of that day.")
        self.date.clicked.connect(lambda: choose_date(self, session))
        session.changed.connect(lambda: self.date.setText(f"{session.document.day or 'today'}"))
        layout = QHBoxLayout(self)
        layout.addStretch()
        layout.setContentsMargins(0, 0, 0, 0)
        for title, widget in (
            ("System", _Choice(session, list(System), lambda: session.system, session.set_system)),
            ("For:", self.date),
            ("Units", _Choice(session, list(DISPLAY_UNITS), lambda: session.unit, session.set_unit)),
        ):
            widget.setAccessibleName(title.rstrip(":"))
            layout.addWidget(QLabel(title))
            layout.addWidget(widget)
            layout.addSpacing(4)
        layout.addWidget(self.filter, 100)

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
