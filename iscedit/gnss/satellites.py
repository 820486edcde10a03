"""The satellite table: each SVN's block, and which PRN it used when.

On disk it is a text file: a format line, a date line, then one satellite a line as
`G048 GPS-IIR-M 7@START/END ...`, with ISO times and nothing after the slash of an open span.
"""

from collections.abc import Iterable
from datetime import date, datetime
from pathlib import Path
from typing import NamedTuple

from iscedit.gnss.signals import SYSTEM_OF_LETTER, Block, System, block_named
from iscedit.gnss.stored import read_stored, write_stored
from iscedit.system import folders
from iscedit.system.errors import IscError

_FORMAT = "iscedit-satellites 1"
_CREDIT = "# Derived from the satellite metadata of the IGS, doi:10.57677/metadata-sinex"
_FILE_NAME = "satellites.txt"


class PrnSpan(NamedTuple):
    prn: int
    start: datetime
    end: datetime | None

    def covers(self, time: datetime) -> bool:
        return self.start <= time and (self.end is None or time < self.end)


class Satellite(NamedTuple):
    system: System
    svn: int
    igs_block: str
    prns: tuple[PrnSpan, ...]

    @property
    def block(self) -> Block:
        return block_named(self.igs_block)

    @property
    def prn(self) -> str:
        """The PRN that it has now, if any."""
        return next((self.system.prn_name(span.prn) for span in self.prns if span.end is None), "")

    @property
    def is_retired(self) -> bool:
        return bool(self.prns) and not self.prn

    def last_prn_text(self) -> str:
        if not self.prns:
            return "No PRN yet"
        prn, start, end = max(self.prns, key=lambda span: span.start)
        name = self.system.prn_name(prn)
        return (
            f"Retired: was PRN {name} until {end:%Y-%m-%d}" if end else f"PRN {name} since {start:%Y-%m-%d}"
        )


class Holder(NamedTuple):
    """A satellite that a PRN has passed to."""

    system: System
    prn: int
    svn: int
    since: datetime
    igs_block: str  # serves if the table does not list the satellite yet


class SatelliteTable:
    def __init__(self, issued: date, satellites: Iterable[Satellite]) -> None:
        self.issued = issued
        self._satellites = {(each.system, each.svn): each for each in satellites}
        self._blocks = {key: each.block for key, each in self._satellites.items()}
        self.svns = {
            system: frozenset(svn for own, svn in self._satellites if own is system) for system in System
        }
        self._holders: dict[tuple[System, int], list[tuple[PrnSpan, int]]] = {}
        for each in self._satellites.values():
            for span in each.prns:
                self._holders.setdefault((each.system, span.prn), []).append((span, each.svn))
        for holders in self._holders.values():
            holders.sort(key=lambda holder: holder[0].start, reverse=True)

    def satellite(self, system: System, svn: int | None) -> Satellite | None:
        return self._satellites.get((system, svn or 0))

    def block(self, system: System, svn: int | None) -> Block | None:
        return self._blocks.get((system, svn or 0))

    def svn_at(self, system: System, prn: int, time: datetime) -> int | None:
        for span, svn in self._holders.get((system, prn), ()):
            if span.covers(time):
                return svn
        return None

    def with_holder(self, holder: Holder) -> "SatelliteTable":
        system, prn, svn, since, igs_block = holder
        later = [span.start for span, _ in self._holders.get((system, prn), ()) if span.start > since]
        satellites = dict(self._satellites)
        satellites.setdefault((system, svn), Satellite(system, svn, igs_block, ()))
        for key, each in satellites.items():
            is_new_holder = key == (system, svn)
            spans = [
                span._replace(end=since)
                if each.system is system and (span.prn == prn or is_new_holder) and span.covers(since)
                else span
                for span in each.prns
            ]
            if is_new_holder:
                later += [span.start for span in spans if span.start > since and span.prn != prn]
                spans.append(PrnSpan(prn, since, min(later, default=None)))
            satellites[key] = each._replace(prns=tuple(spans))
        return SatelliteTable(self.issued, satellites.values())

    def to_text(self) -> str:
        lines = [_CREDIT, _FORMAT, self.issued.isoformat()]
        for (system, svn), each in sorted(self._satellites.items()):
            spans = (
                f"{span.prn}@{span.start.isoformat()}/{span.end.isoformat() if span.end else ''}"
                for span in each.prns
            )
            lines.append(" ".join([f"{system.letter}{svn:03d}", each.igs_block, *spans]))
        return "\n".join(lines) + "\n"


def read_table(path: Path) -> SatelliteTable:
    return read_stored(path, _FORMAT, _parse_table)


def _parse_table(lines: list[str]) -> SatelliteTable:
    issued, first, *rest = lines
    return SatelliteTable(date.fromisoformat(issued), map(_parse_satellite, [first, *rest]))


def _parse_satellite(row: str) -> Satellite:
    name, block, *history = row.split()
    spans = []
    for span in history:
        prn, start, end = span.replace("@", "/").split("/")
        until = datetime.fromisoformat(end) if end else None
        spans.append(PrnSpan(int(prn), datetime.fromisoformat(start), until))
    return Satellite(SYSTEM_OF_LETTER[name[0]], int(name[1:]), block, tuple(spans))


def bundled_table() -> SatelliteTable:
    return read_table(folders.resources() / _FILE_NAME)


def current_table() -> tuple[SatelliteTable, str]:
    """The newer of the bundled table and the remembered one, and a complaint if that one is damaged."""
    bundled = bundled_table()
    path = folders.user_data() / _FILE_NAME
    if not path.exists():
        return bundled, ""
    try:
        remembered = read_table(path)
    except IscError as error:
        return bundled, f"The built-in satellite table is used instead of {path}. {error}"
    return (remembered if remembered.issued >= bundled.issued else bundled), ""


def remember_table(table: SatelliteTable) -> None:
    try:
        write_stored(folders.user_data() / _FILE_NAME, table.to_text())
    except IscError as error:
        raise IscError(f"The satellite table is in use now, but will not be remembered. {error}") from error
