"""Define the failure that users are told of, and put the system's errors into their words."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager

LOCKED = "another program has the file open or locked"
WINDOWS_ACCESS_DENIED, WINDOWS_WRITE_PROTECTED = 5, 19
WINDOWS_IN_USE = (32, 33, 1175, 1176, 1177)  # sharing and lock violations, and ReplaceFileW's own three
WINDOWS_UNSUPPORTED = (1, 50, 120)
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
    return getattr(error, "winerror", None)


def cause_of(error: OSError, denied: str = "access is denied, or another program has locked it") -> str:
    if windows_code(error) in WINDOWS_IN_USE:
        return LOCKED
    if isinstance(error, PermissionError):
        return denied
    return _CAUSES.get(error.errno or 0) or error.strerror or str(error)


@contextmanager
def if_supported(or_refused_with: tuple[int, ...] = ()) -> Iterator[None]:
    """Leave the block if the drive lacks a call, as network drives may. A real fault is raised."""
    try:
        yield
    except OSError as error:
        if error.errno not in _UNSUPPORTED + or_refused_with:
            raise
