"""Gather what the checks on values need to know beside the record itself."""

from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import is_in_range, is_real
from iscedit.gnss.signals import Signal, System
from iscedit.gnss.units import Unit
from iscedit.isc.columns import COLUMN_OF
from iscedit.isc.document import Document
from iscedit.isc.numbering import svn_with_prn, svns_of_prn_rows
from iscedit.isc.provenance import UpdateComment, is_of_other_system, updates_of
from iscedit.isc.syntax.entries import Entry

_WRONG_UNITS = (Unit.NANOSECONDS, Unit.METRES, Unit.STEPS)  # the likeliest first
_SAMPLE_ROWS = 40


class RowOwner(NamedTuple):
    is_other_system: bool = False  # the row is of the other system
    true_owner: int | None = None  # the satellite whose values it holds in place of its own


class CheckContext(NamedTuple):
    constellation: Constellation
    is_system_overruled: bool  # the file says that it is of the other system
    has_misordered_header: bool
    updates: tuple[UpdateComment, ...]
    kept: frozenset[tuple[int, int]]  # SVNs and columns
    prns: frozenset[int | None]  # the numbers in the first column that are no SVNs
    wrong_unit: Unit  # that most of the numbers which cannot be seconds are in

    @classmethod
    def of(cls, document: Document, constellation: Constellation) -> "CheckContext":
        units = [unit_of_row(record, constellation) for record in document.records[:_SAMPLE_ROWS]]
        return cls(
            constellation,
            is_of_other_system(document, constellation),
            document.has_misordered_header,
            updates_of(document),
            frozenset((mark.svn, mark.column) for mark in document.kept.values()),
            frozenset(document.svns[row] for row in svns_of_prn_rows(document, constellation)),
            max(_WRONG_UNITS, key=units.count),
        )

    def row_owner(self, record: Entry) -> RowOwner:
        if record.svn in self.prns:
            return RowOwner()
        return _row_owner(record, self.constellation, self.is_system_overruled)

    def can_check_values(self, record: Entry) -> bool:
        """Tell whether the row's cells are its own and in ODTK's order; if not, one problem says so."""
        return not (self.has_misordered_header or record.svn in self.prns or any(self.row_owner(record)))


@lru_cache(maxsize=512)  # the row of every known satellite is asked after every edit
def _row_owner(record: Entry, constellation: Constellation, is_system_overruled: bool) -> RowOwner:
    system = constellation.system
    if record.svn in constellation.svns_of(system.other):
        # A Block I shares its SVN with QZSS, but has no ISCs.
        iscs = (value for signal, value in record.delays().items() if signal not in (Signal.TGD, Signal.L1CA))
        if system is System.QZSS or is_system_overruled or any(value and is_real(value) for value in iscs):
            return RowOwner(is_other_system=True)
    if not constellation.satellite(record.svn):
        return RowOwner()
    return RowOwner(true_owner=constellation.true_owner(record.delays(), record.svn))


@lru_cache(maxsize=512)
def unit_of_row(record: Entry, constellation: Constellation) -> Unit | None:
    """Find the unit that brings the row's impossible numbers within a fifth of the known values."""
    # A file that was built by hand may be numbered by PRN as well.
    is_svn = constellation.history(record.svn).days
    svn = record.svn if is_svn else svn_with_prn(record.svn or 0, constellation)
    pairs = [
        (number, known)
        for signal, known in constellation.nearest_values(svn).items()
        if (number := record.sure_value(COLUMN_OF[signal])) and not is_in_range(number)
    ]
    tolerance = sum(abs(known) for _, known in pairs) / 5
    for unit in _WRONG_UNITS:
        if sum(abs(unit.to_seconds(number) - known) for number, known in pairs) < tolerance:
            return unit
    return None
