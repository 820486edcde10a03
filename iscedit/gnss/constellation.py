"""Gather all that is known of one system's satellites, as of one day. Checks and proposals take it whole."""

from collections import Counter
from collections.abc import Collection, Mapping
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.delays import to_steps
from iscedit.gnss.known import YEAR, DatedValue, Expected, History, KnownBroadcasts, Values
from iscedit.gnss.satellites import Satellite, SatelliteTable
from iscedit.gnss.signals import Block, Signal, System
from iscedit.system.text import counted

LARGE_MAJORITY = 0.75  # of the satellites make a day or a source stand for the whole constellation
_QZSS_SVNS = frozenset(range(1, 13))  # GPS gave these to Block I, which was gone by 1996


class Constellation(NamedTuple):
    system: System
    table: SatelliteTable
    broadcasts: KnownBroadcasts
    day: date | None = None  # None stands for today, whenever that is

    def satellite(self, svn: int | None) -> Satellite | None:
        return self.table.satellite(self.system, svn)

    def block(self, svn: int | None) -> Block | None:
        return self.table.block(self.system, svn)

    def prn(self, svn: int | None) -> str:
        return satellite.prn_on(self.day) if (satellite := self.satellite(svn)) else ""

    def history(self, svn: int | None) -> History:
        return self.broadcasts.history(self.system, svn)

    def histories(self) -> Mapping[int, History]:
        return self.broadcasts.histories(self.system)

    def expected(self, svn: int | None) -> dict[Signal, Expected]:
        return self.history(svn).expected(self.day)

    def nearest(self, svn: int | None) -> dict[Signal, DatedValue]:
        return {signal: each.nearest for signal, each in self.expected(svn).items()}

    def nearest_values(self, svn: int | None) -> dict[Signal, Decimal]:
        return {signal: each.nearest.value for signal, each in self.expected(svn).items()}

    def in_service(self) -> list[int]:
        """List the satellites that have a PRN on the day and are known to broadcast ISCs."""
        return _in_service(self)

    def known_days(self, svns: Collection[int | None] = ()) -> "KnownDays":
        """Describe the known values of these satellites, or else of all that are in service."""
        chosen = [svn for svn in self.in_service() if svn in svns] or self.in_service()
        return _known_days(self, tuple(chosen or self.histories()))

    def newest_day(self) -> date:
        return max((max(each.days) for each in self.histories().values()), default=date.min)

    def true_owner(self, values: Values, svn: int | None) -> int | None:
        """Return the satellite that once broadcast just these values, unless `svn` itself did."""
        steps = {signal: to_steps(value) for signal, value in values.items()}
        if self.history(svn).has_broadcast(steps):
            return None
        histories = self.histories()
        return next((other for other, history in histories.items() if history.has_broadcast(steps)), None)

    def svns_of(self, system: System) -> frozenset[int]:
        """Return the SVNs that mark a row as belonging to the given system."""
        return _QZSS_SVNS if system is System.QZSS else self.table.svns[system] - _QZSS_SVNS


class KnownDays(NamedTuple):
    """The origin of the known values for a day, and their distance from it."""

    name: str  # such as "the built-in values"
    days: list[date]  # in order
    caution: str  # if some are over a year away

    @property
    def span(self) -> str:
        return " to ".join(map(str, dict.fromkeys(self.days[:1] + self.days[-1:])))

    def __str__(self) -> str:
        return f"{self.name} of {self.span}"


@lru_cache(maxsize=4)  # asked for after every edit
def _in_service(constellation: Constellation) -> list[int]:
    histories = constellation.histories()
    counts = Counter(day for history in histories.values() for day in history.days)
    enough = LARGE_MAJORITY * max(counts.values(), default=0)
    last_full_day = max((day for day, count in counts.items() if count >= enough), default=date.min)

    def has_fallen_silent(svn: int) -> bool:
        """Tell whether it has long been silent, though the IGS still lists its PRN, as for QZS-1."""
        last, is_listed = max(histories[svn].days), constellation._replace(day=None).prn(svn)
        return (
            bool(is_listed)
            and last_full_day - last > YEAR
            and (constellation.day or date.max) - last > YEAR / 4
        )

    return [svn for svn in histories if constellation.prn(svn) and not has_fallen_silent(svn)]


@lru_cache(maxsize=4)
def _known_days(constellation: Constellation, svns: tuple[int, ...]) -> KnownDays:
    values = [(svn, each) for svn in svns for each in constellation.nearest(svn).values()]
    origins = sorted({"learnt" if each.is_learnt else "built-in" for _, each in values})
    far = {svn for svn, each in values if abs(each.day - (constellation.day or date.today())) > YEAR}
    caution = (
        f"The known values of {counted(len(far), 'satellite')} are over a year from "
        f"{constellation.day or 'today'}, so real changes and some slips cannot be told. "
        f"Update from a navigation file of {'that day' if constellation.day else 'a recent day'}."
    )
    days = sorted({each.day for _, each in values})
    return KnownDays(f"the {' and '.join(origins)} values", days, caution if far else "")
