"""Tell what a table's cell says: a signal, a satellite, a unit or a figure."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from iscedit.isc.columns import SVN, column_named
from iscedit.isc.syntax.numbers import MINUSES, NUMBER, read_svn, svn_from_spreadsheet
from iscedit.isc.units import UNIT_NAMED, Unit
from iscedit.system.errors import IscError
from iscedit.system.text import quoted

_MAX_HEADING = 80
_UNITS = "|".join(UNIT_NAMED)
_FOREIGN_UNITS = "[uµμm]s|(?:micro|milli)seconds?|[cm]m"  # recognised so as to be refused
_IN_BRACKETS = r"\s*[(\[]\s*(?:in )?(?P<unit>[^()\[\]]*)[)\]]"
_ANY_UNIT = f"{_UNITS}|{_FOREIGN_UNITS}"
_WITH_UNIT = rf"(?i)(?P<name>.*?)(?:{_IN_BRACKETS}|(?:[\s_]|\s*[,/]\s*)(?:in )?(?P<bare>{_ANY_UNIT}))"
_SATELLITE = (
    rf"(?i)\b(?:SVN\s*[{MINUSES}#:_]?\s*0*(?P<svn>[1-9][0-9]{{0,3}})"
    r"|(?P<letter>[GJ])0(?P<igs>0[1-9]|[1-9][0-9]))(?![.,]?\w)"  # as the IGS writes it; G04 would be a PRN
)
_TITLE_UNIT = (
    r"(?:(?<!\w)[(\[](?:in )?|\b(?i:in|units?(?: are| of)?\W*)\s*\b)"
    rf"(?P<unit>[sm](?!\s*[-\w])|(?i:[np]s|nsec|lsb|steps|sec(?:onds)?|met(?:er|re)s|{_FOREIGN_UNITS})\b)"
    r"|(?i:\b(?P<word>(?:nano|pico|micro|milli)seconds?)\b)"
)
_SCALE = r"(?i)[x×*]\s*1[0e]|10\^|\d\s*(nano|pico)?sec|units? of\s*[.\d]|(tenths|hundredths|thousandths) of"
_SYNONYMS = {"pilot": "p", "data": "d", "code": "", "isc": "", "number": "", "no": ""}


class Heading(NamedTuple):
    column: int | None
    unit: str = ""  # as written


def heading(cell: str) -> Heading:
    cell = cell.strip("/#*:= ")
    if len(cell) > _MAX_HEADING:
        return Heading(None)
    if (column := _column(cell)) is not None:
        return Heading(column)
    match = re.fullmatch(_WITH_UNIT, cell)
    return (
        Heading(_column(match["name"]), (match["unit"] or match["bare"] or "").strip())
        if match
        else Heading(None)
    )


def _column(name: str) -> int | None:
    name = re.sub("|".join(_SYNONYMS), lambda word: _SYNONYMS[word[0]], name.lower())
    return column_named(re.sub(r"[()\[\]#]", "", name))


def is_signal(cell: str) -> bool:
    return heading(cell).column not in (None, SVN)


def is_figure(cell: str) -> bool:
    return re.fullmatch(rf"(?i){NUMBER}\s*({_UNITS})?|n/?a", cell) is not None


def starts_with_number(cell: str) -> bool:
    return re.match(NUMBER, cell) is not None


def is_blank(cell: str) -> bool:
    """Printed tables have a dash where there is no figure."""
    return not cell.strip(MINUSES)


def satellite_label(cell: str) -> re.Match[str] | None:
    """Such as `SVN74`, `SVN-74` or `G074`, perhaps with a remark in brackets."""
    return re.fullmatch(f"{_SATELLITE}(?:{_IN_BRACKETS})?[:*†]*", cell)


def satellite_labels(text: str) -> list[re.Match[str]]:
    return list(re.finditer(_SATELLITE, text))


def svn_in(cell: str, letter: str) -> int:
    """`letter` is that of the file's system."""
    if not (label := satellite_label(cell)):
        return svn_from_spreadsheet(cell) or read_svn(cell)
    if (label["letter"] or letter).upper() != letter:
        raise IscError(f"{quoted(cell)} is a satellite of the other system")
    return int(label["svn"] or label["igs"])


def unit_cell(cell: str) -> str:
    """The unit, if that is all that the cell says."""
    bare = cell.strip("()[] ")
    return bare if re.fullmatch(f"(?i){_ANY_UNIT}", bare) else ""


def is_unit_row(cells: list[str]) -> bool:
    return any(map(unit_cell, cells)) and not re.search(r"\d|\bin\b", " ".join(cells))


def units_in_title(title: str) -> list[str]:
    if re.search(_SCALE, title):  # the user has to say what that comes to
        return []
    return [match["unit"] or match["word"] for match in re.finditer(_TITLE_UNIT, title)]


def one_unit(names: Iterable[str]) -> Unit | None:
    """The unit that all the names stand for. Empty ones say nothing."""
    units = {UNIT_NAMED.get(name.lower(), name): name for name in names if name}
    if not units:
        return None
    if len(units) > 1:
        raise IscError(f"it is unclear whether the unit is {' or '.join(map(quoted, units.values()))}")
    (unit,) = units
    if not isinstance(unit, Unit):
        raise IscError(f"{quoted(unit)} is not a unit; use ns, ps, s, m or lsb")
    return unit
