"""Keep the satellite table: each SVN's block, and which PRN it used when.

On disk it is a text file: a format line, a date line, then one satellite a line as
`G048 GPS-IIR-M 7@START/END ...`, with ISO times and nothing after the slash of an open span.
The PRNs that the user has assigned are a file of their own, with rows like `G13 83 SINCE BLOCK UNTIL`.
"""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time
from typing import NamedTuple

from iscedit.gnss.signals import SYSTEM_OF_LETTER, Block, System, block_named
from iscedit.gnss.stored import Store


class PrnSpan(NamedTuple):
    prn: int
    start: datetime
    end: datetime | None

    def covers(self, moment: datetime) -> bool:
        return self.start <= moment and (self.end is None or moment < self.end)


class Satellite(NamedTuple):
    system: System
    svn: int
    igs_block: str
    prns: tuple[PrnSpan, ...]

    @property
    def block(self) -> Block:
        return block_named(self.igs_block)

    def prn_on(self, day: date | None) -> str:
        """Return the PRN that the satellite has on the day, if any. None stands for today."""
        span = self._last_span(day)
        has_ended = span and span.end and (not day or span.end <= datetime.combine(day, time()))
        return self.system.prn_name(span.prn) if span and not has_ended else ""

    def is_launched(self, day: date | None) -> bool:
        """Tell whether the satellite has had a PRN by the day, which it gets at its launch."""
        return self._last_span(day) is not None

    def is_retired(self, day: date | None) -> bool:
        return self.is_launched(day) and not self.prn_on(day)

    def prn_text(self, day: date | None) -> str:
        if not (span := self._last_span(day)):
            return f"No PRN yet on {day}" if day else "No PRN yet"
        name = self.system.prn_name(span.prn)
        if not span.end:
            return f"PRN {name} since {span.start:%Y-%m-%d}"
        return f"{'PRN' if self.prn_on(day) else 'Retired: was PRN'} {name} until {span.end:%Y-%m-%d}"

    def _last_span(self, day: date | None) -> PrnSpan | None:
        begun = (span for span in self.prns if not day or span.start.date() <= day)
        return max(begun, key=lambda span: (span.start, span.end or datetime.max), default=None)


class PrnAssignment(NamedTuple):
    """The passing of a PRN to a satellite, as the user has stated it."""

    system: System
    prn: int
    svn: int
    since: datetime
    igs_block: str  # serves if the table does not list the satellite yet
    holds_until: date  # a table that is issued after this day knows better


class SatelliteTable:
    def __init__(
        self, issued: date, satellites: Iterable[Satellite], assignments: Sequence[PrnAssignment] = ()
    ) -> None:
        self.issued, self.assignments = issued, assignments  # the user's, which the satellites have already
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

    def svn_at(self, system: System, prn: int, moment: datetime) -> int | None:
        for span, svn in self._spans_of_prn.get((system, prn), ()):
            if span.covers(moment):
                return svn
        return None

    def with_assignment(self, assignment: PrnAssignment) -> "SatelliteTable":
        system, prn, svn, since, igs_block, holds_until = assignment
        if self.issued > holds_until:
            return self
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
        return SatelliteTable(self.issued, satellites.values(), [*self.assignments, assignment])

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


def _parse_assignment(row: str) -> PrnAssignment:
    name, svn, since, block, until = row.split()
    system, prn = SYSTEM_OF_LETTER[name[0]], int(name[1:])
    return PrnAssignment(
        system, prn, int(svn), datetime.fromisoformat(since), block, date.fromisoformat(until)
    )


def _assignment_rows(assignments: list[PrnAssignment]) -> Iterator[str]:
    for system, prn, svn, since, block, until in dict.fromkeys(assignments):
        yield f"{system.prn_name(prn)} {svn} {since.isoformat()} {block} {until}"


SATELLITES = Store("satellites.txt", "iscedit-satellites 1", _parse_table, SatelliteTable.rows)
ASSIGNMENTS = Store(
    "prns.txt", "iscedit-prns 1", lambda rows: [*map(_parse_assignment, rows)], _assignment_rows
)
