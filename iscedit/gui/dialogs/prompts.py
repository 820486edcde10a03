"""Questions that need an answer before anything can go on."""

from __future__ import annotations

from pathlib import Path

from PySide6 import QtWidgets  # PySide sets a class up when it is first named: these can wait
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

ALL_FILES = "All files (*)"


def run(dialog: QtWidgets.QDialog) -> bool:
    """Show a dialog until it is answered. It is deleted once the caller has returned."""
    is_accepted = dialog.exec() == QtWidgets.QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return is_accepted


def ask(parent: QWidget, question: str, *answers: str, is_risky: bool = False) -> str | None:
    """The answer chosen, or None for Cancel. Enter gives the first, unless that `is_risky`."""
    box = _box(parent, question)
    buttons = [box.addButton(answer, QtWidgets.QMessageBox.ButtonRole.AcceptRole) for answer in answers]
    cancel = box.addButton(QtWidgets.QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(cancel if is_risky else buttons[0])
    run(box)
    clicked = box.clickedButton()
    return next((answer for answer, button in zip(answers, buttons, strict=True) if button is clicked), None)


def warn(parent: QWidget, text: str) -> None:
    """For a failure inside a dialog, which hides the message bar."""
    run(_box(parent, text))


def _box(parent: QWidget, text: str) -> QtWidgets.QMessageBox:
    box = QtWidgets.QMessageBox(parent)
    box.setWindowTitle("ISC Editor")
    box.setIcon(QtWidgets.QMessageBox.Icon.Warning)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def choose_file(parent: QWidget, title: str, folder: str, kinds: str) -> Path | None:
    name, _ = QtWidgets.QFileDialog.getOpenFileName(parent, title, folder, f"{kinds};;{ALL_FILES}")
    return Path(name) if name else None


def choose_files(parent: QWidget, title: str, folder: str, kinds: str) -> list[Path]:
    names, _ = QtWidgets.QFileDialog.getOpenFileNames(parent, title, folder, f"{kinds};;{ALL_FILES}")
    return [Path(name) for name in names]


def choose_file_to_write(parent: QWidget, title: str, suggestion: Path, kinds: str) -> Path | None:
    dialog = QtWidgets.QFileDialog(parent, title, str(suggestion), f"{kinds};;{ALL_FILES}")
    dialog.setAcceptMode(QtWidgets.QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suggestion.suffix)
    return Path(dialog.selectedFiles()[0]) if run(dialog) else None
