"""List what the program has learnt, and forget it."""

from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from itertools import groupby
from typing import NamedTuple

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.known import BROADCASTS, DailyValues, KnownBroadcasts
from iscedit.gnss.satellites import ASSIGNMENTS, SATELLITES, PrnAssignment, SatelliteTable
from iscedit.gnss.signals import System
from iscedit.knowledge.learning import built_in_constellation, judged, read_learnt


class LearntItem(NamedTuple):
    day: date
    kind: str
    details: str
    forget: Callable[[], None]


def learnt_items() -> tuple[list[LearntItem], list[str]]:
    """List all that is stored, with a complaint about each store that cannot be read."""
    stored, complaints = read_learnt()
    built_in = built_in_constellation()
    items = [
        LearntItem(day, "Broadcast", "; ".join(_satellites(list(own))), partial(_forget_day, day))
        for day, own in groupby(judged(stored.days, built_in), lambda each: each[0].day)
    ]
    for each in stored.assignments:
        details = f"{each.system.prn_name(each.prn)} is SVN {each.svn}"
        items.append(LearntItem(each.since.date(), "PRN", details, partial(_forget_assignment, each)))
    if stored.table:
        details = _describe(stored.table, built_in.table)
        items.append(LearntItem(stored.table.issued, "Metadata", details, SATELLITES.delete))
    return items, complaints


def forget_all() -> None:
    for store in (BROADCASTS, ASSIGNMENTS, SATELLITES):
        store.delete()


def _forget_day(day: date) -> None:
    BROADCASTS.change(lambda old: [each for each in old or () if each.day != day])


def _forget_assignment(assignment: PrnAssignment) -> None:
    ASSIGNMENTS.change(lambda old: [each for each in old or () if each != assignment])

    def rests_on_it(daily: DailyValues) -> bool:
        is_same_satellite = daily.system is assignment.system and daily.svn == assignment.svn
        return is_same_satellite and daily.day >= assignment.since.date()

    # Or the right SVN would be refused for having these days' values.
    if any(map(rests_on_it, BROADCASTS.stored() or ())):
        BROADCASTS.change(lambda old: [each for each in old or () if not rests_on_it(each)])


def _satellites(days: list[tuple[DailyValues, str | None]]) -> Iterator[str]:
    groups: dict[tuple[str, System], list[int]] = {}
    for daily, objection in days:
        groups.setdefault((objection or "", daily.system), []).append(daily.svn)
    for (objection, system), svns in sorted(groups.items()):
        names = f"{system} SVN {', '.join(map(str, sorted(svns)))}"
        yield f"not used: {names} ({objection})" if objection else names


def _describe(table: SatelliteTable, built_in: SatelliteTable) -> str:
    if table.issued < built_in.issued:
        return "not used: the built-in satellite table is newer"
    differences = [
        f"{prn} is SVN {svn}"
        for system in System
        for svn in sorted(table.svns[system])
        if (prn := _prn(table, system, svn)) and prn != _prn(built_in, system, svn)
    ]
    return "; ".join(["the IGS's satellite table", *differences])


def _prn(table: SatelliteTable, system: System, svn: int) -> str:
    return Constellation(system, table, KnownBroadcasts()).prn(svn)
