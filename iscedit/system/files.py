"""Read and replace files, explaining failures in the user's words."""

import io
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

from iscedit.system.errors import LOCKED, IscError, cause_of, if_supported

if sys.platform == "win32":
    from iscedit.system import windows_calls, windows_replace
else:
    from iscedit.system.posix_replacement import create_replacement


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
    """Replace the file whole or not at all, following a symbolic link and keeping who has access."""
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".iscedit-{os.urandom(6).hex()}.tmp")
    denied = "the folder is read-only for you"
    try:
        _require_writable(target)
        try:
            with _create(temporary, target) as stream:
                stream.write(data)
                stream.flush()
                with if_supported():
                    os.fsync(stream.fileno())
            denied = f"{LOCKED}, or you may not replace it"
            _replace(temporary, target)
        finally:
            if temporary.exists():
                temporary.unlink()
    except OSError as error:
        raise IscError(f"Cannot be written: {cause_of(error, denied)}.") from error


def is_read_only(path: Path) -> bool:
    """Tell whether the file exists, and it or its folder is closed to this user's saving."""
    target = Path(os.path.realpath(path))
    return os.path.isfile(target) and (_is_protected(target) or not _may_write(target.parent))


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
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
