"""Read marks: the `// iscedit:` comments in which users say what they mean by a file."""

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

# Only so many characters of a comment are searched for the prefix, and read as a mark.
_PREFIX_SEARCH_LENGTH = 200
_MAX_MARK_LENGTH = 2000

# "// iscedit: date 2023-03-12", also with the padding and the closing quote of a spreadsheet
_MARK = r'(?is)/+\s*iscedit\s*:\s*(?P<text>.*?)[\s",;]*'
# "2023-071" or "2023-03-12"
_DAY = r"(?P<year>[0-9]{4})[-/](?:(?P<day_of_year>[0-9]{3})|(?P<month>[0-9]{1,2})[-/](?P<day>[0-9]{1,2}))"
# "keep SVN 50", and then perhaps a column with its value, and perhaps a reason
_KEEP = r"(?is)keep\s*SVN\s*(?P<svn>[0-9]+)\b[\s,:]*(?P<rest>.*)"
# "n/a", "7.5E-09" or "7.5 ns, measured here"
_VALUE_AND_REASON = (
    r"(?is)(?:(?P<not_available>n/a)"
    rf"|(?P<number>{NUMBER})(?:\s*(?P<unit>[np]?s)\b)?)"
    r"(?:[,;:]?\s+(?P<reason>.*))?"
)
# "7.5E-09" with no column, or "L2X 7.5" with a mistyped one, unless a dash says that a reason follows
_MEANT_AS_A_VALUE = r"(?i)(?!- )((\S+ ){0,2}\S*\d[ed][-+]\d|L\d\S* \W?\d)"


class MarkKind(Enum):
    """Each value is an example, which is shown when a mark cannot be read."""

    DATE = "date 2023-03-12"
    PARTIAL = "only these satellites"
    KEEP = "keep SVN 50 L2C 7.5E-09 your reason"


class Mark(NamedTuple):
    kind: MarkKind | None  # None if not even its first word is understood
    is_readable: bool = True
    day: date | None = None  # that the file is for
    svn: int = 0  # whose row or value is kept; 0 in the other kinds of mark
    column: int = SVN  # whose value is kept; the SVN's column stands for the whole row
    value: Decimal | None = None  # that is kept in the column; None for the SVN
    reason: str = ""  # why the user keeps it


@lru_cache(maxsize=1024)  # every comment is looked at after every edit
def read_mark(comment: str) -> Mark | None:
    """Return the mark in a comment, or None if it is an ordinary comment."""
    if "iscedit" not in comment[:_PREFIX_SEARCH_LENGTH].lower():
        return None
    match = re.fullmatch(_MARK, comment[:_MAX_MARK_LENGTH])
    if not match:
        return None

    text = " ".join(match["text"].split())
    lower_text = text.lower()
    if lower_text.startswith("date"):
        day = read_day(text[len("date") :].strip(" :"))
        return Mark(MarkKind.DATE, is_readable=day is not None, day=day)
    if lower_text.startswith("only"):
        return Mark(MarkKind.PARTIAL, is_readable=lower_text.rstrip(".") == MarkKind.PARTIAL.value)
    if lower_text.startswith("keep"):
        return _read_keep(text) or Mark(MarkKind.KEEP, is_readable=False)
    return Mark(None, is_readable=False)


def read_day(text: str) -> date | None:
    """Read 2023-03-12, 2023/03/12 or 2023-071. A day that starts with its month or its day is ambiguous."""
    match = re.fullmatch(_DAY, text)
    if not match:
        return None

    year = int(match["year"])
    try:
        if match["day_of_year"]:
            day = date(year, 1, 1) + timedelta(days=int(match["day_of_year"]) - 1)
        else:
            day = date(year, int(match["month"]), int(match["day"]))
    except (ValueError, OverflowError):  # no such day
        return None

    is_within_year = day.year == year  # which 2023-000 and 2023-366 are not
    return day if is_within_year and day >= FIRST_DAY else None


def _read_keep(text: str) -> Mark | None:
    """Read a mark that keeps a whole row or one value, or return None if it cannot be read."""
    match = re.fullmatch(_KEEP, text)
    if not match:
        return None
    svn = svn_or_none(match["svn"])
    if svn is None:
        return None

    rest = match["rest"]
    first_word, _, after_first_word = rest.replace("L1 C/A", "L1CA").replace("=", " ", 1).partition(" ")
    column = column_named(first_word.rstrip(","))

    # With no signal named, the whole row is kept, and the rest is the reason.
    if column is None or column == SVN:
        if re.match(_MEANT_AS_A_VALUE, rest):
            return None
        return Mark(MarkKind.KEEP, svn=svn, reason=_without_dash(rest))

    return _read_kept_value(svn, column, after_first_word.strip())


def _read_kept_value(svn: int, column: int, text: str) -> Mark | None:
    """Read what follows the column's name. The value is in seconds unless it names a unit."""
    match = re.fullmatch(_VALUE_AND_REASON, text)
    if not match:
        return None
    number = NOT_AVAILABLE if match["not_available"] else number_or_none(match["number"])
    if number is None:
        return None

    unit_name = match["unit"] or ""
    unit = UNIT_NAMED.get(unit_name.lower(), Unit.SECONDS)
    reason = _without_dash(match["reason"] or "")
    return Mark(MarkKind.KEEP, svn=svn, column=column, value=unit.to_seconds(number), reason=reason)


def _without_dash(reason: str) -> str:
    """Remove the dash that may set a reason apart from the rest of the mark."""
    return reason.removeprefix("- ")
