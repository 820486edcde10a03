"""The functions of Windows that saving needs and Python lacks."""

import ctypes
import sys
from ctypes.wintypes import DWORD, LPCWSTR, LPDWORD, LPVOID
from pathlib import Path

assert sys.platform == "win32"

_replace_file = ctypes.WinDLL("kernel32", use_last_error=True).ReplaceFileW
_replace_file.argtypes = (LPCWSTR, LPCWSTR, LPCWSTR, DWORD, LPVOID, LPVOID)
_get_file_security = ctypes.WinDLL("advapi32", use_last_error=True).GetFileSecurityW
_get_file_security.argtypes = (LPCWSTR, DWORD, LPVOID, DWORD, LPDWORD)
_DACL_SECURITY_INFORMATION = 4
_ROOM_FOR_ANY_LIST = 0x11000  # a list has at most 64 KiB, after a short header


def replace_file(target: Path, replacement: Path, backup: Path) -> None:
    # No flags: they would let the call succeed without the access list.
    if not _replace_file(str(target), str(replacement), str(backup), 0, None, None):
        raise ctypes.WinError(ctypes.get_last_error())


def access_list(path: Path) -> bytes:
    """Good only for comparing with another file's."""
    buffer = ctypes.create_string_buffer(_ROOM_FOR_ANY_LIST)
    if not _get_file_security(str(path), _DACL_SECURITY_INFORMATION, buffer, len(buffer), DWORD()):
        raise ctypes.WinError(ctypes.get_last_error())
    return buffer.raw
