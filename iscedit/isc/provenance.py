"""Read what a file says about itself: which system it is for, and which broadcasts it was updated from.

Each update leaves one comment, which later releases must go on reading. For example (on one line):

    // Updated on 2026-12-23 from the broadcast of 2026-12-16 in day.rnx, the built-in values;
       ISCs derived from Tgd for SVN 83 (GPS, Tgd only)

The brackets at its end say whose ISCs the source held: `(GPS)` for the whole constellation,
`(GPS, SVN 62 68)` for a few satellites, and `(GPS, Tgd only)` for none.

The fix that adjusts ISCs to a Tgd from elsewhere leaves a comment too, which counts as an update of that day:

    // Adjusted on 2026-12-23: ISCs derived from Tgd for SVN 62 83
"""

import re
from collections.abc import Collection, Iterable
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.known import is_future, time_between
from iscedit.gnss.signals import Signal, System
from iscedit.isc.document import Document
from iscedit.isc.numbering import svns_of_prn_rows
from iscedit.isc.syntax.marks import read_day

# The parts of an update's comment.
_START = r"// Updated on \S+ from the broadcast of (?P<day>\d{4}-\d\d-\d\d)"
_FROM_KNOWN_VALUES = r".* in the (built-in|learnt|built-in and learnt) values \("
_DERIVED = r"; ISCs derived from Tgd for SVN (?P<svns>[ \d]+)"
_ENDING = r".* \((?P<system>GPS|QZSS)(?:, (?P<scope>Tgd only|SVN[ \d]+))?\)\s*$"
_NAMES_LEARNT_VALUES = r"\blearnt values\b"

_ADJUSTMENT = r"// Adjusted on (?P<day>\d{4}-\d\d-\d\d): ISCs derived from Tgd for SVN (?P<svns>[ \d]+)"
_TITLE_OF_A_NEW_FILE = r"// (?P<system>GPS|QZSS) inter-signal corr"


class UpdateComment(NamedTuple):
    """What one update's comment says."""

    day: date  # of the broadcast
    svns: frozenset[int] | None  # whose ISCs it held; None for the whole constellation, empty for Tgd only
    is_from_known_values: bool  # and not from navigation files
    derived_svns: frozenset[int]  # whose ISCs were derived from its Tgds
    is_derived_from_learnt: bool = False

    def without_built_in_derivation(self) -> "UpdateComment":
        """Leave out ISCs that were derived from the built-in values. Every computer can derive the same."""
        return self if self.is_derived_from_learnt else self._replace(derived_svns=frozenset())

    @property
    def has_iscs(self) -> bool:
        return self.svns is None or bool(self.svns) or bool(self.derived_svns)

    def has_iscs_of(self, svn: int, constellation: Constellation) -> bool:
        """Tell whether the update brought this satellite's ISCs, read or derived."""
        if svn in self.derived_svns:
            return True
        if self.svns is None:
            return bool(constellation.as_of(self.day).prn(svn))  # whether it had a PRN on that day
        return svn in self.svns


def update_comment(system: System, day: date, source: str, svns: Collection[int] | None = None) -> str:
    """Write an update's comment. `svns` are those whose ISCs the source held, or None for all."""
    if svns is None:
        scope = ""
    elif svns:
        scope = f", SVN {_svn_list(svns)}"
    else:
        scope = ", Tgd only"
    ascii_source = re.sub("[^ -~]", "?", source)
    return f"Updated on {date.today()} from the broadcast of {day} in {ascii_source} ({system}{scope})"


def with_derived_svns(comment: str, svns: Collection[int]) -> str:
    """Add to an update's comment whose ISCs were derived, ahead of the brackets that must end it."""
    start, _, ending = comment.rpartition(" (")
    return f"{start}; ISCs derived from Tgd for SVN {_svn_list(svns)} ({ending}"


def adjustment_comment(svns: Collection[int]) -> str:
    return f"Adjusted on {date.today()}: ISCs derived from Tgd for SVN {_svn_list(svns)}"


def svns_adjusted_today(line: str) -> frozenset[int]:
    """Return the satellites that the line names, if it is just today's comment on adjusted ISCs."""
    adjustment = re.fullmatch(_ADJUSTMENT, line)
    is_of_today = adjustment is not None and read_day(adjustment["day"]) == date.today()
    return _svns_in(adjustment["svns"]) if adjustment and is_of_today else frozenset()


def updates_of(document: Document) -> tuple[UpdateComment, ...]:
    """List the file's updates, in the order in which they were made."""
    updates = (_read_update(comment) or _read_adjustment(comment) for comment in _comments(document))
    # A day in the future was misdated, and would outrank every real one.
    return tuple(update for update in updates if update and not is_future(update.day))


def _read_update(comment: str) -> UpdateComment | None:
    start = re.match(_START, comment)
    day = read_day(start["day"]) if start else None
    if day is None:
        return None

    ending = re.match(_ENDING, comment)  # version 1.0.0 wrote none
    derived = re.search(_DERIVED, comment)
    return UpdateComment(
        day,
        svns=_svns_in(ending["scope"]) if ending and ending["scope"] else None,
        is_from_known_values=re.match(_FROM_KNOWN_VALUES, comment) is not None,
        derived_svns=_svns_in(derived["svns"]) if derived else frozenset(),
        is_derived_from_learnt=re.search(_NAMES_LEARNT_VALUES, comment) is not None,
    )


def _read_adjustment(comment: str) -> UpdateComment | None:
    adjustment = re.match(_ADJUSTMENT, comment)
    day = read_day(adjustment["day"]) if adjustment else None
    if adjustment is None or day is None:
        return None
    return UpdateComment(
        day, svns=frozenset(), is_from_known_values=False, derived_svns=_svns_in(adjustment["svns"])
    )


def nearer_broadcast(
    updates: Iterable[UpdateComment], constellation: Constellation, svn: int, signal: Signal, value: Decimal
) -> date | None:
    """Return the broadcast day that the comments give a value, if no known day is as near the file's date.

    For example, a colleague updated the file from a broadcast of 2026-11-04, and the last day that is known
    on this computer is 2026-08-20. The file's value may then be better than the known one.
    """
    known = constellation.nearest(svn).get(signal)
    if known is None:
        return None

    is_known_value = constellation.history(svn).last_time(signal, value) is not None
    source_days: list[date] = []
    for update in updates:
        if not update.has_iscs_of(svn, constellation):
            continue
        if not update.is_from_known_values:
            source_days = [update.day]  # it replaced whatever the earlier updates had brought
        elif not is_known_value:
            # The update took known values, but this one is not known here, so it may be a better one.
            # If it is known, the comment's day is not trusted: version 1.1.0 could stamp old values
            # with the day of an LNAV file.
            source_days.append(update.day)

    for day in source_days:
        if time_between(day, constellation.day) < time_between(known.day, constellation.day):
            return day
    return None


def stated_system(document: Document, constellation: Constellation) -> System | None:
    """Return the system of most of the rows, or else the one that the last comment names."""
    # A GPS file that is numbered by PRN comes first, since its low numbers would count as SVNs of QZSS.
    as_gps = constellation._replace(system=System.GPS, day=document.day)
    if svns_of_prn_rows(document, as_gps):
        return System.GPS

    gps_rows = len(constellation.svns_of(System.GPS).intersection(document.svns))
    qzss_rows = len(constellation.svns_of(System.QZSS).intersection(document.svns))
    if gps_rows != qzss_rows:
        return System.GPS if gps_rows > qzss_rows else System.QZSS

    for comment in reversed(_comments(document)):
        naming = re.match(_TITLE_OF_A_NEW_FILE, comment) or re.match(f"// Updated on {_ENDING}", comment)
        if naming:
            return System(naming["system"])
    return None


def is_of_other_system(document: Document, constellation: Constellation) -> bool:
    """Tell whether the file's rows or comments name another system than it is taken for."""
    return stated_system(document, constellation) is constellation.system.other


def constellation_for(
    document: Document, path: Path | None, constellation: Constellation, system: str | None = None
) -> Constellation:
    """Narrow what is known to the file's day and system.

    The system is the one given, or else the one that the file states, or else the one in the file's name.
    """
    if system:
        chosen = System(system.upper())
    else:
        is_named_qzss = path is not None and "qzs" in path.name.lower()
        by_name = System.QZSS if is_named_qzss else System.GPS
        chosen = stated_system(document, constellation) or by_name
    return constellation._replace(system=chosen, day=document.day)


def _svn_list(svns: Collection[int]) -> str:
    return " ".join(str(svn) for svn in sorted(svns))


def _svns_in(text: str) -> frozenset[int]:
    return frozenset(int(digits) for digits in re.findall(r"\d{1,9}", text))


def _comments(document: Document) -> list[str]:
    return [entry.comment for entry in document.entries if entry.comment]
