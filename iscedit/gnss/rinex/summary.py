"""Sum up records as what each satellite sent.

A satellite repeats itself, so only the last two records with each content are kept, and memory does not
grow with the files.
"""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from iscedit.gnss.delays import LARGE_CHANGE
from iscedit.gnss.rinex.records import ISC_GROUPS, Delays, IscGroup, Record
from iscedit.gnss.satellites import SatelliteTable
from iscedit.gnss.signals import Signal, System

# What a record has in common with its repeats: the message, the delays, and whether the transmission
# time is unknown. One is made for every record, so it is a plain tuple, which is the fastest to make.
RecordContent = tuple[str, Delays, bool]

_TOO_MANY_ZERO_TGDS = 3  # one or two satellites may really have a Tgd of zero


def content_of(record: Record) -> RecordContent:
    return record.message, record.delays, record.transmitted is None


class SignalSummary(NamedTuple):
    """The last value of one signal, and the range of all its values."""

    value: Decimal
    record: Record  # the last that had it
    lowest: Decimal
    highest: Decimal
    is_confirmed: bool  # two records or more had this value


class SiftedRecords(NamedTuple):
    usable: list[Record]  # oldest first
    outliers: list[Record]  # those that came after them but are not believed, newest first


@dataclass
class PrnRecords:
    """The records of one PRN while the satellite table gave it to one SVN, or to none."""

    prn: int
    svn: int | None
    first_epoch: datetime = datetime.max
    last_epoch: datetime = datetime.min
    # For each content, the last two records that had it, and how many had it in all.
    _latest: dict[RecordContent, list[Record]] = field(default_factory=dict)
    _counts: Counter[RecordContent] = field(default_factory=Counter)

    def add(self, repeats: list[Record]) -> None:
        """Add records that have one content."""
        epochs = [record.epoch for record in repeats]
        self.first_epoch = min(self.first_epoch, *epochs)
        self.last_epoch = max(self.last_epoch, *epochs)

        content = content_of(repeats[0])
        self._counts[content] += len(repeats)
        self._keep_latest(content, repeats)

    def merge(self, other: "PrnRecords") -> None:
        self.first_epoch = min(self.first_epoch, other.first_epoch)
        self.last_epoch = max(self.last_epoch, other.last_epoch)

        self._counts.update(other._counts)
        for content, records in other._latest.items():
            self._keep_latest(content, records)

    def records(self, system: System) -> SiftedRecords:
        """Return the CNAV and CNV2 records, or else the LNAV ones, with any last outliers set apart."""
        received = self._records_without_zero_fill()
        with_iscs = [record for record in received if record.message != "LNAV"]
        usable = _in_order_of_transmission(with_iscs or received)

        outliers = []
        if system is System.GPS:
            while self._ends_with_outlier(usable):
                outliers.append(usable.pop())
        return SiftedRecords(usable, outliers)

    def delays(self) -> list[tuple[Signal, Decimal]]:
        """List every delay that some record has."""
        return [delay for _, delays, _ in self._latest for delay in delays]

    def without_tgd(self) -> "PrnRecords":
        trimmed = PrnRecords(self.prn, self.svn)
        for records in self._latest.values():
            iscs = tuple((signal, value) for signal, value in records[0].delays if signal is not Signal.TGD)
            trimmed.add([record._replace(delays=iscs) for record in records])
        return trimmed

    def _keep_latest(self, content: RecordContent, records: list[Record]) -> None:
        """Keep the last two epochs of this content. A record that is in two files counts once."""
        candidates = sorted(self._latest.get(content, []) + records, key=_time_and_epoch)
        last = candidates[-1]
        of_other_epochs = [record for record in candidates if record.epoch != last.epoch]
        self._latest[content] = [of_other_epochs[-1], last] if of_other_epochs else [last]

    def _records_without_zero_fill(self) -> list[Record]:
        """Drop a group of zeros if another record has values for that group.

        QZSS does broadcast zeros, so they count as not received only if other records disagree.
        """
        records = [record for latest in self._latest.values() for record in latest]
        filled_groups: set[IscGroup] = set()
        for record in records:
            filled_groups |= record.filled_groups()

        trimmed = [record.without_zero_fill(filled_groups) for record in records]
        return [record for record in trimmed if record is not None]

    def _ends_with_outlier(self, records: list[Record]) -> bool:
        """Tell whether the last record alone is far from the one before it, and from most of the others.

        For example, eleven records have L2C = 5.4 ns, and then one has -3.0 ns. That one is an outlier.
        If the last two have -3.0 ns, the value has changed.
        """
        if len(records) < 2:
            return False
        *earlier, last = records
        if not _is_far(last, earlier[-1]):
            return False

        # Each kept record stands for all that had its content.
        far_count = 0
        near_count = 0
        record_of_content = {content_of(record): record for record in earlier}
        for content, record in record_of_content.items():
            if _is_far(last, record):
                far_count += self._counts[content]
            else:
                near_count += self._counts[content]

        if content_of(last) in record_of_content:
            near_count -= 1  # the last record was counted with its repeats, but is no witness for itself
        return far_count > near_count


def _time_and_epoch(record: Record) -> tuple[datetime, datetime]:
    # This is `record.time` written out, since it runs for every record and a property is slower.
    return record.transmitted or record.epoch, record.epoch


def _is_far(first: Record, second: Record) -> bool:
    """Tell whether a delay that both records have differs by a large change."""
    second_values = dict(second.delays)
    return any(
        abs(value - second_values[signal]) > LARGE_CHANGE
        for signal, value in first.delays
        if signal in second_values
    )


def _in_order_of_transmission(records: list[Record]) -> list[Record]:
    """Sort by transmission time. A record without one follows all records of an earlier epoch."""

    def assumed_time(record: Record) -> datetime:
        if record.transmitted:
            return record.transmitted
        earlier = [other.transmitted for other in records if other.transmitted and other.epoch < record.epoch]
        return max(earlier, default=datetime.min)

    # The message and the delays break ties, so that the order of the files does not matter.
    return sorted(
        records, key=lambda record: (assumed_time(record), record.epoch, record.message, record.delays)
    )


def summarise(records: list[Record]) -> dict[Signal, SignalSummary]:
    """Summarise each signal that the records have. They must be in order, oldest first."""
    values_of_records = [(record, dict(record.delays)) for record in records]

    summaries = {}
    for signal in Signal:
        readings = [(record, values[signal]) for record, values in values_of_records if signal in values]
        if readings:
            summaries[signal] = _summarise_signal(readings)
    return summaries


def _summarise_signal(readings: list[tuple[Record, Decimal]]) -> SignalSummary:
    last_record, last_value = readings[-1]
    values = [value for _, value in readings]
    witnesses = {(record.message, record.epoch) for record, value in readings if value == last_value}
    return SignalSummary(
        value=last_value,
        record=last_record,
        lowest=min(values),
        highest=max(values),
        is_confirmed=len(witnesses) > 1,
    )


@dataclass
class Broadcast:
    """What the satellites of one system sent, according to some navigation files or a part of one.

    Attributes:
        system: The system whose records are read.
        table: Tells which SVN had a PRN at a record's epoch.
        day: The day that the ISC file to be updated is for, if it has one.
        late_days: The days whose records were ignored, as too far past that day.
        by_prn: The records, by their PRN and its SVN. The SVN is None where the table has none.
        sources: The names of the files that were used.
        notes: Remarks for the user.
        skipped: The parts of those files that could not be used, each with the cause.
        refused: The files that could not be used at all, each with the cause.
        future_parts: The records of files that are dated in the future, until `resolve_future_dates`.
    """

    system: System
    table: SatelliteTable
    day: date | None = None
    late_days: set[date] = field(default_factory=set)
    by_prn: dict[tuple[int, int | None], PrnRecords] = field(default_factory=dict)
    sources: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    refused: list[str] = field(default_factory=list)
    future_parts: list["Broadcast"] = field(default_factory=list)

    def add(self, repeats: list[Record]) -> None:
        """Add records that have one PRN and one content."""
        first = repeats[0]

        # For GPS, a group of ISCs that is all zero always means that it was not received.
        if self.system is System.GPS:
            trimmed = first.without_zero_fill(ISC_GROUPS)
            if trimmed is None:
                return
            if trimmed != first:
                repeats = [record._replace(delays=trimmed.delays) for record in repeats]

        # The PRN may pass to another satellite between two of the records.
        prn = first.prn

        def svn_of(record: Record) -> int | None:
            return self.table.svn_at(self.system, prn, record.epoch)

        for svn, records in groupby(repeats, svn_of):
            self._records_of(prn, svn).add(list(records))

    def empty_copy(self) -> "Broadcast":
        return Broadcast(self.system, self.table, self.day)

    def merge(self, other: "Broadcast", prefix: str = "") -> None:
        """Add the other's records and remarks. Each remark gets the prefix, such as "day.rnx: "."""
        for received in other.by_prn.values():
            self._records_of(received.prn, received.svn).merge(received)
        self.future_parts += other.future_parts
        self.late_days |= other.late_days
        self.notes += [prefix + note for note in other.notes]
        self.skipped += [prefix + cause for cause in other.skipped]

    @property
    def has_values(self) -> bool:
        return any(prn_records.delays() for prn_records in self.by_prn.values())

    def drop_tgds_if_left_out(self) -> None:
        """Drop a file's Tgds if they are all zero. Some programs write that for a field which they lack."""
        tgds_by_prn = [
            [value for signal, value in prn_records.delays() if signal is Signal.TGD]
            for prn_records in self.by_prn.values()
        ]
        satellite_count = sum(len(tgds) > 0 for tgds in tgds_by_prn)
        are_all_zero = all(tgd == 0 for tgds in tgds_by_prn for tgd in tgds)
        if self.system is System.GPS and satellite_count >= _TOO_MANY_ZERO_TGDS and are_all_zero:
            self.by_prn = {key: prn_records.without_tgd() for key, prn_records in self.by_prn.items()}
            self.skipped.append(
                "Every Tgd in it is zero, so none is used. The program that wrote it left them out."
            )

    def resolve_future_dates(self) -> None:
        """Drop records from the future as week rollovers, unless there are no others."""
        parts = self.future_parts
        self.future_parts = []

        last_epochs = [received.last_epoch for part in parts for received in part.by_prn.values()]
        if not last_epochs:
            return
        last_day = max(last_epochs).date()

        if self.by_prn:
            self.notes.append(f"Ignored stray records that are dated in the future ({last_day}).")
            return

        self.notes.append(
            f"The records are dated in the future ({last_day}). Check the file and this computer's clock."
        )
        for part in parts:
            self.merge(part)

    def _records_of(self, prn: int, svn: int | None) -> PrnRecords:
        if (prn, svn) not in self.by_prn:
            self.by_prn[prn, svn] = PrnRecords(prn, svn)
        return self.by_prn[prn, svn]
