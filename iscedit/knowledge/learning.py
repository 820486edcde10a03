"""Learn broadcasts and PRNs from saved updates, store them, and load them with the built-in knowledge."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeVar

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import is_same
from iscedit.gnss.known import BROADCASTS, DailyValues, KnownBroadcasts, Values, is_future
from iscedit.gnss.satellites import ASSIGNMENTS, SATELLITES, PrnAssignment, SatelliteTable
from iscedit.gnss.signals import Signal, System
from iscedit.gnss.stored import Store
from iscedit.isc.document import Document
from iscedit.knowledge.belief import judged
from iscedit.system.errors import IscError

T = TypeVar("T")


class ReceivedDay(NamedTuple):
    """What a source says of one satellite. It may be learnt once a saved file holds the values."""

    daily: DailyValues
    confirmed: frozenset[Signal]  # by two records, and with no doubt about whose they are
    assignment: PrnAssignment | None  # if the user gave its SVN


class Learnt(NamedTuple):
    days: Sequence[DailyValues] = ()
    assignments: Sequence[PrnAssignment] = ()
    table: SatelliteTable | None = None  # from the IGS metadata that the user loaded

    @property
    def is_empty(self) -> bool:
        return not self.days and not self.assignments and self.table is None


def learnable(document: Document, received: Iterable[ReceivedDay]) -> Learnt:
    """Return what there is to learn of the satellites whose received values the document holds."""
    days = []
    assignments = []
    for daily, confirmed, assignment in received:
        # A kept cell holds the user's own value, and so says nothing for or against the received one.
        unkept = {
            signal: value
            for signal, value in daily.values.items()
            if not document.mark_keeping(daily.svn, signal)
        }
        if not unkept or not _holds(document, daily.svn, unkept) or is_future(daily.day):
            continue

        trusted_values = {signal: value for signal, value in unkept.items() if signal in confirmed}
        trusted = daily._replace(values=trusted_values)
        if trusted.has_iscs:
            days.append(trusted)
        if assignment:
            assignments.append(assignment)
    return Learnt(tuple(days), tuple(assignments))


def _holds(document: Document, svn: int, values: Values) -> bool:
    in_file = document.delays_of(svn)
    return all(signal in in_file and is_same(in_file[signal], value) for signal, value in values.items())


def remember(new: Learnt) -> None:
    """Add to the stores as they are on disk now, since other windows and commands write them too."""
    try:
        if days := _not_built_in(new.days):
            BROADCASTS.change(lambda stored: [*(stored or ()), *days])
        if new.assignments:
            ASSIGNMENTS.change(lambda stored: [*(stored or ()), *new.assignments])
        if table := new.table:
            SATELLITES.change(lambda stored: _newest([table, stored]))
    except IscError as error:
        raise IscError(
            f"The broadcast values could not be remembered, so later checks will not know them. {error}"
        ) from error


def _not_built_in(days: Sequence[DailyValues]) -> list[DailyValues]:
    if not days:
        return []
    built_in = {(daily.system, daily.svn, daily.day) for daily in BROADCASTS.built_in()}
    return [daily for daily in days if (daily.system, daily.svn, daily.day) not in built_in]


def _newest(tables: list[SatelliteTable | None]) -> SatelliteTable:
    """Return the table that was issued last; of two from one day, the first in the list."""
    return max((table for table in tables if table is not None), key=lambda table: table.issued)


def read_learnt() -> tuple[Learnt, list[str]]:
    """Read all that is stored, with a complaint about each store that cannot be read."""
    complaints = []

    def read(store: Store[T]) -> T | None:
        try:
            return store.stored()
        except IscError as error:
            complaints.append(f"The checks cannot use all that was learnt from earlier updates. {error}")
            return None

    learnt = Learnt(days=read(BROADCASTS) or (), assignments=read(ASSIGNMENTS) or (), table=read(SATELLITES))
    return learnt, complaints


def load_constellation() -> tuple[Constellation, list[str]]:
    """Load what is known of GPS today, with complaints about the stores that cannot be read."""
    stored, complaints = read_learnt()
    return believed_constellation(built_in_constellation(), stored, unsaved=Learnt()), complaints


def built_in_constellation() -> Constellation:
    return Constellation(System.GPS, SATELLITES.built_in(), KnownBroadcasts(BROADCASTS.built_in()))


def believed_constellation(built_in: Constellation, stored: Learnt, unsaved: Learnt) -> Constellation:
    """Add to the built-in knowledge as much of the learnt as can be believed."""
    table = _newest([unsaved.table, stored.table, built_in.table])
    for assignment in (*stored.assignments, *unsaved.assignments):
        table = table.with_assignment(assignment)
    constellation = built_in._replace(table=table)

    verdicts = judged([*stored.days, *unsaved.days], constellation)
    believed_days = [verdict.daily for verdict in verdicts if verdict.doubt is None]
    return constellation._replace(broadcasts=built_in.broadcasts.with_learnt(believed_days))
