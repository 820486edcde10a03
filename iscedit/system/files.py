"""Read and replace files, explaining failures in the user's words."""

import errno
import io
import logging
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from iscedit.system import folders
from iscedit.system.errors import (
    LOCKED,
    WINDOWS_IN_USE,
    DiskChanged,
    IscError,
    cause_of,
    if_supported,
    windows_code,
)

if sys.platform == "win32":
    from iscedit.system import windows_calls, windows_replace
else:
    from iscedit.system.posix_replacement import create_replacement

_FOLDER_CLOSED = (errno.EACCES, errno.EPERM, errno.EROFS)
_FILE_CLOSED = f"{LOCKED}, or you may not change it"


@contextmanager
def open_regular(path: Path) -> Iterator[io.BufferedReader]:
    """Open for reading. Pipes and devices are refused, since they could block for ever."""
    try:
        _require_regular(path.stat(), "read")
        with path.open("rb") as stream:
            yield stream
    except OSError as error:
        raise IscError(f"Cannot be read: {cause_of(error)}.") from error


def read_at_most(path: Path, size: int) -> bytes:
    with open_regular(path) as stream:
        return stream.read(size)


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file, following a symbolic link and keeping who has access.

    After an IscError the file is as it was, unless the error is a DiskChanged.
    """
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".iscedit-{os.urandom(6).hex()}.tmp")
    denied = "the folder is read-only for you"
    try:
        _require_writable(target)
        try:
            with _create(temporary, target) as stream:
                _write_through(stream, data)
        except OSError as error:
            if error.errno not in _FOLDER_CLOSED or not target.exists() or temporary.exists():
                raise
            temporary = folders.user_data() / temporary.name
            denied = f"its folder is read-only for you, and so is {temporary.parent}"
            _write_privately(temporary, data)
            denied = _FILE_CLOSED
            _overwrite(target, data, safe_copy=temporary)
        else:
            denied = _FILE_CLOSED
            _replace_or_overwrite(temporary, target, data)
    except DiskChanged:
        raise  # the temporary file may be the only whole copy
    except BaseException as error:
        _discard(temporary)
        if isinstance(error, OSError):
            raise IscError(f"Cannot be written: {cause_of(error, denied)}.") from error
        raise
    _discard(temporary)
    try:
        _sync_folder(target.parent)
    except OSError as error:
        raise DiskChanged(
            f"The new content is in {target}, but the drive has not confirmed it: {cause_of(error)}."
        ) from error


def _replace_or_overwrite(temporary: Path, target: Path, data: bytes) -> None:
    try:
        _replace(temporary, target)
    except OSError as error:
        # Neither a colleague's file in a sticky folder nor one that is mounted by itself can be replaced.
        is_fixed = isinstance(error, PermissionError) or error.errno == errno.EBUSY
        if not is_fixed or windows_code(error) in WINDOWS_IN_USE or not target.exists():
            raise
        _overwrite(target, data, safe_copy=temporary)


def _write_privately(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(path, "xb", opener=lambda name, flags: os.open(name, flags, 0o600)) as stream:
        _write_through(stream, data)


def _overwrite(target: Path, data: bytes, safe_copy: Path) -> None:
    """Write in place, for a user who may change the file but not replace it."""
    _sync_folder(safe_copy.parent)  # so that the copy outlives a power cut
    with target.open("r+b", buffering=0) as stream:
        old = stream.readall()
        try:
            _write_through(stream, data)
        except BaseException:  # Ctrl+C too
            try:
                _write_through(stream, old)
            except BaseException as error:
                cause = cause_of(error) if isinstance(error, OSError) else "it was interrupted"
                raise DiskChanged(
                    f"Cannot be written: {cause}. The file may now be damaged. "
                    f"All of its new content is in {safe_copy}."
                ) from error
            raise


def _write_through(stream: io.BufferedWriter | io.FileIO, data: bytes) -> None:
    if stream.tell():
        stream.seek(0)
    while data:  # an unbuffered write may take only a part
        data = data[stream.write(data) :]
    stream.flush()
    if os.fstat(stream.fileno()).st_size > stream.tell():
        stream.truncate()
    with if_supported():
        os.fsync(stream.fileno())


def _sync_folder(folder: Path) -> None:
    """Make the folder's list of names durable. Windows has no call for that."""
    if sys.platform != "win32":
        with if_supported(or_refused_with=(errno.EACCES, errno.EPERM, errno.EBADF)):
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)


def _discard(temporary: Path) -> None:
    try:
        if temporary.exists():
            temporary.unlink()
    except OSError as error:  # the outcome of the save is what the user must hear
        logging.getLogger(__name__).warning("%s remains: %s", temporary, error)


def is_read_only(path: Path) -> bool:
    """Tell whether the file exists, and is closed to this user's saving."""
    target = Path(os.path.realpath(path))
    return os.path.isfile(target) and _is_protected(target)


def make_folder(path: Path) -> None:
    try:
        new = [folder for folder in (path, *path.parents) if not folder.is_dir()]
        path.mkdir(parents=True, exist_ok=True)
        for folder in new:
            _sync_folder(folder.parent)
    except OSError as error:
        raise IscError(f"Cannot be written: {cause_of(error, 'the folder is read-only for you')}.") from error


def _require_regular(status: os.stat_result, verb: str) -> None:
    if not stat.S_ISREG(status.st_mode):
        kind = "a folder" if stat.S_ISDIR(status.st_mode) else "a device or a pipe"
        raise IscError(f"Cannot be {verb}: it is {kind}, not a file.")


def _require_writable(target: Path) -> None:
    if target.exists():
        _require_regular(target.stat(), "written")
        if _is_protected(target):  # a rename would replace it without complaint
            raise IscError("Cannot be written: the file is read-only.")


def _is_protected(file: Path) -> bool:
    return not file.stat().st_mode & 0o222 or not _may_write(file)


def _may_write(path: Path) -> bool:
    if sys.platform == "win32":
        return windows_calls.may_write(path)
    return os.access(path, os.W_OK, effective_ids=True)


def _create(temporary: Path, target: Path) -> AbstractContextManager[io.BufferedWriter]:
    if sys.platform != "win32" and target.exists():
        return create_replacement(temporary, target)
    return temporary.open("xb")


def _replace(temporary: Path, target: Path) -> None:
    if sys.platform == "win32":
        windows_replace.replace(temporary, target, windows_calls.replace_file, windows_calls.access_list)
    else:
        temporary.replace(target)
