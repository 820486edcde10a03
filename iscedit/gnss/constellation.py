"""All that is known of one system's satellites. Checks and proposals take it as one value."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from iscedit.gnss.delays import is_same
from iscedit.gnss.known import History, KnownBroadcasts, Values, current_broadcasts
from iscedit.gnss.satellites import Satellite, SatelliteTable, current_table
from iscedit.gnss.signals import Block, Signal, System

_FIRST_GPS_ONLY_SVN = 13  # those below were Block I, gone by 1996, and QZSS uses their numbers
_TELLING = 3  # fewer values than this do not tell satellites apart


class Constellation(NamedTuple):
    system: System
    table: SatelliteTable
    known: KnownBroadcasts

    def satellite(self, svn: int | None) -> Satellite | None:
        return self.table.satellite(self.system, svn)

    def block(self, svn: int | None) -> Block | None:
        return self.table.block(self.system, svn)

    def prn(self, svn: int | None) -> str:
        return satellite.prn if (satellite := self.satellite(svn)) else ""

    def history(self, svn: int | None) -> History:
        return self.known.history(self.system, svn)

    def last_values(self, svn: int | None) -> dict[Signal, Decimal]:
        return {signal: sent.value for signal, sent in self.history(svn).last.items()}

    def in_service(self) -> list[int]:
        """The satellites that have a PRN and are known to send ISCs."""
        histories = self.known.histories(self.system)
        return [svn for svn, history in histories.items() if history.has_iscs and self.prn(svn)]

    def last_day(self) -> date | None:
        return max((max(self.history(svn).days) for svn in self.in_service()), default=None)

    def other_owner(self, values: Values, svn: int | None) -> int | None:
        """The satellite that once sent just these values, unless `svn` itself did."""
        if _has_sent(self.history(svn), values):
            return None
        histories = self.known.histories(self.system)
        return next((other for other, history in histories.items() if _has_sent(history, values)), None)

    def system_of(self, svn: int | None) -> System | None:
        """The system that an SVN speaks for, whichever this one is."""
        if svn and svn < _FIRST_GPS_ONLY_SVN:
            return System.QZSS
        return System.GPS if self.table.satellite(System.GPS, svn) else None


def _has_sent(history: History, values: Values) -> bool:
    return any(
        len(row) >= _TELLING
        and all(signal in values and is_same(values[signal], row[signal]) for signal in row)
        for row in history.rows.values()
    )


def current_constellation() -> tuple[Constellation, list[str]]:
    """For GPS, with complaints about stored files that could not be used."""
    (table, about_table), (known, about_known) = current_table(), current_broadcasts()
    return Constellation(System.GPS, table, known), [each for each in (about_table, about_known) if each]
