"""The points of the plot, in one series for each signal and one for its saved values."""

from typing import NamedTuple

from iscedit.gnss.delays import is_not_available
from iscedit.gui.session import Session
from iscedit.isc.columns import SIGNAL_IN
from iscedit.isc.syntax.entries import Entry

_SHIFT = 0.07  # of each signal from the next, in SVNs, so that equal values do not hide each other
_FAR = 1e12  # an absurd value still stands out here, without overflowing the axis


class Series(NamedTuple):
    column: int
    is_ghost: bool = False  # the saved values of changed cells


class Point(NamedTuple):
    x: float
    y: float
    block: str


Points = list[Point | None]  # by row


class PlotData:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._known: dict[Entry, dict[int, Point]] = {}
        self._setting: object = None

    def series(self, columns: list[int]) -> dict[Series, Points]:
        session, records = self._session, self._session.document.records
        setting = session.unit, session.system, session.table
        if setting != self._setting or len(self._known) > 4 * len(records):
            self._known, self._setting = {}, setting
        rows = [self._known.get(record) or self._points_of(record) for record in records]
        changed = {
            row: self._points_of(saved)
            for row, saved in enumerate(session.saved_rows)
            if saved and saved is not records[row]
        }
        series: dict[Series, Points] = {}
        for column in columns:
            series[Series(column)] = [points.get(column) for points in rows]
            for row, saved_points in changed.items():
                ghost = saved_points.get(column)
                if ghost and ghost != rows[row].get(column):
                    series.setdefault(Series(column, is_ghost=True), [None] * len(rows))[row] = ghost
        return series

    def _points_of(self, record: Entry) -> dict[int, Point]:
        """Without n/a, and without the zeros that only fill the column of a signal that is not sent."""
        if record not in self._known:
            block = self._session.block(record.svn)
            points = self._known[record] = {}
            for column, signal in SIGNAL_IN.items():
                value = record.sure_value(column)
                if not record.svn or value is None or is_not_available(value):
                    continue
                if value or not block or signal in block.signals:
                    y = max(-_FAR, min(float(self._session.unit.from_seconds(value)), _FAR))
                    points[column] = Point(
                        record.svn + (column - 5) * _SHIFT, y, block.name if block else "unknown"
                    )
        return self._known[record]
