"""An unexpected exception is logged and shown, and the program goes on."""

import platform
import sys
import traceback
from datetime import datetime

from PySide6.QtCore import qVersion
from PySide6.QtWidgets import QApplication, QDialog, QDialogButtonBox, QPlainTextEdit, QVBoxLayout

from iscedit.gui import theme
from iscedit.gui.dialogs.prompts import run_dialog
from iscedit.system import folders
from iscedit.system.errors import cause_of
from iscedit.system.text import printable
from iscedit.system.version import VERSION

_MAX_LOG_SIZE = 2**20  # bytes; a larger log is put aside, and a new one is started


def report(error: BaseException) -> None:
    details = _details_of(error)
    print(details, file=sys.stderr)
    where_logged = _log(details)

    # A fault in painting would otherwise open dialogs without end.
    is_showing_a_crash = any(
        isinstance(widget, CrashDialog) and widget.isVisible() for widget in QApplication.topLevelWidgets()
    )
    if not is_showing_a_crash:
        run_dialog(CrashDialog(details, where_logged))


def _details_of(error: BaseException) -> str:
    """Return the time and the versions in one line, and then the traceback."""
    heading = (
        f"{datetime.now():%Y-%m-%d %H:%M:%S} iscedit {VERSION}, "
        f"Python {platform.python_version()}, Qt {qVersion()}, {sys.platform}"
    )
    traceback_text = "".join(traceback.format_exception(error))
    lines = [printable(line) for line in traceback_text.splitlines()]
    return "\n".join([heading, *lines])


def _log(details: str) -> str:
    """Add the details to the log, and return a sentence that says where they are, or why they are not."""
    path = folders.user_data() / "iscedit.log"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _MAX_LOG_SIZE:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8") as log:
            log.write(details + "\n\n")
    except OSError as error:
        return f"They could not be logged: {cause_of(error)}."
    return f"They are also in {printable(str(path))}."


class CrashDialog(QDialog):
    def __init__(self, details: str, where_logged: str) -> None:
        super().__init__(QApplication.activeWindow())
        self.setWindowTitle("Unexpected Error")

        self.details = QPlainTextEdit(details, readOnly=True, tabChangesFocus=True)
        self.details.setAccessibleName("Details")
        self.details.setFont(theme.fixed_font())

        buttons = theme.dialog_buttons(self)
        copy = buttons.addButton("&Copy Details", QDialogButtonBox.ButtonRole.ActionRole)
        copy.clicked.connect(lambda: QApplication.clipboard().setText(details))

        layout = QVBoxLayout(self)
        layout.addWidget(theme.heading("ISC Editor ran into an internal error"))
        advice = (
            "Save your work under a new name and restart. If you report this, please include these details."
        )
        layout.addWidget(theme.plain_label(f"{advice} {where_logged}", wrap=True))
        layout.addWidget(self.details)
        layout.addWidget(buttons)
        theme.size_in_lines(self, width=50, height=26)
