"""Tell what a table's cell or line says: a signal, a satellite or a figure. Cells come as plain text."""

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from iscedit.isc.columns import SVN, column_named
from iscedit.isc.syntax.numbers import MINUSES, NUMBER, read_svn, svn_from_spreadsheet
from iscedit.isc.values.amounts import TIMES, is_amount, likely_cause
from iscedit.system.errors import IscError
from iscedit.system.text import quoted
from iscedit.tables import units
from iscedit.tables.units import ANY_UNIT, FACTOR, unit_cell

_MAX_HEADING = 80
_IN_BRACKETS = r"\s*[(\[]\s*(?:in )?(?:units of )?(?P<unit>[^()\[\]]*)[)\]]"  # "L1M (in ns)"
_BARE_UNIT = rf"(?:[\s_]|\s*[,/]\s*)(?:in )?(?P<bare>(?:{TIMES} ?(?:{FACTOR}) ?)?(?:{ANY_UNIT}))"  # "L1M_ns"
_SOME_UNIT = r"\s*[(\[].*| in \w+|_\w+"
_PLAIN_VALUE = rf"(?i)ISCs?\b.*|((group )?delay|value|mean|correction)s?({_SOME_UNIT})?"  # "Delay in ns"
_NO_DELAY = r"(?i)\b(notes?|remarks?|comments?|source|PRN|block|date|year|page|rev|freq\w*|temp\w*|[MG]Hz)\b"
UNITS_HEADING = re.compile(r"(?i)\W*units?\W*$")
_FOOTNOTE = r"(?i)[*†‡¹²³]+(?= ?[(\[]|$)|[(\[](see )?(foot)?notes? ?\w?[)\]]"  # "L1M¹", "L1M (note 1)"
_SIGNAL = r"(?i)(?<![a-z])(L ?[125][a-z0-9/]*|T_?gd)"  # within a longer text, such as "L1M sigma"
_SYNONYMS = {"pilot": "p", "data": "d"} | dict.fromkeys(["code", "isc", "number", "no", "delay", "value"], "")
_SVN = rf"SVN\s*[{MINUSES}#:_]?\s*0*(?P<svn>[1-9][0-9]{{0,3}})"  # "SVN-74"
_IGS_NAME = r"(?P<letter>[GJ])0(?P<igs>0[1-9]|[1-9][0-9])"  # "G074"; G04 would be a PRN
SATELLITE = rf"(?i)\b(?:{_SVN}|{_IGS_NAME})(?![.,]?\w)"
SATELLITE_WORDS = "PRN|SVN?|vehicle|satellite|sat|spacecraft"
SOME_SATELLITE = re.compile(  # as in "PRN code 18", or as on the right
    rf"""\b (?i:{SATELLITE_WORDS}|NAVSTAR|USA|QZS)s? (\ [a-z]+)? [\W_]{{0,3}} (\d+|[A-Z][a-z]*\b)
       | \b ([GJ]|II[A-Z]*)[-\ ]?\d\d?\d?\b                                      # "G18", "GPS III-2"
       | \b (?i:(next|second|third|(an)?other)\ (space\ )?({SATELLITE_WORDS}))   # "next vehicle"
    """,
    re.VERBOSE,
)
USUAL_WORD = re.compile(  # in a heading or remark, as against a satellite's nickname such as "Magellan"
    r"""signal|code|civil|military|legacy|modern|band|value|delay|\bISC|correction|parameter|unit|group
      | measur|prelim|final|result|data|table|factory|calibr|launch|\bcont|^(name|SVN|see|end|all)$""",
    re.VERBOSE | re.I,
)


class Heading(NamedTuple):
    column: int | None
    unit: str = ""  # as written


@lru_cache(maxsize=4096)  # each layout that is tried asks about the same cells
def heading(cell: str) -> Heading:
    if len(cell) > _MAX_HEADING:
        return Heading(None)
    cell = re.sub(_FOOTNOTE, "", cell).strip("/#*:= ")
    if (column := _column(cell)) is not None:
        return Heading(column)
    if not (match := re.fullmatch(f"(?i)(?P<name>.*?)(?:{_IN_BRACKETS}|{_BARE_UNIT})", cell)):
        return Heading(None)
    column, unit = _column(match["name"]), (match["unit"] or match["bare"] or "").strip()
    # Beside another word, brackets hold a unit only if they look it: not in "Delay (measured)".
    return Heading(column, unit if column is not None or re.search(rf"(?i)\d|\b({ANY_UNIT})\b", unit) else "")


def _column(name: str) -> int | None:
    if re.search(r"[\W_]m\W*$", name):  # "L1 (m)" is in metres, and no L1M
        return None
    name = re.sub("|".join(_SYNONYMS), lambda word: _SYNONYMS[word[0]], name.lower())
    return column_named(re.sub(r"[()\[\]#]", "", name))


def is_signal(cell: str) -> bool:
    return heading(cell).column not in (None, SVN)


def signal_mentioned(text: str) -> str:
    return match[0] if (match := re.search(_SIGNAL, text)) else ""


def names_no_delay(cell: str) -> bool:
    return units.names_uncertainty(cell) or bool(re.search(_NO_DELAY, cell) or UNITS_HEADING.match(cell))


def value_place(names: Mapping[int, str]) -> int | None:
    """Choose the column of the values among those with these headings, or none if that would be a guess."""
    places = [place for place, name in names.items() if not names_no_delay(name)]
    if len(places) > 1:
        places = [place for place in places if re.fullmatch(_PLAIN_VALUE, names[place])]
    return places[0] if len(places) == 1 else None


def is_blank(cell: str) -> bool:
    return cell.strip(MINUSES).upper() in ("", "NA")  # a dash in print, and NA from R, are no figure


@lru_cache(maxsize=4096)
def is_figure(cell: str) -> bool:
    return is_amount(cell) and not is_blank(cell)


def resembles_figure(cell: str) -> bool:
    """Tell whether the cell holds a figure, or what is left of one."""
    return is_figure(cell) or bool(re.match(rf"[~≈<>]?{NUMBER}", cell) or likely_cause(cell))


def holds_number(text: str) -> bool:
    """Tell whether the text has a number that is no part of a signal, a satellite or a unit."""
    rest = units.TITLE_SCALE.sub("", re.sub(SATELLITE, "", text))
    return bool(re.search(r"(?<![\w.])\.?\d|##", rest)) and not is_signal(text) and not unit_cell(text)


def looks_like_data(text: str) -> bool:
    """Tell whether a line seems to give a delay, however it is split."""
    first, *rest = re.split(r"[\s;|,]+", re.sub(SATELLITE, "1", text).removeprefix("ISC "))
    figures, signal = sum(is_figure(piece.strip("*†()")) for piece in rest), signal_mentioned(text)
    is_key = bool(signal_mentioned(first)) or is_figure(first.strip("*†"))
    is_row = is_key and 2 * figures > sum(not unit_cell(piece) for piece in rest)
    is_pair = signal and re.search(rf"{signal} \W?[\d#]", text)  # as in "PRN 18 L1M 1250"
    has_delay = re.search(r"\d[.,]\d|\d ?[np]s" if signal else r"\d ?[np]s", text)
    is_aside = units.is_about_precision(text) or units.speaks_of_a_scale(text)
    return is_row or (bool(is_pair or (has_delay and not is_aside)) and "Hz" not in text)


def may_be_a_name(line: str) -> bool:
    """Tell whether a remark has an unusual capitalised word, in a short line or as in "Results for X"."""
    start = re.split(rf"{_SIGNAL} \W?[\d#]", line)[0]  # what stands before a signal and its figure
    names = re.findall(r"\b[A-Z][a-z]+" if len(start.split()) <= 3 else r"(?<=\bfor )[A-Z][a-z]+", start)
    return any(not USUAL_WORD.search(name) and not names_no_delay(name) for name in names)


def satellite_label(cell: str) -> re.Match[str] | None:
    """Match `SVN74`, `SVN-74` or `G074`, perhaps with a remark in brackets."""
    return re.fullmatch(f"{SATELLITE}(?:{_IN_BRACKETS})?[:*†]*", cell)


def satellite_places(cells: list[str]) -> list[int]:
    """Find the cells that name a satellite and nothing else. After "SVN", bare numbers do."""
    follows_svn = heading(cells[0]).column == SVN or satellite_label(cells[0])
    is_bare = follows_svn and all(cell.isdecimal() or not cell or unit_cell(cell) for cell in cells[1:])
    return [at for at, cell in enumerate(cells) if satellite_label(cell) or (is_bare and cell.isdecimal())]


def unit_of_label(cell: str) -> str:
    return unit_cell(f"({label['unit']})") if (label := satellite_label(cell)) else ""


def satellites_in(title: str) -> list[str]:
    """List the satellites that a title names, as "SVN 74 and 75" does two."""
    and_another = r"(?=(?:(?: and | or | to | & |[-/])(?P<next>\d\d)\b)?)"
    named = re.finditer(SATELLITE + and_another, re.sub(units.STRUCK, "", title))
    return [label for match in named for label in (match[0], match["next"]) if label]


def svn_in(cell: str, letter: str) -> int:
    """Read an SVN, bare or labelled. `letter` is that of the file's system."""
    if label := satellite_label(cell):
        if (label["letter"] or letter).upper() != letter:
            raise IscError(f"{quoted(cell)} is a satellite of the other system")
        return int(label["svn"] or label["igs"])
    if cause := likely_cause(cell.rstrip("*†")):
        raise IscError(f"{quoted(cell)} is not an SVN: {cause}")
    return svn_from_spreadsheet(cell.rstrip("*†")) or read_svn(cell)


def gives_units(cells: list[str]) -> bool:
    """Tell whether a row, of which the columns are unknown, is mostly units."""
    others = [cell for cell in cells if not unit_cell(cell) and not is_blank(cell)]
    if any(resembles_figure(cell) or satellite_label(cell) for cell in others):
        return False
    named = [cell for cell in cells if unit_cell(cell) and (cell != "M" or not others)]  # not that of M code
    return len(named) >= max(len(others), 1) and "in" not in others


def unit_over_values(cell: str) -> str:
    """Return the unit that a cell among the values gives. "1e-12 s" is one, and "5 ps" a figure."""
    if is_figure(cell):
        return cell if re.search(r"[e^].* \w", cell) and units.scale(cell) else ""
    is_unit = re.search(rf"(?i)(^|[ (\[])({ANY_UNIT})(\.?$|[)\]]| \()", cell)
    return (unit_cell(f"({cell.rstrip('.')})") or heading(cell).unit or cell) if is_unit else ""
