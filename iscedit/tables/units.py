"""Find the unit that a table's cell or title states, with its scale."""

import re
from collections.abc import Iterable
from functools import lru_cache

from iscedit.gnss.units import KNOWN_UNITS, UNIT_NAMED, Scale, Unit
from iscedit.isc.syntax.numbers import MINUSES, NUMBER, number_or_none
from iscedit.isc.values.amounts import POWER_OF_TEN, TIMES, exponent_of, is_amount
from iscedit.system.errors import IscError
from iscedit.system.text import quoted

_FOREIGN_UNITS = "[uµμm]s(?:ec)?|(?:micro|milli)seconds?|chips?|cycles?"  # recognised so as to be refused
ANY_UNIT = "|".join([*sorted(UNIT_NAMED, key=len, reverse=True), _FOREIGN_UNITS])

_FRACTIONS = {"tenths of": "0.1", "hundredths of": "0.01", "thousandths of": "0.001"}
FACTOR = f"{POWER_OF_TEN}|{NUMBER}|{'|'.join(_FRACTIONS)}"
_FACTOR_FIRST = rf"(?i)(?:1? ?{TIMES} ?)?(?P<factor>{FACTOR})(?: an?)? ?(?P<base>{ANY_UNIT})?"  # "× 10^-10 s"
_UNIT_FIRST = rf"(?i)(?P<base>{ANY_UNIT}) ?{TIMES} ?(?P<factor>{FACTOR})"  # "s × 1e-10"
_STEP_AS_POWER = rf"2\^\(?[{MINUSES}]35\)? ?s"

# A larger power of ten may well mean the reverse, as "×10^9 s" does for nanoseconds.
_LARGEST_POWER = {Unit.SECONDS: -6, Unit.PICOSECONDS: 2}
_SMALLEST_POWER = -15

_SCALE_IN_PROSE = re.compile(
    rf"""(?: [(\[] | \bin\  | \bunits?(?:\ of|:)\  )                         # "(", "in", "units of"
         ( (?:{TIMES}\ ?)? (?-x:{FACTOR}) (?:\ an?)? \ ? (?:{ANY_UNIT}) ) \b   # "1e-10 s", "0.1 ns"
    """,
    re.VERBOSE | re.IGNORECASE,
)
_UNIT_IN_PROSE = re.compile(
    rf"""(?: (?<!\w) [(\[] (?:in\ )? | \b (?i:in|units?(?:\ are|\ of)?\W*) \s*\b )  # "(ns)", "Units: ns"
         (?P<unit> [sm](?!\s*[-\w]) | (?i:(?![sm]\b)(?:{ANY_UNIT}))\b )             # but not "in M code"
       | (?i: \b (?P<word>(?:nano|pico|micro|milli)seconds?) \b )                    # these need no "in"
    """,
    re.VERBOSE,
)
_TALK_OF_A_SCALE = re.compile(
    rf"""(?<![a-z]) {TIMES}\s? (1e | 10+\b | 0[.,]0*1\b) | 10\^      # "× 0.1", "ns x 10"
       | \b ({ANY_UNIT}) \s? (/|{TIMES}) \s? [.\d]                   # "ns/10"
       | units?\ of\s?[.\d] | (tenths|hundredths|thousandths)\ of    # "in units of 0.3 ns"
       | \b (times | factor(\ of)? | (multiplied|divided|scaled)\ by) \W? [.\d]
       | \b10+ \s? {TIMES} \s? ISC
    """,
    re.VERBOSE | re.IGNORECASE,
)
_COUNTED_SECONDS = r"\d ?(nano|pico)?sec"  # "0.3 nanoseconds" is an amount, and not the table's unit
_UNCERTAINTY = r"(?i)uncert|sigma|σ|±|toleran|deviation|accuracy|\b(stde?v?|sd|err(ors?)?|rms|limits?|spec)\b"
_PRECISION = r"(?i)(\bround|resolution|quanti[sz]|precision)[^\d]*\d"  # "rounded to 0.01 ns"


def names_uncertainty(text: str) -> bool:
    """Tell whether a heading is that of a sigma or a limit. "Values and sigmas" is that of the values too."""
    return bool(re.search(_UNCERTAINTY, text)) and not re.search(r"(?i)\b(and|with)\b|&", text)


def is_about_precision(line: str) -> bool:
    """Tell whether a line's numbers and units are those of an uncertainty or a rounding."""
    return names_uncertainty(line) or re.search(_PRECISION, line) is not None


@lru_cache(maxsize=4096)  # the same cells are asked about at every choice that the user makes
def unit_alone(cell: str) -> str:
    """Return the unit, if that is all that the cell says: "ns", "[ps]", "(1e-10 s)".

    A multiple counts only if it is set apart as one, since "0.1 ns" is a figure.
    """
    name = cell.strip("()[] ").removeprefix("in ")
    if re.fullmatch(f"(?i){ANY_UNIT}", name):
        return name
    is_set_apart = name != cell or not is_amount(cell)
    return name if is_set_apart and read_scale(name) else ""


def units_in_prose(line: str) -> list[str]:
    """List the units that a title or remark states for the figures. An unreadable scale gives none."""
    line = _without_precision(line)
    scales = [name for name in _SCALE_IN_PROSE.findall(line) if read_scale(name)]
    if scales or _TALK_OF_A_SCALE.search(line) or re.search(_COUNTED_SECONDS, line):
        return scales
    return [match["unit"] or match["word"] for match in _UNIT_IN_PROSE.finditer(line)]


def speaks_of_a_scale(line: str) -> bool:
    line = _without_precision(line)
    return bool(_TALK_OF_A_SCALE.search(line)) or any(map(read_scale, _SCALE_IN_PROSE.findall(line)))


def without_scales(line: str) -> str:
    return _SCALE_IN_PROSE.sub("", line)


def _without_precision(line: str) -> str:
    """Leave out the clauses on precision, such as the second of "Values in ps, rounded to 0.1 ps"."""
    clauses = re.split(r"[,;] | (?=\((?:round|±))", line)
    return ", ".join(clause for clause in clauses if not is_about_precision(clause))


def distinct_units(names: Iterable[str]) -> dict[Scale | str, str]:
    """Map each unit among the names to a spelling of it. A name that is no unit stands for itself."""
    return {read_scale(name) or name: name for name in names if name}


def one_unit(names: Iterable[str]) -> Scale | None:
    """Return the unit that all the names stand for, or raise IscError. Empty names say nothing."""
    units = distinct_units(names)
    if len(units) > 1:
        raise IscError(f"it is unclear whether the unit is {' or '.join(map(quoted, units.values()))}")

    unit = next(iter(units), None)
    if isinstance(unit, str):
        raise IscError(f"{quoted(unit)} is not a unit; use {KNOWN_UNITS}, or a multiple such as 1e-10 s")
    return unit


@lru_cache(maxsize=256)
def read_scale(name: str) -> Scale | None:
    """Read a unit, or a small power of ten of one."""
    if unit := UNIT_NAMED.get(name.lower()):
        return Scale(unit)
    if re.fullmatch(_STEP_AS_POWER, name):
        return Scale(Unit.STEPS)

    match = re.fullmatch(_FACTOR_FIRST, name) or re.fullmatch(_UNIT_FIRST, name)
    if not match:
        return None
    unit = UNIT_NAMED.get((match["base"] or "s").lower())
    power = _power_of_ten(match["factor"].lower())
    if unit is None or power is None or not _SMALLEST_POWER <= power <= _LARGEST_POWER.get(unit, 0):
        return None
    return Scale(unit, power).simplified()


def _power_of_ten(factor_text: str) -> int | None:
    """Return -1 for "0.1", "10^-1" or "tenths of", and None for a factor such as 0.3."""
    if re.fullmatch(POWER_OF_TEN, factor_text):
        factor_text = f"1E{exponent_of(factor_text)}"
    factor = number_or_none(_FRACTIONS.get(factor_text, factor_text))
    if not factor or factor.scaleb(-factor.adjusted()) != 1:
        return None
    return factor.adjusted()
