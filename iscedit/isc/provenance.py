"""Read what a file says about itself: which system it is for, and which broadcast it was updated from."""

import re
from collections.abc import Collection, Iterable
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.known import is_future
from iscedit.gnss.signals import Signal, System
from iscedit.isc.document import Document
from iscedit.isc.numbering import svns_of_prn_rows
from iscedit.isc.syntax.marks import read_day

_UPDATE = r"// Updated on \S+ from the broadcast of (\d{4}-\d\d-\d\d)"
_FROM_KNOWN = r".* in the (built-in|learnt|built-in and learnt) values \("
_ENDING = r".* \((GPS|QZSS)(?:, (Tgd only|SVN[ \d]+))?\)\s*$"
_DERIVED = r"; ISCs derived from Tgd for SVN ([ \d]+)"
_SYSTEM = rf"// (GPS|QZSS) inter-signal corr|// Updated on {_ENDING}"


class UpdateComment(NamedTuple):
    day: date  # of the broadcast
    svns: frozenset[int] | None  # whose ISCs it held; None for the whole constellation
    is_from_known_values: bool  # and not from navigation files
    derived_svns: frozenset[int]  # whose ISCs were derived from its Tgds


def update_comment(system: System, day: date, source: str, svns: Collection[int] | None = None) -> str:
    scope = "" if svns is None else f", SVN {' '.join(map(str, sorted(svns)))}" if svns else ", Tgd only"
    source = re.sub("[^ -~]", "?", source)
    return f"Updated on {date.today()} from the broadcast of {day} in {source} ({system}{scope})"


def with_derived_svns(comment: str, svns: Collection[int]) -> str:
    """Add to an update's comment whose ISCs were derived, ahead of the brackets that must end it."""
    start, _, ending = comment.rpartition(" (")
    names = " ".join(map(str, sorted(svns)))
    return f"{start}; ISCs derived from Tgd for SVN {names} ({ending}"


def updates_of(document: Document) -> tuple[UpdateComment, ...]:
    found = []
    for comment in _comments(document):
        # A day in the future was misdated, and would outrank every real one.
        if (match := re.match(_UPDATE, comment)) and (day := read_day(match[1])) and not is_future(day):
            scope = ending[2] if (ending := re.match(_ENDING, comment)) else None
            derived = re.search(_DERIVED, comment)
            found.append(
                UpdateComment(
                    day,
                    _svns_in(scope) if scope else None,
                    re.match(_FROM_KNOWN, comment) is not None,
                    _svns_in(derived[1] if derived else ""),
                )
            )
    return tuple(found)


def nearer_broadcast(
    updates: Iterable[UpdateComment], constellation: Constellation, svn: int, signal: Signal, value: Decimal
) -> date | None:
    """Return the day that the comments name for a value, if no known day is as near the file's."""
    days: list[date] = []
    is_known = constellation.history(svn).last_time(signal, value) is not None
    for update in updates:
        is_whole = update.svns is None and constellation._replace(day=update.day).prn(svn)
        if is_whole or svn in (update.svns or ()) or svn in update.derived_svns:
            if not update.is_from_known_values:
                days = [update.day]  # it replaced whatever the earlier updates had brought
            elif not is_known:  # version 1.1.0 could stamp old values with the day of an LNAV file
                days.append(update.day)
    known, target = constellation.nearest(svn).get(signal), constellation.day or date.max
    return next((day for day in days if known and abs(day - target) < abs(known.day - target)), None)


def stated_system(document: Document, constellation: Constellation) -> System | None:
    """Return the system of most of the rows, or else the one that the last comment names."""
    if svns_of_prn_rows(document, constellation._replace(system=System.GPS, day=document.day)):
        return System.GPS  # though its lowest PRNs are SVNs of QZSS
    votes = {system: len(constellation.svns_of(system).intersection(document.svns)) for system in System}
    if votes[System.GPS] != votes[System.QZSS]:
        return max(System, key=votes.__getitem__)
    named = [match[1] or match[2] for comment in _comments(document) if (match := re.match(_SYSTEM, comment))]
    return System(named[-1]) if named else None


def is_of_other_system(document: Document, constellation: Constellation) -> bool:
    """Tell whether the file's rows or comments name another system than it is taken for."""
    return stated_system(document, constellation) is constellation.system.other


def constellation_for(
    document: Document, path: Path | None, known: Constellation, system: str | None = None
) -> Constellation:
    """Narrow what is known to the file's day and system. `system` overrules the file; its name tells last."""
    by_name = System.QZSS if path and "qzs" in path.name.lower() else System.GPS
    chosen = System(system.upper()) if system else stated_system(document, known) or by_name
    return known._replace(system=chosen, day=document.day)


def _svns_in(text: str) -> frozenset[int]:
    return frozenset(map(int, re.findall(r"\d{1,9}", text)))


def _comments(document: Document) -> list[str]:
    return [entry.comment for entry in document.entries if entry.comment]
