"""Tell kinds of file apart by their first bytes, since names prove nothing."""

import re

GZIP, COMPRESS, ZIP = b"\x1f\x8b", b"\x1f\x9d", b"PK\x03\x04"
_OTHER_ARCHIVES = {
    b"BZh": "bzip2",
    b"7z\xbc\xaf": "7-Zip",
    b"\xfd7zXZ": "xz",
    b"Rar!": "RAR",
    b"(\xb5/\xfd": "zstd",
}
_TAR_MARK_AT = 257


def is_compressed(start: bytes) -> bool:
    """Tell whether the file is packed in one of the ways that the program unpacks."""
    return start.startswith((GZIP, COMPRESS, ZIP))


def other_archive(start: bytes) -> str | None:
    if start.startswith(b"ustar", _TAR_MARK_AT):
        return "tar"
    return next((name for mark, name in _OTHER_ARCHIVES.items() if start.startswith(mark)), None)


def utf16_codec(start: bytes) -> str | None:
    """Return the codec if this is ASCII text in UTF-16, as PowerShell's `>` writes it."""
    if start.startswith((b"\xff\xfe", b"\xfe\xff")):
        return "utf-16"
    if re.match(rb"([^\0]\0){4}", start):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(\0[^\0]){4}", start) else None


def as_single_bytes(data: bytes) -> bytes:
    """Return the text with one byte a character, and without a byte-order mark."""
    if codec := utf16_codec(data):
        return data.decode(codec, "replace").encode("ascii", "replace")
    return data.removeprefix(b"\xef\xbb\xbf")


def is_rinex(start: bytes) -> bool:
    start = as_single_bytes(start)
    return b"RINEX" in start and bool(re.match(rb"\s*\d[^\r\n]{20,80}RINEX VERS", start))


def is_sinex(start: bytes) -> bool:
    return as_single_bytes(start).startswith(b"%=SNX")


def is_web_page(start: bytes) -> bool:
    return bool(re.search(rb"<(!doctype|html|head|body|table)\b", as_single_bytes(start), re.IGNORECASE))
