"""Recognise the line that names the columns."""

import re

from iscedit.isc.columns import COLUMNS, SVN, column_named
from iscedit.isc.syntax.fields import SPACES

_MAX_LINE_LENGTH = 1000
_IN_BRACKETS = re.compile(r"\([^()]*\)|\[[^][]*\]")  # "(s)" or "[sec]"
_WORD = re.compile(f'[^{SPACES},;"|#]+')
_FILLERS = ("isc", "no.", "no", "number", "id", "s", "sec", "//")  # as in "SVN no." or "ISC L2C"
_OTHER_NAMES_OF_SVN_COLUMN = ("prn", "sv", "sat", "satellite")

_NEARLY_ALL_COLUMNS = len(COLUMNS) - 2
_FEWEST_COLUMNS_WITH_SVN = 4


def header_names(text: str) -> tuple[str, ...]:
    """Return the column names if the line is a header or part of one, and not a mere remark.

    For example, "L5Q5 L1M L2M" gives three names, and "L1M and L2M are unknown" gives none.
    """
    if len(text) > _MAX_LINE_LENGTH:
        return ()

    text = _IN_BRACKETS.sub(" ", text.lstrip("/")).replace("L1 C/A", "L1CA")
    words = [word for word in _WORD.findall(text) if word.lower() not in _FILLERS]
    name_positions = [position for position, word in enumerate(words) if column_of(word) is not None]
    if len(name_positions) == len(words):
        return tuple(words)
    return _names_among_other_words(words, name_positions)


def _names_among_other_words(words: list[str], name_positions: list[int]) -> tuple[str, ...]:
    """Return the longest list of names that is nearly complete and nearly unbroken.

    If the list names the SVN, another word may stand in it for each name that it lacks. So
    "Columns: SVN Tgd L1CA L1Cp L1Cd L2C L5I5 spare L1M L2M" is a header, with nine names.
    """
    for length in range(len(COLUMNS), _NEARLY_ALL_COLUMNS - 1, -1):
        for start in range(len(name_positions) - length + 1):
            positions = name_positions[start : start + length]
            names = tuple(words[position] for position in positions)
            columns = {column_of(name) for name in names}

            is_each_named_once = len(columns) == length
            words_spanned = positions[-1] - positions[0] + 1
            most_words = len(COLUMNS) if SVN in columns else length
            if is_each_named_once and words_spanned <= most_words:
                return names
    return ()


def is_header(names: tuple[str, ...]) -> bool:
    """Tell whether there are enough names for a header: "SVN Tgd L1CA L2C" is one, "L1M L2M" is not."""
    columns = {column_of(name) for name in names}
    fewest_columns = _FEWEST_COLUMNS_WITH_SVN if SVN in columns else _NEARLY_ALL_COLUMNS
    return len(columns) >= fewest_columns


def column_of(name: str) -> int | None:
    return SVN if name.lower() in _OTHER_NAMES_OF_SVN_COLUMN else column_named(name)


def misplaced_name(names: tuple[str, ...]) -> tuple[str, str] | None:
    """Return the first name that is out of order, with the one that belongs in its place.

    "PRN" is misplaced wherever it stands, since ODTK reads that column as the SVN.
    """
    columns = [column_of(name) or SVN for name in names]
    for name, column, expected_column in zip(names, columns, sorted(columns), strict=True):
        if column != expected_column or name.lower() == "prn":
            return name, COLUMNS[expected_column]
    return None
