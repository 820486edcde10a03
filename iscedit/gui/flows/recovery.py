"""Keep a copy of unsaved edits, and offer the copies of windows that did not close properly.

A window holds a lock on its copy. A lock dies with its process, so a copy that can be locked is an orphan.
"""

import os
from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QTimer

from iscedit.gui.flows.base import Context, Flow
from iscedit.gui.flows.recovery_file import NewerFormat, Snapshot, read_snapshot, write_snapshot
from iscedit.isc.document import Document
from iscedit.system import folders
from iscedit.system.errors import IscError, cause_of
from iscedit.system.files import make_folder
from iscedit.system.text import printable

_DELAY_MS = 500
_MAX_OFFERS = 3  # more wait for the next start
_FAILURE = "recovery"


class Recovery(Flow):
    def __init__(self, context: Context, may_discard: Callable[[], bool]) -> None:
        super().__init__(context)
        self._may_discard = may_discard
        self._folder = folders.user_data() / "recovery"
        self._file = self._folder / f"{os.urandom(8).hex()}.json"
        self._locks: dict[Path, QLockFile] = {}
        self._has_complained = False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write)
        self.session.changed.connect(self._follow)
        if os.path.isdir(self._folder) and (orphans := list(filter(self._lock, self._folder.glob("*.json")))):
            self._offer(orphans)

    def stop(self) -> None:
        """Remove this window's copy on closing. Offers that were not answered stay for the next start."""
        self._timer.stop()
        self._remove(self._file)
        for file in list(self._locks):
            self._locks.pop(file).unlock()

    def write_now(self) -> None:
        """Write the copy at once, with any valid text that is still being typed."""
        self.session.finish_editing()
        if self.session.is_modified:
            self._write()

    def _follow(self) -> None:
        if not self.session.is_modified:
            self._timer.stop()
            self._remove(self._file)
        elif not self._timer.isActive():  # steady typing must not put the copy off
            self._timer.start()

    def _lock(self, file: Path) -> bool:
        if file not in self._locks:
            lock = QLockFile(str(file.with_suffix(".lock")))
            lock.setStaleLockTime(0)  # age alone never makes it stale
            # Qt cannot judge a lock that is empty or from another host, but never removes one that is held.
            if lock.tryLock(0) or (lock.removeStaleLockFile() and lock.tryLock(0)):
                self._locks[file] = lock
        return file in self._locks

    def _write(self) -> bool:
        session = self.session
        snapshot = Snapshot(
            session.path,
            session.system,
            datetime.now(),
            session.document.to_bytes(),
            session.saved.to_bytes(),
        )
        try:
            make_folder(self._folder)
            self._lock(self._file)
            write_snapshot(self._file, snapshot)
        except IscError as error:
            if not self._has_complained:
                text = (
                    f"Edits will not survive a crash, so save often. {printable(str(self._folder))}: {error}"
                )
                self.messages.post(_FAILURE, "warning", text)
            self._has_complained = True
        else:
            self._has_complained = False
            self.messages.clear(_FAILURE)
        return not self._has_complained

    def _remove(self, file: Path, keep_as: str = "") -> None:
        if lock := self._locks.pop(file, None):
            self.messages.clear(file.name)
            try:
                if keep_as:
                    file.replace(file.with_suffix(keep_as))
                file.unlink(missing_ok=True)
            except OSError as error:
                self.messages.post(
                    _FAILURE, "warning", f"{printable(str(file))} cannot be removed: {cause_of(error)}."
                )
            lock.unlock()

    def _offer(self, files: list[Path]) -> None:
        orphans = []
        for file in files:
            try:
                orphans.append((read_snapshot(file), file))
            except IscError as error:
                text = f"Unsaved edits cannot be recovered from {printable(str(file))}. {error}"
                self.messages.post(_FAILURE, "warning", text)
                if not isinstance(error, NewerFormat):
                    self._remove(file, keep_as=".damaged")
        orphans.sort(key=lambda orphan: orphan[0].time.isoformat(), reverse=True)
        for snapshot, file in orphans[:_MAX_OFFERS]:
            name = printable(snapshot.path.name) if snapshot.path else "an untitled file"
            self.messages.post(
                file.name,
                "warning",
                f"ISC Editor did not close properly. "
                f"Unsaved edits to {name} from {snapshot.time:%Y-%m-%d %H:%M} were kept.",
                {"Re&cover": partial(self._recover, file, snapshot), "&Discard": partial(self._remove, file)},
            )

    def _recover(self, file: Path, snapshot: Snapshot) -> None:
        if self._may_discard():
            self.session.open(Document.from_bytes(snapshot.saved), snapshot.path, snapshot.system)
            self.session.edit("Recover Edits", Document.from_bytes(snapshot.edited))
            self.messages.clear(file.name)
            if self._write():  # the old copy goes only once there is a new one
                self._remove(file)
