"""Ask, inside the review, for the SVNs that the satellite table cannot supply."""

from itertools import pairwise

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent, QRegularExpressionValidator
from PySide6.QtWidgets import QGridLayout, QGroupBox, QHBoxLayout, QLabel, QLineEdit, QPushButton

from iscedit.gnss.downloads import METADATA_ADDRESS
from iscedit.gnss.signals import System
from iscedit.gui import theme
from iscedit.gui.dialogs.updating.link import Link
from iscedit.isc.syntax.numbers import svn_or_none

_PER_ROW = 3


class PrnQuestion(QGroupBox):
    assignments_changed = Signal()
    metadata_wanted = Signal()
    answered = Signal()

    def __init__(self, system: System) -> None:
        super().__init__("Give the SVN of these PRNs, or download and load the IGS's current satellite table")
        self._system = system
        self.fields: dict[int, QLineEdit] = {}
        self._grid = QGridLayout()
        self.load = theme.button("Load IGS &Metadata…", self.metadata_wanted.emit)
        self.link = Link("", METADATA_ADDRESS)
        layout = QHBoxLayout(self)
        layout.addLayout(self._grid)
        layout.addWidget(self.link, 1)
        layout.addWidget(self.load)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):  # it ends the SVN, not the review
            self.answered.emit()
        else:
            super().keyPressEvent(event)

    def ask_about(self, prns: list[int]) -> None:
        while item := self._grid.takeAt(0):
            if widget := item.widget():
                widget.deleteLater()
        self.fields = {}
        for place, prn in enumerate(prns):
            name = self._system.prn_name(prn)
            field = self.fields[prn] = QLineEdit()
            field.setAccessibleName(f"SVN of {name}")
            field.setValidator(QRegularExpressionValidator("[0-9]{0,4}", field))
            field.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 8))
            field.textChanged.connect(self.assignments_changed)
            row, column = divmod(place, _PER_ROW)
            label = QLabel(f"{name} → {'' if place else '&'}SVN")
            label.setBuddy(field)
            self._grid.addWidget(label, row, 2 * column)
            self._grid.addWidget(field, row, 2 * column + 1)
        for first, second in pairwise(
            [*self.fields.values(), *self.link.findChildren(QPushButton), self.load]
        ):
            self.setTabOrder(first, second)
        self.setVisible(bool(prns))
        if prns:
            self.fields[prns[0]].setFocus()

    def assignments(self) -> dict[int, int]:
        return {prn: svn for prn, field in self.fields.items() if (svn := svn_or_none(field.text()))}
