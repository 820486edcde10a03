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

_TIMEOUT_SECONDS = 30
_RETRY_SECONDS = 0.02
_ALREADY_LOCKED = (errno.EAGAIN, errno.EACCES, 0)  # the errno of Linux, of Windows and of wine


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold the folder's lock. The system lets go of it when the file is closed, or the process dies."""
    try:
        with (folder / "stores.lock").open("ab") as file:
            deadline = time.monotonic() + _TIMEOUT_SECONDS
            while not _try_to_lock(file.fileno()):
                if time.monotonic() > deadline:
                    raise IscError(f"Another ISC Editor keeps {folder} locked. Try again in a moment.")
                time.sleep(_RETRY_SECONDS)
            yield
    except OSError as error:
        raise IscError(f"{folder} cannot be written: {cause_of(error)}.") from error


def _try_to_lock(descriptor: int) -> bool:
    """Return False if another process has the lock. On a drive that has no locks, go ahead without one."""
    try:
        with if_supported(or_refused_with=(errno.ENOLCK,)):
            if sys.platform == "win32":
                # Windows locks a range of bytes, so every process asks for the first one.
                os.lseek(descriptor, 0, os.SEEK_SET)
                msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
            else:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        if error.errno in _ALREADY_LOCKED:
            return False
        raise
    return True
