"""Gather all that is known of one system's satellites. Checks and proposals take it as one value."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.delays import to_steps
from iscedit.gnss.known import History, KnownBroadcasts, Values, current_broadcasts
from iscedit.gnss.satellites import Satellite, SatelliteTable, current_table
from iscedit.gnss.signals import Block, Signal, System

_QZSS_SVNS = frozenset(range(1, 13))  # GPS gave these to Block I, which was gone by 1996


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

    def in_service(self) -> Mapping[int, date]:
        """The satellites that have a PRN and are known to send ISCs, with the day they were last heard."""
        return _in_service(self)

    def last_day(self) -> date | None:
        return max(self.in_service().values(), default=None)

    def true_owner(self, values: Values, svn: int | None) -> int | None:
        """Return the satellite that once broadcast just these values, unless `svn` itself did."""
        steps = {signal: to_steps(value) for signal, value in values.items()}
        if self.history(svn).has_broadcast(steps):
            return None
        histories = self.known.histories(self.system)
        return next((other for other, history in histories.items() if history.has_broadcast(steps)), None)

    def svns_of(self, system: System) -> frozenset[int]:
        """Return the SVNs that mark a row as belonging to the given system."""
        return _QZSS_SVNS if system is System.QZSS else self.table.svns[system] - _QZSS_SVNS


@lru_cache(maxsize=2)  # asked for after every edit
def _in_service(constellation: Constellation) -> dict[int, date]:
    histories = constellation.known.histories(constellation.system)
    return {
        svn: max(each.days) for svn, each in histories.items() if each.has_iscs and constellation.prn(svn)
    }


def current_constellation() -> tuple[Constellation, list[str]]:
    """Load what is known of GPS, with complaints about stored files that could not be used."""
    (table, about_table), (known, about_known) = current_table(), current_broadcasts()
    return Constellation(System.GPS, table, known), [each for each in (about_table, about_known) if each]
