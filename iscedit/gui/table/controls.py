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
from iscedit.gui.editing import try_edit
from iscedit.gui.session import Session
from iscedit.gui.table.view import IscTable
from iscedit.isc.editing.marks import with_date

_FILTER_STRETCH = 100  # spare width goes to the filter first, up to its maximum


def choose_date(parent: QWidget, session: Session) -> None:
    """Ask which day the file is for, and mark the file with the answer."""
    if not session.finish_editing():
        return
    dialog = DateDialog(parent, session.document.day)
    if run_dialog(dialog):
        try_edit(parent, session, "Set Date", lambda document: with_date(document, dialog.day))


class TableControls(QWidget):
    def __init__(self, table: IscTable, session: Session) -> None:
        super().__init__()
        self._table = table
        self._session = session

        self.filter = _new_filter_box(line_height=self.fontMetrics().height())
        self.filter.textChanged.connect(table.set_filter)
        self.filter.returnPressed.connect(table.setFocus)
        table.filter_cleared.connect(self.filter.clear)

        self.date = QToolButton()
        self.date.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.date.setToolTip(
            "The day that the file is for. Checks and updates use that day's values and PRNs."
        )
        self.date.clicked.connect(lambda: choose_date(self, session))
        session.changed.connect(self._show_date)

        system_box = _SettingBox(session, list(System), read=lambda: session.system, write=session.set_system)
        unit_box = _SettingBox(
            session, list(DISPLAY_UNITS), read=lambda: session.unit, write=session.set_unit
        )

        layout = QHBoxLayout(self)
        layout.addStretch()
        layout.setContentsMargins(0, 0, 0, 0)
        for title, widget in (("System", system_box), ("Date", self.date), ("Units", unit_box)):
            widget.setAccessibleName(title.rstrip(":"))
            layout.addWidget(QLabel(title))
            layout.addWidget(widget)
            layout.addSpacing(4)
        layout.addWidget(self.filter, _FILTER_STRETCH)

    def focus_filter(self) -> None:
        self.filter.setFocus()
        self.filter.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.filter.clear()
            self._table.setFocus()
        else:
            super().keyPressEvent(event)

    def _show_date(self) -> None:
        day = self._session.document.day
        self.date.setText("today" if day is None else str(day))


def _new_filter_box(line_height: int) -> QLineEdit:
    box = QLineEdit(placeholderText="Filter: SVN, block, PRN")
    box.setAccessibleName("Filter")

    # Qt's own clear button searches the desktop's icon themes, which takes 50 ms.
    clear_action = box.addAction(theme.icon("close"), QLineEdit.ActionPosition.TrailingPosition)
    clear_action.setText("Clear the filter")
    clear_action.setVisible(False)
    clear_action.triggered.connect(box.clear)
    box.textChanged.connect(lambda text: clear_action.setVisible(bool(text)))

    box.setAcceptDrops(False)
    box.setMinimumWidth(line_height * 3)
    box.setMaximumWidth(line_height * 13)
    box.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
    return box


class _SettingBox(QComboBox):
    """The box shows one of the session's settings, and lets the user choose another."""

    def __init__(
        self,
        session: Session,
        choices: Sequence[str],
        read: Callable[[], str],
        write: Callable[[Any], None],
    ) -> None:
        super().__init__()
        self._session = session
        self._choices = choices
        self._read_setting = read
        self._write_setting = write

        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the focus in the table
        self.addItems([str(choice) for choice in choices])
        self.activated.connect(self._choose)
        session.changed.connect(self._follow)

    def _choose(self, choice_index: int) -> None:
        if self._session.finish_editing():
            self._write_setting(self._choices[choice_index])
        self._follow()  # goes back to the old choice if an open editor stood in the way

    def _follow(self) -> None:
        self.setCurrentIndex(self._choices.index(self._read_setting()))
