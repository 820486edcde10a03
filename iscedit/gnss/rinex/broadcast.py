"""Sums up navigation files as the last value that each satellite sent for each signal.

Only that summary is kept, so memory does not grow with the files.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from iscedit.gnss.rinex import archives
from iscedit.gnss.rinex.header import NotNavigationData
from iscedit.gnss.rinex.reader import RinexReader
from iscedit.gnss.rinex.records import Record
from iscedit.gnss.satellites import SatelliteTable
from iscedit.gnss.signals import Signal, System
from iscedit.system.errors import IscError
from iscedit.system.files import cause_of, open_regular
from iscedit.system.text import printable

Progress = Callable[[float], None]  # gets the fraction done; it cancels by raising


class Sample(NamedTuple):
    """Ordered by time; the other fields settle ties, so that the order of files cannot matter."""

    transmitted: datetime
    epoch: datetime
    message: str
    value: Decimal


class Series(NamedTuple):
    last: Sample
    lowest: Decimal
    highest: Decimal

    def joined(self, other: "Series") -> "Series":
        return Series(
            max(self.last, other.last), min(self.lowest, other.lowest), max(self.highest, other.highest)
        )


@dataclass
class Sender:
    """All that was heard from one PRN while the satellite table gave it to one SVN, or to none."""

    prn: int
    svn: int | None
    last_epoch: datetime = datetime.min
    messages: set[str] = field(default_factory=set)
    legacy: dict[Signal, Series] = field(default_factory=dict)  # from LNAV
    modern: dict[Signal, Series] = field(default_factory=dict)  # from CNAV and CNV2

    @property
    def has_cnav(self) -> bool:
        return bool(self.messages - {"LNAV"})

    def hear(self, record: Record) -> None:
        self.last_epoch = max(self.last_epoch, record.epoch)
        self.messages.add(record.message)
        heard = self.legacy if record.message == "LNAV" else self.modern
        for signal, value in record.delays:
            sample = Sample(record.transmitted, record.epoch, record.message, value)
            _join(heard, signal, Series(sample, value, value))

    def absorb(self, other: "Sender") -> None:
        self.last_epoch = max(self.last_epoch, other.last_epoch)
        self.messages |= other.messages
        for ours, theirs in ((self.legacy, other.legacy), (self.modern, other.modern)):
            for signal, series in theirs.items():
                _join(ours, signal, series)


def _join(heard: dict[Signal, Series], signal: Signal, series: Series) -> None:
    heard[signal] = heard[signal].joined(series) if signal in heard else series


@dataclass
class Broadcast:
    system: System
    table: SatelliteTable
    senders: dict[tuple[int, int | None], Sender] = field(default_factory=dict)
    sources: list[str] = field(default_factory=list)  # the names of the files that were used
    skipped: list[str] = field(default_factory=list)  # parts of those files
    refused: list[str] = field(default_factory=list)  # whole files, each with the cause

    def sender(self, prn: int, svn: int | None) -> Sender:
        if (prn, svn) not in self.senders:
            self.senders[prn, svn] = Sender(prn, svn)
        return self.senders[prn, svn]

    def hear(self, record: Record) -> None:
        self.sender(record.prn, self.table.svn_at(self.system, record.prn, record.epoch)).hear(record)

    def absorb(self, senders: Iterable[Sender]) -> None:
        for sender in senders:
            self.sender(sender.prn, sender.svn).absorb(sender)


def read_broadcast(
    paths: Sequence[Path], system: System, table: SatelliteTable, progress: Progress = lambda _: None
) -> Broadcast:
    broadcast = Broadcast(system, table)
    for index, path in enumerate(paths):

        def report(fraction: float, index: int = index) -> None:
            progress((index + fraction) / len(paths))

        try:
            _read_file(path, broadcast, report)
        except IscError as error:
            broadcast.refused.append(f"{printable(path.name)}: {error}")
        except OSError as error:
            broadcast.refused.append(f"{printable(path.name)}: Cannot be read: {cause_of(error)}.")
    return broadcast


def _read_file(path: Path, broadcast: Broadcast, progress: Progress) -> None:
    # A checksum fails only at the end, so nothing counts until the whole file is read.
    part = Broadcast(broadcast.system, broadcast.table)
    name = printable(path.name)
    strangers = []
    with open_regular(path) as stream:
        size = max(path.stat().st_size, 1)
        unpacked = 0

        def feed(chunk: bytes) -> None:
            nonlocal unpacked
            unpacked += len(chunk)
            if unpacked > archives.MAX_UNPACKED:
                raise IscError("It unpacks to more than 1 GiB; a day of navigation data is about 10 MB.")
            progress(min(stream.tell() / size, 1))
            reader.feed(chunk)

        for member, pour in archives.members(stream):
            where = f"{printable(member)}: " if member else ""
            reader = RinexReader(part.system, part.hear)
            try:
                reader.finish(complete=pour(feed))
            except NotNavigationData as error:  # such as a readme in a zip
                strangers.append(f"{where}{error}")
            else:
                part.sources.append(member)
                part.skipped += [where + reason for reason in reader.skipped]
    if not part.sources:
        raise IscError(strangers[0] if strangers else "The archive is empty.")
    if not part.senders:
        part.skipped.append(f"It holds no usable {part.system} record.")
    broadcast.absorb(part.senders.values())
    broadcast.sources.append(name)
    broadcast.skipped += [f"{name}: {reason}" for reason in part.skipped + strangers]
