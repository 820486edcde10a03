"""Read and write marks: the `// iscedit:` comments in which users say what they mean by a file."""

import re
from datetime import date, timedelta
from decimal import Decimal
from enum import Enum
from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.delays import NOT_AVAILABLE
from iscedit.gnss.units import UNIT_NAMED, Unit
from iscedit.isc.columns import SVN, column_named
from iscedit.isc.syntax.numbers import NUMBER, number_or_none, svn_or_none

PREFIX = "iscedit:"
FIRST_DAY = date(1980, 1, 6)  # of GPS time
_MARK = r'(?is)/+\s*iscedit\s*:\s*(.*?)[\s",;]*'  # a spreadsheet pads and quotes the line
_DAY = r"([0-9]{4})[-/](?:([0-9]{3})|([0-9]{1,2})[-/]([0-9]{1,2}))"
_KEEP = r"(?is)keep\s*SVN\s*([0-9]+)\b[\s,:]*(.*)"
_MEANT_AS_A_VALUE = r"(?i)(?!- )((\S+ ){0,2}\S*\d[ed][-+]\d|L\d\S* \W?\d)"
_VALUE = rf"(?is)(?:(n/a)|({NUMBER})(?:\s*([np]?s)\b)?)(?:[,;:]?\s+(.*))?"


class MarkKind(Enum):
    """Each value is an example, which is shown when a mark cannot be read."""

    DATE = "date 2023-03-12"
    PARTIAL = "only these satellites"
    KEEP = "keep SVN 50 L2C 7.5E-09 your reason"


class Mark(NamedTuple):
    kind: MarkKind | None
    is_readable: bool = True
    day: date | None = None
    svn: int = 0
    column: int = SVN
    value: Decimal | None = None  # that is kept in the column; None for the SVN
    reason: str = ""


@lru_cache(maxsize=1024)  # every comment is looked at after every edit
def read_mark(comment: str) -> Mark | None:
    """Return the mark in a comment, or None if it is an ordinary comment."""
    if "iscedit" not in comment[:200].lower() or not (match := re.fullmatch(_MARK, comment[:2000])):
        return None
    text = " ".join(match[1].split())
    if text.lower().startswith("date"):
        day = read_day(text[len("date") :].strip(" :"))
        return Mark(MarkKind.DATE, day is not None, day)
    if text.lower().startswith("only"):
        return Mark(MarkKind.PARTIAL, text.lower().rstrip(".") == MarkKind.PARTIAL.value)
    if text.lower().startswith("keep"):
        return _read_keep(text) or Mark(MarkKind.KEEP, is_readable=False)
    return Mark(None, is_readable=False)


def read_day(text: str) -> date | None:
    """Read 2023-03-12, 2023/03/12 or 2023-071. A day that starts with its month or its day is ambiguous."""
    if not (match := re.fullmatch(_DAY, text)):
        return None
    year, day_of_year, month, day_of_month = (int(part or 0) for part in match.groups())
    try:
        day = date(year, 1, 1) + timedelta(day_of_year - 1) if match[2] else date(year, month, day_of_month)
    except (ValueError, OverflowError):  # no such day
        return None
    return day if day.year == year and day >= FIRST_DAY else None


def _read_keep(text: str) -> Mark | None:
    match = re.fullmatch(_KEEP, text)
    if not match or not (svn := svn_or_none(match[1])):
        return None
    name, _, rest = match[2].replace("L1 C/A", "L1CA").replace("=", " ", 1).partition(" ")
    column, kept = column_named(name.rstrip(",")), re.fullmatch(_VALUE, rest.strip())
    if column in (None, SVN):
        is_mistyped = re.match(_MEANT_AS_A_VALUE, match[2])
        return None if is_mistyped else Mark(MarkKind.KEEP, svn=svn, reason=_reason(match[2]))
    if not kept or (amount := NOT_AVAILABLE if kept[1] else number_or_none(kept[2])) is None:
        return None
    value = UNIT_NAMED.get((kept[3] or "").lower(), Unit.SECONDS).to_seconds(amount)
    return Mark(MarkKind.KEEP, svn=svn, column=column or SVN, value=value, reason=_reason(kept[4] or ""))


def _reason(text: str) -> str:
    return text.removeprefix("- ")
