"""Reading and replacing files, with failures explained in the user's words."""

import errno
import io
import os
import stat
import sys
from contextlib import suppress
from pathlib import Path

from iscedit.system.errors import IscError

_WINDOWS_SHARING_ERRORS = (32, 33)
_LOCKED = "another program has the file open or locked"
_CAUSES = {
    errno.ENOENT: "the file or its folder does not exist",
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "your disk quota is used up",
    errno.EFBIG: "the disk is full or a file size limit was reached",
    errno.EROFS: "the disk is read-only",
    errno.EBUSY: _LOCKED,
}


def cause_of(error: OSError, denied: str = "access is denied, or another program has locked it") -> str:
    if getattr(error, "winerror", None) in _WINDOWS_SHARING_ERRORS:
        return _LOCKED
    if isinstance(error, PermissionError):
        return denied
    return _CAUSES.get(error.errno or 0) or error.strerror or str(error)


def open_regular(path: Path) -> io.BufferedReader:
    """Open for reading. Pipes and devices are refused, since they could block for ever."""
    try:
        _require_regular(path.stat(), "read")
        return path.open("rb")
    except OSError as error:
        raise IscError(f"Cannot be read: {cause_of(error)}.") from error


def read_at_most(path: Path, size: int) -> bytes:
    with open_regular(path) as stream:
        try:
            return stream.read(size)
        except OSError as error:
            raise IscError(f"Cannot be read: {cause_of(error)}.") from error


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file whole or not at all. Follows a symbolic link and keeps mode and owner."""
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".iscedit-{os.urandom(6).hex()}.tmp")
    denied = "the folder is read-only for you"
    try:
        original = _writable_original(target)
        try:
            with temporary.open("xb") as stream:
                if original:
                    _copy_permissions(original, temporary)
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            denied = f"{_LOCKED}, or you may not replace it"
            temporary.replace(target)
        finally:
            if temporary.exists():
                temporary.unlink()
    except OSError as error:
        raise IscError(f"Cannot be written: {cause_of(error, denied)}.") from error


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise IscError(f"Cannot be written: {cause_of(error, 'the folder is read-only for you')}.") from error


def _require_regular(status: os.stat_result, verb: str) -> None:
    if not stat.S_ISREG(status.st_mode):
        kind = "a folder" if stat.S_ISDIR(status.st_mode) else "a device or a pipe"
        raise IscError(f"Cannot be {verb}: it is {kind}, not a file.")


def _writable_original(target: Path) -> os.stat_result | None:
    if not target.exists():
        return None
    status = target.stat()
    _require_regular(status, "written")
    # A rename would replace a read-only file without complaint.
    if not status.st_mode & 0o222 or not os.access(target, os.W_OK):
        raise IscError("Cannot be written: the file is read-only.")
    return status


def _copy_permissions(original: os.stat_result, path: Path) -> None:
    if sys.platform != "win32":
        # Only root may give a file away, and only a member to a group; the file is saved all the same.
        with suppress(PermissionError):
            os.chown(path, original.st_uid if os.geteuid() == 0 else -1, original.st_gid)
        if path.stat().st_mode != original.st_mode:  # some network drives refuse any chmod
            path.chmod(stat.S_IMODE(original.st_mode))
