"""Turn what a user types or pastes into a delay, and a delay into text to edit."""

import re
from decimal import Decimal

from iscedit.gnss.delays import EXACT, is_in_range, is_not_available
from iscedit.gnss.units import NOT_AVAILABLE_TEXT, Scale, Unit
from iscedit.isc.values.amounts import Amount, read_amount
from iscedit.system.errors import IscError
from iscedit.system.text import quoted

ALWAYS_SECONDS_BELOW = Decimal("1e-6")  # so that a value pasted from a file means what it meant there
RANGE = "±119.2 ns"
_SMALLEST_EXPONENT = -99
_EDITED_WITH_EXPONENT_FROM = 10**12
_MAYBE_THOUSANDS = r"\D?[1-9]\d{0,2}(?P<mark>[.,])\d{3}"  # "1,250" or "-12.500"


def to_delay(amount: Decimal, unit: Unit) -> Decimal:
    """Convert the amount to seconds, or raise an IscError if no satellite could broadcast it."""
    delay = unit.to_seconds(amount)
    if delay != 0 and delay.adjusted() < _SMALLEST_EXPONENT:
        raise IscError(f"{amount:.6g} {unit} is too small to be a delay; type 0")
    if not is_in_range(delay):
        fits_as_ns = unit is Unit.SECONDS and is_in_range(Unit.NANOSECONDS.to_seconds(amount))
        hint = '; if it is in nanoseconds, add "ns"' if fits_as_ns else ""
        raise IscError(f"{amount:.6g} {unit} is beyond the possible {RANGE}{hint}")
    return delay


def read_typed(text: str, display_unit: Unit) -> Decimal:
    amount, unit = amount_and_unit(text, display_unit)
    return to_delay(amount, unit)


def amount_and_unit(
    text: str, assumed: Unit, stated: Scale | None = None, thousands_marks: str = ","
) -> tuple[Decimal, Unit]:
    """Read a number and decide on its unit, or raise an IscError if it could have two meanings.

    The unit is the one in the text, or else the one that a table has `stated` for it. With neither, a
    tiny number such as 5e-9 is in seconds, and any other is in the `assumed` unit.
    `thousands_marks` holds the characters that may separate thousands where the text comes from.
    """
    amount = read_amount(text)
    scale = _scale_of(text, amount, assumed, stated)

    # 1,250 has two meanings only if a thousand times as much is a possible delay too.
    match = re.fullmatch(_MAYBE_THOUSANDS, amount.digits)
    if match and match["mark"] in thousands_marks and _is_possible_delay(amount.number * 1000, scale):
        raise IscError(f"{quoted(text)} could have a decimal mark or a thousands separator")

    return amount.number.scaleb(scale.power, EXACT), scale.unit


def _scale_of(text: str, amount: Amount, assumed: Unit, stated: Scale | None) -> Scale:
    if amount.unit is not None:
        # Under a heading that says ns, "1.5 ± 2.0 ps" may give only its tolerance in ps.
        written = Scale(amount.unit)
        may_be_as_stated = amount.is_unit_of_tolerance and stated != written
        if stated is not None and may_be_as_stated and _is_possible_delay(amount.number, stated):
            raise IscError(
                f"in {quoted(text)} it is unclear whether the value is in {amount.unit} or in {stated}"
            )
        return written

    looks_like_seconds = abs(amount.number) < ALWAYS_SECONDS_BELOW
    if stated is None:
        return Scale(Unit.SECONDS if looks_like_seconds else assumed)
    if looks_like_seconds and amount.number != 0 and stated != Scale(Unit.SECONDS):
        raise IscError(f"{quoted(text)} looks like seconds, but the table says {stated}")
    return stated


def _is_possible_delay(number: Decimal, scale: Scale) -> bool:
    return is_in_range(scale.unit.to_seconds(number.scaleb(scale.power)))


def editable_text(delay: Decimal, unit: Unit) -> str:
    """Return the text that a cell's editor starts with."""
    if is_not_available(delay):
        return NOT_AVAILABLE_TEXT

    amount = unit.from_seconds(delay).normalize(EXACT)
    if amount == 0:
        return "0"
    if ALWAYS_SECONDS_BELOW <= abs(amount) < _EDITED_WITH_EXPONENT_FROM:
        return f"{amount:f}"
    return f"{amount:E} {unit}"  # without its unit, a tiny amount would be read back as seconds
