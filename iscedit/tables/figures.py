"""Read figures that have been through a spreadsheet, which gives back only the digits that it shows."""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Generic, NamedTuple, TypeVar

from iscedit.gnss.delays import NOT_AVAILABLE, canonical
from iscedit.gnss.units import Unit
from iscedit.isc.values.typed import to_delay
from iscedit.system.errors import IscError
from iscedit.system.text import counted

_USUAL_DIGITS = 3  # of a spreadsheet's scientific format
_HELD_DIGITS = 14  # by the doubles that it computes with
Key = TypeVar("Key")


class Figure(NamedTuple):
    amount: Decimal
    unit: Unit
    old: Decimal | None  # in the cell that it is meant for

    @property
    def digits(self) -> int:
        return len(self.amount.as_tuple().digits)

    def delay(self) -> Decimal:
        """Convert the figure to seconds. A rounded n/a stays n/a, and does not become -119 ns."""
        return NOT_AVAILABLE if self.is_rounded_from(NOT_AVAILABLE, 2) else to_delay(self.amount, self.unit)

    def is_rounded_from(self, delay: Decimal | None, fewest_digits: int) -> bool:
        if delay is None or not self.amount:
            return False
        digits = min(max(self.digits, fewest_digits), _HELD_DIGITS)
        half_a_digit = Decimal(5).scaleb(self.amount.adjusted() - digits)
        return abs(self.unit.from_seconds(delay) - self.amount) <= half_a_digit

    @property
    def is_the_old_value(self) -> bool:
        return self.old is not None and canonical(self.unit.to_seconds(self.amount)) == canonical(self.old)


class NewValues(NamedTuple, Generic[Key]):
    delays: dict[Key, Decimal]  # for the cells that change
    units: set[Unit]  # that those were read in
    refused: dict[Key, IscError]
    note: str  # on the figures that came back rounded


def new_values(keys: Iterable[Key], read: Callable[[Key], Figure]) -> NewValues[Key]:
    """Read the figures, and leave out those that only repeat their cell's value, exactly or rounded."""
    figures, delays, refused = {}, {}, {}
    for key in keys:
        try:
            figure = figures[key] = read(key)
            if not figure.is_the_old_value:
                delays[key] = figure.delay()
        except IscError as error:
            refused[key] = error
    for key in (rounded := _rounded_copies(figures)):
        delays.pop(key, None)
        refused.pop(key, None)
    units = {figures[key].unit for key, delay in delays.items() if delay and delay != NOT_AVAILABLE}
    note = f"Kept the full digits of {counted(len(rounded), 'value')} that a spreadsheet gave back rounded."
    return NewValues(delays, units, refused, note if rounded else "")


def _rounded_copies(figures: Mapping[Key, Figure]) -> set[Key]:
    """Find the figures that are their cell's own value with fewer digits.

    One or two digits are more likely meant as they stand, unless most of the table is rounded like that.
    """
    differing = {key: figure for key, figure in figures.items() if not figure.is_the_old_value}
    shown = [figure.digits for figure in differing.values() if figure.is_rounded_from(figure.old, 1)]
    is_mostly_rounded = len(shown) > max(len(differing) / 2, 2)
    digits = min(sorted(shown)[len(shown) // 2], _USUAL_DIGITS) if is_mostly_rounded else _USUAL_DIGITS
    return {key for key, figure in differing.items() if figure.is_rounded_from(figure.old, digits)}
