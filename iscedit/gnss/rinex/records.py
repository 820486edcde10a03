"""Read the group delays in one RINEX ephemeris record: LNAV, CNAV or CNV2.

A record is an epoch line and then its orbit lines, each with up to four fields. These are read:

    the epoch line         the PRN and the epoch
    orbit line 6           Tgd, in the third field
    orbit line 7           the ISCs of L1CA, L2C, L5I5 and L5Q5 (CNAV and CNV2)
    orbit line 8           the ISCs of L1Cd and L1Cp (CNV2)
    the last orbit line    the transmission time, in the first field
"""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.delays import LNAV_STEP, STEP, canonical
from iscedit.gnss.signals import CNAV_ISCS, Signal
from iscedit.system.text import quoted

FIELD_WIDTH = 19
_TGD_LINE = 6
_FIRST_ISC_LINE = 7
_TGD_OFFSET = 2 * FIELD_WIDTH  # from the end of the indent
_ISC_INDENT = 4  # every layout that has ISCs indents by this much

# Times are in seconds.
_HOUR = 3600
_DAY = 24 * _HOUR
_WEEK = 7 * _DAY
_MAX_TIME_FROM_EPOCH = 6 * _HOUR  # a record is sent within hours of its epoch
_FIRST_YEAR = 1980  # when GPS time began
_LAST_YEAR = 2200

_NUMBER = re.compile(rb" *[+-]?(\d+[.,]?\d*|[.,]\d+)([DdEe][+-]?\d{1,3})?")  # "-1.5E-09", " .15D-08" or "1,5"
_PYTHON_SPELLING = bytes.maketrans(b"Dd,", b"ee.")
# What the bits can hold. The lowest pattern of each means "not available".
_MAX_CNAV_DELAY = Decimal("4095.5") * STEP
_MAX_LNAV_DELAY = Decimal("127.5") * LNAV_STEP

IscGroup = tuple[Signal, ...]
_L1C_ISCS = (Signal.L1CD, Signal.L1CP)  # d before p, unlike the ISC file
# The ISCs of orbit lines 7 and 8. Each group comes in a message of its own, and is zero until it has come.
ISC_GROUPS = (CNAV_ISCS, _L1C_ISCS)

Delays = tuple[tuple[Signal, Decimal], ...]


class DamagedRecord(Exception):
    """A record cannot be read. The message completes "The record was skipped: ..."."""


class Record(NamedTuple):
    prn: int
    message: str  # a key of MESSAGES
    epoch: datetime
    transmitted: datetime | None  # None if the file does not know it
    delays: Delays  # only those that are available

    @property
    def time(self) -> datetime:
        return self.transmitted or self.epoch

    def filled_groups(self) -> set[IscGroup]:
        """Return the groups of ISCs in which some value is not zero."""
        not_zero = {signal for signal, value in self.delays if value != 0}
        return {group for group in ISC_GROUPS if not_zero.intersection(group)}

    def without_zero_fill(self, groups: Iterable[IscGroup]) -> "Record | None":
        """Drop those of the groups that are all zero, as a receiver writes them until they have come.

        Return None if that leaves no ISC, since then even the Tgd was not received.
        """
        zero_groups = set(groups) - self.filled_groups()
        not_received = {signal for group in zero_groups for signal in group}
        delays = tuple((signal, value) for signal, value in self.delays if signal not in not_received)
        if delays == self.delays:
            return self

        has_isc = any(signal is not Signal.TGD for signal, _ in delays)
        return self._replace(delays=delays) if has_isc else None


class _Message(NamedTuple):
    orbit_lines: int
    isc_groups: tuple[IscGroup, ...]  # one for each line from orbit line 7 on
    max_delay: Decimal


MESSAGES = {
    "LNAV": _Message(orbit_lines=7, isc_groups=(), max_delay=_MAX_LNAV_DELAY),
    "CNAV": _Message(orbit_lines=8, isc_groups=(CNAV_ISCS,), max_delay=_MAX_CNAV_DELAY),
    "CNV2": _Message(orbit_lines=9, isc_groups=ISC_GROUPS, max_delay=_MAX_CNAV_DELAY),
}


def parse_record(lines: list[bytes], message: str, indent: int, is_provisional: bool = False) -> Record:
    """Read a record from its epoch line and its orbit lines, or raise DamagedRecord."""
    expected_count = MESSAGES[message].orbit_lines + 1
    if len(lines) != expected_count:
        raise DamagedRecord(f"it has {len(lines)} lines instead of {expected_count}")

    first_field_end = indent + FIELD_WIDTH
    prn, epoch = _read_prn_and_epoch(lines[0][:first_field_end], indent)

    indents = b"".join([line[:indent] for line in lines[_TGD_LINE:]])
    if indents.strip():
        raise DamagedRecord("its columns are shifted")

    tgd_start = indent + _TGD_OFFSET
    tgd_field = lines[_TGD_LINE][tgd_start : tgd_start + FIELD_WIDTH]
    delays = _read_delays(message, tgd_field, *lines[_FIRST_ISC_LINE:-1])

    transmitted = _read_transmission_time(epoch, lines[-1][indent:first_field_end])
    # Where the provisional layout has this field is only inferred, so an implausible time is dropped.
    if is_provisional and transmitted and abs((transmitted - epoch).total_seconds()) > _MAX_TIME_FROM_EPOCH:
        transmitted = None

    return Record(prn, message, epoch, transmitted, delays)


def _read_prn_and_epoch(line_start: bytes, indent: int) -> tuple[int, datetime]:
    """Read "G04 2025 06 04 12 00 00", or " 4 25  6  4 12  0  0.0" in RINEX 2."""
    prn_end = indent - 1  # the PRN's two digits and a blank stand where other lines are indented
    try:
        return int(line_start[prn_end - 2 : prn_end]), _read_epoch(line_start[prn_end:])
    except (ValueError, OverflowError) as error:
        raise DamagedRecord(f"{_quoted(line_start)} is not a satellite and a date") from error


@lru_cache(maxsize=256)  # all satellites share a few epochs
def _read_epoch(text: bytes) -> datetime:
    year_text, month, day, hour, minute, second = text.translate(_PYTHON_SPELLING).split()

    year = int(year_text)
    if len(year_text) <= 2:  # RINEX 2 writes 1980 to 2079 as 80 to 79
        year += 1900 if year >= 80 else 2000
    if not _FIRST_YEAR <= year <= _LAST_YEAR:
        raise ValueError(year)

    return datetime(year, int(month), int(day), int(hour), int(minute), int(float(second)))


@lru_cache(maxsize=512)  # a satellite repeats the same delays all day
def _read_delays(message: str, tgd_field: bytes, *isc_lines: bytes) -> Delays:
    """Return the delays, without those that are blank, "not available" or too large to be broadcast."""
    fields = {Signal.TGD: tgd_field}
    for group, line in zip(MESSAGES[message].isc_groups, isc_lines, strict=True):
        for index, signal in enumerate(group):
            start = _ISC_INDENT + index * FIELD_WIDTH
            fields[signal] = line[start : start + FIELD_WIDTH]

    delays = []
    for signal, field in fields.items():
        text = _number_text(field)
        if not text:
            continue
        value = Decimal(text)
        if abs(value) < MESSAGES[message].max_delay:
            delays.append((signal, canonical(value)))
    return tuple(delays)


@lru_cache(maxsize=256)  # the satellites share most of their transmission times
def _read_transmission_time(epoch: datetime, field: bytes) -> datetime | None:
    """Read a time that is given in seconds from the start of the epoch's GPS week."""
    text = _number_text(field)
    if not text:
        return None
    sent_in_week = float(text)
    if abs(sent_in_week) > 2 * _WEEK:  # 0.9999e9 stands for unknown
        return None

    days_since_sunday = epoch.isoweekday() % 7
    epoch_in_week = days_since_sunday * _DAY + epoch.hour * _HOUR + epoch.minute * 60 + epoch.second
    offset = sent_in_week - epoch_in_week

    # Some receivers count from the week of transmission when the epoch lies in the next or last one.
    # For an epoch at 00:00 on Sunday, they write 23:00 on Saturday as 601200 instead of -3600.
    if abs(offset) > _WEEK - _MAX_TIME_FROM_EPOCH:
        offset -= round(offset / _WEEK) * _WEEK
    return epoch + timedelta(seconds=offset)


def _number_text(field: bytes) -> str:
    """Return the field as Python spells numbers, or an empty string if it is blank."""
    if not field.strip():
        return ""
    if len(field) < FIELD_WIDTH or not _NUMBER.fullmatch(field):
        raise DamagedRecord(f"{_quoted(field)} is not a complete number")
    return field.translate(_PYTHON_SPELLING).decode()


def _quoted(raw: bytes) -> str:
    return quoted(raw.decode("ascii", "replace").strip())
