"""Asks, inside the review, for the unit of a table that names none."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGroupBox, QHBoxLayout, QRadioButton

from iscedit.isc.units import Unit

_TITLES = {
    Unit.NANOSECONDS: "Nano&seconds",
    Unit.PICOSECONDS: "&Picoseconds",
    Unit.METRES: "&Metres",
    Unit.STEPS: "&Broadcast steps",
}


class UnitQuestion(QGroupBox):
    answered = Signal(object)  # the unit

    def __init__(self) -> None:
        super().__init__("The table names no unit, and its numbers cannot be seconds. What are they in?")
        layout = QHBoxLayout(self)
        for unit, title in _TITLES.items():
            choice = QRadioButton(title)
            choice.clicked.connect(lambda _checked=False, unit=unit: self.answered.emit(unit))
            layout.addWidget(choice)
        layout.addStretch()
        self.setFocusProxy(self.findChildren(QRadioButton)[0])
