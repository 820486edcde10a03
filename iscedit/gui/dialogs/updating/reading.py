"""Read navigation files on another thread, behind a progress dialog."""

from collections.abc import Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from pathlib import Path
from threading import Event

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from iscedit.gnss.rinex.files import read_broadcast
from iscedit.gnss.rinex.summary import Broadcast
from iscedit.gui.dialogs.prompts import run_dialog
from iscedit.gui.session import Session
from iscedit.system.text import counted

_TOO_SHORT_FOR_A_DIALOG = 0.1  # seconds


def read_with_progress(parent: QWidget, paths: Sequence[Path], session: Session) -> Broadcast | None:
    """Read the files, or return None if the user cancels."""
    cancelled = Event()
    done = 0.0

    def report(fraction: float) -> None:
        nonlocal done
        done = fraction
        if cancelled.is_set():
            raise CancelledError

    pool = ThreadPoolExecutor(1)
    reading = pool.submit(read_broadcast, paths, session.system, session.table, session.document.day, report)
    pool.shutdown(wait=False)  # Cancel must not wait for a stalled network drive
    if not wait([reading], _TOO_SHORT_FOR_A_DIALOG).done:
        dialog = QProgressDialog(
            f"Reading {counted(len(paths), 'navigation file')}…", "Cancel", 0, 100, parent
        )
        dialog.setWindowTitle("Update from Broadcast")
        dialog.setMinimumWidth(360)
        timer = QTimer(dialog, interval=40)
        timer.timeout.connect(lambda: dialog.accept() if reading.done() else dialog.setValue(int(done * 99)))
        timer.start()
        is_finished = run_dialog(dialog)
        timer.stop()
        if not is_finished or dialog.wasCanceled():
            cancelled.set()
            return None
    return reading.result()
