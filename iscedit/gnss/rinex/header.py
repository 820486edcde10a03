"""Read a navigation file's first line. For any other file, say what it is and what to get instead."""

import re

from iscedit.gnss.downloads import DAILY_FILE, WHERE_TO_GET
from iscedit.gnss.kinds import as_single_bytes, is_rinex, is_sinex, is_web_page
from iscedit.gnss.signals import System
from iscedit.system.errors import IscError


class NotNavigationData(IscError):
    """The file is of another kind altogether."""


def system_of_bare_prns(start: bytes) -> System | None:
    """Check the first line, and return the system of PRNs that have no letter, as in RINEX 2."""
    start = as_single_bytes(start).lstrip(b"\n")
    first = start.partition(b"\n")[0]
    if not is_rinex(first):
        raise NotNavigationData(_what_else(start))
    kind, system = first[20:21].upper(), first[40:41].upper()
    if kind == b"O" or b"CRINEX" in first:
        raise NotNavigationData(f"This is a RINEX observation file, not a navigation file. {WHERE_TO_GET}")
    if kind not in (b"N", b"J"):
        raise NotNavigationData(f"This RINEX file holds no GPS or QZSS navigation data. {WHERE_TO_GET}")
    if not re.match(rb" *[234]([.,]\d*)? ", first):
        raise IscError(f"Only RINEX versions 2, 3 and 4 can be read. {WHERE_TO_GET}")
    if b"J" in (kind, system) or b"QZS" in first:
        return System.QZSS
    return None if system in (b"E", b"R", b"C", b"I", b"S") else System.GPS


def _what_else(start: bytes) -> str:
    if is_web_page(start):
        return (
            "This is a web page (HTML), probably a login or error page saved in place of the download. "
            f"Log in with a browser and download {DAILY_FILE} again."
        )
    if is_sinex(start):
        return "This is a SINEX file, not a navigation file. It can be loaded as satellite metadata."
    if start.upper().startswith(b"ODTK"):
        return f"This is an ISC file, not a navigation file; it can be compared instead. {WHERE_TO_GET}"
    return f"This {'is not a RINEX navigation file' if start.strip() else 'file is empty'}. {WHERE_TO_GET}"
