"""Read the IGS satellite metadata file (SINEX) into a satellite table."""

import re
from datetime import datetime, timedelta
from pathlib import Path

from iscedit.gnss.kinds import as_single_bytes
from iscedit.gnss.satellites import PrnSpan, Satellite, SatelliteTable
from iscedit.gnss.signals import SYSTEM_OF_LETTER
from iscedit.system.errors import IscError
from iscedit.system.files import read_at_most

_MAX_SIZE = 16 * 2**20
_WANTED = "Choose the IGS file igs_satellite_metadata.snx, unpacked."
# A CR ends a line only where a new line plainly starts; real files have stray ones.
_LINE_END = re.compile(r"\n|\r(?= [A-Z]\d{3} |[*+%-])")
_ROW = re.compile(r" +[GJ]\d")
_TIME = re.compile(r"(\d\d|\d{4}):(\d{3}):(\d{5})")


def read_metadata(path: Path) -> SatelliteTable:
    data = read_at_most(path, _MAX_SIZE + 1)
    if len(data) > _MAX_SIZE:
        raise IscError(f"This file is too large to be satellite metadata. {_WANTED}")
    return parse_metadata(data)


def parse_metadata(data: bytes) -> SatelliteTable:
    lines = _LINE_END.split(as_single_bytes(data).decode("ascii", "replace"))
    if not lines[0].startswith("%=SNX"):
        raise IscError(f"This is not a SINEX file. {_WANTED}")
    number = 1
    try:
        issued = _time(lines[0].split()[3]).date()
        blocks = {}
        for number, fields in _rows(lines, "SATELLITE/IDENTIFIER"):  # noqa: B007 (for the message below)
            if not re.fullmatch(r"[GJ]\d{3} (GPS|QZS)-[\w-]+", f"{fields[0]} {fields[3]}"):
                raise ValueError(fields)
            blocks[fields[0]] = fields[3]
        spans: dict[str, list[PrnSpan]] = {name: [] for name in blocks}
        for number, fields in _rows(lines, "SATELLITE/PRN"):  # noqa: B007
            spans[fields[0]].append(_span(*fields[:4]))
    except (ValueError, LookupError, TypeError, OverflowError) as error:
        raise IscError(f"Line {number} of the metadata is damaged. Download the file again.") from error
    if not blocks:
        raise IscError(f"This SINEX file lists no GPS or QZSS satellite. {_WANTED}")
    return SatelliteTable(
        issued,
        (
            Satellite(SYSTEM_OF_LETTER[name[0]], int(name[1:]), block, tuple(spans[name]))
            for name, block in blocks.items()
        ),
    )


def _rows(lines: list[str], block: str) -> list[tuple[int, list[str]]]:
    """Return the line number and fields of each GPS and QZSS row in a block."""
    rows: list[tuple[int, list[str]]] = []
    inside = False
    for number, line in enumerate(lines, 1):
        if not inside:
            inside = line.rstrip() == f"+{block}"
        elif line.rstrip() == f"-{block}":
            return rows
        elif _ROW.match(line):
            rows.append((number, line.split()))
    if inside:
        raise IscError(f"The file ends inside its {block} block: the download was cut short.")
    raise IscError(f"This SINEX file has no {block} block. {_WANTED}")


def _span(svn: str, start: str, end: str, prn: str) -> PrnSpan:
    if not re.fullmatch(rf"{svn[0]}\d\d", prn):
        raise ValueError(prn)
    is_open = re.fullmatch("0+:000:00000", end)
    return PrnSpan(int(prn[1:]), _time(start), None if is_open else _time(end))


def _time(text: str) -> datetime:
    match = _TIME.fullmatch(text)
    if not match:
        raise ValueError(text)
    year, day, second = map(int, match.groups())
    if not (1 <= day <= 366 and second <= 86400):
        raise ValueError(text)
    if len(match[1]) == 2:
        year += 2000 if year <= 50 else 1900
    return datetime(year, 1, 1) + timedelta(days=day - 1, seconds=second)
