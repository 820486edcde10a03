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
_SETTLE_MS = 300  # lets a writer finish, and sees delete-then-write as one change


class DiskWatch(Flow):
    def __init__(self, context: Context, compare: Callable[[], None]) -> None:
        super().__init__(context)
        self._compare = compare
        self._known: tuple[Path | None, bytes | None] = None, None
        self._announced: bytes | str | None = None
        self._timer = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._timer.timeout.connect(self._check)
        self._watcher = QFileSystemWatcher(self)
        self._watcher.fileChanged.connect(self.check_soon)
        self._watcher.directoryChanged.connect(self.check_soon)
        self.session.changed.connect(self._follow)

    def check_soon(self) -> None:
        if not self._timer.isActive():  # a busy folder must not put the check off for ever
            self._timer.start()

    def stop(self) -> None:
        self._timer.stop()
        self._watch(None)

    def _follow(self) -> None:
        known = self.session.path, self.session.on_disk
        if known != self._known:
            self._known, self._announced = known, None
            self.messages.clear(_TOPIC)
            self.check_soon()

    def _watch(self, path: Path | None) -> None:
        """Watch the file and its folder anew, since a watch ends when its file is replaced."""
        if watched := self._watcher.files() + self._watcher.directories():
            self._watcher.removePaths(watched)
        if path:
            places = {path, path.parent, Path(os.path.realpath(path)).parent}
            if existing := [str(place) for place in places if os.path.exists(place)]:
                self._watcher.addPaths(existing)

    def _check(self) -> None:
        session = self.session
        if QApplication.activeModalWidget():  # a review must not lose the document under it
            self._timer.start()
            return
        self._watch(session.path)
        if not session.path:
            return
        try:
            data = bytes_on_disk(session.path)
        except IscError as error:
            self._announce(str(error), f"{session.name}: {error}")
            return
        if data == session.on_disk:
            if self._announced is not None:
                self._announced = None
                self.messages.clear(_TOPIC)
        elif data is None:
            session.note_disk(None, session.saved)
            self.messages.post(
                _TOPIC, "warning", f"{session.name} was deleted or moved. Save writes it again."
            )
        elif session.document == session.saved and not session.is_editing():
            self._reload()
        else:
            choices = {
                "Com&pare…": self._compare,
                "&Reload": self._reload,
                "&Keep Mine": lambda: self._keep(data),
            }
            self._announce(
                data, f"Another program has changed {session.name}, and you have unsaved edits.", choices
            )

    def _announce(self, state: bytes | str, text: str, buttons: Buttons | None = None) -> None:
        if state != self._announced:
            self._announced = state
            self.messages.post(_TOPIC, "warning", text, buttons)

    def _reload(self) -> None:
        session = self.session
        if not session.path or not session.finish_editing():
            return
        try:
            document = read_document(session.path)
        except IscError as error:
            self._announce(str(error), f"Another program has replaced {session.name}. {error}")
            return
        session.note_disk(document.to_bytes(), document)
        session.edit("Reload", document)
        self.session.tell(
            f"Reloaded {session.name}, which another program changed. Undo brings back what was here."
        )

    def _keep(self, data: bytes) -> None:
        self.session.note_disk(
            data, Document.from_bytes(data) if len(data) <= MAX_SIZE else self.session.saved
        )
