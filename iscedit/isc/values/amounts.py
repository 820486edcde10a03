"""Read a number as people, spreadsheets and PDFs write it. Typing, Paste and Import all come here.

An amount may have an exponent, a unit and a tolerance: "-0.844", "-8.44×10^-10 s", "(-844 ± 20) ps".
"""

import re
from decimal import Decimal
from typing import NamedTuple

from iscedit.gnss.delays import NOT_AVAILABLE
from iscedit.gnss.units import KNOWN_UNITS, NOT_AVAILABLE_TEXT, UNIT_NAMED, Unit
from iscedit.isc.syntax.fields import SPACES
from iscedit.isc.syntax.numbers import MANTISSA, MINUSES, SIGN, read_number
from iscedit.system.errors import IscError
from iscedit.system.text import quoted

_NOT_AVAILABLE_SPELLINGS = (NOT_AVAILABLE_TEXT, "na")

# The parts of an amount.
TIMES = "[xX×*·⋅∙]"
# "10^-9", "10**(-9)", "10^{-9}", or "10-9" if the exponent has lost its height
POWER_OF_TEN = rf"10 ?(?:(?:\^|\*\*) ?[({{]?{SIGN}?[0-9]++[)}}]?|[{MINUSES}] ?[0-9]++)"
_POWER = rf"[EeDd]{SIGN}?[0-9]++| ?{TIMES} ?{POWER_OF_TEN}"  # "E-09" or " × 10^-9"
_AROUND_EXPONENT = rf"^[EeDd]|^ ?{TIMES}? ?10|[ ^*(){{}}]"  # all of such a power but the "-9"
# A value or a tolerance: "-8.44e-10 s". Any word is matched as the unit, so that a wrong one can be named.
_QUANTITY = re.compile(rf"(?P<digits>{MANTISSA})(?P<power>{_POWER})? ?(?P<unit>[A-Za-zµμ%]*+)")
_TYPED_PLUS_MINUS = rf"\+/?[{MINUSES}](?= ?[\d.,])"  # "+/-" or "+-", before a number
_BRACKETED = re.compile(r"\((?P<inside>[^()±]*±[^()±]*?) ?\) ?(?P<after>.*)")  # "(-844 ± 20) ps"
_UNIT_OR_EXPONENT = "[A-Za-z^]"

# What only dresses a cell up.
_FULL_WIDTH_TO_ASCII = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # from Japanese keyboards
_SUPERSCRIPTS_TO_ASCII = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
# "×10⁻⁹" or "10⁻⁹"
_RAISED_POWER = rf"(?P<ten>{TIMES}\s?10|\b10(?=\s?[⁻{MINUSES}]))\s?(?P<exponent>[⁻⁺{MINUSES}]?[⁰¹²³⁴-⁹]+)"
# Not all that Python calls a space: a control character may be all that is left of a PDF's minus sign.
_RUN_OF_SPACES = "[" + SPACES.replace("\f\v", "") + "\r\n]+"
# Excel's two ways to keep a number as text: ="-0.844" and '-0.844
_EXCEL_QUOTING = r"""^(?:="(?P<inside>[^"]*)"$|'(?=[-+\d.,]))"""

# What may have become of a number that cannot be read.
_MONTH = (  # in English, German, French and Spanish
    "(?:jan|ene|f[eé][bv]|m[aä]r|mrz|a[pvb]r|ma[iy]|ju[nli]|aug|ao[uû]|ago|sep|o[ck]t|nov|d[eéi][cz])[a-z]*"
)
_DATE_OR_TIME = (
    r"(?i)\d+[-./]\d+([-./]\d+.*|\.)"  # "1/5/2024" or "1.5."
    rf"|\d+[-./ ]+{_MONTH}[-./ \d]*"  # "01. Mai"
    rf"|{_MONTH}[-./ ]+\d+"  # "Jan-25"
    r"|\d+:\d\d.*"  # "1:25"
)
_LOST_MINUS = (
    r"(\(cid:\d+\)|[\0-\x1f\x7f-\x9f\xad\ue000-\uf8ff\ufffd]) ?[\d.,].*"  # before the number: "(cid:3)0.844"
    r"|[\d.,]+[Ee][\0-\x1f\xad]\d+.*"  # in its exponent
)
_UNCLEAR_SIGN = rf"\( ?{SIGN}?[\d.,]+[^()]*\)[ a-z]*|[\d.,]+ ?[{MINUSES}]"  # "(0.844)" or "0.844-"
_FOOTNOTE = r"[*†‡§¹²³⁴-⁹ᵃᵇᶜ]+|[(\[]?[a-c][)\]]?|[(\[]\d+[)\]]"  # "*", "(a)" or "[1]"
_NUMBER_WITH_FOOTNOTE = rf"{SIGN}?[\d.,]+([Ee]{SIGN}?\d+)?( ?[a-z]{{2}})? ?({_FOOTNOTE})"  # "0.844 ns*"
_CAUSE_OF_PATTERN = {  # the first that matches is taken
    r"##+": "the spreadsheet's column was too narrow to show it",
    r"#\S+": "it is a spreadsheet's error value",
    r"=.+": "formulas are not calculated here, so give the result",
    _DATE_OR_TIME: "Excel seems to have made a date of it",
    r"\S*\d ?%": "it is a percentage",
    _LOST_MINUS: "it has a control character, as a PDF leaves in place of a minus sign",
    _UNCLEAR_SIGN: "it could be an accountant's negative, a tolerance or a range",
    _NUMBER_WITH_FOOTNOTE: "it seems to carry a footnote mark",
    '["”〃]': "it is a ditto mark",
}
_CAUSE_SEARCH_LENGTH = 100


class Amount(NamedTuple):
    number: Decimal
    unit: Unit | None  # if the text names one
    digits: str = ""  # as written, if there is no exponent
    is_unit_of_tolerance: bool = False  # the unit stands only after the tolerance, as in "-844 ± 20 ps"


class _Quantity(NamedTuple):
    """A value or a tolerance as it is written. The parts that it lacks are empty."""

    digits: str  # "-8.44"
    power: str  # "e-10"
    unit: str  # "s"


def plain_text(text: str) -> str:
    """Undo what only dresses a cell up: odd spaces, full-width forms, raised exponents, Excel's quoting."""
    if not text.isascii():
        text = text.translate(_FULL_WIDTH_TO_ASCII).replace("ー", "-")
        text = text.replace("。", ".").replace("｡", ".")  # what an input method makes of the point's key
        text = re.sub(_RAISED_POWER, _lowered_power, text)
    text = re.sub(_RUN_OF_SPACES, " ", text).strip(" ")
    return re.sub(_EXCEL_QUOTING, r"\g<inside>", text).strip(" ")


def _lowered_power(power: re.Match[str]) -> str:
    exponent = power["exponent"].translate(_SUPERSCRIPTS_TO_ASCII)
    return f"{power['ten']}^{exponent}"


def is_amount(text: str) -> bool:
    """Tell whether plain text has the form of a number, with any exponent, tolerance and known unit."""
    if text.lower() in _NOT_AVAILABLE_SPELLINGS:
        return True
    quantities = _split_quantities(text)
    if not quantities:
        return False

    value, *tolerances = quantities
    # Only a tolerance may be a percentage.
    units = [value.unit, *(tolerance.unit.strip("%") for tolerance in tolerances)]
    return all(map(_is_known_unit_or_empty, units))


def likely_cause(text: str) -> str | None:
    """Say what has become of a number that cannot be read, if that is plain to see."""
    for pattern, cause in _CAUSE_OF_PATTERN.items():
        if re.fullmatch(pattern, text[:_CAUSE_SEARCH_LENGTH]):
            return cause
    return None


def read_amount(written: str) -> Amount:
    """Read the value and its unit, and drop any tolerance. Raise an IscError if the text is no amount."""
    text = plain_text(written)
    if text.lower() in _NOT_AVAILABLE_SPELLINGS:
        return Amount(NOT_AVAILABLE, Unit.SECONDS)
    if not is_amount(text):
        raise IscError(_why_not_an_amount(text))

    value, *tolerances = _split_quantities(text)
    power = value.power
    unit_name = value.unit

    # In "-8.44 ± 0.20e-10 s", the exponent and the unit at the end are the value's too.
    if tolerances and not value.unit and tolerances[0].unit != "%":
        tolerance = tolerances[0]
        if _may_differ_in_scale(value, tolerance):
            raise IscError(f"in {quoted(text)} it is unclear whether the exponent or unit is the value's too")
        power = value.power or tolerance.power
        unit_name = tolerance.unit

    exponent = f"E{exponent_of(power)}" if power else ""
    return Amount(
        number=read_number(value.digits + exponent),
        unit=UNIT_NAMED.get(unit_name.lower()),
        digits="" if power else value.digits,
        is_unit_of_tolerance=unit_name != value.unit,
    )


def exponent_of(power: str) -> str:
    """Return the signed digits of a power such as E-10 or ×10^-10."""
    return re.sub(_AROUND_EXPONENT, "", power)


def _split_quantities(text: str) -> list[_Quantity]:
    """Split the text into a value and perhaps its tolerance, or return nothing if it is not like that."""
    text = re.sub(_TYPED_PLUS_MINUS, "±", text)

    # "(-844 ± 20) ps" means the same without its brackets.
    bracketed = _BRACKETED.fullmatch(text)
    if bracketed and not re.search(_UNIT_OR_EXPONENT, bracketed["inside"]):
        text = bracketed["inside"] + bracketed["after"]

    if text.count("±") > 1:
        return []
    quantities = []
    for part in text.split("±"):
        match = _QUANTITY.fullmatch(part.strip(" "))
        if not match:
            return []
        quantities.append(_Quantity(match["digits"], match["power"] or "", match["unit"]))
    return quantities


def _is_known_unit_or_empty(name: str) -> bool:
    return not name or name.lower() in UNIT_NAMED


def _may_differ_in_scale(value: _Quantity, tolerance: _Quantity) -> bool:
    """Tell whether the tolerance's exponent or unit may not be meant for the value, which has no unit.

    In "-8.44e-10 ± 20 ps" and "-0.844 ± 20 ps" it may not be. In "-0.844 ± 0.020 ns" it is.
    """
    value_number = read_number(value.digits)
    tolerance_number = read_number(tolerance.digits)
    if value.power:
        return bool(tolerance.unit) and not tolerance.power
    if not tolerance.power and not tolerance.unit:
        return False

    is_tolerance_larger = tolerance_number > abs(value_number)
    has_other_decimals = tolerance_number.as_tuple().exponent != value_number.as_tuple().exponent
    return is_tolerance_larger and has_other_decimals


def _why_not_an_amount(text: str) -> str:
    if cause := likely_cause(text):
        return f"{quoted(text)} is not a number: {cause}"

    # It may have the form of an amount, but with a wrong unit.
    for quantity in _split_quantities(text):
        if quantity.unit.lower() in ("e", "d"):
            return "the exponent is unfinished"
        if not _is_known_unit_or_empty(quantity.unit):
            return f"{quoted(quantity.unit)} is not a unit; use {KNOWN_UNITS}"

    what_is_wrong = f"{quoted(text)} is not a number" if text else "the value is empty"
    return f"{what_is_wrong}; write one such as -0.844, -844 ps, 0 or n/a"
