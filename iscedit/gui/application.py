"""Set the application up and run its one window."""

import os
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QSocketNotifier, QTimer
from PySide6.QtWidgets import QApplication

from iscedit.gui import theme
from iscedit.gui.dialogs import crash
from iscedit.gui.window.main_window import MainWindow


def run(application: QApplication, paths: Sequence[Path]) -> int:
    sys.excepthook = lambda _kind, error, _traceback: crash.report(error)
    application.setApplicationName("iscedit")
    application.setDesktopFileName("iscedit")
    application.setWindowIcon(theme.icon("iscedit"))
    window = MainWindow(paths[0] if len(paths) == 1 else None)
    _before_termination(application, window.recovery.write_now)
    window.show()
    if len(paths) > 1:
        QTimer.singleShot(0, window, lambda: window.use_dropped(paths))
    status = application.exec()
    if threading.active_count() > 1:
        # A cancelled reader still waits for a stalled drive, and Python would wait for it. All is saved.
        os._exit(status)
    return status


def _before_termination(application: QApplication, action: Callable[[], None]) -> None:
    """Run the action when the system is about to end the program: at log-off, or by a signal."""
    application.commitDataRequest.connect(lambda _manager: action())
    if sys.platform != "win32":
        # Python's handlers run neither while Qt waits nor at a safe moment, so the signal comes by pipe.
        reader, writer = os.pipe()
        os.set_blocking(writer, False)
        signal.set_wakeup_fd(writer)
        for number in (signal.SIGTERM, signal.SIGHUP, signal.SIGINT):
            if signal.getsignal(number) != signal.SIG_IGN:  # as nohup leaves it
                signal.signal(number, lambda _number, _frame: None)

        def end() -> None:
            (number,) = os.read(reader, 1)
            try:
                action()
            finally:
                signal.signal(number, signal.SIG_DFL)
                signal.raise_signal(number)

        QSocketNotifier(reader, QSocketNotifier.Type.Read, application).activated.connect(end)
