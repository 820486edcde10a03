"""Turn what a user types or pastes into a delay, and a delay into text to edit."""

import re
from decimal import Decimal

from iscedit.gnss.delays import EXACT, is_in_range, is_not_available
from iscedit.gnss.units import NOT_AVAILABLE_TEXT, Scale, Unit
from iscedit.isc.values.amounts import read_amount
from iscedit.system.errors import IscError
from iscedit.system.text import quoted

ALWAYS_SECONDS_BELOW = Decimal("1e-6")  # so that a value pasted from a file means what it meant there
RANGE = "±119.2 ns"
_SMALLEST_EXPONENT = -99
_THOUSANDS = r"\D?[1-9]\d{0,2}([.,])\d{3}"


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
    text: str, assumed: Unit, stated: Scale | None = None, thousands_marks: str = ","
) -> tuple[Decimal, Unit]:
    """Read a number and settle its unit: its own, else that `stated` for it, else seconds or `assumed`."""
    number, own_unit, digits, is_unit_of_tolerance = read_amount(text)
    is_disputed = own_unit and is_unit_of_tolerance and stated not in (None, Scale(own_unit))
    if is_disputed and stated and is_in_range(stated.unit.to_seconds(number.scaleb(stated.power))):
        raise IscError(f"in {quoted(text)} it is unclear whether the value is in {own_unit} or in {stated}")
    is_seconds = abs(number) < ALWAYS_SECONDS_BELOW
    if not own_unit and stated not in (None, Scale(Unit.SECONDS)) and number and is_seconds:
        raise IscError(f"{quoted(text)} looks like seconds, but the table says {stated}")
    unit, power = Scale(own_unit) if own_unit else stated or Scale(Unit.SECONDS if is_seconds else assumed)
    # 1,250 has two meanings only if a thousand times as much is a possible delay too.
    match = re.fullmatch(_THOUSANDS, digits)
    if match and match[1] in thousands_marks and is_in_range(unit.to_seconds(number.scaleb(power + 3))):
        raise IscError(f"{quoted(text)} could have a decimal mark or a thousands separator")
    return number.scaleb(power, EXACT), unit


def editable_text(delay: Decimal, unit: Unit) -> str:
    """Return the text that a cell's editor starts with."""
    if is_not_available(delay):
        return NOT_AVAILABLE_TEXT
    amount = unit.from_seconds(delay).normalize(EXACT)
    if not amount:
        return "0"
    return f"{amount:f}" if ALWAYS_SECONDS_BELOW <= abs(amount) < 10**12 else f"{amount:E} {unit}"
