"""Decide which of a PRN's records to believe, when its last ones contradict the earlier ones."""

from typing import NamedTuple

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.delays import LARGE_CHANGE, LARGE_CHANGE_TEXT
from iscedit.gnss.known import DailyValues
from iscedit.gnss.plausibility.owners import distance_from_known
from iscedit.gnss.rinex.records import Record
from iscedit.gnss.rinex.summary import PrnRecords


class BelievedRecords(NamedTuple):
    records: list[Record]  # oldest first
    notes: list[str]  # on those that were left out


def believed_records(
    prn_records: PrnRecords, svn: int | None, constellation: Constellation
) -> BelievedRecords:
    """Leave out a last record that alone is far from the earlier ones, unless it is they that are wrong.

    For example, a merged file begins with a junk record whose Tgd is 0, and then has one right record. The
    known Tgd tells which is which.
    """
    earlier, outliers = prn_records.records(constellation.system)
    if not outliers:
        return BelievedRecords(earlier, [])

    prn = constellation.system.prn_name(prn_records.prn)
    last = outliers[0]
    if svn and _fits_known(last, svn, constellation) and not _fits_known(earlier[-1], svn, constellation):
        note = (
            f"{prn}: Only the last record ({last.epoch:%Y-%m-%d %H:%M}) is used. "
            f"It fits the known values of SVN {svn}, and the earlier ones do not."
        )
        return BelievedRecords([last], [note])

    notes = [
        f"{prn}: The last record ({record.epoch:%Y-%m-%d %H:%M}) is ignored. It alone is over "
        f"{LARGE_CHANGE_TEXT} from the earlier ones, so it is probably another satellite's."
        for record in outliers
    ]
    return BelievedRecords(earlier, notes)


def _fits_known(record: Record, svn: int, constellation: Constellation) -> bool:
    daily = DailyValues(constellation.system, svn, record.time.date(), dict(record.delays))
    distance = distance_from_known(daily, constellation.history(svn))
    return distance is not None and distance <= LARGE_CHANGE
