"""Decide which of the learnt days can be believed, and add those to the built-in knowledge.

What is learnt decides what the checks call right, so it is harder to teach a value than to write one.
"""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.known import DailyValues, History, is_future
from iscedit.gnss.plausibility.limits import implausibility
from iscedit.gnss.plausibility.owners import likely_owner
from iscedit.gnss.signals import Signal, System

_Content = tuple[System, frozenset[tuple[Signal, Decimal]]]  # a day's values, whoever sent them and when


class Verdict(NamedTuple):
    daily: DailyValues
    doubt: str | None  # why the day is not used


def judged(days: Sequence[DailyValues], built_in: Constellation) -> list[Verdict]:
    """Judge the learnt days, oldest first. The ones that are believed judge the later ones."""
    days_by_content: dict[_Content, dict[int, DailyValues]] = defaultdict(dict)
    for daily in days:
        days_by_content[_content(daily)][daily.svn] = daily

    believed_histories: dict[tuple[System, int], History] = {}
    doubts: dict[tuple[_Content, int], str | None] = {}  # a satellite repeats its values for months
    verdicts = []
    for daily in sorted(days, key=lambda daily: daily.day):
        if is_future(daily.day):
            verdicts.append(Verdict(daily, "the day lies in the future"))
            continue

        content = _content(daily)
        if (content, daily.svn) not in doubts:
            constellation = built_in._replace(system=daily.system)
            history = believed_histories.get((daily.system, daily.svn), constellation.history(daily.svn))
            others = [other for svn, other in sorted(days_by_content[content].items()) if svn != daily.svn]
            doubt = _doubt(daily, constellation, history, others)
            doubts[content, daily.svn] = doubt
            if doubt is None and daily.system is System.GPS:
                believed_histories[daily.system, daily.svn] = History(
                    {daily.day: daily.values} | history.days
                )
        verdicts.append(Verdict(daily, doubts[content, daily.svn]))
    return verdicts


def _doubt(
    daily: DailyValues, built_in: Constellation, history: History, with_same_values: list[DailyValues]
) -> str | None:
    """Say why a day is not believed. Other satellites may be stored `with_same_values`."""
    if not daily.has_iscs:
        return "it has a Tgd but no ISCs"

    # Values that are built in as this satellite's are its own, whoever else is stored with them.
    built_in_rows = built_in.history(daily.svn).rows.values()
    are_its_own = any(daily.values.items() <= row.items() for row in built_in_rows)
    if owner := likely_owner(daily, built_in, rivals=[] if are_its_own else with_same_values):
        return f"these are the values of SVN {owner} too"
    return implausibility(daily, history)


def _content(daily: DailyValues) -> _Content:
    return daily.system, frozenset(daily.values.items())
