"""Define the units that a delay is shown and typed in."""

from collections.abc import Iterable
from decimal import Decimal
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.delays import EXACT, ROUNDED, SPEED_OF_LIGHT, STEP, is_not_available

NOT_AVAILABLE_TEXT = "n/a"

_CONVERTED_DIGITS = 10  # in metres and steps; this hides the rounding in a file's last digits
# Only a number between these two is shown with three decimals. Any other would be 0.000, or too long.
_FIXED_POINT_ABOVE = Decimal("0.0005")
_FIXED_POINT_BELOW = 10**6


class Unit(StrEnum):
    NANOSECONDS = "ns"
    SECONDS = "s"
    METRES = "m"
    STEPS = "steps"  # of 2^-35 s, as broadcast
    PICOSECONDS = "ps"  # this and the next two are read, but never shown
    CENTIMETRES = "cm"
    MILLIMETRES = "mm"

    def to_seconds(self, amount: Decimal) -> Decimal:
        """Convert exactly from a unit of time. From others, keep 13 digits, or as many as the amount has."""
        if self in _TIME_UNIT_POWERS:
            return amount.scaleb(_TIME_UNIT_POWERS[self], EXACT)

        digit_count = len(amount.normalize(EXACT).as_tuple().digits)
        context = ROUNDED.copy()
        context.prec = max(ROUNDED.prec, digit_count)
        if self is Unit.STEPS:
            return context.multiply(amount, STEP)
        metres = amount.scaleb(_LENGTH_UNIT_POWERS[self], EXACT)
        return context.divide(metres, SPEED_OF_LIGHT)

    def from_seconds(self, delay: Decimal) -> Decimal:
        if self in _TIME_UNIT_POWERS:
            return delay.scaleb(-_TIME_UNIT_POWERS[self], EXACT)

        context = ROUNDED.copy()
        context.prec = _CONVERTED_DIGITS
        if self is Unit.STEPS:
            return context.divide(delay, STEP)
        metres = context.multiply(delay, SPEED_OF_LIGHT)
        return metres.scaleb(-_LENGTH_UNIT_POWERS[self])

    @lru_cache(maxsize=4096)  # the same few values are shown over and over
    def amount(self, delay: Decimal) -> str:
        """Return the number, rounded for reading. What is not zero never looks like zero."""
        number = self.from_seconds(delay)
        if self is Unit.SECONDS:
            text = f"{float(number):.6E}"
        elif number != 0 and not _FIXED_POINT_ABOVE < abs(number) < _FIXED_POINT_BELOW:
            text = f"{number:.1e}"
        elif self is Unit.STEPS and number == number.to_integral_value():
            text = str(int(number))
        elif number == 0:
            text = "0.000"  # even if the file has -0
        else:
            text = f"{number:.3f}"

        # The number gets a true minus sign, but its exponent keeps the hyphen.
        return text.replace("-", "−", 1) if text.startswith("-") else text

    def shown(self, delay: Decimal) -> str:
        """Return the text for a cell, such as "−2.066" or "n/a"."""
        return NOT_AVAILABLE_TEXT if is_not_available(delay) else self.amount(delay)

    def labelled(self, delay: Decimal) -> str:
        """Return the text for a sentence, such as "−2.066 ns" or "n/a"."""
        return NOT_AVAILABLE_TEXT if is_not_available(delay) else f"{self.amount(delay)} {self}"


# The size of each unit, as a power of ten of a second or of a metre.
_TIME_UNIT_POWERS = {Unit.SECONDS: 0, Unit.NANOSECONDS: -9, Unit.PICOSECONDS: -12}
_LENGTH_UNIT_POWERS = {Unit.METRES: 0, Unit.CENTIMETRES: -2, Unit.MILLIMETRES: -3}

DISPLAY_UNITS = {
    Unit.NANOSECONDS: "Nanoseconds",
    Unit.SECONDS: "Seconds, as Written",
    Unit.METRES: "Metres",
    Unit.STEPS: "Broadcast Steps",
}
_SPELLINGS = {
    Unit.NANOSECONDS: "ns nsec nanosecond nanoseconds",
    Unit.SECONDS: "s sec second seconds",
    Unit.METRES: "m metre metres meter meters",
    Unit.STEPS: "lsb step steps",
    Unit.PICOSECONDS: "ps psec picosecond picoseconds",
    Unit.CENTIMETRES: "cm centimetre centimetres centimeter centimeters",
    Unit.MILLIMETRES: "mm millimetre millimetres millimeter millimeters",
}
UNIT_NAMED = {name: unit for unit, names in _SPELLINGS.items() for name in names.split()}
KNOWN_UNITS = "ns, ps, s, m, cm, mm or lsb"  # for messages


class Scale(NamedTuple):
    """The unit that a table states, which may be a multiple, as in "1e-10 s"."""

    unit: Unit
    power: int = 0  # of ten

    def __str__(self) -> str:
        return f"1e{self.power} {self.unit}" if self.power else str(self.unit)

    def simplified(self) -> "Scale":
        """Return 1e-9 s as ns, so that two spellings of one unit are equal."""
        for powers in (_TIME_UNIT_POWERS, _LENGTH_UNIT_POWERS):
            if self.unit not in powers:
                continue
            total_power = powers[self.unit] + self.power
            for unit, power in powers.items():
                if power == total_power:
                    return Scale(unit)
        return self


def in_all_units(delay: Decimal) -> str:
    """Return a text such as "−2.066 ns = −0.619 m = −71 steps"."""
    if is_not_available(delay):
        return "not available (n/a)"
    return " = ".join(unit.labelled(delay) for unit in (Unit.NANOSECONDS, Unit.METRES, Unit.STEPS))


def unit_names(units: Iterable[Unit]) -> str:
    """Return a text such as "nanoseconds and seconds"."""
    return " and ".join(unit.name.lower() for unit in sorted(units))
