"""Learn broadcasts and PRNs from saved updates, and load of them only what can be believed.

What is learnt decides what the checks call right, so it is harder to teach a value than to write one.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import reduce
from typing import NamedTuple, TypeVar

from iscedit.changes.proposal import ReceivedDay
from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import is_same
from iscedit.gnss.known import BROADCASTS, DailyValues, History, KnownBroadcasts, Values, is_future
from iscedit.gnss.satellites import ASSIGNMENTS, SATELLITES, PrnAssignment, SatelliteTable
from iscedit.gnss.signals import System
from iscedit.gnss.stored import Store
from iscedit.isc.checks.limits import implausibility
from iscedit.isc.document import Document
from iscedit.system.errors import IscError

T = TypeVar("T")


class Learnt(NamedTuple):
    days: Sequence[DailyValues] = ()
    assignments: Sequence[PrnAssignment] = ()
    table: SatelliteTable | None = None  # from the IGS metadata that the user loaded


NOTHING = Learnt()


def learnable(document: Document, received: Iterable[ReceivedDay]) -> Learnt:
    """Return what there is to learn of the satellites whose received values the document holds."""
    days, assignments = [], []
    for daily, confirmed, assignment in received:
        held = document.delays_of(daily.svn)
        values = {
            each: value for each, value in daily.values.items() if not document.mark_keeping(daily.svn, each)
        }
        if values and all(signal in held and is_same(held[signal], values[signal]) for signal in values):
            day = daily._replace(values={signal: values[signal] for signal in values if signal in confirmed})
            days += [day] * (day.has_iscs and not is_future(day.day))
            assignments += [assignment] if assignment and not is_future(daily.day) else []
    return Learnt(tuple(days), tuple(assignments))


def remember(new: Learnt) -> None:
    """Add to the stores as they are on disk now, since other windows and commands write them too."""
    try:
        if new.days:
            known = {daily[:3] for daily in BROADCASTS.built_in()}
            if days := [daily for daily in new.days if daily[:3] not in known]:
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


def load_constellation(unsaved: Learnt = NOTHING) -> tuple[Constellation, list[str]]:
    """Load what is known of GPS today, with complaints about the stores that cannot be read."""
    stored, complaints = read_learnt()
    tables = filter(None, (unsaved.table, stored.table, SATELLITES.built_in()))
    table = max(tables, key=lambda each: each.issued)
    table = reduce(SatelliteTable.with_assignment, (*stored.assignments, *unsaved.assignments), table)
    built_in = Constellation(System.GPS, table, KnownBroadcasts(BROADCASTS.built_in()))
    believed = [
        daily for daily, objection in judged([*stored.days, *unsaved.days], built_in) if not objection
    ]
    known = KnownBroadcasts(built_in.known.built_in, believed) if believed else built_in.known
    return built_in._replace(known=known), complaints


def judged(days: Sequence[DailyValues], built_in: Constellation) -> list[tuple[DailyValues, str | None]]:
    """Pair each learnt day with the reason not to use it, if there is one. Earlier days judge later ones."""
    owners = defaultdict(set)
    for daily in days:
        owners[_key(daily)].add(daily.svn)
    believed: dict[tuple[System, int], History] = {}
    verdicts: dict[tuple[object, int], str | None] = {}  # a satellite repeats its values for months

    def objection(daily: DailyValues) -> str | None:
        system, svn, day, values = daily
        constellation = built_in._replace(system=system)
        is_own = _is_among(values, constellation.history(svn))
        rivals = set() if is_own else owners[_key(daily)] - {svn}
        if owner := constellation.true_owner(values, svn) or (len(values) > 2 and min(rivals, default=None)):
            return f"these are the values of SVN {owner} too"
        history = believed.get((system, svn)) or constellation.history(svn)
        if not (cause := implausibility(daily, history)) and system is System.GPS:
            believed[system, svn] = History({day: values} | history.days)
        return cause

    result: list[tuple[DailyValues, str | None]] = []
    for daily in sorted(days, key=lambda each: each.day):
        if is_future(daily.day):
            result.append((daily, "the day lies in the future"))
        elif not daily.has_iscs:
            result.append((daily, "there is only a Tgd"))
        else:
            if (key := (_key(daily), daily.svn)) not in verdicts:
                verdicts[key] = objection(daily)
            result.append((daily, verdicts[key]))
    return result


def _key(daily: DailyValues) -> tuple[object, ...]:
    return daily.system, frozenset(daily.values.items())


def _is_among(values: Values, history: History) -> bool:
    return any(values.items() <= row.items() for row in history.rows.values())
