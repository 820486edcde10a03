"""Learn broadcasts and PRNs from saved updates, and load of them only what can be believed.

What is learnt decides what the checks call right, so it is harder to teach a value than to write one.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import reduce
from typing import NamedTuple, TypeVar

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import is_same
from iscedit.gnss.known import (
    BROADCASTS,
    VALUES_TO_IDENTIFY,
    DailyValues,
    History,
    KnownBroadcasts,
    is_future,
)
from iscedit.gnss.plausibility.limits import implausibility
from iscedit.gnss.plausibility.owners import likely_owner
from iscedit.gnss.satellites import ASSIGNMENTS, SATELLITES, PrnAssignment, SatelliteTable
from iscedit.gnss.signals import Signal, System
from iscedit.gnss.stored import Store
from iscedit.isc.document import Document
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


def learnable(document: Document, received: Iterable[ReceivedDay]) -> Learnt:
    """Return what there is to learn of the satellites whose received values the document holds."""
    days, assignments = [], []
    for daily, confirmed, assignment in received:
        in_file = document.delays_of(daily.svn)
        wanted = {
            signal: value
            for signal, value in daily.values.items()
            if not document.mark_keeping(daily.svn, signal)
        }
        is_in_file = all(signal in in_file and is_same(in_file[signal], wanted[signal]) for signal in wanted)
        if not wanted or not is_in_file or is_future(daily.day):
            continue
        trusted = daily._replace(values={signal: wanted[signal] for signal in wanted if signal in confirmed})
        if trusted.has_iscs:
            days.append(trusted)
        if assignment:
            assignments.append(assignment)
    return Learnt(tuple(days), tuple(assignments))


def remember(new: Learnt) -> None:
    """Add to the stores as they are on disk now, since other windows and commands write them too."""
    try:
        if new.days:
            known = {(system, svn, day) for system, svn, day, _ in BROADCASTS.built_in()}
            if days := [each for each in new.days if (each.system, each.svn, each.day) not in known]:
                BROADCASTS.change(lambda old: [*(old or ()), *days])
        if new.assignments:
            ASSIGNMENTS.change(lambda old: [*(old or ()), *new.assignments])
        if table := new.table:
            SATELLITES.change(lambda old: old if old and old.issued > table.issued else table)
    except IscError as error:
        raise IscError(f"What was learnt will not be remembered for later checks. {error}") from error


def read_learnt() -> tuple[Learnt, list[str]]:
    """Read all that is stored, with a complaint about each store that cannot be read."""
    complaints = []

    def read(store: Store[T]) -> T | None:
        try:
            return store.stored()
        except IscError as error:
            complaints.append(f"Something that was learnt is not used. {error}")
            return None

    return Learnt(read(BROADCASTS) or (), read(ASSIGNMENTS) or (), read(SATELLITES)), complaints


def load_constellation() -> tuple[Constellation, list[str]]:
    """Load what is known of GPS today, with complaints about the stores that cannot be read."""
    stored, complaints = read_learnt()
    return believed_constellation(built_in_constellation(), stored, Learnt()), complaints


def built_in_constellation() -> Constellation:
    return Constellation(System.GPS, SATELLITES.built_in(), KnownBroadcasts(BROADCASTS.built_in()))


def believed_constellation(built_in: Constellation, stored: Learnt, unsaved: Learnt) -> Constellation:
    """Add to the built-in knowledge as much of the learnt as can be believed."""
    table = max(filter(None, (unsaved.table, stored.table, built_in.table)), key=lambda each: each.issued)
    table = reduce(SatelliteTable.with_assignment, (*stored.assignments, *unsaved.assignments), table)
    built_in = built_in._replace(table=table)
    days = [daily for daily, objection in judged([*stored.days, *unsaved.days], built_in) if not objection]
    return (
        built_in._replace(broadcasts=KnownBroadcasts(built_in.broadcasts.built_in, days))
        if days
        else built_in
    )


def judged(days: Sequence[DailyValues], built_in: Constellation) -> list[tuple[DailyValues, str | None]]:
    """Pair each learnt day with the reason not to use it, if there is one. Earlier days judge later ones."""
    owners = defaultdict(set)
    for daily in days:
        owners[_content(daily)].add(daily.svn)
    believed: dict[tuple[System, int], History] = {}
    verdicts: dict[tuple[object, int], str | None] = {}  # a satellite repeats its values for months
    result: list[tuple[DailyValues, str | None]] = []
    for daily in sorted(days, key=lambda each: each.day):
        key, constellation = (_content(daily), daily.svn), built_in._replace(system=daily.system)
        if is_future(daily.day):
            result.append((daily, "the day lies in the future"))
            continue
        if key not in verdicts:
            history = believed.get((daily.system, daily.svn)) or constellation.history(daily.svn)
            verdicts[key] = _objection(daily, constellation, history, owners[_content(daily)] - {daily.svn})
            if not verdicts[key] and daily.system is System.GPS:
                believed[daily.system, daily.svn] = History({daily.day: daily.values} | history.days)
        result.append((daily, verdicts[key]))
    return result


def _objection(daily: DailyValues, built_in: Constellation, history: History, twins: set[int]) -> str | None:
    """Say why a day is not believed. `twins` are the other satellites that are stored with its values."""
    if not daily.has_iscs:
        return "there is only a Tgd"
    is_own = any(daily.values.items() <= row.items() for row in built_in.history(daily.svn).rows.values())
    twin = min(twins) if twins and not is_own and len(daily.values) >= VALUES_TO_IDENTIFY else None
    if owner := likely_owner(daily, built_in, ()) or twin:
        return f"these are the values of SVN {owner} too"
    return implausibility(daily, history)


def _content(daily: DailyValues) -> tuple[object, ...]:
    return daily.system, frozenset(daily.values.items())
