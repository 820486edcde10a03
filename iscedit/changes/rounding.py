"""Read numbers that have been through a spreadsheet, which gives back only the digits that it shows."""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from statistics import median_high
from typing import Generic, NamedTuple, TypeVar

from iscedit.gnss.delays import NOT_AVAILABLE, canonical
from iscedit.gnss.units import Unit
from iscedit.isc.values.typed import to_delay
from iscedit.system.errors import IscError
from iscedit.system.text import counted

SHOWN_DIGITS = 3  # of a spreadsheet's scientific format
_HELD_DIGITS = 14  # by the doubles that it computes with
_DIGITS_OF_A_ROUNDED_MARKER = 2  # -1.2E-07

Key = TypeVar("Key")


class NewNumber(NamedTuple):
    """A number that is pasted or imported, beside the value of the cell that it is meant for."""

    amount: Decimal
    unit: Unit
    old: Decimal | None

    @property
    def digits(self) -> int:
        return len(self.amount.as_tuple().digits)

    @property
    def is_the_old_value(self) -> bool:
        return self.old is not None and canonical(self.unit.to_seconds(self.amount)) == canonical(self.old)

    def delay(self) -> Decimal:
        """Convert the number to seconds. A rounded n/a stays n/a, and does not become -119 ns."""
        if self.is_rounded_from(NOT_AVAILABLE, _DIGITS_OF_A_ROUNDED_MARKER):
            return NOT_AVAILABLE
        return to_delay(self.amount, self.unit)

    def is_rounded_from(self, delay: Decimal | None, fewest_digits: int) -> bool:
        """Tell whether this is the delay, rounded to the number's own digits but to `fewest_digits` at least.

        For example, 5.44 is 5.442 at three digits. 5.4 is not, since it stands for 5.40.
        """
        if delay is None or self.amount == 0:
            return False
        digits = min(max(self.digits, fewest_digits), _HELD_DIGITS)
        half_a_digit = Decimal(5).scaleb(self.amount.adjusted() - digits)
        return abs(self.unit.from_seconds(delay) - self.amount) <= half_a_digit


class NewValues(NamedTuple, Generic[Key]):
    delays: dict[Key, Decimal]  # for the cells that change
    units: set[Unit]  # that those were read in
    refused: dict[Key, IscError]
    note: str  # on the numbers that came back rounded


def new_values(keys: Iterable[Key], read: Callable[[Key], NewNumber]) -> NewValues[Key]:
    """Read the numbers, and leave out those that only repeat their cell's value, exactly or rounded."""
    differing = {}
    refused = {}
    for key in keys:
        try:
            number = read(key)
        except IscError as error:
            refused[key] = error
            continue
        if not number.is_the_old_value:
            differing[key] = number

    rounded_copies = _rounded_copies(differing)
    delays = {}
    for key, number in differing.items():
        try:
            if key not in rounded_copies:
                delays[key] = number.delay()
        except IscError as error:
            refused[key] = error

    real_numbers = [differing[key] for key, delay in delays.items() if delay not in (0, NOT_AVAILABLE)]
    units = {number.unit for number in real_numbers}
    note = _note([differing[key] for key in rounded_copies], real_numbers)
    return NewValues(delays, units, refused, note)


def _rounded_copies(differing: Mapping[Key, NewNumber]) -> set[Key]:
    """Find the numbers that are their cell's own value with fewer digits.

    One or two digits are more likely meant as they stand, unless most of the table is rounded like that.
    """
    digit_counts = [number.digits for number in differing.values() if number.is_rounded_from(number.old, 1)]
    is_mostly_rounded = len(digit_counts) > max(len(differing) / 2, 2)
    fewest_digits = min(median_high(digit_counts), SHOWN_DIGITS) if is_mostly_rounded else SHOWN_DIGITS
    return {key for key, number in differing.items() if number.is_rounded_from(number.old, fewest_digits)}


def _note(rounded_copies: list[NewNumber], new_numbers: list[NewNumber]) -> str:
    """Say what the rounding has done: to the old values, and probably to the new ones."""
    sentences = []
    if rounded_copies:
        values = counted(len(rounded_copies), "value")
        sentences.append(f"{values} differed only by rounding, and stayed unchanged.")

    # A new number seems rounded if it is no longer than the rounded ones, or is like -8.44E-10.
    shown_digits = max((number.digits for number in rounded_copies), default=0)
    seem_rounded = [
        number
        for number in new_numbers
        if number.digits <= shown_digits or (number.unit is Unit.SECONDS and number.digits == SHOWN_DIGITS)
    ]
    if seem_rounded:
        verb = "seems" if len(seem_rounded) == 1 else "seem"
        new = counted(len(seem_rounded), "new value")
        sentences.append(
            f"{new} {verb} rounded to the digits that a spreadsheet shows. "
            "To get all digits, show more decimals there, or import the workbook."
        )
    return " ".join(sentences)
