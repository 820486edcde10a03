"""Tell what one cell says: a figure, a signal, a satellite or a heading. Cells come as plain text."""

import re
from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.signals import Signal, System
from iscedit.isc.columns import SIGNAL_IN, SVN, column_named
from iscedit.isc.syntax.numbers import MINUSES, NUMBER, read_svn, svn_from_spreadsheet
from iscedit.isc.values.amounts import TIMES, is_amount, likely_cause
from iscedit.system.errors import IscError
from iscedit.system.text import quoted
from iscedit.tables.units import ANY_UNIT, FACTOR, names_uncertainty, read_scale, unit_alone

_CACHED_CELLS = 8192  # the same cells are asked about at every choice that the user makes
_LONGEST_HEADING = 80
_FOOTNOTE_MARKS = "*†"

_IN_BRACKETS = r"\s*[(\[]\s*(?:in )?(?:units of )?(?P<unit>[^()\[\]]*)[)\]]"  # "L1M (in ns)"
_BARE_UNIT = rf"(?:[\s_]|\s*[,/]\s*)(?:in )?(?P<bare>(?:{TIMES} ?(?:{FACTOR}) ?)?(?:{ANY_UNIT}))"  # "L1M_ns"
_FOOTNOTE = r"""(?x)
      [*†‡¹²³]+ (?=\ ?[(\[] | $)                         # "L1M¹ (ns)"
    | (?i: [(\[] (see\ )? (foot)?notes? \ ?\w? [)\]] )   # "L1M (note 1)"
    | [(\[] [a-c] [)\]]                                  # "L1C (a)"
"""
# "L1 (m)" is in metres, and the A of "L1C A" may be anything.
_NO_SIGNAL = r"[\W_]m\W*$|(?i:L1C[\s(\[]+a\W*$)"
_SYNONYMS = {"pilot": "p", "data": "d"} | dict.fromkeys(["code", "isc", "number", "no", "delay", "value"], "")
SIGNAL_IN_PROSE = r"(?i)(?<![a-z])(L ?[125][a-z0-9/]*|T_?gd)"  # the "L1M" of "L1M sigma"

_SVN_LABEL = rf"SVN\s*[{MINUSES}#:_]?\s*0*(?P<svn>[1-9][0-9]{{0,3}})"  # "SVN-74"
_IGS_NAME = r"(?P<letter>[GJ])0(?P<igs>0[1-9]|[1-9][0-9])"  # "G074"; G04 would be a PRN
SATELLITE = rf"(?i)\b(?:{_SVN_LABEL}|{_IGS_NAME})(?![.,]?\w)"
SATELLITE_WORDS = "PRN|SVN?|vehicle|satellite|sat|spacecraft"
# In a column of SVNs, "SV 81" is SVN 81. A low number is not taken so, since GPS III and IIIF are also
# counted within their blocks, from SV01 to SV32.
_SV_PREFIX = r"(?i)^SV[ -]?(?=[4-9]\d|[1-9]\d\d)"
_PRN = r"(?i)(?:PRN\W*)?(?P<letter>[GJ])? ?0*(?P<number>[1-9]\d{0,2})(?:[.,]0*)?"  # "4", "G04", "PRN 4"
_QZSS_PRN_OFFSET = 192  # J01 is PRN 193

_NO_DELAY = r"(?i)\b(notes?|remarks?|comments?|source|PRN|block|date|year|page|rev|freq\w*|temp\w*|[MG]Hz)\b"
_COUNTER = r"(?i)\W*(item|no|nr|index|row|line|pos|#)( no)?\W*"  # heads a column of item numbers


# Figures


def is_blank(cell: str) -> bool:
    """Tell whether the cell is empty. A dash in print, and the NA and NaN of R and pandas, mean the same."""
    return cell.strip(MINUSES).upper() in ("", "NA", "NAN")


@lru_cache(maxsize=_CACHED_CELLS)
def is_figure(cell: str) -> bool:
    return is_amount(cell) and not is_blank(cell)


@lru_cache(maxsize=_CACHED_CELLS)
def resembles_figure(cell: str) -> bool:
    """Tell whether the cell holds a figure, or what is left of one, such as "0.61*" or "####"."""
    return is_figure(cell) or bool(re.match(rf"[~≈<>]?{NUMBER}", cell) or likely_cause(cell))


def is_ditto(cell: str) -> bool:
    """Tell whether the cell leaves it to the one above."""
    return cell in ("", '"', "”", "〃", "NA", "NaN")


# Headings


class Heading(NamedTuple):
    signal: Signal | None = None
    is_svn: bool = False
    unit: str = ""  # as written


@lru_cache(maxsize=_CACHED_CELLS)
def heading(cell: str) -> Heading:
    """Read a cell as a heading: "ISC_L1CP [ns]" names a signal and a unit, "Delay (ns)" only a unit."""
    if len(cell) > _LONGEST_HEADING:
        return Heading()
    cell = re.sub(_FOOTNOTE, "", cell).strip("/#*:= ")

    name = cell
    unit = ""
    with_unit = re.fullmatch(f"(?i)(?P<name>.*?)(?:{_IN_BRACKETS}|{_BARE_UNIT})", cell)
    if with_unit and _file_column(cell) is None:
        name = with_unit["name"]
        unit = (with_unit["unit"] or with_unit["bare"] or "").strip()

    column = _file_column(name)
    if column is not None:
        return Heading(SIGNAL_IN.get(column), is_svn=column == SVN, unit=unit)

    # Beside another word, brackets hold a unit only if they look it: not in "Delay (measured)".
    looks_like_a_unit = re.search(rf"(?i)\d|\b({ANY_UNIT})\b", unit)
    return Heading(unit=unit if looks_like_a_unit else "")


def _file_column(name: str) -> int | None:
    """Return the ISC file's column that a name such as "L1C pilot" or "SVN number" stands for."""
    if re.search(_NO_SIGNAL, name):
        return None
    name = re.sub("|".join(_SYNONYMS), lambda word: _SYNONYMS[word[0]], name.lower())
    return column_named(re.sub(r"[()\[\]#]", "", name))


def is_signal(cell: str) -> bool:
    return heading(cell).signal is not None


def signal_mentioned(text: str) -> str:
    """Return the first word that is like a signal's name, even an unclear one such as L1C."""
    match = re.search(SIGNAL_IN_PROSE, text)
    return match[0] if match else ""


def heads_prns(cell: str) -> bool:
    return re.fullmatch(r"(?i)PRN\W*(no|number|code|id)?\W*", cell) is not None


def heads_signal_names(cell: str) -> bool:
    return cell.lower().startswith("signal")


def heads_units(cell: str) -> bool:
    return re.fullmatch(r"(?i)\W*units?\W*", cell) is not None


def heads_no_delays(cell: str) -> bool:
    """Tell whether a heading is plainly not that of delays: "Sigma", "Remarks", "Frequency", "Item"."""
    is_other = re.search(_NO_DELAY, cell) or re.fullmatch(_COUNTER, cell)
    return names_uncertainty(cell) or heads_units(cell) or bool(is_other)


def unit_over_values(cell: str) -> str:
    """Return the unit, if a cell among the values says only that. "1e-12 s" is one, but "5 ps" is not."""
    if is_figure(cell):
        is_power_with_unit = re.search(r"[e^].* \w", cell) is not None
        return cell if is_power_with_unit and read_scale(cell) else ""
    return unit_alone(cell.rstrip("."))


def is_known(cell: str) -> bool:
    """Tell whether the cell is something that a table of delays is made of, and not free text."""
    is_heading = is_signal(cell) or heading(cell).is_svn or heads_prns(cell) or heads_signal_names(cell)
    is_name = is_heading or is_satellite(cell) or bool(unit_alone(cell))
    return is_name or is_figure(cell) or is_blank(cell)


# Satellites


@lru_cache(maxsize=_CACHED_CELLS)
def _satellite(cell: str) -> re.Match[str] | None:
    return re.fullmatch(f"{SATELLITE}(?:{_IN_BRACKETS})?[:{_FOOTNOTE_MARKS}]*", cell)


def is_satellite(cell: str) -> bool:
    """Tell whether the cell is `SVN74`, `SVN-74` or `G074`, perhaps with a remark in brackets."""
    return _satellite(cell) is not None


def unit_of_satellite(cell: str) -> str:
    """Return the unit in a cell such as "SVN 74 (ns)"."""
    match = _satellite(cell)
    return unit_alone(f"({match['unit']})") if match else ""


def bare_svn(cell: str) -> str:
    """Return a cell from a column of SVNs without the "SV" before it or the footnote mark after it."""
    return re.sub(_SV_PREFIX, "", cell.rstrip(_FOOTNOTE_MARKS))


def read_satellite(cell: str, system: System) -> int:
    """Read an SVN, bare or labelled, or raise IscError."""
    if match := _satellite(cell):
        if (match["letter"] or system.letter).upper() != system.letter:
            raise IscError(f"{quoted(cell)} is a satellite of the other system")
        return int(match["svn"] or match["igs"])

    number = bare_svn(cell)
    if cause := likely_cause(number):
        raise IscError(f"{quoted(cell)} is not an SVN: {cause}")
    return svn_from_spreadsheet(number) or read_svn(cell)


def read_prn(cell: str, system: System) -> int:
    """Read a PRN as navigation tools print it, or raise IscError."""
    match = re.fullmatch(_PRN, cell.rstrip(_FOOTNOTE_MARKS))
    if not match:
        raise IscError(f"{quoted(cell)} is not a PRN")
    if (match["letter"] or system.letter).upper() != system.letter:
        raise IscError(f"{quoted(cell)} is a satellite of the other system")

    number = int(match["number"])
    return number - _QZSS_PRN_OFFSET if system is System.QZSS and number > _QZSS_PRN_OFFSET else number
