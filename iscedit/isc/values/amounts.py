"""Read a number as people, spreadsheets and PDFs write it. Typing, Paste and Import all come here."""

import re
from decimal import Decimal
from typing import NamedTuple

from iscedit.gnss.delays import NOT_AVAILABLE
from iscedit.gnss.units import KNOWN_UNITS, NOT_AVAILABLE_TEXT, UNIT_NAMED, Unit
from iscedit.isc.syntax.fields import SPACES
from iscedit.isc.syntax.numbers import MINUSES, read_number
from iscedit.system.errors import IscError
from iscedit.system.text import quoted

_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}  # as Japanese keyboards type them
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
# Not all that Python calls a space: a control character may be all that is left of a PDF's minus sign.
_SPACES = "[" + SPACES.replace("\f\v", "") + "\r\n]+"
_SIGN = f"[{MINUSES}+]"
_MANTISSA = rf"{_SIGN}?(?:[0-9]++(?:[.,][0-9]*+)?|[.,][0-9]++)"
TIMES = "[xX×*·⋅∙]"
POWER_OF_TEN = rf"10 ?(?:(?:\^|\*\*) ?[({{]?{_SIGN}?[0-9]++[)}}]?|[{MINUSES}] ?[0-9]++)"
_POWER = rf"[EeDd]{_SIGN}?[0-9]++| ?{TIMES} ?{POWER_OF_TEN}"
_QUANTITY = re.compile(rf"(?P<digits>{_MANTISSA})(?P<power>{_POWER})? ?(?P<unit>[A-Za-zµμ%]*+)")
_BRACKETED = re.compile(r"\(([^()±]*±[^()±]*?) ?\) ?(.*)")
_MONTH = (  # in English, German, French and Spanish
    "(?:jan|ene|f[eé][bv]|m[aä]r|mrz|a[pvb]r|ma[iy]|ju[nli]|aug|ao[uû]|ago|sep|o[ck]t|nov|d[eéi][cz])[a-z]*"
)
_FOOTNOTE = r"[*†‡§¹²³⁴-⁹ᵃᵇᶜ]+|[(\[]?[a-c][)\]]?|[(\[]\d+[)\]]"
_CAUSES = {
    r".*~~.*": "it is struck through",
    r"\S+ in the format .*": "its number format has a scale, an exponent or conditions",
    r"##+": "the spreadsheet's column was too narrow to show it",
    r"#\S+": "it is a spreadsheet's error value",
    r"=.+": "it is a formula with no stored result; open and save the workbook in Excel",
    rf"(?i)\d+[-./]\d+([-./]\d+.*|\.)|\d+[-./ ]+{_MONTH}[-./ \d]*|{_MONTH}[-./ ]+\d+|\d+:\d\d.*": (
        "Excel seems to have made a date of it"
    ),
    r"\S*\d ?%": "it is a percentage",
    r"(\(cid:\d+\)|[\0-\x1f\x7f-\x9f\xad\ue000-\uf8ff\ufffd]) ?[\d.,].*|[\d.,]+[Ee][\0-\x1f\xad]\d+.*": (
        "it has a control character, as a PDF leaves in place of a minus sign"
    ),
    rf"\( ?{_SIGN}?[\d.,]+[^()]*\)[ a-z]*|[\d.,]+ ?[{MINUSES}]": (
        "it could be an accountant's negative, a tolerance or a range"
    ),
    rf"{_SIGN}?[\d.,]+([Ee]{_SIGN}?\d+)?( ?[a-z]{{2}})? ?({_FOOTNOTE})": "it seems to carry a footnote mark",
    '["”〃]': "it is a ditto mark",
}


class Amount(NamedTuple):
    number: Decimal
    unit: Unit | None  # if the text names one
    digits: str = ""  # as written, if there is no exponent
    is_unit_of_tolerance: bool = False  # it stands only after that


def plain_text(text: str) -> str:
    """Undo what only dresses a cell up: odd spaces, full-width forms, raised exponents, Excel's quoting."""
    if not text.isascii():
        text = text.translate(_FULL_WIDTH).replace("ー", "-")
        text = re.sub(
            rf"({TIMES}\s?10|\b10(?=\s?[⁻{MINUSES}]))\s?([⁻⁺{MINUSES}]?[⁰¹²³⁴-⁹]+)",
            lambda power: f"{power[1]}^{power[2].translate(_SUPERSCRIPTS)}",
            text,
        )
    text = re.sub(_SPACES, " ", text).strip(" ")
    return re.sub(r"""^(?:="([^"]*)"$|'(?=[-+\d.,]))""", r"\1", text).strip(" ")


def is_amount(text: str) -> bool:
    """Tell whether plain text has the form of a number, with any exponent, tolerance and known unit."""
    if text.lower() in (NOT_AVAILABLE_TEXT, "na"):
        return True
    parts = _parts(text)
    units = [each["unit"].lower() for each in parts[:1]] + [
        each["unit"].lower().strip("%") for each in parts[1:]
    ]
    return bool(parts) and all(not unit or unit in UNIT_NAMED for unit in units)


def likely_cause(text: str) -> str | None:
    """Say what has become of a number that cannot be read, if that is plain to see."""
    return next((cause for pattern, cause in _CAUSES.items() if re.fullmatch(pattern, text[:100])), None)


def read_amount(written: str) -> Amount:
    text = plain_text(written)
    if text.lower() in (NOT_AVAILABLE_TEXT, "na"):
        return Amount(NOT_AVAILABLE, Unit.SECONDS)
    if not is_amount(text):
        raise IscError(_refusal(text))
    value, *rest = _parts(text)
    power, unit = value["power"], value["unit"]
    if rest and not unit and (tolerance := rest[0])["unit"] != "%":
        _require_shared(text, value, tolerance)
        power, unit = power or tolerance["power"], tolerance["unit"]
    number = read_number(value["digits"] + (f"E{exponent_of(power)}" if power else ""))
    return Amount(
        number, UNIT_NAMED.get(unit.lower()), "" if power else value["digits"], unit != value["unit"]
    )


def exponent_of(power: str) -> str:
    """Return the signed digits of a power such as E-10 or ×10^-10."""
    return re.sub(rf"^[EeDd]|^ ?{TIMES}? ?10|[ ^*(){{}}]", "", power)


def _parts(text: str) -> list[re.Match[str]]:
    """Split the text into a value and perhaps its tolerance, or return nothing if it is not like that."""
    text = re.sub(rf"\+/?[{MINUSES}](?= ?[\d.,])", "±", text)
    if (bracketed := _BRACKETED.fullmatch(text)) and not re.search("[A-Za-z^]", bracketed[1]):
        text = bracketed[1] + bracketed[2]
    parts = [_QUANTITY.fullmatch(part.strip(" ")) for part in text.split("±", 2)]
    return list(filter(None, parts)) if all(parts) and len(parts) < 3 else []


def _require_shared(text: str, value: re.Match[str], tolerance: re.Match[str]) -> None:
    """Refuse to give the value its tolerance's exponent or unit if the two seem to be in different ones."""
    ours, theirs = (read_number(each["digits"]) for each in (value, tolerance))
    if value["power"]:
        is_unclear = bool(tolerance["unit"]) and not tolerance["power"]
    else:
        is_unlike = theirs > abs(ours) and theirs.as_tuple().exponent != ours.as_tuple().exponent
        is_unclear = is_unlike and bool(tolerance["power"] or tolerance["unit"])
    if is_unclear:
        raise IscError(f"in {quoted(text)} it is unclear whether the exponent or unit is the value's too")


def _refusal(text: str) -> str:
    if cause := likely_cause(text):
        return f"{quoted(text)} is not a number: {cause}"
    if parts := _parts(text):
        unit = next(each["unit"] for each in parts if each["unit"].lower() not in ("", *UNIT_NAMED))
        is_exponent = unit.lower() in ("e", "d")
        return (
            "the exponent is unfinished"
            if is_exponent
            else f"{quoted(unit)} is not a unit; use {KNOWN_UNITS}"
        )
    start = f"{quoted(text)} is not a number" if text else "the value is empty"
    return f"{start}; write one such as -0.844, -844 ps, 0 or n/a"
