"""Find the unit that a table's cell or title states, with its scale."""

import re
from collections.abc import Iterable
from functools import lru_cache

from iscedit.gnss.units import KNOWN_UNITS, UNIT_NAMED, Scale, Unit
from iscedit.isc.syntax.numbers import MINUSES, NUMBER, number_or_none
from iscedit.isc.values.amounts import POWER_OF_TEN, TIMES, exponent_of, is_amount
from iscedit.system.errors import IscError
from iscedit.system.text import quoted

STRUCK = "~~.*?~~"  # as Markdown writes it, and the workbook's reader
_FOREIGN_UNITS = "[uµμm]s(?:ec)?|(?:micro|milli)seconds?|chips?|cycles?"  # recognised so as to be refused
ANY_UNIT = "|".join([*sorted(UNIT_NAMED, key=len, reverse=True), _FOREIGN_UNITS])
_FRACTIONS = {"tenths of": "0.1", "hundredths of": "0.01", "thousandths of": "0.001"}
FACTOR = f"{POWER_OF_TEN}|{NUMBER}|{'|'.join(_FRACTIONS)}"
_FACTOR_FIRST = rf"(?:1? ?{TIMES} ?)?(?P<factor>{FACTOR})(?: an?)? ?(?P<base>{ANY_UNIT})?"  # "× 10^-10 s"
_UNIT_FIRST = rf"(?P<base>{ANY_UNIT}) ?{TIMES} ?(?P<factor>{FACTOR})"  # "s × 1e-10"
_SCALE_START = r"(?:[(\[]|\bin |\bunits?(?: of|:) )"  # as in "(1e-10 s)" and "in units of 0.1 ns"
TITLE_SCALE = re.compile(rf"{_SCALE_START}((?:{TIMES} ?)?(?:{FACTOR})(?: an?)? ?(?:{ANY_UNIT}))\b", re.I)
_TITLE_UNIT = re.compile(
    rf"""(?: (?<!\w) [(\[] (?:in\ )? | \b (?i:in|units?(?:\ are|\ of)?\W*) \s*\b )  # "(ns)", "Units: ns"
         (?P<unit> [sm](?!\s*[-\w]) | (?i:(?![sm]\b)(?:{ANY_UNIT}))\b )             # but not "in M code"
       | (?i: \b (?P<word>(?:nano|pico|micro|milli)seconds?) \b )                    # these need no "in"
    """,
    re.VERBOSE,
)
_SOME_SCALE = re.compile(
    rf"""(?<![a-z]) {TIMES}\s? (1e | 10+\b | 0[.,]0*1\b) | 10\^      # "× 0.1", "ns x 10"
       | \b ({ANY_UNIT}) \s? (/|{TIMES}) \s? [.\d]                   # "ns/10"
       | units?\ of\s?[.\d] | (tenths|hundredths|thousandths)\ of    # "in units of 0.3 ns"
       | \b (times | factor(\ of)? | (multiplied|divided|scaled)\ by) \W? [.\d] | \b10+ \s? {TIMES} \s? ISC
    """,
    re.VERBOSE | re.I,
)
_UNCERTAINTY = r"(?i)uncert|sigma|σ|±|toleran|deviation|accuracy|\b(stde?v?|sd|err(ors?)?|rms|limits?|spec)\b"


def names_uncertainty(text: str) -> bool:
    """Tell whether a heading or title is that of a sigma, a limit or the like, and not of the values too."""
    return bool(re.search(_UNCERTAINTY, text)) and not re.search(r"(?i)\b(and|with)\b|&", text)


def is_about_precision(title: str) -> bool:
    return names_uncertainty(title) or bool(re.search(r"(?i)\bround|resolution|quanti[sz]|precision", title))


def unit_cell(cell: str) -> str:
    """Return the unit, if that is all that the cell says. A multiple counts if it is set apart as one."""
    bare = cell.strip("()[] ").removeprefix("in ")
    is_multiple = (bare != cell or not is_amount(cell)) and scale(bare)
    return bare if re.fullmatch(f"(?i){ANY_UNIT}", bare) or is_multiple else ""


def units_in_title(title: str) -> list[str]:
    """List the units that a title states. With a scale that cannot be read, the user must say."""
    if is_about_precision(title := re.sub(STRUCK, "", title)):
        return []
    scales = [name for name in TITLE_SCALE.findall(title) if scale(name)]
    if scales or _SOME_SCALE.search(title) or re.search(r"\d ?(nano|pico)?sec", title):
        return scales
    return [match["unit"] or match["word"] for match in _TITLE_UNIT.finditer(title)]


def speaks_of_a_scale(title: str) -> bool:
    is_scale = _SOME_SCALE.search(title) or any(map(scale, TITLE_SCALE.findall(title)))
    return bool(is_scale) and not is_about_precision(title)


def one_unit(names: Iterable[str]) -> Scale | None:
    """Return the unit that all the names stand for. Empty ones say nothing."""
    scales = {scale(name) or name: name for name in names if name}
    if len(scales) > 1:
        raise IscError(f"it is unclear whether the unit is {' or '.join(map(quoted, scales.values()))}")
    if isinstance(only := next(iter(scales), None), str):
        raise IscError(f"{quoted(only)} is not a unit; use {KNOWN_UNITS}, or a multiple such as 1e-10 s")
    return only


@lru_cache(maxsize=256)
def scale(name: str) -> Scale | None:
    """Read a unit, or a small power of ten of one. "×10^9 s" may well mean the reverse, and is not read."""
    if unit := UNIT_NAMED.get(name.lower()):
        return Scale(unit)
    if re.fullmatch(rf"2\^\(?[{MINUSES}]35\)? ?s", name):
        return Scale(Unit.STEPS)
    if not (match := re.fullmatch(_FACTOR_FIRST, name, re.I) or re.fullmatch(_UNIT_FIRST, name, re.I)):
        return None
    text = match["factor"].lower()
    text = f"1E{exponent_of(text)}" if re.fullmatch(POWER_OF_TEN, text) else _FRACTIONS.get(text, text)
    factor, unit = number_or_none(text), UNIT_NAMED.get((match["base"] or "s").lower())
    if not factor or not unit or factor.scaleb(-factor.adjusted()) != 1:
        return None
    largest = {Unit.SECONDS: -6, Unit.PICOSECONDS: 2}.get(unit, 0)
    return Scale(unit, factor.adjusted()).simplified() if -15 <= factor.adjusted() <= largest else None
