"""Sums up records as what each satellite sent.

A satellite repeats itself, so only the last two records of each wording are kept, and memory does not
grow with the files.
"""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from iscedit.gnss.delays import FAR
from iscedit.gnss.rinex.records import Delays, Record
from iscedit.gnss.satellites import SatelliteTable
from iscedit.gnss.signals import Signal, System

Wording = tuple[str, Delays, bool]  # the message, its delays, and whether its transmission time is known


class Series(NamedTuple):
    """Of one signal."""

    value: Decimal
    record: Record  # the last that had it
    lowest: Decimal
    highest: Decimal


@dataclass
class Sender:
    """All that was heard from one PRN while the satellite table gave it to one SVN, or to none."""

    prn: int
    svn: int | None
    first_epoch: datetime = datetime.max
    last_epoch: datetime = datetime.min
    _latest: dict[Wording, list[Record]] = field(default_factory=dict)
    _counts: Counter[Wording] = field(default_factory=Counter)

    def hear(self, repeats: list[Record]) -> None:
        epochs = [record.epoch for record in repeats]
        self.first_epoch, self.last_epoch = min(self.first_epoch, *epochs), max(self.last_epoch, *epochs)
        self._counts[wording(repeats[0])] += len(repeats)
        self._keep(wording(repeats[0]), repeats)

    def absorb(self, other: "Sender") -> None:
        self.first_epoch = min(self.first_epoch, other.first_epoch)
        self.last_epoch = max(self.last_epoch, other.last_epoch)
        self._counts.update(other._counts)
        for words, records in other._latest.items():
            self._keep(words, records)

    def records(self, system: System) -> tuple[list[Record], list[Record]]:
        """Those that count, oldest first (CNAV's, or else LNAV's), and the last ones if not believed."""
        every = [record for latest in self._latest.values() for record in latest]
        records = _in_order([record for record in every if record.message != "LNAV"] or every)
        disbelieved = []
        while system is System.GPS and self._ends_with_a_stranger(records):
            disbelieved.append(records.pop())
        return records, disbelieved

    def _keep(self, words: Wording, records: list[Record]) -> None:
        """The same record in two files, or from two stations, is one witness."""
        both = sorted(self._latest.get(words, []) + records, key=_timing)
        before_last = [record for record in both if record.epoch != both[-1].epoch]
        self._latest[words] = [*before_last[-1:], both[-1]]

    def _ends_with_a_stranger(self, records: list[Record]) -> bool:
        """Whether the last record alone is far from the one before it, and from most of the others."""
        if len(records) < 2 or not _is_far(records[-1], records[-2]):
            return False
        earlier = {wording(record): _is_far(records[-1], record) for record in records[:-1]}
        votes = sum(self._counts[words] * (1 if is_far else -1) for words, is_far in earlier.items())
        return votes + (wording(records[-1]) in earlier) > 0  # it has no vote of its own


def wording(record: Record) -> Wording:
    return record.message, record.delays, record.transmitted is None


def _timing(record: Record) -> tuple[datetime, datetime]:
    return record.transmitted or record.epoch, record.epoch


def _is_far(first: Record, second: Record) -> bool:
    values = dict(second.delays)
    return any(abs(value - values.get(signal, value)) > FAR for signal, value in first.delays)


def _in_order(records: list[Record]) -> list[Record]:
    """By transmission. One without that time goes behind all of an earlier epoch. Values settle ties."""

    def key(record: Record) -> tuple[object, ...]:
        sent = record.transmitted or max(
            (other.transmitted for other in records if other.transmitted and other.epoch < record.epoch),
            default=datetime.min,
        )
        return sent, record.epoch, record.message, record.delays

    return sorted(records, key=key)


def series_of(records: list[Record]) -> dict[Signal, Series]:
    heard: dict[Signal, Series] = {}
    for record in records:
        for signal, value in record.delays:
            before = heard.get(signal, Series(value, record, value, value))
            heard[signal] = Series(value, record, min(before.lowest, value), max(before.highest, value))
    return {signal: heard[signal] for signal in Signal if signal in heard}


@dataclass
class Broadcast:
    system: System
    table: SatelliteTable
    senders: dict[tuple[int, int | None], Sender] = field(default_factory=dict)
    sources: list[str] = field(default_factory=list)  # the names of the files that were used
    notes: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)  # parts of those files
    refused: list[str] = field(default_factory=list)  # whole files, each with the cause
    premature: list["Broadcast"] = field(default_factory=list)  # whole bodies that are dated in the future

    def hear(self, repeats: list[Record]) -> None:
        """Records of one PRN and one wording."""
        prn, iscs = repeats[0].prn, [value for signal, value in repeats[0].delays if signal is not Signal.TGD]
        # A GPS receiver that has not got the ISC message yet writes zeros, for Tgd too.
        if self.system is not System.GPS or not iscs or any(iscs):
            for svn, own in groupby(
                repeats, lambda record: self.table.svn_at(self.system, prn, record.epoch)
            ):
                self._sender(prn, svn).hear(list(own))

    def absorb(self, other: "Broadcast", where: str = "") -> None:
        """`where` goes before each of its remarks."""
        for sender in other.senders.values():
            self._sender(sender.prn, sender.svn).absorb(sender)
        self.premature += other.premature
        self.notes += [where + note for note in other.notes]
        self.skipped += [where + reason for reason in other.skipped]

    def settle_the_future(self) -> None:
        """Beside believable days they are week rollovers. Alone, it may be the clock that is wrong."""
        parts, self.premature = self.premature, []
        if days := [sender.last_epoch.date() for part in parts for sender in part.senders.values()]:
            if self.senders:
                self.notes.append(f"Ignored stray records that are dated in the future ({max(days)}).")
                return
            self.notes.append(
                f"The source is dated in the future ({max(days)}): check it, and this computer's clock."
            )
            for part in parts:
                self.absorb(part)

    def _sender(self, prn: int, svn: int | None) -> Sender:
        if (prn, svn) not in self.senders:
            self.senders[prn, svn] = Sender(prn, svn)
        return self.senders[prn, svn]
