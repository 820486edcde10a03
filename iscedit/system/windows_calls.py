"""Call the functions of Windows that saving needs and Python lacks."""

import _winapi
import ctypes
import sys
from ctypes.wintypes import DWORD, LPCWSTR, LPDWORD, LPVOID
from pathlib import Path

from iscedit.system.errors import WINDOWS_ACCESS_DENIED, WINDOWS_WRITE_PROTECTED

assert sys.platform == "win32"

_replace_file = ctypes.WinDLL("kernel32", use_last_error=True).ReplaceFileW
_replace_file.argtypes = (LPCWSTR, LPCWSTR, LPCWSTR, DWORD, LPVOID, LPVOID)

_get_file_security = ctypes.WinDLL("advapi32", use_last_error=True).GetFileSecurityW
_get_file_security.argtypes = (LPCWSTR, DWORD, LPVOID, DWORD, LPDWORD)
_DACL_SECURITY_INFORMATION = 4
_ROOM_FOR_ANY_LIST = 0x11000  # a list has at most 64 KiB, after a short header

# The arguments of CreateFile.
_WRITE_DATA_OR_ADD_FILE = 2
_SHARE_ALL = 7  # others may read, write and delete meanwhile
_DEFAULT_SECURITY = 0
_FOLDERS_TOO = 0x02000000  # FILE_FLAG_BACKUP_SEMANTICS
_NO_TEMPLATE = 0


def replace_file(target: Path, replacement: Path, backup: Path) -> None:
    """Move the target to `backup`, and put the replacement in its place with the target's access list."""
    # No flags: they would let the call succeed without the access list.
    if not _replace_file(str(target), str(replacement), str(backup), 0, None, None):
        raise ctypes.WinError(ctypes.get_last_error())


def access_list(path: Path) -> bytes:
    """Return the file's access list as bytes, for comparing with another file's."""
    buffer = ctypes.create_string_buffer(_ROOM_FOR_ANY_LIST)
    needed_size = DWORD()
    if not _get_file_security(str(path), _DACL_SECURITY_INFORMATION, buffer, len(buffer), needed_size):
        raise ctypes.WinError(ctypes.get_last_error())
    return buffer.raw


def may_write(path: Path) -> bool:
    """Tell whether the access list lets this user write, which os.access does not look at.

    Other obstacles, such as a lock, may pass, and are left for the save to report.
    """
    try:
        handle = _winapi.CreateFile(
            str(path),
            _WRITE_DATA_OR_ADD_FILE,
            _SHARE_ALL,
            _DEFAULT_SECURITY,
            _winapi.OPEN_EXISTING,
            _FOLDERS_TOO,
            _NO_TEMPLATE,
        )
    except OSError as error:
        return error.winerror not in (WINDOWS_ACCESS_DENIED, WINDOWS_WRITE_PROTECTED)
    _winapi.CloseHandle(handle)
    return True
