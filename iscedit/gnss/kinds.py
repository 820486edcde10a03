"""Tell kinds of file apart by their first bytes, since names prove nothing."""

import re
from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE

# The first bytes of the archives that the program unpacks.
GZIP = b"\x1f\x8b"
COMPRESS = b"\x1f\x9d"  # Unix .Z
ZIP = b"PK\x03\x04"

_OTHER_ARCHIVES = {
    b"BZh": "bzip2",
    b"7z\xbc\xaf": "7-Zip",
    b"\xfd7zXZ": "xz",
    b"Rar!": "RAR",
    b"(\xb5/\xfd": "zstd",
}
_TAR_MARK = b"ustar"
_TAR_MARK_OFFSET = 257

_ASCII_IN_UTF16_LE = rb"([^\0]\0){4}"  # b"O\0D\0T\0K\0"
_ASCII_IN_UTF16_BE = rb"(\0[^\0]){4}"  # b"\0O\0D\0T\0K"
_RINEX_FIRST_LINE = rb"\s*\d[^\r\n]{20,80}RINEX VERS"  # "     4.02    NAVIGATION DATA ... RINEX VERSION"
_HTML_TAG = rb"(?i)<(!doctype|html|head|body|table)\b"  # "<!DOCTYPE html>" or "<table>"


def is_compressed(start: bytes) -> bool:
    """Tell whether the file is packed in one of the ways that the program unpacks."""
    return start.startswith((GZIP, COMPRESS, ZIP))


def other_archive(start: bytes) -> str | None:
    """Return the format's name, such as "bzip2", if this is an archive that the program cannot unpack."""
    if start.startswith(_TAR_MARK, _TAR_MARK_OFFSET):
        return "tar"
    for mark, name in _OTHER_ARCHIVES.items():
        if start.startswith(mark):
            return name
    return None


def utf16_codec(start: bytes) -> str | None:
    """Return the codec if this is ASCII text in UTF-16, as PowerShell's `>` writes it."""
    if start.startswith((BOM_UTF16_LE, BOM_UTF16_BE)):
        return "utf-16"
    if re.match(_ASCII_IN_UTF16_LE, start):
        return "utf-16-le"
    if re.match(_ASCII_IN_UTF16_BE, start):
        return "utf-16-be"
    return None


def as_single_bytes(data: bytes) -> bytes:
    """Return the text with one byte a character, and without a byte-order mark."""
    if codec := utf16_codec(data):
        return data.decode(codec, "replace").encode("ascii", "replace")
    return data.removeprefix(BOM_UTF8)


def is_rinex(start: bytes) -> bool:
    start = as_single_bytes(start)
    # The quick test spares most other files the compiling of the pattern.
    return b"RINEX" in start and re.match(_RINEX_FIRST_LINE, start) is not None


def is_sinex(start: bytes) -> bool:
    return as_single_bytes(start).startswith(b"%=SNX")


def is_web_page(start: bytes) -> bool:
    return re.search(_HTML_TAG, as_single_bytes(start)) is not None
