"""Ask questions that need an answer before anything can go on."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import (
    QDialog,
    QFileDialog,
    QGroupBox,
    QHBoxLayout,
    QInputDialog,
    QMessageBox,
    QRadioButton,
    QWidget,
)

from iscedit.gui import theme
from iscedit.system.text import printable

ALL_FILES = "All files (*)"
_TABLE_SUFFIX = r"\.(xls[xmb]?|ods|csv|tsv|txt)"


class ChoiceQuestion(QGroupBox):
    """A question inside another dialog, with a radio button for each answer and its title."""

    answered = Signal(object)

    def __init__(self, question: str, titles: Mapping[Any, str]) -> None:
        super().__init__(question)
        layout = QHBoxLayout(self)
        for answer, title in titles.items():
            choice = QRadioButton(title)
            choice.setStyleSheet(theme.indicator_style())
            choice.clicked.connect(lambda _checked=False, answer=answer: self.answered.emit(answer))
            layout.addWidget(choice)
        layout.addStretch()
        self.setFocusProxy(self.findChildren(QRadioButton)[0])


def run_dialog(dialog: QDialog) -> bool:
    """Show a dialog until it is answered. It is deleted once the caller has returned."""
    is_accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return is_accepted


def ask(
    parent: QWidget, question: str, *answers: str, is_risky: bool = False, dismissal: str = "Cancel"
) -> str | None:
    """Return the answer chosen, or None for Cancel. Enter gives the first, unless that `is_risky`."""
    box = _box(parent, question)
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    cancel = box.addButton(dismissal, QMessageBox.ButtonRole.RejectRole)
    box.setDefaultButton(cancel if is_risky else buttons[0])
    run_dialog(box)
    clicked = box.clickedButton()
    return next((answer for answer, button in zip(answers, buttons, strict=True) if button is clicked), None)


def ask_for_line(parent: QWidget, title: str, question: str) -> str | None:
    dialog = QInputDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setLabelText(question)
    return dialog.textValue() if run_dialog(dialog) else None


def choose_one(parent: QWidget, title: str, question: str, choices: list[str]) -> str | None:
    choice, is_chosen = QInputDialog.getItem(parent, title, question, choices, editable=False)
    return choice if is_chosen else None


def show_text(parent: QWidget, text: str, kind: str = "warning") -> None:
    """Show in a box what the message bar cannot: a long text, or a failure inside a dialog."""
    box = _box(parent, text)
    if kind == "info":
        box.setIcon(QMessageBox.Icon.Information)
    run_dialog(box)


def _box(parent: QWidget, text: str) -> QMessageBox:
    box = QMessageBox(parent)
    box.setWindowTitle("ISC Editor")
    box.setIcon(QMessageBox.Icon.Warning)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def dropped_paths(event: QDropEvent) -> list[Path]:
    event.setDropAction(Qt.DropAction.CopyAction)  # after a move the source would delete its file
    event.accept()
    return [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]


def choose_file(parent: QWidget, title: str, folder: str, kinds: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, folder, f"{kinds};;{ALL_FILES}")
    return Path(name) if name else None


def choose_files(parent: QWidget, title: str, folder: str, kinds: str) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, folder, f"{kinds};;{ALL_FILES}")
    return [Path(name) for name in names]


def choose_file_to_write(parent: QWidget, title: str, suggestion: Path, kinds: str) -> Path | None:
    """Ask for a file name. The suffix is added here, since GTK's dialog would then replace unasked."""
    # Offered without its suffix, the name takes that of the kind which the user picks.
    offered = suggestion.with_suffix("") if ";;" in kinds and "." not in suggestion.stem else suggestion
    name, kind = QFileDialog.getSaveFileName(parent, title, str(offered), f"{kinds};;{ALL_FILES}")
    if not name:
        return None
    suffix = picked[1] if ";;" in kinds and (picked := re.search(r"\*(\.\w+)", kind)) else suggestion.suffix
    is_exact = os.path.lexists(name) and ";;" not in kinds  # the dialog has asked about this one
    # The ".4" of "GPS_ISC_v6.4" is no suffix. Where the suffix sets the format, only a table's counts.
    has_suffix = re.fullmatch(_TABLE_SUFFIX if ";;" in kinds else r"\.[a-z]\w*", Path(name).suffix.lower())
    if has_suffix or not suffix or is_exact:
        return Path(name)
    path = Path(name + suffix)
    question = f"{printable(path.name)} exists already."
    if os.path.lexists(path) and not ask(parent, question, "&Replace", is_risky=True):
        return choose_file_to_write(parent, title, path, kinds)
    return path
