"""Recognises the line that names the columns."""

import re

from iscedit.isc.columns import COLUMNS, SVN, column_named
from iscedit.isc.fields import SPACES

_MAX_LENGTH = 1000
_UNIT = re.compile(r"\([^()]*\)|\[[^][]*\]")
_WORD = re.compile(f'[^{SPACES},;"|]+')
_FIRST_COLUMN_NAMES = ("prn", "sv")  # not the SVN, but they show that the line is a header


def header_words(text: str) -> tuple[str, ...]:
    """The words of a line from its first column name on, without units."""
    if len(text) > _MAX_LENGTH:
        return ()
    words = _WORD.findall(_UNIT.sub(" ", text.lstrip("/#")))
    start = next((index for index, word in enumerate(words) if is_name(word)), len(words))
    return tuple(words[start:]) if start <= 2 else ()


def is_name(word: str) -> bool:
    return column_named(word) is not None or word.lower() in _FIRST_COLUMN_NAMES


def is_header(words: tuple[str, ...]) -> bool:
    """Strict enough to pass over a remark such as "SVN 66: L1CA, L2C, L5I5 and L5Q5 are unknown"."""
    names = [word for word in words if is_name(word)]
    if len(set(names)) >= len(COLUMNS) - 2:
        return len(words) <= len(COLUMNS) + 2 and not any(word[0].isdigit() for word in words)
    has_satellite = any(column_named(name) in (SVN, None) for name in names)
    return has_satellite and len(names) == len(words) >= 3


def misplaced_name(words: tuple[str, ...]) -> tuple[int, str] | None:
    """The first column that the header gives another column's name, with that name."""
    for column, word in enumerate(words):
        if is_name(word) and column_named(word) != column and word.lower() != "sv":
            return column, word
    return None
