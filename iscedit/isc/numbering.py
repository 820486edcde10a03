"""Recognise rows that are numbered by PRN, as navigation files name satellites, and not by SVN."""

from functools import lru_cache

from iscedit.gnss.constellation import LARGE_MAJORITY, Constellation
from iscedit.gnss.delays import LARGE_CHANGE, is_real
from iscedit.gnss.known import VALUES_TO_IDENTIFY
from iscedit.gnss.signals import System
from iscedit.isc.document import Document
from iscedit.isc.syntax.entries import Entry

_LAST_PRN = 32


def svns_of_prn_rows(document: Document, constellation: Constellation) -> dict[int, int | None]:
    """Return each such row's SVN on the day, or None if no satellite has its PRN then.

    Rows with numbers that low are taken for PRNs if most of them have the values of their PRN's satellite.
    """
    rows = {row: prn for prn in range(1, _LAST_PRN + 1) for row in document.rows_of_svn.get(prn, ())}
    if not rows:
        return {}
    svns = {row: svn_with_prn(prn, constellation) for row, prn in rows.items()}
    votes = [
        _matching_values(document.records[row], svn, constellation)
        for row, svn in svns.items()
        if svn != rows[row] and constellation.history(svn).days
    ]
    return svns if sum(votes) >= VALUES_TO_IDENTIFY and 2 * sum(map(bool, votes)) > len(votes) else {}


def svn_with_prn(prn: int, constellation: Constellation) -> int | None:
    return _holders(constellation).get(constellation.system.prn_name(prn))


@lru_cache(maxsize=4)
def _holders(constellation: Constellation) -> dict[str, int]:
    return {constellation.prn(svn): svn for svn in constellation.table.svns[constellation.system]}


@lru_cache(maxsize=128)  # asked for after every edit
def _matching_values(record: Entry, svn: int, constellation: Constellation) -> int:
    """Count the row's values that are the satellite's, or return zero if it is not that one's row."""
    values, expected = record.delays(), constellation.expected(svn)
    if constellation.system is System.QZSS:  # these drift through each other's values
        return len(expected) if constellation.true_owner(values, record.svn) == svn else 0
    filled = [signal for signal in expected if values.get(signal) and is_real(values[signal])]
    near = sum(expected[signal].distance(values[signal]) <= LARGE_CHANGE for signal in filled)
    return near if near >= LARGE_MAJORITY * len(filled) else 0
