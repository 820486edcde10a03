"""Sets the application up and runs its one window."""

import gc
import sys
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from iscedit.gui import theme
from iscedit.gui.flows.termination import before_termination
from iscedit.gui.window.main_window import MainWindow


def run(application: QApplication, paths: Sequence[Path]) -> int:
    sys.excepthook = _report
    application.setApplicationName("iscedit")
    application.setDesktopFileName("iscedit")
    application.setWindowIcon(theme.icon("iscedit"))
    window = MainWindow(paths[0] if len(paths) == 1 else None)
    if len(paths) > 1:
        QTimer.singleShot(0, lambda: window.take_dropped(paths))
    window.show()
    before_termination(application, window.recovery.write_now)
    gc.freeze()  # later collections need not visit all that starting made
    gc.enable()
    return application.exec()


def _report(_kind: type[BaseException], error: BaseException, _traceback: TracebackType | None) -> None:
    from iscedit.gui.dialogs.crash import report

    report(error)
