"""Recognise rows that are numbered by PRN, as navigation files name satellites, and not by SVN."""

from functools import lru_cache

from iscedit.gnss.constellation import LARGE_MAJORITY, Constellation
from iscedit.gnss.delays import LARGE_CHANGE, is_real
from iscedit.gnss.known import VALUES_TO_IDENTIFY
from iscedit.gnss.plausibility.owners import exact_owner
from iscedit.gnss.signals import System
from iscedit.isc.document import Document
from iscedit.isc.syntax.entries import Entry

_PRNS = range(1, 33)


def svns_of_prn_rows(document: Document, constellation: Constellation) -> dict[int, int | None]:
    """Map each row that is numbered by PRN to its SVN on the day, or to None if that PRN is unused then.

    Rows with numbers that low are taken for PRNs if most of them have the values of their PRN's satellite.
    For example, a row numbered 5 has the values of SVN 50, which is G05.
    """
    prn_of_row = {row: prn for prn in _PRNS for row in document.rows_of_svn.get(prn, ())}
    if not prn_of_row:
        return {}
    svn_of_row = {row: svn_with_prn(prn, constellation) for row, prn in prn_of_row.items()}

    # A row is evidence only if its PRN differs from its SVN, and that satellite's values are known.
    match_counts = [
        _matching_values(document.records[row], svn, constellation)
        for row, svn in svn_of_row.items()
        if svn != prn_of_row[row] and constellation.history(svn).days
    ]
    matching_rows = sum(count > 0 for count in match_counts)
    is_convincing = sum(match_counts) >= VALUES_TO_IDENTIFY and matching_rows > len(match_counts) / 2
    return svn_of_row if is_convincing else {}


def svn_with_prn(prn: int, constellation: Constellation) -> int | None:
    """Return the satellite that has this PRN on the constellation's day."""
    return _svns_by_prn(constellation).get(constellation.system.prn_name(prn))


@lru_cache(maxsize=4)
def _svns_by_prn(constellation: Constellation) -> dict[str, int]:
    return {constellation.prn(svn): svn for svn in constellation.table.svns[constellation.system]}


@lru_cache(maxsize=128)  # asked for after every edit
def _matching_values(record: Entry, svn: int, constellation: Constellation) -> int:
    """Count the row's values that are the satellite's, or return zero if it is not that one's row."""
    values = record.delays()
    around = constellation.around(svn)
    if constellation.system is System.QZSS:  # these drift through each other's values
        return len(around) if exact_owner(values, record.svn, constellation) == svn else 0

    filled = [signal for signal in around if values.get(signal) and is_real(values[signal])]
    near_count = sum(around[signal].distance(values[signal]) <= LARGE_CHANGE for signal in filled)
    return near_count if near_count >= LARGE_MAJORITY * len(filled) else 0
