"""Define the failure that users are told of, and put the system's errors into their words."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager

LOCKED = "another program has the file open or locked"

# The error codes of Windows, which says more in them than in errno.
WINDOWS_ACCESS_DENIED = 5
WINDOWS_WRITE_PROTECTED = 19
WINDOWS_IN_USE = (
    32,  # ERROR_SHARING_VIOLATION
    33,  # ERROR_LOCK_VIOLATION
    1175,  # ERROR_UNABLE_TO_REMOVE_REPLACED; this and the next two are ReplaceFileW's own
    1176,  # ERROR_UNABLE_TO_MOVE_REPLACEMENT
    1177,  # ERROR_UNABLE_TO_MOVE_REPLACEMENT_2
)
WINDOWS_UNSUPPORTED = (
    1,  # ERROR_INVALID_FUNCTION
    50,  # ERROR_NOT_SUPPORTED
    120,  # ERROR_CALL_NOT_IMPLEMENTED
)

# The ways in which a drive says that it lacks a call.
_UNSUPPORTED = (errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP, errno.EINVAL, errno.ENOTTY)

_CAUSES = {
    errno.ENOENT: "the file or its folder does not exist",
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "your disk quota is used up",
    errno.EFBIG: "the disk is full or a file size limit was reached",
    errno.EROFS: "the disk is read-only",
    errno.EBUSY: LOCKED,
}


class IscError(Exception):
    """Something could not be read, changed or written. The message names the cause."""


class DiskChanged(IscError):
    """A save failed after it had changed something on disk. The message says where the data is."""


def windows_code(error: OSError) -> int | None:
    """Return the error's Windows code, or None if it has none, as on every other system."""
    return getattr(error, "winerror", None)


def cause_of(error: OSError, denied: str = "access is denied, or another program has locked it") -> str:
    """Return the error's cause as a part of a sentence, such as "the disk is full".

    `denied` is the cause to give for a PermissionError, since only the caller knows what was refused.
    """
    if windows_code(error) in WINDOWS_IN_USE:
        return LOCKED
    if isinstance(error, PermissionError):
        return denied
    if error.errno in _CAUSES:
        return _CAUSES[error.errno]
    return error.strerror or str(error)


@contextmanager
def if_supported(or_refused_with: tuple[int, ...] = ()) -> Iterator[None]:
    """Leave the block if the drive lacks a call, as network drives may. A real fault is raised.

    `or_refused_with` lists further values of errno that are no fault in this block.
    """
    try:
        yield
    except OSError as error:
        if error.errno not in _UNSUPPORTED + or_refused_with:
            raise
