"""Tells kinds of file apart by their first bytes, since names prove nothing."""

import re

GZIP, COMPRESS, ZIP = b"\x1f\x8b", b"\x1f\x9d", b"PK\x03\x04"
SINEX = b"%=SNX"


def is_compressed(start: bytes) -> bool:
    return start.startswith((GZIP, COMPRESS, ZIP))


def is_rinex(start: bytes) -> bool:
    return b"RINEX" in start and bool(re.match(rb"(\xef\xbb\xbf)?\s*\d[^\r\n]{20,80}RINEX VERS", start))


def is_web_page(start: bytes) -> bool:
    return bool(re.search(rb"<(!doctype|html|head|body)\b", start, re.IGNORECASE))
