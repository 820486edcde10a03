"""Work out the points of the plot, in series for each signal: the file's, the saved and the known values."""

from typing import NamedTuple

from iscedit.gnss.delays import is_not_available, is_not_set
from iscedit.gnss.known import Values
from iscedit.gui.session import Session
from iscedit.isc.columns import COLUMN_OF, SIGNAL_IN
from iscedit.isc.syntax.entries import Entry

_SHIFT = 0.07  # of each signal from the next, in SVNs, so that equal values do not hide each other
_FAR = 1e12  # an absurd value still stands out here, without overflowing the axis


class Series(NamedTuple):
    column: int
    is_saved: bool = False  # the saved values of changed cells
    is_known: bool = False  # what the satellites are known to broadcast


class Point(NamedTuple):
    x: float
    y: float
    block: str


Points = list[Point | None]  # by row


class PlotData:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._points: dict[Entry, dict[int, Point]] = {}
        self._known: tuple[list[int | None], dict[int, Points]] = [], {}
        self._setting: object = None

    def series(self, columns: list[int]) -> dict[Series, Points]:
        session, records = self._session, self._session.document.records
        setting = session.unit, session.constellation
        if setting != self._setting or len(self._points) > 4 * len(records):
            self._points, self._known, self._setting = {}, ([], {}), setting
        if self._known[0] != (svns := session.document.svns):
            known = [self._placed(svn, session.constellation.nearest_values(svn)) for svn in svns]
            self._known = svns, {column: [points.get(column) for points in known] for column in SIGNAL_IN}
        rows = [self._points.get(record) or self._points_of(record) for record in records]
        changed = {
            row: self._points_of(saved)
            for row, saved in enumerate(session.saved_rows)
            if saved and saved is not records[row]
        }
        series: dict[Series, Points] = {}
        for column in columns:
            if any(sent := self._known[1].get(column, [])):
                series[Series(column, is_known=True)] = sent
            series[Series(column)] = [points.get(column) for points in rows]
            for row, saved_points in changed.items():
                ghost = saved_points.get(column)
                if ghost and ghost != rows[row].get(column):
                    series.setdefault(Series(column, is_saved=True), [None] * len(rows))[row] = ghost
        return series

    def _points_of(self, record: Entry) -> dict[int, Point]:
        """Return the record's points, leaving out n/a and the zeros that only fill a column."""
        if record not in self._points:
            block = self._session.constellation.block(record.svn)
            values = {
                signal: value
                for column, signal in SIGNAL_IN.items()
                if (value := record.sure_value(column)) is not None
                and not (is_not_available(value) or is_not_set(signal, value))
                and (value or not block or signal in block.signals)
            }
            self._points[record] = self._placed(record.svn, values)
        return self._points[record]

    def _placed(self, svn: int | None, values: Values) -> dict[int, Point]:
        block, unit = self._session.constellation.block(svn), self._session.unit
        return {
            COLUMN_OF[signal]: Point(
                svn + (COLUMN_OF[signal] - 5) * _SHIFT,
                max(-_FAR, min(float(unit.from_seconds(value)), _FAR)),
                block.name if block else "unknown",
            )
            for signal, value in values.items()
            if svn
        }
