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
    """Show the window until it is closed, and return the exit status.

    One path is opened. Several are treated as if they had been dropped on the window.
    """
    sys.excepthook = lambda _kind, error, _traceback: crash.report(error)
    application.setApplicationName("iscedit")
    application.setDesktopFileName("iscedit")
    application.setWindowIcon(theme.icon("iscedit"))

    window = MainWindow(paths[0] if len(paths) == 1 else None)
    _run_before_termination(application, window.recovery.write_now)
    window.show()
    if len(paths) > 1:
        QTimer.singleShot(0, window, lambda: window.use_dropped(paths))

    status = application.exec()
    if threading.active_count() > 1:
        # A cancelled reader still waits for a stalled drive, and Python would wait for it. All is saved.
        os._exit(status)
    return status


def _run_before_termination(application: QApplication, action: Callable[[], None]) -> None:
    """Run the action when the system is about to end the program: at log-off, or by a signal."""
    application.commitDataRequest.connect(lambda _manager: action())

    if sys.platform != "win32":
        # Python's handlers run neither while Qt waits nor at a safe moment. So the handlers do nothing,
        # and the signal's number comes through a pipe that Qt watches.
        read_end, write_end = os.pipe()
        os.set_blocking(write_end, False)
        signal.set_wakeup_fd(write_end)
        for signal_number in (signal.SIGTERM, signal.SIGHUP, signal.SIGINT):
            is_ignored = signal.getsignal(signal_number) == signal.SIG_IGN  # as nohup leaves it
            if not is_ignored:
                signal.signal(signal_number, lambda _number, _frame: None)

        def act_and_terminate() -> None:
            (received_signal,) = os.read(read_end, 1)
            try:
                action()
            finally:
                signal.signal(received_signal, signal.SIG_DFL)
                signal.raise_signal(received_signal)

        notifier = QSocketNotifier(read_end, QSocketNotifier.Type.Read, application)
        notifier.activated.connect(act_and_terminate)
