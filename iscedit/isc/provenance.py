"""Read what a file says about itself: which system it is for, and which broadcast it was updated from."""

import re
from collections.abc import Collection, Iterable
from datetime import date
from pathlib import Path
from typing import NamedTuple

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.signals import System
from iscedit.isc.document import Document

_UPDATE = r"// Updated on (\S+) from the broadcast of (\d{4}-\d\d-\d\d)"
_ENDING = r".* \((GPS|QZSS)(?:, (Tgd only|SVN[ \d]+))?\)\s*$"
_SYSTEM = rf"// (GPS|QZSS) inter-signal corr|// Updated on {_ENDING}"


class UpdateComment(NamedTuple):
    day: str  # of the broadcast, as an ISO date
    svns: frozenset[int] | None  # whose ISCs it held; None for the whole constellation


def update_comment(system: System, day: date, source: str, svns: Collection[int] | None = None) -> str:
    scope = "" if svns is None else f", SVN {' '.join(map(str, sorted(svns)))}" if svns else ", Tgd only"
    source = re.sub("[^ -~]", "?", source)
    return f"Updated on {date.today()} from the broadcast of {day} in {source} ({system}{scope})"


def updates_of(document: Document) -> tuple[UpdateComment, ...]:
    found = []
    for comment in _comments(document):
        # A broadcast from a later year than its update was misdated, and would outrank every real one.
        if (match := re.match(_UPDATE, comment)) and match[2][:4] <= match[1][:4]:
            scope = ending[2] if (ending := re.match(_ENDING, comment)) else None
            found.append(
                UpdateComment(match[2], frozenset(map(int, re.findall(r"\d{1,9}", scope))) if scope else None)
            )
    return tuple(found)


def last_broadcast(updates: Iterable[UpdateComment], svn: int | None = None) -> str:
    """The newest day that a satellite's ISCs, or else any, were updated from; or nothing."""
    days = (day for day, svns in updates if svns is None or (svn in svns if svn else svns))
    return max(days, default="")


def stated_system(document: Document, constellation: Constellation) -> System | None:
    """Return the system of most of the rows, or else the one that the last comment names."""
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
    """Narrow what is known to the file's system, which `system` overrules and its name tells last."""
    by_name = System.QZSS if path and "qzs" in path.name.lower() else System.GPS
    return known._replace(
        system=System(system.upper()) if system else stated_system(document, known) or by_name
    )


def _comments(document: Document) -> list[str]:
    return [entry.comment for entry in document.entries if entry.comment]
