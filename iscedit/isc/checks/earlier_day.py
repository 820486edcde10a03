"""Recognise a file that holds an earlier day's values, but is not marked for that day."""

from collections import Counter
from datetime import date
from functools import lru_cache, partial
from typing import NamedTuple

from iscedit.gnss.constellation import LARGE_MAJORITY, Constellation
from iscedit.gnss.delays import is_same
from iscedit.gnss.known import History, Values
from iscedit.isc.checks.problems import Fix, Problem, Severity
from iscedit.isc.checks.wide_causes import Reading, WideCause
from iscedit.isc.document import Document
from iscedit.isc.editing.marks import with_date
from iscedit.isc.syntax.entries import Entry


class _Agreement(NamedTuple):
    """How well one row agrees with its satellite's known days."""

    matches_by_day: dict[date, int]  # how many of its values are that day's
    matches_today: int
    value_count: int  # that could match
    first_full_match: date | None


def earlier_day(reading: Reading) -> WideCause | None:
    document, constellation = reading
    day = _day_of_most_values(document, constellation) if constellation.day is None else None
    if day is None:
        return None

    cause = (
        f"This file holds the values of {day}, which are out of date for today. "
        "Update the file, or set its date if it is meant for that day."
    )
    fix = Fix(f"Set the Date to {day}", partial(with_date, day=day))
    problem = Problem(Severity.WARNING, cause, line=1, fixes=(fix,), is_general=True, needs_update=True)
    return WideCause(problem, Reading(document, constellation.as_of(day)))


def _day_of_most_values(document: Document, constellation: Constellation) -> date | None:
    """Find the known day that most of the file's values are of, if they fit it better than they fit today."""
    agreements = [
        _agreement(document.records[document.rows_of_svn[svn][0]], history)
        for svn, history in constellation.histories().items()
        if svn in document.rows_of_svn
    ]
    matches_by_day: Counter[date] = Counter()
    for agreement in agreements:
        matches_by_day.update(agreement.matches_by_day)
    if not matches_by_day:
        return None

    best_day = max(matches_by_day, key=lambda day: (matches_by_day[day], day))
    if matches_by_day[best_day] <= sum(agreement.matches_today for agreement in agreements):
        return None
    if matches_by_day[best_day] < LARGE_MAJORITY * sum(agreement.value_count for agreement in agreements):
        return None

    # A row that was first broadcast after that day shows that the file is a mixture.
    for agreement in agreements:
        if agreement.first_full_match and agreement.first_full_match > best_day:
            return None
    return best_day


@lru_cache(maxsize=128)
def _agreement(record: Entry, history: History) -> _Agreement:
    in_file = record.delays()

    def count_matches(known: Values) -> int:
        return sum(signal in in_file and is_same(in_file[signal], value) for signal, value in known.items())

    matches_by_day = {day: count_matches(values) for day, values in history.days.items()}
    full_matches = [day for day, values in history.days.items() if matches_by_day[day] == len(values)]
    latest_row = history.rows[max(history.days)]
    return _Agreement(
        matches_by_day,
        matches_today=count_matches(latest_row),
        value_count=len(latest_row),
        first_full_match=min(full_matches, default=None),
    )
