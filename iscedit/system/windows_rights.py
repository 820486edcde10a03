"""Asks Windows whether this user may write, which os.access answers without reading the access list."""

import _winapi  # built into Python, whereas ctypes would slow the start
import sys
from pathlib import Path

assert sys.platform == "win32"

_WRITE_DATA_OR_ADD_FILE = 2
_SHARE_ALL = 7
_FOLDERS_TOO = 0x02000000  # FILE_FLAG_BACKUP_SEMANTICS
_ACCESS_DENIED, _WRITE_PROTECTED = 5, 19


def may_write(path: Path) -> bool:
    """Other obstacles, such as a lock, may pass, and are left for the save to report."""
    try:
        handle = _winapi.CreateFile(
            str(path), _WRITE_DATA_OR_ADD_FILE, _SHARE_ALL, 0, _winapi.OPEN_EXISTING, _FOLDERS_TOO, 0
        )
    except OSError as error:
        return error.winerror not in (_ACCESS_DENIED, _WRITE_PROTECTED)
    _winapi.CloseHandle(handle)
    return True
