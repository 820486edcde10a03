"""The points of the plot, grouped into series that each have one colour and one symbol."""

from typing import NamedTuple

from iscedit.gnss.delays import is_not_available
from iscedit.gnss.signals import Block
from iscedit.gui.session import Session
from iscedit.isc.columns import SIGNAL_IN
from iscedit.isc.entries import Entry
from iscedit.isc.units import Unit

_SHIFTS = {column: (column - 5) * 0.07 for column in SIGNAL_IN}  # so that equal values do not hide each other
_FAR = 1e12  # an absurd value still stands out here, without overflowing the axis


class Series(NamedTuple):
    column: int
    block: str
    is_ghost: bool  # the saved values of changed cells


Point = tuple[float, float, int]  # about the SVN, amount in the display unit, row
_Amounts = dict[int, float]  # by column


class PlotData:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._known: dict[tuple[Entry, Block | None], _Amounts] = {}
        self._unit = session.unit

    def series(self, columns: list[int]) -> dict[Series, list[Point]]:
        session = self._session
        if self._unit is not session.unit or len(self._known) > 4 * len(session.document.records):
            self._known, self._unit = {}, session.unit
        groups: dict[tuple[str, bool], list[tuple[int, _Amounts, int]]] = {}
        for row, (record, saved) in enumerate(zip(session.document.records, session.saved_rows, strict=True)):
            if not record.svn:
                continue
            block = session.block(record.svn)
            name = block.name if block else "unknown"
            amounts = self._amounts(record, block)
            groups.setdefault((name, False), []).append((record.svn, amounts, row))
            if saved and saved is not record:
                ghosts = dict(self._amounts(saved, block).items() - amounts.items())
                groups.setdefault((name, True), []).append((record.svn, ghosts, row))
        return {
            Series(column, name, is_ghost): points
            for (name, is_ghost), members in groups.items()
            for column in columns
            if (
                points := [
                    (svn + _SHIFTS[column], amounts[column], row)
                    for svn, amounts, row in members
                    if column in amounts
                ]
            )
        }

    def _amounts(self, record: Entry, block: Block | None) -> _Amounts:
        if (record, block) not in self._known:
            self._known[record, block] = _amounts(record, block, self._unit)
        return self._known[record, block]


def _amounts(record: Entry, block: Block | None, unit: Unit) -> _Amounts:
    """Without n/a, and without the zeros that only fill the column of a signal that is not sent."""
    amounts = {}
    for column, signal in SIGNAL_IN.items():
        value = record.sure_value(column)
        if (
            value is not None
            and not is_not_available(value)
            and (value or not block or signal in block.signals)
        ):
            amounts[column] = max(-_FAR, min(float(unit.from_seconds(value)), _FAR))
    return amounts
