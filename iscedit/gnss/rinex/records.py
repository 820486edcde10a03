"""The group delays in one RINEX ephemeris record: LNAV, CNAV or CNV2."""

import re
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.delays import canonical, is_real
from iscedit.gnss.signals import Signal
from iscedit.system.text import quoted

_WIDTH = 19
_WEEK = 604_800
_NUMBER = re.compile(rb" *[+-]?(\d+\.?\d*|\.\d+)([DdEe][+-]?\d{1,3})?")
_EXPONENT_LETTERS = bytes.maketrans(b"Dd", b"ee")

Delays = tuple[tuple[Signal, Decimal], ...]


class DamagedRecord(Exception):
    """The message completes "The record was skipped: ..."."""


class Record(NamedTuple):
    prn: int
    message: str
    epoch: datetime
    transmitted: datetime
    delays: Delays  # only those that are known


class _Layout(NamedTuple):
    orbit_lines: int  # the last starts with the transmission time
    iscs: tuple[tuple[Signal, ...], ...]  # the fields of orbit lines 7 and 8


_LINE_7 = (Signal.L1CA, Signal.L2C, Signal.L5I5, Signal.L5Q5)
LAYOUTS = {
    "LNAV": _Layout(7, ()),
    "CNAV": _Layout(8, (_LINE_7,)),
    "CNV2": _Layout(9, (_LINE_7, (Signal.L1CD, Signal.L1CP))),  # d before p, unlike the ISC file
}


def parse_record(lines: list[bytes], message: str, version: int) -> Record:
    """`lines` are the epoch line and the orbit lines."""
    layout = LAYOUTS[message]
    if len(lines) != layout.orbit_lines + 1:
        raise DamagedRecord(f"it has {len(lines)} lines instead of {layout.orbit_lines + 1}")
    indent = 3 if version == 2 else 4
    prn, epoch = _epoch(lines[0], version)
    if any(line[:indent].strip() for line in lines[6:]):
        raise DamagedRecord("its columns are shifted")
    tgd = lines[6][indent + 2 * _WIDTH : indent + 3 * _WIDTH]
    delays = _delays(message, tgd, *lines[7:-1])
    return Record(prn, message, epoch, _transmitted(epoch, lines[-1][indent : indent + _WIDTH]), delays)


def _epoch(line: bytes, version: int) -> tuple[int, datetime]:
    try:
        if version == 2:
            prn, year, *rest = map(int, line[:20].split())
            return prn, _datetime(year + (1900 if year >= 80 else 2000), *rest)
        return int(line[1:3]), _datetime(*map(int, line[3:23].split()))
    except (ValueError, TypeError, OverflowError) as error:
        raise DamagedRecord(f"{_shown(line[:23])} is not a satellite and a date") from error


def _datetime(year: int, month: int, day: int, hour: int, minute: int, second: int) -> datetime:
    if not 1980 <= year <= 2200:
        raise ValueError(year)
    return datetime(year, month, day, hour, minute, second)


@lru_cache(maxsize=512)  # a satellite repeats the same delays all day
def _delays(message: str, tgd: bytes, *isc_lines: bytes) -> Delays:
    fields = [(Signal.TGD, tgd)]
    for signals, line in zip(LAYOUTS[message].iscs, isc_lines, strict=True):
        fields += [(signal, line[4 + i * _WIDTH :][:_WIDTH]) for i, signal in enumerate(signals)]
    numbers = [(signal, Decimal(text)) for signal, field in fields if (text := _number(field))]
    return tuple((signal, canonical(value)) for signal, value in numbers if is_real(value))


def _transmitted(epoch: datetime, field: bytes) -> datetime:
    text = _number(field)
    if not text or abs(seconds := float(text)) > 2 * _WEEK:  # 0.9999e9 stands for unknown
        return epoch
    into_week = epoch.isoweekday() % 7 * 86400 + epoch.hour * 3600 + epoch.minute * 60 + epoch.second
    offset = seconds - into_week
    # Some receivers count from the week of transmission when the epoch lies in the next or last one.
    if abs(offset) > _WEEK - 6 * 3600:
        offset -= round(offset / _WEEK) * _WEEK
    return epoch + timedelta(seconds=offset)


def _number(field: bytes) -> str:
    """The field as Python spells numbers; empty if it is blank."""
    if not field.strip():
        return ""
    if len(field) < _WIDTH or not _NUMBER.fullmatch(field):
        raise DamagedRecord(f"{_shown(field)} is not a whole number field")
    return field.translate(_EXPONENT_LETTERS).decode()


def _shown(raw: bytes) -> str:
    return quoted(raw.decode("ascii", "replace").strip())
