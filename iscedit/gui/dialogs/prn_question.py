"""Asks, inside the review, for the SVNs that the satellite table cannot supply."""

from itertools import pairwise

from PySide6.QtCore import Signal
from PySide6.QtGui import QRegularExpressionValidator
from PySide6.QtWidgets import QGridLayout, QGroupBox, QHBoxLayout, QLabel, QLineEdit, QPushButton

from iscedit.gnss.signals import System
from iscedit.isc.syntax.numbers import svn_or_none

_PER_ROW = 6


class PrnQuestion(QGroupBox):
    assignments_changed = Signal()
    metadata_wanted = Signal()

    def __init__(self, system: System) -> None:
        super().__init__("Give the SVN of these PRNs, or load a newer satellite table")
        self._system = system
        self.fields: dict[int, QLineEdit] = {}
        self._grid = QGridLayout()
        self.load = QPushButton("Load IGS &Metadata…")
        self.load.setAutoDefault(False)
        self.load.clicked.connect(self.metadata_wanted)
        layout = QHBoxLayout(self)
        layout.addLayout(self._grid)
        layout.addStretch(1)
        layout.addWidget(self.load)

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
        for first, second in pairwise([*self.fields.values(), self.load]):
            self.setTabOrder(first, second)
        self.setVisible(bool(prns))
        if prns:
            self.fields[prns[0]].setFocus()

    def assignments(self) -> dict[int, int]:
        return {prn: svn for prn, field in self.fields.items() if (svn := svn_or_none(field.text()))}
