"""Read a navigation file's first line. For any other file, say what it is and what to get instead.

The line has the version, the file type and the satellite system, in fields of 20 characters:

    "     4.02           NAVIGATION DATA     M                   RINEX VERSION / TYPE"
"""

import re

from iscedit.gnss.downloads import DAILY_FILE, WHERE_TO_GET
from iscedit.gnss.kinds import as_single_bytes, is_rinex, is_sinex, is_web_page
from iscedit.gnss.signals import System
from iscedit.system.errors import IscError

_FILE_TYPE = slice(20, 21)
_SYSTEM_LETTER = slice(40, 41)
_OBSERVATIONS = b"O"
_NAVIGATION = b"N"
_QZSS = b"J"  # as the system, and in some RINEX 2 files as the file type
_OTHER_SYSTEMS = (b"E", b"R", b"C", b"I", b"S")  # Galileo, GLONASS, BeiDou, NavIC and SBAS
_READABLE_VERSION = re.compile(rb" *[234]([.,]\d*)? ")  # "     3.04 ", "     2 " or "     4,00 "


class NotNavigationData(IscError):
    """The file is of another kind altogether."""


def check_first_line(start: bytes) -> None:
    """Raise an IscError unless the file is RINEX navigation data, of a version that can be read."""
    text = _without_leading_blank_lines(start)
    line = _first_line(start)
    if not is_rinex(line):
        raise NotNavigationData(_describe_other_file(text))

    file_type = line[_FILE_TYPE].upper()
    if file_type == _OBSERVATIONS or b"CRINEX" in line:  # compact RINEX holds only observations
        raise NotNavigationData(f"This is a RINEX observation file, not a navigation file. {WHERE_TO_GET}")
    if file_type not in (_NAVIGATION, _QZSS):
        raise NotNavigationData(f"This RINEX file holds no GPS or QZSS navigation data. {WHERE_TO_GET}")
    if not _READABLE_VERSION.match(line):
        raise IscError(f"Only RINEX versions 2, 3 and 4 can be read. {WHERE_TO_GET}")


def system_of_bare_prns(start: bytes) -> System | None:
    """Return the system of PRNs that have no letter, as in RINEX 2. None means neither GPS nor QZSS."""
    line = _first_line(start)
    file_type = line[_FILE_TYPE].upper()
    system_letter = line[_SYSTEM_LETTER].upper()

    if _QZSS in (file_type, system_letter) or b"QZS" in line:
        return System.QZSS
    if system_letter in _OTHER_SYSTEMS:
        return None
    return System.GPS


def _without_leading_blank_lines(start: bytes) -> bytes:
    return as_single_bytes(start).lstrip(b"\n")


def _first_line(start: bytes) -> bytes:
    line, _, _ = _without_leading_blank_lines(start).partition(b"\n")
    return line


def _describe_other_file(start: bytes) -> str:
    if is_web_page(start):
        return (
            "This is a web page (HTML), probably a login or error page saved in place of the download. "
            f"Log in with a browser and download {DAILY_FILE} again."
        )
    if is_sinex(start):
        return "This is a SINEX file, not a navigation file. It can be loaded as satellite metadata."
    if start.upper().startswith(b"ODTK"):
        return (
            f"This is an ISC file, not a navigation file. To see how it differs, use Compare. {WHERE_TO_GET}"
        )
    if not start.strip():
        return f"This file is empty. {WHERE_TO_GET}"
    return f"This is not a RINEX navigation file. {WHERE_TO_GET}"
