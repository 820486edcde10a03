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
from iscedit.isc.values.amounts import plain_text
from iscedit.system.text import for_editing, lines_from_editing


def ask_for_note(parent: QWidget, svn: int | None, note: str) -> str | None:
    """Return the new note, which is empty to remove it, or None if the user cancels."""
    dialog = QDialog(parent)
    dialog.setWindowTitle(f"Note on SVN {svn}" if svn else "Note")

    lines = [for_editing(line) for line in note.split("\n")]
    field = QPlainTextEdit("\n".join(lines), tabChangesFocus=True)
    field.setAccessibleName("Note")
    field.moveCursor(QTextCursor.MoveOperation.End)

    buttons = theme.dialog_buttons(dialog, has_ok=True)
    if note:
        remove_button = buttons.addButton("&Remove Note", QDialogButtonBox.ButtonRole.AcceptRole)
        remove_button.clicked.connect(field.clear)
    QShortcut(QKeySequence("Ctrl+Return"), dialog).activated.connect(dialog.accept)

    explanation = "The note is saved as a comment above the satellite's line. To finish, press Ctrl+Enter."
    layout = QVBoxLayout(dialog)
    layout.addWidget(theme.plain_label(explanation, wrap=True))
    layout.addWidget(field)
    layout.addWidget(buttons)
    theme.size_in_lines(dialog, width=30, height=12)

    if not run_dialog(dialog):
        return None
    return "\n".join(lines_from_editing(field.document().toRawText()))


def ask_for_svn(parent: QWidget, session: Session) -> int | None:
    """Return an SVN that is not in the file yet, or None if the user cancels."""
    dialog = _SvnDialog(parent, session)
    return dialog.svn() if run_dialog(dialog) else None


class _SvnDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self._session = session
        self.setWindowTitle("Add Satellite")

        self._field = QLineEdit(str(self._suggested_svn()))
        self._field.setAccessibleName("SVN")
        self._field.selectAll()
        self._field.textChanged.connect(self._follow_field)

        self._description = theme.plain_label()  # of the satellite whose SVN is typed
        self._description.setMinimumWidth(self.fontMetrics().horizontalAdvance("n" * 48))
        self._description.setMinimumHeight(self.fontMetrics().lineSpacing() * 2)
        self._buttons = theme.dialog_buttons(self, has_ok=True)

        layout = QFormLayout(self)
        layout.addRow("&SVN (not the PRN)", self._field)
        layout.addRow(self._description)
        layout.addRow(self._buttons)
        self._follow_field()

    def svn(self) -> int | None:
        return svn_or_none(plain_text(self._field.text()))

    def _suggested_svn(self) -> int:
        """Return the first satellite in service that the file lacks, or else the SVN after its highest."""
        svns_in_file = self._session.document.rows_of_svn.keys()
        for svn in self._session.constellation.in_service():
            if svn not in svns_in_file:
                return svn
        return max(svns_in_file, default=0) + 1

    def _follow_field(self) -> None:
        svn = self.svn()
        can_be_added = False
        if svn is None:
            text = "An SVN is a positive whole number."
        elif svn in self._session.document.rows_of_svn:
            text = f"SVN {svn} is in the file already."
        else:
            text = self._describe_satellite(svn)
            can_be_added = True

        self._description.setText(text)
        self._field.setAccessibleDescription(text)
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(can_be_added)

    def _describe_satellite(self, svn: int) -> str:
        session = self._session
        satellite = session.constellation.satellite(svn)
        if satellite is None:
            return f"This SVN is not in the {session.system} satellite table. You can still add it."

        text = f"Block {satellite.block.name}. {satellite.prn_text(session.document.day)}."
        known_values = session.constellation.nearest(svn)
        if known_values:
            newest = max(known_values.values())  # dated values are ordered by their day first
            text += f"\nIts values of {newest.when} will be filled in."
        return text
