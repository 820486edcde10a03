"""Read the IGS satellite metadata file (SINEX) into a satellite table.

Its first line tells when it was issued. Two of its sections are read; SINEX calls them blocks, as the
messages do, but here a block is a generation of satellites.

    +SATELLITE/IDENTIFIER
     G050 2009-043A  35752 GPS-IIR-M           SVN, COSPAR number, catalog number, block
    +SATELLITE/PRN
     G050 2009:229:00000 0000:000:00000 G05    SVN, from, until, PRN
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from pathlib import Path

from iscedit.gnss.kinds import as_single_bytes
from iscedit.gnss.satellites import PrnSpan, Satellite, SatelliteTable
from iscedit.gnss.signals import SYSTEM_OF_LETTER
from iscedit.system.errors import IscError
from iscedit.system.files import read_at_most

_MAX_SIZE = 16 * 2**20
_WHAT_TO_CHOOSE = "Choose the IGS file igs_satellite_metadata.snx, unpacked."
_ISSUE_TIME_FIELD = 3  # of the first line: "%=SNX 2.02 IGS 26:300:00000 ..."
_SECONDS_IN_DAY = 86_400

# A CR ends a line only where a new line plainly starts, as with " G050 " or "+"; real files have stray ones.
_LINE_END = re.compile(r"\n|\r(?= [A-Z]\d{3} |[*+%-])")
_GPS_OR_QZSS_ROW = re.compile(r" +[GJ]\d")  # " G050 ..."
_SVN_NAME = re.compile(r"[GJ]\d{3}")  # "G050"
_BLOCK_NAME = re.compile(r"(GPS|QZS)-[\w-]+")  # "GPS-IIR-M"
_PRN_NAME = re.compile(r"(?P<letter>[GJ])(?P<number>\d\d)")  # "G05"
_TIME = re.compile(r"(?P<year>\d\d|\d{4}):(?P<day>\d{3}):(?P<second>\d{5})")  # "2009:229:00000"
_OPEN_END = re.compile("0+:000:00000")  # "0000:000:00000"


def read_metadata(path: Path) -> SatelliteTable:
    data = read_at_most(path, _MAX_SIZE + 1)
    if len(data) > _MAX_SIZE:
        raise IscError(f"This file is too large to be satellite metadata. {_WHAT_TO_CHOOSE}")
    return parse_metadata(data)


def parse_metadata(data: bytes) -> SatelliteTable:
    text = as_single_bytes(data).decode("ascii", "replace")
    lines = _LINE_END.split(text)
    if not lines[0].startswith("%=SNX"):
        raise IscError(f"This is not a SINEX file. {_WHAT_TO_CHOOSE}")

    with _reporting_damage(line_number=1):
        issued = _read_time(lines[0].split()[_ISSUE_TIME_FIELD]).date()

    block_of_svn = {}
    for line_number, fields in _rows(lines, "SATELLITE/IDENTIFIER"):
        with _reporting_damage(line_number):
            svn_name, block_name = _read_identifier(fields)
            block_of_svn[svn_name] = block_name

    spans_of_svn: dict[str, list[PrnSpan]] = {svn_name: [] for svn_name in block_of_svn}
    for line_number, fields in _rows(lines, "SATELLITE/PRN"):
        with _reporting_damage(line_number):  # an SVN without an identifier is damage too
            svn_name, span = _read_span(fields)
            spans_of_svn[svn_name].append(span)

    if not block_of_svn:
        raise IscError(f"This SINEX file lists no GPS or QZSS satellite. {_WHAT_TO_CHOOSE}")

    satellites = [
        Satellite(
            system=SYSTEM_OF_LETTER[svn_name[0]],
            svn=int(svn_name[1:]),
            igs_block=block_name,
            prns=tuple(spans_of_svn[svn_name]),
        )
        for svn_name, block_name in block_of_svn.items()
    ]
    return SatelliteTable(issued, satellites)


@contextmanager
def _reporting_damage(line_number: int) -> Iterator[None]:
    """Turn any failure to read a line into a message that names it."""
    try:
        yield
    except (ValueError, LookupError, OverflowError) as error:
        raise IscError(f"Line {line_number} of the metadata is damaged. Download the file again.") from error


def _rows(lines: list[str], section: str) -> list[tuple[int, list[str]]]:
    """Return the line number and the fields of each GPS and QZSS row in a section."""
    rows: list[tuple[int, list[str]]] = []
    is_inside = False
    for line_number, line in enumerate(lines, start=1):
        if not is_inside:
            is_inside = line.rstrip() == f"+{section}"
        elif line.rstrip() == f"-{section}":
            return rows
        elif _GPS_OR_QZSS_ROW.match(line):
            rows.append((line_number, line.split()))

    if is_inside:
        raise IscError(f"The file ends inside its {section} block: the download was cut short.")
    raise IscError(f"This SINEX file has no {section} block. {_WHAT_TO_CHOOSE}")


def _read_identifier(fields: list[str]) -> tuple[str, str]:
    """Return the names of the SVN and of its block, from a row of SATELLITE/IDENTIFIER."""
    svn_name, _cospar_number, _catalog_number, block_name, *_comment = fields
    if not (_SVN_NAME.fullmatch(svn_name) and _BLOCK_NAME.fullmatch(block_name)):
        raise ValueError(fields)
    return svn_name, block_name


def _read_span(fields: list[str]) -> tuple[str, PrnSpan]:
    """Return the name of the SVN and one span of its PRNs, from a row of SATELLITE/PRN."""
    svn_name, start_text, end_text, prn_name, *_comment = fields
    prn = _PRN_NAME.fullmatch(prn_name)
    if not prn or not svn_name.startswith(prn["letter"]):
        raise ValueError(prn_name)

    start = _read_time(start_text)
    end = None if _OPEN_END.fullmatch(end_text) else _read_time(end_text)
    return svn_name, PrnSpan(int(prn["number"]), start, end)


def _read_time(text: str) -> datetime:
    """Read a year, a day of that year and a second of that day."""
    match = _TIME.fullmatch(text)
    if not match:
        raise ValueError(text)

    day = int(match["day"])
    second = int(match["second"])
    if not 1 <= day <= 366 or second > _SECONDS_IN_DAY:
        raise ValueError(text)

    year = int(match["year"])
    if len(match["year"]) == 2:  # SINEX writes 1951 to 2050 as 51 to 50
        year += 2000 if year <= 50 else 1900
    return datetime(year, 1, 1) + timedelta(days=day - 1, seconds=second)
