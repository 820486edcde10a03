"""Reads a navigation file's version. For any other file, says what it is and what to get instead."""

import re

from iscedit.gnss.kinds import SINEX, is_rinex, is_web_page
from iscedit.system.errors import IscError

_DAILY_FILE = "BRD400DLR_S_YYYYDDD0000_01D_MN.rnx.gz"
WHERE_TO_GET = f"Get DLR's daily file {_DAILY_FILE} from the brdc folder of an IGS data centre."


class NotNavigationData(IscError):
    """The file is of another kind altogether."""


def version_of(start: bytes) -> int:
    start = start.removeprefix(b"\xef\xbb\xbf").lstrip(b"\n")
    first = start.partition(b"\n")[0]
    if not is_rinex(first):
        raise NotNavigationData(_what_else(start))
    kind = first[20:21].upper()
    if kind == b"O" or b"CRINEX" in first:
        raise NotNavigationData(f"This is a RINEX observation file, not a navigation file. {WHERE_TO_GET}")
    if kind != b"N":
        raise NotNavigationData(f"This RINEX file holds no GPS or QZSS navigation data. {WHERE_TO_GET}")
    version = re.match(rb" *([234])(\.\d*)? ", first)
    if not version:
        raise IscError(f"Only RINEX versions 2, 3 and 4 can be read. {WHERE_TO_GET}")
    return int(version[1])


def _what_else(start: bytes) -> str:
    if is_web_page(start):
        return (
            "This is a web page (HTML), probably a login or error page saved in place of the download. "
            f"Log in with a browser and download {_DAILY_FILE} again."
        )
    if start.startswith(SINEX):
        return "This is a SINEX file, not a navigation file. It can be loaded as satellite metadata."
    if start.upper().startswith(b"ODTK"):
        return f"This is an ISC file, not a navigation file; it can be compared instead. {WHERE_TO_GET}"
    return f"This {'is not a RINEX navigation file' if start.strip() else 'file is empty'}. {WHERE_TO_GET}"
