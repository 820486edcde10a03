"""Ask which day a file is for: on its own, or inside the review of an old source."""

from datetime import date

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from iscedit.gui import theme
from iscedit.gui.dialogs.prompts import ChoiceQuestion
from iscedit.isc.syntax.marks import read_day


class DateDialog(QDialog):
    def __init__(self, parent: QWidget, day: date | None) -> None:
        super().__init__(parent)
        self.setWindowTitle("Date of the File")
        self.day = day
        self._field = QLineEdit(str(day or ""), placeholderText="today")
        self._field.setAccessibleName("Day")
        self._field.selectAll()
        self._field.textChanged.connect(self._read)
        self._reading = theme.plain_label()
        self._buttons = theme.dialog_buttons(self, has_ok=True)
        if day:
            today = self._buttons.addButton("For &Today", QDialogButtonBox.ButtonRole.AcceptRole)
            today.clicked.connect(self._field.clear)
        layout = QVBoxLayout(self)
        why = (
            "For an old arc, give its day, such as 2023-03-12 or 2023-071.\n"
            "Checks, PRNs and updates then speak of that day."
        )
        for widget in (theme.plain_label(why), self._field, self._reading, self._buttons):
            layout.addWidget(widget)
        self._read()

    def _read(self) -> None:
        text = self._field.text().strip().lower()
        self.day, is_today = read_day(text), text in ("", "today")
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(is_today or bool(self.day))
        if self.day:
            self._reading.setText(
                f"{self.day:%A} {self.day}, day {self.day:%j}. A comment in the file will say so."
            )
        else:
            self._reading.setText(
                "The file is for today, whenever it is used." if is_today else "Write year-month-day."
            )


class DateQuestion(ChoiceQuestion):
    """The answer is the source's day, or None to leave the file's date as it is."""

    def __init__(self, source_day: date, file_day: date | None) -> None:
        super().__init__(
            f"This source is of {source_day}, long before the newest known values. Is the file for that day?",
            {source_day: f"&Yes, it is for {source_day}", None: f"N&o, it is for {file_day or 'today'}"},
        )
