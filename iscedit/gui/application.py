"""Sets the application up and runs its one window."""

import gc
import sys
from collections.abc import Sequence
from pathlib import Path
from types import TracebackType

from PySide6.QtWidgets import QApplication

from iscedit.gui import theme
from iscedit.gui.window.main_window import MainWindow


def run(application: QApplication, paths: Sequence[Path]) -> int:
    sys.excepthook = _report
    application.setApplicationName("iscedit")
    application.setDesktopFileName("iscedit")
    window = MainWindow(paths[0] if len(paths) == 1 else None)

    def finish_starting() -> None:
        from iscedit.gui.flows.termination import before_termination

        application.setWindowIcon(theme.icon("iscedit"))
        before_termination(application, window.equipment().recovery.write_now)
        gc.freeze()  # later collections need not visit all that starting made
        gc.enable()
        if len(paths) > 1:
            window.equipment().take_dropped(paths)

    window.equipped.connect(finish_starting)
    window.show()
    return application.exec()


def _report(_kind: type[BaseException], error: BaseException, _traceback: TracebackType | None) -> None:
    from iscedit.gui.dialogs.crash import report

    report(error)
