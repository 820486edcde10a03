"""Read one number or SVN from its text."""

import re
from decimal import Decimal

from iscedit.system.errors import IscError
from iscedit.system.text import quoted

# Minus signs and dashes that word processors put in, the last two as Windows-1252 bytes.
ODD_MINUSES = "\u2212\u2010\u2011\u2012\u2013\u2014\ufe63\uff0d\udc96\udc97"
MINUSES = "-" + ODD_MINUSES
LONE_MINUSES = frozenset(MINUSES)  # the fields that are nothing but a minus sign

SIGN = f"[{MINUSES}+]"
MANTISSA = rf"{SIGN}?(?:[0-9]++(?:[.,][0-9]*+)?|[.,][0-9]++)"  # "-1.5", "1,5", "1." or ".5"
NUMBER = rf"{MANTISSA}(?:[EeDd]{SIGN}?[0-9]++)?"  # "-1.5", "1.5E-09" or "1,5d-9"

# A table for `str.translate`, which turns "−1,5D−09" into "-1.5E-09".
PLAIN_SPELLING = str.maketrans({",": ".", "D": "E", "d": "e"} | dict.fromkeys(ODD_MINUSES, "-"))

_MAX_SVN = 999_999_999
_MAX_LENGTH = 100
_MAX_EXPONENT = 300  # about all that a double holds
_NUMBER = re.compile(NUMBER)
_SVN = re.compile("0{0,9}[1-9][0-9]{0,8}")  # "62" or "062", from 1 to _MAX_SVN


def looks_like_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def read_number(text: str) -> Decimal:
    """Return the number with all of its digits, or raise an IscError that gives the cause."""
    if not text:
        raise IscError("the field is empty")
    if not looks_like_number(text):
        if text.lower().lstrip("+-") in ("nan", "inf", "infinity"):
            raise IscError(f"{quoted(text)} is not a finite number")
        raise IscError(f"{quoted(text)} is not a number")
    if len(text) > _MAX_LENGTH:
        raise IscError(f"{quoted(text)} has {len(text)} characters, too many for a number")

    plain = text.translate(PLAIN_SPELLING)
    _, _, exponent = plain.lower().partition("e")
    if exponent and abs(int(exponent)) > _MAX_EXPONENT:
        raise IscError(f"the exponent of {quoted(text)} is out of range")
    return Decimal(plain)


def number_or_none(text: str) -> Decimal | None:
    try:
        return read_number(text)
    except IscError:  # validation asks again for the cause
        return None


def svn_or_none(text: str) -> int | None:
    return int(text) if _SVN.fullmatch(text) else None


def svn_from_spreadsheet(text: str) -> int | None:
    """Read an SVN that was formatted like the delays beside it, as 48.0 or 4.8E+01."""
    number = number_or_none(text)
    if number is None or not 0 < number <= _MAX_SVN:
        return None
    return int(number) if number == int(number) else None


def read_svn(text: str) -> int:
    """Return the SVN, or raise an IscError that gives the cause."""
    svn = svn_or_none(text)
    if svn is not None:
        return svn

    if not text:
        raise IscError("the SVN is missing")
    is_positive_whole_number = text.isascii() and text.isdigit() and text.strip("0") != ""
    if is_positive_whole_number:
        raise IscError(f"the SVN {quoted(text)} has {len(text)} digits, too many for a satellite")
    raise IscError(f"the SVN {quoted(text)} is not a positive whole number")
