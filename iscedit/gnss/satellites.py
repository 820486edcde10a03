"""Keep the satellite table: each SVN's block, and which PRN it used when.

On disk it is a text file: a format line, a date line, then one satellite a line as
`G048 GPS-IIR-M 7@START/END ...`, with ISO times and nothing after the slash of an open span.
"""

from collections.abc import Iterable, Iterator
from datetime import date, datetime
from typing import NamedTuple

from iscedit.gnss.signals import SYSTEM_OF_LETTER, Block, System, block_named
from iscedit.gnss.stored import Store
from iscedit.system.errors import IscError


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


class PrnAssignment(NamedTuple):
    """This says that a PRN has passed to a satellite, as the user told us."""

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
        self._spans_of_prn: dict[tuple[System, int], list[tuple[PrnSpan, int]]] = {}
        for each in self._satellites.values():
            for span in each.prns:
                self._spans_of_prn.setdefault((each.system, span.prn), []).append((span, each.svn))
        for spans in self._spans_of_prn.values():
            spans.sort(key=lambda each: each[0].start, reverse=True)

    def satellite(self, system: System, svn: int | None) -> Satellite | None:
        return self._satellites.get((system, svn or 0))

    def block(self, system: System, svn: int | None) -> Block | None:
        return self._blocks.get((system, svn or 0))

    def svn_at(self, system: System, prn: int, time: datetime) -> int | None:
        for span, svn in self._spans_of_prn.get((system, prn), ()):
            if span.covers(time):
                return svn
        return None

    def with_assignment(self, assignment: PrnAssignment) -> "SatelliteTable":
        system, prn, svn, since, igs_block = assignment
        later = [span.start for span, _ in self._spans_of_prn.get((system, prn), ()) if span.start > since]
        satellites = dict(self._satellites)
        satellites.setdefault((system, svn), Satellite(system, svn, igs_block, ()))
        for key, each in satellites.items():
            is_assigned = key == (system, svn)
            spans = [
                span._replace(end=since)
                if each.system is system and (span.prn == prn or is_assigned) and span.covers(since)
                else span
                for span in each.prns
            ]
            if is_assigned:
                later += [span.start for span in spans if span.start > since and span.prn != prn]
                spans.append(PrnSpan(prn, since, min(later, default=None)))
            satellites[key] = each._replace(prns=tuple(spans))
        return SatelliteTable(self.issued, satellites.values())

    def rows(self) -> Iterator[str]:
        yield self.issued.isoformat()
        for (system, svn), each in sorted(self._satellites.items()):
            spans = (
                f"{span.prn}@{span.start.isoformat()}/{span.end.isoformat() if span.end else ''}"
                for span in each.prns
            )
            yield " ".join([f"{system.letter}{svn:03d}", each.igs_block, *spans])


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


SATELLITES = Store("satellites.txt", "iscedit-satellites 1", _parse_table, SatelliteTable.rows)


def current_table() -> tuple[SatelliteTable, str]:
    """Return the newer of the built-in and the remembered table, and a complaint if that one is damaged."""
    built_in = SATELLITES.built_in()
    try:
        remembered = SATELLITES.stored() or built_in
    except IscError as error:
        return built_in, f"The built-in satellite table is used. {error}"
    return (remembered if remembered.issued >= built_in.issued else built_in), ""


def remember_table(table: SatelliteTable) -> None:
    SATELLITES.change(lambda _old: table)
