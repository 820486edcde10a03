"""Gives the window a last word when the system ends the program: at log-off, or by a signal."""

import os
import signal
import sys
from collections.abc import Callable

from PySide6.QtCore import QSocketNotifier
from PySide6.QtWidgets import QApplication


def before_termination(application: QApplication, last_word: Callable[[], None]) -> None:
    application.commitDataRequest.connect(lambda _manager: last_word())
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
                last_word()
            finally:
                signal.signal(number, signal.SIG_DFL)
                signal.raise_signal(number)

        QSocketNotifier(reader, QSocketNotifier.Type.Read, application).activated.connect(end)
