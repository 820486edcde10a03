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

# What a PermissionError means, depending on the step of the save that met it.
_FOLDER_READ_ONLY = "the folder is read-only for you"
_FILE_LOCKED_OR_READ_ONLY = f"{LOCKED}, or you may not change it"

_FOLDER_REFUSES_NEW_FILES = (errno.EACCES, errno.EPERM, errno.EROFS)
_FOLDER_REFUSES_SYNC = (errno.EACCES, errno.EPERM, errno.EBADF)
_WRITE_BITS = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH
_OWNER_ONLY = stat.S_IRUSR | stat.S_IWUSR


@contextmanager
def open_regular(path: Path) -> Iterator[io.BufferedReader]:
    """Open for reading. Pipes and devices are refused, since they could block for ever."""
    try:
        _require_regular(path.stat(), "read")
        with path.open("rb") as stream:
            yield stream
    except OSError as error:
        raise IscError(f"It cannot be read: {cause_of(error)}.") from error


def read_at_most(path: Path, size: int) -> bytes:
    with open_regular(path) as stream:
        return stream.read(size)


def is_read_only(path: Path) -> bool:
    """Tell whether the file exists and this user may not save over it."""
    target = Path(os.path.realpath(path))
    return os.path.isfile(target) and _is_protected(target)


def make_folder(path: Path) -> None:
    """Make the folder and any parents that it lacks, so that they outlive a power cut."""
    with _explaining_failure(denied=_FOLDER_READ_ONLY):
        new_folders = [folder for folder in (path, *path.parents) if not folder.is_dir()]
        path.mkdir(parents=True, exist_ok=True)
        for folder in new_folders:
            _sync_folder(folder.parent)


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file, following a symbolic link and keeping who has access.

    The data goes into a temporary file, which then takes the file's place. A user who may change the
    file but not replace it has it overwritten in place, once a whole copy of the data is safe on disk.

    After an IscError the file is as it was, unless the error is a DiskChanged.
    """
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".iscedit-{os.urandom(6).hex()}.tmp")

    with _discarding_afterwards(temporary):
        with _explaining_failure(denied=_FOLDER_READ_ONLY):
            _require_writable(target)
            has_replacement = _try_to_write_replacement(temporary, target, data)

        if has_replacement:
            with _explaining_failure(denied=_FILE_LOCKED_OR_READ_ONLY):
                _replace_or_overwrite(temporary, target, data)
        else:
            _overwrite_in_read_only_folder(target, data, safe_copy=folders.user_data() / temporary.name)

    try:
        _sync_folder(target.parent)
    except OSError as error:
        raise DiskChanged(
            f"The new content is in {target}, but the drive has not confirmed it: {cause_of(error)}."
        ) from error


@contextmanager
def _explaining_failure(denied: str) -> Iterator[None]:
    """Turn an OSError into an IscError. `denied` is the cause to give if permission was refused."""
    try:
        yield
    except OSError as error:
        raise IscError(f"It cannot be written: {cause_of(error, denied)}.") from error


@contextmanager
def _discarding_afterwards(temporary: Path) -> Iterator[None]:
    """Remove the temporary file after the block, whether it succeeds or fails, unless the user needs it."""
    try:
        yield
    except DiskChanged:
        raise  # the temporary file may be the only whole copy
    except BaseException:
        _discard(temporary)
        raise
    _discard(temporary)


def _discard(temporary: Path) -> None:
    try:
        if temporary.exists():
            temporary.unlink()
    except OSError as error:  # the outcome of the save is what the user must hear
        logging.getLogger(__name__).warning("%s remains: %s", temporary, error)


def _try_to_write_replacement(temporary: Path, target: Path, data: bytes) -> bool:
    """Write the temporary file. Return False if the target exists, but its folder takes no new file."""
    try:
        with _create_replacement(temporary, target) as stream:
            _write_and_sync(stream, data)
    except OSError as error:
        if error.errno in _FOLDER_REFUSES_NEW_FILES and target.exists() and not temporary.exists():
            return False
        raise
    return True


def _create_replacement(temporary: Path, target: Path) -> AbstractContextManager[io.BufferedWriter]:
    # On Windows, the call that replaces the file carries its access list over.
    if sys.platform != "win32" and target.exists():
        return create_replacement(temporary, target)
    return temporary.open("xb")


def _replace_or_overwrite(temporary: Path, target: Path, data: bytes) -> None:
    try:
        _replace(temporary, target)
    except OSError as error:
        if windows_code(error) in WINDOWS_IN_USE:
            raise

        # Neither a colleague's file in a sticky folder nor one that is mounted by itself can be replaced.
        is_irreplaceable = isinstance(error, PermissionError) or error.errno == errno.EBUSY
        if not is_irreplaceable or not target.exists():
            raise
        _overwrite(target, data, safe_copy=temporary)


def _replace(temporary: Path, target: Path) -> None:
    if sys.platform == "win32":
        windows_replace.replace(temporary, target, windows_calls.replace_file, windows_calls.access_list)
    else:
        temporary.replace(target)


def _overwrite_in_read_only_folder(target: Path, data: bytes, safe_copy: Path) -> None:
    """Write the safe copy in another folder, for this user's eyes only, and then overwrite the target."""
    with _discarding_afterwards(safe_copy):
        with _explaining_failure(denied=f"its folder is read-only for you, and so is {safe_copy.parent}"):
            safe_copy.parent.mkdir(parents=True, exist_ok=True)
            with open(safe_copy, "xb", opener=_open_privately) as stream:
                _write_and_sync(stream, data)

        with _explaining_failure(denied=_FILE_LOCKED_OR_READ_ONLY):
            _overwrite(target, data, safe_copy)


def _open_privately(name: str, flags: int) -> int:
    return os.open(name, flags, _OWNER_ONLY)


def _overwrite(target: Path, data: bytes, safe_copy: Path) -> None:
    """Write in place, for a user who may change the file but not replace it.

    `safe_copy` holds the data already. If the write fails, the old content is put back.
    """
    _sync_folder(safe_copy.parent)  # so that the copy outlives a power cut
    with target.open("r+b", buffering=0) as stream:
        old_data = stream.readall()
        try:
            _write_and_sync(stream, data)
        except BaseException:  # Ctrl+C too
            _put_back(stream, old_data, safe_copy)
            raise


def _put_back(stream: io.FileIO, old_data: bytes, safe_copy: Path) -> None:
    """Undo a write in place. If that fails too, tell the user where the new content is."""
    try:
        _write_and_sync(stream, old_data)
    except BaseException as error:
        cause = cause_of(error) if isinstance(error, OSError) else "it was interrupted"
        raise DiskChanged(
            f"It cannot be written: {cause}. The file may now be damaged. "
            f"All of its new content is in {safe_copy}."
        ) from error


def _write_and_sync(stream: io.BufferedWriter | io.FileIO, data: bytes) -> None:
    """Make the data the file's whole content, and wait until the drive has it."""
    if stream.tell() != 0:
        stream.seek(0)

    unwritten = data
    while unwritten:  # an unbuffered write may take only a part
        written_size = stream.write(unwritten)
        unwritten = unwritten[written_size:]
    stream.flush()

    has_old_tail = os.fstat(stream.fileno()).st_size > stream.tell()
    if has_old_tail:
        stream.truncate()

    with if_supported():
        os.fsync(stream.fileno())


def _sync_folder(folder: Path) -> None:
    """Make the folder's list of names durable. Windows has no call for that."""
    if sys.platform != "win32":
        with if_supported(or_refused_with=_FOLDER_REFUSES_SYNC):
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)


def _require_regular(status: os.stat_result, verb: str) -> None:
    if not stat.S_ISREG(status.st_mode):
        file_type = "a folder" if stat.S_ISDIR(status.st_mode) else "a device or a pipe"
        raise IscError(f"It cannot be {verb}: it is {file_type}, not a file.")


def _require_writable(target: Path) -> None:
    if not target.exists():
        return
    _require_regular(target.stat(), "written")
    if _is_protected(target):  # a rename would replace it without complaint
        raise IscError("It cannot be written: the file is read-only.")


def _is_protected(file: Path) -> bool:
    """Tell whether the file is marked read-only, which even root respects here, or this user is denied."""
    is_marked_read_only = not file.stat().st_mode & _WRITE_BITS
    return is_marked_read_only or not _may_write(file)


def _may_write(path: Path) -> bool:
    if sys.platform == "win32":
        return windows_calls.may_write(path)
    return os.access(path, os.W_OK, effective_ids=True)
