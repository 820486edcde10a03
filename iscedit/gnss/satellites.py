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
    """A time during which a satellite had one PRN."""

    prn: int
    start: datetime
    end: datetime | None  # None while it still has it

    def covers(self, moment: datetime) -> bool:
        return self.start <= moment and (self.end is None or moment < self.end)

    def has_ended_by(self, day: date | None) -> bool:
        """Tell whether the span is over when the day begins. Without a day, any end counts."""
        if self.end is None:
            return False
        return day is None or self.end <= datetime.combine(day, time())


class Satellite(NamedTuple):
    """One satellite's entry in the table. In its methods, a day of None stands for today."""

    system: System
    svn: int
    igs_block: str  # such as GPS-IIR-M
    prns: tuple[PrnSpan, ...]

    @property
    def block(self) -> Block:
        return block_named(self.igs_block)

    def prn_on(self, day: date | None) -> str:
        """Return the PRN that the satellite has on the day, such as G05, or else an empty string."""
        span = self._last_span(day)
        if span is None or span.has_ended_by(day):
            return ""
        return self.system.prn_name(span.prn)

    def is_launched(self, day: date | None) -> bool:
        """Tell whether the satellite has had a PRN by the day, which it gets at its launch."""
        return self._last_span(day) is not None

    def is_retired(self, day: date | None) -> bool:
        return self.is_launched(day) and not self.prn_on(day)

    def prn_text(self, day: date | None) -> str:
        """Describe the satellite's PRN on the day, as in "PRN G05 since 2009-08-17"."""
        span = self._last_span(day)
        if span is None:
            return f"No PRN yet on {day}" if day else "No PRN yet"

        name = self.system.prn_name(span.prn)
        if span.end is None:
            return f"PRN {name} since {span.start:%Y-%m-%d}"
        if span.has_ended_by(day):
            return f"Retired: was PRN {name} until {span.end:%Y-%m-%d}"
        return f"PRN {name} until {span.end:%Y-%m-%d}"

    def _last_span(self, day: date | None) -> PrnSpan | None:
        """Return the last span that has begun by the day, even if it has ended too."""
        begun = [span for span in self.prns if day is None or span.start.date() <= day]
        return max(begun, key=lambda span: (span.start, span.end or datetime.max), default=None)


class PrnAssignment(NamedTuple):
    """The passing of a PRN to a satellite, as the user has stated it."""

    system: System
    prn: int
    svn: int
    since: datetime
    igs_block: str  # serves if the table does not list the satellite yet
    holds_until: date  # a table that is issued after this day knows better


class _PrnHolder(NamedTuple):
    span: PrnSpan
    svn: int


class SatelliteTable:
    """The satellites of both systems. A table is never changed.

    Attributes:
        issued: The day on which the IGS issued the metadata.
        assignments: The PRNs that the user has assigned. The satellites' spans have them already.
        svns: The SVNs of each system.
    """

    def __init__(
        self, issued: date, satellites: Iterable[Satellite], assignments: Sequence[PrnAssignment] = ()
    ) -> None:
        self.issued = issued
        self.assignments = assignments

        # These two are keyed by system and SVN.
        self._satellites = {(satellite.system, satellite.svn): satellite for satellite in satellites}
        self._blocks = {key: satellite.block for key, satellite in self._satellites.items()}

        self.svns = {system: self._svns_of(system) for system in System}
        self._holders_of_prn = _holders_by_prn(self._satellites.values())

    def satellite(self, system: System, svn: int | None) -> Satellite | None:
        return self._satellites.get((system, svn or 0))

    def block(self, system: System, svn: int | None) -> Block | None:
        return self._blocks.get((system, svn or 0))

    def svn_at(self, system: System, prn: int, moment: datetime) -> int | None:
        """Return the satellite that had the PRN at that moment. Where spans overlap, the later one counts."""
        for span, svn in self._holders_of_prn.get((system, prn), ()):
            if span.covers(moment):
                return svn
        return None

    def with_assignment(self, assignment: PrnAssignment) -> "SatelliteTable":
        """Return the table in which the PRN has passed to the satellite, unless this table knows better.

        For example, G25 is assigned to SVN 84 from 1 December. Then SVN 62, which had G25, loses it on
        that day, and SVN 84 loses any other PRN that it had.
        """
        if self.issued > assignment.holds_until:
            return self

        satellites = {
            key: _released_for(assignment, satellite) for key, satellite in self._satellites.items()
        }

        key = (assignment.system, assignment.svn)
        receiver = satellites.get(key)
        if receiver is None:
            receiver = Satellite(assignment.system, assignment.svn, assignment.igs_block, prns=())
        new_span = PrnSpan(assignment.prn, assignment.since, self._end_of(assignment, receiver))
        satellites[key] = receiver._replace(prns=(*receiver.prns, new_span))

        return SatelliteTable(self.issued, satellites.values(), [*self.assignments, assignment])

    def rows(self) -> Iterator[str]:
        """Yield the lines of the table's file, below its format line."""
        yield self.issued.isoformat()
        for _, satellite in sorted(self._satellites.items()):
            name = f"{satellite.system.letter}{satellite.svn:03d}"
            spans = [_span_text(span) for span in satellite.prns]
            yield " ".join([name, satellite.igs_block, *spans])

    def _svns_of(self, system: System) -> frozenset[int]:
        return frozenset(
            satellite.svn for satellite in self._satellites.values() if satellite.system is system
        )

    def _end_of(self, assignment: PrnAssignment, receiver: Satellite) -> datetime | None:
        """Return when the table next gives out the assigned PRN, or gives its receiver a PRN."""
        holders = self._holders_of_prn.get((assignment.system, assignment.prn), [])
        spans = [holder.span for holder in holders] + list(receiver.prns)
        return min((span.start for span in spans if span.start > assignment.since), default=None)


def _holders_by_prn(satellites: Iterable[Satellite]) -> dict[tuple[System, int], list[_PrnHolder]]:
    """List the satellites that have had each PRN of each system, the latest first."""
    holders_of_prn: dict[tuple[System, int], list[_PrnHolder]] = {}
    for satellite in satellites:
        for span in satellite.prns:
            holders = holders_of_prn.setdefault((satellite.system, span.prn), [])
            holders.append(_PrnHolder(span, satellite.svn))

    for holders in holders_of_prn.values():
        holders.sort(key=lambda holder: holder.span.start, reverse=True)
    return holders_of_prn


def _released_for(assignment: PrnAssignment, satellite: Satellite) -> Satellite:
    """End those of the satellite's spans that are in the way when the assignment begins."""
    if satellite.system is not assignment.system:
        return satellite

    spans = []
    for span in satellite.prns:
        is_concerned = span.prn == assignment.prn or satellite.svn == assignment.svn
        if is_concerned and span.covers(assignment.since):
            span = span._replace(end=assignment.since)
        spans.append(span)
    return satellite._replace(prns=tuple(spans))


# The file of the table.


def _parse_table(lines: list[str]) -> SatelliteTable:
    issued, *rows = lines
    if not rows:
        raise ValueError("the table has no satellite")
    return SatelliteTable(date.fromisoformat(issued), [_parse_satellite(row) for row in rows])


def _parse_satellite(row: str) -> Satellite:
    svn_name, igs_block, *spans = row.split()
    return Satellite(
        system=SYSTEM_OF_LETTER[svn_name[0]],
        svn=int(svn_name[1:]),
        igs_block=igs_block,
        prns=tuple(_parse_span(span) for span in spans),
    )


def _parse_span(text: str) -> PrnSpan:
    prn, start, end = text.replace("@", "/").split("/")
    return PrnSpan(
        prn=int(prn),
        start=datetime.fromisoformat(start),
        end=datetime.fromisoformat(end) if end else None,
    )


def _span_text(span: PrnSpan) -> str:
    end = span.end.isoformat() if span.end else ""
    return f"{span.prn}@{span.start.isoformat()}/{end}"


SATELLITES = Store(
    name="satellites.txt",
    format="iscedit-satellites 1",
    from_rows=_parse_table,
    to_rows=SatelliteTable.rows,
)


# The file of the user's assignments.


def _parse_assignments(rows: list[str]) -> list[PrnAssignment]:
    return [_parse_assignment(row) for row in rows]


def _parse_assignment(row: str) -> PrnAssignment:
    prn_name, svn, since, igs_block, holds_until = row.split()
    return PrnAssignment(
        system=SYSTEM_OF_LETTER[prn_name[0]],
        prn=int(prn_name[1:]),
        svn=int(svn),
        since=datetime.fromisoformat(since),
        igs_block=igs_block,
        holds_until=date.fromisoformat(holds_until),
    )


def _assignment_rows(assignments: list[PrnAssignment]) -> Iterator[str]:
    without_repeats = dict.fromkeys(assignments)  # unlike a set, this keeps their order
    for assignment in without_repeats:
        prn_name = assignment.system.prn_name(assignment.prn)
        since = assignment.since.isoformat()
        yield f"{prn_name} {assignment.svn} {since} {assignment.igs_block} {assignment.holds_until}"


ASSIGNMENTS = Store(
    name="prns.txt",
    format="iscedit-prns 1",
    from_rows=_parse_assignments,
    to_rows=_assignment_rows,
)
