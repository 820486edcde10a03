"""Sum up records as what each satellite sent.

A satellite repeats itself, so only the last two records of each wording are kept, and memory does not
grow with the files.
"""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from iscedit.gnss.delays import LARGE_CHANGE
from iscedit.gnss.rinex.records import ISC_GROUPS, Delays, Record
from iscedit.gnss.satellites import SatelliteTable
from iscedit.gnss.signals import Signal, System

# The message, its delays, and whether its transmission time is unknown.
RecordContent = tuple[str, Delays, bool]


class SignalSummary(NamedTuple):
    """The last value of one signal, and the range of all its values."""

    value: Decimal
    record: Record  # the last that had it
    lowest: Decimal
    highest: Decimal
    is_confirmed: bool  # two records or more had this value


@dataclass
class PrnRecords:
    """The records of one PRN while the satellite table gave it to one SVN, or to none."""

    prn: int
    svn: int | None
    first_epoch: datetime = datetime.max
    last_epoch: datetime = datetime.min
    _latest: dict[RecordContent, list[Record]] = field(default_factory=dict)
    _counts: Counter[RecordContent] = field(default_factory=Counter)

    def add(self, repeats: list[Record]) -> None:
        epochs = [record.epoch for record in repeats]
        self.first_epoch, self.last_epoch = min(self.first_epoch, *epochs), max(self.last_epoch, *epochs)
        self._counts[content_of(repeats[0])] += len(repeats)
        self._keep(content_of(repeats[0]), repeats)

    def merge(self, other: "PrnRecords") -> None:
        self.first_epoch = min(self.first_epoch, other.first_epoch)
        self.last_epoch = max(self.last_epoch, other.last_epoch)
        self._counts.update(other._counts)
        for content, records in other._latest.items():
            self._keep(content, records)

    def records(self, system: System) -> tuple[list[Record], list[Record]]:
        """Return the usable CNAV records, or else the LNAV ones, oldest first; and any last outliers."""
        every = [record for latest in self._latest.values() for record in latest]
        # QZSS does broadcast zeros, so they count as unknown only if other records disagree.
        filled = {group for record in every for group in record.filled_groups()}
        every = [known for record in every if (known := record.without_zero_fill(filled))]
        records = _in_order([record for record in every if record.message != "LNAV"] or every)
        outliers = []
        while system is System.GPS and self._ends_with_outlier(records):
            outliers.append(records.pop())
        return records, outliers

    def _keep(self, content: RecordContent, records: list[Record]) -> None:
        """Keep the last two epochs of this content. A record that is in two files counts once."""
        both = sorted(self._latest.get(content, []) + records, key=_timing)
        before_last = [record for record in both if record.epoch != both[-1].epoch]
        self._latest[content] = [*before_last[-1:], both[-1]]

    def _ends_with_outlier(self, records: list[Record]) -> bool:
        """Tell whether the last record alone is far from the one before it, and from most of the others."""
        if len(records) < 2 or not _is_far(records[-1], records[-2]):
            return False
        earlier = {content_of(record): _is_far(records[-1], record) for record in records[:-1]}
        votes = sum(self._counts[content] * (1 if is_far else -1) for content, is_far in earlier.items())
        return votes + (content_of(records[-1]) in earlier) > 0  # it has no vote of its own


def content_of(record: Record) -> RecordContent:
    return record.message, record.delays, record.transmitted is None


def _timing(record: Record) -> tuple[datetime, datetime]:
    return record.transmitted or record.epoch, record.epoch


def _is_far(first: Record, second: Record) -> bool:
    values = dict(second.delays)
    return any(abs(value - values.get(signal, value)) > LARGE_CHANGE for signal, value in first.delays)


def _in_order(records: list[Record]) -> list[Record]:
    """Sort by transmission time. A record without one follows all records of an earlier epoch."""

    def key(record: Record) -> tuple[object, ...]:
        sent = record.transmitted or max(
            (other.transmitted for other in records if other.transmitted and other.epoch < record.epoch),
            default=datetime.min,
        )
        return sent, record.epoch, record.message, record.delays

    return sorted(records, key=key)


def summarise(records: list[Record]) -> dict[Signal, SignalSummary]:
    summaries = {}
    for signal in Signal:
        if found := [(value, record) for record in records for own, value in record.delays if own is signal]:
            values, (last, record) = [value for value, _ in found], found[-1]
            witnesses = {(each.message, each.epoch) for value, each in found if value == last}
            summaries[signal] = SignalSummary(last, record, min(values), max(values), len(witnesses) > 1)
    return summaries


@dataclass
class Broadcast:
    system: System
    table: SatelliteTable
    day: date | None = None  # that the file to be updated is for
    late_days: set[date] = field(default_factory=set)  # of records that were ignored as too far past that
    by_prn: dict[tuple[int, int | None], PrnRecords] = field(default_factory=dict)
    sources: list[str] = field(default_factory=list)  # the names of the files that were used
    notes: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)  # parts of those files
    refused: list[str] = field(default_factory=list)  # whole files, each with the cause
    future_parts: list["Broadcast"] = field(default_factory=list)  # whole bodies that are dated in the future

    def add(self, repeats: list[Record]) -> None:
        """Add records that have one PRN and one content."""
        if self.system is System.GPS:
            if not (known := repeats[0].without_zero_fill(ISC_GROUPS)):
                return
            if known != repeats[0]:
                repeats = [record._replace(delays=known.delays) for record in repeats]
        prn = repeats[0].prn
        for svn, own in groupby(repeats, lambda record: self.table.svn_at(self.system, prn, record.epoch)):
            self._records_of(prn, svn).add(list(own))

    def empty_copy(self) -> "Broadcast":
        return Broadcast(self.system, self.table, self.day)

    def merge(self, other: "Broadcast", where: str = "") -> None:
        """Add the other's records and remarks, putting `where` before each remark."""
        for received in other.by_prn.values():
            self._records_of(received.prn, received.svn).merge(received)
        self.future_parts += other.future_parts
        self.late_days |= other.late_days
        self.notes += [where + note for note in other.notes]
        self.skipped += [where + reason for reason in other.skipped]

    def resolve_future_dates(self) -> None:
        """Drop records from the future as week rollovers, unless there are no others."""
        parts, self.future_parts = self.future_parts, []
        if days := [received.last_epoch.date() for part in parts for received in part.by_prn.values()]:
            if self.by_prn:
                self.notes.append(f"Ignored stray records that are dated in the future ({max(days)}).")
                return
            self.notes.append(
                f"The source is dated in the future ({max(days)}): check it, and this computer's clock."
            )
            for part in parts:
                self.merge(part)

    def _records_of(self, prn: int, svn: int | None) -> PrnRecords:
        if (prn, svn) not in self.by_prn:
            self.by_prn[prn, svn] = PrnRecords(prn, svn)
        return self.by_prn[prn, svn]
