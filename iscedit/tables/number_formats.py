"""Turn a workbook's stored number into a cell, which has a defect if its format shows something else."""

import re
from datetime import date, timedelta

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

from iscedit.tables.grid import Cell
from iscedit.tables.units import ANY_UNIT

# By their id. ECMA-376 part 1, 18.8.30, has the East Asian and Thai ones, which openpyxl lacks.
_ASIAN_DATES = (*range(27, 37), *range(50, 59), *range(71, 82))
BUILT_IN_FORMATS = {**BUILTIN_FORMATS, **dict.fromkeys(_ASIAN_DATES, "yyyy-mm-dd"), 67: "0%", 68: "0%"}

HIDDEN_ZERO = "the sheet shows this zero as a dash, a word or nothing; it may be a link to an empty cell"
_SCALED = "its number format has a scale, an exponent or conditions"

_DAY_ZERO = date(1899, 12, 30)
_LAST_DAY = 10**6
_LITERAL = r'"[^"]*"|(?:\\.)+|\[\$[^\]-]*'  # text that a format shows as it is: " ns", \n\s or [$ns]
_PADDING = r"[_*]."  # room for a character, or a run of it
_UNIT = rf"(?i)(?<![^\W\d])({ANY_UNIT})\b"
_THOUSANDS_SCALE = r"[0#?],+(?![0#?,])"  # "0.000," shows a thousandth of the number
_SCALE_AS_TEXT = r"[Ee×x*/^][-−+ ]?\d|⁻|\.\d"  # "E-10 s"
_CONDITION = r"\[[<>=]"


def number_cell(number: float, number_format: str) -> Cell:
    """Write the number with all its digits, and with the unit that its format shows."""
    code = re.sub(_LITERAL, "", number_format)
    if is_date_format(number_format):
        return Cell(str(_DAY_ZERO + timedelta(days=min(abs(number), _LAST_DAY))))
    if "%" in code:
        return Cell(f"{number * 100:g}%")

    digits = repr(number).removesuffix(".0")
    literals = " ".join(re.findall(_LITERAL, number_format)).replace("\\", "")
    units = set(re.findall(_UNIT, literals))
    is_scaled = re.search(_THOUSANDS_SCALE, code) or re.search(_SCALE_AS_TEXT, literals)
    has_unit_by_size = len(units) > 1 or (units and re.search(_CONDITION, code))

    if is_scaled or has_unit_by_size:
        return Cell(digits, is_stored_number=True, defect=_SCALED)
    if number == 0 and _hides_zero(code):
        return Cell(digits, is_stored_number=True, defect=HIDDEN_ZERO)
    return Cell(" ".join([digits, *units]), is_stored_number=True)


def _hides_zero(code: str) -> bool:
    """Tell whether a format, without its literal text, shows no digit for zero.

    The third section is for zero, unless a condition is: `0.00;-0.00;` and `[=0];0.00` show nothing.
    """
    if not code or code == "@":
        return False
    sections = re.sub(_PADDING, "", code).split(";")
    with_condition = [section for section in sections if re.search(r"\[=0\]", section)]
    section = with_condition[0] if with_condition else sections[2 if len(sections) > 2 else 0]
    return re.search("(?i)0|general", re.sub(r"\[[^\]]*\]", "", section)) is None
