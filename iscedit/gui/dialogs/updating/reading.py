"""Read navigation files on another thread, behind a progress dialog."""

from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from pathlib import Path
from threading import Event

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from iscedit.gnss.rinex.files import read_broadcast
from iscedit.gnss.rinex.summary import Broadcast
from iscedit.gui.dialogs.prompts import run_dialog
from iscedit.gui.session import Session
from iscedit.system.text import counted

_SECONDS_BEFORE_DIALOG = 0.1  # a shorter reading needs none
_POLL_MS = 40
_FULL_BAR = 100


def read_with_progress(parent: QWidget, paths: Sequence[Path], session: Session) -> Broadcast | None:
    """Read the files, or return None if the user cancels."""
    cancelled = Event()
    fraction_read = 0.0

    def note_progress(fraction: float) -> None:
        """Run on the reader's thread, where raising is the way to stop it."""
        nonlocal fraction_read
        fraction_read = fraction
        if cancelled.is_set():
            raise CancelledError

    pool = ThreadPoolExecutor(max_workers=1)
    reading = pool.submit(
        read_broadcast, paths, session.system, session.table, day=session.document.day, progress=note_progress
    )
    pool.shutdown(wait=False)  # Cancel must not wait for a stalled network drive

    finished, _ = wait([reading], timeout=_SECONDS_BEFORE_DIALOG)
    if not finished:
        text = f"Reading {counted(len(paths), 'navigation file')}…"
        if not _wait_behind_dialog(parent, text, reading, progress=lambda: fraction_read):
            cancelled.set()
            return None
    return reading.result()


def _wait_behind_dialog(
    parent: QWidget, text: str, reading: Future[Broadcast], progress: Callable[[], float]
) -> bool:
    """Show the progress, from 0 to 1, until the reading is done. Return False if the user cancels."""
    dialog = QProgressDialog(text, "Cancel", 0, _FULL_BAR, parent)
    dialog.setWindowTitle("Update from Broadcast")
    dialog.setMinimumWidth(360)

    def poll() -> None:
        if reading.done():
            dialog.accept()
        else:
            dialog.setValue(int(progress() * (_FULL_BAR - 1)))  # Qt would close the dialog at a full bar

    timer = QTimer(dialog, interval=_POLL_MS)
    timer.timeout.connect(poll)
    timer.start()
    is_accepted = run_dialog(dialog)
    timer.stop()
    return is_accepted and not dialog.wasCanceled()
