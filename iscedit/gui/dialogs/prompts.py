"""Ask questions that need an answer before anything can go on."""

import os
import re
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import (
    QDialog,
    QFileDialog,
    QInputDialog,
    QMessageBox,
    QWidget,
)

from iscedit.system.text import printable

ALL_FILES = "All files (*)"
_FILTER_SEPARATOR = ";;"  # Qt's, as in "CSV (*.csv);;All files (*)"

_SUFFIX_IN_FILTER = re.compile(r"\*(?P<suffix>\.\w+)")  # the ".csv" of "CSV (*.csv)"
_TABLE_SUFFIX = re.compile(r"\.(xls[xmb]?|ods|csv|tsv|txt)")  # such as ".xlsx" or ".csv"
_ANY_SUFFIX = re.compile(r"\.[a-z]\w*")  # such as ".isc", but not the ".4" of "GPS_ISC_v6.4"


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
    for answer, button in zip(answers, buttons, strict=True):
        if button is box.clickedButton():
            return answer
    return None


def ask_for_line(parent: QWidget, title: str, question: str) -> str | None:
    dialog = QInputDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setLabelText(question)
    return dialog.textValue() if run_dialog(dialog) else None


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
    """Accept the drop, and return the local files in it."""
    event.setDropAction(Qt.DropAction.CopyAction)  # after a move the source would delete its file
    event.accept()
    return [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]


def choose_file(parent: QWidget, title: str, folder: str, filters: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(parent, title, folder, _with_all_files(filters))
    return Path(name) if name else None


def choose_files(parent: QWidget, title: str, folder: str, filters: str) -> list[Path]:
    names, _ = QFileDialog.getOpenFileNames(parent, title, folder, _with_all_files(filters))
    return [Path(name) for name in names]


def choose_file_to_write(parent: QWidget, title: str, suggestion: Path, filters: str) -> Path | None:
    """Ask for a file name, and add a suffix if the user gives none.

    With several filters, as for Export, the suffix sets the format, and is that of the filter which the
    user picks. With one, it is the suggestion's. It is added here and not by the dialog, since GTK's
    would then replace a file unasked.
    """
    suffix_sets_format = _FILTER_SEPARATOR in filters

    # Offered without its suffix, the name takes that of the filter which the user picks.
    offered = suggestion
    if suffix_sets_format and "." not in suggestion.stem:
        offered = suggestion.with_suffix("")
    name, picked_filter = QFileDialog.getSaveFileName(parent, title, str(offered), _with_all_files(filters))
    if not name:
        return None

    suffix = suggestion.suffix
    suffix_in_filter = _SUFFIX_IN_FILTER.search(picked_filter)
    if suffix_sets_format and suffix_in_filter:
        suffix = suffix_in_filter["suffix"]
    if not suffix or _is_complete_name(name, suffix_sets_format):
        return Path(name)

    # The dialog has not seen the name with its suffix, and so has not asked about replacing that file.
    path = Path(name + suffix)
    if os.path.lexists(path):
        may_replace = ask(
            parent, f"{printable(path.name)} exists already. Replace it?", "&Replace", is_risky=True
        )
        if not may_replace:
            return choose_file_to_write(parent, title, path, filters)
    return path


def _is_complete_name(name: str, suffix_sets_format: bool) -> bool:
    """Tell whether the name is to be taken as it was typed.

    Where the suffix sets the format, only a table's counts: "values.old" becomes "values.old.xlsx".
    Elsewhere any suffix does, and so does the name of an existing file, which the dialog has asked about.
    """
    typed_suffix = Path(name).suffix.lower()
    if suffix_sets_format:
        return bool(_TABLE_SUFFIX.fullmatch(typed_suffix))
    return bool(_ANY_SUFFIX.fullmatch(typed_suffix)) or os.path.lexists(name)


def _with_all_files(filters: str) -> str:
    return filters + _FILTER_SEPARATOR + ALL_FILES
