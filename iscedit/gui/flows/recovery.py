"""Keep a copy of unsaved edits, and offer the copies of windows that did not close properly.

A window holds a lock on its copy. A lock dies with its process, so a copy that can be locked is an orphan.
"""

import os
from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QLockFile, QTimer

from iscedit.gui.flows.base import Context, Flow
from iscedit.gui.flows.recovery_file import NewerFormat, Snapshot, read_snapshot, write_snapshot
from iscedit.isc.document import Document
from iscedit.system import folders
from iscedit.system.errors import IscError, cause_of
from iscedit.system.files import make_folder
from iscedit.system.text import printable

_DELAY_MS = 500  # from an edit to the writing of the copy
_MAX_OFFERS = 3  # more wait for the next start
_FAILURE_TOPIC = "recovery"  # the offer of an orphan has the name of its file as its topic


class _Orphan(NamedTuple):
    file: Path
    snapshot: Snapshot


class Recovery(Flow):
    def __init__(self, context: Context, may_discard: Callable[[], bool]) -> None:
        super().__init__(context)
        self._may_discard = may_discard
        self._folder = folders.user_data() / "recovery"
        self._file = self._folder / f"{os.urandom(8).hex()}.json"  # this window's copy
        self._locks: dict[Path, QLockFile] = {}  # on this window's copy, and on the orphans that it found
        self._has_warned = False  # that the copy cannot be written; once is enough until it works again

        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write)
        self.session.changed.connect(self._follow_session)

        self._offer_orphans()

    def stop(self) -> None:
        """Remove this window's copy on closing. Offers that were not answered stay for the next start."""
        self._timer.stop()
        self._remove(self._file)
        for lock in self._locks.values():
            lock.unlock()
        self._locks.clear()

    def write_now(self) -> None:
        """Write the copy at once, with any valid text that is still being typed."""
        self.session.finish_editing()
        if self.session.is_modified:
            self._write()

    def _follow_session(self) -> None:
        if not self.session.is_modified:
            self._timer.stop()
            self._remove(self._file)
        elif not self._timer.isActive():  # steady typing must not put the copy off
            self._timer.start()

    def _try_to_lock(self, file: Path) -> bool:
        """Lock the copy if no other window has, and tell whether this window holds its lock now."""
        if file in self._locks:
            return True

        lock = QLockFile(str(file.with_suffix(".lock")))
        lock.setStaleLockTime(0)  # age alone never makes it stale
        is_locked = lock.tryLock(0)
        # Qt cannot judge a lock that is empty or from another host, but never removes one that is held.
        if not is_locked and lock.removeStaleLockFile():
            is_locked = lock.tryLock(0)

        if is_locked:
            self._locks[file] = lock
        return is_locked

    def _write(self) -> bool:
        """Write this window's copy, and tell whether that worked."""
        session = self.session
        snapshot = Snapshot(
            path=session.path,
            system=session.system,
            time=datetime.now(),
            edited=session.document.to_bytes(),
            saved=session.saved.to_bytes(),
        )
        try:
            make_folder(self._folder)
            self._try_to_lock(self._file)
            write_snapshot(self._file, snapshot)
        except IscError as error:
            if not self._has_warned:
                folder = printable(str(self._folder))
                self._warn(f"No backup of unsaved edits can be kept, so save often. {folder}: {error}")
            self._has_warned = True
            return False

        self._has_warned = False
        self.messages.clear(_FAILURE_TOPIC)
        return True

    def _remove(self, file: Path, keep_with_suffix: str = "") -> None:
        """Delete a copy that this window has locked, or put it aside under another suffix."""
        lock = self._locks.pop(file, None)
        if lock is None:
            return

        self.messages.clear(file.name)
        try:
            if keep_with_suffix:
                file.replace(file.with_suffix(keep_with_suffix))
            file.unlink(missing_ok=True)
        except OSError as error:
            self._warn(f"{printable(str(file))} cannot be removed: {cause_of(error)}.")
        lock.unlock()

    def _warn(self, text: str) -> None:
        self.messages.post(_FAILURE_TOPIC, "warning", text)

    def _offer_orphans(self) -> None:
        orphans = self._claim_orphans()
        # The newest come first. As text, a time with a zone can be compared with one that has none.
        orphans.sort(key=lambda orphan: orphan.snapshot.time.isoformat(), reverse=True)

        for orphan in orphans[:_MAX_OFFERS]:
            snapshot = orphan.snapshot
            name = printable(snapshot.path.name) if snapshot.path else "an untitled file"
            text = (
                "ISC Editor did not close properly. "
                f"Unsaved edits to {name} from {snapshot.time:%Y-%m-%d %H:%M} were kept."
            )
            buttons = {
                "Re&cover": partial(self._recover, orphan),
                "&Discard": partial(self._remove, orphan.file),
            }
            self.messages.post(orphan.file.name, "warning", text, buttons)

    def _claim_orphans(self) -> list[_Orphan]:
        """Lock and read the copies that no window holds. A damaged one is reported and put aside."""
        if not os.path.isdir(self._folder):
            return []
        files = [file for file in self._folder.glob("*.json") if self._try_to_lock(file)]

        orphans = []
        for file in files:
            try:
                orphans.append(_Orphan(file, read_snapshot(file)))
            except IscError as error:
                self._warn(f"Unsaved edits cannot be recovered from {printable(str(file))}. {error}")
                if not isinstance(error, NewerFormat):
                    self._remove(file, keep_with_suffix=".damaged")
        return orphans

    def _recover(self, orphan: _Orphan) -> None:
        """Open the file as it was saved, and make the lost edits again as one undo step."""
        if not self._may_discard():
            return

        snapshot = orphan.snapshot
        self.session.open(Document.from_bytes(snapshot.saved), snapshot.path, snapshot.system)
        self.session.edit("Recover Edits", Document.from_bytes(snapshot.edited))
        self.messages.clear(orphan.file.name)
        if self._write():  # the old copy goes only once there is a new one
            self._remove(orphan.file)
