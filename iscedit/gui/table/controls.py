"""The system, unit and filter controls above the table."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeyEvent
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLabel, QLineEdit, QWidget

from iscedit.gui import theme
from iscedit.gui.table.view import IscTable


class TableControls(QWidget):
    def __init__(self, table: IscTable, systems: Mapping[Any, QAction], units: Mapping[Any, QAction]) -> None:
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
        self.filter.setFixedWidth(self.fontMetrics().height() * 11)
        self.filter.textChanged.connect(table.set_filter)
        self.filter.returnPressed.connect(table.setFocus)
        table.filter_cleared.connect(self.filter.clear)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for title, widget in (
            ("System", _Choice(systems)),
            ("Units", _Choice(units)),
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
    """Mirrors a menu's exclusive actions."""

    def __init__(self, choices: Mapping[Any, QAction]) -> None:
        super().__init__()
        self._actions = list(choices.values())
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the focus in the table
        self.addItems([str(choice) for choice in choices])
        self.activated.connect(self._choose)
        for action in self._actions:
            action.toggled.connect(self._follow)

    def _choose(self, place: int) -> None:
        self._actions[place].trigger()

    def _follow(self) -> None:
        for place, action in enumerate(self._actions):
            if action.isChecked():
                self.setCurrentIndex(place)
