"""Ask which day a file is for."""

from datetime import date

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from iscedit.gui import theme
from iscedit.isc.syntax.marks import read_day

_EXPLANATION = (
    "To reprocess an earlier time, give its day, such as 2023-03-12 or 2023-071.\n"
    "Checks and updates then use that day's values and PRNs."
)


class DateDialog(QDialog):
    """Once the dialog is accepted, `day` is the file's day, or None if the file is for today."""

    def __init__(self, parent: QWidget, day: date | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Date of the File")
        self.day = day

        self._field = QLineEdit(str(day or ""), placeholderText="today")
        self._field.setAccessibleName("Day")
        self._field.selectAll()
        self._field.textChanged.connect(self._read_field)
        self._feedback = theme.plain_label()  # says how the typed text is understood

        self._buttons = theme.dialog_buttons(self, has_ok=True)
        if day:
            today_button = self._buttons.addButton("&Remove the Date", QDialogButtonBox.ButtonRole.AcceptRole)
            today_button.clicked.connect(self._field.clear)

        layout = QVBoxLayout(self)
        layout.addWidget(theme.plain_label(_EXPLANATION))
        layout.addWidget(self._field)
        layout.addWidget(self._feedback)
        layout.addWidget(self._buttons)
        self._read_field()

    def _read_field(self) -> None:
        text = self._field.text().strip().lower()
        self.day = read_day(text)
        is_today = text in ("", "today")

        is_valid = is_today or self.day is not None
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(is_valid)

        if self.day:
            feedback = f"{self.day:%A} {self.day}, day {self.day:%j}. The date is saved as a comment."
        elif is_today:
            feedback = "The file has no date, so it is always checked against the newest values."
        else:
            feedback = "This is not a day yet. Write it as year-month-day."
        self._feedback.setText(feedback)
