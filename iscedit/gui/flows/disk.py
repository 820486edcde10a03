"""Notice when another program changes, replaces or deletes the open file."""

import os
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QTimer
from PySide6.QtWidgets import QApplication

from iscedit.gui.flows.base import Context, Flow
from iscedit.gui.messages import Buttons
from iscedit.isc.document import Document
from iscedit.isc.loading import MAX_SIZE, bytes_on_disk, read_document
from iscedit.system.errors import IscError

_TOPIC = "disk"
_CHECK_DELAY_MS = 300  # lets a writer finish, and sees delete-then-write as one change


class DiskWatch(Flow):
    """Reload a file that has changed on disk, or let the user decide if there are unsaved edits."""

    def __init__(self, context: Context, compare_with_disk: Callable[[], None]) -> None:
        super().__init__(context)
        self._compare_with_disk = compare_with_disk
        # The session's path and its bytes on disk, as they were at its last change.
        self._last_path: Path | None = None
        self._last_on_disk: bytes | None = None
        # What the user has been warned of already: the file's new bytes, or the text of an error.
        self._announced: bytes | str | None = None

        self._timer = QTimer(self, singleShot=True, interval=_CHECK_DELAY_MS)
        self._timer.timeout.connect(self._check)
        self._watcher = QFileSystemWatcher(self)
        self._watcher.fileChanged.connect(self.check_soon)
        self._watcher.directoryChanged.connect(self.check_soon)
        self.session.changed.connect(self._follow_session)

    def check_soon(self) -> None:
        if not self._timer.isActive():  # a busy folder must not put the check off for ever
            self._timer.start()

    def stop(self) -> None:
        self._timer.stop()
        self._watch(None)

    def _follow_session(self) -> None:
        """Start afresh once a file has been opened, saved or reloaded."""
        session = self.session
        if session.path == self._last_path and session.on_disk == self._last_on_disk:
            return

        self._last_path = session.path
        self._last_on_disk = session.on_disk
        self._announced = None
        self.messages.clear(_TOPIC)
        self.check_soon()

    def _watch(self, path: Path | None) -> None:
        """Watch the file and its folder anew, since a watch ends when its file is replaced."""
        watched = self._watcher.files() + self._watcher.directories()
        if watched:
            self._watcher.removePaths(watched)
        if not path:
            return

        real_folder = Path(os.path.realpath(path)).parent  # another one, if the path is a link
        targets = {path, _nearest_existing(path.parent), _nearest_existing(real_folder)}
        existing = [str(target) for target in targets if os.path.exists(target)]
        if existing:
            self._watcher.addPaths(existing)

    def _check(self) -> None:
        session = self.session
        if QApplication.activeModalWidget():  # a review must not lose the document under it
            self._timer.start()
            return

        self._watch(session.path)
        if not session.path:
            return

        session.check_read_only()
        try:
            data = bytes_on_disk(session.path)
        except IscError as error:
            self._announce_once(str(error), f"{session.name}: {error}")
            return

        if data == session.on_disk:
            self._withdraw_announcement()
        elif data is None:
            session.note_disk(None, session.saved)
            text = f"{session.name} was deleted or moved on disk. Save to write it again."
            self.messages.post(_TOPIC, "warning", text)
        elif session.on_disk is None and data == session.saved.to_bytes():  # it is back as it was
            session.note_disk(data, session.saved)
        elif session.document == session.saved and not session.is_editing():
            self._reload()
        else:
            self._announce_conflict(data)

    def _announce_conflict(self, data: bytes) -> None:
        text = f"Another program has changed {self.session.name}, and you have unsaved edits."
        buttons = {
            "Com&pare…": self._compare_with_disk,
            "&Load Theirs": self._reload,
            "&Keep Mine": lambda: self._keep_edits(data),
        }
        self._announce_once(data, text, buttons)

    def _announce_once(self, finding: bytes | str, text: str, buttons: Buttons | None = None) -> None:
        """Warn of a finding, unless it is the same as the last, whose warning may have been dismissed."""
        if finding != self._announced:
            self._announced = finding
            self.messages.post(_TOPIC, "warning", text, buttons)

    def _withdraw_announcement(self) -> None:
        if self._announced is not None:
            self._announced = None
            self.messages.clear(_TOPIC)

    def _reload(self) -> None:
        """Take over what is on disk, as an edit that can be undone.

        Reloads in a row are one undo step, since all but the last may have met a half-written file.
        """
        session = self.session
        if not session.path or not session.finish_editing():
            return
        try:
            document = read_document(session.path)
        except IscError as error:
            self._announce_once(str(error), f"Another program has replaced {session.name}. {error}")
            return

        session.note_disk(document.to_bytes(), document)
        session.edit("Reload", document, merge=True)
        session.tell(
            f"Reloaded {session.name}, which another program changed. Undo brings back what was here."
        )

    def _keep_edits(self, data: bytes) -> None:
        """Leave the document as it is, and take the other program's version as the saved one."""
        saved = Document.from_bytes(data) if len(data) <= MAX_SIZE else self.session.saved
        self.session.note_disk(data, saved)


def _nearest_existing(folder: Path) -> Path:
    """Return the folder or, if it is gone, the one above in which it would be made again."""
    for candidate in (folder, *folder.parents):
        if os.path.exists(candidate):
            return candidate
    return folder
