"""Ask for a satellite's note."""

from PySide6.QtGui import QKeySequence, QShortcut, QTextCursor
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QVBoxLayout, QWidget

from iscedit.gui import theme
from iscedit.gui.dialogs.prompts import run_dialog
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
