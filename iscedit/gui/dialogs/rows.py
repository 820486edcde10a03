"""Ask for the SVN of a satellite to add, or for a satellite's note."""

from PySide6.QtGui import QKeySequence, QShortcut, QTextCursor
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from iscedit.gui import theme
from iscedit.gui.dialogs.prompts import run_dialog
from iscedit.gui.session import Session
from iscedit.isc.syntax.numbers import svn_or_none
from iscedit.system.text import for_editing, lines_from_editing


def ask_for_note(parent: QWidget, svn: int | None, note: str) -> str | None:
    """Return the new note, which is empty to remove it, or None if the user cancels."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(f"Note on SVN {svn}" if svn else "Note")
    field = QPlainTextEdit("\n".join(map(for_editing, note.split("\n"))), tabChangesFocus=True)
    field.setAccessibleName("Note")
    field.moveCursor(QTextCursor.MoveOperation.End)
    buttons = theme.dialog_buttons(dialog, has_ok=True)
    if note:
        remove = buttons.addButton("&Remove Note", QDialogButtonBox.ButtonRole.AcceptRole)
        remove.clicked.connect(field.clear)
    QShortcut(QKeySequence("Ctrl+Return"), dialog).activated.connect(dialog.accept)
    layout = QVBoxLayout(dialog)
    layout.addWidget(
        theme.plain_label("It is saved as a comment above the record. Ctrl+Enter accepts it.", wrap=True)
    )
    layout.addWidget(field)
    layout.addWidget(buttons)
    theme.size_in_lines(dialog, 30, 12)
    return "\n".join(lines_from_editing(field.document().toRawText())) if run_dialog(dialog) else None


def ask_for_svn(parent: QWidget, session: Session, title: str, fills_in: bool) -> int | None:
    dialog = _SvnDialog(parent, session, title, fills_in)
    return dialog.svn() if run_dialog(dialog) else None


class _SvnDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session, title: str, fills_in: bool) -> None:
        super().__init__(parent)
        self._session, self._fills_in = session, fills_in
        self.setWindowTitle(title)
        present = session.document.rows_of_svn
        missing = (svn for svn in session.constellation.in_service() if svn not in present)
        self._field = QLineEdit(str(next(missing, max(present, default=0) + 1)))
        self._field.setAccessibleName("SVN")
        self._field.selectAll()
        self._field.textChanged.connect(self._describe)
        self._description = theme.plain_label()
        self._description.setMinimumWidth(self.fontMetrics().horizontalAdvance("n" * 48))
        self._description.setMinimumHeight(self.fontMetrics().lineSpacing() * 2)
        self._buttons = theme.dialog_buttons(self, has_ok=True)
        layout = QFormLayout(self)
        layout.addRow("&SVN (not the PRN)", self._field)
        layout.addRow(self._description)
        layout.addRow(self._buttons)
        self._describe()

    def svn(self) -> int | None:
        return svn_or_none(self._field.text().strip())

    def _describe(self) -> None:
        session, svn = self._session, self.svn()
        is_new = svn is not None and svn not in session.document.rows_of_svn
        if not is_new:
            text = f"SVN {svn} is in the file already." if svn else "An SVN is a positive whole number."
        elif satellite := session.constellation.satellite(svn):
            text = f"Block {satellite.block.name}. {satellite.prn_text(session.document.day)}."
            if self._fills_in and (known := session.constellation.nearest(svn)):
                text += f"\nIts values of {max(known.values()).when} will be filled in."
        else:
            text = f"Not in the {session.system} satellite table, but it can be added."
        self._description.setText(text)
        self._field.setAccessibleDescription(text)
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(is_new)
