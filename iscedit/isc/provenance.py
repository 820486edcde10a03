"""What a file says about itself: which system it is for, and which broadcast it was updated from."""

import re
from datetime import date
from pathlib import Path

from iscedit.gnss.constellation import Constellation
from iscedit.gnss.signals import System
from iscedit.isc.document import Document

_TGD_ONLY = ", Tgd only)"
_UPDATE = r"// Updated on \S+ from the broadcast of (\d{4}-\d\d-\d\d)"
_SYSTEM = rf"// (GPS|QZSS) inter-signal corr|// Updated on .* \((GPS|QZSS)(?:\)|{re.escape(_TGD_ONLY)})\s*$"


def update_comment(system: System, day: date, source: str, has_iscs: bool = True) -> str:
    source, end = re.sub("[^ -~]", "?", source), ")" if has_iscs else _TGD_ONLY
    return f"Updated on {date.today()} from the broadcast of {day} in {source} ({system}{end}"


def last_broadcast(document: Document) -> str:
    """The ISO date of the newest broadcast that the ISCs were updated from, or nothing."""
    comments = (comment for comment in _comments(document) if _TGD_ONLY not in comment)
    return max((match[1] for comment in comments if (match := re.match(_UPDATE, comment))), default="")


def stated_system(document: Document, constellation: Constellation) -> System | None:
    """By most of the rows, or else by the last comment that names it."""
    votes = {system: len(constellation.svns_of(system).intersection(document.svns)) for system in System}
    if votes[System.GPS] != votes[System.QZSS]:
        return max(System, key=votes.__getitem__)
    named = [match[1] or match[2] for comment in _comments(document) if (match := re.match(_SYSTEM, comment))]
    return System(named[-1]) if named else None


def system_of(document: Document, path: Path | None, constellation: Constellation) -> System:
    by_name = System.QZSS if path and "qzs" in path.name.lower() else System.GPS
    return stated_system(document, constellation) or by_name


def _comments(document: Document) -> list[str]:
    return [entry.comment for entry in document.entries if entry.comment]
