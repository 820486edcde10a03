"""Read the group delays in one RINEX ephemeris record: LNAV, CNAV or CNV2."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.delays import LNAV_STEP, STEP, canonical
from iscedit.gnss.signals import CNAV_ISCS, Signal
from iscedit.system.text import quoted

WIDTH = 19
_DAY = 86_400
_WEEK = 7 * _DAY
_NUMBER = re.compile(rb" *[+-]?(\d+[.,]?\d*|[.,]\d+)([DdEe][+-]?\d{1,3})?")
_PLAIN_SPELLING = bytes.maketrans(b"Dd,", b"ee.")
# What the bits can hold. The lowest pattern of each means "not available".
_MAX_MODERN = Decimal("4095.5") * STEP
_MAX_LEGACY = Decimal("127.5") * LNAV_STEP

# The ISCs of orbit lines 7 and 8. Each group comes in a message of its own, and is zero until it has come.
ISC_GROUPS = (CNAV_ISCS, (Signal.L1CD, Signal.L1CP))  # d before p, unlike the ISC file

Delays = tuple[tuple[Signal, Decimal], ...]


class DamagedRecord(Exception):
    """The message completes "The record was skipped: ..."."""


class Record(NamedTuple):
    prn: int
    message: str
    epoch: datetime
    transmitted: datetime | None
    delays: Delays  # only those that are known

    @property
    def time(self) -> datetime:
        return self.transmitted or self.epoch

    def filled_groups(self) -> set[tuple[Signal, ...]]:
        """Return the groups of ISCs in which some value is not zero."""
        return {
            group for group in ISC_GROUPS if any(value for signal, value in self.delays if signal in group)
        }

    def without_zero_fill(self, groups: Iterable[tuple[Signal, ...]]) -> "Record | None":
        """Drop those of the groups that are all zero. If no ISC is left, even the Tgd was not received."""
        unknown = {signal for group in {*groups} - self.filled_groups() for signal in group}
        delays = tuple(each for each in self.delays if each[0] not in unknown)
        if delays != self.delays and all(signal is Signal.TGD for signal, _ in delays):
            return None
        return self._replace(delays=delays)


class _Message(NamedTuple):
    orbit_lines: int  # the last starts with the transmission time
    iscs: tuple[tuple[Signal, ...], ...]  # the fields of orbit lines 7 and 8


MESSAGES = {
    "LNAV": _Message(7, ()),
    "CNAV": _Message(8, ISC_GROUPS[:1]),
    "CNV2": _Message(9, ISC_GROUPS),
}


def parse_record(lines: list[bytes], message: str, indent: int, is_provisional: bool = False) -> Record:
    """Read a record from its epoch line and its orbit lines."""
    expected = MESSAGES[message].orbit_lines + 1
    if len(lines) != expected:
        raise DamagedRecord(f"it has {len(lines)} lines instead of {expected}")
    prn, epoch = _epoch(lines[0][: indent + WIDTH], indent)
    if b"".join([line[:indent] for line in lines[6:]]).strip():
        raise DamagedRecord("its columns are shifted")
    delays = _delays(message, lines[6][indent + 2 * WIDTH : indent + 3 * WIDTH], *lines[7:-1])
    sent = _transmitted(epoch, lines[-1][indent : indent + WIDTH])
    # Where the provisional layout has this field is only inferred.
    if is_provisional and sent and abs((sent - epoch).total_seconds()) > _DAY / 4:
        sent = None
    return Record(prn, message, epoch, sent, delays)


def _epoch(start: bytes, indent: int) -> tuple[int, datetime]:
    try:
        return int(start[indent - 3 : indent - 1]), _time(start[indent - 1 :])
    except (ValueError, OverflowError) as error:
        raise DamagedRecord(f"{_shown(start)} is not a satellite and a date") from error


@lru_cache(maxsize=256)  # all satellites share a few epochs
def _time(text: bytes) -> datetime:
    *fields, seconds = text.translate(_PLAIN_SPELLING).split()
    year, month, day, hour, minute = map(int, fields)
    if len(fields[0]) <= 2:
        year += 1900 if year >= 80 else 2000
    if not 1980 <= year <= 2200:
        raise ValueError(year)
    return datetime(year, month, day, hour, minute, int(float(seconds)))


@lru_cache(maxsize=512)  # a satellite repeats the same delays all day
def _delays(message: str, tgd: bytes, *isc_lines: bytes) -> Delays:
    fields = [(Signal.TGD, tgd)]
    for signals, line in zip(MESSAGES[message].iscs, isc_lines, strict=True):
        fields += [(signal, line[4 + i * WIDTH :][:WIDTH]) for i, signal in enumerate(signals)]
    numbers = [(signal, Decimal(text)) for signal, field in fields if (text := _number(field))]
    limit = _MAX_LEGACY if message == "LNAV" else _MAX_MODERN
    return tuple((signal, canonical(value)) for signal, value in numbers if abs(value) < limit)


@lru_cache(maxsize=256)  # and most of their transmission times
def _transmitted(epoch: datetime, field: bytes) -> datetime | None:
    text = _number(field)
    if not text or abs(seconds := float(text)) > 2 * _WEEK:  # 0.9999e9 stands for unknown
        return None
    into_week = epoch.isoweekday() % 7 * _DAY + epoch.hour * 3600 + epoch.minute * 60 + epoch.second
    offset = seconds - into_week
    # Some receivers count from the week of transmission when the epoch lies in the next or last one.
    if abs(offset) > _WEEK - 6 * 3600:
        offset -= round(offset / _WEEK) * _WEEK
    return epoch + timedelta(seconds=offset)


def _number(field: bytes) -> str:
    """Return the field as Python spells numbers, or nothing if it is blank."""
    if not field.strip():
        return ""
    if len(field) < WIDTH or not _NUMBER.fullmatch(field):
        raise DamagedRecord(f"{_shown(field)} is not a whole number field")
    return field.translate(_PLAIN_SPELLING).decode()


def _shown(raw: bytes) -> str:
    return quoted(raw.decode("ascii", "replace").strip())
