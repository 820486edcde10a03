"""Let one process at a time change the files in a folder."""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from iscedit.system.errors import IscError, cause_of, if_supported

if sys.platform == "win32":
    import msvcrt
else:
    import fcntl

_PATIENCE, _PAUSE = 30, 0.02  # seconds
_TAKEN = (errno.EAGAIN, errno.EACCES, 0)  # as Linux, Windows and wine say it


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold the folder's lock. The system lets go of it when the file is closed, or the process dies."""
    try:
        with (folder / "stores.lock").open("ab") as file:
            deadline = time.monotonic() + _PATIENCE
            while not _try_to_lock(file.fileno()):
                if time.monotonic() > deadline:
                    raise IscError(f"Another ISC Editor keeps {folder} locked.")
                time.sleep(_PAUSE)
            yield
    except OSError as error:
        raise IscError(f"{folder} cannot be written: {cause_of(error)}.") from error


def _try_to_lock(file: int) -> bool:
    try:
        with if_supported(or_refused_with=(errno.ENOLCK,)):
            if sys.platform == "win32":
                os.lseek(file, 0, os.SEEK_SET)
                msvcrt.locking(file, msvcrt.LK_NBLCK, 1)
            else:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno in _TAKEN:
            return False
        raise
    return True
