"""Define the units that a delay is shown and typed in."""

from collections.abc import Iterable
from decimal import Decimal
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from iscedit.gnss.delays import EXACT, ROUNDED, SPEED_OF_LIGHT, STEP, is_not_available

NOT_AVAILABLE_TEXT = "n/a"


class Unit(StrEnum):
    NANOSECONDS = "ns"
    SECONDS = "s"
    METRES = "m"
    STEPS = "steps"
    PICOSECONDS = "ps"  # this and the next are read, but never shown
    CENTIMETRES = "cm"
    MILLIMETRES = "mm"

    def to_seconds(self, amount: Decimal) -> Decimal:
        if self in _POWERS:
            return amount.scaleb(-_POWERS[self], EXACT)
        amount = amount.scaleb(-_PARTS_OF_A_METRE.get(self, 0), EXACT)
        context = ROUNDED.copy()
        context.prec = max(ROUNDED.prec, len(amount.normalize(EXACT).as_tuple().digits))
        return (
            context.multiply(amount, STEP) if self is Unit.STEPS else context.divide(amount, SPEED_OF_LIGHT)
        )

    def from_seconds(self, delay: Decimal) -> Decimal:
        if self in _POWERS:
            return delay.scaleb(_POWERS[self], EXACT)
        context = ROUNDED.copy()
        context.prec = 10  # hides the rounding in a file's last digits
        if self is Unit.STEPS:
            return context.divide(delay, STEP)
        return context.multiply(delay, SPEED_OF_LIGHT).scaleb(_PARTS_OF_A_METRE.get(self, 0))

    @lru_cache(maxsize=4096)  # the same few values are shown over and over
    def amount(self, delay: Decimal) -> str:
        """Return the number, rounded for reading. What is not zero never looks like zero."""
        number = self.from_seconds(delay)
        if self is Unit.SECONDS:
            text = f"{float(number):.6E}"
        elif number and not Decimal("0.0005") < abs(number) < 10**6:
            text = f"{number:.1e}"
        elif self is Unit.STEPS and number == number.to_integral_value():
            text = str(int(number))
        else:
            text = f"{number or 0:.3f}"
        return text.replace("-", "−", 1) if text.startswith("-") else text

    def shown(self, delay: Decimal) -> str:
        return NOT_AVAILABLE_TEXT if is_not_available(delay) else self.amount(delay)

    def labelled(self, delay: Decimal) -> str:
        return NOT_AVAILABLE_TEXT if is_not_available(delay) else f"{self.amount(delay)} {self}"


_POWERS = {Unit.SECONDS: 0, Unit.NANOSECONDS: 9, Unit.PICOSECONDS: 12}
_PARTS_OF_A_METRE = {Unit.CENTIMETRES: 2, Unit.MILLIMETRES: 3}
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
KNOWN_UNITS = "ns, ps, s, m, cm, mm or lsb"


class Scale(NamedTuple):
    """The unit that a table states, which may be a multiple, as in "1e-10 s"."""

    unit: Unit
    power: int = 0  # of ten

    def __str__(self) -> str:
        return f"1e{self.power} {self.unit}" if self.power else str(self.unit)

    def simplified(self) -> "Scale":
        """Return 1e-9 s as ns, so that two spellings of one unit are equal."""
        for family in (_POWERS, {Unit.METRES: 0, **_PARTS_OF_A_METRE}):
            for unit, power in family.items():
                if self.unit in family and power == family[self.unit] - self.power:
                    return Scale(unit)
        return self


def in_all_units(delay: Decimal) -> str:
    if is_not_available(delay):
        return "not available (n/a)"
    return " = ".join(unit.labelled(delay) for unit in (Unit.NANOSECONDS, Unit.METRES, Unit.STEPS))


def unit_names(units: Iterable[Unit]) -> str:
    return " and ".join(unit.name.lower() for unit in sorted(units))
