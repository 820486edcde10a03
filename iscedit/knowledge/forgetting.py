"""List what the program has learnt, and forget it."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import date
from functools import partial
from itertools import groupby
from typing import NamedTuple

from iscedit.gnss.known import BROADCASTS, DailyValues
from iscedit.gnss.satellites import ASSIGNMENTS, SATELLITES, PrnAssignment, SatelliteTable
from iscedit.gnss.signals import System
from iscedit.knowledge.belief import Verdict, judged
from iscedit.knowledge.learning import built_in_constellation, read_learnt


class LearntItem(NamedTuple):
    """One line of the list that the user sees."""

    day: date
    kind: str  # "Broadcast", "PRN" or "Metadata"
    details: str
    forget: Callable[[], None]


def learnt_items() -> tuple[list[LearntItem], list[str]]:
    """List all that is stored, with a complaint about each store that cannot be read."""
    stored, complaints = read_learnt()
    built_in = built_in_constellation()

    items = []
    for day, verdicts in groupby(judged(stored.days, built_in), key=lambda verdict: verdict.daily.day):
        items.append(LearntItem(day, "Broadcast", _describe_day(verdicts), partial(_forget_day, day)))

    for assignment in stored.assignments:
        details = f"{assignment.system.prn_name(assignment.prn)} is SVN {assignment.svn}"
        forget = partial(_forget_assignment, assignment)
        items.append(LearntItem(assignment.since.date(), "PRN", details, forget))

    if stored.table:
        details = _describe_table(stored.table, built_in.table)
        items.append(LearntItem(stored.table.issued, "Metadata", details, SATELLITES.delete))
    return items, complaints


def forget_all() -> None:
    for store in (BROADCASTS, ASSIGNMENTS, SATELLITES):
        store.delete()


def _forget_day(day: date) -> None:
    BROADCASTS.change(lambda stored: [daily for daily in stored or () if daily.day != day])


def _forget_assignment(assignment: PrnAssignment) -> None:
    ASSIGNMENTS.change(lambda stored: [other for other in stored or () if other != assignment])

    def rests_on_it(daily: DailyValues) -> bool:
        is_same_satellite = daily.system is assignment.system and daily.svn == assignment.svn
        return is_same_satellite and daily.day >= assignment.since.date()

    # The days that were learnt under this SVN go too, or the right SVN would be refused for having them.
    if any(rests_on_it(daily) for daily in BROADCASTS.stored() or ()):
        BROADCASTS.change(lambda stored: [daily for daily in stored or () if not rests_on_it(daily)])


def _describe_day(verdicts: Iterable[Verdict]) -> str:
    """List a day's satellites: first those that are used, then the others with the doubt about them."""
    svns_by_group: dict[tuple[str, System], list[int]] = defaultdict(list)
    for daily, doubt in verdicts:
        svns_by_group[doubt or "", daily.system].append(daily.svn)

    parts = []
    for (doubt, system), svns in sorted(svns_by_group.items()):
        names = f"{system} SVN {', '.join(str(svn) for svn in sorted(svns))}"
        parts.append(f"not used: {names} ({doubt})" if doubt else names)
    return "; ".join(parts)


def _describe_table(table: SatelliteTable, built_in: SatelliteTable) -> str:
    """Name a learnt satellite table, with the PRNs in which it differs from the built-in one."""
    if table.issued < built_in.issued:
        return "not used: the built-in satellite table is newer"

    parts = ["the IGS's satellite table"]
    for system in System:
        for svn in sorted(table.svns[system]):
            prn = _prn_today(table, system, svn)
            if prn and prn != _prn_today(built_in, system, svn):
                parts.append(f"{prn} is SVN {svn}")
    return "; ".join(parts)


def _prn_today(table: SatelliteTable, system: System, svn: int) -> str:
    satellite = table.satellite(system, svn)
    return satellite.prn_on(None) if satellite else ""
