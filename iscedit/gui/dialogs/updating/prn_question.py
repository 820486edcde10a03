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

_FIELDS_PER_ROW = 3
_FIELD_WIDTH = 8  # digits
_SVN_BEING_TYPED = "[0-9]{0,4}"  # such as "", "8" or "84"


class PrnQuestion(QGroupBox):
    assignments_changed = Signal()
    metadata_wanted = Signal()
    answered = Signal()  # the user has pressed Enter

    def __init__(self, system: System) -> None:
        super().__init__("Which satellites have these PRNs? Type their SVNs, or load newer IGS metadata.")
        self._system = system
        self.fields: dict[int, QLineEdit] = {}  # in which the SVNs are typed, by PRN
        self._grid = QGridLayout()  # of those fields and their labels
        self.load = theme.button("Load IGS &Metadata…", self.metadata_wanted.emit)
        self.link = Link("", METADATA_ADDRESS)

        layout = QHBoxLayout(self)
        layout.addLayout(self._grid)
        layout.addWidget(self.link, stretch=1)
        layout.addWidget(self.load)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):  # it ends the SVN, not the review
            self.answered.emit()
        else:
            super().keyPressEvent(event)

    def ask_about(self, prns: list[int]) -> None:
        """Show an empty field for each of the PRNs. With none, hide the whole question."""
        self._remove_fields()
        for index, prn in enumerate(prns):
            self.fields[prn] = self._add_field(index, prn)

        tab_order = [*self.fields.values(), *self.link.findChildren(QPushButton), self.load]
        for first, second in pairwise(tab_order):
            self.setTabOrder(first, second)

        self.setVisible(bool(prns))
        if prns:
            self.fields[prns[0]].setFocus()

    def assignments(self) -> dict[int, int]:
        """Return the SVNs that the user has typed so far, by PRN."""
        svn_of_prn = {}
        for prn, field in self.fields.items():
            if svn := svn_or_none(field.text()):
                svn_of_prn[prn] = svn
        return svn_of_prn

    def _remove_fields(self) -> None:
        while item := self._grid.takeAt(0):
            if widget := item.widget():
                widget.deleteLater()
        self.fields = {}

    def _add_field(self, index: int, prn: int) -> QLineEdit:
        prn_name = self._system.prn_name(prn)
        field = QLineEdit()
        field.setAccessibleName(f"SVN of {prn_name}")
        field.setValidator(QRegularExpressionValidator(_SVN_BEING_TYPED, field))
        field.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * _FIELD_WIDTH))
        field.textChanged.connect(self.assignments_changed)

        mnemonic = "&" if index == 0 else ""  # Alt+S goes to the first field
        label = QLabel(f"{prn_name} → {mnemonic}SVN")
        label.setBuddy(field)

        row, index_in_row = divmod(index, _FIELDS_PER_ROW)
        label_column = 2 * index_in_row
        self._grid.addWidget(label, row, label_column)
        self._grid.addWidget(field, row, label_column + 1)
        return field
