"""Describe the navigation files as a whole: their day, their comment in the file, and what to say of them."""

from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from statistics import median_low
from typing import NamedTuple

from iscedit.changes.proposal import SatelliteChanges
from iscedit.gnss.constellation import LARGE_MAJORITY, Constellation
from iscedit.gnss.downloads import FIRST_DAY, daily_file
from iscedit.gnss.known import DailyValues, time_between
from iscedit.gnss.rinex.summary import Broadcast
from iscedit.gnss.signals import System
from iscedit.isc.document import Document
from iscedit.isc.provenance import update_comment, updates_of
from iscedit.system.text import listed

_WEEK = timedelta(days=7)
_MONTH = timedelta(days=30)
_MAX_CAUSES = 8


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
        names = ", ".join([listed(self.names, limit=2), *other_names])
        return update_comment(constellation.system, self.day, names, None if is_whole_constellation else svns)


def old_source_day(broadcast: Broadcast, constellation: Constellation) -> date | None:
    """Return the source's day if it is long before the newest known values, and not the file's day either."""
    if not broadcast.by_prn:
        return None
    day = Source.of(broadcast).day
    is_long_before_newest = constellation.newest_day() - day > _MONTH
    return day if is_long_before_newest and time_between(day, constellation.day) > _MONTH else None


def no_value_message(broadcast: Broadcast) -> str:
    """Say why nothing can be taken from the navigation files."""
    causes = broadcast.refused + broadcast.skipped + broadcast.notes
    return " ".join([f"The navigation data has no usable {broadcast.system} value.", *causes[:_MAX_CAUSES]])


def lnav_notes(source: Source, system: System, may_derive: bool, has_derived: bool) -> list[str]:
    """Say what is made of a source that lacks ISCs."""
    # DLR's files begin in 2022, and would be no help for an earlier day.
    where_iscs_are = ""
    if source.day >= FIRST_DAY:
        where_iscs_are = f" For the ISCs as they were broadcast, use DLR's file {daily_file(source.day)}."

    if has_derived:
        for_whom = " for some satellites" if source.has_iscs else ""
        return [
            f"The navigation data has Tgd but no ISCs{for_whom}. "
            f"The missing ISCs are derived from Tgd and the known values.{where_iscs_are}"
        ]
    if source.has_iscs:
        return []

    could_derive = system is System.GPS and not may_derive
    hint = " Add --built-in to derive the ISCs from Tgd." if could_derive else ""
    return [f"The navigation data has Tgd but no ISCs, because it has no CNAV records.{hint}{where_iscs_are}"]


def unknown_isc_cautions(
    source: Source, received: Iterable[DailyValues], document: Document, constellation: Constellation
) -> list[str]:
    """Point out the satellites that came with a Tgd alone, and have no known ISCs to go with it."""
    svns = []
    for daily in received:
        block = constellation.block(daily.svn)
        sends_iscs = block is None or block.sends_cnav
        is_unknown = not daily.has_iscs and not constellation.history(daily.svn).days
        if constellation.system is System.GPS and sends_iscs and is_unknown and document.wants(daily.svn):
            svns.append(daily.svn)
    if not svns:
        return []

    caution = f"SVN {listed(sorted(svns), 8)}: No ISC can be derived from Tgd, because none is known yet."
    if source.day >= FIRST_DAY:
        caution += f" DLR's file {daily_file(source.day)} has the ISCs."
    return [caution]


def prn_notes(source: Source, broadcast: Broadcast, assigned: Mapping[int, int]) -> list[str]:
    notes = []
    if source.day > broadcast.table.issued:
        notes.append(
            f"The navigation data ({source.day}) is newer than the satellite table "
            f"({broadcast.table.issued}). A PRN may have passed to another satellite since."
        )

    prns_in_source = {prn_records.prn for prn_records in broadcast.by_prn.values()}
    for prn in sorted(assigned.keys() - prns_in_source):
        notes.append(f"You gave an SVN for {broadcast.system.prn_name(prn)}, but that PRN has no record.")
    return notes


def age_cautions(
    source: Source, document: Document, constellation: Constellation, changed: Iterable[SatelliteChanges]
) -> list[str]:
    """Point out a source that is older than the file's values, or than the day that the file is for."""
    if constellation.day:
        if constellation.day - source.day <= _MONTH:
            return []
        return [
            f"The navigation data ({source.day}) is from long before the day that the file is for "
            f"({constellation.day}), so its values may be out of date."
        ]

    day_of_values = _day_of_values(document, constellation, [satellite.svn for satellite in changed])
    if day_of_values <= source.day:
        return []
    return [
        f"The navigation data ({source.day}) is older than the values in the file ({day_of_values}), "
        "so the update replaces newer values with older ones."
    ]


def _day_of_values(document: Document, constellation: Constellation, svns: list[int]) -> date:
    """Date the file by its last update's comment, or by its rows if they are later.

    A row is dated by the last day on which it was broadcast. Only the rows that would change are asked,
    since one that has stayed the same for years would make any file look new.
    """
    row_days = [
        day for svn in svns if (day := constellation.history(svn).last_day_of(document.delays_of(svn)))
    ]
    day_by_rows = median_low(row_days) if row_days else date.min

    update_days = [update.day for update in updates_of(document) if update.has_iscs]
    day_by_comment = update_days[-1] if update_days else date.min
    return max(day_by_rows, day_by_comment)


def assignment_cautions(
    source: Source, constellation: Constellation, assigned: Mapping[int, int]
) -> list[str]:
    cautions = []
    for prn, svn in sorted(assigned.items()):
        prn_in_table = constellation.as_of(source.day).prn(svn)
        given_prn = constellation.system.prn_name(prn)
        if prn_in_table and prn_in_table != given_prn:
            cautions.append(
                f"You gave SVN {svn} for {given_prn}, but the satellite table has that satellite "
                f"as {prn_in_table}. Check the SVN."
            )
    return cautions
