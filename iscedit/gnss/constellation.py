"""Gather all that is known of one system's satellites, as of one day. Checks and proposals take it whole."""

from collections import Counter
from collections.abc import Collection, Mapping
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.known import YEAR, DatedValue, History, KnownBroadcasts, ValuesAround
from iscedit.gnss.satellites import Satellite, SatelliteTable
from iscedit.gnss.signals import Block, Signal, System
from iscedit.system.text import listed

LARGE_MAJORITY = 0.75  # so many of the satellites, or of the values, stand for all of them
_QZSS_SVNS = frozenset(range(1, 13))  # GPS gave these to Block I, which was gone by 1996
_MONTH = timedelta(days=30.44)  # on average
_MIN_MONTHS_TO_SAY = 2  # younger values are offered without their age

# The IIR-M and IIF satellites were calibrated anew between these two known days.
LAST_DAY_BEFORE_RECALIBRATION = date(2023, 3, 12)
FIRST_DAY_AFTER_RECALIBRATION = date(2024, 10, 31)


class Constellation(NamedTuple):
    system: System
    table: SatelliteTable
    broadcasts: KnownBroadcasts
    day: date | None = None  # None stands for today, whenever that is

    def as_of(self, day: date | None) -> "Constellation":
        return self._replace(day=day)

    def satellite(self, svn: int | None) -> Satellite | None:
        return self.table.satellite(self.system, svn)

    def block(self, svn: int | None) -> Block | None:
        return self.table.block(self.system, svn)

    def prn(self, svn: int | None) -> str:
        """Return the satellite's PRN on the day, such as "G13", or nothing if it has none then."""
        satellite = self.satellite(svn)
        return satellite.prn_on(self.day) if satellite else ""

    def is_launched(self, svn: int | None) -> bool:
        """Tell whether the satellite was launched by the day, as far as the table knows."""
        satellite = self.satellite(svn)
        return self.day is None or satellite is None or satellite.is_launched(self.day)

    def history(self, svn: int | None) -> History:
        return self.broadcasts.history(self.system, svn)

    def histories(self) -> Mapping[int, History]:
        return self.broadcasts.histories(self.system)

    def around(self, svn: int | None) -> dict[Signal, ValuesAround]:
        """Return the satellite's known values before and after the day."""
        return self.history(svn).around(self.day)

    def nearest(self, svn: int | None) -> dict[Signal, DatedValue]:
        """Return the satellite's known values that are nearest to the day, each with its own day."""
        return {signal: self._nearer_side(around) for signal, around in self.around(svn).items()}

    def _nearer_side(self, around: ValuesAround) -> DatedValue:
        """Choose the nearer value. After the recalibration, a later one beats any from before its end."""
        if self.system is System.GPS and self.day:
            is_outdated = around.nearest.day < FIRST_DAY_AFTER_RECALIBRATION <= self.day
            if is_outdated and around.other_side.day >= FIRST_DAY_AFTER_RECALIBRATION:
                return around.other_side
        return around.nearest

    def nearest_values(self, svn: int | None) -> dict[Signal, Decimal]:
        return {signal: known.value for signal, known in self.nearest(svn).items()}

    def in_service(self) -> list[int]:
        """List the satellites that have a PRN on the day and are known to broadcast ISCs."""
        return _in_service(self)

    def known_days(self, svns: Collection[int | None] = ()) -> "KnownDays":
        """Describe the known values of these satellites, or else of all that are in service."""
        in_service = self.in_service()
        chosen = [svn for svn in in_service if svn in svns]
        return _known_days(self, tuple(chosen or in_service or self.histories()))

    def newest_day(self) -> date:
        return max((max(history.days) for history in self.histories().values()), default=date.min)

    def svns_of(self, system: System) -> frozenset[int]:
        """Return the SVNs that mark a row as belonging to the given system."""
        return _QZSS_SVNS if system is System.QZSS else self.table.svns[system] - _QZSS_SVNS


class KnownDays(NamedTuple):
    """The origin of the known values for a day, and their distance from it."""

    name: str  # such as "the built-in values"
    days: list[date]  # in order
    caution: str  # if some are over a year away
    age_note: str  # if they are for today, and months old but under a year

    @property
    def advice(self) -> str:
        """Return the sentences that follow an offer of these values, if they are not recent."""
        return self.caution or self.age_note

    @property
    def are_all_built_in(self) -> bool:
        return "learnt" not in self.name

    @property
    def span(self) -> str:
        if len(self.days) > 1:
            return f"{self.days[0]} to {self.days[-1]}"
        return str(self.days[0]) if self.days else ""

    def __str__(self) -> str:
        return f"{self.name} of {self.span}"


@lru_cache(maxsize=4)  # asked for after every edit
def _in_service(constellation: Constellation) -> list[int]:
    histories = constellation.histories()
    last_full_day = _last_full_day(histories.values())

    def has_fallen_silent(svn: int) -> bool:
        """Tell whether it has long been silent, though the IGS still lists its PRN, as for QZS-1."""
        last_heard = max(histories[svn].days)
        is_still_listed = bool(constellation.as_of(None).prn(svn))
        is_long_silent = last_full_day - last_heard > YEAR
        was_silent_by_the_day = (constellation.day or date.max) - last_heard > YEAR / 4
        return is_still_listed and is_long_silent and was_silent_by_the_day

    return [svn for svn in histories if constellation.prn(svn) and not has_fallen_silent(svn)]


def _last_full_day(histories: Collection[History]) -> date:
    """Return the last day on which most satellites are known. Some days have only a few."""
    satellites_by_day = Counter(day for history in histories for day in history.days)
    enough = LARGE_MAJORITY * max(satellites_by_day.values(), default=0)
    return max((day for day, count in satellites_by_day.items() if count >= enough), default=date.min)


@lru_cache(maxsize=4)
def _known_days(constellation: Constellation, svns: tuple[int, ...]) -> KnownDays:
    days = set()
    origins = set()
    far_svns = set()
    for svn in svns:
        for known in constellation.nearest(svn).values():
            days.add(known.day)
            origins.add("learnt" if known.is_learnt else "built-in")
            if abs(known.day - (constellation.day or date.today())) > YEAR:
                far_svns.add(svn)

    name = f"the {' and '.join(sorted(origins))} values"
    caution = _distance_caution(sorted(far_svns), constellation.day) if far_svns else ""
    age_note = _age_note(days) if days and not constellation.day and not caution else ""
    return KnownDays(name, sorted(days), caution, age_note)


def _distance_caution(svns: list[int], day: date | None) -> str:
    distance = f"over a year older or newer than {day}" if day else "over a year old"
    remedy = "A navigation file with that day's ISCs" if day else "A recent navigation file"
    return (
        f"The known values of SVN {listed(svns)} are {distance}. "
        "They may be off, and the checks may miss a mistake. "
        f"{remedy} would replace them."
    )


def _age_note(days: Collection[date]) -> str:
    """Say how old the values of these days are, in sentences that follow their name."""
    oldest_months = (date.today() - min(days)) // _MONTH
    newest_months = (date.today() - max(days)) // _MONTH
    if oldest_months < _MIN_MONTHS_TO_SAY:
        return ""

    up_to = "up to " if newest_months < oldest_months else ""
    age = f"{up_to}{oldest_months} months"
    return f"Those values are {age} old. A recent navigation file brings them up to date."
