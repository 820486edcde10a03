"""Recognise the line that names the columns."""

import re

from iscedit.isc.columns import COLUMNS, SVN, column_named
from iscedit.isc.syntax.fields import SPACES

_MAX_LENGTH = 1000
_IN_BRACKETS = re.compile(r"\([^()]*\)|\[[^][]*\]")
_WORD = re.compile(f'[^{SPACES},;"|#]+')
_FILLERS = ("isc", "no.", "no", "number", "id", "s", "sec", "//")
_NEARLY_ALL = len(COLUMNS) - 2


def header_names(text: str) -> tuple[str, ...]:
    """Return the column names if the line is a header or part of one, and not a mere remark."""
    if len(text) > _MAX_LENGTH:
        return ()
    text = _IN_BRACKETS.sub(" ", text.lstrip("/")).replace("L1 C/A", "L1CA")
    words = [word for word in _WORD.findall(text) if word.lower() not in _FILLERS]
    places = [place for place, word in enumerate(words) if column_of(word) is not None]
    names = tuple(words[place] for place in places)
    if len(names) == len(words):
        return names
    # Among other words, only a nearly complete and nearly unbroken list is a header.
    for length in range(len(COLUMNS), _NEARLY_ALL - 1, -1):
        for start in range(len(names) - length + 1):
            columns = set(map(column_of, names[start : start + length]))
            strangers = places[start + length - 1] - places[start] + 1 - length
            if len(columns) == length and strangers <= (len(COLUMNS) - length if SVN in columns else 0):
                return names[start : start + length]
    return ()


def is_header(names: tuple[str, ...]) -> bool:
    columns = set(map(column_of, names))
    return len(columns) >= (4 if SVN in columns else _NEARLY_ALL)


def column_of(name: str) -> int | None:
    return SVN if name.lower() in ("prn", "sv", "sat", "satellite") else column_named(name)


def misplaced_name(names: tuple[str, ...]) -> tuple[str, str] | None:
    """Return the first name that is out of order, with the one that belongs in its place."""
    columns = [column_of(name) or SVN for name in names]
    for name, column, expected in zip(names, columns, sorted(columns), strict=True):
        if column != expected or name.lower() == "prn":
            return name, COLUMNS[expected]
    return None
