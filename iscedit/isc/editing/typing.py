"""Read what a user types or pastes for a delay."""

import re
from decimal import Decimal

from iscedit.gnss.delays import EXACT, NOT_AVAILABLE, is_in_range, is_not_available
from iscedit.isc.syntax.numbers import NUMBER, read_number
from iscedit.isc.units import NOT_AVAILABLE_TEXT, UNIT_NAMED, Unit
from iscedit.system.errors import IscError
from iscedit.system.text import quoted

ALWAYS_SECONDS_BELOW = Decimal("1e-6")  # so that a value pasted from a file means what it meant there
RANGE = "±119.2 ns"
_SMALLEST_EXPONENT = -99
_THOUSANDS = r"\D?[1-9]\d{0,2}([.,])\d{3}(?![\deEdD])"
_TYPED = rf"({NUMBER})\s*([A-Za-zµμ]*)"


def read_amount(text: str) -> tuple[Decimal, Unit | None]:
    """Return the number, and its unit if the text names one."""
    text = text.strip()
    if text.lower() in (NOT_AVAILABLE_TEXT, "na"):
        return NOT_AVAILABLE, Unit.SECONDS
    match = re.fullmatch(_TYPED, text)
    if not match:
        start = f"{quoted(text)} is not a number" if text else "the value is empty"
        raise IscError(f"{start}; type one such as -0.844, -844 ps, 0 or n/a")
    if match[2].lower() in ("e", "d"):
        raise IscError("the exponent is unfinished")
    if match[2] and match[2].lower() not in UNIT_NAMED:
        raise IscError(f"{quoted(match[2])} is not a unit; use ns, ps, s, m or lsb")
    return read_number(match[1]), UNIT_NAMED.get(match[2].lower())


def to_delay(amount: Decimal, unit: Unit) -> Decimal:
    delay = unit.to_seconds(amount)
    if delay and delay.adjusted() < _SMALLEST_EXPONENT:
        raise IscError(f"{amount:.6g} {unit} is too small to be a delay; type 0")
    if not is_in_range(delay):
        fits_as_ns = unit is Unit.SECONDS and is_in_range(Unit.NANOSECONDS.to_seconds(amount))
        hint = '; if it is in nanoseconds, add "ns"' if fits_as_ns else ""
        raise IscError(f"{amount:.6g} {unit} is beyond the possible {RANGE}{hint}")
    return delay


def read_typed(text: str, display_unit: Unit) -> Decimal:
    return to_delay(*amount_and_unit(text, display_unit))


def amount_and_unit(
    text: str, assumed: Unit, stated: Unit | None = None, thousands_marks: str = ","
) -> tuple[Decimal, Unit]:
    """Read a number and settle its unit: its own, else that `stated` for it, else seconds or `assumed`."""
    amount, unit = read_amount(text)
    is_seconds = abs(amount) < ALWAYS_SECONDS_BELOW
    if not unit and stated not in (None, Unit.SECONDS) and amount and is_seconds:
        raise IscError(f"{quoted(text)} looks like seconds, but the table says {stated}")
    unit = unit or stated or (Unit.SECONDS if is_seconds else assumed)
    # Only in these units can a delay reach a thousand, and so 1,250 have two meanings.
    match = re.match(_THOUSANDS, text.strip())
    if match and match[1] in thousands_marks and unit in (Unit.STEPS, Unit.PICOSECONDS):
        raise IscError(f"{quoted(text)} could have a decimal mark or a thousands separator")
    return amount, unit


def editable_text(delay: Decimal, unit: Unit) -> str:
    """Return the text that a cell's editor starts with."""
    if is_not_available(delay):
        return NOT_AVAILABLE_TEXT
    amount = unit.from_seconds(delay).normalize(EXACT)
    if not amount:
        return "0"
    return f"{amount:f}" if ALWAYS_SECONDS_BELOW <= abs(amount) < 10**12 else f"{amount:E} {unit}"
