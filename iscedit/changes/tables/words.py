"""Tell what a table's cell says: a signal, a satellite, a unit or a figure. Cells come as plain text."""

import re
from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from iscedit.isc.columns import SVN, column_named
from iscedit.isc.editing.amounts import POWER_OF_TEN, TIMES, exponent_of, is_amount, likely_cause
from iscedit.isc.syntax.numbers import MINUSES, NUMBER, number_or_none, read_svn, svn_from_spreadsheet
from iscedit.isc.units import KNOWN_UNITS, UNIT_NAMED, Scale, Unit
from iscedit.system.errors import IscError
from iscedit.system.text import quoted

_MAX_HEADING = 80
_FOREIGN_UNITS = "[uµμm]s(?:ec)?|(?:micro|milli)seconds?|chips?|cycles?"  # recognised so as to be refused
_ANY_UNIT = "|".join([*sorted(UNIT_NAMED, key=len, reverse=True), _FOREIGN_UNITS])
_FRACTIONS = {"tenths of": "0.1", "hundredths of": "0.01", "thousandths of": "0.001"}
_FACTOR = rf"{POWER_OF_TEN}|{NUMBER}|{'|'.join(_FRACTIONS)}"
_SCALE = (
    rf"(?:{TIMES} ?)?(?:1 ?{TIMES} ?)?(?P<factor>{_FACTOR})(?: an?)? ?(?P<base>{_ANY_UNIT})?"
    rf"|(?P<first>{_ANY_UNIT}) ?{TIMES} ?(?P<last>{_FACTOR})"
)
_IN_BRACKETS = r"\s*[(\[]\s*(?:in )?(?:units of )?(?P<unit>[^()\[\]]*)[)\]]"
_BARE_UNIT = rf"(?:[\s_]|\s*[,/]\s*)(?:in )?(?P<bare>(?:{TIMES} ?(?:{_FACTOR}) ?)?(?:{_ANY_UNIT}))"
_WITH_UNIT = rf"(?i)(?P<name>.*?)(?:{_IN_BRACKETS}|{_BARE_UNIT})"
_SATELLITE = (
    rf"(?i)\b(?:SVN\s*[{MINUSES}#:_]?\s*0*(?P<svn>[1-9][0-9]{{0,3}})"
    r"|(?P<letter>[GJ])0(?P<igs>0[1-9]|[1-9][0-9]))(?![.,]?\w)"  # as the IGS writes it; G04 would be a PRN
)
_TITLE_UNIT = (
    r"(?:(?<!\w)[(\[](?:in )?|\b(?i:in|units?(?: are| of)?\W*)\s*\b)"
    rf"(?P<unit>[sm](?!\s*[-\w])|(?i:(?![sm]\b)(?:{_ANY_UNIT}))\b)"
    r"|(?i:\b(?P<word>(?:nano|pico|micro|milli)seconds?)\b)"
)
_TITLE_SCALE = (
    rf"(?i)(?:[(\[]|\bin |\bunits?(?: of|:) )((?:{TIMES} ?)?(?:{_FACTOR})(?: an?)? ?(?:{_ANY_UNIT}))\b"
)
_SOME_SCALE = (
    rf"(?i)(?<![a-z]){TIMES} ?(1e|10 ?[{MINUSES}]|0[.,]0*1\b)|10\^|units? of ?[.\d]|{'|'.join(_FRACTIONS)}"
)
_UNCERTAINTY = (
    r"(?i)uncert|sigma|σ|±|\b(std|stdev|sd|deviation|err(ors?)?|toleran\w*|rms|limits?|spec|accuracy)\b"
)
_NO_DELAY = r"(?i)\b(notes?|remarks?|comments?|source|PRN|block|date|year|page|rev|freq\w*|temp\w*|[MG]Hz)\b"
_PLAIN_VALUE = (
    rf"(?i)(?:ISCs?\b.*|(?:group )?delays?|values?|mean|corrections?)(?:{_IN_BRACKETS}| in \w+|_\w+)?"
)
_FOOTNOTE = r"(?i)[*†‡¹²³]+(?= ?[(\[]|$)|[(\[](see )?(foot)?notes? ?\w?[)\]]"
_SYNONYMS = {"pilot": "p", "data": "d"} | dict.fromkeys(["code", "isc", "number", "no", "delay", "value"], "")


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
    if not (match := re.fullmatch(_WITH_UNIT, cell)):
        return Heading(None)
    column, unit = _column(match["name"]), (match["unit"] or match["bare"] or "").strip()
    # Beside another word, brackets hold a unit only if they look it: not in "Delay (measured)".
    return Heading(
        column, unit if column is not None or re.search(rf"(?i)\d|\b({_ANY_UNIT})\b", unit) else ""
    )


def _column(name: str) -> int | None:
    name = re.sub("|".join(_SYNONYMS), lambda word: _SYNONYMS[word[0]], name.lower())
    return column_named(re.sub(r"[()\[\]#]", "", name))


def is_signal(cell: str) -> bool:
    return heading(cell).column not in (None, SVN)


def signal_mentioned(cell: str) -> str:
    """Return what looks like a signal's name within a longer heading, such as "L1M sigma"."""
    match = re.search(r"(?i)(?<![a-z])(L ?[125][a-z0-9/]*|T_?gd)", cell)
    return match[1] if match else ""


def names_units(cell: str) -> bool:
    return cell.lower().strip("[]():") in ("unit", "units")


def names_uncertainty(text: str) -> bool:
    """Tell whether a heading or title is that of a sigma, a limit or the like, and not of the values too."""
    return bool(re.search(_UNCERTAINTY, text)) and not re.search(r"(?i)\b(and|with)\b|&", text)


def names_no_delay(cell: str) -> bool:
    return names_uncertainty(cell) or names_units(cell) or re.search(_NO_DELAY, cell) is not None


def value_place(names: Mapping[int, str]) -> int | None:
    """Choose the column of the values among those with these headings, or none if that would be a guess."""
    places = [place for place, name in names.items() if not names_no_delay(name)]
    if len(places) > 1:
        places = [place for place in places if re.fullmatch(_PLAIN_VALUE, names[place])]
    return places[0] if len(places) == 1 else None


@lru_cache(maxsize=4096)
def is_figure(cell: str) -> bool:
    return is_amount(cell)


def resembles_figure(cell: str) -> bool:
    """Tell whether the cell holds a figure, or what is left of one."""
    return is_figure(cell) or bool(re.match(rf"[~≈<>]?{NUMBER}", cell) or likely_cause(cell))


def is_blank(cell: str) -> bool:
    """Tell whether the cell is empty, or has the dash that printed tables put for no figure."""
    return not cell.strip(MINUSES)


def looks_like_data(text: str) -> bool:
    """Tell whether a line is a satellite or a signal followed mostly by figures, however it is split."""
    first, *rest = re.split(r"[\s;|,]+", re.sub(_SATELLITE, "1", text).removeprefix("ISC "))
    figures = sum(is_figure(piece.strip("*†()")) for piece in rest)
    is_key = bool(signal_mentioned(first)) or is_figure(first.strip("*†"))
    return is_key and 2 * figures > sum(not unit_cell(piece) for piece in rest)


def satellite_label(cell: str) -> re.Match[str] | None:
    """Match `SVN74`, `SVN-74` or `G074`, perhaps with a remark in brackets."""
    return re.fullmatch(f"{_SATELLITE}(?:{_IN_BRACKETS})?[:*†]*", cell)


def satellite_labels(text: str) -> list[re.Match[str]]:
    return list(re.finditer(_SATELLITE, text))


def svn_in(cell: str, letter: str) -> int:
    """Read an SVN, bare or labelled. `letter` is that of the file's system."""
    if label := satellite_label(cell):
        if (label["letter"] or letter).upper() != letter:
            raise IscError(f"{quoted(cell)} is a satellite of the other system")
        return int(label["svn"] or label["igs"])
    if svn := svn_from_spreadsheet(cell.rstrip("*†")):
        return svn
    if cause := likely_cause(cell):
        raise IscError(f"{quoted(cell)} is not an SVN: {cause}")
    return read_svn(cell)


def unit_cell(cell: str) -> str:
    """Return the unit, if that is all that the cell says. A multiple counts if it is set apart as one."""
    bare = cell.strip("()[] ").removeprefix("in ")
    is_multiple = (bare != cell or not is_figure(cell)) and _scale(bare)
    return bare if re.fullmatch(f"(?i){_ANY_UNIT}", bare) or is_multiple else ""


def unit_of(cell: str) -> str:
    """Return the unit that a cell of a unit row gives, as far as it can be made out."""
    return unit_cell(f"({cell.rstrip('.')})") or heading(cell).unit or cell.strip("()[]" + MINUSES)


def is_unit_row(cells: list[str], value_places: Collection[int] | None, key_place: int = 0) -> bool:
    """Tell whether the row gives units: above the values or, where their places are unknown, in the main."""
    if value_places is not None:
        key, values = cells[key_place], [cells[place] for place in value_places]
        if is_figure(key) or satellite_label(key) or is_signal(key):
            return False
        # With no satellite or signal beside it, "1e-12 s" is a unit and no figure.
        figures = [
            each
            for each in values
            if is_figure(each) and not (re.search(r"[e^].* \w", each) and _scale(each))
        ]
        return not figures and any(
            re.search(rf"(?i)(^|[ (\[])({_ANY_UNIT})(\.?$|[)\]]| \()", each) for each in values
        )
    others = [cell for cell in cells if not unit_cell(cell) and not is_blank(cell)]
    if any(resembles_figure(cell) or satellite_label(cell) for cell in others):
        return False
    units = [cell for cell in cells if unit_cell(cell) and (cell != "M" or not others)]  # not that of M code
    return len(units) >= max(len(others), 1) and "in" not in others


def units_in_title(title: str) -> list[str]:
    if _is_about_precision(title):
        return []
    if scales := _scales_in(title):
        return scales
    if speaks_of_a_scale(title) or re.search(r"\d ?(nano|pico)?sec", title):  # the user must say what it is
        return []
    return [match["unit"] or match["word"] for match in re.finditer(_TITLE_UNIT, title)]


def _is_about_precision(title: str) -> bool:
    return (
        names_uncertainty(title)
        or re.search(r"(?i)\bround|resolution|quanti[sz]|precision", title) is not None
    )


def speaks_of_a_scale(title: str) -> bool:
    return not _is_about_precision(title) and bool(re.search(_SOME_SCALE, title) or _scales_in(title))


def _scales_in(title: str) -> list[str]:
    return [match[1] for match in re.finditer(_TITLE_SCALE, title) if _scale(match[1])]


def one_unit(names: Iterable[str]) -> Scale | None:
    """Return the unit that all the names stand for. Empty ones say nothing."""
    scales = {_scale(name) or name: name for name in names if name}
    if len(scales) > 1:
        raise IscError(f"it is unclear whether the unit is {' or '.join(map(quoted, scales.values()))}")
    scale = next(iter(scales), None)
    if isinstance(scale, str):
        raise IscError(f"{quoted(scale)} is not a unit; use {KNOWN_UNITS}, or a multiple such as 1e-10 s")
    return scale


@lru_cache(maxsize=256)
def _scale(name: str) -> Scale | None:
    """Read a unit, or a small power of ten of one. "×10^9 s" may well mean the reverse, and is not read."""
    if unit := UNIT_NAMED.get(name.lower()):
        return Scale(unit)
    if re.fullmatch(rf"2\^\(?[{MINUSES}]35\)? ?s", name):
        return Scale(Unit.STEPS)
    if not (match := re.fullmatch(f"(?i){_SCALE}", name)):
        return None
    text, base = match["factor"] or match["last"], match["base"] or match["first"]
    text = (
        f"1E{exponent_of(text)}" if re.fullmatch(POWER_OF_TEN, text) else _FRACTIONS.get(text.lower(), text)
    )
    factor, unit = number_or_none(text), UNIT_NAMED.get((base or "s").lower())
    if not factor or not unit or factor.normalize().as_tuple()[:2] != (0, (1,)):
        return None
    largest = -6 if unit is Unit.SECONDS else 2 if unit is Unit.PICOSECONDS else 0
    return Scale(unit, factor.adjusted()).simplified() if -15 <= factor.adjusted() <= largest else None
