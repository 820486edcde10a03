"""Describe the navigation files as a whole: their day, their comment in the file, and what to say of them."""

from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from typing import NamedTuple

from iscedit.gnss.constellation import LARGE_MAJORITY, Constellation
from iscedit.gnss.downloads import WHAT_DLR_ADDS
from iscedit.gnss.known import DailyValues, time_between
from iscedit.gnss.rinex.summary import Broadcast
from iscedit.gnss.signals import System
from iscedit.isc.document import Document
from iscedit.isc.provenance import update_comment, updates_of
from iscedit.system.text import listed

_WEEK = timedelta(days=7)
_MONTH = timedelta(days=30)


class Source(NamedTuple):
    """The navigation files of one update."""

    day: date
    has_iscs: bool
    names: list[str]

    @classmethod
    def of(cls, broadcast: Broadcast) -> "Source":
        records = []
        for prn_records in broadcast.by_prn.values():
            records += prn_records.records(broadcast.system).usable

        # LNAV says nothing about ISCs, so it dates a source only if there is nothing else. The time of
        # sending counts, since a day's last epochs lie in the next.
        with_iscs = [record for record in records if record.message != "LNAV"]
        day = max(record.time for record in with_iscs or records).date()
        return cls(day, has_iscs=bool(with_iscs), names=sorted(set(broadcast.sources)))

    def comment(
        self, received: Iterable[DailyValues], constellation: Constellation, other_names: list[str]
    ) -> str:
        """Write the comment for the file. It names the satellites with ISCs if they are few."""
        svns = [daily.svn for daily in received if daily.has_iscs and self.day - daily.day <= _WEEK]
        is_whole_constellation = bool(svns) and len(svns) >= LARGE_MAJORITY * len(constellation.in_service())
        names = listed([*self.names, *other_names], limit=2)
        return update_comment(constellation.system, self.day, names, None if is_whole_constellation else svns)

    def is_old(self, constellation: Constellation) -> bool:
        """Tell whether it is long before the newest known values, and not of the file's own day either."""
        is_long_before_newest = constellation.newest_day() - self.day > _MONTH
        return is_long_before_newest and time_between(self.day, constellation.day) > _MONTH


def lnav_notes(source: Source, system: System, may_derive: bool, has_derived: bool) -> list[str]:
    """Say what is made of a source that lacks ISCs."""
    if has_derived:
        return [
            "Where the source has only LNAV's Tgd, the ISCs are derived from it and the known values, "
            f"as a rule to within 1 cm. {WHAT_DLR_ADDS}"
        ]
    if source.has_iscs:
        return []

    could_derive = system is System.GPS and not may_derive
    hint = "--built-in also derives the ISCs that follow from it. " if could_derive else ""
    return [f"The source has no CNAV records, so it holds no ISC, only Tgd. {hint}{WHAT_DLR_ADDS}"]


def prn_notes(source: Source, broadcast: Broadcast, assigned: Mapping[int, int]) -> list[str]:
    notes = []
    if source.day > broadcast.table.issued:
        notes.append(
            f"The source ({source.day}) is newer than the satellite table "
            f"({broadcast.table.issued}): a PRN may have passed to another satellite since."
        )

    prns_in_source = {prn_records.prn for prn_records in broadcast.by_prn.values()}
    for prn in sorted(assigned.keys() - prns_in_source):
        notes.append(f"{broadcast.system.prn_name(prn)} was given an SVN, but is not in the source.")
    return notes


def age_cautions(source: Source, document: Document, constellation: Constellation) -> list[str]:
    """Point out a source that is older than what the file holds, or than the day that the file is for."""
    if constellation.day:
        if constellation.day - source.day <= _MONTH:
            return []
        return [
            f"This source ({source.day}) is long before the day that the file is for ({constellation.day})."
        ]

    update_days = [
        update.day for update in updates_of(document) if update.has_iscs and not update.is_from_known_values
    ]
    if not update_days or update_days[-1] <= source.day:
        return []
    return [
        f"This source ({source.day}) is older than the broadcast that the file was updated from "
        f"({update_days[-1]})."
    ]


def assignment_cautions(
    source: Source, constellation: Constellation, assigned: Mapping[int, int]
) -> list[str]:
    cautions = []
    for prn, svn in sorted(assigned.items()):
        prn_in_table = constellation.as_of(source.day).prn(svn)
        if prn_in_table and prn_in_table != constellation.system.prn_name(prn):
            cautions.append(f"By the satellite table SVN {svn} is PRN {prn_in_table}. Is it really the one?")
    return cautions
